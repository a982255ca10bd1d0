//! One satellite's second stage, solved exactly without an LP.
//!
//! F(B), the best value so far with B in the buffer, is concave and piecewise linear. Each piece
//! is a *lot*: an amount that could be in the buffer, and the value given up per unit to have it
//! there. A segment adds a lot, a download spends the cheapest lots, the buffer's size drops the
//! dearest, and age raises every lot's price alike.

use std::collections::VecDeque;

use super::model::{Opening, Openings, Slice, middle_s};

/// What a satellite does in one slice of time: collect, or download to one station.
#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub satellite: usize,
    pub start_us: i64,
    pub end_us: i64,
    pub station: Option<usize>,
    /// Of the slice's length.
    pub share: f64,
    pub amount: f64,
}

/// The download and ∫B dt of a schedule that leaves the buffers empty.
pub(super) fn totals(tasks: &[Task]) -> (f64, f64) {
    tasks.iter().fold((0.0, 0.0), |(download, holding), task| {
        let moment = task.amount * middle_s(task.start_us, task.end_us);
        match task.station {
            Some(_) => (download + task.amount, holding + moment),
            None => (download, holding - moment),
        }
    })
}

/// A slice of time in which something can be done.
#[derive(Clone, Copy)]
pub(super) struct Chance {
    start_us: i64,
    end_us: i64,
    collectable: f64,
    capacity: f64,
    station: usize,
}

/// Told of every chance and every use of a lot, when the schedule is wanted.
pub(super) trait Ledger {
    fn open(&mut self, _chance: Chance) -> u32 {
        0
    }
    fn spend(&mut self, _origin: u32, _amount: f64) {}
}

impl Ledger for () {}

/// Each chance, how much of its lot was spent, and how much was spent during it.
#[derive(Default)]
pub(super) struct Record(Vec<(Chance, f64, f64)>);

impl Ledger for Record {
    fn open(&mut self, chance: Chance) -> u32 {
        self.0.push((chance, 0.0, 0.0));
        self.0.len() as u32 - 1
    }

    fn spend(&mut self, origin: u32, amount: f64) {
        let now = self.0.len() - 1;
        self.0[origin as usize].1 += amount;
        self.0[now].2 += amount;
    }
}

impl Record {
    pub fn tasks(self, satellite: usize) -> impl Iterator<Item = Task> {
        self.0.into_iter().flat_map(move |(chance, drawn, spent)| {
            let Chance { start_us, end_us, collectable, capacity, station } = chance;
            let (collecting, downloading) = match (collectable > 0.0, capacity > 0.0) {
                (true, true) => {
                    let share = drawn / (collectable + capacity);
                    (share, 1.0 - share)
                }
                (true, false) => (drawn / collectable, 0.0),
                (false, _) => (0.0, spent / capacity),
            };
            let task = |station, share: f64, most: f64| {
                let amount = share * most;
                (share > 1e-12).then_some(Task {
                    satellite,
                    start_us,
                    end_us,
                    station,
                    share,
                    amount,
                })
            };
            let both =
                [task(None, collecting, collectable), task(Some(station), downloading, capacity)];
            both.into_iter().flatten()
        })
    }
}

struct Lot {
    /// The price it would have had at time 0.
    base_price: f64,
    amount: f64,
    origin: u32,
}

/// The lots, cheapest last. Kept between runs to save allocating.
#[derive(Default)]
pub(super) struct Recursion {
    lots: VecDeque<Lot>,
    stored: f64,
    value: f64,
    buffer: f64,
    tilt: f64,
}

impl Recursion {
    /// The most download less `tilt` × ∫B dt.
    pub fn run(
        &mut self,
        slices: &[Slice],
        openings: &Openings,
        buffer: f64,
        tilt: f64,
        ledger: &mut impl Ledger,
    ) -> f64 {
        self.lots.clear();
        (self.stored, self.value, self.buffer, self.tilt) = (0.0, 0.0, buffer, tilt);
        let mut passed = 0;
        for slice in slices {
            let (here, after) = (openings.next[slice.segment], openings.next[slice.segment + 1]);
            if passed < here {
                self.drain(&openings.all[passed as usize..here as usize], ledger);
            }
            passed = after;
            let open = (here < after).then(|| &openings.all[here as usize]);
            let chance = Chance {
                start_us: slice.start_us,
                end_us: slice.end_us,
                collectable: slice.amount,
                capacity: open.map_or(0.0, |open| open.capacity * slice.share),
                station: open.map_or(0, |open| open.station),
            };
            self.step(chance, ledger);
        }
        self.drain(&openings.all[passed as usize..], ledger);
        self.value
    }

    fn drain(&mut self, openings: &[Opening], ledger: &mut impl Ledger) {
        for &Opening { start_us, end_us, capacity, station, .. } in openings {
            if self.lots.is_empty() {
                return;
            }
            self.step(Chance { start_us, end_us, collectable: 0.0, capacity, station }, ledger);
        }
    }

    #[inline(always)]
    fn step(&mut self, chance: Chance, ledger: &mut impl Ledger) {
        let Chance { collectable, capacity, .. } = chance;
        let amount = collectable + capacity;
        if amount == 0.0 {
            return;
        }
        let (origin, ageing) =
            (ledger.open(chance), middle_s(chance.start_us, chance.end_us) * self.tilt);
        if collectable > 0.0 {
            self.stored += amount;
            if capacity == 0.0 {
                self.lots.push_back(Lot { base_price: -ageing, amount, origin });
            } else {
                // Turning from the station to the target gives up c to gain c + d in the buffer.
                let base_price = capacity / amount - ageing;
                let dearer = self.lots.iter().rposition(|lot| lot.base_price >= base_price);
                self.lots.insert(dearer.map_or(0, |at| at + 1), Lot { base_price, amount, origin });
            }
        }
        let mut wanted = capacity;
        while wanted > 0.0 {
            let Some(lot) = self.lots.back_mut() else { break };
            let (gain, spent) = (1.0 - lot.base_price - ageing, lot.amount.min(wanted));
            if gain <= 0.0 {
                // Even the cheapest lot is too old to be worth sending.
                self.lots.clear();
                self.stored = 0.0;
                break;
            }
            self.value += gain * spent;
            ledger.spend(lot.origin, spent);
            wanted -= spent;
            (lot.amount, self.stored) = (lot.amount - spent, self.stored - spent);
            if lot.amount == 0.0 {
                self.lots.pop_back();
            }
        }
        while self.stored > self.buffer {
            let Some(lot) = self.lots.front_mut() else { break };
            let excess = self.stored - self.buffer;
            if lot.amount > excess {
                (lot.amount, self.stored) = (lot.amount - excess, self.buffer);
            } else {
                self.stored -= lot.amount;
                self.lots.pop_front();
            }
        }
    }
}
