//! The cheapest network, and bookings, that reach a download.

use super::cover;
use super::dispatch::ROUNDING;
use super::evaluation::{Effort, Evaluation};
use super::evaluator::Evaluator;
use super::groups::Group;
use super::least_cost::cost_of;
use super::search::{Goal, Search};
use super::start::{self, Growth};
use crate::monitor::Task as Bar;
use crate::siting::answer::unreached;
use crate::siting::relaxation::DEFAULT_TARGET_SHARE;
use crate::siting::{FeasibleSet, Question, WeightedSum, tolerance};
use crate::{Error, Result};

/// The cheapest network that was found to reach the question's target, and a bound on the cost.
///
/// After a greedy start it looks again and again for any network that reaches the target for less.
/// Where bookings have prices, one search weighs those with the stations' cost.
pub(super) fn cheapest(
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
    let mut latest = evaluator.evaluate(&cover::in_touch(feasible, &question.stop)?, Effort::LEAST);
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
    if evaluator.has_prices() {
        let first = evaluator.economise(latest, target);
        let goal = Goal::Cheapest(target);
        let mut search = Search::new(evaluator, &relaxation, feasible, groups, Some(first), goal);
        search.run(bar)?;
        let bound = search.bound();
        let best = search.best.filter(|best| best.value > 0.0);
        return best
            .map(|best| (best, cost_of(bound)))
            .ok_or_else(|| none_found(question, target, most, bound == 0.0));
    }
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
        let mut search =
            Search::new(evaluator, &relaxation, &cheaper, groups, None, Goal::Reach(target));
        search.run(bar)?;
        let is_proved = search.bound() <= target * (1.0 - ROUNDING);
        match (search.best, best) {
            (Some(found), _) => best = Some(found),
            (None, Some(best)) => {
                let cost_bound = if is_proved { model.cost(&best.network) } else { cost_bound };
                return Ok((best, cost_bound));
            }
            (None, None) => return Err(none_found(question, target, most, is_proved)),
        }
    }
}

/// Why no network reaches the `target`, when all stations together reach at most `most`.
fn none_found(question: &Question, target: f64, most: f64, is_proved: bool) -> Error {
    if is_proved || question.stop.is_due() {
        return unreached(question, target, most);
    }
    Error::infeasible(format!("no schedule with a download of {target:.3} was found"))
        .hint("it is at the edge of what the antennas allow: ease it a little")
}
