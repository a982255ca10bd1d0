//! A finished design, in the terms that a mission budgets with.

use serde::{Deserialize, Serialize};

use super::fuel::altitude_at_period;
use super::mission::{Launch, Mission};
use super::problem::Expense;
use crate::stochastic::Estimate;

/// One satellite's ΔV over the scenarios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Budget {
    /// The mean.
    pub mean_delta_v_m_s: f64,
    /// The 95th percentile.
    pub p95_delta_v_m_s: f64,
    /// The worst.
    pub worst_delta_v_m_s: f64,
    /// The 0th, 5th, … 100th percentiles.
    pub percentiles_m_s: Vec<f64>,
}

/// The best design at another transition time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Response {
    /// τ. The first overflight follows within a day of it.
    pub transition_hours: f64,
    /// For all satellites together, with no penalty.
    pub expected_cost_min: f64,
    /// For all satellites together.
    pub expected_delta_v_m_s: f64,
    /// The share of scenarios in which some satellite misses.
    pub unserved_share: f64,
}

/// The same launch asked for more days.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Endurance {
    /// The days of collection.
    pub collect_days: u32,
    /// The share of scenarios in which some satellite misses.
    pub unserved_share: f64,
}

/// The bounds of sample average approximation, (4.31)–(4.38), with the penalty in both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SamplingBounds {
    /// The mean optimum of the m samples.
    pub lower: Estimate,
    /// The chosen launch on n′ fresh scenarios, in m batches.
    pub upper: Estimate,
}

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

/// The orbits to launch into, and what they will cost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Design {
    /// The decision.
    #[serde(flatten)]
    pub launch: Launch,
    /// Overflights a day.
    pub passes: u32,
    /// Days of collection.
    pub collect_days: u32,
    /// The altitude of the initial period.
    pub initial_altitude_km: f64,
    /// The altitude of the repeat orbit.
    pub repeat_altitude_km: f64,
    /// Σ|Δ| over all satellites, with no penalty.
    pub expected_cost_min: f64,
    /// The same in ΔV.
    pub expected_delta_v_m_s: f64,
    /// The expected penalty; 0 when every scenario is served.
    pub expected_penalty_min: f64,
    /// No launch has a lower cost plus penalty, under the rule for the transition's revolutions.
    /// Proved for one pass; at 97.5% confidence for two.
    pub bound: f64,
    /// That rule's bias: see [`Mission::revolution_bias`]. Older stored designs lack it.
    #[serde(default)]
    pub revolution_bias: Option<f64>,
    /// The relative gap to the bound; for two passes, between the means of the two bounds.
    pub gap: f64,
    /// The share of scenarios in which some satellite misses.
    pub unserved_share: f64,
    /// By satellite.
    pub budgets: Vec<Budget>,
    /// Fuel against response time, if it was asked for.
    pub response: Vec<Response>,
    /// Which limits to relax, if some scenarios are unserved.
    pub advice: Vec<String>,
    /// EVPI and VSS, if they were asked for.
    pub information: Option<Information>,
    /// For one pass: the initial periods that were searched first, at which the first satellite
    /// needs no slack.
    pub period_bounds_min: Option<(f64, f64)>,
    /// For two passes: the inclinations that serve every latitude, if there are any.
    pub inclination_band_deg: Option<(f64, f64)>,
    /// For two passes: the sampled bounds.
    pub sampling: Option<SamplingBounds>,
    /// For two passes: the unserved share at 7 and 30 days.
    pub endurance: Vec<Endurance>,
    /// Rounds of the L-shaped method.
    pub iterations: usize,
    /// Second-stage LPs answered, by a solve or by a reused basis.
    pub subproblems: u64,
}

pub(super) fn unserved_share(expenses: &[Expense], fleet: usize) -> f64 {
    let unserved =
        expenses.chunks(fleet).filter(|all| all.iter().any(|expense| expense.slack_min > 0.0));
    (unserved.count() * fleet) as f64 / expenses.len() as f64
}

/// The expected sum over satellites of one figure.
pub(super) fn expected(
    expenses: &[Expense],
    fleet: usize,
    figure: impl Fn(&Expense) -> f64,
) -> f64 {
    expenses.iter().map(figure).sum::<f64>() * fleet as f64 / expenses.len() as f64
}

impl Design {
    /// The design of a launch with these expenses, by scenario and then satellite. It has no bound yet.
    pub(super) fn new(
        mission: &Mission,
        passes: u32,
        launch: Launch,
        expenses: &[Expense],
    ) -> Self {
        let fleet = mission.planes_deg.len();
        let budget = |satellite: usize| {
            let mut all: Vec<f64> = expenses
                .iter()
                .skip(satellite)
                .step_by(fleet)
                .map(|expense| expense.delta_v_m_s)
                .collect();
            all.sort_unstable_by(f64::total_cmp);
            // By nearest rank, in twentieths.
            let percentiles_m_s: Vec<f64> =
                (0..=20).map(|k| all[(k * all.len()).div_ceil(20).max(1) - 1]).collect();
            let mean_delta_v_m_s = all.iter().sum::<f64>() / all.len() as f64;
            Budget {
                mean_delta_v_m_s,
                p95_delta_v_m_s: percentiles_m_s[19],
                worst_delta_v_m_s: percentiles_m_s[20],
                percentiles_m_s,
            }
        };
        Self {
            passes,
            collect_days: mission.collect_days,
            initial_altitude_km: altitude_at_period(launch.initial_period_min),
            repeat_altitude_km: altitude_at_period(mission.limits.repeat_period_min()),
            launch,
            expected_cost_min: expected(expenses, fleet, |expense| expense.cost_min),
            expected_delta_v_m_s: expected(expenses, fleet, |expense| expense.delta_v_m_s),
            expected_penalty_min: expected(expenses, fleet, |expense| {
                mission.penalty * expense.slack_min
            }),
            bound: 0.0,
            revolution_bias: Some(mission.revolution_bias),
            gap: 1.0,
            unserved_share: unserved_share(expenses, fleet),
            budgets: (0..fleet).map(budget).collect(),
            response: Vec::new(),
            advice: Vec::new(),
            information: None,
            period_bounds_min: None,
            inclination_band_deg: None,
            sampling: None,
            endurance: Vec::new(),
            iterations: 0,
            subproblems: 0,
        }
    }
}

/// The table of fuel against response time, from a way to `solve` the mission at each.
pub(super) fn responses(
    mission: &Mission,
    solve: impl Fn(&Mission) -> crate::Result<Design>,
) -> crate::Result<Vec<Response>> {
    let row = |&transition_hours: &f64| {
        let Design { expected_cost_min, expected_delta_v_m_s, unserved_share, .. } =
            solve(&Mission { transition_min: 60.0 * transition_hours, ..mission.clone() })?;
        Ok(Response { transition_hours, expected_cost_min, expected_delta_v_m_s, unserved_share })
    };
    mission.response_hours.iter().map(row).collect()
}
