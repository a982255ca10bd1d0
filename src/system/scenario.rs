//! Drawing fires, each with the time that it starts.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::coverage::probabilities;
use crate::stochastic::sampling::{Sampling, draw};
use crate::study::Study;
use crate::time::{Time, after};

/// A scenario before anything is flown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Ignition {
    /// An index into the study's targets.
    pub target: usize,
    pub at: Time,
}

/// The scenarios to choose on: a Latin hypercube over the targets, by weight and in order of
/// latitude, and over the study's span.
pub(super) fn sample(study: &Study, count: usize, seed: u64) -> Result<Vec<Ignition>> {
    ignitions(study, draw(Sampling::Latin, count, seed, 0))
}

/// The scenarios to test on. They are independent, as Student's interval needs.
pub(super) fn held_out(study: &Study, count: usize, seed: u64) -> Result<Vec<Ignition>> {
    ignitions(study, draw(Sampling::Random, count, seed, 1))
}

fn ignitions(study: &Study, points: Vec<[f64; 3]>) -> Result<Vec<Ignition>> {
    let probabilities = probabilities(study)?;
    let latitude_deg = |target: &usize| study.targets()[*target].position().latitude_deg();
    let mut targets: Vec<usize> =
        (0..probabilities.len()).filter(|target| probabilities[*target] > 0.0).collect();
    targets.sort_by(|a, b| latitude_deg(a).total_cmp(&latitude_deg(b)));
    let add = |sum: &mut f64, target: &usize| {
        *sum += probabilities[*target];
        Some(*sum)
    };
    let cumulative: Vec<f64> = targets.iter().scan(0.0, add).collect();
    let span = study.span();
    let ignition = |[which, when, _]: [f64; 3]| Ignition {
        target: targets[cumulative.partition_point(|sum| *sum <= which).min(targets.len() - 1)],
        at: after(span.start(), (when * span.duration_s()).floor()),
    };
    Ok(points.into_iter().map(ignition).collect())
}
