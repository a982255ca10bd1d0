//! The two-pass model's scenarios.

use super::mission::{Mission, Scenario};
use super::problem::check_size;
use super::twice::TwoPass;
use crate::error::within;
use crate::stochastic::{Sampling, sampling};
use crate::{Error, Result};

/// Latitudes at which the band is checked.
const BAND_LATITUDES: usize = 64;

/// Turns points of the unit cube into scenarios.
pub(super) struct Sampler<'a> {
    options: &'a TwoPass,
    /// |latitude| and the running weight, sorted.
    ladder: Vec<(f64, f64)>,
}

impl<'a> Sampler<'a> {
    pub fn new(mission: &Mission, options: &'a TwoPass) -> Result<Self> {
        let (south, north) = options.latitude_range_deg;
        within(
            "the upper end of a range of latitudes",
            north,
            within("a latitude", south, -90.0, 90.0)?,
            90.0,
        )?;
        options.inclination_deg.map(|own| within("an inclination", own, 0.0, 180.0)).transpose()?;
        options.endurance_days.iter().try_for_each(|days| {
            within("a number of days", (*days).into(), 1.0, 366.0).map(drop)
        })?;
        if options.sample_size == 0
            || options.replications < 2
            || options.evaluation_size < options.replications
        {
            return Err(Error::input("these sample sizes give no interval")
                .hint("n must be 1 or more, m 2 or more, and n' at least m"));
        }
        check_size(
            (options.sample_size as f64 * options.replications as f64)
                .max(options.evaluation_size as f64),
            mission,
        )?;
        let mut ladder = Vec::new();
        for &(latitude, weight) in &options.weighted_latitudes {
            ladder.push((
                within("a latitude", latitude, -90.0, 90.0)?.abs(),
                within("a weight", weight, 0.0, 1e15)?,
            ));
        }
        ladder.retain(|rung| rung.1 > 0.0);
        if ladder.is_empty() != options.weighted_latitudes.is_empty() {
            return Err(Error::input("every latitude has weight 0"));
        }
        ladder.sort_by(|a, b| a.0.total_cmp(&b.0));
        (1..ladder.len()).for_each(|k| ladder[k].1 += ladder[k - 1].1);
        Ok(Self { options, ladder })
    }

    /// A southern fire is a northern one in a mirror, so only the size of a latitude counts.
    fn latitude(&self, share: f64) -> f64 {
        let (south, north) = self.options.latitude_range_deg;
        match self.ladder.last() {
            Some((_, total)) => {
                self.ladder[self.ladder.partition_point(|rung| rung.1 < share * total)].0
            }
            None => (south + share * (north - south)).abs(),
        }
    }

    pub fn draw(&self, method: Sampling, count: usize, stream: usize) -> Vec<Scenario> {
        let scenario = |[x, y, z]: [f64; 3]| Scenario {
            fire_angle_deg: 360.0 * x,
            anomaly_deg: 360.0 * y,
            latitude_deg: self.latitude(z),
        };
        sampling::draw(method, count, self.options.seed, stream as u64)
            .into_iter()
            .map(scenario)
            .collect()
    }

    pub fn spread(&self) -> Vec<f64> {
        let mut all: Vec<f64> =
            (0..=BAND_LATITUDES).map(|k| self.latitude(k as f64 / BAND_LATITUDES as f64)).collect();
        all.sort_by(f64::total_cmp);
        all.dedup();
        all
    }
}
