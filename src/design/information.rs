//! EVPI and VSS of the one-pass design (Hoskins 2017, section 3.4.1.8).

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::master::Approach;
use super::mission::Scenario;
use super::outcome::{Design, expected, unserved_share};
use super::problem::Problem;
use crate::Result;

/// What knowing the scenario would save, and what ignoring the uncertainty would cost.
///
/// The costs leave out the penalty, so they compare fairly only where no scenario is unserved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Information {
    /// The expected cost if each scenario had its own launch.
    pub wait_and_see_min: f64,
    /// The expected value of perfect information.
    pub evpi_min: f64,
    /// The value of the stochastic solution: what the launch for the mean scenario costs more.
    pub vss_min: f64,
    /// The share of scenarios that the launch for the mean scenario leaves unserved.
    pub mean_value_unserved_share: f64,
}

impl Problem<'_> {
    pub(super) fn information(&mut self, design: &Design) -> Result<Information> {
        let (mission, scenarios, fleet) =
            (self.mission, self.scenarios, self.mission.planes_deg.len());
        let free = Approach { gap: 1e-6, ..Approach::new(mission, design.launch.inclination_deg) };
        let alone = |scenario: &Scenario| {
            let mut problem = Problem::new(mission, std::slice::from_ref(scenario), false)?;
            let launch = problem.optimise(free)?.launch;
            Ok(problem.sweep(&launch, |solution, _| solution.fuel)?.map(|(_, fuel)| fuel).sum())
        };
        let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
        let wait_and_see_min = mean(scenarios.par_iter().map(alone).collect::<Result<_>>()?);
        let middle = [Scenario {
            fire_angle_deg: mean(scenarios.iter().map(|own| own.fire_angle_deg).collect()),
            anomaly_deg: mean(scenarios.iter().map(|own| own.anomaly_deg).collect()),
            latitude_deg: 0.0,
        }];
        let bounded =
            Approach { periods: design.period_bounds_min.unwrap_or(free.periods), ..free };
        let naive =
            self.expenses(&Problem::new(mission, &middle, false)?.optimise(bounded)?.launch)?;
        Ok(Information {
            wait_and_see_min,
            evpi_min: design.expected_cost_min - wait_and_see_min,
            vss_min: expected(&naive, fleet, |own| own.cost_min) - design.expected_cost_min,
            mean_value_unserved_share: unserved_share(&naive, fleet),
        })
    }
}
