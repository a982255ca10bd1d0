//! Tables of fires, storms and stations.

use super::{assert_refused, read};
use crate::support::assert_near;
use blastoff::formats::{Place, Source, cluster};

fn places(content: impl Into<Vec<u8>>, filters: &[&str]) -> Vec<Place> {
    read(Source::new("t.csv", content), filters).unwrap().0
}

fn ids(content: &str, filters: &[&str]) -> Vec<String> {
    places(content, filters).into_iter().map(|place| place.id).collect()
}

#[test]
fn a_spreadsheets_table_reads_as_the_clean_one_does() {
    let clean =
        "name,latitude_deg,longitude_deg,weight\nCañon,44.5,-110.25,1500\nSur,-33.75,151.125,0.5\n";
    let utf16 = |order: fn(u16) -> [u8; 2], text: &str| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let variants: Vec<Vec<u8>> = vec![
        format!("\u{feff}{clean}").into(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{}", clean.replace(',', "\t").replace('\n', "\r\n"))),
        utf16(u16::to_be_bytes, clean),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace(',', ";").replace('.', ",").into(),
        clean.replace('\n', "\r").into(),
[b"\xe9t\xe9 2016\n", clean.as_bytes()].concat(),
format!("{clean}Total,10.75,40.875,1500.5\n").into(),
clean.replace("weight\n", "weight\n,(°N),(°E),\n").replace("1500", "$1500").into(),
        format!("sep=,\nFires, by \"size\n,,,\n{}", clean.replace("1500\n", "1500\n,,,\n\n")).into(),
        clean.replace("latitude_deg,longitude_deg", " Lat , LONG").replace("1500", "\"1,500\"").into(),
        clean.replace("latitude_deg,longitude_deg", "DLATITUDE,Longitude (deg)").replace("-110.25", "249.75").into(),
        "name,lat,lon,weight\nCañon,44.5N,110.25 W,1.5e3\nSur,S33.75,151.125°E,.5\n".into(),
        "name,lat,lon,weight\nCañon,\"44°30'00\"\"N\",110d15m0sW,1500\nSur,\u{2212}33 45,151:07:30,0.5".into(),
        "\"name\", \"lat\", \"lon\", \"weight\"\n\"Cañon\", \"44,5\", \"-110,25\", 1500\n\"Sur\", \"-33,75\", \"151,125\", \"0,5\"\n".into(),
    ];
    for variant in variants {
        assert_eq!(
            places(variant.clone(), &[]),
            places(clean, &[]),
            "{}",
            String::from_utf8_lossy(&variant)
        );
    }
}

#[test]
fn what_is_ambiguous_or_cut_off_is_refused_with_its_cause() {
    let cases: [(&str, &[&str]); 12] = [
        ("name,lat,lon\na,44,6,-110,5\n", &["line 2", "5 cells", "decimal commas"]),
        ("name,lat,lon\na,44.6,-110.5W\n", &["line 2", "minus and a hemisphere"]),
        ("name,lat,lon\na,110.5W,44.6N\n", &["column \"lat\"", "swapped"]),
        ("name,lat,lon\na,44 61 00,10\n", &["not a latitude"]),
        ("name,lat,lon\na,nan,10\n", &["not a latitude"]),
        ("lat;lon;weight\n44,6;10,5;1.234\n", &["ambiguous", "thousands"]),
        ("lat,lon,Lat\n1,2,3\n", &["two different columns"]),
        ("name,lat,lon,size\na,1,2,3\nb,44.6,-11", &["line 3", "cut off"]),
        ("name,lat,lon\n\"a,1,2\nb,3,4\n", &["line 2", "quote"]),
        (
            "track_id,time,lat,lon\nA,01/02/2024 00:00,10,20\nA,01/03/2024 00:00,11,21\n",
            &["line 2", "ambiguous", "--date-order"],
        ),
        (
            "AL011851, UNNAMED, 3,\n18510625, 0000,  , HU, 28.0N,  94.8W,  80, -999,\n",
            &["line 1", "3 fixes"],
        ),
        (
            "{\"type\":\"FeatureCollection\",\"crs\":{\"properties\":{\"name\":\"EPSG:99999\"}},\"features\":[{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}]}",
            &["EPSG:99999"],
        ),
    ];
    for (content, parts) in cases {
        assert_refused(read(Source::new("t.csv", content), &[]), parts);
    }
}

#[test]
fn unknown_positions_are_left_out_aloud_and_repeated_names_stay_apart() {
    let table = "name,lat,lon,date\nMILLER,1,2,2001-01-01\nlost,,,\nzero,0,0,\nMILLER,3,4,2009-05-01\nMILLER #2,5,6,\n,7,8,\n";
    let (found, warnings) = read(Source::new("t.csv", table), &[]).unwrap();
    assert_eq!(
        found.iter().map(|place| &place.id[..]).collect::<Vec<_>>(),
        ["MILLER", "MILLER #3", "MILLER #2", "t.csv:7"]
    );
    assert!(warnings.contains("left out 2 rows") && warnings.contains("lines 3, 4"), "{warnings}");
    assert_eq!(ids(table, &["lat=3"]), ["MILLER #3"], "a filter changes no id");
    assert_eq!(
        ids("name,lat,lon,date\nMILLER,1,2,2001-01-01\nMILLER,3,4,2009-05-01\n", &[]).len(),
        2
    );
}

#[test]
fn filters_compare_numbers_dates_and_text() {
    let table =
        "id,lat,lon,Size,Agency,seen\na,1,1,9,NPS,7/3/04\nb,2,2,10,nps,7/21/97\nc,3,3,,FS,\n";
    let cases: [(&[&str], &str); 7] = [
        (&["size>9"], "b"),
        (&["SIZE <= 9"], "a"),
        (&["size!=9"], "bc"),
        (&["agency=NPS"], "ab"),
        (&["agency!=nps"], "c"),
        (&["seen>=2004-07-01"], "a"),
        (&["size>=9", "lat<2"], "a"),
    ];
    for (filters, expected) in cases {
        assert_eq!(ids(table, filters).concat(), expected, "{filters:?}");
    }
    for (filter, part) in [
        ("sise>1", "\"Size\""),
        ("size", "not a filter"),
        ("size>99", "no row"),
        ("agency>5", "line 2"),
    ] {
        assert_refused(read(Source::new("t.csv", table), &[filter]), &[part]);
    }
}

pub const HURDAT: &str = "AL012020, ARTHUR, 2,\n20200113, 1800,  , TS, 28.0N,  78.7W,  30, 1008,\n20200114, 0030,  , HU, 28.9N,  78.0W,  100, -999,\n\
    AL022020, BERTHA, 1,\n20200527, 0600,  , TS, 31.5N,  78.8W,  40, 1007,\n";

#[test]
fn a_storm_is_the_same_in_every_spelling_and_is_kept_whole() {
    let expected = places(HURDAT, &["wind>=96"]);
    assert_eq!(
        (expected.len(), expected[0].track().len(), expected[0].track()[1].time_s),
        (1, 2, 23_400.0)
    );
    let times = [
        ["2020-01-13T18:00:00Z", "2020-01-14T02:30:00+02:00"],
        ["1/13/2020 6:00 PM", "1/14/2020 12:30 AM"],
        ["13/01/20 18:00", "14/01/20 00:30"],
        ["13.01.2020 18:00", "14.01.2020 00:30"],
        ["13-Jan-2020 18:00", "\"January 14, 2020 00:30\""],
        ["202001131800", "20200114 0030"],
        ["43843.75", "43844.0208333"],
    ];
    for [first, second] in times {
        assert_eq!(
            places(
                format!("id,time,lat,lon\nAL012020,{second},28.9,-78\nAL012020,{first},28,-78.7\n"),
                &[]
            ),
            expected,
            "{first}"
        );
    }
    assert_eq!(
        places(
            "name,date,time,lat,lon\nAL012020,2020-01-13,1800,28,-78.7\nAL012020,2020-01-14,30,28.9,-78\n",
            &[]
        ),
        expected
    );
}

pub const PERIMETER: &str = r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Aleutian","acres":5},
    "geometry":{"type":"Polygon","coordinates":[[[179,51],[-178,51],[-178,53],[179,53],[179,51]]]}},{"type":"Feature","properties":{},"geometry":null}]}"#;

#[test]
fn a_perimeter_across_the_date_line_has_its_centre_there() {
    let (found, warnings) = read(Source::new("t", PERIMETER), &[]).unwrap();
    assert_eq!(
        (found.len(), found[0].position().latitude_deg(), found[0].position().longitude_deg()),
        (1, 52.0, -179.5)
    );
    assert!(warnings.contains("features 2"));
}

#[test]
fn detections_cluster_along_a_chain() {
    let fires =
        cluster(places("lat,lon\n10,179.995\n10,-179.997\n40,5\n10,-179.989\n", &[]), 1.0).unwrap();
    assert_eq!(fires.iter().map(|place| &place.id[..]).collect::<Vec<_>>(), ["t.csv:2", "t.csv:4"]);
    assert_near(fires[0].position().longitude_deg(), -179.997, 1e-9);
}
