//! Revisit, wait and alert times in figures. [`alerts`](crate::alerts) works them out.

use serde::{Deserialize, Serialize};

use crate::earth::Geodetic;

/// How a time is spread, in minutes. Each figure is `None` where there is no such time, as a
/// target that is seen only once has no revisit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The mean.
    pub mean: Option<f64>,
    /// The least time that half do not exceed.
    pub p50: Option<f64>,
    /// The least time that 95% do not exceed.
    pub p95: Option<f64>,
    /// The longest.
    pub max: Option<f64>,
}

/// The figures of one target, or of all together. Every look is assumed to detect the fire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Figures {
    /// The looks inside the span.
    pub looks: usize,
    /// From one of those looks at a target to the next.
    pub revisit_min: Spread,
    /// From the start of a fire to the next look.
    pub wait_min: Spread,
    /// From the start of a fire until some later look reaches the ground.
    pub alert_min: Spread,
    /// The share of fires whose alert comes within the time that was asked about.
    pub alerted_within_share: f64,
    /// The share whose alert has not come when the follow-up ends. Their times are cut off there,
    /// so unless this is 0 the alert figures, and perhaps the waits, are lower bounds.
    pub unanswered_share: f64,
}

/// One row of the `coverage` table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TargetFigures {
    /// The target's id.
    pub target: String,
    /// Where it is, or where a storm begins.
    pub position: Geodetic,
    /// Whether it moves.
    pub is_storm: bool,
    /// Its weight, as it was given.
    pub weight: f64,
    /// Its figures.
    pub figures: Figures,
}
