//! Synthetic disasters, drawn from weighted circles.

use geo::{Destination, Haversine, Point};
use rand::distr::weighted::WeightedIndex;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::earth::Geodetic;
use crate::error::within;
use crate::{Error, Result};

/// A circle in which disasters happen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RiskArea {
    centre: Geodetic,
    radius_km: f64,
    weight: f64,
}

impl RiskArea {
    /// A circle that gets a share of the draws in proportion to `weight`.
    pub fn new(centre: Geodetic, radius_km: f64, weight: f64) -> Result<Self> {
        within("a radius in km", radius_km, 0.0, 10_000.0)?;
        within("a weight", weight, 0.0, 1e15)?;
        Ok(Self { centre, radius_km, weight })
    }
}

/// `count` positions, uniform within their areas, each with the index of its area.
pub fn draw_from_areas(
    areas: &[RiskArea],
    count: usize,
    seed: u64,
) -> Result<Vec<(usize, Geodetic)>> {
    let choice = WeightedIndex::new(areas.iter().map(|area| area.weight))
        .map_err(|_| Error::input("no risk area has a weight above 0"))?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let draw = |_| {
        let index = random.sample(&choice);
        let RiskArea { centre, radius_km, .. } = areas[index];
        // A cap's area grows with the squared sine of half its angle.
        let diameter_m = 2.0 * Haversine.radius();
        let sine = (radius_km * 1000.0 / diameter_m).sin() * random.random::<f64>().sqrt();
        let from = Point::new(centre.longitude_deg(), centre.latitude_deg());
        let to =
            Haversine.destination(from, 360.0 * random.random::<f64>(), diameter_m * sine.asin());
        // Rounding makes the draws the same under every maths library.
        let round = |degrees: f64| (degrees * 1e5).round() / 1e5;
        Ok((index, Geodetic::new(round(to.y()), round(to.x()), 0.0)?))
    };
    (0..count).map(draw).collect()
}
