//! Bookings against their rules, against a MILP that shares no code with them, and against enumeration.

use blastoff::segment::{Antennas, BookingRules, Coefficients, Flow, Timeline};
use blastoff::siting::{Contact, Model, Question, Request, Selection};
use blastoff::time::seconds_between;
use blastoff::validate::Validation;
use highs::{Col, HighsModelStatus, RowProblem, Sense};
use proptest::prelude::*;

use crate::fleet_properties::fly;
use crate::instances::{Instance, LENGTH_S, instances, question};
use crate::support::{assert_near, seeded};

/// Every edge of a small case is a whole number of these.
const SLOT_S: f64 = 30.0;
const SLOTS: usize = 44;

fn rules(setup_s: f64, least_s: f64, by_minute: f64, by_contact: f64) -> BookingRules {
    let mut rules = BookingRules::default();
    (rules.setup_s, rules.min_booking_s) = (Some(setup_s), Some(least_s));
    (rules.price_per_minute, rules.price_per_contact) = (Some(by_minute), Some(by_contact));
    rules
}

fn any_rules() -> impl Strategy<Value = BookingRules> {
    let or_zero = |most: f64| prop_oneof![Just(0.0), 0.0..most];
    (or_zero(120.0), or_zero(300.0), or_zero(20.0), or_zero(100.0))
        .prop_map(|(a, b, c, d)| rules(a, b, c, d))
}

fn uncut(instance: &Instance) -> Coefficients {
    instance.on(Timeline::uncut(LENGTH_S, &instance.contacts))
}

fn ask(
    instance: &Instance,
    count: usize,
    horizon_hours: Option<f64>,
    rules: BookingRules,
) -> Question {
    let mut question = question(count, instance.buffer, horizon_hours);
    question.antennas = instance.antennas.to_string().parse::<Antennas>().unwrap();
    question.booking = rules;
    question
}

/// Asserts every rule of a booking, and the totals, straight from the instance.
fn check(
    instance: &Instance,
    coefficients: &Coefficients,
    rules: BookingRules,
    selection: &Selection,
) {
    let seconds =
        |one: &Contact| [one.start, one.end].map(|time| seconds_between(coefficients.start, time));
    let (performance, contacts) = (&selection.answer.performance, &selection.contacts);
    for (index, one) in contacts.iter().enumerate() {
        let [start_s, end_s] = seconds(one);
        let holds = |(station, flow): &&(usize, Flow)| {
            (*station, flow.satellite) == (one.station, one.satellite)
                && flow.start_s <= start_s
                && end_s <= flow.end_s
        };
        let (_, window) = instance.contacts.iter().find(holds).expect("it is inside one window");
        assert!(performance.stations.contains(&one.station.to_string()));
        assert!(
            end_s - start_s >= rules.min_booking_s.unwrap() - 1e-6 && end_s > start_s,
            "{one:?}"
        );
        assert!((0.0..=window.rate * (end_s - start_s) + 1e-4).contains(&one.download), "{one:?}");
        assert!(one.antenna < instance.antennas as usize);
        let price = rules.price_per_contact.unwrap()
            + rules.price_per_minute.unwrap() * (end_s - start_s) / 60.0;
        assert_near(one.price, price, 1e-6);
        for other in contacts[..index].iter().filter(|other| other.scenario == one.scenario) {
            let apart_s = (start_s - seconds(other)[1]).max(seconds(other)[0] - end_s);
            if other.satellite == one.satellite {
                assert!(apart_s >= 0.0, "{one:?} {other:?}");
            } else if (other.station, other.antenna) == (one.station, one.antenna) {
                assert!(apart_s >= rules.setup_s.unwrap() - 1e-6, "{one:?} {other:?}");
            }
        }
    }
    let total: f64 = instance.scenarios.iter().map(|(weight, _)| weight).sum();
    let mean = |of: fn(&Contact) -> f64| {
        contacts.iter().map(|one| instance.scenarios[one.scenario].0 * of(one)).sum::<f64>() / total
    };
    assert_near(mean(|one| one.download), performance.expected_download, 1e-3);
    assert_near(mean(|one| one.price), performance.expected_contact_price.unwrap(), 1e-6);
}

/// Selects, and checks the bookings, the first scenario's schedule, and that `validate` agrees.
fn select(instance: &Instance, question: Question) -> blastoff::Result<Selection> {
    let (coefficients, rules) = (uncut(instance), question.booking);
    let (model, mut request) = (Model::new(&coefficients)?, Request::new(question));
    request.schedule = Some("fire 0".to_owned());
    let selection = request.select(&model, &mut Vec::new())?;
    check(instance, &coefficients, rules, &selection);
    let schedule = request.schedule_of(&model, &selection)?;
    let in_first =
        selection.contacts.iter().filter(|one| one.scenario == 0).map(|one| one.download);
    assert_near(fly(instance, &coefficients, &schedule).0, in_first.sum(), 1e-3);
    let mut validation = Validation::default();
    validation.check_schedule(
        &coefficients,
        &selection,
        &selection.rules.unwrap(),
        &schedule,
        Some(&selection.contacts),
    );
    assert!(validation.ok, "{validation:?}");
    Ok(selection)
}

/// A crowded case on the slots, with one scenario and all rates 1. Each satellite sees the target
/// twice, and in between may pass each of two stations. With `overlaps`, those may come together.
fn small(
    fleets: std::ops::RangeInclusive<usize>,
    overlaps: bool,
) -> impl Strategy<Value = Instance> {
    let pass = || (0..7_u32, 2..10_u32);
    let round = move || (2..9_u32, pass(), prop::option::weighted(0.7, pass()));
    (prop::collection::vec([round(), round()], fleets), 4..14_u32, 1..3_u32).prop_map(
        move |(fleet, buffer, antennas)| {
            let (mut contacts, mut sightings) = (Vec::new(), Vec::new());
            for (satellite, rounds) in fleet.iter().enumerate() {
                for (origin, (seen, first, second)) in [0, 22].into_iter().zip(rounds) {
                    let flow = |start: u32, length: u32| {
                        let [start_s, end_s] = [start, (start + length).min(21)]
                            .map(|slot| SLOT_S * f64::from(origin + slot));
                        Flow { satellite, start_s, end_s, rate: 1.0 }
                    };
                    sightings.push(flow(8 - seen, *seen));
                    let from = if overlaps { 4 } else { 8 };
                    let passes = [(0, Some(*first)), (1, *second)].into_iter();
                    contacts.extend(passes.filter_map(|(station, pass)| {
                        Some((station, flow(from + pass?.0, pass?.1)))
                    }));
                }
            }
            let antennas = if fleet.len() > 3 { antennas } else { 1 };
            Instance {
                fleet: fleet.len(),
                costs: vec![20.0, 50.0],
                contacts,
                scenarios: vec![(1.0, sightings)],
                buffer: SLOT_S * f64::from(buffer),
                antennas,
            }
        },
    )
}

/// With a binary for each satellite, antenna and slot: the most value, or with a `target` the least
/// price, if that can be reached.
fn by_milp(
    instance: &Instance,
    open: &[usize],
    rules: BookingRules,
    holding_cost: f64,
    target: Option<f64>,
) -> Option<f64> {
    let [setup, least] =
        [rules.setup_s, rules.min_booking_s].map(|seconds| (seconds.unwrap() / SLOT_S) as usize);
    let (gain, pay) = if target.is_some() { (0.0, -1.0) } else { (1.0, 0.0) };
    let is_on = |flow: &Flow, satellite, slot: usize| {
        flow.satellite == satellite && (flow.start_s..flow.end_s).contains(&(SLOT_S * slot as f64))
    };
    let antennas: Vec<usize> =
        open.iter().flat_map(|station| vec![*station; instance.antennas as usize]).collect();
    let (mut lp, mut sent, mut booked) = (RowProblem::default(), Vec::new(), Vec::new());
    for satellite in 0..instance.fleet {
        let mut of_antenna = |station: &usize| -> Vec<Col> {
            let in_view = |slot| {
                instance
                    .contacts
                    .iter()
                    .any(|(at, flow)| at == station && is_on(flow, satellite, slot))
            };
            let cost = pay * rules.price_per_minute.unwrap() * SLOT_S / 60.0;
            (0..SLOTS + least + setup)
                .map(|slot| lp.add_integer_column(cost, 0..=u8::from(in_view(slot))))
                .collect()
        };
        let own: Vec<Vec<Col>> = antennas.iter().map(&mut of_antenna).collect();
        let mut held = lp.add_column(0.0, 0..=0);
        for slot in 0..SLOTS {
            let sees = instance.scenarios[0].1.iter().any(|flow| is_on(flow, satellite, slot));
            let (collected, download) = (
                lp.add_column(0.0, 0.0..=SLOT_S * f64::from(u8::from(sees))),
                lp.add_column(gain, 0..),
            );
            let level = lp.add_column(-holding_cost * SLOT_S, 0.0..=instance.buffer);
            lp.add_row(0..=0, [(held, 1.0), (collected, 1.0), (download, -1.0), (level, -1.0)]);
            lp.add_row(..=SLOT_S, [(collected, 1.0), (download, 1.0)]);
            lp.add_row(..=1, own.iter().map(|slots| (slots[slot], 1.0)));
            lp.add_row(
                ..=0,
                own.iter().map(|slots| (slots[slot], -SLOT_S)).chain([(download, 1.0)]),
            );
            for slots in own.iter().filter(|_| slot > 0) {
                let starts = lp.add_column(pay * rules.price_per_contact.unwrap(), 0..=1);
                lp.add_row(0.., [(starts, 1.0), (slots[slot], -1.0), (slots[slot - 1], 1.0)]);
                (1..least).for_each(|later| {
                    lp.add_row(0.., [(slots[slot + later], 1.0), (starts, -1.0)])
                });
            }
            sent.push((download, 1.0));
            held = level;
        }
        booked.push(own);
    }
    for (antenna, slot) in
        (0..antennas.len()).flat_map(|antenna| (0..SLOTS).map(move |slot| (antenna, slot)))
    {
        for (satellite, later) in (0..instance.fleet)
            .flat_map(|satellite| (0..=setup).map(move |later| (satellite, later)))
        {
            let of = |other: usize| {
                booked[other][antenna][if other == satellite { slot } else { slot + later }]
            };
            lp.add_row(..=1, (0..instance.fleet).map(|other| (of(other), 1.0)));
        }
    }
    lp.add_row(target.unwrap_or(0.0).., sent);
    let mut model = lp.optimise(Sense::Maximise);
    model.set_option("mip_rel_gap", 1e-6);
    let solved = model.solve();
    (solved.status() == HighsModelStatus::Optimal).then(|| solved.objective_value().abs())
}

fn on_slots() -> impl Strategy<Value = BookingRules> {
    (0..3_u8, 1..6_u8).prop_map(|(setup, least)| {
        rules(SLOT_S * f64::from(setup), SLOT_S * f64::from(least), 0.0, 0.0)
    })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_booking_keeps_every_rule(
        instance in instances(1..=5), antennas in prop::sample::select(&[1, 1, 2, 9]), rules in any_rules(),
        horizon in prop::option::of(0.2..6.0), count in 1..4_usize,
    ) {
        let instance = Instance { antennas, ..instance };
        let mut question = ask(&instance, count, horizon, rules);
        question.gap = 0.1;
        let answer = select(&instance, question.clone()).unwrap().answer;
        question.booking = BookingRules::default();
        let free = Model::new(&uncut(&instance)).unwrap().solve(&question).unwrap();
        prop_assert!(answer.objective <= answer.bound && answer.objective <= free.bound + 1e-3);
    }

    #[test]
    fn the_cheapest_bookings_keep_the_rules_the_download_and_the_age(
        instance in instances(1..=3), rules in any_rules(), share in 0.1..0.7, age_min in prop::option::of(8.0..30.0),
    ) {
        let mut question = ask(&instance, usize::MAX, None, rules);
        question.gap = 0.5;
        let target = share * select(&instance, question.clone()).unwrap().answer.objective;
        (question.min_download, question.max_mean_age_min) = (Some(target), age_min);
        match select(&instance, question) {
            Ok(Selection { answer, .. }) => {
                let performance = &answer.performance;
                prop_assert!(performance.expected_download >= target - 1e-3 && answer.bound <= answer.objective);
                prop_assert!(age_min.zip(performance.mean_age_min).is_none_or(|(most, age)| age <= most + 1e-4));
                assert_near(answer.objective, performance.cost + performance.expected_contact_price.unwrap(), 1e-9);
            }
            Err(error) => prop_assert!(age_min.is_some() && error.kind() == blastoff::ErrorKind::Infeasible, "{error}"),
        }
    }

    #[test]
    fn the_volume_is_within_a_hundredth_of_the_milp_and_never_above(instance in small(2..=4, false), rules in on_slots()) {
        let mut question = ask(&instance, 2, None, rules);
        question.required = vec!["0".to_owned(), "1".to_owned()];
        let (answer, best) = (select(&instance, question).unwrap().answer, by_milp(&instance, &[0, 1], rules, 0.0, None).unwrap());
        prop_assert!(0.99 * best <= answer.objective && answer.objective <= best + 1e-3 && best <= answer.bound + 1e-3, "{best} {answer:?}");
    }

    /// Bookings may end within a slot, and so beat the MILP here.
    #[test]
    fn fresh_data_and_passing_it_straight_through_lose_under_a_hundredth(instance in small(2..=4, true), rules in on_slots(), hours in prop::option::of(0.3..2.0)) {
        let mut question = ask(&instance, 2, hours, rules);
        question.required = vec!["0".to_owned(), "1".to_owned()];
        let best = by_milp(&instance, &[0, 1], rules, hours.map_or(0.0, |hours| 1.0 / (3600.0 * hours)), None).unwrap();
        let answer = select(&instance, question).unwrap().answer;
        prop_assert!(0.99 * best <= answer.objective && best <= answer.bound + 1e-3, "{best} {answer:?}");
    }

    #[test]
    fn the_cheapest_mix_is_near_the_milps_and_its_bound_is_below(
        instance in small(1..=3, false), rules in on_slots(), by_minute in prop::sample::select(&[0.0, 10.0, 22.0]),
        by_contact in prop::sample::select(&[0.0, 25.0, 175.0]), share in 0.2..0.9_f64,
    ) {
        let rules = self::rules(rules.setup_s.unwrap(), rules.min_booking_s.unwrap(), by_minute, by_contact);
        let target = SLOT_S * (share * by_milp(&instance, &[0, 1], rules, 0.0, None).unwrap() / SLOT_S).floor();
        prop_assume!(target > 0.0);
        let total = |open: &[usize]| {
            Some(by_milp(&instance, open, rules, 0.0, Some(target))? + open.iter().map(|station| instance.costs[*station]).sum::<f64>())
        };
        let least = [&[0][..], &[1], &[0, 1]].into_iter().filter_map(total).fold(f64::INFINITY, f64::min);
        let mut question = ask(&instance, usize::MAX, None, rules);
        question.min_download = Some(target);
        let answer = select(&instance, question).unwrap().answer;
        prop_assert!(answer.bound <= least + 1e-3 && least <= answer.objective + 1e-3 && answer.objective <= 1.01 * least, "{least} {answer:?}");
    }

    #[test]
    fn a_limit_on_the_gaps_gives_the_best_network_that_keeps_it(instance in instances(1..=2), count in 1..4_usize, gap_min in 35.0..90.0) {
        let instance = Instance { antennas: 9, ..instance };
        let mut question = ask(&instance, count, None, BookingRules::default());
        let keeps_it = |ids: &[String], satellite: usize| {
            let is_open = |(station, flow): &&(usize, Flow)| flow.satellite == satellite && ids.contains(&station.to_string());
            let windows: Vec<Flow> = instance.contacts.iter().filter(is_open).map(|(_, flow)| *flow).collect();
            let longest_s = |from_s: f64| {
                let next = windows.iter().filter(|flow| flow.end_s > from_s).map(|flow| flow.start_s);
                next.fold(LENGTH_S, f64::min) - from_s
            };
            windows.iter().map(|flow| flow.end_s).chain([0.0]).all(|from_s| longest_s(from_s) <= 60.0 * gap_min)
        };
        let coefficients = instance.coefficients();
        let model = Model::new(&coefficients).unwrap();
        let mut allowed = instance.enumerate(&model, &question);
        allowed.retain(|network| (0..instance.fleet).all(|satellite| keeps_it(&network.stations, satellite)));
        question.max_contact_gap_min = Some(gap_min);
        match (model.solve(&question), allowed.iter().map(|network| network.value).reduce(f64::max)) {
            (Ok(answer), Some(best)) => {
                prop_assert!(allowed.iter().any(|network| network.stations == answer.performance.stations));
                assert_near(answer.objective, best, 1e-3);
            }
            (Err(error), None) => prop_assert!(error.to_string().contains("min with no station in view")),
            (answer, best) => prop_assert!(false, "{answer:?} {best:?}"),
        }
    }
}
