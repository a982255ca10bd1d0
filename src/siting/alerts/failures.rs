//! The share of fires that are still alerted in time when one satellite or one station fails.

use serde::{Deserialize, Serialize};

use super::losses::{Columns, Losses};
use super::question::Objective;
use crate::Result;
use crate::coverage::{
    AlertSettings, InView, NEIGHBOURS, Simulation, TargetLooks, Timetable, probabilities,
};
use crate::monitor::Monitor;

/// What a system may lose one of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Failure {
    /// Any satellite, new or already flying.
    Satellite,
    /// Any station of its network. A relay does not fail.
    Station,
}

impl std::fmt::Display for Failure {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(out)
    }
}

impl Simulation<'_> {
    /// The worst share over any one `failure`, with these of the study's `stations`.
    pub fn share_after(
        &self,
        failure: Failure,
        stations: &[usize],
        terms: &AlertSettings,
    ) -> Result<f64> {
        Ok(self.shares_without_each(failure, stations, terms)?.into_iter().fold(1.0, f64::min))
    }

    /// By satellite, or by place among the `stations`.
    pub(super) fn shares_without_each(
        &self,
        failure: Failure,
        stations: &[usize],
        terms: &AlertSettings,
    ) -> Result<Vec<f64>> {
        let monitor = &Monitor::default();
        let (columns, count) = match failure {
            Failure::Satellite => (
                Columns::Satellites(self.contacts(stations, monitor, InView::new)?),
                self.numbered(),
            ),
            Failure::Station => {
                let timetable = |contacts| Timetable::new(contacts, stations.len());
                (Columns::Stations(self.contacts(stations, monitor, timetable)?), stations.len())
            }
        };
        let losses = Losses {
            simulation: self,
            columns,
            width: count + 1,
            objective: Objective::AlertShare,
            terms,
        };
        let probabilities = probabilities(self.study)?;
        // What each failure adds to the late share, and last the late share with none.
        let work = |group: &[TargetLooks]| {
            let mut late = vec![0.0; count + 1];
            for seen in group {
                losses.of_clients(seen, probabilities[seen.target], |losses, weight| {
                    let (best, least, second) = two_least(losses);
                    late[best] += weight * (second - least);
                    late[count] += weight * least;
                });
            }
            late
        };
        let mut late = vec![0.0; count + 1];
        let order: Vec<usize> =
            (0..probabilities.len()).filter(|k| probabilities[*k] > 0.0).collect();
        self.stream(&order, NEIGHBOURS, monitor, work, |more| {
            late.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
            Ok(())
        })?;
        Ok(late[..count].iter().map(|added| (1.0 - late[count] - added).max(0.0)).collect())
    }
}

/// Where the first least of some `losses` is, that least, and the least of the others.
fn two_least(losses: &[f64]) -> (usize, f64, f64) {
    let (mut best, mut least, mut second) = (0, f64::INFINITY, f64::INFINITY);
    for (column, loss) in losses.iter().copied().enumerate() {
        if loss < least {
            (best, least, second) = (column, loss, least);
        } else if loss < second {
            second = loss;
        }
    }
    (best, least, second)
}
