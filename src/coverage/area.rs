//! The share of a region that has been seen, against time: STK's accumulated coverage.

use serde::{Deserialize, Serialize};

/// The curve has a point at each of so many equal steps of the share.
const STEPS: usize = 50;

/// One point of the curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AreaSeen {
    /// Since the start of the span.
    pub minutes: f64,
    /// Of the region's area, that has had a look by then.
    pub share: f64,
}

/// From the first look at each cell, which is infinite if there is none. The cells are of one area.
pub(super) fn area_seen(mut first_looks_s: Vec<f64>, duration_s: f64) -> Vec<AreaSeen> {
    first_looks_s.sort_by(f64::total_cmp);
    let cells = first_looks_s.len();
    let seen_by = |time_s: f64| first_looks_s.partition_point(|first_s| *first_s <= time_s);
    let point = |time_s: f64| AreaSeen {
        minutes: time_s / 60.0,
        share: seen_by(time_s) as f64 / cells as f64,
    };
    let seen = seen_by(duration_s);
    let ranks = (0..=STEPS).map(|step| (step * cells).div_ceil(STEPS).max(1).min(seen));
    let times_s = ranks.filter(|rank| *rank > 0).map(|rank| first_looks_s[rank - 1]);
    let mut points: Vec<AreaSeen> =
        [0.0].into_iter().chain(times_s).chain([duration_s]).map(point).collect();
    points.dedup();
    if cells == 0 { Vec::new() } else { points }
}
