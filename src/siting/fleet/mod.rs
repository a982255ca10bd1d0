//! Siting for a large fleet, in continuous time. docs/models/fleet.md has the model.
//!
//! Each satellite is solved alone, by [`lots`]. What they share is antenna time, and [`dispatch`]
//! puts a price on that: any prices give a bound, and good ones guide the satellites to a
//! schedule that can be flown. [`search`] spends that work only on the networks that can still win.
//!
//! - *One satellite.* The same concave recursion, exact in continuous time, with an optional price
//!   on each second of antenna time
//! - *A bound on one network.* Put a price λ ≥ 0 on each second of each station's antenna time. The
//!   bound is each satellite's best value when it pays λ, summed, plus λ times all the antenna time
//!   that there is. A flyable schedule pays no more than that last sum, so this is a Lagrangian
//!   bound (Fisher 1981). Prices are steady over cells of 64 or 32 s, and follow demand for 0 to
//!   384 rounds.
//! - *A schedule.* Each satellite in turn books its best plan at those prices, in whole ticks of a
//!   64th of a cell, in the time that is left. The busiest stretches are then solved again as an
//!   exact LP, with all that is outside them kept.
//! - *A bound on many networks.* Stations that serve alike are grouped in a tree. No choice from
//!   some groups beats all their stations together with unlimited antennas. Where queues cost more
//!   than 2% of the timely value, rents bound every network too.
//! - *The search.* A greedy network, improved by swaps on a sample of the scenarios. Then the
//!   highest bound is always worked on: a group is split, or a network gets more rounds of pricing.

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
mod groups;
mod least_cost;
mod lots;
mod objective;
mod priced_contacts;
mod prices;
mod queueing;
mod relaxation;
mod scenarios;
mod search;
mod solve;
mod start;
mod stretches;
mod subproblem;
mod walk;

pub(super) use solve::{best_for, deliveries, evaluate, schedule, solve};
