//! Design satellite systems that watch wildfires and storms.
//!
//! Blastoff implements and extends A. B. Hoskins, *Best Longitudinal Adjustment of Satellite
//! Trajectories for the Observation of Forest Fires*, PhD dissertation, Mississippi State
//! University, 2017. The library takes and returns plain values and never prints.
//!
//! | Question | Module |
//! |---|---|
//! | Which satellites, targets and stations, and their windows and coefficients? | [`study`] |
//! | Which stations should we choose, and what would more or fewer give? | [`siting`] |
//! | How often is a place seen, how soon is a fire reported, and through which stations? | [`alerts`] |
//! | Which fires does a look really detect, and does that match real records? | [`detection`], [`hindcast`] |
//! | What is the smallest constellation, with its stations, that reports fires in time? | [`trade`] |
//! | Which orbits should we launch into, and with how much fuel? | [`design`] |
//! | A fire has started: which burns, when? | [`plan`] |
//! | Which launch, burns and stations are best together? | [`system`] |
//! | Is that better than the satellites flying today? | [`compare`] |
//! | Can the tables be trusted? | [`validate`] |
//! | Where are today's element sets? | [`celestrak`] |
//!
//! Those are built on [`orbit`], [`access`], [`segment`], [`siting`] and [`coverage`], which can be
//! used alone. [`formats`] reads users' files, and [`tables`] reads and writes Parquet, on a disk
//! or in [memory](files). Warnings are pushed onto a list that the caller gives, and [`monitor`]
//! carries progress and requests to stop. `examples/fire_study.rs` goes from two files to an answer.

pub mod access;
#[cfg(feature = "download")]
pub mod celestrak;
pub mod compare;
pub mod coverage;
pub mod design;
pub mod detection;
pub mod earth;
mod error;
pub mod files;
pub mod formats;
pub mod hindcast;
pub mod limits;
pub mod merit;
pub mod method;
pub mod monitor;
pub mod orbit;
#[cfg(feature = "pipeline")]
pub mod pipeline;
pub mod plan;
pub mod playback;
mod roots;
pub mod segment;
pub mod siting;
pub mod stochastic;
pub mod study;
pub mod system;
pub mod tables;
pub mod threads;
pub mod time;
pub mod trade;
pub mod validate;
mod words;

pub use error::{Error, ErrorKind, Result};

#[doc(hidden)]
#[deprecated = "its items are in `coverage` and `siting::alerts`"]
pub mod alerts {
    pub use crate::coverage::{ASSUMPTION, Assessment, Parts, Shares, assess};
    #[deprecated = "it is now `coverage::AlertSettings`"]
    pub type Terms = crate::coverage::AlertSettings;
    pub use crate::siting::alerts::{CurvePoint, Network, Objective, Question, Selection};
}

#[doc(hidden)]
#[deprecated = "its items are in `siting`"]
pub mod networks {
    pub use crate::siting::{
        Case, CurvePoint, Existing, Networks, ObjectiveKind, Request, Selection, Sweep, curve,
    };
}
