//! What every stage is given: the merged settings, the study and the output folder.

use std::path::Path;
use std::time::Instant;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::console;
use super::folder::Folder;
use super::freshness::{Hashes, with};
use super::options::Common;
use super::settings::{self, Inputs, Settings};
use super::stored::{Basis, Entry, Tables};
use crate::design::Launches;
use crate::detection::Sensor;
use crate::monitor::Stop;
use crate::study::{self, Origin, Role, Study};
use crate::system::Batch;
use crate::tables::{FIRST_FORMAT_VERSION, Pending, TradeRow};
use crate::trade::DesignBatch;
use crate::{Error, Result, files};

const MEMORY: &str = "remembered.toml";

pub struct Context {
    pub settings: Settings,
    /// The part of the settings that does not come from the built-in study.
    pub chosen: Settings,
    /// The inputs that this command's flags and study file give.
    given: Inputs,
    /// Where the inputs come from, in words.
    pub origin: String,
    /// How to read the plan's track.
    pub track_reading: Inputs,
    pub study: Study,
    pub hashes: Hashes,
    pub folder: Folder,
    /// Whether this command asks for other inputs than the folder remembers.
    pub has_new_inputs: bool,
    /// When the command began, from which a time limit counts.
    pub began: Instant,
    /// The switch that an interrupt throws.
    pub stop: Stop,
    pub workers: Option<Box<dyn Workers>>,
    /// Those that the stages of one run share.
    pub launches: Launches,
}

/// Other processes, which have the same study and settings, for `coverage`, `trade` and `system`
/// to share their work with.
pub trait Workers {
    /// Into how many parts to divide the work.
    fn parts(&self) -> usize;
    /// The looks of one `part` of so many.
    fn looks(&self, part: usize, count: usize) -> Result<Vec<u8>>;
    /// The rows of all parts of a batch.
    fn evaluate(&self, batch: &DesignBatch) -> Result<Vec<TradeRow>>;
    /// The flights of all parts of a batch.
    fn fly(&self, batch: &Batch, seconds_left: Option<f64>) -> Result<Vec<u8>>;
}

/// The flags over the config file.
pub fn given(common: &Common, mut flags: Settings) -> Result<Settings> {
    flags.check_finite()?;
    flags.resolve_paths(Path::new(""))?;
    match &common.config {
        Some(path) => flags.over(&settings::read(path)?),
        None => Ok(flags),
    }
}

/// The inputs that the output folder remembers, unless `--fresh` is given.
pub fn recall(common: &Common) -> Result<Settings> {
    if let Some(inputs) = common.recalled.clone() {
        return Ok(Settings { inputs, ..Settings::default() });
    }
    let memory = common.out.join(MEMORY);
    if common.fresh || !files::exists(&memory) {
        return Ok(Settings::default());
    }
    let inputs = settings::read(&memory).map_err(|error| error.hint(how_to_forget(common)))?.inputs;
    Ok(Settings { inputs, ..Settings::default() })
}

fn how_to_forget(common: &Common) -> String {
    format!("{} remembers its inputs, and --fresh forgets them", common.out.display())
}

/// `chosen` over the built-in study.
pub fn complete(chosen: &Settings) -> Result<Settings> {
    let mut settings = chosen.over(&settings::parse(settings::BUILTIN_STUDY)?)?;
    if chosen.site.is_about_money() {
        settings.site.count = chosen.site.count;
    }
    Ok(settings)
}

/// Whether `inputs` give any satellite but the built-in study's, of which `init` writes a copy.
fn names_own_satellites(inputs: &Inputs) -> Result<bool> {
    let built_in = complete(&Settings::default())?.inputs;
    Ok(inputs.orbits.is_some() && inputs.orbits != built_in.orbits
        || inputs.elements.is_some()
        || inputs.ephemerides.is_some())
}

/// Whether there are fires, and the targets are not the built-in study's or a copy of them.
fn has_own_fires(study: &Study) -> bool {
    let is_built_in = |role: Role| {
        let mut files = study.origins().iter().filter(|origin| origin.role == role);
        files.next().is_some_and(|only| only.nature.is_some()) && files.next().is_none()
    };
    let is_the_usual =
        is_built_in(Role::Targets) && is_built_in(Role::RiskAreas) && study.region().is_none();
    !is_the_usual && study.targets().iter().any(|target| !target.is_storm())
}

/// A trade adds to the satellites that are `given` to its own command. Those that the folder
/// remembers may be an earlier trade's answer, and the built-in one does not exist.
fn already_flying(given: &Inputs, merged: &Inputs) -> Result<Inputs> {
    if names_own_satellites(given)? {
        return Ok(merged.clone());
    }
    // Flags that choose among satellites must not pass unheeded.
    let (satellites, hardware) = (given.satellites.clone(), given.hardware.clone());
    Ok(Inputs { satellites, hardware, ..merged.without_satellites() })
}

/// A choice among sensors needs a study in which fires can be too weak.
fn allow_for_sensors(inputs: &mut study::Inputs, settings: &Settings, warnings: &mut Vec<String>) {
    let is_given =
        inputs.least_power_mw.is_some() || inputs.sensor.is_some_and(|one| one != Sensor::Own);
    let Some(weakest_mw) = settings.trade.weakest_sensor_mw().filter(|_| !is_given) else { return };
    inputs.least_power_mw = Some(weakest_mw);
    if !(inputs.elements.is_empty() && inputs.orbits.is_empty() && inputs.ephemerides.is_empty()) {
        warnings.push(format!(
            "a flying satellite with no least power of its own is given the weakest sensor's, \
             {weakest_mw} MW; --least-power-mw changes that"
        ));
    }
}

/// Says in one line how each of the user's files of places, and any map, was read.
fn note_readings(study: &Study) {
    for Origin { file, reading, nature, .. } in study.origins() {
        if let (Some(reading), None) = (reading, nature) {
            console::note(&format!("read {file}: {}", reading.summary));
        }
    }
}

/// Where the inputs come from, in words.
fn describe_origin(common: &Common, given: &Settings, uses_memory: bool) -> String {
    let mut origins = Vec::new();
    if let Some(path) = &common.config {
        origins.push(path.display().to_string());
    } else if given.inputs != Inputs::default() {
        origins.push("flags".to_owned());
    }
    if uses_memory {
        origins.push(format!("remembered in {}", common.out.display()));
    }
    if origins.is_empty() { "built-in".to_owned() } else { origins.join(", ") }
}

impl Context {
    /// With the study that a `command` needs. A trade's has only the satellites that are already
    /// flying, and a hindcast's has real fires over their own span.
    pub fn open(command: &str, common: &Common, flags: Settings) -> Result<Self> {
        let is_for_trade = command == "trade";
        let load = match command {
            "trade" => Study::load_for_trade,
            "hindcast" => Study::load_for_hindcast,
            _ => Study::load,
        };
        let began = Instant::now();
        let mut given = given(common, flags)?;
        let track_reading = given.take_track_reading();
        let mut folder = Folder::open(&common.out, common.wants_csv())?;
        let remembered = recall(common)?;
        let chosen = given.over(&remembered)?;
        let mut settings = complete(&chosen)?;
        let uses_memory = chosen.inputs != given.inputs;
        let inputs = if is_for_trade {
            already_flying(&given.inputs, &settings.inputs)?
        } else {
            settings.inputs.clone()
        };
        if inputs != settings.inputs && names_own_satellites(&chosen.inputs)? {
            console::caution(
                "the satellites that the folder remembers do not count as flying; to add to them, \
                 give them to this command",
            );
        }
        let loaded = console::with_warnings(|warnings| {
            let mut inputs = inputs.for_study(chosen.inputs.start)?;
            if is_for_trade {
                allow_for_sensors(&mut inputs, &settings, warnings);
            }
            load(&inputs, warnings)
        });
        let study = match loaded {
            Err(error) if uses_memory => {
                let noted = format!("{error}\n  note: {}", how_to_forget(common));
                return Err(Error::new(error.kind(), noted));
            }
            loaded => loaded?,
        };
        if has_own_fires(&study) {
            settings.design.latitudes.get_or_insert_with(|| "targets".to_owned());
        }
        folder.has_plain_inputs = study.has_plain_inputs();
        // What the folder remembers was described when it was given.
        if given.inputs != Inputs::default() {
            note_readings(&study);
        }
        let origin = describe_origin(common, &given, uses_memory);
        let hashes = Hashes::new(&study, &inputs);
        let has_new_inputs = common.fresh || chosen.inputs != remembered.inputs;
        Ok(Self {
            settings,
            chosen,
            given: given.inputs,
            origin,
            track_reading,
            study,
            hashes,
            folder,
            has_new_inputs,
            began,
            stop: console::stop(),
            workers: None,
            launches: Launches::default(),
        })
    }

    /// The study as `trade` has it. Its warnings have been shown already.
    pub fn study_for_trade(&self) -> Result<(Study, Hashes)> {
        let inputs = already_flying(&self.given, &self.settings.inputs)?;
        let mut for_study = inputs.for_study(self.chosen.inputs.start)?;
        allow_for_sensors(&mut for_study, &self.settings, &mut Vec::new());
        let study = Study::load_for_trade(&for_study, &mut Vec::new())?;
        let hashes = Hashes::new(&study, &inputs);
        Ok((study, hashes))
    }

    /// Whether the satellites are the user's: neither the built-in study's, of which `init` writes
    /// a copy, nor just those of this folder's plan.
    pub fn has_users_satellites(&self) -> Result<bool> {
        let inputs = &self.settings.inputs;
        let is_planned =
            |path: &String| self.folder.name_of(path).is_some_and(|name| name.starts_with("plan-"));
        Ok(names_own_satellites(&Inputs { ephemerides: None, ..inputs.clone() })?
            || !inputs.ephemerides.iter().flatten().all(is_planned))
    }

    /// The `basis` to store a search's result under. One that was interrupted is shown in the
    /// report, but never reused.
    pub fn unless_interrupted(&self, basis: Basis) -> Basis {
        let mark = self.stop.is_requested().then_some("interrupted");
        Basis { input_hash: with(basis.input_hash, mark), ..basis }
    }

    /// Notes the inputs in the folder. It follows each write, so bad input is never remembered.
    pub fn remember(&self) -> Result<()> {
        let path = self.folder.file(MEMORY);
        let memory = Settings {
            format_version: Some(FIRST_FORMAT_VERSION),
            inputs: self.chosen.inputs.clone(),
            ..Settings::default()
        };
        let text = format!(
            "# The inputs that this folder was made from. --fresh forgets them.\n{}",
            settings::to_toml(&memory)?
        );
        match files::read(&path) {
            Ok(known) if known == text.as_bytes() => Ok(()),
            Err(_) if memory.inputs == Inputs::default() => Ok(()),
            _ => Pending::replace(&path, text.as_bytes()),
        }
    }

    /// Brings tables up to date, and says whether they had to be made. `make` gives them in order.
    pub fn refresh(
        &self,
        tables: Tables,
        hash: &str,
        make: impl FnOnce() -> Result<Vec<Pending>>,
    ) -> Result<bool> {
        let is_stale = !self.folder.is_fresh(tables, hash)?;
        if is_stale {
            self.folder.commit(tables, make()?)?;
        } else {
            self.folder.export(tables)?;
        }
        self.remember()?;
        Ok(is_stale)
    }

    /// The stored result if it is fresh; else what `compute` gives, which is stored.
    pub fn result<T: Serialize + DeserializeOwned>(
        &self,
        entry: Entry,
        basis: &Basis,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let result = match self.folder.load_fresh(entry, basis)? {
            Some(result) => result,
            None => {
                let result = compute()?;
                self.folder.store(entry, basis, &result)?;
                result
            }
        };
        self.remember()?;
        Ok(result)
    }
}
