//! Satellites and where they are: Keplerian orbits, element sets and stored ephemerides.

mod arc;
mod circle;
mod coast;
mod drag;
mod elements;
mod ephemeris;
mod forces;
mod history;
mod interpolation;
mod kepler;
mod lifetime;
mod mean_elements;
mod numerical;
mod satellite;
mod separation;
mod state;
mod sun_synchronous;
mod walker;

pub(crate) use arc::{
    Arc, FEWEST_STATES, check_arc, part_of, reconcile, with_velocities_from_positions,
};
pub(crate) use circle::{Circle, Shell};

pub(crate) use coast::{Precision, coast};
pub use drag::Drag;
pub use elements::ElementSet;
pub use ephemeris::Ephemeris;
pub(crate) use forces::Forces;
pub use kepler::{Dynamics, Frame, Orbit};
pub(crate) use kepler::{period_s, plane_axes, semi_major_axis_km};
pub use lifetime::{DISPOSAL_YEARS, Lifetime};
pub use satellite::Satellite;
pub use separation::SAFE_SEPARATION_KM;
pub use state::State;
pub use sun_synchronous::{NodeTime, sun_synchronous_inclination_deg};
pub use walker::{Pattern, Walker};
