//! A chosen network with its bound, or why there is none.

use serde::{Deserialize, Serialize};

use super::network::Network;
use super::performance::Performance;
use super::question::Question;
use crate::{Error, ErrorKind};

/// A chosen network, with the bound that proves it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The network and how it does.
    #[serde(flatten)]
    pub performance: Performance,
    /// The value that was maximised, or the cost if the cheapest network was sought.
    pub objective: f64,
    /// No allowed network is better than this.
    pub bound: f64,
    /// The distance from the objective to the bound, relative to the objective.
    pub gap: f64,
    /// Up to five other networks of the same value.
    pub ties: Vec<Vec<String>>,
    /// Whether a time limit or an interrupt ended the search.
    pub stopped_early: bool,
    /// The search for the cheapest network was stopped before it found one that reaches the target.
    /// This one then downloads the most of those that were tried.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub falls_short: bool,
}

impl Answer {
    /// With no ties. A bound within `rounding` of the objective counts as equal to it.
    pub(super) fn new(
        performance: Performance,
        objective: f64,
        bound: f64,
        rounding: f64,
        question: &Question,
    ) -> Self {
        let bound = if (bound - objective).abs() <= rounding { objective } else { bound };
        let gap = (bound - objective).abs() / objective.abs().max(1e-9);
        let stopped_early = question.stop.is_due() && gap > question.gap;
        Self {
            performance,
            objective,
            bound,
            gap,
            ties: Vec::new(),
            stopped_early,
            falls_short: false,
        }
    }
}

/// The outcome of a search for the highest value.
pub(super) struct Choice {
    /// The best network first, then those that tie.
    pub networks: Vec<Network>,
    pub value: f64,
    pub bound: f64,
}

/// Why no network with the `target` download is given, when all stations together reach `most`.
pub(super) fn unreached(question: &Question, target: f64, most: f64) -> Error {
    let age = question.max_mean_age_min.map(|age| format!(" at a mean age of {age} min"));
    let wanted = format!("a download of {target:.3}{}", age.unwrap_or_default());
    if question.stop.is_due() && most >= target {
        return Error::new(
            ErrorKind::Stopped,
            format!("no network with {wanted} was found in the time"),
        )
        .hint("raise the time limit");
    }
    Error::infeasible(format!("no allowed network reaches {wanted}")).hint(format!(
        "all allowed stations together reach at most {most:.3}: ease the target, or the count or \
         the budget"
    ))
}
