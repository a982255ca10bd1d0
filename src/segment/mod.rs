//! The siting model's coefficients: what can be collected and downloaded in each segment.
//!
//! Station windows are the same in every scenario, so they cut the span once, into a
//! [`Timeline`]. A scenario's own windows cut those segments further. A fleet's timeline would
//! grow with the square of its size, so it is [left uncut](Timeline::uncut) instead.

mod antennas;
mod booking;
mod check;
mod coefficients;
mod timeline;

pub use antennas::Antennas;
pub use booking::BookingRules;
pub(crate) use coefficients::is_small_fleet;
pub use coefficients::{Candidate, Coefficients, Scenario, ScenarioKind, Spacecraft};
pub(crate) use timeline::{Collection, Link};
pub use timeline::{Flow, Timeline};
