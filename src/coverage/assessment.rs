//! Revisit, wait and alert times of a study with one network.

use serde::{Deserialize, Serialize};

use super::area::{AreaSeen, area_seen};
use super::contacts::InView;
use super::looks::{Simulation, TargetLooks};
use super::pool::Pool;
use super::settings::AlertSettings;
use super::tally::{Tally, TargetEvaluator};
use crate::formats::Place;
use crate::merit::{Breakdown, Figures, TargetFigures};
use crate::monitor::Monitor;
use crate::study::Study;
use crate::{Error, Result};

/// What must be said wherever the figures of a study with perfect detection are shown.
pub const ASSUMPTION: &str = "Every look is assumed to detect the fire.";

/// The changes that a pool keeps near each percentile: 6 MB, or about as much as the results take.
const LEAST_POOL_ROOM: usize = 1 << 18;
const POOL_ROOM_EACH_TARGET: usize = 8;
/// Neighbours are searched side by side, eight to a vector register.
pub(crate) const NEIGHBOURS: usize = 8;
/// Enough points to draw a distribution smoothly.
const DISTRIBUTION_POINTS: f64 = 60.0;

/// The shares of fires that are seen, and that are reported, within some time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shares {
    /// That time.
    pub minutes: f64,
    /// Whose wait is no longer.
    pub wait: f64,
    /// Whose alert is no longer.
    pub alert: f64,
}

/// How well a fleet and a network watch a study's targets.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// Over all targets. Waits and alerts count by the targets' weights, and revisits do not.
    #[serde(flatten)]
    pub figures: Figures,
    /// The ids of the network's stations.
    pub stations: Vec<String>,
    /// How many satellites there are.
    pub satellites: usize,
    /// At how many orbit phases they were flown. The figures pool them all.
    pub phases: usize,
    /// How many targets there are.
    pub targets: usize,
    /// How many of them have no look inside the span.
    pub unseen_targets: usize,
    /// How many of them were drawn from risk areas.
    pub synthetic_targets: usize,
    /// The terms.
    #[serde(flatten)]
    pub terms: AlertSettings,
    /// [`ASSUMPTION`], or else what the model of detection was given, in whole sentences.
    pub assumption: String,
    /// How many fires were drawn from that model. Without one, the figures are exact sums.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sampled_fires: Option<usize>,
    /// Points on the distributions of wait and alert, as far as 99% of the alerts that come.
    pub distribution: Vec<Shares>,
    /// The share of the region that has had a look, at each 2% and at the end of the span. It is
    /// empty for a study with no region.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub area_seen: Vec<AreaSeen>,
    /// In the study's order. These are stored as a table, and not with the rest.
    #[serde(skip)]
    pub by_target: Vec<TargetFigures>,
}

/// The figures of `study` with the stations of these names, or with all of its own if there are
/// none. Case is ignored.
pub fn assess(
    study: &Study,
    network: &[String],
    terms: &AlertSettings,
    monitor: &Monitor,
) -> Result<Assessment> {
    let stations = study.network(network)?;
    Simulation::over(study, study.span(), terms)?.assess(&stations, terms, monitor)
}

/// Each target's share of the weight.
pub(crate) fn probabilities(study: &Study) -> Result<Vec<f64>> {
    let total: f64 = study.targets().iter().map(|target| target.weight).sum();
    if total <= 0.0 {
        return Err(Error::input("there is no target with a weight above 0")
            .hint("give --targets or --region, and check the weight column"));
    }
    Ok(study.targets().iter().map(|target| target.weight / total).collect())
}

/// From the looks at some neighbours to their times.
pub(super) type Work<'a> = &'a (dyn Fn(&[TargetLooks]) -> Vec<Tally> + Sync);
/// Adds those to the sums.
pub(super) type Take<'a> = &'a mut dyn FnMut(Vec<Tally>) -> Result<()>;

struct Pools {
    revisits: Pool,
    waits: Pool,
    alerts: Pool,
}

impl Pools {
    fn figures(&self, by_target: &[TargetFigures], probabilities: &[f64]) -> Option<Figures> {
        let targets = || by_target.iter().map(|one| &one.figures).zip(probabilities);
        let expected = |share: &dyn Fn(&Figures) -> f64| {
            let each = targets().map(|(figures, p)| p * share(figures));
            (each.sum::<f64>() / probabilities.iter().sum::<f64>()).min(1.0)
        };
        let part = |share: fn(Breakdown) -> f64| expected(&|one| one.breakdown.map_or(0.0, share));
        // The targets' fires are drawn independently, so their variances add.
        let variance = |(one, p): (&Figures, &f64)| {
            one.breakdown.map_or(0.0, |breakdown| (p * breakdown.standard_error).powi(2))
        };
        let breakdown = Breakdown {
            lost_to_look_wait_share: part(|one| one.lost_to_look_wait_share),
            lost_to_station_wait_share: part(|one| one.lost_to_station_wait_share),
            alerted_within_share_if_all_detect: part(|one| one.alerted_within_share_if_all_detect),
            lost_to_cloud_share: part(|one| one.lost_to_cloud_share),
            lost_to_weak_fire_share: part(|one| one.lost_to_weak_fire_share),
            ceiling_share: part(|one| one.ceiling_share),
            standard_error: targets().map(variance).sum::<f64>().sqrt(),
        };
        Some(Figures {
            looks: by_target.iter().map(|one| one.figures.looks).sum(),
            revisit_min: self.revisits.spread()?,
            wait_min: self.waits.spread()?,
            alert_min: self.alerts.spread()?,
            alerted_within_share: expected(&|figures| figures.alerted_within_share),
            unanswered_share: expected(&|figures| figures.unanswered_share),
            breakdown: Some(breakdown),
        })
    }

    fn distribution(&self, unanswered_share: f64) -> Vec<Shares> {
        let all = self.waits.shares().zip(self.alerts.shares());
        let all: Vec<Shares> = all
            .map(|((time_s, wait), (_, alert))| Shares { minutes: time_s / 60.0, wait, alert })
            .collect();
        let is_last = |shares: &Shares| shares.alert >= 0.99 * (1.0 - unanswered_share);
        let last = all.iter().position(is_last).unwrap_or(all.len() - 1);
        let step_min = all[last].minutes / DISTRIBUTION_POINTS;
        let mut points = vec![Shares { minutes: 0.0, wait: 0.0, alert: 0.0 }];
        for shares in &all[..last] {
            let before = points[points.len() - 1];
            // A steep rise gets points of its own.
            let rise = (shares.wait - before.wait).max(shares.alert - before.alert);
            if shares.minutes >= before.minutes + step_min || rise >= 0.05 {
                points.push(*shares);
            }
        }
        points.push(all[last]);
        points
    }
}

impl Simulation<'_> {
    /// With these of the study's `stations`.
    pub fn assess(
        &self,
        stations: &[usize],
        terms: &AlertSettings,
        monitor: &Monitor,
    ) -> Result<Assessment> {
        self.assess_streamed(stations, terms, monitor, |order, work, take| {
            self.stream(order, NEIGHBOURS, monitor, work, take)
        })
    }

    /// The same, with a `stream` that does for some targets what [`Simulation::stream`] does.
    pub(super) fn assess_streamed(
        &self,
        stations: &[usize],
        terms: &AlertSettings,
        monitor: &Monitor,
        stream: impl Fn(&[usize], Work, Take) -> Result<()>,
    ) -> Result<Assessment> {
        let study = self.study;
        let probabilities = probabilities(study)?;
        let in_view = self.contacts(stations, monitor, InView::new)?;
        let order = scattered(study.targets().len(), NEIGHBOURS);
        let mut figures = vec![Figures::default(); order.len()];
        let evaluator = TargetEvaluator {
            simulation: self,
            in_view: &in_view,
            terms,
            probabilities: &probabilities,
        };
        let first_cell = order.len() - study.region().map_or(0, |region| region.points);
        let mut first_looks_s = Vec::new();
        let mut fill = |mut pools: Pools| {
            first_looks_s.clear();
            let work = |group: &[TargetLooks]| -> Vec<Tally> {
                group.iter().map(|seen| evaluator.tally(seen)).collect()
            };
            stream(&order, &work, &mut |tallies| {
                for tally in tallies {
                    let scale = probabilities[tally.target] / tally.weight;
                    pools.revisits.add(&tally.revisits, 1.0);
                    pools.waits.add(&tally.waits, scale);
                    pools.alerts.add(&tally.alerts, scale);
                    figures[tally.target] = tally.figures;
                    if tally.target >= first_cell {
                        first_looks_s.extend(tally.first_looks_s);
                    }
                }
                Ok(())
            })?;
            let row = |(target, figures): (&Place, &Figures)| TargetFigures {
                target: target.id.clone(),
                position: target.position(),
                is_storm: target.is_storm(),
                weight: target.weight,
                figures: *figures,
            };
            Ok::<_, Error>((
                pools,
                study.targets().iter().zip(&figures).map(row).collect::<Vec<_>>(),
            ))
        };
        let room = LEAST_POOL_ROOM.max(POOL_ROOM_EACH_TARGET * order.len());
        let [revisits, waits, alerts] = [room; 3].map(Pool::new);
        let (mut pools, mut by_target) = fill(Pools { revisits, waits, alerts })?;
        let mut overall = pools.figures(&by_target, &probabilities);
        if overall.is_none() {
            let [revisits, waits, alerts] =
                [&pools.revisits, &pools.waits, &pools.alerts].map(Pool::for_second_pass);
            (pools, by_target) = fill(Pools { revisits, waits, alerts })?;
            overall = pools.figures(&by_target, &probabilities);
        }
        let figures = overall.ok_or_else(|| Error::solver("a percentile was lost to rounding"))?;
        if self.conditions.is_none() {
            by_target.iter_mut().for_each(|one| one.figures.breakdown = None);
        }
        Ok(Assessment {
            figures,
            stations: stations
                .iter()
                .map(|station| study.stations()[*station].id.clone())
                .collect(),
            satellites: study.satellites().len(),
            phases: self.phases,
            targets: by_target.len(),
            unseen_targets: by_target.iter().filter(|one| one.figures.looks == 0).count(),
            synthetic_targets: study.synthetic_targets(),
            terms: *terms,
            assumption: self
                .conditions
                .map_or(ASSUMPTION.to_owned(), |all| all.describe(self.sensitivities())),
            sampled_fires: self.conditions.map(|_| self.sample.size(&probabilities, self.phases)),
            distribution: pools.distribution(figures.unanswered_share),
            area_seen: area_seen(first_looks_s, self.span.duration_s()),
            by_target,
        })
    }
}

/// The numbers below `count`, in runs of so many `neighbours`, such that those at the start are a
/// fair sample of all. A pool can then tell early which times it may let go.
pub(crate) fn scattered(count: usize, neighbours: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    // Van der Corput's sequence: each run falls in the widest gap among those before it.
    order.sort_by_key(|number| (number / neighbours).reverse_bits());
    order
}
