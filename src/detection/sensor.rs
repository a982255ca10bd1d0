//! What a sensor sees, and how strong a fire must be for it.

use serde::{Deserialize, Serialize};

use crate::earth::{Vector, height_km};

/// A known instrument, for all of a study's satellites.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sensor {
    /// That of Suomi NPP, NOAA 20 and NOAA 21.
    Viirs,
    /// That of Terra and Aqua.
    Modis,
    /// That of GOES 16 to 19.
    Abi,
    /// Whichever of those each satellite really carries.
    Own,
}

/// What an instrument has in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum View {
    SwathKm(f64),
    /// All places at which it stands so high.
    MaskDeg(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Instrument {
    pub view: View,
    pub sensitivity: Sensitivity,
}

impl Sensor {
    /// `None` where it depends on the satellite.
    pub(crate) fn instrument(self) -> Option<Instrument> {
        let (view, least_power_mw, max_pixel_growth) = match self {
            // VIIRS joins fewer detectors towards the edge of its scan, which holds its pixels small.
            Self::Viirs => (View::SwathKm(3100.0), 1.0, Some(4.5)),
            Self::Modis => (View::SwathKm(2330.0), 4.5, None),
            Self::Abi => (View::MaskDeg(10.0), 20.0, None),
            Self::Own => return None,
        };
        Some(Instrument { view, sensitivity: Sensitivity { least_power_mw, max_pixel_growth } })
    }
}

/// How strong a fire must be for one sensor. By default, it detects every fire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Sensitivity {
    /// Straight below it.
    pub least_power_mw: f64,
    pub max_pixel_growth: Option<f64>,
}

impl Sensitivity {
    /// How many times larger than at the nadir a pixel is, at a `site` whose normal is `up`:
    /// (range / height)² / cos(zenith angle). The least power grows as much.
    pub fn pixel_growth(self, satellite: Vector, site: Vector, up: Vector) -> f64 {
        let offset = satellite - site;
        let cos_zenith = (offset.dot(&up) / offset.norm()).max(0.0);
        let growth = offset.norm_squared() / height_km(satellite).powi(2) / cos_zenith;
        // A fire on a mountain is a little nearer than the height, which is no part of the model.
        growth.max(1.0).min(self.max_pixel_growth.unwrap_or(f64::INFINITY))
    }
}
