//! Which inputs and flags a command uses, and warnings for those that it has no use for.

use std::sync::LazyLock;

use clap::{Arg, Args, Command};

use super::console;
use super::context::Context;
use super::settings::headings::{
    DATA, DETECTION, DRAG, SATELLITES, SENSOR, SPAN, STATIONS, TARGETS,
};
use super::settings::{Inputs, ObjectiveChoice, Settings};
use super::stages::plan::is_for_users_satellites;
use crate::Result;
use crate::orbit::Dynamics;
use crate::siting::Method;
use crate::study::{Origin, Role};
use crate::trade::Inclination;

/// Flags by their long names, or whole groups of the inputs by their headings.
type Flags = &'static [&'static str];

const OF_ALERTS: Flags = &["within", "processing-min", "relay-min", "follow-hours"];
const DRAWS: Flags = &["samples", "seed"];

/// The flags that a `command` takes, but never uses.
fn never_used(command: &str) -> Flags {
    match command {
        "propagate" => &[DETECTION, TARGETS, STATIONS, SENSOR, DATA, "lighting"],
        "access" => &[DETECTION, DATA, "min-contact"],
        "coverage" | "trade" => &[DATA],
        "validate" => &[DETECTION],
        "hindcast" => &[
            STATIONS,
            DATA,
            "start",
            "days",
            "starts",
            "risk-areas",
            "draws",
            "draw-seed",
            "region",
            "grid-km",
        ],
        "segment" => &[DETECTION, "antennas"],
        "design" => &[DETECTION, SATELLITES, DRAG, STATIONS, SENSOR, DATA, SPAN],
        "plan" => &[DETECTION, STATIONS, SENSOR, DATA, "days"],
        "system" => &[DETECTION, "evpi", "curve", "schedule", "phases", "collect-days"],
        "compare" => &[DETECTION, STATIONS, SENSOR, DATA, "lighting"],
        "update-elements" => &[
            DETECTION,
            DRAG,
            TARGETS,
            STATIONS,
            SENSOR,
            DATA,
            SPAN,
            "orbit",
            "ephemeris",
            "format",
        ],
        "init" | "completions" => &[
            DETECTION, SATELLITES, DRAG, TARGETS, STATIONS, SENSOR, DATA, SPAN, "config", "out",
            "fresh", "format",
        ],
        _ => &[],
    }
}

fn writes_no_table(command: &str) -> bool {
    matches!(command, "design" | "compare")
}

fn is_among(flag: &str, flags: &[&str]) -> bool {
    static INPUTS: LazyLock<Command> = LazyLock::new(|| Inputs::augment_args(Command::new("")));
    let input = INPUTS.get_arguments().find(|input| input.get_long() == Some(flag));
    flags.contains(&flag)
        || input.and_then(Arg::get_help_heading).is_some_and(|group| flags.contains(&group))
}

/// Whether there is any call of the `command` in which the flag of this long name counts.
pub fn can_use(command: &str, flag: &str) -> bool {
    !(is_among(flag, never_used(command)) || flag == "format" && writes_no_table(command))
}

/// A command's name, and the long name of each flag on its command line.
#[derive(Default)]
pub struct GivenFlags {
    pub command: String,
    pub flags: Vec<String>,
    /// Whether an input that this command does not use is kept for the next.
    pub inputs_are_remembered: bool,
}

impl GivenFlags {
    /// Warns, once for each, of those of the `flags` that were given. `why` ends the sentence.
    fn warn_of(&mut self, flags: &[&str], why: &str) {
        let is_listed = |flag: &mut String| is_among(flag, flags);
        let unused: Vec<String> =
            self.flags.extract_if(.., is_listed).map(|flag| format!("--{flag}")).collect();
        if !unused.is_empty() {
            console::warn(&format!(
                "`{}` makes no use of {}{why}",
                self.command,
                unused.join(", ")
            ));
        }
    }

    /// For `init`, `completions` and `update-elements`, which load no study.
    pub fn warn_without_study(&mut self) {
        self.warn_of(never_used(&self.command), "");
    }

    /// For a command that works on the study in `context`.
    pub fn warn(&mut self, context: &Context) -> Result<()> {
        self.note_study(context)?;
        let settings = &context.settings;
        if settings.plan.track.is_some() {
            self.flags.retain(|flag| !["where", "date-order", "columns"].contains(&flag.as_str()));
        }
        let kept = "; the output folder remembers inputs for other commands";
        self.warn_of(never_used(&self.command), if self.inputs_are_remembered { kept } else { "" });
        match self.command.as_str() {
            "site" => self.warn_in_site(settings),
            "system" => {
                self.flags.retain(|flag| flag != "seed");
                self.warn_in_site(settings);
            }
            "trade" => self.warn_in_trade(context),
            "design" => self.warn_in_design(settings),
            "plan" => self.warn_in_plan(context)?,
            _ => {}
        }
        if matches!(self.command.as_str(), "design" | "plan" | "compare")
            && !settings.design.draws_from_targets()
        {
            self.warn_of(&[TARGETS], ", since the fires' latitudes are taken from a uniform range");
        }
        if writes_no_table(&self.command) {
            self.warn_of(&["format"], ", since it writes no table");
        }
        let is_region_file = |file: &Origin| file.role == Role::Regions && file.reading.is_some();
        self.warn_of_inputs(settings, context.study.origins().iter().any(is_region_file));
        self.warn_of_detection(context);
        Ok(())
    }

    /// Says which inputs the command uses, and where they come from.
    fn note_study(&self, context: &Context) -> Result<()> {
        let Context { study, settings, origin, .. } = context;
        let (satellites, span) = (study.describe_satellites(), Some(study.describe_span()));
        let latitudes = settings.design.draws_from_targets().then(|| study.describe_targets());
        let is_two_pass = settings.constellation.passes == Some(2);
        let parts = match self.command.as_str() {
            "propagate" => [satellites, span],
            "hindcast" => [satellites, Some(study.describe_targets())],
            "design" => [latitudes.filter(|_| is_two_pass), None],
            "plan" if is_for_users_satellites(context)? => [satellites, None],
            "plan" => [latitudes, None],
            "compare" if context.has_users_satellites()? => [satellites, latitudes],
            "compare" => [latitudes, None],
            "system" if !is_for_users_satellites(context)? => [Some(study.describe_ground()), None],
            // The built-in satellite may have no part in what the folder holds.
            "report" if !context.has_users_satellites()? => [Some(study.describe_ground()), None],
            _ => [Some(study.describe()), None],
        };
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if !parts.is_empty() {
            console::note(&format!("study ({origin}): {}", parts.join(", ")));
        }
        Ok(())
    }

    /// Inputs that qualify another, which the study lacks.
    fn warn_of_inputs(&mut self, settings: &Settings, has_region_file: bool) {
        let Settings { inputs, plan, compare, system, trade, .. } = settings;
        let flown_under = match self.command.as_str() {
            "plan" => vec![plan.dynamics],
            "compare" => vec![compare.dynamics],
            "system" => vec![system.dynamics.or(plan.dynamics)],
            "run" | "report" => vec![plan.dynamics, compare.dynamics, system.dynamics],
            _ => Vec::new(),
        };
        let has_trade =
            self.command == "trade" || self.command == "run" && *trade != Default::default();
        if inputs.drag_on_orbits().is_none()
            && !flown_under.contains(&Some(Dynamics::Full))
            && !has_trade
        {
            self.warn_of(&[DRAG], " without dynamics=full");
        }
        if inputs.risk_areas.is_none() {
            self.warn_of(&["draws", "draw-seed"], " without --risk-areas");
        }
        if inputs.targets.is_none() && !self.flags.iter().any(|flag| flag == "detections") {
            self.warn_of(&["cluster-km", "target-kind"], " without --targets");
            if !has_region_file {
                self.warn_of(&["where", "date-order"], " without --targets");
            }
        }
    }

    /// Settings that qualify a cause of missed fires, which the study lacks.
    fn warn_of_detection(&mut self, Context { study, .. }: &Context) {
        if !study.has_cloud() {
            self.warn_of(&["cloud-hours"], " without --cloud");
        }
        if !study.has_least_power() {
            self.warn_of(&["fire-hectares"], " without --least-power-mw or --sensor");
        }
        if study.has_perfect_detection() && self.command != "design" {
            self.warn_of(DRAWS, " under perfect detection, whose figures are exact");
        }
    }

    pub fn warn_in_site(&mut self, Settings { site, .. }: &Settings) {
        if matches!(site.objective, Some(ObjectiveChoice::Alert | ObjectiveChoice::AlertShare)) {
            let of_data = &[
                DATA,
                "buffer",
                "horizon-hours",
                "risk-tail",
                "form",
                "evpi",
                "schedule",
                "drain-hours",
            ];
            return self.warn_of(of_data, " in a choice for alerts");
        }
        self.warn_of(
            &[OF_ALERTS, DRAWS, &[DETECTION]].concat(),
            " without --objective alert or alert-share",
        );
        if site.objective != Some(ObjectiveChoice::Timely) {
            self.warn_of(&["horizon-hours"], " without --objective timely");
        }
        if site.risk_weight.is_none_or(|weight| weight == 0.0) {
            self.warn_of(&["risk-tail"], " without --risk-weight");
        }
        if site.method != Some(Method::Extensive) && !self.flags.iter().any(|flag| flag == "mps") {
            self.warn_of(&["form"], " without --method extensive or --mps");
        }
    }

    fn warn_in_trade(&mut self, Context { settings, study, .. }: &Context) {
        let trade = &settings.trade;
        if trade
            .inclinations_deg
            .as_ref()
            .is_some_and(|all| !all.contains(&Inclination::SunSynchronous))
        {
            self.warn_of(&["node-times"], " without sso among --inclinations");
        }
        if !study.has_least_power() {
            self.warn_of(&["sensor-altitude-km"], " without --least-power-mw or --sensors");
        }
        if study.satellites().is_empty() && trade.sensors.is_some() {
            self.warn_of(&["least-power-mw"], " beside --sensors");
        }
        if study.satellites().is_empty() && trade.field_of_view_deg.is_some() {
            self.warn_of(&["swath-km"], " beside --field-of-view-deg");
        }
    }

    fn warn_in_design(&mut self, settings: &Settings) {
        if settings.constellation.passes == Some(2) {
            self.warn_of(&["grid-step"], " with two passes a day");
        } else {
            self.warn_of(
                &["sampling", "samples", "seed", "latitudes", TARGETS],
                " with one pass a day",
            );
        }
    }

    fn warn_in_plan(&mut self, context: &Context) -> Result<()> {
        let asked = &context.settings.constellation;
        if asked.passes == Some(2) {
            self.warn_of(&["heading"], " with two passes a day");
        }
        if is_for_users_satellites(context)? {
            self.warn_of(&["epoch", "spread", TARGETS], " for your own satellites");
            return Ok(());
        }
        self.warn_of(&[SATELLITES], " for a designed constellation");
        if asked.inclination_deg.is_some() && asked.passes != Some(2) {
            self.warn_of(&[TARGETS], " for one pass a day at a fixed inclination");
        }
        Ok(())
    }
}
