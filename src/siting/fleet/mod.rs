//! Siting for a large fleet, in continuous time. docs/models/fleet.md has the method and its proofs.
//!
//! Each satellite is solved alone, by [`lots`]. What they share is antenna time, and [`dispatch`]
//! puts a price on that: any prices give a bound, and good ones guide the satellites to a
//! schedule that can be flown. [`search`] spends that work only on the networks that can still win.

mod bookings;
mod dispatch;
mod downlinks;
mod evaluator;
mod groups;
mod lots;
mod prices;
mod relaxation;
mod search;
mod solve;
mod start;
mod walk;

pub(super) use solve::{best_for, deliveries, evaluate, schedule, solve};
