//! One network over the scenarios: the objective of schedules that can be flown, and a bound.

use std::sync::Arc;

use rayon::prelude::*;

use super::booked::{Booker, Booking, Passes, StationTerms, Weights};
use super::evaluation::{Component, Effort, Evaluation, Fallback, Outcome};
use super::relaxation::Relaxation;
use crate::siting::{
    Delivery, Model, Network, Performance, Question, Task, Weighted, WeightedSum, Window, Windows,
};

pub(super) struct Evaluator<'a> {
    pub model: &'a Model<'a>,
    pub question: &'a Question,
    pub windows: &'a Windows,
    pub probabilities: Vec<Weighted>,
    /// The scenario whose schedule is wanted.
    pub kept: Option<usize>,
    /// By satellite.
    pub buffers: Vec<f64>,
    /// By station.
    pub terms: Vec<StationTerms>,
    pub has_bookings: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        model: &'a Model,
        windows: &'a Windows,
        question: &'a Question,
        probabilities: Vec<Weighted>,
    ) -> Self {
        let buffers = model.buffers(question);
        let stations = model.coefficients.stations.iter().zip(model.antennas(question));
        let terms = stations
            .map(|(station, antennas)| {
                let antennas = Some(antennas).filter(|count| *count < buffers.len());
                StationTerms::new(station.booking.or(question.booking), antennas)
            })
            .collect();
        let has_bookings = model.has_bookings(question);
        Self { model, question, windows, probabilities, kept: None, buffers, terms, has_bookings }
    }

    /// Whether any booking costs anything.
    pub fn has_prices(&self) -> bool {
        self.terms.iter().any(|station| station.rules.has_price())
    }

    pub fn relaxation(&self, sum: WeightedSum) -> Relaxation<'_> {
        Relaxation::new(self.model, self.windows, &self.buffers, sum)
    }

    /// The plain expectation.
    pub fn expectation(&self) -> WeightedSum {
        WeightedSum {
            scenarios: self.probabilities.clone(),
            holding_cost: self.question.holding_cost(),
        }
    }

    /// An evaluation, however soon the question's stop comes: once it has, the scenarios that are
    /// left get the least effort.
    pub fn evaluate(&self, network: &Network, effort: Effort) -> Evaluation {
        self.combine(network, effort, |holding_cost| {
            self.dispatch(network, Weights::of_age(holding_cost), effort, &|_| {
                Fallback::LeastEffort
            })
        })
        .expect("every scenario has a fallback")
    }

    /// An evaluation, unless the stop comes first.
    pub fn try_evaluate(&self, network: &Network, effort: Effort) -> Option<Evaluation> {
        self.try_sparingly(network, effort, 0.0)
    }

    /// The same, if each unit of money costs `price_weight` units of data. Above 0 it has no bound.
    pub fn try_sparingly(
        &self,
        network: &Network,
        effort: Effort,
        price_weight: f64,
    ) -> Option<Evaluation> {
        self.combine(network, effort, |holding_cost| {
            self.dispatch(network, Weights { holding_cost, price_weight }, effort, &|_| {
                Fallback::None
            })
        })
    }

    /// The same network at a higher `effort`. Each scenario keeps the better of its schedules and
    /// of its bounds, so a stop loses nothing.
    pub fn refine(&self, earlier: &Evaluation, effort: Effort) -> Evaluation {
        let network = &earlier.network;
        let refined = if self.question.max_mean_age_min.is_some() {
            self.try_evaluate(network, effort)
        } else {
            let outcomes = &earlier.mixture[0].outcomes;
            self.combine(network, effort, |holding_cost| {
                self.dispatch(network, Weights::of_age(holding_cost), effort, &|index| {
                    Fallback::Earlier(&outcomes[index])
                })
            })
        };
        earlier.or_better(refined, effort)
    }

    /// What the `earlier` network earns with just these `bookings`, which are by scenario.
    pub fn with_bookings(&self, earlier: &Evaluation, bookings: &[Vec<Booking>]) -> Evaluation {
        let passes = self.by_phase(|phase| {
            Passes::new(&self.windows.contacts[phase], &earlier.network, &self.terms)
        });
        let outcomes = |holding_cost: f64| {
            let fly = |(term, bookings): (&Weighted, &Vec<Booking>)| {
                let (passes, weights) =
                    (passes[self.phase_of(term)].as_ref()?, Weights::of_age(holding_cost));
                let mut booker =
                    Booker::new(&self.terms, passes, &self.sightings(term), &self.buffers, weights);
                booker.adopt(bookings);
                let (bookings, tasks) = booker.finish(&self.buffers);
                Some(self.outcome(term, holding_cost, tasks, bookings, f64::INFINITY))
            };
            self.probabilities.par_iter().zip(bookings).map(fly).collect()
        };
        let flown = self
            .mix(&earlier.network, earlier.effort, outcomes)
            .expect("each phase has its passes");
        Evaluation { value: flown.value, mixture: flown.mixture, ..earlier.clone() }
    }

    /// By scenario.
    pub fn deliveries(&self, evaluation: &Evaluation) -> impl Iterator<Item = Delivery> {
        (0..self.probabilities.len()).map(|index| {
            let mut delivery = Delivery::default();
            for Component { share, outcomes } in &evaluation.mixture {
                delivery.add(*share, &outcomes[index].delivery);
            }
            delivery
        })
    }

    pub fn performance(&self, evaluation: &Evaluation) -> Performance {
        let Self { model, question, probabilities, .. } = self;
        let deliveries = self.deliveries(evaluation);
        Performance::of(model, question, &evaluation.network, probabilities, deliveries)
    }

    /// What `make` gives for each phase that has a scenario.
    pub fn by_phase<T: Send>(&self, make: impl Fn(usize) -> T + Sync) -> Vec<Option<T>> {
        let mut is_used = vec![false; self.windows.contacts.len()];
        self.probabilities.iter().for_each(|term| is_used[self.phase_of(term)] = true);
        is_used
            .into_par_iter()
            .enumerate()
            .map(|(phase, is_used)| is_used.then(|| make(phase)))
            .collect()
    }

    /// The highest rate at which any satellite downloads to `station`.
    pub fn best_rate(&self, station: usize) -> f64 {
        let contacts =
            self.windows.contacts.iter().flatten().flat_map(|by_station| &by_station[station]);
        contacts.map(|contact| contact.rate).fold(0.0, f64::max)
    }

    pub fn phase_of(&self, term: &Weighted) -> usize {
        self.model.coefficients.scenarios[term.scenario].phase
    }

    /// By satellite.
    pub fn sightings(&self, term: &Weighted) -> Vec<&[Window]> {
        self.windows.sightings.iter().map(|by_scenario| &by_scenario[term.scenario][..]).collect()
    }

    pub fn outcome(
        &self,
        term: &Weighted,
        holding_cost: f64,
        tasks: Vec<Task>,
        bookings: Vec<Booking>,
        bound: f64,
    ) -> Outcome {
        let price =
            bookings.iter().fold(0.0, |sum, one| sum + self.terms[one.station].price(one.time));
        let delivery = Arc::new(Delivery { price, ..Delivery::of(&tasks) });
        let tasks = if self.kept == Some(term.scenario) { tasks.into() } else { Arc::default() };
        Outcome {
            value: delivery.totals.value(holding_cost),
            bound,
            delivery,
            tasks,
            bookings: bookings.into(),
        }
    }
}
