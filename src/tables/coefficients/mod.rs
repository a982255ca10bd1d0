//! The six tables that hold the siting model. docs/tables.md has their schemas.

mod read;
mod write;

pub use read::read_coefficients;
pub use write::write_coefficients;

use crate::segment::ScenarioKind;

/// The names of the coefficient tables.
pub const COEFFICIENT_TABLES: &[&str] =
    &["satellites", "stations", "scenarios", "segments", "download", "collection"];

const KINDS: [(&str, ScenarioKind); 3] =
    [("fire", ScenarioKind::Fire), ("storm", ScenarioKind::Storm), ("mean", ScenarioKind::Mean)];
