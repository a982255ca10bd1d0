//! The share of fires that no constellation can pass.

use rayon::prelude::*;

use super::candidates::Candidates;
use super::question::Question;
use crate::Result;
use crate::coverage::{Simulation, probabilities};
use crate::study::Study;

/// What a family's best sensor would detect in time, if it were straight overhead without a break.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ceiling {
    /// That share.
    pub share: f64,
    /// The share of fires that are under cloud for all the time that there is.
    pub lost_to_cloud_share: f64,
    /// The share that have some clear sky, but are too weak during it.
    pub lost_to_weak_fire_share: f64,
}

impl Question {
    /// The ceiling for this family and this study. It is 1 under perfect detection.
    pub fn ceiling(&self, study: &Study) -> Result<Ceiling> {
        self.check()?;
        self.ceiling_of(&Candidates::new(&self.family, study, &mut Vec::new())?, study)
    }

    pub(super) fn ceiling_of(&self, candidates: &Candidates, study: &Study) -> Result<Ceiling> {
        let (simulation, probabilities) =
            (Simulation::over(study, study.span(), &self.terms)?, probabilities(study)?);
        let short = |least_power_mw: f64| -> f64 {
            let of_target = |(target, p): (usize, &f64)| {
                p * (1.0 - simulation.ceiling(target, *p, least_power_mw, &self.terms))
            };
            probabilities.par_iter().enumerate().map(of_target).collect::<Vec<_>>().iter().sum()
        };
        let powers_mw =
            candidates.designs.iter().map(|design| candidates.least_power_mw(design, study));
        let (cloudy, in_all) = (short(0.0), short(powers_mw.fold(f64::INFINITY, f64::min)));
        Ok(Ceiling {
            share: 1.0 - in_all,
            lost_to_cloud_share: cloudy,
            lost_to_weak_fire_share: in_all - cloudy,
        })
    }

    /// Why the target cannot be met and what to ease, if it is above the `ceiling`.
    pub fn objection(&self, ceiling: Ceiling) -> Option<String> {
        let Ceiling { share, lost_to_cloud_share: cloud, lost_to_weak_fire_share: weak } = ceiling;
        let percent = |share: f64| format!("{:.1}%", 100.0 * share);
        let (limit, mend) = match (1.0 - cloud < self.share, weak > 0.0005) {
            (true, true) => (
                format!(
                    "Cloud is the limit: it hides {} of fires for all that time, and {} more are too weak.",
                    percent(cloud),
                    percent(weak)
                ),
                "",
            ),
            (true, false) => (
                format!(
                    "Cloud is the limit: it hides {} of fires for all that time.",
                    percent(cloud)
                ),
                "",
            ),
            (false, _) => (
                format!(
                    "The sensor is the limit: {} of fires are too weak for it, and cloud hides {}.",
                    percent(weak),
                    percent(cloud)
                ),
                ", or lower --least-power-mw",
            ),
        };
        (self.share > share).then(|| {
            format!(
                "The target is above the ceiling: no constellation with this sensor can report more \
                 than {} of fires within {} min. {limit} Lower --share or raise --within{mend}.",
                percent(share),
                self.terms.within_min
            )
        })
    }
}
