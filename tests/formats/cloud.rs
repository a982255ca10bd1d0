//! Maps of cloud, and a target's own cloud and size.
//!
//! The maps in `tests/data/cloud` have nodes every 2° from 48° N 114° W to 42° N 106° W. Layer k
//! has 10 + 10 × row + 2 × column + 3k percent, and the first node is missing.

use blastoff::coverage::{AlertSettings, assess};
use blastoff::formats::Source;
use blastoff::monitor::Monitor;
use blastoff::study::{Cloud, Input, Inputs, Study};
use proptest::prelude::*;

use super::damage::edited;
use super::{assert_refused, data, gzip};
use crate::shared;
use crate::support::{Desk, assert_near, at, seeded};

const ONE_FIRE: &str = "name,lat,lon\nRidge,44.6,-110.5\n";
/// Each with its layer for August.
const RASTERS: [(&str, u32); 12] = [
    ("year-shares.tif", 0),
    ("year-unmarked-missing.tif", 0),
    ("year-scaled.tif", 0),
    ("year-zstd.tif", 0),
    ("year.nc", 0),
    ("seasons-bytes.tif", 2),
    ("seasons-named.tif", 2),
    ("seasons-named.nc", 2),
    ("months-tiled.tif", 7),
    ("months-planes.tif", 7),
    ("months-packed.nc", 7),
    ("months-cdf5.nc", 7),
];

fn map(name: &str) -> Source {
    Source::new(name, std::fs::read(data(&format!("cloud/{name}"))).unwrap())
}

fn inputs(fires: &str, map: Option<Source>) -> Inputs {
    let mut inputs = Inputs::default();
    inputs.elements = vec![Input::from("builtin:reference")];
    inputs.targets = vec![Source::new("fires.csv", fires).into()];
    inputs.cloud = map.map(|map| Cloud::Map(map.into()));
    (inputs.start, inputs.days) = (Some(at("2016-08-10")), 0.01);
    inputs
}

fn load(inputs: &Inputs) -> blastoff::Result<()> {
    Study::load(inputs, &mut Vec::new()).map(drop)
}

/// The cloud at each target, in percent: with no time to wait, it is all that lowers the ceiling.
fn cloud_percent(inputs: &Inputs) -> Vec<f64> {
    let study = Study::load(inputs, &mut Vec::new()).unwrap();
    let mut terms = AlertSettings::default();
    (terms.within_min, terms.follow_hours) = (0.0, 0.0);
    let targets = assess(&study, &[], &terms, &Monitor::default()).unwrap().by_target;
    targets.iter().map(|one| 100.0 * (1.0 - one.figures.breakdown.unwrap().ceiling_share)).collect()
}

/// A fire near each node but the first, with that node's value in layer 0.
fn near_every_node() -> (String, Vec<f64>) {
    let fire = |node: u32| {
        let (row, column) = (f64::from(node / 5), f64::from(node % 5));
        let off = if node.is_multiple_of(2) { 0.9 } else { -0.9 };
        let line = format!("f{node},{},{}\n", 48.0 - 2.0 * row + off, -114.0 + 2.0 * column - off);
        (line, 10.0 + 10.0 * row + 2.0 * column)
    };
    let (lines, values): (String, Vec<f64>) = (1..20).map(fire).unzip();
    (format!("name,lat,lon\n{lines}"), values)
}

#[track_caller]
fn assert_gives_layer(map: Source, layer: u32) {
    let (fires, expected) = near_every_node();
    for (got, expected) in cloud_percent(&inputs(&fires, Some(map))).iter().zip(expected) {
        assert_near(*got, expected + 3.0 * f64::from(layer), 0.3);
    }
}

#[test]
fn every_raster_gives_its_nearest_node_for_the_month() {
    for (name, layer) in RASTERS {
        assert_gives_layer(map(name), layer);
    }
    assert_gives_layer(Source::new("map.nc.gz", gzip(map("year.nc").bytes())), 0);
}

fn table(header: &str, cell: impl Fn(f64) -> String) -> Source {
    let layers = header.split(',').count() as u32;
    let row = |node: u32| {
        let value = |layer: u32| cell(f64::from(10 + 10 * (node / 5) + 2 * (node % 5) + 3 * layer));
        let values: Vec<String> = (0..layers).map(value).collect();
        format!("{},{},{}\n", 48 - 2 * (node / 5), 246 + 2 * (node % 5), values.join(","))
    };
    Source::new("map.csv", format!("lat,lon,{header}\n{}", (0..20).map(row).collect::<String>()))
}

#[test]
fn a_table_has_one_value_four_seasons_or_twelve_months_as_shares_or_in_percent() {
    let (percent, share) = (|x: f64| x.to_string(), |x: f64| (x / 100.0).to_string());
    assert_gives_layer(table("anything", percent), 0);
    assert_gives_layer(table("elevation,Cloud fraction", share), 1);
    assert_gives_layer(table("cloud", |x| format!("{x}%")), 0);
    let with_units = String::from_utf8_lossy(table("tcc", percent).bytes()).replacen(
        '\n',
        "\ndegrees_north,degrees_east,percent\n",
        1,
    );
    assert_gives_layer(Source::new("map.csv", with_units), 0);
    assert_gives_layer(table("annual,SON,MAM,JJA,DJF", share), 3);
    assert_gives_layer(table("Jan,Feb,Mar,Apr,May,June,July,August,Sept,Oct,Nov,Dec", percent), 7);
    assert_gives_layer(table("m01,m02,m03,m04,m05,m06,m07,m08,m09,m10,m11,m12", share), 7);
}

#[test]
fn a_fire_takes_the_cloud_of_the_month_in_which_it_starts() {
    let mut inputs =
        inputs(ONE_FIRE, Some(Source::new("map.csv", "lat,lon,Aug,Sep\n44.6,-110.5,0,1\n")));
    (inputs.start, inputs.days) = (Some(at("2016-08-31")), 4.0);
    assert_near(cloud_percent(&inputs)[0], 75.0, 0.1);
    inputs.days = 40.0;
    assert_refused(load(&inputs), &["map.csv", "Ridge", "missing for October"]);
}

#[test]
fn the_modis_netcdf_and_its_table_agree() {
    let fires = std::fs::read_to_string(shared!("data/fires/nps_395.csv")).unwrap();
    let [grid, table] =
        ["clt_MODIS_surface_JJA.nc", "modis_cloud_percent_seasonal_2deg.csv"].map(|name| {
            let path = crate::support::find_shared(&format!("data/detection/{name}")).unwrap();
            cloud_percent(&inputs(&fires, Some(Source::read(path.as_ref()).unwrap())))
        });
    // The table is rounded, and a fire near a cell's edge may be nearer the next node on the globe.
    let agreeing = grid.iter().zip(&table).filter(|(a, b)| (*a - *b).abs() < 1.5).count();
    assert!(agreeing >= 390, "{agreeing}");
}

#[test]
fn a_target_off_the_map_or_on_a_missing_value_is_named() {
    for map in [map("year.nc"), map("year-scaled.tif"), table("cloud", |x| x.to_string())] {
        let far = inputs(&format!("{ONE_FIRE}Far,51,-110\nEast,44,70\n"), Some(map.clone()));
        assert_refused(load(&far), &[map.name(), "\"Far\"", "outside the map", "2 such targets"]);
    }
    let blank = table("cloud", |x| if x == 10.0 { String::new() } else { x.to_string() });
    for map in RASTERS.map(|(name, _)| map(name)).into_iter().chain([blank]) {
        let corner = inputs("name,lat,lon\nCorner,48,-114\n", Some(map.clone()));
        assert_refused(load(&corner), &[map.name(), "\"Corner\"", "missing for August"]);
    }
}

#[test]
fn a_map_that_cannot_be_read_rightly_is_refused_with_its_mend() {
    let text = |content: &str| Source::new("map.csv", content);
    for (map, parts) in [
        (map("netcdf-4.nc"), &["NetCDF-4", "nccopy"][..]),
        (map("projected.tif"), &["projection", "gdalwarp"]),
        (map("picture.tif"), &["picture"]),
        (
            text("lat,lon,month,cloud\n44,-110,1,20\n44,-110,2,30\n"),
            &["line 3", "line 2", "one row"],
        ),
        (text("lat,lon,winter,summer\n44,-110,20,30\n"), &["\"winter\"", "DJF"]),
        (
            text("lat,lon,cloud\n44,-110,4000\n46,-110,5000\n"),
            &["4000", "neither shares nor percent"],
        ),
        (text("lat,lon,cloud\n44,-110,some\n"), &["line 2", "not a number"]),
        (text("lat,lon\n44,-110\n"), &["no column of cloud"]),
    ] {
        assert_refused(
            load(&inputs(ONE_FIRE, Some(map.clone()))),
            &[parts, &[map.name()]].concat(),
        );
    }
}

#[test]
fn a_targets_own_cloud_comes_before_the_studys() {
    let mut inputs =
        inputs("name,lat,lon,cloud\nOwn,10,10,80\nBlank,44.6,-110.5,\n", Some(map("year.nc")));
    for (cloud, expected) in
        [(inputs.cloud.clone(), 34.0), (Some(Cloud::Share(0.2)), 20.0), (None, 0.0)]
    {
        inputs.cloud = cloud;
        let got = cloud_percent(&inputs);
        assert_near(got[0], 80.0, 0.1);
        assert_near(got[1], expected, 0.1);
    }
}

#[test]
fn a_fires_size_is_read_in_its_own_unit_and_only_where_it_matters() {
    let desk = Desk::new();
    let run = |status: i32, columns: &str, cells: &str, flags: &str| {
        desk.write("fires.csv", format!("name,lat,lon,{columns}\nRidge,44.6,-110.5,{cells}\n"));
        let (out, err) =
            desk.expect(status, &format!("coverage --fresh --targets fires.csv --days 1 {flags}"));
        out + &err
    };
    let sensor = "--least-power-mw 1 --samples 8";
    for (columns, cells, flags, expected) in [
        ("acres", "1000", "", "405 hectares"),
        ("DiscoveryAcres,Area (ha)", "1,30", "", "30 hectares"),
        ("FIRE_SIZE,FIRE_SIZE_CLASS", "1000,F", "", "405 hectares"),
        ("acres", "1000", "--fire-hectares 7", "7 hectares"),
        ("size", "1000", "", "--columns acres=size"),
        ("size", "1000", "--columns hectares=size", "1000 hectares"),
    ] {
        let said = run(0, columns, cells, &format!("{sensor} {flags}"));
        assert!(said.contains(expected), "{said}");
    }
    assert!(run(2, "acres", "large", sensor).contains("line 2, column \"acres\""));
    assert!(run(2, "cloud", "heavy", "--cloud 0.5").contains("line 2, column \"cloud\""));
    let without = run(0, "acres,cloud", "large,heavy", "");
    assert!(
        without.contains("cloud of its fires is not used") && without.contains("perfect detection")
    );
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_map_gives_a_study_or_an_error_naming_the_file(bytes in damaged_map()) {
        let result = load(&inputs(ONE_FIRE, Some(Source::new("sample", bytes))));
        prop_assert!(result.as_ref().err().is_none_or(|error| error.to_string().starts_with("sample")), "{result:?}");
    }
}

/// Cut or spliced, or with a few bytes changed in place, which keeps its offsets sound.
fn damaged_map() -> impl Strategy<Value = Vec<u8>> {
    let mut samples: Vec<Vec<u8>> = RASTERS.map(|(name, _)| map(name).bytes().to_vec()).into();
    samples.push(table("DJF,MAM,JJA,SON", |x| x.to_string()).bytes().to_vec());
    let changes = prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4);
    let changed =
        (prop::sample::select(samples.clone()), changes).prop_map(|(mut bytes, changes)| {
            for (place, byte) in changes {
                *place.get_mut(&mut bytes) = byte;
            }
            bytes
        });
    prop_oneof![1 => edited(samples), 3 => changed]
}
