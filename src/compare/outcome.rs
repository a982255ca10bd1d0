//! How each set of satellites covers the fire, and at what fuel.

use serde::{Deserialize, Serialize};

use super::control::Control;
use super::reference::nominal_reference;
use crate::Result;
use crate::earth::Geodetic;
use crate::merit::{Coverage, against_range};
use crate::orbit::{Drag, Dynamics};
use crate::time::{Span, Time};

/// One of the sets of satellites that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Contender {
    /// The pair designed for one pass a day.
    OnceDaily,
    /// The pair designed for two.
    TwiceDaily,
    /// The satellites flying today.
    Reference,
}

impl std::fmt::Display for Contender {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// One contender's coverage within one range limit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RangeRow {
    /// Whose it is.
    pub constellation: Contender,
    /// The limit.
    pub max_range_km: f64,
    /// The figures.
    #[serde(flatten)]
    pub coverage: Coverage,
}

/// What one contender is, and what it spends.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fleet {
    /// Which one it is.
    pub constellation: Contender,
    /// Its satellites' names.
    pub satellites: Vec<String>,
    /// Of a designed pair.
    pub inclination_deg: Option<f64>,
    /// For all its satellites, the transition included.
    pub delta_v_m_s: f64,
    /// The day of the span, from 1, from which a satellite has only one pass a day.
    pub one_pass_from_day: Option<u32>,
    /// Of a designed pair: the least distance between its satellites.
    #[serde(default)]
    pub min_separation_km: Option<f64>,
}

/// How each contender covers one fire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Where the fire is.
    pub fire_latitude_deg: f64,
    /// Where the fire is.
    pub fire_longitude_deg: f64,
    /// The start of the span.
    pub start: Time,
    /// Its length.
    pub days: f64,
    /// The forces that the two pairs flew under.
    pub dynamics: Dynamics,
    /// The satellites and the space weather, under all forces.
    #[serde(default)]
    pub drag: Option<Drag>,
    /// Whether the reference is the built-in EO-1 and Aura.
    pub reference_is_nominal: bool,
    /// How the ends of the span count, in words.
    pub end_gaps: String,
    /// The two pairs, and then the reference.
    pub constellations: Vec<Fleet>,
    /// By contender, and then by range limit.
    pub ranges: Vec<RangeRow>,
    /// The once-daily pair with no burns. Older stored comparisons lack it.
    #[serde(default)]
    pub control: Option<Control>,
    /// The lesser of the two pairs'.
    #[serde(default)]
    pub min_separation_km: Option<f64>,
    /// The most that each satellite might spend, if there was a limit.
    #[serde(default)]
    pub max_delta_v_m_s: Option<f64>,
    /// What makes a pair's plan unsafe or hard to fly.
    #[serde(default)]
    pub warnings: Vec<String>,
}

impl Comparison {
    /// What a nominal EO-1 and Aura give at its fire, over its span and within this range.
    pub fn nominal_coverage(&self, max_range_km: f64) -> Result<Coverage> {
        let span = Span::days(self.start, self.days)?;
        let fire = Geodetic::new(self.fire_latitude_deg, self.fire_longitude_deg, 0.0)?;
        Ok(against_range(&nominal_reference(span)?, fire, span, &[max_range_km])?.remove(0))
    }

    /// One contender's rows.
    pub fn rows(&self, contender: Contender) -> impl Iterator<Item = &RangeRow> {
        self.ranges.iter().filter(move |row| row.constellation == contender)
    }
}
