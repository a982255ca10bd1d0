//! A submodular function of the network that is never below the objective.
//!
//! Submodular means that a station adds less to a larger network, so f(T) ≤ f(S) + the gains
//! over S of each station in T. Every cut and every bound in the search is that inequality.
//! docs/models/bounds.md has the proof.

use rayon::prelude::*;

use super::evaluator::{Evaluator, WeightedSum};
use super::feasible::FeasibleSet;
use super::network::Network;
use super::pooled::Pooled;

/// The share of the most possible download that an age target alone must keep. Without one, the
/// cheapest way to fresh data would be to drop nearly all of it.
pub(super) const DEFAULT_TARGET_SHARE: f64 = 0.95;

pub(super) struct Relaxation<'a> {
    evaluator: &'a Evaluator<'a>,
    pub sum: WeightedSum,
    pooled: Option<Pooled>,
}

impl<'a> Relaxation<'a> {
    pub fn new(evaluator: &'a Evaluator, sum: WeightedSum) -> Self {
        let pooled = Pooled::if_worthwhile(evaluator.model, &sum);
        Self { evaluator, sum, pooled }
    }

    pub fn of_expectation(evaluator: &'a Evaluator) -> Self {
        Self::new(evaluator, evaluator.expectation())
    }

    pub fn value(&self, network: &Network) -> f64 {
        match &self.pooled {
            Some(pooled) => pooled.value(network),
            None => self.evaluator.uncontested(network, &self.sum),
        }
    }

    /// The value of `network` with each of `stations` added in turn.
    pub fn values_with(&self, network: &Network, stations: &[usize]) -> Vec<f64> {
        stations.par_iter().map(|station| self.value(&network.with(*station))).collect()
    }
}

/// The download that the cheapest network must reach, if that is what is asked.
pub(super) fn download_target(evaluator: &Evaluator, feasible: &FeasibleSet) -> Option<f64> {
    let question = evaluator.question;
    let most = || Relaxation::of_expectation(evaluator).value(&feasible.all_stations());
    let target = || question.min_download.unwrap_or_else(|| DEFAULT_TARGET_SHARE * most());
    question.seeks_cheapest().then(target)
}
