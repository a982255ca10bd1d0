//! When, and in which revolution, the target comes under the orbit on each day.
//!
//! Times are minutes from the fire's start, and angles are radians.

use std::f64::consts::{PI, TAU};

use super::mean_orbit::MeanOrbit;
use super::request::Request;
use crate::design::PeriodRange;
use crate::earth::{Geodetic, RADIUS_KM, ROTATION_RAD_S, sidereal_angle};
use crate::time::after;

/// Where the track runs east and west, a delay hardly changes the miss, and its leeway has no limit.
pub(super) const LONGEST_LEEWAY_MIN: f64 = 60.0;
/// A storm moves at under a tenth of the speed of the turning ground, so each round gains a digit.
const STORM_ROUNDS: usize = 5;

/// The part of its orbit that the satellite is on at an overflight.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leg {
    Poleward,
    Equatorward,
}

/// The target under the orbit.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub time: f64,
    /// The satellite's argument of latitude.
    pub argument: f64,
    /// How early or late it may be.
    pub leeway: f64,
}

/// An orbit's plane against the turning Earth.
pub(super) struct Plane<'a> {
    pub request: &'a Request,
    pub orbit: MeanOrbit,
    /// The orbit in it whose ground track repeats daily.
    pub repeat: MeanOrbit,
    /// Whether the target starts in the northern hemisphere.
    pub is_north: bool,
}

impl Plane<'_> {
    /// The greatest latitude that the orbit reaches.
    pub fn reach(&self) -> f64 {
        self.orbit.inclination.min(PI - self.orbit.inclination)
    }

    /// The geocentric latitude of a satellite straight above `place`.
    fn latitude_above(&self, place: Geodetic) -> f64 {
        let overhead = place.fixed() + place.up() * (self.repeat.radius - place.fixed().norm());
        (overhead.z / overhead.norm()).asin()
    }

    /// The argument of latitude at which the satellite is at the latitude of `place`, if it ever is.
    pub fn argument(&self, place: Geodetic, leg: Leg) -> Option<f64> {
        let latitude = self.latitude_above(place);
        if latitude.abs() >= self.reach() {
            return None;
        }
        // By the law of sines on the sphere: sin latitude = sin i sin u.
        let towards_pole = if self.is_north { latitude } else { -latitude };
        let from_equator = (towards_pole.sin() / self.reach().sin()).asin();
        let in_north = match leg {
            Leg::Poleward => from_equator,
            Leg::Equatorward => PI - from_equator,
        };
        Some(if self.is_north { in_north } else { PI + in_north })
    }

    /// The angle that the Earth gains on the plane for each minute of delay by burns.
    ///
    /// The node's rate goes as a^(−7/2), and so as the period to the power −7/3. A delay therefore
    /// loses 7/3 of the node's motion in that time, and the Earth gains ω − Ω′ + (7/3) Ω′.
    pub fn turn_per_minute(&self) -> f64 {
        60.0 * (ROTATION_RAD_S + 4.0 / 3.0 * self.repeat.node_rate_rad_s())
    }

    /// The meeting on this `leg` that is nearest to `near`, unless the target is then out of reach.
    /// `flown` gives the revolutions that are flown by then, from the argument of latitude.
    pub fn meeting(&self, leg: Leg, flown: impl Fn(f64) -> f64, near: f64) -> Result<Meeting, f64> {
        let rounds = if self.request.track.is_some() { STORM_ROUNDS } else { 1 };
        let mut found = Meeting { time: near, argument: 0.0, leeway: 0.0 };
        for _ in 0..rounds {
            let place = self.request.target(after(self.request.at, 60.0 * found.time));
            let argument = self.argument(place, leg).ok_or(found.time)?;
            let time = self.time_under(place, argument, flown(argument), found.time);
            found = Meeting { time, argument, leeway: self.leeway(place) };
        }
        Ok(found)
    }

    /// The time nearest `near` at which `place` is under `argument`, after so many revolutions.
    fn time_under(&self, place: Geodetic, argument: f64, revolutions: f64, near: f64) -> f64 {
        let along_equator = (self.orbit.inclination.cos() * argument.sin()).atan2(argument.cos());
        let right_ascension =
            sidereal_angle(self.request.at, 0.0) + place.longitude_deg().to_radians();
        // `turn_per_minute` takes the node's slowing off all time, but the revolutions at the
        // repeat period are no delay.
        let not_slowed =
            7.0 / 3.0 * self.repeat.node_rate_rad_s() * self.repeat.nodal_period_s() * revolutions;
        let angle = self.orbit.node + along_equator - right_ascension + not_slowed;
        let time = angle / self.turn_per_minute();
        let day = TAU / self.turn_per_minute();
        time + day * ((near - time) / day).round()
    }

    /// The Earth carries the place east, of which only the part across the track is a miss; by
    /// Clairaut, the track's azimuth has a sine of cos i / cos latitude.
    fn leeway(&self, place: Geodetic) -> f64 {
        let latitude = self.latitude_above(place);
        let across = (latitude.cos().powi(2) - self.orbit.inclination.cos().powi(2)).sqrt();
        (self.request.leeway_km() / (RADIUS_KM * across * self.turn_per_minute()))
            .min(LONGEST_LEEWAY_MIN)
    }
}

/// The revolutions from each of a storm's `meetings` to the next: `daily`, or one more or fewer.
///
/// A storm that runs east comes back under the orbit in less than a day, and one revolution fewer
/// may then save a dive. The fuel goes as the sum of the changes in each day's mean period, from
/// `first_period` on, and dynamic programming finds the counts that make that least.
pub(super) fn revolutions_between(
    meetings: &[Meeting],
    first_period: f64,
    daily: usize,
    allowed: PeriodRange,
) -> Vec<usize> {
    /// A minute outside the allowed periods counts as this many minutes of change.
    const OUTSIDE: f64 = 1000.0;
    #[derive(Clone)]
    struct Path {
        cost: f64,
        period: f64,
        counts: Vec<usize>,
    }
    let cheaper = |a: &Path, b: &Path| a.cost.total_cmp(&b.cost);
    let mut paths = vec![Path { cost: 0.0, period: first_period, counts: Vec::new() }];
    for pair in meetings.windows(2) {
        let ending_in = |count: usize| {
            let turns = count as f64 + (pair[1].argument - pair[0].argument) / TAU;
            let period = (pair[1].time - pair[0].time) / turns;
            let outside = (allowed.shortest - period).max(period - allowed.longest).max(0.0);
            let extended = |path: &Path| Path {
                cost: path.cost + (period - path.period).abs() + OUTSIDE * outside,
                period,
                counts: [&path.counts[..], &[count]].concat(),
            };
            paths.iter().map(extended).min_by(cheaper)
        };
        paths = [daily, daily - 1, daily + 1].into_iter().filter_map(ending_in).collect();
    }
    paths.into_iter().min_by(cheaper).map(|path| path.counts).unwrap_or_default()
}
