//! One network in one scenario: a schedule that can be flown, and a bound on the best one.

use super::actions::{Action, TIE_BREAK, add_actions_backwards, keep_within_buffers};
use super::bookings::{Bookings, Use};
use super::lots::{Entry, Lots, decisions};
use super::priced_contacts::{Choice, PricedContacts};
use super::prices::Prices;
use super::subproblem::{NetworkContacts, Subproblem};
use super::walk::walk;
use crate::monitor::Stop;
use crate::siting::{Task, Totals};

/// A schedule within this share of its bound is the best but for that rounding.
pub(super) const ROUNDING: f64 = 1e-7;
// These decide how good a schedule and how close a bound are, never whether they hold. They were
// tuned on fleets of 50 and 100 satellites, where halving or doubling one changes little.
/// The step of the prices in the first round.
const FIRST_STEP: f64 = 1.0;
/// In the last round it is this over the root of the rounds, as for a subgradient method.
const LAST_STEP: f64 = 0.5;
/// While booking it is this many times larger, so that those who go first leave room for the rest.
const BOOKING_STEPS: f32 = 10.0;
/// From this many rounds on, a second booking adds little to the time.
const ROUNDS_FOR_BOTH_ORDERS: usize = 24;
/// The rounds after this share of them count towards the mean prices.
const SETTLED_SHARE: f64 = 0.6;
/// The floor of the prices: for fresh data the cost of so long a wait, or else this much of a unit.
const FLOOR_WAIT_S: f64 = 200.0;
const FLOOR_FOR_VOLUME: f64 = 0.03;

pub(super) struct Schedule {
    /// By satellite and time.
    pub tasks: Vec<Task>,
    pub value: f64,
    /// No schedule is worth more.
    pub bound: f64,
}

/// One satellite's plan.
#[derive(Clone, Default)]
struct Plan {
    /// In order of time.
    actions: Vec<Action>,
    uses: Vec<Use>,
}

/// The storage that dispatching reuses from one scenario to the next.
pub(super) struct Dispatcher {
    lots: Lots,
    entries: Vec<Entry>,
    prices: Prices,
    bookings: Bookings,
    /// By satellite.
    plans: Vec<Plan>,
}

impl Dispatcher {
    /// For any phase of the network of `contacts`.
    pub fn new(contacts: &NetworkContacts) -> Self {
        Self {
            lots: Lots::default(),
            entries: Vec::new(),
            prices: Prices::new(contacts.grid, &contacts.antennas, &contacts.best_rates),
            bookings: Bookings::new(contacts.grid, &contacts.antennas),
            plans: vec![Plan::default(); contacts.buffers.len()],
        }
    }

    /// First come, first served; then, unless that is the best there is, by `rounds` of pricing.
    pub fn dispatch(&mut self, subproblem: Subproblem, rounds: usize, stop: &Stop) -> Schedule {
        let bound = self.bound(subproblem);
        self.plans.iter_mut().for_each(|plan| plan.uses.clear());
        self.book_all(subproblem, false);
        let mut best = self.finish(subproblem, bound);
        if rounds == 0 || best.value >= bound * (1.0 - ROUNDING) {
            return best;
        }
        if self.find_prices(subproblem, rounds, stop) {
            let step = std::mem::take(&mut self.prices.step);
            let bound = bound.min(self.bound(subproblem));
            best.bound = bound;
            self.prices.step = step;
            // Those who book first have the pick, so with time to spare the other order is tried.
            let wishes = (rounds >= ROUNDS_FOR_BOTH_ORDERS).then(|| self.plans.clone());
            self.book_at_prices(subproblem, false, &mut best);
            if let Some(wishes) = wishes {
                self.plans = wishes;
                self.plans.iter().for_each(|plan| self.prices.ask(&plan.uses, 1.0));
                self.book_at_prices(subproblem, true, &mut best);
            }
        }
        self.prices.clear();
        best
    }

    /// The bound alone, after so many `rounds` of pricing, unless it is down to `enough` without.
    pub fn bound_after(
        &mut self,
        subproblem: Subproblem,
        rounds: usize,
        enough: f64,
        stop: &Stop,
    ) -> f64 {
        let mut bound = self.bound(subproblem);
        if rounds > 0
            && bound > enough * (1.0 + ROUNDING)
            && subproblem.contacts.antennas.iter().any(Option::is_some)
        {
            (0..self.plans.len()).for_each(|satellite| self.plan(subproblem, satellite, false));
            if self.find_prices(subproblem, rounds, stop) {
                self.prices.step = 0.0;
                bound = bound.min(self.bound(subproblem));
            }
            self.prices.clear();
        }
        bound
    }

    /// Turns the plans in the demand into a schedule, which replaces `best` if it is better.
    fn book_at_prices(&mut self, subproblem: Subproblem, last_first: bool, best: &mut Schedule) {
        self.book_all(subproblem, last_first);
        // With no prices, each takes up any time that the others have left.
        self.prices.is_waived = true;
        for satellite in 0..self.plans.len() {
            self.bookings.release(&self.plans[satellite].uses);
            self.plan(subproblem, satellite, true);
            self.bookings.take(&self.plans[satellite].uses);
        }
        self.prices.is_waived = false;
        let found = self.finish(subproblem, best.bound);
        if found.value > best.value {
            *best = found;
        }
    }

    /// The Lagrangian bound: each satellite's best value at the prices, and the price of all time.
    fn bound(&mut self, Subproblem { contacts, sightings, holding_cost }: Subproblem) -> f64 {
        let mut total = self.prices.of_all_time();
        let is_free = total == 0.0;
        for (satellite, downlinks) in contacts.downlinks.iter().enumerate() {
            self.lots.reset(contacts.buffers[satellite], holding_cost);
            if is_free {
                walk(sightings[satellite], &downlinks.contacts[..], &mut self.lots, &mut ());
            } else {
                let priced = PricedContacts {
                    grid: contacts.grid,
                    downlinks,
                    prices: &self.prices,
                    is_priced: true,
                    choice: Choice::Relaxed,
                };
                walk(sightings[satellite], &priced, &mut self.lots, &mut ());
            }
            total += self.lots.value;
        }
        total
    }

    /// Leaves the prices settled and the plans in the demand. False if it was stopped.
    fn find_prices(&mut self, subproblem: Subproblem, rounds: usize, stop: &Stop) -> bool {
        for plan in &self.plans {
            self.prices.ask(&plan.uses, 1.0);
        }
        let floor = if subproblem.holding_cost > 0.0 {
            FLOOR_WAIT_S * subproblem.holding_cost
        } else {
            FLOOR_FOR_VOLUME
        };
        self.prices.floor = floor as f32;
        let last_step = LAST_STEP / (rounds as f64).sqrt();
        for round in 0..rounds {
            if stop.is_due() {
                return false;
            }
            let share = round as f64 / (rounds - 1).max(1) as f64;
            self.prices.step = (FIRST_STEP * (last_step / FIRST_STEP).powf(share)) as f32;
            for satellite in 0..self.plans.len() {
                self.prices.ask(&self.plans[satellite].uses, -1.0);
                self.plan(subproblem, satellite, false);
                self.prices.ask(&self.plans[satellite].uses, 1.0);
            }
            self.prices.follow_demand(share >= SETTLED_SHARE || round + 1 == rounds);
        }
        self.prices.settle();
        self.prices.step *= BOOKING_STEPS;
        true
    }

    /// Each satellite in turn books its best plan, at the prices, in the time that is left.
    fn book_all(&mut self, subproblem: Subproblem, last_first: bool) {
        let is_priced = self.prices.step > 0.0;
        for turn in 0..self.plans.len() {
            let satellite = if last_first { self.plans.len() - 1 - turn } else { turn };
            if is_priced {
                self.prices.ask(&self.plans[satellite].uses, -1.0);
            }
            self.plan(subproblem, satellite, true);
            self.bookings.take(&self.plans[satellite].uses);
        }
    }

    /// Replaces one satellite's plan by its best at the prices, around the bookings if `books`.
    fn plan(
        &mut self,
        Subproblem { contacts, sightings, holding_cost }: Subproblem,
        satellite: usize,
        books: bool,
    ) {
        let (grid, buffer) = (contacts.grid, contacts.buffers[satellite]);
        let holding_cost = holding_cost.max(TIE_BREAK);
        let choice = if books { Choice::Booked(&self.bookings) } else { Choice::Priced };
        let (downlinks, prices) = (&contacts.downlinks[satellite], &self.prices);
        let priced =
            PricedContacts { grid, downlinks, prices, is_priced: prices.has_any(), choice };
        self.entries.clear();
        self.lots.reset(buffer, holding_cost);
        walk(sightings[satellite], &priced, &mut self.lots, &mut self.entries);

        let Plan { actions, uses } = &mut self.plans[satellite];
        actions.clear();
        for decision in decisions(&self.entries, holding_cost) {
            let takes_turns = books
                && contacts.antennas.get(decision.stage.offer.place).is_some_and(Option::is_some);
            add_actions_backwards(actions, decision, takes_turns.then_some(grid.cell_s), buffer);
        }
        actions.reverse();
        uses.clear();
        for action in actions.iter() {
            let Some(place) = action.place.filter(|place| contacts.antennas[*place].is_some())
            else {
                continue;
            };
            for (cell, start_s, end_s) in grid.parts(action.start_s, action.end_s) {
                let ticks = if books { grid.ticks(cell, start_s, end_s) } else { 0 };
                let seconds = action.share * (end_s - start_s);
                // A satellite that comes back to a station within one tick needs only one antenna.
                let mut in_cell = uses.iter_mut().rev().take_while(|earlier| earlier.cell == cell);
                match in_cell.find(|earlier| earlier.place == place) {
                    Some(earlier) => {
                        earlier.ticks |= ticks;
                        earlier.seconds += seconds;
                    }
                    None => uses.push(Use { place, cell, ticks, seconds }),
                }
            }
        }
    }

    /// The booked plans as a schedule. The bookings are released.
    fn finish(&mut self, subproblem: Subproblem, bound: f64) -> Schedule {
        let mut tasks = Vec::with_capacity(self.plans.iter().map(|plan| plan.actions.len()).sum());
        for (satellite, plan) in self.plans.iter().enumerate() {
            self.bookings.release(&plan.uses);
            let station = |place: usize| subproblem.contacts.stations[place];
            tasks.extend(plan.actions.iter().filter_map(|action| action.task(satellite, station)));
        }
        keep_within_buffers(&mut tasks, subproblem.contacts.buffers);
        Schedule { value: Totals::of(&tasks).value(subproblem.holding_cost), tasks, bound }
    }
}
