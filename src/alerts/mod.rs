//! How often a place is seen, how soon news of a fire reaches the ground, and which stations make
//! that soonest. docs/models/alerts.md defines the figures.
//! Every look detects the fire, unless the study has a model of [detection](crate::detection).
//!
//! ```
//! use blastoff::alerts::{Objective, Question, Terms, assess};
//! use blastoff::monitor::Monitor;
//! use blastoff::orbit::Orbit;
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
//! let with_every_station = assess(&study, &[], &Terms::default(), &Monitor::default())?;
//! let with_two = Question::new(2, Objective::Alert).choose(&study, &mut Vec::new())?;
//! assert_eq!(with_two.network.gap, 0.0);
//! assert!(with_every_station.figures.alert_min.mean <= with_two.assessment.figures.alert_min.mean);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod allowed;
mod area;
mod assessment;
mod clients;
mod contacts;
mod detector;
mod distribution;
mod failures;
mod flying;
mod looks;
mod losses;
mod master;
mod network;
mod parts;
mod pool;
mod problem;
mod question;
mod sample;
mod screen;
mod search;
mod selection;
mod stretches;
mod tally;
mod target_share;
mod terms;
mod worst_case;

pub(crate) use allowed::Allowed;
pub use area::AreaSeen;
pub use assessment::{ASSUMPTION, Assessment, Shares, assess};
pub(crate) use assessment::{probabilities, scattered};
pub(crate) use detector::Detector;
pub use failures::Failure;
pub(crate) use flying::Flying;
pub(crate) use looks::{Look, Survey, look_times};
pub use network::{CurvePoint, Network};
pub use parts::Parts;
pub use question::{Objective, Question};
pub(crate) use sample::Sample;
pub use selection::Selection;
pub(crate) use target_share::{Found, ShareProblem};
pub use terms::Terms;
