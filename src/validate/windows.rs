//! The access table's invariants, and its agreement with a dense scan and a new search.

use std::collections::HashMap;

use rayon::prelude::*;

use super::matching::{Match, align, edge_error_s};
use super::outcome::Validation;
use super::pairs::{Pair, Pairs};
use crate::Result;
use crate::access::{Site, Window, holds, scan, windows};
use crate::monitor::Monitor;
use crate::study::{Sites, Study};
use crate::tables::AccessTable;
use crate::time::Interval;

/// How near the search is sure to put each edge to the propagator's own.
const EDGE_S: f64 = 2e-3;
/// A duration and its two edges are each rounded to a microsecond.
const DURATION_S: f64 = 2e-6;
/// How near a stored peak elevation, in degrees, and least range, in km, must be to a new search's.
const PEAK_TOLERANCE: f64 = 1e-2;
const SCAN_STEP_S: f64 = 1.0;
/// Looks at a site in the dense scan: a few seconds' work.
const SCAN_LOOKS: f64 = 6e8;
/// A propagation costs about this many looks.
const PROPAGATION_LOOKS: f64 = 60.0;
/// Where not all fits, this many satellites over many sites are the better sample.
const SAMPLED_SATELLITES: f64 = 3.0;
/// Windows whose edges are checked on the propagator: about a second's work.
const EDGE_CHECKS: usize = 300_000;

impl Validation {
    /// Checks the study's windows in `table`: their order, each edge against the mask, a scan at
    /// every second, and a new search. On a large table the edges and the scan are sampled.
    pub fn check_windows(
        &mut self,
        study: &Study,
        table: &AccessTable,
        monitor: &Monitor,
    ) -> Result<()> {
        let pairs = Pairs::new(study, table)?;
        let sites = study.sites()?;
        self.check_order(&pairs, table);
        self.check_edges(&pairs, &sites);
        self.check_completeness(&pairs, &sites, monitor)
    }

    fn check_order(&mut self, pairs: &Pairs, table: &AccessTable) {
        let mut faults = pairs.strays.clone();
        self.extra += faults.len();
        for row in &table.rows {
            if (row.duration_s - row.window.duration_s()).abs() > DURATION_S {
                let site = &table.sites[row.site];
                faults.push(format!("a duration_s of {site} is not its end less its start"));
            }
        }
        for pair in pairs.all() {
            let mut previous_end_s = None;
            for window in pairs.windows(pair) {
                let follows =
                    previous_end_s.map_or(window.start_s >= 0.0, |end_s| window.start_s > end_s);
                let is_inside = window.end_s <= pairs.study.span().duration_s();
                if !(follows && window.start_s < window.end_s && is_inside) {
                    faults.push(format!(
                        "{} is out of order or overlaps",
                        pairs.describe_window(pair, window)
                    ));
                }
                previous_end_s = Some(window.end_s);
            }
        }
        let passed =
            format!("{} windows are in order, disjoint and inside the span", table.rows.len());
        self.record("order", faults, &passed);
    }

    fn check_edges(&mut self, pairs: &Pairs, sites: &Sites) {
        let study = pairs.study;
        let all = || {
            pairs
                .all()
                .flat_map(|pair| pairs.windows(pair).iter().map(move |window| (pair, window)))
        };
        let total = all().count();
        let chosen: Vec<(Pair, &Window)> = all().step_by(total / EDGE_CHECKS + 1).collect();
        let is_on_mask = |pair: Pair, window: &Window| {
            let satellite = &study.satellites()[pair.satellite];
            let in_view = |t: f64| {
                holds(satellite, &sites.of(pair.satellite)[pair.site], study.span().start(), t)
            };
            let inset = EDGE_S.min(0.5 * window.duration_s());
            in_view(window.start_s + inset)
                && in_view(window.end_s - inset)
                && (window.cut_at_start || !in_view(window.start_s - EDGE_S))
                && (window.cut_at_end || !in_view(window.end_s + EDGE_S))
        };
        let faults: Vec<String> = chosen
            .par_iter()
            .filter(|(pair, window)| !is_on_mask(*pair, window))
            .map(|(pair, window)| {
                format!("an edge of {} is off the mask", pairs.describe_window(*pair, window))
            })
            .collect();
        let which = if chosen.len() < total {
            format!("a sample of {}", chosen.len())
        } else {
            "all".to_owned()
        };
        let passed =
            format!("within 2 ms of the mask on the propagator itself, in {which} windows");
        self.record("edges", faults, &passed);
    }

    fn check_completeness(
        &mut self,
        pairs: &Pairs,
        sites: &Sites,
        monitor: &Monitor,
    ) -> Result<()> {
        let study = pairs.study;
        let scanned = dense_scan(study, sites, monitor)?;
        let mut scan_faults = Vec::new();
        let mut search_faults = Vec::new();
        for (satellite, flying) in study.satellites().iter().enumerate() {
            monitor.check()?;
            for (site, searched) in
                windows(flying, sites.of(satellite), study.span()).into_iter().enumerate()
            {
                let pair = Pair { satellite, site };
                if let Some(window) = first_difference(&searched, pairs.windows(pair)) {
                    search_faults.push(format!("{} differs", pairs.describe_window(pair, window)));
                }
                let searched: Vec<Interval> = searched.iter().map(Window::interval).collect();
                let Some(scanned) = scanned.get(&pair) else {
                    pairs.tally(pair, &searched, EDGE_S, self);
                    continue;
                };
                let wrong_before = self.wrong_windows();
                pairs.tally(pair, &with_fine_detail(scanned, &searched), EDGE_S, self);
                if self.wrong_windows() > wrong_before {
                    scan_faults.push(format!("it disagrees on {}", pairs.describe(pair)));
                }
            }
        }
        let total = study.satellites().len() * sites.len();
        self.sampled = scanned.len() < total;
        let which = if self.sampled {
            format!("a sample of {} of the {total}", scanned.len())
        } else {
            format!("all {total}")
        };
        let passed = format!("agrees, looking every second at {which} satellite-site pairs");
        self.record("dense scan", scan_faults, &passed);
        self.record("new search", search_faults, "gives the same rows for every pair");
        Ok(())
    }
}

/// About `count` of `0..total`, evenly spread, and at least one if there are any.
fn spread(total: usize, count: f64) -> Vec<usize> {
    let count = (count as usize).max(1).min(total);
    (0..count).map(|k| k * total / count).collect()
}

/// The scan's windows, for as many pairs as [`SCAN_LOOKS`] pays for.
fn dense_scan(
    study: &Study,
    sites: &Sites,
    monitor: &Monitor,
) -> Result<HashMap<Pair, Vec<Interval>>> {
    let looks_each_step = SCAN_LOOKS * SCAN_STEP_S / study.span().duration_s();
    let sites_wanted = (sites.len() as f64).min(looks_each_step / SAMPLED_SATELLITES);
    let satellites =
        spread(study.satellites().len(), looks_each_step / (sites_wanted + PROPAGATION_LOOKS));
    let sites_afforded = match study.satellites().len() {
        1 => looks_each_step,
        _ => looks_each_step / satellites.len() as f64 - PROPAGATION_LOOKS,
    };
    let chosen = spread(sites.len(), sites_afforded);
    let mut scanned = HashMap::new();
    let mut task = monitor.progress.begin("validate", satellites.len());
    for satellite in satellites {
        monitor.check()?;
        let chosen_sites: Vec<Site> =
            chosen.iter().map(|site| sites.of(satellite)[*site].clone()).collect();
        let found = scan(&study.satellites()[satellite], &chosen_sites, study.span(), SCAN_STEP_S);
        for (&site, windows) in chosen.iter().zip(found) {
            scanned.insert(
                Pair { satellite, site },
                windows.into_iter().map(Interval::from).collect(),
            );
        }
        task.advance(1);
    }
    Ok(scanned)
}

/// The first window at which the two lists part.
fn first_difference<'a>(searched: &'a [Window], stored: &'a [Window]) -> Option<&'a Window> {
    let agreed = searched.iter().zip(stored).take_while(|(a, b)| agree(a, b)).count();
    searched.get(agreed).or(stored.get(agreed))
}

fn agree(a: &Window, b: &Window) -> bool {
    edge_error_s(a.interval(), b.interval()) <= EDGE_S
        && (a.max_elevation_deg - b.max_elevation_deg).abs() < PEAK_TOLERANCE
        && (a.min_range_km - b.min_range_km).abs() < PEAK_TOLERANCE
        && a.cut_at_start == b.cut_at_start
        && a.cut_at_end == b.cut_at_end
}

/// The scan's windows, with the windows and gaps that are too short for it taken from the search.
/// The check of the edges vouches for those.
fn with_fine_detail(scanned: &[Interval], searched: &[Interval]) -> Vec<Interval> {
    // Each edge as an interval of no length, so that edges can be paired off as windows are.
    let edges_of = |windows: &[Interval]| -> Vec<Interval> {
        let times = windows.iter().flat_map(|window| [window.start_s, window.end_s]);
        times.map(|time_s| Interval::new(time_s, time_s)).collect()
    };
    let mut edges = Vec::new();
    let mut unseen = Vec::new();
    for found in align(&edges_of(scanned), &edges_of(searched), EDGE_S) {
        match found {
            Match::Both { reference: edge, .. } | Match::OnlyReference(edge) => {
                edges.push(edge.start_s)
            }
            Match::OnlyOurs(edge) => unseen.push(edge.start_s),
        }
    }
    edges.extend(unseen.chunks_exact(2).filter(|pair| pair[1] - pair[0] < SCAN_STEP_S).flatten());
    edges.sort_by(f64::total_cmp);
    edges.chunks_exact(2).map(|pair| Interval::new(pair[0], pair[1])).collect()
}
