//! The second stage over many scenarios, split by satellite and grouped by revolution count.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::fuel::delta_v_m_s;
use super::geometry::pass_geometry;
use super::mission::{Launch, Mission, Scenario};
use super::program::{Program, Solution};
use super::simplex::{BasisRange, Simplex};
use crate::error::within;
use crate::{Error, Result, limits};

/// Stands for a fire beyond the orbit's reach: it is missed by about a whole revolution.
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
        period_changes: impl Iterator<Item = f64>,
    ) -> Self {
        let slack_min = if solution.is_served() { 0.0 } else { solution.slack };
        Self {
            cost_min: solution.fuel,
            delta_v_m_s: delta_v_m_s(period_min, period_changes),
            slack_min,
        }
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
    mission.limits.periods().check_initial(launch.initial_period_min)?;
    let fleet = mission.planes_deg.len();
    if launch.planes_deg.len() != fleet || launch.delays_min.len() != fleet {
        return Err(Error::input("the launch needs a plane and a delay for each satellite"));
    }
    let mut angles =
        scenarios.iter().flat_map(|scenario| [scenario.fire_angle_deg, scenario.anomaly_deg]);
    angles.try_for_each(|angle| within("a scenario's angle", angle, 0.0, 360.0).map(drop))?;
    let expenses = Problem::new(mission, scenarios, passes == 2)?.expenses(launch)?;
    Ok(expenses.chunks(mission.planes_deg.len()).map(<[Expense]>::to_vec).collect())
}

/// One subproblem of a group: one satellite in one scenario.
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

impl Group {
    /// The members differ only in their arrival, so one optimal basis answers a whole run of them.
    fn solve_one_pass<T>(
        &mut self,
        launch: &Launch,
        read: impl Fn(Solution, &mut dyn Iterator<Item = f64>) -> T,
    ) -> Result<Vec<(Member, T)>> {
        let Self { program, simplex, members } = self;
        members.sort_by(|a, b| a.arrival.total_cmp(&b.arrival));
        let mut results = Vec::with_capacity(members.len());
        let mut range = BasisRange::default();
        let mut solved_arrival = f64::NEG_INFINITY;
        let mut solved = Solution::default();
        for &member in members.iter() {
            if member.arrival - solved_arrival > range.minutes {
                program.aim(launch.initial_period_min, member.arrival);
                solved = simplex.solve(program)?;
                solved_arrival = member.arrival;
                simplex.find_range(program, &mut range);
            }
            let later = member.arrival - solved_arrival;
            let mut period_changes = range.period_changes(simplex.period_changes(), later);
            results.push((member, read(range.solution(solved, later), &mut period_changes)));
        }
        Ok(results)
    }

    /// Each latitude has its own matrix, so each member is solved, warm from the one before.
    fn solve_two_pass<T>(
        &mut self,
        launch: &Launch,
        scenarios: &[Scenario],
        read: impl Fn(Solution, &mut dyn Iterator<Item = f64>) -> T,
    ) -> Result<Vec<(Member, T)>> {
        let Self { program, simplex, members } = self;
        let mut results = Vec::with_capacity(members.len());
        for &member in members.iter() {
            let latitude_deg = scenarios[member.scenario].latitude_deg;
            let result = match pass_geometry(latitude_deg, launch.inclination_deg) {
                Some(geometry) => {
                    program.aim(launch.initial_period_min, member.arrival);
                    program.set_second_pass(geometry);
                    read(simplex.solve(program)?, &mut simplex.period_changes().iter().copied())
                }
                None => read(OUT_OF_REACH, &mut std::iter::empty()),
            };
            results.push((member, result));
        }
        Ok(results)
    }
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
        for (index, scenario) in scenarios.iter().enumerate() {
            for (satellite, &plane) in mission.planes_deg.iter().enumerate() {
                let member = Member {
                    scenario: index,
                    satellite,
                    arrival: mission.arrival_min(scenario, plane, 0.0, repeat),
                };
                by_count.entry(mission.revolutions(scenario, plane)).or_default().push(member);
            }
        }
        let group = |(revolutions, mut members): (usize, Vec<Member>)| {
            if two_passes {
                order_for_warm_starts(&mut members, scenarios);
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
        let solve = |group: &mut Group| {
            mission.stop.check()?;
            for member in &mut group.members {
                let scenario = &scenarios[member.scenario];
                member.arrival = launch.arrival_min(mission, scenario, member.satellite);
            }
            if two_passes {
                group.solve_two_pass(launch, scenarios, &read)
            } else {
                group.solve_one_pass(launch, &read)
            }
        };
        self.solved += (scenarios.len() * mission.planes_deg.len()) as u64;
        // One scenario is too little work to share between threads.
        let groups_in_a_job = if scenarios.len() == 1 { self.groups.len() } else { 1 };
        let jobs = self.groups.par_iter_mut().with_min_len(groups_in_a_job);
        Ok(jobs.map(solve).collect::<Result<Vec<_>>>()?.into_iter().flatten())
    }

    /// By scenario and then satellite.
    pub fn expenses(&mut self, launch: &Launch) -> Result<Vec<Expense>> {
        let fleet = self.mission.planes_deg.len();
        let mut all = vec![Expense::default(); self.scenarios.len() * fleet];
        let solved = self.sweep(launch, |solution, period_changes| {
            Expense::new(solution, launch.initial_period_min, period_changes)
        })?;
        for (member, expense) in solved {
            all[member.scenario * fleet + member.satellite] = expense;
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
fn order_for_warm_starts(members: &mut [Member], scenarios: &[Scenario]) {
    let latitude = |member: &Member| scenarios[member.scenario].latitude_deg.abs();
    members.sort_by(|a, b| latitude(a).total_cmp(&latitude(b)));
    let band = members.len().isqrt().max(1);
    for (index, members) in members.chunks_mut(band).enumerate() {
        let direction = if index % 2 == 0 { 1.0 } else { -1.0 };
        members.sort_by(|a, b| (direction * a.arrival).total_cmp(&(direction * b.arrival)));
    }
}
