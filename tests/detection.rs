//! Cloud, weak fires and the time of day, as a user sets them.

use serde_json::Value;

use crate::shared;
use crate::support::{Desk, assert_near, number};

const FLEET: &str = "--orbit walker=24/8/2,altitude_km=600,inclination_deg=70";
const REALISTIC: &str = "--cloud 0.4 --least-power-mw 1 --starts afternoon";

fn share(answer: &Value) -> f64 {
    number(&answer["alerted_within_share"])
}

fn small(desk: &Desk, command: &str, flags: &str) -> Value {
    desk.json(&format!("{command} --fresh --targets fires.csv --days 1 {flags}"))
}

#[test]
fn the_reference_shares_are_met() {
    let fires = shared!("data/fires/nps_395.csv");
    let map =
        format!("--cloud {}", shared!("data/detection/modis_cloud_percent_seasonal_2deg.csv"));
    let all = format!("{map} --least-power-mw 1 --fire-hectares 100 --starts afternoon");
    let plane = "--orbit walker=8/1/0,altitude_km=600,inclination_deg=98";
    let desk = Desk::new();
    for (fleet, settings, expected) in [
        (FLEET, "", [0.868, 1.0, 1.0]),
        (FLEET, "--cloud 0.4", [0.529, 0.656, 0.926]),
        (FLEET, &map, [0.487, 0.609, 0.874]),
        (FLEET, "--least-power-mw 1 --fire-hectares 100", [0.630, 0.900, 0.996]),
        (FLEET, "--least-power-mw 10 --fire-hectares 10", [0.168, 0.304, 0.365]),
        (FLEET, &all, [0.397, 0.570, 0.785]),
        (plane, "", [0.169, 0.335, 1.0]),
        (plane, "--starts afternoon", [0.166, 0.389, 1.0]),
        (plane, &all, [0.079, 0.204, 0.610]),
    ] {
        for (within, expected) in [60, 180, 1440].into_iter().zip(expected) {
            let answer = desk.json(&format!(
                "coverage --fresh --targets {fires} --start 2026-07-10 --swath-km 1500 --relay-min 0 {fleet} {settings} --within {within}"
            ));
            assert_near(share(&answer), expected, 0.005);
            assert!(number(&answer["standard_error"]) < 0.001);
        }
    }
}

#[test]
fn even_looks_give_the_closed_form_for_the_mean_wait() {
    let desk = Desk::new();
    desk.write("fires.csv", "name,latitude_deg,longitude_deg\nBelow,0,80\n");
    // A geostationary imager looks every ten minutes, and the follow-up leaves no fire unanswered.
    let study = "--orbit altitude_km=35786,inclination_deg=0 --relay-min 0 --follow-hours 480";
    for (cloud, hours) in [(0.4_f64, 8.0_f64), (0.7, 0.5), (0.5, 0.0)] {
        let answer =
            small(&desk, "coverage", &format!("{study} --cloud {cloud} --cloud-hours {hours}"));
        let expected =
            5.0 + 10.0 * cloud / ((1.0 - cloud) * (1.0 - (-10.0 / (60.0 * hours)).exp()));
        assert_near(number(&answer["wait_min"]["mean"]), expected, 0.01 * expected);
        assert_eq!(answer["unanswered_share"], 0.0);
    }
}

#[test]
fn without_the_settings_the_figures_are_exact_and_say_what_they_assume() {
    let desk = Desk::with_fires();
    let plain = small(&desk, "coverage", FLEET);
    assert_eq!((&plain["standard_error"], &plain["ceiling_share"]), (&0.0.into(), &1.0.into()));
    assert_eq!(plain["alerted_within_share_if_all_detect"], plain["alerted_within_share"]);
    let waits =
        number(&plain["lost_to_look_wait_share"]) + number(&plain["lost_to_station_wait_share"]);
    assert_near(share(&plain) + waits, 1.0, 1e-9);
    let (text, _) = desk.expect(0, "coverage");
    let line = text.lines().find(|line| line.contains("perfect detection")).unwrap();
    assert!(line.contains("--cloud") && line.contains("--least-power-mw"));
    let clear =
        small(&desk, "coverage", &format!("{FLEET} --cloud 0 --least-power-mw 0 --starts uniform"));
    assert_eq!(clear, plain);

    let real = small(&desk, "coverage", &format!("{FLEET} --cloud 40% --least-power-mw 1"));
    assert_near(number(&real["alerted_within_share_if_all_detect"]), share(&plain), 1e-3);
    assert_eq!((&real["looks"], &real["revisit_min"]), (&plain["looks"], &plain["revisit_min"]));
}

#[test]
fn the_standard_error_is_the_scatter_between_seeds() {
    let desk = Desk::with_fires();
    let with_seed = |seed| {
        small(&desk, "coverage", &format!("{FLEET} {REALISTIC} --samples 4000 --seed {seed}"))
    };
    let answers: Vec<Value> = (0..40).map(with_seed).collect();
    let mean = |of: &dyn Fn(&Value) -> f64| answers.iter().map(of).sum::<f64>() / 40.0;
    let centre = mean(&share);
    let ratio = mean(&|one| (share(one) - centre).powi(2))
        / mean(&|one| number(&one["standard_error"]).powi(2));
    assert!((0.5..2.0).contains(&ratio), "{ratio}");
}

#[test]
fn a_seed_gives_one_answer_on_any_number_of_threads_and_the_figures_are_from_fresh_fires() {
    let desk = Desk::new();
    let site = format!(
        "site --objective alert-share --region Spain --days 1 {FLEET} {REALISTIC} --stations builtin:world --samples 20000"
    );
    let [one, three] =
        [1, 3].map(|threads| desk.json(&format!("{site} --threads {threads} --out {threads}")));
    assert_eq!(one, three);
    assert!(one["gap"] == 0.0 && one["objective"] != one["alerted_within_share"]);
    assert_near(number(&one["objective"]), share(&one), 0.03);
    assert_ne!(desk.json(&format!("{site} --out 1 --seed 1"))["objective"], one["objective"]);
    assert!(desk.expect(0, &site).0.contains("proved optimal, for a sample of"));
}

#[test]
fn a_percentile_among_the_unanswered_is_no_time() {
    let desk = Desk::with_fires();
    let answer =
        small(&desk, "coverage", &format!("{FLEET} --least-power-mw 10 --fire-hectares 30"));
    assert!((0.05..0.5).contains(&number(&answer["unanswered_share"])), "{answer}");
    let alert = &answer["alert_min"];
    assert!(alert["p50"].is_number() && alert["p95"].is_null() && alert["max"].is_null());
    let (text, _) = desk.expect(0, "coverage");
    assert!(text.starts_with("Through") && text.contains("not within the follow-up"), "{text}");
    desk.json("report");
    let page = desk.read("out/report.html");
    for part in ["not within the follow-up", "lost to being too weak", "Not reported in time"] {
        assert!(page.contains(part) && !page.contains("95% of fires are reported"), "{part}");
    }
    let never = small(&desk, "coverage", &format!("{FLEET} --cloud 1"));
    assert!(
        share(&never) == 0.0
            && never["unanswered_share"] == 1.0
            && never["alert_min"]["p50"].is_null()
    );
    assert_eq!(desk.json("site --objective alert")["alerted_within_share"], 0.0);
    desk.json("report");
}

#[test]
fn a_sensor_stands_for_its_swath_its_least_power_and_its_cap() {
    let desk = Desk::with_fires();
    desk.write("cap.toml", "[inputs.detection_model]\nmax_pixel_growth = 4.5\n");
    let low = "--orbit name=low,altitude_km=830,inclination_deg=98";
    let high = "--orbit altitude_km=35786,inclination_deg=0,raan_deg=170";
    for (short, long) in [
        (
            format!("{low} --sensor viirs"),
            format!("{low} --swath-km 3100 --least-power-mw 1 --config cap.toml"),
        ),
        (format!("{low} --sensor modis"), format!("{low},swath_km=2330,least_power_mw=4.5")),
        (
            format!("{high} --sensor abi"),
            format!("{high} --target-elevation 10 --least-power-mw 20"),
        ),
        (
            format!("{low} --sensor modis --least-power-mw 2"),
            format!(
                "{low} --least-power-mw 9 --hardware satellite=low,swath_km=2330,least_power_mw=2"
            ),
        ),
    ] {
        let [short, long] =
            [short, long].map(|flags| small(&desk, "coverage", &format!("{flags} --samples 4000")));
        assert!(short == long && share(&short) > 0.0, "{short}\n{long}");
    }
}

#[test]
fn own_gives_each_satellite_its_real_instrument_and_names_the_unknown() {
    let elements = shared!("data/elements/celestrak_omm_active_2026-07.csv");
    let desk = Desk::with_fires();
    let study = format!(
        "coverage --fresh --targets fires.csv --start 2026-07-10 --days 1 --elements {elements} --satellite TERRA"
    );
    let own = format!("{study} --satellite SENTINEL-3A --sensor own");
    desk.refuses(0, &own, &["no fire instrument is known for 1 satellite (SENTINEL-3A), left out"]);
    let terra = desk.json(&format!("{study} --sensor modis"));
    assert_eq!(desk.json(&own), terra);
    let both = desk.json(&format!("{own} --swath-km 1400 --least-power-mw 3"));
    let stated = "--sensor modis --hardware satellite=SENTINEL-3A,swath_km=1400,least_power_mw=3";
    assert_eq!(both, desk.json(&format!("{study} --satellite SENTINEL-3A {stated}")));
    desk.refuses(2, "coverage --fresh --sensor own", &["polar-600", "least_power_mw"]);
}

#[test]
fn a_change_of_detection_remakes_the_alerts_and_nothing_else() {
    let desk = Desk::with_fires();
    small(&desk, "site", "");
    let (tables, mut shares) = (desk.modified("out/download.parquet"), vec![]);
    desk.write("late.toml", "[inputs.detection_model]\nrise_hours = 9\n");
    desk.write("map.csv", "lat,lon,cloud\n44,-110,20\n63,-152,70\n");
    for flags in [
        "",
        "--cloud 0.3",
        "--cloud map.csv",
        "--cloud-hours 1",
        "--least-power-mw 2",
        "--fire-hectares 9",
        "--starts afternoon",
        "--config late.toml",
    ] {
        let share = share(&desk.json(&format!("coverage --within 600 {flags}")));
        assert!(!shares.contains(&share), "{flags}");
        shares.push(share);
    }
    desk.json("site");
    assert_eq!(desk.modified("out/download.parquet"), tables);
    desk.json("report");
    assert!(!desk.read("out/report.html").contains("earlier inputs"));
    desk.write("map.csv", "lat,lon,cloud\n44,-110,90\n63,-152,70\n");
    desk.json("report");
    assert!(desk.read("out/report.html").contains("earlier inputs than the study above: coverage"));
}

#[test]
fn run_takes_the_settings_and_a_storm_is_seen_by_every_look() {
    let desk = Desk::new();
    desk.write("quick.toml", "[inputs]\ndays = 1\ndraws = 5\nrisk_areas = ['builtin:parks']\ntargets = ['builtin:hurricanes']\ncloud = 0.5\n[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n[constellation]\ncollect_days = 1\n");
    let run = desk.json("run --config quick.toml --least-power-mw 5 --format csv");
    assert!(run["coverage"]["assumption"].as_str().unwrap().contains("Every look sees a storm"));
    for row in desk.rows("out/coverage.csv") {
        assert_eq!(row["ceiling_share"].parse() == Ok(1.0), row["kind"] == "storm");
    }
    assert!(desk.read("out/report.html").contains("lost to cloud"));
}

#[test]
fn impossible_settings_are_refused_and_idle_ones_are_named() {
    let desk = Desk::new();
    desk.write("model.toml", "[inputs.detection_model]\nrise_spread = -1\n");
    for (flags, parts) in [
        ("--cloud 40", &["for 40%, give 0.4"][..]),
        ("--cloud nan", &["cloud cannot be NaN"]),
        ("--cloud nowhere.tif", &["nowhere.tif"]),
        ("--cloud-hours -1", &["keeps its state"]),
        ("--least-power-mw -1", &["least power"]),
        ("--fire-hectares 0", &["hectares"]),
        ("--samples 0", &["fires to draw"]),
        ("--config model.toml", &["rise_spread"]),
    ] {
        desk.refuses(2, &format!("coverage {flags}"), parts);
    }
    for (line, warning) in [
        ("coverage --cloud-hours 2", "--cloud-hours without --cloud"),
        ("coverage --fire-hectares 2", "--fire-hectares without --least-power-mw"),
        ("coverage --seed 2", "--seed under perfect detection"),
        ("site --cloud 0.2", "--cloud without --objective alert"),
        ("access --starts afternoon", "makes no use of --starts"),
    ] {
        desk.refuses(0, &format!("{line} --fresh --days 0.1"), &[warning]);
    }
}
