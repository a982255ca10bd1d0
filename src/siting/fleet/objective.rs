//! From the scenarios' outcomes to the objective, with its risk weight and its limit on age.

use std::sync::Arc;

use super::booked::Booking;
use super::dispatch::ROUNDING;
use super::evaluation::{Component, Effort, Evaluation, Outcome};
use super::evaluator::Evaluator;
use crate::siting::{Delivery, Network, Totals, WeightedSum};

/// Each step is a dispatch of every scenario, and the first few gain nearly all that there is.
const MOST_CHORD_STEPS: usize = 6;

impl Evaluator<'_> {
    /// The objective, from a way to get the `outcomes` at a holding cost.
    pub(super) fn combine(
        &self,
        network: &Network,
        effort: Effort,
        outcomes: impl Fn(f64) -> Option<Vec<Outcome>>,
    ) -> Option<Evaluation> {
        let mixed = self.mix(network, effort, outcomes)?;
        if !self.has_bookings || self.question.max_mean_age_min.is_none() {
            return Some(mixed);
        }
        // Two sets of bookings cannot be mixed, but two ways of using one set can.
        let on_own_bookings = |component: &Component| {
            let bookings: Vec<_> =
                component.outcomes.iter().map(|one| one.bookings.to_vec()).collect();
            self.with_bookings(&mixed, &bookings)
        };
        mixed.mixture.iter().map(on_own_bookings).max_by(|a, b| a.value.total_cmp(&b.value))
    }

    /// The same, where an age limit may be met by any mixture of schedules.
    pub(super) fn mix(
        &self,
        network: &Network,
        effort: Effort,
        outcomes: impl Fn(f64) -> Option<Vec<Outcome>>,
    ) -> Option<Evaluation> {
        let first = outcomes(self.question.holding_cost())?;
        let values: Vec<f64> = first.iter().map(|outcome| outcome.value).collect();
        let bounds: Vec<f64> = first.iter().map(|outcome| outcome.bound).collect();
        // CVaR rises with each scenario's value, so that of the bounds is a bound.
        let bound = self.with_risk(&bounds).of(&bounds);
        let sum = self.with_risk(&values);
        let plain = Evaluation {
            network: network.clone(),
            effort,
            value: sum.of(&values),
            bound,
            bounding_sum: sum,
            mixture: vec![Component { share: 1.0, outcomes: first }],
        };
        match self.question.max_mean_age_min {
            Some(age_min) => self.within_age(plain, 60.0 * age_min, outcomes),
            None => Some(plain),
        }
    }

    /// The weights that give the objective of these `values`.
    fn with_risk(&self, values: &[f64]) -> WeightedSum {
        self.expectation().with_risk(self.question, values)
    }

    /// The most download at a mean age of at most `age_s`, as on segments: a mixture of the
    /// schedules at two holding costs, one on either side of the limit.
    fn within_age(
        &self,
        mut best: Evaluation,
        age_s: f64,
        outcomes: impl Fn(f64) -> Option<Vec<Outcome>>,
    ) -> Option<Evaluation> {
        let totals = |outcomes: &[Outcome]| {
            let mut totals = Totals::default();
            for (outcome, term) in outcomes.iter().zip(&self.probabilities) {
                totals.add(term.weight, outcome.delivery.totals);
            }
            totals
        };
        let excess = |totals: Totals| totals.holding - age_s * totals.download;
        let mut stale = best.mixture[0].outcomes.clone();
        if excess(totals(&stale)) <= 0.0 {
            return Some(best);
        }
        // At this holding cost, no unit older than the limit is worth sending.
        let mut fresh = outcomes(1.0 / age_s)?;
        if excess(totals(&fresh)) > 0.0 {
            // Taking turns at an antenna has made it older, and sending nothing is always fresh.
            let idle = |outcome: &Outcome| Outcome {
                delivery: Arc::new(Delivery {
                    price: outcome.delivery.price,
                    ..Delivery::default()
                }),
                tasks: Arc::default(),
                bookings: outcome
                    .bookings
                    .iter()
                    .map(|one| Booking { download: 0.0, ..*one })
                    .collect(),
                ..*outcome
            };
            fresh = fresh.iter().map(idle).collect();
        }
        for _ in 0..MOST_CHORD_STEPS {
            let (high, low) = (totals(&stale), totals(&fresh));
            let holding_cost = (high.download - low.download) / (high.holding - low.holding);
            if self.question.stop.is_due() || !(holding_cost > 0.0 && age_s * holding_cost < 0.999)
            {
                break;
            }
            let next = outcomes(holding_cost)?;
            let sum = WeightedSum { holding_cost, ..self.expectation() }.within_age(age_s);
            let bound = sum.of(&next.iter().map(|outcome| outcome.bound).collect::<Vec<_>>());
            if bound < best.bound {
                best.bound = bound;
                best.bounding_sum = sum;
            }
            if totals(&next).value(holding_cost) <= high.value(holding_cost) * (1.0 + ROUNDING) {
                break;
            }
            if excess(totals(&next)) > 0.0 {
                stale = next;
            } else {
                fresh = next;
            }
        }
        let (high, low) = (totals(&stale), totals(&fresh));
        let share = (excess(low) / (excess(low) - excess(high))).clamp(0.0, 1.0);
        best.value = share * high.download + (1.0 - share) * low.download;
        best.mixture = vec![
            Component { share, outcomes: stale },
            Component { share: 1.0 - share, outcomes: fresh },
        ];
        best.mixture.retain(|component| component.share > 0.0);
        Some(best)
    }
}
