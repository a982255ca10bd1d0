//! Siting for a large fleet, in continuous time. docs/models/fleet.md has the method and its proofs.
//!
//! Each satellite is solved alone, by [`lots`]. What they share is antenna time, and [`dispatch`]
//! puts a price on that: any prices give a bound, and good ones guide the satellites to a
//! schedule that can be flown. [`search`] spends that work only on the networks that can still win.

mod actions;
mod bids;
mod booked;
mod bookings;
mod cheapest;
mod cover;
mod dispatch;
mod downlinks;
mod evaluation;
mod evaluator;
mod ground;
mod groups;
mod lots;
mod prices;
mod queueing;
mod relaxation;
mod search;
mod solve;
mod start;
mod stretches;
mod thrift;
mod walk;

pub(super) use solve::{best_for, deliveries, evaluate, schedule, solve};
