//! A scenario's best schedule: by the recursion, and by an LP if satellites then collide.

use good_lp::Solution;

use super::model::{Model, Openings};
use super::program::{Gate, SecondStage};
use super::question::Form;
use super::recursion::{Record, Recursion, Task};
use crate::stochastic::milp::{Milp, Point, Verdict};
use crate::stochastic::{Solver, Stop};
use crate::{Error, Result};

/// A tilt so slight that it only breaks ties, towards the least age.
const TIE_BREAK: f64 = 1e-11;

/// One network at one phase.
pub(super) struct Operation<'a> {
    pub model: &'a Model<'a>,
    pub network: &'a [usize],
    pub openings: &'a [Openings],
    pub buffers: &'a [f64],
}

impl Operation<'_> {
    /// The value if every satellite had the antennas to itself. It is exact for one satellite.
    pub fn value_uncontested(&self, scenario: usize, tilt: f64, work: &mut Recursion) -> f64 {
        let each = self.model.slices[scenario].iter().zip(self.openings).zip(self.buffers);
        each.map(|((slices, open), buffer)| work.run(slices, open, *buffer, tilt, &mut ())).sum()
    }

    pub fn value(&self, scenario: usize, tilt: f64, work: &mut Recursion) -> Result<f64> {
        if self.buffers.len() == 1 || !overloads(self.tasks_uncontested(scenario, tilt, work)) {
            return Ok(self.value_uncontested(scenario, tilt, work));
        }
        Ok(solve(self.program(scenario, tilt).0)?.1)
    }

    /// The best schedule; under no tilt, the one of least age among the best.
    pub fn tasks(&self, scenario: usize, tilt: f64, work: &mut Recursion) -> Result<Vec<Task>> {
        let tasks = self.tasks_uncontested(scenario, tilt, work);
        if self.buffers.len() == 1 || !overloads(tasks.clone()) {
            return Ok(tasks);
        }
        let (mut milp, stage) = self.program(scenario, tilt);
        if tilt == 0.0 {
            let most = solve(milp.clone())?.0.eval(&stage.download);
            milp.constraints.push(stage.download.clone().geq(most * (1.0 - 1e-10)));
            milp.objective = stage.holding.clone() / -3600.0;
        }
        Ok(stage.tasks(&solve(milp)?.0))
    }

    fn tasks_uncontested(&self, scenario: usize, tilt: f64, work: &mut Recursion) -> Vec<Task> {
        let mut tasks = Vec::new();
        for (satellite, slices) in self.model.slices[scenario].iter().enumerate() {
            let (open, buffer) = (&self.openings[satellite], self.buffers[satellite]);
            let mut record = Record::default();
            work.run(slices, open, buffer, tilt.max(TIE_BREAK), &mut record);
            tasks.extend(record.tasks(satellite));
        }
        tasks
    }

    fn program(&self, scenario: usize, tilt: f64) -> (Milp, SecondStage) {
        let mut gates = vec![Gate::Closed; self.model.coefficients.stations.len()];
        self.network.iter().for_each(|station| gates[*station] = Gate::Open);
        let mut milp = Milp::default();
        let stage =
            SecondStage::add(&mut milp, self.model, scenario, self.buffers, &gates, Form::Buffer);
        milp.objective = stage.download.clone() - stage.holding.clone() * tilt;
        (milp, stage)
    }
}

/// Whether some antenna is asked for more time than there is.
fn overloads(mut tasks: Vec<Task>) -> bool {
    let antenna = |task: &Task| (task.start_us, task.station);
    tasks.retain(|task| task.station.is_some());
    tasks.sort_by_key(antenna);
    let mut loads = tasks.chunk_by(|a, b| antenna(a) == antenna(b));
    loads.any(|users| users.iter().map(|task| task.share).sum::<f64>() > 1.0 + 1e-9)
}

fn solve(milp: Milp) -> Result<(Point, f64)> {
    match milp.solve(Solver::Highs, 0.0, &Stop::default())? {
        Verdict::Found(point, value) => Ok((point, value)),
        _ => Err(Error::solver("HiGHS found no schedule, though doing nothing is one")),
    }
}
