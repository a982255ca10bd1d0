//! The windows of a whole fleet, without their peaks: all that revisit and alert times need.

use rayon::prelude::*;

use super::circle::{Sectors, Series};
use super::margin::Scene;
use super::screen;
use super::search::{narrow, runs};
use super::site::{Leg, Reach, Site};
use super::stretch::{Stretch, stretches};
use super::track::{Piece, Step, Track};
use crate::orbit::{Circle, Satellite};
use crate::time::{Interval, Span};

/// The satellites of a shell that are searched in one go. Their series then stay in the cache.
const SATELLITES_AT_ONCE: usize = 8;

/// One window of one satellite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pass {
    pub satellite: usize,
    pub during: Interval,
}

/// The passes over each site. Each satellite comes with its number, and its passes are in order.
pub(crate) fn passes(
    satellites: &[(usize, &Satellite)],
    sites: &[&Site],
    span: Span,
) -> Vec<Vec<Pass>> {
    let as_circle = |(_, satellite): &(usize, &Satellite)| satellite.circle(span);
    let shares_shell =
        |a: &_, b: &_| as_circle(a).zip(as_circle(b)).is_some_and(|(a, b)| a.shell == b.shell);
    let groups: Vec<_> = satellites.chunk_by(shares_shell).collect();
    let mut by_site = vec![Vec::new(); sites.len()];
    // Taking a few groups at a time bounds the memory of lists that are not yet joined.
    for batch in groups.chunks(4 * rayon::current_num_threads()) {
        let found: Vec<_> = batch.par_iter().map(|group| of_group(group, sites, span)).collect();
        for of_one_group in found {
            join(&mut by_site, of_one_group);
        }
    }
    by_site
}

/// Adds each site's `more` passes to those that it has.
pub(crate) fn join(by_site: &mut [Vec<Pass>], more: Vec<Vec<Pass>>) {
    for (passes, mut more) in by_site.iter_mut().zip(more) {
        if passes.is_empty() {
            *passes = more;
        } else {
            passes.append(&mut more);
        }
    }
}

/// Of one satellite, or of several on one shell.
fn of_group(group: &[(usize, &Satellite)], sites: &[&Site], span: Span) -> Vec<Vec<Pass>> {
    let circle =
        |(number, satellite): &(usize, &Satellite)| Some((*number, satellite.circle(span)?));
    let Some(circles) = group.iter().map(circle).collect::<Option<Vec<_>>>() else {
        return along_track(group[0], sites, span);
    };
    let shell = circles[0].1.shell;
    let series = Series::new(&shell);
    let of_site = |scratch: &mut Scratch, site: &&Site| {
        let reaches = site.reaches(shell.radius_km)?;
        Some(scratch.search(&circles, &series, site, &reaches, span))
    };
    let found: Vec<Option<Vec<Pass>>> =
        sites.par_iter().with_min_len(32).map_init(Scratch::default, of_site).collect();

    // Sites that see most of the orbit have no sectors.
    let others: Vec<&Site> = sites
        .iter()
        .zip(&found)
        .filter(|(_, found)| found.is_none())
        .map(|(site, _)| *site)
        .collect();
    let mut of_others = vec![Vec::new(); others.len()];
    if !others.is_empty() {
        let each: Vec<_> = group.par_iter().map(|one| along_track(*one, &others, span)).collect();
        each.into_iter().for_each(|more| join(&mut of_others, more));
    }
    let mut of_others = of_others.into_iter();
    found.into_iter().filter_map(|passes| passes.or_else(|| of_others.next())).collect()
}

fn along_track(
    (number, satellite): (usize, &Satellite),
    sites: &[&Site],
    span: Span,
) -> Vec<Vec<Pass>> {
    let track = &Track::new(satellite, span);
    let of_site = move |(site, steps): (&&Site, Vec<usize>)| {
        let open = narrow(stretches(track, site, &steps), site, span.start());
        as_passes(&open, number).collect()
    };
    let blocks = sites.par_chunks(screen::LANES);
    blocks
        .flat_map_iter(|block| block.iter().zip(screen::candidates(track, block)).map(of_site))
        .collect()
}

fn as_passes(open: &[Stretch], satellite: usize) -> impl Iterator<Item = Pass> {
    let windows = runs(open).map(|run| Interval::new(run[0].start, run[run.len() - 1].end));
    windows.filter(|during| during.duration_s() > 0.0).map(move |during| Pass { satellite, during })
}

/// Lists that are used again from one site to the next.
#[derive(Default)]
struct Scratch {
    times: Vec<Interval>,
    pieces: Vec<Piece>,
    steps: Vec<Step>,
    /// The satellite of each piece, and the site's leg.
    owners: Vec<(usize, usize)>,
}

impl Scratch {
    fn search(
        &mut self,
        circles: &[(usize, Circle)],
        series: &Series,
        site: &Site,
        reaches: &[Reach],
        span: Span,
    ) -> Vec<Pass> {
        let legs =
            site.legs.iter().zip(reaches).take_while(|(leg, _)| leg.start < span.duration_s());
        let of_leg = |(leg, reach): (&Leg, &Reach)| {
            let during = Interval::new(leg.start, leg.end).clipped(span.duration_s());
            (Sectors::new(&circles[0].1.shell, *reach), during)
        };
        let by_leg: Vec<_> = legs.map(of_leg).collect();
        let mut passes = Vec::new();
        for some in circles.chunks(SATELLITES_AT_ONCE) {
            self.pieces.clear();
            self.steps.clear();
            self.owners.clear();
            for (number, circle) in some {
                for (leg, (sectors, during)) in by_leg.iter().enumerate() {
                    sectors.times(circle, *during, &mut self.times);
                    for during in &self.times {
                        series.expand(circle, *during, &mut self.pieces, &mut self.steps);
                    }
                    self.owners.resize(self.pieces.len(), (*number, leg));
                }
            }
            let stretch = |piece: usize| {
                let (step, leg) = (&self.steps[piece], &site.legs[self.owners[piece].1]);
                let scene = Scene { piece: &self.pieces[piece], step, leg };
                Stretch { scene, start: step.start, end: step.end }
            };
            let candidates = (0..self.pieces.len()).map(stretch).collect();
            let open = narrow(candidates, site, span.start());
            let owner = |stretch: &Stretch| self.owners[stretch.scene.step.piece].0;
            for of_one in open.chunk_by(|a, b| owner(a) == owner(b)) {
                passes.extend(as_passes(of_one, owner(&of_one[0])));
            }
        }
        passes
    }
}
