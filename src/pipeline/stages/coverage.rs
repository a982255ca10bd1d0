//! `coverage`: how often the targets are seen, and how soon a fire is reported.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::coverage::{AlertSettings, Assessment, Parts, TargetFigures, assess};
use crate::pipeline::{Basis, Context, Entry, Hashes, Output, console, hash, summary};
use crate::tables::write_coverage;

pub fn command(context: &Context) -> Result<Output> {
    refresh(context, context.settings.coverage.network.as_deref().unwrap_or_default())
}

/// With the network that the study names, or else with the one that `site` has just chosen.
pub fn in_run(context: &Context) -> Result<Output> {
    #[derive(Deserialize)]
    struct Chosen {
        stations: Vec<String>,
    }
    let chosen = context.folder.load::<Chosen>(Entry::Site)?;
    let Hashes { study, alerts, .. } = &context.hashes;
    let chosen = chosen.filter(|stored| [study, alerts].contains(&&stored.basis.study_hash));
    let network = context.settings.coverage.network.clone();
    refresh(context, &network.or(chosen.map(|stored| stored.result.stations)).unwrap_or_default())
}

/// The study's terms, with a warning if they contradict each other.
pub fn terms(context: &Context) -> Result<AlertSettings> {
    let terms = context.settings.coverage.terms()?;
    if terms.relay_min.is_some_and(|relay_min| relay_min < terms.processing_min) {
        console::warn(
            "the relay delivers a look before it is processed: --relay-min counts from the look, \
             so it should include --processing-min",
        );
    }
    Ok(terms)
}

fn refresh(context: &Context, network: &[String]) -> Result<Output> {
    let Context { hashes, .. } = context;
    let terms = terms(context)?;
    let input_hash = hash("coverage", &(&hashes.alerts, network, terms));
    let basis = Basis { input_hash, study_hash: hashes.alerts.clone() };
    let stored: Option<Assessment> = load_fresh(context, Entry::Coverage, &basis)?;
    // Earlier releases stored less.
    let is_whole = |stored: &Assessment| {
        stored.figures.breakdown.is_some()
            && stored.area_seen.is_empty() == context.study.region().is_none()
    };
    let assessment = match stored.filter(is_whole) {
        Some(stored) => stored,
        None => {
            let assessment = work_out(context, network, &terms)?;
            store(context, Entry::Coverage, &basis, &assessment, &assessment.by_target)?;
            assessment
        }
    };
    context.remember()?;
    Ok(summary::alerts::coverage(&assessment, &context.folder.table("coverage")))
}

fn work_out(context: &Context, network: &[String], terms: &AlertSettings) -> Result<Assessment> {
    let Some(workers) = &context.workers else {
        return assess(&context.study, network, terms, &console::monitor());
    };
    let parts = Parts::new(&context.study, terms, workers.parts())?;
    parts.assess(network, &console::monitor(), &|part| workers.looks(part, parts.count()))
}

/// A stored result, if both it and its table of targets are fresh.
pub fn load_fresh<T: DeserializeOwned>(
    context: &Context,
    entry: Entry,
    basis: &Basis,
) -> Result<Option<T>> {
    let (folder, table) = (&context.folder, entry.table_of_targets());
    if !folder.is_fresh(table, &basis.input_hash)? {
        return Ok(None);
    }
    folder.export(table)?;
    folder.load_fresh(entry, basis)
}

/// Stores a result with its table of targets.
pub fn store(
    context: &Context,
    entry: Entry,
    basis: &Basis,
    result: &impl Serialize,
    by_target: &[TargetFigures],
) -> Result<()> {
    let (folder, table) = (&context.folder, entry.table_of_targets());
    let path = folder.table(table.names[0]);
    folder
        .commit(table, vec![write_coverage(&path, table.product, &basis.input_hash, by_target)?])?;
    folder.store(entry, basis, result)
}
