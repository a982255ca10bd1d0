//! What a network does in one scenario, and when.

use super::model::Model;
use super::task::Task;
use crate::tables::Activity;
use crate::time::after;

/// An amount, or a share of time, this small is rounding.
const ROUNDING: f64 = 1e-9;

impl Activity {
    /// Whether `next` goes on with the same thing, with no pause in either.
    fn runs_into(&self, next: &Self) -> bool {
        self.satellite == next.satellite
            && self.station == next.station
            && self.end == next.start
            && self.time_share.min(next.time_share) > 1.0 - ROUNDING
    }
}

impl Model<'_> {
    /// Joins the tasks that only the edges of other stations' windows keep apart.
    pub(super) fn activities(&self, tasks: &[Task]) -> Vec<Activity> {
        let coefficients = self.coefficients;
        let mut activities: Vec<Activity> = Vec::new();
        let mut held = vec![0.0; coefficients.satellites.len()];
        for slice in tasks.chunk_by(|a, b| a.satellite == b.satellite && a.time == b.time) {
            let held = &mut held[slice[0].satellite];
            *held += slice.iter().map(Task::inflow).sum::<f64>();
            for task in slice {
                let next = Activity {
                    satellite: coefficients.satellites[task.satellite].id.clone(),
                    station: task.station.map(|station| coefficients.stations[station].id.clone()),
                    start: after(coefficients.start, task.time.start_s()),
                    end: after(coefficients.start, task.time.end_s()),
                    time_share: task.share,
                    amount: task.amount,
                    buffer: if *held < ROUNDING { 0.0 } else { *held },
                };
                match activities.last_mut().filter(|last| last.runs_into(&next)) {
                    Some(last) => {
                        *last = Activity {
                            start: last.start,
                            amount: last.amount + next.amount,
                            ..next
                        };
                    }
                    None => activities.push(next),
                }
            }
        }
        activities
    }
}
