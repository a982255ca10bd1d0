//! The inputs of a study, which every command takes and an output folder remembers.

use std::str::FromStr;

use blastoff::access::Lighting;
use blastoff::earth::RADIUS_KM;
use blastoff::orbit::{Dynamics, Frame, Orbit};
use blastoff::time::{DateOrder, Time};
use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};

use super::values::{Amount, Moment, Rate, choice};

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Inputs (the output folder remembers these)")]
pub struct Inputs {
    /// Satellites from a TLE or OMM file; repeatable
    #[arg(long, global = true, value_name = "FILE")]
    pub elements: Option<Vec<String>>,
    /// Keep only this satellite from the files; repeatable
    #[arg(long = "satellite", global = true, value_name = "NAME_OR_NUMBER")]
    pub satellites: Option<Vec<String>>,
    /// A designed orbit, as in altitude_km=600,inclination_deg=90; repeatable
    #[arg(long = "orbit", global = true, value_name = "KEY=VALUE,...")]
    pub orbits: Option<Vec<OrbitSpec>>,
    /// Satellites from a Parquet ephemeris or a CCSDS OEM; repeatable
    #[arg(long = "ephemeris", global = true, value_name = "FILE")]
    pub ephemerides: Option<Vec<String>>,
    /// Fires or storms: CSV, GeoJSON, HURDAT2 or IBTrACS; repeatable
    #[arg(long, global = true, value_name = "FILE")]
    pub targets: Option<Vec<String>>,
    /// Keep the targets that pass, as in 'FIRE_SIZE>=5000'; repeatable
    #[arg(long = "where", global = true, value_name = "COLUMN>=VALUE")]
    #[serde(rename = "where")]
    pub filters: Option<Vec<String>>,
    /// Join detections this close together into one fire
    #[arg(long, global = true, value_name = "KM")]
    pub cluster_km: Option<f64>,
    /// How to read a date such as 01/02/2024 in a target file
    #[arg(long, global = true, value_name = "ORDER", value_parser = choice::<DateOrder>(&["day-first", "month-first"]))]
    pub date_order: Option<DateOrder>,
    /// Draw synthetic fires from these circles (position, radius_km, weight); repeatable
    #[arg(long, global = true, value_name = "FILE")]
    pub risk_areas: Option<Vec<String>>,
    /// How many synthetic fires to draw [default: 395]
    #[arg(long, global = true, value_name = "N")]
    pub draws: Option<u32>,
    /// The seed of those draws [default: 2017]
    #[arg(long, global = true, value_name = "N")]
    pub draw_seed: Option<u32>,
    /// Candidate stations: CSV, GeoJSON or builtin:world; repeatable
    #[arg(long, global = true, value_name = "FILE")]
    pub stations: Option<Vec<String>>,
    /// Keep only this provider's stations; repeatable
    #[arg(long = "provider", global = true, value_name = "NAME")]
    pub providers: Option<Vec<String>>,
    /// The start of the span, in UTC [default with element files: their newest epoch]
    #[arg(long, global = true, value_name = "TIME")]
    pub start: Option<Moment>,
    /// The length of the span [default: 7]
    #[arg(long, global = true, value_name = "X")]
    pub days: Option<f64>,
    /// The mask at targets [default: 20]
    #[arg(long = "target-elevation", global = true, value_name = "DEG")]
    pub target_elevation_deg: Option<f64>,
    /// The mask at stations that have none of their own [default: 0]
    #[arg(long = "station-elevation", global = true, value_name = "DEG")]
    pub station_elevation_deg: Option<f64>,
    /// The greatest range to a target
    #[arg(long = "target-range", global = true, value_name = "KM")]
    pub target_range_km: Option<f64>,
    /// The greatest range to a station
    #[arg(long = "station-range", global = true, value_name = "KM")]
    pub station_range_km: Option<f64>,
    /// The greatest off-nadir angle to a target
    #[arg(long = "off-nadir", global = true, value_name = "DEG")]
    pub off_nadir_deg: Option<f64>,
    /// Collect only by day or by night at the target
    #[arg(long, global = true, value_name = "WHEN", value_parser = choice::<Lighting>(&["any", "day", "night"]))]
    pub lighting: Option<Lighting>,
    /// The shortest contact that is of any use
    #[arg(long = "min-contact", global = true, value_name = "S")]
    pub min_contact_s: Option<f64>,
    /// Data collected a second: a number, or as in 100Mbit/s [default: 1]
    #[arg(long, global = true, value_name = "RATE")]
    pub collection_rate: Option<Rate>,
    /// Data downloaded a second, at stations that have no rate of their own [default: 1]
    #[arg(long, global = true, value_name = "RATE")]
    pub download_rate: Option<Rate>,
    /// One satellite's own, as in satellite=AURA,collection_rate=2,buffer=800; repeatable
    #[arg(long, global = true, value_name = "KEY=VALUE,...")]
    pub hardware: Option<Vec<Hardware>>,
}

/// Reads `KEY=VALUE,...` as the TOML table of the same keys.
fn from_pairs<T: serde::de::DeserializeOwned>(text: &str, text_keys: &[&str]) -> Result<T> {
    let mut table = toml::Table::new();
    for pair in text.split(',').filter(|pair| !pair.trim().is_empty()) {
        let (key, value) = pair
            .split_once('=')
            .ok_or_else(|| Error::input(format!("{pair:?} is not KEY=VALUE")))?;
        let (key, value) = (key.trim(), value.trim());
        let number = value.parse::<f64>().ok().filter(|_| !text_keys.contains(&key));
        if table
            .insert(key.to_owned(), number.map_or_else(|| value.into(), toml::Value::from))
            .is_some()
        {
            return Err(Error::input(format!("{key} is given twice")));
        }
    }
    table.try_into().map_err(|error: toml::de::Error| super::file::explain(error.message()))
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OrbitSpec {
    pub name: Option<String>,
    altitude_km: Option<f64>,
    semi_major_axis_km: Option<f64>,
    eccentricity: f64,
    inclination_deg: f64,
    raan_deg: f64,
    perigee_deg: f64,
    true_anomaly_deg: f64,
    epoch: Option<Moment>,
    dynamics: Dynamics,
    frame: Frame,
}

impl FromStr for OrbitSpec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_pairs(text, &["name", "epoch"])
    }
}

impl OrbitSpec {
    pub fn orbit(&self, start: Time) -> Result<Orbit> {
        let mut orbit =
            Orbit::circular(0.0, self.inclination_deg, self.epoch.map_or(start, |epoch| epoch.0));
        orbit.semi_major_axis_km = match (self.altitude_km, self.semi_major_axis_km) {
            (Some(altitude), None) => RADIUS_KM + altitude,
            (None, Some(axis)) => axis,
            _ => {
                return Err(Error::input(
                    "an orbit needs exactly one of altitude_km and semi_major_axis_km",
                ));
            }
        };
        (orbit.eccentricity, orbit.raan_deg) = (self.eccentricity, self.raan_deg);
        (orbit.perigee_deg, orbit.true_anomaly_deg) = (self.perigee_deg, self.true_anomaly_deg);
        (orbit.dynamics, orbit.frame) = (self.dynamics, self.frame);
        Ok(orbit)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hardware {
    pub satellite: String,
    pub collection_rate: Option<Rate>,
    pub buffer: Option<Amount>,
}

impl FromStr for Hardware {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        from_pairs(text, &["satellite"])
    }
}
