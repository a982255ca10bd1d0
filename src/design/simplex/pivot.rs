//! One step of the dual simplex method, flipping burns between their breakpoints on the way.

use super::row::{Grip, combine};
use super::{Simplex, Violation};
use crate::design::program::Program;

/// Rates below this are rounding.
const NEGLIGIBLE: f64 = 1e-10;

#[derive(Clone, Copy)]
enum Place {
    Burn(usize),
    /// A row's dual passes zero.
    Zero(usize),
    /// A row's dual reaches the penalty.
    Cap(usize),
}

/// Where, along the dual direction, something changes.
#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    step: f64,
    rate: f64,
    place: Place,
}

impl Simplex {
    pub(super) fn pivot(&mut self, program: &Program, violation: Violation) -> Option<()> {
        let mut ascent = self.set_direction(violation);
        self.breakpoints.clear();
        for (&index, &rate) in
            self.tight.iter().zip(&self.small).filter(|(_, rate)| rate.abs() > NEGLIGIBLE)
        {
            let row = &self.rows[index];
            let step = (row.penalty.copysign(rate) - row.dual) / rate;
            self.breakpoints.extend(step.is_finite().then_some(Breakpoint {
                step,
                rate,
                place: Place::Cap(index),
            }));
            if row.low < row.high && row.grip == Grip::Tight(-rate.signum()) {
                self.breakpoints.push(Breakpoint {
                    step: -row.dual / rate,
                    rate,
                    place: Place::Zero(index),
                });
            }
        }
        self.basic.iter().for_each(|(column, _)| self.direction[*column] = 0.0);
        for column in (0..self.extent).filter(|column| program.largest[*column] > 0.0) {
            self.breakpoints.extend(self.next_breakpoint(column));
        }
        loop {
            let nearest = (1..self.breakpoints.len()).fold(0, |best, k| {
                if self.breakpoints[k].step < self.breakpoints[best].step { k } else { best }
            });
            let Breakpoint { rate, place, .. } =
                (!self.breakpoints.is_empty()).then(|| self.breakpoints.swap_remove(nearest))?;
            let way = rate.signum();
            match place {
                Place::Cap(index) => break self.rows[index].grip = Grip::Slipping(way),
                Place::Zero(index) => {
                    let row = &mut self.rows[index];
                    ascent -= rate.abs() * (row.high - row.low);
                    row.grip = if ascent > 0.0 { Grip::Tight(way) } else { Grip::Loose };
                }
                Place::Burn(column) => {
                    ascent -= rate.abs() * program.largest[column];
                    let level = self.levels[column];
                    if ascent > 0.0 {
                        self.levels[column] += way;
                        self.breakpoints.extend(self.next_breakpoint(column));
                    } else {
                        let at = self.basic.partition_point(|(other, _)| *other < column);
                        self.basic.insert(at, (column, if level == 0.0 { way } else { level }));
                    }
                }
            }
            if ascent <= 0.0 {
                break;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn next_breakpoint(&self, column: usize) -> Option<Breakpoint> {
        let (rate, level) = (self.direction[column], self.levels[column]);
        (rate.abs() > NEGLIGIBLE && level * rate <= 0.0).then(|| {
            let goal = self.prices[column].copysign(if level == 0.0 { rate } else { level });
            Breakpoint {
                step: (goal - self.worth[column]) / rate,
                rate,
                place: Place::Burn(column),
            }
        })
    }

    /// Takes the violator out of the basis, and leaves the rates of the tight rows' duals in
    /// `small` and of the burns' worth in `direction`. Gives the dual objective's slope.
    fn set_direction(&mut self, violation: Violation) -> f64 {
        self.small.clear();
        let ascent = match violation {
            Violation::Burn(index, way, excess) => {
                self.small
                    .extend((0..self.basic.len()).map(|k| if k == index { way } else { 0.0 }));
                self.lu.solve(&mut self.small);
                let (column, sign) = self.basic.remove(index);
                self.levels[column] = if way == sign { sign } else { 0.0 };
                excess
            }
            Violation::Row(index, way, excess) => {
                let row = &mut self.rows[index];
                self.small.extend(self.basic.iter().map(|(column, _)| -way * row.at(*column)));
                self.lu.solve(&mut self.small);
                row.grip =
                    Grip::Tight(if let Grip::Slipping(side) = row.grip { side } else { way });
                self.extent = self.extent.max(row.to);
                self.tight.push(index);
                self.small.push(way);
                excess
            }
        };
        let weighted =
            self.tight.iter().zip(&self.small).map(|(index, rate)| (&self.rows[*index], *rate));
        combine(weighted, &mut self.direction[..self.extent], &mut self.sums);
        ascent
    }
}
