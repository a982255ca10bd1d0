//! EVPI and VSS of the one-pass design (Hoskins 2017, section 3.4.1.8).

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::master::Decomposition;
use super::mission::{MINUTES_PER_DEGREE, Mission, PeriodRange, Scenario};
use super::outcome::{Design, Information, expected, unserved_share};
use super::problem::Problem;
use super::program::Program;
use super::simplex::Simplex;
use crate::roots::{Tangent, least_of_convex};
use crate::{Error, Result};

/// Far below the three decimals that EVPI and VSS are printed to.
const GAP: f64 = 1e-6;
/// Neighbours share their bases. Fixed, so that threads cannot change the answer.
const SCENARIOS_IN_A_JOB: usize = 72;
/// About how far the best initial period moves from one scenario to the next.
const STRIDE_MIN: f64 = 0.05;

fn mean(values: Vec<f64>) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The fuel of the launch that is best if `scenario` is certain. The `solvers` are by satellite and
/// revolution count. The search starts from `period`, and leaves the best one there.
///
/// A satellite's delay and its plane then only widen the times at which it may arrive, so they go
/// into its own LP. That leaves the initial period alone to be searched.
fn fuel_if_known(
    mission: &Mission,
    scenario: &Scenario,
    solvers: &mut BTreeMap<(usize, usize), (Program, Simplex)>,
    period: &mut f64,
) -> Result<f64> {
    let mut at_period = |period: f64| {
        let (mut cost, mut fuel) = (Tangent { x: period, value: 0.0, slope: 0.0 }, 0.0);
        for (satellite, &plane_deg) in mission.planes_deg.iter().enumerate() {
            let revolutions = mission.revolutions(scenario, plane_deg);
            let (program, simplex) = solvers
                .entry((satellite, revolutions))
                .or_insert_with(|| (Program::new(mission, revolutions, false), Simplex::default()));
            program.aim(period, mission.arrival_min(scenario, plane_deg, 0.0, period));
            // The first satellite is what the others are measured from.
            let is_free = satellite > 0;
            if is_free {
                let freedom_min = mission.plane_freedom_deg * MINUTES_PER_DEGREE;
                program.timings[0].earliest -= period + freedom_min;
                program.timings[0].latest += freedom_min;
            }
            let solution = simplex.solve(program)?;
            // The earliest arrival, which has a positive dual, is a whole period's delay.
            let by_delay = if is_free { solution.by_arrival.max(0.0) } else { 0.0 };
            cost.slope +=
                solution.by_period - solution.by_arrival * scenario.anomaly_deg / 360.0 - by_delay;
            cost.value += solution.fuel + mission.penalty * solution.slack;
            fuel += solution.fuel;
        }
        Ok::<_, Error>((cost, fuel))
    };
    let periods = mission.limits.periods();
    let mut fuels = Vec::new();
    *period =
        least_of_convex((periods.shortest, periods.longest), *period, STRIDE_MIN, GAP, |period| {
            let (cost, fuel): (Tangent, f64) = at_period(period)?;
            fuels.push((period, fuel));
            Ok::<_, Error>(cost)
        })?;
    Ok(fuels.iter().find(|(tried, _)| tried == period).map_or(0.0, |(_, fuel)| *fuel))
}

impl Problem<'_> {
    pub(super) fn information(&mut self, design: &Design) -> Result<Information> {
        let Self { mission, scenarios, .. } = *self;
        let fleet = mission.planes_deg.len();
        let free = Decomposition {
            gap: GAP,
            ..Decomposition::new(mission, design.launch.inclination_deg)
        };
        let fuels = scenarios.par_chunks(SCENARIOS_IN_A_JOB).map(|some| {
            mission.stop.check()?;
            let mut solvers = BTreeMap::new();
            let mut period = mission.limits.periods().clamp(mission.limits.repeat_period_min());
            some.iter()
                .map(|scenario| fuel_if_known(mission, scenario, &mut solvers, &mut period))
                .collect()
        });
        let wait_and_see_min = mean(fuels.collect::<Result<Vec<Vec<f64>>>>()?.concat());

        let mean_scenario = [Scenario {
            fire_angle_deg: mean(
                scenarios.iter().map(|scenario| scenario.fire_angle_deg).collect(),
            ),
            anomaly_deg: mean(scenarios.iter().map(|scenario| scenario.anomaly_deg).collect()),
            latitude_deg: 0.0,
        }];
        let periods = design.period_bounds_min.map_or(free.periods, PeriodRange::from);
        let mut mean_problem = Problem::new(mission, &mean_scenario, false)?;
        let mean_launch = mean_problem.optimise(Decomposition { periods, ..free })?.launch;
        let expenses = self.expenses(&mean_launch)?;
        let mean_launch_cost_min = expected(&expenses, fleet, |expense| expense.cost_min);
        Ok(Information {
            wait_and_see_min,
            evpi_min: design.expected_cost_min - wait_and_see_min,
            vss_min: mean_launch_cost_min - design.expected_cost_min,
            mean_value_unserved_share: unserved_share(&expenses, fleet),
        })
    }
}
