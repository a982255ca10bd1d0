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

mod archive;
mod atcf;
mod catalogue;
mod chains;
mod clock;
mod cloud;
mod cluster;
mod columns;
mod database;
mod detections;
mod ephemerides;
mod filter;
mod fires;
mod headers;
mod hurdat;
mod ids;
mod layers;
mod markup;
mod number;
mod omm;
mod place;
mod places;
mod polygons;
mod report;
mod rings;
mod rows;
mod sheet;
mod signatures;
mod source;
mod spaced;
mod storm;
mod table;
mod tle;
mod topology;
mod tracks;
mod workbook;

pub(crate) use catalogue::{STALE_DAYS, warn_of_old_elements};
pub use catalogue::{choose_satellites, keep_named, read_elements};
pub(crate) use cloud::read_cloud_map;
pub use cluster::cluster;
pub use detections::{Detection, read_detections};
pub(crate) use ephemerides::Parts as EphemerisParts;
pub use ephemerides::{read_ephemeris, read_oem, write_oem, write_oem_of_fleet};
pub use filter::Filter;
pub(crate) use fires::{HECTARES_AN_ACRE, Wanted};
pub use headers::ColumnNames;
pub use number::read_position;
pub use place::Place;
pub use places::{PlaceOptions, Reading, read_places, read_places_described, read_risk_areas};
pub(crate) use places::{check_filters, read_risk_areas_with};
pub use polygons::read_region;
pub(crate) use polygons::read_region_where;
pub use report::{ReportedPair, read_access_report};
pub(crate) use sheet::{Row, Sheet};
pub use source::Source;
pub(crate) use source::first_few;
pub use storm::read_track;
pub(crate) use topology::{Shape, Topology};
pub use tracks::TargetKind;
