//! A given network's figures in each scenario, as exactly as the fleet's size allows.

use super::answer::Answer;
use super::evaluator::Evaluator;
use super::fleet;
use super::model::Model;
use super::network::Network;
use super::performance::{Delivery, Performance};
use super::question::Question;
use super::rules::tolerance;
use crate::Result;
use crate::segment::Coefficients;

/// Up to so many satellites, an LP settles their claims on one network's antennas quickly.
const MOST_FOR_AN_LP: usize = 4;

/// How one network does.
pub(crate) struct Appraisal {
    /// Its bound is on the schedules of this network alone.
    pub answer: Answer,
    /// In each scenario of positive weight.
    pub downloads: Vec<f64>,
}

/// The network of these `stations`, whatever the question's count, budget and download target.
pub(crate) fn appraise(
    coefficients: &Coefficients,
    question: &Question,
    stations: &[String],
) -> Result<Appraisal> {
    let alone = coefficients.with_only(stations);
    let network: Network = (0..stations.len()).collect();
    let describe = |model: &Model, deliveries: Vec<Delivery>| {
        let downloads: Vec<f64> = deliveries.iter().map(|one| one.totals.download).collect();
        let probabilities = model.probabilities();
        (
            Performance::of(model, question, &network, &probabilities, deliveries.into_iter()),
            downloads,
        )
    };
    let model = Model::in_continuous_time(&alone);
    let (deliveries, bound) = fleet::deliveries(&model, question, &network)?;
    let (mut performance, mut downloads) = describe(&model, deliveries);
    if alone.satellites.len() <= MOST_FOR_AN_LP && bound > performance.value + tolerance(bound) {
        let cut = alone.with_timelines_cut()?;
        let model = Model::on_segments(&cut)?;
        let by_lp = describe(&model, Evaluator::new(&model, question).deliveries(&network)?);
        if by_lp.0.value > performance.value {
            (performance, downloads) = by_lp;
        }
    }
    let (objective, bound) = match question.seeks_cheapest() {
        true => (performance.cost, performance.cost),
        false => (performance.value, bound.max(performance.value)),
    };
    let answer = Answer::new(performance, objective, bound, tolerance(objective), question);
    Ok(Appraisal { answer, downloads })
}

impl Appraisal {
    /// With the bound on all networks, and the ties, of the search that `found` this one.
    pub fn proved_by(mut self, found: Answer, question: &Question) -> Self {
        let Answer { performance, objective, .. } = self.answer;
        // A search's own rounding may have put its bound just short of the exact value.
        let bound =
            if question.seeks_cheapest() { found.bound } else { found.bound.max(objective) };
        let answer = Answer::new(performance, objective, bound, tolerance(objective), question);
        let stopped_early = found.stopped_early && answer.gap > question.gap;
        self.answer = Answer { ties: found.ties, stopped_early, ..answer };
        self
    }
}
