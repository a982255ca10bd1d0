//! `system`: a launch, its burns and its stations, chosen together.

use std::time::Instant;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::design;
use super::plan::{PlanFiles, StoredPlan, check_no_inclination, is_for_users_satellites};
use crate::compare::USUAL_DAYS;
use crate::formats::write_oem_of_fleet;
use crate::pipeline::settings::{ObjectiveChoice, SiteSettings, SystemSettings, read_fire};
use crate::pipeline::stored::SYSTEM_STUDY;
use crate::pipeline::{
    Basis, Context, Entry, Folder, Output, Settings, Tables, console, hash, limited, settings,
    summary,
};
use crate::plan::FleetPlan;
use crate::system::{Batch, Question, Scenario, System, Workers};
use crate::tables::{Pending, write_coefficients};
use crate::{Error, ErrorKind, Result, files};

/// Enough to tell the responses apart, in a second or so.
const SCENARIOS_IN_RUN: usize = 16;
/// A larger fleet of the user's is described as it flies, since its plans would take minutes.
const MOST_SATELLITES_IN_RUN: usize = 4;

#[derive(Serialize, Deserialize)]
struct StoredSystem {
    #[serde(flatten)]
    system: System,
    #[serde(default)]
    flight_files: Vec<String>,
}

pub fn command(context: &Context) -> Result<Output> {
    let mut question = question(context)?;
    question.siting.stop =
        limited(&context.stop, context.settings.site.time_limit_s, context.began);
    let (kept, _) = refresh(context, &question, false)?;
    Ok(Output::new(&kept, summary::system::text(&kept.system, context.folder.path())))
}

/// Whether `run` chooses burns and stations together. If not, it describes the user's satellites as
/// they fly.
pub fn is_in_run(context: &Context) -> Result<bool> {
    let is_small = context.study.satellites().len() <= MOST_SATELLITES_IN_RUN;
    Ok(!context.has_users_satellites()? || is_small && !is_for_alerts(&context.settings.site))
}

/// With its plan for the example fire. A study that has no such system still has its other answers.
pub fn in_run(context: &Context) -> Result<Output> {
    match with_example(context) {
        Err(error) if matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::Input) => {
            console::warn(&format!("there is no joint system for this study: {error}"));
            Ok(Output::new(&json!({"error": error.to_string()}), String::new()))
        }
        output => output,
    }
}

fn with_example(context: &Context) -> Result<Output> {
    let Context { settings, study, .. } = context;
    // The extensive form is for checking `site`, and would take hours here.
    let site = SiteSettings { method: None, ..settings.site.clone() };
    let site = SiteSettings { objective: site.objective.filter(|_| !is_for_alerts(&site)), ..site };
    let mut question = question_of(context, &site, !context.has_users_satellites()?)?;
    question.scenarios = settings.system.scenarios.map_or(SCENARIOS_IN_RUN, |count| count as usize);
    // A span that suits siting may be far longer than any fire.
    question.days = Some(USUAL_DAYS).filter(|days| *days < study.span().duration_days());
    question.siting.stop = limited(&context.stop, site.time_limit_s, Instant::now());
    let (kept, basis) = refresh(context, &question, true)?;
    let mut output = Output::new(&kept, String::new());
    if kept.system.best.response.passes > 0 && !context.stop.is_requested() {
        output.json["plan"] = match example_plan(context, &question, &kept.system, &basis) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                json!({"error": error.to_string()})
            }
            planned => json!(planned?),
        };
    }
    Ok(output)
}

fn is_for_alerts(site: &SiteSettings) -> bool {
    matches!(site.objective, Some(ObjectiveChoice::Alert | ObjectiveChoice::AlertShare))
}

/// The question of the command, with no time limit yet.
pub fn question(context: &Context) -> Result<Question> {
    if is_for_alerts(&context.settings.site) {
        return Err(Error::input(
            "burns begin once a fire is known, so they cannot speed its alert",
        )
        .hint(
            "use --objective volume or timely; `trade` chooses satellites and stations for alerts",
        ));
    }
    let is_designed = !is_for_users_satellites(context)?;
    if !is_designed {
        check_no_inclination(context)?;
    }
    question_of(context, &context.settings.site, is_designed)
}

/// What `[system]` leaves open comes from `[plan]` and `[design]`, so that one study is one system.
fn question_of(context: &Context, site: &SiteSettings, is_designed: bool) -> Result<Question> {
    let Settings { system, plan, inputs, constellation, .. } = &context.settings;
    let request = site.request(context.study.rates().in_gigabytes, inputs.antennas)?;
    let mut question = Question::new(request.question);
    question.network = request.network;
    question.constellation = is_designed.then(|| constellation.constellation()).transpose()?;
    question.designer = design::for_flight(context, is_designed)?;
    question.scenarios = system.scenarios.map_or(question.scenarios, |count| count as usize);
    question.seed = system.seed.unwrap_or(question.seed);
    question.passes = constellation.passes.map_or(question.passes, |passes| vec![passes]);
    question.max_misses_km =
        system.max_miss_km.clone().unwrap_or_else(|| plan.max_miss_km.into_iter().collect());
    question.max_delta_v_m_s =
        system.max_delta_v_m_s.or(plan.max_delta_v_m_s).unwrap_or(question.max_delta_v_m_s);
    question.fuel_weight = system.fuel_weight;
    question.deadline_hours =
        system.deadline_hours.or(plan.deadline_hours).unwrap_or(question.deadline_hours);
    question.drain_hours = context.settings.segment.segmentation().drain_hours;
    question.min_separation_km =
        system.min_separation_km.or(plan.min_separation_km).unwrap_or(question.min_separation_km);
    question.dynamics = system.dynamics.or(plan.dynamics).unwrap_or(question.dynamics);
    question.drag = inputs.drag();
    question.sizing = context.settings.design.sizing();
    let sizing = &mut question.sizing;
    sizing.dry_mass_kg = system.dry_mass_kg.unwrap_or(sizing.dry_mass_kg);
    sizing.specific_impulse_s = system.specific_impulse_s.unwrap_or(sizing.specific_impulse_s);
    question.siting.progress = console::progress();
    Ok(question)
}

/// The stored answer if it is fresh, or a new one. One that a time limit ended is reused only if
/// that is `good_enough`.
fn refresh(
    context: &Context,
    question: &Question,
    good_enough: bool,
) -> Result<(StoredSystem, Basis)> {
    let Context { settings, study, hashes, folder, .. } = context;
    question.check(study)?;
    let Settings { site, plan, constellation, inputs, .. } = settings;
    let asked = SystemSettings { keep_flights: None, scenarios: None, ..settings.system.clone() };
    let sample =
        (question.scenarios, question.days, question.drain_hours, question.constellation.is_some());
    let flight = (plan, constellation, design::flight_inputs(context), inputs.drag());
    let input_hash = hash("system", &(&hashes.study, asked, sample, flight, site, inputs.antennas));
    let mut basis = Basis { input_hash, study_hash: hashes.study.clone() };

    let has_tables = folder.is_fresh(Tables::SYSTEM, &basis.input_hash)?;
    let stored = folder.load_fresh::<StoredSystem>(Entry::System, &basis)?;
    let mut kept = match stored
        .filter(|one| has_tables && (good_enough || !one.system.stopped_early))
    {
        Some(stored) => folder.export(Tables::SYSTEM).map(|()| stored)?,
        None => {
            let _listening = console::listen(&question.siting.stop);
            let fly = context
                .workers
                .as_ref()
                .map(|workers| |batch: &Batch, left_s| workers.fly(batch, left_s));
            let workers = fly.as_ref().map(|fly| fly as Workers);
            let (system, coefficients) =
                console::with_warnings(|warnings| question.solve(study, workers, warnings))?;
            basis = context.unless_interrupted(basis);
            let tables =
                write_coefficients(&folder.subfolder("system")?, &basis.input_hash, &coefficients)?;
            remove_earlier_flights(folder)?;
            folder.commit(Tables::SYSTEM, tables)?;
            let kept = StoredSystem { system, flight_files: Vec::new() };
            folder.store(Entry::System, &basis, &kept)?;
            keep_study(context, question)?;
            kept
        }
    };
    if settings.system.keep_flights == Some(true) {
        kept.flight_files = write_flights(folder, &kept.system)?;
        folder.store(Entry::System, &basis, &kept)?;
    }
    context.remember()?;
    Ok((kept, basis))
}

/// Writes the settings under which `system` asks this `question`, for the report's commands. There
/// are none if `run` cut the span or chose other satellites than `system` would.
fn keep_study(context: &Context, question: &Question) -> Result<()> {
    let mut chosen = context.chosen.clone();
    chosen.system.scenarios = Some(question.scenarios as u32);
    chosen.system.keep_flights = None;
    chosen.site.method = None;
    chosen.site.objective = chosen.site.objective.filter(|_| !is_for_alerts(&chosen.site));
    let is_the_same = question.days.is_none()
        && question.constellation.is_none() == is_for_users_satellites(context)?;
    let path = context.folder.file(SYSTEM_STUDY);
    if is_the_same && chosen.is_on_disk() {
        return Pending::replace(&path, settings::to_toml(&chosen)?.as_bytes());
    }
    files::remove(&path).ok();
    Ok(())
}

fn flight_name(scenario: usize) -> String {
    format!("flights/{scenario}.oem")
}

/// An earlier system's flights and plan must not pass for the new one's.
fn remove_earlier_flights(folder: &Folder) -> Result<()> {
    let earlier = folder.load::<StoredSystem>(Entry::System)?;
    for scenario in 0..earlier.map_or(0, |earlier| earlier.result.flight_files.len()) {
        files::remove(&folder.file(&flight_name(scenario))).ok();
    }
    PlanFiles::OF_SYSTEM.remove(folder)
}

fn write_flights(folder: &Folder, system: &System) -> Result<Vec<String>> {
    folder.subfolder("flights")?;
    let write = |(index, Scenario { satellites, at, .. }): (usize, &Scenario)| {
        let flights = system.assumptions.fly(satellites, *at)?;
        let named = satellites.iter().map(|one| one.name.as_str()).zip(&flights);
        let name = flight_name(index);
        Pending::filled(&folder.file(&name), |out| write_oem_of_fleet(out, named, *at))?
            .commit()?;
        Ok(name)
    };
    system.best.scenarios.par_iter().enumerate().map(write).collect()
}

/// The system's burns for the study's example fire.
fn example_plan(
    context: &Context,
    question: &Question,
    system: &System,
    of_system: &Basis,
) -> Result<StoredPlan> {
    let Context { settings, study, folder, .. } = context;
    let basis = Basis { input_hash: of_system.input_hash.clone(), study_hash: String::new() };
    if let Some(stored) = PlanFiles::OF_SYSTEM.load_fresh(folder, &basis)? {
        return Ok(stored);
    }
    let (response, fire) = (&system.best.response, read_fire(&settings.plan.fire)?);
    let at = settings.plan.at.map_or(system.epoch, |at| at.0);
    let mut request = question.request(study, fire, at, response.passes, response.max_miss_km);
    request.stop = context.stop.clone();
    let (plan, flights) = match &system.best.launch {
        Some(launch) => FleetPlan::of_launch(launch, system.epoch, &request)?,
        None => FleetPlan::of_satellites(study.satellites(), &request)?,
    };
    PlanFiles::OF_SYSTEM.store(folder, &basis, plan, &flights)
}
