//! The `hindcast` table: when each real fire was detected, and what the model expects of it.

use std::path::Path;

use super::frame::Column;
use super::parquet::Writer;
use super::pending::Pending;
use crate::Result;
use crate::earth::Geodetic;
use crate::method::Product;
use crate::time::Time;

/// One fire.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HindcastRow {
    /// Its id.
    pub target: String,
    /// Where it is.
    pub position: Geodetic,
    /// When it was discovered.
    pub discovered: Time,
    /// The area that it burnt in the end.
    pub hectares: f64,
    /// From its discovery to its first detection, if that came within two days. It may be negative.
    pub detected_after_min: Option<f64>,
    /// The model's chance of a detection within an hour of the discovery.
    pub model_within_1h: f64,
    /// And within two days.
    pub model_within_48h: f64,
}

/// Prepares the `hindcast` table.
pub fn write_hindcast(path: &Path, input_hash: &str, fires: &[HindcastRow]) -> Result<Pending> {
    let rows = || fires.iter();
    Writer::create(path, Product::Hindcast, input_hash)?.finish(vec![
        ("target", Column::text(rows().map(|row| &row.target))),
        ("latitude_deg", Column::real(rows().map(|row| row.position.latitude_deg()))),
        ("longitude_deg", Column::real(rows().map(|row| row.position.longitude_deg()))),
        ("discovered", Column::time(rows().map(|row| row.discovered))),
        ("hectares", Column::real(rows().map(|row| row.hectares))),
        ("detected_after_min", Column::real(rows().map(|row| row.detected_after_min))),
        ("model_within_1h", Column::real(rows().map(|row| row.model_within_1h))),
        ("model_within_48h", Column::real(rows().map(|row| row.model_within_48h))),
    ])
}
