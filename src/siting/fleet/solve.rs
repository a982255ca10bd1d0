//! From a question to an answer for a fleet: the start, the search, and the cheapest network.

use super::dispatch::ROUNDING;
use super::evaluator::{Effort, Evaluation, Evaluator};
use super::groups::{self, Group};
use super::relaxation::Relaxation;
use super::search::Search;
use super::start::{self, Growth};
use crate::monitor::{Progress, Stop, Task as Bar};
use crate::siting::answer::{Answer, Choice, unreached};
use crate::siting::evaluator::WeightedSum;
use crate::siting::feasible::FeasibleSet;
use crate::siting::model::{Model, Weighted};
use crate::siting::network::Network;
use crate::siting::performance::{Delivery, Performance};
use crate::siting::question::Question;
use crate::siting::relaxation::DEFAULT_TARGET_SHARE;
use crate::siting::rules::tolerance;
use crate::siting::task::Task;
use crate::stochastic::bounds::Tolerance;
use crate::{Error, Result};

/// Where queueing for antennas costs a network more than this share of its value, the relaxation
/// is a poor guide to the others.
const QUEUEING_MATTERS: f64 = 0.003;
/// Of the time limit, for choosing a first network by its schedules.
const START_SHARE: f64 = 0.6;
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
    Ok(evaluator.performance(&evaluator.evaluate(network, Effort::USUAL)))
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
    Ok((evaluator.deliveries(&best).collect(), best.bound))
}

pub fn schedule(
    model: &Model,
    question: &Question,
    network: &Network,
    scenario: usize,
) -> Result<Vec<Task>> {
    // Only an age limit ties one scenario's schedule to the others'.
    let others = question.max_mean_age_min.map(|_| model.probabilities()).unwrap_or_default();
    let mut evaluator = evaluator(model, question, others)?;
    keep(&mut evaluator, scenario);
    Ok(evaluator.evaluate(network, Effort::USUAL).tasks())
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
        Search::new(&evaluator, &relaxation, feasible, &groups, Some(first.clone()), None);
    search.run(&mut Progress::default().begin("site", PARTS))?;
    question.monitor().check()?;
    let bound = search.bound();
    let best = search.best.unwrap_or(first);
    Ok(Choice { networks: vec![best.network], value: best.value, bound })
}

/// The answer, and the tasks of the `scenario` whose schedule is wanted.
pub fn solve(
    model: &Model,
    question: &Question,
    scenario: Option<usize>,
) -> Result<(Answer, Vec<Task>)> {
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
        // Of the networks that cost no more, take the one that does best.
        feasible.budget = model.cost(&cheapest.network);
        (cheapest, Some(cost_bound))
    } else {
        (first_network(&evaluator, &feasible, bar)?, None)
    };

    let mut relaxation = evaluator.relaxation(first.bounding_sum.clone());
    let mut search =
        Search::new(&evaluator, &relaxation, &feasible, &groups, Some(first.clone()), None);
    search.run(bar)?;
    let value_bound = search.bound();
    let best = search.best.unwrap_or(first);
    let value_bound = Tolerance::default().upper_bound(value_bound, best.value)?;
    let best = without_idle_stations(&evaluator, &mut relaxation, &feasible, best);

    let performance = evaluator.performance(&best);
    let (objective, bound) = match cost_bound {
        Some(bound) => {
            (performance.cost, Tolerance::default().lower_bound(bound, performance.cost)?)
        }
        None => (best.value, value_bound),
    };
    // The search prunes within one rounding, and each idle station may go for another.
    let rounding = 3.0 * ROUNDING * objective;
    Ok((Answer::new(performance, objective, bound, rounding, question), best.tasks()))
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
    let given = start::allowed(feasible, &model.find_stations(&question.start)?);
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
    let first = evaluator.evaluate(&filled, Effort::LEAST);
    let queues = first.bound > first.value * (1.0 + QUEUEING_MATTERS);
    if feasible.additions(&feasible.required).is_empty() || !queues || question.stop.is_due() {
        return Ok(first);
    }
    bar.stand(first.value, relaxation.value(&feasible.all_stations()), &question.stop);
    let improved = start::improve(feasible, &on_sample, filled, &given, &hurried.stop);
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
        if feasible.required.contains(station) || evaluator.question.stop.is_due() {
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

/// The cheapest network that was found to reach the question's target, and a bound on the cost.
///
/// After a greedy start it looks again and again for any network that reaches the target for less.
fn cheapest(
    evaluator: &Evaluator,
    feasible: &FeasibleSet,
    groups: &[Group],
    bar: &mut Bar,
) -> Result<(Evaluation, f64)> {
    let Evaluator { model, question, windows, .. } = *evaluator;
    let most = evaluator.relaxation(evaluator.expectation()).value(&feasible.all_stations());
    let target = question.min_download.unwrap_or(DEFAULT_TARGET_SHARE * most);
    if most < target * (1.0 - ROUNDING) {
        return Err(unreached(question, target, most));
    }
    let reaches = |found: &Evaluation| found.value >= target * (1.0 - ROUNDING);
    let sample = start::sample(windows, &evaluator.probabilities);
    let mut latest = evaluator.evaluate(&feasible.required, Effort::LEAST);
    while !reaches(&latest) && !question.stop.is_due() {
        // One more station, by the sum that is close near this network.
        let sum = WeightedSum {
            scenarios: sample.clone(),
            holding_cost: latest.bounding_sum.holding_cost,
        };
        let mut on_sample = evaluator.relaxation(sum);
        let larger = start::greedy(
            feasible,
            &mut on_sample,
            latest.network.clone(),
            Growth::OneBestBuy,
            &question.stop,
        );
        match evaluator.try_evaluate(&larger, Effort::LEAST) {
            Some(found) if larger != latest.network => latest = found,
            _ => break,
        }
    }

    let mut relaxation = evaluator.relaxation(latest.bounding_sum.clone());
    let mut best = Some(latest).filter(reaches);
    let mut cheaper = feasible.clone();
    let cheapest_addition = feasible
        .free
        .iter()
        .map(|station| feasible.cost_of(*station))
        .fold(f64::INFINITY, f64::min);
    let mut cost_bound = model.cost(&feasible.required);
    if relaxation.value(&feasible.required) < target * (1.0 - ROUNDING) {
        cost_bound += cheapest_addition;
    }
    loop {
        if let Some(best) = &best {
            let cost = model.cost(&best.network);
            cheaper.budget = cost - 3.0 * tolerance(cost);
            if cheaper.budget < cost_bound {
                return Ok((best.clone(), cost));
            }
        }
        let mut search = Search::new(evaluator, &relaxation, &cheaper, groups, None, Some(target));
        search.run(bar)?;
        let is_proved = search.bound() <= target * (1.0 - ROUNDING);
        match (search.best, best) {
            (Some(found), _) => best = Some(found),
            (None, Some(best)) => {
                let cost_bound = if is_proved { model.cost(&best.network) } else { cost_bound };
                return Ok((best, cost_bound));
            }
            (None, None) if is_proved || question.stop.is_due() => {
                return Err(unreached(question, target, most));
            }
            (None, None) => {
                let cause = format!("no schedule with a download of {target:.3} was found");
                return Err(Error::infeasible(cause)
                    .hint("it is at the edge of what the antennas allow: ease it a little"));
            }
        }
    }
}
