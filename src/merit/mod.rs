//! Figures of merit: STK's usual ones of one site's passes, and a target's revisit and alert times.
//!
//! A gap is a stretch with no satellite in view. The stretches before the first pass and after
//! the last count as gaps, cut at the ends of the span.
//!
//! ```
//! use blastoff::merit::Coverage;
//! let coverage = Coverage::of(&[(100.0, 200.0), (150.0, 300.0)], 1000.0);
//! assert_eq!((coverage.opportunities, coverage.coverage_time_s), (2, 200.0));
//! assert_eq!((coverage.mean_revisit_s, coverage.longest_revisit_s), (400.0, 700.0));
//! assert_eq!((coverage.time_average_gap_s, coverage.mean_response_s), (500.0, 250.0));
//! ```

mod figures;

pub use figures::{Breakdown, Figures, Spread, TargetFigures};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::access::{Constraints, Site, windows};
use crate::earth::Geodetic;
use crate::orbit::Satellite;
use crate::time::{DAY_S, Span};

/// The figures of one set of passes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Coverage {
    /// The passes of all satellites.
    pub opportunities: usize,
    /// Their total length for each day of the span; passes that overlap count in full.
    pub seconds_per_day: f64,
    /// `None` with no passes, as are the next two.
    pub shortest_pass_s: Option<f64>,
    /// The mean length of a pass.
    pub mean_pass_s: Option<f64>,
    /// The longest pass.
    pub longest_pass_s: Option<f64>,
    /// The time with at least one satellite in view.
    pub coverage_time_s: f64,
    /// The mean gap.
    pub mean_revisit_s: f64,
    /// The longest gap, which is also the worst response time.
    pub longest_revisit_s: f64,
    /// The length of the gap around a random instant: Σ gap² over the span.
    pub time_average_gap_s: f64,
    /// The wait from a random instant until a satellite is in view, or the span ends.
    pub mean_response_s: f64,
}

impl Coverage {
    /// From (start, end) seconds, in any order, within a span of `duration_s`.
    pub fn of(passes: &[(f64, f64)], duration_s: f64) -> Self {
        let mut sorted = passes.to_vec();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut gaps, mut reached) = (Vec::new(), 0.0_f64);
        for (start, end) in sorted.into_iter().chain([(duration_s, duration_s)]) {
            gaps.extend((start > reached).then_some(start - reached));
            reached = reached.max(end);
        }
        let lengths = || passes.iter().map(|(start, end)| end - start);
        let (seen, unseen) =
            (lengths().fold(0.0, |a, b| a + b), gaps.iter().fold(0.0, |a, b| a + b));
        let time_average_gap_s = gaps.iter().fold(0.0, |sum, gap| sum + gap * gap) / duration_s;
        Self {
            opportunities: passes.len(),
            seconds_per_day: seen * DAY_S / duration_s,
            shortest_pass_s: lengths().reduce(f64::min),
            mean_pass_s: (!passes.is_empty()).then(|| seen / passes.len() as f64),
            longest_pass_s: lengths().reduce(f64::max),
            coverage_time_s: duration_s - unseen,
            mean_revisit_s: unseen / gaps.len().max(1) as f64,
            longest_revisit_s: gaps.iter().copied().fold(0.0, f64::max),
            time_average_gap_s,
            mean_response_s: time_average_gap_s / 2.0,
        }
    }
}

/// The coverage of `site` above its horizon, under each range limit.
pub fn against_range(
    satellites: &[Satellite],
    site: Geodetic,
    span: Span,
    ranges_km: &[f64],
) -> Result<Vec<Coverage>> {
    Ok(against_range_at_each(satellites, &[site], span, ranges_km)?.concat())
}

/// The same for each of several `places`.
pub(crate) fn against_range_at_each(
    satellites: &[Satellite],
    places: &[Geodetic],
    span: Span,
    ranges_km: &[f64],
) -> Result<Vec<Vec<Coverage>>> {
    let mut sites = Vec::new();
    for place in places {
        for km in ranges_km {
            sites.push(Site::fixed(
                *place,
                Constraints { max_range_km: Some(*km), ..Constraints::above(0.0) },
            )?);
        }
    }
    let mut passes = vec![Vec::new(); sites.len()];
    for satellite in satellites {
        for (all, found) in passes.iter_mut().zip(windows(satellite, &sites, span)) {
            all.extend(found.iter().map(|window| (window.start_s, window.end_s)));
        }
    }
    let mut covered = passes.iter().map(|found| Coverage::of(found, span.duration_s()));
    Ok(places.iter().map(|_| covered.by_ref().take(ranges_km.len()).collect()).collect())
}
