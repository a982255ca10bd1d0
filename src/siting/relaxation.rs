//! A submodular function of the network that is never below the objective.
//!
//! Submodular means that a station adds less to a larger network, so f(T) ≤ f(S) + the gains
//! over S of each station in T. Every cut and every bound in the search is that inequality.
//! docs/models.md has the proof.

use rayon::prelude::*;

use super::appraise::{Appraiser, Tangent};
use super::pooled::Pooled;
use super::space::with;

pub(super) struct Relaxation<'a> {
    appraiser: &'a Appraiser<'a>,
    pub tangent: Tangent,
    pooled: Option<Pooled>,
}

impl<'a> Relaxation<'a> {
    pub fn new(appraiser: &'a Appraiser, tangent: Tangent) -> Self {
        let pooled = Pooled::if_worthwhile(appraiser.model, &tangent);
        Self { appraiser, tangent, pooled }
    }

    pub fn value(&self, network: &[usize]) -> f64 {
        match &self.pooled {
            Some(pooled) => pooled.value(network),
            None => self.appraiser.uncontested(network, &self.tangent),
        }
    }

    /// The value of `network` with each of `stations` added in turn.
    pub fn values_with(&self, network: &[usize], stations: &[usize]) -> Vec<f64> {
        stations.par_iter().map(|station| self.value(&with(network, *station))).collect()
    }
}
