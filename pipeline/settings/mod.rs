//! Settings, from flags, then the config file, then the folder's memory, then the built-in study.
//!
//! One struct serves as both a command's flags and its section of the TOML file.

mod file;
mod inputs;
mod orbits;
mod siting;
mod values;

use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use file::{parse, read, to_toml};
pub use inputs::Inputs;
pub use orbits::{
    CompareSettings, ConstellationSettings, DesignSettings, LimitSettings, PlanSettings, read_fire,
};
pub use siting::{RunSettings, SegmentSettings, SiteSettings};
pub use values::{Amount, Moment, Rate};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub format_version: Option<u32>,
    pub inputs: Inputs,
    pub propagate: PropagateSettings,
    pub segment: SegmentSettings,
    pub site: SiteSettings,
    pub constellation: ConstellationSettings,
    pub limits: LimitSettings,
    pub design: DesignSettings,
    pub plan: PlanSettings,
    pub compare: CompareSettings,
    pub run: RunSettings,
    pub update: UpdateSettings,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PropagateSettings {
    /// Seconds between states [default: 60]
    #[arg(long = "step", value_name = "S")]
    pub step_s: Option<f64>,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UpdateSettings {
    /// A NORAD catalogue number; repeatable
    #[arg(
        long,
        visible_alias = "catnr",
        alias = "catalog",
        value_name = "NUMBER",
        value_delimiter = ','
    )]
    pub catalogue: Option<Vec<u32>>,
    /// A CelesTrak group, such as resource or weather; repeatable
    #[arg(long, value_name = "NAME")]
    pub group: Option<Vec<String>>,
    /// The file to write: .json, .csv, .kvn, or else TLE [default: --elements, or OUT/elements.json]
    #[arg(long, value_name = "FILE")]
    pub output: Option<String>,
    /// The address of the query [default: https://celestrak.org/NORAD/elements/gp.php]
    #[arg(long, value_name = "URL")]
    pub url: Option<String>,
}

/// In a section, setting any of the first keys forgets all of them, and the second keys too.
const REPLACEMENTS: &[(&str, &[&str], &[&str])] = &[
    ("inputs", &["elements", "orbits", "ephemerides"], &["satellites", "hardware"]),
    ("inputs", &["targets", "risk_areas"], &["where", "cluster_km", "date_order"]),
    ("inputs", &["stations"], &["providers"]),
    ("constellation", &["planes_deg", "size"], &[]),
    ("update", &["catalogue", "group"], &[]),
];

impl Settings {
    /// These settings, with `lower` filling in what they leave out.
    pub fn over(&self, lower: &Self) -> Result<Self> {
        let (upper, mut merged) = (serde_json::json!(self), serde_json::json!(lower));
        for (section, sources, dependents) in REPLACEMENTS {
            if sources.iter().any(|key| !upper[section][key].is_null()) {
                sources
                    .iter()
                    .chain(*dependents)
                    .for_each(|key| merged[section][key] = Value::Null);
            }
        }
        for (name, section) in upper.as_object().into_iter().flatten() {
            for (key, value) in
                section.as_object().into_iter().flatten().filter(|(_, v)| !v.is_null())
            {
                merged[name][key] = value.clone();
            }
        }
        serde_json::from_value(merged).map_err(Error::input)
    }

    /// Refuses NaN and infinity, which merging would silently turn into "not set".
    pub fn check_finite(&self) -> Result<()> {
        fn find(value: &toml::Value, name: &str) -> Option<String> {
            match value {
                toml::Value::Float(number) if !number.is_finite() => {
                    Some(format!("{name} cannot be {number}"))
                }
                toml::Value::Array(items) => items.iter().find_map(|item| find(item, name)),
                toml::Value::Table(table) => table.iter().find_map(|(key, item)| find(item, key)),
                _ => None,
            }
        }
        match find(&toml::Value::try_from(self).map_err(Error::input)?, "") {
            Some(cause) => Err(Error::input(cause).hint("give a finite number")),
            None => Ok(()),
        }
    }
}
