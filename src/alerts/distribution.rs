//! Exact means and percentiles of times, for one target and for any number of them pooled.
//!
//! A revisit is one value. The waits of a stretch between looks are spread evenly over a range. So
//! the weight of all times up to x rises by jumps and along straight lines, and a list of the
//! places at which it jumps or bends describes it exactly.

use crate::coverage::Spread;

const PERCENTILES: [f64; 2] = [0.5, 0.95];
/// A sum of a billion weights can be this far short of the whole, by rounding.
const ROUNDING: f64 = 1e-12;

/// A jump or a bend in the weight of all times up to `at_s`.
#[derive(Clone, Copy)]
struct Change {
    at_s: f64,
    jump: f64,
    slope: f64,
}

/// The weight of all times up to `at_s`, and how fast it then rises.
#[derive(Clone, Copy, Default)]
struct Level {
    at_s: f64,
    weight: f64,
    slope: f64,
}

impl Level {
    /// The least time at which the weight reaches `wanted`, going on through `changes`, which are
    /// in order, and then to `end_s`.
    fn reach(mut self, wanted: f64, changes: &[Change], end_s: f64) -> f64 {
        let end = Change { at_s: end_s, jump: 0.0, slope: 0.0 };
        for change in changes.iter().chain([&end]) {
            let before = self.weight + self.slope * (change.at_s - self.at_s);
            if before >= wanted && self.slope > 0.0 {
                return self.at_s + (wanted - self.weight).max(0.0) / self.slope;
            }
            self = Self {
                at_s: change.at_s,
                weight: before + change.jump,
                slope: self.slope + change.slope,
            };
            if self.weight >= wanted {
                break;
            }
        }
        self.at_s
    }
}

fn sort(changes: &mut [Change]) {
    // Times are not negative, so their bits sort as they do.
    changes.sort_unstable_by_key(|change| change.at_s.to_bits());
}

/// What adds up over any number of times.
#[derive(Clone, Copy, Default)]
struct Totals {
    weight: f64,
    weighted_sum_s: f64,
    longest_s: f64,
    /// Of the ranges that begin at 0, as nearly all waits do.
    first_slope: f64,
}

impl Totals {
    fn wanted(&self, percentile: f64) -> f64 {
        percentile * self.weight * (1.0 - ROUNDING)
    }

    fn start(&self) -> Level {
        Level { slope: self.first_slope, ..Level::default() }
    }

    fn spread(&self, [p50_s, p95_s]: [f64; 2]) -> Spread {
        let minutes = |seconds: f64| (self.weight > 0.0).then_some(seconds / 60.0);
        Spread {
            mean: minutes(self.weighted_sum_s / self.weight),
            p50: minutes(p50_s),
            p95: minutes(p95_s),
            max: minutes(self.longest_s),
        }
    }
}

/// The times of one target.
#[derive(Default)]
pub(super) struct Times {
    totals: Totals,
    changes: Vec<Change>,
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
        let reach =
            |share| totals.start().reach(totals.wanted(share), &self.changes, totals.longest_s);
        totals.spread(PERCENTILES.map(reach))
    }
}

/// A bin is the times whose floats agree but for so many last bits: 1/256 of a doubling.
const BIN_SHIFT: u32 = 44;
/// The first bin holds all times below about this.
const FINEST_S: f64 = 1.0;
/// 2²⁹ seconds are longer than any span.
const BINS: usize = 29 * 256;

fn bin_of(time_s: f64) -> usize {
    let bin = (time_s.max(FINEST_S).to_bits() - FINEST_S.to_bits()) >> BIN_SHIFT;
    (bin as usize).min(BINS - 1)
}

fn bin_end_s(bin: usize) -> f64 {
    f64::from_bits(FINEST_S.to_bits() + ((bin as u64 + 1) << BIN_SHIFT))
}

/// What the changes in a bin add to the level at its end.
#[derive(Clone, Copy, Default)]
struct Bin {
    weight: f64,
    slope: f64,
}

/// The times of all targets, in bounded memory.
///
/// Sums in narrow bins give the exact level at each bin's edge, and so the bin in which a
/// percentile lies. Only that bin's changes are needed to place it. All changes are kept at first,
/// and as they pile up, only those of the bins near the percentiles so far.
pub(super) struct Pool {
    totals: Totals,
    bins: Vec<Bin>,
    is_kept: Vec<bool>,
    changes: Vec<Change>,
    /// The changes that may be held before fewer bins are kept.
    room: usize,
    /// Bins are kept within this share of the weight from a percentile.
    margin: f64,
}

impl Pool {
    pub fn new(room: usize) -> Self {
        Self {
            totals: Totals::default(),
            bins: vec![Bin::default(); BINS],
            is_kept: vec![true; BINS],
            changes: Vec::new(),
            room,
            margin: 0.2,
        }
    }

    /// An empty pool that keeps just the bins of this one's percentiles, to be filled again.
    pub fn for_second_pass(&self) -> Self {
        let mut again = Self::new(usize::MAX);
        again.is_kept.fill(false);
        for (bin, _) in PERCENTILES.map(|share| self.bin_at(share)) {
            again.is_kept[bin] = true;
        }
        again
    }

    /// Adds one target's `times`, with their weights multiplied by `scale`.
    pub fn add(&mut self, times: &Times, scale: f64) {
        if scale == 0.0 {
            return;
        }
        self.totals.weight += scale * times.totals.weight;
        self.totals.weighted_sum_s += scale * times.totals.weighted_sum_s;
        self.totals.first_slope += scale * times.totals.first_slope;
        self.totals.longest_s = self.totals.longest_s.max(times.totals.longest_s);
        for &Change { at_s, jump, slope } in &times.changes {
            let (bin, jump, slope) = (bin_of(at_s), scale * jump, scale * slope);
            self.bins[bin].weight += jump + slope * (bin_end_s(bin) - at_s);
            self.bins[bin].slope += slope;
            if self.is_kept[bin] {
                self.changes.push(Change { at_s, jump, slope });
            }
        }
        if self.changes.len() > self.room {
            self.keep_fewer();
        }
    }

    fn keep_fewer(&mut self) {
        let near =
            |share: f64| self.bin_at(share - self.margin).0..=self.bin_at(share + self.margin).0;
        let near = PERCENTILES.map(near);
        for (bin, is_kept) in self.is_kept.iter_mut().enumerate() {
            *is_kept &= near.iter().any(|bins| bins.contains(&bin));
        }
        self.changes.retain(|change| self.is_kept[bin_of(change.at_s)]);
        self.margin *= 0.5;
        // One bin may hold many changes, as a regular pattern's revisits are all alike.
        self.room = self.room.max(self.changes.len() + self.changes.len() / 2);
    }

    /// The level at the start and at the end of each bin.
    fn levels(&self) -> impl Iterator<Item = (Level, Level)> {
        self.bins.iter().enumerate().scan(self.totals.start(), |level, (number, bin)| {
            let (start, at_s) = (*level, bin_end_s(number));
            let weight = start.weight + start.slope * (at_s - start.at_s) + bin.weight;
            *level = Level { at_s, weight, slope: start.slope + bin.slope };
            Some((start, *level))
        })
    }

    /// The bin in which this `share` of the weight is reached, and the level at its start.
    fn bin_at(&self, share: f64) -> (usize, Level) {
        let (wanted, last) = (self.totals.wanted(share), bin_of(self.totals.longest_s));
        let mut levels = self.levels().enumerate();
        let found = levels.find(|(bin, (_, end))| end.weight >= wanted || *bin == last);
        found.map_or((last, Level::default()), |(bin, (start, _))| (bin, start))
    }

    /// `None` if a percentile has moved into a bin that was no longer kept.
    pub fn spread(&self) -> Option<Spread> {
        let [p50_s, p95_s] = PERCENTILES.map(|share| {
            let (bin, start) = self.bin_at(share);
            let inside = self.changes.iter().filter(|change| bin_of(change.at_s) == bin);
            let mut inside: Vec<Change> = inside.copied().collect();
            sort(&mut inside);
            self.is_kept[bin]
                .then(|| start.reach(self.totals.wanted(share), &inside, bin_end_s(bin)))
        });
        Some(self.totals.spread([p50_s?, p95_s?]))
    }

    /// The share of the weight up to each bin's end, with that time.
    pub fn shares(&self) -> impl Iterator<Item = (f64, f64)> {
        self.levels().map(|(_, end)| (end.at_s, (end.weight / self.totals.weight).clamp(0.0, 1.0)))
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
        let first = fill(Pool::new(6000));
        assert!(first.changes.len() < whole.changes.len() / 2);
        let pooled = first.spread().or_else(|| fill(first.for_second_pass()).spread()).unwrap();
        let exact = whole.spread();
        for (a, b) in [(pooled.p50, exact.p50), (pooled.p95, exact.p95), (pooled.mean, exact.mean)]
        {
            assert!((a.unwrap() - b.unwrap()).abs() < 1e-9, "{pooled:?} {exact:?}");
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
