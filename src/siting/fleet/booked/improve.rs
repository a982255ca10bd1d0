//! Bookings for a whole fleet: first come, first served, and then a local search.
//!
//! In each move one satellite claims a stretch of a pass. Those in its way plan again around it, and
//! the move stands if together they gain. On a small case, moves that lose a little stand too at
//! first (threshold accepting, Dueck and Scheuer 1990), which lets the order of a queue change.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::calendar::{Calendar, number_antennas};
use super::planner::{Client, Plan, Planner};
use super::terms::{Booking, Passes, StationTerms, Weights};
use crate::monitor::Stop;
use crate::siting::fleet::actions::keep_within_buffers;
use crate::siting::{Task, Window};

// These decide how good the bookings are, never whether they keep the rules.
/// A round has a move for each satellite, and at least this many.
const FEWEST_MOVES: usize = 24;
/// With so many moves for each booking, there is time to accept losses at first.
const MOVES_FOR_LOSSES: usize = 20;
/// The first loss that is accepted, as a share of a mean booking's data. It grows with more moves.
const FIRST_LOSS: f64 = 0.3;
const LARGEST_LOSS: f64 = 1.5;
/// A satellite is drawn as if it missed this share of its wish, beside what it does miss.
const LEAST_REGRET: f64 = 0.03;
/// The chance that a satellite plans afresh in a move, and not around the bookings that it has.
const AFRESH: f64 = 0.15;
/// The most that a price adds to a unit's cost where it only breaks ties: in choosing among passes
/// for volume, and otherwise.
const TIE_FEE_FOR_VOLUME: f64 = 1e-3;
const TIE_FEE: f64 = 1e-7;

/// The bookings of one network in one scenario.
pub struct Booker<'a> {
    pub(super) terms: &'a [StationTerms],
    pub(super) clients: Vec<Client<'a>>,
    planner: Planner<'a>,
    pub(super) calendar: Calendar<'a>,
    /// By satellite.
    pub(super) plans: Vec<Plan>,
}

impl<'a> Booker<'a> {
    /// With no bookings yet. The `sightings` and `buffers` are by satellite.
    pub fn new(
        terms: &'a [StationTerms],
        passes: &'a Passes,
        sightings: &[&'a [Window]],
        buffers: &[f64],
        weights: Weights,
    ) -> Self {
        let client = |(satellite, passes): (usize, &'a Vec<_>)| Client {
            satellite,
            passes,
            sightings: sightings[satellite],
            buffer: buffers[satellite],
        };
        let mut planner = Planner::new(terms);
        let dearest = passes.0.iter().flatten().map(|pass| pass.unit_price).fold(0.0, f64::max);
        let at_least =
            |fee: f64| if dearest > 0.0 { weights.price_weight.max(fee / dearest) } else { 0.0 };
        planner.fee_weight =
            at_least(if weights.holding_cost > 0.0 { TIE_FEE } else { TIE_FEE_FOR_VOLUME });
        planner.weights = Weights { price_weight: at_least(TIE_FEE), ..weights };
        Self {
            terms,
            clients: passes.0.iter().enumerate().map(client).collect(),
            planner,
            calendar: Calendar::new(terms),
            plans: vec![Plan::default(); buffers.len()],
        }
    }

    /// Starts from `bookings` of the same passes, which are by satellite and time.
    pub fn adopt(&mut self, bookings: &[Booking]) {
        for own in bookings.chunk_by(|a, b| a.satellite == b.satellite) {
            let (satellite, mut bookings) = (own[0].satellite, own.to_vec());
            self.planner.fly(self.clients[satellite], &mut bookings);
            let score = self.planner.score(&bookings);
            self.replace(satellite, Plan { bookings, shunned: Vec::new(), score });
        }
    }

    /// Lets each satellite take what is free, and then searches for so many `rounds`.
    pub fn improve(&mut self, rounds: usize, stop: &Stop) {
        let fleet = self.plans.len();
        (0..fleet).for_each(|satellite| self.replan_if_better(satellite, None));
        if rounds == 0 {
            return;
        }
        if self.planner.weights.price_weight > 0.0 {
            (0..fleet)
                .take_while(|_| !stop.is_due())
                .for_each(|satellite| self.drop_what_does_not_pay(satellite));
        }
        self.search(rounds * fleet.max(FEWEST_MOVES), stop);
        (0..fleet).for_each(|satellite| self.replan_if_better(satellite, None));
    }

    /// The bookings and the schedule, each by satellite and time.
    pub fn finish(mut self, buffers: &[f64]) -> (Vec<Booking>, Vec<Task>) {
        let (mut bookings, mut tasks) = (Vec::new(), Vec::new());
        for (client, plan) in self.clients.iter().zip(&mut self.plans) {
            self.planner.fly(*client, &mut plan.bookings);
            let station = |index: usize| plan.bookings[index].station;
            tasks.extend(
                self.planner.actions.iter().filter_map(|one| one.task(client.satellite, station)),
            );
            bookings.append(&mut plan.bookings);
        }
        keep_within_buffers(&mut tasks, buffers);
        number_antennas(&mut bookings, self.terms);
        (bookings, tasks)
    }

    /// Gives the plan that the satellite had.
    fn replace(&mut self, satellite: usize, plan: Plan) -> Plan {
        self.calendar.release(&self.plans[satellite].bookings);
        self.calendar.take(&plan.bookings);
        std::mem::replace(&mut self.plans[satellite], plan)
    }

    /// It may also `shun` one more pass.
    fn replan_if_better(&mut self, satellite: usize, shun: Option<usize>) {
        let shunned = self.plans[satellite].shunned.iter().copied().chain(shun).collect();
        let (client, kept) = (self.clients[satellite], &self.plans[satellite].bookings);
        let plan = self.planner.plan(client, &self.calendar, kept, shunned);
        if plan.score > self.plans[satellite].score {
            self.replace(satellite, plan);
        }
    }

    /// Tries to do without each booking, the smallest first. Its data may fit into the others.
    fn drop_what_does_not_pay(&mut self, satellite: usize) {
        let mut bookings = self.plans[satellite].bookings.clone();
        bookings.sort_by(|a, b| a.download.total_cmp(&b.download));
        for booking in bookings {
            self.replan_if_better(satellite, Some(booking.pass));
        }
    }

    fn search(&mut self, moves: usize, stop: &Stop) {
        let empty = Calendar::new(self.terms);
        let alone = |client: &Client| self.planner.plan(*client, &empty, &[], Vec::new());
        let wishes: Vec<Plan> = self.clients.iter().map(alone).collect();
        let all = || wishes.iter().flat_map(|wish| &wish.bookings);
        let count = all().count().max(1);
        let mean_download = all().map(|booking| booking.download).sum::<f64>() / count as f64;
        let leisure = moves as f64 / (MOVES_FOR_LOSSES * count) as f64;
        let share = if leisure < 1.0 { 0.0 } else { FIRST_LOSS * leisure.sqrt() };
        let first_loss = share.min(LARGEST_LOSS) * mean_download;
        let mut random = ChaCha8Rng::seed_from_u64(moves as u64);
        let (mut gain, mut best_gain, mut best) = (0.0, 0.0, self.plans.clone());
        for step in (0..moves).take_while(|step| step % 32 > 0 || !stop.is_due()) {
            // Each satellite has some chance, since its wish is only a good plan and not the best.
            let regret = |satellite: usize| {
                let wish = wishes[satellite].score;
                (wish - self.plans[satellite].score).max(0.0) + LEAST_REGRET * wish.abs()
            };
            let mut left = random.random::<f64>() * (0..wishes.len()).map(regret).sum::<f64>();
            let is_drawn = |satellite: &usize| {
                left -= regret(*satellite);
                left < 0.0
            };
            let Some(satellite) = (0..wishes.len()).find(is_drawn) else { break };
            let cooling = (1.0 - 1.25 * step as f64 / moves as f64).max(0.0);
            let allowed_loss = first_loss * cooling.powi(2) * random.random::<f64>();
            gain += self.try_move(satellite, &wishes[satellite], allowed_loss, &mut random);
            if first_loss > 0.0 && gain > best_gain {
                best_gain = gain;
                best.clone_from(&self.plans);
            }
        }
        if gain < best_gain {
            self.restore(best.into_iter().enumerate().collect());
        }
    }

    fn restore(&mut self, plans: Vec<(usize, Plan)>) {
        plans.iter().for_each(|(satellite, _)| drop(self.replace(*satellite, Plan::default())));
        plans.into_iter().for_each(|(satellite, plan)| drop(self.replace(satellite, plan)));
    }

    /// Gives what the move gained, or 0 if it was taken back.
    fn try_move(
        &mut self,
        satellite: usize,
        wish: &Plan,
        allowed_loss: f64,
        random: &mut ChaCha8Rng,
    ) -> f64 {
        let Some(claim) = self.draw_claim(satellite, wish, random) else { return 0.0 };
        self.planner.pads_outwards = random.random_bool(0.25);
        let mut rivals: Vec<usize> =
            self.calendar.in_the_way(claim.station, claim.antenna, claim.time).collect();
        rivals.retain(|rival| *rival != satellite);
        rivals.sort_unstable();
        rivals.dedup();
        if random.random_bool(0.5) {
            rivals.reverse();
        }
        let mut shunned = self.plans[satellite].shunned.clone();
        shunned.retain(|pass| *pass != claim.pass);
        // With nobody in the way, the satellite tries to do without a pass that it has.
        let own = &self.plans[satellite].bookings;
        if rivals.is_empty() && !own.is_empty() && random.random_bool(0.5) {
            shunned.push(own[random.random_range(0..own.len())].pass);
        }

        let mut kept = own.clone();
        let is_afresh = random.random_bool(AFRESH);
        kept.retain(|one| !is_afresh && one.time.overlap(claim.time).is_empty());
        kept.insert(kept.partition_point(|one| one.time.start_us < claim.time.start_us), claim);
        // If it holds only its claim while the rivals plan, they may take its other time in exchange.
        let bookings = if random.random_bool(0.5) { kept.clone() } else { vec![claim] };

        let mut before: Vec<(usize, Plan)> =
            rivals.iter().map(|rival| (*rival, self.replace(*rival, Plan::default()))).collect();
        let earlier = self.replace(satellite, Plan { bookings, ..Plan::default() });
        for (rival, earlier) in &before {
            let kept = if random.random_bool(AFRESH) { &[][..] } else { &earlier.bookings };
            let shunned = earlier.shunned.iter().copied().filter(|_| random.random_bool(0.8));
            let plan =
                self.planner.plan(self.clients[*rival], &self.calendar, kept, shunned.collect());
            self.replace(*rival, plan);
        }
        before.push((satellite, earlier));
        let plan = self.planner.plan(self.clients[satellite], &self.calendar, &kept, shunned);
        let takes_it = plan
            .bookings
            .iter()
            .any(|one| one.station == claim.station && one.time.covers(claim.time));
        self.replace(satellite, plan);
        if !takes_it {
            rivals.iter().for_each(|rival| self.replan_if_better(*rival, None));
        }
        self.planner.pads_outwards = false;

        let gain: f64 = before.iter().map(|(one, plan)| self.plans[*one].score - plan.score).sum();
        if gain >= -allowed_loss {
            return gain;
        }
        self.restore(before);
        0.0
    }
}
