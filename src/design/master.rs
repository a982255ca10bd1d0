//! The design's first stage and its cuts, for the L-shaped method.
//!
//! A point is P₀ − P*, then each satellite's delay, then each plane's move.

use highs::{Col, HighsModelStatus, Model, RowProblem, Sense};
use rayon::prelude::*;

use super::mission::{Launch, MINUTES_PER_DEGREE, Mission};
use super::once::Enhancement;
use super::problem::{Member, Problem};
use super::program::{Program, Solution, solve_on_highs};
use crate::stochastic::Stop;
use crate::stochastic::highs_ffi::failure;
use crate::stochastic::lshaped::{self, Cut, Master, Stopping};
use crate::{Error, Result};

/// Adds the first-stage columns and the rows t_k ≤ P₀.
pub(super) fn add_first_stage(
    lp: &mut RowProblem,
    mission: &Mission,
    periods: (f64, f64),
) -> Vec<Col> {
    let (repeat, fleet) = (mission.limits.repeat_period_min(), mission.planes_deg.len());
    let mut columns = vec![lp.add_column(0.0, periods.0 - repeat..=periods.1 - repeat)];
    let unless_first = |satellite: usize, size: f64| if satellite == 0 { 0.0 } else { size };
    for satellite in 0..fleet {
        columns.push(lp.add_column(0.0, 0.0..=unless_first(satellite, periods.1)));
        lp.add_row(..=repeat, [(columns[satellite + 1], 1.0), (columns[0], -1.0)]);
    }
    let freedom = |satellite| unless_first(satellite, mission.plane_freedom_deg);
    columns.extend(
        (0..fleet).map(|satellite| lp.add_column(0.0, -freedom(satellite)..=freedom(satellite))),
    );
    columns
}

pub(super) fn launch_at(mission: &Mission, inclination_deg: f64, point: &[f64]) -> Launch {
    let (mut launch, (shortest, longest)) =
        (Launch::nominal(mission, inclination_deg), mission.limits.periods());
    let (delays, moves) = point[1..].split_at(mission.planes_deg.len());
    launch.initial_period_min = (launch.initial_period_min + point[0]).clamp(shortest, longest);
    launch.delays_min =
        delays.iter().map(|delay| delay.clamp(0.0, launch.initial_period_min) + 0.0).collect();
    launch.planes_deg.iter_mut().zip(moves).for_each(|(plane, by)| *plane += by);
    launch
}

struct LaunchMaster {
    model: Option<Model>,
    columns: Vec<Col>,
    parts: Vec<Col>,
}

impl Master for LaunchMaster {
    fn add(&mut self, cut: Cut) -> Result<()> {
        let slopes = self.columns.iter().zip(cut.slope).filter(|(_, slope)| slope.abs() > 1e-9);
        let terms = slopes
            .map(|(column, slope)| (*column, -slope))
            .chain(cut.part.map(|part| (self.parts[part], 1.0)));
        self.model
            .as_mut()
            .map(|model| model.try_add_row(cut.constant.., terms))
            .transpose()
            .map(drop)
            .map_err(failure)
    }

    fn solve(&mut self) -> Result<Option<(Vec<f64>, f64)>> {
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
        let answer = (
            solved.get_solution().columns()[..self.columns.len()].to_vec(),
            solved.objective_value(),
        );
        self.model = Some(solved.into());
        Ok(Some(answer))
    }
}

/// How to run the method.
#[derive(Clone, Copy)]
pub(super) struct Approach<'a> {
    pub inclination_deg: f64,
    pub periods: (f64, f64),
    pub gap: f64,
    /// A cost at or above which the answer is of no interest.
    pub cutoff: f64,
    pub without: &'a [Enhancement],
}

impl Approach<'_> {
    pub fn new(mission: &Mission, inclination_deg: f64) -> Self {
        Self {
            inclination_deg,
            periods: mission.limits.periods(),
            gap: 1e-8,
            cutoff: f64::INFINITY,
            without: &[],
        }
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
    pub fn optimise(&mut self, approach: Approach) -> Result<Optimum> {
        let (mission, mut lp) = (self.mission, RowProblem::default());
        let columns = add_first_stage(&mut lp, mission, approach.periods);
        let parts = mission.planes_deg.iter().map(|_| lp.add_column(1.0, 0.0..)).collect();
        let mut start = vec![0.0; columns.len()];
        let repeat = mission.limits.repeat_period_min();
        start[0] = repeat.clamp(approach.periods.0, approach.periods.1) - repeat;
        let mut model = lp.try_optimise(Sense::Minimise).map_err(failure)?;
        model.set_option("presolve", "off");
        model.set_option("primal_feasibility_tolerance", 1e-9);
        let mut master = LaunchMaster { model: Some(model), columns, parts };
        let stopping = Stopping {
            gap: approach.gap,
            rounds: 2000,
            cutoff: approach.cutoff,
            stop: &Stop::default(),
        };
        let outcome =
            lshaped::minimise(&mut master, |point| self.cuts(point, approach), start, &stopping)?;
        let launch = launch_at(mission, approach.inclination_deg, &outcome.point);
        Ok(Optimum { launch, cost: outcome.cost, bound: outcome.bound, rounds: outcome.rounds })
    }

    /// The expected cost at `point`, and one cut for each satellite.
    fn cuts(&mut self, point: &[f64], approach: Approach) -> Result<(f64, Vec<Cut>)> {
        let (mission, scenarios, lacks) =
            (self.mission, self.scenarios, |own| approach.without.contains(&own));
        let launch = launch_at(mission, approach.inclination_deg, point);
        let (fleet, is_split) = (mission.planes_deg.len(), !lacks(Enhancement::SatelliteSplit));
        let solutions: Vec<(Member, Solution)> = match lacks(Enhancement::BasisReuse) || !is_split {
            true => self.sweep_on_highs(&launch, if is_split { 1 } else { fleet })?,
            false => self.sweep(&launch, |solution, _| solution)?.collect(),
        };
        let add = |cut: &mut Cut, weight: f64, own: &Member, solution: &Solution, value: f64| {
            let (slope, by_arrival) = (&mut cut.slope, weight * solution.by_arrival);
            cut.constant += weight * value;
            slope[0] += weight * solution.by_period
                - by_arrival * scenarios[own.scenario].anomaly_deg / 360.0;
            slope[1 + own.satellite] -= by_arrival;
            slope[1 + fleet + own.satellite] += by_arrival * MINUTES_PER_DEGREE;
        };
        let empty = |part| Cut { part, constant: 0.0, slope: vec![0.0; point.len()] };
        let mut cuts: Vec<Cut> =
            (0..if is_split { fleet } else { 1 }).map(Some).map(empty).collect();
        for (own, solution) in &solutions {
            let cut = &mut cuts[if is_split { own.satellite } else { 0 }];
            add(
                cut,
                1.0 / scenarios.len() as f64,
                own,
                solution,
                solution.fuel + mission.penalty * solution.slack,
            );
        }
        let mut cost = cuts.iter().map(|cut| cut.constant).sum();
        if let Some((own, _)) = solutions
            .iter()
            .find(|(_, solution)| lacks(Enhancement::Penalty) && !solution.is_served())
        {
            let (shortfall, _) =
                solve_on_highs(&[self.program(&launch, own.scenario, own.satellite)], true)?
                    .remove(0);
            (cost, cuts) = (f64::INFINITY, vec![empty(None)]);
            add(&mut cuts[0], 1.0, own, &shortfall, shortfall.slack);
        }
        for cut in &mut cuts {
            cut.constant -= cut.slope.iter().zip(point).map(|(slope, x)| slope * x).sum::<f64>();
        }
        Ok((cost, cuts))
    }

    /// One satellite's one-pass program in one scenario.
    pub fn program(&self, launch: &Launch, scenario: usize, satellite: usize) -> Program {
        let (mission, own, period) =
            (self.mission, &self.scenarios[scenario], launch.initial_period_min);
        let mut program =
            Program::new(mission, mission.revolutions(own, mission.planes_deg[satellite]), false);
        program.aim(
            period,
            mission.arrival_min(
                own,
                launch.planes_deg[satellite],
                launch.delays_min[satellite],
                period,
            ),
        );
        program
    }

    /// Solves the subproblems afresh, `together` at a time in one LP.
    fn sweep_on_highs(
        &mut self,
        launch: &Launch,
        together: usize,
    ) -> Result<Vec<(Member, Solution)>> {
        let fleet = self.mission.planes_deg.len();
        let all = (0..self.scenarios.len() * fleet).map(|k| Member {
            scenario: k / fleet,
            satellite: k % fleet,
            arrival: 0.0,
        });
        let all: Vec<Member> = all.collect();
        let solve = |members: &[Member]| {
            solve_on_highs(
                &members
                    .iter()
                    .map(|own| self.program(launch, own.scenario, own.satellite))
                    .collect::<Vec<_>>(),
                false,
            )
        };
        let solutions = all.par_chunks(together).map(solve).collect::<Result<Vec<_>>>()?;
        self.solved += all.len() as u64;
        Ok(all
            .into_iter()
            .zip(solutions.into_iter().flatten().map(|(solution, _)| solution))
            .collect())
    }
}
