//! Settings to and from TOML.

use std::path::Path;

use blastoff::formats::Source;
use blastoff::{Error, Result};

use super::Settings;
use crate::{console, folder};

/// Reads a study file. Its paths become absolute.
pub fn read(path: &Path) -> Result<Settings> {
    let mut warnings = Vec::new();
    let text = Source::read(path)?.text(&mut warnings)?;
    console::warn_all(&warnings);
    let mut settings = parse(&text).map_err(|error| error.at(path.display()))?;
    settings.resolve_paths(path.parent().unwrap_or(Path::new("")))?;
    Ok(settings)
}

pub fn parse(text: &str) -> Result<Settings> {
    let version = text
        .parse::<toml::Table>()
        .ok()
        .and_then(|table| table.get("format_version")?.as_integer());
    folder::check_version(version.unwrap_or(0).unsigned_abs())?;
    let settings: Settings = toml::from_str(text).map_err(|error| {
        let line = error
            .span()
            .map_or(1, |span| 1 + text.bytes().take(span.start).filter(|b| *b == b'\n').count());
        explain(error.message()).at(format!("line {line}"))
    })?;
    settings.check_finite().map(|()| settings)
}

/// Turns serde's list of every known key into the nearest one, or the section that has it.
pub(super) fn explain(message: &str) -> Error {
    let mut quoted = message.split('`').skip(1).step_by(2);
    let Some(key) = quoted.next().filter(|_| message.starts_with("unknown field")) else {
        return Error::input(message.trim());
    };
    let all = serde_json::json!(Settings::default());
    let error = Error::unknown("key", key, quoted);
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
        let inputs = &mut self.inputs;
        let lists = [
            &mut inputs.elements,
            &mut inputs.ephemerides,
            &mut inputs.targets,
            &mut inputs.risk_areas,
            &mut inputs.stations,
            &mut self.run.existing_stations,
        ];
        for path in lists
            .into_iter()
            .flatten()
            .flatten()
            .chain(&mut self.update.output)
            .filter(|path| !path.starts_with(crate::builtin::PREFIX))
        {
            let whole = std::path::absolute(base.join(&path))
                .map_err(|cause| Error::io(Path::new(path), cause))?;
            *path = whole.to_string_lossy().into_owned();
        }
        Ok(())
    }
}
