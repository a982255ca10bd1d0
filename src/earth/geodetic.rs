//! Positions on and above the WGS-84 ellipsoid.

use super::constants::{RADIUS_KM, Vector};
use crate::Result;
use crate::error::within;

/// A defining constant of WGS-84.
const FLATTENING: f64 = 1.0 / 298.257_223_563;
pub(super) const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// A geodetic latitude, longitude and height on WGS-84.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Geodetic {
    latitude_deg: f64,
    longitude_deg: f64,
    height_m: f64,
}

impl Geodetic {
    /// Checks the position of a site, and wraps a longitude from −360..360 into −180..180.
    pub fn new(latitude_deg: f64, longitude_deg: f64, height_m: f64) -> Result<Self> {
        within("a latitude", latitude_deg, -90.0, 90.0).map_err(|error| {
            if longitude_deg.abs() <= 90.0 {
                error.hint("latitude and longitude may be swapped")
            } else {
                error.hint("give decimal degrees on WGS-84")
            }
        })?;
        within("a longitude", longitude_deg, -360.0, 360.0)
            .map_err(|error| error.hint("give decimal degrees on WGS-84"))?;
        within("a height in metres", height_m, -12_000.0, 60_000.0)?;
        let turns = if longitude_deg.abs() > 180.0 { longitude_deg.signum() } else { 0.0 };
        Ok(Self { latitude_deg, longitude_deg: longitude_deg - 360.0 * turns, height_m })
    }

    /// Degrees north.
    pub fn latitude_deg(self) -> f64 {
        self.latitude_deg
    }

    /// Degrees east, from −180 to 180.
    pub fn longitude_deg(self) -> f64 {
        self.longitude_deg
    }

    /// Metres above the ellipsoid.
    pub fn height_m(self) -> f64 {
        self.height_m
    }

    /// The angle from the equator as seen from the Earth's centre.
    pub fn geocentric_latitude_deg(self) -> f64 {
        let point = self.fixed();
        (point.z / point.norm()).asin().to_degrees()
    }

    /// The weighted mean latitude and longitude, taken the short way across the date line.
    pub fn mean(points: &[(Self, f64)]) -> Option<Self> {
        let total: f64 = points.iter().map(|(_, weight)| weight).sum();
        let centre: Vector = points.iter().map(|(point, weight)| point.up() * *weight).sum();
        let meridian = centre.y.atan2(centre.x).to_degrees();
        let (mut latitude, mut east) = (0.0, 0.0);
        for (point, weight) in points {
            latitude += point.latitude_deg * weight / total;
            let offset = (point.longitude_deg - meridian + 180.0).rem_euclid(360.0) - 180.0;
            east += offset * weight / total;
        }
        (total > 0.0).then(|| Self::new(latitude.clamp(-90.0, 90.0), meridian + east, 0.0).ok())?
    }

    /// The ellipsoid's outward normal.
    pub(crate) fn up(self) -> Vector {
        let (sin_lat, cos_lat) = self.latitude_deg.to_radians().sin_cos();
        let (sin_lon, cos_lon) = self.longitude_deg.to_radians().sin_cos();
        Vector::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
    }

    /// The Earth-fixed position in km.
    pub(crate) fn fixed(self) -> Vector {
        let up = self.up();
        surface_point(up, Vector::zeros()).0 + up * (self.height_m / 1000.0)
    }

    /// The coordinates of an Earth-fixed point in km, by fixed-point iteration on where its normal
    /// meets the polar axis (Montenbruck and Gill, *Satellite Orbits*, section 5.5).
    pub(crate) fn from_fixed(point: Vector) -> Self {
        let axial = point.x.hypot(point.y);
        let mut axis_offset = ECCENTRICITY_SQUARED * point.z;
        let mut normal_km = RADIUS_KM;
        // Each round gains over two digits.
        for _ in 0..6 {
            let z = point.z + axis_offset;
            let sine = z / (axial * axial + z * z).sqrt();
            normal_km = RADIUS_KM / (1.0 - ECCENTRICITY_SQUARED * sine * sine).sqrt();
            axis_offset = normal_km * ECCENTRICITY_SQUARED * sine;
        }
        Self {
            latitude_deg: (point.z + axis_offset).atan2(axial).to_degrees(),
            longitude_deg: point.y.atan2(point.x).to_degrees(),
            height_m: (axial.hypot(point.z + axis_offset) - normal_km) * 1000.0,
        }
    }
}

/// The height of an Earth-fixed point, to first order in the flattening: within about 50 m.
pub(crate) fn height_km(point: Vector) -> f64 {
    point.norm() - RADIUS_KM * (1.0 - FLATTENING * point.z * point.z / point.norm_squared())
}

/// The point of the ellipsoid whose normal is `up`, and its velocity as the normal turns.
///
/// The point is N (x, y, (1 − e²) z), where N = a / √(1 − e² z²) is the radius of curvature in the
/// prime vertical.
pub(crate) fn surface_point(up: Vector, up_rate: Vector) -> (Vector, Vector) {
    let flatten = |v: Vector| Vector::new(v.x, v.y, (1.0 - ECCENTRICITY_SQUARED) * v.z);
    let radicand = 1.0 - ECCENTRICITY_SQUARED * up.z * up.z;
    let normal_km = RADIUS_KM / radicand.sqrt();
    let relative_growth = ECCENTRICITY_SQUARED * up.z * up_rate.z / radicand;
    (flatten(up) * normal_km, (flatten(up_rate) + flatten(up) * relative_growth) * normal_km)
}
