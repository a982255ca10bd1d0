//! How many fires are drawn at each target, and from which random stream.
//!
//! A target's fires depend on the seed and on its place in the study, and on nothing else. So rival
//! satellites and stations meet the same fires, on any number of threads.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::settings::AlertSettings;
use crate::detection::REPLICATES;

const USUAL_SEED: u32 = 2017;
/// They hold the standard error of any share below 0.001.
const USUAL_FIRES: u32 = 1 << 18;
/// They hold that of one target's share to about 0.02, which is enough for a map.
const USUAL_FIRES_EACH: f64 = 256.0;
/// Networks are compared on the same fires, so a choice needs so many times fewer.
const FEWER_FOR_CHOICE: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sample {
    seed: u32,
    stream: u64,
    /// Shared among the targets by their weights.
    fires: f64,
    least_each: f64,
}

impl Sample {
    /// The one that figures are stated from.
    pub fn for_figures(terms: &AlertSettings) -> Self {
        Self {
            seed: terms.seed.unwrap_or(USUAL_SEED),
            stream: 0,
            fires: terms.samples.unwrap_or(USUAL_FIRES).into(),
            least_each: if terms.samples.is_some() { 1.0 } else { USUAL_FIRES_EACH },
        }
    }

    /// The one that choices are made on. It has no fire in common with the other, which a choice
    /// would flatter.
    pub fn for_choice(terms: &AlertSettings) -> Self {
        let all = Self::for_figures(terms);
        Self { stream: 1, fires: all.fires / FEWER_FOR_CHOICE, least_each: 1.0, ..all }
    }

    /// The fires in each replicate of a target of this `probability`, at each of so many `phases`.
    pub fn in_each_replicate(self, probability: f64, phases: usize) -> usize {
        let fires = (self.fires * probability).max(self.least_each);
        // Equal weights must not gain a fire by their rounding.
        (fires / (REPLICATES * phases) as f64 - 1e-9).ceil().max(1.0) as usize
    }

    /// The fires in all, over targets of these `probabilities`.
    pub fn size(self, probabilities: &[f64], phases: usize) -> usize {
        let each =
            probabilities.iter().map(|probability| self.in_each_replicate(*probability, phases));
        each.sum::<usize>() * REPLICATES * phases
    }

    pub fn seed_of(self, target: usize, phase: usize) -> u64 {
        let parts = [self.seed.into(), self.stream, target as u64, phase as u64];
        let mut key = [0; 32];
        key.copy_from_slice(parts.map(u64::to_le_bytes).as_flattened());
        ChaCha8Rng::from_seed(key).random()
    }
}
