//! The Earth's size, gravity and rotation.

pub(crate) type Vector = nalgebra::Vector3<f64>;

/// The gravitational parameter of EGM96.
pub const MU_KM3_S2: f64 = 398_600.441_5;
/// The second zonal harmonic of EGM96.
pub const J2: f64 = 1.082_626_68e-3;
/// The equatorial radius of WGS-84.
pub const RADIUS_KM: f64 = 6378.137;
/// The mean of WGS-84's three semi-axes, on which swaths and grids are measured.
pub const MEAN_RADIUS_KM: f64 = 6371.0088;
/// The rate of Greenwich mean sidereal time (IAU 1982).
pub(crate) const ROTATION_RAD_S: f64 = 7.292_115_855_3e-5;
