//! `-h`, which fits a screen, and `--help`, which has all that a command uses.

use clap::builder::StyledStr;
use clap::{Arg, Command};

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

/// A command, the flags that most people need, and two examples.
const GUIDES: [(&str, &[&str], [&str; 2]); 17] = [
    (
        "run",
        &["elements", "targets", "region", "stations", "days", "config"],
        ["", "--days 3 --out three-days"],
    ),
    (
        "system",
        &["targets", "stations", "size", "count", "max-delta-v", "scenarios"],
        [
            "--scenarios 32 --max-delta-v 100 --count 2",
            "--scenarios 16 --passes 1 --size 3 --days 4",
        ],
    ),
    (
        "trade",
        &["region", "swath-km", "within", "share", "count", "altitudes", "cloud"],
        [
            "--region California --swath-km 1500 --within 120 --share 0.9",
            "--region Chile --swath-km 2000 --within 360 --share 0.5 --cloud 0.3",
        ],
    ),
    (
        "site",
        &["elements", "targets", "stations", "count", "objective", "buffer", "require"],
        [
            "--count 3 --objective timely --require 'Poker Flat'",
            "--stations builtin:world --objective alert --count 2",
        ],
    ),
    (
        "design",
        &["size", "passes", "collect-days", "response-hours", "dry-mass"],
        ["--size 3 --response-hours 24,48,72 --dry-mass 150", "--planes 0,90 --collect-days 7"],
    ),
    (
        "coverage",
        &["elements", "orbit", "region", "swath-km", "sensor", "cloud", "within"],
        [
            "--region California --sensor viirs --cloud 0.3",
            "--orbit walker=24/8/2,altitude_km=600,inclination_deg=70",
        ],
    ),
    (
        "access",
        &["elements", "targets", "stations", "start", "days", "target-elevation", "format"],
        [
            "--days 2 --target-elevation 30 --format csv",
            "--region Portugal --swath-km 1500 --lighting day",
        ],
    ),
    (
        "plan",
        &["fire", "track", "at", "elements", "collect-days", "max-miss"],
        [
            "--fire -33.9,151.2 --at 2016-07-04T03:00Z --collect-days 7",
            "--collect-days 3 --max-miss 100",
        ],
    ),
    (
        "propagate",
        &["elements", "orbit", "start", "days", "step", "format"],
        [
            "--orbit altitude_km=700,inclination_deg=98.2,dynamics=j2",
            "--days 1 --step 30 --format csv",
        ],
    ),
    ("validate", &["against", "detections", "tolerance"], ["--days 1", "--against stk-access.txt"]),
    (
        "hindcast",
        &["targets", "detections", "elements", "cloud", "fit"],
        [
            "--targets fires.csv --detections firms.csv --elements past.tle",
            "--config record.toml --cloud 0.4 --fit",
        ],
    ),
    (
        "compare",
        &["fire", "elements", "days", "max-delta-v", "ranges"],
        ["--fire 37.8,-119.6 --days 10", "--days 5 --ranges 750,1000"],
    ),
    ("report", &["config"], ["", "--out three-days"]),
    (
        "segment",
        &["elements", "targets", "stations", "download-rate", "phases", "format"],
        ["--download-rate 2", "--days 2 --format csv"],
    ),
    ("init", &[], ["my-study", "studies/portugal"]),
    (
        "update-elements",
        &["catalogue", "group", "output"],
        ["--catalogue 28376 --output aura.tle", "--group weather --output weather.json"],
    ),
    ("completions", &[], ["bash", "zsh"]),
];

/// The `program` as its help shows it. It is for showing only.
pub fn shown(program: Command, is_short: bool) -> Command {
    let common: Vec<Arg> = program.get_arguments().cloned().collect();
    let overview = overview(&program, is_short);
    let program = program.override_help(overview);
    program.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        let Some((_, needed, examples)) = GUIDES.iter().find(|guide| guide.0 == name) else {
            return command;
        };
        let examples =
            examples.map(|flags| format!("  blastoff {name} {flags}").trim_end().to_owned());
        let examples = format!("Examples:\n{}", examples.join("\n"));
        // A command's own copy of a common flag takes the place of the program's.
        let command = command.args(&common).disable_help_flag(true).arg(help_flag());
        match is_short {
            true => short(command, needed, &examples),
            false => long(command, &examples),
        }
    })
}

fn help_flag() -> Arg {
    let flag = Arg::new("help").short('h').long("help").action(clap::ArgAction::HelpShort);
    flag.hide(true)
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
