//! The design's master problem and its cuts, for the L-shaped method.

use highs::{Col, HighsModelStatus, Model, RowProblem};
use rayon::prelude::*;

use super::first_stage::FirstStage;
use super::mission::{Launch, MINUTES_PER_DEGREE, Mission, PeriodRange};
use super::options::Enhancement;
use super::problem::{Member, Problem};
use super::program::{Goal, Program, Solution, solve_on_highs};
use crate::monitor::Stop;
use crate::stochastic::highs_ffi::{failure, minimising};
use crate::stochastic::lshaped::{self, Cut, Master, Proposal, Recourse, Stopping};
use crate::{Error, Result};

/// A guard against stalling: the dissertation's cases take fewer than a hundred.
const MOST_ROUNDS: usize = 2000;
/// As tight as the subproblems' own, since the penalty magnifies whatever a cut is missed by.
const FEASIBILITY_TOLERANCE: f64 = 1e-9;

struct LaunchMaster {
    /// `None` only while HiGHS has it, or after that failed.
    model: Option<Model>,
    columns: Vec<Col>,
    /// Each satellite's expected cost, as far as the cuts know it.
    parts: Vec<Col>,
}

impl Master for LaunchMaster {
    fn add(&mut self, cut: Cut) -> Result<()> {
        // HiGHS would drop smaller coefficients, with a warning.
        let slopes = self.columns.iter().zip(cut.slope).filter(|(_, slope)| slope.abs() > 1e-9);
        let part = cut.part.map(|part| (self.parts[part], 1.0));
        let terms = slopes.map(|(column, slope)| (*column, -slope)).chain(part);
        if let Some(model) = &mut self.model {
            model.try_add_row(cut.constant.., terms).map_err(failure)?;
        }
        Ok(())
    }

    fn solve(&mut self) -> Result<Option<Proposal>> {
        let Some(model) = self.model.take() else { return Ok(None) };
        let solved = model.try_solve().map_err(failure)?;
        match solved.status() {
            HighsModelStatus::Optimal => {}
            HighsModelStatus::Infeasible => {
                return Err(
                    Error::infeasible("no launch serves every scenario").hint("allow the penalty")
                );
            }
            status => return Err(failure(status)),
        }
        let point = solved.get_solution().columns()[..self.columns.len()].to_vec();
        let bound = solved.objective_value();
        self.model = Some(solved.into());
        Ok(Some(Proposal { point, bound }))
    }
}

/// How to run the L-shaped method.
#[derive(Clone, Copy)]
pub(super) struct Decomposition<'a> {
    pub inclination_deg: f64,
    /// The initial periods to search first.
    pub periods: PeriodRange,
    pub gap: f64,
    /// A cost at or above which the answer is of no interest.
    pub cutoff: f64,
    pub without: &'a [Enhancement],
}

impl Decomposition<'_> {
    /// To a gap that is no more than rounding.
    pub fn new(mission: &Mission, inclination_deg: f64) -> Self {
        Self {
            inclination_deg,
            periods: mission.limits.periods(),
            gap: 1e-8,
            cutoff: f64::INFINITY,
            without: &[],
        }
    }

    fn uses(&self, enhancement: Enhancement) -> bool {
        !self.without.contains(&enhancement)
    }
}

/// A launch with its expected cost and a bound, the penalty in both.
#[derive(Clone)]
pub(super) struct Optimum {
    pub launch: Launch,
    pub cost: f64,
    pub bound: f64,
    pub rounds: usize,
}

impl Problem<'_> {
    pub fn optimise(&mut self, terms: Decomposition) -> Result<Optimum> {
        let mission = self.mission;
        let first = FirstStage { mission, inclination_deg: terms.inclination_deg };
        let mut lp = RowProblem::default();
        let columns = first.add_to(&mut lp, terms.periods);
        let parts = mission.planes_deg.iter().map(|_| lp.add_column(1.0, 0.0..)).collect();
        let mut model = minimising(lp)?;
        // Presolve would throw away the basis of the round before.
        model.set_option("presolve", "off");
        model.set_option("primal_feasibility_tolerance", FEASIBILITY_TOLERANCE);

        let repeat = mission.limits.repeat_period_min();
        let mut start = vec![0.0; columns.len()];
        start[FirstStage::PERIOD] = terms.periods.clamp(repeat) - repeat;
        let stopping = Stopping {
            gap: terms.gap,
            rounds: MOST_ROUNDS,
            cutoff: terms.cutoff,
            tolerance: mission.tolerance(),
            stop: &Stop::default(),
        };
        let mut master = LaunchMaster { model: Some(model), columns, parts };
        let mut recourse = |point: &[f64]| self.recourse(first, point, terms);
        let mut outcome = lshaped::minimise(&mut master, &mut recourse, start, &stopping)?;
        // A period that leaves a little slack can cost less than any that leaves none. So narrower
        // limits only lead the search, and the bound is over all periods.
        let all = mission.limits.periods();
        if (terms.periods.shortest, terms.periods.longest) != (all.shortest, all.longest) {
            if let Some(model) = &mut master.model {
                let period = master.columns[FirstStage::PERIOD];
                model.change_column_bounds(period, all.shortest - repeat..=all.longest - repeat);
            }
            let rounds = outcome.rounds;
            outcome = lshaped::minimise(&mut master, recourse, outcome.point, &stopping)?;
            outcome.rounds += rounds;
        }
        let launch = first.launch_at(&outcome.point);
        Ok(Optimum { launch, cost: outcome.cost, bound: outcome.bound, rounds: outcome.rounds })
    }

    /// The expected cost at `point`, and one cut for each satellite.
    fn recourse(
        &mut self,
        first: FirstStage,
        point: &[f64],
        terms: Decomposition,
    ) -> Result<Recourse> {
        let Self { mission, scenarios, .. } = *self;
        let launch = first.launch_at(point);
        let fleet = mission.planes_deg.len();
        let is_split = terms.uses(Enhancement::SatelliteSplit);
        let solutions: Vec<(Member, Solution)> = if !is_split {
            self.sweep_on_highs(&launch, fleet)?
        } else if !terms.uses(Enhancement::BasisReuse) {
            self.sweep_on_highs(&launch, 1)?
        } else {
            self.sweep(&launch, |solution, _| solution)?.collect()
        };

        // Each cut is built as its height at `point` and its slopes, by the chain rule through
        // the arrival time of `Mission::arrival_min`.
        let add = |cut: &mut Cut, weight: f64, member: &Member, solution: &Solution, value: f64| {
            let by_arrival = weight * solution.by_arrival;
            let anomaly_deg = scenarios[member.scenario].anomaly_deg;
            cut.constant += weight * value;
            cut.slope[FirstStage::PERIOD] +=
                weight * solution.by_period - by_arrival * anomaly_deg / 360.0;
            cut.slope[first.delay(member.satellite)] -= by_arrival;
            cut.slope[first.plane_shift(member.satellite)] += by_arrival * MINUTES_PER_DEGREE;
        };
        let flat = |part| Cut { part, constant: 0.0, slope: vec![0.0; point.len()] };
        let unserved = solutions.iter().find(|(_, solution)| !solution.is_served());
        let mut recourse = match unserved {
            Some((member, _)) if !terms.uses(Enhancement::Penalty) => {
                let program = self.program(&launch, member.scenario, member.satellite);
                let (shortfall, _) = solve_on_highs(&[program], Goal::LeastSlack)?.remove(0);
                let mut feasibility_cut = flat(None);
                add(&mut feasibility_cut, 1.0, member, &shortfall, shortfall.slack);
                Recourse { cost: f64::INFINITY, cuts: vec![feasibility_cut] }
            }
            _ => {
                let parts = if is_split { fleet } else { 1 };
                let mut cuts: Vec<Cut> = (0..parts).map(Some).map(flat).collect();
                let probability = 1.0 / scenarios.len() as f64;
                for (member, solution) in &solutions {
                    let part = if is_split { member.satellite } else { 0 };
                    let cost = solution.fuel + mission.penalty * solution.slack;
                    add(&mut cuts[part], probability, member, solution, cost);
                }
                Recourse { cost: cuts.iter().map(|cut| cut.constant).sum(), cuts }
            }
        };
        for cut in &mut recourse.cuts {
            cut.constant -= cut.slope.iter().zip(point).map(|(slope, x)| slope * x).sum::<f64>();
        }
        Ok(recourse)
    }

    /// One satellite's one-pass program in one scenario.
    pub fn program(&self, launch: &Launch, scenario: usize, satellite: usize) -> Program {
        let mission = self.mission;
        let scenario = &self.scenarios[scenario];
        let revolutions = mission.revolutions(scenario, mission.planes_deg[satellite]);
        let mut program = Program::new(mission, revolutions, false);
        program.aim(launch.initial_period_min, launch.arrival_min(mission, scenario, satellite));
        program
    }

    /// Solves the subproblems afresh, `together` at a time in one LP.
    fn sweep_on_highs(
        &mut self,
        launch: &Launch,
        together: usize,
    ) -> Result<Vec<(Member, Solution)>> {
        let fleet = self.mission.planes_deg.len();
        let member = |k: usize| Member { scenario: k / fleet, satellite: k % fleet, arrival: 0.0 };
        let members: Vec<Member> = (0..self.scenarios.len() * fleet).map(member).collect();
        let solve = |members: &[Member]| {
            self.mission.stop.check()?;
            let program = |member: &Member| self.program(launch, member.scenario, member.satellite);
            let programs: Vec<Program> = members.iter().map(program).collect();
            solve_on_highs(&programs, Goal::LeastCost)
        };
        let solved = members.par_chunks(together).map(solve).collect::<Result<Vec<_>>>()?;
        self.solved += members.len() as u64;
        let solutions = solved.into_iter().flatten().map(|(solution, _)| solution);
        Ok(members.into_iter().zip(solutions).collect())
    }
}
