//! The designs that a trade study searches.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::within;
use crate::orbit::{Dynamics, Orbit, Satellite, Walker, sun_synchronous_inclination_deg};
use crate::study::DesignedOrbit;
use crate::time::Time;
use crate::words::{counted, listed_with};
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

/// Every Walker delta pattern up to a size, on circular orbits of some heights and inclinations
/// under J2. Each pattern's first satellite is at its node, at right ascension 0, when the span
/// starts.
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
}

/// One member of a family.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Design {
    /// `None` adds nothing to the satellites that are flying.
    pub walker: Option<Walker>,
    pub altitude_km: f64,
    pub inclination_deg: f64,
}

impl Family {
    /// With any number of planes.
    pub fn new(
        altitudes_km: Vec<f64>,
        inclinations: Vec<Inclination>,
        max_satellites: u32,
    ) -> Self {
        Self { altitudes_km, inclinations, max_satellites, max_planes: None }
    }

    /// As in "Walker delta patterns of up to 60 satellites, at 600 km, inclined 70° or
    /// sun-synchronous".
    pub fn describe(&self) -> String {
        let planes = self
            .max_planes
            .map(|planes| format!(" in up to {}", counted(planes as usize, "plane")));
        let altitudes: Vec<String> = self.altitudes_km.iter().map(f64::to_string).collect();
        let inclination = |inclination: &Inclination| match inclination {
            Inclination::Degrees(degrees) => format!("{degrees}°"),
            Inclination::SunSynchronous => "the sun-synchronous angle".to_owned(),
        };
        format!(
            "Walker delta patterns of up to {}{}, on circular orbits at {} km, inclined at {}, under J2",
            counted(self.max_satellites as usize, "satellite"),
            planes.unwrap_or_default(),
            listed_with("or", &altitudes),
            listed_with("or", &self.inclinations.iter().map(inclination).collect::<Vec<_>>()),
        )
    }

    /// Each height with each inclination, once.
    pub(super) fn shells(&self) -> Result<Vec<Design>> {
        /// Below this, drag brings a satellite down within days.
        const LOWEST_KM: f64 = 150.0;
        /// A ten-thousandth of a degree turns the node by under 0.01° a year, and is short to print.
        const STEPS_A_DEGREE: f64 = 1e4;
        let mut shells = Vec::new();
        for &altitude_km in &self.altitudes_km {
            within("an altitude in km", altitude_km, LOWEST_KM, 1e5)?;
            for inclination in &self.inclinations {
                let inclination_deg = match inclination {
                    Inclination::Degrees(degrees) => {
                        within("an inclination", *degrees, 0.0, 180.0)?
                    }
                    Inclination::SunSynchronous => {
                        let orbit = Orbit::circular(altitude_km, 0.0, Time::UNIX_EPOCH);
                        (sun_synchronous_inclination_deg(&orbit)? * STEPS_A_DEGREE).round()
                            / STEPS_A_DEGREE
                    }
                };
                let shell =
                    Design { walker: Some(Walker::new(1, 1, 0)?), altitude_km, inclination_deg };
                shells.extend((!shells.contains(&shell)).then_some(shell));
            }
        }
        if shells.is_empty() || self.max_satellites == 0 || self.max_planes == Some(0) {
            return Err(Error::input("there is no design to search")
                .hint("give an altitude and an inclination, and allow a satellite and a plane"));
        }
        Ok(shells)
    }

    /// By size, then by planes, then in the order of the heights and inclinations, then by phasing.
    pub(super) fn designs(&self) -> Result<Vec<Design>> {
        let shells = self.shells()?;
        let shrink =
            "lower --max-satellites or --max-planes, or give fewer altitudes and inclinations";
        limits::check("satellites", self.max_satellites.into(), limits::WALKER_SATELLITES, shrink)?;
        let mut designs = Vec::new();
        for satellites in 1..=self.max_satellites {
            let most_planes = self.max_planes.unwrap_or(satellites).min(satellites);
            for planes in (1..=most_planes).filter(|planes| satellites.is_multiple_of(*planes)) {
                let count = designs.len() + shells.len() * planes as usize;
                limits::check(
                    "designs, at the least",
                    count as f64,
                    limits::TRADE_DESIGNS,
                    shrink,
                )?;
                for shell in &shells {
                    for phasing in 0..planes {
                        designs.push(Design {
                            walker: Some(Walker::new(satellites, planes, phasing)?),
                            ..*shell
                        });
                    }
                }
            }
        }
        Ok(designs)
    }
}

impl Design {
    pub const NOTHING: Self = Self { walker: None, altitude_km: 0.0, inclination_deg: 0.0 };

    pub fn satellites(&self) -> u32 {
        self.walker.map_or(0, Walker::satellites)
    }

    pub fn planes(&self) -> u32 {
        self.walker.map_or(0, Walker::planes)
    }

    /// As `--orbit` takes it.
    pub fn orbit(&self) -> Option<String> {
        let Self { walker, altitude_km, inclination_deg } = *self;
        Some(format!(
            "walker={},altitude_km={altitude_km},inclination_deg={inclination_deg},dynamics=j2",
            walker?
        ))
    }

    /// Its satellites, in a study whose span begins at `start`.
    pub fn launch(&self, start: Time) -> Result<Vec<Satellite>> {
        if self.walker.is_none() {
            return Ok(Vec::new());
        }
        let first = Orbit {
            dynamics: Dynamics::J2,
            ..Orbit::circular(self.altitude_km, self.inclination_deg, start)
        };
        DesignedOrbit { walker: self.walker, ..DesignedOrbit::new("new", first) }.satellites(start)
    }
}
