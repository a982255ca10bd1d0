//! python/blastoff/_settings.py, made from the flags' own definitions.

use std::any::TypeId;

use clap::{Arg, ArgAction, Command};

use super::keywords::{STAGES, flags_of};
use super::settings::flags_by_section;

const HEADER: &str = r#""""The keyword arguments' types. `make reference` writes this file from the flags."""

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from ._types import Amount, File, Many, Pairs, Time, TimeOfDay
"#;

pub fn module(program: &Command) -> String {
    let class = |name: &str, base: &str, stage: &str| {
        let is_own = |section: &str| (section == "inputs") == stage.is_empty();
        let keys = flags_of(program, stage).into_iter().filter(|(_, section, _)| is_own(section));
        let fields: String =
            keys.map(|(key, _, flag)| format!("    {key}: {}\n", of(&key, flag))).collect();
        format!("\n\nclass {name}({base}, total=False):\n{fields}")
    };
    let mut module =
        format!("{HEADER}{}    region: Many[File]\n", class("Inputs", "TypedDict", ""));
    module += "\n\nclass Sections(Inputs, total=False):\n";
    let sections = flags_by_section().into_iter().filter(|(name, _)| *name != "inputs");
    module.extend(sections.map(|(name, _)| format!("    {name}: Mapping[str, Any]\n")));
    for (stage, ..) in STAGES {
        let name: String =
            stage.split('-').map(|word| word[..1].to_uppercase() + &word[1..]).collect();
        module += &class(&name, if *stage == "run" { "Sections" } else { "Inputs" }, stage);
    }
    module
}

fn of(key: &str, flag: Option<Arg>) -> String {
    let Some(flag) = flag else {
        return match key {
            "counts" => "Many[int]",
            "buffers" => "Many[Amount]",
            "existing_stations" => "Many[File]",
            _ => "Mapping[str, Any]",
        }
        .to_owned();
    };
    let choices = flag.get_possible_values();
    let choices: Vec<String> = choices.iter().map(|one| format!("{:?}", one.get_name())).collect();
    let is = |id: TypeId| flag.get_value_parser().type_id() == id;
    let one = match flag.get_value_names().map_or("", |names| &names[0]) {
        _ if is(TypeId::of::<bool>()) => "bool",
        _ if is(TypeId::of::<f64>()) => "float",
        _ if [TypeId::of::<u16>(), TypeId::of::<u32>(), TypeId::of::<u64>()]
            .into_iter()
            .any(is) =>
        {
            "int"
        }
        "WITHOUT" => "str",
        _ if !choices.is_empty() => &format!("Literal[{}]", choices.join(", ")),
        "FILE" | "NAME|FILE" => "File",
        "SHARE|FILE" => "float | File",
        "TIME" => "Time",
        "HH:MM,..." => "TimeOfDay",
        "KEY=VALUE,..." | "ROLE=NAME,..." => "Pairs",
        "LAT,LON" | "LOW,HIGH|targets" => "str | tuple[float, float]",
        _ if is(TypeId::of::<String>()) => "str",
        _ => "Amount",
    };
    if matches!(flag.get_action(), ArgAction::Append) {
        format!("Many[{one}]")
    } else {
        one.to_owned()
    }
}
