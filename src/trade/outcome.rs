//! What a trade study finds.

use serde::{Deserialize, Serialize};

use super::family::{Design, Family};
use super::question::Prices;
use crate::Result;
use crate::alerts::Assessment;
use crate::orbit::{Satellite, Walker};
use crate::tables::TradeRow;
use crate::time::Time;

/// A constellation with its stations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct System {
    /// As `--orbit` takes it. This and the next three are `None` if nothing is added to the
    /// satellites that are flying.
    pub orbit: Option<String>,
    /// Its pattern.
    pub walker: Option<Walker>,
    /// Its height.
    pub altitude_km: Option<f64>,
    /// Its inclination.
    pub inclination_deg: Option<f64>,
    /// Its planes.
    pub planes: u32,
    /// Of the new satellites, their planes and the stations, if there are prices.
    pub cost: Option<f64>,
    /// Its stations and figures, together with the satellites that are flying. Its `satellites`
    /// counts only the new ones.
    #[serde(flatten)]
    pub assessment: Assessment,
    /// Only the best system is tested so.
    pub held_out: Option<HeldOut>,
}

impl System {
    /// The share of fires that it alerts in time.
    pub fn share(&self) -> f64 {
        self.assessment.figures.alerted_within_share
    }

    /// Its new satellites, in a study whose span begins at `start`.
    pub fn satellites(&self, start: Time) -> Result<Vec<Satellite>> {
        let (altitude_km, inclination_deg) =
            self.altitude_km.zip(self.inclination_deg).unwrap_or_default();
        Design { walker: self.walker, altitude_km, inclination_deg }.launch(start)
    }
}

/// How a system does over the spans that follow the one that it was chosen on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeldOut {
    /// When each begins.
    pub starts: Vec<Time>,
    /// The share of fires that it alerts in time in each.
    pub shares: Vec<f64>,
    /// Their mean.
    pub alerted_within_share: f64,
}

/// The designs that might still beat the answer of a search that was stopped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unsearched {
    /// How many there are.
    pub designs: usize,
    /// The size of the smallest.
    pub min_satellites: u32,
    /// The size of the largest.
    pub max_satellites: u32,
}

/// The answer to a [`Question`](super::Question).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trade {
    /// The smallest or cheapest system that meets the target; of equals, that of the higher share
    /// and then of the fewer planes. If none was found, that of the highest share.
    pub best: System,
    /// Whether that meets the target.
    pub meets_target: bool,
    /// Whether no design of the family is better.
    pub proved: bool,
    /// Whether a time limit or an interrupt ended the search, or its work on the frontier.
    pub stopped_early: bool,
    /// What stands between the answer and its proof.
    pub unsearched: Option<Unsearched>,
    /// Which limit to ease, if no design of the family meets the target.
    pub advice: Option<String>,
    /// The system of the highest share at several sizes, rising. A size that does worse than a
    /// smaller one is left out.
    pub frontier: Vec<System>,
    /// The share that was asked for.
    pub share: f64,
    /// The most stations that were allowed.
    pub count: usize,
    /// The prices, if the cheapest system was sought.
    pub prices: Option<Prices>,
    /// How many satellites were already flying.
    pub flying: usize,
    /// What was searched.
    pub family: Family,
    /// How many designs that has.
    pub designs: usize,
    /// A row for each design that was tried. These are stored as a table, and not with the rest.
    #[serde(skip)]
    pub tried: Vec<TradeRow>,
}
