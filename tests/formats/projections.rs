//! Coordinate systems against pyproj, and the GeoPackages and shapefiles that name them.

use blastoff::earth::Grid;
use blastoff::formats::{Place, PlaceOptions, Source, read_places, read_region};
use serde_json::{Value, json};

use super::{assert_refused, data, read, zip};
use crate::support::{Desk, assert_near};

fn point_in(system: Value, x: f64, y: f64, attributes: Value) -> Source {
    let feature = json!({"geometry": {"x": x, "y": y}, "attributes": attributes});
    Source::new("t", json!({"spatialReference": system, "features": [feature]}).to_string())
}

fn apart_m(place: &Place, latitude: f64, longitude: f64) -> f64 {
    let at = place.position();
    let east = (at.longitude_deg() - longitude) * latitude.to_radians().cos();
    111_200.0 * east.hypot(at.latitude_deg() - latitude)
}

/// `scripts/make_layers.py` wrote the table. Datums are shifted by other figures than pyproj's, so
/// only systems on WGS-84's ellipsoid must agree closely.
#[test]
fn every_system_is_where_pyproj_puts_it_or_warns_of_its_datum() {
    let mut table = csv::Reader::from_path(data("made/projections.csv")).unwrap();
    let (mut close, mut warned) = (0, 0);
    for row in table.deserialize() {
        let (name, x, y, longitude, latitude, esri, gdal): (
            String,
            f64,
            f64,
            f64,
            f64,
            String,
            String,
        ) = row.unwrap();
        let code: u32 = name[5..].parse().unwrap();
        let is_modern = gdal.contains("6378137") && code != 2100;
        for system in [json!({"wkid": code}), json!({"wkt": esri}), json!({"wkt": gdal})] {
            let (places, warning) = read(point_in(system.clone(), x, y, json!({})), &[]).unwrap();
            let is_warned = warning.contains("some hundred metres off");
            let limit_m = if is_modern {
                3.0
            } else if is_warned {
                600.0
            } else {
                100.0
            };
            let off_m = apart_m(&places[0], latitude, longitude);
            assert!(
                off_m < limit_m && !(is_modern && is_warned),
                "{name} {system}: {off_m} {warning}"
            );
            (close, warned) = (close + usize::from(off_m < 3.0), warned + usize::from(is_warned));
        }
    }
    assert!(close > 160 && (10..40).contains(&warned), "{close} {warned}");
}

#[test]
fn a_system_that_cannot_be_converted_is_named_unless_columns_give_the_places() {
    let bonne =
        || json!({"wkt": "PROJCS[\"World_Bonne\",GEOGCS[\"GCS_WGS_1984\"],PROJECTION[\"Bonne\"]]"});
    assert_refused(read(point_in(bonne(), 1e6, 2e6, json!({})), &[]), &["World_Bonne", "ogr2ogr"]);
    let listed = json!({"LATITUDE": 56.7, "LONGITUDE": -111.4});
    let (places, warning) = read(point_in(bonne(), 1e6, 2e6, listed.clone()), &[]).unwrap();
    assert!(apart_m(&places[0], 56.7, -111.4) < 0.01 && warning.contains("columns are used"));

    let albers = || json!({"wkid": 5070});
    assert!(
        read(point_in(albers(), -111.4, 56.7, json!({})), &[])
            .unwrap()
            .1
            .contains("look like degrees")
    );
    assert!(
        read(point_in(albers(), 1e6, 2e6, listed), &[]).unwrap().1.contains("from its geometry")
    );
    assert_refused(
        read(point_in(json!({"wkid": 3035}), 9e9, 9e9, json!({})), &[]),
        &["feature 1", "no place in"],
    );
}

fn layers(layer: &str) -> blastoff::Result<Source> {
    Source::read(data(&format!("made/layers.gpkg{layer}")).as_ref())
}

fn station(source: Source) -> (Place, String) {
    let (mut options, mut warnings) = (PlaceOptions::default(), Vec::new());
    options.stations = true;
    (read_places(&[source], &options, &mut warnings).unwrap().remove(0), warnings.join("\n"))
}

#[test]
fn a_geopackages_layers_are_named_as_an_archives_files_are() {
    assert_refused(
        read(layers("").unwrap(), &[]),
        &["2 layers", "layers.gpkg/burnt", "layers.gpkg/stations"],
    );
    assert_refused(layers("/burned"), &["layer", "\"burnt\""]);
    let (place, warning) = station(layers("/stations").unwrap());
    assert_eq!((&place.id[..], place.position().height_m(), &warning[..]), ("A", 150.0, ""));
    assert_eq!((place.min_elevation_deg, place.rate_mbit_s), (Some(30.0), Some(800.0)));

    // The projection keeps areas: a square of 600 km, less one of 200 km.
    let region = read_region(&layers("/burnt").unwrap(), &mut Vec::new()).unwrap();
    assert_near(Grid::new(2.0).unwrap().points_in(&region).unwrap().len() as f64, 80_000.0, 40.0);
}

#[test]
fn a_geopackage_that_is_open_elsewhere_or_never_ends_is_refused() {
    let desk = Desk::new();
    desk.write("a.gpkg", std::fs::read(data("faults/second/points.gpkg")).unwrap());
    desk.write("a.gpkg-wal", "changes");
    desk.refuses(2, "access --targets a.gpkg", &["-wal", "close it"]);
    std::fs::remove_file(desk.path("a.gpkg-wal")).unwrap();
    let change = |statements: &str| {
        rusqlite::Connection::open(desk.path("a.gpkg")).unwrap().execute_batch(statements).unwrap();
    };
    change("PRAGMA journal_mode = WAL");
    assert_eq!(desk.json("access --days 0.1 --targets a.gpkg")["targets"], 3);
    let nested = "010700000001000000".repeat(1000);
    change(&format!("UPDATE fires SET geom = X'47500001E6100000{nested}'"));
    desk.refuses(2, "access --targets a.gpkg", &["feature 1", "nesting"]);
    change(
        "DROP TABLE fires; CREATE VIEW fires AS
         WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM n) SELECT k FROM n WHERE k < 0",
    );
    desk.refuses(2, "access --targets a.gpkg", &["a.gpkg", "not a readable GeoPackage"]);
}

#[test]
fn names_that_dbase_has_cut_are_used_or_named() {
    let (place, warning) = station(Source::read(data("made/cut.zip").as_ref()).unwrap());
    assert_eq!((&place.id[..], place.min_elevation_deg), ("A", Some(30.0)));
    assert_eq!((place.rate, place.rate_mbit_s), (None, Some(800.0)));
    assert_eq!(place.booking.min_booking_s, Some(120.0));
    assert!(warning.contains("\"price_per_\" looks like a price"), "{warning}");
}

/// The two stations of `made/stations.shp`, with a table of this language driver and these rows.
fn with_table(language: u8, rows: [&[u8]; 2], code_page: Option<&str>) -> Source {
    let mut table = vec![0; 64];
    table[..12].copy_from_slice(&[3, 126, 1, 1, 2, 0, 0, 0, 65, 0, 9, 0]);
    table[29] = language;
    table[32..36].copy_from_slice(b"name");
    (table[43], table[48]) = (b'C', 8);
    table.push(b'\r');
    rows.iter().for_each(|row| table.extend(row.iter().chain(&[b' '; 9]).take(9)));
    let [shapes, system] =
        ["shp", "prj"].map(|it| std::fs::read(data(&format!("made/stations.{it}"))).unwrap());
    let mut files = vec![("a.shp", &shapes[..]), ("a.prj", &system), ("a.dbf", &table)];
    files.extend(code_page.map(|label| ("a.cpg", label.as_bytes())));
    Source::new("t", zip(&files))
}

#[test]
fn a_shapefiles_code_page_is_used_or_named() {
    for (language, label, name, expected) in [
        (0, Some("932"), &b" \x93\x8c\x8b\x9e"[..], "東京"),
        (0, Some("936"), b" \xb1\xb1\xbe\xa9", "北京"),
        (0, Some("88592"), b" \xa3\xf3d\xbc", "Łódź"),
        (0, Some("ANSI 1251"), b" \xce\xec\xf1\xea", "Омск"),
        (0x13, None, b" \x93\x8c\x8b\x9e", "東京"),
        (0x57, None, b" \xc9vora", "Évora"),
    ] {
        let (places, warning) = read(with_table(language, [name, b" B"], label), &[]).unwrap();
        assert_eq!((&places[0].id[..], &warning[..]), (expected, ""));
    }
    let warning = |label| read(with_table(0, [b" \x90vora", b" B"], label), &[]).unwrap().1;
    assert!(warning(Some("850")).contains("\"850\"") && warning(None).contains("no code page"));
}

#[test]
fn a_deleted_row_takes_its_shape_with_it() {
    let (both, _) = read(with_table(0, [b" A", b" B"], None), &[]).unwrap();
    let (left, warning) = read(with_table(0, [b"*A", b" B"], None), &[]).unwrap();
    assert!(left == both[1..] && warning.contains("marked as deleted (1)"), "{warning}");
}
