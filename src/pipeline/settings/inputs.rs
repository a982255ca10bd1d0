//! The inputs of a study, which every command takes and an output folder remembers.

use serde::{Deserialize, Serialize};

use super::cloud::CloudSetting;
use super::headings::{DATA, DETECTION, DRAG, SATELLITES, SENSOR, SPAN, STATIONS, TARGETS};
use super::orbit_spec::OrbitSpec;
use super::values::{Moment, choice, from_pairs, one_or_more};
use crate::Result;
use crate::access::{Constraints, Lighting};
use crate::detection::{Model, Sensor, Starts};
use crate::formats::{ColumnNames, TargetKind};
use crate::orbit::Drag;
use crate::segment::Antennas;
use crate::study::{self, Hardware, Input, Rate, builtin};
use crate::time::DateOrder;

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Inputs {
    /// Satellites from a TLE or OMM file; repeatable
    #[arg(long, global = true, value_name = "FILE", help_heading = SATELLITES)]
    pub elements: Option<Vec<String>>,
    /// Keep only this satellite from the files, or those that fit as in 'ICEYE*'; repeatable
    #[arg(long = "satellite", global = true, value_name = "NAME_OR_NUMBER", help_heading = SATELLITES)]
    pub satellites: Option<Vec<String>>,
    /// A designed orbit, as in altitude_km=600,inclination_deg=90; add walker=24/3/1 for a
    /// pattern, or node_time=13:30 for a sun-synchronous one; repeatable
    #[arg(long = "orbit", global = true, value_name = "KEY=VALUE,...", help_heading = SATELLITES)]
    pub orbits: Option<Vec<OrbitSpec>>,
    /// A satellite's mass, which stays constant [default: 100]
    #[arg(long = "mass", global = true, value_name = "KG", help_heading = DRAG)]
    pub mass_kg: Option<f64>,
    /// The area that it shows to the air [default: 1]
    #[arg(long = "drag-area", global = true, value_name = "M2", help_heading = DRAG)]
    pub drag_area_m2: Option<f64>,
    /// Its drag coefficient [default: 2.2]
    #[arg(long, global = true, value_name = "CD", help_heading = DRAG)]
    pub drag_coefficient: Option<f64>,
    /// F10.7, from about 70 for a quiet Sun to 250 [default: 150]
    #[arg(long, global = true, value_name = "SFU", help_heading = DRAG)]
    pub solar_flux: Option<f64>,
    /// The daily geomagnetic index [default: 15]
    #[arg(long, global = true, value_name = "AP", help_heading = DRAG)]
    pub ap: Option<f64>,
    /// Satellites from a Parquet ephemeris, a CCSDS OEM, an STK .e or SP3; repeatable
    #[arg(long = "ephemeris", global = true, value_name = "FILE", help_heading = SATELLITES)]
    pub ephemerides: Option<Vec<String>>,
    /// Fires or storms: a table, a GIS layer, HURDAT2 or ATCF; repeatable
    #[arg(long, global = true, value_name = "FILE", help_heading = TARGETS)]
    pub targets: Option<Vec<String>>,
    /// Keep the targets or a region's polygons that pass, as in 'FIRE_SIZE>=5000'; repeatable
    #[arg(long = "where", global = true, value_name = "COLUMN>=VALUE", help_heading = TARGETS)]
    #[serde(rename = "where")]
    pub filters: Option<Vec<String>>,
    /// Join detections this close together into one fire
    #[arg(long, global = true, value_name = "KM", help_heading = TARGETS)]
    pub cluster_km: Option<f64>,
    /// How to read a date such as 01/02/2024 in a target file
    #[arg(long, global = true, value_name = "ORDER", value_parser = choice::<DateOrder>(&["day-first", "month-first"]), help_heading = TARGETS)]
    pub date_order: Option<DateOrder>,
    /// What the rows of the target files are [default: told from what they do]
    #[arg(long, global = true, value_name = "KIND", value_parser = choice::<TargetKind>(&["fires", "storms"]), help_heading = TARGETS)]
    pub target_kind: Option<TargetKind>,
    /// Which column of a file of places holds what, as in latitude=Y,longitude=X,time=WHEN
    #[arg(long, global = true, value_name = "ROLE=NAME,...", help_heading = TARGETS)]
    pub columns: Option<ColumnNames>,
    /// Draw synthetic fires from these circles (position, radius_km, weight); repeatable
    #[arg(long, global = true, value_name = "FILE", help_heading = TARGETS)]
    pub risk_areas: Option<Vec<String>>,
    /// How many synthetic fires to draw [default: 395]
    #[arg(long, global = true, value_name = "N", help_heading = TARGETS)]
    pub draws: Option<u32>,
    /// The seed of those draws [default: 2017]
    #[arg(long, global = true, value_name = "N", help_heading = TARGETS)]
    pub draw_seed: Option<u32>,
    /// A grid of targets over a country or a US state; or land, globe or a file of polygons;
    /// repeatable
    #[arg(long = "region", global = true, value_name = "NAME|FILE", help_heading = TARGETS)]
    #[serde(alias = "region", deserialize_with = "one_or_more")]
    pub regions: Option<Vec<String>>,
    /// The spacing of that grid [default: the widest round one that gives 150 points]
    #[arg(long, global = true, value_name = "KM", help_heading = TARGETS)]
    pub grid_km: Option<f64>,
    /// Candidate stations, from a file or builtin:world; repeatable
    #[arg(long, global = true, value_name = "FILE", help_heading = STATIONS)]
    pub stations: Option<Vec<String>>,
    /// Keep only this provider's stations; repeatable
    #[arg(long = "provider", global = true, value_name = "NAME", help_heading = STATIONS)]
    pub providers: Option<Vec<String>>,
    /// The start of the span, in UTC [default: the satellites' newest epoch, if they have one]
    #[arg(long, global = true, value_name = "TIME", help_heading = SPAN)]
    pub start: Option<Moment>,
    /// The length of the span [default: 7]
    #[arg(long, global = true, value_name = "X", help_heading = SPAN)]
    pub days: Option<f64>,
    /// The width that a sensor sees on the ground; a satellite may have its own
    #[arg(long, global = true, value_name = "KM", help_heading = SENSOR)]
    pub swath_km: Option<f64>,
    /// The mask at targets [default: 20, and 0 with a swath]
    #[arg(long = "target-elevation", global = true, value_name = "DEG", help_heading = SENSOR)]
    pub target_elevation_deg: Option<f64>,
    /// The mask at stations that have none of their own [default: 0]
    #[arg(long = "station-elevation", global = true, value_name = "DEG", help_heading = STATIONS)]
    pub station_elevation_deg: Option<f64>,
    /// The greatest range to a target
    #[arg(long = "target-range", global = true, value_name = "KM", help_heading = SENSOR)]
    pub target_range_km: Option<f64>,
    /// The greatest range to a station
    #[arg(long = "station-range", global = true, value_name = "KM", help_heading = STATIONS)]
    pub station_range_km: Option<f64>,
    /// The greatest off-nadir angle to a target
    #[arg(long = "off-nadir", global = true, value_name = "DEG", help_heading = SENSOR)]
    pub off_nadir_deg: Option<f64>,
    /// Collect only by day or by night at the target
    #[arg(long, global = true, value_name = "WHEN", value_parser = choice::<Lighting>(&["any", "day", "night"]), help_heading = SPAN)]
    pub lighting: Option<Lighting>,
    /// The shortest contact that is of any use
    #[arg(long = "min-contact", global = true, value_name = "S", help_heading = STATIONS)]
    pub min_contact_s: Option<f64>,
    /// Data collected a second: a number, or as in 100Mbit/s [default: 1]
    #[arg(long, global = true, value_name = "RATE", help_heading = DATA)]
    pub collection_rate: Option<Rate>,
    /// Data downloaded a second, at stations that have no rate of their own [default: 1]
    #[arg(long, global = true, value_name = "RATE", help_heading = DATA)]
    pub download_rate: Option<Rate>,
    /// Satellites that a station with no antennas column serves at once [default: 1]
    #[arg(long, global = true, value_name = "N|unlimited", help_heading = DATA)]
    pub antennas: Option<Antennas>,
    /// One satellite's own, as in satellite=AURA,collection_rate=2,buffer=800,swath_km=400,
    /// least_power_mw=3; repeatable
    #[arg(long, global = true, value_name = "KEY=VALUE,...", value_parser = read_hardware, help_heading = SENSOR)]
    pub hardware: Option<Vec<Hardware>>,
    /// The share of the time under cloud, or a map of it [default: a target's cloud column, or else 0]
    #[arg(long, global = true, value_name = "SHARE|FILE", help_heading = DETECTION)]
    pub cloud: Option<CloudSetting>,
    /// How long the sky keeps its state [default: 8]
    #[arg(long, global = true, value_name = "H", help_heading = DETECTION)]
    pub cloud_hours: Option<f64>,
    /// The weakest fire that the sensor detects straight below it [default: 0, any fire]
    #[arg(long, global = true, value_name = "MW", help_heading = DETECTION)]
    pub least_power_mw: Option<f64>,
    /// A real instrument's view and least power; own is what each satellite really carries
    #[arg(long, global = true, value_name = "NAME", value_parser = choice::<Sensor>(&["viirs", "modis", "abi", "own"]), help_heading = SENSOR)]
    pub sensor: Option<Sensor>,
    /// The area that a fire burns in the end [default: a target's own size, or else 100]
    #[arg(long, global = true, value_name = "HA", help_heading = DETECTION)]
    pub fire_hectares: Option<f64>,
    /// When in the day fires start [default: uniform]
    #[arg(long, global = true, value_name = "WHEN", help_heading = DETECTION, value_parser = choice::<Starts>(&["uniform", "afternoon"]))]
    pub starts: Option<Starts>,
    #[arg(skip)]
    pub detection_model: Option<Model>,
}

pub fn read_hardware(text: &str) -> Result<Hardware> {
    from_pairs(text, &["satellite"])
}

/// Paths and `builtin:` names as the library takes them.
pub fn locations(given: &Option<Vec<String>>) -> Vec<Input> {
    given.iter().flatten().map(|location| Input::from(location.as_str())).collect()
}

impl Inputs {
    pub fn drag(&self) -> Drag {
        let mut drag = Drag::default();
        drag.mass_kg = self.mass_kg.unwrap_or(drag.mass_kg);
        drag.area_m2 = self.drag_area_m2.unwrap_or(drag.area_m2);
        drag.coefficient = self.drag_coefficient.unwrap_or(drag.coefficient);
        drag.solar_flux = self.solar_flux.unwrap_or(drag.solar_flux);
        drag.ap = self.ap.unwrap_or(drag.ap);
        drag
    }

    /// The drag, if any designed orbit feels it.
    pub fn drag_on_orbits(&self) -> Option<Drag> {
        self.orbits.iter().flatten().any(OrbitSpec::has_drag).then(|| self.drag())
    }

    /// The same with no satellite, and nothing that goes with one.
    pub fn without_satellites(&self) -> Self {
        Self {
            elements: None,
            satellites: None,
            orbits: None,
            ephemerides: None,
            hardware: None,
            ..self.clone()
        }
    }

    /// The library's inputs. Unless the user has a `chosen_start`, the span follows the
    /// satellites' files, and `self.start` serves only where there are none.
    pub fn for_study(&self, chosen_start: Option<Moment>) -> Result<study::Inputs> {
        self.drag().check()?;
        let usual = study::Inputs::default();
        let orbits = (1..).zip(self.orbits.iter().flatten());
        let mask_deg = self.target_elevation_deg;
        Ok(study::Inputs {
            elements: locations(&self.elements),
            ephemerides: locations(&self.ephemerides),
            satellites: self.satellites.clone().unwrap_or_default(),
            orbits: orbits.map(|(k, spec)| spec.designed(k, self.drag())).collect::<Result<_>>()?,
            targets: locations(&self.targets),
            filters: self.filters.clone().unwrap_or_default(),
            cluster_km: self.cluster_km,
            date_order: self.date_order,
            target_kind: self.target_kind,
            columns: self.columns.clone().unwrap_or_default(),
            risk_areas: locations(&self.risk_areas),
            draws: self.draws.unwrap_or(usual.draws),
            draw_seed: self.draw_seed.unwrap_or(usual.draw_seed),
            regions: self.regions.iter().flatten().map(|name| region(name)).collect(),
            grid_km: self.grid_km,
            stations: locations(&self.stations),
            providers: self.providers.clone().unwrap_or_default(),
            start: chosen_start.map(|start| start.0),
            fallback_start: self.start.map_or(usual.fallback_start, |start| start.0),
            days: self.days.unwrap_or(usual.days),
            swath_km: self.swath_km,
            mask_with_swath_deg: mask_deg.unwrap_or(usual.mask_with_swath_deg),
            target_limits: Constraints {
                max_range_km: self.target_range_km,
                max_off_nadir_deg: self.off_nadir_deg,
                lighting: self.lighting.unwrap_or_default(),
                ..mask_deg.map_or(usual.target_limits, Constraints::above)
            },
            station_limits: Constraints {
                max_range_km: self.station_range_km,
                ..Constraints::above(self.station_elevation_deg.unwrap_or_default())
            },
            min_contact_s: self.min_contact_s.unwrap_or(usual.min_contact_s),
            collection_rate: self.collection_rate.unwrap_or(usual.collection_rate),
            download_rate: self.download_rate.unwrap_or(usual.download_rate),
            hardware: self.hardware.clone().unwrap_or_default(),
            cloud: self.cloud.as_ref().map(CloudSetting::for_study),
            cloud_hours: self.cloud_hours.unwrap_or(usual.cloud_hours),
            least_power_mw: self.least_power_mw,
            sensor: self.sensor,
            mask_with_sensor_deg: mask_deg,
            fire_hectares: self.fire_hectares,
            starts: self.starts.unwrap_or_default(),
            detection_model: self.detection_model.unwrap_or_default(),
        })
    }
}

/// Whether a region is given by a file, and not by its name.
pub fn is_region_file(location: &str) -> bool {
    let ending = location.rsplit_once('.').map_or("", |(_, ending)| ending);
    let has_extension = !ending.is_empty() && ending.bytes().all(|b| b.is_ascii_alphanumeric());
    // A name such as "U.S.A" has no file's extension.
    location.contains(std::path::is_separator) || has_extension && ending.len() > 1
}

fn region(location: &str) -> Input {
    if is_region_file(location) || location.starts_with(builtin::PREFIX) {
        return Input::from(location);
    }
    Input::Builtin(location.to_owned())
}
