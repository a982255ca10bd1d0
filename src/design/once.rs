//! One overflight a day (chapter 3): every scenario of a grid, and a proved bound.

use serde::{Deserialize, Serialize};

use super::advice::advise;
use super::master::Approach;
use super::mission::{Mission, Scenario};
use super::outcome::{Design, responses};
use super::problem::{Problem, check_size};
use crate::Result;
use crate::error::within;

/// A speed-up of the L-shaped method, which can be left out to measure it as Table 3.7 does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Enhancement {
    /// Without it, HiGHS solves every subproblem afresh.
    BasisReuse,
    /// Without it, HiGHS solves one LP for each scenario, and there is one cut for all satellites.
    SatelliteSplit,
    /// Without it, an unserved scenario gives a feasibility cut.
    Penalty,
    /// Without it, the initial period starts with only the altitude limits.
    PeriodBounds,
}

/// How to solve the one-pass model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OnePass {
    /// The step in both θ₀ and ν₀.
    pub grid_step_deg: f64,
    /// The inclination to report; the model does not depend on it.
    pub inclination_deg: f64,
    /// Solve the extensive form instead. Slow; for checking.
    pub extensive: bool,
    /// Also find EVPI and VSS, which takes a solve for each scenario.
    pub information: bool,
    /// Enhancements to leave out.
    pub without: Vec<Enhancement>,
}

impl Default for OnePass {
    fn default() -> Self {
        Self {
            grid_step_deg: 5.0,
            inclination_deg: 90.0,
            extensive: false,
            information: false,
            without: Vec::new(),
        }
    }
}

/// The launch of least expected fuel for one overflight a day by each satellite.
pub fn one_pass(mission: &Mission, options: &OnePass) -> Result<Design> {
    mission.check()?;
    within("an inclination", options.inclination_deg, 0.0, 180.0)?;
    let step = within("a grid step in degrees", options.grid_step_deg, 0.01, 360.0)?;
    let side = (360.0 / step - 1e-9).ceil() as usize;
    check_size((side * side) as f64, mission)?;
    let at = |k: usize| Scenario {
        fire_angle_deg: (k / side) as f64 * step,
        anomaly_deg: (k % side) as f64 * step,
        latitude_deg: 0.0,
    };
    let scenarios: Vec<Scenario> = (0..side * side).map(at).collect();
    let mut design = advise(solve(mission, &scenarios, options)?, mission, &scenarios)?;
    design.response = responses(mission, |other| solve(other, &scenarios, options))?;
    if options.information {
        design.information = Some(Problem::new(mission, &scenarios, false)?.information(&design)?);
    }
    Ok(design)
}

fn solve(mission: &Mission, scenarios: &[Scenario], options: &OnePass) -> Result<Design> {
    let mut problem = Problem::new(mission, scenarios, false)?;
    let mut approach =
        Approach { without: &options.without, ..Approach::new(mission, options.inclination_deg) };
    if !options.without.contains(&Enhancement::PeriodBounds) {
        approach.periods = problem.period_bounds()?;
    }
    let optimum = if options.extensive {
        problem.solve_extensive(approach)?
    } else {
        problem.optimise(approach)?
    };
    let expenses = problem.expenses(&optimum.launch)?;
    let design = Design::new(mission, 1, optimum.launch, &expenses);
    let total = design.expected_cost_min + design.expected_penalty_min;
    let bound = optimum.bound.min(total);
    let (gap, period_bounds_min) = ((total - bound) / total.max(1e-9), Some(approach.periods));
    Ok(Design {
        bound,
        gap,
        period_bounds_min,
        iterations: optimum.rounds,
        subproblems: problem.solved,
        ..design
    })
}
