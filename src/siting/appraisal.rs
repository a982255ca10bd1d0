//! A given network's figures in each scenario.

use super::answer::Answer;
use super::fleet;
use super::model::Model;
use super::network::Network;
use super::performance::Performance;
use super::question::Question;
use super::rules::tolerance;
use crate::Result;
use crate::segment::Coefficients;

/// How one network does.
pub(crate) struct ScenarioFigures {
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
) -> Result<ScenarioFigures> {
    let alone = coefficients.with_only(stations);
    let network: Network = (0..stations.len()).collect();
    let model = Model::in_continuous_time(&alone, question);
    let (deliveries, bound) = fleet::deliveries(&model, question, &network)?;
    let downloads = deliveries.iter().map(|delivery| delivery.totals.download).collect();
    let probabilities = model.probabilities();
    let performance =
        Performance::of(&model, question, &network, &probabilities, deliveries.into_iter());
    let (objective, bound) = match question.seeks_cheapest() {
        true => (performance.total_cost(), performance.total_cost()),
        false => (performance.value, bound.max(performance.value)),
    };
    let answer = Answer::new(performance, objective, bound, tolerance(objective), question);
    Ok(ScenarioFigures { answer, downloads })
}

impl ScenarioFigures {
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
