//! How a given network does: its download and the data's age.

use serde::{Deserialize, Serialize};

use super::ages::{Cohort, cohorts, percentiles_s};
use super::model::{Model, Weighted};
use super::network::Network;
use super::question::Question;
use super::task::{Task, Totals};

/// A network's figures, as expectations over the scenarios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Performance {
    /// The ids of its stations.
    pub stations: Vec<String>,
    /// The sum of their costs.
    pub cost: f64,
    /// The price of a scenario's bookings, if there are bookings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub expected_contact_price: Option<f64>,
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

/// What the figures need of one scenario's schedule.
#[derive(Clone, Default)]
pub(super) struct Delivery {
    pub totals: Totals,
    pub cohorts: Vec<Cohort>,
    /// Of its bookings.
    pub price: f64,
}

impl Delivery {
    /// Of `tasks` that are sorted by satellite and time.
    pub fn of(tasks: &[Task]) -> Self {
        Self { totals: Totals::of(tasks), cohorts: cohorts(tasks), price: 0.0 }
    }

    pub fn add(&mut self, weight: f64, other: &Self) {
        self.totals.add(weight, other.totals);
        self.price += weight * other.price;
        let weighted = |cohort: &Cohort| Cohort { amount: cohort.amount * weight, ..*cohort };
        self.cohorts.extend(other.cohorts.iter().map(weighted));
    }
}

impl Performance {
    /// The stations' cost and the price of their bookings.
    pub fn total_cost(&self) -> f64 {
        self.cost + self.expected_contact_price.unwrap_or(0.0)
    }

    /// Of a network with one of `deliveries` in each of the scenarios of `probabilities`.
    pub(super) fn of(
        model: &Model,
        question: &Question,
        network: &Network,
        probabilities: &[Weighted],
        deliveries: impl Iterator<Item = Delivery>,
    ) -> Self {
        let holding_cost = question.holding_cost();
        let mut expected = Delivery::default();
        let mut collectable = 0.0;
        let mut values = Vec::new();
        for (delivery, &Weighted { scenario, weight }) in deliveries.zip(probabilities) {
            expected.add(weight, &delivery);
            collectable += weight * model.coefficients.scenarios[scenario].collectable();
            values.push(delivery.totals.value(holding_cost));
        }
        let tail_weights = question.tail_weights(&values, |index| probabilities[index].weight);
        let tail: f64 =
            tail_weights.iter().zip(&values).map(|(weight, value)| weight * value).sum();
        let risk = question.risk_weight;
        let Totals { download, holding } = expected.totals;
        let age_percentiles_min: Vec<f64> =
            percentiles_s(&expected.cohorts).iter().map(|age_s| age_s / 60.0).collect();
        Self {
            stations: model.ids(network),
            cost: model.cost(network),
            expected_contact_price: model.has_bookings(question).then_some(expected.price),
            expected_download: download,
            expected_collectable: collectable,
            // Little's law.
            mean_age_min: (download > 0.0).then(|| (holding / download / 60.0).max(0.0)),
            p95_age_min: age_percentiles_min.last().copied(),
            age_percentiles_min,
            value: (1.0 - risk) * expected.totals.value(holding_cost) + risk * tail,
            worst_tail_value: tail,
        }
    }
}
