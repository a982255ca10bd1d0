//! The search for windows: the screened steps, narrowed by each constraint in turn.

use rayon::prelude::*;

use super::crossings::crossings;
use super::margin::{Elevation, Margin, OffNadir, Range, Sample, Sunlight, Swath};
use super::site::{Lighting, Site};
use super::stretch::{Stretch, stretches};
use super::track::Track;
use super::window::Window;
use super::{peak, screen};
use crate::orbit::Satellite;
use crate::time::{Span, Time, microseconds};

/// Stretches this close are one window, since stored times cannot tell them apart.
const RESOLUTION_S: f64 = 1e-6;

/// Every window of `satellite` over each site, in the order of the sites and then of time.
pub fn windows(satellite: &Satellite, sites: &[Site], span: Span) -> Vec<Vec<Window>> {
    let track = &Track::new(satellite, span);
    let blocks = sites.par_chunks(screen::LANES).flat_map_iter(|block| {
        let candidates = screen::candidates(track, block);
        block.iter().zip(candidates).map(move |(site, steps)| windows_in_steps(track, site, steps))
    });
    blocks.collect()
}

fn windows_in_steps(track: &Track, site: &Site, steps: Vec<usize>) -> Vec<Window> {
    let open = narrow(stretches(track, site, &steps), site, track.origin);
    runs(&open).map(|run| window(track, site, run)).filter(|w| w.end_s > w.start_s).collect()
}

/// The parts of `open` in which all of the site's constraints hold.
pub(super) fn narrow<'a>(
    mut open: Vec<Stretch<'a>>,
    site: &Site,
    origin: Time,
) -> Vec<Stretch<'a>> {
    let limits = &site.constraints;
    if let Some(half) = limits.half_swath_rad() {
        open = restrict(&open, &Swath { cos_half: half.cos() });
    }
    open = restrict(&open, &Elevation { sin_mask: limits.min_elevation_deg.to_radians().sin() });
    if let Some(limit_km) = limits.max_range_km {
        open = restrict(&open, &Range { limit_km });
    }
    if let Some(limit) = limits.max_off_nadir_deg {
        open = restrict(&open, &OffNadir { cos_limit: limit.to_radians().cos() });
    }
    if limits.lighting != Lighting::Any {
        let sign = if limits.lighting == Lighting::Day { 1.0 } else { -1.0 };
        open = restrict(&open, &Sunlight { origin, sign });
    }
    if let Some(horizon) = &limits.horizon {
        open = restrict(&open, horizon);
    }
    open
}

/// The stretches of each window.
pub(super) fn runs<'a, 'b>(open: &'b [Stretch<'a>]) -> impl Iterator<Item = &'b [Stretch<'a>]> {
    open.chunk_by(|before, next| next.start - before.end < RESOLUTION_S)
}

/// The parts of `open` in which the margin is not negative.
fn restrict<'a>(open: &[Stretch<'a>], margin: &impl Margin) -> Vec<Stretch<'a>> {
    let mut kept = Vec::with_capacity(open.len());
    for run in open.chunk_by(Stretch::flows_into) {
        let mut a: Sample = margin.sample(&run[0].scene, run[0].start);
        for &Stretch { scene, start, end } in run {
            let b = margin.sample(&scene, end);
            let mut since = (a.value >= 0.0).then_some(start);
            crossings(margin, &scene, &a, &b, &mut |t| match since.take() {
                Some(start) => kept.push(Stretch { scene, start, end: t }),
                None => since = Some(t),
            });
            kept.extend(since.map(|start| Stretch { scene, start, end }));
            a = b;
        }
    }
    kept
}

fn window(track: &Track, site: &Site, run: &[Stretch]) -> Window {
    let (start, end) = (run[0].start, run[run.len() - 1].end);
    let lifetimes = || track.present.iter().copied().chain(site.lifetime());
    let (max_elevation_deg, min_range_km) = peak::extremes(run);
    Window {
        start_s: microseconds(start) as f64 / 1e6,
        end_s: microseconds(end) as f64 / 1e6,
        max_elevation_deg,
        min_range_km,
        cut_at_start: lifetimes().any(|life| life.start_s == start),
        cut_at_end: lifetimes().any(|life| life.end_s == end),
    }
}
