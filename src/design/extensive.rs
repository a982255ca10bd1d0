//! The one-pass model as a single LP, to check the decomposition on small grids.

use highs::RowProblem;

use super::first_stage::FirstStage;
use super::master::{Decomposition, Optimum};
use super::mission::{Launch, MINUTES_PER_DEGREE};
use super::problem::{Group, Problem};
use super::program::{Prices, solve_lp};
use crate::{Result, limits};

impl Problem<'_> {
    pub(super) fn solve_extensive(&self, terms: Decomposition) -> Result<Optimum> {
        // Each revolution has a period, and a change of it up and down.
        let variables = |group: &Group| 3 * group.members.len() * group.program.revolutions();
        limits::check(
            "variables in the extensive form",
            self.groups.iter().map(variables).sum::<usize>() as f64,
            limits::EXTENSIVE_VARIABLES,
            "use the L-shaped method, or a coarser grid and fewer days",
        )?;
        let mission = self.mission;
        let mut lp = RowProblem::default();
        let first = FirstStage { mission, inclination_deg: terms.inclination_deg };
        let columns = first.add_to(&mut lp, self.mission.limits.periods());
        let nominal = Launch::nominal(mission, terms.inclination_deg);
        let prices = Prices { fuel: 1.0, slack: mission.penalty };
        let period = columns[FirstStage::PERIOD];
        for (index, scenario) in self.scenarios.iter().enumerate() {
            for satellite in 0..mission.planes_deg.len() {
                let arrival = [
                    (period, scenario.anomaly_deg / 360.0),
                    (columns[first.delay(satellite)], 1.0),
                    (columns[first.plane_shift(satellite)], -MINUTES_PER_DEGREE),
                ];
                self.program(&nominal, index, satellite).add_to(&mut lp, prices, period, &arrival);
            }
        }
        let solved = solve_lp(lp)?;
        let cost = solved.objective_value() / self.scenarios.len() as f64;
        let launch = first.launch_at(&solved.get_solution().columns()[..columns.len()]);
        Ok(Optimum { launch, cost, bound: cost, rounds: 1 })
    }
}
