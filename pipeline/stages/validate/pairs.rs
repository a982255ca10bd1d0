//! Windows by satellite and site, and matching two lists of them.

use blastoff::Result;
use blastoff::access::{Window, windows};
use blastoff::tables::{AccessTable, SiteKind};
use blastoff::time::after;
use rayon::prelude::*;

use super::{Discrepancy, LISTED, Validation};
use crate::stages::segment::positions;
use crate::study::Study;

/// (satellite, site), where the sites are the targets and then the stations.
pub(super) type Pair = (usize, usize);
pub(super) type Interval = (f64, f64);

pub(super) struct Pairs<'a> {
    pub study: &'a Study,
    /// By satellite and site, in stored order.
    pub windows: Vec<Vec<Vec<Window>>>,
    /// Rows of the table that belong to no pair of the study.
    pub strays: Vec<String>,
}

impl<'a> Pairs<'a> {
    pub fn stored(study: &'a Study, table: &AccessTable) -> Self {
        let sites = positions(&table.sites, study.places().map(|(place, _)| place.id.as_str()));
        let satellites =
            positions(&table.satellites, study.satellites.iter().map(|own| own.name()));
        let (mut windows, mut strays) =
            (vec![vec![Vec::new(); study.places().count()]; study.satellites.len()], Vec::new());
        for row in &table.rows {
            let is_of_kind =
                |site: &usize| (*site < study.targets.len()) == (row.kind == SiteKind::Target);
            match satellites[row.satellite].zip(sites[row.site].filter(is_of_kind)) {
                Some((satellite, site)) => windows[satellite][site].push(row.window),
                None => strays.push(format!(
                    "the study has no {} over {}",
                    table.satellites[row.satellite], table.sites[row.site]
                )),
            }
        }
        Self { study, windows, strays }
    }

    pub fn searched(study: &'a Study) -> Result<Self> {
        let sites = study.sites()?;
        let windows = study
            .satellites
            .par_iter()
            .map(|satellite| windows(satellite, &sites, study.span))
            .collect();
        Ok(Self { study, windows, strays: Vec::new() })
    }

    pub fn all(&self) -> impl Iterator<Item = Pair> + '_ {
        self.windows
            .iter()
            .enumerate()
            .flat_map(|(satellite, sites)| (0..sites.len()).map(move |site| (satellite, site)))
    }

    pub fn names(&self, (satellite, site): Pair) -> (&str, &str) {
        let targets = &self.study.targets;
        let place = targets.get(site).unwrap_or_else(|| &self.study.stations[site - targets.len()]);
        (self.study.satellites[satellite].name(), &place.id)
    }

    pub fn describe(&self, pair: Pair, start_s: f64) -> String {
        let (satellite, site) = self.names(pair);
        format!(
            "{satellite} over {site} at {}",
            blastoff::time::brief(after(self.study.span.start(), start_s))
        )
    }

    pub fn intervals(&self, (satellite, site): Pair) -> Vec<Interval> {
        let mut all: Vec<Interval> =
            self.windows[satellite][site].iter().map(|own| (own.start_s, own.end_s)).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }

    /// Counts and lists what differs between `reference`, which is sorted, and our own windows.
    pub fn tally(&self, pair: Pair, reference: &[Interval], tolerance: f64, into: &mut Validation) {
        for (theirs, ours) in align(reference, &self.intervals(pair), tolerance) {
            let error = theirs.zip(ours).map(|(a, b)| edge_error(a, b));
            into.max_edge_error_s = into.max_edge_error_s.max(error.unwrap_or(0.0));
            let (kind, count) = match (theirs, ours) {
                (_, None) => ("missed", &mut into.missed),
                (None, _) => ("extra", &mut into.extra),
                _ if error > Some(tolerance) => ("shifted", &mut into.shifted),
                _ => ("matched", &mut into.matched),
            };
            *count += 1;
            if let Some((start, end)) =
                ours.or(theirs).filter(|_| kind != "matched" && into.discrepancies.len() < LISTED)
            {
                let ((satellite, site), time) =
                    (self.names(pair), |seconds| after(self.study.span.start(), seconds));
                let (kind, satellite, site) =
                    (kind.to_owned(), satellite.to_owned(), site.to_owned());
                into.discrepancies.push(Discrepancy {
                    kind,
                    satellite,
                    site,
                    start: time(start),
                    end: time(end),
                    edge_error_s: error,
                });
            }
        }
    }
}

pub(super) fn edge_error(a: Interval, b: Interval) -> f64 {
    (a.0 - b.0).abs().max((a.1 - b.1).abs())
}

/// Walks two sorted lists together, pairing windows that overlap or come within `tolerance`.
pub(super) fn align<'a>(
    left: &'a [Interval],
    right: &'a [Interval],
    tolerance: f64,
) -> impl Iterator<Item = (Option<Interval>, Option<Interval>)> + 'a {
    let (mut left, mut right) = (left.iter().copied().peekable(), right.iter().copied().peekable());
    std::iter::from_fn(move || match (left.peek(), right.peek()) {
        (None, None) => None,
        (Some(a), Some(b)) if a.0 <= b.1 + tolerance && b.0 <= a.1 + tolerance => {
            Some((left.next(), right.next()))
        }
        (Some(a), b) if b.is_none_or(|b| a.0 < b.0) => Some((left.next(), None)),
        _ => Some((None, right.next())),
    })
}
