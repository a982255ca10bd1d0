//! Branch and bound on the stations, with the L-shaped cut at each node as its bound.

use super::evaluator::Evaluator;
use super::feasible::{Addition, FeasibleSet, sort_by_gain};
use super::network::{Network, Valued};
use super::relaxation::Relaxation;
use super::rules::{MOST_TIES, tolerance};
use crate::Result;
use crate::stochastic::bounds::Tolerance;

/// Gains refreshed between looks at the bound. Fixed, so that threads cannot change the search.
const BATCH: usize = 8;
/// Evaluations to spend on ties once the optimum is proved: where many tie, there is no end to it.
const TIE_EVALUATIONS: usize = 3000;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The highest value, which is known to be at most `bound`.
    Best { bound: f64, find_ties: bool },
    /// The least cost with a value of at least `target`.
    Cheapest { target: f64 },
}

pub(super) struct Search<'a> {
    evaluator: &'a Evaluator<'a>,
    relaxation: &'a Relaxation<'a>,
    feasible: FeasibleSet<'a>,
    goal: Goal,
    tie_evaluations_left: usize,
    /// The best network and those that tie with it.
    pub best: Vec<Network>,
    pub value: f64,
    /// The highest value that a pruned or unvisited branch could hold.
    pub value_left: f64,
    /// The least cost that an unvisited branch could hold.
    pub cost_left: f64,
}

impl<'a> Search<'a> {
    /// Searches all that is feasible, from an `incumbent` if there is one.
    pub fn run(
        evaluator: &'a Evaluator,
        relaxation: &'a Relaxation,
        feasible: &FeasibleSet<'a>,
        goal: Goal,
        incumbent: Option<Valued>,
    ) -> Result<Self> {
        let mut search = Self {
            evaluator,
            relaxation,
            feasible: feasible.clone(),
            goal,
            tie_evaluations_left: TIE_EVALUATIONS,
            best: Vec::new(),
            value: f64::NEG_INFINITY,
            value_left: f64::NEG_INFINITY,
            cost_left: f64::INFINITY,
        };
        if let Some(incumbent) = incumbent {
            search.offer(incumbent);
        }
        let value = relaxation.value(&feasible.required);
        let gain = relaxation.value(&feasible.all_stations()) - value;
        let additions = feasible.free.iter().map(|&station| Addition { station, gain }).collect();
        search.visit(&feasible.required, value, additions)?;
        Ok(search)
    }

    /// A value above this would beat the incumbent by more than the gap that is allowed.
    fn good_enough(&self) -> f64 {
        self.value * (1.0 + self.evaluator.question.gap) + tolerance(self.value)
    }

    fn is_proved(&self) -> bool {
        matches!(self.goal, Goal::Best { bound, .. } if bound <= self.good_enough())
    }

    /// A branch is worth visiting if its bound is above this.
    fn cutoff(&self) -> f64 {
        let may_tie = self.best.len() <= MOST_TIES && self.tie_evaluations_left > 0;
        match self.goal {
            Goal::Cheapest { target } => target - tolerance(target),
            Goal::Best { find_ties: true, .. } if may_tie => self.value - tolerance(self.value),
            Goal::Best { .. } if self.is_proved() => f64::INFINITY,
            Goal::Best { .. } => self.good_enough(),
        }
    }

    fn offer(&mut self, Valued { network, value }: Valued) {
        match self.goal {
            Goal::Cheapest { .. } if value > self.cutoff() => {
                // From now on only a cheaper network is feasible.
                let cost = self.feasible.model.cost(&network);
                self.feasible.budget = cost - 2.0 * tolerance(cost);
                self.best = vec![network];
                self.value = value;
            }
            Goal::Best { .. } if value > self.value + tolerance(value) => {
                self.best = vec![network];
                self.value = value;
            }
            Goal::Best { .. } if value >= self.value - tolerance(value) => self.best.push(network),
            _ => {}
        }
    }

    /// Whether to leave a branch, for its `bound` or for the time. Notes what it may hold.
    fn prunes(&mut self, network: &Network, bound: f64) -> bool {
        let is_hopeless = bound <= self.cutoff();
        if !is_hopeless && !self.evaluator.question.stop.is_due() {
            return false;
        }
        self.value_left = self.value_left.max(bound);
        if !is_hopeless {
            self.cost_left = self.cost_left.min(self.feasible.model.cost(network));
        }
        true
    }

    /// Visits `network`, whose relaxation is `relaxed`, and all that `additions` can make of it.
    fn visit(
        &mut self,
        network: &Network,
        relaxed: f64,
        mut additions: Vec<Addition>,
    ) -> Result<()> {
        if !self.prunes(network, relaxed) && !self.best.contains(network) {
            let value = self.evaluator.evaluate(network)?.value;
            // Every branch is pruned on the relaxation, so it is checked wherever that can be done.
            Tolerance::default().upper_bound(relaxed, value)?;
            self.offer(Valued { network: network.clone(), value });
        }
        let places = self.feasible.places_left(network);
        let budget = self.feasible.budget_left(network);
        additions
            .retain(|addition| places > 0 && self.feasible.cost_of(addition.station) <= budget);
        let mut additions = self.refresh_gains(network, relaxed, additions);
        while !additions.is_empty() {
            // The budget falls whenever a cheaper network is found.
            let budget = self.feasible.budget_left(network);
            if self.prunes(network, relaxed + self.feasible.most_gain(&additions, places, budget)) {
                break;
            }
            let Addition { station, gain } = additions.remove(0);
            let child = network.with(station);
            let child_budget = budget - self.feasible.cost_of(station);
            let bound =
                relaxed + gain + self.feasible.most_gain(&additions, places - 1, child_budget);
            if !self.prunes(&child, bound) {
                let inherited = if places > 1 { additions.clone() } else { Vec::new() };
                self.visit(&child, relaxed + gain, inherited)?;
            }
        }
        Ok(())
    }

    /// Replaces gains on a smaller network, which can only be too high, by those on this one.
    /// Drops the stations that cannot matter.
    fn refresh_gains(
        &mut self,
        network: &Network,
        relaxed: f64,
        mut stale: Vec<Addition>,
    ) -> Vec<Addition> {
        let places = self.feasible.places_left(network);
        let budget = self.feasible.budget_left(network);
        let mut fresh: Vec<Addition> = Vec::new();
        while !stale.is_empty() {
            let mut all = [&fresh[..], &stale].concat();
            sort_by_gain(&mut all);
            if self.prunes(network, relaxed + self.feasible.most_gain(&all, places, budget)) {
                return Vec::new();
            }
            let with_others = relaxed + self.feasible.most_gain(&all, places - 1, budget);
            while stale.last().is_some_and(|last| self.prunes(network, with_others + last.gain)) {
                stale.pop();
            }
            let batch: Vec<usize> =
                stale.drain(..BATCH.min(stale.len())).map(|addition| addition.station).collect();
            if self.is_proved() {
                self.tie_evaluations_left = self.tie_evaluations_left.saturating_sub(batch.len());
            }
            let values = self.relaxation.values_with(network, &batch);
            for (station, value) in batch.into_iter().zip(values) {
                fresh.push(Addition { station, gain: (value - relaxed).max(0.0) });
            }
        }
        sort_by_gain(&mut fresh);
        fresh
    }
}
