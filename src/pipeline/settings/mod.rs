//! Settings, from flags, then the config file, then the folder's memory, then the built-in study.
//!
//! One struct serves as both a command's flags and its section of the TOML file, and turns itself
//! into the library's values.

mod alerts;
mod cloud;
mod elements;
mod file;
pub mod headings;
mod inputs;
mod layers;
mod orbit_spec;
mod orbits;
mod siting;
mod system;
mod trade;
mod values;

pub use alerts::{CoverageSettings, HindcastSettings};
pub use cloud::CloudSetting;
pub use elements::{PropagateSettings, UpdateSettings};
pub use file::{BUILTIN_STUDY, parse, read, to_toml};
pub use inputs::{Inputs, locations, read_hardware};
pub use layers::{Settings, flags_by_section};
pub use orbits::{
    CompareSettings, ConstellationSettings, DesignSettings, LimitSettings, PlanSettings, read_fire,
};
pub use siting::{ObjectiveChoice, SegmentSettings, SiteSettings, not_for_alerts};
pub use system::SystemSettings;
pub use trade::TradeSettings;
pub use values::explain;
