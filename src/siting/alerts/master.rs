//! The master problem of the choice of stations, in which a station may be chosen in part.

use highs::{Col, HighsModelStatus, Model, RowProblem, SolvedModel};

use super::feasible::Rules;
use crate::stochastic::highs_ffi::{failure, minimising};
use crate::stochastic::lshaped::{Cut, Master, Proposal};
use crate::{Error, Result};

/// HiGHS would drop smaller coefficients.
const SMALLEST_SLOPE: f64 = 1e-8;
/// A cut that the last solution meets this nearly would change nothing.
const SLACK: f64 = 1e-7;
/// Past this many cuts, those that have long been slack are dropped: each slows every solve.
const MOST_CUTS: usize = 400;

struct StoredCut {
    cut: Cut,
    /// The last solve in which it held the solution up.
    last_used: usize,
}

pub(super) struct StationMaster {
    /// `None` only while HiGHS has it, or after that failed.
    model: Option<Model>,
    rules: Rules,
    /// Each station's choice, and then each part's loss as far as the cuts know it.
    columns: Vec<Col>,
    /// By station: whether it is in or out of all networks under search, or open.
    settled: Vec<Option<bool>>,
    cuts: Vec<StoredCut>,
    /// The last solution, by column.
    solution: Vec<f64>,
    solves: usize,
    most_cuts: usize,
}

impl StationMaster {
    pub fn new(rules: Rules, parts: usize) -> Result<Self> {
        let stations = rules.costs.len();
        let mut master = Self {
            model: None,
            rules,
            columns: Vec::new(),
            settled: vec![None; stations],
            cuts: Vec::new(),
            solution: vec![0.0; stations + parts],
            solves: 0,
            most_cuts: MOST_CUTS,
        };
        master.rebuild().map(|()| master)
    }

    fn range(&self, station: usize) -> std::ops::RangeInclusive<f64> {
        self.settled[station].map_or(0.0..=1.0, |is_in| f64::from(is_in)..=f64::from(is_in))
    }

    fn rebuild(&mut self) -> Result<()> {
        let Rules { costs, count, budget, .. } = &self.rules;
        let mut lp = RowProblem::default();
        let choices: Vec<Col> =
            (0..costs.len()).map(|station| lp.add_column(0.0, self.range(station))).collect();
        let parts = (costs.len()..self.solution.len()).map(|_| lp.add_column(1.0, 0.0..));
        self.columns = choices.iter().copied().chain(parts).collect();
        lp.add_row(
            1.0..=(*count).min(costs.len()) as f64,
            choices.iter().map(|column| (*column, 1.0)),
        );
        if budget.is_finite() && *budget > 0.0 {
            // A station that costs more than the budget is settled as out.
            let shares =
                choices.iter().zip(costs).map(|(column, cost)| (*column, (cost / budget).min(2.0)));
            lp.add_row(..=1.0, shares.filter(|(_, share)| *share > SMALLEST_SLOPE));
        }
        for StoredCut { cut, .. } in &self.cuts {
            lp.add_row(cut.constant.., self.terms(cut));
        }
        let mut model = minimising(lp)?;
        // Presolve would throw away the basis of the round before.
        model.set_option("presolve", "off");
        self.model = Some(model);
        Ok(())
    }

    fn terms(&self, cut: &Cut) -> Vec<(Col, f64)> {
        let slopes = self.columns.iter().zip(&cut.slope).filter(|(_, slope)| **slope != 0.0);
        let part = cut.part.map(|part| (self.columns[self.settled.len() + part], 1.0));
        slopes.map(|(column, slope)| (*column, -slope)).chain(part).collect()
    }

    /// Keeps to the networks that have or lack the stations that are `settled`.
    pub fn settle(&mut self, settled: &[Option<bool>]) {
        for (station, choice) in settled.iter().enumerate() {
            if std::mem::replace(&mut self.settled[station], *choice) != *choice {
                let range = self.range(station);
                if let Some(model) = &mut self.model {
                    model.change_column_bounds(self.columns[station], range);
                }
            }
        }
    }

    /// How far the last solution is above `cut`.
    fn clearance(&self, cut: &Cut) -> f64 {
        let part = cut.part.map_or(0.0, |part| self.solution[self.settled.len() + part]);
        part - cut.height(&self.solution)
    }

    /// Takes the model to solve it, and gives its least cost.
    fn run(&mut self) -> Result<(SolvedModel, f64)> {
        let model = self.model.take().ok_or_else(|| Error::solver("the master problem is lost"))?;
        let solved = model.try_solve().map_err(failure)?;
        let bound = match solved.status() {
            HighsModelStatus::Optimal => solved.objective_value(),
            HighsModelStatus::Infeasible => f64::INFINITY,
            status => return Err(failure(status)),
        };
        Ok((solved, bound))
    }

    /// Drops the half of the cuts that have been of no use for longest.
    fn thin(&mut self) -> Result<()> {
        self.cuts.sort_by_key(|known| std::cmp::Reverse(known.last_used));
        self.cuts.truncate(self.most_cuts / 2);
        // Room that grows ensures that no cut is dropped and found again without end.
        self.most_cuts += 1;
        self.rebuild()
    }
}

impl Master for StationMaster {
    fn add(&mut self, mut cut: Cut) -> Result<()> {
        if self.solves > 0 && self.clearance(&cut) > -SLACK {
            return Ok(());
        }
        // Slopes are never positive, so the cut stays true with a small one taken at its worst.
        for slope in cut.slope.iter_mut().filter(|slope| slope.abs() < SMALLEST_SLOPE) {
            cut.constant += std::mem::take(slope);
        }
        let terms = self.terms(&cut);
        if let Some(model) = &mut self.model {
            model.try_add_row(cut.constant.., terms).map_err(failure)?;
        }
        self.cuts.push(StoredCut { cut, last_used: self.solves + 1 });
        Ok(())
    }

    /// Where no network is left, the bound is infinite.
    fn solve(&mut self) -> Result<Option<Proposal>> {
        if self.cuts.len() > self.most_cuts {
            self.thin()?;
        }
        // After many changes the simplex method can lose its way, and a fresh start mends that.
        let (solved, bound) = self.run().or_else(|_| self.rebuild().and_then(|()| self.run()))?;
        if bound.is_finite() {
            self.solution = solved.get_solution().columns().to_vec();
            self.solves += 1;
            for known in 0..self.cuts.len() {
                if self.clearance(&self.cuts[known].cut) <= SLACK {
                    self.cuts[known].last_used = self.solves;
                }
            }
        }
        self.model = Some(solved.into());
        let choices =
            self.solution[..self.settled.len()].iter().map(|choice| choice.clamp(0.0, 1.0));
        Ok(Some(Proposal { point: choices.collect(), bound }))
    }
}
