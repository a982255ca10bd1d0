//! What a study is made from.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::amount::{Amount, Rate};
use super::builtin;
use super::designed::DesignedOrbit;
use crate::Result;
use crate::access::Constraints;
use crate::detection::{Model, Sensor, Starts};
use crate::formats::{ColumnNames, Filter, Source, TargetKind};
use crate::time::{DateOrder, Time};

/// Where some content is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// In a file.
    File(PathBuf),
    /// Among the [built-in data](builtin::DATA), under this name.
    Builtin(String),
    /// In memory. It can be any text format, but not Parquet.
    Content(Source),
}

impl Input {
    /// Its content. Built-in data may be several files.
    pub fn open(&self) -> Result<Vec<Source>> {
        match self {
            Self::File(path) => Ok(vec![Source::read(path)?]),
            Self::Builtin(name) => builtin::open(name),
            Self::Content(source) => Ok(vec![source.clone()]),
        }
    }
}

/// A path, or `builtin:NAME`.
impl From<&str> for Input {
    fn from(location: &str) -> Self {
        match location.strip_prefix(builtin::PREFIX) {
            Some(name) => Self::Builtin(name.to_owned()),
            None => Self::File(location.into()),
        }
    }
}

impl From<Source> for Input {
    fn from(source: Source) -> Self {
        Self::Content(source)
    }
}

/// The share of the time that targets are under cloud.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cloud {
    /// The same everywhere, from 0 to 1.
    Share(f64),
    /// From a table of positions, a GeoTIFF or a classic NetCDF file.
    Map(Input),
}

/// What one satellite has that differs from the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Hardware {
    /// Its name or catalogue number. Case is ignored, and `*` matches any run of characters.
    pub satellite: String,
    /// What it collects a second.
    pub collection_rate: Option<Rate>,
    /// What it can store.
    pub buffer: Option<Amount>,
    /// The width that its sensor sees.
    pub swath_km: Option<f64>,
    /// The weakest fire that its sensor detects straight below it.
    pub least_power_mw: Option<f64>,
}

impl Hardware {
    /// With nothing different yet.
    pub fn new(satellite: &str) -> Self {
        Self {
            satellite: satellite.to_owned(),
            collection_rate: None,
            buffer: None,
            swath_km: None,
            least_power_mw: None,
        }
    }
}

/// A study's files, filters and limits. Start from the default, which has no files, and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inputs {
    /// Satellites from TLE or OMM files.
    pub elements: Vec<Input>,
    /// Satellites from Parquet ephemerides or CCSDS OEMs.
    pub ephemerides: Vec<Input>,
    /// The names or catalogue numbers to keep from those files; all if it is empty.
    pub satellites: Vec<String>,
    /// Satellites on designed orbits.
    pub orbits: Vec<DesignedOrbit>,
    /// Fires or storms.
    pub targets: Vec<Input>,
    /// Keep the targets, and the polygons of a region's file, that pass all of these, as in `FIRE_SIZE>=5000`.
    pub filters: Vec<String>,
    /// Join detections this close together into one fire.
    pub cluster_km: Option<f64>,
    /// How to read a date such as 01/02/2024 in a target file.
    pub date_order: Option<DateOrder>,
    /// What the rows of the target files are, if that is not to be told from what they do.
    pub target_kind: Option<TargetKind>,
    /// Columns of the files of targets, stations and risk areas, by what they hold.
    pub columns: ColumnNames,
    /// Circles to draw synthetic fires from.
    pub risk_areas: Vec<Input>,
    /// How many to draw.
    pub draws: u32,
    /// The seed of those draws.
    pub draw_seed: u32,
    /// Areas to lay a grid of targets over. A built-in one is a country, a US state, `land` or
    /// `globe`, and a file holds GeoJSON polygons.
    pub regions: Vec<Input>,
    /// The spacing of that grid: by default the widest round one that gives 150 points.
    pub grid_km: Option<f64>,
    /// Candidate stations.
    pub stations: Vec<Input>,
    /// The providers whose stations are kept; all if it is empty.
    pub providers: Vec<String>,
    /// The start of the span: by default the newest epoch of the element sets, or else the start
    /// of the ephemerides, or else the newest epoch of the orbits, or else `fallback_start`.
    pub start: Option<Time>,
    /// The start of a span that nothing else gives a date to.
    pub fallback_start: Time,
    /// The length of the span.
    pub days: f64,
    /// What must hold for a target to be seen.
    pub target_limits: Constraints,
    /// The swath of every satellite that has none of its own.
    pub swath_km: Option<f64>,
    /// The mask at targets, in place of that of `target_limits`, for a satellite with a swath.
    pub mask_with_swath_deg: f64,
    /// What must hold for a contact. A station's own mask and skyline come first.
    pub station_limits: Constraints,
    /// The shortest contact that is of any use.
    pub min_contact_s: f64,
    /// Of a satellite that has none of its own.
    pub collection_rate: Rate,
    /// Of a station that has none of its own.
    pub download_rate: Rate,
    /// The satellites that differ.
    pub hardware: Vec<Hardware>,
    /// Over the targets that have no `cloud` column. This and the next settings are those of
    /// [detection](crate::detection); by default every look detects.
    pub cloud: Option<Cloud>,
    /// How long the sky keeps its state, on average.
    pub cloud_hours: f64,
    /// The weakest fire that is detected straight below a satellite that has no figure of its own.
    pub least_power_mw: Option<f64>,
    /// Gives the swath or the mask, and the least power, where nothing else does.
    pub sensor: Option<Sensor>,
    /// The mask at targets, in place of that of a `sensor` that has one.
    pub mask_with_sensor_deg: Option<f64>,
    /// The area that every fire burns in the end: by default each target's own, or else 100.
    pub fire_hectares: Option<f64>,
    /// When in the day fires start.
    pub starts: Starts,
    /// How fires grow.
    pub detection_model: Model,
}

impl Default for Inputs {
    /// The dissertation's week from 1 July 2016, its masks, its rates and its number of fires.
    fn default() -> Self {
        const JULY_2016_UNIX_S: i64 = 1_467_331_200;
        Self {
            elements: Vec::new(),
            ephemerides: Vec::new(),
            satellites: Vec::new(),
            orbits: Vec::new(),
            targets: Vec::new(),
            filters: Vec::new(),
            cluster_km: None,
            date_order: None,
            target_kind: None,
            columns: ColumnNames::default(),
            risk_areas: Vec::new(),
            draws: 395,
            draw_seed: 2017,
            regions: Vec::new(),
            grid_km: None,
            stations: Vec::new(),
            providers: Vec::new(),
            start: None,
            fallback_start: Time::UNIX_EPOCH + chrono::TimeDelta::seconds(JULY_2016_UNIX_S),
            days: 7.0,
            target_limits: Constraints::above(20.0),
            swath_km: None,
            mask_with_swath_deg: 0.0,
            station_limits: Constraints::above(0.0),
            min_contact_s: 0.0,
            collection_rate: Rate(Amount::units(1.0)),
            download_rate: Rate(Amount::units(1.0)),
            hardware: Vec::new(),
            cloud: None,
            cloud_hours: 8.0,
            least_power_mw: None,
            sensor: None,
            mask_with_sensor_deg: None,
            fire_hectares: None,
            starts: Starts::default(),
            detection_model: Model::default(),
        }
    }
}

impl Inputs {
    pub(super) fn parsed_filters(&self) -> Result<Vec<Filter>> {
        self.filters.iter().map(|text| text.parse()).collect()
    }

    /// Whether a filter may be meant for the polygons of a region.
    pub(super) fn has_region_file(&self) -> bool {
        self.regions.iter().any(|input| !matches!(input, Input::Builtin(_)))
    }
}
