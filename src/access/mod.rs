//! Access windows: the longest intervals in which a site's constraints all hold.
//!
//! The satellite is propagated once into a polynomial track. A vectorised test discards the
//! steps of it that a site cannot see, and in the rest a bound on each margin's curvature
//! proves that every crossing is found.
//!
//! ```
//! use blastoff::access::{Constraints, Site, windows};
//! use blastoff::earth::Geodetic;
//! use blastoff::orbit::{Orbit, Satellite};
//! use blastoff::time::{Span, parse};
//!
//! let span = Span::days(parse("2016-07-01")?, 1.0)?;
//! let satellite = Satellite::from_orbit("polar", &Orbit::circular(600.0, 90.0, span.start()))?;
//! let pole = Site::fixed(Geodetic::new(90.0, 0.0, 0.0)?, Constraints::above(20.0))?;
//! // A polar orbit passes over the pole on each of its 15 revolutions.
//! assert_eq!(windows(&satellite, &[pole], span)[0].len(), 15);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod circle;
mod crossings;
mod margin;
mod passes;
mod peak;
mod pointing;
mod scan;
mod screen;
mod search;
mod site;
mod stretch;
mod track;
mod window;

pub(crate) use passes::{Pass, join, passes};
pub use pointing::Pointing;
pub(crate) use pointing::Tracker;
pub use scan::{holds, scan};
pub use search::windows;
pub(crate) use site::central_angle;
pub use site::{Constraints, Fix, Horizon, Lighting, Site};
pub use window::Window;
