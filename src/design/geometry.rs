//! The exact geometry of a day's two passes over one latitude.

use super::mission::MINUTES_PER_DEGREE;

/// From the poleward pass to the equatorward one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PassGeometry {
    /// The satellite's way along its orbit, beyond whole revolutions (4.5).
    pub arc_deg: f64,
    /// The time that the Earth takes to turn the fire from one to the other (4.9).
    pub separation_min: f64,
}

impl PassGeometry {
    /// The mean period that fits `revolutions` whole ones between the passes (Table 4.1).
    pub fn mean_period_min(self, revolutions: u32) -> f64 {
        self.separation_min / (f64::from(revolutions) + self.arc_deg / 360.0)
    }
}

/// The geometry at a geocentric latitude, north or south; `None` beyond the orbit's reach.
///
/// ```
/// let hawaii = blastoff::design::pass_geometry(19.311, 70.0).unwrap();
/// assert!((hawaii.mean_period_min(1) - 476.046).abs() < 0.002);
/// ```
pub fn pass_geometry(latitude_deg: f64, inclination_deg: f64) -> Option<PassGeometry> {
    let (sin_i, cos_i) = inclination_deg.to_radians().sin_cos();
    let sin_u = latitude_deg.abs().to_radians().sin() / sin_i;
    (0.0..=1.0).contains(&sin_u).then(|| {
        let turn_deg =
            180.0 - 2.0 * (cos_i * sin_u).atan2((1.0 - sin_u * sin_u).sqrt()).to_degrees();
        PassGeometry {
            arc_deg: 180.0 - 2.0 * sin_u.asin().to_degrees(),
            separation_min: turn_deg * MINUTES_PER_DEGREE,
        }
    })
}
