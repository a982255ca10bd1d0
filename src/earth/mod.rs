//! The Earth: its shape, gravity and rotation, the inertial frames, and the Sun's direction.

mod frames;
mod geodetic;

pub(crate) use frames::{j2000_to_teme, sidereal_angle, sun_direction, to_fixed, turn};
pub use geodetic::Geodetic;
pub(crate) use geodetic::surface_point;

pub(crate) type Vector = nalgebra::Vector3<f64>;

/// The gravitational parameter.
pub const MU_KM3_S2: f64 = 398_600.441_5;
/// The second zonal harmonic.
pub const J2: f64 = 1.082_626_68e-3;
/// The equatorial radius of WGS-84.
pub const RADIUS_KM: f64 = 6378.137;
/// The rate of Greenwich mean sidereal time.
pub(crate) const ROTATION_RAD_S: f64 = 7.292_115_855_3e-5;
