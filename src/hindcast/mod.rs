//! The model of [detection](crate::detection) beside what satellites really detected.
//!
//! ```
//! use blastoff::formats::{Source, read_detections};
//! use blastoff::hindcast::Question;
//! use blastoff::monitor::Monitor;
//! use blastoff::study::{Input, Inputs, Study};
//!
//! // A synthetic fire, and a synthetic detection of it by a nominal Aura.
//! let fires = "name,lat,lon,discovered,acres\nRidge,44.6,-110.5,2016-07-02T20:00Z,900\n";
//! let record = "latitude,longitude,acq_date,acq_time,satellite\n44.61,-110.5,2016-07-03,0930,Aura\n";
//! let mut inputs = Inputs::default();
//! inputs.elements = vec![Input::from("builtin:reference")];
//! inputs.targets = vec![Source::new("fires.csv", fires).into()];
//! (inputs.swath_km, inputs.least_power_mw) = (Some(2000.0), Some(5.0));
//! let study = Study::load_for_hindcast(&inputs, &mut Vec::new())?;
//!
//! let mut record = read_detections(&Source::new("record.csv", record), None, &mut Vec::new())?;
//! record[0].satellite = study.satellites()[1].name().to_owned();
//! let hindcast = Question::default().answer(&study, &record, &Monitor::default(), &mut Vec::new())?;
//! assert_eq!((hindcast.real.within_1h, hindcast.real.within_48h), (0.0, 1.0));
//! assert!(hindcast.model.within_48h > 0.5);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod fit;
mod outcome;
mod question;
mod record;
mod simulation;

pub use outcome::{Detected, Fit, Hindcast, SizeClass};
pub use question::Question;
