//! Near-circular orbits to first order in J2: the planner's whole model of the motion.

use std::f64::consts::TAU;

use super::request::Request;
use crate::design::{Launch, Limits};
use crate::earth::{MU_KM3_S2, RADIUS_KM, ROTATION_RAD_S};
use crate::orbit::{Dynamics, State, period_s, plane_axes};
use crate::time::{Time, seconds_between};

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

impl MeanOrbit {
    /// The mean orbit of a state, and its osculating eccentricity.
    pub fn of(state: State, dynamics: Dynamics) -> (Self, f64) {
        let (position, velocity, j2) = (state.position(), state.velocity(), dynamics.j2());
        let (distance, normal) = (position.norm(), position.cross(&velocity));
        let eccentricity = (velocity.cross(&normal) / MU_KM3_S2 - position / distance).norm();
        let (inclination, node) =
            ((normal.z / normal.norm()).clamp(-1.0, 1.0).acos(), normal.x.atan2(-normal.y));
        let (to_node, to_apex) = plane_axes(node, inclination, 0.0);
        let argument = position.dot(&to_apex).atan2(position.dot(&to_node));
        // The oblate part of the energy swings with the latitude; its mean is what is kept.
        let osculating = 1.0 / (2.0 / distance - velocity.norm_squared() / MU_KM3_S2);
        let swing = (3.0 * inclination.cos().powi(2) - 1.0) / osculating.powi(3)
            - (2.0 - 6.0 * (position.z / distance).powi(2)) / distance.powi(3);
        let radius = 1.0 / (1.0 / osculating - 0.5 * j2 * RADIUS_KM * RADIUS_KM * swing);
        let mut mean = Self { radius, inclination, node, argument, j2 };
        let (tilt, twist) = mean.wobble();
        (mean.inclination, mean.node) = (inclination - tilt, node - twist);
        (mean, eccentricity)
    }

    /// J2 R² / 2a².
    fn strength(&self) -> f64 {
        0.5 * self.j2 * (RADIUS_KM / self.radius).powi(2)
    }

    /// The short-period parts of the inclination and the node.
    fn wobble(&self) -> (f64, f64) {
        let (size, (sin, cos)) =
            (1.5 * self.strength() * self.inclination.cos(), (2.0 * self.argument).sin_cos());
        (size * self.inclination.sin() * cos, size * sin)
    }

    /// Seconds from node to node.
    pub fn nodal_period(&self) -> f64 {
        period_s(self.radius)
            / (1.0 + 3.0 * self.strength() * (4.0 * self.inclination.cos().powi(2) - 1.0))
    }

    /// Radians a second.
    pub fn node_rate(&self) -> f64 {
        -3.0 * self.strength() * self.inclination.cos() * TAU / period_s(self.radius)
    }

    /// The same plane, resized until its nodal period is what `wanted` says of it.
    fn resized(mut self, wanted: impl Fn(&Self) -> f64) -> Self {
        for _ in 0..10 {
            self.radius *= (wanted(&self) / self.nodal_period()).powf(2.0 / 3.0);
        }
        self
    }

    /// The orbit in this plane whose ground track repeats each nodal day.
    pub fn repeating(self, limits: &Limits) -> Self {
        self.resized(|own| {
            TAU / (ROTATION_RAD_S - own.node_rate()) / f64::from(limits.revolutions_per_day)
        })
    }

    /// The state with the short-period terms that leave no mean eccentricity.
    fn state(&self) -> State {
        let (k, motion, (tilt, twist)) =
            (self.strength(), TAU / period_s(self.radius), self.wobble());
        let (polar, zonal) =
            (self.inclination.sin().powi(2), 3.0 * self.inclination.cos().powi(2) - 1.0);
        let (sin, cos) = (2.0 * self.argument).sin_cos();
        let (outwards, forwards) =
            plane_axes(self.node + twist, self.inclination + tilt, self.argument);
        let velocity =
            outwards * (-k * polar * sin) + forwards * (1.0 + k * (polar * cos + 1.5 * zonal));
        State::new(
            outwards * self.radius * (1.0 - 1.5 * k * zonal + 0.5 * k * polar * cos),
            velocity * motion * self.radius,
        )
    }
}

/// The states, when the request's fire starts, of a constellation that was launched as designed.
///
/// At `epoch` the first satellite is at its ascending node, on the x axis of TEME. The design's
/// period is taken relative to the true repeat orbit, so that it means the same under J2.
pub fn launched_states(launch: &Launch, epoch: Time, request: &Request) -> Vec<State> {
    let (inclination, j2) = (launch.inclination_deg.to_radians(), request.dynamics.j2());
    let repeat = MeanOrbit { radius: RADIUS_KM, inclination, node: 0.0, argument: 0.0, j2 }
        .repeating(&request.limits);
    let period =
        repeat.nodal_period() * launch.initial_period_min / request.limits.repeat_period_min();
    let (first, elapsed) = (repeat.resized(|_| period), seconds_between(epoch, request.at));
    let state = |(plane_deg, delay_min): (&f64, &f64)| {
        let node = plane_deg.to_radians() + first.node_rate() * elapsed;
        MeanOrbit { node, argument: TAU * (elapsed - 60.0 * delay_min) / period, ..first }.state()
    };
    launch.planes_deg.iter().zip(&launch.delays_min).map(state).collect()
}
