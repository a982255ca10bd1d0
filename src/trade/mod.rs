//! The smallest Walker constellation, with its stations, that reports a share of fires in time.
//!
//! It heeds the study's model of [detection](crate::detection), and leaves out patterns that collide.
//! docs/models/trade.md has the method.
//!
//! ```
//! use blastoff::study::{Input, Inputs, Study};
//! use blastoff::trade::{Family, Inclination, Question};
//!
//! let mut inputs = Inputs::default();
//! inputs.regions = vec![Input::from("builtin:Portugal")];
//! inputs.stations = vec![Input::from("builtin:world")];
//! (inputs.swath_km, inputs.grid_km, inputs.days) = (Some(2000.0), Some(100.0), 1.0);
//! let study = Study::load_for_trade(&inputs, &mut Vec::new())?;
//!
//! let family = Family::new(vec![600.0], vec![Inclination::Degrees(50.0)], 12);
//! let mut question = Question::new(family, 0.9, 1);
//! question.terms.within_min = 120.0;
//! let trade = question.search(&study, &[], &mut Vec::new())?;
//! assert!(trade.meets_target && trade.proved);
//! assert!(trade.best.assessment.figures.alerted_within_share >= 0.9);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod advice;
mod answer;
mod batch;
mod candidates;
mod ceiling;
mod design;
mod family;
mod frontier;
mod outcome;
mod question;
mod rows;
mod search;
mod system;
mod trial;

pub use batch::{DesignBatch, Workers};
pub use ceiling::Ceiling;
pub use family::{Family, Inclination, SensorOption};
pub use outcome::{HeldOut, RuledOut, Sampling, SensorAnswer, System, Trade, Unsearched};
pub use question::{Prices, Question};

#[doc(hidden)]
#[deprecated = "it is now `DesignBatch`"]
pub type Errand = DesignBatch;
#[doc(hidden)]
#[deprecated = "it is now `Workers`"]
pub type Helpers<'a> = Workers<'a>;
