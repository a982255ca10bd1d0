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

mod margin;
mod peak;
mod roots;
mod scan;
mod screen;
mod search;
mod site;
mod track;

use rayon::prelude::*;

use crate::orbit::Satellite;
use crate::time::Span;
pub use scan::{holds, scan};
pub use site::{Constraints, Fix, Horizon, Lighting, Site};
use track::Track;

/// One access window. Times are seconds from the start of the span, to the microsecond.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// When it opens.
    pub start_s: f64,
    /// When it closes.
    pub end_s: f64,
    /// The highest elevation in it.
    pub max_elevation_deg: f64,
    /// The least range in it.
    pub min_range_km: f64,
    /// It was already open when the span or the ephemeris began.
    pub cut_at_start: bool,
    /// It was still open when the span, the satellite or the storm ended.
    pub cut_at_end: bool,
}

impl Window {
    /// Its length.
    pub fn duration_s(&self) -> f64 {
        crate::time::microseconds(self.end_s - self.start_s) as f64 / 1e6
    }
}

/// Every window of `satellite` over each site, in the order of the sites and then of time.
pub fn windows(satellite: &Satellite, sites: &[Site], span: Span) -> Vec<Vec<Window>> {
    let track = &Track::new(satellite, span);
    let blocks = sites.par_chunks(screen::LANES).flat_map_iter(|block| {
        let candidates = screen::candidates(track, block);
        block.iter().zip(candidates).map(move |(site, open)| search::windows(track, site, open))
    });
    blocks.collect()
}
