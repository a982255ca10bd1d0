//! One drawn fire: when it starts, how its power rises and falls, and the sky over it.

use super::daytime::SolarClock;
use super::model::Model;
use super::sky::Sky;

/// A fire that is so near to being strong enough, for so short a time, counts as strong enough.
const RESOLUTION_S: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fire {
    pub start_s: f64,
    pub sky: Sky,
    rise_s: f64,
    peak_mw: f64,
}

impl Fire {
    pub(super) fn new(start_s: f64, rise_s: f64, energy_mj: f64, sky: Sky) -> Self {
        // Under the curve of its power, the rise holds half of peak × T, and the decay a whole.
        Self { start_s, sky, rise_s, peak_mw: energy_mj / (1.5 * rise_s) }
    }

    /// Its power at an age, were that at the peak hour of the day. With x = age / T, that is the
    /// peak times x while x < 1, and then times exp(1 − x).
    #[inline]
    pub fn power_mw(&self, age_s: f64) -> f64 {
        let x = age_s / self.rise_s;
        self.peak_mw * if x < 1.0 { x } else { (1.0 - x).exp() }
    }

    #[inline]
    pub fn is_past_peak(&self, age_s: f64) -> bool {
        age_s >= self.rise_s
    }

    /// Whether it ever has `least_power_mw` under a clear sky, in its first `within_s`.
    pub fn can_be_detected(
        &self,
        model: &Model,
        clock: SolarClock,
        least_power_mw: f64,
        within_s: f64,
    ) -> bool {
        let hour = |age_s: f64| clock.hour(self.start_s + age_s);
        let mut open = vec![(0.0, within_s)];
        // Halving, for as long as the most that a part could give is enough.
        while let Some((from_s, to_s)) = open.pop() {
            let (middle_s, reach_s) = (0.5 * (from_s + to_s), 0.5 * (to_s - from_s));
            let most_mw = self.power_mw(self.rise_s.clamp(from_s, to_s))
                * model.greatest_activity(hour(middle_s), reach_s / 3600.0);
            if most_mw < least_power_mw || !self.sky.clears_between(from_s, to_s) {
                continue;
            }
            let is_strong = self.power_mw(to_s) * model.activity(hour(to_s)) >= least_power_mw;
            if reach_s < RESOLUTION_S || is_strong && self.sky.follow().is_clear_at(to_s) {
                return true;
            }
            open.extend([(from_s, middle_s), (middle_s, to_s)]);
        }
        false
    }
}
