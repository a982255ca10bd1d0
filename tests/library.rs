//! A program that uses the library alone gets what the commands give.

use std::sync::{Arc, Mutex};

use blastoff::ErrorKind;
use blastoff::design::{Constellation, Designer, Sizing};
use blastoff::earth::Geodetic;
use blastoff::formats::Source;
use blastoff::monitor::{Monitor, Progress};
use blastoff::orbit::Orbit;
use blastoff::plan::{self, FleetPlan};
use blastoff::siting::{Model, Question, Request, Sweep};
use blastoff::study::{DesignedOrbit, Inputs, Loader, Segmentation, Study};
use blastoff::tables::AccessTable;
use blastoff::validate::{Report, Validation};
use serde_json::json;

use crate::support::{Desk, ROOT, at, number};

// Its `main` only reads the arguments and prints.
#[allow(dead_code)]
#[path = "../examples/fire_study.rs"]
mod example;

/// Two days of the built-in satellite and stations over the desk's fires, read from memory.
fn inputs(desk: &Desk) -> Inputs {
    let mut inputs = Inputs::default();
    inputs.orbits =
        vec![DesignedOrbit::new("polar-600", Orbit::circular(600.0, 90.0, at("2016-07-01")))];
    inputs.targets = vec![Source::new("fires.csv", desk.read("fires.csv")).into()];
    inputs.stations = vec!["builtin:table-5-1".into()];
    inputs.days = 2.0;
    inputs
}

fn study(desk: &Desk) -> Study {
    Study::load(&inputs(desk), &mut Vec::new()).unwrap()
}

#[test]
fn the_example_gives_what_the_commands_give() {
    let elements = format!("{ROOT}/examples/nominal.tle");
    let fires = format!("{ROOT}/examples/synthetic_fires.csv");
    let desk = Desk::new();
    let site = desk.json(&format!("site --elements '{elements}' --targets '{fires}'"));
    let comparison = desk.json("compare --days 7 --ranges 1000");
    let stations: Vec<&str> =
        site["stations"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
    let units = number(&site["objective"]);
    let mut expected =
        vec![format!("{}: {units:.3} units, of at most {units:.3}", stations.join(" and "))];
    for row in comparison["ranges"].as_array().unwrap() {
        let (name, seconds) =
            (row["constellation"].as_str().unwrap(), number(&row["seconds_per_day"]));
        expected.push(format!("{name}: {seconds:.1} s a day within 1,000 km"));
    }
    expected.push(format!(
        "validation passed, with {} windows matched",
        desk.json("validate")["matched"]
    ));
    assert_eq!(example::answer(&elements, &fires).unwrap(), expected);
}

#[test]
fn a_selection_with_its_curve_and_held_out_phases_equals_sites() {
    let desk = Desk::with_fires();
    let study = study(&desk);
    let mut segmentation = Segmentation::default();
    segmentation.phases = 2;
    let coefficients = study.coefficients(segmentation, None, &Monitor::default()).unwrap();
    let mut request = Request::new(Question::new(3, 500.0));
    request.curve = true;
    request.evpi = true;
    let mut selection =
        request.select(&Model::new(&coefficients).unwrap(), &mut Vec::new()).unwrap();
    selection.held_out = Some(request.held_out(&study, segmentation, &selection).unwrap());
    let command = "site --targets fires.csv --days 2 --phases 2 --count 3 --curve --evpi";
    assert_eq!(json!(selection), desk.json(command));
}

#[test]
fn a_sweep_a_design_and_a_plan_equal_those_of_run() {
    let desk = Desk::with_fires();
    desk.write("quick.toml", "[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n");
    let run = desk.json("run --config quick.toml --targets fires.csv --days 2");

    let study = study(&desk);
    let coefficients = study.coefficients(Segmentation::default(), None, &Monitor::default());
    let mut sweep = Sweep::around(&Question::new(2, 500.0));
    sweep.existing = Loader::default().stations(&["builtin:noaa".into()]).unwrap();
    let networks =
        sweep.solve(&study, Segmentation::default(), &coefficients.unwrap(), &mut Vec::new());
    assert_eq!(json!(networks.unwrap()), run["networks"]);

    let mut designer = Designer::default();
    designer.one_pass.grid_step_deg = 90.0;
    designer.two_pass.set_samples([27, 2, 54]);
    designer.two_pass.weighted_latitudes = study.fire_latitudes().unwrap();
    designer.response_hours = vec![24.0, 36.0, 48.0, 72.0, 96.0];
    let design = Sizing::default().design(&designer, &Constellation::pair(2)).unwrap();
    assert_eq!(json!(design), run["design_two_pass"]);

    let request =
        plan::Request::new(Geodetic::new(44.6, -110.5, 0.0).unwrap(), study.span().start());
    let (planned, _) =
        FleetPlan::of_design(&designer, &Constellation::default(), request.at, &request).unwrap();
    assert_eq!(json!(planned.satellites), run["plan"]["satellites"]);
}

#[test]
fn windows_in_memory_agree_with_the_stored_table_and_keep_their_origin() {
    let desk = Desk::with_fires();
    let stored = desk.json("access --targets fires.csv --days 2");
    let study = study(&desk);
    let path = desk.path("out/access.parquet");
    let mut report = Report::read(&path, study.span().start(), &mut Vec::new()).unwrap();
    report.tolerance_s = 0.0;
    let mut validation = Validation::default();
    let access = study.access(&Monitor::default()).unwrap();
    validation.check_against(&study, &access, &report, &mut Vec::new()).unwrap();
    assert!(validation.ok && stored["windows"] == validation.matched, "{validation:?}");

    let shifted = AccessTable::read(&path, at("2016-06-30")).unwrap();
    let refused = study.coefficients(Segmentation::default(), Some(&shifted), &Monitor::default());
    assert!(refused.unwrap_err().to_string().contains("another time"));
}

#[test]
fn warnings_come_back_as_values_even_when_loading_fails() {
    let mut inputs = inputs(&Desk::with_fires());
    inputs.targets = vec![Source::new("gaps.csv", "name,lat,lon\na,1,2\nb,,\n").into()];
    inputs.cluster_km = Some(-1.0);
    let mut warnings = Vec::new();
    assert_eq!(Study::load(&inputs, &mut warnings).unwrap_err().kind(), ErrorKind::Input);
    assert!(warnings.len() == 1 && warnings[0].starts_with("gaps.csv: left out 1"), "{warnings:?}");
}

#[test]
fn progress_runs_to_its_end_and_a_request_to_stop_is_heeded() {
    let study = study(&Desk::with_fires());
    let steps = Arc::new(Mutex::new(Vec::new()));
    let heard = steps.clone();
    let mut monitor = Monitor::default();
    monitor.progress =
        Progress::new(move |step| heard.lock().unwrap().push((step.task, step.done, step.total)));
    let mut segmentation = Segmentation::default();
    segmentation.phases = 3;
    let access = study.access(&monitor).unwrap();
    study.coefficients(segmentation, Some(&access), &monitor).unwrap();
    let expected = [("access", 0, 1), ("access", 1, 1)]
        .into_iter()
        .chain((0..=3).map(|done| ("segment", done, 3)));
    assert_eq!(*steps.lock().unwrap(), expected.collect::<Vec<_>>());

    monitor.stop.request();
    let comparison = blastoff::compare::Request::new(study.targets()[0].position(), study.span());
    for stopped in [
        study.access(&monitor).map(drop),
        study.coefficients(segmentation, Some(&access), &monitor).map(drop),
        Validation::default().check_windows(&study, &access, &monitor),
        comparison.compare(&monitor).map(drop),
    ] {
        assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Stopped);
    }
    assert_eq!(steps.lock().unwrap().last(), Some(&("compare", 3, 3)), "no bar is left up");
}

#[test]
fn existing_stations_that_a_sweep_cannot_use_are_named() {
    let desk = Desk::with_fires();
    let study = study(&desk);
    let coefficients = study.coefficients(Segmentation::default(), None, &Monitor::default());
    let mut sweep = Sweep::around(&Question::new(1, 500.0));
    sweep.counts = vec![1];
    let existing = Source::new("existing.csv", "name,lat,lon,rate_mbit_s\nSvalbard,78,15,300\n");
    sweep.existing = Loader::default().stations(&[existing.into()]).unwrap();
    let mut warnings = Vec::new();
    let networks =
        sweep.solve(&study, Segmentation::default(), &coefficients.unwrap(), &mut warnings);
    assert!(networks.unwrap().existing.is_empty() && warnings[0].contains("Svalbard"));
}
