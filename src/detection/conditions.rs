//! What a study's fires are like, and drawing them.

use chrono::Datelike;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use statrs::function::erf::erfc_inv;

use super::cloud_map::MonthlyCloud;
use super::daytime::{SolarClock, StartTimes, Starts};
use super::fire::Fire;
use super::model::Model;
use super::sensor::Sensitivity;
use super::sky::Sky;
use crate::time::{Span, Time, after};
use crate::words::rounded;

/// A target's fires are so many independent samples, whose scatter gives the standard error.
pub(crate) const REPLICATES: usize = 8;
/// 1/ρ and 1/ρ², for the plastic number ρ. Their multiples spread evenly over the unit square.
const EVEN_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
/// A sky that keeps its state for no longer is independent from one look to the next.
const SHORTEST_SKY_S: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(crate) struct TargetConditions {
    pub longitude_deg: f64,
    /// The area that its fires burn in the end.
    pub hectares: f64,
    pub cloud: MonthlyCloud,
    /// Every look sees a storm, and it keeps no hours.
    pub is_storm: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    pub model: Model,
    pub starts: Starts,
    pub cloud_hours: f64,
    /// In the study's order.
    pub targets: Vec<TargetConditions>,
    /// The share of the study's span for which its fires are under cloud.
    pub mean_cloud: f64,
}

/// "3", or "1 to 20", to three figures.
fn range(values: impl Iterator<Item = f64> + Clone) -> String {
    let ends = [values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max)];
    let [least, most] = ends.map(|value| rounded(value, 3));
    if least >= most { most.to_string() } else { format!("{least} to {most}") }
}

impl Conditions {
    /// In whole sentences, to go with the figures of satellites that have these `sensors`.
    pub fn describe(&self, sensors: impl Iterator<Item = Sensitivity> + Clone) -> String {
        let fires = || self.targets.iter().filter(|target| !target.is_storm);
        let sky = if self.mean_cloud > 0.0 {
            format!("Cloud hides the fires {:.0}% of the time.", 100.0 * self.mean_cloud)
        } else {
            "The sky is assumed to be always clear.".to_owned()
        };
        let powers = sensors.map(|sensor| sensor.least_power_mw);
        let power = if powers.clone().any(|power| power > 0.0) {
            format!(
                "Fires burn {} hectares in the end, and a sensor needs {} MW straight below it.",
                range(fires().map(|fire| fire.hectares)),
                range(powers)
            )
        } else {
            "No fire is assumed to be too weak.".to_owned()
        };
        let starts = if self.starts == Starts::Afternoon {
            " Most fires start near midday or after."
        } else {
            ""
        };
        let storms =
            if fires().count() < self.targets.len() { " Every look sees a storm." } else { "" };
        format!("{sky} {power}{starts}{storms}")
    }

    /// Whether every target's cloud is known throughout a `span`.
    pub fn covers(&self, span: Span) -> bool {
        let shares = span.share_of_each_month();
        let is_known = |(cloud, share): (&f32, f64)| share == 0.0 || !cloud.is_nan();
        self.targets.iter().all(|target| target.cloud.iter().zip(shares).all(is_known))
    }

    /// Whether any target's cloud changes through the year.
    pub fn has_seasons(&self) -> bool {
        self.targets.iter().any(|target| target.cloud.iter().any(|share| *share != target.cloud[0]))
    }

    pub fn clock(&self, target: usize, origin: Time) -> SolarClock {
        SolarClock::new(origin, self.targets[target].longitude_deg)
    }

    /// When a target's fires start, over the `duration_s` after `origin`.
    pub fn start_times(&self, target: usize, origin: Time, duration_s: f64) -> StartTimes {
        if self.starts == Starts::Uniform || self.targets[target].is_storm {
            return StartTimes::Before(duration_s);
        }
        StartTimes::by_hour(&self.model.start_weights, self.clock(target, origin), duration_s)
    }

    /// A target's fires, `each` for every replicate. Fire k is of replicate k modulo their number,
    /// and they come roughly in the order of their starts.
    ///
    /// A replicate has one start in each of equally likely slices of the span. Its rise times and
    /// first skies are a randomly shifted lattice, so each fire alone is a fair draw.
    pub fn draw(
        &self,
        target: usize,
        span: Span,
        starts: &StartTimes,
        each: usize,
        seed: u64,
    ) -> Vec<Fire> {
        let TargetConditions { hectares, cloud, .. } = &self.targets[target];
        let (median_rise_s, energy_mj) =
            (self.model.median_rise_s(*hectares), self.model.energy_mj(*hectares));
        let changes_per_s = 1.0 / (3600.0 * self.cloud_hours).max(SHORTEST_SKY_S);
        let cloud_at = |time_s: f64| cloud[after(span.start(), time_s).month0() as usize];
        let is_one_month =
            span.duration_days() < 28.0 && span.start().month() == span.end().month();
        let steady =
            (is_one_month || cloud.iter().all(|share| *share == cloud[0])).then(|| cloud_at(0.0));

        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut lattices: [[f64; 2]; REPLICATES] = random.random();
        let mut fires = Vec::with_capacity(each * REPLICATES);
        for slice in 0..each {
            for point in &mut lattices {
                for (share, step) in point.iter_mut().zip(EVEN_STEPS) {
                    *share += step - f64::from(*share + step >= 1.0);
                }
                let start_s =
                    starts.quantile((slice as f64 + random.random::<f64>()) / each as f64);
                // The standard normal quantile is −√2 erfc⁻¹(2u).
                let z =
                    -std::f64::consts::SQRT_2 * erfc_inv(2.0 * point[0].clamp(1e-12, 1.0 - 1e-12));
                let rise_s = median_rise_s * (self.model.rise_spread * z).exp();
                let cloud = f64::from(steady.unwrap_or_else(|| cloud_at(start_s)));
                let starts_clear = cloud == 0.0 || point[1] >= cloud && cloud < 1.0;
                let sky = Sky { seed: random.random(), cloud, changes_per_s, starts_clear };
                fires.push(Fire::new(start_s, rise_s, energy_mj, sky));
            }
        }
        fires
    }
}
