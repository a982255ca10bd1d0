//! docs/reference.md, made from the flags' and the settings' own definitions.

use clap::{Arg, Args, Command};
use serde_json::json;

use super::options::Common;
use super::settings::{self, Settings};

const INTRODUCTION: &str = "# Flags and settings

`make reference` writes this page from the code. A key is its flag's name with underscores, unless it is shown. It goes in the study file under its section, and is also Python's argument.
";

/// The page, for the `program`'s commands.
pub fn page(program: &Command) -> String {
    let common = Common::augment_args(Command::new(""));
    let mut listed: Vec<Arg> = common.get_arguments().cloned().collect();
    let mut page = format!("{INTRODUCTION}\n## Every command\n\n| Flag | Meaning |\n|---|---|\n");
    page.extend(
        common.get_arguments().map(|flag| format!("| {} | {} |\n", usage(flag), meaning(flag))),
    );

    let keys = json!(Settings::default());
    for (section, flags) in settings::flags_by_section() {
        page += &format!("\n## `[{section}]`\n\n| Flag, key | Meaning |\n|---|---|\n");
        let mut without_flags = Vec::new();
        for key in keys[section].as_object().into_iter().flat_map(serde_json::Map::keys) {
            let is_its =
                |flag: &&Arg| flag.get_id() == key.as_str() || flag.get_long() == Some(key);
            match flags.get_arguments().find(is_its) {
                Some(flag) => {
                    let is_plain = flag.get_long() == Some(&key.replace('_', "-"));
                    let key = if is_plain { String::new() } else { format!(", `{key}`") };
                    page += &format!("| {}{key} | {} |\n", usage(flag), meaning(flag));
                }
                None => without_flags.push(format!("`{key}`")),
            }
        }
        if !without_flags.is_empty() {
            page += &format!(
                "| {} | No flag: see [the study file](commands.md#the-study-file) |\n",
                without_flags.join(", ")
            );
        }
        listed.extend(flags.get_arguments().cloned());
    }

    page += "\n## Flags of one command\n\n| Command | Flag | Meaning |\n|---|---|---|\n";
    let is_listed = |flag: &Arg| {
        listed.iter().any(|one| (one.get_id(), one.get_help()) == (flag.get_id(), flag.get_help()))
    };
    for command in program.get_subcommands() {
        for flag in command.get_arguments().filter(|flag| !flag.is_positional() && !is_listed(flag))
        {
            page +=
                &format!("| `{}` | {} | {} |\n", command.get_name(), usage(flag), meaning(flag));
        }
    }
    page
}

/// As in `--days X`.
fn usage(flag: &Arg) -> String {
    let choices: Vec<String> =
        flag.get_possible_values().iter().map(|one| one.get_name().to_owned()).collect();
    let value = match flag.get_value_names() {
        _ if choices == ["true", "false"] || !flag.get_action().takes_values() => String::new(),
        Some([name, ..]) if choices.is_empty() => format!(" {name}"),
        _ => format!(" {}", choices.join("|")),
    };
    format!("`--{}{value}`", flag.get_long().unwrap_or_default()).replace('|', "\\|")
}

fn meaning(flag: &Arg) -> String {
    let mut help = flag.get_help().map(ToString::to_string).unwrap_or_default();
    help.extend(
        flag.get_default_values().iter().map(|value| format!(" [default: {}]", value.display())),
    );
    help.replace('|', "\\|").replace('*', "\\*")
}
