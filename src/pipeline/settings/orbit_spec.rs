//! One `--orbit`: a designed satellite, or a Walker pattern of them.

use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::values::{Moment, from_pairs, from_text};
use crate::earth::RADIUS_KM;
use crate::orbit::{
    Drag, Dynamics, Frame, NodeTime, Orbit, Pattern, Walker, sun_synchronous_inclination_deg,
};
use crate::study::DesignedOrbit;
use crate::time::Time;
use crate::{Error, Result};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", default, deny_unknown_fields)]
pub struct OrbitSpec {
    pub name: Option<String>,
    altitude_km: Option<f64>,
    semi_major_axis_km: Option<f64>,
    eccentricity: f64,
    inclination_deg: Option<f64>,
    raan_deg: Option<f64>,
    perigee_deg: f64,
    true_anomaly_deg: f64,
    epoch: Option<Moment>,
    dynamics: Option<Dynamics>,
    elements: Option<Elements>,
    frame: Frame,
    #[serde(deserialize_with = "from_text")]
    node_time: Option<NodeTime>,
    #[serde(deserialize_with = "from_text")]
    walker: Option<Walker>,
    pattern: Option<Pattern>,
    swath_km: Option<f64>,
    least_power_mw: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Elements {
    Mean,
    Osculating,
}

/// Stored hashes are of orbits with their defaults filled in. Those of a node's local time differ.
impl<'de> Deserialize<'de> for OrbitSpec {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let mut spec = Self::deserialize(from)?;
        if spec.node_time.is_none() {
            spec.inclination_deg.get_or_insert(0.0);
            spec.raan_deg.get_or_insert(0.0);
            spec.dynamics.get_or_insert_default();
        }
        Ok(spec)
    }
}

impl Serialize for OrbitSpec {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        Self::serialize(self, to)
    }
}

impl FromStr for OrbitSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_pairs(text, &["name", "epoch", "node_time", "walker"])
    }
}

impl OrbitSpec {
    pub fn has_drag(&self) -> bool {
        self.dynamics == Some(Dynamics::Full)
    }

    /// With no name, it is called by its `number` among the orbits.
    pub fn designed(&self, number: u32, drag: Drag) -> Result<DesignedOrbit> {
        let name = self.name.clone().filter(|name| !name.trim().is_empty());
        let name = name.unwrap_or_else(|| format!("orbit-{number}"));
        let orbit = self.orbit().map_err(|error| error.at(format!("orbit {name:?}")))?;
        let mut designed = DesignedOrbit::new(&name, orbit);
        designed.orbit.drag = drag;
        designed.at_span_start = self.epoch.is_none();
        designed.is_osculating = self.elements == Some(Elements::Osculating);
        designed.node_time = self.node_time;
        designed.walker = self.walker;
        designed.pattern = self.pattern.unwrap_or_default();
        designed.swath_km = self.swath_km;
        designed.least_power_mw = self.least_power_mw;
        Ok(designed)
    }

    fn orbit(&self) -> Result<Orbit> {
        if self.pattern.is_some() && self.walker.is_none() {
            return Err(Error::input("a pattern needs its satellites").hint("add walker=T/P/F"));
        }
        if self.node_time.is_some() && self.raan_deg.is_some() {
            return Err(Error::input("node_time and raan_deg both place the node").hint("give one"));
        }
        if self.has_drag() && self.elements == Some(Elements::Mean) {
            return Err(Error::input("dynamics=full takes osculating elements")
                .hint("leave out elements=mean, or use dynamics=j2"));
        }
        let epoch = self.epoch.map_or(Time::UNIX_EPOCH, |epoch| epoch.0);
        let mut orbit = Orbit::circular(0.0, 0.0, epoch);
        orbit.semi_major_axis_km = match (self.altitude_km, self.semi_major_axis_km) {
            (Some(altitude), None) => RADIUS_KM + altitude,
            (None, Some(axis)) => axis,
            _ => {
                let cause = "an orbit needs exactly one of altitude_km and semi_major_axis_km";
                return Err(Error::input(cause));
            }
        };
        orbit.eccentricity = self.eccentricity;
        orbit.raan_deg = self.raan_deg.unwrap_or_default();
        orbit.perigee_deg = self.perigee_deg;
        orbit.true_anomaly_deg = self.true_anomaly_deg;
        orbit.frame = self.frame;
        // Only an orbit with a node's local time still lacks these two.
        orbit.dynamics = self.dynamics.unwrap_or(Dynamics::J2);
        orbit.inclination_deg = match self.inclination_deg {
            Some(given) => given,
            None => sun_synchronous_inclination_deg(&orbit)?,
        };
        Ok(orbit)
    }
}
