//! Which of one target's looks detect a drawn fire.

use super::looks::{Look, Simulation};
use super::stretches::exposure_s;
use crate::detection::{Conditions, Fire, SolarClock};
use crate::earth::Vector;

pub(crate) struct Detector<'a> {
    simulation: &'a Simulation<'a>,
    conditions: &'a Conditions,
    looks: &'a [Look],
    clock: SolarClock,
    /// The target's position and normal. A storm has none, since every look sees it.
    site: Option<(Vector, Vector)>,
    /// Of the best sensor, straight below it.
    least_power_mw: f64,
    /// By look. Many are never asked about, so each is NaN until it is.
    handicaps: Vec<f64>,
}

impl Simulation<'_> {
    /// The fires of a `target` of this `probability`, at one orbit `phase`.
    pub fn fires(
        &self,
        conditions: &Conditions,
        target: usize,
        probability: f64,
        phase: usize,
    ) -> Vec<Fire> {
        let exposure_s = exposure_s(self.target(target), self.span);
        let starts = conditions.start_times(target, self.span.start(), exposure_s);
        let each = self.sample.in_each_replicate(probability, self.phases);
        conditions.draw(target, self.span, &starts, each, self.sample.seed_of(target, phase))
    }
}

impl<'a> Detector<'a> {
    /// For a `target`'s `looks`, which are in the order of time.
    pub fn new(
        simulation: &'a Simulation,
        conditions: &'a Conditions,
        target: usize,
        looks: &'a [Look],
    ) -> Self {
        let place = simulation.target(target);
        let site = (!place.is_storm()).then(|| (place.position().fixed(), place.position().up()));
        Self {
            simulation,
            conditions,
            looks,
            clock: conditions.clock(target, simulation.span.start()),
            site,
            least_power_mw: site.map_or(0.0, |_| simulation.least_power_mw),
            handicaps: vec![f64::NAN; looks.len()],
        }
    }

    /// The looks from a `fire`'s start on, each after its number.
    #[inline]
    pub fn looks_at(&self, fire: &Fire) -> impl Iterator<Item = (usize, Look)> + use<'a> {
        let first = self.looks.partition_point(|look| look.time_s < fire.start_s);
        (first..).zip(self.looks[first..].iter().copied())
    }

    /// How many times its sensor's least power a fire needs at a look, for the growth of the pixel
    /// and for the hour of the day. It is at least 1.
    #[inline]
    pub fn handicap(&mut self, look: usize) -> f64 {
        if self.handicaps[look].is_nan() {
            let Look { time_s, satellite } = self.looks[look];
            let (satellite, sensitivity) = self.simulation.satellite(satellite);
            let position = satellite.fixed_position(self.simulation.span.start(), time_s);
            let growth = |(position, (site, up))| sensitivity.pixel_growth(position, site, up);
            self.handicaps[look] = position.zip(self.site).map_or(f64::INFINITY, growth)
                / self.conditions.model.activity(self.clock.hour(time_s));
        }
        self.handicaps[look]
    }

    /// Whether a `fire` is strong enough for a look, were the sky clear. `None` if it has died
    /// down too far for this look and for all later ones.
    #[inline]
    pub fn is_strong_enough(&mut self, fire: &Fire, look: usize) -> Option<bool> {
        let Look { time_s, satellite } = self.looks[look];
        let least_power_mw = self.simulation.satellite(satellite).1.least_power_mw;
        if least_power_mw == 0.0 || self.site.is_none() {
            return Some(true);
        }
        let (age_s, power_mw) = (time_s - fire.start_s, fire.power_mw(time_s - fire.start_s));
        if power_mw < self.least_power_mw && fire.is_past_peak(age_s) {
            return None;
        }
        Some(power_mw >= least_power_mw && power_mw >= least_power_mw * self.handicap(look))
    }

    /// Whether the best sensor would detect it `within_s`, if it were always straight overhead.
    pub fn is_detectable(&self, fire: &Fire, within_s: f64) -> bool {
        fire.can_be_detected(&self.conditions.model, self.clock, self.least_power_mw, within_s)
    }
}
