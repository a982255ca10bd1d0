//! What knowing the disaster would be worth, and what ignoring the uncertainty would cost.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::appraise::Appraiser;
use super::model::Model;
use super::question::Question;
use super::solve::Answer;
use super::space::Space;
use crate::segment::ScenarioKind;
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
    pub fn information(&self, question: &Question, answer: &Answer) -> Result<Information> {
        if question.seeks_cheapest() || question.risk_weight > 0.0 {
            return Err(Error::input("EVPI and VSS are defined for an expected value")
                .hint("leave out the risk weight and the download and age targets"));
        }
        let space = Space::new(self, question)?;
        let alone = |scenario| {
            Appraiser::new(self, question, vec![(scenario, 1.0)]).best(&space, None, 0, false)
        };
        let probabilities = self.probabilities();
        let each = probabilities.par_iter().map(|&(scenario, p)| Ok(p * alone(scenario)?.value));
        let wait_and_see: f64 = each.collect::<Result<Vec<f64>>>()?.iter().sum();
        let scenarios = &self.coefficients.scenarios;
        let mean = scenarios.iter().position(|scenario| scenario.kind == ScenarioKind::Mean);
        let naive = mean.map(alone).transpose()?.map(|mut choice| choice.networks.swap_remove(0));
        let appraiser = Appraiser::new(self, question, probabilities);
        let naive_value = naive.as_ref().map(|network| appraiser.appraise(network)).transpose()?;
        let excess =
            |more: f64, less: f64| if more - less > 1e-9 * more { more - less } else { 0.0 };
        Ok(Information {
            wait_and_see,
            evpi: excess(wait_and_see, answer.objective),
            mean_value_stations: naive.map(|network| self.ids(&network)),
            vss: naive_value.map(|naive| excess(answer.objective, naive.value)),
        })
    }
}
