//! Near-circular orbits to first order in J2: the planner's whole model of the motion.
//!
//! The theory is Brouwer's (*Solution of the problem of artificial satellite theory without drag*,
//! Astronomical Journal 64, 1959) with the eccentricity set to 0. The short-period terms are in
//! the form that SGP4 uses (Hoots and Roehrich, *Spacetrack Report No. 3*, 1980, section 6).
//!
//! Below, a is the mean radius, n = √(μ/a³), i the inclination, Ω the node, u the argument of
//! latitude and k = J2 R² / 2a². Times are seconds.

use std::f64::consts::TAU;

use super::request::Request;
use crate::design::{Launch, Limits};
use crate::earth::{MU_KM3_S2, RADIUS_KM, ROTATION_RAD_S};
use crate::orbit::{Dynamics, State, period_s, plane_axes};
use crate::time::{Time, seconds_between};

/// Each round of resizing gains about two digits, so this many reach rounding.
const RESIZING_ROUNDS: usize = 10;

/// Mean elements, in km and radians.
#[derive(Clone, Copy, Debug)]
pub(super) struct MeanOrbit {
    pub radius: f64,
    pub inclination: f64,
    pub node: f64,
    /// From the ascending node.
    pub argument: f64,
    /// J2, or 0 under two-body gravity.
    j2: f64,
}

/// Osculating less mean, in radians.
struct ShortPeriod {
    inclination: f64,
    node: f64,
}

impl MeanOrbit {
    /// The mean orbit of an osculating state.
    pub fn of(state: State, dynamics: Dynamics) -> Self {
        let (position, velocity) = (state.position(), state.velocity());
        let distance = position.norm();
        let normal = position.cross(&velocity);
        let inclination = (normal.z / normal.norm()).clamp(-1.0, 1.0).acos();
        let node = normal.x.atan2(-normal.y);
        let (to_node, to_apex) = plane_axes(node, inclination, 0.0);
        let argument = position.dot(&to_apex).atan2(position.dot(&to_node));

        // Energy is conserved, so 1/a differs from its mean by as much as the oblate part of the
        // potential, J2 R² (1 − 3 z²/r²) / r³, differs from its own, J2 R² (3 cos² i − 1) / 2a³.
        let j2 = dynamics.j2();
        let osculating_axis = 1.0 / (2.0 / distance - velocity.norm_squared() / MU_KM3_S2);
        let on_average = (3.0 * inclination.cos().powi(2) - 1.0) / osculating_axis.powi(3);
        let here = (2.0 - 6.0 * (position.z / distance).powi(2)) / distance.powi(3);
        let difference = 0.5 * j2 * RADIUS_KM * RADIUS_KM * (on_average - here);
        let radius = 1.0 / (1.0 / osculating_axis - difference);

        let mut mean = Self { radius, inclination, node, argument, j2 };
        let short_period = mean.short_period();
        mean.inclination -= short_period.inclination;
        mean.node -= short_period.node;
        mean
    }

    /// k = J2 R² / 2a².
    fn oblateness(&self) -> f64 {
        0.5 * self.j2 * (RADIUS_KM / self.radius).powi(2)
    }

    /// Δi = (3/2) k cos i sin i cos 2u, and ΔΩ = (3/2) k cos i sin 2u.
    fn short_period(&self) -> ShortPeriod {
        let amplitude = 1.5 * self.oblateness() * self.inclination.cos();
        let (sin_2u, cos_2u) = (2.0 * self.argument).sin_cos();
        ShortPeriod {
            inclination: amplitude * self.inclination.sin() * cos_2u,
            node: amplitude * sin_2u,
        }
    }

    /// From node to node. The secular rates of the perigee and the mean anomaly add up to
    /// du/dt = n (1 + 3k (4 cos² i − 1)).
    pub fn nodal_period_s(&self) -> f64 {
        let speed_up = 3.0 * self.oblateness() * (4.0 * self.inclination.cos().powi(2) - 1.0);
        period_s(self.radius) / (1.0 + speed_up)
    }

    /// The same in the LP's unit.
    pub fn nodal_period_min(&self) -> f64 {
        self.nodal_period_s() / 60.0
    }

    pub fn at_argument(self, argument: f64) -> Self {
        Self { argument, ..self }
    }

    pub fn at_inclination(self, inclination: f64) -> Self {
        Self { inclination, ..self }
    }

    /// dΩ/dt = −3 k n cos i.
    pub fn node_rate_rad_s(&self) -> f64 {
        -3.0 * self.oblateness() * self.inclination.cos() * TAU / period_s(self.radius)
    }

    /// The same plane, resized by Kepler's third law until its nodal period is what `wanted_s`
    /// says of it.
    fn resized(mut self, wanted_s: impl Fn(&Self) -> f64) -> Self {
        for _ in 0..RESIZING_ROUNDS {
            self.radius *= (wanted_s(&self) / self.nodal_period_s()).powf(2.0 / 3.0);
        }
        self
    }

    /// The orbit in this plane whose ground track repeats each nodal day, which is the time that
    /// the Earth takes to turn once under the moving plane.
    pub fn repeating(self, limits: &Limits) -> Self {
        self.resized(|orbit| {
            let nodal_day_s = TAU / (ROTATION_RAD_S - orbit.node_rate_rad_s());
            nodal_day_s / f64::from(limits.revolutions_per_day)
        })
    }

    /// The osculating state that leaves no mean eccentricity:
    ///
    /// ```text
    /// r       = a  (1 − (3/2) k (3 cos² i − 1) + (1/2) k sin² i cos 2u)
    /// dr/dt   = an (−k sin² i sin 2u)
    /// r du/dt = an (1 + k (sin² i cos 2u + (3/2) (3 cos² i − 1)))
    /// ```
    pub fn state(&self) -> State {
        let k = self.oblateness();
        let mean_motion = TAU / period_s(self.radius);
        let sin_squared_i = self.inclination.sin().powi(2);
        let zonal = 3.0 * self.inclination.cos().powi(2) - 1.0;
        let (sin_2u, cos_2u) = (2.0 * self.argument).sin_cos();
        let radial = 1.0 - 1.5 * k * zonal + 0.5 * k * sin_squared_i * cos_2u;
        let radial_rate = -k * sin_squared_i * sin_2u;
        let transverse_rate = 1.0 + k * (sin_squared_i * cos_2u + 1.5 * zonal);

        let short_period = self.short_period();
        let node = self.node + short_period.node;
        let inclination = self.inclination + short_period.inclination;
        let (outwards, forwards) = plane_axes(node, inclination, self.argument);
        let velocity = outwards * radial_rate + forwards * transverse_rate;
        State::new(outwards * self.radius * radial, velocity * mean_motion * self.radius)
    }
}

/// The states, when the request's fire starts, of a constellation that was launched as designed.
///
/// At `epoch` the first satellite is at its ascending node, on the x axis of TEME. The design's
/// period is taken relative to the true repeat orbit, so that it means the same under J2.
pub fn launched_states(launch: &Launch, epoch: Time, request: &Request) -> Vec<State> {
    let inclination = launch.inclination_deg.to_radians();
    let j2 = request.dynamics.j2();
    let repeat = MeanOrbit { radius: RADIUS_KM, inclination, node: 0.0, argument: 0.0, j2 }
        .repeating(&request.limits);
    let period_s =
        repeat.nodal_period_s() * launch.initial_period_min / request.limits.repeat_period_min();
    let first = repeat.resized(|_| period_s);
    let elapsed_s = seconds_between(epoch, request.at);
    let state = |(plane_deg, delay_min): (&f64, &f64)| {
        let node = plane_deg.to_radians() + first.node_rate_rad_s() * elapsed_s;
        let argument = TAU * (elapsed_s - 60.0 * delay_min) / period_s;
        MeanOrbit { node, argument, ..first }.state()
    };
    launch.planes_deg.iter().zip(&launch.delays_min).map(state).collect()
}
