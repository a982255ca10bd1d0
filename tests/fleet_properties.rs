//! Siting in continuous time against an LP on segments, against enumeration, and by flying its
//! schedules.

use blastoff::segment::{Antennas, Coefficients, Flow, Timeline};
use blastoff::siting::{Activity, Model, Question, Request};
use blastoff::time::seconds_between;
use proptest::prelude::*;

use crate::instances::{Instance, LENGTH_S, instances, question};
use crate::support::{assert_near, seeded};

/// More than any fleet here has satellites.
const PLENTY: u32 = 99;

fn fleets() -> impl Strategy<Value = Instance> {
    (instances(2..=6), prop::sample::select(&[1, 1, 2, PLENTY]))
        .prop_map(|(instance, antennas)| Instance { antennas, ..instance })
}

fn uncut(instance: &Instance) -> Coefficients {
    instance.on(Timeline::uncut(LENGTH_S, &instance.contacts))
}

fn ask(instance: &Instance, count: usize, horizon_hours: Option<f64>) -> Question {
    let mut question = question(count, instance.buffer, horizon_hours);
    question.antennas = match instance.antennas {
        PLENTY => Antennas::Unlimited,
        count => count.to_string().parse().unwrap(),
    };
    question
}

fn ids(stations: &[usize]) -> Vec<String> {
    stations.iter().map(usize::to_string).collect()
}

/// Each scenario's probability and its LP's value.
fn by_lp(instance: &Instance, open: &[usize], horizon_hours: Option<f64>) -> Vec<(f64, f64)> {
    let holding_cost = horizon_hours.map_or(0.0, |hours| 1.0 / (3600.0 * hours));
    let total: f64 = instance.scenarios.iter().map(|(weight, _)| weight).sum();
    let solve = |(weight, flows): &(f64, Vec<Flow>)| {
        (weight / total, instance.by_lp(flows, open, holding_cost))
    };
    instance.scenarios.iter().map(solve).collect()
}

fn mean(values: &[(f64, f64)]) -> f64 {
    values.iter().map(|(probability, value)| probability * value).sum()
}

/// The mean of the worst `tail` of the probability.
fn worst(mut values: Vec<(f64, f64)>, tail: f64) -> f64 {
    values.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut left = tail;
    for (probability, _) in &mut values {
        *probability = probability.min(left);
        left -= *probability;
    }
    mean(&values) / tail
}

/// Each network of at most `count` stations, and its cost.
fn networks(instance: &Instance, count: usize) -> Vec<(Vec<usize>, f64)> {
    let stations = instance.costs.len();
    let network = |bits: u32| (0..stations).filter(|j| bits >> j & 1 == 1).collect::<Vec<_>>();
    let priced = |open: Vec<usize>| {
        let cost = open.iter().map(|j| instance.costs[*j]).sum();
        (open, cost)
    };
    (0..1 << stations).map(network).filter(|open| open.len() <= count).map(priced).collect()
}

/// Flies the schedule of the first scenario, checking every limit. Gives the download and ∫B dt.
pub fn fly(instance: &Instance, coefficients: &Coefficients, schedule: &[Activity]) -> (f64, f64) {
    let seconds = |time| seconds_between(coefficients.start, time);
    let mut edges: Vec<f64> =
        schedule.iter().flat_map(|one| [seconds(one.start), seconds(one.end)]).collect();
    let windows = instance.contacts.iter().map(|(_, flow)| flow).chain(&instance.scenarios[0].1);
    edges.extend(windows.flat_map(|flow| [flow.start_s, flow.end_s]));
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let (mut held, mut download, mut holding) = (vec![0.0; instance.fleet], 0.0, 0.0);
    for pair in edges.windows(2) {
        let (middle, length) = ((pair[0] + pair[1]) / 2.0, pair[1] - pair[0]);
        let before: f64 = held.iter().sum();
        let mut busy = vec![0.0; instance.fleet];
        let mut antennas = vec![0.0; instance.costs.len()];
        for one in
            schedule.iter().filter(|one| seconds(one.start) < middle && middle < seconds(one.end))
        {
            let satellite: usize = one.satellite[1..].parse().unwrap();
            let station: Option<usize> = one.station.as_ref().map(|id| id.parse().unwrap());
            let is_on = |flow: &&Flow| {
                flow.satellite == satellite && flow.start_s < middle && middle < flow.end_s
            };
            let window = match station {
                Some(station) => instance
                    .contacts
                    .iter()
                    .filter(|(j, _)| *j == station)
                    .map(|(_, flow)| flow)
                    .find(is_on),
                None => instance.scenarios[0].1.iter().find(is_on),
            };
            let rate = window.expect("it acts only within a window").rate;
            let moved = one.amount * length / seconds_between(one.start, one.end);
            assert!(moved <= rate * one.time_share * length + 1e-5, "{one:?} is too fast");
            busy[satellite] += one.time_share;
            held[satellite] += if station.is_some() { -moved } else { moved };
            if let Some(station) = station {
                antennas[station] += one.time_share;
                download += moved;
            }
        }
        assert!(busy.iter().all(|share| *share < 1.0 + 1e-9), "{busy:?} at {middle}");
        assert!(
            antennas.iter().all(|used| *used < f64::from(instance.antennas) + 1e-9),
            "{antennas:?} at {middle}"
        );
        assert!(
            held.iter().all(|level| (-1e-4..instance.buffer + 1e-4).contains(level)),
            "{held:?} at {middle}"
        );
        holding += length * (before + held.iter().sum::<f64>()) / 2.0;
    }
    (download, holding)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_objective_is_earned_by_a_schedule_that_can_be_flown(mut instance in fleets(), count in 1..4_usize, horizon in prop::option::of(0.1..6.0)) {
        instance.scenarios.truncate(1);
        let coefficients = uncut(&instance);
        let (model, request) = (Model::new(&coefficients).unwrap(), Request::new(ask(&instance, count, horizon)));
        let selection = request.select(&model, &mut Vec::new()).unwrap();
        let (download, holding) = fly(&instance, &coefficients, &request.schedule_of(&model, &selection).unwrap());
        assert_near(selection.answer.performance.expected_download, download, 1e-4);
        assert_near(selection.answer.objective, download - horizon.map_or(0.0, |hours| holding / (3600.0 * hours)), 1e-3);
    }

    #[test]
    fn a_networks_lp_lies_between_its_objective_and_its_bound(instance in fleets(), bits in 1..8_u32, horizon in prop::option::of(0.1..6.0)) {
        let open: Vec<usize> = (0..3).filter(|j| bits >> j & 1 == 1).collect();
        let mut question = ask(&instance, open.len(), horizon);
        question.required = ids(&open);
        let answer = Model::new(&uncut(&instance)).unwrap().solve(&question).unwrap();
        let exact = mean(&by_lp(&instance, &open, horizon));
        prop_assert!(exact <= answer.bound + 1e-3, "{exact} {answer:?}");
        // Within a segment the LP can only keep a steady pace, so fresh data may beat it.
        prop_assert!(horizon.is_some() || answer.objective <= exact + 1e-3, "{exact} {answer:?}");
        prop_assert!(answer.objective >= 0.997 * exact, "{exact} {answer:?}");
        prop_assert!(instance.antennas != PLENTY || answer.gap == 0.0, "{answer:?}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_network_beats_the_bound(
        instance in fleets(), count in 1..4_usize, horizon in prop::option::of(0.3..6.0),
        risk in prop::option::of((0.1..=1.0, 0.05..0.6)), budget in prop::option::of(5.0..10.0), rules in 0..4,
    ) {
        let mut question = ask(&instance, count, horizon);
        (question.risk_weight, question.risk_tail) = risk.unwrap_or((0.0, 0.1));
        question.budget = budget;
        question.required.extend((rules == 1).then(|| "0".to_owned()));
        question.forbidden.extend((rules == 2).then(|| "1".to_owned()));
        let mut allowed = networks(&instance, count);
        allowed.retain(|(open, cost)| *cost <= budget.unwrap_or(f64::INFINITY) && (rules != 1 || open.contains(&0)) && (rules != 2 || !open.contains(&1)));
        let value = |(open, _): &(Vec<usize>, f64)| {
            let values = by_lp(&instance, open, horizon);
            (1.0 - question.risk_weight) * mean(&values) + question.risk_weight * worst(values, question.risk_tail)
        };
        let best = allowed.iter().map(value).fold(0.0, f64::max);
        let coefficients = uncut(&instance);
        let model = Model::new(&coefficients).unwrap();
        let answer = model.solve(&question).unwrap();
        prop_assert!(allowed.iter().any(|(open, _)| ids(open) == answer.performance.stations));
        prop_assert!(horizon.is_some() || answer.objective <= best + 1e-3, "{best} {answer:?}");
        prop_assert!(0.997 * best <= answer.objective && best <= answer.bound + 1e-3, "{best} {answer:?}");
        prop_assert!(instance.antennas != PLENTY || answer.gap == 0.0, "{answer:?}");
        question.stop = question.stop.after(0.0);
        let hurried = model.solve(&question).unwrap();
        prop_assert!(hurried.objective <= answer.bound + 1e-3 && best <= hurried.bound + 1e-3, "{best} {hurried:?}");
    }

    #[test]
    fn the_cheapest_network_lies_between_the_bound_and_the_cost(instance in fleets(), share in 0.2..0.85) {
        let all: Vec<(f64, f64)> = networks(&instance, 9).iter().map(|(open, cost)| (mean(&by_lp(&instance, open, None)), *cost)).collect();
        let target = share * all.iter().map(|(value, _)| *value).fold(0.0, f64::max);
        prop_assume!(target > 0.0);
        let least = all.iter().filter(|(value, _)| *value >= target).map(|(_, cost)| *cost).fold(f64::INFINITY, f64::min);
        let mut question = ask(&instance, usize::MAX, None);
        question.min_download = Some(target);
        let answer = Model::new(&uncut(&instance)).unwrap().solve(&question).unwrap();
        prop_assert!(answer.performance.expected_download >= target - 1e-3);
        prop_assert!(answer.bound <= least && least <= answer.objective, "{least} {answer:?}");
        prop_assert!(instance.antennas != PLENTY || answer.objective == least, "{least} {answer:?}");
    }

    #[test]
    fn an_age_limit_holds_in_the_schedule(mut instance in fleets(), age_min in 2.0..20.0) {
        instance.scenarios.truncate(1);
        let mut request = Request::new(ask(&instance, usize::MAX, None));
        (request.question.max_mean_age_min, request.question.min_download) = (Some(age_min), Some(50.0));
        let coefficients = uncut(&instance);
        let model = Model::new(&coefficients).unwrap();
        match request.select(&model, &mut Vec::new()) {
            Ok(selection) => {
                let (download, holding) = fly(&instance, &coefficients, &request.schedule_of(&model, &selection).unwrap());
                prop_assert!(download > 50.0 - 1e-3 && holding < 60.0 * age_min * download * (1.0 + 1e-5));
            }
            Err(error) => prop_assert_eq!(error.kind(), blastoff::ErrorKind::Infeasible),
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn under_heavy_contention_the_schedule_is_within_three_thousandths_of_the_lp(
        instance in instances(16..=24), antennas in 1..3_u32, horizon in prop::option::of(0.3..6.0),
    ) {
        let instance = Instance { antennas, ..instance };
        let mut question = ask(&instance, 2, horizon);
        question.required = ids(&[0, 1]);
        let answer = Model::new(&uncut(&instance)).unwrap().solve(&question).unwrap();
        let exact = mean(&by_lp(&instance, &[0, 1], horizon));
        prop_assert!(0.997 * exact <= answer.objective && exact <= answer.bound + 1e-3, "{exact} {answer:?}");
    }

    #[test]
    fn a_bound_that_counts_queues_holds_for_every_network(mut instance in instances(12..=16), horizon in prop::option::of(0.3..6.0), gap in 0.0..0.1) {
        instance.scenarios.truncate(1);
        let mut question = ask(&instance, 2, horizon);
        question.gap = gap;
        let answer = Model::new(&uncut(&instance)).unwrap().solve(&question).unwrap();
        for (open, _) in networks(&instance, 2) {
            prop_assert!(mean(&by_lp(&instance, &open, horizon)) <= answer.bound + 1e-3, "{open:?} {answer:?}");
        }
    }
}
