//! The value of a network that is chosen for its alerts.

use serde::{Deserialize, Serialize};

use super::question::Objective;
use crate::Result;
use crate::stochastic::bounds::Tolerance;

/// A network's value, with the bound that proves it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// The mean alert in minutes, or the share that is alerted in time.
    pub objective: f64,
    /// No allowed network is better than this.
    pub bound: f64,
    /// The distance from the objective to the bound, relative to the objective.
    pub gap: f64,
    /// What its stations cost.
    pub cost: f64,
    /// Up to five other networks of the same value, none with a station that adds nothing.
    pub ties: Vec<Vec<String>>,
    /// Whether a time limit or an interrupt ended the search.
    pub stopped_early: bool,
}

/// The best network within one count or one budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// On a curve against the count.
    pub count: Option<usize>,
    /// On a curve against money.
    pub budget: Option<f64>,
    /// The ids of its stations.
    pub stations: Vec<String>,
    /// Its value.
    #[serde(flatten)]
    pub network: Network,
}

impl Network {
    /// Puts the `exact` objective, which is summed by other code, in place of the search's own.
    pub(super) fn correct(&mut self, objective: Objective, exact: f64) -> Result<()> {
        let [loss, bound, searched] =
            [exact, self.bound, self.objective].map(|x| objective.at_loss(x));
        // The search's loss is a bound on the exact one from both sides.
        Tolerance::default().upper_bound(searched, loss)?;
        let bound = Tolerance::default().lower_bound(bound, loss)?;
        self.objective = exact;
        self.bound = if self.gap == 0.0 { exact } else { objective.at_loss(bound) };
        self.gap = relative_gap(self.objective, self.bound);
        Ok(())
    }
}

pub(super) fn relative_gap(objective: f64, bound: f64) -> f64 {
    (bound - objective).abs() / objective.abs().max(1e-9)
}
