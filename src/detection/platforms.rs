//! The satellites whose fire detections NASA and NOAA give out.

use super::sensor::Sensor::{self, Abi, Modis, Viirs};
use crate::orbit::Satellite;
use crate::time::Time;
use crate::words::simplify;

pub(crate) struct Platform {
    pub name: &'static str,
    pub catalogue_number: u64,
    /// What the records and the catalogues call it, simplified.
    codes: &'static [&'static str],
    /// Its instrument, if the model has figures for that.
    pub sensor: Option<Sensor>,
    /// As published. One that is geostationary has none.
    pub swath_km: Option<f64>,
}

const MODIS: (Option<Sensor>, Option<f64>) = (Some(Modis), Some(2330.0));
const VIIRS: (Option<Sensor>, Option<f64>) = (Some(Viirs), Some(3040.0));
const OLI: (Option<Sensor>, Option<f64>) = (None, Some(185.0));
const ABI: (Option<Sensor>, Option<f64>) = (Some(Abi), None);

const fn platform(
    name: &'static str,
    catalogue_number: u64,
    codes: &'static [&'static str],
    (sensor, swath_km): (Option<Sensor>, Option<f64>),
) -> Platform {
    Platform { name, catalogue_number, codes, sensor, swath_km }
}

pub(crate) const PLATFORMS: [Platform; 11] = [
    platform("Terra", 25_994, &["t", "terra", "modisterra"], MODIS),
    platform("Aqua", 27_424, &["a", "aqua", "modisaqua"], MODIS),
    platform("Suomi NPP", 37_849, &["n", "npp", "snpp", "suominpp"], VIIRS),
    platform("NOAA 20", 43_013, &["1", "n20", "j1", "noaa20", "jpss1"], VIIRS),
    platform("NOAA 21", 54_234, &["2", "n21", "j2", "noaa21", "jpss2"], VIIRS),
    platform("Landsat 8", 39_084, &["l8", "landsat8"], OLI),
    platform("Landsat 9", 49_260, &["l9", "landsat9"], OLI),
    platform("GOES 16", 41_866, &["g16", "goes16"], ABI),
    platform("GOES 17", 43_226, &["g17", "goes17"], ABI),
    platform("GOES 18", 51_850, &["g18", "goes18"], ABI),
    platform("GOES 19", 60_133, &["g19", "goes19"], ABI),
];

/// NOAA's Hazard Mapping System names a GOES by its post. Each post, simplified, its satellite up
/// to a year and a day of that year, and its satellite from then on.
const POSTS: [(&str, &str, (i32, u32), &str); 2] =
    [("goeseast", "G16", (2025, 97), "G19"), ("goeswest", "G17", (2023, 4), "G18")];

impl Platform {
    /// The code of the GOES that held a `post` at this time, if it is one.
    pub fn at_post(post: &str, time: Time) -> Option<&'static str> {
        use chrono::Datelike;
        let post = post.starts_with(['G', 'g']).then(|| simplify(post))?;
        let (_, before, change, since) = POSTS.iter().find(|(known, ..)| *known == post)?;
        Some(if (time.year(), time.ordinal()) < *change { before } else { since })
    }

    /// The length of its instrument's granules. NASA's archives give every detection in a granule
    /// the time of its start.
    pub fn granule_s(&self) -> Option<i64> {
        match self.sensor {
            Some(Modis) => Some(300),
            Some(Viirs) => Some(360),
            _ => None,
        }
    }

    pub fn of_code(code: &str) -> Option<&'static Self> {
        PLATFORMS.iter().find(|platform| platform.codes.contains(&simplify(code).as_str()))
    }

    pub fn of(satellite: &Satellite) -> Option<&'static Self> {
        PLATFORMS.iter().find(|platform| platform.is(satellite))
    }

    /// By its catalogue number, or by its name if it has none.
    pub fn is(&self, satellite: &Satellite) -> bool {
        let is_name = |part: &str| part.len() > 2 && self.codes.contains(&simplify(part).as_str());
        match satellite.catalogue_number() {
            Some(number) => number == self.catalogue_number,
            None => satellite.name().split(['(', ')']).any(is_name),
        }
    }

    /// Which of the `satellites` a record means by this `code`: the platform of that code, or else
    /// the satellite of that name or catalogue number.
    pub fn find(code: &str, satellites: &[Satellite]) -> Option<usize> {
        let is_named = |one: &Satellite| {
            simplify(one.name()) == simplify(code)
                || code.parse().is_ok_and(|number| one.catalogue_number() == Some(number))
        };
        match Self::of_code(code) {
            Some(platform) => satellites.iter().position(|one| platform.is(one)),
            None => satellites.iter().position(is_named),
        }
    }
}
