//! The joint problem: against the separate commands, against enumeration, and as users meet it.

use blastoff::earth::Geodetic;
use blastoff::formats::Source;
use blastoff::monitor::Monitor;
use blastoff::orbit::{Orbit, Satellite};
use blastoff::siting::{self, Model, Objective};
use blastoff::study::{DesignedOrbit, Input, Inputs, Study};
use blastoff::system::{Batch, Question, System};
use blastoff::time::Span;
use blastoff::validate::Validation;
use serde_json::Value;

use crate::support::{Desk, assert_near, at, number};

const FIRES: &str =
    "name,lat,lon,weight\nArnica,44.6,-110.5,3\nMoose,63.6,-152.7,1\nNever,30,-90,0\n";
const QUICK: &str = "system --targets fires.csv --days 4 --scenarios 6 --inclination 87.8";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("fires.csv", FIRES);
    desk
}

fn each<'a>(value: &'a Value, key: &str) -> &'a Vec<Value> {
    value[key].as_array().unwrap_or_else(|| panic!("{key} is no list"))
}

/// Two satellites of the user's that compete for antennas, and 25 candidate stations.
fn study() -> Study {
    let mut inputs = Inputs::default();
    for (name, anomaly_deg) in [("lead", 8.0), ("trail", 0.0)] {
        let mut orbit = Orbit::circular(570.0, 80.0, inputs.fallback_start);
        orbit.true_anomaly_deg = anomaly_deg;
        inputs.orbits.push(DesignedOrbit::new(name, orbit));
    }
    inputs.targets = vec![Source::new("fires.csv", FIRES).into()];
    inputs.stations = vec![Input::from("builtin:table-5-1")];
    inputs.days = 4.0;
    Study::load(&inputs, &mut Vec::new()).unwrap()
}

fn question(count: usize) -> Question {
    let mut question = Question::new(siting::Question::new(count, 150.0));
    (question.scenarios, question.passes, question.max_misses_km) = (5, vec![1], vec![100.0]);
    question
}

#[test]
fn site_on_each_kept_flight_gives_that_scenarios_download() {
    let desk = desk();
    let storm = "id,time,lat,lon\nS,2001-01-01,15,-50\nS,2001-01-03,18,-58\nS,2001-01-07,24,-68\n";
    desk.write("storm.csv", storm);
    let shared = "--days 4 --buffer 200 --download-rate 0.3 --drain-hours 2";
    for (targets, flags) in
        [("fires.csv", "--target-range 800"), ("storm.csv", "--swath-km 600 --target-kind storms")]
    {
        let line =
            format!("system --targets {targets} --scenarios 3 --inclination 87.8 --passes 1");
        let best =
            desk.json(&format!("{line} {shared} {flags} --keep-flights --fresh"))["best"].clone();
        assert!(best["passes"] == 1 && number(&best["expected_delta_v_m_s"]) > 0.0);
        let network: String = each(&best, "stations")
            .iter()
            .map(|id| format!(" --network '{}'", id.as_str().unwrap()))
            .collect();
        for (k, scenario) in each(&best, "scenarios").iter().enumerate() {
            desk.write(
                "one.csv",
                format!("lat,lon\n{},{}\n", scenario["latitude_deg"], scenario["longitude_deg"]),
            );
            let one = if targets == "storm.csv" { targets } else { "one.csv" };
            let start = scenario["at"].as_str().unwrap();
            let check =
                format!("site --ephemeris out/flights/{k}.oem --targets {one} --start {start}");
            let alone =
                desk.json(&format!("{check} {shared} {flags}{network} --out check --fresh"));
            let download = number(&scenario["download"]);
            assert!(download > 0.0);
            assert_near(number(&alone["expected_download"]), download, 1e-4 * download);
        }
    }
}

#[test]
fn the_stations_equal_enumeration_for_either_objective() {
    let study = study();
    for objective in [Objective::Volume, Objective::Timely] {
        let mut question = question(2);
        question.siting.objective = objective;
        let (system, coefficients) = question.solve(&study, None, &mut Vec::new()).unwrap();
        let model = Model::new(&coefficients).unwrap();
        let ids: Vec<&String> = study.stations().iter().map(|station| &station.id).collect();
        let pairs = (0..ids.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let value = |(a, b): (usize, usize)| {
            model.evaluate(&question.siting, &[ids[a].clone(), ids[b].clone()]).unwrap().value
        };
        let (best, answer) = (pairs.map(value).fold(0.0, f64::max), &system.best.response.answer);
        assert!(best <= answer.bound * (1.0 + 1e-9) && answer.gap < 1e-3, "{best} {answer:?}");
        assert_near(answer.objective, best, 1e-3 * best);
    }
}

#[test]
fn every_flight_keeps_its_rule_and_its_fuel_limit() {
    let study = study();
    let mut question = question(1);
    (question.scenarios, question.max_delta_v_m_s, question.max_misses_km) = (12, 15.0, vec![30.0]);
    question.fuel_weight = Some(0.0);
    let System { best, assumptions, .. } = question.solve(&study, None, &mut Vec::new()).unwrap().0;
    let mut unserved = 0;
    for scenario in &best.scenarios {
        assert_ne!(scenario.target, "Never");
        let fire = Geodetic::new(scenario.latitude_deg, scenario.longitude_deg, 0.0).unwrap();
        let flights = assumptions.fly(&scenario.satellites, scenario.at).unwrap();
        unserved +=
            usize::from(scenario.satellites.iter().any(|one| one.first_overflight.is_none()));
        for (one, flight) in scenario.satellites.iter().zip(flights) {
            assert!(one.delta_v_m_s() <= 15.0);
            let Some(first) = one.first_overflight else {
                assert!(one.burns.is_empty());
                continue;
            };
            // The swath is geocentric, and so a little off the point below the satellite.
            let mut swath = blastoff::access::Constraints::above(0.0);
            swath.swath_km = Some(2.0 * 32.0);
            let site = blastoff::access::Site::fixed(fire, swath).unwrap();
            let span = Span::days(scenario.at, 4.0).unwrap();
            let passes =
                &blastoff::access::scan(&Satellite::from_ephemeris("", flight), &[site], span, 0.5)
                    [0];
            let first_s = blastoff::time::seconds_between(scenario.at, first);
            let is_near = |day: f64| {
                passes.iter().any(|pass| (pass.0 - first_s - 86_000.0 * day).abs() < 3600.0)
            };
            let days = ((span.duration_s() - first_s - 3600.0) / 86_400.0).floor() as u32;
            assert!((0..=days).all(|day| is_near(day.into())), "{passes:?} from {first_s}");
        }
    }
    assert!((1..12).contains(&unserved), "{unserved}");
    assert_eq!(best.response.unserved_share, unserved as f64 / 12.0);
}

#[test]
fn the_frontier_holds_what_nothing_beats_and_the_weight_chooses_along_it() {
    let desk = desk();
    let system = desk.json(QUICK);
    let point = |one: &Value| (number(&one["expected_delta_v_m_s"]), number(&one["objective"]));
    let (all, frontier) = (each(&system, "responses"), each(&system, "frontier"));
    assert_eq!(
        all.iter().map(|one| number(&one["passes"])).collect::<Vec<_>>(),
        [0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0]
    );
    for one in all {
        let beats = |other: &Value| {
            other != one && point(other).0 <= point(one).0 && point(other).1 >= point(one).1
        };
        assert_eq!(frontier.contains(one), !all.iter().any(beats));
        assert!(number(&one["bound"]) >= point(one).1);
    }
    assert_eq!(point(&system["best"]), point(frontier.last().unwrap()));
    assert_eq!(
        (&system["target_range_km"], &system["range_is_default"]),
        (&750.0.into(), &true.into())
    );
    let (best, scenarios) = (&system["best"], each(&system["best"], "scenarios"));
    let mean = |key: &str| scenarios.iter().map(|one| number(&one[key])).sum::<f64>() / 6.0;
    assert_near(mean("download"), number(&best["objective"]), 1e-6);
    assert_near(mean("delta_v_m_s"), number(&best["expected_delta_v_m_s"]), 1e-9);
    let (fresh, interval) = (&best["held_out"], &best["held_out"]["download_interval"]);
    assert!(fresh["stations"] == best["stations"] && fresh["objective"] != best["objective"]);
    assert!(
        number(&interval["low"]) < number(&fresh["objective"])
            && number(&fresh["objective"]) < number(&interval["high"])
    );
    assert!(number(&best["gain_over_separate_choice"]) >= -1e-6);

    let weighed = desk.json(&format!("{QUICK} --fuel-weight 10"));
    let score = |one: &Value| point(one).1 - 10.0 * point(one).0;
    assert_eq!(score(&weighed["best"]), all.iter().map(score).fold(0.0, f64::max));
    for flags in ["--fuel-weight 1000000", "--max-delta-v 0"] {
        let text = desk.expect(0, &format!("{QUICK} {flags}")).0;
        assert!(
            text.contains("Burns do not pay") && text.contains("within 750 km, by default"),
            "{text}"
        );
    }
}

#[test]
fn workers_and_threads_change_nothing() {
    let (study, question) = (study(), question(2));
    let workers = |batch: &Batch, _| {
        let sent: Batch = serde_json::from_str(&serde_json::to_string(batch).unwrap()).unwrap();
        let parts = (0..7).map(|part| question.fly_part(&study, &sent, part, 7));
        Ok(parts.collect::<blastoff::Result<Vec<_>>>()?.concat())
    };
    let alone = question.solve(&study, None, &mut Vec::new()).unwrap();
    assert!(question.solve(&study, Some(&workers), &mut Vec::new()).unwrap() == alone);
    let desk = desk();
    let line = format!("{QUICK} --passes 1");
    assert_eq!(desk.json(&format!("{line} --threads 1 --out one")), desk.json(&line));
}

#[test]
fn a_changed_coefficient_or_burn_fails_validation() {
    let study = study();
    let (system, coefficients) = question(1).solve(&study, None, &mut Vec::new()).unwrap();
    let passes = |system: &System, coefficients: &_| {
        let mut validation = Validation::default();
        validation.check_system(&study, system, coefficients, &Monitor::default()).unwrap();
        validation.ok
    };
    assert!(passes(&system, &coefficients));
    let mut swapped = coefficients.clone();
    swapped.phases.swap(3, 4);
    let mut pushed = system.clone();
    let burns = pushed
        .best
        .scenarios
        .iter_mut()
        .flat_map(|one| &mut one.satellites)
        .flat_map(|one| &mut one.burns);
    burns.last().unwrap().delta_v_m_s += 0.01;
    assert!(!passes(&system, &swapped) && !passes(&pushed, &coefficients));
}

#[test]
fn its_tables_are_checked_solved_again_and_replaced_whole() {
    let desk = desk();
    let line = format!("{QUICK} --passes 1 --max-miss 100");
    let system = desk.json(&format!("{line} --keep-flights"));
    let stored = desk.modified("out/system/download.parquet");
    assert_eq!(desk.json(&line), system);
    assert_eq!(desk.modified("out/system/download.parquet"), stored);
    let again = desk.json("site --tables out/system");
    assert_near(number(&again["objective"]), number(&system["best"]["objective"]), 1e-3);
    let checks = desk.json("validate");
    assert!(
        each(&checks, "checks")
            .iter()
            .any(|check| check["name"] == "system" && check["ok"] == true)
    );

    let other = desk.bytes("out/system/collection.parquet");
    desk.json(&format!("{line} --seed 5"));
    assert!(!desk.path("out/flights/0.oem").exists());
    desk.write("out/system/collection.parquet", other);
    assert!(desk.expect(1, "validate").0.contains("different runs"));
}

#[test]
fn a_time_limit_gives_the_best_so_far_and_says_what_was_left_out() {
    let desk = desk();
    let line =
        "system --targets fires.csv --days 2 --scenarios 100 --inclination 87.8 --time-limit 0";
    let system = desk.json(line);
    assert!(
        system["stopped_early"] == true
            && system["best"]["passes"] == 0
            && system["best"]["held_out"].is_null()
    );
    assert_eq!(
        (each(&system["best"], "scenarios").len(), each(&system, "left_out").len()),
        (16, 6)
    );
    let text = desk.expect(0, line).0;
    assert!(text.contains("--time-limit") && !text.contains("do not pay"), "{text}");
}

#[test]
fn what_has_no_joint_answer_is_refused_with_its_mend() {
    let desk = desk();
    desk.refuses(2, &format!("{QUICK} --objective alert"), &["once a fire is known", "`trade`"]);
    desk.refuses(2, "system --scenarios 1", &["number of scenarios"]);
    desk.refuses(2, "system --scenarios 900000", &["too many windows", "fewer scenarios"]);
    desk.refuses(2, &format!("{QUICK} --require Nowhere"), &["Nowhere"]);
    desk.refuses(
        1,
        &format!("{QUICK} --target-range 300"),
        &["no satellite sees", "--target-range"],
    );
    desk.refuses(1, &format!("{QUICK} --passes 1 --min-download 100000"), &["no allowed network"]);
}

#[test]
fn a_download_target_that_only_burns_reach_leaves_no_burns_out() {
    let desk = desk();
    let line = format!("{QUICK} --passes 2 --max-miss 150");
    let downloads: Vec<f64> =
        each(&desk.json(&line), "responses").iter().map(|one| number(&one["objective"])).collect();
    let system =
        desk.json(&format!("{line} --min-download {}", downloads[0].midpoint(downloads[1])));
    assert!(
        system["left_out"][0]["passes"] == 0
            && system["best"]["passes"] == 2
            && system["objective_kind"] == "cost"
    );
}

#[test]
fn run_tells_of_one_system_and_then_of_the_separate_cases() {
    let desk = desk();
    let quick = "[design]\ngrid_step_deg = 60\nsamples = [16, 2, 64]\n[system]\nscenarios = 4\n[run]\ncounts = [1]\n";
    desk.write("study.toml", quick);
    let line = "run --config study.toml --targets fires.csv --days 4";
    let run = desk.json(line);
    let (best, plan) = (&run["system"]["best"], &run["system"]["plan"]);
    assert!(
        ["launch", "passes", "max_miss_km"]
            .iter()
            .all(|key| !best[key].is_null() && best[key] == plan[key])
    );
    assert_eq!(at(plan["at"].as_str().unwrap()), at("2016-07-01"));
    let text = desk.expect(0, line).0;
    let (story, separate) = text.split_once("Separate cases").unwrap();
    assert!(
        text.lines().count() <= 28 && text.lines().all(|line| line.chars().count() <= 110),
        "{text}"
    );
    assert!(each(best, "stations").iter().all(|id| story.contains(id.as_str().unwrap())));
    assert!(
        ["Launch 2 satellites", "kg of propellant", "EO-1 and Aura"]
            .iter()
            .all(|part| story.contains(part))
    );
    assert!(!story.contains("polar-600") && separate.contains("polar-600, with no burns"));
    let page = desk.read("out/report.html");
    assert!(page.find("Launch 2 satellites").unwrap() < page.find("Separate cases").unwrap());

    // Given satellites are the system, whether or not they are few enough to steer.
    for (orbit, name) in [("name=mine", "mine"), ("walker=5/5/1", "5 satellites")] {
        let line =
            format!("{line} --orbit {orbit},altitude_km=560,inclination_deg=80 --time-limit 5");
        let text = desk.expect(0, &line).0;
        let story = text.split_once("Separate cases").unwrap().0;
        assert!(
            story.contains(&format!("the system is {name}.")) && story.contains("EO-1 and Aura"),
            "{text}"
        );
    }
}

#[test]
fn the_reports_alert_time_for_fires_leaves_storms_out() {
    let desk = desk();
    let flags = "--days 2 --within 600 --targets fires.csv";
    let of_fires = number(&desk.json(&format!("coverage {flags}"))["alerted_within_share"]);
    let of_both = desk.json(&format!("coverage {flags} --targets builtin:hurricanes"));
    assert!((number(&of_both["alerted_within_share"]) - of_fires).abs() > 0.01);
    let answer = &desk.json("report")["decisions"][0]["answer"];
    assert!(
        answer.as_str().unwrap().starts_with(&format!("{:.1}% of fires", 100.0 * of_fires)),
        "{answer}"
    );
}
