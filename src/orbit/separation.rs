//! How near the satellites of a Walker pattern come to each other.
//!
//! Every pair moves as the first satellite and some other one do, so only those pairs are looked
//! at. J2 turns all their nodes and perigees alike, which changes nothing between them.

use std::f64::consts::{PI, TAU};

use super::kepler::{Dynamics, Kepler, Orbit, period_s};
use super::walker::{Pattern, Walker};

/// Satellites that pass closer than this are taken to collide: J2's short-period swings, which the
/// mean orbits leave out, are about as large.
pub const SAFE_SEPARATION_KM: f64 = 10.0;
/// Between so many points of an ellipse, two satellites move along nearly straight lines.
const STEPS_AN_ORBIT: u32 = 720;
/// A pattern with no safe phasing so near to its own is too dense for any.
const FURTHEST_PHASING: u32 = 32;

impl Walker {
    /// The least distance between any two of its satellites, if it has two.
    ///
    /// ```
    /// use blastoff::orbit::{Orbit, Pattern, Walker};
    /// let first = Orbit::circular(600.0, 70.0, blastoff::time::parse("2026-07-10")?);
    /// let apart_km = |text: &str| text.parse::<Walker>().unwrap().min_separation_km(&first, Pattern::Delta);
    /// assert!(apart_km("24/8/1") < Some(0.001) && apart_km("24/8/2") > Some(2000.0));
    /// # Ok::<(), blastoff::Error>(())
    /// ```
    pub fn min_separation_km(self, first: &Orbit, pattern: Pattern) -> Option<f64> {
        if self.satellites() == 1 {
            None
        } else if first.eccentricity == 0.0 {
            Some(self.on_circles_km(first, pattern))
        } else {
            self.on_ellipses_km(first, pattern)
        }
    }

    /// Two satellites whose nodes differ by ΔΩ and whose anomalies by ΔM come as near as
    ///
    ///   2a |cos(ΔΩ/2) sin(ΔM/2) + cos i sin(ΔΩ/2) cos(ΔM/2)|
    ///
    /// by spherical trigonometry. That is 2a C |sin(ΔM/2 + φ)|, so the nearest of a plane's
    /// satellites is found by rounding.
    fn on_circles_km(self, first: &Orbit, pattern: Pattern) -> f64 {
        let [total, planes, phasing] =
            [self.satellites(), self.planes(), self.phasing()].map(f64::from);
        let spread = if pattern == Pattern::Star { PI } else { TAU };
        let (cos_inclination, slot) =
            (first.inclination_deg.to_radians().cos(), PI * planes / total);
        let to_plane = |plane: f64| {
            let (sin, cos) = (0.5 * spread * plane / planes).sin_cos();
            let angle = PI * phasing * plane / total + (cos_inclination * sin).atan2(cos);
            cos.hypot(cos_inclination * sin) * (angle - slot * (angle / slot).round()).sin().abs()
        };
        let in_own_plane = if planes < total { slot.sin() } else { 1.0 };
        let least = (1..self.planes()).map(f64::from).map(to_plane).fold(in_own_plane, f64::min);
        2.0 * first.semi_major_axis_km * least
    }

    fn on_ellipses_km(self, first: &Orbit, pattern: Pattern) -> Option<f64> {
        let first = Orbit { dynamics: Dynamics::TwoBody, ..first.clone() };
        let step_s = period_s(first.semi_major_axis_km) / f64::from(STEPS_AN_ORBIT);
        let flight = |orbit: &Orbit| {
            let model = Kepler::new(orbit).ok()?;
            Some(
                (0..STEPS_AN_ORBIT)
                    .map(move |step| model.state(first.epoch, step_s * f64::from(step))),
            )
        };
        let own: Vec<_> = flight(&first)?.collect();
        let mut least_km = f64::INFINITY;
        for other in &self.orbits(&first, pattern)[1..] {
            for (a, b) in own.iter().zip(flight(other)?) {
                let (apart, drift) = (b.position() - a.position(), b.velocity() - a.velocity());
                let nearest_s = -apart.dot(&drift) / drift.norm_squared().max(f64::MIN_POSITIVE);
                least_km = least_km
                    .min((apart + drift * nearest_s.clamp(-0.5 * step_s, 0.5 * step_s)).norm());
            }
        }
        Some(least_km)
    }

    /// The nearest other phasing that is safe, with its separation. Of two, it gives the wider.
    pub(crate) fn nearest_safe_phasing(
        self,
        first: &Orbit,
        pattern: Pattern,
    ) -> Option<(Self, f64)> {
        let if_safe = |phasing: Option<u32>| {
            let other = Self::new(self.satellites(), self.planes(), phasing?).ok()?;
            let apart_km = other.min_separation_km(first, pattern)?;
            (apart_km >= SAFE_SEPARATION_KM).then_some((other, apart_km))
        };
        (1..=FURTHEST_PHASING).find_map(|step| {
            let both = [self.phasing().checked_sub(step), Some(self.phasing() + step)];
            both.into_iter().filter_map(if_safe).max_by(|a, b| a.1.total_cmp(&b.1))
        })
    }
}
