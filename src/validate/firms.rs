//! The satellites whose detections NASA FIRMS gives out.

use crate::orbit::Satellite;
use crate::words::simplify;

pub(super) struct Platform {
    pub name: &'static str,
    pub catalogue_number: u64,
    /// What FIRMS and the catalogues call it, simplified.
    codes: &'static [&'static str],
    pub swath_km: f64,
}

/// The instruments' published swaths.
const MODIS_KM: f64 = 2330.0;
const VIIRS_KM: f64 = 3040.0;
const OLI_KM: f64 = 185.0;

const fn platform(
    name: &'static str,
    catalogue_number: u64,
    codes: &'static [&'static str],
    swath_km: f64,
) -> Platform {
    Platform { name, catalogue_number, codes, swath_km }
}

pub(super) const PLATFORMS: [Platform; 7] = [
    platform("Terra", 25_994, &["t", "terra"], MODIS_KM),
    platform("Aqua", 27_424, &["a", "aqua"], MODIS_KM),
    platform("Suomi NPP", 37_849, &["n", "npp", "snpp", "suominpp"], VIIRS_KM),
    platform("NOAA 20", 43_013, &["1", "n20", "j1", "noaa20", "jpss1"], VIIRS_KM),
    platform("NOAA 21", 54_234, &["2", "n21", "j2", "noaa21", "jpss2"], VIIRS_KM),
    platform("Landsat 8", 39_084, &["l8", "landsat8"], OLI_KM),
    platform("Landsat 9", 49_260, &["l9", "landsat9"], OLI_KM),
];

impl Platform {
    pub fn of_code(code: &str) -> Option<&'static Self> {
        PLATFORMS.iter().find(|platform| platform.codes.contains(&simplify(code).as_str()))
    }

    /// By its catalogue number, or by its name if it has none.
    pub fn is(&self, satellite: &Satellite) -> bool {
        let is_name = |part: &str| part.len() > 2 && self.codes.contains(&simplify(part).as_str());
        match satellite.catalogue_number() {
            Some(number) => number == self.catalogue_number,
            None => satellite.name().split(['(', ')']).any(is_name),
        }
    }
}
