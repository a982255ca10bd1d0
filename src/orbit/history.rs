//! A satellite with many element sets, of which the nearest in time serves at each moment.
//!
//! Two sets disagree where one hands over to the next: by a kilometre or so, and by far more after
//! a burn. A jump there could skip a short pass or repeat it, so the search for windows follows a
//! path that crosses over from one set to the other smoothly.

use super::elements::Sgp4;
use super::state::State;
use crate::earth::Vector;
use crate::time::{Interval, Time, after, seconds_between};

/// A crossing lasts this many times the lead of one set over the other. The satellite then keeps
/// over half of its speed, and never turns back.
const CROSSING_FOR_LEAD: f64 = 4.0;
/// A sideways step of d in a time D bends the path by up to 6d / D². Below v² / 3,000 km, the
/// distance to a site within 3,000 km still has one minimum. This is D for 1 km, with room over.
const CROSSING_FOR_A_KM_S: f64 = 30.0;
const SHORTEST_CROSSING_S: f64 = 1.0;
/// Sets that are further apart than this, across the track, may have decayed between them.
const SUSPECT_KM: f64 = 100.0;

/// Where one set hands over to the next.
#[derive(Debug)]
struct Handover {
    /// Halfway between their epochs.
    at_s: f64,
    /// The crossing reaches this far to each side.
    reach_s: f64,
    /// How long before the earlier set the later one passes a point of the orbit.
    lead_s: f64,
}

/// Times are in seconds after the first epoch.
#[derive(Debug)]
pub(super) struct History {
    /// In the order of their epochs, each with that time.
    sets: Vec<(f64, Sgp4)>,
    handovers: Vec<Handover>,
}

impl History {
    /// From `sets` in the order of their epochs, no two of which are the same.
    pub fn new(sets: Vec<Sgp4>) -> Self {
        let first = sets[0].epoch;
        let sets: Vec<_> =
            sets.into_iter().map(|set| (seconds_between(first, set.epoch), set)).collect();
        let mut handovers: Vec<Handover> = sets.windows(2).map(Handover::between).collect();
        for later in 1..handovers.len() {
            let room_s = 0.5 * (handovers[later].at_s - handovers[later - 1].at_s);
            for handover in &mut handovers[later - 1..=later] {
                handover.reach_s = handover.reach_s.min(room_s);
            }
        }
        Self { sets, handovers }
    }

    fn offset_s(&self, origin: Time) -> f64 {
        seconds_between(self.sets[0].1.epoch, origin)
    }

    fn nearest(&self, time_s: f64) -> usize {
        self.handovers.partition_point(|handover| handover.at_s <= time_s)
    }

    fn state_by(&self, set: usize, time_s: f64) -> Option<State> {
        let (epoch_s, model) = &self.sets[set];
        model.state(time_s - epoch_s)
    }

    /// By the nearest set.
    pub fn state(&self, origin: Time, seconds: f64) -> Option<State> {
        let time_s = self.offset_s(origin) + seconds;
        self.state_by(self.nearest(time_s), time_s)
    }

    /// The position, on a path that has no jump where one set hands over to the next.
    pub fn unbroken_position(&self, origin: Time, seconds: f64) -> Option<Vector> {
        let time_s = self.offset_s(origin) + seconds;
        let nearest = self.nearest(time_s);
        let crossing = |earlier: usize| {
            let Handover { at_s, reach_s, lead_s } = self.handovers.get(earlier)?;
            let x = Some(0.5 + 0.5 * (time_s - at_s) / reach_s).filter(|x| 0.0 < *x && *x < 1.0)?;
            let weight = x * x * (3.0 - 2.0 * x);
            // The lead is made up along the orbit: a straight line would cut below it.
            let from = self.state_by(earlier, time_s + weight * lead_s)?;
            let to = self.state_by(earlier + 1, time_s - (1.0 - weight) * lead_s)?;
            Some(from.position().lerp(&to.position(), weight))
        };
        let crossed = crossing(nearest).or_else(|| crossing(nearest.checked_sub(1)?));
        crossed.or_else(|| Some(self.state_by(nearest, time_s)?.position()))
    }

    /// The times, after `origin`, at which the crossings begin and end.
    pub fn joints(&self, origin: Time) -> Vec<f64> {
        let offset_s = self.offset_s(origin);
        let ends =
            |one: &Handover| [-1.0, 1.0].map(|side| one.at_s + side * one.reach_s - offset_s);
        self.handovers.iter().flat_map(ends).collect()
    }

    /// Each set that serves in the `duration_s` after `origin`: its epoch and the part that it
    /// serves, both in seconds after `origin`, and the set.
    fn turns(&self, origin: Time, duration_s: f64) -> impl Iterator<Item = (f64, Interval, &Sgp4)> {
        let offset_s = self.offset_s(origin);
        (self.nearest(offset_s)..=self.nearest(offset_s + duration_s)).map(move |set| {
            let handover_s = |k: usize| Some(self.handovers.get(k)?.at_s - offset_s);
            let start_s = set.checked_sub(1).and_then(handover_s).unwrap_or(0.0);
            let turn = Interval::new(start_s, handover_s(set).unwrap_or(duration_s));
            (self.sets[set].0 - offset_s, turn.clipped(duration_s), &self.sets[set].1)
        })
    }

    /// The parts of the `duration_s` after `origin` in which the nearest set has it in orbit.
    pub fn presence(&self, origin: Time, duration_s: f64) -> Vec<Interval> {
        let mut parts: Vec<Interval> = Vec::new();
        for (epoch_s, turn, set) in self.turns(origin, duration_s) {
            let Some(life) = set.life(turn.start_s - epoch_s, turn.duration_s()) else { continue };
            let start_s = turn.start_s + life.start_s.max(0.0);
            let end_s = turn.end_s.min(turn.start_s + life.end_s);
            match parts.last_mut() {
                Some(last) if last.end_s == start_s => last.end_s = end_s.max(start_s),
                _ => parts.push(Interval::new(start_s, end_s)),
            }
        }
        parts
    }

    /// Only the last set can tell of decay: each of the others has a later one that belies it.
    pub fn decay(&self, until: Time) -> Option<Time> {
        let (_, last) = self.sets.last()?;
        let reach_s = seconds_between(last.epoch, until).max(0.0);
        last.first_failure(reach_s).map(|seconds| after(last.epoch, seconds))
    }

    /// The furthest that any moment of the `duration_s` after `origin` is from its nearest epoch.
    pub fn longest_age_s(&self, origin: Time, duration_s: f64) -> f64 {
        let age_s = |(epoch_s, turn, _): (f64, Interval, _)| {
            (epoch_s - turn.start_s).max(turn.end_s - epoch_s)
        };
        self.turns(origin, duration_s).map(age_s).fold(0.0, f64::max)
    }
}

impl Handover {
    fn between(pair: &[(f64, Sgp4)]) -> Self {
        let ((earlier_s, earlier), (later_s, later)) = (&pair[0], &pair[1]);
        let age_s = 0.5 * (later_s - earlier_s);
        let crossing = || {
            let (from, to) = (earlier.state(age_s)?, later.state(-age_s)?.position());
            let (position, momentum) = (from.position(), from.position().cross(&from.velocity()));
            let angle = position.cross(&to).dot(&momentum.normalize()).atan2(position.dot(&to));
            let lead_s = angle * position.norm_squared() / momentum.norm();
            let (from, to) =
                (earlier.state(age_s + 0.5 * lead_s)?, later.state(-age_s - 0.5 * lead_s)?);
            let sideways_km = (to.position() - from.position()).norm();
            let fails = || earlier.first_failure(age_s).or(later.first_failure(-age_s)).is_some();
            let duration_s = (CROSSING_FOR_LEAD * lead_s.abs())
                .max(CROSSING_FOR_A_KM_S * sideways_km.sqrt())
                .max(SHORTEST_CROSSING_S);
            (sideways_km < SUSPECT_KM || !fails()).then_some((0.5 * duration_s, lead_s))
        };
        // Where a set fails, the satellite is absent on that side, and there is nothing to join.
        let (reach_s, lead_s) = crossing().unwrap_or_default();
        Self { at_s: earlier_s + age_s, reach_s, lead_s }
    }
}
