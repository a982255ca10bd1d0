//! What knowing the disaster would be worth, and what ignoring the uncertainty would cost.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::evaluator::Evaluator;
use super::feasible::FeasibleSet;
use super::fleet;
use super::model::{Model, Weighted};
use super::network::Network;
use super::question::Question;
use super::rules::tolerance;
use super::solve::Effort;
use crate::segment::ScenarioKind;
use crate::stochastic::bounds::Tolerance;
use crate::{Error, Result};

/// EVPI and VSS (Hoskins 2017, section 5.4.3).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Information {
    /// The expected value if each scenario could have its own network (5.37).
    pub wait_and_see: f64,
    /// The expected value of perfect information (5.38).
    pub evpi: f64,
    /// The best network for the fire at the mean position, if the tables have that scenario.
    pub mean_value_stations: Option<Vec<String>>,
    /// The value of the stochastic solution: what that network loses over all scenarios.
    pub vss: Option<f64>,
}

impl Model<'_> {
    /// EVPI and VSS of the `answer` to a `question` that maximises a plain expectation.
    ///
    /// For a large fleet they are from the best schedules found, as the answer is, and a search
    /// that is stopped ends with [`ErrorKind::Stopped`](crate::ErrorKind).
    pub fn information(&self, question: &Question, answer: &Answer) -> Result<Information> {
        if question.seeks_cheapest() || question.risk_weight > 0.0 {
            return Err(Error::input("EVPI and VSS are defined for an expected value")
                .hint("leave out the risk weight and the download and age targets"));
        }
        self.suited_to(question, |model| model.work_out_information(question, answer))
    }

    fn work_out_information(&self, question: &Question, answer: &Answer) -> Result<Information> {
        let feasible = FeasibleSet::new(self, question)?;
        let chosen = self.find_stations(&answer.performance.stations)?;
        let best_for = |scenario: usize| {
            if self.windows.is_some() {
                return fleet::best_for(&feasible, question, scenario, &chosen);
            }
            let certain = Evaluator::over(self, question, vec![Weighted::certain(scenario)]);
            certain.best(&feasible, None, Effort::BRANCHING_ALONE)
        };
        let probabilities = self.probabilities();
        let unbeaten = self.unbeaten_values(question, &feasible, &chosen);
        let each = probabilities.par_iter().enumerate().map(|(index, term)| {
            if let Some(Some(value)) = unbeaten.get(index) {
                return Ok((term.weight * value, term.weight * value));
            }
            let choice = best_for(term.scenario)?;
            Ok((term.weight * choice.value, term.weight * choice.bound))
        });
        let (values, bounds): (Vec<f64>, Vec<f64>) =
            each.collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let wait_and_see = values.iter().sum();
        // Knowing the scenario can do no harm.
        Tolerance::default().upper_bound(bounds.iter().sum(), answer.objective)?;

        // A difference is negative only by rounding, or by the gap that the question allows.
        let excess =
            |more: f64, less: f64| if more - less > 1e-9 * more { more - less } else { 0.0 };
        let evpi = excess(wait_and_see, answer.objective);
        let mut information =
            Information { wait_and_see, evpi, mean_value_stations: None, vss: None };
        let scenarios = &self.coefficients.scenarios;
        if let Some(mean) =
            scenarios.iter().position(|scenario| scenario.kind == ScenarioKind::Mean)
        {
            let network = &best_for(mean)?.networks[0];
            information.mean_value_stations = Some(self.ids(network));
            let value = match self.windows {
                Some(_) if *network == chosen => answer.objective,
                Some(_) => fleet::evaluate(self, question, network)?.value,
                None => Evaluator::new(self, question).evaluate(network)?.value,
            };
            information.vss = Some(excess(answer.objective, value));
        }
        Ok(information)
    }

    /// For one satellite, the `chosen` network's value in each scenario where every station together
    /// does no better. Those scenarios need no search of their own.
    fn unbeaten_values(
        &self,
        question: &Question,
        feasible: &FeasibleSet,
        chosen: &Network,
    ) -> Vec<Option<f64>> {
        if self.windows.is_some() || self.is_fleet() || !feasible.allows(chosen) {
            return Vec::new();
        }
        let evaluator = Evaluator::new(self, question);
        let sum = evaluator.expectation();
        let ceilings = evaluator.uncontested_in_each(&feasible.all_stations(), &sum);
        let values = evaluator.uncontested_in_each(chosen, &sum).into_iter().zip(ceilings);
        values.map(|(value, most)| (value >= most - tolerance(most)).then_some(value)).collect()
    }
}
