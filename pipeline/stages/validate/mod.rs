//! `validate`: rechecks the stored tables, or compares them with another tool's report.

mod against;
mod coefficients;
mod pairs;
mod windows;

use std::path::PathBuf;

use blastoff::tables::{AccessTable, COEFFICIENT_TABLES, Stamp};
use blastoff::time::{self, Time};
use blastoff::{Error, ErrorKind, Result};
use serde::{Deserialize, Serialize};

use super::{access, segment};
use crate::console::{self, Output, Table, fields, figure};
use crate::context::Context;
use crate::hash;
use pairs::Pairs;

/// Windows listed in the result; all are counted.
const LISTED: usize = 1000;
/// Windows listed on the terminal.
const SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Flags {
    /// Compare with an STK access report, a GMAT contact report or an access table
    #[arg(long, value_name = "FILE")]
    against: Option<PathBuf>,
    /// The site that the report is about, if it does not say [default: the one that fits best]
    #[arg(long, value_name = "ID", requires = "against")]
    site: Option<String>,
    /// The largest edge error to accept against a report; alone, the limit is 2 ms
    #[arg(long, value_name = "S", default_value_t = 1.0)]
    tolerance: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Check {
    pub name: String,
    pub ok: bool,
    pub detail: String,
}

/// A window that only one side has, or whose edges are too far apart.
#[derive(Serialize, Deserialize)]
pub struct Discrepancy {
    /// "missed", "extra" or "shifted".
    pub kind: String,
    pub satellite: String,
    pub site: String,
    pub start: Time,
    pub end: Time,
    pub edge_error_s: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Validation {
    pub ok: bool,
    /// Windows that the table lacks.
    pub missed: usize,
    /// Windows that only the table has.
    pub extra: usize,
    pub shifted: usize,
    pub matched: usize,
    pub max_edge_error_s: f64,
    /// Whether the dense scan covered only some satellites and sites.
    pub sampled: bool,
    pub checks: Vec<Check>,
    pub discrepancies: Vec<Discrepancy>,
}

impl Validation {
    /// Records a check that passes if it found no `faults`.
    fn check(
        &mut self,
        name: &str,
        faults: impl IntoIterator<Item = String>,
        passed: impl Into<String>,
    ) {
        let mut faults = faults.into_iter();
        let detail = faults.next().map(|first| match faults.count() {
            0 => first,
            more => format!("{first}, and {more} more"),
        });
        self.checks.push(Check {
            name: name.to_owned(),
            ok: detail.is_none(),
            detail: detail.unwrap_or_else(|| passed.into()),
        });
        self.ok = self.checks.iter().all(|check| check.ok);
    }

    pub fn table(&self) -> Table {
        let row = |own: &Check| {
            vec![
                own.name.clone(),
                if own.ok { "passed" } else { "FAILED" }.to_owned(),
                own.detail.clone(),
            ]
        };
        Table::new("Checks", &["check", "result", "detail"], self.checks.iter().map(row))
    }

    pub fn output(&self) -> Output {
        let counts = format!(
            "{} matched, {} missed, {} extra, {} shifted",
            self.matched, self.missed, self.extra, self.shifted
        );
        let lines = [
            ("Validation", if self.ok { "passed" } else { "FAILED" }.to_owned()),
            ("Windows", counts),
            ("Largest edge error", format!("{:.6} s", self.max_edge_error_s)),
        ];
        let mut text = fields(&lines) + &self.table().to_string();
        if !self.discrepancies.is_empty() {
            let row = |own: &Discrepancy| {
                vec![
                    own.kind.clone(),
                    own.satellite.clone(),
                    own.site.clone(),
                    time::format(own.start),
                    time::format(own.end),
                    figure(own.edge_error_s, 3),
                ]
            };
            let title = if self.discrepancies.len() > SHOWN {
                "The first discrepancies (--json has more)"
            } else {
                "Discrepancies"
            };
            text += &Table::new(
                title,
                &["", "satellite", "site", "start", "end", "error, s"],
                self.discrepancies.iter().take(SHOWN).map(row),
            )
            .to_string();
        }
        Output { ok: self.ok, ..Output::new(self, text) }
    }
}

pub fn command(context: &Context, flags: &Flags) -> Result<Output> {
    if !(flags.tolerance >= 0.0 && flags.tolerance.is_finite()) {
        return Err(Error::input(format!("{} is not a tolerance", flags.tolerance))
            .hint("give 0 or more seconds"));
    }
    let report = flags.against.as_deref().map(|path| against::read(context, path)).transpose()?;
    if !context.folder.table("access").exists() {
        access::refresh(context)?;
        let has_none = COEFFICIENT_TABLES.iter().all(|name| !context.folder.table(name).exists());
        if report.is_none() && has_none && segment::is_possible(context) {
            segment::coefficients(context)?;
        }
    }
    let Some(report) = report else {
        let validation = recheck(context)?;
        context.folder.store(
            "validation",
            &tables_hash(context),
            &context.study.access_hash,
            &validation,
        )?;
        return Ok(validation.output());
    };
    let mut validation = Validation::default();
    let is_other_study = stamp(context)?.is_some_and(|own| own != context.study.access_hash);
    let pairs = if context.departs && is_other_study {
        console::warn(
            "the stored table is of other inputs and is left alone; the report is compared with a new search",
        );
        Some(Pairs::searched(&context.study)?)
    } else {
        read_windows(context, &mut validation)?.map(|table| Pairs::stored(&context.study, &table))
    };
    if let Some(pairs) = pairs {
        against::compare(&pairs, &report, flags, &mut validation)?;
    }
    Ok(validation.output())
}

/// The stored result if the tables have not changed since, or a new one.
pub fn in_run(context: &Context) -> Result<Output> {
    let hashes = (&tables_hash(context)[..], &context.study.access_hash[..]);
    Ok(context.folder.fresh_or("validation", hashes, || recheck(context))?.output())
}

/// Of the tables' very bytes, so that a result never vouches for a table that was changed after it.
pub fn tables_hash(context: &Context) -> String {
    let content = |name: &&str| {
        std::fs::read(context.folder.table(name)).ok().map(|bytes| hash::of_bytes(&bytes))
    };
    hash::of(
        "validation",
        &(
            &context.study.hash,
            ["access"].iter().chain(COEFFICIENT_TABLES).map(content).collect::<Vec<_>>(),
        ),
    )
}

fn recheck(context: &Context) -> Result<Validation> {
    let mut validation = Validation::default();
    if let Some(table) = read_windows(context, &mut validation)? {
        let pairs = Pairs::stored(&context.study, &table);
        windows::check(&pairs, &table, &mut validation)?;
        coefficients::check(context, &pairs, &table, &mut validation)?;
    }
    Ok(validation)
}

/// The access table's hash. Only a table from a newer release is an error; a damaged one has none.
fn stamp(context: &Context) -> Result<Option<String>> {
    match Stamp::read(&context.folder.table("access")) {
        Err(newer) if newer.kind() == ErrorKind::Input => Err(newer),
        stamp => Ok(stamp.ok().and_then(|own| own.input_hash)),
    }
}

/// The access table, with the checks that it can be read and is of these inputs.
fn read_windows(context: &Context, validation: &mut Validation) -> Result<Option<AccessTable>> {
    let hash = stamp(context)?;
    let table = AccessTable::read(&context.folder.table("access"), context.study.span.start());
    let fault = match (&table, hash) {
        (Err(error), _) => Some(error.to_string().replace("\n  ", "; ")),
        (_, None) => Some("the access table has no hash of its inputs".to_owned()),
        (_, Some(own)) => (own != context.study.access_hash)
            .then(|| "the inputs have changed: run `blastoff access`".to_owned()),
    };
    validation.check("metadata", fault, "the access table is of these inputs");
    Ok(table.ok())
}
