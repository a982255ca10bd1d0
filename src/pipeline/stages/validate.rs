//! `validate`: rechecks the stored tables, or compares them with another tool's report, or checks
//! the looks against real detections.

use std::path::PathBuf;

use super::{access, segment};
use crate::formats::{Source, read_detections};
use crate::pipeline::{Basis, Context, Entry, Output, Stored, Tables, console, summary};
use crate::segment::Coefficients;
use crate::siting::Selection;
use crate::study::Segmentation;
use crate::system::System;
use crate::tables::{
    AccessTable, COEFFICIENT_TABLES, Stamp, read_coefficients, read_contacts, read_schedule,
};
use crate::validate::{DetectionCheck, Report, Validation};
use crate::{Error, ErrorKind, Result};

#[derive(Default, clap::Args)]
pub struct Flags {
    /// Compare with an STK access report, a GMAT contact report or an access table
    #[arg(long, value_name = "FILE")]
    pub against: Option<PathBuf>,
    /// Check the looks against these real detections, as from NASA FIRMS; repeatable
    #[arg(long, value_name = "FILE", conflicts_with = "against")]
    pub detections: Vec<PathBuf>,
    /// The site that the report is about, if it does not say [default: the one that fits best]
    #[arg(long, value_name = "ID", requires = "against")]
    pub site: Option<String>,
    /// The largest error to accept [default: 1 against a report, 180 for detections; alone, the
    /// limit is always 2 ms]
    #[arg(long, value_name = "S")]
    pub tolerance: Option<f64>,
}

pub fn command(context: &Context, flags: &Flags) -> Result<Output> {
    flags.tolerance.map(Report::check_tolerance).transpose()?;
    if !flags.detections.is_empty() {
        return detections(context, &flags.detections, flags.tolerance);
    }
    let Some(path) = &flags.against else {
        if flags.tolerance.is_some() {
            console::warn("--tolerance is used only with --against or --detections");
        }
        return recheck_and_store(context);
    };
    let start = context.study.span().start();
    let mut report = console::with_warnings(|warnings| Report::read(path, start, warnings))?;
    report.site = flags.site.clone();
    report.tolerance_s = flags.tolerance.unwrap_or(report.tolerance_s);
    against(context, &report)
}

fn detections(context: &Context, paths: &[PathBuf], tolerance_s: Option<f64>) -> Result<Output> {
    let tolerance_s = tolerance_s.unwrap_or(DetectionCheck::DEFAULT_TOLERANCE_S);
    let date_order = context.settings.inputs.date_order;
    let check = console::with_warnings(|warnings| {
        let mut detections = Vec::new();
        for path in paths {
            detections.extend(read_detections(&Source::read(path)?, date_order, warnings)?);
        }
        DetectionCheck::run(&context.study, &detections, tolerance_s, warnings)
    })?;
    Ok(summary::validate::detections(&check))
}

/// The stored result if the tables have not changed since, or a new one.
pub fn in_run(context: &Context) -> Result<Output> {
    let validation = context.result(Entry::Validation, &basis(context), || recheck(context))?;
    Ok(summary::validate::output(&validation, &[]))
}

fn basis(context: &Context) -> Basis {
    let Context { hashes, folder, .. } = context;
    Basis { input_hash: hashes.validation(folder), study_hash: hashes.access.clone() }
}

/// Tables are made only where there are none. Those that are there are checked as they stand.
fn recheck_and_store(context: &Context) -> Result<Output> {
    let Context { settings, study, folder, .. } = context;
    if !folder.has_any(Tables::ACCESS) {
        access::refresh(context)?;
        let can_segment = study.check_segmentation(settings.segment.segmentation()).is_ok();
        if can_segment && !folder.has_any(Tables::COEFFICIENTS) {
            segment::coefficients(context)?;
        }
    }
    let validation = recheck(context)?;
    folder.store(Entry::Validation, &basis(context), &validation)?;
    let older = folder.older(&[Tables::ACCESS, Tables::COEFFICIENTS]);
    Ok(summary::validate::output(&validation, &older))
}

fn against(context: &Context, report: &Report) -> Result<Output> {
    let Context { study, hashes, folder, .. } = context;
    if !folder.has_any(Tables::ACCESS) {
        access::refresh(context)?;
    }
    let mut validation = Validation::default();
    let is_of_other_study = access_hash(context)?.is_some_and(|stored| stored != hashes.access);
    let (table, older) = if context.has_new_inputs && is_of_other_study {
        console::warn(
            "the stored table is of other inputs and is left alone; the report is compared with \
             a new search",
        );
        (Some(study.access(&console::monitor())?), Vec::new())
    } else {
        (read_windows(context, &mut validation)?, folder.older(&[Tables::ACCESS]))
    };
    if let Some(table) = table {
        console::with_warnings(|warnings| {
            validation.check_against(study, &table, report, warnings)
        })?;
    }
    Ok(summary::validate::output(&validation, &older))
}

fn recheck(context: &Context) -> Result<Validation> {
    let mut validation = Validation::default();
    if let Some(table) = read_windows(context, &mut validation)? {
        validation.check_windows(&context.study, &table, &console::monitor())?;
        if context.folder.has_any(Tables::COEFFICIENTS) {
            recheck_coefficients(context, &table, &mut validation)?;
        }
    }
    recheck_system(context, &mut validation)?;
    Ok(validation)
}

fn recheck_system(context: &Context, validation: &mut Validation) -> Result<()> {
    let Context { study, hashes, folder, .. } = context;
    let stored = match folder.load::<System>(Entry::System)? {
        None if !folder.has_any(Tables::SYSTEM) => return Ok(()),
        Some(stored) if stored.basis.study_hash != hashes.study => {
            console::warn(
                "the system is of earlier inputs, and is not checked; `blastoff system` renews it",
            );
            return Ok(());
        }
        stored => stored.ok_or_else(|| Error::input("system.json is missing or damaged")),
    };
    let checked = stored.and_then(|stored| {
        let coefficients = read_coefficients(&folder.file("system"))?;
        validation.check_system(study, &stored.result, &coefficients, &console::monitor())
    });
    match checked {
        Err(error) if error.kind() == ErrorKind::Stopped => return Err(error),
        Err(error) => validation.record("system", [on_one_line(&error)], ""),
        Ok(()) => {}
    }
    Ok(())
}

fn recheck_coefficients(
    context: &Context,
    table: &AccessTable,
    validation: &mut Validation,
) -> Result<()> {
    let Context { study, hashes, folder, .. } = context;
    // Reading checks that the segments follow one another and that each coefficient lies in one.
    let coefficients = match read_coefficients(folder.path()) {
        Ok(coefficients) => coefficients,
        Err(error) => {
            validation.record("segments", [on_one_line(&error)], "");
            return Ok(());
        }
    };
    let hash_of = |name: &str| Stamp::read(&folder.table(name)).ok()?.input_hash;
    let expected = hashes.coefficients(Segmentation::of(study, &coefficients));
    if COEFFICIENT_TABLES.iter().all(|name| hash_of(name).is_some_and(|stored| stored != expected))
    {
        console::warn(
            "the coefficient tables are of earlier inputs, and are not checked; `blastoff segment` \
             renews them",
        );
        return Ok(());
    }
    validation.check_coefficients(study, table, &coefficients, &console::monitor())?;
    let unmarked = COEFFICIENT_TABLES.iter().filter(|name| hash_of(name).is_none());
    validation.add_faults(
        "segments",
        unmarked.map(|name| format!("the {name} table has no hash of its inputs")),
    );
    recheck_schedule(context, &coefficients, validation)
}

/// If the folder's choice of stations was made on these `coefficients`.
fn recheck_schedule(
    context: &Context,
    coefficients: &Coefficients,
    validation: &mut Validation,
) -> Result<()> {
    let Context { hashes, folder, .. } = context;
    let Some(Stored { basis, result: selection, .. }) = folder.load::<Selection>(Entry::Site)?
    else {
        return Ok(());
    };
    let Some(rules) = selection.rules else { return Ok(()) };
    let hash = Stamp::read(&folder.table("schedule")).ok().and_then(|stamp| stamp.input_hash);
    let is_of_these = basis.study_hash == hashes.study
        && (rules.phases, rules.duration_s)
            == (coefficients.phases.len(), coefficients.phases[0].duration_s())
        && hash.is_none_or(|hash| hash == basis.input_hash);
    if !is_of_these {
        console::warn(
            "the schedule is of other tables, and is not checked; `blastoff site` renews it",
        );
        return Ok(());
    }
    let has_bookings = selection.answer.performance.expected_contact_price.is_some();
    let contacts =
        has_bookings.then(|| read_contacts(&folder.table("contacts"), coefficients)).transpose();
    match (read_schedule(&folder.table("schedule")), contacts) {
        (Ok(schedule), Ok(contacts)) => validation.check_schedule(
            coefficients,
            &selection,
            &rules,
            &schedule,
            contacts.as_deref(),
        ),
        (Err(error), _) | (_, Err(error)) => {
            validation.record("schedule", [on_one_line(&error)], "")
        }
    }
    Ok(())
}

/// The access table's hash. Only a table from a newer release is an error; a damaged one has none.
fn access_hash(context: &Context) -> Result<Option<String>> {
    match Stamp::read(&context.folder.table("access")) {
        Err(newer) if newer.kind() == ErrorKind::Input => Err(newer),
        stamp => Ok(stamp.ok().and_then(|stamp| stamp.input_hash)),
    }
}

/// The access table, with the checks that it can be read and is of these inputs.
fn read_windows(context: &Context, validation: &mut Validation) -> Result<Option<AccessTable>> {
    let hash = access_hash(context)?;
    let table = AccessTable::read(&context.folder.table("access"), context.study.span().start());
    let fault = match (&table, hash) {
        (Err(error), _) => Some(on_one_line(error)),
        (_, None) => Some("the access table has no hash of its inputs".to_owned()),
        (_, Some(stored)) if stored != context.hashes.access => {
            Some("the inputs have changed: run `blastoff access`".to_owned())
        }
        _ => None,
    };
    validation.record("metadata", fault, "the access table is of these inputs");
    Ok(table.ok())
}

fn on_one_line(error: &Error) -> String {
    error.to_string().replace("\n  ", "; ")
}
