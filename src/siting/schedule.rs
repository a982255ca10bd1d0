//! What a network does in one scenario, and when.

use super::appraise::Appraiser;
use super::model::Model;
use super::operation::Operation;
use super::question::Question;
use super::recursion::{Recursion, Task};
use crate::time::{Time, after};
use crate::{Error, Result};

/// A stretch of a schedule in which a satellite does one thing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The satellite's id.
    pub satellite: String,
    /// The station that it downloads to, or `None` while it collects.
    pub station: Option<String>,
    /// When the stretch starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// The share of the stretch that is used.
    pub time_share: f64,
    /// The data moved.
    pub amount: f64,
    /// What the satellite holds at the end.
    pub buffer: f64,
}

impl Model<'_> {
    /// The network's best schedule in one scenario, by satellite and time.
    pub fn schedule(
        &self,
        question: &Question,
        stations: &[String],
        scenario: &str,
    ) -> Result<Vec<Activity>> {
        question.check()?;
        let network = self.find_stations(stations)?;
        let ids = || self.coefficients.scenarios.iter().map(|scenario| scenario.id.as_str());
        let index = ids().position(|id| id == scenario);
        let index = index.ok_or_else(|| Error::unknown("scenario", scenario, ids()))?;
        let appraiser = Appraiser::new(self, question, self.probabilities());
        let blend = appraiser.blend(&network)?;
        let tasks =
            appraiser.each(&network, &[(index, 1.0)], |op, s, work| blended(op, s, &blend, work));
        Ok(self.activities(&tasks.into_iter().next().transpose()?.unwrap_or_default()))
    }

    /// Joins the tasks that only the edges of other stations' windows keep apart.
    fn activities(&self, tasks: &[Task]) -> Vec<Activity> {
        let time = |us: i64| after(self.coefficients.start, us as f64 / 1e6);
        let mut activities: Vec<Activity> = Vec::new();
        let mut held = vec![0.0; self.coefficients.satellites.len()];
        for slice in tasks.chunk_by(|a, b| (a.satellite, a.start_us) == (b.satellite, b.start_us)) {
            let signed =
                |task: &Task| if task.station.is_some() { -task.amount } else { task.amount };
            held[slice[0].satellite] += slice.iter().map(signed).sum::<f64>();
            for task in slice {
                let next = Activity {
                    satellite: self.coefficients.satellites[task.satellite].id.clone(),
                    station: task.station.map(|j| self.coefficients.stations[j].id.clone()),
                    start: time(task.start_us),
                    end: time(task.end_us),
                    time_share: task.share,
                    amount: task.amount,
                    buffer: if held[task.satellite] < 1e-9 { 0.0 } else { held[task.satellite] },
                };
                let continues = |last: &&mut Activity| {
                    (&last.satellite, &last.station, last.end)
                        == (&next.satellite, &next.station, next.start)
                        && last.time_share.min(next.time_share) > 1.0 - 1e-9
                };
                match activities.last_mut().filter(continues) {
                    Some(last) => {
                        *last = Activity {
                            start: last.start,
                            amount: last.amount + next.amount,
                            ..next
                        }
                    }
                    None => activities.push(next),
                }
            }
        }
        activities
    }
}

/// The schedules of each tilt in their shares, as one schedule sorted by satellite and time.
pub(super) fn blended(
    operation: &Operation,
    scenario: usize,
    blend: &[(f64, f64)],
    work: &mut Recursion,
) -> Result<Vec<Task>> {
    let mut tasks = Vec::new();
    for &(tilt, part) in blend.iter().filter(|(_, part)| *part > 0.0) {
        let scaled =
            |task: Task| Task { share: task.share * part, amount: task.amount * part, ..task };
        tasks.extend(operation.tasks(scenario, tilt, work)?.into_iter().map(scaled));
    }
    let key = |task: &Task| (task.satellite, task.start_us, task.station);
    tasks.sort_by_key(key);
    tasks.dedup_by(|next, kept| {
        let same = key(next) == key(kept);
        if same {
            (kept.share, kept.amount) = (kept.share + next.share, kept.amount + next.amount);
        }
        same
    });
    Ok(tasks)
}
