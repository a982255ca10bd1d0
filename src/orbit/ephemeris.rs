//! Stored states, interpolated within each coasting arc and never across a burn or a gap.

use super::arc::check_arc;
use super::interpolation::interpolate;
use super::state::State;
use crate::time::{Interval, Time, after, brief, seconds_between};
use crate::{Error, Result};
/// Arcs this close count as touching, since other programs round their times to a millisecond.
const TOUCHING_S: f64 = 2e-3;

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
            check_arc(arc)?;
            if arc[0].0 < reached {
                return Err(Error::input(format!("at {}, two arcs overlap", brief(arc[0].0)))
                    .hint("keep one of them, or give each its USEABLE_START_TIME and USEABLE_STOP_TIME"));
            }
            reached = arc[arc.len() - 1].0;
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

    pub(super) fn starts_of_arcs(&self, origin: Time) -> Vec<f64> {
        let offset = seconds_between(origin, self.start);
        self.arcs.iter().map(|arc| offset + arc[0].0).collect()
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
