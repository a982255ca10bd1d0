//! Schedules of whole bookings, with set-up times, least lengths and prices.
//!
//! [`planner`] gives one satellite good bookings in the time that the others have left in the
//! [`calendar`]. [`improve`] then lets satellites take time from each other where that pays,
//! by drawing [`claims`].

mod calendar;
mod claims;
mod improve;
mod planner;
mod terms;

pub(super) use improve::Booker;
pub(super) use terms::{Booking, Passes, StationTerms, Weights};
