//! One satellite's LP: the least burns that put it over the fire at the right times.

use highs::{Col, HighsModelStatus, RowProblem, Sense};

use super::geometry::PassGeometry;
use super::mission::{Mission, SIDEREAL_DAY_MIN};
use crate::Result;
use crate::stochastic::highs_ffi::failure;

/// A condition on the time from one crossing of the fire's latitude to a later point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// The revolution of the crossing, from 1; 0 for the start of the first revolution.
    pub from: usize,
    /// The revolution of the later crossing.
    pub to: usize,
    /// The share of a revolution to go on past it.
    pub extra: f64,
    pub earliest: f64,
    pub latest: f64,
}

impl Timing {
    fn exact(from: usize, to: usize, minutes: f64) -> Self {
        Self { from, to, extra: 0.0, earliest: minutes, latest: minutes }
    }

    /// The time that it takes without burns, in periods.
    pub fn revolutions(&self) -> f64 {
        self.to as f64 + self.extra - (self.from as f64).max(0.5)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub initial_period: f64,
    /// The limits on each P_j.
    pub periods: (f64, f64),
    /// The limit on each |Δ_j|; 0 where a burn is forbidden.
    pub largest: Vec<f64>,
    /// In order of time. The design's first is the transition.
    pub timings: Vec<Timing>,
    pub penalty: f64,
}

/// An optimum and its sensitivities.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Solution {
    /// Σ|Δ_j|.
    pub fuel: f64,
    /// Minutes of missed timing.
    pub slack: f64,
    /// The slope of fuel plus penalty in the initial period.
    pub by_period: f64,
    /// Its slope in the time of the first timing.
    pub by_arrival: f64,
}

impl Solution {
    pub fn is_served(&self) -> bool {
        self.slack < 1e-6
    }
}

/// The columns and the first timing row of one program inside a larger LP.
pub(super) struct Block {
    changes: Vec<[Col; 2]>,
    slacks: Vec<Col>,
    first_row: usize,
}

impl Program {
    /// How far the period may go below and above the initial one.
    pub(super) fn period_offsets(&self) -> (f64, f64) {
        (self.periods.0 - self.initial_period, self.periods.1 - self.initial_period)
    }
    /// (3.7)–(3.15) with g `revolutions`, and a row for each day's second pass if there are two.
    pub(super) fn new(mission: &Mission, revolutions: usize, two_passes: bool) -> Self {
        let limits = &mission.limits;
        let (daily, first) = (limits.revolutions_per_day as usize, revolutions + 1);
        let mut largest =
            vec![limits.largest_burn_min; first + daily * mission.collect_days as usize];
        largest[revolutions..].iter_mut().step_by(daily).for_each(|limit| *limit = 0.0);
        let mut timings = vec![Timing::exact(0, first, 0.0)];
        for from in (first..largest.len()).step_by(daily) {
            timings.extend(
                two_passes
                    .then(|| Timing::exact(from, from + limits.revolutions_between_passes(), 0.0)),
            );
            timings.push(Timing::exact(from, from + daily, SIDEREAL_DAY_MIN));
        }
        Self {
            initial_period: limits.repeat_period_min(),
            periods: limits.periods(),
            largest,
            timings,
            penalty: mission.penalty,
        }
    }

    pub(super) fn aim(&mut self, initial_period: f64, arrival_min: f64) {
        self.initial_period = initial_period;
        (self.timings[0].earliest, self.timings[0].latest) = (arrival_min, arrival_min);
    }

    /// Sets the second-pass rows of a program that has them.
    pub(super) fn set_second_pass(&mut self, geometry: PassGeometry) {
        for timing in self.timings.iter_mut().skip(1).step_by(2) {
            (timing.extra, timing.earliest, timing.latest) =
                (geometry.arc_deg / 360.0, geometry.separation_min, geometry.separation_min);
        }
    }

    /// Adds the sparse form, with P_j as variables, to `lp`.
    ///
    /// Periods are offsets from this program's initial period, since the recurrence (3.10) is
    /// badly conditioned in whole minutes. `offset` is the column for P₀ itself, and `arrival`
    /// holds further terms for the left side of the first timing.
    pub(super) fn add_to(
        &self,
        lp: &mut RowProblem,
        prices: (f64, f64),
        offset: Col,
        arrival: &[(Col, f64)],
    ) -> Block {
        let (base, (fuel_price, slack_price)) = (self.initial_period, prices);
        let changes: Vec<[Col; 2]> = self
            .largest
            .iter()
            .map(|most| [(); 2].map(|()| lp.add_column(fuel_price, 0.0..=*most)))
            .collect();
        let periods: Vec<Col> = changes
            .iter()
            .map(|_| lp.add_column(0.0, self.periods.0 - base..=self.periods.1 - base))
            .collect();
        let change = |j: usize, factor: f64| [(changes[j][0], factor), (changes[j][1], -factor)];
        for j in 0..changes.len() {
            let mut terms =
                vec![(periods[j], 1.0), (if j == 0 { offset } else { periods[j - 1] }, -1.0)];
            terms.extend((j.saturating_sub(1)..=j).flat_map(|k| change(k, -1.0)));
            lp.add_row(0.0..=0.0, terms);
        }
        let (first_row, mut slacks) = (lp.num_rows(), Vec::new());
        for (index, timing) in self.timings.iter().enumerate() {
            let own = [(); 2].map(|()| lp.add_column(slack_price, 0.0..));
            let mut terms =
                vec![(own[0], 1.0), (own[1], -1.0), (periods[timing.to - 1], 0.5 + timing.extra)];
            terms.extend(change(timing.to - 1, timing.extra));
            terms.extend(timing.from.checked_sub(1).map(|j| (periods[j], 0.5)));
            let whole = |j: usize| change(j, 0.5).into_iter().chain([(periods[j], 1.0)]);
            terms.extend((timing.from..timing.to - 1).flat_map(whole));
            terms.extend(arrival.iter().filter(|_| index == 0));
            let coasting = timing.revolutions() * base;
            lp.add_row(timing.earliest - coasting..=timing.latest - coasting, terms);
            slacks.extend(own);
        }
        Block { changes, slacks, first_row }
    }
}

/// Solves the programs as one LP on HiGHS, giving each one's optimum and its Δ_j.
///
/// With `slack_only` the burns are free, which measures how far from feasible each is.
pub(super) fn solve_on_highs(
    programs: &[Program],
    slack_only: bool,
) -> Result<Vec<(Solution, Vec<f64>)>> {
    let mut lp = RowProblem::default();
    let add = |program: &Program| {
        let offset = lp.add_column(0.0, 0.0..=0.0);
        (
            offset,
            program.add_to(
                &mut lp,
                if slack_only { (0.0, 1.0) } else { (1.0, program.penalty) },
                offset,
                &[],
            ),
        )
    };
    let blocks: Vec<_> = programs.iter().map(add).collect();
    let solution = solve_lp(lp)?.get_solution();
    let read = |(offset, block): &(Col, Block)| {
        let changes: Vec<f64> =
            block.changes.iter().map(|[up, down]| solution[*up] - solution[*down]).collect();
        let own = Solution {
            fuel: changes.iter().map(|change| change.abs()).sum(),
            slack: block.slacks.iter().map(|column| solution[*column]).sum(),
            by_period: solution.dual_columns()[offset.index()],
            by_arrival: solution.dual_rows()[block.first_row],
        };
        (own, changes)
    };
    Ok(blocks.iter().map(read).collect())
}

/// Minimises, trying the interior-point method if the simplex method loses its way.
pub(super) fn solve_lp(lp: RowProblem) -> Result<highs::SolvedModel> {
    let attempt = |method: &str| {
        let mut model = lp.clone().try_optimise(Sense::Minimise).map_err(failure)?;
        model.set_option("solver", method);
        let solved = model.try_solve().map_err(failure)?;
        if solved.status() == HighsModelStatus::Optimal {
            Ok(solved)
        } else {
            Err(failure(solved.status()))
        }
    };
    attempt("simplex").or_else(|_| attempt("ipm"))
}
