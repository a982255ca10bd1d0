//! The parameters, the scenarios and the first-stage decision of the design models.

use serde::{Deserialize, Serialize};

use super::fuel::{altitude_at_period, period_at_altitude};
use crate::error::within;
use crate::monitor::Stop;
use crate::stochastic::bounds::Tolerance;
use crate::{Error, Result};

/// The dissertation's T.
pub(super) const SIDEREAL_DAY_MIN: f64 = 1436.07;
pub(super) const MINUTES_PER_DEGREE: f64 = SIDEREAL_DAY_MIN / 360.0;

/// The dissertation's τ, which is about two sidereal days.
pub(super) const USUAL_TRANSITION_MIN: f64 = 2872.0;
/// M: far more than any burn costs for a minute of timing, so slack is the last resort.
pub(crate) const USUAL_PENALTY: f64 = 1000.0;
/// The edge of space: no satellite completes a revolution below it.
pub(super) const LOWEST_ALTITUDE_KM: f64 = 100.0;
/// The solvers meet each timing to within this.
const TIMING_TOLERANCE_MIN: f64 = 1e-7;

/// The orbital periods that are allowed, in minutes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PeriodRange {
    pub shortest: f64,
    pub longest: f64,
}

impl PeriodRange {
    pub fn clamp(self, period: f64) -> f64 {
        period.clamp(self.shortest, self.longest)
    }

    pub fn check_initial(self, period: f64) -> Result<()> {
        within("an initial period in minutes", period, self.shortest, self.longest).map(drop)
    }
}

impl From<(f64, f64)> for PeriodRange {
    fn from((shortest, longest): (f64, f64)) -> Self {
        Self { shortest, longest }
    }
}

/// What a satellite may do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Limits {
    /// The lowest altitude.
    pub min_altitude_km: f64,
    /// The highest.
    pub max_altitude_km: f64,
    /// The most that one burn changes the period.
    pub largest_burn_min: f64,
    /// Revolutions from one day's overflight to the next.
    pub revolutions_per_day: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            min_altitude_km: 350.0,
            max_altitude_km: 1000.0,
            largest_burn_min: 0.25,
            revolutions_per_day: 15,
        }
    }
}

impl Limits {
    /// P*, the period whose ground track repeats each day.
    pub fn repeat_period_min(&self) -> f64 {
        SIDEREAL_DAY_MIN / f64::from(self.revolutions_per_day)
    }

    pub(crate) fn periods(&self) -> PeriodRange {
        PeriodRange {
            shortest: period_at_altitude(self.min_altitude_km),
            longest: period_at_altitude(self.max_altitude_km),
        }
    }

    /// Z, the whole revolutions from the first pass of a day to the second.
    pub(crate) fn revolutions_between_passes(&self) -> usize {
        self.revolutions_per_day as usize / 2
    }

    pub(crate) fn check(&self) -> Result<()> {
        within("a lowest altitude in km", self.min_altitude_km, LOWEST_ALTITUDE_KM, 40_000.0)?;
        within("a highest altitude in km", self.max_altitude_km, self.min_altitude_km, 40_000.0)?;
        within("a largest burn in minutes", self.largest_burn_min, 1e-6, 30.0)?;
        within("a number of revolutions a day", self.revolutions_per_day.into(), 2.0, 17.0)?;
        let repeat_km = altitude_at_period(self.repeat_period_min());
        if !(self.min_altitude_km..=self.max_altitude_km).contains(&repeat_km) {
            let count = self.revolutions_per_day;
            let limit = if repeat_km < self.min_altitude_km { "lowest" } else { "highest" };
            let cause = format!(
                "{count} revolutions a day need an altitude of {repeat_km:.0} km, outside the limits"
            );
            let hint =
                format!("relax the {limit} altitude past that, or change the revolutions a day");
            return Err(Error::infeasible(cause).hint(hint));
        }
        Ok(())
    }
}

/// A constellation to be designed. Start from [`Mission::new`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mission {
    /// Each satellite's plane, east of the first one's, which must be 0.
    pub planes_deg: Vec<f64>,
    /// How far either way the design may move each plane but the first (3.54).
    pub plane_freedom_deg: f64,
    /// D. These days hold D + 1 first passes.
    pub collect_days: u32,
    /// τ, the least time from the fire to the first overflight.
    pub transition_min: f64,
    /// Revolutions fewer than the nearest count in the transition.
    pub revolution_bias: f64,
    /// M, the price of a minute of missed timing.
    pub penalty: f64,
    /// What each satellite may do.
    pub limits: Limits,
    /// Other transition times, in hours, at which to solve it again.
    pub response_hours: Vec<f64>,
    /// When it is due, the design ends with [`ErrorKind::Stopped`](crate::ErrorKind).
    pub stop: Stop,
}

impl Mission {
    /// The dissertation's parameters for these planes.
    pub fn new(planes_deg: Vec<f64>) -> Self {
        Self {
            planes_deg,
            plane_freedom_deg: 0.0,
            collect_days: 30,
            transition_min: USUAL_TRANSITION_MIN,
            revolution_bias: 0.0,
            penalty: USUAL_PENALTY,
            limits: Limits::default(),
            response_hours: Vec::new(),
            stop: Stop::default(),
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        within("a number of satellites", self.planes_deg.len() as f64, 1.0, 100.0)?;
        within("the first plane", self.planes_deg[0], 0.0, 0.0)?;
        for plane_deg in &self.planes_deg {
            within("a plane", *plane_deg, 0.0, 360.0)?;
        }
        within("a plane's freedom in degrees", self.plane_freedom_deg, 0.0, 180.0)?;
        within("a number of days of collection", self.collect_days.into(), 1.0, 366.0)?;
        within("a transition time in minutes", self.transition_min, 0.0, 43_200.0)?;
        for hours in &self.response_hours {
            within("a response time in hours", *hours, 0.0, 720.0)?;
        }
        within("a revolution bias", self.revolution_bias, -20.0, 20.0)?;
        within("a penalty", self.penalty, 1.0, 1e6)?;
        self.limits.check()
    }

    /// How far a bound may cross a cost: the penalty prices the solvers' rounding of the timings.
    pub(super) fn tolerance(&self) -> Tolerance {
        Tolerance { extra: self.penalty * TIMING_TOLERANCE_MIN }
    }

    /// r: the minutes that a satellite has until the fire comes under its plane.
    pub(super) fn arrival_min(
        &self,
        scenario: &Scenario,
        plane_deg: f64,
        delay_min: f64,
        period_min: f64,
    ) -> f64 {
        let waiting = (scenario.fire_angle_deg + plane_deg) * MINUTES_PER_DEGREE;
        self.transition_min + waiting - delay_min - scenario.anomaly_deg / 360.0 * period_min
    }

    /// g: the whole revolutions in a satellite's transition. The dissertation leaves this unstated.
    pub(super) fn revolutions(&self, scenario: &Scenario, plane_deg: f64) -> usize {
        let repeat = self.limits.repeat_period_min();
        (self.arrival_min(scenario, plane_deg, 0.0, repeat) / repeat - self.revolution_bias).floor()
            as usize
    }
}

/// Where the fire and the first satellite are when the fire starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scenario {
    /// θ₀: how far the Earth must turn to bring the fire under the first plane.
    pub fire_angle_deg: f64,
    /// ν₀: how far the first satellite is from the start of its next revolution.
    pub anomaly_deg: f64,
    /// δ: the fire's geocentric latitude, which matters only with two passes.
    pub latitude_deg: f64,
}

/// The first-stage decision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Launch {
    /// P₀, the same for every satellite.
    pub initial_period_min: f64,
    /// The inclination. With one pass a day it does not change the cost.
    pub inclination_deg: f64,
    /// Each satellite's plane.
    pub planes_deg: Vec<f64>,
    /// How far each trails the first, whose own delay is 0.
    pub delays_min: Vec<f64>,
}

impl Launch {
    /// The mission's planes on the repeat orbit, with no delays.
    pub fn nominal(mission: &Mission, inclination_deg: f64) -> Self {
        Self {
            initial_period_min: mission.limits.repeat_period_min(),
            inclination_deg,
            planes_deg: mission.planes_deg.clone(),
            delays_min: vec![0.0; mission.planes_deg.len()],
        }
    }

    /// r for one of its satellites.
    pub(super) fn arrival_min(
        &self,
        mission: &Mission,
        scenario: &Scenario,
        satellite: usize,
    ) -> f64 {
        let (plane_deg, delay_min) = (self.planes_deg[satellite], self.delays_min[satellite]);
        mission.arrival_min(scenario, plane_deg, delay_min, self.initial_period_min)
    }
}
