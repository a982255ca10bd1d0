//! From osculating elements to the mean ones that the secular J2 model takes.

use std::f64::consts::{PI, TAU};

use super::coast::{Precision, coast};
use super::interpolation::interpolate;
use super::kepler::{Dynamics, Frame, Kepler, Orbit, period_s, plane_axes};
use super::state::State;
use crate::earth::{J2, MU_KM3_S2, RADIUS_KM, Vector};
use crate::time::seconds_between;
use crate::{Error, Result};

/// Over one orbit. So many follow the quick turn at the perigee of an eccentric one.
const SAMPLES: u32 = 2000;

/// The eccentricity vector, v × h / μ − r / |r|.
fn towards_perigee(state: &State) -> Vector {
    let (position, velocity) = (state.position(), state.velocity());
    velocity.cross(&position.cross(&velocity)) / MU_KM3_S2 - position.normalize()
}

/// The mean anomaly less the true one, which stays defined as the orbit becomes a circle.
fn mean_less_true_anomaly(state: &State) -> f64 {
    let (outwards, perigee) = (state.position().normalize(), towards_perigee(state));
    let forwards = outwards.cross(&state.velocity()).normalize().cross(&outwards);
    let (e_cos, e_sin) = (perigee.dot(&outwards), -perigee.dot(&forwards));
    let root = (1.0 - perigee.norm_squared()).sqrt();
    // E − ν, and then M − E = −e sin E.
    -2.0 * e_sin.atan2(1.0 + root + e_cos) - root * e_sin / (1.0 + e_cos)
}

impl Orbit {
    /// The mean elements of these osculating ones, in TEME and under [`Dynamics::J2`].
    ///
    /// The size follows from the energy, which is conserved. The other elements are averaged over
    /// one integrated orbit with the epoch at its middle, so that their steady drift cancels.
    pub fn osculating_to_mean(&self) -> Result<Self> {
        let first = Kepler::new(&Self { dynamics: Dynamics::TwoBody, ..self.clone() })?
            .state(self.epoch, 0.0);
        let states = self.one_orbit_about(first)?;
        let mean = |vector: fn(&State) -> Vector| {
            states.iter().map(vector).sum::<Vector>() / f64::from(SAMPLES)
        };
        let pole = mean(|state| state.position().cross(&state.velocity()).normalize()).normalize();
        let (inclination, node) = (pole.z.clamp(-1.0, 1.0).acos(), pole.x.atan2(-pole.y));
        let (to_node, to_apex) = plane_axes(node, inclination, 0.0);
        let from_node = |vector: Vector| vector.dot(&to_apex).atan2(vector.dot(&to_node));
        let perigee = mean(towards_perigee);

        // Each sample's mean argument of latitude, less the steady part that it should have.
        let first_angle = from_node(first.position());
        let surplus = |(sample, state): (u32, &State)| {
            let angle = from_node(state.position()) + mean_less_true_anomaly(state);
            let at_epoch = first_angle + mean_less_true_anomaly(&first);
            at_epoch + (angle - at_epoch - TAU * share_from_middle(sample) + PI).rem_euclid(TAU)
                - PI
        };
        let argument = (0..).zip(&states).map(surplus).sum::<f64>() / f64::from(SAMPLES);

        let eccentricity = perigee.norm();
        let at_perigee = Self {
            semi_major_axis_km: mean_size_km(&first, eccentricity, inclination),
            eccentricity,
            inclination_deg: inclination.to_degrees(),
            raan_deg: node.to_degrees(),
            perigee_deg: from_node(perigee).to_degrees(),
            true_anomaly_deg: 0.0,
            dynamics: Dynamics::J2,
            frame: Frame::Teme,
            ..self.clone()
        };
        Ok(at_perigee.advanced((argument - from_node(perigee)).to_degrees()))
    }

    /// States at even times over one period, integrated under J2 both ways from the `first`.
    fn one_orbit_about(&self, first: State) -> Result<Vec<State>> {
        let period_s = period_s(self.semi_major_axis_km);
        let [back, on] = [-0.5, 0.5].map(|share| {
            coast(self.epoch, first, share * period_s, Dynamics::J2, self.drag, Precision::Fine)
        });
        let all = back.iter().skip(1).rev().chain(&on);
        let timed: Vec<(f64, State)> =
            all.map(|(time, state)| (seconds_between(self.epoch, *time), *state)).collect();
        if timed.len() < 2 || timed[timed.len() - 1].0 - timed[0].0 < period_s - 1.0 {
            return Err(Error::input(
                "the orbit comes down within one turn, and has no mean elements",
            )
            .hint("raise its perigee"));
        }
        Ok((0..SAMPLES)
            .map(|sample| interpolate(&timed, share_from_middle(sample) * period_s))
            .collect())
    }
}

/// Of the period, from −½ to ½.
fn share_from_middle(sample: u32) -> f64 {
    (f64::from(sample) + 0.5) / f64::from(SAMPLES) - 0.5
}

/// The energy is v²/2 − μ/r + μ J2 R² (3 z²/r² − 1) / 2r³. Over an orbit, that is also
/// −μ/2a − μ J2 R² (1 − (3/2) sin² i) / 2a³ (1 − e²)^(3/2) (Brouwer 1959), which is solved for a.
fn mean_size_km(state: &State, eccentricity: f64, inclination: f64) -> f64 {
    let (position, oblateness) = (state.position(), J2 * RADIUS_KM * RADIUS_KM);
    let r = position.norm();
    let here = oblateness * (3.0 * (position.z / r).powi(2) - 1.0) / r.powi(3);
    let whole = 2.0 / r - state.velocity().norm_squared() / MU_KM3_S2 - here;
    let on_average = oblateness * (1.0 - 1.5 * inclination.sin().powi(2))
        / (1.0 - eccentricity.powi(2)).powf(1.5);
    // The second term is a thousandth of the first, so each round gains three digits.
    (0..4).fold(1.0 / whole, |a, _| 1.0 / (whole - on_average / a.powi(3)))
}
