//! How near a flown ground track comes to the fire.

use crate::earth::{Geodetic, Vector, surface_point, to_fixed};
use crate::orbit::Ephemeris;
use crate::time::Time;

pub(super) struct Approach {
    /// Seconds from the origin.
    pub t: f64,
    pub miss_km: f64,
    pub altitude_km: f64,
    /// How far the Earth should have turned on, in radians, for the track to cross the fire.
    pub turn_needed: f64,
}

/// The closest approach on the pass that is under way near `t` seconds after `origin`.
pub(super) fn closest(
    flown: &Ephemeris,
    origin: Time,
    fire: Geodetic,
    mut t: f64,
    end: f64,
) -> Approach {
    let ground = |at: Geodetic| surface_point(at.up(), Vector::zeros()).0;
    let above =
        |t: f64| Geodetic::from_fixed(to_fixed(flown.state(origin, t).position(), origin, t));
    let (target, mut motion) = (ground(fire), Vector::x());
    for _ in 0..30 {
        let (before, later) = (ground(above(t - 0.05)), ground(above(t + 0.05)));
        motion = (later - before) * 10.0;
        let step = (target - (before + later) / 2.0).dot(&motion) / motion.norm_squared();
        t = (t + step).clamp(1.0, end - 1.0);
        if step.abs() < 1e-5 {
            break;
        }
    }
    let (offset, across) = (target - ground(above(t)), fire.up().cross(&motion).normalize());
    // Turning the Earth carries the fire east, under a track that stays put in space.
    let turn_needed = -offset.dot(&across) / Vector::z().cross(&target).dot(&across);
    Approach { t, miss_km: offset.norm(), altitude_km: above(t).height_m() / 1000.0, turn_needed }
}
