//! How far an optimal basis stays optimal as the arrival time grows.

use super::row::{Grip, Sums};
use super::{Simplex, TOLERANCE};
use crate::design::program::{Program, Solution};

/// Up to `minutes` later, the optimum moves in a straight line.
#[derive(Default)]
pub(in crate::design) struct Reach {
    pub minutes: f64,
    fuel_rate: f64,
    slack_rate: f64,
    /// Of each Δ_j.
    rates: Vec<f64>,
    sums: Sums,
}

impl Reach {
    pub fn solution(&self, base: Solution, later: f64) -> Solution {
        Solution {
            fuel: base.fuel + later * self.fuel_rate,
            slack: base.slack + later * self.slack_rate,
            ..base
        }
    }

    pub fn changes<'a>(&'a self, base: &'a [f64], later: f64) -> impl Iterator<Item = f64> + 'a {
        base.iter().zip(&self.rates).map(move |(change, rate)| change + later * rate)
    }

    /// Shortens the reach so that `value`, moving at `rate`, stays within `low` and `high`.
    fn keep(&mut self, value: f64, rate: f64, (low, high): (f64, f64)) {
        let room = if rate > 0.0 { high - value } else { value - low };
        self.minutes = self.minutes.min((room + TOLERANCE).max(0.0) / rate.abs());
    }
}

impl Simplex {
    /// The reach of the basis that has just solved `program`.
    pub(in crate::design) fn find_reach(&mut self, program: &Program, reach: &mut Reach) {
        reach.rates.clear();
        reach.rates.resize(self.extent, 0.0);
        (reach.minutes, reach.fuel_rate, reach.slack_rate) = (0.0, 0.0, 0.0);
        if self.is_on_highs {
            return;
        }
        reach.minutes = f64::INFINITY;
        self.small.clear();
        self.small.extend(self.tight.iter().map(|index| f64::from(*index == 0)));
        self.lu.solve_transposed(&mut self.small);
        for (&(column, sign), &rate) in self.basic.iter().zip(&self.small) {
            reach.rates[column] = rate;
            reach.fuel_rate += sign * rate;
            reach.keep(sign * self.changes[column], sign * rate, (0.0, program.largest[column]));
        }
        reach.sums.of(&reach.rates);
        for (index, row) in self.rows.iter().enumerate() {
            let Some(allowed) = row.allowed() else { continue };
            let rate = reach.sums.value(row) - f64::from(index == 0);
            reach.keep(self.sums.value(row), rate, allowed);
            if let Grip::Slipping(side) = row.grip {
                reach.slack_rate -= side * rate;
            }
        }
        for revolution in 1..=(self.extent + 1).min(program.largest.len()) {
            let period = program.initial_period + self.sums.period_offset(revolution);
            reach.keep(period, reach.sums.period_offset(revolution), program.periods);
        }
    }
}
