//! What Python asks for, and which stage does it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Instant;

use crate::coverage::Parts;
use crate::design::Launches;
use crate::files::{self, MemoryFolder};
use crate::trade::Trade;
use crate::{Error, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::console::{self, Output};
use super::context::{self, Context, Workers};
use super::invocation::Invocation;
use super::options::{Common, Format};
use super::report::Page;
use super::settings::Settings;
use super::stages;
use super::stored::{Entry, Tables};
use super::time_limits::limited;
use super::unused::GivenFlags;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Job {
    /// A command's name, or one of the requests in [`Job::run`].
    stage: String,
    settings: Settings,
    /// What the output folder remembered when the study was made.
    recalled: Settings,
    /// The flags that this call's own arguments stand for.
    flags: Vec<String>,
    config: Option<PathBuf>,
    /// Without it, the folder is in memory.
    out: Option<PathBuf>,
    fresh: bool,
    csv: bool,
    pub threads: Option<u16>,
    /// With an executor, into how many parts to divide the work.
    pub parts: Option<usize>,
    /// On a worker, which of them to do.
    part: usize,
    batch: String,
    seconds_left: Option<f64>,
    tables: Option<String>,
    mps: Option<PathBuf>,
    against: Option<String>,
    detections: Vec<String>,
    site: Option<String>,
    tolerance: Option<f64>,
    sweep_tables: bool,
}

/// What the calls on one study share.
pub struct Shared {
    pub folder: MemoryFolder,
    /// Stages take turns in it, as they do in a folder on a disk.
    pub turn: Mutex<()>,
    pub launches: Launches,
}

pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(Error::input)
}

pub struct Answer {
    pub output: Output,
    /// The files that belong to it, by name. They are copied, since a later stage may replace them.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Answer {
    fn bare(json: Value) -> Self {
        Self { output: Output::new(&json, String::new()), files: BTreeMap::new() }
    }
}

impl Job {
    pub fn input_files(&mut self) -> Vec<&mut String> {
        let of_study = self.settings.input_files().chain(self.recalled.input_files());
        of_study.chain(&mut self.against).chain(&mut self.detections).collect()
    }

    pub fn run(&self, memory: &Shared, workers: Option<Box<dyn Workers>>) -> Result<Answer> {
        let common = Common {
            config: self.config.clone(),
            out: self.out.clone().unwrap_or_else(|| memory.folder.path().to_owned()),
            format: if self.csv { Format::Csv } else { Format::Parquet },
            // Each call has its study's inputs, whatever the last one had.
            fresh: true,
            recalled: Some(self.recalled.inputs.clone()),
            ..Common::default()
        };
        let open = |command| Context::open(command, &common, self.settings.clone());
        match self.stage.as_str() {
            "settings" => return self.merge(common),
            "looks" => return self.looks(&open("coverage")?),
            "designs" => return self.designs(&open("trade")?),
            "flights" => return self.flights(&open("system")?),
            "page" => return Ok(Answer::bare(json!(Page::new(&open("report")?)?))),
            _ => {}
        }
        let mut call = self.invocation();
        let mut context = call.open(&common)?;
        if let Some(context) = &mut context {
            if self.stage == "describe" {
                let output = Output::new(&json!({}), context.study.describe());
                return Ok(Answer { output, files: BTreeMap::new() });
            }
            context.launches = memory.launches.clone();
            if workers.is_some() && self.out.is_none() {
                self.forget_finished_work(context)?;
            }
            context.workers = workers;
            // A table in memory can be out of date only because an earlier call had other inputs.
            let checks_tables = self.stage == "validate" && self.detections.is_empty();
            if checks_tables && self.out.is_none() && context.folder.has_any(Tables::ACCESS) {
                stages::access::refresh(context)?;
            }
        }
        // The files are read while the context holds the folder's lock.
        Ok(self.with_files(call.answer(&common, context.as_ref())?, &common.out))
    }

    fn invocation(&self) -> Invocation {
        let (command, flags) = (self.stage.clone(), self.flags.clone());
        Invocation {
            given: GivenFlags { command, flags, inputs_are_remembered: false },
            settings: self.settings.clone(),
            tables: self.tables.as_ref().map(PathBuf::from),
            mps: self.mps.clone(),
            validate: stages::validate::Flags {
                against: self.against.as_ref().map(PathBuf::from),
                detections: self.detections.iter().map(PathBuf::from).collect(),
                site: self.site.clone(),
                tolerance: self.tolerance,
            },
            sweep_tables: self.sweep_tables,
        }
    }

    /// Whoever tries an executor on a question that was just answered means to see it do the work.
    fn forget_finished_work(&self, Context { folder, .. }: &Context) -> Result<()> {
        let is_unfinished = self.stage == "trade"
            && folder.load::<Trade>(Entry::Trade)?.is_some_and(|trade| trade.result.stopped_early);
        if !is_unfinished {
            // It is not there if the stage has not run yet.
            let table = if self.stage == "system" { Tables::SYSTEM.names[0] } else { &self.stage };
            let _ = files::remove(&folder.table(table));
        }
        Ok(())
    }

    /// The settings over the study file's, and what the output folder remembers.
    fn merge(&self, common: Common) -> Result<Answer> {
        let common = Common { fresh: self.fresh, recalled: None, ..common };
        let settings = context::given(&common, self.settings.clone())?;
        Ok(Answer::bare(json!({"settings": settings, "recalled": context::recall(&common)?})))
    }

    fn looks(&self, context: &Context) -> Result<Answer> {
        let terms = context.settings.coverage.terms()?;
        let parts = Parts::new(&context.study, &terms, self.parts.unwrap_or(1))?;
        let looks = parts.search(self.part, &console::monitor())?;
        Ok(Answer { files: [("looks".to_owned(), looks)].into(), ..Answer::bare(Value::Null) })
    }

    fn designs(&self, context: &Context) -> Result<Answer> {
        let mut question = stages::trade::question(context)?;
        question.stop = limited(&context.stop, self.seconds_left, Instant::now());
        let (batch, parts) = (from_json(&self.batch)?, self.parts.unwrap_or(1));
        Ok(Answer::bare(json!(question.evaluate_batch(
            &context.study,
            &batch,
            self.part,
            parts
        )?)))
    }

    fn flights(&self, context: &Context) -> Result<Answer> {
        let mut question = stages::system::question(context)?;
        question.siting.stop = limited(&context.stop, self.seconds_left, Instant::now());
        let (batch, parts) = (from_json(&self.batch)?, self.parts.unwrap_or(1));
        let flights = question.fly_part(&context.study, &batch, self.part, parts)?;
        Ok(Answer { files: [("flights".to_owned(), flights)].into(), ..Answer::bare(Value::Null) })
    }

    fn with_files(&self, output: Output, folder: &Path) -> Answer {
        let read = |name: String| Some((name.clone(), files::read(&folder.join(name)).ok()?));
        let files = self.file_names(&output.json, folder).into_iter().filter_map(read).collect();
        Answer { output, files }
    }

    /// What the stage that gave this `json` has stored.
    fn file_names(&self, json: &Value, folder: &Path) -> Vec<String> {
        let has = |key: &str| !json[key].is_null();
        let (tables, entries): (&[Tables], &[Entry]) = match self.stage.as_str() {
            "propagate" => (&[Tables::EPHEMERIS], &[]),
            "access" => (&[Tables::ACCESS], &[]),
            "segment" => (&[Tables::COEFFICIENTS], &[]),
            "coverage" => (&[Tables::COVERAGE], &[Entry::Coverage]),
            "hindcast" => (&[Tables::HINDCAST], &[Entry::Hindcast]),
            "site" if has("stopped_in") => (&[], &[]),
            "site" if has("expected_contact_price") => (
                &[Tables::CONTACTS, Tables::SCHEDULE],
                if self.tables.is_some() { &[] } else { &[Entry::Site] },
            ),
            "site" if self.tables.is_some() && self.settings.site.schedule.is_none() => (&[], &[]),
            "site" if self.tables.is_some() => (&[Tables::SCHEDULE], &[]),
            "site" if has("alert_min") => (&[Tables::ALERT_SITE], &[Entry::AlertSite]),
            "site" => (&[Tables::SCHEDULE], &[Entry::Site]),
            "trade" => (&[Tables::TRADE, Tables::TRADE_COVERAGE], &[Entry::Trade]),
            "design" if json["passes"] == 2 => (&[], &[Entry::TwoPassDesign]),
            "design" => (&[], &[Entry::OnePassDesign]),
            "plan" => (&[Tables::PLAN], &[Entry::Plan]),
            "system" => (&[Tables::SYSTEM], &[Entry::System]),
            "compare" => (&[], &[Entry::Compare]),
            "run" => (&Tables::ALL, &Entry::ALL),
            _ => (&[], &[]),
        };
        let tables = tables.iter().flat_map(|tables| tables.names);
        let mut names: Vec<String> = tables.map(|name| format!("{name}.parquet")).collect();
        names.extend(entries.iter().map(|entry| entry.file_name()));
        let (plan, report) =
            if self.stage == "run" { (&json["plan"], &json["report"]) } else { (json, json) };
        let system = if self.stage == "run" { &json["system"] } else { json };
        let listed = [
            &plan["oem_files"],
            &report["files"],
            &system["flight_files"],
            &system["plan"]["oem_files"],
        ];
        for path in listed.into_iter().filter_map(Value::as_array).flatten() {
            let path = Path::new(path.as_str().unwrap_or_default());
            names.push(path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into_owned());
        }
        names
    }
}
