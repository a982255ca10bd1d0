//! The model of detection beside real records.

use serde_json::Value;

use crate::shared;
use crate::support::{Desk, assert_near, find_shared, number};

const HISTORY: &str = "detection/terra_aqua_npp_n20_n21_2026-05_07.tle";

fn real(name: &str) -> String {
    find_shared(&format!("data/{name}")).unwrap()
}

fn at_night(records: &[&str], satellites: &[u32]) -> String {
    let records = records.iter().map(|name| {
        format!(" --detections {}", real(&format!("detection/{name}_night_2026.csv.gz")))
    });
    let satellites = satellites.iter().map(|number| format!(" --satellite {number}"));
    format!(
        "hindcast --fresh --targets {} --elements {} --cloud {} --lighting night{}",
        real("detection/wfigs_2026-06-10_07-06.csv"),
        real(HISTORY),
        real("detection/modis_cloud_percent_seasonal_2deg.csv"),
        records.chain(satellites).collect::<String>()
    )
}

/// Within 48 hours: of all fires, and then by size.
#[track_caller]
fn assert_shares(answer: &Value, side: &str, expected: &[f64], tolerance: f64) {
    let all = [answer].into_iter().chain(answer["by_size"].as_array().unwrap());
    for (class, expected) in all.zip(expected) {
        assert_near(number(&class[side]["within_48h"]), *expected, tolerance);
    }
}

#[test]
fn the_goes_record_and_its_model_are_the_references() {
    let fires = shared!("data/detection/wfigs_2026-06-01_07-19.csv");
    let desk = Desk::new();
    let line = format!(
        "hindcast --targets {fires} --detections {} --elements {} --satellite 51850 --satellite 60133 --cloud {}",
        real("detection/goes_2026.csv.gz"),
        real("elements/celestrak_omm_active_2026-07.csv"),
        real("detection/modis_cloud_percent_seasonal_2deg.csv"),
    );
    let answer = desk.json(&format!("{line} --fit"));
    assert_eq!(answer["fires"], 846);
    assert_shares(&answer, "real", &[0.466, 0.237, 0.726, 0.912], 0.005);
    assert_shares(&answer, "model", &[0.428, 0.238, 0.572, 0.907], 0.005);
    assert_near(number(&answer["real"]["within_1h"]), 0.310, 0.005);
    assert_near(number(&answer["model"]["within_1h"]), 0.278, 0.005);

    let fit = &answer["fit"];
    assert!(number(&fit["low_mw"]) < number(&fit["least_power_mw"]));
    assert_near(number(&fit["model"]["within_48h"]), 0.466, 0.01);
    let again = desk.json(&format!("{line} --least-power-mw {}", fit["least_power_mw"]));
    assert_near(number(&again["model"]["within_48h"]), number(&fit["model"]["within_48h"]), 1e-4);
}

#[test]
fn the_night_records_and_their_models_are_the_references() {
    shared!("data");
    let desk = Desk::new();
    let viirs = desk.json(&at_night(&["viirs"], &[37849, 43013]));
    assert_shares(&viirs, "real", &[0.241, 0.068, 0.355, 0.688], 0.005);
    assert_shares(&viirs, "model", &[0.238, 0.046, 0.370, 0.714], 0.005);
    let modis = desk.json(&at_night(&["modis"], &[25994, 27424]));
    assert_shares(&modis, "real", &[0.190, 0.047, 0.264, 0.594], 0.005);
    assert_shares(&modis, "model", &[0.197, 0.026], 0.03);
    // The reference's 0.267 and 0.706 for larger fires are what a night from 20:00 to 06:00 gives.
    // These are from an exact recursion in Python, with night as the Sun below the horizon.
    assert_shares(&modis, "model", &[0.218, 0.034, 0.311, 0.737], 0.01);

    let both = desk.json(&at_night(&["viirs", "modis"], &[37849, 43013, 25994, 27424]));
    assert_eq!(
        number(&both["detections"]),
        number(&viirs["detections"]) + number(&modis["detections"])
    );
    assert!(number(&both["real"]["within_48h"]) > number(&viirs["real"]["within_48h"]));
}

#[test]
fn a_record_that_does_not_fit_the_study_gets_a_warning() {
    shared!("data");
    let desk = Desk::new();
    let parts = [
        "not in the study (Aqua, catalogue number 27424)",
        "no detection by 1 satellite (SUOMI NPP)",
    ];
    desk.refuses(0, &at_night(&["modis"], &[25994, 37849]), &parts);
    desk.refuses(
        0,
        &at_night(&["modis"], &[]).replace(" --lighting night", ""),
        &["give --lighting night"],
    );
    desk.refuses(
        0,
        &at_night(&["modis"], &[]).replace("06-10_07-06", "06-01_07-19"),
        &["outside that"],
    );
    desk.refuses(
        2,
        &at_night(&["modis"], &[37849]),
        &["no detection is by a satellite of the study"],
    );
}

/// A nominal geostationary imager over synthetic fires, all discovered at 20:00 UTC.
const IMAGER: &str = "hindcast --fresh --targets fires.csv --detections record.csv --least-power-mw 20 \
    --orbit name=Watcher,altitude_km=35786,inclination_deg=0,raan_deg=120,epoch=2026-07-10T20:00Z";

fn write_record(desk: &Desk, rows: &str) {
    desk.write("record.csv", format!("latitude,longitude,acq_date,acq_time,satellite\n{rows}"));
}

#[test]
fn a_fire_is_detected_by_the_first_detection_that_is_near_in_place_and_time() {
    let desk = Desk::new();
    let fire =
        |(k, acres): (usize, u32)| format!("f{k},{},-110,2026-07-10T20:00Z,{acres}\n", 30 + k);
    let fires: String = [99, 100, 999, 1000, 5000, 10].into_iter().enumerate().map(fire).collect();
    desk.write("fires.csv", format!("name,lat,lon,discovered,acres\n{fires}late,40,-110,,10\n"));
    let rows = [
        "30.04,-110,2026-07-10,1900",
        "30,-110,2026-07-10,2300",
        "31,-110,2026-07-10,1859",
        "31,-110,2026-07-10,2100",
        "32,-110,2026-07-12,2000",
        "33,-110,2026-07-12,2001",
        "34.05,-110,2026-07-10,2030",
    ];
    write_record(&desk, &rows.map(|row| format!("{row},watcher\n")).concat());
    let answer = desk.json(&format!("{IMAGER} --format csv"));
    let minutes: Vec<Option<f64>> = desk
        .rows("out/hindcast.csv")
        .iter()
        .map(|row| row["detected_after_min"].parse().ok())
        .collect();
    assert_eq!(minutes, [Some(-60.0), Some(60.0), Some(2880.0), None, None, None]);
    assert_near(number(&answer["real"]["within_1h"]), 2.0 / 6.0, 1e-12);
    assert_shares(&answer, "real", &[0.5, 0.5, 1.0, 0.0], 1e-12);
    assert_shares(&desk.json(&format!("{IMAGER} --match-km 6")), "real", &[4.0 / 6.0], 1e-12);
    desk.refuses(0, IMAGER, &["left out 1 target with no time of discovery (late)"]);

    let report = desk.json("report");
    assert!(report["decisions"][0]["answer"].as_str().unwrap().starts_with("50.0% of 6 fires"));
    assert!(
        desk.read("out/report.html").contains("100 to 1,000 acres")
            && desk.path("out/figures/hindcast.svg").exists()
    );
}

#[test]
fn the_fit_finds_the_least_power_that_made_a_record() {
    let desk = Desk::new();
    let place =
        |k: usize| format!("{},{}", 25.0 + 0.5 * (k / 40) as f64, -120.0 + 0.5 * (k % 40) as f64);
    let fires: String = (0..800)
        .map(|k| format!("f{k},{},2026-07-10T20:00Z,{}\n", place(k), 10 + k % 90))
        .collect();
    desk.write("fires.csv", format!("name,lat,lon,discovered,acres\n{fires}"));
    write_record(&desk, "0,0.5,2026-07-10,2000,Watcher\n");
    let line = format!("{IMAGER} --cloud 0.3 --format csv");
    desk.json(&line.replace("-mw 20", "-mw 7"));
    // Each fire is detected with the chances that a sensor of 7 MW has.
    let detection = |(k, row): (usize, &std::collections::HashMap<String, String>)| {
        let luck = (k as f64 * 0.618_033_988_7).fract();
        let times = [("model_within_1h", "10,2030"), ("model_within_48h", "11,2000")];
        let (_, time) =
            times.into_iter().find(|(chance, _)| luck < row[*chance].parse().unwrap())?;
        Some(format!("{},2026-07-{time},Watcher\n", place(k)))
    };
    let rows: String =
        desk.rows("out/hindcast.csv").iter().enumerate().filter_map(detection).collect();
    write_record(&desk, &rows);
    let fit = desk.json(&format!("{line} --fit"))["fit"].clone();
    assert_near(number(&fit["least_power_mw"]), 7.0, 0.5);
    assert!(number(&fit["low_mw"]) < 7.0 && 7.0 < number(&fit["high_mw"]), "{fit}");
}

#[test]
fn what_a_hindcast_lacks_is_named() {
    let desk = Desk::with_fires();
    write_record(&desk, "30,-110,2026-07-10,2000,Watcher\n");
    desk.refuses(2, IMAGER, &["fires.csv", "discovered", "--columns time=NAME"]);
    desk.refuses(2, "hindcast --detections record.csv", &["real fires"]);
    desk.write("fires.csv", "name,lat,lon,created,DISCOVERY_DATE,DISCOVERY_TIME\nA,30,-110,2020-01-01,2026-07-10,1930\n");
    assert_eq!(desk.json(IMAGER)["real"]["within_1h"], 1.0);
    desk.refuses(2, &IMAGER.replace("--detections record.csv", ""), &["--detections"]);
    desk.write("fires.csv", "name,lat,lon,discovered\nA,30,-110,2026-07-10\nB,31,-110,soon\n");
    desk.refuses(2, IMAGER, &["line 3", "\"discovered\""]);
}
