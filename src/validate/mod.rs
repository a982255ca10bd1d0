//! Rechecking a study's tables, or comparing its windows with another tool's report or with real
//! detections.
//!
//! A check that fails is a finding, not an error: see [`Validation::ok`].

mod against;
mod coefficients;
mod contacts;
mod detections;
mod matching;
mod names;
mod outcome;
mod pairs;
mod report;
mod schedule;
mod spans;
mod system;
mod windows;

pub use detections::{DetectionCheck, SatelliteTally, Unmatched};
pub use outcome::{Check, Discrepancy, DiscrepancyKind, Validation};
pub use report::Report;
