//! A system's first hours, to be played on a map: where the satellites are, what they see, when they
//! are in contact, and what becomes of some example fires.
//!
//! ```
//! use blastoff::coverage::AlertSettings;
//! use blastoff::orbit::Orbit;
//! use blastoff::playback::Playback;
//! use blastoff::study::{DesignedOrbit, Input, Inputs, Study};
//!
//! let mut inputs = Inputs::default();
//! inputs.orbits = vec![DesignedOrbit::new("one", Orbit::circular(600.0, 90.0, inputs.fallback_start))];
//! inputs.regions = vec![Input::from("builtin:Finland")];
//! inputs.stations = vec![Input::from("builtin:world")];
//! let study = Study::load(&inputs, &mut Vec::new())?;
//! let playback = Playback::of_study(&study, &[], &AlertSettings::default())?;
//! assert!(playback.fires.iter().all(|fire| fire.alert.is_some()));
//! # Ok::<(), blastoff::Error>(())
//! ```

mod czml;
mod fires;
mod record;
mod tracks;

pub use fires::{Alert, ExampleFire, ExampleLook, Outcome};
pub use record::Playback;
pub use tracks::{Contact, GroundTrack, Subpoint};
