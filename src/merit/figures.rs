//! Revisit, wait and alert times in figures. [`coverage`](crate::coverage) works them out.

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

/// Why fires are not alerted in time. The four losses and the share that is in time add up to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breakdown {
    /// No look comes soon enough, even with a station always in view.
    pub lost_to_look_wait_share: f64,
    /// A look comes soon enough, but no station or relay does.
    pub lost_to_station_wait_share: f64,
    /// The share that is in time with the same starts, if every look detected.
    pub alerted_within_share_if_all_detect: f64,
    /// What that share loses when cloud is added.
    pub lost_to_cloud_share: f64,
    /// What it then loses when the sensors' least power is.
    pub lost_to_weak_fire_share: f64,
    /// The share with the study's best sensor straight overhead without a break, and instant
    /// delivery. No constellation does better.
    pub ceiling_share: f64,
    /// Of the share that is alerted in time; 0 if that is exact.
    pub standard_error: f64,
}

/// The figures of one target, or of all together. Under a model of detection, only the looks that
/// detect a fire end its wait or give its alert, and a percentile that falls among the unanswered
/// fires is `None`.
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
    /// One target has it only under a model of detection. Results that were stored without it
    /// have none.
    #[serde(flatten)]
    pub breakdown: Option<Breakdown>,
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
