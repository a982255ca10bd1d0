//! The coefficient tables' invariants, and their agreement with the windows.

use blastoff::Result;
use blastoff::segment::Coefficients;
use blastoff::tables::{AccessTable, COEFFICIENT_TABLES, Stamp, read_coefficients};

use super::Validation;
use super::pairs::Pairs;
use crate::console;
use crate::context::Context;
use crate::settings::SegmentSettings;
use crate::stages::segment::{Recipe, input_hash};

pub(super) fn check(
    context: &Context,
    pairs: &Pairs,
    table: &AccessTable,
    validation: &mut Validation,
) -> Result<()> {
    let Context { study, folder, .. } = context;
    if COEFFICIENT_TABLES.iter().all(|name| !folder.table(name).exists()) {
        return Ok(());
    }
    // Reading checks that the segments follow one another and that each coefficient lies in one.
    let stored = match read_coefficients(folder.path()) {
        Ok(stored) => stored,
        Err(error) => {
            validation.check("segments", [error.to_string().replace("\n  ", "; ")], "");
            return Ok(());
        }
    };
    let drain_s = stored.phases[0].duration_s() - study.span.duration_s();
    let settings = SegmentSettings {
        phases: Some(stored.phases.len() as u32),
        drain_hours: Some(drain_s.max(0.0) / 3600.0),
    };
    let hashes: Vec<_> = COEFFICIENT_TABLES
        .iter()
        .map(|name| Stamp::read(&folder.table(name)).ok()?.input_hash)
        .collect();
    if hashes.iter().all(|own| own.as_ref().is_some_and(|own| *own != input_hash(study, &settings)))
    {
        console::warn(
            "the coefficient tables are of earlier inputs, and are not checked; `blastoff segment` renews them",
        );
        return Ok(());
    }
    let unmarked = COEFFICIENT_TABLES.iter().zip(hashes).filter(|(_, hash)| hash.is_none());
    let unmarked = unmarked.map(|(name, _)| format!("the {name} table has no hash of its inputs"));
    let untiled = (stored.start != study.span.start() || drain_s < 0.0)
        .then(|| "the segments do not cover the span".to_owned());
    validation.check(
        "segments",
        unmarked.chain(untiled),
        format!("{} segments tile the span", stored.phases[0].segments()),
    );

    let rebuilt = Recipe::new(study, &settings, &study.stations)?.build(0.0, Some(table))?;
    let mut faults = sums(pairs, &stored, drain_s > 0.0)?;
    faults.extend(
        (faults.is_empty() && rebuilt != stored)
            .then(|| "they are not those that the windows give".to_owned()),
    );
    validation.check("coefficients", faults, "d and c add up to the windows");
    Ok(())
}

/// Adds up the windows without cutting them, and names each site whose coefficients differ.
fn sums(pairs: &Pairs, stored: &Coefficients, has_drain: bool) -> Result<Vec<String>> {
    let (study, rates, mut faults) = (pairs.study, &pairs.study.rates, Vec::new());
    let differs = |own: Option<f64>, expected: f64| {
        !own.is_some_and(|own| (own - expected).abs() <= 1e-9 * expected)
    };
    for (site, target) in study.targets.iter().enumerate() {
        let each = pairs.windows.iter().zip(&rates.collection);
        let expected = each
            .map(|(own, rate)| {
                rate * own[site].iter().map(|window| window.duration_s()).sum::<f64>()
            })
            .sum();
        if differs(stored.scenarios.get(site).map(|own| own.collectable()), expected) {
            faults.push(format!("d of {} does not add up to its windows", target.id));
        }
    }
    // A drain period has contacts that the access table does not hold.
    let capacities = stored.capacity_by_station(0);
    for (index, station) in study.stations.iter().enumerate().filter(|_| !has_drain) {
        let lengths = pairs
            .windows
            .iter()
            .flat_map(|own| &own[study.targets.len() + index])
            .map(|window| window.duration_s());
        let expected = rates.download(station)?
            * lengths.filter(|length| *length >= rates.min_contact_s).sum::<f64>();
        if differs(capacities.get(index).copied(), expected) {
            faults.push(format!("c of {} does not add up to its windows", station.id));
        }
    }
    Ok(faults)
}
