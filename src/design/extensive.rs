//! The one-pass model as a single LP, to check the decomposition on small grids.

use highs::RowProblem;

use super::master::{Approach, Optimum, add_first_stage, launch_at};
use super::mission::{Launch, MINUTES_PER_DEGREE};
use super::problem::Problem;
use super::program::solve_lp;
use crate::{Result, limits};

impl Problem<'_> {
    pub(super) fn solve_extensive(&self, approach: Approach) -> Result<Optimum> {
        let size = self
            .groups
            .iter()
            .map(|group| 3 * group.members.len() * group.program.largest.len())
            .sum::<usize>();
        let shrink = "use the L-shaped method, or a coarser grid and fewer days";
        limits::check(
            "variables in the extensive form",
            size as f64,
            limits::EXTENSIVE_VARIABLES,
            shrink,
        )?;
        let (mission, mut lp) = (self.mission, RowProblem::default());
        let first = add_first_stage(&mut lp, mission, approach.periods);
        let (nominal, fleet) =
            (Launch::nominal(mission, approach.inclination_deg), mission.planes_deg.len());
        for (index, scenario) in self.scenarios.iter().enumerate() {
            for k in 0..fleet {
                let arrival = [
                    (first[0], scenario.anomaly_deg / 360.0),
                    (first[1 + k], 1.0),
                    (first[1 + fleet + k], -MINUTES_PER_DEGREE),
                ];
                self.program(&nominal, index, k).add_to(
                    &mut lp,
                    (1.0, mission.penalty),
                    first[0],
                    &arrival,
                );
            }
        }
        let solved = solve_lp(lp)?;
        let cost = solved.objective_value() / self.scenarios.len() as f64;
        let launch = launch_at(
            mission,
            approach.inclination_deg,
            &solved.get_solution().columns()[..first.len()],
        );
        Ok(Optimum { launch, cost, bound: cost, rounds: 1 })
    }
}
