//! One satellite's LP: the least burns that put it over the fire at the right times.

use highs::{Col, HighsModelStatus, RowProblem};

use super::fuel::delta_v_m_s;
use super::geometry::PassGeometry;
use super::mission::{Mission, PeriodRange, SIDEREAL_DAY_MIN};
use crate::Result;
use crate::stochastic::highs_ffi::{failure, minimising};

/// Less slack than this, 60 µs, is the solvers' rounding.
const SERVED_SLACK_MIN: f64 = 1e-6;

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
    pub periods: PeriodRange,
    /// The limit on each |Δ_j|; 0 where a burn is forbidden.
    pub largest_changes: Vec<f64>,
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
        self.slack < SERVED_SLACK_MIN
    }
}

/// What a minute of period change and a minute of missed timing each cost.
#[derive(Clone, Copy)]
pub(super) struct Prices {
    pub fuel: f64,
    pub slack: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Fuel plus the penalty.
    LeastCost,
    /// With free burns, which measures how far from feasible a program is.
    LeastSlack,
}

/// The columns and the first timing row of one program inside a larger LP.
pub(super) struct Block {
    /// The positive and the negative part of each Δ_j.
    period_changes: Vec<[Col; 2]>,
    slacks: Vec<Col>,
    first_row: usize,
}

impl Program {
    pub(crate) fn revolutions(&self) -> usize {
        self.largest_changes.len()
    }

    /// A lower bound on its ΔV, if all its timings count from the start.
    ///
    /// Between two timings the period must at some time be their mean period. The nearest such
    /// period each time gives the least change in all, and a change dP takes v dP / 3P.
    pub(crate) fn least_delta_v_m_s(&self) -> f64 {
        let path_through = |timings: &[&Timing]| {
            let (mut period, mut change) = (self.initial_period, 0.0);
            let (mut earliest, mut latest, mut revolutions) = (0.0, 0.0, 0.0);
            for timing in timings {
                let count = timing.revolutions() - revolutions;
                let next = period
                    .max((timing.earliest - latest) / count)
                    .min((timing.latest - earliest) / count);
                change += (next - period).abs();
                period = next;
                (earliest, latest, revolutions) =
                    (timing.earliest, timing.latest, timing.revolutions());
            }
            change
        };
        let all: Vec<&Timing> = self.timings.iter().collect();
        // Over the whole collection, the leeways count for less.
        let ends = if let [first, .., last] = all[..] { path_through(&[first, last]) } else { 0.0 };
        let longest = self.periods.longest;
        path_through(&all).max(ends) * 0.5 * delta_v_m_s(longest, [1e-3].into_iter()) / 1e-3
    }

    /// How far the period may go below and above the initial one.
    pub(super) fn period_offsets(&self) -> (f64, f64) {
        (self.periods.shortest - self.initial_period, self.periods.longest - self.initial_period)
    }

    /// (3.7)–(3.15) with g `revolutions`, and a row for each day's second pass if there are two.
    pub(super) fn new(mission: &Mission, revolutions: usize, two_passes: bool) -> Self {
        let limits = &mission.limits;
        let (daily, first) = (limits.revolutions_per_day as usize, revolutions + 1);
        let mut largest_changes =
            vec![limits.largest_burn_min; first + daily * mission.collect_days as usize];
        // No burn falls in the revolution of a day's first overflight.
        for limit in largest_changes[revolutions..].iter_mut().step_by(daily) {
            *limit = 0.0;
        }
        let mut timings = vec![Timing::exact(0, first, 0.0)];
        for from in (first..largest_changes.len()).step_by(daily) {
            if two_passes {
                timings.push(Timing::exact(from, from + limits.revolutions_between_passes(), 0.0));
            }
            timings.push(Timing::exact(from, from + daily, SIDEREAL_DAY_MIN));
        }
        Self {
            initial_period: limits.repeat_period_min(),
            periods: limits.periods(),
            largest_changes,
            timings,
            penalty: mission.penalty,
        }
    }

    /// Sets P₀, and r, the time to the first overflight.
    pub(super) fn aim(&mut self, initial_period: f64, arrival_min: f64) {
        self.initial_period = initial_period;
        self.timings[0].earliest = arrival_min;
        self.timings[0].latest = arrival_min;
    }

    /// Sets the second-pass rows of a program that has them.
    pub(super) fn set_second_pass(&mut self, geometry: PassGeometry) {
        for timing in self.timings.iter_mut().skip(1).step_by(2) {
            timing.extra = geometry.arc_deg / 360.0;
            timing.earliest = geometry.separation_min;
            timing.latest = geometry.separation_min;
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
        prices: Prices,
        offset: Col,
        arrival: &[(Col, f64)],
    ) -> Block {
        let period_changes: Vec<[Col; 2]> = self
            .largest_changes
            .iter()
            .map(|most| [(); 2].map(|()| lp.add_column(prices.fuel, 0.0..=*most)))
            .collect();
        let (lowest, highest) = self.period_offsets();
        let periods: Vec<Col> =
            period_changes.iter().map(|_| lp.add_column(0.0, lowest..=highest)).collect();
        // The terms of `factor` × Δ_j.
        let delta = |j: usize, factor: f64| {
            let [up, down] = period_changes[j];
            [(up, factor), (down, -factor)]
        };
        // (3.10): P_j = P_{j−1} + Δ_{j−1} + Δ_j.
        for j in 0..periods.len() {
            let before = if j == 0 { offset } else { periods[j - 1] };
            let mut terms = vec![(periods[j], 1.0), (before, -1.0)];
            terms.extend((j.saturating_sub(1)..=j).flat_map(|k| delta(k, -1.0)));
            lp.add_row(0.0..=0.0, terms);
        }
        let first_row = lp.num_rows();
        let mut slacks = Vec::new();
        // A revolution takes P_j / 2 to the fire's latitude, and (P_j + Δ_j) / 2 from there on.
        for (index, timing) in self.timings.iter().enumerate() {
            let [early, late] = [(); 2].map(|()| lp.add_column(prices.slack, 0.0..));
            let last = timing.to - 1;
            let mut terms = vec![(early, 1.0), (late, -1.0), (periods[last], 0.5 + timing.extra)];
            terms.extend(delta(last, timing.extra));
            if timing.from > 0 {
                terms.push((periods[timing.from - 1], 0.5));
            }
            let whole = |j: usize| delta(j, 0.5).into_iter().chain([(periods[j], 1.0)]);
            terms.extend((timing.from..last).flat_map(whole));
            if index == 0 {
                terms.extend(arrival);
            }
            let coasting = timing.revolutions() * self.initial_period;
            lp.add_row(timing.earliest - coasting..=timing.latest - coasting, terms);
            slacks.extend([early, late]);
        }
        Block { period_changes, slacks, first_row }
    }
}

/// Solves the programs as one LP on HiGHS, giving each one's optimum and its Δ_j.
pub(super) fn solve_on_highs(
    programs: &[Program],
    goal: Goal,
) -> Result<Vec<(Solution, Vec<f64>)>> {
    let mut lp = RowProblem::default();
    let add = |program: &Program| {
        let prices = match goal {
            Goal::LeastCost => Prices { fuel: 1.0, slack: program.penalty },
            Goal::LeastSlack => Prices { fuel: 0.0, slack: 1.0 },
        };
        // A column fixed at 0, whose reduced cost is the slope in the initial period.
        let offset = lp.add_column(0.0, 0.0..=0.0);
        (offset, program.add_to(&mut lp, prices, offset, &[]))
    };
    let blocks: Vec<_> = programs.iter().map(add).collect();
    let values = solve_lp(lp)?.get_solution();
    let read = |(offset, block): &(Col, Block)| {
        let period_changes: Vec<f64> =
            block.period_changes.iter().map(|[up, down]| values[*up] - values[*down]).collect();
        let solution = Solution {
            fuel: period_changes.iter().map(|delta| delta.abs()).sum(),
            slack: block.slacks.iter().map(|column| values[*column]).sum(),
            by_period: values.dual_columns()[offset.index()],
            by_arrival: values.dual_rows()[block.first_row],
        };
        (solution, period_changes)
    };
    Ok(blocks.iter().map(read).collect())
}

/// Minimises, trying the interior-point method if the simplex method loses its way.
pub(super) fn solve_lp(lp: RowProblem) -> Result<highs::SolvedModel> {
    let attempt = |method: &str| {
        let mut model = minimising(lp.clone())?;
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
