//! Design satellite systems that watch wildfires and storms.
//!
//! Blastoff implements and extends A. B. Hoskins, *Best Longitudinal Adjustment of Satellite
//! Trajectories for the Observation of Forest Fires*, PhD dissertation, Mississippi State
//! University, 2017. The library takes and returns plain values and never prints.
//!
//! | Question | Module |
//! |---|---|
//! | Where are the satellites? | [`orbit`] |
//! | When can they see these sites? | [`access`] |
//! | What are the model's coefficients? | [`segment`] |
//! | Which stations should we choose? | [`siting`] |
//! | Which orbits should we launch into, and with how much fuel? | [`design`] |
//! | A fire has started: which burns, when? | [`plan`] |
//! | How well is it covered? | [`coverage`] |
//! | Users' files in, Parquet in and out | [`formats`], [`tables`] |

pub mod access;
pub mod coverage;
pub mod design;
pub mod earth;
mod error;
pub mod formats;
pub mod limits;
pub mod orbit;
pub mod plan;
pub mod segment;
pub mod siting;
pub mod stochastic;
pub mod tables;
pub mod time;

pub use error::{Error, ErrorKind, Result};
