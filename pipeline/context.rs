//! What every stage is given: the merged settings, the study and the output folder.

use std::path::Path;

use blastoff::tables::{FORMAT_VERSION, Pending};
use blastoff::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cli::Common;
use crate::folder::Folder;
use crate::settings::{self, Inputs, Settings};
use crate::study::Study;
use crate::{builtin, console};

const MEMORY: &str = "remembered.toml";

pub struct Context {
    pub settings: Settings,
    /// The part of the settings that does not come from the built-in study.
    pub chosen: Settings,
    pub study: Study,
    pub folder: Folder,
    /// Whether this command asks for other inputs than the folder remembers.
    pub departs: bool,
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
    let memory = common.out.join(MEMORY);
    if common.fresh || !memory.exists() {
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
    let mut settings = chosen.over(&settings::parse(builtin::STUDY)?)?;
    if chosen.site.is_about_money() {
        settings.site.count = chosen.site.count;
    }
    Ok(settings)
}

impl Context {
    pub fn open(common: &Common, flags: Settings) -> Result<Self> {
        let given = given(common, flags)?;
        let folder = Folder::open(&common.out, common.wants_csv())?;
        let (remembered, forget) = (recall(common)?, how_to_forget(common));
        let chosen = given.over(&remembered)?;
        let settings = complete(&chosen)?;
        let recalls = chosen.inputs != given.inputs;
        let study =
            Study::load(&settings.inputs, &chosen.inputs).map_err(|error| match recalls {
                true => Error::new(error.kind(), format!("{error}\n  note: {forget}")),
                false => error,
            })?;
        let config = common.config.as_ref().map(|path| path.display().to_string());
        let flagged =
            (config.is_none() && given.inputs != Inputs::default()).then(|| "flags".to_owned());
        let recalled = recalls.then(|| format!("remembered in {}", common.out.display()));
        let origins: Vec<String> = [config, flagged, recalled].into_iter().flatten().collect();
        let origin = if origins.is_empty() { "built-in".to_owned() } else { origins.join(", ") };
        console::note(&format!("study ({origin}): {}", study.describe()));
        let departs = common.fresh || chosen.inputs != remembered.inputs;
        Ok(Self { settings, chosen, study, folder, departs })
    }

    /// Whether the satellites are the user's: neither the built-in study's, of which `init` writes
    /// a copy, nor just those of this folder's plan.
    pub fn has_own_satellites(&self) -> Result<bool> {
        let (own, built_in) = (&self.settings.inputs, complete(&Settings::default())?.inputs);
        let is_planned =
            |path: &String| self.folder.name_of(path).is_some_and(|name| name.starts_with("plan-"));
        Ok(own.orbits.is_some() && own.orbits != built_in.orbits
            || own.elements.is_some()
            || !own.ephemerides.iter().flatten().all(is_planned))
    }

    /// Notes the inputs in the folder. It follows each write, so bad input is never remembered.
    pub fn remember(&self) -> Result<()> {
        let path = self.folder.file(MEMORY);
        let memory = Settings {
            format_version: Some(FORMAT_VERSION),
            inputs: self.chosen.inputs.clone(),
            ..Settings::default()
        };
        let text = format!(
            "# The inputs that this folder was made from. --fresh forgets them.\n{}",
            settings::to_toml(&memory)?
        );
        match std::fs::read_to_string(&path) {
            Ok(known) if known == text => Ok(()),
            Err(_) if memory.inputs == Inputs::default() => Ok(()),
            _ => Pending::replace(&path, text.as_bytes()),
        }
    }

    /// Brings tables up to date, and says whether they had to be made. `make` gives them in order.
    pub fn refresh(
        &self,
        names: &[&str],
        hash: &str,
        make: impl FnOnce() -> Result<Vec<Pending>>,
    ) -> Result<bool> {
        let is_stale = !self.folder.is_fresh(names, hash)?;
        if is_stale {
            self.folder.commit(names, make()?)?;
        } else {
            self.folder.export(names)?;
        }
        self.remember().map(|()| is_stale)
    }

    /// The result stored under these input and study hashes, or else a new one, which is stored.
    pub fn result<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        hashes: (&str, &str),
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let result = self.folder.fresh_or(name, hashes, compute)?;
        self.remember().map(|()| result)
    }
}
