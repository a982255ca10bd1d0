//! `coverage` and `site` for alerts, as commands, and their reference values.

use serde_json::Value;

use crate::shared;
use crate::support::{Desk, ROOT, assert_near, number};

const ACTIVE: &str = "data/elements/celestrak_omm_active_2026-07.csv";
const VIIRS: &str =
    "--satellite 37849 --satellite 43013 --satellite 54234 --swath-km 3040 --station-elevation 5";
const ICEYE: &str = "--satellite ICEYE* --swath-km 400 --station-elevation 5";
const FLOCK: &str = "--satellite FLOCK* --swath-km 400 --station-elevation 10";
const WALKER: &str = "--orbit walker=24/8/1,altitude_km=600,inclination_deg=70 --swath-km 1500";

fn assert_minutes(answer: &Value, expected: &[(&str, f64)]) {
    for (pointer, minutes) in expected {
        assert_near(number(answer.pointer(pointer).unwrap()), *minutes, 0.02);
    }
}

#[test]
fn revisit_and_wait_equal_the_references() {
    let (elements, fires) = (shared!(ACTIVE), shared!("data/fires/nps_395.csv"));
    let real = |fleet| format!("--elements {elements} {fleet}");
    for (fleet, looks, minutes) in [
        (real(VIIRS), 25_015.0, [151.526, 699.061, 264.308, 248.841, 599.988]),
        (real(ICEYE), 63_321.0, [61.559, 844.878, 90.498, 61.722, 278.927]),
        (real(FLOCK), 114_470.0, [32.847, 797.872, 290.844, 284.123, 621.419]),
        (WALKER.to_owned(), 111_238.0, [35.699, 123.734, 29.033, 22.404, 79.798]),
    ] {
        let study =
            format!("{fleet} --targets {fires} --start 2026-07-10 --stations builtin:world");
        let answer = Desk::new().json(&format!("coverage {study}"));
        assert_near(number(&answer["looks"]), looks, 2.0);
        let keys = [
            "/revisit_min/mean",
            "/revisit_min/max",
            "/wait_min/mean",
            "/wait_min/p50",
            "/wait_min/p95",
        ];
        assert_minutes(&answer, &keys.into_iter().zip(minutes).collect::<Vec<_>>());
        if fleet.contains("ICEYE") {
            assert_minutes(&answer, &[("/alert_min/mean", 90.569), ("/alert_min/p95", 278.927)]);
            assert_near(number(&answer["alerted_within_share"]), 0.4906, 1e-4);
        }
    }
}

#[test]
fn the_networks_of_least_mean_alert_equal_the_references() {
    let (elements, fires) = (shared!(ACTIVE), shared!("data/fires/nps_395.csv"));
    for (fleet, count, mean, figures, network) in [
        (VIIRS, 1, 302.383, Some((649.648, 0.1752)), "Oregon"),
        (VIIRS, 2, 268.679, Some((604.041, 0.2174)), "Ohio,Inuvik"),
        (ICEYE, 1, 142.714, Some((480.907, 0.3632)), "White Sands"),
        (
            ICEYE,
            3,
            91.586,
            Some((279.815, 0.4838)),
            "Goldstone,North Pole,Clewiston Satellite Station",
        ),
        (ICEYE, 10, 90.581, None, ""),
        (FLOCK, 2, 305.240, Some((644.464, 0.1601)), "Prudhoe Bay,White Sands"),
        (
            FLOCK,
            4,
            290.926,
            Some((621.438, 0.1883)),
            "Goldstone,Thomaston,South Point,Inuvik Satellite Station",
        ),
    ] {
        let answer = Desk::new().json(&format!(
            "site --objective alert --count {count} --elements {elements} {fleet} --targets {fires} \
             --start 2026-07-10 --stations builtin:world --time-limit 1000"
        ));
        assert_eq!(number(&answer["gap"]), 0.0);
        assert_minutes(
            &answer,
            &[("/objective", mean), ("/bound", mean), ("/alert_min/mean", mean)],
        );
        if let Some((p95, share)) = figures {
            assert_minutes(&answer, &[("/alert_min/p95", p95)]);
            assert_near(number(&answer["alerted_within_share"]), share, 1e-4);
            let network = Value::from(network.split(',').collect::<Vec<_>>());
            assert!(
                answer["stations"] == network
                    || answer["ties"].as_array().unwrap().contains(&network)
            );
        }
    }
}

#[test]
fn sentinel_3_revisits_the_equator_as_esa_says() {
    let (elements, desk) = (shared!(ACTIVE), Desk::new());
    let points: String = (0..72).map(|k| format!("p{k},0,{}\n", 5 * k - 180)).collect();
    desk.write("equator.csv", format!("id,latitude_deg,longitude_deg\n{points}"));
    for (satellites, days) in [("41335", 1.84), ("41335 --satellite 43437", 0.91)] {
        let answer = desk.json(&format!(
            "coverage --elements {elements} --satellite {satellites} --swath-km 740 --days 27 \
             --targets equator.csv --start 2026-07-10"
        ));
        assert_near(number(&answer["revisit_min"]["mean"]) / 1440.0, days, 0.01);
    }
}

#[test]
fn a_geostationary_imager_looks_every_ten_minutes() {
    let desk = Desk::new();
    desk.write("places.csv", "name,lat,lon\nbelow,0.5,-100\n");
    // Sidereal time is 279.5° at the start, so this satellite stands over 100° W.
    let answer = desk.json(
        "coverage --orbit altitude_km=35786.033,true_anomaly_deg=179.5 --targets places.csv \
         --days 1 --processing-min 2 --within 7",
    );
    assert_eq!(answer["looks"], 144);
    let times = [
        ("/revisit_min/max", 10.0),
        ("/wait_min/mean", 5.0),
        ("/wait_min/p95", 9.5),
        ("/alert_min/max", 12.0),
    ];
    assert_minutes(&answer, &times);
    assert_near(number(&answer["alerted_within_share"]), 0.5, 1e-9);
}

#[test]
fn coverage_writes_its_table_alone_and_is_remade_only_when_its_inputs_change() {
    let desk = Desk::with_fires();
    let line = format!("coverage {WALKER} --targets fires.csv --days 1 --format csv");
    let first = desk.json(&line);
    assert!(!desk.path("out/access.parquet").exists());
    let rows = desk.rows("out/coverage.csv");
    assert_eq!(
        rows.iter().map(|row| row["target"].as_str()).collect::<Vec<_>>(),
        ["Arnica", "Moose"]
    );
    let mean =
        rows.iter().map(|row| row["alert_mean_min"].parse::<f64>().unwrap()).sum::<f64>() / 2.0;
    assert_near(number(&first["alert_min"]["mean"]), mean, 1e-9);

    let made = desk.modified("out/coverage.parquet");
    assert_eq!(desk.json("coverage"), first);
    assert_eq!(desk.modified("out/coverage.parquet"), made);
    for change in
        ["--network Eglin", "--within 20", "--processing-min 9", "--swath-km 900", "--lighting day"]
    {
        let other = desk.json(&format!("coverage {change}"));
        let differs = |key: &&str| other[key] != first[key];
        assert!(["alert_min", "alerted_within_share"].iter().any(differs), "{change}");
    }
    let (text, _) = desk.expect(0, "coverage --follow-hours 0");
    assert!(text.contains("assumed to detect") && text.contains("lower bounds"), "{text}");
}

#[test]
fn the_answers_do_not_depend_on_the_threads() {
    let line = format!(
        "site --objective alert-share --count 3 {WALKER} --region Chile --days 1 --stations builtin:world"
    );
    let [one, three] =
        [1, 3].map(|threads| Desk::new().json(&format!("{line} --threads {threads}")));
    assert_eq!(one, three);
}

#[test]
fn the_chosen_network_has_the_same_figures_in_coverage_and_in_a_run() {
    let desk = Desk::with_fires();
    desk.write(
        "quick.toml",
        "[inputs]\ntargets = ['fires.csv']\ndays = 2\n[site]\nobjective = 'alert'\ncount = 1\n\
         [coverage]\nprocessing_min = 4\n[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n\
         [constellation]\ncollect_days = 2\n",
    );
    let run = desk.json("run --config quick.toml");
    let station = run["site"]["stations"][0].as_str().unwrap();
    let alone = Desk::with_fires().json(&format!(
        "coverage --targets fires.csv --days 2 --processing-min 4 --network '{station}'"
    ));
    assert_eq!(run["coverage"], alone);
    assert!(alone.as_object().unwrap().iter().all(|(key, value)| run["site"][key] == *value));
    // The folder holds one choice of stations, and each kind takes the other's place.
    assert!(desk.json("site")["expected_download"].is_number());
    desk.json("report");
    assert!(
        !desk.path("out/site.json.kept-1").exists()
            && desk.read("out/report.html").contains("best for volume")
    );
}

#[test]
fn the_worked_study_runs() {
    let answer = Desk::new().json(&format!("site --config {ROOT}/config/wildfire.toml --days 1"));
    assert!(answer["gap"] == 0.0 && answer["curve"].as_array().unwrap().len() == 2);
    assert!(number(&answer["held_out"]["alerted_within_share_if_all_detect"]) > 0.9);
    assert!(number(&answer["held_out"]["lost_to_cloud_share"]) > 0.15);
}

#[test]
fn settings_that_do_not_apply_are_refused_or_named() {
    let desk = Desk::with_fires();
    let site = "site --targets fires.csv --days 1 --objective alert";
    for flag in ["--min-download 5", "--risk-weight 0.5", "--method extensive", "--mps a.mps"] {
        desk.refuses(2, &format!("{site} {flag}"), &["not for alerts"]);
    }
    desk.refuses(0, &format!("{site} --buffer 9 --evpi"), &["no use of --buffer, --evpi"]);
    desk.refuses(0, "site --within 30", &["--within", "without --objective alert"]);
    desk.refuses(0, "coverage --relay-min 1 --processing-min 2", &["before it is processed"]);
    desk.refuses(2, "coverage --within -1", &["-1 is not a time"]);
    desk.refuses(2, "coverage --network Eglinn", &["nearest is \"Eglin\""]);
    desk.refuses(1, &format!("{site} --budget 0.5"), &["buys no network"]);
    desk.write("none.csv", "name,lat,lon,weight\na,1,2,0\n");
    desk.refuses(2, "coverage --targets none.csv", &["weight above 0"]);
}
