//! The least that one network's bookings can cost for a download, and a bound on that.
//!
//! The search over networks maximises, so a total cost goes to it as 1 / cost. A
//! relative gap is the same in either.

use rayon::prelude::*;

use super::booked::Booking;
use super::dispatch::ROUNDING;
use super::downlinks::sweep;
use super::evaluation::{Effort, Evaluation};
use super::evaluator::Evaluator;
use super::lots::Lots;
use super::walk::{WithFees, walk};
use crate::roots::golden_section;
use crate::siting::contacts::CostPoint;
use crate::siting::{Network, WeightedSum, Window};
use crate::time::microseconds;

/// Keeps the inverse cost of what is free finite.
const LEAST_COST: f64 = 1e-9;
/// At a weight on money below this share of that which bars the dearest pass, little changes.
const LEAST_WEIGHT_SHARE: f64 = 0.1;
/// Each round of dropping bookings uses what the last one gained by moving data to those that stay.
const DROPPING_ROUNDS: usize = 6;
/// On the curve of cost against data.
const POINTS: u32 = 20;

pub(super) fn inverse_cost(cost: f64) -> f64 {
    1.0 / (cost + LEAST_COST)
}

pub(super) fn cost_of(inverse_cost: f64) -> f64 {
    (1.0 / inverse_cost - LEAST_COST).max(0.0)
}

/// A booking that has a price, in the scenario at `index`.
struct Purchase {
    index: usize,
    place: usize,
    /// Both are weighted by the scenario's probability.
    download: f64,
    price: f64,
}

impl Evaluator<'_> {
    /// The cheapest bookings that were found to reach `target`, from `most`, which has the most
    /// download. Its value is 1 / their cost, or 0 if there are none.
    pub fn economise(&self, most: Evaluation, target: f64) -> Evaluation {
        let (network, least) = (&most.network, target * (1.0 - ROUNDING));
        let cost = self.model.cost(network);
        let bound = match most.bound >= least {
            true => {
                inverse_cost(cost + self.least_price(network, &most.bounding_sum, target, 0.005))
            }
            false => 0.0,
        };
        if most.value < least {
            return Evaluation { value: 0.0, bound, ..most };
        }
        let mut best = self.without_the_dearest(most.clone(), target);
        // A weight on money moves data to cheaper passes, for as long as the target is still reached.
        let (mut low, mut high) = self.weight_range(network).unwrap_or_default();
        let halvings = if high > 0.0 { 1 + (1 + most.effort.rounds()).ilog2() } else { 0 };
        for _ in 0..halvings {
            let weight = (low * high).sqrt();
            let Some(found) = self.try_sparingly(network, most.effort, weight) else { break };
            if found.value < least {
                high = weight;
                continue;
            }
            low = weight;
            let found = self.without_the_dearest(found, target);
            if self.price(&found) < self.price(&best) {
                best = found;
            }
        }
        Evaluation {
            value: inverse_cost(cost + self.price(&best)),
            bound,
            mixture: best.mixture,
            ..most
        }
    }

    /// What each share of the data costs, if the bookings that bring least for their price go first.
    pub fn cost_against_data(&self, evaluation: &Evaluation) -> Vec<CostPoint> {
        let performance = self.performance(evaluation);
        let whole = performance.expected_download;
        let mut point =
            CostPoint { expected_download: whole, total_cost: performance.total_cost() };
        let mut points = vec![point];
        for Purchase { download, price, .. } in self.dearest_first(&self.all_bookings(evaluation)) {
            point.expected_download = (point.expected_download - download).max(0.0);
            point.total_cost = (point.total_cost - price).max(performance.cost);
            if points[points.len() - 1].expected_download - point.expected_download
                >= whole / f64::from(POINTS)
            {
                points.push(point);
            }
        }
        points.push(point);
        points.dedup();
        points.reverse();
        points
    }

    /// No bookings of any of these `stations` reach `target` for less. The `sum` must bound the
    /// download, and `precision` is that of the logarithm of the best weight on money.
    ///
    /// For any weight ν, download − ν price is at most the relaxation U(ν), in which each unit pays
    /// the least that it could in its pass. So price ≥ (target − U(ν)) / ν.
    pub fn least_price(
        &self,
        stations: &Network,
        sum: &WeightedSum,
        target: f64,
        precision: f64,
    ) -> f64 {
        let Some((low, high)) = self.weight_range(stations) else { return 0.0 };
        let offers = self.by_phase(|phase| -> Vec<WithFees> {
            self.windows.contacts[phase]
                .par_iter()
                .map(|by_station| self.cheapest_offers(by_station, stations))
                .collect()
        });
        // The sum's weights may be scaled up, as for an age limit.
        let scale: f64 = sum.scenarios.iter().map(|term| term.weight).sum();
        let bound_at = |weight: f64| {
            let of_satellite = |(lots, charged): &mut (Lots, WithFees), satellite: usize| {
                let (mut total, mut phase) = (0.0, None);
                for term in &sum.scenarios {
                    if phase.replace(self.phase_of(term)) != phase {
                        charged.clear();
                        let all = offers[self.phase_of(term)]
                            .iter()
                            .map(|by_satellite| &by_satellite[satellite]);
                        let priced = all.flat_map(|own| own.contacts.iter().zip(&own.fees));
                        for (contact, price) in priced.filter(|(_, price)| weight * *price < 1.0) {
                            charged.push(*contact, weight * price);
                        }
                    }
                    lots.reset(self.buffers[satellite], sum.holding_cost);
                    walk(&self.windows.sightings[satellite][term.scenario], charged, lots, &mut ());
                    total += term.weight * lots.value;
                }
                total
            };
            let values: Vec<f64> = (0..self.buffers.len())
                .into_par_iter()
                .map_init(Default::default, of_satellite)
                .collect();
            (target * (1.0 - ROUNDING) - values.iter().sum::<f64>()) / (weight * scale)
        };
        let negated = |log_weight: f64| Ok::<_, ()>(-bound_at(log_weight.exp()));
        let inside =
            golden_section(low.ln(), high.ln(), precision, negated).map_or(0.0, |best| -best.value);
        inside.max(bound_at(high)).max(0.0)
    }

    /// The best rate in view at each time, with the least price of a unit in place of a fee.
    fn cheapest_offers(&self, by_station: &[Vec<Window>], stations: &Network) -> WithFees {
        let (mut offers, by_place) = (WithFees::default(), stations.stations().collect::<Vec<_>>());
        sweep(by_station, stations, |contact, open| {
            let prices = open
                .iter()
                .map(|(place, window)| self.terms[by_place[*place]].least_unit_price(window));
            offers.push(contact, prices.fold(f64::INFINITY, f64::min));
        });
        offers
    }

    /// From a weight on money that changes little to one that bars every pass with a price.
    fn weight_range(&self, stations: &Network) -> Option<(f64, f64)> {
        let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
        for by_station in self.windows.contacts.iter().flatten() {
            for station in
                stations.stations().filter(|station| self.terms[*station].rules.has_price())
            {
                for price in
                    by_station[station].iter().map(|one| self.terms[station].least_unit_price(one))
                {
                    (least, most) = (least.min(price), most.max(price));
                }
            }
        }
        (most > 0.0).then(|| (LEAST_WEIGHT_SHARE / most, 1.0 / least))
    }

    fn price(&self, evaluation: &Evaluation) -> f64 {
        let outcomes = evaluation.mixture[0].outcomes.iter().zip(&self.probabilities);
        outcomes.map(|(outcome, term)| term.weight * outcome.delivery.price).sum()
    }

    /// By scenario.
    fn all_bookings(&self, evaluation: &Evaluation) -> Vec<Vec<Booking>> {
        (0..self.probabilities.len()).map(|index| evaluation.bookings(index)).collect()
    }

    /// Those of the `bookings` that have a price, from the least data for it to the most.
    fn dearest_first(&self, bookings: &[Vec<Booking>]) -> Vec<Purchase> {
        let mut all = Vec::new();
        for (index, (bookings, term)) in bookings.iter().zip(&self.probabilities).enumerate() {
            all.extend(bookings.iter().enumerate().map(|(place, booking)| Purchase {
                index,
                place,
                download: term.weight * booking.download,
                price: term.weight * self.terms[booking.station].price(booking.time),
            }));
        }
        all.retain(|purchase| purchase.price > 0.0);
        all.sort_by(|a, b| (a.download / a.price).total_cmp(&(b.download / b.price)));
        all
    }

    /// `best`, with bookings dropped and shortened for as long as it still reaches `target`.
    fn without_the_dearest(&self, mut best: Evaluation, target: f64) -> Evaluation {
        // Under an age limit, a fresh booking is worth more than its own data.
        let mut daring = 1.0;
        for _ in 0..DROPPING_ROUNDS {
            let mut spare = daring * (best.value - target);
            if spare <= ROUNDING * target {
                break;
            }
            let mut bookings = self.all_bookings(&best);
            let mut purchases = self.dearest_first(&bookings);
            purchases.retain(|&Purchase { index, place, download, .. }| {
                let is_dropped = download <= spare;
                if is_dropped {
                    spare -= download;
                    bookings[index][place].time.end_us = bookings[index][place].time.start_us;
                }
                !is_dropped
            });
            for Purchase { index, place, .. } in purchases {
                let (booking, weight) =
                    (&mut bookings[index][place], self.probabilities[index].weight);
                let terms = &self.terms[booking.station];
                if terms.rules.price_per_minute.is_some_and(|price| price > 0.0) {
                    let room_us = booking.time.end_us - booking.time.start_us - terms.least_us;
                    let cut_us =
                        (microseconds(spare / (weight * booking.rate)) - 1).clamp(0, room_us);
                    booking.time.end_us -= cut_us;
                    spare -= weight * booking.rate * cut_us as f64 / 1e6;
                }
            }
            bookings.iter_mut().for_each(|own| own.retain(|booking| !booking.time.is_empty()));
            let leaner = self.with_bookings(&best, &bookings);
            match leaner.value >= target * (1.0 - ROUNDING) {
                true if self.price(&leaner) < self.price(&best) => best = leaner,
                true => break,
                false => daring /= 2.0,
            }
        }
        best
    }

    /// [`Evaluator::economise`] at a higher `effort`.
    pub fn economise_again(&self, earlier: &Evaluation, effort: Effort, target: f64) -> Evaluation {
        let most = self.try_evaluate(&earlier.network, effort);
        earlier.or_better(most.map(|most| self.economise(most, target)), effort)
    }
}
