//! The settings of `design`, `plan` and `compare`.

use serde::{Deserialize, Serialize};

use super::headings::LIMITS;
use super::values::{Moment, choice};
use crate::design::{Constellation, Designer, Enhancement, Limits, Sizing, TwoPass};
use crate::earth::Geodetic;
use crate::formats::read_position;
use crate::orbit::Dynamics;
use crate::plan::Heading;
use crate::siting::Method;
use crate::stochastic::Sampling;
use crate::study::Study;
use crate::{Error, Result};

pub(super) const DYNAMICS: &[&str] = &["j2", "two-body", "full"];

/// `[constellation]`: what `design` and `plan` share.
#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ConstellationSettings {
    /// Each satellite's plane, as in 0,90
    #[arg(
        long = "planes",
        value_name = "DEG,...",
        value_delimiter = ',',
        allow_hyphen_values = true,
        conflicts_with = "size"
    )]
    pub planes_deg: Option<Vec<f64>>,
    /// N satellites, 360/N apart but never head-on, or 180/N for two passes [default: 2]
    #[arg(long, value_name = "N")]
    pub size: Option<u16>,
    /// Cluster the --size planes within this angle instead
    #[arg(long = "spread", value_name = "DEG", conflicts_with = "planes_deg")]
    pub spread_deg: Option<f64>,
    /// Overflights a day, 1 or 2 [default: 1]
    #[arg(long, value_name = "1|2")]
    pub passes: Option<u32>,
    /// Days of collection [default: 30, or 2 for two passes, or as long as a storm can be followed]
    #[arg(long, value_name = "D")]
    pub collect_days: Option<u32>,
    /// Fix the inclination [default: the two-pass design's; 90 in a one-pass design]
    #[arg(long = "inclination", value_name = "DEG")]
    pub inclination_deg: Option<f64>,
}

/// `[limits]`: what a satellite may do, in `design`, `plan` and `compare`.
#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LimitSettings {
    /// The lowest altitude [default: 350]
    #[arg(long = "min-altitude", value_name = "KM", help_heading = LIMITS)]
    pub min_altitude_km: Option<f64>,
    /// The highest altitude [default: 1000]
    #[arg(long = "max-altitude", value_name = "KM", help_heading = LIMITS)]
    pub max_altitude_km: Option<f64>,
    /// The most that one burn changes the period; 0.25 min is about 6.6 m/s [default: 0.25]
    #[arg(long = "largest-burn", value_name = "MIN", help_heading = LIMITS)]
    pub largest_burn_min: Option<f64>,
    /// Revolutions from one day's overflight to the next [default: 15]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    pub revolutions_per_day: Option<u32>,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DesignSettings {
    /// Let each plane but the first move this far either way [default: 0]
    #[arg(long = "plane-freedom", value_name = "DEG")]
    pub plane_freedom_deg: Option<f64>,
    /// The least time from the fire to the first overflight [default: 2872]
    #[arg(long = "transition", value_name = "MIN")]
    pub transition_min: Option<f64>,
    /// Revolutions fewer than the nearest count in the transition [default: 0]
    #[arg(long, value_name = "B")]
    pub revolution_bias: Option<f64>,
    /// The price of a minute of missed timing [default: 1000]
    #[arg(long, value_name = "M")]
    pub penalty: Option<f64>,
    /// Also tabulate fuel against these transition times, as in 24,48,72
    #[arg(long, value_name = "H,...", value_delimiter = ',')]
    pub response_hours: Option<Vec<f64>>,
    /// The satellite's mass without propellant [default: 200]
    #[arg(long = "dry-mass", value_name = "KG")]
    pub dry_mass_kg: Option<f64>,
    /// Its engine's specific impulse [default: 220]
    #[arg(long = "specific-impulse", value_name = "S")]
    pub specific_impulse_s: Option<f64>,
    /// One pass: the step of the scenario grid [default: 5]
    #[arg(long = "grid-step", value_name = "DEG")]
    pub grid_step_deg: Option<f64>,
    /// One pass: how to solve it [default: l-shaped]
    #[arg(long, value_parser = choice::<Method>(&["l-shaped", "extensive"]))]
    pub method: Option<Method>,
    /// One pass: also give EVPI and VSS
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub evpi: Option<bool>,
    /// One pass: leave out an enhancement, to measure it; repeatable
    #[arg(long, value_parser = choice::<Enhancement>(&["basis-reuse", "satellite-split", "penalty", "period-bounds"]))]
    pub without: Option<Vec<Enhancement>>,
    /// Two passes: how scenarios are drawn [default: stratified]
    #[arg(long, value_parser = choice::<Sampling>(&["stratified", "latin", "antithetic", "random"]))]
    pub sampling: Option<Sampling>,
    /// Two passes: the sample size, samples and evaluation size [default: 4096,32,131072]
    #[arg(long, value_name = "n,m,n'", value_delimiter = ',')]
    pub samples: Option<Vec<u32>>,
    /// Two passes: the seed [default: 2017]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// Two passes: a uniform range, or "targets" [default: your own fires, else 19.311,68.175]
    #[arg(long, value_name = "LOW,HIGH|targets", allow_hyphen_values = true)]
    pub latitudes: Option<String>,
    /// Also tabulate the mean period between two passes at this latitude, as Table 4.1 does
    #[arg(long = "pass-table", value_name = "LAT")]
    pub pass_table_deg: Option<f64>,
}

/// A [`Heading`], or either.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum HeadingChoice {
    Any,
    Northbound,
    Southbound,
}

impl HeadingChoice {
    pub fn heading(self) -> Option<Heading> {
        match self {
            Self::Any => None,
            Self::Northbound => Some(Heading::Northbound),
            Self::Southbound => Some(Heading::Southbound),
        }
    }
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlanSettings {
    /// Where the fire is [default: Yellowstone]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub fire: Option<String>,
    /// Follow the storm in this file, at its own dates; --where chooses one of several
    #[arg(long, value_name = "FILE", conflicts_with = "fire")]
    pub track: Option<String>,
    /// When it starts [default: the start of the span, or of the track]
    #[arg(long, value_name = "TIME")]
    pub at: Option<Moment>,
    /// When the designed constellation's first satellite was at its node [default: the start of the span]
    #[arg(long, value_name = "TIME")]
    pub epoch: Option<Moment>,
    /// The latest first overflight, in hours after the fire starts [default: 72]
    #[arg(long = "deadline", value_name = "H")]
    pub deadline_hours: Option<f64>,
    /// The forces to plan for and fly under; full adds drag, the Sun and the Moon [default: j2]
    #[arg(long, value_parser = choice::<Dynamics>(DYNAMICS))]
    pub dynamics: Option<Dynamics>,
    /// One pass: which way the satellites cross the fire; one way spreads their passes [default: any]
    #[arg(long, value_parser = choice::<HeadingChoice>(&["any", "northbound", "southbound"]))]
    pub heading: Option<HeadingChoice>,
    /// How far from the fire an overflight may pass, such as half the swath [default: aim at it]
    #[arg(long = "max-miss", value_name = "KM")]
    pub max_miss_km: Option<f64>,
    /// The most that each satellite may spend
    #[arg(long = "max-delta-v", value_name = "M/S")]
    pub max_delta_v_m_s: Option<f64>,
    /// Keep the satellites this far apart, or fail [default: 10, and warn if they cannot be]
    #[arg(long = "min-separation", value_name = "KM")]
    pub min_separation_km: Option<f64>,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CompareSettings {
    /// Where the fire is [default: the plan's]
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    pub fire: Option<String>,
    /// The forces that the pairs fly under; full adds drag, the Sun and the Moon [default: j2]
    #[arg(long, value_parser = choice::<Dynamics>(DYNAMICS))]
    pub dynamics: Option<Dynamics>,
    /// The once-daily pair's planes [default: 0,170]
    #[arg(
        long = "planes",
        value_name = "DEG,DEG",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub planes_deg: Option<Vec<f64>>,
    /// The most that each satellite may spend; the second pass lasts while that allows [default: 300]
    #[arg(long = "max-delta-v", value_name = "M/S")]
    pub max_delta_v_m_s: Option<f64>,
    /// Keep each pair this far apart, or fail [default: 10, and warn if it cannot be]
    #[arg(long = "min-separation", value_name = "KM")]
    pub min_separation_km: Option<f64>,
    /// The range limits [default: 600 to 1250 in steps of 50]
    #[arg(long = "ranges", value_name = "KM,...", value_delimiter = ',')]
    pub ranges_km: Option<Vec<f64>>,
}

pub fn read_fire(text: &Option<String>) -> Result<Geodetic> {
    read_position(text.as_deref().unwrap_or_default()).map_err(|error| error.at("the fire"))
}

impl DesignSettings {
    pub fn draws_from_targets(&self) -> bool {
        self.latitudes.as_deref() == Some("targets")
    }

    /// With the smaller samples of `run`, `plan` and `compare`, unless the study sets its own.
    pub fn quick(&self) -> Self {
        let samples = self.samples.clone().unwrap_or_else(|| Designer::QUICK_SAMPLES.into());
        Self { samples: Some(samples), ..self.clone() }
    }

    pub fn sizing(&self) -> Sizing {
        let mut sizing = Sizing::default();
        sizing.dry_mass_kg = self.dry_mass_kg.unwrap_or(sizing.dry_mass_kg);
        sizing.specific_impulse_s = self.specific_impulse_s.unwrap_or(sizing.specific_impulse_s);
        sizing.pass_table_deg = self.pass_table_deg;
        sizing
    }

    /// All but the options for two passes, which [`DesignSettings::two_pass`] gives.
    pub fn designer(&self, limits: &LimitSettings) -> Designer {
        let mut designer = Designer::default();
        designer.limits = limits.limits();
        designer.plane_freedom_deg = self.plane_freedom_deg.unwrap_or(designer.plane_freedom_deg);
        designer.transition_min = self.transition_min.unwrap_or(designer.transition_min);
        designer.revolution_bias = self.revolution_bias.unwrap_or(designer.revolution_bias);
        designer.penalty = self.penalty.unwrap_or(designer.penalty);
        designer.response_hours = self.response_hours.clone().unwrap_or_default();
        let one_pass = &mut designer.one_pass;
        one_pass.grid_step_deg = self.grid_step_deg.unwrap_or(one_pass.grid_step_deg);
        one_pass.extensive = self.method == Some(Method::Extensive);
        one_pass.information = self.evpi == Some(true);
        one_pass.without = self.without.clone().unwrap_or_default();
        designer
    }

    pub fn two_pass(&self, study: &Study) -> Result<TwoPass> {
        let mut options = TwoPass::default();
        options.sampling = self.sampling.unwrap_or_default();
        options.seed = self.seed.unwrap_or(options.seed);
        if let Some(samples) = self.samples.as_deref() {
            options.set_samples(samples.try_into().map_err(|_| {
                Error::input("the samples must be three numbers").hint("for example 4096,32,131072")
            })?);
        }
        if self.draws_from_targets() {
            options.weighted_latitudes = study.fire_latitudes()?;
        } else if let Some(text) = &self.latitudes {
            options.latitude_range_deg = read_range(text).ok_or_else(|| {
                Error::input(format!("{text:?} is neither LOW,HIGH nor targets"))
                    .at("the latitudes")
            })?;
        }
        Ok(options)
    }
}

fn read_range(text: &str) -> Option<(f64, f64)> {
    let (low, high) = text.split_once(',')?;
    Some((low.trim().parse().ok()?, high.trim().parse().ok()?))
}

impl LimitSettings {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.min_altitude_km = self.min_altitude_km.unwrap_or(limits.min_altitude_km);
        limits.max_altitude_km = self.max_altitude_km.unwrap_or(limits.max_altitude_km);
        limits.largest_burn_min = self.largest_burn_min.unwrap_or(limits.largest_burn_min);
        limits.revolutions_per_day = self.revolutions_per_day.unwrap_or(limits.revolutions_per_day);
        limits
    }
}

impl ConstellationSettings {
    pub fn constellation(&self) -> Result<Constellation> {
        let mut constellation = Constellation::pair(self.passes.unwrap_or(1));
        constellation.planes_deg = self.planes_deg.clone();
        constellation.size = self.size.unwrap_or(constellation.size);
        constellation.spread_deg = self.spread_deg;
        constellation.collect_days = self.collect_days;
        constellation.inclination_deg = self.inclination_deg;
        constellation.check()?;
        Ok(constellation)
    }
}
