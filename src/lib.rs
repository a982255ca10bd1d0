//! Design satellite systems that watch wildfires and storms.
//!
//! Blastoff implements and extends A. B. Hoskins, *Best Longitudinal Adjustment of Satellite
//! Trajectories for the Observation of Forest Fires*, PhD dissertation, Mississippi State
//! University, 2017. The library takes and returns plain values and never prints.
//!
//! ```
//! use blastoff::coverage::{AlertSettings, assess};
//! use blastoff::monitor::Monitor;
//! use blastoff::orbit::Orbit;
//! use blastoff::study::{DesignedOrbit, Inputs, Study};
//!
//! let mut inputs = Inputs::default();
//! let orbit = Orbit::circular(600.0, 70.0, inputs.fallback_start);
//! inputs.orbits = vec![DesignedOrbit::new("imager", orbit)];
//! inputs.regions = vec!["builtin:Portugal".into()];
//! inputs.stations = vec!["builtin:world".into()];
//! let study = Study::load(&inputs, &mut Vec::new())?;
//! let times = assess(&study, &[], &AlertSettings::default(), &Monitor::default())?.figures;
//! println!("{:.0}% of fires are reported within an hour", 100.0 * times.alerted_within_share);
//! # assert!(times.alerted_within_share > 0.05);
//! # Ok::<(), blastoff::Error>(())
//! ```
//!
//! | To ask | Fill in | And get |
//! |---|---|---|
//! | Which satellites, targets and stations? | [`study::Inputs`] | [`study::Study`] |
//! | How soon is a fire reported? | [`coverage::AlertSettings`] | [`coverage::Assessment`] |
//! | Which stations bring down the most data? | [`siting::Question`] | [`siting::Answer`] |
//! | What is the smallest constellation? | [`trade::Question`] | [`trade::Trade`] |
//! | Which orbits, and how much fuel? | [`design::Designer`] | [`design::Design`] |
//! | Which burns reach this fire? | [`plan::Request`] | [`plan::FleetPlan`] |
//! | Which launch, burns and stations together? | [`system::Question`] | [`system::System`] |
//!
//! Each command's code is in the module of its name; `site`'s is in [`siting`]. Warnings are pushed
//! onto a list that the caller gives, and [`monitor`] carries progress and requests to stop. With
//! `default-features = false`, the command line, the report and downloads are left out.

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
