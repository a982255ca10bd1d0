//! From a question to an answer: the start, the cuts, the branching and the ties.
//!
//! 1. A greedy choice, improved by swaps, gives a first network.
//! 2. Up to six rounds of the L-shaped method run on submodular cuts.
//! 3. Branching on the stations, with the same cuts, closes what gap is left.
//! 4. Once the optimum is proved, the search for ties stops after 3,000 more evaluations.
//!
//! For EVPI each scenario gets a search of its own, unless the chosen network already does as well
//! in it as all stations together.

use super::answer::{Answer, Choice, unreached};
use super::branch::{Goal, Search};
use super::evaluator::Evaluator;
use super::feasible::FeasibleSet;
use super::model::Model;
use super::network::{Network, Valued};
use super::question::{Method, Question};
use super::relaxation::{Relaxation, download_target};
use super::rules::{MOST_TIES, tolerance};
use super::{cuts, extensive, start};
use crate::Result;
use crate::stochastic::bounds::Tolerance;

/// The master's relaxation is weak, so cuts that have not closed the gap by now will not.
const L_SHAPED_ROUNDS: usize = 6;

/// The outcome of a search for the least cost.
struct Cheapest {
    network: Network,
    cost_bound: f64,
}

/// How much to do beside branching.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    l_shaped_rounds: usize,
    find_ties: bool,
}

impl Effort {
    /// For one scenario, whose evaluations cost less than a master problem.
    pub const BRANCHING_ALONE: Self = Self { l_shaped_rounds: 0, find_ties: false };
}

impl Model<'_> {
    pub(super) fn solve_on_segments(&self, question: &Question) -> Result<Answer> {
        let mut feasible = FeasibleSet::new(self, question)?;
        let evaluator = Evaluator::new(self, question);
        let cheapest = match download_target(&evaluator, &feasible) {
            Some(target) => Some(evaluator.cheapest(&feasible, target)?),
            None => None,
        };
        let effort = |find_ties| Effort { l_shaped_rounds: L_SHAPED_ROUNDS, find_ties };
        let choice = match (&cheapest, question.method) {
            (None, Method::LShaped) => {
                evaluator.best(&feasible, None, effort(question.gap == 0.0))?
            }
            (None, Method::Extensive) => evaluator.best_by_extensive_form(&feasible)?,
            (Some(Cheapest { network, .. }), Method::LShaped) => {
                // Of the networks that cost no more, take the one that does best.
                feasible.budget = self.cost(network);
                evaluator.best(&feasible, Some(network.clone()), effort(true))?
            }
            (Some(Cheapest { network, .. }), Method::Extensive) => {
                evaluator.choose(&feasible, vec![network.clone()], f64::INFINITY)?
            }
        };

        let performance = evaluator.performance(&choice.networks[0])?;
        let (objective, bound) = match cheapest {
            Some(Cheapest { cost_bound, .. }) => {
                (performance.cost, Tolerance::default().lower_bound(cost_bound, performance.cost)?)
            }
            None => (choice.value, choice.bound),
        };
        // The search prunes within one tolerance of a value that is itself within one of the best.
        let rounding = 2.0 * tolerance(objective);
        let ties = choice.networks[1..].iter().take(MOST_TIES).map(|tie| self.ids(tie)).collect();
        Ok(Answer { ties, ..Answer::new(performance, objective, bound, rounding, question) })
    }
}

impl Evaluator<'_> {
    /// A greedy start unless there is an `incumbent`, rounds of the L-shaped method, and branching
    /// for what gap is left.
    pub fn best(
        &self,
        feasible: &FeasibleSet,
        incumbent: Option<Network>,
        effort: Effort,
    ) -> Result<Choice> {
        let stop = &self.question.stop;
        let mut relaxation = Relaxation::of_expectation(self);
        let mut bound = self.ceiling(feasible)?;
        let mut network =
            incumbent.unwrap_or_else(|| start::greedy_with_swaps(feasible, &relaxation, stop));
        let mut evaluation = self.evaluate(&network)?;
        let has_gap = bound > evaluation.value + tolerance(bound) && !feasible.free.is_empty();
        if effort.l_shaped_rounds > 0 && has_gap && !stop.is_due() {
            let rounds = effort.l_shaped_rounds;
            (network, bound) =
                cuts::l_shaped(self, feasible, &relaxation, &network, bound, rounds)?;
            evaluation = self.evaluate(&network)?;
        }
        if evaluation.bounding_sum != relaxation.sum {
            relaxation = Relaxation::new(self, evaluation.bounding_sum);
        }
        let goal = Goal::Best { bound, find_ties: effort.find_ties };
        let incumbent = Valued { network, value: evaluation.value };
        let search = Search::run(self, &relaxation, feasible, goal, Some(incumbent))?;
        // The optimum is either the best that was visited, or in a branch that was left.
        let by_branching = search.value.max(search.value_left);
        self.choose(feasible, search.best, bound.min(by_branching))
    }

    /// No network can beat this.
    fn ceiling(&self, feasible: &FeasibleSet) -> Result<f64> {
        let all = feasible.all_stations();
        if self.buffers.len() == 1 {
            return Ok(self.evaluate(&all)?.value);
        }
        // With every station open, the LP for competing satellites would be at its largest.
        Ok(self.uncontested(&all, &self.expectation()))
    }

    fn best_by_extensive_form(&self, feasible: &FeasibleSet) -> Result<Choice> {
        let (network, bound) = extensive::solve(self, feasible, None)?.unwrap_or_else(|| {
            let relaxation = Relaxation::of_expectation(self);
            (start::greedy_with_swaps(feasible, &relaxation, &self.question.stop), f64::INFINITY)
        });
        self.choose(feasible, vec![network], bound.min(self.ceiling(feasible)?))
    }

    /// The choice among `networks` of one value, with `bound` checked against that value.
    ///
    /// It drops idle stations, adds the ties that duplicates make, and puts the cheapest and
    /// smallest network first.
    pub fn choose(
        &self,
        feasible: &FeasibleSet,
        mut networks: Vec<Network>,
        bound: f64,
    ) -> Result<Choice> {
        let value = self.evaluate(&networks[0])?.value;
        let bound = Tolerance::default().upper_bound(bound, value)?;
        let smallest = self.without_idle_stations(feasible, &networks[0], value)?;
        networks.extend(feasible.with_duplicates(&smallest));
        networks.push(smallest);
        networks.sort_by(|a, b| {
            let by_cost = self.model.cost(a).total_cmp(&self.model.cost(b));
            by_cost.then(a.len().cmp(&b.len())).then(a.cmp(b))
        });
        networks.dedup();
        Ok(Choice { networks, value, bound })
    }

    fn without_idle_stations(
        &self,
        feasible: &FeasibleSet,
        network: &Network,
        value: f64,
    ) -> Result<Network> {
        let relaxation = Relaxation::of_expectation(self);
        let is_as_good = |other: f64| other >= value - tolerance(value);
        let mut smallest = network.clone();
        for station in
            network.stations().rev().filter(|station| !feasible.required.contains(*station))
        {
            let fewer = smallest.without(station);
            // The relaxation is the cheaper test, and rules out most.
            if is_as_good(relaxation.value(&fewer)) && is_as_good(self.evaluate(&fewer)?.value) {
                smallest = fewer;
            }
        }
        Ok(smallest)
    }

    /// The cheapest network whose value reaches `target`.
    fn cheapest(&self, feasible: &FeasibleSet, target: f64) -> Result<Cheapest> {
        let most = self.ceiling(feasible)?;
        let found = match self.question.method {
            _ if most < target - tolerance(target) => None,
            Method::LShaped => self.cheapest_by_branching(feasible, target)?,
            // Its objective is minus the cost of the free stations.
            Method::Extensive => {
                extensive::solve(self, feasible, Some(target))?.map(|(network, bound)| Cheapest {
                    network,
                    cost_bound: self.model.cost(&feasible.required) - bound,
                })
            }
        };
        found.ok_or_else(|| unreached(self.question, target, most))
    }

    fn cheapest_by_branching(
        &self,
        feasible: &FeasibleSet,
        target: f64,
    ) -> Result<Option<Cheapest>> {
        let mut relaxation = Relaxation::of_expectation(self);
        let mut network = feasible.required.clone();
        // Adding the most gain for the money gives a first network, and a relaxation that is
        // close near the target.
        let incumbent = loop {
            let evaluation = self.evaluate(&network)?;
            if evaluation.value >= target - tolerance(target) {
                break Some(Valued { network, value: evaluation.value });
            }
            relaxation = Relaxation::new(self, evaluation.bounding_sum);
            let before = relaxation.value(&network);
            let gain_per_cost =
                |station, value: f64| (value - before) / feasible.cost_of(station).max(1e-9);
            match start::best_addition(feasible, &relaxation, &network, gain_per_cost) {
                Some(larger) => network = larger.network,
                None => break None,
            }
        };
        let mut search =
            Search::run(self, &relaxation, feasible, Goal::Cheapest { target }, incumbent)?;
        Ok(search.best.pop().map(|network| {
            // The optimum is either the cheapest that was visited, or in a branch that was left.
            let cost_bound = self.model.cost(&network).min(search.cost_left);
            Cheapest { network, cost_bound }
        }))
    }
}
