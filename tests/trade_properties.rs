//! A trade study against choosing stations for every design of its family in turn.

use blastoff::coverage::assess;
use blastoff::formats::Source;
use blastoff::monitor::Monitor;
use blastoff::orbit::{Dynamics, Orbit, Walker};
use blastoff::siting::alerts::{self, Objective};
use blastoff::study::{DesignedOrbit, Inputs, Study};
use blastoff::trade::{Family, Inclination, Prices, Question, Trade};
use proptest::prelude::*;

use crate::support::{assert_near, at, seeded};

const STATIONS: usize = 4;
const MOST: u32 = 5;
const INCLINATIONS: [f64; 2] = [50.0, 85.0];

/// A day over some fires, perhaps with one satellite already flying.
pub fn any_inputs() -> impl Strategy<Value = Inputs> {
    let places = |count| prop::collection::vec((-55.0..55.0, -180.0..180.0, 1..5), count);
    let flying = prop::option::weighted(0.3, (30.0..110.0, 0.0..0.01));
    (places(22), places(STATIONS), 1500.0..4500.0, flying).prop_map(
        |(fires, stations, swath_km, flying)| {
            let table = |last: &str, places: Vec<(f64, f64, i32)>| {
                let rows = places
                    .iter()
                    .zip(0..)
                    .map(|((north, east, value), k)| format!("{last}{k},{north},{east},{value}\n"));
                let text =
                    format!("id,latitude_deg,longitude_deg,{last}\n{}", rows.collect::<String>());
                vec![Source::new(last, text).into()]
            };
            let mut inputs = Inputs::default();
            (inputs.targets, inputs.stations) = (table("weight", fires), table("cost", stations));
            (inputs.start, inputs.days, inputs.swath_km) =
                (Some(at("2026-07-10")), 1.0, Some(swath_km));
            inputs.orbits.extend(flying.map(|(inclination, eccentricity)| {
                let mut orbit = Orbit::circular(800.0, inclination, at("2026-07-01"));
                orbit.eccentricity = eccentricity;
                DesignedOrbit::new("flying", orbit)
            }));
            inputs
        },
    )
}

pub fn any_question() -> impl Strategy<Value = Question> {
    let terms = (90.0..400.0, prop_oneof![Just(0.0), 0.0..15.0]);
    (0.2..0.95, 1..4_usize, terms, prop::option::weighted(0.3, 1..4_u32)).prop_map(
        |(share, count, terms, max_planes)| {
            let mut family =
                Family::new(vec![700.0], INCLINATIONS.map(Inclination::Degrees).into(), MOST);
            // The enumeration has every pattern. `trade_options.rs` tests the separation.
            (family.max_planes, family.min_separation_km) = (max_planes, 0.0);
            let mut question = Question::new(family, share, count);
            (question.terms.within_min, question.terms.processing_min) = terms;
            question
        },
    )
}

/// Each design's satellites and planes, and the study that has it as one more orbit.
fn every_design(inputs: &Inputs, question: &Question) -> Vec<(u32, u32, Study)> {
    let load = |inputs: &Inputs| Study::load(inputs, &mut Vec::new());
    let mut all: Vec<_> = load(inputs).map(|study| (0, 0, study)).into_iter().collect();
    for satellites in 1..=MOST {
        for planes in 1..=question.family.max_planes.unwrap_or(MOST) {
            for walker in
                (0..planes).filter_map(|phasing| Walker::new(satellites, planes, phasing).ok())
            {
                for inclination in INCLINATIONS {
                    let mut design = DesignedOrbit::new(
                        "new",
                        Orbit::circular(700.0, inclination, at("2026-07-10")),
                    );
                    (design.walker, design.orbit.dynamics) = (Some(walker), Dynamics::J2);
                    let mut inputs = inputs.clone();
                    inputs.orbits.push(design);
                    all.push((satellites, planes, load(&inputs).unwrap()));
                }
            }
        }
    }
    all
}

fn search(inputs: &Inputs, question: &Question, known: Option<&Trade>) -> Trade {
    let study = Study::load_for_trade(inputs, &mut Vec::new()).unwrap();
    question.search(&study, known.map_or(&[], |trade| &trade.tried), &mut Vec::new()).unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_answer_and_its_frontier_equal_siting_every_design(inputs in any_inputs(), question in any_question()) {
        let mut for_share = alerts::Question::new(question.count, Objective::AlertShare);
        for_share.terms = question.terms;
        let site = |(satellites, planes, study): (u32, u32, Study)| {
            (satellites as usize, planes, for_share.choose(&study, &mut Vec::new()).unwrap().network.objective)
        };
        let all: Vec<_> = every_design(&inputs, &question).into_iter().map(site).collect();
        let highest = |size: Option<usize>| all.iter().filter(|one| size.is_none_or(|size| one.0 == size)).map(|one| one.2).fold(0.0, f64::max);
        let smallest = all.iter().filter(|one| one.2 >= question.share).map(|one| one.0).min();

        let trade = search(&inputs, &question, None);
        prop_assert_eq!((trade.meets_target, trade.proved, trade.designs), (smallest.is_some(), true, all.len()));
        prop_assert_eq!(trade.advice.is_some(), smallest.is_none());
        assert_near(trade.best.share(), highest(smallest), 1e-6);
        let tied = all.iter().filter(|one| smallest.is_none_or(|size| one.0 == size) && one.2 > highest(smallest) - 1e-9);
        prop_assert_eq!(Some((trade.best.assessment.satellites, trade.best.planes)), tied.map(|one| (one.0, one.1)).min());

        let mut frontier = trade.frontier.iter().peekable();
        let mut reached = 0.0;
        for size in all[0].0..=MOST as usize {
            if let Some(system) = frontier.next_if(|system| system.assessment.satellites == size) {
                reached = system.share();
                assert_near(reached, highest(Some(size)), 1e-6);
            } else {
                prop_assert!(highest(Some(size)) < reached);
            }
        }
        // A bound in the table holds for its design, whose share is one of those of its shape.
        for row in &trade.tried {
            let alike = all.iter().filter(|one| (one.0, one.1) == (row.satellites as usize, row.planes));
            prop_assert!(alike.map(|one| one.2).fold(1.0, f64::min) <= row.share_bound + 1e-6);
        }
    }

    #[test]
    fn the_cheapest_system_equals_trying_every_design_with_every_network(
        inputs in any_inputs(), mut question in any_question(), satellite in 0.5..4.0, plane in prop_oneof![Just(0.0), 0.0..3.0],
    ) {
        let mut prices = Prices::new(satellite);
        prices.plane = plane;
        question.prices = Some(prices);
        let mut meeting = Vec::new();
        for (satellites, planes, study) in every_design(&inputs, &question) {
            for set in (1..1_usize << STATIONS).filter(|set| set.count_ones() as usize <= question.count) {
                let network = || (0..STATIONS).filter(|k| set >> k & 1 == 1).map(|k| &study.stations()[k]);
                let ids: Vec<String> = network().map(|station| station.id.clone()).collect();
                let share = assess(&study, &ids, &question.terms, &Monitor::default()).unwrap().figures.alerted_within_share;
                let of_stations: f64 = network().map(|station| station.cost.unwrap()).sum();
                let cost = satellite * f64::from(satellites) + plane * f64::from(planes) + of_stations;
                meeting.extend((share >= question.share).then_some((cost, share)));
            }
        }
        let trade = search(&inputs, &question, None);
        prop_assert_eq!(trade.meets_target, !meeting.is_empty());
        if let Some(least) = meeting.iter().map(|one| one.0).reduce(f64::min) {
            assert_near(trade.best.cost.unwrap(), least, 1e-9);
            let cheapest = meeting.iter().filter(|one| one.0 < least + 1e-9);
            assert_near(trade.best.share(), cheapest.map(|one| one.1).fold(0.0, f64::max), 1e-6);
        }
    }

    #[test]
    fn going_on_from_other_searches_gives_the_same_answer(inputs in any_inputs(), question in any_question(), other_share in 0.1..1.0) {
        let fresh = search(&inputs, &question, None);
        let mut stopped = question.clone();
        stopped.stop = stopped.stop.after(0.0);
        let first = search(&inputs, &stopped, None);
        prop_assert!(first.stopped_early && first.proved == first.unsearched.is_none());
        let mut other = question.clone();
        (other.share, other.family.max_satellites) = (other_share, 3);
        for known in [search(&inputs, &other, Some(&first)), first] {
            let resumed = search(&inputs, &question, Some(&known));
            prop_assert_eq!((&resumed.best, &resumed.frontier), (&fresh.best, &fresh.frontier));
        }
    }

    #[test]
    fn the_eased_targets_that_are_advised_are_met(inputs in any_inputs(), mut question in any_question()) {
        (question.share, question.terms.within_min) = (0.9, 30.0);
        let advice = search(&inputs, &question, None).advice.unwrap();
        let (_, eased) = advice.split_once("it would meet ").unwrap();
        for flag in eased.trim_end_matches('.').split(", or else ") {
            let mut question = question.clone();
            match flag.split_once(' ').unwrap() {
                ("--share", share) => question.share = share.parse().unwrap(),
                (_, minutes) => question.terms.within_min = minutes.parse().unwrap(),
            }
            prop_assert!(search(&inputs, &question, None).meets_target, "{}", advice);
        }
    }
}
