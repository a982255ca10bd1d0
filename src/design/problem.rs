//! The second stage over many scenarios, split by satellite and grouped by revolution count.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::fuel::delta_v_m_s;
use super::geometry::pass_geometry;
use super::mission::{Launch, Mission, Scenario};
use super::program::{Program, Solution};
use super::simplex::{Reach, Simplex};
use crate::error::within;
use crate::{Error, Result, limits};

/// The slack, in minutes, that stands for a fire beyond the orbit's reach.
const OUT_OF_REACH: Solution =
    Solution { fuel: 0.0, slack: 100.0, by_period: 0.0, by_arrival: 0.0 };

/// What one satellite spends in one scenario.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expense {
    /// Σ|Δ_j|, with no penalty in it.
    pub cost_min: f64,
    /// The same burns by vis-viva.
    pub delta_v_m_s: f64,
    /// Minutes of missed timing; 0 if the scenario is served.
    pub slack_min: f64,
}

impl Expense {
    pub(super) fn new(
        solution: Solution,
        period_min: f64,
        changes: impl Iterator<Item = f64>,
    ) -> Self {
        let slack_min = if solution.is_served() { 0.0 } else { solution.slack };
        Self { cost_min: solution.fuel, delta_v_m_s: delta_v_m_s(period_min, changes), slack_min }
    }
}

/// What each satellite spends in each scenario, by scenario and then satellite.
pub fn evaluate(
    mission: &Mission,
    passes: u32,
    launch: &Launch,
    scenarios: &[Scenario],
) -> Result<Vec<Vec<Expense>>> {
    mission.check()?;
    within("a number of passes a day", passes.into(), 1.0, 2.0)?;
    let (shortest, longest) = mission.limits.periods();
    within("an initial period in minutes", launch.initial_period_min, shortest, longest)?;
    if [&launch.planes_deg, &launch.delays_min]
        .iter()
        .any(|own| own.len() != mission.planes_deg.len())
    {
        return Err(Error::input("the launch needs a plane and a delay for each satellite"));
    }
    let mut angles = scenarios.iter().flat_map(|own| [own.fire_angle_deg, own.anomaly_deg]);
    angles.try_for_each(|angle| within("a scenario's angle", angle, 0.0, 360.0).map(drop))?;
    let expenses = Problem::new(mission, scenarios, passes == 2)?.expenses(launch)?;
    Ok(expenses.chunks(mission.planes_deg.len()).map(<[Expense]>::to_vec).collect())
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub scenario: usize,
    pub satellite: usize,
    /// r at the launch that is being evaluated.
    pub arrival: f64,
}

/// The subproblems that share a revolution count, and so a matrix and a basis.
pub(super) struct Group {
    pub program: Program,
    pub simplex: Simplex,
    pub members: Vec<Member>,
}

pub(super) struct Problem<'a> {
    pub mission: &'a Mission,
    pub scenarios: &'a [Scenario],
    pub two_passes: bool,
    pub groups: Vec<Group>,
    /// Subproblems answered so far.
    pub solved: u64,
}

impl<'a> Problem<'a> {
    pub fn new(mission: &'a Mission, scenarios: &'a [Scenario], two_passes: bool) -> Result<Self> {
        check_size(scenarios.len() as f64, mission)?;
        let mut by_count = BTreeMap::<usize, Vec<Member>>::new();
        let repeat = mission.limits.repeat_period_min();
        for (scenario, own) in scenarios.iter().enumerate() {
            for (satellite, &plane) in mission.planes_deg.iter().enumerate() {
                let member = Member {
                    scenario,
                    satellite,
                    arrival: mission.arrival_min(own, plane, 0.0, repeat),
                };
                by_count.entry(mission.revolutions(own, plane)).or_default().push(member);
            }
        }
        let group = |(revolutions, mut members): (usize, Vec<Member>)| {
            if two_passes {
                snake(&mut members, scenarios);
            }
            Group {
                program: Program::new(mission, revolutions, two_passes),
                simplex: Simplex::default(),
                members,
            }
        };
        Ok(Self {
            mission,
            scenarios,
            two_passes,
            groups: by_count.into_iter().map(group).collect(),
            solved: 0,
        })
    }

    /// Solves every subproblem, and gives what `read` makes of each, in a fixed order.
    ///
    /// `read` is given the solution and its Δ_j.
    pub fn sweep<T: Send>(
        &mut self,
        launch: &Launch,
        read: impl Fn(Solution, &mut dyn Iterator<Item = f64>) -> T + Sync,
    ) -> Result<impl Iterator<Item = (Member, T)>> {
        let Self { mission, scenarios, two_passes, .. } = *self;
        let period = launch.initial_period_min;
        let solve = |Group { program, simplex, members }: &mut Group| {
            for own in members.iter_mut() {
                let (plane, delay) =
                    (launch.planes_deg[own.satellite], launch.delays_min[own.satellite]);
                own.arrival = mission.arrival_min(&scenarios[own.scenario], plane, delay, period);
            }
            if !two_passes {
                members.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
            }
            let mut results = Vec::with_capacity(members.len());
            let (mut reach, mut base) =
                (Reach::default(), (f64::NEG_INFINITY, Solution::default()));
            for (index, &own) in members.iter().enumerate() {
                program.aim(period, own.arrival);
                let result = if two_passes {
                    match pass_geometry(
                        scenarios[own.scenario].latitude_deg,
                        launch.inclination_deg,
                    ) {
                        Some(geometry) => {
                            program.set_second_pass(geometry);
                            read(simplex.solve(program)?, &mut simplex.changes().iter().copied())
                        }
                        None => read(OUT_OF_REACH, &mut std::iter::empty()),
                    }
                } else {
                    if index == 0 || own.arrival - base.0 > reach.minutes {
                        base = (own.arrival, simplex.solve(program)?);
                        simplex.find_reach(program, &mut reach);
                    }
                    let later = own.arrival - base.0;
                    read(
                        reach.solution(base.1, later),
                        &mut reach.changes(simplex.changes(), later),
                    )
                };
                results.push((own, result));
            }
            Ok(results)
        };
        self.solved += (scenarios.len() * mission.planes_deg.len()) as u64;
        let least = if scenarios.len() == 1 { usize::MAX / 4 } else { 1 };
        Ok(self
            .groups
            .par_iter_mut()
            .with_min_len(least)
            .map(solve)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten())
    }

    /// By scenario and then satellite.
    pub fn expenses(&mut self, launch: &Launch) -> Result<Vec<Expense>> {
        let fleet = self.mission.planes_deg.len();
        let mut all = vec![Expense::default(); self.scenarios.len() * fleet];
        for (own, expense) in self.sweep(launch, |solution, changes| {
            Expense::new(solution, launch.initial_period_min, changes)
        })? {
            all[own.scenario * fleet + own.satellite] = expense;
        }
        Ok(all)
    }
}

pub(super) fn check_size(scenarios: f64, mission: &Mission) -> Result<()> {
    let size = scenarios * mission.planes_deg.len() as f64;
    limits::check(
        "satellites × scenarios",
        size,
        limits::DESIGN_SUBPROBLEMS,
        "use a coarser grid or fewer samples",
    )
}

/// Orders members to and fro in arrival time within bands of latitude, so that each is near the
/// one before and needs few pivots.
fn snake(members: &mut [Member], scenarios: &[Scenario]) {
    let latitude = |own: &Member| scenarios[own.scenario].latitude_deg.abs();
    members.sort_by(|a, b| latitude(a).total_cmp(&latitude(b)));
    let band = members.len().isqrt().max(1);
    for (index, members) in members.chunks_mut(band).enumerate() {
        let way = if index % 2 == 0 { 1.0 } else { -1.0 };
        members.sort_by(|a, b| (way * a.arrival).total_cmp(&(way * b.arrival)));
    }
}
