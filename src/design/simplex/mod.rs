//! A dual simplex method for burn programs, which keeps its basis from one to the next.
//!
//! With the periods substituted out, a program has only a handful of tight rows, and every row
//! is a constant and then a straight line in j. A pivot then costs a few passes over the burns,
//! which is far less than a general solver's set-up. HiGHS takes over if a solve cannot be verified.

mod lu;
mod pivot;
mod reuse;
mod row;

use lu::Lu;
use row::{Grip, Row, Sums, combine};

use super::program::{Program, Solution, solve_on_highs};
use crate::Result;
pub(super) use reuse::Reach;

/// How far, in minutes, a row or a burn may stray.
const TOLERANCE: f64 = 1e-9;

/// A burn's price is 1 and a trace more, which breaks the ties that would otherwise cycle.
fn price(column: usize) -> f64 {
    1.0 + 1e-9 * ((column as u32).wrapping_mul(2_654_435_769) as f64 / u32::MAX as f64)
}

/// What must leave the basis, the direction in which its dual moves, and by how much it is off.
enum Violation {
    Burn(usize, f64, f64),
    Row(usize, f64, f64),
}

#[derive(Default)]
pub(crate) struct Simplex {
    /// The timings, then the period limits that have been met.
    rows: Vec<Row>,
    /// Indices of the tight rows, sorted.
    tight: Vec<usize>,
    /// The burns strictly between their breakpoints, sorted, with their signs.
    basic: Vec<(usize, f64)>,
    /// For each other burn: −1, 0 or 1 times its limit.
    levels: Vec<f64>,
    /// Burns from here on are all zero.
    extent: usize,
    prices: Vec<f64>,
    worth: Vec<f64>,
    changes: Vec<f64>,
    direction: Vec<f64>,
    sums: Sums,
    lu: Lu,
    small: Vec<f64>,
    breakpoints: Vec<pivot::Breakpoint>,
    is_on_highs: bool,
}

impl Simplex {
    /// Solves the program, from the last optimal basis if the shape is the same.
    pub fn solve(&mut self, program: &Program) -> Result<Solution> {
        let is_warm = !self.is_on_highs && self.levels.len() == program.largest.len();
        for is_cold in [false, true].into_iter().skip(usize::from(!is_warm)) {
            self.load(program, is_cold);
            if let Some(solution) = self.optimise(program) {
                return Ok(solution);
            }
        }
        let (solution, changes) = solve_on_highs(std::slice::from_ref(program), false)?.remove(0);
        (self.is_on_highs, self.extent, self.changes) = (true, changes.len(), changes);
        Ok(solution)
    }

    /// The Δ_j of the last solve; those that follow are zero.
    pub fn changes(&self) -> &[f64] {
        &self.changes[..self.extent]
    }

    fn load(&mut self, program: &Program, is_cold: bool) {
        let count = program.largest.len();
        if is_cold {
            let zeros = || vec![0.0; count];
            let (levels, worth, changes, direction) = (zeros(), zeros(), zeros(), zeros());
            *self = Self {
                levels,
                worth,
                changes,
                direction,
                prices: (0..count).map(price).collect(),
                ..Self::default()
            };
            self.rows = program.timings.iter().map(|timing| Row::timing(timing, program)).collect();
        }
        for (index, row) in self.rows.iter_mut().enumerate() {
            let (grip, to) = (row.grip, row.to);
            *row = program
                .timings
                .get(index)
                .map_or_else(|| Row::period(to, program), |own| Row::timing(own, program));
            row.grip = grip;
        }
    }

    fn optimise(&mut self, program: &Program) -> Option<Solution> {
        for round in 0..200 + 40 * self.rows.len() {
            self.solve_duals()?;
            if round == 0 {
                self.restore_dual_feasibility()?;
            }
            self.solve_burns(program);
            match self.find_violation(program) {
                Some(violation) => self.pivot(program, violation)?,
                None => return self.verify(program),
            }
        }
        None
    }

    /// Factors the basis, and prices each row and each burn.
    fn solve_duals(&mut self) -> Option<()> {
        let Self { rows, tight, basic, small, .. } = self;
        tight.clear();
        tight.extend((0..rows.len()).filter(|i| matches!(rows[*i].grip, Grip::Tight(_))));
        (tight.len() == basic.len()).then_some(())?;
        self.lu.factor(basic.len(), |b, t| rows[tight[t]].at(basic[b].0))?;
        small.clear();
        small.extend(basic.iter().map(|(column, sign)| sign * self.prices[*column]));
        let mut extent = 0;
        for row in rows.iter_mut() {
            row.dual = if let Grip::Slipping(sign) = row.grip { sign * row.penalty } else { 0.0 };
            if row.dual != 0.0 {
                small
                    .iter_mut()
                    .zip(&*basic)
                    .for_each(|(own, (column, _))| *own -= row.dual * row.at(*column));
            }
            extent = if row.grip == Grip::Loose { extent } else { extent.max(row.to) };
        }
        self.lu.solve(small);
        tight.iter().zip(&*small).for_each(|(i, dual)| rows[*i].dual = *dual);
        if extent < self.extent {
            [&mut self.levels, &mut self.worth, &mut self.changes]
                .iter_mut()
                .for_each(|all| all[extent..self.extent].fill(0.0));
        }
        self.extent = extent;
        combine(rows.iter().map(|row| (row, row.dual)), &mut self.worth[..extent], &mut self.sums);
        Some(())
    }

    /// Every burn is bounded, so after the rows change it can be moved to the side its price asks.
    fn restore_dual_feasibility(&mut self) -> Option<()> {
        for column in 0..self.extent {
            let excess = self.worth[column].abs() - self.prices[column];
            if excess.abs() > 1e-11 {
                self.levels[column] = if excess > 0.0 { self.worth[column].signum() } else { 0.0 };
            }
        }
        for row in
            self.rows.iter_mut().filter(|row| matches!(row.grip, Grip::Tight(_)) && row.dual != 0.0)
        {
            row.grip = (row.dual.abs() <= row.penalty).then_some(Grip::Tight(row.dual.signum()))?;
        }
        Some(())
    }

    fn solve_burns(&mut self, program: &Program) {
        let Self { rows, changes, small, sums, .. } = self;
        let changes = &mut changes[..self.extent];
        changes
            .iter_mut()
            .zip(&self.levels)
            .zip(&program.largest)
            .for_each(|((own, level), most)| *own = level * most);
        self.basic.iter().for_each(|(column, _)| changes[*column] = 0.0);
        sums.of(changes);
        small.clear();
        small.extend(self.tight.iter().map(|i| rows[*i].target() - sums.value(&rows[*i])));
        self.lu.solve_transposed(small);
        self.basic.iter().zip(&*small).for_each(|((column, _), own)| changes[*column] = *own);
        sums.of(changes);
    }

    /// The worst burn, or else the earliest row: settling the past first keeps the basis small.
    fn find_violation(&mut self, program: &Program) -> Option<Violation> {
        let (mut found, mut worst) = (None, TOLERANCE);
        for (index, &(column, sign)) in self.basic.iter().enumerate() {
            let size = sign * self.changes[column];
            for (excess, way) in [(size - program.largest[column], sign), (-size, -sign)] {
                if excess > worst {
                    (found, worst) = (Some(Violation::Burn(index, way, excess)), excess);
                }
            }
        }
        let off = |(index, row): (usize, &Row)| {
            let (low, high) = row.allowed()?;
            let value = self.sums.value(row);
            let (way, excess) = if value < low { (1.0, low - value) } else { (-1.0, value - high) };
            (excess > TOLERANCE).then_some(Violation::Row(index, way, excess))
        };
        found
            .or_else(|| self.rows.iter().enumerate().find_map(off))
            .or_else(|| self.add_period_limit(program))
    }

    fn add_period_limit(&mut self, program: &Program) -> Option<Violation> {
        let (low, high) = program.period_offsets();
        let (mut found, mut worst) = (None, 10.0 * TOLERANCE);
        for revolution in 1..=(self.extent + 1).min(program.largest.len()) {
            let offset = self.sums.period_offset(revolution);
            let excess = (low - offset).max(offset - high);
            if excess > worst {
                (found, worst) =
                    (Some((revolution, if offset < low { 1.0 } else { -1.0 })), excess);
            }
        }
        let (revolution, way) = found?;
        // A limit that no longer binds gives up its place, so that no other row's index moves.
        let is_spare = |index: &usize| self.rows[*index].grip == Grip::Loose;
        let index =
            (program.timings.len()..self.rows.len()).find(is_spare).unwrap_or(self.rows.len());
        self.rows.resize(self.rows.len().max(index + 1), self.rows[0]);
        self.rows[index] = Row::period(revolution, program);
        Some(Violation::Row(index, way, worst))
    }

    /// The solution, if its cost meets the bound that the duals prove.
    fn verify(&self, program: &Program) -> Option<Solution> {
        let mut solution = Solution { by_arrival: self.rows[0].dual, ..Solution::default() };
        let mut bound = 0.0;
        for row in self.rows.iter().filter(|row| row.grip != Grip::Loose) {
            let miss = (row.target() - self.sums.value(row)).abs();
            match row.grip {
                Grip::Slipping(_) => solution.slack += miss,
                _ => (miss < 1e-7 && row.dual.abs() < 1.000_001 * row.penalty).then_some(())?,
            }
            solution.by_period -= row.dual * row.revolutions;
            bound += row.dual * if row.dual > 0.0 { row.low } else { row.high };
        }
        for column in 0..self.extent {
            solution.fuel += self.changes[column].abs();
            bound -=
                program.largest[column] * (self.worth[column].abs() - self.prices[column]).max(0.0);
        }
        let cost = solution.fuel + program.penalty * solution.slack;
        ((cost - bound).abs() <= 1e-7 * (1.0 + cost)).then_some(solution)
    }
}
