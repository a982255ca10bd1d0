//! `validate --detections`.

use serde_json::Value;

use crate::shared;
use crate::support::{Desk, assert_near, number};

#[test]
fn every_modis_detection_is_near_a_look_and_a_narrower_swath_fails() {
    let (elements, detections) = (
        shared!("data/field/celestrak_eos_2025-03-11.tle"),
        shared!("data/fires/firms_modis_c61_usa_24h.csv"),
    );
    let (desk, line) =
        (Desk::new(), format!("validate --elements {elements} --detections {detections}"));
    let check = desk.json(&line);
    assert_eq!(
        (&check["ok"], &check["matched"], &check["missed"]),
        (&true.into(), &1049.into(), &0.into())
    );
    assert_near(number(&check["max_offset_s"]), 148.0, 1.0);
    let narrow: Value =
        serde_json::from_str(&desk.expect(1, &format!("{line} --swath-km 1500 --json")).0).unwrap();
    assert_eq!(
        (&narrow["missed"], narrow["unmatched"].as_array().unwrap().len()),
        (&85.into(), 85)
    );
    desk.expect(1, &format!("{line} --tolerance 100"));
}

/// Synthetic detections by a nominal NOAA 20, which is over 0° N 0° E at 13:30 on 2026-07-10.
fn check(desk: &Desk, rows: &str, status: i32) -> (String, String) {
    desk.write("firms.csv", format!("latitude,longitude,acq_date,acq_time,satellite\n{rows}"));
    let orbit = "name=NOAA-20,altitude_km=830,node_time=13:30,epoch=2026-07-10T13:30Z";
    desk.expect(status, &format!("validate --orbit {orbit} --detections firms.csv"))
}

#[test]
fn each_of_firms_codes_finds_its_satellite_and_its_swath() {
    let desk = Desk::new();
    let rows = "1,0,2026-07-10,1330,N20\n0,13,2026-07-10,13:31,1\n0,-13,46213,1329,J1\n";
    assert!(check(&desk, rows, 0).0.contains("3040"));
    let (listed, _) =
        check(&desk, &format!("{rows}0,15,2026-07-10,1330,N20\n1,0,2026-07-10,1335,N20\n"), 1);
    assert!(
        listed.contains("3 of 5")
            && listed.contains("  5  NOAA-20")
            && listed.contains("  6  NOAA-20"),
        "{listed}"
    );
}

#[test]
fn a_detection_that_cannot_be_checked_is_an_error_on_its_line() {
    let desk = Desk::new();
    for (row, parts) in [
        ("1,0,2026-07-10,1330,T", &["Terra", "25994"][..]),
        ("1,0,2026-07-10,1330,G18", &["\"G18\"", "its swath"]),
        ("1,0,2026-07-10,2530,N20", &["not a date and time"]),
        ("1,0,2026-07-10,,N20", &["acq_time", "blank"]),
        (",0,2026-07-10,1330,N20", &["latitude", "blank"]),
    ] {
        let (_, message) = check(&desk, &format!("1,0,2026-07-10,1330,N20\n{row}\n"), 2);
        assert!(
            parts.iter().chain(&["firms.csv, line 3"]).all(|part| message.contains(part)),
            "{message}"
        );
    }
    desk.write("plain.csv", "name,lat,lon\na,1,2\n");
    desk.refuses(2, "validate --detections plain.csv", &["no column acq_date"]);
}
