//! Places and regions from layers, workbooks and archives.

use blastoff::formats::{Place, PlaceOptions, Source, read_places, read_region};

use super::{assert_refused, data, fault, gzip, kinds, read, zip};
use crate::support::{Desk, assert_near};

pub const KML: &str = "<kml xmlns='http://www.opengis.net/kml/2.2'><Folder><name>All</name>\
    <Placemark><name>Cañon</name><description><![CDATA[<br><br>]]></description><ExtendedData><Data name='mask'><value>5</value></Data></ExtendedData>\
    <Point><coordinates>-110.25, 44.5, 2438.4</coordinates></Point></Placemark>\
    <Placemark><name>Sur</name><ExtendedData><SchemaData><SimpleData name='mask'>12.5</SimpleData><SimpleData name='alt_ft'>100</SimpleData></SchemaData></ExtendedData>\
    <MultiGeometry><Point><coordinates>151.125,-33.75,0</coordinates></Point></MultiGeometry></Placemark></Folder></kml>";
pub const ARCGIS: &str = r#"{"spatialReference": {"wkid": 102100}, "features": [
    {"attributes": {"SiteName": "Cañon", "Elev_ft": 8000, "MinElevation": 5}, "geometry": {"x": -12272973.859958, "y": 5543147.203862}},
    {"attributes": {"SiteName": "Sur", "Elev_ft": 100, "MinElevation": 12.5}, "geometry": {"x": 16823158.046133, "y": -3995282.329624}}]}"#;
const TABLE: &str = "name,latitude_deg,longitude_deg,height_m,min_elevation_deg\nCañon,44.5,-110.25,2438.4,5\nSur,-33.75,151.125,30.48,12.5\n";

fn stations(source: Source) -> (Vec<Place>, String) {
    let (mut options, mut warnings) = (PlaceOptions::default(), Vec::new());
    options.stations = true;
    (read_places(&[source], &options, &mut warnings).unwrap(), warnings.join("\n"))
}

fn made(name: &str) -> Source {
    Source::read(data(&format!("made/{name}")).as_ref()).unwrap()
}

fn figures(place: &Place) -> [f64; 4] {
    let at = place.position();
    [at.latitude_deg(), at.longitude_deg(), at.height_m(), place.min_elevation_deg.unwrap_or(-1.0)]
}

#[test]
fn every_format_gives_the_same_heights_and_masks() {
    let records = r#"{"count": 2, "data": {"items": [
        {"name": "Cañon", "location": {"lat": 44.5, "lng": -110.25, "alt_km": 2.4384}, "min_horizon": 5},
        {"name": "Sur", "location": {"lat": -33.75, "lng": 151.125, "alt_km": 0.03048}, "min_horizon": 12.5}]}}"#;
    let lines = r#"{"type": "Feature", "properties": {"name": "Cañon", "height_ft": 8000, "horizon": 5}, "geometry": {"type": "Point", "coordinates": [-110.25, 44.5, 0]}}
        {"type": "Feature", "properties": {"name": "Sur", "horizon": 12.5}, "geometry": {"type": "Point", "coordinates": [151.125, -33.75, 30.48]}}"#;
    let affixed = TABLE.replace(
        "name,latitude_deg,longitude_deg,height_m,min_elevation_deg",
        "gs_name,gs_lat_wgs84,gs_lon_wgs84,gs_height_wgs84,gs_mask",
    );
    let contents: [Vec<u8>; 8] = [
        KML.into(),
        zip(&[("doc.kml", KML.as_bytes()), ("files/icon.png", b"\x89PNG")]),
        ARCGIS.into(),
        records.into(),
        lines.into(),
        affixed.into(),
        gzip(TABLE.as_bytes()),
        zip(&[("README.txt", b"About"), ("sites.csv.gz", &gzip(TABLE.as_bytes()))]),
    ];
    let expected = stations(Source::new("t", TABLE)).0;
    let files = [made("stations.xlsx"), made("stations.shp")];
    for source in files.into_iter().chain(contents.map(|content| Source::new("t", content))) {
        let (found, warnings) = stations(source.clone());
        assert_eq!(
            (found.len(), &warnings[..]),
            (2, ""),
            "{}",
            String::from_utf8_lossy(source.bytes())
        );
        for (ours, theirs) in found.iter().zip(&expected) {
            assert_eq!(ours.id, theirs.id);
            figures(ours)
                .into_iter()
                .zip(figures(theirs))
                .for_each(|(a, b)| assert_near(a, b, 1e-6));
        }
    }
}

#[test]
fn small_layers_have_their_places() {
    for (name, fires) in [
        ("prefixed-columns.csv", 2),
        ("geometry-collection.geojson", 2),
        ("fires.kml", 1),
        ("events.json", 1),
    ] {
        assert_eq!(kinds(&read(fault(name), &[]).unwrap().0), (fires, 0), "{name}");
    }
    let heights = |name| {
        read(fault(name), &[])
            .unwrap()
            .0
            .iter()
            .map(|place| place.position().height_m())
            .collect::<Vec<_>>()
    };
    assert_eq!(heights("geojson-height-property.geojson"), [2438.4; 2]);
    assert_eq!(heights("geojson-crs-4979.geojson"), [2000.0]);
    let found: Vec<_> = stations(fault("stations-array.json")).0.iter().map(figures).collect();
    assert_eq!(found, [[48.0, 11.0, 150.0, 25.0], [-30.0, 140.0, 20.0, 10.0]]);
    let (line, warnings) = read(
        Source::new("t", r#"{"type": "MultiLineString", "coordinates": [[[1, 2], [3, 2]]]}"#),
        &[],
    )
    .unwrap();
    assert!(
        figures(&line[0])[..2] == [2.0, 2.0] && warnings.contains("at its middle"),
        "{warnings}"
    );
}

#[test]
fn a_zipped_shapefile_serves_as_fires_and_as_a_region() {
    let (found, warnings) = read(made("burn.zip"), &["alarm_date>=2020-01-01"]).unwrap();
    // A square of 16 about 12° east, less a hole of 2 about 11°.
    assert_near(found[0].position().longitude_deg(), (16.0 * 12.0 - 2.0 * 11.0) / 14.0, 1e-9);
    assert_eq!((found.len(), &warnings[..]), (1, ""));
    let square = "<kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>10,40 14,40 14,44 10,44</coordinates></LinearRing></outerBoundaryIs>\
        <innerBoundaryIs><LinearRing><coordinates>10.5,41 11.5,41 11.5,43 10.5,43</coordinates></LinearRing></innerBoundaryIs></Polygon></Placemark></kml>";
    let points = |source| {
        blastoff::earth::Grid::new(20.0)
            .unwrap()
            .points_in(&read_region(&source, &mut Vec::new()).unwrap())
            .unwrap()
    };
    assert_eq!(points(made("burn.zip")), points(Source::new("t", square)));
}

#[test]
fn what_could_mislead_is_said() {
    let (recent, warnings) = read(
        fault("arcgis-truncated.geojson"),
        &["FireDiscoveryDateTime>=2024-07-03", "FireDiscoveryDateTime<2024-07-04"],
    )
    .unwrap();
    assert!(recent.len() == 1 && warnings.contains("cut the download short"), "{warnings}");
    assert!(read(fault("grid-xy.csv"), &[]).unwrap().1.contains("X and Y were taken as degrees"));
    let (_, warnings) = stations(Source::new(
        "t",
        "name,lat,lon,Elevation,terrain_mask,antenna_height,Weight\na,1,2,3,4,5,6\n",
    ));
    for column in ["Elevation", "terrain_mask", "antenna_height", "Weight"] {
        assert!(warnings.contains(&format!("column {column:?} looks like")), "{warnings}");
    }
}

#[test]
fn what_cannot_be_read_is_named_with_a_way_on() {
    let part =
        |extension: &str| std::fs::read(data(&format!("made/stations.{extension}"))).unwrap();
    let albers =
        b"PROJCS[\"NAD_1983_California_Teale_Albers\",GEOGCS[\"GCS_North_American_1983\"]]";
    let cases: [(Vec<u8>, &[&str]); 11] = [
        (
            zip(&[("a.shp", &part("shp")), ("a.dbf", &part("dbf")), ("a.prj", albers)]),
            &["California_Teale_Albers", "ogr2ogr"],
        ),
        (ARCGIS.replace("102100", "54024").into(), &["EPSG:54024"]),
        (ARCGIS.replace("102100", "4326").into(), &["feature 1", "projected"]),
        (
            zip(&[("a.csv", TABLE.as_bytes()), ("b.kml", KML.as_bytes())]),
            &["2 files", "t/a.csv, t/b.kml"],
        ),
        (zip(&[("a.gdb/a1.gdbtable", b"x")]), &["geodatabase"]),
        (b"SQLite format 3\0".into(), &["GeoPackage", "download or export it again"]),
        (gzip(b"\xd0\xcf\x11\xe0"), &["old Excel", ".xlsx"]),
        (b"<!DOCTYPE html><p>Sign in".into(), &["web page"]),
        (br#"{"error": {"message": "Token Required"}}"#.into(), &["Token Required"]),
        (
            b"<kml><NetworkLink><Link><href>fires.kml</href></Link></NetworkLink></kml>".into(),
            &["download fires.kml"],
        ),
        (gzip(&gzip(&gzip(&gzip(TABLE.as_bytes())))), &["archives within archives"]),
    ];
    for (content, parts) in cases {
        assert_refused(read(Source::new("t", content), &[]), parts);
    }
}

#[test]
fn the_size_limit_counts_unpacked_bytes() {
    let bomb = gzip(&vec![b'0'; 1 << 24]).repeat(65);
    assert_refused(read(Source::new("t", bomb), &[]), &["unpacked bytes"]);
}

#[test]
fn one_file_of_an_archive_can_be_named_and_a_changed_dbf_is_a_changed_input() {
    let desk = Desk::new();
    desk.write("all.zip", zip(&[("a.csv", b"lat,lon\n1,2\n"), ("in/b.csv", TABLE.as_bytes())]));
    assert_eq!(desk.json("access --days 0.1 --targets all.zip/in/b.csv")["targets"], 2);
    for extension in ["shp", "dbf", "prj"] {
        desk.write(
            &format!("s.{extension}"),
            std::fs::read(data(&format!("made/stations.{extension}"))).unwrap(),
        );
    }
    let before = desk.json("access --days 1 --stations s.shp");
    let mut table = desk.bytes("s.dbf");
    let mask = table.windows(4).position(|bytes| bytes == b"12.5").unwrap();
    table[mask] = b'8';
    desk.write("s.dbf", table);
    assert_ne!(desk.json("access")["windows"], before["windows"]);
}

#[test]
fn users_tables_of_any_type_give_one_answer() {
    for folder in [
        "faults/tables-kind-plain",
        "faults/tables-duckdb-decimal",
        "faults/tables-r-csv-na",
        "faults/tables-unused-int8",
        "made/tables-categorical",
    ] {
        let answer = Desk::new().json(&format!("site --tables {}", data(folder)));
        assert_near(crate::support::number(&answer["objective"]), 748.125, 1e-3);
    }
}
