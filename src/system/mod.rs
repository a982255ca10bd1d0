//! A launch, its burns and its ground stations, chosen together (Hoskins 2017, section 6.2.3).
//!
//! A *scenario* is a fire and the time that it starts. A *response* is a rule for answering it: no
//! burns, or so many overflights a day within some miss. Each response is planned and flown in
//! every scenario, and gets the stations that are best for those flights.
//!
//! ```
//! use blastoff::formats::Source;
//! use blastoff::study::{Input, Inputs, Study};
//! use blastoff::{siting, system};
//!
//! let mut inputs = Inputs::default();
//! inputs.elements = vec![Input::from("builtin:reference")];
//! inputs.targets = vec![Source::new("fires.csv", "name,lat,lon\nArnica,44.6,-110.5\n").into()];
//! inputs.stations = vec![Input::from("builtin:noaa")];
//! let study = Study::load(&inputs, &mut Vec::new())?;
//!
//! let mut question = system::Question::new(siting::Question::new(1, 500.0));
//! question.scenarios = 4;
//! let (system, _coefficients) = question.solve(&study, None, &mut Vec::new())?;
//! assert_eq!(system.frontier[0].passes, 0);
//! assert!(system.best.response.answer.objective >= system.frontier[0].answer.objective);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod batch;
mod outcome;
mod payload;
mod question;
mod scenario;
mod search;
mod windows;

pub use batch::{Batch, Workers};
pub use outcome::{Assumptions, Best, Fuel, HeldOut, LeftOut, Response, Scenario, System};
pub(crate) use payload::sensor;
pub use question::Question;
pub(crate) use windows::{Geometry, Passes};
