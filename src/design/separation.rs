//! How near the satellites of a launch come to each other, and keeping them apart.

use std::f64::consts::TAU;

use super::fuel::altitude_at_period;
use super::mission::{Launch, Limits};
use crate::earth::RADIUS_KM;

/// The least distance between two satellites, unless another is asked for.
pub const USUAL_SEPARATION_KM: f64 = 10.0;
/// Planes this near to opposite are one circle flown both ways, to within 240 km.
const HEAD_ON_DEG: f64 = 2.0;
/// J2 moves a satellite about 10 km from its circle, and two may be moved towards each other.
const OFF_CIRCLE_KM: f64 = 20.0;
/// About 20 km along a low orbit.
const DELAY_STEP_MIN: f64 = 0.05;
const PLANE_STEP_DEG: f64 = 0.25;
const MOST_STEPS: u32 = 200;

/// Whether two planes of one inclination, with nodes so far apart, are nearly one circle flown
/// both ways. The cosine of the angle between their poles is cos² i + sin² i cos ΔΩ.
pub(super) fn is_head_on(inclination_deg: f64, nodes_apart_deg: f64) -> bool {
    let (sin_i, cos_i) = inclination_deg.to_radians().sin_cos();
    let cosine = cos_i * cos_i + sin_i * sin_i * nodes_apart_deg.to_radians().cos();
    cosine < -HEAD_ON_DEG.to_radians().cos()
}

impl Launch {
    /// Each pair of satellites, the earlier first.
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.planes_deg.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
    }

    /// The least distance between two of its satellites, if the second is `ahead_rad` further along
    /// its own circle.
    ///
    /// The rotation that takes the first to the second is about an axis that is fixed in space, and
    /// moves it least when it is nearest that axis. With the nodes ΔΩ apart, that is by
    /// 2r |cos(ΔΩ/2) sin(Δu/2) + cos i sin(ΔΩ/2) cos(Δu/2)|.
    fn closest_km(&self, (first, second): (usize, usize), ahead_rad: f64) -> f64 {
        let nodes_apart = (self.planes_deg[second] - self.planes_deg[first]).to_radians();
        let ((sin_node, cos_node), (sin_ahead, cos_ahead)) =
            ((0.5 * nodes_apart).sin_cos(), (0.5 * ahead_rad).sin_cos());
        let half_chord =
            cos_node * sin_ahead + self.inclination_deg.to_radians().cos() * sin_node * cos_ahead;
        2.0 * (RADIUS_KM + altitude_at_period(self.initial_period_min)) * half_chord.abs()
    }

    /// As they are launched.
    fn coasting_km(&self, (first, second): (usize, usize)) -> f64 {
        let ahead_min = self.delays_min[first] - self.delays_min[second];
        self.closest_km((first, second), TAU * ahead_min / self.initial_period_min)
    }

    /// Once both fly over one fire in one direction. The Earth brings it under the second plane
    /// later, while that satellite makes so many revolutions for each of the Earth's.
    fn watching_km(&self, (first, second): (usize, usize), limits: &Limits) -> f64 {
        let nodes_apart = (self.planes_deg[second] - self.planes_deg[first]).to_radians();
        self.closest_km((first, second), -f64::from(limits.revolutions_per_day) * nodes_apart)
    }

    /// The least distance between any two of its satellites before they burn, on circular orbits.
    pub fn min_separation_km(&self) -> Option<f64> {
        self.pairs().map(|pair| self.coasting_km(pair)).reduce(f64::min)
    }

    /// Which of its planes meet head-on, in words, if any do. No delay parts their satellites.
    pub fn hazard(&self) -> Option<String> {
        let planes =
            |(first, second): (usize, usize)| (self.planes_deg[first], self.planes_deg[second]);
        let (a, b) =
            self.pairs().map(planes).find(|(a, b)| is_head_on(self.inclination_deg, b - a))?;
        Some(format!(
            "risk of collision: planes {a:.0}° and {b:.0}° at an inclination of {:.1}° are one circle \
             flown both ways, so their satellites meet head-on twice in every orbit; turn one plane by 10°",
            self.inclination_deg
        ))
    }

    /// Delays a few seconds longer than its own, if those bring two satellites together where their
    /// planes cross.
    pub fn safe_delays_min(&self) -> Option<Vec<f64>> {
        let apart = self.clone().kept_apart(USUAL_SEPARATION_KM, false, &Limits::default());
        (apart.delays_min != self.delays_min).then_some(apart.delays_min)
    }

    /// The same launch, with as little more delay as keeps its satellites `separation_km` apart.
    /// If its `planes_are_free`, they are also turned as little as keeps them so over a fire.
    /// A satellite that no small change helps is left as it is.
    pub(crate) fn kept_apart(
        mut self,
        separation_km: f64,
        planes_are_free: bool,
        limits: &Limits,
    ) -> Self {
        if separation_km == 0.0 {
            return self;
        }
        let wanted_km = separation_km + OFF_CIRCLE_KM;
        for satellite in 1..self.planes_deg.len() {
            // No change of phase parts satellites that meet head-on.
            let can_part = |other: &usize| {
                !is_head_on(
                    self.inclination_deg,
                    self.planes_deg[satellite] - self.planes_deg[*other],
                )
            };
            let others: Vec<usize> = (0..satellite).filter(can_part).collect();
            let least_km = |distance_km: &dyn Fn((usize, usize)) -> f64| {
                others
                    .iter()
                    .map(|other| distance_km((*other, satellite)))
                    .fold(f64::INFINITY, f64::min)
            };
            if planes_are_free {
                self = self.first_that(
                    |launch| launch.planes_deg[satellite] -= PLANE_STEP_DEG,
                    |launch| least_km(&|pair| launch.watching_km(pair, limits)) >= wanted_km,
                );
            }
            self = self.first_that(
                |launch| launch.delays_min[satellite] += DELAY_STEP_MIN,
                |launch| least_km(&|pair| launch.coasting_km(pair)) >= wanted_km,
            );
        }
        self
    }

    /// After the fewest `step`s that make it `is_safe`, or as it is.
    fn first_that(self, step: impl Fn(&mut Self), is_safe: impl Fn(&Self) -> bool) -> Self {
        let mut changed = self.clone();
        for _ in 0..MOST_STEPS {
            if is_safe(&changed) {
                return changed;
            }
            step(&mut changed);
        }
        self
    }
}
