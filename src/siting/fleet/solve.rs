//! From a question to an answer for a fleet: the start, the search, and the schedules.

use std::time::Instant;

use super::cheapest::cheapest;
use super::dispatch::ROUNDING;
use super::evaluation::{Effort, Evaluation};
use super::evaluator::Evaluator;
use super::relaxation::Relaxation;
use super::search::{Goal, Search};
use super::start::{self, Growth};
use super::{cover, groups};
use crate::monitor::{Progress, Stop, Task as Bar};
use crate::siting::answer::Choice;
use crate::siting::contacts::Solution;
use crate::siting::{
    Answer, Delivery, FeasibleSet, Model, Network, Performance, Question, Task, Weighted,
};
use crate::stochastic::bounds::Tolerance;
use crate::tables::Contact;
use crate::time::after;
use crate::{Error, Result};

/// Where queueing for antennas costs a network more than this share of its value, the relaxation
/// is a poor guide to the others.
const QUEUEING_MATTERS: f64 = 0.003;
/// Of the time limit, for choosing a first network by its schedules.
const START_SHARE: f64 = 0.6;
/// A network's first rounds of pricing take about this many times as long as its first schedules.
const PRICING_TIME: f64 = 7.0;
/// Progress is in thousandths of the time limit.
const PARTS: usize = 1000;

fn evaluator<'a>(
    model: &'a Model,
    question: &'a Question,
    probabilities: Vec<Weighted>,
) -> Result<Evaluator<'a>> {
    let windows =
        model.windows.as_ref().ok_or_else(|| Error::solver("the model is on segments"))?;
    Ok(Evaluator::new(model, windows, question, probabilities))
}

pub fn evaluate(model: &Model, question: &Question, network: &Network) -> Result<Performance> {
    let evaluator = evaluator(model, question, model.probabilities())?;
    Ok(evaluator
        .performance(&at_least_price(&evaluator, evaluator.evaluate(network, Effort::USUAL))))
}

/// With only the bookings that the question's download needs, if it has one and they have prices.
fn at_least_price(evaluator: &Evaluator, most: Evaluation) -> Evaluation {
    match evaluator.question.min_download.filter(|_| evaluator.has_prices()) {
        Some(target) => evaluator.economise(most, target),
        None => most,
    }
}

/// What `network` delivers in each scenario with all the effort that there is time for, and a bound
/// on its value.
pub fn deliveries(
    model: &Model,
    question: &Question,
    network: &Network,
) -> Result<(Vec<Delivery>, f64)> {
    let evaluator = evaluator(model, question, model.probabilities())?;
    let mut best = evaluator.evaluate(network, Effort::USUAL);
    while let Some(effort) = best.next_effort().filter(|_| !question.stop.is_due()) {
        best = evaluator.refine(&best, effort);
    }
    let bound = best.bound;
    Ok((evaluator.deliveries(&at_least_price(&evaluator, best)).collect(), bound))
}

pub fn schedule(
    model: &Model,
    question: &Question,
    network: &Network,
    scenario: usize,
) -> Result<Vec<Task>> {
    // Only a target ties one scenario's schedule to the others'.
    let others = if question.seeks_cheapest() { model.probabilities() } else { Vec::new() };
    let mut evaluator = evaluator(model, question, others)?;
    keep(&mut evaluator, scenario);
    Ok(at_least_price(&evaluator, evaluator.evaluate(network, Effort::USUAL)).tasks())
}

/// Has the evaluator keep the schedule of `scenario`, even if that has no weight.
fn keep(evaluator: &mut Evaluator, scenario: usize) {
    evaluator.kept = Some(scenario);
    if evaluator.probabilities.iter().all(|term| term.scenario != scenario) {
        evaluator.probabilities.push(Weighted { scenario, weight: 0.0 });
    }
}

/// The best network if `scenario` were certain, starting from the `chosen` one.
pub fn best_for(
    feasible: &FeasibleSet,
    question: &Question,
    scenario: usize,
    chosen: &Network,
) -> Result<Choice> {
    question.monitor().check()?;
    let evaluator = evaluator(feasible.model, question, vec![Weighted::certain(scenario)])?;
    let relaxation = evaluator.relaxation(evaluator.expectation());
    let groups = groups::tree(feasible, evaluator.windows, &evaluator.probabilities);
    let first = evaluator.evaluate(chosen, Effort::LEAST);
    let mut search =
        Search::new(&evaluator, &relaxation, feasible, &groups, Some(first.clone()), Goal::Best);
    search.run(&mut Progress::default().begin("site", PARTS))?;
    question.monitor().check()?;
    let bound = search.bound();
    let best = search.best.unwrap_or(first);
    Ok(Choice { networks: vec![best.network], value: best.value, bound })
}

/// The answer with its bookings, and the schedule of a `scenario` if one is wanted.
pub fn solve(model: &Model, question: &Question, scenario: Option<usize>) -> Result<Solution> {
    let mut feasible = FeasibleSet::new(model, question)?;
    let mut evaluator = evaluator(model, question, model.probabilities())?;
    if let Some(scenario) = scenario {
        keep(&mut evaluator, scenario);
    }
    let bar = &mut question.progress.begin("site", PARTS);
    let groups = match feasible.places_left(&feasible.required) {
        0 => Vec::new(),
        _ => groups::tree(&feasible, evaluator.windows, &evaluator.probabilities),
    };
    let (first, cost_bound) = if question.seeks_cheapest() {
        let (cheapest, cost_bound) = cheapest(&evaluator, &feasible, &groups, bar)?;
        feasible.budget = model.cost(&cheapest.network);
        (cheapest, Some(cost_bound))
    } else {
        (first_network(&evaluator, &feasible, bar)?, None)
    };
    let (best, value_bound) = if cost_bound.is_some() && evaluator.has_prices() {
        (without_unbooked_stations(&evaluator, &feasible, first), 0.0)
    } else {
        // After the cheapest, this takes the one that does best of those that cost no more.
        let mut relaxation = evaluator.relaxation(first.bounding_sum.clone());
        let mut search = Search::new(
            &evaluator,
            &relaxation,
            &feasible,
            &groups,
            Some(first.clone()),
            Goal::Best,
        );
        search.run(bar)?;
        let bound = search.bound();
        let best = search.best.unwrap_or(first);
        let bound = Tolerance::default().upper_bound(bound, best.value)?;
        let best = without_idle_stations(&evaluator, &mut relaxation, &feasible, best);
        (with_fewer_bookings(&evaluator, best), bound)
    };

    let performance = evaluator.performance(&best);
    let (objective, bound) = match (cost_bound, performance.total_cost()) {
        (Some(bound), cost) => (cost, Tolerance::default().lower_bound(bound, cost)?),
        (None, _) => (best.value, value_bound.max(best.value)),
    };
    // The search prunes within one rounding, and each idle station may go for another.
    let rounding = 3.0 * ROUNDING * objective;
    let cost_against_data = match evaluator.has_prices() {
        true if cost_bound.is_some() => evaluator
            .cost_against_data(&evaluator.evaluate(&best.network, best.effort.min(Effort::QUICK))),
        true => evaluator.cost_against_data(&best),
        false => Vec::new(),
    };
    Ok(Solution {
        answer: Answer::new(performance, objective, bound, rounding, question),
        schedule: model.activities(&best.tasks()),
        contacts: contacts(&evaluator, &best),
        cost_against_data,
    })
}

fn contacts(evaluator: &Evaluator, evaluation: &Evaluation) -> Vec<Contact> {
    let origin = evaluator.model.coefficients.start;
    let mut all = Vec::new();
    for (index, term) in evaluator.probabilities.iter().enumerate() {
        all.extend(evaluation.bookings(index).into_iter().map(|booking| Contact {
            scenario: term.scenario,
            satellite: booking.satellite,
            station: booking.station,
            antenna: booking.antenna,
            start: after(origin, booking.time.start_s()),
            end: after(origin, booking.time.end_s()),
            download: booking.download,
            price: evaluator.terms[booking.station].price(booking.time),
        }));
    }
    all
}

/// A first schedule that is proved best has had no work on its price. This gives it some.
fn with_fewer_bookings(evaluator: &Evaluator, best: Evaluation) -> Evaluation {
    let is_untried = evaluator.has_prices() && best.effort == Effort::LEAST;
    let tried = is_untried.then(|| evaluator.try_evaluate(&best.network, Effort::QUICK)).flatten();
    tried.filter(|other| other.value >= best.value * (1.0 - ROUNDING)).unwrap_or(best)
}

fn without_unbooked_stations(
    evaluator: &Evaluator,
    feasible: &FeasibleSet,
    mut best: Evaluation,
) -> Evaluation {
    let bookings = (0..evaluator.probabilities.len()).flat_map(|index| best.bookings(index));
    let needed: Network =
        bookings.map(|booking| booking.station).chain(feasible.required.stations()).collect();
    for station in
        best.network.clone().stations().rev().filter(|station| !needed.contains(*station))
    {
        best.network = Some(best.network.without(station))
            .filter(|fewer| feasible.keeps_in_touch(fewer))
            .unwrap_or(best.network);
    }
    best
}

/// The greedy network on a sample of the scenarios, improved on its schedules where those matter.
fn first_network(
    evaluator: &Evaluator,
    feasible: &FeasibleSet,
    bar: &mut Bar,
) -> Result<Evaluation> {
    let Evaluator { model, question, windows, .. } = *evaluator;
    let hurried = Question { stop: question.stop.share(START_SHARE), ..question.clone() };
    let on_sample =
        Evaluator::new(model, windows, &hurried, start::sample(windows, &evaluator.probabilities));
    let given = start::allowed(
        feasible,
        cover::in_touch(feasible, &question.stop)?,
        &model.find_stations(&question.start)?,
    );
    let mut sampled = on_sample.relaxation(on_sample.expectation());
    // There must be a first answer, so nothing stops this part.
    let mut swapped =
        start::greedy(feasible, &mut sampled, given.clone(), Growth::Fill, &Stop::default());
    // Stations that were given may have been chosen on their schedules, which is better.
    if question.start.is_empty() {
        swapped = start::swap(feasible, &mut sampled, swapped, &hurried.stop.share(0.5));
    }
    // A station may be of use only outside the sample.
    let mut relaxation = evaluator.relaxation(evaluator.expectation());
    let filled =
        start::greedy(feasible, &mut relaxation, swapped, Growth::Fill, &hurried.stop.share(0.5));
    let began = Instant::now();
    let first = evaluator.evaluate(&filled, Effort::LEAST);
    // Pricing the antennas gains more than a swap does, so it must not be crowded out.
    let for_pricing_s = PRICING_TIME * began.elapsed().as_secs_f64();
    let until_pricing_s =
        question.stop.remaining_s().map(|left_s| (left_s - for_pricing_s).max(0.0));
    let swapping =
        until_pricing_s.map_or(hurried.stop.clone(), |left_s| hurried.stop.sooner(left_s));
    let queues = first.bound > first.value * (1.0 + QUEUEING_MATTERS);
    if feasible.additions(&feasible.required).is_empty() || !queues || question.stop.is_due() {
        return Ok(first);
    }
    bar.stand(first.value, relaxation.value(&feasible.all_stations()), &question.stop);
    let improved = start::improve(feasible, &on_sample, filled, &given, &swapping);
    if improved == first.network {
        return Ok(first);
    }
    let second = evaluator.try_evaluate(&improved, Effort::LEAST);
    Ok(second.filter(|second| second.value > first.value).unwrap_or(first))
}

fn without_idle_stations(
    evaluator: &Evaluator,
    relaxation: &mut Relaxation,
    feasible: &FeasibleSet,
    mut best: Evaluation,
) -> Evaluation {
    let least = best.value * (1.0 - ROUNDING);
    for station in best.network.clone().stations().rev() {
        let fewer = best.network.without(station);
        if feasible.required.contains(station)
            || evaluator.question.stop.is_due()
            || !feasible.keeps_in_touch(&fewer)
        {
            continue;
        }
        // The relaxation is the cheaper test, and rules out most.
        if relaxation.value(&fewer) >= relaxation.value(&best.network) * (1.0 - ROUNDING)
            && let Some(found) =
                evaluator.try_evaluate(&fewer, best.effort).filter(|found| found.value >= least)
        {
            best = found;
        }
    }
    best
}
