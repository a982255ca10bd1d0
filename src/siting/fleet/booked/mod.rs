//! Schedules of whole bookings, with set-up times, least lengths and prices.
//!
//! [`planner`] gives one satellite good bookings in the time that the others have left in the
//! [`calendar`]. [`improve`] then lets satellites take time from each other where that pays,
//! by drawing [`claims`].
//!
//! - *One satellite's bookings.* The exact recursion finds its best downloads in the free time.
//!   Those are rounded out to whole bookings, and the recursion on just these gives their true
//!   value.
//! - *A fleet's.* First come, first served, and then a local search. One satellite claims a stretch
//!   of a pass, those in its way plan around it, and the move stands if together they gain. Small
//!   cases accept small losses at first (Dueck and Scheuer 1990).
//! - *The bound on the value.* That of the same network with no set-up, and with no least length
//!   but that shorter windows are left out
//! - *The cheapest bookings.* A weight on money moves data to cheaper passes. Then the bookings
//!   that bring least for their price are dropped or shortened, for as long as the target holds.
//! - *The bound on the price.* Let U(ν) bound download − ν × price, with each contact's price
//!   spread over its whole window. For any weight ν > 0, price ≥ (target − U(ν)) / ν.

mod calendar;
mod claims;
mod improve;
mod planner;
mod terms;

pub(super) use improve::Booker;
pub(super) use terms::{Booking, Passes, StationTerms, Weights};
