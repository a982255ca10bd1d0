//! A first guess of how drag hastens a satellite. The flights then correct it.

use std::f64::consts::TAU;

use super::mean_orbit::MeanOrbit;
use super::request::Request;
use crate::orbit::{Forces, period_s};

/// Points round the orbit at which the drag is averaged. It varies about threefold with the Sun.
const POINTS: u32 = 12;

/// The share by which the period changes each minute, before and after the first overflight.
#[derive(Clone, Copy)]
pub(super) struct Decay {
    in_transition: f64,
    on_repeat_orbit: f64,
}

impl Decay {
    pub fn new(present: &MeanOrbit, repeat: &MeanOrbit, request: &Request) -> Self {
        let forces = Forces::new(request.dynamics, request.drag, request.at, 0.0);
        // On a circle, a pull f along the speed v changes the period by 3f/v of itself a second.
        let rate = |orbit: &MeanOrbit| {
            let pull = |point: u32| {
                let state = orbit.at_argument(TAU * f64::from(point) / f64::from(POINTS)).state();
                forces.drag(&state, 0.0).dot(&state.velocity().normalize())
            };
            let speed = TAU * orbit.radius / period_s(orbit.radius);
            60.0 * 3.0 * (0..POINTS).map(pull).sum::<f64>() / f64::from(POINTS) / speed
        };
        let on_repeat_orbit = rate(repeat);
        // The geometric mean is the rate at the height halfway between.
        Self { in_transition: -(rate(present) * on_repeat_orbit).sqrt(), on_repeat_orbit }
    }

    /// How much later than without drag the satellite is at `time_min`, if its first overflight is
    /// at `first_min`. Drag lowers an orbit and so speeds it up: this is negative.
    pub fn lag_min(&self, first_min: f64, time_min: f64) -> f64 {
        let since_min = time_min - first_min;
        self.in_transition * first_min * (0.5 * first_min + since_min)
            + 0.5 * self.on_repeat_orbit * since_min.powi(2)
    }
}
