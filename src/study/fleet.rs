//! A study's satellites and its span, which depend on each other.

use std::collections::HashSet;
use std::path::Path;

use rayon::prelude::*;

use super::designed::DesignedOrbit;
use super::inputs::Inputs;
use super::origins::{Loader, Role};
use crate::formats::{EphemerisParts, STALE_DAYS, choose_satellites, keep_named, read_elements};
use crate::orbit::{Dynamics, ElementSet, Satellite};
use crate::tables::read_ephemerides;
use crate::time::{DAY_S, Span, Time, after, brief, seconds_between};
use crate::words::{fits, warn_of_all};
use crate::{Error, Result};

/// The satellites as their files give them, before there is a span.
#[derive(Clone, Debug)]
pub(super) struct Fleet {
    sets: Vec<ElementSet>,
    orbits: Vec<DesignedOrbit>,
    /// From ephemerides.
    stored: Vec<Satellite>,
    /// The newest epoch of the sets, or else the start of the ephemerides, or else the newest epoch
    /// of the orbits.
    pub natural_start: Option<Time>,
    /// It has no ephemeris, no orbit under all forces, and no epoch whose fraction of a second
    /// stands apart.
    pub is_plain: bool,
}

impl Fleet {
    pub fn load(inputs: &Inputs, loader: &mut Loader) -> Result<Self> {
        let mut sets = Vec::new();
        let mut is_plain = inputs.ephemerides.is_empty()
            && inputs.orbits.iter().all(|designed| designed.orbit.dynamics != Dynamics::Full);
        for source in loader.open(Role::Satellites, &inputs.elements)? {
            is_plain &= !String::from_utf8_lossy(source.bytes()).contains("EPOCH_MICROSECONDS");
            sets.extend(read_elements(&source, &mut loader.warnings)?);
        }
        let mut parts = EphemerisParts::default();
        for source in loader.open(Role::Satellites, &inputs.ephemerides)? {
            match source.is_parquet() {
                true => {
                    parts.add_stored(source.name(), read_ephemerides(Path::new(source.name()))?)
                }
                false => parts.read(&source, &mut loader.warnings)?,
            }
        }
        let mut ephemerides = parts.joined(&mut loader.warnings)?;
        let wanted = &inputs.satellites;
        if !wanted.is_empty() {
            ephemerides.retain(|(name, _)| wanted.iter().any(|word| fits(word, name)));
            let mut not_found = wanted.clone();
            not_found.retain(|word| ephemerides.iter().all(|(name, _)| !fits(word, name)));
            // A pattern that has found an ephemeris may find element sets too.
            let finds_sets = |word: &&String| {
                word.contains('*') && keep_named(sets.clone(), std::slice::from_ref(word)).is_ok()
            };
            not_found.extend(wanted.iter().filter(finds_sets).cloned());
            sets = if not_found.is_empty() { Vec::new() } else { keep_named(sets, &not_found)? };
        }
        let newest_epoch = sets.iter().map(|set| set.epoch).max();
        let first_state = ephemerides.iter().map(|(_, ephemeris)| ephemeris.start()).min();
        let dated = || inputs.orbits.iter().filter(|designed| !designed.at_span_start);
        let natural_start = newest_epoch.or(first_state).or(dated().map(|it| it.orbit.epoch).max());
        for DesignedOrbit { name, orbit, .. } in dated().filter(|_| inputs.start.is_none()) {
            let days =
                natural_start.map_or(0.0, |start| seconds_between(start, orbit.epoch) / DAY_S);
            if days.abs() > STALE_DAYS {
                loader.warnings.push(format!(
                    "the span follows the other satellites, and begins {:.0} days from the epoch of \
                     {name}; --start moves it",
                    days.abs()
                ));
            }
        }
        let satellite =
            |(name, ephemeris): (String, _)| Satellite::from_ephemeris(&name, ephemeris);
        Ok(Self {
            sets,
            orbits: inputs.orbits.clone(),
            stored: ephemerides.into_iter().map(satellite).collect(),
            is_plain,
            natural_start,
        })
    }

    /// Those from element sets, then designed orbits, then ephemerides.
    pub fn satellites(&self, span: Span, warnings: &mut Vec<String>) -> Result<Vec<Satellite>> {
        let mut satellites = choose_satellites(&self.sets, span, warnings)?;
        for orbit in &self.orbits {
            let mut launched = orbit.satellites(span.start())?;
            // Under all forces, this is where the satellites are integrated.
            let decays = launched.par_iter().filter_map(|satellite| {
                let time = brief(satellite.decay(span.end())?);
                Some(format!(
                    "{} comes down at {time}; it has no windows after that",
                    satellite.name()
                ))
            });
            warn_of_all(warnings, decays.collect(), "satellites are brought down by drag");
            satellites.append(&mut launched);
        }
        let short = self.stored.iter().filter_map(|stored| short_ephemeris_warning(stored, span));
        warn_of_all(warnings, short.collect(), "ephemerides do not cover the span");
        satellites.extend_from_slice(&self.stored);

        let mut names = HashSet::new();
        if let Some(twice) = satellites.iter().find(|satellite| !names.insert(satellite.name())) {
            return Err(Error::input(format!("two satellites are called {:?}", twice.name()))
                .hint("rename one, or give it only once"));
        }
        Ok(satellites)
    }
}

fn short_ephemeris_warning(satellite: &Satellite, span: Span) -> Option<String> {
    let name = satellite.name();
    let parts = satellite.presence(span.start(), span.duration_s());
    let (Some(first), Some(last)) = (parts.first(), parts.last()) else {
        return Some(format!(
            "the ephemeris of {name} lies outside the span, so it has no windows"
        ));
    };
    // Other programs round their times to a millisecond.
    if parts.len() == 1 && first.duration_s() > span.duration_s() - 1e-3 {
        return None;
    }
    let from = brief(after(span.start(), first.start_s));
    let to = brief(after(span.start(), last.end_s));
    let gaps = if parts.len() > 1 { ", with gaps" } else { "" };
    Some(format!(
        "the ephemeris of {name} covers only {from} to {to}{gaps}; it has no windows elsewhere"
    ))
}
