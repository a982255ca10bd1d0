//! How a given network does: its download and the data's age.

use serde::{Deserialize, Serialize};

use super::ages::{Cohort, cohorts, percentiles_min};
use super::appraise::Appraiser;
use super::model::Model;
use super::question::Question;
use super::recursion::totals;
use super::schedule::blended;
use crate::Result;

/// A network's figures, as expectations over the scenarios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Performance {
    /// The ids of its stations.
    pub stations: Vec<String>,
    /// The sum of their costs.
    pub cost: f64,
    /// What reaches the ground.
    pub expected_download: f64,
    /// What could be collected, were there no other limit.
    pub expected_collectable: f64,
    /// The mean time from collection to download; `None` if nothing is downloaded.
    pub mean_age_min: Option<f64>,
    /// The 95th percentile of that time, first in, first out.
    pub p95_age_min: Option<f64>,
    /// The 5th, 10th, … 95th percentiles of that time.
    pub age_percentiles_min: Vec<f64>,
    /// The value under the question's objective and risk weight.
    pub value: f64,
    /// The mean value of the worst scenarios (CVaR).
    pub worst_tail_value: f64,
}

impl Model<'_> {
    /// The figures of the network of these `stations`, whatever the question's count and budget.
    pub fn evaluate(&self, question: &Question, stations: &[String]) -> Result<Performance> {
        question.check()?;
        Appraiser::new(self, question, self.probabilities())
            .performance(&self.find_stations(stations)?)
    }
}

impl Appraiser<'_> {
    /// The tilts that the network runs on. Only an age limit needs a search for them.
    pub fn blend(&self, network: &[usize]) -> Result<Vec<(f64, f64)>> {
        match self.question.max_mean_age_min {
            Some(_) => Ok(self.appraise(network)?.blend),
            None => Ok(vec![(self.question.tilt(), 1.0)]),
        }
    }

    pub fn performance(&self, network: &[usize]) -> Result<Performance> {
        let blend = self.blend(network)?;
        let outcomes = self.each(network, &self.probabilities, |operation, scenario, work| {
            blended(operation, scenario, &blend, work)
                .map(|tasks| (totals(&tasks), cohorts(&tasks)))
        });
        let (mut download, mut holding, mut collectable) = (0.0, 0.0, 0.0);
        let (mut values, mut all) = (Vec::new(), Vec::new());
        for (outcome, &(scenario, probability)) in outcomes.into_iter().zip(&self.probabilities) {
            let (own, cohorts) = outcome?;
            download += probability * own.0;
            holding += probability * own.1;
            collectable += probability * self.model.coefficients.scenarios[scenario].collectable();
            values.push(own.0 - self.question.tilt() * own.1);
            all.extend(cohorts.into_iter().map(|c| Cohort { amount: c.amount * probability, ..c }));
        }
        let tail: f64 = self.tail_weights(&values).iter().zip(&values).map(|(w, v)| w * v).sum();
        let (mean, risk) = (download - self.question.tilt() * holding, self.question.risk_weight);
        let age_percentiles_min = percentiles_min(&all);
        Ok(Performance {
            stations: self.model.ids(network),
            cost: self.model.cost(network),
            expected_download: download,
            expected_collectable: collectable,
            mean_age_min: (download > 0.0).then(|| (holding / download / 60.0).max(0.0)),
            p95_age_min: age_percentiles_min.last().copied(),
            age_percentiles_min,
            value: (1.0 - risk) * mean + risk * tail,
            worst_tail_value: tail,
        })
    }
}
