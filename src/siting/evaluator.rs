//! The exact objective of a network, and the weighted sum that bounds it for all others.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::contention::Component;
use super::model::{Model, Valuation, Weighted};
use super::network::Network;
use super::operation::Operation;
use super::performance::{Delivery, Performance};
use super::question::Question;
use super::recursion::Recursion;
use super::task::{Task, Totals};
use crate::Result;

/// Scenarios in one parallel job: fewer take less time than handing them over.
const SCENARIOS_IN_A_JOB: usize = 32;
/// Evaluations to keep. The search comes back only to its last few best networks.
const REMEMBERED: usize = 64;
/// Expected values that a model keeps: some 10 MB.
const MOST_EXPECTATIONS: usize = 50_000;
/// Each step finds a new corner of a curve, and about halves the corners that are left.
const MOST_CHORD_STEPS: usize = 60;

/// Σ weight × uncontested value at one holding cost: never below the objective, for any network.
///
/// CVaR is a least weighted mean, and download within an age limit is a least scaled timely
/// value, so fixing the weights or the holding cost bounds either from above.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct WeightedSum {
    pub scenarios: Vec<Weighted>,
    pub holding_cost: f64,
}

impl WeightedSum {
    /// From the probabilities, the weights that give (1 − w) × the mean of `values` + w × the mean
    /// of the worst of them, for the risk weight w.
    pub fn with_risk(mut self, question: &Question, values: &[f64]) -> Self {
        let risk = question.risk_weight;
        if risk > 0.0 {
            let tails = question.tail_weights(values, |index| self.scenarios[index].weight);
            for (term, tail) in self.scenarios.iter_mut().zip(tails) {
                term.weight = (1.0 - risk) * term.weight + risk * tail;
            }
        }
        self
    }

    /// From the probabilities, a bound on the download at a mean age of at most `age_s`.
    ///
    /// Within that limit ∫B dt ≤ age × download, so download ≤ value / (1 − age × holding cost).
    /// Where that divisor nears 0, the plain download is the better bound.
    pub fn within_age(mut self, age_s: f64) -> Self {
        let divisor = 1.0 - age_s * self.holding_cost;
        if divisor > 1e-3 {
            for term in &mut self.scenarios {
                term.weight /= divisor;
            }
        } else {
            self.holding_cost = 0.0;
        }
        self
    }

    /// Of a value for each of its scenarios.
    pub fn of(&self, values: &[f64]) -> f64 {
        self.scenarios.iter().zip(values).map(|(term, value)| term.weight * value).sum()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Evaluation {
    pub value: f64,
    /// Equals the objective at this network, unless satellites compete.
    pub bounding_sum: WeightedSum,
    /// The schedules that together reach the value.
    pub mixture: Vec<Component>,
}

pub(super) struct Evaluator<'a> {
    pub model: &'a Model<'a>,
    pub question: &'a Question,
    pub probabilities: Vec<Weighted>,
    /// By satellite.
    pub buffers: Vec<f64>,
    /// By station.
    pub antennas: Vec<usize>,
    /// Whether the `probabilities` are the model's own.
    is_of_all_scenarios: bool,
    recent: Mutex<VecDeque<(Network, Evaluation)>>,
}

/// The expected totals of the best schedules at one holding cost.
#[derive(Clone, Copy)]
struct Corner {
    holding_cost: f64,
    totals: Totals,
}

impl<'a> Evaluator<'a> {
    /// Over all of the model's scenarios.
    pub fn new(model: &'a Model, question: &'a Question) -> Self {
        Self { is_of_all_scenarios: true, ..Self::over(model, question, model.probabilities()) }
    }

    pub fn over(model: &'a Model, question: &'a Question, probabilities: Vec<Weighted>) -> Self {
        let buffers = model.buffers(question);
        let antennas = model.antennas(question);
        Self {
            model,
            question,
            probabilities,
            buffers,
            antennas,
            is_of_all_scenarios: false,
            recent: Mutex::default(),
        }
    }

    /// Runs `job` on each of `scenarios` under `network`, in order.
    pub fn each<T: Send>(
        &self,
        network: &Network,
        scenarios: &[Weighted],
        job: impl Fn(&Operation, &mut Recursion) -> T + Sync,
    ) -> Vec<T> {
        let Self { model, buffers, antennas, .. } = self;
        let phase_of = |term: &Weighted| model.coefficients.scenarios[term.scenario].phase;
        let mut by_phase: Vec<_> = model.links.iter().map(|_| None).collect();
        for phase in scenarios.iter().map(phase_of) {
            by_phase[phase].get_or_insert_with(|| model.downlinks(phase, network));
        }
        let run = |recursion: &mut Recursion, term: &Weighted| {
            let downlinks = by_phase[phase_of(term)].as_deref().unwrap_or_default();
            let scenario = term.scenario;
            job(&Operation { model, network, scenario, downlinks, buffers, antennas }, recursion)
        };
        let jobs = scenarios.par_iter().with_min_len(SCENARIOS_IN_A_JOB);
        jobs.map_init(Recursion::default, run).collect()
    }

    /// The plain expectation.
    pub fn expectation(&self) -> WeightedSum {
        WeightedSum {
            scenarios: self.probabilities.clone(),
            holding_cost: self.question.holding_cost(),
        }
    }

    /// The sum's value for `network`, as if no two satellites wanted one antenna at once.
    pub fn uncontested(&self, network: &Network, sum: &WeightedSum) -> f64 {
        let work_out = || sum.of(&self.uncontested_in_each(network, sum));
        if !self.is_of_all_scenarios || sum.scenarios != self.probabilities {
            return work_out();
        }
        let valuation = Valuation {
            network: network.clone(),
            holding_cost: sum.holding_cost.to_bits(),
            buffers: self.buffers.iter().map(|buffer| buffer.to_bits()).collect(),
        };
        let known = || self.model.expectations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = known().get(&valuation) {
            return *value;
        }
        let value = work_out();
        let mut known = known();
        if known.len() < MOST_EXPECTATIONS {
            known.insert(valuation, value);
        }
        value
    }

    /// The same in each of the sum's scenarios.
    pub fn uncontested_in_each(&self, network: &Network, sum: &WeightedSum) -> Vec<f64> {
        self.each(network, &sum.scenarios, |operation, recursion| {
            operation.value_uncontested(sum.holding_cost, recursion)
        })
    }

    pub fn evaluate(&self, network: &Network) -> Result<Evaluation> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, evaluation)) = recent().iter().find(|(known, _)| known == network) {
            return Ok(evaluation.clone());
        }
        let evaluation = match self.question.max_mean_age_min {
            Some(age_min) => self.within_age(network, 60.0 * age_min)?,
            None => self.with_risk(network)?,
        };
        let mut recent = recent();
        recent.truncate(REMEMBERED);
        recent.push_front((network.clone(), evaluation.clone()));
        Ok(evaluation)
    }

    /// The schedules that the network runs on. Only an age limit needs a search for them.
    fn mixture(&self, network: &Network) -> Result<Vec<Component>> {
        match self.question.max_mean_age_min {
            Some(_) => Ok(self.evaluate(network)?.mixture),
            None => Ok(Component::alone(self.question.holding_cost())),
        }
    }

    pub fn performance(&self, network: &Network) -> Result<Performance> {
        let Self { model, question, probabilities, .. } = self;
        let mixture = self.mixture(network)?;
        let deliveries = self.each(network, probabilities, |operation, recursion| {
            operation.mixed_tasks(&mixture, recursion).map(|tasks| Delivery::of(&tasks))
        });
        let deliveries = deliveries.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(Performance::of(model, question, network, probabilities, deliveries.into_iter()))
    }

    /// The network's best schedule in one scenario, by satellite and time.
    pub fn tasks(&self, network: &Network, scenario: usize) -> Result<Vec<Task>> {
        let mixture = self.mixture(network)?;
        let mut one = self.each(network, &[Weighted::certain(scenario)], |operation, recursion| {
            operation.mixed_tasks(&mixture, recursion)
        });
        one.remove(0)
    }

    /// (1 − w) × the mean + w × the mean of the worst scenarios, for the risk weight w.
    fn with_risk(&self, network: &Network) -> Result<Evaluation> {
        let sum = self.expectation();
        if self.buffers.len() == 1 && self.question.risk_weight == 0.0 {
            // One satellite meets no contention, so the value that the model keeps is exact.
            let value = self.uncontested(network, &sum);
            let mixture = Component::alone(sum.holding_cost);
            return Ok(Evaluation { value, bounding_sum: sum, mixture });
        }
        let values = self.each(network, &sum.scenarios, |operation, recursion| {
            operation.value(sum.holding_cost, recursion)
        });
        let values = values.into_iter().collect::<Result<Vec<f64>>>()?;
        let sum = sum.with_risk(self.question, &values);
        let mixture = Component::alone(sum.holding_cost);
        Ok(Evaluation { value: sum.of(&values), bounding_sum: sum, mixture })
    }

    fn corner(&self, network: &Network, holding_cost: f64) -> Result<Corner> {
        let each = self.each(network, &self.probabilities, |operation, recursion| {
            operation.tasks(holding_cost, recursion).map(|tasks| Totals::of(&tasks))
        });
        let mut totals = Totals::default();
        for (of_scenario, term) in each.into_iter().zip(&self.probabilities) {
            totals.add(term.weight, of_scenario?);
        }
        Ok(Corner { holding_cost, totals })
    }

    /// The most download at a mean age of at most `age_s`.
    ///
    /// Download against ∫B dt is a concave curve whose corners are the best schedules at each
    /// holding cost. This closes in on the two corners either side of the limit, by trying the
    /// slope of the chord between them, and then mixes the two.
    fn within_age(&self, network: &Network, age_s: f64) -> Result<Evaluation> {
        let excess = |corner: &Corner| corner.totals.holding - age_s * corner.totals.download;
        let mut sum = self.expectation();
        let mut stale = self.corner(network, 0.0)?;
        if excess(&stale) <= 0.0 {
            let mixture = Component::alone(0.0);
            return Ok(Evaluation { value: stale.totals.download, bounding_sum: sum, mixture });
        }
        // At this holding cost, no unit older than the limit is worth sending.
        let mut fresh = self.corner(network, 1.0 / age_s)?;
        for _ in 0..MOST_CHORD_STEPS {
            let slope = (stale.totals.download - fresh.totals.download)
                / (stale.totals.holding - fresh.totals.holding);
            sum.holding_cost = slope.max(0.0);
            let next = self.corner(network, sum.holding_cost)?;
            let on_chord = stale.totals.value(sum.holding_cost) + 1e-10 * stale.totals.download;
            if next.totals.value(sum.holding_cost) <= on_chord {
                break;
            }
            if excess(&next) > 0.0 {
                stale = next;
            } else {
                fresh = next;
            }
        }
        let sum = sum.within_age(age_s);
        let share = (excess(&fresh) / (excess(&fresh) - excess(&stale))).clamp(0.0, 1.0);
        Ok(Evaluation {
            value: share * stale.totals.download + (1.0 - share) * fresh.totals.download,
            bounding_sum: sum,
            mixture: vec![
                Component { holding_cost: stale.holding_cost, share },
                Component { holding_cost: fresh.holding_cost, share: 1.0 - share },
            ],
        })
    }
}
