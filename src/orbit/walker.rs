//! Walker patterns: satellites spread evenly over evenly spread planes.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::kepler::Orbit;
use crate::{Error, Result, limits};

/// How far round the equator the planes' nodes are spread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Pattern {
    /// Over 360°.
    #[default]
    Delta,
    /// Over 180°, which suits polar orbits.
    Star,
}

/// T satellites in P planes with the phasing F, written `T/P/F`.
///
/// ```
/// use blastoff::orbit::{Orbit, Pattern, Walker};
/// let first = Orbit::circular(550.0, 53.0, blastoff::time::parse("2026-07-10")?);
/// let orbits = "24/3/1".parse::<Walker>()?.orbits(&first, Pattern::Delta);
/// assert_eq!((orbits[9].raan_deg, orbits[9].true_anomaly_deg), (120.0, 60.0));
/// # Ok::<(), blastoff::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Walker {
    satellites: u32,
    planes: u32,
    phasing: u32,
}

impl Walker {
    /// Refuses a pattern that cannot exist.
    pub fn new(satellites: u32, planes: u32, phasing: u32) -> Result<Self> {
        let walker = Self { satellites, planes, phasing };
        let impossible =
            |why: String| Error::input(format!("{walker} is no Walker pattern: {why}"));
        if satellites == 0 || planes == 0 {
            return Err(impossible("it needs a satellite and a plane".to_owned())
                .hint("write satellites/planes/phasing, as in 24/3/1"));
        }
        let shrink = "give a smaller pattern";
        limits::check("satellites", satellites.into(), limits::WALKER_SATELLITES, shrink)?;
        if !satellites.is_multiple_of(planes) {
            let divisors = (1..=satellites).filter(|planes| satellites.is_multiple_of(*planes));
            let divisors: Vec<String> = divisors.map(|planes| planes.to_string()).collect();
            return Err(impossible(format!(
                "{planes} planes do not divide {satellites} satellites"
            ))
            .hint(format!("the planes can number {}", divisors.join(", "))));
        }
        if phasing >= planes {
            return Err(impossible("the phasing must be less than the planes".to_owned())
                .hint(format!("give a phasing from 0 to {}", planes - 1)));
        }
        Ok(walker)
    }

    /// T.
    pub fn satellites(self) -> u32 {
        self.satellites
    }

    /// P.
    pub fn planes(self) -> u32 {
        self.planes
    }

    /// F.
    pub fn phasing(self) -> u32 {
        self.phasing
    }

    /// Every satellite's orbit, plane by plane. Satellite s of plane p, both from 0, has its node
    /// 360p/P and its mean anomaly 360(sP + Fp)/T degrees past those of the `first`.
    pub fn orbits(self, first: &Orbit, pattern: Pattern) -> Vec<Orbit> {
        let spread_deg = if pattern == Pattern::Star { 180.0 } else { 360.0 };
        let [total, planes, phasing] = [self.satellites, self.planes, self.phasing].map(f64::from);
        let mut orbits = Vec::new();
        for plane in (0..self.planes).map(f64::from) {
            for slot in (0..self.satellites / self.planes).map(f64::from) {
                let steps = (slot * planes + phasing * plane) % total;
                let mut orbit = first.advanced(360.0 * steps / total);
                orbit.raan_deg = (first.raan_deg + spread_deg * plane / planes) % 360.0;
                orbits.push(orbit);
            }
        }
        orbits
    }
}

impl FromStr for Walker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let numbers: Option<Vec<u32>> =
            text.split('/').map(|part| part.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[satellites, planes, phasing]) => Self::new(satellites, planes, phasing),
            _ => Err(Error::input(format!("{text:?} is no Walker pattern"))
                .hint("write satellites/planes/phasing in whole numbers, as in 24/3/1")),
        }
    }
}

impl std::fmt::Display for Walker {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}/{}/{}", self.satellites, self.planes, self.phasing)
    }
}

impl TryFrom<String> for Walker {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Walker> for String {
    fn from(walker: Walker) -> Self {
        walker.to_string()
    }
}
