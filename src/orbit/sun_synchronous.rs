//! Orbits that cross the equator at one local time all year.

use std::f64::consts::TAU;
use std::str::FromStr;

use chrono::{NaiveTime, Timelike};
use serde::{Deserialize, Serialize};

use super::kepler::{Dynamics, Kepler, Orbit};
use crate::earth::{RADIUS_KM, sidereal_angle};
use crate::roots::Bracket;
use crate::time::{DAY_S, Time};
use crate::{Error, Result};

/// The mean Sun goes round once in a tropical year.
const SUN_RATE_RAD_S: f64 = TAU / (365.242_19 * DAY_S);

/// The inclination at which J2 turns the node of `orbit` with the mean Sun.
///
/// ```
/// use blastoff::orbit::{Orbit, sun_synchronous_inclination_deg};
/// let orbit = Orbit::circular(705.0, 0.0, blastoff::time::parse("2026-07-10")?);
/// assert!((sun_synchronous_inclination_deg(&orbit)? - 98.21).abs() < 0.01);
/// # Ok::<(), blastoff::Error>(())
/// ```
pub fn sun_synchronous_inclination_deg(orbit: &Orbit) -> Result<f64> {
    let keeps_up = |inclination_deg: f64| {
        let tilted = Orbit { inclination_deg, dynamics: Dynamics::J2, ..orbit.clone() };
        Ok(Kepler::new(&tilted)?.node_rate() >= SUN_RATE_RAD_S)
    };
    if !keeps_up(180.0)? {
        let altitude_km = orbit.semi_major_axis_km - RADIUS_KM;
        return Err(Error::input(format!("no orbit at {altitude_km:.0} km is sun-synchronous"))
            .hint("circular ones end at about 5,970 km: go lower, or give the inclination"));
    }
    Ok(Bracket { holds: 180.0, fails: 90.0 }.try_bisect(1e-10, keeps_up)?.holds)
}

/// The mean local time at the ascending node, written `HH:MM`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct NodeTime(NaiveTime);

impl NodeTime {
    /// From midnight on, so many hours apart.
    pub(crate) fn every(hours: usize) -> Vec<Self> {
        (0..24)
            .step_by(hours)
            .filter_map(|hour| NaiveTime::from_hms_opt(hour, 0, 0))
            .map(Self)
            .collect()
    }

    /// The right ascension of a node that has this local time at `epoch`.
    ///
    /// Mean local time is UT and an hour for each 15° of longitude, and the node's right ascension
    /// is that longitude and the sidereal angle.
    pub fn raan_deg(self, epoch: Time) -> f64 {
        let ahead_s = (self.0 - epoch.time()).as_seconds_f64();
        (sidereal_angle(epoch, 0.0).to_degrees() + 360.0 * ahead_s / DAY_S).rem_euclid(360.0)
    }
}

impl FromStr for NodeTime {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let read = |format| NaiveTime::parse_from_str(text.trim(), format);
        read("%H:%M").or_else(|_| read("%H:%M:%S")).map(Self).map_err(|_| {
            Error::input(format!("{text:?} is not a local time"))
                .hint("write HH:MM, from 00:00 to 23:59, as in node_time=13:30")
        })
    }
}

impl std::fmt::Display for NodeTime {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:02}:{:02}", self.0.hour(), self.0.minute())?;
        match self.0.second() {
            0 => Ok(()),
            second => write!(out, ":{second:02}"),
        }
    }
}

impl TryFrom<String> for NodeTime {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<NodeTime> for String {
    fn from(time: NodeTime) -> Self {
        time.to_string()
    }
}
