//! Exact means and percentiles of times, for one target.
//!
//! A revisit is one value. The waits of a stretch between looks are spread evenly over a range. So
//! the weight of all times up to x rises by jumps and along straight lines, and a list of the
//! places at which it jumps or bends describes it exactly.

use crate::merit::Spread;

pub(super) const PERCENTILES: [f64; 2] = [0.5, 0.95];
/// A sum of a billion weights can be this far short of the whole, by rounding.
const ROUNDING: f64 = 1e-12;

/// A jump or a bend in the weight of all times up to `at_s`.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub at_s: f64,
    pub jump: f64,
    pub slope: f64,
}

/// The weight of all times up to `at_s`, and how fast it then rises.
#[derive(Clone, Copy, Default)]
pub(super) struct Level {
    pub at_s: f64,
    pub weight: f64,
    pub slope: f64,
}

impl Level {
    pub fn moved_to(self, at_s: f64) -> Self {
        Self { at_s, weight: self.weight + self.slope * (at_s - self.at_s), slope: self.slope }
    }

    /// Takes in a change that lies at or before it.
    #[inline(always)]
    pub fn absorb(&mut self, change: Change) {
        self.weight += change.jump + change.slope * (self.at_s - change.at_s);
        self.slope += change.slope;
    }

    pub fn has_reached(self, wanted: f64) -> bool {
        self.weight >= wanted * (1.0 - ROUNDING)
    }

    /// The least time at which the weight reaches `wanted`, going on through `changes`, which are
    /// in order, as far as `end_s`.
    pub fn reach(mut self, wanted: f64, changes: &[Change], end_s: f64) -> Option<f64> {
        let end = Change { at_s: end_s, jump: 0.0, slope: 0.0 };
        for change in changes.iter().chain([&end]) {
            let next = self.moved_to(change.at_s);
            if next.has_reached(wanted) && self.slope > 0.0 {
                return Some(
                    next.at_s.min(self.at_s + (wanted - self.weight).max(0.0) / self.slope),
                );
            }
            self = next;
            self.absorb(*change);
            if self.has_reached(wanted) {
                return Some(self.at_s);
            }
        }
        None
    }
}

pub(super) fn sort(changes: &mut [Change]) {
    // Times are not negative, so their bits sort as they do.
    changes.sort_unstable_by_key(|change| change.at_s.to_bits());
}

/// What adds up over any number of times.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub weight: f64,
    pub weighted_sum_s: f64,
    pub longest_s: f64,
    /// Of the ranges that begin at 0, as nearly all waits do.
    pub first_slope: f64,
    /// Of the times that never came. They rank after all others, and are cut off in the mean.
    pub unanswered_weight: f64,
}

impl Totals {
    pub fn start(&self) -> Level {
        Level { slope: self.first_slope, ..Level::default() }
    }

    /// Whether this `share` of the times came, by more than rounding.
    pub fn is_answered(&self, share: f64) -> bool {
        self.unanswered_weight == 0.0 || self.unanswered_weight < (1.0 - share - 1e-9) * self.weight
    }

    pub fn spread(&self, [p50_s, p95_s]: [f64; 2]) -> Spread {
        let minutes = |seconds: f64| (self.weight > 0.0).then_some(seconds / 60.0);
        let percentile =
            |share: f64, seconds: f64| minutes(seconds).filter(|_| self.is_answered(share));
        Spread {
            mean: minutes(self.weighted_sum_s / self.weight),
            p50: percentile(PERCENTILES[0], p50_s),
            p95: percentile(PERCENTILES[1], p95_s),
            max: percentile(1.0, self.longest_s),
        }
    }
}

/// The times of one target.
#[derive(Default)]
pub(super) struct Times {
    pub totals: Totals,
    pub changes: Vec<Change>,
}

impl Times {
    pub fn with_capacity(changes: usize) -> Self {
        Self { totals: Totals::default(), changes: Vec::with_capacity(changes) }
    }

    /// Adds one time, of weight 1.
    pub fn add_value(&mut self, time_s: f64) {
        self.changes.push(Change { at_s: time_s, jump: 1.0, slope: 0.0 });
        self.count(1.0, time_s, time_s);
    }

    /// Adds one time that is infinite if it never came. It then counts as `cut_off_s` in the mean.
    pub fn add_or_cut_off(&mut self, time_s: f64, cut_off_s: f64) {
        if time_s.is_finite() {
            return self.add_value(time_s);
        }
        self.totals.unanswered_weight += 1.0;
        self.count(1.0, cut_off_s, 0.0);
    }

    /// Adds all times from `low_s` to `high_s`, with a weight of 1 for each second of that range.
    pub fn add_range(&mut self, low_s: f64, high_s: f64) {
        if low_s > 0.0 {
            self.changes.push(Change { at_s: low_s, jump: 0.0, slope: 1.0 });
        } else {
            self.totals.first_slope += 1.0;
        }
        self.changes.push(Change { at_s: high_s, jump: 0.0, slope: -1.0 });
        self.count(high_s - low_s, 0.5 * (low_s + high_s), high_s);
    }

    fn count(&mut self, weight: f64, mean_s: f64, longest_s: f64) {
        self.totals.weight += weight;
        self.totals.weighted_sum_s += weight * mean_s;
        self.totals.longest_s = self.totals.longest_s.max(longest_s);
    }

    pub fn spread(&mut self) -> Spread {
        sort(&mut self.changes);
        let totals = &self.totals;
        let reach = |share: f64| {
            let found =
                totals.start().reach(share * totals.weight, &self.changes, totals.longest_s);
            found.unwrap_or(totals.longest_s)
        };
        totals.spread(PERCENTILES.map(reach))
    }
}
