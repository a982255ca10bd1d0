//! Mean element sets, their propagation by SGP4, and the decay that SGP4 does not signal.

use super::State;
use crate::earth::MU_KM3_S2;
use crate::error::within;
use crate::time::{Time, seconds_between};
use crate::{Error, Result};

/// SGP4's own Earth radius, below which Vallado's code calls a satellite decayed.
const GROUND_KM: f64 = 6378.135;

/// One TLE or OMM record.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ElementSet {
    /// The object's name, if the file gives one.
    pub name: Option<String>,
    /// The NORAD catalogue number, if the file gives one.
    pub catalogue_number: Option<u64>,
    /// When the elements hold.
    pub epoch: Time,
    /// Kozai mean motion.
    pub revolutions_per_day: f64,
    /// Mean eccentricity.
    pub eccentricity: f64,
    /// Mean inclination.
    pub inclination_deg: f64,
    /// Right ascension of the ascending node.
    pub raan_deg: f64,
    /// Argument of perigee.
    pub perigee_deg: f64,
    /// Mean anomaly.
    pub mean_anomaly_deg: f64,
    /// The drag term B*, per Earth radius.
    pub drag: f64,
}

#[derive(Debug)]
pub(super) struct Sgp4 {
    pub(super) epoch: Time,
    constants: sgp4::Constants,
}

impl Sgp4 {
    pub(super) fn new(set: &ElementSet) -> Result<Self> {
        within("an inclination", set.inclination_deg, 0.0, 180.0)?;
        within("a mean motion in revolutions a day", set.revolutions_per_day, 1e-3, 100.0)?;
        let elements = sgp4::Elements {
            object_name: None,
            international_designator: None,
            norad_id: 0,
            classification: sgp4::Classification::Unclassified,
            datetime: set.epoch.naive_utc(),
            mean_motion_dot: 0.0,
            mean_motion_ddot: 0.0,
            drag_term: set.drag,
            element_set_number: 0,
            inclination: set.inclination_deg,
            right_ascension: set.raan_deg,
            eccentricity: set.eccentricity,
            argument_of_perigee: set.perigee_deg,
            mean_anomaly: set.mean_anomaly_deg,
            mean_motion: set.revolutions_per_day,
            revolution_number: 0,
            ephemeris_type: 0,
        };
        // The default constructor uses WGS-84, which TLEs are not fitted with.
        let constants = sgp4::Constants::from_elements_afspc_compatibility_mode(&elements)
            .map_err(|cause| Error::input(format!("SGP4 cannot use these elements: {cause}")))?;
        Ok(Self { epoch: set.epoch, constants })
    }

    pub(super) fn state(&self, since_epoch_s: f64) -> Option<State> {
        let at = self.constants.propagate(sgp4::MinutesSinceEpoch(since_epoch_s / 60.0)).ok()?;
        let sound = at.position.iter().chain(&at.velocity).all(|x| x.is_finite());
        sound.then_some(State { position_km: at.position, velocity_km_s: at.velocity })
    }

    /// The unbroken life around the epoch, in seconds from `origin`, as far as `length` needs it.
    pub(super) fn life(&self, origin: Time, length: f64) -> Option<(f64, f64)> {
        self.aloft(0.0)?;
        let offset = seconds_between(self.epoch, origin);
        let born = self.first_failure(offset.min(0.0)).unwrap_or(f64::NEG_INFINITY);
        let decayed = self.first_failure((offset + length).max(0.0)).unwrap_or(f64::INFINITY);
        Some((born - offset, decayed - offset))
    }

    fn aloft(&self, since_epoch_s: f64) -> Option<State> {
        self.state(since_epoch_s).filter(|state| state.position().norm() >= GROUND_KM)
    }

    /// The last sound time on the way from the epoch to `reach`, if SGP4 fails on that way.
    ///
    /// Drag shrinks SGP4's orbit through zero and then grows it without end, so a success at
    /// `reach` proves nothing. The time underground is long next to the time it took to get
    /// there, so strides of 2% of the elapsed time cannot jump it.
    pub(super) fn first_failure(&self, reach: f64) -> Option<f64> {
        let aloft = |elapsed: f64| self.aloft(elapsed.copysign(reach));
        let is_safe = |state: &State| perigee_radius_km(state) > GROUND_KM + 60.0;
        let Some(mut state) = aloft(0.0) else { return Some(0.0) };
        let (mut elapsed, mut creep_until) = (0.0_f64, 0.0);
        while elapsed < reach.abs() {
            if elapsed >= creep_until && is_safe(&state) {
                let ahead = elapsed + (0.02 * elapsed).max(1800.0);
                match aloft(ahead).filter(is_safe) {
                    Some(next) => (elapsed, state) = (ahead, next),
                    None => creep_until = ahead,
                }
                continue;
            }
            // Nothing in orbit falls faster than the escape speed.
            let ahead = elapsed + ((state.position().norm() - GROUND_KM) / 11.2).max(2.0);
            if let Some(next) = aloft(ahead) {
                (elapsed, state) = (ahead, next);
                continue;
            }
            let mut failed = ahead;
            while failed - elapsed > 1e-3 {
                let middle = 0.5 * (elapsed + failed);
                *(if aloft(middle).is_some() { &mut elapsed } else { &mut failed }) = middle;
            }
            return (elapsed < reach.abs()).then_some(elapsed.copysign(reach));
        }
        None
    }
}

fn perigee_radius_km(state: &State) -> f64 {
    let (position, velocity) = (state.position(), state.velocity());
    let momentum = position.cross(&velocity);
    let eccentricity = (velocity.cross(&momentum) / MU_KM3_S2 - position.normalize()).norm();
    momentum.norm_squared() / MU_KM3_S2 / (1.0 + eccentricity)
}
