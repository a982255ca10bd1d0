//! Comparing our windows with a report, which may call the satellites and sites by other names.

use std::collections::{BTreeMap, BTreeSet};

use super::matching::{Match, align, edge_error_s, sort};
use super::names::Names;
use super::outcome::Validation;
use super::pairs::{Pair, Pairs};
use super::report::Report;
use crate::formats::ReportedPair;
use crate::study::Study;
use crate::tables::AccessTable;
use crate::time::{Interval, Span, seconds_between};
use crate::words::{listed_with, warn_of_all};
use crate::{Error, Result};

/// A pair of the report, with as much of it as is known by name.
struct NamedPair<'a> {
    reported: &'a ReportedPair,
    satellite: Option<usize>,
    site: Option<usize>,
    /// What it calls a satellite that is not known, if it calls it anything.
    stranger: Option<String>,
    /// Its windows within the span.
    inside: Vec<Interval>,
}

impl NamedPair<'_> {
    fn could_be(&self, pair: &Pair) -> bool {
        self.satellite.is_none_or(|known| known == pair.satellite)
            && self.site.is_none_or(|known| known == pair.site)
    }
}

fn identify<'a>(study: &Study, report: &'a Report) -> Result<Vec<NamedPair<'a>>> {
    let ids = || study.places().map(|(place, _)| place.id.as_str());
    let (sites, satellites) = (Names::new(ids()), Names::of_satellites(study.satellites()));
    let find_site = |id: &String| {
        sites.find(std::slice::from_ref(id)).ok_or_else(|| Error::unknown("site", id, ids()))
    };
    let given_site = report.site.as_ref().map(find_site).transpose()?;
    // With --site, a name that all pairs share is the site's, whatever we call it.
    let is_shared = |name: &String| report.pairs.iter().all(|pair| pair.names.contains(name));
    let shared: Vec<&String> = report
        .pairs
        .iter()
        .take(1)
        .flat_map(|pair| &pair.names)
        .filter(|name| is_shared(name))
        .collect();
    let is_of_site = |name: &String| {
        sites.find(std::slice::from_ref(name)).is_some()
            || given_site.is_some() && shared.contains(&name)
    };
    let known = |reported: &'a ReportedPair| {
        let satellite = satellites.find(&reported.names);
        let others: Vec<&str> =
            reported.names.iter().filter(|name| !is_of_site(name)).map(String::as_str).collect();
        let unshared: Vec<&str> = others
            .iter()
            .copied()
            .filter(|name| !shared.iter().any(|shared| shared == name))
            .collect();
        let stranger = if others.len() > 1 && !unshared.is_empty() { unshared } else { others };
        NamedPair {
            reported,
            satellite,
            site: given_site.or(sites.find(&reported.names)),
            stranger: (satellite.is_none() && !stranger.is_empty()).then(|| stranger.join(" to ")),
            inside: inside_span(reported, study.span()),
        }
    };
    Ok(report.pairs.iter().map(known).collect())
}

/// The report's satellites that are none of ours. If it names any of ours, those are all the rest.
/// If not, each of ours may be there by another name: the one that fits it best.
fn strangers(known: &[NamedPair], pairs: &Pairs) -> BTreeSet<String> {
    let mut strangers: BTreeSet<String> =
        known.iter().filter_map(|one| one.stranger.clone()).collect();
    let satellites = pairs.study.satellites().len();
    // Where no site is known either, the names that differ may as well be those of sites.
    let names_a_site = known.iter().any(|one| one.site.is_some());
    if known.iter().any(|one| one.satellite.is_some()) {
        return strangers;
    } else if strangers.len() <= satellites || !names_a_site {
        return BTreeSet::new();
    }
    for satellite in 0..satellites {
        let misfit_s = |name: &String| -> f64 {
            let its = known.iter().filter(|one| one.stranger.as_ref() == Some(name));
            its.filter_map(|one| {
                Some(misfit_s(pairs, Pair { satellite, site: one.site? }, &one.inside))
            })
            .sum()
        };
        let best =
            strangers.iter().map(|name| (name, misfit_s(name))).min_by(|a, b| a.1.total_cmp(&b.1));
        if let Some(name) = best.map(|(name, _)| name.clone()) {
            strangers.remove(&name);
        }
    }
    strangers
}

fn warn_of_strangers(strangers: &BTreeSet<String>, warnings: &mut Vec<String>) {
    const SHOWN: usize = 5;
    let mut names: Vec<String> = strangers.iter().take(SHOWN).cloned().collect();
    names.extend((strangers.len() > SHOWN).then(|| format!("{} more", strangers.len() - SHOWN)));
    if !names.is_empty() {
        warnings.push(format!(
            "skipped the report's windows of satellites that are not in the study: {}",
            listed_with("and", &names)
        ));
    }
}

impl Validation {
    /// Compares the study's windows in `table` with a report's. It warns of satellites that the
    /// study lacks, of pairs whose names it had to guess, and of windows outside the span.
    pub fn check_against(
        &mut self,
        study: &Study,
        table: &AccessTable,
        report: &Report,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let tolerance_s = report.tolerance_s;
        Report::check_tolerance(tolerance_s)?;
        let pairs = Pairs::new(study, table)?;
        let mut known = identify(study, report)?;
        let strangers = strangers(&known, &pairs);
        warn_of_strangers(&strangers, warnings);
        known.retain(|one| one.stranger.as_ref().is_none_or(|name| !strangers.contains(name)));
        let only_satellite = (study.satellites().len() == 1).then_some(0);

        let mut reference: BTreeMap<Pair, Vec<Interval>> = BTreeMap::new();
        if report.is_complete {
            reference.extend(pairs.all().map(|pair| (pair, Vec::new())));
        }
        let mut outside = 0;
        let mut faults = Vec::new();
        let mut guesses = Vec::new();
        let mut renamed = BTreeSet::new();
        for mut one in known {
            let (reported, mut inside) = (one.reported, std::mem::take(&mut one.inside));
            outside += reported.windows.len() - inside.len();
            let pair = if let (Some(satellite), Some(site)) =
                (one.satellite.or(only_satellite), one.site)
            {
                Some(Pair { satellite, site })
            } else {
                let is_possible = |pair: &Pair| one.could_be(pair) && !reference.contains_key(pair);
                let misfits = pairs
                    .all()
                    .filter(is_possible)
                    .map(|pair| (pair, misfit_s(&pairs, pair, &inside)));
                let guess = misfits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(pair, _)| pair);
                guesses.extend(guess);
                guess
            };
            if let Some((name, pair)) = one.stranger.zip(pair).filter(|_| one.site.is_some()) {
                renamed.insert(format!(
                    "the report's {name} is taken as {}",
                    study.satellites()[pair.satellite].name()
                ));
            }
            match pair {
                Some(pair) => reference.entry(pair).or_default().append(&mut inside),
                None => {
                    self.missed += inside.len();
                    faults.push(format!("the study has no pair like {:?}", reported.names));
                }
            }
        }
        warn_of_all(warnings, renamed.into_iter().collect(), "satellites are called otherwise");
        if let Some(first) = guesses.first() {
            warnings.push(format!(
                "{} of the report's pairs have no name of ours, and are taken as the best fit, \
                 such as {}; --site settles it",
                guesses.len(),
                pairs.describe(*first)
            ));
        }
        if outside > 0 {
            warnings.push(format!(
                "{outside} of the report's windows lie outside the span, and are left out"
            ));
        }

        for (pair, windows) in &mut reference {
            sort(windows);
            pairs.tally(*pair, windows, tolerance_s, self);
        }
        self.extra += pairs.strays.len();
        if self.wrong_windows() > 0 {
            let Self { missed, extra, shifted, .. } = self;
            faults.push(format!(
                "{missed} missed, {extra} extra, {shifted} off by more than {tolerance_s} s"
            ));
        }
        // That a named pair has no windows is something to agree on. That some pair has none is not.
        let agrees_on_none =
            outside == 0 && guesses.is_empty() && !reference.is_empty() && !report.is_complete;
        if self.matched == 0 && faults.is_empty() && !agrees_on_none {
            faults.push("the report has no window inside the span to compare".to_owned());
        }
        self.record("report", faults, &format!("every window agrees to {tolerance_s} s"));
        Ok(())
    }
}

/// The reported windows that reach into the span, cut at its ends and sorted.
fn inside_span(reported: &ReportedPair, span: Span) -> Vec<Interval> {
    let mut inside = Vec::new();
    for (start, end) in &reported.windows {
        let window = Interval::new(
            seconds_between(span.start(), *start),
            seconds_between(span.start(), *end),
        );
        if window.end_s > 0.0 && window.start_s < span.duration_s() {
            inside.push(window.clipped(span.duration_s()));
        }
    }
    sort(&mut inside);
    inside
}

/// The seconds by which a pair's windows differ from the reported ones. What only the report has
/// counts double, since a report may list only some passes.
fn misfit_s(pairs: &Pairs, pair: Pair, reported: &[Interval]) -> f64 {
    let seconds = |found| match found {
        Match::Both { reference, ours } => edge_error_s(reference, ours),
        Match::OnlyReference(window) => 2.0 * window.duration_s(),
        Match::OnlyOurs(window) => window.duration_s(),
    };
    align(reported, &pairs.intervals(pair), 0.0).map(seconds).sum()
}
