//! The figures that pointing at a target shows, some of which can shade the map.

use serde::Serialize;

use crate::coverage::Figures;
use crate::pipeline::report::results::{AlertTimes, Results};
use crate::pipeline::report::shaded::{class_colour, class_limits};
use crate::pipeline::summary::{duration, site};
use crate::study::Study;
use crate::system::{Scenario, System};
use crate::words::rounded;

#[derive(Serialize)]
pub(super) struct Measure {
    title: String,
    limits: Vec<f64>,
    colours: Vec<&'static str>,
    /// By target.
    #[serde(skip)]
    values: Vec<Option<f64>>,
}

impl Measure {
    fn new(title: &str, values: impl Iterator<Item = Option<f64>>) -> Self {
        let values = values.collect();
        Self { title: title.to_owned(), limits: Vec::new(), colours: Vec::new(), values }
    }

    /// Darker is higher, and so for all of these worse.
    fn shaded(mut self) -> Self {
        self.limits = class_limits(self.values.iter().copied().flatten().collect());
        self.colours = (0..=self.limits.len()).map(|k| class_colour(k, &self.limits)).collect();
        self
    }

    /// To a tenth, or to three figures if it is small.
    pub fn at(&self, target: usize) -> Option<f64> {
        let value = self.values[target]?;
        Some(if value.abs() < 1.0 { rounded(value, 3) } else { (10.0 * value).round() / 10.0 })
    }
}

/// `is_mapped` says that the alert times are those of the satellites on the map.
pub(super) fn all(study: &Study, results: &Results, is_mapped: bool) -> Vec<Measure> {
    let mut all = results.leading_system().map(|one| of_system(study, one)).unwrap_or_default();
    let is_whole = |alert_times: &&AlertTimes| {
        !alert_times.is_stale && alert_times.by_target.len() == study.targets().len()
    };
    if let Some(alert_times) = results.alert_times.as_ref().filter(is_whole) {
        let times = of_watch(alert_times).into_iter();
        if is_mapped {
            all.extend(times);
        } else {
            let apart = |one: Measure| {
                Measure::new(&format!("Separate case: {}", one.title), one.values.into_iter())
            };
            all.extend(times.take(2).map(apart));
        }
    }
    let weights = || study.targets().iter().map(|target| Some(target.weight));
    if all.is_empty() || weights().any(|weight| Some(weight) != weights().next()) {
        all.push(Measure::new("Weight", weights()));
    }
    all.retain(|measure| measure.values.iter().any(Option::is_some));
    all
}

/// Only the targets that were drawn as scenarios have them.
fn of_system(study: &Study, system: &System) -> Vec<Measure> {
    let measure = |title: &str, value: fn(&Scenario) -> f64| {
        let scenario = |id: &str| system.best.scenarios.iter().find(|one| one.target == id);
        Measure::new(title, study.targets().iter().map(|target| scenario(&target.id).map(value)))
    };
    vec![
        measure(&format!("Data in its scenario ({})", site::unit(system.in_gigabytes)), |one| {
            one.download
        }),
        measure("ΔV in its scenario (m/s)", |one| one.delta_v_m_s),
    ]
}

fn of_watch(AlertTimes { assessment, by_target, .. }: &AlertTimes) -> Vec<Measure> {
    let measure = |title: &str, value: fn(&Figures) -> Option<f64>| {
        Measure::new(title, by_target.iter().map(|target| value(&target.figures)))
    };
    let late = format!("Not reported within {} (%)", duration(assessment.terms.within_min));
    let late = measure(&late, |one| Some(100.0 * (1.0 - one.alerted_within_share)));
    let shaded = match assessment.sampled_fires {
        None => [
            measure("Mean alert (min)", |one| one.alert_min.mean),
            late,
            measure("Mean wait for a look (min)", |one| one.wait_min.mean),
        ],
        Some(_) => [
            late,
            measure("Lost to cloud (%)", |one| Some(100.0 * one.breakdown?.lost_to_cloud_share)),
            measure("Lost as too weak (%)", |one| {
                Some(100.0 * one.breakdown?.lost_to_weak_fire_share)
            }),
        ],
    };
    let revisit = measure("Longest revisit (min)", |one| one.revisit_min.max);
    shaded.into_iter().chain([revisit]).map(Measure::shaded).collect()
}
