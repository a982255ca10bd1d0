//! One satellite's burns, and the overflights that they gave when flown.

use serde::{Deserialize, Serialize};

use crate::time::{Time, brief};

/// An impulse along the velocity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Burn {
    /// When.
    pub time: Time,
    /// Negative against the velocity.
    pub delta_v_m_s: f64,
}

/// A flown pass over the fire.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Overflight {
    /// The time of closest approach.
    pub time: Time,
    /// From the fire to the point of the ellipsoid below the satellite.
    pub miss_km: f64,
    /// The satellite's height then.
    pub altitude_km: f64,
    /// Of the Sun's centre above the fire's horizon. Older stored plans lack it.
    #[serde(default)]
    pub sun_elevation_deg: Option<f64>,
    /// Under all forces: the worse miss if the air is thinner or denser by
    /// [`DENSITY_ERROR`](super::DENSITY_ERROR), and the burns stay as they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub miss_if_density_off_km: Option<f64>,
}

/// What drag does to a plan under all forces.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DragEffect {
    /// The part of the total that makes up for drag: how much less the same overflights would cost
    /// with no air. It is `None` if they could not then be made.
    pub drag_delta_v_m_s: Option<f64>,
    /// The worst of the overflights' misses if the density is off.
    pub miss_if_density_off_km: f64,
    /// The first overflight that would then miss by more than is allowed. Plan again from a fresh
    /// orbit in time to steer it.
    pub plan_again_before: Option<Time>,
}

/// Where a plan for a storm ends before the track does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outrun {
    /// The first day, from 1 at the plan's start, on which the storm cannot be followed.
    pub day: u32,
    /// When that day begins.
    pub from: Time,
    /// Why not.
    pub cause: String,
}

impl std::fmt::Display for Outrun {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { day, from, cause } = self;
        write!(out, "the storm cannot be followed on day {day}, from {}: {cause}", brief(*from))
    }
}

/// One satellite's plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The satellite.
    pub name: String,
    /// In TEME, when the fire starts.
    pub position_km: [f64; 3],
    /// In TEME, when the fire starts.
    pub velocity_km_s: [f64; 3],
    /// In order.
    pub burns: Vec<Burn>,
    /// In order.
    pub overflights: Vec<Overflight>,
    /// The sum of the burns' sizes.
    pub total_delta_v_m_s: f64,
    /// g, the whole revolutions before the one of the first overflight.
    pub transition_revolutions: usize,
    /// For how many days there is a second pass.
    pub second_pass_days: u32,
    /// The lowest flown height above the equatorial radius.
    pub min_altitude_km: f64,
    /// The greatest flown height above the ellipsoid.
    pub max_altitude_km: f64,
    /// If a storm outruns it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outrun: Option<Outrun>,
    /// Only under all forces.
    #[serde(flatten)]
    pub drag: Option<DragEffect>,
}

impl Plan {
    /// The largest of its misses.
    pub fn worst_miss_km(&self) -> f64 {
        self.overflights.iter().map(|pass| pass.miss_km).fold(0.0, f64::max)
    }
}
