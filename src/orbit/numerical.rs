//! A designed orbit under all forces, integrated as far from its epoch as is asked for.

use std::sync::{PoisonError, RwLock};

use super::coast::{Precision, coast};
use super::drag::Drag;
use super::interpolation::interpolate;
use super::kepler::Dynamics;
use super::state::State;
use crate::time::{DAY_S, Interval, Time, after, seconds_between};

/// It is integrated in legs of this length, so that its states do not depend on how far it is asked for.
const LEG_S: f64 = DAY_S / 4.0;
/// It is also integrated this far past what is asked, for the interpolation's furthest points.
const OVERLAP_S: f64 = 3600.0;

#[derive(Debug)]
pub(super) struct Numerical {
    epoch: Time,
    drag: Drag,
    known: RwLock<StateCache>,
}

#[derive(Debug)]
struct StateCache {
    /// By seconds from the epoch, in order.
    states: Vec<(f64, State)>,
    /// How far it was asked to go. The states end sooner if it came down.
    tried: Interval,
}

impl Numerical {
    pub fn new(epoch: Time, state: State, drag: Drag) -> Self {
        let known = StateCache { states: vec![(0.0, state)], tried: Interval::new(0.0, 0.0) };
        Self { epoch, drag, known: RwLock::new(known) }
    }

    /// What `read` makes of the states, once they reach from `from_s` to `to_s` after `origin`.
    fn with<T>(
        &self,
        origin: Time,
        (from_s, to_s): (f64, f64),
        read: impl FnOnce(&[(f64, State)], f64) -> T,
    ) -> T {
        let offset_s = seconds_between(self.epoch, origin);
        let (from_s, to_s) = (offset_s + from_s - OVERLAP_S, offset_s + to_s + OVERLAP_S);
        let known = self.known.read().unwrap_or_else(PoisonError::into_inner);
        if known.tried.contains(from_s) && known.tried.contains(to_s) {
            return read(&known.states, offset_s);
        }
        drop(known);
        let mut known = self.known.write().unwrap_or_else(PoisonError::into_inner);
        while known.tried.end_s < to_s {
            let later = self.leg(known.states[known.states.len() - 1], known.tried.end_s, LEG_S);
            known.states.extend(later);
            known.tried.end_s += LEG_S;
        }
        while known.tried.start_s > from_s {
            let earlier = self.leg(known.states[0], known.tried.start_s, -LEG_S);
            known.states.splice(..0, earlier.into_iter().rev());
            known.tried.start_s -= LEG_S;
        }
        read(&known.states, offset_s)
    }

    /// The states that follow the `outermost`, unless it fell short of where it `should_be_s`.
    fn leg(&self, outermost: (f64, State), should_be_s: f64, seconds: f64) -> Vec<(f64, State)> {
        if outermost.0 != should_be_s {
            return Vec::new();
        }
        let arc = coast(
            after(self.epoch, should_be_s),
            outermost.1,
            seconds,
            Dynamics::Full,
            self.drag,
            Precision::Fine,
        );
        arc.into_iter()
            .skip(1)
            .map(|(time, state)| (seconds_between(self.epoch, time), state))
            .collect()
    }

    /// When it is in orbit, in seconds from `origin`, as far as `duration_s` needs it.
    pub fn life(&self, origin: Time, duration_s: f64) -> Interval {
        self.with(origin, (0.0, duration_s), |states, offset_s| {
            Interval::new(states[0].0 - offset_s, states[states.len() - 1].0 - offset_s)
        })
    }

    /// The times of the states that are known, between which the motion is one polynomial.
    pub fn times(&self, origin: Time) -> Vec<f64> {
        self.with(origin, (0.0, 0.0), |states, offset_s| {
            states.iter().map(|(time_s, _)| time_s - offset_s).collect()
        })
    }

    pub fn state(&self, origin: Time, seconds: f64) -> State {
        self.with(origin, (seconds, seconds), |states, offset_s| {
            interpolate(states, offset_s + seconds)
        })
    }

    /// When it comes down, if that is before `until`.
    pub fn decay(&self, until: Time) -> Option<Time> {
        let life = self.life(until, 0.0);
        (life.end_s < 0.0).then(|| after(until, life.end_s))
    }
}
