//! `-h`, which fits a screen, and `--help`, which has all that a command uses.

use clap::builder::StyledStr;
use clap::{Arg, ArgAction, Command};

use super::settings::headings;
use super::unused::can_use;

/// The commands, by the question that they answer.
const GROUPS: [(&str, &[&str]); 5] = [
    ("What should we build?", &["run", "system", "trade", "site", "design"]),
    ("What will it see, and do?", &["coverage", "access", "plan", "propagate"]),
    ("Can we trust that?", &["validate", "hindcast", "compare"]),
    ("How do we share it?", &["report", "segment"]),
    ("How do we set up?", &["init", "update-elements", "completions"]),
];

/// Each command with the flags that most people need, and then two examples.
const GUIDES: &str = include_str!("help.txt");

/// The `program` as its help shows it. It is for showing only.
pub fn shown(program: Command, is_short: bool) -> Command {
    let common: Vec<Arg> = program.get_arguments().cloned().collect();
    let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort).hide(true);
    let overview = overview(&program, is_short);
    let program = program.override_help(overview);
    program.mut_subcommands(|command| {
        let heading = format!("{}:", command.get_name());
        let mut guide = GUIDES.lines().skip_while(|line| !line.starts_with(&heading));
        let needed: Vec<&str> = guide.next().unwrap_or_default().split(' ').skip(1).collect();
        let examples = format!("Examples:\n{}", guide.take(2).collect::<Vec<_>>().join("\n"));
        // A command's own copy of a common flag takes the place of the program's.
        let command = command.args(&common).disable_help_flag(true).arg(&help);
        match is_short {
            true => short(command, &needed, &examples),
            false => long(command, &examples),
        }
    })
}

fn short(command: Command, needed: &[&str], examples: &str) -> Command {
    let name = command.get_name().to_owned();
    let command = command.mut_args(|flag| {
        let Some(long) = flag.get_long() else { return flag };
        let place = needed.iter().chain(&["out"]).position(|one| *one == long);
        let Some(place) = place.filter(|_| can_use(&name, long)) else { return flag.hide(true) };
        let brief = briefly(&flag.get_help().map(ToString::to_string).unwrap_or_default());
        flag.help(brief).help_heading(None).display_order(place)
    });
    command.after_help(format!("{examples}\n\n`blastoff {name} --help` has every flag."))
}

/// A flag's help up to its first semicolon, and its default if that is a plain value.
fn briefly(help: &str) -> String {
    let (text, default) = help.split_once(" [default: ").unwrap_or((help, ""));
    let text = text.split_once("; ").map_or(text, |(first, _)| first);
    let default =
        default.split([';', ']']).next().filter(|one| !one.is_empty() && !one.contains(' '));
    default.map_or_else(|| text.to_owned(), |default| format!("{text} [default: {default}]"))
}

fn long(command: Command, examples: &str) -> Command {
    let name = command.get_name().to_owned();
    let about = command.get_long_about().or(command.get_about()).cloned().unwrap_or_default();
    // Headings are shown in the order of their first flags.
    let mut flags: Vec<Arg> = command.get_arguments().cloned().collect();
    flags.sort_by_key(|flag| {
        headings::ALL.iter().position(|one| Some(*one) == flag.get_help_heading())
    });
    let mut in_order = flags.into_iter().enumerate();
    let command = command.mut_args(|last| {
        let (place, flag) = in_order.next().unwrap_or((0, last));
        let is_unused = flag.get_long().is_some_and(|long| !can_use(&name, long));
        let is_hidden = is_unused || flag.is_hide_set();
        flag.hide(is_hidden).display_order(place)
    });
    command.about(about).after_help(examples.to_owned())
}

fn overview(program: &Command, is_short: bool) -> StyledStr {
    let about = if is_short { program.get_about() } else { program.get_long_about() };
    let mut text =
        format!("{}\n\nUsage: blastoff <COMMAND> [OPTIONS]\n", about.cloned().unwrap_or_default());
    for (question, names) in GROUPS {
        if is_short {
            text += &format!("\n  {question:<27}{}", names.join(", "));
            continue;
        }
        text += &format!("\n{question}\n");
        for command in names.iter().filter_map(|name| program.find_subcommand(name)) {
            let about = command.get_about().cloned().unwrap_or_default();
            text += &format!("  {:<17}{about}\n", command.get_name());
        }
    }
    text += if is_short { "\n" } else { "" };
    text +=
        "\nExamples:\n  blastoff run\n  blastoff site --elements sat.tle --targets fires.csv\n\n";
    text += "`blastoff COMMAND -h` has its main flags, and `blastoff --version` the version.\n";
    text.into()
}
