//! A study's satellites and its span, which depend on each other.

use std::collections::HashSet;
use std::path::Path;

use blastoff::formats::{choose_satellites, keep_named, read_elements, read_oem};
use blastoff::orbit::{Ephemeris, Satellite};
use blastoff::tables::read_ephemerides;
use blastoff::time::{Span, after, brief};
use blastoff::{Error, Result};

use super::Loader;
use crate::settings::Inputs;

const DAYS: f64 = 7.0;

pub(super) fn load(
    inputs: &Inputs,
    chosen: &Inputs,
    loader: &mut Loader,
) -> Result<(Vec<Satellite>, Span)> {
    let mut sets = Vec::new();
    for source in loader.open("satellites", &inputs.elements)? {
        sets.extend(read_elements(&source, &mut loader.warnings)?);
    }
    let mut stored: Vec<(String, Ephemeris)> = Vec::new();
    for source in loader.open("satellites", &inputs.ephemerides)? {
        stored.extend(match source.is_parquet() {
            true => read_ephemerides(Path::new(source.name()))?,
            false => read_oem(&source, &mut loader.warnings)?,
        });
    }
    if let Some(wanted) = inputs.satellites.as_ref().filter(|wanted| !wanted.is_empty()) {
        stored.retain(|(name, _)| wanted.iter().any(|word| word.eq_ignore_ascii_case(name)));
        let is_left =
            |word: &&String| stored.iter().all(|(name, _)| !word.eq_ignore_ascii_case(name));
        let left: Vec<String> = wanted.iter().filter(is_left).cloned().collect();
        sets = if left.is_empty() { Vec::new() } else { keep_named(sets, &left)? };
    }

    let from_files =
        sets.iter().map(|set| set.epoch).max().or(stored.iter().map(|(_, own)| own.start()).min());
    let start =
        chosen.start.map(|start| start.0).or(from_files).or(inputs.start.map(|start| start.0));
    let span = Span::days(start.unwrap_or_default(), inputs.days.unwrap_or(DAYS))?;

    let mut satellites = choose_satellites(&sets, span, &mut loader.warnings)?;
    for (number, spec) in (1..).zip(inputs.orbits.iter().flatten()) {
        let name = spec
            .name
            .clone()
            .filter(|name| !name.trim().is_empty())
            .unwrap_or_else(|| format!("orbit-{number}"));
        let satellite =
            spec.orbit(span.start()).and_then(|orbit| Satellite::from_orbit(&name, &orbit));
        satellites.push(satellite.map_err(|error| error.at(format!("orbit {name:?}")))?);
    }
    for (name, ephemeris) in stored {
        let satellite = Satellite::from_ephemeris(&name, ephemeris);
        loader.warnings.extend(shortfall(&satellite, span));
        satellites.push(satellite);
    }
    let mut names = HashSet::new();
    if let Some(twice) = satellites.iter().find(|satellite| !names.insert(satellite.name())) {
        return Err(Error::input(format!("two satellites are called {:?}", twice.name()))
            .hint("rename one, or give it only once"));
    } else if satellites.is_empty() {
        return Err(Error::input("the study has no satellite")
            .hint("give --elements, --orbit or --ephemeris"));
    }
    Ok((satellites, span))
}

fn shortfall(satellite: &Satellite, span: Span) -> Option<String> {
    let (name, parts) = (satellite.name(), satellite.present(span));
    let time = |seconds: f64| brief(after(span.start(), seconds));
    match parts[..] {
        [(from, to)] if to - from > span.duration_s() - 1e-3 => None,
        [] => Some(format!("the ephemeris of {name} lies outside the span, so it has no windows")),
        [(from, _), .., (_, to)] | [(from, to)] => {
            let gaps = if parts.len() > 1 { ", with gaps" } else { "" };
            Some(format!(
                "the ephemeris of {name} covers only {} to {}{gaps}; it has no windows elsewhere",
                time(from),
                time(to)
            ))
        }
    }
}
