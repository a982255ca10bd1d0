//! Regions and their grids.

use blastoff::earth::{Grid, Region};
use blastoff::formats::{Source, read_region};
use blastoff::study::{Input, Inputs, Study};
use geo::{Contains, GeodesicArea, Orient, Point, Polygon, orient::Direction};
use proptest::prelude::*;

use crate::support::{Desk, assert_near, seeded};

fn points(region: &Region, spacing_km: f64) -> Vec<(f64, f64)> {
    let points = Grid::new(spacing_km).unwrap().points_in(region).unwrap();
    points.iter().map(|at| (at.longitude_deg(), at.latitude_deg())).collect()
}

fn from_rings(rings: &str) -> Region {
    let text = format!("{{\"type\": \"Polygon\", \"coordinates\": [{rings}]}}");
    read_region(&Source::new("region.geojson", text), &mut Vec::new()).unwrap()
}

#[test]
fn built_in_regions_have_their_published_areas() {
    // In thousands of square km, lakes included.
    for (name, spacing_km, area, share) in [
        ("california", 10.0, 410.0, 0.01),
        ("Alaska", 20.0, 1520.0, 0.02),
        ("Georgia (US state)", 5.0, 152.0, 0.02),
        ("georgia (country)", 5.0, 69.7, 0.02),
        ("Fiji", 2.0, 18.3, 0.05),
        ("Russia", 50.0, 17_000.0, 0.02),
        ("South Africa", 10.0, 1221.0, 0.01),
        ("USA", 50.0, 9500.0, 0.02),
        ("Antarctica", 50.0, 12_300.0, 0.02),
        ("land", 200.0, 147_000.0, 0.02),
        ("globe", 200.0, 510_066.0, 0.001),
    ] {
        let mut inputs = Inputs::default();
        inputs.elements = vec![Input::from("builtin:reference")];
        (inputs.regions, inputs.grid_km) =
            (vec![Input::Builtin(name.to_owned())], Some(spacing_km));
        let study = Study::load(&inputs, &mut Vec::new()).unwrap();
        assert_near(
            study.targets().len() as f64 * spacing_km * spacing_km / 1e3,
            area,
            share * area,
        );
    }
}

#[test]
fn every_cell_has_the_same_area_on_the_ellipsoid() {
    let (grid, all) = (Grid::new(500.0).unwrap(), points(&Region::globe(), 500.0));
    let mut below = 0;
    for row in all.chunk_by(|a, b| a.1 == b.1) {
        // Half of a row's cells count as south of its middle.
        let cells = below as f64 + 0.5 * row.len() as f64;
        let parallel = (0..7200).map(|k| (f64::from(k) / 20.0 - 180.0, row[0].1));
        let cap = Polygon::new(parallel.rev().collect(), Vec::new());
        assert_near(cap.geodesic_area_unsigned() / 510.065_622e12, cells / all.len() as f64, 2e-5);
        below += row.len();
    }
    let cells: std::collections::HashSet<_> = all.iter().map(|at| grid.cell(at.1, at.0)).collect();
    assert_eq!(cells.len(), all.len());
}

#[test]
fn polygons_work_across_the_date_line_and_at_the_poles() {
    let all = points(&Region::globe(), 300.0);
    let assert_keeps = |rings: &str, keeps: fn(f64, f64) -> bool| {
        let expected: Vec<_> = all.iter().copied().filter(|at| keeps(at.0, at.1)).collect();
        assert!(!expected.is_empty() && points(&from_rings(rings), 300.0) == expected, "{rings}");
    };
    let on_date_line = |east: f64, north: f64| east.abs() > 170.1 && (0.5..20.0).contains(&north);
    assert_keeps("[[170.1,0.5],[-170.1,0.5],[-170.1,20],[170.1,20],[170.1,0.5]]", on_date_line);
    assert_keeps("[[170.1,0.5],[189.9,0.5],[189.9,20],[170.1,20],[170.1,0.5]]", on_date_line);
    assert_keeps("[[0,75],[120,75],[-120,75],[0,75]]", |_, north| north > 75.0);
    assert_keeps("[[10,-75],[130,-75],[-110,-75],[10,-75]]", |_, north| north < -75.0);
    assert_keeps("[[-180,75],[180,75],[180,90],[-180,90],[-180,75]]", |_, north| north > 75.0);
    assert_keeps("[[-180,-20],[0,-20],[180,-20],[180,20],[-180,20],[-180,-20]]", |_, north| {
        north.abs() < 20.0
    });
    assert_keeps(
        "[[0,60],[120,60],[-120,60],[0,60]], [[0,80],[-120,80],[120,80],[0,80]]",
        |_, north| (60.0..80.0).contains(&north),
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_grid_holds_the_points_that_another_library_finds_inside(
        radii in prop::collection::vec(8.0..30.0_f64, 5..12), east in -180.0..180.0, north in -55.0..55.0,
    ) {
        let ring = |scale: f64| -> Vec<(f64, f64)> {
            let corner = |(k, radius): (usize, &f64)| {
                let (sin, cos) = (std::f64::consts::TAU * k as f64 / radii.len() as f64).sin_cos();
                (east + scale * radius * cos, north + scale * radius * sin)
            };
            radii.iter().enumerate().map(corner).collect()
        };
        let polygon = Polygon::new(ring(1.0).into(), vec![ring(0.4).into()]).orient(Direction::Default);
        let mut region = Region::default();
        region.add_polygon(vec![ring(1.0), ring(0.4)]);
        // A second copy overlaps the first, and must add nothing.
        region.extend(region.clone());
        let is_inside = |at: &(f64, f64)| [-360.0, 0.0, 360.0].iter().any(|turn| polygon.contains(&Point::new(at.0 + turn, at.1)));
        prop_assert_eq!(points(&region, 250.0), points(&Region::globe(), 250.0).into_iter().filter(is_inside).collect::<Vec<_>>());
    }
}

#[test]
fn a_region_is_an_input_like_any_other() {
    let desk = Desk::with_fires();
    desk.write(
        "study/box.geojson",
        r#"{"type": "Polygon", "coordinates": [[[0,40],[9,40],[9,49],[0,49],[0,40]]]}"#,
    );
    desk.write(
        "study/study.toml",
        "[inputs]\nregions = ['box.geojson', 'St. Kitts and Nevis']\ngrid_km = 10\ndays = 0.1\n",
    );
    let targets = |line: &str| desk.json(&format!("access {line}"))["targets"].as_u64().unwrap();
    let both = targets("--config study/study.toml");
    assert!(both > 7000 && targets("") == both && targets("--grid-km 5") > 3 * both);
    let portugal = targets("--region Portugal");
    assert!((150..1000).contains(&portugal));
    assert_eq!(targets("--region Portugal --targets fires.csv"), portugal + 2);
    assert_eq!(targets("--targets fires.csv"), 2);
}

#[test]
fn a_region_that_cannot_be_used_is_refused_with_its_mend() {
    let desk = Desk::with_fires();
    desk.write("point.geojson", r#"{"type": "Point", "coordinates": [1, 2]}"#);
    desk.write(
        "metres.geojson",
        r#"{"type": "Polygon", "coordinates": [[[5e5,4e6],[6e5,4e6],[6e5,5e6],[5e5,4e6]]]}"#,
    );
    for (flags, parts) in [
        ("--region Californa", &["nearest is \"California\""][..]),
        ("--region Portgal", &["nearest is \"Portugal\""]),
        ("--region Georgia", &["Georgia (country)", "Georgia (US state)"]),
        ("--region Monaco --grid-km 100", &["Monaco holds no point", "lower --grid-km"]),
        ("--region globe --grid-km 1", &["too many grid points", "2000000", "16.2 or more"]),
        ("--region Spain --grid-km 0", &["not a grid's spacing"]),
        ("--grid-km 50", &["no region"]),
        ("--region fires.csv", &["fires.csv", "not GeoJSON", "--targets"]),
        ("--region point.geojson", &["no polygon"]),
        ("--region metres.geojson", &["metres.geojson, feature 1", "decimal degrees"]),
        ("--region absent.geojson", &["absent.geojson", "check the path"]),
    ] {
        desk.refuses(2, &format!("coverage {flags}"), parts);
    }
}
