//! The stretches between one target's looks. All fires that start in one are first seen by the
//! same look and reported at the same moment, so their times sum exactly.

use super::looks::Look;
use crate::formats::Place;
use crate::time::{Interval, Span};

/// The starts of fires between two looks.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub starts: Interval,
    /// The look that ends it. The last stretch has none.
    pub look: Option<Look>,
}

/// Fires start evenly over this many seconds: the span, or as much of it as a storm lasts.
pub(crate) fn exposure_s(target: &Place, span: Span) -> f64 {
    let life_s = target.track().last().map(|fix| fix.time_s).filter(|life_s| *life_s > 0.0);
    life_s.map_or(span.duration_s(), |life_s| life_s.min(span.duration_s()))
}

/// A stretch for each of the `looks` and one after them, from the last to the first. Those after
/// `exposure_s` have no length, but their looks may still be the first to reach the ground.
pub(crate) fn backwards(looks: &[Look], exposure_s: f64) -> impl Iterator<Item = Stretch> {
    (0..=looks.len()).rev().map(move |next| {
        let look = looks.get(next).copied();
        let start_s = next.checked_sub(1).map_or(0.0, |before| looks[before].time_s);
        let end_s = look.map_or(exposure_s, |look| look.time_s);
        Stretch { starts: Interval::new(start_s.min(exposure_s), end_s.min(exposure_s)), look }
    })
}

impl Stretch {
    /// The time from the start of a fire until `moment_s`, summed over the starts.
    pub fn total_delay(&self, moment_s: f64) -> f64 {
        self.starts.duration_s() * (moment_s - 0.5 * (self.starts.start_s + self.starts.end_s))
    }

    /// The seconds of starts that are more than `within_s` before `moment_s`, which may be infinite.
    pub fn late_s(&self, moment_s: f64, within_s: f64) -> f64 {
        (moment_s - within_s - self.starts.start_s).max(0.0).min(self.starts.duration_s())
    }
}
