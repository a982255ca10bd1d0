//! When a look detects a fire: the sky must be clear, and the fire strong enough for the sensor.
//!
//! docs/models/detection.md has the model, what it was fitted to and what it leaves out. A study's
//! [`Inputs`](crate::study::Inputs) switch it on, and [`coverage`](crate::coverage) then follows fires
//! that are drawn from it.
//!
//! ```
//! use blastoff::coverage::{AlertSettings, assess};
//! use blastoff::detection::{Sensor, Starts};
//! use blastoff::monitor::Monitor;
//! use blastoff::study::{Cloud, Input, Inputs, Study};
//!
//! let mut inputs = Inputs::default();
//! inputs.elements = vec![Input::from("builtin:reference")];
//! inputs.regions = vec![Input::from("builtin:Portugal")];
//! inputs.stations = vec![Input::from("builtin:world")];
//! inputs.cloud = Some(Cloud::Share(0.3));
//! inputs.sensor = Some(Sensor::Modis);
//! inputs.starts = Starts::Afternoon;
//! let study = Study::load(&inputs, &mut Vec::new())?;
//!
//! let figures = assess(&study, &[], &AlertSettings::default(), &Monitor::default())?.figures;
//! let breakdown = figures.breakdown.unwrap();
//! assert!(figures.alerted_within_share < breakdown.alerted_within_share_if_all_detect);
//! assert!(breakdown.lost_to_cloud_share > 0.0 && breakdown.standard_error < 0.001);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod cloud_map;
mod conditions;
mod daytime;
mod fire;
mod model;
mod platforms;
mod sensor;
mod sky;

pub(crate) use cloud_map::{Axis, CloudMap, Layout, MONTHS, MonthlyCloud};
pub(crate) use conditions::{Conditions, REPLICATES, TargetConditions};
pub use daytime::Starts;
pub(crate) use daytime::{SolarClock, StartTimes};
pub(crate) use fire::Fire;
pub use model::Model;
pub(crate) use platforms::{PLATFORMS, Platform};
pub use sensor::Sensor;
pub(crate) use sensor::{Instrument, Sensitivity, View};
