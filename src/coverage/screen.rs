//! Bounds on the share of fires that are alerted in time, which hold whatever the stations.

use super::detector::Detector;
use super::looks::{Look, Simulation};
use super::settings::AlertSettings;
use super::stretches::{backwards, exposure_s};
use crate::Result;
use crate::detection::{Conditions, Fire};

/// The share of some `fires` that pass a `test`.
fn share_of(fires: &[Fire], mut test: impl FnMut(&Fire) -> bool) -> f64 {
    fires.iter().filter(|fire| test(fire)).count() as f64 / fires.len() as f64
}

impl Simulation<'_> {
    /// For each of the `targets`, the share of its fires that would be late even if a station were
    /// always in view. The `probabilities` are of all the study's.
    pub fn late_shares(
        &self,
        targets: &[usize],
        probabilities: &[f64],
        terms: &AlertSettings,
    ) -> Result<Vec<f64>> {
        let late_share = |(target, passes): (&usize, Vec<_>)| {
            let looks = &self.seen(*target, &passes).by_phase[0];
            match self.conditions {
                None => self.late_starts(*target, looks, terms),
                Some(conditions) => {
                    self.late_fires(conditions, *target, probabilities[*target], looks, terms)
                }
            }
        };
        Ok(targets.iter().zip(self.passes(targets)?).map(late_share).collect())
    }

    fn late_starts(&self, target: usize, looks: &[Look], terms: &AlertSettings) -> f64 {
        let (end_s, exposure_s) =
            (self.followed.duration_s(), exposure_s(self.target(target), self.span));
        let mut late_s = 0.0;
        for stretch in backwards(looks, exposure_s) {
            let soonest_s =
                stretch.look.map_or(f64::INFINITY, |look| terms.soonest_s(look.time_s, end_s));
            late_s += stretch.late_s(soonest_s, terms.within_s());
        }
        late_s / exposure_s
    }

    fn late_fires(
        &self,
        conditions: &Conditions,
        target: usize,
        probability: f64,
        looks: &[Look],
        terms: &AlertSettings,
    ) -> f64 {
        let end_s = self.followed.duration_s();
        let mut detector = Detector::new(self, conditions, target, looks);
        share_of(&self.fires(conditions, target, probability, 0), |fire| {
            let (mut weather, deadline_s) = (fire.sky.follow(), fire.start_s + terms.within_s());
            let mut in_time = detector
                .looks_at(fire)
                .take_while(|(_, look)| terms.soonest_s(look.time_s, end_s) <= deadline_s);
            !in_time.any(|(number, look)| {
                weather.is_clear_at(look.time_s - fire.start_s)
                    && detector.is_strong_enough(fire, number) == Some(true)
            })
        })
    }

    /// The share of a `target`'s fires that a sensor of this least power would detect in time, if it
    /// were always straight overhead.
    pub fn ceiling(
        &self,
        target: usize,
        probability: f64,
        least_power_mw: f64,
        terms: &AlertSettings,
    ) -> f64 {
        let Some(conditions) = self.conditions.filter(|_| !self.target(target).is_storm()) else {
            return 1.0;
        };
        let clock = conditions.clock(target, self.span.start());
        share_of(&self.fires(conditions, target, probability, 0), |fire| {
            fire.can_be_detected(&conditions.model, clock, least_power_mw, terms.within_s())
        })
    }
}
