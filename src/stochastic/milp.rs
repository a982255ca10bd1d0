//! A mixed-integer program in good_lp's terms, solved with a bound on HiGHS or CBC.

use std::path::Path;

use good_lp::{Constraint, Expression, ProblemVariables, Solution, SolverModel, Variable};
use highs::{HighsModelStatus, HighsSolutionStatus};
use serde::{Deserialize, Serialize};

use super::highs_ffi;
use crate::monitor::Stop;
use crate::{Error, Result};

/// The solver for mixed-integer programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Solver {
    /// HiGHS, which is built in.
    #[default]
    Highs,
    /// CBC, which needs the Cargo feature `cbc`.
    Cbc,
}

impl Solver {
    /// Refuses a solver that this build lacks.
    pub fn check(self) -> Result<()> {
        if self == Self::Cbc && !cfg!(feature = "cbc") {
            return Err(Error::input("this build has no CBC").hint(
                "use --solver highs, or install coinor-libcbc-dev and build with `--features cbc`",
            ));
        }
        Ok(())
    }
}

/// A program to be maximised.
#[derive(Clone, Default)]
pub(crate) struct Milp {
    pub variables: ProblemVariables,
    pub constraints: Vec<Constraint>,
    pub objective: Expression,
}

pub(crate) enum Verdict {
    /// The best point found, and a bound that no point beats.
    Found(Point, f64),
    Infeasible,
    /// Stopped before any point was found.
    Stopped,
}

pub(crate) struct Point(std::collections::HashMap<Variable, f64>);

impl Solution for Point {
    fn status(&self) -> good_lp::SolutionStatus {
        good_lp::SolutionStatus::Optimal
    }

    fn value(&self, variable: Variable) -> f64 {
        self.0[&variable]
    }
}

impl Milp {
    pub fn solve(self, solver: Solver, gap: f64, stop: &Stop) -> Result<Verdict> {
        solver.check()?;
        #[cfg(feature = "cbc")]
        if solver == Solver::Cbc {
            return self.solve_on_cbc(gap, stop);
        }
        let columns: Vec<Variable> = self.columns().collect();
        let is_integer = self.variables.iter_variables_with_def().any(|(_, def)| def.is_integer());
        let mut model = self.into_highs()?;
        model.set_option("mip_rel_gap", gap);
        // The plain LPs are small, and presolve would take most of their time.
        model.set_option("presolve", if is_integer { "choose" } else { "off" });
        let solved = highs_ffi::solve(model, stop)?;
        let optimal = match solved.status() {
            HighsModelStatus::Optimal | HighsModelStatus::ModelEmpty => true,
            HighsModelStatus::Infeasible => return Ok(Verdict::Infeasible),
            _ if stop.is_due() => false,
            HighsModelStatus::ReachedTimeLimit => false,
            status => return Err(highs_ffi::failure(status)),
        };
        if !optimal && solved.primal_solution_status() != HighsSolutionStatus::Feasible {
            return Ok(Verdict::Stopped);
        }
        let bound = if is_integer {
            solved.double_info_value(c"mip_dual_bound").map_err(highs_ffi::failure)?
        } else {
            solved.objective_value()
        };
        let solution = solved.get_solution();
        let values = columns.into_iter().zip(solution.columns().iter().copied());
        Ok(Verdict::Found(Point(values.collect()), bound))
    }

    /// Writes it to a path that ends in `.mps`.
    pub fn write_mps(self, path: &Path) -> Result<()> {
        highs_ffi::write_mps(&mut self.into_highs()?, path)
    }

    fn columns(&self) -> impl Iterator<Item = Variable> + '_ {
        self.variables.iter_variables_with_def().map(|(variable, _)| variable)
    }

    fn into_highs(self) -> Result<highs::Model> {
        let problem = self.variables.maximise(self.objective).using(good_lp::highs);
        let model = problem.with_all(self.constraints).try_into_inner();
        model.map(highs_ffi::keep_on_this_thread).map_err(highs_ffi::failure)
    }

    #[cfg(feature = "cbc")]
    fn solve_on_cbc(self, gap: f64, stop: &Stop) -> Result<Verdict> {
        let columns: Vec<Variable> = self.columns().collect();
        // Minimising keeps the sign of CBC's bound the same whether or not it had to branch.
        let mut problem = self.variables.minimise(-self.objective).using(good_lp::coin_cbc);
        problem.set_parameter("log", "0");
        problem.set_parameter("slog", "0");
        problem.set_parameter("ratiogap", &gap.to_string());
        if let Some(seconds) = stop.remaining_s() {
            problem.set_parameter("seconds", &seconds.to_string());
        }
        let solution = match problem.with_all(self.constraints).solve() {
            Ok(solution) => solution,
            Err(good_lp::ResolutionError::Infeasible) => return Ok(Verdict::Infeasible),
            Err(_) if stop.is_due() => return Ok(Verdict::Stopped),
            Err(cause) => return Err(Error::solver(format!("CBC failed: {cause}"))),
        };
        let raw = solution.model();
        // CBC's stand-in for infinity, when it has no point yet.
        if raw.obj_value().abs() > 1e30 {
            return Ok(Verdict::Stopped);
        }
        let closed = raw.is_proven_optimal() && gap == 0.0;
        let bound = -if closed { raw.obj_value() } else { raw.best_possible_value() };
        let values = columns.into_iter().map(|column| (column, solution.value(column)));
        Ok(Verdict::Found(Point(values.collect()), bound))
    }
}
