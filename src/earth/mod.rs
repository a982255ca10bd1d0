//! The Earth: its shape, gravity and rotation, the inertial frames, the Sun's direction, and
//! regions of its surface.

mod constants;
mod frames;
mod geodetic;
mod grid;
mod region;

pub use constants::{J2, MEAN_RADIUS_KM, MU_KM3_S2, RADIUS_KM};
pub(crate) use constants::{ROTATION_RAD_S, Vector};
pub(crate) use frames::{
    Equator, j2000_to, j2000_to_teme, mean_rotation_rad_s, sidereal_angle, sun_direction, to_fixed,
    turn,
};
pub use geodetic::Geodetic;
pub(crate) use geodetic::{height_km, surface_point};
pub use grid::{Cell, Grid};
pub use region::{Region, Ring, longitude_near};
