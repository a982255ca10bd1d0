//! Settings to and from TOML.

use std::path::Path;

use super::cloud::CloudSetting;
use super::inputs::is_region_file;
use super::layers::Settings;
use super::values::{explain, unknown_key};
use crate::formats::Source;
use crate::pipeline::console;
use crate::pipeline::stored::check_format_version;
use crate::study::builtin;
use crate::{Error, Result, files};

pub const BUILTIN_STUDY: &str = include_str!("../../../config/builtin.toml");

/// Reads a study file. Its paths become absolute.
pub fn read(path: &Path) -> Result<Settings> {
    let text = console::with_warnings(|warnings| Source::read(path)?.text(warnings))?;
    let mut settings = parse(&text).map_err(|error| error.at(path.display()))?;
    settings.resolve_paths(path.parent().unwrap_or(Path::new("")))?;
    Ok(settings)
}

pub fn parse(text: &str) -> Result<Settings> {
    let version = text
        .parse::<toml::Table>()
        .ok()
        .and_then(|table| table.get("format_version")?.as_integer());
    check_format_version(version.unwrap_or(0).unsigned_abs())?;
    let settings: Settings = toml::from_str(text).map_err(|error| {
        let line = error
            .span()
            .map_or(1, |span| 1 + text.bytes().take(span.start).filter(|b| *b == b'\n').count());
        explain_in_file(error.message()).at(format!("line {line}"))
    })?;
    settings.check_finite().map(|()| settings)
}

/// A key that is unknown where it stands may belong to another section.
fn explain_in_file(message: &str) -> Error {
    let error = explain(message);
    let Some(key) = unknown_key(message) else { return error };
    let all = serde_json::json!(Settings::default());
    match all.as_object().into_iter().flatten().find(|(_, section)| section.get(key).is_some()) {
        Some((section, _)) => error.hint(format!("it belongs under [{section}]")),
        None => error,
    }
}

/// The settings that are set, without empty sections.
pub fn to_toml(settings: &Settings) -> Result<String> {
    let mut table = toml::Table::try_from(settings).map_err(Error::input)?;
    table.retain(|_, section| section.as_table().is_none_or(|keys| !keys.is_empty()));
    Ok(table.to_string())
}

impl Settings {
    /// Makes every path absolute, so that a remembered study works from any folder.
    pub fn resolve_paths(&mut self, base: &Path) -> Result<()> {
        let resolve = |path: &mut String| {
            let whole = std::path::absolute(base.join(&path))
                .map_err(|cause| Error::io(Path::new(path), cause))?;
            *path = whole.to_string_lossy().into_owned();
            Ok(())
        };
        self.update.output.iter_mut().try_for_each(resolve)?;
        self.input_files()
            .filter(|path| !files::is_in_memory(Path::new(path)))
            .try_for_each(resolve)
    }

    /// Whether a study file could name all of its inputs, as it cannot a table in memory.
    pub fn is_on_disk(&self) -> bool {
        self.clone().input_files().all(|path| !files::is_in_memory(Path::new(path)))
    }

    /// The path of each file that the study reads.
    pub fn input_files(&mut self) -> impl Iterator<Item = &mut String> {
        let inputs = &mut self.inputs;
        let lists = [
            &mut inputs.elements,
            &mut inputs.ephemerides,
            &mut inputs.targets,
            &mut inputs.risk_areas,
            &mut inputs.stations,
            &mut self.run.existing_stations,
            &mut self.hindcast.detections,
        ];
        let regions = inputs.regions.iter_mut().flatten().filter(|region| is_region_file(region));
        let cloud = inputs.cloud.as_mut().and_then(CloudSetting::file);
        let all = lists.into_iter().flatten().flatten().chain(regions).chain(cloud);
        let all = all.chain(&mut self.plan.track);
        all.filter(|path| !path.starts_with(builtin::PREFIX))
    }
}
