//! The designs that a trade study searches.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::design::{Design, Shell};
use crate::earth::MEAN_RADIUS_KM;
use crate::error::within;
use crate::orbit::{
    Drag, NodeTime, Orbit, SAFE_SEPARATION_KM, Walker, sun_synchronous_inclination_deg,
};
use crate::time::Time;
use crate::words::{counted, listed_with, rounded};
use crate::{Error, Result, limits};

/// A number of degrees, or `sso`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Written", into = "Written")]
#[non_exhaustive]
pub enum Inclination {
    /// The same at every height.
    Degrees(f64),
    /// That which is sun-synchronous at each height.
    SunSynchronous,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected an inclination in degrees, or \"sso\"")]
enum Written {
    Number(f64),
    Word(String),
}

impl FromStr for Inclination {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().eq_ignore_ascii_case("sso") {
            return Ok(Self::SunSynchronous);
        }
        let degrees = text.trim().parse().map_err(|_| {
            Error::input(format!("{text:?} is not an inclination"))
                .hint("give degrees, or sso for sun-synchronous")
        })?;
        within("an inclination", degrees, 0.0, 180.0).map(Self::Degrees)
    }
}

impl TryFrom<Written> for Inclination {
    type Error = Error;

    fn try_from(written: Written) -> Result<Self> {
        match written {
            Written::Number(degrees) => Ok(Self::Degrees(degrees)),
            Written::Word(word) => word.parse(),
        }
    }
}

impl From<Inclination> for Written {
    fn from(inclination: Inclination) -> Self {
        match inclination {
            Inclination::Degrees(degrees) => Self::Number(degrees),
            Inclination::SunSynchronous => Self::Word("sso".to_owned()),
        }
    }
}

/// A sensor that the new satellites might carry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SensorOption {
    /// The weakest fire that it detects straight below, from the family's `sensor_altitude_km`.
    pub least_power_mw: f64,
    /// What it adds to the price of each satellite.
    pub cost: f64,
}

impl SensorOption {
    /// At no cost.
    pub fn new(least_power_mw: f64) -> Self {
        Self { least_power_mw, cost: 0.0 }
    }
}

/// Every Walker delta pattern up to a size, on circular orbits of some heights and inclinations
/// under J2. Each pattern's first satellite is at its node when the span starts. That node is at
/// right ascension 0, unless it has a local time. Start from [`Family::new`] and set fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Family {
    /// The heights.
    pub altitudes_km: Vec<f64>,
    /// The inclinations.
    pub inclinations: Vec<Inclination>,
    /// The most satellites.
    pub max_satellites: u32,
    /// The most planes, and so launches.
    pub max_planes: Option<u32>,
    /// The local times of the first node, for sun-synchronous designs. With none, a search tries
    /// every second hour if lighting or the time of day matters.
    #[serde(default)]
    pub node_times: Vec<NodeTime>,
    /// The sensors to choose among. With none, the new satellites have the study's least power.
    #[serde(default)]
    pub sensors: Vec<SensorOption>,
    /// The height from which a least power holds: by default the first. It grows as the square of
    /// the height, as a pixel's area does.
    pub sensor_altitude_km: Option<f64>,
    /// The sensor's whole angle across the track, in place of the study's swath.
    pub field_of_view_deg: Option<f64>,
    /// Patterns whose own satellites come closer are ruled out.
    #[serde(default)]
    pub min_separation_km: f64,
    /// The satellites' mass and area, and the Sun's activity.
    #[serde(default)]
    pub drag: Drag,
    /// How long they must hold their height.
    #[serde(default)]
    pub mission_years: f64,
    /// Heights that take more than this to hold for so long and then to leave are ruled out.
    pub max_delta_v_m_s: Option<f64>,
}

impl Family {
    /// With any number of planes, kept 10 km apart, for a mission of five years.
    pub fn new(
        altitudes_km: Vec<f64>,
        inclinations: Vec<Inclination>,
        max_satellites: u32,
    ) -> Self {
        Self {
            altitudes_km,
            inclinations,
            max_satellites,
            max_planes: None,
            node_times: Vec::new(),
            sensors: Vec::new(),
            sensor_altitude_km: None,
            field_of_view_deg: None,
            min_separation_km: SAFE_SEPARATION_KM,
            drag: Drag::default(),
            mission_years: 5.0,
            max_delta_v_m_s: None,
        }
    }

    /// As in "Walker delta patterns of up to 60 satellites, at 600 km, inclined 70° or
    /// sun-synchronous".
    pub fn describe(&self) -> String {
        let planes = self
            .max_planes
            .map(|planes| format!(" in up to {}", counted(planes as usize, "plane")));
        let altitudes: Vec<String> = self.altitudes_km.iter().map(f64::to_string).collect();
        let inclination = |inclination: &Inclination| match (inclination, &self.node_times[..]) {
            (Inclination::Degrees(degrees), _) => format!("{degrees}°"),
            (_, []) => "the sun-synchronous angle".to_owned(),
            (_, [only]) => format!("the sun-synchronous angle with its node at {only}"),
            (_, times) => {
                format!("the sun-synchronous angle with {} local times of its node", times.len())
            }
        };
        let powers: Vec<String> =
            self.sensors.iter().map(|one| one.least_power_mw.to_string()).collect();
        let sensors = (!powers.is_empty())
            .then(|| format!(", with a sensor of {} MW", listed_with("or", &powers)));
        format!(
            "Walker delta patterns of up to {}{}, on circular orbits at {} km, inclined at {}, under J2{}",
            counted(self.max_satellites as usize, "satellite"),
            planes.unwrap_or_default(),
            listed_with("or", &altitudes),
            listed_with("or", &self.inclinations.iter().map(inclination).collect::<Vec<_>>()),
            sensors.unwrap_or_default(),
        )
    }

    /// Refuses impossible values.
    pub(super) fn check(&self) -> Result<()> {
        within("a separation in km", self.min_separation_km, 0.0, 1e5)?;
        within("a mission's length in years", self.mission_years, 0.0, 100.0)?;
        self.max_delta_v_m_s.map(|most| within("a ΔV in m/s", most, 0.0, 1e9)).transpose()?;
        self.sensor_altitude_km
            .map(|km| within("a sensor's altitude in km", km, 1.0, 1e5))
            .transpose()?;
        for SensorOption { least_power_mw, cost } in &self.sensors {
            within("a least power in MW", *least_power_mw, 1e-6, 1e9)?;
            within("a sensor's price", *cost, 0.0, 1e15)?;
        }
        self.drag.check()?;
        self.shells(0.0).map(drop)
    }

    /// Each height with each inclination, local time and sensor, once. Without sensors, the new
    /// satellites have the study's `usual_power_mw`, which may be 0.
    pub(super) fn shells(&self, usual_power_mw: f64) -> Result<Vec<Shell>> {
        /// Below this, drag brings a satellite down within days.
        const LOWEST_KM: f64 = 150.0;
        let mut powers_mw: Vec<f64> = self.sensors.iter().map(|one| one.least_power_mw).collect();
        powers_mw.extend(self.sensors.is_empty().then_some(usual_power_mw));
        let mut shells = Vec::new();
        for &altitude_km in &self.altitudes_km {
            within("an altitude in km", altitude_km, LOWEST_KM, 1e5)?;
            let swath_km =
                self.field_of_view_deg.map(|angle| swath_km(angle, altitude_km)).transpose()?;
            let growth =
                (altitude_km / self.sensor_altitude_km.unwrap_or(self.altitudes_km[0])).powi(2);
            for inclination in &self.inclinations {
                let inclination_deg = inclination.at(altitude_km)?;
                let has_times =
                    *inclination == Inclination::SunSynchronous && !self.node_times.is_empty();
                let times = if has_times {
                    self.node_times.iter().copied().map(Some).collect()
                } else {
                    vec![None]
                };
                for (sensor, power_mw) in powers_mw.iter().enumerate() {
                    let scaled_mw =
                        if growth == 1.0 { *power_mw } else { rounded(power_mw * growth, 5) };
                    let is_own = !self.sensors.is_empty() || scaled_mw != usual_power_mw;
                    for &node_time in &times {
                        let least_power_mw = is_own.then_some(scaled_mw);
                        let shell = Shell {
                            altitude_km,
                            inclination_deg,
                            node_time,
                            swath_km,
                            least_power_mw,
                            sensor,
                        };
                        shells.extend((!shells.contains(&shell)).then_some(shell));
                    }
                }
            }
        }
        if shells.is_empty() || self.max_satellites == 0 || self.max_planes == Some(0) {
            return Err(Error::input("there is no design to search")
                .hint("give an altitude and an inclination, and allow a satellite and a plane"));
        }
        Ok(shells)
    }

    /// On so many `shells`: by size, then by planes, then by shell, then by phasing.
    pub(super) fn designs(&self, shells: usize) -> Result<Vec<Design>> {
        let shrink = "lower --max-satellites or --max-planes, or give fewer altitudes, \
                      inclinations, --node-times and sensors";
        limits::check("satellites", self.max_satellites.into(), limits::WALKER_SATELLITES, shrink)?;
        let mut designs = Vec::new();
        for satellites in 1..=self.max_satellites {
            let most_planes = self.max_planes.unwrap_or(satellites).min(satellites);
            for planes in (1..=most_planes).filter(|planes| satellites.is_multiple_of(*planes)) {
                let count = designs.len() + shells * planes as usize;
                limits::check(
                    "designs, at the least",
                    count as f64,
                    limits::TRADE_DESIGNS,
                    shrink,
                )?;
                for shell in 0..shells {
                    for phasing in 0..planes {
                        designs.push(Design {
                            walker: Some(Walker::new(satellites, planes, phasing)?),
                            shell,
                        });
                    }
                }
            }
        }
        Ok(designs)
    }
}

impl Inclination {
    fn at(self, altitude_km: f64) -> Result<f64> {
        /// A ten-thousandth of a degree turns the node by under 0.01° a year, and is short to print.
        const STEPS_A_DEGREE: f64 = 1e4;
        let Self::Degrees(degrees) = self else {
            let orbit = Orbit::circular(altitude_km, 0.0, Time::UNIX_EPOCH);
            return Ok((sun_synchronous_inclination_deg(&orbit)? * STEPS_A_DEGREE).round()
                / STEPS_A_DEGREE);
        };
        within("an inclination", degrees, 0.0, 180.0)
    }
}

/// The ground that a sensor sees across its track. Its edge, η from the nadir, is at an angle of
/// asin((1 + h/R) sin η) − η at the Earth's centre, by the sine rule.
fn swath_km(field_of_view_deg: f64, altitude_km: f64) -> Result<f64> {
    let half =
        0.5 * within("a field of view in degrees", field_of_view_deg, 0.1, 179.0)?.to_radians();
    let ratio = 1.0 + altitude_km / MEAN_RADIUS_KM;
    if ratio * half.sin() >= 1.0 {
        let cause = format!(
            "a field of view of {field_of_view_deg}° is wider than the Earth from {altitude_km} km up"
        );
        let widest_deg = (2.0 * ratio.recip().asin()).to_degrees().floor();
        return Err(Error::input(cause)
            .hint(format!("give at most {widest_deg}°, for both sides together")));
    }
    Ok(rounded(2.0 * MEAN_RADIUS_KM * ((ratio * half.sin()).asin() - half), 5))
}
