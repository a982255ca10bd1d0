//! What a trade study finds.

use serde::{Deserialize, Serialize};

use super::design::Shell;
use super::family::Family;
use super::question::Prices;
use crate::Result;
use crate::coverage::Assessment;
use crate::orbit::{Lifetime, NodeTime, Satellite, Walker};
use crate::siting::alerts::Failure;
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
    /// The local time of its first node, if that was searched.
    pub node_time: Option<NodeTime>,
    /// The width that it sees, if it has a swath.
    pub swath_km: Option<f64>,
    /// The weakest fire that it detects straight below, if there is a limit.
    pub least_power_mw: Option<f64>,
    /// How near its new satellites come to each other, if there are two.
    pub min_separation_km: Option<f64>,
    /// What drag does to them.
    #[serde(flatten)]
    pub lifetime: Option<Lifetime>,
    /// What each takes to hold its height for the mission, and then to leave it.
    pub delta_v_m_s: Option<f64>,
    /// Whether they would come down too soon or too late without that.
    pub needs_propulsion: Option<bool>,
    /// Its planes.
    pub planes: u32,
    /// Of the new satellites, their planes and the stations, if there are prices.
    pub cost: Option<f64>,
    /// Its stations and figures, together with the satellites that are flying. Its `satellites`
    /// counts only the new ones.
    #[serde(flatten)]
    pub assessment: Assessment,
    /// The share that the search set against the target: after the failure to survive, if there is
    /// one, and on the sample of fires that it chose on, if there is one.
    pub objective: Option<f64>,
    /// The worst share over the loss of any one satellite, with the same stations. Only the best
    /// system has this and the next two.
    pub share_with_a_satellite_lost: Option<f64>,
    /// The same for any one station.
    pub share_with_a_station_lost: Option<f64>,
    /// How it does later on.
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
        let node_time = self.node_time;
        Shell { altitude_km, inclination_deg, node_time, ..Shell::default() }
            .launch(self.walker, start)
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
    /// Whether the last of them is half a year on, under the cloud of another season.
    #[serde(default)]
    pub has_other_season: bool,
}

/// How many of the family's designs could not be flown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuledOut {
    /// Their height takes too much ΔV to hold and leave.
    pub too_costly: usize,
    /// Of the others, their own satellites come too close.
    pub too_close: usize,
}

/// The sample of fires on which every design was tried, under a model of detection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sampling {
    /// How many fires it has.
    pub fires: usize,
    /// Of the best system's share on it.
    pub standard_error: f64,
    /// The smallest system that is smaller than the best, and short of the target by no more than
    /// two such errors. The sample cannot tell whether it is enough.
    pub near_miss: Option<System>,
}

/// The answer with one of the family's sensors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SensorAnswer {
    /// Its least power, as the family gives it.
    pub least_power_mw: f64,
    /// The smallest or cheapest system with it that meets the target, if any was found.
    pub best: Option<System>,
    /// Whether no design with it is better.
    pub proved: bool,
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
    /// Whether that meets the target, by its `objective`.
    pub meets_target: bool,
    /// Whether no design of the family is better: for the sample, if there is one.
    pub proved: bool,
    /// Whether a time limit or an interrupt ended the search, or its work on the frontier.
    pub stopped_early: bool,
    /// What stands between the answer and its proof.
    pub unsearched: Option<Unsearched>,
    /// Which limit to ease, if no design of the family meets the target.
    pub advice: Option<String>,
    /// The system of the highest share at several sizes, rising. A size that does worse than a
    /// smaller one is left out. Under a model of detection, or with a failure to survive, the other
    /// sizes have the best that was found on the answer's own orbit.
    pub frontier: Vec<System>,
    /// With several sensors, the answer for each.
    #[serde(default)]
    pub by_sensor: Vec<SensorAnswer>,
    /// If the search was on a sample of fires.
    pub sampling: Option<Sampling>,
    /// The share that the best sensor would detect in time if it were always overhead. A target
    /// above it is not searched for, and `best` is then merely a large design.
    pub ceiling_share: Option<f64>,
    /// The failure that the target had to hold under.
    pub survive: Option<Failure>,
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
    /// How many of those could not be flown.
    #[serde(default)]
    pub ruled_out: RuledOut,
    /// A row for each design that was tried. These are stored as a table, and not with the rest.
    #[serde(skip)]
    pub tried: Vec<TradeRow>,
}

impl Trade {
    /// Whether no constellation at all could meet the target.
    pub fn is_above_ceiling(&self) -> bool {
        self.ceiling_share.is_some_and(|ceiling| self.share > ceiling)
    }
}
