//! A bound on every network at once that counts the queues at the antennas.
//!
//! Let h be the holding cost, so that a unit collected at time t and sent at τ is worth
//! 1 − h(τ − t). Give each sighting any *deadline* θ, and split that worth in two:
//!
//! 1 − h(τ − t) = (1 − h(θ − t)) + h(θ − τ)
//!
//! The sighting *keeps* the first part, and *bids* the second for the antenna. Summed over all that
//! could be collected, the positive first parts are a number K that does not depend on the network.
//! An antenna serves one satellite at a time, so it earns at most the highest bid in view. Summed
//! over time, that is the station's *rent* R. A satellite that turns from its target to a station
//! gives up what it would have kept, so its bid is that much lower during a sighting. Then for
//! every network,
//!
//! value ≤ K + the sum of its stations' R.
//!
//! This is a solution of the dual of the LP without buffers, and so a Benders cut (Benders 1962).
//! Any deadlines give one. Subgradient steps move a sighting's deadline later while it wins less
//! antenna time than its data needs, on a mixture of the networks that the last cuts favoured. The
//! bound is close where queues set the age of the data. It is of no help for volume, or where full
//! buffers cause most of the loss; there the gap can stay wide.

use rayon::prelude::*;

use super::bids::{Bids, Passes};
use super::evaluator::Evaluator;
use crate::siting::{Network, Weighted, WeightedSum, Window};

// These decide how low the bound is, never whether it holds. They were tuned on 100 satellites.
/// From the end of a sighting to its first deadline: about an orbit.
const FIRST_WAIT_S: f64 = 5000.0;
/// The steps in one round. The mean of the later half of them is kept.
const STEPS: usize = 16;
/// How far a deadline moves in a step of the first round if none of its data is sent.
const FIRST_STEP_S: f64 = 300.0;
/// The share of a step that carries into the next (Polyak 1964).
const MOMENTUM: f64 = 0.6;
/// In one round, a deadline moves at most this many steps later.
const REACH: f64 = 8.0;

/// No network is worth more than `kept` and the rents of its stations.
pub(super) struct Rents {
    kept: f64,
    pub by_station: Vec<f64>,
}

impl Rents {
    pub fn bound(&self, network: &Network) -> f64 {
        self.kept + network.stations().map(|station| self.by_station[station]).sum::<f64>()
    }
}

/// The deadlines, and the mixture of networks that they are being fitted to.
pub(super) struct Auction<'a> {
    evaluator: &'a Evaluator<'a>,
    sum: &'a WeightedSum,
    /// By station.
    rates: Vec<f64>,
    /// By station: its weight in the mixture, from 0 to 1.
    shares: Vec<f64>,
    /// By scenario of the sum, and then by satellite and sighting.
    deadlines_s: Vec<Vec<f64>>,
    rounds: usize,
}

impl<'a> Auction<'a> {
    /// For a `sum` whose holding cost is above 0.
    pub fn new(evaluator: &'a Evaluator<'a>, sum: &'a WeightedSum) -> Self {
        let stations = evaluator.terms.len();
        let first = |term: &Weighted| {
            let all = evaluator.sightings(term).into_iter().flatten();
            let wait_s = FIRST_WAIT_S.min(0.5 / sum.holding_cost);
            all.map(|sighting| sighting.end_s + wait_s).collect()
        };
        Self {
            evaluator,
            sum,
            rates: (0..stations).map(|station| evaluator.best_rate(station)).collect(),
            shares: vec![0.0; stations],
            deadlines_s: sum.scenarios.iter().map(first).collect(),
            rounds: 0,
        }
    }

    /// Adds `network` to the mixture, as in the method of Frank and Wolfe (1956), fits the deadlines
    /// to that, and gives their bound. It is `None` if the stop comes first.
    pub fn round(&mut self, network: &Network) -> Option<Rents> {
        let weight = 1.0 / (1.0 + 2.0 * self.rounds as f64);
        for (station, share) in self.shares.iter_mut().enumerate() {
            *share += weight * (f64::from(u8::from(network.contains(station))) - *share);
        }
        let step_s = FIRST_STEP_S / (1.0 + 0.5 * self.rounds as f64);
        self.rounds += 1;
        let (in_mixture, all) =
            (self.passes(|station| self.shares[station] > 0.0), self.passes(|_| true));
        let mut deadlines_s = std::mem::take(&mut self.deadlines_s);
        let of_scenario = |bids: &mut Bids, (term, deadlines_s): (&Weighted, &mut Vec<f64>)| {
            let phase = self.evaluator.phase_of(term);
            (!self.evaluator.question.stop.is_due()).then_some(())?;
            bids.take_sightings(&self.evaluator.sightings(term));
            bids.lay_out(in_mixture[phase].as_ref()?, deadlines_s, REACH * step_s);
            self.fit(bids, deadlines_s, step_s);
            bids.lay_out(all[phase].as_ref()?, deadlines_s, 0.0);
            Some(self.rents(bids, deadlines_s))
        };
        let by_scenario: Option<Vec<Rents>> = (self.sum.scenarios.par_iter().zip(&mut deadlines_s))
            .map_init(|| Bids::new(self.shares.len(), self.sum.holding_cost), of_scenario)
            .collect();
        self.deadlines_s = deadlines_s;
        let mut total = Rents { kept: 0.0, by_station: vec![0.0; self.shares.len()] };
        for (term, rents) in self.sum.scenarios.iter().zip(by_scenario?) {
            total.kept += term.weight * rents.kept;
            for (sum, rent) in total.by_station.iter_mut().zip(rents.by_station) {
                *sum += term.weight * rent;
            }
        }
        Some(total)
    }

    /// By phase.
    fn passes(&self, is_wanted: impl Fn(usize) -> bool + Sync) -> Vec<Option<Passes>> {
        let of_satellite = |by_station: &Vec<Vec<Window>>| {
            let wanted = by_station.iter().enumerate().filter(|(station, _)| is_wanted(*station));
            let mut all: Vec<(Window, usize)> = wanted
                .flat_map(|(station, windows)| windows.iter().map(move |one| (*one, station)))
                .collect();
            all.sort_by(|a, b| a.0.start_s.total_cmp(&b.0.start_s));
            all
        };
        let contacts = &self.evaluator.windows.contacts;
        self.evaluator.by_phase(|phase| contacts[phase].par_iter().map(of_satellite).collect())
    }

    fn antennas(&self, station: usize) -> usize {
        self.evaluator.terms[station].antennas.unwrap_or(usize::MAX)
    }

    /// A sighting that wins less antenna time than its data needs gets a later deadline, and so bids
    /// more.
    fn fit(&self, bids: &mut Bids, deadlines_s: &mut [f64], step_s: f64) {
        let amounts: Vec<f64> =
            bids.sightings.iter().map(|(one, _)| one.rate * (one.end_s - one.start_s)).collect();
        let usual = amounts.iter().sum::<f64>() / amounts.len() as f64;
        let (first_s, mut now_s) = (deadlines_s.to_vec(), deadlines_s.to_vec());
        let mut speeds = vec![0.0; amounts.len()];
        deadlines_s.fill(0.0);
        for step in 0..STEPS {
            let mut unsent = amounts.clone();
            bids.set(&now_s);
            for (station, share) in self.shares.iter().enumerate() {
                let (rate, antennas) = (self.rates[station], self.antennas(station));
                bids.award(station, rate, antennas, |bid, start_s, end_s| {
                    unsent[bid.bidder] -= share * rate * (end_s - start_s);
                    if let Some((sighting, collection_rate)) = bid.interrupts {
                        unsent[sighting] -= share * collection_rate * (end_s - start_s);
                    }
                });
            }
            for (index, (sighting, _)) in bids.sightings.iter().enumerate() {
                speeds[index] =
                    MOMENTUM * speeds[index] + unsent[index] / amounts[index].max(usual);
                let worthless_s = sighting.end_s + 1.0 / self.sum.holding_cost;
                now_s[index] = (now_s[index] + step_s * speeds[index])
                    .min(worthless_s.min(first_s[index] + REACH * step_s))
                    .max(sighting.start_s);
                if step >= STEPS / 2 {
                    deadlines_s[index] += now_s[index] / (STEPS / 2) as f64;
                }
            }
        }
    }

    /// Of one scenario, whose `bids` are laid out for all stations.
    fn rents(&self, bids: &mut Bids, deadlines_s: &[f64]) -> Rents {
        let holding_cost = self.sum.holding_cost;
        let kept = |((sighting, _), deadline_s): (&(Window, usize), &f64)| {
            // What was collected before this would keep less than nothing, and is not collected.
            let from_s = (deadline_s - 1.0 / holding_cost).clamp(sighting.start_s, sighting.end_s);
            let worth = 1.0 - holding_cost * (deadline_s - from_s.midpoint(sighting.end_s));
            sighting.rate * (sighting.end_s - from_s) * worth
        };
        let kept = bids.sightings.iter().zip(deadlines_s).map(kept).sum();
        bids.set(deadlines_s);
        let rent = |(station, &rate): (usize, &f64)| {
            let mut rent = 0.0;
            bids.award(station, rate, self.antennas(station), |bid, start_s, end_s| {
                rent += (end_s - start_s) * (bid.deadline_s - start_s.midpoint(end_s));
            });
            rate * holding_cost * rent
        };
        Rents { kept, by_station: self.rates.iter().enumerate().map(rent).collect() }
    }
}
