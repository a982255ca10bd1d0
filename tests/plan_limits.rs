//! Plans, designs and comparisons as an analyst would check them.

use serde_json::Value;

use crate::support::{Desk, assert_near, number};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn each<'a>(answer: &'a Value, key: &str) -> &'a [Value] {
    answer[key].as_array().unwrap()
}

#[test]
fn every_default_keeps_its_satellites_apart() {
    let desk = Desk::new();
    for line in [
        "plan --inclination 90",
        "plan --inclination 90 --heading northbound",
        "plan --inclination 90 --size 4 --collect-days 3",
        "plan --size 6 --collect-days 3",
        "plan --passes 2",
        "compare --days 3",
    ] {
        let answer = desk.json(line);
        assert!(number(&answer["min_separation_km"]) >= 10.0, "{line}");
        assert!(each(&answer, "warnings").is_empty(), "{line}");
    }
    for size in 2..=6 {
        let design = desk.json(&format!("design --size {size} --grid-step 30"));
        assert!(each(&design, "warnings").is_empty(), "{design}");
        // Polar planes all cross at the poles, where a minute's delay is 455 km.
        let key =
            if design["safe_delays_min"].is_null() { "delays_min" } else { "safe_delays_min" };
        let mut delays: Vec<f64> = each(&design, key).iter().map(number).collect();
        delays.sort_by(f64::total_cmp);
        assert!(delays.windows(2).all(|pair| 455.0 * (pair[1] - pair[0]) > 10.0), "{delays:?}");
    }
}

#[test]
fn planes_that_meet_head_on_get_a_warning_and_fail_only_under_the_flag() {
    let desk = Desk::new();
    for line in ["plan --inclination 90 --collect-days 2", "compare --days 2"] {
        let line = format!("{line} --planes 0,180");
        // The second time it is the stored answer.
        for _ in 0..2 {
            desk.refuses(0, &line, &["warning: risk of collision"]);
        }
        assert!(number(&desk.json(&line)["min_separation_km"]) < 10.0);
        desk.refuses(1, &format!("{line} --min-separation 10"), &["10 km apart"]);
    }
    desk.refuses(0, "design --planes 0,180 --grid-step 30", &["head-on"]);
    assert_eq!(desk.expect(0, "report").0.matches("isk of collision").count(), 3);
    let published =
        format!("design --config {ROOT}/config/dissertation/case-05.toml --grid-step 30");
    desk.refuses(0, &published, &["planes 0° and 180°", "head-on"]);
}

#[test]
fn a_free_southbound_overflight_needs_no_burn() {
    let line = "plan --orbit altitude_km=554.2486,inclination_deg=90 --dynamics two-body \
                --fire 45.17674,-132.47883 --collect-days 3 --deadline 24";
    let desk = Desk::new();
    let plan = &desk.json(line)["satellites"][0];
    assert_eq!(plan["total_delta_v_m_s"], 0.0);
    assert!(plan["overflights"][0]["time"].as_str().unwrap().starts_with("2016-07-01T02:11"));
    desk.refuses(1, &format!("{line} --heading northbound"), &["on that heading", "--heading any"]);
}

#[test]
fn the_lighting_is_heeded_and_the_suns_elevation_given() {
    let desk = Desk::new();
    let line = "plan --orbit altitude_km=705,node_time=13:45 --fire -33.9,151.2 --collect-days 2";
    for (lighting, sign) in [("day", 1.0), ("night", -1.0)] {
        let planned = desk.json(&format!("{line} --lighting {lighting}"));
        for pass in each(&planned["satellites"][0], "overflights") {
            // The Sun of early July, to half a degree: at 22.9° north, and 4 minutes slow.
            let time = pass["time"].as_str().unwrap();
            let [hour, minute] =
                [&time[11..13], &time[14..16]].map(|part| part.parse::<f64>().unwrap());
            let hour_angle = (15.0 * (hour - 12.0) + (minute - 4.0) / 4.0 + 151.2).to_radians();
            let (latitude, declination) = ((-33.9_f64).to_radians(), 22.9_f64.to_radians());
            let sine = latitude.sin() * declination.sin()
                + latitude.cos() * declination.cos() * hour_angle.cos();
            assert_near(number(&pass["sun_elevation_deg"]), sine.asin().to_degrees(), 0.5);
            assert!(sign * sine > 0.0);
        }
    }
}

#[test]
fn the_bounds_on_the_period_never_cut_off_the_optimum() {
    let desk = Desk::new();
    let line = "design --size 5 --revolution-bias 1 --transition 2500 --grid-step 2";
    let (led, free) = (desk.json(line), desk.json(&format!("{line} --without period-bounds")));
    let reached = number(&free["expected_cost_min"]) + number(&free["expected_penalty_min"]);
    assert!(number(&led["bound"]) <= reached + 1e-6);
    assert_near(number(&led["bound"]), 7.12143, 1e-5);
    assert!(desk.expect(0, line).0.contains("revolutions, less a bias of 1"));
}

#[test]
fn one_failure_does_not_hide_the_other_plans() {
    let desk = Desk::new();
    let line = "plan --max-delta-v 20 --collect-days 5 --heading northbound";
    let (answer, message) = desk.expect(1, &format!("{line} --json"));
    let answer: Value = serde_json::from_str(&answer).unwrap();
    assert_eq!(answer["ok"], false);
    assert_eq!(answer["satellites"][0]["name"], "blastoff-1");
    assert_eq!(answer["failed"][0]["name"], "blastoff-2");
    assert!(message.contains("the limit is 20") && message.contains("hint:"), "{message}");
    assert!(desk.path("out/plan-1.oem").exists());
    assert!(desk.expect(0, "report").0.contains("blastoff-2 has no plan"));
}

#[test]
fn the_same_fires_give_the_same_design_from_a_flag_a_file_or_the_memory() {
    let desk = Desk::with_fires();
    let line = "design --passes 2 --samples 27,2,54";
    let uniform = desk.json(line);
    let by_flag = desk.json(&format!("{line} --targets fires.csv"));
    assert_ne!(uniform["inclination_deg"], by_flag["inclination_deg"]);
    assert_eq!(desk.json(line), by_flag);
    desk.write("study.toml", "[inputs]\ntargets = ['fires.csv']\n");
    assert_eq!(desk.json(&format!("{line} --config study.toml --out other")), by_flag);
    desk.expect(0, "init copy");
    assert_eq!(desk.json(&format!("{line} --config copy/study.toml --out third")), uniform);
}

#[test]
fn the_control_is_the_same_pair_with_no_burns() {
    let desk = Desk::new();
    let line = "compare --dynamics two-body --days 4 --ranges 750";
    let compared = desk.json(line);
    let control = &compared["control"]["ranges"][0];
    // The same satellites as plain orbits: the second is behind by its delay.
    let design = desk.json("design");
    let behind_deg =
        360.0 * number(&design["delays_min"][1]) / number(&design["initial_period_min"]);
    let orbit = |plane: &Value, anomaly_deg: f64| {
        format!(
            "--orbit altitude_km={},inclination_deg=90,raan_deg={plane},true_anomaly_deg={anomaly_deg},epoch=2016-06-29",
            design["initial_altitude_km"]
        )
    };
    let orbits =
        [orbit(&design["planes_deg"][0], 0.0), orbit(&design["planes_deg"][1], -behind_deg)];
    let coasting = desk.json(&format!("{line} {}", orbits.join(" ")));
    assert_eq!(control["opportunities"], coasting["ranges"][2]["opportunities"]);
    assert_near(
        number(&control["seconds_per_day"]),
        number(&coasting["ranges"][2]["seconds_per_day"]),
        0.5,
    );
    assert!(number(&control["seconds_per_day"]) > 0.0);
}

#[test]
fn a_comparison_keeps_its_fuel_limit_and_shows_its_fuel() {
    let desk = Desk::new();
    let line = "compare --fire 34,-118";
    let compared = desk.json(line);
    assert!(
        each(&compared, "constellations")
            .iter()
            .all(|fleet| number(&fleet["delta_v_m_s"]) <= 600.0)
    );
    let once = format!("{:.0} m/s", number(&compared["constellations"][0]["delta_v_m_s"]));
    assert!(desk.expect(0, line).0.contains(&format!("once-daily, {once}: by range")));
    assert!(desk.expect(0, "report").0.contains(&format!(", for {once}. Over 31 days")));
    assert!(desk.read("out/figures/seconds-per-day.svg").contains(&once));
    let (_, message) = desk.expect(1, &format!("{line} --days 3 --max-delta-v 5"));
    let mend = message.rsplit_once('(').unwrap().1.trim_end().trim_end_matches(')');
    desk.expect(0, &format!("{line} --days 3 {mend}"));
    desk.refuses(
        0,
        "plan --passes 2 --collect-days 6 --size 1 --fire 34,-118",
        &["--max-delta-v sets a limit"],
    );
}

#[test]
fn each_answer_in_the_report_names_its_satellites() {
    let desk = Desk::with_fires();
    desk.write("quick.toml", "[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n");
    let run = desk.json("run --config quick.toml --targets fires.csv --days 2");
    let names = ["polar-600", "new satellites", "designed satellites", "EO-1"];
    for decision in each(&run["report"], "decisions")
        .iter()
        .filter(|one| !one["question"].to_string().contains("trusted"))
    {
        let detail = decision["detail"].as_str().unwrap();
        assert!(names.iter().any(|name| detail.contains(name)), "{detail}");
    }
    assert!(desk.path("out/figures/plan-fuel-by-miss.svg").exists());
}

#[test]
fn the_fuel_against_the_miss_is_what_those_plans_cost() {
    let desk = Desk::new();
    let line = "plan --orbit altitude_km=600,inclination_deg=97 --collect-days 10";
    for row in each(&desk.json(line), "fuel_against_miss") {
        let flown = desk.json(&format!("{line} --max-miss {}", row["max_miss_km"]));
        assert_near(
            number(&row["delta_v_m_s"]),
            number(&flown["satellites"][0]["total_delta_v_m_s"]),
            1.0,
        );
    }
}
