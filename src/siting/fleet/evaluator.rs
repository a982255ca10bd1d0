//! One network over the scenarios: the objective of schedules that can be flown, and a bound.

use std::sync::Arc;

use rayon::prelude::*;

use super::booked::{Booker, Booking, Passes, StationTerms, Weights};
use super::bookings::Grid;
use super::dispatch::{Dispatcher, ROUNDING};
use super::downlinks::Downlinks;
use super::evaluation::{Component, Effort, Evaluation, Outcome};
use super::relaxation::Relaxation;
use super::stretches;
use super::subproblem::{NetworkContacts, Subproblem};
use crate::monitor::Stop;
use crate::siting::evaluator::WeightedSum;
use crate::siting::model::{Model, Weighted};
use crate::siting::network::Network;
use crate::siting::performance::{Delivery, Performance};
use crate::siting::question::Question;
use crate::siting::task::Task;
use crate::siting::windows::{Window, Windows};

/// A schedule within this share of its bound is not worth an LP, unless it is one of few.
const WORTH_AN_LP: f64 = 2e-4;
const FEW_SCENARIOS: usize = 8;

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

    /// What `network` is like in each phase that has a scenario.
    fn contacts_by_phase(
        &self,
        network: &Network,
        effort: Effort,
    ) -> Vec<Option<NetworkContacts<'_>>> {
        let best_rates: Vec<f64> =
            network.stations().map(|station| self.best_rate(station)).collect();
        self.by_phase(|phase| NetworkContacts {
            grid: Grid::over(self.windows.duration_s, effort.cell_s()),
            stations: network.stations().collect(),
            antennas: network.stations().map(|station| self.terms[station].antennas).collect(),
            best_rates: best_rates.clone(),
            downlinks: self.windows.contacts[phase]
                .par_iter()
                .map(|by_station| Downlinks::new(by_station, network))
                .collect(),
            buffers: &self.buffers,
        })
    }

    pub fn phase_of(&self, term: &Weighted) -> usize {
        self.model.coefficients.scenarios[term.scenario].phase
    }

    /// By satellite.
    pub fn sightings(&self, term: &Weighted) -> Vec<&[Window]> {
        self.windows.sightings.iter().map(|by_scenario| &by_scenario[term.scenario][..]).collect()
    }

    fn outcome(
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

    /// By scenario. `None` if the stop came, and some scenario had no `fallback`.
    fn dispatch<'o>(
        &self,
        network: &Network,
        weights: Weights,
        effort: Effort,
        fallback: &(dyn Fn(usize) -> Fallback<'o> + Sync),
    ) -> Option<Vec<Outcome>> {
        let (stop, holding_cost): (&Stop, f64) = (&self.question.stop, weights.holding_cost);
        if stop.is_due() && matches!(fallback(0), Fallback::None) {
            return None;
        }
        let contacts_by_phase = self.contacts_by_phase(network, effort);
        let passes = self.has_bookings.then(|| {
            self.by_phase(|phase| Passes::new(&self.windows.contacts[phase], network, &self.terms))
        });
        let job = |dispatcher: &mut Option<Dispatcher>, (index, term): (usize, &Weighted)| {
            let earlier = match fallback(index) {
                Fallback::None if stop.is_due() => return None,
                Fallback::Earlier(earlier)
                    if stop.is_due() || earlier.bound <= earlier.value * (1.0 + ROUNDING) =>
                {
                    return Some(earlier.clone());
                }
                Fallback::Earlier(earlier) => Some(earlier),
                _ => None,
            };
            let (contacts, sightings) =
                (contacts_by_phase[self.phase_of(term)].as_ref()?, self.sightings(term));
            let subproblem = Subproblem { contacts, sightings: &sightings, holding_cost };
            let dispatcher = dispatcher.get_or_insert_with(|| Dispatcher::new(contacts));
            let found = match &passes {
                None => self.share_antennas(term, subproblem, dispatcher, effort),
                Some(passes) => {
                    let passes = passes[self.phase_of(term)].as_ref()?;
                    let mut booker =
                        Booker::new(&self.terms, passes, &sightings, &self.buffers, weights);
                    booker.adopt(earlier.map_or(&[], |earlier| &earlier.bookings));
                    booker.improve(effort.rounds(), stop);
                    let (bookings, tasks) = booker.finish(&self.buffers);
                    let mut found =
                        self.outcome(term, holding_cost, tasks, bookings, f64::INFINITY);
                    // Leaving out the set-up and the least length keeps a bound true.
                    if weights.price_weight == 0.0 {
                        found.bound =
                            dispatcher.bound_after(subproblem, effort.rounds(), found.value, stop);
                    }
                    found
                }
            };
            let bound = earlier.map_or(found.bound, |earlier| earlier.bound.min(found.bound));
            let better = earlier
                .filter(|earlier| earlier.value >= found.value)
                .map_or(found, Outcome::clone);
            Some(Outcome { bound, ..better })
        };
        self.probabilities.par_iter().enumerate().map_init(|| None, job).collect()
    }

    /// One scenario with no rules for bookings.
    fn share_antennas(
        &self,
        term: &Weighted,
        subproblem: Subproblem,
        dispatcher: &mut Dispatcher,
        effort: Effort,
    ) -> Outcome {
        let (stop, scenarios) = (&self.question.stop, self.probabilities.len());
        let mut found =
            dispatcher.dispatch(subproblem, effort.rounds_for(subproblem.holding_cost), stop);
        let worth_an_lp = if scenarios <= FEW_SCENARIOS || effort.next().is_none() {
            ROUNDING
        } else {
            WORTH_AN_LP
        };
        if let Some(work_limit) = effort.work_limit(scenarios)
            && found.bound > found.value * (1.0 + worth_an_lp)
            && !stop.is_due()
        {
            stretches::improve(subproblem, work_limit, &mut found, stop);
        }
        self.outcome(term, subproblem.holding_cost, found.tasks, Vec::new(), found.bound)
    }
}

/// What stands for a scenario once the stop has come.
enum Fallback<'a> {
    None,
    LeastEffort,
    Earlier(&'a Outcome),
}
