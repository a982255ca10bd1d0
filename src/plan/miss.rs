//! How near a flown ground track comes to the fire. Times are seconds from the fire's start.

use super::request::Request;
use crate::earth::{Geodetic, RADIUS_KM, Vector, surface_point, to_fixed};
use crate::orbit::Ephemeris;
use crate::time::after;

/// Half the step of the central difference that gives the track's velocity.
const HALF_STEP_S: f64 = 0.05;
/// 7 cm along the track.
const PRECISION_S: f64 = 1e-5;
/// The track is nearly straight, so three or four are the rule.
const MOST_ROUNDS: usize = 30;

pub(super) struct Approach {
    pub time_s: f64,
    pub miss_km: f64,
    pub altitude_km: f64,
    /// How far the Earth should have turned on for the track to cross the fire.
    pub turn_needed_rad: f64,
    /// How much the miss changes for each radian of that turn.
    pub km_per_rad: f64,
}

/// The closest approach on the pass that is under way at `guess_s`, in a flight that ends at
/// `end_s`. Each round moves to the point of the track's tangent that is nearest the fire.
pub(super) fn closest_approach(
    flown: &Ephemeris,
    request: &Request,
    guess_s: f64,
    end_s: f64,
) -> Approach {
    let on_ground = |at: Geodetic| surface_point(at.up(), Vector::zeros()).0;
    let origin = request.at;
    let fire_at = |t: f64| request.target(after(origin, t));
    let satellite =
        |t: f64| Geodetic::from_fixed(to_fixed(flown.state(origin, t).position(), origin, t));
    let mut time_s = guess_s;
    let mut velocity = Vector::x();
    for _ in 0..MOST_ROUNDS {
        let before = on_ground(satellite(time_s - HALF_STEP_S));
        let later = on_ground(satellite(time_s + HALF_STEP_S));
        velocity = (later - before) * (0.5 / HALF_STEP_S);
        // A storm is a thousand times slower than the track, so its own velocity is left out.
        let target = on_ground(fire_at(time_s));
        let step_s = (target - (before + later) / 2.0).dot(&velocity) / velocity.norm_squared();
        // The second at each end keeps the difference inside the flight.
        time_s = (time_s + step_s).clamp(1.0, end_s - 1.0);
        if step_s.abs() < PRECISION_S {
            break;
        }
    }
    let (nearest, fire) = (satellite(time_s), fire_at(time_s));
    let target = on_ground(fire);
    let offset = target - on_ground(nearest);
    let across = fire.up().cross(&velocity).normalize();
    // Turning the Earth carries the fire east, under a track that stays put in space.
    let km_per_rad = Vector::z().cross(&target).dot(&across);
    // A swath is measured along the ground, and hundreds of kilometres are more than their chord.
    let arc_km = |chord: Vector| 2.0 * RADIUS_KM * (0.5 * chord.norm() / RADIUS_KM).min(1.0).asin();
    let sideways = offset - velocity * offset.dot(&velocity) / velocity.norm_squared();
    let turn_needed_rad = -arc_km(sideways).copysign(offset.dot(&across)) / km_per_rad;
    let altitude_km = nearest.height_m() / 1000.0;
    Approach {
        time_s,
        miss_km: arc_km(offset),
        altitude_km,
        turn_needed_rad,
        km_per_rad: km_per_rad.abs(),
    }
}
