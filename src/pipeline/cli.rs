//! The command line, and which stage each command runs.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{CommandFactory, Parser, Subcommand};

use super::console::{self, Output};
use super::invocation::Invocation;
use super::options::Common;
use super::settings::{
    CompareSettings, ConstellationSettings, CoverageSettings, DesignSettings, HindcastSettings,
    Inputs, LimitSettings, PlanSettings, PropagateSettings, SegmentSettings, Settings,
    SiteSettings, SystemSettings, TradeSettings, UpdateSettings,
};
use super::unused::GivenFlags;
use super::{help, python_types, reference, stages};
use crate::{ErrorKind, Result, threads};

/// Design satellite systems that watch wildfires and storms.
///
/// With no inputs, every command works on the built-in study.
#[derive(Parser)]
#[command(name = "blastoff", version, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    inputs: Inputs,
}

#[derive(Subcommand)]
enum Command {
    /// What do we launch, where do we build, and what does it deliver?
    Run {
        /// The time for choosing stations: for a fleet in all, else for each case [default: 60]
        #[arg(long = "time-limit", value_name = "S")]
        time_limit_s: Option<f64>,
        /// Also print the sweep's tables, which the report has in any case
        #[arg(long)]
        sweep_tables: bool,
    },
    /// Where are the satellites?
    Propagate(PropagateSettings),
    /// When can they see these fires and stations?
    Access,
    /// How often is a place seen, and how soon is a fire reported?
    Coverage {
        /// A station of the network; repeatable [default: every station]
        #[arg(long, value_name = "NAME")]
        network: Option<Vec<String>>,
        #[command(flatten)]
        coverage: CoverageSettings,
    },
    /// Does the model of detection match real records?
    ///
    /// --targets gives real fires, each with its time of discovery and its size. The satellites are
    /// those that made the detections, and have their own instruments unless you say otherwise.
    Hindcast(HindcastSettings),
    /// What are the siting model's coefficients?
    Segment(SegmentSettings),
    /// Which stations should we build or lease?
    Site {
        #[command(flatten)]
        site: Box<SiteSettings>,
        #[command(flatten)]
        segment: SegmentSettings,
        #[command(flatten)]
        coverage: CoverageSettings,
        /// Solve the coefficient tables in this folder, and refresh nothing
        #[arg(long, value_name = "DIR", conflicts_with_all = ["phases", "drain_hours"])]
        tables: Option<PathBuf>,
        /// Also write the extensive form to this MPS file
        #[arg(long, value_name = "FILE")]
        mps: Option<PathBuf>,
    },
    /// How few satellites, with which stations, report fires in time?
    ///
    /// Satellites that are given to this command are already flying, and it finds what to add.
    Trade {
        #[command(flatten)]
        trade: TradeSettings,
        #[command(flatten)]
        coverage: CoverageSettings,
    },
    /// Which orbits should we launch into, and how much fuel do we budget?
    Design {
        #[command(flatten)]
        constellation: ConstellationSettings,
        #[command(flatten)]
        limits: LimitSettings,
        #[command(flatten)]
        design: DesignSettings,
    },
    /// A fire has started here: which burns, when?
    Plan {
        #[command(flatten)]
        plan: PlanSettings,
        #[command(flatten)]
        constellation: ConstellationSettings,
        #[command(flatten)]
        limits: LimitSettings,
    },
    /// Which launch, burns and stations are best together?
    ///
    /// It designs the satellites, unless it is given some. Each fire is watched for --days.
    System {
        #[command(flatten)]
        system: SystemSettings,
        #[command(flatten)]
        site: Box<SiteSettings>,
        #[command(flatten)]
        segment: SegmentSettings,
        #[command(flatten)]
        constellation: ConstellationSettings,
        #[command(flatten)]
        limits: LimitSettings,
    },
    /// Is that better than the satellites flying today?
    ///
    /// The input flags choose the reference satellites, which are otherwise a nominal EO-1 and
    /// Aura. The span is the days of collection, 31 unless --days says otherwise.
    Compare {
        #[command(flatten)]
        compare: CompareSettings,
        #[command(flatten)]
        limits: LimitSettings,
    },
    /// Can I trust this coverage table?
    Validate(stages::validate::Flags),
    /// What do I show my team?
    Report,
    /// Download current element sets from CelesTrak
    ///
    /// With neither --catalogue nor --group, it downloads the satellites that the file has, or
    /// else the study's, or else EO-1 and Aura.
    UpdateElements(UpdateSettings),
    /// Write the built-in study out for editing
    Init {
        /// The folder to write it in
        dir: PathBuf,
    },
    /// Print shell completions
    Completions { shell: clap_complete::Shell },
    /// Print docs/reference.md, or the types of Python's arguments
    #[command(hide = true)]
    Reference { of: Option<String> },
}

/// Runs a command line, the program's name first, and gives the exit status.
pub fn main(arguments: Vec<OsString>) -> u8 {
    console::quieten_caught_panics();
    let (cli, given) = Cli::read(arguments);
    let (json, next_step) = (cli.common.json, next_step(&given));
    match cli.execute(given) {
        Ok(mut output) => {
            if let Some(step) = next_step.filter(|_| output.ok) {
                output.text = format!("{}\n\nNext: {step}", output.text.trim_end());
            }
            output.print(json);
            u8::from(!output.ok)
        }
        Err(error) => {
            console::note(&format!("error: {error}"));
            let failed = matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::Solver);
            if failed && json {
                let answer = serde_json::json!({"ok": false, "error": error.to_string()});
                Output::new(&answer, String::new()).print(true);
            }
            if failed { 1 } else { 2 }
        }
    }
}

/// What most people want after a command, in words.
fn next_step(GivenFlags { command, flags, .. }: &GivenFlags) -> Option<String> {
    let folder = if flags.iter().any(|flag| flag == "out") { " with the same --out" } else { "" };
    let (next, gives) = match command.as_str() {
        _ if flags.iter().any(|flag| flag == "tables") => return None,
        "access" => ("validate", "checks the windows"),
        "segment" => ("site", "chooses stations"),
        "design" => ("plan", "gives the burns for one fire"),
        "coverage" | "site" | "trade" | "system" => ("report", "puts this on a map"),
        "plan" | "compare" | "hindcast" => ("report", "draws this"),
        _ => return None,
    };
    Some(format!("`blastoff {next}`{folder} {gives}."))
}

/// The commands and their flags. It takes `-0.07` as a value wherever one is due.
pub fn program() -> clap::Command {
    let lenient = |argument: clap::Arg| {
        let takes_value = argument.get_action().takes_values()
            && argument.get_num_args().is_none_or(|n| n.takes_values());
        argument.allow_negative_numbers(takes_value)
    };
    Cli::command().mut_args(lenient).mut_subcommands(|command| command.mut_args(lenient))
}

/// Which command and flags were typed.
fn given(command: &clap::Command, matches: &clap::ArgMatches) -> GivenFlags {
    let (name, matches) = matches.subcommand().unwrap_or(("", matches));
    let arguments =
        command.find_subcommand(name).into_iter().flat_map(clap::Command::get_arguments);
    let is_typed = |argument: &&clap::Arg| {
        matches.ids().any(|id| id == argument.get_id())
            && matches.value_source(argument.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    let flags = arguments.filter(is_typed).filter_map(clap::Arg::get_long);
    let flags = flags.map(str::to_owned).collect();
    GivenFlags { command: name.to_owned(), flags, inputs_are_remembered: true }
}

impl Cli {
    fn read(arguments: Vec<OsString>) -> (Self, GivenFlags) {
        let mut command = program();
        let matches = command.try_get_matches_from_mut(&arguments).unwrap_or_else(|error| {
            use clap::error::ErrorKind::{DisplayHelp, DisplayHelpOnMissingArgumentOrSubcommand};
            if matches!(error.kind(), DisplayHelp | DisplayHelpOnMissingArgumentOrSubcommand) {
                let is_short = arguments.iter().any(|argument| argument == "-h");
                help::shown(program(), is_short).get_matches_from(&arguments);
            }
            error.exit()
        });
        let cli =
            clap::FromArgMatches::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        (cli, given(&command, &matches))
    }

    fn execute(self, mut given: GivenFlags) -> Result<Output> {
        let Self { command, common, inputs } = self;
        threads::limit(common.threads.map(usize::from))?;
        let flags = Settings { inputs, ..Settings::default() };
        if matches!(command, Command::Init { .. } | Command::Completions { .. }) {
            given.warn_without_study();
        }
        let mut call = Invocation { given, ..Invocation::default() };
        call.settings = match command {
            Command::Run { time_limit_s, sweep_tables } => {
                call.sweep_tables = sweep_tables;
                Settings { site: SiteSettings { time_limit_s, ..flags.site }, ..flags }
            }
            Command::Propagate(propagate) => Settings { propagate, ..flags },
            Command::Access | Command::Report => flags,
            Command::Coverage { network, coverage } => {
                Settings { coverage: CoverageSettings { network, ..coverage }, ..flags }
            }
            Command::Hindcast(hindcast) => Settings { hindcast, ..flags },
            Command::Segment(segment) => Settings { segment, ..flags },
            Command::Site { site, segment, coverage, tables, mps } => {
                (call.tables, call.mps) = (tables, mps);
                Settings { site: *site, segment, coverage, ..flags }
            }
            Command::Trade { trade, coverage } => Settings { trade, coverage, ..flags },
            Command::Design { constellation, limits, design } => {
                Settings { constellation, limits, design, ..flags }
            }
            Command::Plan { plan, constellation, limits } => {
                Settings { plan, constellation, limits, ..flags }
            }
            Command::System { system, site, segment, constellation, limits } => {
                Settings { system, site: *site, segment, constellation, limits, ..flags }
            }
            Command::Compare { compare, limits } => Settings { compare, limits, ..flags },
            Command::Validate(validate) => {
                call.validate = validate;
                flags
            }
            Command::UpdateElements(update) => Settings { update, ..flags },
            Command::Reference { of } => {
                let text = if of.is_some() { python_types::module } else { reference::page };
                return Ok(Output::new(&(), text(&program())));
            }
            Command::Init { dir } => return stages::init::command(&dir),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "blastoff", &mut script);
                let script = String::from_utf8_lossy(&script).replace('\t', "    ");
                return Ok(Output::new(&serde_json::json!({"script": script}), script));
            }
        };
        let context = call.open(&common)?;
        call.answer(&common, context.as_ref())
    }
}
