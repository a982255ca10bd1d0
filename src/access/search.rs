//! One site's windows: the screened steps, narrowed by each constraint in turn.

use super::margin::{Elevation, Margin, OffNadir, Range, Sample, Scene, Sunlight};
use super::site::{Lighting, Site};
use super::track::Track;
use super::{Window, peak, roots};
use crate::time::microseconds;

/// Part of one step and one leg.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub scene: Scene<'a>,
    pub start: f64,
    pub end: f64,
}

pub(super) fn windows(track: &Track, site: &Site, steps: Vec<usize>) -> Vec<Window> {
    let limits = &site.constraints;
    let mut open = stretches(track, site, &steps);
    open = restrict(&open, &Elevation { sin_mask: limits.min_elevation_deg.to_radians().sin() });
    if let Some(limit_km) = limits.max_range_km {
        open = restrict(&open, &Range { limit_km });
    }
    if let Some(limit) = limits.max_off_nadir_deg {
        open = restrict(&open, &OffNadir { cos_limit: limit.to_radians().cos() });
    }
    if limits.lighting != Lighting::Any {
        let sign = if limits.lighting == Lighting::Day { 1.0 } else { -1.0 };
        open = restrict(&open, &Sunlight { origin: track.origin, sign });
    }
    if let Some(horizon) = &limits.horizon {
        open = restrict(&open, horizon);
    }
    let joined = open.chunk_by(|before, next| next.start - before.end < 1e-6);
    joined.map(|run| window(track, site, run)).filter(|w| w.end_s > w.start_s).collect()
}

fn stretches<'a>(track: &'a Track, site: &'a Site, steps: &[usize]) -> Vec<Stretch<'a>> {
    let mut all = Vec::with_capacity(steps.len());
    for step in steps.iter().map(|index| &track.steps[*index]) {
        let legs = &site.legs[site.leg_index(step.start)..];
        for leg in legs.iter().take_while(|leg| leg.start < step.end) {
            let scene = Scene { piece: &track.pieces[step.piece], step, leg };
            let (start, end) = (step.start.max(leg.start), step.end.min(leg.end));
            if start < end {
                all.push(Stretch { scene, start, end });
            }
        }
    }
    all
}

impl Stretch<'_> {
    /// Whether a sample at the end of `self` also serves the start of `next`.
    pub fn flows_into(&self, next: &Self) -> bool {
        let (a, b) = (self.scene, next.scene);
        self.end == next.start && std::ptr::eq(a.piece, b.piece) && std::ptr::eq(a.leg, b.leg)
    }
}

/// The parts of `open` in which the margin is not negative.
fn restrict<'a>(open: &[Stretch<'a>], margin: &impl Margin) -> Vec<Stretch<'a>> {
    let mut kept = Vec::with_capacity(open.len());
    for run in open.chunk_by(Stretch::flows_into) {
        let mut a: Sample = margin.sample(&run[0].scene, run[0].start);
        for &Stretch { scene, start, end } in run {
            let b = margin.sample(&scene, end);
            let mut since = (a.value >= 0.0).then_some(start);
            roots::crossings(margin, &scene, &a, &b, &mut |t| match since.take() {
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
    let limits = || track.present.iter().copied().chain(site.lifetime());
    let (max_elevation_deg, min_range_km) = peak::extremes(run);
    Window {
        start_s: microseconds(start) as f64 / 1e6,
        end_s: microseconds(end) as f64 / 1e6,
        max_elevation_deg,
        min_range_km,
        cut_at_start: limits().any(|(from, _)| from == start),
        cut_at_end: limits().any(|(_, to)| to == end),
    }
}
