//! From a method's keyword arguments to the sections of a study.

use std::path::Path;

use crate::{Error, Result};
use clap::{Arg, Command};
use serde_json::{Map, Value, json};

use super::job::from_json;
use super::settings::{self, Settings};

/// A stage, the sections whose keys it takes besides the inputs, and those of their keys that it
/// does not. Of two sections that have a key, the first gets it.
pub const STAGES: &[(&str, &[&str], &[&str])] = &[
    ("propagate", &["propagate"], &[]),
    ("segment", &["segment"], &[]),
    ("coverage", &["coverage"], &[]),
    ("hindcast", &["hindcast"], &[]),
    ("site", &["site", "segment", "coverage"], &[]),
    ("trade", &["trade", "coverage"], &["network"]),
    ("design", &["constellation", "limits", "design"], &[]),
    ("plan", &["plan", "constellation", "limits"], &[]),
    (
        "system",
        &["system", "site", "segment", "constellation", "limits"],
        &["evpi", "curve", "schedule", "phases", "collect_days"],
    ),
    ("compare", &["compare", "limits"], &[]),
    ("run", &["run"], &[]),
    ("update-elements", &["update"], &[]),
];
/// Other spellings that a study file may use.
const ALIASES: [(&str, &str); 3] =
    [("region", "regions"), ("altitudes", "altitudes_km"), ("inclinations", "inclinations_deg")];

/// Each key that a `stage` takes, with its section. The inputs come last.
fn keys_of(stage: &str) -> Vec<(String, &'static str)> {
    let (_, sections, left_out) =
        STAGES.iter().find(|(name, ..)| *name == stage).copied().unwrap_or_default();
    let all = json!(Settings::default());
    let mut keys: Vec<(String, &str)> = Vec::new();
    for section in sections.iter().chain(&["inputs"]) {
        for key in all[section].as_object().into_iter().flat_map(Map::keys) {
            if !left_out.contains(&key.as_str()) && keys.iter().all(|(known, _)| known != key) {
                keys.push((key.clone(), section));
            }
        }
    }
    if stage == "run" {
        keys.insert(0, ("time_limit_s".to_owned(), "site"));
    }
    keys
}

/// For each key of a `stage`: the key, its section, and its flag if it has one.
pub fn flags_of(program: &Command, stage: &str) -> Vec<(String, &'static str, Option<Arg>)> {
    let of_stage = || program.find_subcommand(stage).into_iter().flat_map(Command::get_arguments);
    let with_flag = |(key, section): (String, &'static str)| {
        let id = if key == "where" { "filters" } else { &key };
        let flag =
            of_stage().chain(program.get_arguments()).find(|flag| flag.get_id() == id).cloned();
        (key, section, flag)
    };
    keys_of(stage).into_iter().map(with_flag).collect()
}

/// The settings that the keyword `arguments` of a `stage` give, over those `below`. A whole section
/// may be given by its name.
pub fn read_keywords(
    program: &Command,
    stage: &str,
    arguments: &str,
    below: &str,
) -> Result<String> {
    Ok(json!(read(program, stage, from_json(arguments)?)?.over(&from_json(below)?)?).to_string())
}

fn read(program: &Command, stage: &str, arguments: Map<String, Value>) -> Result<Settings> {
    let keys = flags_of(program, stage);
    let mut sections = json!(Settings::default());
    for (name, value) in arguments {
        match value {
            Value::Object(section) if sections[&name].is_object() => {
                for (key, value) in section {
                    set(&mut sections, &name, unaliased(&key), value)?;
                }
            }
            value => {
                let found = keys.iter().find(|(key, ..)| key == unaliased(&name));
                let (key, section, _) = found.ok_or_else(|| unknown(&name, &keys))?;
                set(&mut sections, section, key, value)?;
            }
        }
    }
    let mut settings: Settings = serde_json::from_value(sections).map_err(Error::input)?;
    let constellation = &settings.constellation;
    if constellation.planes_deg.is_some()
        && (constellation.size.is_some() || constellation.spread_deg.is_some())
    {
        return Err(Error::input("planes_deg places the planes, and so do size and spread_deg")
            .hint("give one or the other"));
    }
    settings.resolve_paths(Path::new(""))?;
    Ok(settings)
}

fn unaliased(name: &str) -> &str {
    ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, key)| key)
}

fn unknown(name: &str, keys: &[(String, &str, Option<Arg>)]) -> Error {
    let error = Error::unknown("setting", name, keys.iter().map(|(key, ..)| key.as_str()));
    let takes_it = |other: &&str| keys_of(other).iter().any(|(key, _)| key == name);
    let is_its =
        |flag: &Option<Arg>| flag.as_ref().and_then(Arg::get_long) == Some(&name.replace('_', "-"));
    if let Some((key, ..)) = keys.iter().find(|(.., flag)| is_its(flag)) {
        return error.hint(format!("it is called {key}"));
    }
    match STAGES.iter().map(|(other, ..)| *other).find(takes_it) {
        Some(other) => error.hint(format!("it belongs to {}()", other.replace('-', "_"))),
        None => error,
    }
}

/// Sets one key, taking a single value for a list of one.
fn set(sections: &mut Value, section: &str, key: &str, value: Value) -> Result<()> {
    let placed = |error: Error| error.at(key);
    if !sections[section][key].is_null() {
        return Err(placed(Error::input("it is given twice")));
    }
    let value = match key {
        "orbits" | "hardware" => tables_of_pairs(key, value).map_err(placed)?,
        _ => value,
    };
    let check = |value: &Value| serde_json::from_value::<Settings>(json!({section: {key: value}}));
    let is_for_list = !value.is_array()
        && check(&value).is_err_and(|cause| cause.to_string().contains("expected a sequence"));
    let value = if is_for_list { json!([value]) } else { value };
    check(&value).map_err(|cause| placed(settings::explain(&cause.to_string())))?;
    sections[section][key] = value;
    Ok(())
}

/// Orbits and hardware may also be written as their flags take them.
fn tables_of_pairs(key: &str, value: Value) -> Result<Value> {
    match value {
        Value::Array(items) => items.into_iter().map(|item| tables_of_pairs(key, item)).collect(),
        Value::String(text) => {
            let mut one = Settings::default();
            if key == "orbits" {
                one.inputs.orbits = Some(vec![text.parse()?]);
            } else {
                one.inputs.hardware = Some(vec![settings::read_hardware(&text)?]);
            }
            // JSON would turn a NaN into "not set".
            one.check_finite()?;
            Ok(json!(one.inputs)[key][0].take())
        }
        table => Ok(table),
    }
}
