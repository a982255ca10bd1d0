//! One network at one phase: each scenario's best value and schedule.

use super::contention;
use super::model::{Model, Openings, Slice};
use super::recursion::{Record, Recursion, Task, totals};
use crate::Result;

/// A tilt so slight that it only breaks ties, towards the least age.
const TIE_BREAK: f64 = 1e-11;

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
        if self.buffers.len() == 1 {
            return Ok(self.value_uncontested(scenario, tilt, work));
        }
        let (download, holding) = totals(&self.tasks(scenario, tilt, work)?);
        Ok(download - tilt * holding)
    }

    /// The best schedule; under no tilt, the one of least age among the best.
    pub fn tasks(&self, scenario: usize, tilt: f64, work: &mut Recursion) -> Result<Vec<Task>> {
        let tasks = self.tasks_uncontested(&self.model.slices[scenario], tilt, work);
        match self.buffers.len() > 1 && contention::overloads(&tasks) {
            true => contention::resolve(self, scenario, tilt, work),
            false => Ok(tasks),
        }
    }

    /// Each satellite's best schedule for these `slices`, if it had the antennas to itself.
    pub fn tasks_uncontested(
        &self,
        slices: &[Vec<Slice>],
        tilt: f64,
        work: &mut Recursion,
    ) -> Vec<Task> {
        let mut tasks = Vec::new();
        for (satellite, slices) in slices.iter().enumerate() {
            let (open, buffer) = (&self.openings[satellite], self.buffers[satellite]);
            let mut record = Record::default();
            work.run(slices, open, buffer, tilt.max(TIE_BREAK), &mut record);
            tasks.extend(record.tasks(satellite));
        }
        tasks
    }
}
