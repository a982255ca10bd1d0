//! The access table's invariants, and its agreement with a dense scan and a new search.

use std::collections::HashMap;

use blastoff::Result;
use blastoff::access::{Site, Window, holds, scan, windows};
use blastoff::tables::AccessTable;
use rayon::prelude::*;

use super::Validation;
use super::pairs::{Interval, Pair, Pairs, align};
use crate::console;

/// What the search promises of each edge.
const EDGE_S: f64 = 2e-3;
const SCAN_STEP_S: f64 = 1.0;
/// Looks at a site in the dense scan: a few seconds' work.
const SCAN_LOOKS: f64 = 6e8;
/// A propagation costs about this many looks.
const PROPAGATION_LOOKS: f64 = 60.0;
/// Windows whose edges are checked on the propagator.
const EDGE_CHECKS: usize = 300_000;

pub(super) fn check(pairs: &Pairs, table: &AccessTable, validation: &mut Validation) -> Result<()> {
    let (study, sites) = (pairs.study, pairs.study.sites()?);
    let lengths =
        table.rows.iter().filter(|row| (row.duration_s - row.window.duration_s()).abs() > 2e-6);
    let lengths = lengths.map(|row| {
        format!("a duration_s of {} is not its end less its start", table.sites[row.site])
    });
    let disorder = pairs.all().flat_map(|pair| {
        let own = &pairs.windows[pair.0][pair.1];
        let is_sound = move |k: usize| {
            let follows =
                if k == 0 { own[k].start_s >= 0.0 } else { own[k].start_s > own[k - 1].end_s };
            follows && own[k].start_s < own[k].end_s && own[k].end_s <= study.span.duration_s()
        };
        (0..own.len()).filter(move |k| !is_sound(*k)).map(move |k| {
            format!("{} is out of order or overlaps", pairs.describe(pair, own[k].start_s))
        })
    });
    let passed = format!("{} windows are in order, disjoint and inside the span", table.rows.len());
    validation.check("order", pairs.strays.iter().cloned().chain(lengths).chain(disorder), passed);
    validation.extra += pairs.strays.len();
    check_edges(pairs, &sites, validation);
    check_completeness(pairs, &sites, validation);
    Ok(())
}

fn check_edges(pairs: &Pairs, sites: &[Site], validation: &mut Validation) {
    let all = || {
        pairs
            .all()
            .flat_map(|pair| pairs.windows[pair.0][pair.1].iter().map(move |window| (pair, window)))
    };
    let total = all().count();
    let chosen: Vec<(Pair, &Window)> = all().step_by(total / EDGE_CHECKS + 1).collect();
    let is_off = |((satellite, site), window): &&(Pair, &Window)| {
        let inside = |t: f64| {
            holds(&pairs.study.satellites[*satellite], &sites[*site], pairs.study.span.start(), t)
        };
        let inset = EDGE_S.min(0.5 * window.duration_s());
        let opens = inside(window.start_s + inset)
            && (window.cut_at_start || !inside(window.start_s - EDGE_S));
        !(opens
            && inside(window.end_s - inset)
            && (window.cut_at_end || !inside(window.end_s + EDGE_S)))
    };
    let faults: Vec<String> = chosen
        .par_iter()
        .filter(is_off)
        .map(|(pair, own)| {
            format!("an edge of {} is off the mask", pairs.describe(*pair, own.start_s))
        })
        .collect();
    let which = if chosen.len() < total {
        format!("a sample of {}", chosen.len())
    } else {
        "all".to_owned()
    };
    validation.check(
        "edges",
        faults,
        format!("within 2 ms of the mask on the propagator itself, in {which} windows"),
    );
}

/// `count` of `0..total`, evenly spread.
fn spread(total: usize, count: f64) -> Vec<usize> {
    let count = (count as usize).clamp(1, total);
    (0..count).map(|k| k * total / count).collect()
}

fn check_completeness(pairs: &Pairs, sites: &[Site], validation: &mut Validation) {
    let study = pairs.study;
    let affordable = SCAN_LOOKS * SCAN_STEP_S / study.span.duration_s();
    // Where not all fits, a few satellites over many sites are the better sample.
    let satellites = spread(
        study.satellites.len(),
        affordable / ((sites.len() as f64).min(affordable / 3.0) + PROPAGATION_LOOKS),
    );
    let is_whole = satellites.len() == 1 && study.satellites.len() == 1;
    let chosen = spread(
        sites.len(),
        if is_whole {
            affordable
        } else {
            affordable / satellites.len() as f64 - PROPAGATION_LOOKS
        },
    );
    let some: Vec<Site> = chosen.iter().map(|site| sites[*site].clone()).collect();
    let mut scanned = HashMap::<Pair, Vec<Interval>>::new();
    for &satellite in console::progress("validate", satellites.len()).wrap_iter(satellites.iter()) {
        let found = scan(&study.satellites[satellite], &some, study.span, SCAN_STEP_S);
        scanned.extend(chosen.iter().map(|site| (satellite, *site)).zip(found));
    }

    let (mut scan_faults, mut search_faults) = (Vec::new(), Vec::new());
    for (satellite, own) in study.satellites.iter().enumerate() {
        for (site, again) in windows(own, sites, study.span).into_iter().enumerate() {
            let (pair, stored) = ((satellite, site), &pairs.windows[satellite][site]);
            let differs =
                |k: &usize| !again.get(*k).zip(stored.get(*k)).is_some_and(|(a, b)| agree(a, b));
            let first = (0..again.len().max(stored.len()))
                .find(differs)
                .and_then(|k| again.get(k).or(stored.get(k)));
            search_faults.extend(
                first.map(|window| format!("{} differs", pairs.describe(pair, window.start_s))),
            );
            let searched: Vec<Interval> =
                again.iter().map(|own| (own.start_s, own.end_s)).collect();
            let reference = scanned
                .get(&pair)
                .map_or(searched.clone(), |found| with_fine_detail(found, &searched));
            let before = validation.missed + validation.extra + validation.shifted;
            pairs.tally(pair, &reference, EDGE_S, validation);
            if scanned.contains_key(&pair)
                && validation.missed + validation.extra + validation.shifted > before
            {
                scan_faults.push(format!(
                    "it disagrees on {0} over {1}",
                    pairs.names(pair).0,
                    pairs.names(pair).1
                ));
            }
        }
    }
    let total = study.satellites.len() * sites.len();
    validation.sampled = scanned.len() < total;
    let which = if validation.sampled {
        format!("a sample of {} of the {total}", scanned.len())
    } else {
        format!("all {total}")
    };
    validation.check(
        "dense scan",
        scan_faults,
        format!("agrees, looking every second at {which} satellite-site pairs"),
    );
    validation.check("new search", search_faults, "gives the same rows for every pair");
}

fn agree(a: &Window, b: &Window) -> bool {
    super::pairs::edge_error((a.start_s, a.end_s), (b.start_s, b.end_s)) <= EDGE_S
        && (a.max_elevation_deg - b.max_elevation_deg)
            .abs()
            .max((a.min_range_km - b.min_range_km).abs())
            < 1e-2
        && (a.cut_at_start, a.cut_at_end) == (b.cut_at_start, b.cut_at_end)
}

/// The scan's windows, with the windows and gaps that are too short for it taken from the search.
/// The check of the edges vouches for those.
fn with_fine_detail(scanned: &[Interval], searched: &[Interval]) -> Vec<Interval> {
    let points = |all: &[Interval]| {
        all.iter().flat_map(|(start, end)| [(*start, *start), (*end, *end)]).collect::<Vec<_>>()
    };
    let (mut edges, mut unseen) = (Vec::new(), Vec::new());
    for (own, other) in align(&points(scanned), &points(searched), EDGE_S) {
        if own.is_some() { &mut edges } else { &mut unseen }
            .extend(own.or(other).map(|point| point.0));
    }
    edges.extend(unseen.chunks_exact(2).filter(|pair| pair[1] - pair[0] < SCAN_STEP_S).flatten());
    edges.sort_by(f64::total_cmp);
    edges.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
}
