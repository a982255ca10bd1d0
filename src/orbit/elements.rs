//! Mean element sets, their propagation by SGP4, and the decay that SGP4 does not signal.

use super::state::State;
use crate::earth::MU_KM3_S2;
use crate::error::within;
use crate::roots::Bracket;
use crate::time::{Interval, Time};
use crate::{Error, Result};

/// SGP4's own Earth radius, below which Vallado's code calls a satellite decayed.
const GROUND_KM: f64 = 6378.135;
/// With its osculating perigee this high, a satellite is clear of the ground for the whole
/// revolution: J2 moves the perigee by only some 20 km.
const SAFE_PERIGEE_KM: f64 = GROUND_KM + 60.0;
/// The stride in the search for decay, as a share of the time since the epoch. SGP4's time
/// underground is long next to the time it took to get there, so this cannot jump it.
const STRIDE_SHARE: f64 = 0.02;
/// A third of a low orbit, for the strides near the epoch.
const SHORTEST_STRIDE_S: f64 = 1800.0;
/// Nothing in orbit falls faster than this.
const ESCAPE_SPEED_KM_S: f64 = 11.2;
/// Keeps the steps from shrinking without end as the ground nears.
const SHORTEST_STEP_S: f64 = 2.0;
const DECAY_PRECISION_S: f64 = 1e-3;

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

impl ElementSet {
    /// Formats round an epoch differently, so one set from two files may differ by a millisecond.
    pub(crate) fn shares_epoch_with(&self, other: &Self) -> bool {
        (self.epoch - other.epoch).num_seconds() == 0
    }

    /// Refuses elements that SGP4 cannot use.
    pub(crate) fn check(&self) -> Result<()> {
        Sgp4::new(self).map(drop)
    }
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

    /// The unbroken life around the epoch, as far as the `length` after an origin needs it. The
    /// origin is `offset` seconds after the epoch, and the life is in seconds from there.
    pub(super) fn life(&self, offset: f64, length: f64) -> Option<Interval> {
        self.aloft(0.0)?;
        let born = self.first_failure(offset.min(0.0)).unwrap_or(f64::NEG_INFINITY);
        let decayed = self.first_failure((offset + length).max(0.0)).unwrap_or(f64::INFINITY);
        Some(Interval::new(born - offset, decayed - offset))
    }

    fn aloft(&self, since_epoch_s: f64) -> Option<State> {
        self.state(since_epoch_s).filter(|state| state.position().norm() >= GROUND_KM)
    }

    /// The last sound time on the way from the epoch to `reach`, if SGP4 fails on that way.
    ///
    /// Drag shrinks SGP4's orbit through zero and then grows it without end, so a success at
    /// `reach` proves nothing. The search strides while the perigee is safe, and else steps no
    /// further than the satellite could fall.
    pub(super) fn first_failure(&self, reach: f64) -> Option<f64> {
        let aloft = |elapsed: f64| self.aloft(elapsed.copysign(reach));
        let is_safe = |state: &State| perigee_radius_km(state) > SAFE_PERIGEE_KM;
        let Some(mut state) = aloft(0.0) else { return Some(0.0) };
        let mut elapsed = 0.0_f64;
        let mut no_strides_until = 0.0;
        while elapsed < reach.abs() {
            if elapsed >= no_strides_until && is_safe(&state) {
                let ahead = elapsed + (STRIDE_SHARE * elapsed).max(SHORTEST_STRIDE_S);
                match aloft(ahead).filter(is_safe) {
                    Some(next) => (elapsed, state) = (ahead, next),
                    None => no_strides_until = ahead,
                }
                continue;
            }
            let height_km = state.position().norm() - GROUND_KM;
            let ahead = elapsed + (height_km / ESCAPE_SPEED_KM_S).max(SHORTEST_STEP_S);
            if let Some(next) = aloft(ahead) {
                (elapsed, state) = (ahead, next);
                continue;
            }
            let bracket = Bracket { holds: elapsed, fails: ahead };
            let last_sound = bracket.bisect(DECAY_PRECISION_S, |time| aloft(time).is_some()).holds;
            return (last_sound < reach.abs()).then_some(last_sound.copysign(reach));
        }
        None
    }
}

/// h² / μ(1 + e), from the equation of a conic.
fn perigee_radius_km(state: &State) -> f64 {
    let momentum = state.position().cross(&state.velocity());
    momentum.norm_squared() / MU_KM3_S2 / (1.0 + state.eccentricity())
}
