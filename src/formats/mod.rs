//! Users' files, read as they come. The format is recognised from the content.
//!
//! Readers push what the user should know, such as rows left out, onto a list of warnings.
//!
//! ```
//! use blastoff::formats::{PlaceOptions, Source, read_places};
//! let source = Source::new("fires.csv", "Name;Lat;Long\nArnica;44,6N;110,5W\n");
//! let places = read_places(&[source], &PlaceOptions::default(), &mut Vec::new())?;
//! assert_eq!(places[0].position().longitude_deg(), -110.5);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod catalogue;
mod cluster;
mod columns;
mod detections;
mod features;
mod filter;
mod hurdat;
mod ids;
mod number;
mod oem;
mod omm;
mod place;
mod places;
mod polygons;
mod report;
mod sheet;
mod source;
mod tle;
mod topology;
mod tracks;

pub(crate) use catalogue::STALE_DAYS;
pub use catalogue::{choose_satellites, keep_named, read_elements};
pub use cluster::cluster;
pub use detections::{Detection, read_detections};
pub use filter::Filter;
pub use number::read_position;
pub use oem::{read_oem, write_oem};
pub use place::Place;
pub use places::{PlaceOptions, read_places, read_risk_areas};
pub use polygons::read_region;
pub use report::{ReportedPair, read_access_report};
pub(crate) use sheet::{Row, Sheet};
pub use source::Source;
pub(crate) use topology::{Shape, Topology};
