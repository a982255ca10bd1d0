//! Stored states, interpolated within each coasting arc and never across a burn or a gap.

use super::state::State;
use crate::earth::{RADIUS_KM, Vector};
use crate::time::{Interval, Time, after, brief, seconds_between};
use crate::{Error, Result};

/// Points in each Lagrange polynomial.
const POINTS: usize = 9;
/// With fewer, the polynomial cannot follow an orbit's curve.
const FEWEST_POINTS: usize = 5;
/// Arcs this close count as touching, since other programs round their times to a millisecond.
const TOUCHING_S: f64 = 2e-3;
/// From the poles, which are 21.4 km nearer the centre, to ten times the Moon's distance.
const RADII_KM: std::ops::Range<f64> = RADIUS_KM - 22.0..4e6;
/// Far above any orbit's speed, and far below the same speed written in m/s.
const TOP_SPEED_KM_S: f64 = 100.0;
/// At this angle between states the interpolation is off by about 100 m in low orbit.
const WIDEST_STEP_DEG: f64 = 25.0;

/// A satellite's states over time, as one or more arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Ephemeris {
    start: Time,
    arcs: Vec<Vec<(f64, State)>>,
}

impl Ephemeris {
    /// Builds it from arcs in time order. An arc may begin when the one before ends, as at a burn.
    pub fn new(arcs: Vec<Vec<(Time, State)>>) -> Result<Self> {
        let Some(&(start, _)) = arcs.first().and_then(|arc| arc.first()) else {
            return Err(Error::input("the ephemeris has no states"));
        };
        let mut reached = start;
        for arc in &arcs {
            let begins = arc.first().map_or(reached, |(time, _)| *time);
            let fault = |time, cause: &str| Error::input(format!("at {}, {cause}", brief(time)));
            if arc.len() < FEWEST_POINTS {
                return Err(fault(begins, "an arc has too few states to interpolate")
                    .hint(format!("give each arc at least {FEWEST_POINTS} states")));
            }
            if begins < reached {
                return Err(fault(begins, "two arcs overlap").hint("keep one of them"));
            }
            for (time, state) in arc {
                let (radius, speed) = (state.position().norm(), state.velocity().norm());
                if !(RADII_KM.contains(&radius) && speed < TOP_SPEED_KM_S) {
                    return Err(fault(*time, "the state is not that of an Earth satellite")
                        .hint("give km and km/s from the Earth's centre"));
                }
            }
            for pair in arc.windows(2) {
                let ((before, state), (time, _)) = (pair[0], pair[1]);
                let rate = state.velocity().norm() / state.position().norm();
                if time <= before {
                    return Err(fault(time, "the times do not increase").hint("sort the states"));
                }
                if (rate * seconds_between(before, time)).to_degrees() > WIDEST_STEP_DEG {
                    return Err(fault(time, "the states are too far apart to interpolate")
                        .hint("write them more often; every 60 s suits a low orbit"));
                }
                reached = time;
            }
        }
        let relative = |(time, state)| (seconds_between(start, time), state);
        let arcs = arcs.into_iter().map(|arc| arc.into_iter().map(relative).collect()).collect();
        Ok(Self { start, arcs })
    }

    /// The time of the first state.
    pub fn start(&self) -> Time {
        self.start
    }

    /// Each arc's states.
    pub fn arcs(&self) -> impl Iterator<Item = Vec<(Time, State)>> + '_ {
        let absolute = |(seconds, state): &(f64, State)| (after(self.start, *seconds), *state);
        self.arcs.iter().map(move |arc| arc.iter().map(absolute).collect())
    }

    /// The stretches that it covers, with arcs that touch joined.
    pub(super) fn coverage(&self, origin: Time) -> Vec<Interval> {
        let offset = seconds_between(origin, self.start);
        let mut stretches: Vec<Interval> = Vec::new();
        for arc in &self.arcs {
            let next = Interval::new(offset + arc[0].0, offset + arc[arc.len() - 1].0);
            match stretches.last_mut() {
                Some(last) if next.start_s - last.end_s < TOUCHING_S => last.end_s = next.end_s,
                _ => stretches.push(next),
            }
        }
        stretches
    }

    pub(super) fn times(&self, origin: Time) -> Vec<f64> {
        let offset = seconds_between(origin, self.start);
        self.arcs.iter().flatten().map(|(seconds, _)| offset + seconds).collect()
    }

    /// The time of the last state.
    pub fn end(&self) -> Time {
        after(
            self.start,
            self.arcs.iter().flatten().next_back().map_or(0.0, |(seconds, _)| *seconds),
        )
    }

    pub(crate) fn state(&self, origin: Time, seconds: f64) -> State {
        let t = seconds_between(self.start, origin) + seconds;
        let arc = &self.arcs[self.arcs.partition_point(|arc| arc[0].0 <= t + 1e-6).max(1) - 1];
        interpolate(arc, t)
    }
}

/// Lagrange's formula over the states of `arc` that are nearest the time `t`.
pub(super) fn interpolate(arc: &[(f64, State)], t: f64) -> State {
    let count = POINTS.min(arc.len());
    let next = arc.partition_point(|(time, _)| *time <= t);
    let first = next.saturating_sub(count / 2).min(arc.len() - count);
    let points = &arc[first..first + count];
    let (mut position, mut velocity) = (Vector::zeros(), Vector::zeros());
    for (k, (node, state)) in points.iter().enumerate() {
        let (mut numerator, mut denominator) = (1.0, 1.0);
        for (_, (other, _)) in points.iter().enumerate().filter(|(j, _)| *j != k) {
            numerator *= t - other;
            denominator *= node - other;
        }
        position += state.position() * (numerator / denominator);
        velocity += state.velocity() * (numerator / denominator);
    }
    State::new(position, velocity)
}
