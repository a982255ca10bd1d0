//! Coordinate systems: those that are degrees, Web Mercator, and the refusal of all others.

use super::layer::Feature;
use crate::earth::RADIUS_KM;
use crate::formats::signatures::TO_GEOJSON;
use crate::words::simplify;
use crate::{Error, Result};

/// EPSG's codes of WGS-84, and of the continental datums that are within two metres of it.
const IN_DEGREES: [u32; 13] =
    [4326, 4979, 4269, 4258, 4283, 7844, 4674, 4617, 4167, 6318, 4490, 4612, 6668];
/// EPSG's code, and those that it had before.
const WEB_MERCATOR: [u32; 5] = [3857, 3785, 900_913, 102_100, 102_113];
/// Those datums are all on one of these ellipsoids.
const ELLIPSOIDS: [&str; 4] = ["wgs1984", "wgs84", "grs1980", "grs80"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    Degrees,
    WebMercator,
}

fn refusal(name: &str) -> Error {
    Error::input(format!("its coordinates are in {name}, and not in degrees on WGS-84"))
        .hint(TO_GEOJSON)
}

impl System {
    /// From a name such as `EPSG:4326` or `urn:ogc:def:crs:OGC:1.3:CRS84`.
    pub fn named(name: &str) -> Result<Self> {
        let last = name.rsplit([':', '/']).next().unwrap_or(name);
        match last.parse() {
            _ if last.starts_with("CRS84") || last == "CRS83" => Ok(Self::Degrees),
            Ok(code) if IN_DEGREES.contains(&code) => Ok(Self::Degrees),
            Ok(code) if WEB_MERCATOR.contains(&code) => Ok(Self::WebMercator),
            _ => Err(refusal(name)),
        }
    }

    /// From well-known text, as in a shapefile's `.prj`.
    pub fn described(text: &str, warnings: &mut Vec<String>) -> Result<Self> {
        let name = text.split('"').nth(1).unwrap_or("a system with no name");
        let simple = simplify(text);
        if simple.contains("projcs") || simple.contains("projcrs") {
            let is_web =
                ["webmercator", "pseudomercator"].iter().any(|web| simplify(name).contains(web));
            return if is_web { Ok(Self::WebMercator) } else { Err(refusal(name)) };
        }
        if !["geog", "primemgreenwich", "unitdegree"].iter().all(|needed| simple.contains(needed)) {
            return Err(refusal(name));
        }
        if !ELLIPSOIDS.iter().any(|ellipsoid| simple.contains(ellipsoid)) {
            warnings.push(format!(
                "its datum, {name}, is taken as WGS-84, which may be some hundred metres off"
            ));
        }
        Ok(Self::Degrees)
    }

    pub fn to_degrees(self, features: &mut [Feature]) {
        if self == Self::Degrees {
            return;
        }
        // Mercator's projection of a sphere of radius R: x = R λ, and sinh(y / R) = tan φ.
        let radius_m = 1000.0 * RADIUS_KM;
        for (x, y) in features.iter_mut().flat_map(|feature| feature.geometry.pairs_mut()) {
            *x = (*x / radius_m).to_degrees();
            *y = (*y / radius_m).sinh().atan().to_degrees();
        }
    }
}
