//! What a plan must do.

use serde::{Deserialize, Serialize};

use super::track::Track;
use crate::access::Lighting;
use crate::design::{Limits, USUAL_SEPARATION_KM};
use crate::earth::{Geodetic, sun_direction};
use crate::error::within;
use crate::monitor::Stop;
use crate::orbit::{Drag, Dynamics, Precision};
use crate::time::{Time, brief, seconds_between};
use crate::{Error, Result};

/// With no leeway at all, the LP would make endless minute burns.
pub(super) const LEAST_LEEWAY_KM: f64 = 0.05;
const MOST_DAYS: f64 = 366.0;

/// Which way a satellite is going as it passes over the fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Heading {
    /// On the ascending half of its orbit.
    Northbound,
    /// On the descending half.
    Southbound,
}

/// A fire and the terms of watching it. Start from [`Request::new`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Where the fire is.
    pub fire: Geodetic,
    /// If the target is a storm, its path, which takes the place of `fire`.
    pub track: Option<Track>,
    /// When it starts, and so the earliest time for a burn.
    pub at: Time,
    /// Overflights a day, 1 or 2.
    pub passes: u32,
    /// Days from the first overflight to the last.
    pub collect_days: u32,
    /// No overflight comes after this, nor after the end of a track.
    pub until: Option<Time>,
    /// Follow a storm for as many days as can be flown, rather than fail, when it outruns a satellite.
    pub may_be_outrun: bool,
    /// The first overflight comes within this of `at`.
    pub deadline_hours: f64,
    /// It comes no sooner than this.
    pub earliest_hours: f64,
    /// Go on with one pass a day, rather than fail, when the second cannot be kept up.
    pub second_pass_optional: bool,
    /// With one pass a day, the only way that it may go. Without it, each satellite takes the cheaper.
    pub heading: Option<Heading>,
    /// The light at the fire in every overflight.
    pub lighting: Lighting,
    /// How far from the fire an overflight may pass, as half a sensor's swath allows. Without it
    /// the planner aims within 0.1 km.
    pub max_miss_km: Option<f64>,
    /// The most that each satellite may spend.
    pub max_delta_v_m_s: Option<f64>,
    /// How far apart the satellites of one plan are kept.
    pub min_separation_km: f64,
    /// Fail, rather than warn, where they cannot be.
    pub separation_is_required: bool,
    /// The forces to plan for and fly under.
    pub dynamics: Dynamics,
    /// It acts only under [`Dynamics::Full`].
    pub drag: Drag,
    /// What the satellite may do.
    pub limits: Limits,
    /// When it is due, planning ends with [`ErrorKind::Stopped`](crate::ErrorKind).
    pub stop: Stop,
    /// Of the flights that correct the plan.
    pub(crate) precision: Precision,
}

impl Request {
    /// One overflight a day for 30 days, the first within 72 hours, under J2.
    pub fn new(fire: Geodetic, at: Time) -> Self {
        Self {
            fire,
            track: None,
            at,
            passes: 1,
            collect_days: 30,
            until: None,
            may_be_outrun: false,
            deadline_hours: 72.0,
            earliest_hours: 0.0,
            second_pass_optional: false,
            heading: None,
            lighting: Lighting::Any,
            max_miss_km: None,
            max_delta_v_m_s: None,
            min_separation_km: USUAL_SEPARATION_KM,
            separation_is_required: false,
            dynamics: Dynamics::J2,
            drag: Drag::default(),
            limits: Limits::default(),
            stop: Stop::default(),
            precision: Precision::Fine,
        }
    }

    /// The same for a storm, from `at` for as long as its track lasts and it can be followed.
    pub fn following(track: Track, at: Time) -> Self {
        let days = seconds_between(at, track.end()) / 86_400.0;
        Self {
            collect_days: days.ceil().clamp(1.0, MOST_DAYS) as u32,
            may_be_outrun: true,
            track: Some(track.clone()),
            ..Self::new(track.position(at), at)
        }
    }

    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        if let Some(track) = &self.track {
            let starts_in_time =
                seconds_between(self.at, track.start()) < 3600.0 * self.deadline_hours;
            if track.end() <= self.at || !starts_in_time {
                let (name, start, end) = (track.name(), brief(track.start()), brief(track.end()));
                let cause = format!(
                    "the track of {name} runs from {start} to {end}, and the plan starts at {}",
                    brief(self.at)
                );
                return Err(Error::input(cause).hint("leave out --at, or give a time on the track"));
            }
        }
        within("a number of passes a day", self.passes.into(), 1.0, 2.0)?;
        within("a number of days of collection", self.collect_days.into(), 1.0, MOST_DAYS)?;
        within("a deadline in hours", self.deadline_hours, 0.0, 720.0)?;
        within("an earliest time in hours", self.earliest_hours, 0.0, self.deadline_hours)?;
        self.max_miss_km
            .map(|km| within("a miss in km", km, 2.0 * LEAST_LEEWAY_KM, 1000.0))
            .transpose()?;
        self.max_delta_v_m_s.map(|most| within("a ΔV in m/s", most, 0.0, 1e6)).transpose()?;
        within("a separation in km", self.min_separation_km, 0.0, 5000.0)?;
        self.drag.check()?;
        self.limits.check()
    }

    /// A flight that misses by more is refused.
    pub fn largest_miss_km(&self) -> f64 {
        // Five times what correction aims for, and wider where the planner's own model is rougher.
        self.max_miss_km.unwrap_or(if self.dynamics == Dynamics::TwoBody { 0.5 } else { 2.0 })
    }

    /// The miss that the LP may leave. The rest of what is allowed is for the correction's error.
    pub(super) fn leeway_km(&self) -> f64 {
        // A draft keeps as much again for its own error.
        let errors = if self.precision == Precision::Draft { 2.0 } else { 1.0 };
        self.max_miss_km.map_or(LEAST_LEEWAY_KM, |km| km - errors * self.error_km())
    }

    /// How near to its aim the correction must bring each overflight.
    pub(super) fn error_km(&self) -> f64 {
        match self.max_miss_km {
            Some(km) if self.precision == Precision::Draft => 0.01 * km,
            _ => LEAST_LEEWAY_KM,
        }
    }

    /// The days on which a second pass must be made.
    pub(super) fn required_second_pass_days(&self) -> u32 {
        if self.passes == 2 && !self.second_pass_optional { self.collect_days } else { 0 }
    }

    /// Where the fire or the storm is at `time`.
    pub(super) fn target(&self, time: Time) -> Geodetic {
        self.track.as_ref().map_or(self.fire, |track| track.position(time))
    }

    /// What messages call it.
    pub(super) fn noun(&self) -> &'static str {
        if self.track.is_some() { "storm" } else { "fire" }
    }

    /// The latest time for an overflight, if anything but `collect_days` sets one.
    pub(super) fn end(&self) -> Option<Time> {
        self.until.into_iter().chain(self.track.as_ref().map(Track::end)).min()
    }

    pub(super) fn sun_elevation_deg(&self, time: Time) -> f64 {
        sun_direction(time, 0.0).dot(&self.target(time).up()).asin().to_degrees()
    }

    /// Whether the fire then has the light that is asked for.
    pub(super) fn is_lit(&self, time: Time) -> bool {
        self.lighting == Lighting::Any
            || (self.sun_elevation_deg(time) >= 0.0) == (self.lighting == Lighting::Day)
    }
}
