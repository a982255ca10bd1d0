//! How a given network does: its download, the data's age, and its schedule.

use serde::{Deserialize, Serialize};

use super::appraise::Appraiser;
use super::model::Model;
use super::operation::Operation;
use super::question::Question;
use super::recursion::{Recursion, Task, totals};
use crate::time::{Time, after};
use crate::{Error, Result};

/// A network's figures, as expectations over the scenarios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Performance {
    /// The ids of its stations.
    pub stations: Vec<String>,
    /// The sum of their costs.
    pub cost: f64,
    /// What reaches the ground.
    pub expected_download: f64,
    /// What could be collected, were there no other limit.
    pub expected_collectable: f64,
    /// The mean time from collection to download; `None` if nothing is downloaded.
    pub mean_age_min: Option<f64>,
    /// The 95th percentile of that time, first in, first out.
    pub p95_age_min: Option<f64>,
    /// The 5th, 10th, … 95th percentiles of that time.
    pub age_percentiles_min: Vec<f64>,
    /// The value under the question's objective and risk weight.
    pub value: f64,
    /// The mean value of the worst scenarios (CVaR).
    pub worst_tail_value: f64,
}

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

/// An amount of data whose ages are spread evenly between two values, in seconds.
struct Cohort {
    amount: f64,
    ages: (f64, f64),
}

impl Model<'_> {
    /// The figures of the network of these `stations`, whatever the question's count and budget.
    pub fn evaluate(&self, question: &Question, stations: &[String]) -> Result<Performance> {
        question.check()?;
        Appraiser::new(self, question, self.probabilities())
            .performance(&self.find_stations(stations)?)
    }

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
fn blended(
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

impl Appraiser<'_> {
    /// The tilts that the network runs on. Only an age limit needs a search for them.
    fn blend(&self, network: &[usize]) -> Result<Vec<(f64, f64)>> {
        match self.question.max_mean_age_min {
            Some(_) => Ok(self.appraise(network)?.blend),
            None => Ok(vec![(self.question.tilt(), 1.0)]),
        }
    }

    pub fn performance(&self, network: &[usize]) -> Result<Performance> {
        let blend = self.blend(network)?;
        let outcomes = self.each(network, &self.probabilities, |operation, scenario, work| {
            blended(operation, scenario, &blend, work)
                .map(|tasks| (totals(&tasks), cohorts(&tasks)))
        });
        let (mut download, mut holding, mut collectable) = (0.0, 0.0, 0.0);
        let (mut values, mut all) = (Vec::new(), Vec::new());
        for (outcome, &(scenario, probability)) in outcomes.into_iter().zip(&self.probabilities) {
            let (own, cohorts) = outcome?;
            download += probability * own.0;
            holding += probability * own.1;
            collectable += probability * self.model.coefficients.scenarios[scenario].collectable();
            values.push(own.0 - self.question.tilt() * own.1);
            all.extend(cohorts.into_iter().map(|c| Cohort { amount: c.amount * probability, ..c }));
        }
        let tail: f64 = self.tail_weights(&values).iter().zip(&values).map(|(w, v)| w * v).sum();
        let (mean, risk) = (download - self.question.tilt() * holding, self.question.risk_weight);
        let age_percentiles_min = percentiles_min(&all);
        Ok(Performance {
            stations: self.model.ids(network),
            cost: self.model.cost(network),
            expected_download: download,
            expected_collectable: collectable,
            mean_age_min: (download > 0.0).then(|| (holding / download / 60.0).max(0.0)),
            p95_age_min: age_percentiles_min.last().copied(),
            age_percentiles_min,
            value: (1.0 - risk) * mean + risk * tail,
            worst_tail_value: tail,
        })
    }
}

/// Pairs what is downloaded with what was collected, first in, first out.
fn cohorts(tasks: &[Task]) -> Vec<Cohort> {
    let mut cohorts = Vec::new();
    for own in tasks.chunk_by(|a, b| a.satellite == b.satellite) {
        // Each slice's data moves evenly: (time, seconds per unit, amount left).
        let stream = |downloads: bool| {
            let slices = own.chunk_by(|a, b| a.start_us == b.start_us);
            let flows = slices.map(move |slice| {
                let matching = slice.iter().filter(|task| task.station.is_some() == downloads);
                let amount: f64 = matching.map(|task| task.amount).sum();
                let seconds = (slice[0].end_us - slice[0].start_us) as f64 / 1e6;
                (slice[0].start_us as f64 / 1e6, seconds / amount, amount)
            });
            flows.filter(|flow| flow.2 > 0.0).peekable()
        };
        let (mut collected, mut sent) = (stream(false), stream(true));
        while let (Some(from), Some(to)) = (collected.peek_mut(), sent.peek_mut()) {
            let (amount, first_age) = (from.2.min(to.2), to.0 - from.0);
            for flow in [&mut *from, &mut *to] {
                (flow.0, flow.2) = (flow.0 + flow.1 * amount, flow.2 - amount);
            }
            let last_age = to.0 - from.0;
            if amount > 1e-9 * (from.2 + to.2) {
                cohorts.push(Cohort {
                    amount,
                    ages: (first_age.min(last_age), first_age.max(last_age)),
                });
            }
            collected.next_if(|flow| flow.2 <= 0.0);
            sent.next_if(|flow| flow.2 <= 0.0);
        }
    }
    cohorts
}

/// The 5th to the 95th percentile, by sweeping over the ages at which the density changes.
fn percentiles_min(cohorts: &[Cohort]) -> Vec<f64> {
    let total: f64 = cohorts.iter().map(|cohort| cohort.amount).sum();
    // (age, a step in the running total, a step in the density)
    let mut events = Vec::with_capacity(cohorts.len() * 2);
    for &Cohort { amount, ages: (least, most) } in cohorts {
        match amount / (most - least) {
            density if most - least > 1e-2 => {
                events.extend([(least, 0.0, density), (most, 0.0, -density)])
            }
            _ => events.push((0.5 * (least + most), amount, 0.0)),
        }
    }
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut age, mut below, mut density, mut found) = (0.0, 0.0, 0.0, Vec::new());
    for (next, jump, change) in events {
        let (before, reached) = (below, below + density * (next - age));
        below = reached + jump;
        while found.len() < 19 && below >= total * (found.len() + 1) as f64 / 20.0 {
            let wanted = total * (found.len() + 1) as f64 / 20.0;
            let at = if wanted < reached { age + (wanted - before) / density } else { next };
            found.push(at.max(0.0) / 60.0);
        }
        (age, density) = (next, density + change);
    }
    found
}
