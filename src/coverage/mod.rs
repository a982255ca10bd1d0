//! How often a place is seen, and how soon news of a fire reaches the ground.
//! docs/models/alerts.md defines the figures.
//! Every look detects the fire, unless the study has a model of [detection](crate::detection).
//!
//! ```
//! use blastoff::coverage::{AlertSettings, assess};
//! use blastoff::monitor::Monitor;
//! use blastoff::orbit::Orbit;
//! use blastoff::siting::alerts::{Objective, Question};
//! use blastoff::study::{DesignedOrbit, Input, Inputs, Study};
//!
//! let mut inputs = Inputs::default();
//! let mut fleet = DesignedOrbit::new("fleet", Orbit::circular(600.0, 70.0, inputs.fallback_start));
//! fleet.walker = Some("24/8/2".parse()?);
//! inputs.orbits = vec![fleet];
//! inputs.swath_km = Some(1500.0);
//! inputs.regions = vec![Input::from("builtin:Portugal")];
//! inputs.stations = vec![Input::from("builtin:world")];
//! inputs.days = 1.0;
//! let study = Study::load(&inputs, &mut Vec::new())?;
//!
//! let with_every_station = assess(&study, &[], &AlertSettings::default(), &Monitor::default())?;
//! let with_two = Question::new(2, Objective::Alert).choose(&study, &mut Vec::new())?;
//! assert_eq!(with_two.network.gap, 0.0);
//! assert!(with_every_station.figures.alert_min.mean <= with_two.assessment.figures.alert_min.mean);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod area;
mod assessment;
mod contacts;
mod detector;
mod distribution;
mod existing;
mod layer;
mod looks;
mod parts;
mod pool;
mod sample;
mod screen;
mod settings;
mod stretches;
mod tally;

pub use area::AreaSeen;
pub use assessment::{ASSUMPTION, Assessment, Shares, assess};
pub(crate) use assessment::{NEIGHBOURS, probabilities, scattered};
pub(crate) use contacts::{InView, Timetable};
pub(crate) use detector::Detector;
pub(crate) use existing::ExistingFleet;
pub use layer::geojson;
pub(crate) use looks::{Look, Simulation, TargetLooks, look_times};
pub use parts::Parts;
pub(crate) use sample::Sample;
pub use settings::AlertSettings;
pub(crate) use stretches::{Stretch, backwards, exposure_s};

pub use crate::merit::{Breakdown, Figures, Spread, TargetFigures};
#[doc(hidden)]
#[deprecated = "they are in `merit`"]
pub use crate::merit::{Coverage, against_range};
