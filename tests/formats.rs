//! Users' files as agencies and spreadsheets write them.

use blastoff::formats::{
    Place, PlaceOptions, Source, choose_satellites, cluster, keep_named, read_access_report,
    read_elements, read_oem, read_places, read_risk_areas,
};
use blastoff::time::Span;
use proptest::prelude::*;

use crate::commands::ISS;
use crate::shared;
use crate::support::{Desk, assert_near, at, seeded};

fn read(source: Source, filters: &[&str]) -> blastoff::Result<(Vec<Place>, String)> {
    let (mut options, mut warnings) = (PlaceOptions::default(), Vec::new());
    options.filters = filters.iter().map(|text| text.parse()).collect::<blastoff::Result<_>>()?;
    Ok((read_places(&[source], &options, &mut warnings)?, warnings.join("\n")))
}

fn places(content: impl Into<Vec<u8>>, filters: &[&str]) -> Vec<Place> {
    read(Source::new("t.csv", content), filters).unwrap().0
}

fn ids(content: &str, filters: &[&str]) -> Vec<String> {
    places(content, filters).into_iter().map(|place| place.id).collect()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: blastoff::Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "wanted {parts:?} in {message}");
}

#[test]
fn every_reference_file_is_read_with_its_count() {
    let root = std::path::PathBuf::from(shared!("data"));
    let counts = [
        ("fpa_fod_1992_2015_gt500acres.csv", 17_396),
        ("nps_395.csv", 395),
        ("ffo_us_1980_2016_ge100acres.csv", 39_372 - 790),
        ("firms_modis_c61_usa_24h.csv", 1049),
        ("firms_viirs_soberanes_2016.csv", 9708),
        ("wfigs_incident_points.geojson", 14),
        ("nifc_perimeters_2026_01.geojson", 2),
        ("hurdat2-1851-2016-041117-SHORT.txt", 290),
        ("hurdat2_atlantic_1851_2015_flat.csv", 1813),
        ("ibtracs.SA.list.v04r00.csv", 3),
        ("ibtracs_wmo_north_atlantic_1980_2024.csv", 730),
        ("stations_table_5_1.csv", 25),
        ("celestrak_resource_2016-04-18.txt", 109),
        ("celestrak_resource_2026-05.tle", 167),
        ("celestrak_weather_2026-05.tle", 74),
        ("celestrak_starlink_2026-05.tle", 10_395),
        ("celestrak_omm_active_2026-07.csv", 15_985),
        ("celestrak_omm_resource_2025-06.json", 157),
        ("celestrak_omm.kvn", 1),
        ("celestrak_omm.xml", 1),
        ("spacetrack_omm.kvn", 1),
        ("spacetrack_omm.xml", 1),
        ("spacetrack_3le_2019-12_first300.txt", 300),
        ("ostk_j2_mask60.csv", 4),
        ("ostk_sgp4_39419.csv", 6),
        ("ostk_twobody_equator.csv", 10),
    ];
    let files = |folder: &str| {
        std::fs::read_dir(root.join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
    };
    let mut seen = 0;
    for (folder, path) in ["fires", "storms", "open", "elements", "stk"]
        .iter()
        .flat_map(|folder| files(folder).map(move |path| (*folder, path)))
    {
        // The name is hidden, since the format must be told from the content.
        let source = Source::new("file", std::fs::read(&path).unwrap());
        let count = match folder {
            "elements" => read_elements(&source, &mut Vec::new()).unwrap().len(),
            "stk" => read_access_report(&source, &mut Vec::new()).unwrap()[0].windows.len(),
            _ => read(source, &[]).unwrap().0.len(),
        };
        assert_eq!(
            counts.iter().find(|(name, _)| path.ends_with(name)).map(|own| own.1),
            Some(count),
            "{path:?}"
        );
        seen += 1;
    }
    assert_eq!(seen, counts.len());
    let stations: Vec<_> = files("open/stations")
        .filter(|path| path.extension().unwrap() == "json")
        .map(|path| Source::read(&path).unwrap())
        .collect();
    let stations = read_places(&stations, &PlaceOptions::default(), &mut Vec::new()).unwrap();
    assert_eq!(
        stations.iter().map(|own| &own.id).collect::<std::collections::HashSet<_>>().len(),
        117
    );
    assert!(stations.iter().any(|own| own.id == "Svalbard (KSAT)"));

    let filtered = |name: &str, filters: &[&str]| {
        read(Source::read(&root.join(name)).unwrap(), filters).unwrap()
    };
    assert_eq!(
        filtered("fires/fpa_fod_1992_2015_gt500acres.csv", &["FIRE_SIZE_CLASS=G"]).0.len(),
        3773
    );
    assert_eq!(
        filtered(
            "storms/hurdat2_atlantic_1851_2015_flat.csv",
            &["maximum_sustained_wind_knots>=96", "date>=1854-01-01", "date<2015-01-01"]
        )
        .0
        .len(),
        300
    );
    assert!(filtered("fires/ffo_us_1980_2016_ge100acres.csv", &[]).1.contains("left out 790 rows"));
    // Single linkage by brute force gives groups of 7,999, 1,707, 1 and 1 detections.
    assert_eq!(
        cluster(filtered("fires/firms_viirs_soberanes_2016.csv", &[]).0, 10.0).unwrap().len(),
        4
    );
}

#[test]
fn the_park_services_large_fires_are_sited() {
    let desk = Desk::new();
    let fires = shared!("data/fires/fpa_fod_1992_2015_gt500acres.csv");
    assert_eq!(
        desk.json(&format!(
            "site --targets '{fires}' --where NWCG_REPORTING_AGENCY=NPS --where FIRE_SIZE>=5000"
        ))["gap"],
        0.0
    );
    assert_eq!(desk.json("access")["targets"], 121);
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
            "{\"type\":\"FeatureCollection\",\"crs\":{\"properties\":{\"name\":\"EPSG:3857\"}},\"features\":[]}",
            &["EPSG:3857"],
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
        found.iter().map(|own| &own.id[..]).collect::<Vec<_>>(),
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

const HURDAT: &str = "AL012020, ARTHUR, 2,\n20200113, 1800,  , TS, 28.0N,  78.7W,  30, 1008,\n20200114, 0030,  , HU, 28.9N,  78.0W,  100, -999,\n\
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

const PERIMETER: &str = r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Aleutian","acres":5},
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
    assert_eq!(fires.iter().map(|own| &own.id[..]).collect::<Vec<_>>(), ["t.csv:2", "t.csv:4"]);
    assert_near(fires[0].position().longitude_deg(), -179.997, 1e-9);
}

const OMM: [(&str, &str); 10] = [
    ("OBJECT_NAME", "ISS (ZARYA)"),
    ("NORAD_CAT_ID", "25544"),
    ("EPOCH", "2008-09-20T12:25:40.104192"),
    ("MEAN_MOTION", "15.72125391"),
    ("ECCENTRICITY", ".0006703"),
    ("INCLINATION", "51.6416"),
    ("RA_OF_ASC_NODE", "247.4627"),
    ("ARG_OF_PERICENTER", "130.5360"),
    ("MEAN_ANOMALY", "325.0288"),
    ("BSTAR", "-.11606E-4"),
];

/// [`OMM`] as JSON, CSV, XML and KVN.
pub fn omm_forms() -> [String; 4] {
    let each = |write: fn(&str, &str) -> String, between: &str| {
        OMM.map(|(key, value)| write(key, value)).join(between)
    };
    [
        format!("[{{{}}}]", each(|key, value| format!("\"{key}\":\"{value}\""), ",")),
        format!(
            "{}\n{}\n",
            each(|key, _| key.to_owned(), ","),
            each(|_, value| value.to_owned(), ",")
        ),
        format!(
            "<ndm><omm><segment>{}</segment></omm></ndm>",
            each(|key, value| format!("<{key}>{value}</{key}>"), "\n")
        ),
        format!("CCSDS_OMM_VERS = 2.0\n{}", each(|key, value| format!("{key} = {value}\n"), ""))
            .replace("51.6416", "51.6416 [deg]"),
    ]
}

fn elements(text: &str) -> blastoff::Result<(Vec<blastoff::orbit::ElementSet>, String)> {
    let mut warnings = Vec::new();
    Ok((read_elements(&Source::new("t", text), &mut warnings)?, warnings.concat()))
}

#[test]
fn an_element_set_is_the_same_in_every_form() {
    let (expected, warnings) = elements(ISS).unwrap();
    assert_eq!((warnings.as_str(), expected[0].epoch), ("", at("2008-09-20T12:25:40.104192Z")));
    let messy = [
        format!("\n0 {}\n", ISS.replace('\n', " \r\n\r\n")),
        ISS.replace(' ', "\u{a0}"),
        ISS.replace("98067A", "      "),
        ISS.replace('\n', "\n  "),
    ];
    for text in messy.into_iter().chain(omm_forms()) {
        let mut own = elements(&text).unwrap().0;
        assert_near(own[0].drag, expected[0].drag, 1e-18);
        own[0].drag = expected[0].drag;
        assert_eq!(own, expected, "{text}");
    }
    for (written, number) in [("E8493", 148_493), ("Z9999", 339_999), ("    5", 5)] {
        let (own, warnings) = elements(&ISS.replace("25544", written)[12..]).unwrap();
        assert_eq!((own[0].catalogue_number, &own[0].name), (Some(number), &None));
        assert!(warnings.contains("checksum") || number == 148_493);
    }
    assert_eq!(
        elements(&omm_forms()[0].replace("\"25544\"", "799501234567")).unwrap().0[0]
            .catalogue_number,
        Some(799_501_234_567)
    );
}

#[test]
fn a_cut_off_last_record_is_an_error() {
    for text in [ISS.repeat(2)].into_iter().chain(omm_forms()) {
        let csv_number_may_end_anywhere = text.starts_with("OBJECT_NAME,");
        for lost in (2..75).filter(|lost| !(csv_number_may_end_anywhere && *lost < 12)) {
            assert!(
                elements(&text[..text.len() - lost]).is_err(),
                "{:?}",
                &text[..text.len() - lost]
            );
        }
    }
    assert_refused(elements(&format!("{ISS}AURA\n")), &["line 4", "cut off"]);
    assert_refused(elements(&ISS.replace("2 25544", "2 25545")), &["line 3", "25545"]);
    assert_refused(
        elements(&omm_forms()[3].replace("BSTAR", "MEAN_ELEMENT_THEORY = SGP4-XP\nBSTAR")),
        &["SGP4-XP"],
    );
}

#[test]
fn the_set_nearest_the_span_is_used_and_a_stale_one_is_flagged() {
    let sets = elements(
        &[ISS.replace("08264", "08200"), ISS.to_owned(), ISS.replace("08264", "08300")].concat(),
    )
    .unwrap()
    .0;
    let choose = |start: &str| {
        let mut warnings = Vec::new();
        assert_eq!(
            choose_satellites(&sets, Span::days(at(start), 2.0).unwrap(), &mut warnings)
                .unwrap()
                .len(),
            1
        );
        warnings.concat()
    };
    assert!(
        choose("2008-09-22").contains("2008-09-20T12:25:40Z of 3")
            && !choose("2008-09-22").contains("14 days")
    );
    assert!(
        choose("2008-12-01").contains("2008-10-26")
            && choose("2008-12-01").contains("more than 14 days")
    );
    for name in ["iss", "Zarya", "25544", "ISS (ZARYA)"] {
        assert_eq!(keep_named(sets.clone(), &[name.to_owned()]).unwrap().len(), 3);
    }
}

#[test]
fn decay_is_permanent_and_does_not_stop_a_catalogue() {
    let desk = Desk::with_fires();
    let falling = "1 55897U 22151AAV 25058.12407234  .09435527  24934+0  44853-1 0  9999\n2 55897  98.5849 110.9278 0014449 269.2407  90.7207 15.92146194 26688\n";
    desk.write("falling.tle", falling);
    desk.write(
        "mixed.tle",
        [
            falling,
            &ISS.replace("08264", "25058"),
            &ISS.replace("25544", "11111").replace("15.72125391", " 0.00000000"),
        ]
        .concat(),
    );
    for start in ["2025-03-03", "2025-03-29", "2026-02-27", "2035-01-01"] {
        let (counts, warnings) = desk.expect(
            0,
            &format!("access --json --elements falling.tle --targets fires.csv --start {start}"),
        );
        assert!(
            counts.contains("\"windows\": 0")
                && warnings.contains("55897 decays at 2025-02-28")
                && warnings.contains("before the span"),
            "{warnings}"
        );
    }
    assert_eq!(desk.json("propagate")["states"], 0);
    let (_, warnings) = desk
        .expect(0, "access --elements mixed.tle --start 2025-02-27T03:00Z --days 40 --format csv");
    assert!(warnings.contains("left out ISS (ZARYA) (11111)"), "{warnings}");
    let last = |name: &str| {
        desk.rows("out/access.csv")
            .into_iter()
            .filter(|row| row["satellite"].starts_with(name))
            .map(|row| row["end"].clone())
            .max()
            .unwrap()
    };
    assert!(last("55897").as_str() < "2025-03-01" && last("ISS").as_str() > "2025-04-06");
    assert_eq!(desk.json("validate")["ok"], true);
}

const STK_TEXT: &str = "20 Dec 2026 10:00:00\nFacility-Poker_Flat-To-Satellite-Aura:  Access Summary Report\n\nPoker_Flat-To-Aura\n------------------\n   \
    Access        Start Time (UTCG)           Stop Time (UTCG)        Duration (sec)\n   ------    -----------------------    -----------------------    --------------\n        \
    1    1 Jul 2016 00:10:00.500    1 Jul 2016 00:20:00.000           599.500\n\nGlobal Statistics\n-----------------\n\
    Min Duration    1    1 Jul 2016 00:10:00.500    1 Jul 2016 00:20:00.000           599.500\nMean Duration       599.500\n";
const GMAT: &str = "Target: Aura\n\nObserver: Poker_Flat\nStart Time (UTC)            Stop Time (UTC)               Duration (s)\n\
    01 Jul 2016 00:10:00.500    01 Jul 2016 00:20:00.000      599.5\n\n\nNumber of events : 1\n\n\nObserver: Arecibo\n\nNumber of events : 0\n";

#[test]
fn stk_and_gmat_reports_are_read_without_their_statistics() {
    let read = |text: &str| read_access_report(&Source::new("t", text), &mut Vec::new());
    let (stk, gmat) = (read(STK_TEXT).unwrap(), read(GMAT).unwrap());
    assert_eq!(
        (stk.len(), &stk[0].names[..], &stk[0].windows[..]),
        (
            1,
            &["Poker_Flat", "Aura"].map(String::from)[..],
            &[(at("2016-07-01T00:10:00.5"), at("2016-07-01T00:20"))][..]
        )
    );
    assert_eq!(
        (gmat.len(), &gmat[0].windows, &gmat[1].names[1][..], gmat[1].windows.len()),
        (2, &stk[0].windows, "Arecibo", 0)
    );
    assert_refused(read(&STK_TEXT.replace("UTCG", "EpSec")), &["line 6", "UTCG"]);
}

fn oem() -> String {
    let span = Span::days(at("2020-01-01"), 0.005).unwrap();
    let satellite = blastoff::orbit::Satellite::from_orbit(
        "o",
        &blastoff::orbit::Orbit::circular(600.0, 50.0, span.start()),
    )
    .unwrap();
    let (ephemeris, mut text) = (
        blastoff::orbit::Ephemeris::new(vec![satellite.states(span, 60.0).collect()]).unwrap(),
        Vec::new(),
    );
    blastoff::formats::write_oem(&mut text, "one\nREF_FRAME = TEME", &ephemeris, span.start())
        .unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn an_oems_time_system_is_honoured_and_an_unknown_frame_is_refused() {
    let start = |text: String| {
        read_oem(&Source::new("t", text), &mut Vec::new()).map(|all| all[0].1.start())
    };
    assert_eq!(start(oem()).unwrap(), at("2020-01-01"));
    assert_eq!(start(oem().replace("= UTC", "= GPS")).unwrap(), at("2019-12-31T23:59:42"));
    assert_refused(start(oem().replace("EME2000", "RTN")), &["REF_FRAME is RTN"]);
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(elements(&"[".repeat(100_000)), &["nesting"]);
    assert_refused(elements(&"<a>".repeat(100_000)), &["nesting"]);
    assert_refused(read(Source::new("t", "{\"a\":".repeat(100_000)), &[]), &["nesting"]);
}

/// A sound file with a few bytes replaced, inserted or cut away.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let table = "name;Lat;Lon;radius_km;time;horizon;weight\nA;44°36'N;110,5W;5;1/13/2020 6:00 PM;0:5 90:10;1.234,5\nA;45d1m2sN;111W;6;2020-014T00:00+02;;2\n";
    let mut samples: Vec<String> =
        [ISS, HURDAT, PERIMETER, STK_TEXT, GMAT, table].map(str::to_owned).into();
    samples.extend(omm_forms().into_iter().chain([oem()]));
    let scraps = [
        "",
        "é",
        "°",
        "\n",
        ",",
        ";",
        ":",
        "\"",
        "-",
        ".",
        " ",
        "0",
        "99999999999999999999",
        "1e999",
        "nan",
        "[",
        "]",
        "<",
        "=",
        "\u{0}",
        "s",
        "m",
        "/",
        "+",
    ];
    let edit = (
        any::<prop::sample::Index>(),
        prop_oneof![4 => 0..3_usize, 1 => 0..400_usize],
        prop::sample::select(scraps.to_vec()),
    );
    (prop::sample::select(samples), prop::collection::vec(edit, 1..5)).prop_map(
        |(sample, edits)| {
            let mut bytes = sample.into_bytes();
            for (place, length, scrap) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..(start + length).min(bytes.len()), scrap.bytes());
            }
            bytes
        },
    )
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn damaged_input_gives_a_sound_value_or_an_error_naming_the_file(bytes in damaged()) {
        let (source, warnings) = (Source::new("sample", bytes.clone()), &mut Vec::new());
        let (mut options, span) = (PlaceOptions::default(), Span::days(at("2008-09-21"), 0.01).unwrap());
        let mut errors = vec![read_risk_areas(&source, warnings).err(), read_access_report(&source, warnings).err(), read_oem(&source, warnings).err()];
        for stations in [false, true] {
            options.stations = stations;
            let found = read_places(std::slice::from_ref(&source), &options, warnings);
            prop_assert!(found.iter().flatten().all(|own| own.position().latitude_deg().abs() <= 90.0 && own.position().longitude_deg().abs() <= 180.0));
            errors.push(found.err());
        }
        let sets = read_elements(&source, warnings);
        for satellite in sets.iter().flat_map(|sets| choose_satellites(sets, span, warnings)).flatten() {
            prop_assert!(satellite.states(span, 300.0).all(|(_, state)| state.position_km[0].is_finite()));
        }
        for error in errors.into_iter().flatten().chain(sets.err()) {
            prop_assert!(error.to_string().starts_with("sample"), "{error}");
        }
        for word in String::from_utf8_lossy(&bytes).split([';', '\n']).take(30) {
            prop_assert!(blastoff::time::parse(word).is_err() || word.contains(|c: char| c.is_ascii_digit()));
            prop_assert!(blastoff::formats::read_position(word).is_err() || word.contains(','));
            prop_assert!(word.parse::<blastoff::formats::Filter>().is_err() || word.contains(['=', '<', '>']));
        }
    }
}
