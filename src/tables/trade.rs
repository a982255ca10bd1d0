//! The `trade` table: what is known of each design that a trade study tried.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::frame::{Column, Frame};
use super::parquet::{self, Writer};
use super::pending::Pending;
use crate::Result;
use crate::method::Product;
use crate::orbit::NodeTime;

/// A design's stations, and the share of fires that it alerts in time with them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TradeNetwork {
    /// Their ids.
    pub stations: Vec<String>,
    /// That share.
    pub share: f64,
}

/// One design.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TradeRow {
    /// As `--orbit` takes it. It is empty for adding nothing to the satellites that are flying.
    pub orbit: String,
    /// T of its Walker pattern.
    pub satellites: u32,
    /// P.
    pub planes: u32,
    /// F.
    pub phasing: u32,
    /// Its height.
    pub altitude_km: Option<f64>,
    /// Its inclination.
    pub inclination_deg: Option<f64>,
    /// The local time of its first node, if that was searched.
    pub node_time: Option<NodeTime>,
    /// The weakest fire that it detects straight below, if there is a limit.
    pub least_power_mw: Option<f64>,
    /// How near its own satellites come. This and the next three are `None` in tables that were
    /// stored without them.
    pub min_separation_km: Option<f64>,
    /// Until it comes down unaided, if it ever does.
    pub lifetime_years: Option<f64>,
    /// What it takes to hold its height.
    pub upkeep_m_s_per_year: Option<f64>,
    /// What it takes to come down to an orbit that lasts five years.
    pub disposal_m_s: Option<f64>,
    /// `None` if it was let go before that was known.
    pub meets_target: Option<bool>,
    /// At how many targets its waits were found.
    pub targets_examined: usize,
    /// The most that it can alert in time, by those waits alone.
    pub wait_share_bound: f64,
    /// The most that it can alert in time, by all that is known.
    pub share_bound: f64,
    /// Its network of the highest share, if that was found and proved.
    pub best: Option<TradeNetwork>,
    /// With prices, its cheapest network that meets the target.
    pub cheapest: Option<TradeNetwork>,
    /// Of the whole system with that network.
    pub cost: Option<f64>,
}

/// The columns of a [`TradeNetwork`]. The ids are a JSON list, since a name may hold any character.
type Names = [&'static str; 2];
const BEST: Names = ["stations", "alerted_within_share"];
const CHEAPEST: Names = ["cheapest_stations", "cheapest_share"];
const OUTCOMES: [(Option<bool>, &str); 3] =
    [(Some(true), "meets"), (Some(false), "falls short"), (None, "not settled")];

/// Prepares the `trade` table.
pub fn write_trade(path: &Path, input_hash: &str, designs: &[TradeRow]) -> Result<Pending> {
    let rows = || designs.iter();
    let whole = |of: fn(&TradeRow) -> u32| Column::whole(rows().map(|row| of(row) as usize));
    let outcome = |row: &TradeRow| {
        OUTCOMES.iter().find(|(meets, _)| *meets == row.meets_target).map_or("", |(_, word)| word)
    };
    let network = |[stations, share]: Names, of: fn(&TradeRow) -> Option<&TradeNetwork>| {
        let ids = |row| {
            of(row)
                .map(|network| serde_json::json!(network.stations).to_string())
                .unwrap_or_default()
        };
        [
            (stations, Column::text(rows().map(ids))),
            (share, Column::real(rows().map(|row| of(row).map(|network| network.share)))),
        ]
    };
    let mut columns = vec![
        ("orbit", Column::text(rows().map(|row| &row.orbit))),
        ("satellites", whole(|row| row.satellites)),
        ("planes", whole(|row| row.planes)),
        ("phasing", whole(|row| row.phasing)),
        ("altitude_km", Column::real(rows().map(|row| row.altitude_km))),
        ("inclination_deg", Column::real(rows().map(|row| row.inclination_deg))),
        ("outcome", Column::text(rows().map(outcome))),
        ("targets_examined", Column::whole(rows().map(|row| row.targets_examined))),
        ("wait_share_bound", Column::real(rows().map(|row| row.wait_share_bound))),
        ("share_bound", Column::real(rows().map(|row| row.share_bound))),
    ];
    columns.extend(network(BEST, |row| row.best.as_ref()));
    columns.extend(network(CHEAPEST, |row| row.cheapest.as_ref()));
    columns.push(("cost", Column::real(rows().map(|row| row.cost))));
    let node_time = |row: &TradeRow| row.node_time.map(String::from).unwrap_or_default();
    columns.extend([
        ("node_time", Column::text(rows().map(node_time))),
        ("least_power_mw", Column::real(rows().map(|row| row.least_power_mw))),
        ("min_separation_km", Column::real(rows().map(|row| row.min_separation_km))),
        ("lifetime_years", Column::real(rows().map(|row| row.lifetime_years))),
        ("upkeep_m_s_per_year", Column::real(rows().map(|row| row.upkeep_m_s_per_year))),
        ("disposal_m_s", Column::real(rows().map(|row| row.disposal_m_s))),
    ]);
    Writer::create(path, Product::Trade, input_hash)?.finish(columns)
}

/// Reads a `trade` table.
pub fn read_trade(path: &Path) -> Result<Vec<TradeRow>> {
    let frame = parquet::read(path)?;
    let (orbits, outcomes) = (frame.texts("orbit")?, frame.texts("outcome")?);
    let (satellites, planes) = (frame.indices("satellites")?, frame.indices("planes")?);
    let (phasings, examined) = (frame.indices("phasing")?, frame.indices("targets_examined")?);
    let (altitudes, inclinations) =
        (frame.optional_reals("altitude_km")?, frame.optional_reals("inclination_deg")?);
    let (wait_bounds, bounds) = (frame.reals("wait_share_bound")?, frame.reals("share_bound")?);
    let costs = frame.optional_reals("cost")?;
    let later = |name| {
        if frame.has(name) { frame.optional_reals(name) } else { Ok(vec![None; frame.rows]) }
    };
    let (powers, separations) = (later("least_power_mw")?, later("min_separation_km")?);
    let (lifetimes, upkeeps) = (later("lifetime_years")?, later("upkeep_m_s_per_year")?);
    let disposals = later("disposal_m_s")?;
    let node_times = frame.has("node_time").then(|| frame.texts("node_time")).transpose()?;
    let networks = networks(&frame, BEST)?.into_iter().zip(networks(&frame, CHEAPEST)?);
    let design = |(row, (best, cheapest)): (usize, _)| TradeRow {
        orbit: orbits.get(row).to_owned(),
        satellites: satellites[row] as u32,
        planes: planes[row] as u32,
        phasing: phasings[row] as u32,
        altitude_km: altitudes[row],
        inclination_deg: inclinations[row],
        node_time: node_times.as_ref().and_then(|times| times.get(row).parse().ok()),
        least_power_mw: powers[row],
        min_separation_km: separations[row],
        lifetime_years: lifetimes[row],
        upkeep_m_s_per_year: upkeeps[row],
        disposal_m_s: disposals[row],
        meets_target: OUTCOMES
            .iter()
            .find(|(_, word)| *word == outcomes.get(row))
            .and_then(|(meets, _)| *meets),
        targets_examined: examined[row],
        wait_share_bound: wait_bounds[row],
        share_bound: bounds[row],
        best,
        cheapest,
        cost: costs[row],
    };
    Ok(networks.enumerate().map(design).collect())
}

fn networks(frame: &Frame, [stations, share]: Names) -> Result<Vec<Option<TradeNetwork>>> {
    let ids = frame.texts(stations)?;
    let network = |(row, share): (usize, Option<f64>)| {
        let Some(share) = share else { return Ok(None) };
        let stations = serde_json::from_str(ids.get(row))
            .map_err(|cause| frame.fault(row, stations, cause))?;
        Ok(Some(TradeNetwork { stations, share }))
    };
    frame.optional_reals(share)?.into_iter().enumerate().map(network).collect()
}
