//! Exact percentiles of the times of any number of targets, in bounded memory.
//!
//! To place a percentile, only the changes near it are needed: those below it can be summed, and
//! those above it dropped. All are kept at first. As they pile up, those in one millisecond are
//! joined, and only those near the percentile so far are kept. Should the percentile then move past
//! them, a histogram says where to look in a second pass.

use super::distribution::{Change, Level, PERCENTILES, Times, Totals, sort};
use crate::merit::Spread;

/// A bin is the times whose floats agree but for so many last bits: 1/64 of a doubling.
const BIN_SHIFT: u32 = 46;
/// The first bin holds all times below about this.
const FINEST_S: f64 = 1.0;
/// 2²⁹ seconds are longer than any span.
const BINS: usize = 29 * 64;

/// Finer than windows' edges are known. A regular pattern has millions of times within a second.
const GRAIN_S: f64 = 1e-3;

/// The bin whose end is the first at or after `time_s`.
fn bin_of(time_s: f64) -> usize {
    let bin = (time_s.to_bits().saturating_sub(FINEST_S.to_bits() + 1)) >> BIN_SHIFT;
    (bin as usize).min(BINS - 1)
}

fn bin_end_s(bin: usize) -> f64 {
    f64::from_bits(FINEST_S.to_bits() + ((bin as u64 + 1) << BIN_SHIFT))
}

/// The changes after one time and up to another, and the sum of those before.
#[derive(Clone)]
struct Bracket {
    start: Level,
    end_s: f64,
    changes: Vec<Change>,
    /// The share of the weight that it last reached to each side of its percentile.
    margin: f64,
}

impl Bracket {
    /// Times are not negative, so a bracket from here holds them all.
    const BEFORE_ALL_S: f64 = -1.0;

    fn new(start_s: f64, end_s: f64) -> Self {
        Self {
            start: Level { at_s: start_s, ..Level::default() },
            end_s,
            changes: Vec::new(),
            margin: 1.0,
        }
    }

    #[inline(always)]
    fn add(&mut self, change: Change) {
        if change.at_s <= self.start.at_s {
            self.start.absorb(change);
        } else if change.at_s <= self.end_s {
            self.changes.push(change);
        }
    }

    /// Its part from `start_s` to `end_s`, with the changes in order.
    fn narrowed(&self, start_s: f64, end_s: f64) -> Self {
        let start = self.start.moved_to(start_s.max(self.start.at_s));
        let mut narrow = Self { start, end_s: end_s.min(self.end_s), changes: Vec::new(), ..*self };
        self.changes.iter().for_each(|change| narrow.add(*change));
        sort(&mut narrow.changes);
        narrow.changes.dedup_by(|later, earlier| {
            let is_same = later.at_s == earlier.at_s;
            if is_same {
                earlier.jump += later.jump;
                earlier.slope += later.slope;
            }
            is_same
        });
        narrow
    }

    /// Where the weight reaches `wanted`, if that is inside. The changes must be in order.
    fn reach(&self, wanted: f64) -> Option<f64> {
        let is_inside = self.start.at_s <= self.end_s && !self.start.has_reached(wanted);
        self.start.reach(wanted, &self.changes, self.end_s).filter(|_| is_inside)
    }

    fn join_neighbours(&mut self) {
        for change in &mut self.changes {
            change.at_s = (change.at_s / GRAIN_S).round() * GRAIN_S;
        }
        *self = self.narrowed(self.start.at_s, self.end_s);
    }

    /// Halves the margin around this `share` of the `total` weight. The changes must be in order.
    fn close_in(&mut self, share: f64, total: f64) {
        self.margin *= 0.5;
        let time_s = |share: f64| self.start.reach(share * total, &self.changes, self.end_s);
        let is_below = self.start.has_reached((share - self.margin) * total);
        let start_s = if is_below {
            self.start.at_s
        } else {
            time_s(share - self.margin).unwrap_or(self.end_s) - GRAIN_S
        };
        let end_s = time_s(share + self.margin).unwrap_or(self.end_s) + GRAIN_S;
        *self = self.narrowed(start_s, end_s);
    }
}

/// The times of all targets.
pub(super) struct Pool {
    totals: Totals,
    /// What the changes in each bin add to the level at its end.
    bins: Vec<Level>,
    /// By percentile.
    brackets: [Bracket; 2],
    /// The changes that a bracket may hold.
    room: usize,
    is_second_pass: bool,
}

impl Pool {
    pub fn new(room: usize) -> Self {
        Self {
            totals: Totals::default(),
            bins: (0..BINS).map(|bin| Level { at_s: bin_end_s(bin), ..Level::default() }).collect(),
            brackets: PERCENTILES.map(|_| Bracket::new(Bracket::BEFORE_ALL_S, bin_end_s(BINS))),
            room,
            is_second_pass: false,
        }
    }

    /// An empty pool that keeps all changes around this one's percentiles, to be filled again.
    pub fn for_second_pass(&self) -> Self {
        let brackets = PERCENTILES.map(|share| self.around(share));
        Self { brackets, is_second_pass: true, ..Self::new(self.room) }
    }

    /// Adds one target's `times`, with their weights multiplied by `scale`.
    pub fn add(&mut self, times: &Times, scale: f64) {
        if scale == 0.0 {
            return;
        }
        self.totals.weight += scale * times.totals.weight;
        self.totals.unanswered_weight += scale * times.totals.unanswered_weight;
        self.totals.weighted_sum_s += scale * times.totals.weighted_sum_s;
        self.totals.longest_s = self.totals.longest_s.max(times.totals.longest_s);
        let at_zero = Change { at_s: 0.0, jump: 0.0, slope: times.totals.first_slope };
        for &Change { at_s, jump, slope } in [&at_zero].into_iter().chain(&times.changes) {
            let change = Change { at_s, jump: scale * jump, slope: scale * slope };
            self.bins[bin_of(at_s)].absorb(change);
            self.brackets.iter_mut().for_each(|bracket| bracket.add(change));
        }
        for (bracket, share) in self.brackets.iter_mut().zip(PERCENTILES) {
            if bracket.changes.len() > self.room {
                bracket.join_neighbours();
                while !self.is_second_pass && 2 * bracket.changes.len() > self.room {
                    bracket.close_in(share, self.totals.weight);
                }
                self.room = self.room.max(2 * bracket.changes.len());
            }
        }
    }

    /// The level at the end of each bin.
    fn levels(&self) -> impl Iterator<Item = Level> {
        self.bins.iter().scan(Level::default(), |level, bin| {
            *level = level.moved_to(bin.at_s);
            level.absorb(Change { at_s: bin.at_s, jump: bin.weight, slope: bin.slope });
            Some(*level)
        })
    }

    /// An empty bracket over the bins in which this `share` of the weight is reached, whatever
    /// the rounding.
    fn around(&self, share: f64) -> Bracket {
        const DOUBT: f64 = 1e-9;
        let bin =
            |share: f64| self.levels().position(|end| end.weight >= share * self.totals.weight);
        let before = bin(share - DOUBT).and_then(|bin| bin.checked_sub(1));
        let end_s = bin_end_s(bin(share + DOUBT).unwrap_or(BINS));
        Bracket::new(before.map_or(Bracket::BEFORE_ALL_S, bin_end_s) - GRAIN_S, end_s + GRAIN_S)
    }

    /// `None` if a percentile lies among changes that were let go.
    pub fn spread(&self) -> Option<Spread> {
        if self.totals.weight == 0.0 {
            return Some(Spread::default());
        }
        let [p50_s, p95_s] = [0, 1].map(|k| {
            let around = self.around(PERCENTILES[k]);
            let narrow = self.brackets[k].narrowed(around.start.at_s, around.end_s);
            let never = (!self.totals.is_answered(PERCENTILES[k])).then_some(f64::INFINITY);
            never.or_else(|| narrow.reach(PERCENTILES[k] * self.totals.weight))
        });
        Some(self.totals.spread([p50_s?, p95_s?]))
    }

    /// The share of the weight up to each bin's end, with that time.
    pub fn shares(&self) -> impl Iterator<Item = (f64, f64)> {
        self.levels().map(|end| (end.at_s, (end.weight / self.totals.weight).clamp(0.0, 1.0)))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    /// Pools targets whose times grow by `drift_s` from one to the next, and says whether that took
    /// a second pass.
    fn pools_as_one_list_does(drift_s: f64) -> bool {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(2017);
        let mut whole = Times::default();
        let mut targets = Vec::new();
        for target in 0..200 {
            let mut times = Times::default();
            for _ in 0..50 {
                let low_s = drift_s * f64::from(target) + random.random_range(0.0..3000.0);
                let high_s = low_s + random.random_range(0.0..500.0);
                times.add_range(low_s, high_s);
                whole.add_range(low_s, high_s);
            }
            targets.push(times);
        }
        let fill = |mut pool: Pool| {
            targets.iter().for_each(|times| pool.add(times, 0.5));
            pool
        };
        let first = fill(Pool::new(3000));
        assert!(first.brackets.iter().all(|bracket| bracket.changes.len() <= 3000));
        let pooled = first.spread().or_else(|| fill(first.for_second_pass()).spread()).unwrap();
        let exact = whole.spread();
        for (a, b) in [(pooled.p50, exact.p50), (pooled.p95, exact.p95), (pooled.mean, exact.mean)]
        {
            assert!((a.unwrap() - b.unwrap()).abs() * 60.0 < 0.5 * GRAIN_S, "{pooled:?} {exact:?}");
        }
        first.spread().is_none()
    }

    #[test]
    fn percentiles_stay_exact_when_most_times_are_let_go() {
        assert!(!pools_as_one_list_does(0.0));
    }

    #[test]
    fn a_percentile_that_leaves_the_kept_bins_is_found_by_a_second_pass() {
        assert!(pools_as_one_list_does(100.0));
    }
}
