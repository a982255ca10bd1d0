//! A study: satellites, targets and stations over a span, and the tables that follow from them.
//!
//! ```
//! use blastoff::formats::Source;
//! use blastoff::monitor::Monitor;
//! use blastoff::study::{Input, Inputs, Segmentation, Study};
//!
//! let mut inputs = Inputs::default();
//! inputs.elements = vec![Input::from("builtin:reference")];
//! inputs.targets = vec![Source::new("fires.csv", "name,lat,lon\nArnica,44.6,-110.5\n").into()];
//! inputs.stations = vec![Input::from("builtin:noaa")];
//! let study = Study::load(&inputs, &mut Vec::new())?;
//! let access = study.access(&Monitor::default())?;
//! let coefficients = study.coefficients(Segmentation::default(), Some(&access), &Monitor::default())?;
//! assert!(coefficients.scenarios[0].collectable() > 0.0);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod amount;
pub mod atlas;
pub mod builtin;
mod coefficients;
mod conditions;
mod description;
mod designed;
mod fleet;
mod hardware;
mod inputs;
mod instruments;
mod load;
mod origins;
mod pointing;
mod purpose;
mod regions;
mod sensors;
mod sites;
mod tables;

pub use amount::{Amount, Rate};
pub use coefficients::Segmentation;
pub(crate) use coefficients::{Segmenter, positions};
pub use designed::DesignedOrbit;
pub use hardware::Rates;
pub use inputs::{Cloud, Hardware, Input, Inputs};
pub use load::Study;
pub use origins::{Loader, Origin, Role, sha256};
pub use regions::GriddedRegion;
pub(crate) use sensors::Sites;
pub(crate) use sites::SYNTHETIC_PREFIX;
