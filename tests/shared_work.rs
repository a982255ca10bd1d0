//! Work that is divided among workers, kept from an earlier call, or stopped, changes no answer.

use std::cell::Cell;

use blastoff::coverage::{Parts, assess};
use blastoff::design::{Constellation, Designer};
use blastoff::earth::Geodetic;
use blastoff::monitor::Monitor;
use blastoff::plan::{FleetPlan, Request};
use blastoff::study::Study;
use blastoff::trade::{DesignBatch, Prices, Trade};
use blastoff::{Error, ErrorKind};
use proptest::prelude::*;

use crate::support::{at, seeded};
use crate::trade_properties::{any_inputs, any_question};

#[test]
fn a_trade_with_workers_has_the_answer_of_one_without() {
    let batches = Cell::new(0);
    let cases = (any_inputs(), any_question(), prop::option::of(1.0..9.0), 1..4_usize);
    proptest!(seeded(16), |((inputs, mut question, price, parts) in cases)| {
        question.prices = price.map(Prices::new);
        let study = Study::load_for_trade(&inputs, &mut Vec::new()).unwrap();
        let workers = |batch: &DesignBatch| {
            batches.set(batches.get() + 1);
            let sent: DesignBatch = serde_json::from_value(serde_json::json!(batch)).unwrap();
            let each = (0..parts).map(|part| question.evaluate_batch(&study, &sent, part, parts));
            Ok(each.collect::<Result<Vec<_>, Error>>()?.concat())
        };
        let answer = |trade: Trade| serde_json::json!(trade);
        let shared = question.search_with(&study, &[], Some(&workers), &mut Vec::new()).unwrap();
        let alone = question.search(&study, &[], &mut Vec::new()).unwrap();
        prop_assert_eq!(answer(shared), answer(alone));
    });
    assert!(batches.get() >= 16);
}

#[test]
fn looks_that_are_searched_in_parts_give_the_same_figures() {
    let flying = any_inputs().prop_filter("a satellite", |inputs| !inputs.orbits.is_empty());
    proptest!(seeded(12), |(inputs in flying, question in any_question(), wanted in 1..5_usize)| {
        let study = Study::load(&inputs, &mut Vec::new()).unwrap();
        let (terms, monitor) = (&question.terms, &Monitor::default());
        let parts = Parts::new(&study, terms, wanted).unwrap();
        let shared = parts.assess(&[], monitor, &|part| parts.search(part, monitor)).unwrap();
        let whole = assess(&study, &[], terms, monitor).unwrap();
        // A figure that is missing is NaN, which equals nothing.
        prop_assert_eq!(format!("{shared:?}"), format!("{whole:?}"));

        let cut_off = |part| parts.search(part, monitor).map(|bytes| bytes[1..].to_vec());
        prop_assert!(parts.assess(&[], monitor, &cut_off).is_err());
        prop_assert!(parts.search(parts.count(), monitor).is_err());
    });
}

fn small_designer() -> Designer {
    let mut designer = Designer::default();
    designer.one_pass.grid_step_deg = 60.0;
    designer.two_pass.set_samples([27, 2, 54]);
    designer
}

#[test]
fn a_launch_is_reused_only_under_the_same_terms() {
    for passes in [1, 2] {
        let pair = Constellation::pair(passes);
        let mut first = small_designer();
        first.response_hours = vec![72.0];
        let designed = first.design(&pair).unwrap().launch;
        assert_eq!(designed, small_designer().launch(&pair).unwrap());

        // A designer that may do no work can give only what is known already.
        let mut second = small_designer();
        second.launches = first.launches.clone();
        second.stop.request();
        assert_eq!(second.launch(&pair).unwrap(), designed);
        second.transition_min += 600.0;
        assert_eq!(second.launch(&pair).unwrap_err().kind(), ErrorKind::Stopped);
    }
}

#[test]
fn a_plan_that_is_stopped_gives_no_verdict() {
    let start = at("2026-07-10");
    let mut pair = Constellation::pair(1);
    pair.inclination_deg = Some(80.0);
    let mut request = Request::new(Geodetic::new(44.6, -110.5, 0.0).unwrap(), start);
    request.collect_days = 2;
    assert!(FleetPlan::of_design(&small_designer(), &pair, start, &request).is_ok());
    request.stop.request();
    let error = FleetPlan::of_design(&small_designer(), &pair, start, &request).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Stopped);
}
