//! All settings, and laying one set of them over another.

use clap::{Args, Command};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::alerts::{CoverageSettings, HindcastSettings};
use super::elements::{PropagateSettings, UpdateSettings};
use super::inputs::Inputs;
use super::orbits::{
    CompareSettings, ConstellationSettings, DesignSettings, LimitSettings, PlanSettings,
};
use super::siting::{RunSettings, SegmentSettings, SiteSettings};
use super::system::SystemSettings;
use super::trade::TradeSettings;
use crate::{Error, Result};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub format_version: Option<u32>,
    pub inputs: Inputs,
    pub propagate: PropagateSettings,
    pub segment: SegmentSettings,
    pub site: SiteSettings,
    pub coverage: CoverageSettings,
    pub hindcast: HindcastSettings,
    pub trade: TradeSettings,
    pub constellation: ConstellationSettings,
    pub limits: LimitSettings,
    pub design: DesignSettings,
    pub plan: PlanSettings,
    pub system: SystemSettings,
    pub compare: CompareSettings,
    pub run: RunSettings,
    pub update: UpdateSettings,
}

/// Each section of a study file, with the flags that set its keys.
pub fn flags_by_section() -> [(&'static str, Command); 15] {
    fn of<Section: Args>() -> Command {
        Section::augment_args(Command::new(""))
    }
    [
        ("inputs", of::<Inputs>()),
        ("propagate", of::<PropagateSettings>()),
        ("segment", of::<SegmentSettings>()),
        ("site", of::<SiteSettings>()),
        ("coverage", of::<CoverageSettings>()),
        ("hindcast", of::<HindcastSettings>()),
        ("trade", of::<TradeSettings>()),
        ("constellation", of::<ConstellationSettings>()),
        ("limits", of::<LimitSettings>()),
        ("design", of::<DesignSettings>()),
        ("plan", of::<PlanSettings>()),
        ("system", of::<SystemSettings>()),
        ("compare", of::<CompareSettings>()),
        ("run", Command::new("")),
        ("update", of::<UpdateSettings>()),
    ]
}

/// In a section, setting any of the first keys forgets all of them, and the second keys too.
const REPLACEMENTS: &[(&str, &[&str], &[&str])] = &[
    ("inputs", &["elements", "orbits", "ephemerides"], &["satellites", "hardware"]),
    (
        "inputs",
        &["targets", "risk_areas", "regions"],
        &["where", "cluster_km", "date_order", "target_kind", "columns", "grid_km"],
    ),
    ("inputs", &["stations"], &["providers"]),
    ("inputs", &["sensor"], &["swath_km", "least_power_mw", "target_elevation_deg"]),
    ("constellation", &["planes_deg", "size"], &[]),
    ("plan", &["fire"], &["track"]),
    ("update", &["catalogue", "group"], &[]),
];

impl Settings {
    /// These settings, with `lower` filling in what they leave out.
    pub fn over(&self, lower: &Self) -> Result<Self> {
        let upper = serde_json::json!(self);
        let mut merged = serde_json::json!(lower);
        for (section, sources, dependents) in REPLACEMENTS {
            if sources.iter().any(|key| !upper[section][key].is_null()) {
                for key in sources.iter().chain(*dependents) {
                    merged[section][key] = Value::Null;
                }
            }
        }
        for (name, section) in upper.as_object().into_iter().flatten() {
            for (key, value) in section.as_object().into_iter().flatten() {
                if !value.is_null() {
                    merged[name][key] = value.clone();
                }
            }
        }
        serde_json::from_value(merged).map_err(Error::input)
    }

    /// Takes out the inputs that say how to read targets, if there is a track and no file of
    /// targets for them to apply to.
    pub fn take_track_reading(&mut self) -> Inputs {
        let inputs = &mut self.inputs;
        if self.plan.track.is_none() || inputs.targets.is_some() {
            return Inputs::default();
        }
        Inputs {
            filters: inputs.filters.take(),
            date_order: inputs.date_order.take(),
            columns: inputs.columns.take(),
            ..Inputs::default()
        }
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
