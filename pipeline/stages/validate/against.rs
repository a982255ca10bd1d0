//! Comparing our windows with a report, which may call the satellites and sites by other names.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use blastoff::formats::{Source, read_access_report};
use blastoff::tables::AccessTable;
use blastoff::time::seconds_between;
use blastoff::{Error, Result};

use super::pairs::{Interval, Pair, Pairs, align, edge_error};
use super::{Flags, Validation};
use crate::console;
use crate::context::Context;

pub(super) struct Report {
    /// The names that it gives for a pair, and the pair's windows in seconds from the span's start.
    blocks: Vec<(Vec<String>, Vec<Interval>)>,
    /// A table of ours speaks for every pair, even by silence.
    is_complete: bool,
}

pub(super) fn read(context: &Context, path: &Path) -> Result<Report> {
    let (source, origin) = (Source::read(path)?, context.study.span.start());
    if source.is_parquet() {
        let table = AccessTable::read(path, origin)?;
        let runs = table.rows.chunk_by(|a, b| (a.satellite, a.site) == (b.satellite, b.site));
        let block = |rows: &[blastoff::tables::AccessRow]| {
            let names = vec![
                table.satellites[rows[0].satellite].clone(),
                table.sites[rows[0].site].clone(),
            ];
            (names, rows.iter().map(|row| (row.window.start_s, row.window.end_s)).collect())
        };
        return Ok(Report { blocks: runs.map(block).collect(), is_complete: true });
    }
    let mut warnings = Vec::new();
    let pairs = read_access_report(&source, &mut warnings)?;
    console::warn_all(&warnings);
    let relative =
        |(start, end): &(_, _)| (seconds_between(origin, *start), seconds_between(origin, *end));
    let blocks = pairs
        .into_iter()
        .map(|pair| (pair.names, pair.windows.iter().map(relative).collect()))
        .collect();
    Ok(Report {
        blocks,
        is_complete: source
            .text(&mut Vec::new())?
            .lines()
            .next()
            .is_some_and(|header| header.contains("cut_at_start")),
    })
}

/// Finds ids by name, exactly or as STK and GMAT respell them: `Poker_Flat` is `Poker Flat`.
struct Names(HashMap<String, usize>);

impl Names {
    fn loosely(name: &str) -> String {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
    }

    fn new<'a>(ids: impl Iterator<Item = &'a str> + Clone) -> Self {
        Self(
            ids.clone()
                .map(Self::loosely)
                .zip(0..)
                .chain(ids.map(str::to_owned).zip(0..))
                .collect(),
        )
    }

    fn find(&self, names: &[String]) -> Option<usize> {
        let unprefixed = |name: &str| {
            name.rsplit('/')
                .next()
                .map(|last| last.split_once('-').map_or(last, |(_, rest)| rest).to_owned())
        };
        let exact =
            names.iter().flat_map(|name| [name.clone(), name.trim_start_matches('\'').to_owned()]);
        let loose = names
            .iter()
            .cloned()
            .chain(names.iter().filter_map(|name| unprefixed(name)))
            .map(|name| Self::loosely(&name));
        exact.chain(loose).find_map(|name| self.0.get(&name).copied())
    }
}

pub(super) fn compare(
    pairs: &Pairs,
    report: &Report,
    flags: &Flags,
    validation: &mut Validation,
) -> Result<()> {
    let (study, length) = (pairs.study, pairs.study.span.duration_s());
    let ids = || study.places().map(|(place, _)| place.id.as_str());
    let (sites, satellites) =
        (Names::new(ids()), Names::new(study.satellites.iter().map(|own| own.name())));
    let named = |id: &String| {
        sites.find(std::slice::from_ref(id)).ok_or_else(|| Error::unknown("site", id, ids()))
    };
    let asked = flags.site.as_ref().map(named).transpose()?;

    let mut reference: BTreeMap<Pair, Vec<Interval>> =
        pairs.all().filter(|_| report.is_complete).map(|pair| (pair, Vec::new())).collect();
    let (mut outside, mut unknown, mut guesses) = (0, Vec::new(), Vec::new());
    for (names, windows) in &report.blocks {
        let inside = windows.iter().filter(|(start, end)| *end > 0.0 && *start < length);
        let mut inside: Vec<Interval> =
            inside.map(|(start, end)| (start.max(0.0), end.min(length))).collect();
        inside.sort_by(|a, b| a.0.total_cmp(&b.0));
        outside += windows.len() - inside.len();
        let (satellite, site) = (
            satellites.find(names).or((study.satellites.len() == 1).then_some(0)),
            asked.or(sites.find(names)),
        );
        let pair = satellite.zip(site).or_else(|| {
            let fits = |pair: &Pair| {
                satellite.is_none_or(|own| own == pair.0)
                    && site.is_none_or(|own| own == pair.1)
                    && !reference.contains_key(pair)
            };
            let best = pairs
                .all()
                .filter(fits)
                .map(|pair| (misfit(&inside, &pairs.intervals(pair)), pair))
                .min_by(|a, b| a.0.total_cmp(&b.0))?
                .1;
            guesses.push(format!("{0} over {1}", pairs.names(best).0, pairs.names(best).1));
            Some(best)
        });
        match pair {
            Some(pair) => reference.entry(pair).or_default().append(&mut inside),
            None => {
                validation.missed += inside.len();
                unknown.push(format!("the study has no pair like {names:?}"));
            }
        }
    }
    if let Some(first) = guesses.first() {
        console::warn(&format!(
            "{} of the report's pairs have no name of ours, and are taken as the best fit, such as {first}; --site settles it",
            guesses.len()
        ));
    }
    if outside > 0 {
        console::warn(&format!(
            "{outside} of the report's windows lie outside the span, and are left out"
        ));
    }
    for (pair, windows) in &mut reference {
        windows.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.tally(*pair, windows, flags.tolerance, validation);
    }
    let (missed, extra, shifted) =
        (validation.missed, validation.extra + pairs.strays.len(), validation.shifted);
    validation.extra = extra;
    unknown.extend((missed + extra + shifted > 0).then(|| {
        format!("{missed} missed, {extra} extra, {shifted} off by more than {} s", flags.tolerance)
    }));
    unknown.extend(
        (validation.matched == 0 && unknown.is_empty())
            .then(|| "the report has no window inside the span to compare".to_owned()),
    );
    validation.check("report", unknown, format!("every window agrees to {} s", flags.tolerance));
    Ok(())
}

/// The seconds by which two lists of windows differ, with what only the report has counting double.
fn misfit(theirs: &[Interval], ours: &[Interval]) -> f64 {
    let cost = |both| match both {
        (Some(a), Some(b)) => edge_error(a, b),
        (Some((start, end)), None) => 2.0 * (end - start),
        (None, ours) => ours.map_or(0.0, |(start, end): Interval| end - start),
    };
    align(theirs, ours, 0.0).map(cost).sum()
}
