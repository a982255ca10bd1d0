//! Satellites that want one antenna at once: the recursion where they do not, an LP where they do.
//!
//! The span is cut into blocks, and each block's collections are scheduled as if no others
//! existed. That can only raise the total, so if every block is done before the next begins,
//! the schedules together are optimal. A block that runs over takes in its successors.

use good_lp::Solution;

use super::model::Slice;
use super::operation::Operation;
use super::program::{Gate, SecondStage};
use super::question::Form;
use super::recursion::{Recursion, Task};
use crate::stochastic::milp::{Milp, Point, Verdict};
use crate::stochastic::{Solver, Stop};
use crate::{Error, Result};

/// Whether some antenna is asked for more time than there is.
pub(super) fn overloads(tasks: &[Task]) -> bool {
    let antenna = |task: &&Task| (task.start_us, task.station);
    let mut downloads: Vec<&Task> = tasks.iter().filter(|task| task.station.is_some()).collect();
    downloads.sort_by_key(antenna);
    let mut loads = downloads.chunk_by(|a, b| antenna(a) == antenna(b));
    loads.any(|users| users.iter().map(|task| task.share).sum::<f64>() > 1.0 + 1e-9)
}

/// The best schedule that gives each antenna one satellite at a time.
pub(super) fn resolve(
    operation: &Operation,
    scenario: usize,
    tilt: f64,
    work: &mut Recursion,
) -> Result<Vec<Task>> {
    let own = &operation.model.slices[scenario];
    let windows = own.iter().flat_map(|slices| super::model::windows(slices));
    let mut cuts: Vec<i64> = windows.map(|window| window[0].start_us).chain([i64::MAX]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let (mut schedule, mut first, mut reach) = (Vec::new(), 0, 1);
    while first + 1 < cuts.len() {
        let last = (first + reach).min(cuts.len() - 1);
        let (from, until) = (cuts[first], cuts[last]);
        let alone = |slices: &Vec<Slice>| {
            let rest = &slices[slices.partition_point(|slice| slice.start_us < from)..];
            let own = |slice: &Slice| Slice {
                amount: if slice.start_us < until { slice.amount } else { 0.0 },
                ..*slice
            };
            rest.iter().map(own).collect()
        };
        let tasks =
            operation.tasks_uncontested(&own.iter().map(alone).collect::<Vec<_>>(), tilt, work);
        let done = match tasks.iter().all(|task| task.end_us <= until) {
            true if overloads(&tasks) => solve_block(operation, scenario, (from, until), tilt)?,
            is_in_time => is_in_time.then_some(tasks),
        };
        match done {
            Some(mut tasks) => {
                schedule.append(&mut tasks);
                (first, reach) = (last, 1);
            }
            // Growing by a share keeps the work linear when satellites are never idle.
            None => reach += 1 + reach / 3,
        }
    }
    Ok(schedule)
}

/// The block's LP, with data that is left at its end valued as if sent then. `None` if some is.
fn solve_block(
    operation: &Operation,
    scenario: usize,
    block: (i64, i64),
    tilt: f64,
) -> Result<Option<Vec<Task>>> {
    let Operation { model, network, buffers, .. } = operation;
    let mut gates = vec![Gate::Closed; model.coefficients.stations.len()];
    network.iter().for_each(|station| gates[*station] = Gate::Open);
    let mut milp = Milp::default();
    let stage =
        SecondStage::add(&mut milp, model, (scenario, block), buffers, &gates, Form::Buffer);
    let mut sent = stage.download.clone();
    if block.1 < i64::MAX {
        sent += stage.left_over.clone();
    }
    milp.objective = sent.clone() - stage.holding.clone() * tilt;
    if tilt == 0.0 {
        let most = solve(milp.clone())?.eval(&sent);
        milp.constraints.push(sent.geq(most * (1.0 - 1e-11)));
        milp.objective = stage.holding.clone() / -3600.0;
    }
    let point = solve(milp)?;
    Ok((block.1 == i64::MAX || point.eval(&stage.left_over) < 1e-9 * point.eval(&stage.download))
        .then(|| stage.tasks(&point)))
}

fn solve(milp: Milp) -> Result<Point> {
    match milp.solve(Solver::Highs, 0.0, &Stop::default())? {
        Verdict::Found(point, _) => Ok(point),
        _ => Err(Error::solver("HiGHS found no schedule, though doing nothing is one")),
    }
}
