//! `plan`: the burns for one fire, flown and written out.

mod summary;

use blastoff::design::Launch;
use blastoff::formats::write_oem;
use blastoff::orbit::{Dynamics, Ephemeris, State};
use blastoff::plan::{Plan, Request, launched_states, plan};
use blastoff::tables::{EphemerisWriter, Pending, write_burns};
use blastoff::time::{self, Time};
use blastoff::{Error, Result, limits};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::design;
use crate::console::Output;
use crate::context::Context;
use crate::hash;
use crate::settings::{ConstellationSettings, read_fire};

const TABLES: &[&str] = &["burns", "plan-ephemeris"];
#[derive(Serialize, Deserialize)]
pub struct Planned {
    pub fire_latitude_deg: f64,
    pub fire_longitude_deg: f64,
    pub at: Time,
    pub dynamics: Dynamics,
    pub passes: u32,
    pub collect_days: u32,
    /// Of the designed constellation, if that is what flies.
    pub epoch: Option<Time>,
    pub launch: Option<Launch>,
    pub satellites: Vec<Plan>,
    pub oem_files: Vec<String>,
}

pub fn command(context: &Context) -> Result<Output> {
    let asked = &context.chosen.constellation;
    let is_own =
        context.has_own_satellites()? && asked.planes_deg.is_none() && asked.size.is_none();
    if is_own && asked.inclination_deg.is_some() {
        return Err(Error::input("your own satellites have their own inclination")
            .hint("leave out --inclination, or add --size for a designed constellation"));
    }
    refresh(context, is_own).map(|planned| planned.output(context))
}

/// In `run` the designed constellation flies, since a study's own satellites need not be able to.
pub fn in_run(context: &Context) -> Result<Output> {
    refresh(context, false).map(|planned| planned.output(context))
}

fn refresh(context: &Context, is_own: bool) -> Result<Planned> {
    let Context { settings, study, folder, .. } = context;
    let start = if is_own {
        study.span.start()
    } else {
        settings.inputs.start.map_or(study.span.start(), |own| own.0)
    };
    let epoch = settings.plan.epoch.map_or(start, |own| own.0);
    let mut request =
        Request::new(read_fire(&settings.plan.fire)?, settings.plan.at.map_or(start, |own| own.0));
    (request.passes, request.collect_days) =
        (settings.constellation.passes()?, settings.constellation.collect_days());
    request.deadline_hours = settings.plan.deadline_hours.unwrap_or(request.deadline_hours);
    (request.dynamics, request.limits) =
        (settings.plan.dynamics.unwrap_or(request.dynamics), settings.limits.limits());
    request.check()?;

    let basis = if is_own { &study.fleet_hash[..] } else { "" };
    let hash = hash::of(
        "plan",
        &(&settings.plan, &settings.constellation, design::flight_inputs(context), start, basis),
    );
    let is_whole =
        |planned: &Planned| planned.oem_files.iter().all(|name| folder.file(name).exists());
    let earlier = folder.load::<Planned>("plan")?;
    let outdated = earlier.as_ref().map(|own| own.result.oem_files.clone()).unwrap_or_default();
    let is_fresh = folder.is_fresh(TABLES, &hash)?;
    if let Some(stored) =
        earlier.filter(|own| is_fresh && own.input_hash == hash && is_whole(&own.result))
    {
        folder.export(TABLES)?;
        return context.remember().map(|()| stored.result);
    }

    let launch = (!is_own).then(|| designed_launch(context)).transpose()?;
    let fleet = match &launch {
        Some(launch) => name_fleet("blastoff", launched_states(launch, epoch, &request)),
        None => own_states(context, request.at)?,
    };
    let (satellites, flights) = fly(&fleet, &request)?;
    let oem_files = write(context, &hash, &satellites, &flights, request.at)?;
    let planned = Planned {
        fire_latitude_deg: request.fire.latitude_deg(),
        fire_longitude_deg: request.fire.longitude_deg(),
        at: request.at,
        dynamics: request.dynamics,
        passes: request.passes,
        collect_days: request.collect_days,
        epoch: launch.is_some().then_some(epoch),
        launch,
        satellites,
        oem_files,
    };
    folder.store("plan", &hash, basis, &planned)?;
    // An earlier plan's extra satellites must not pass for this one's.
    for name in (1..=outdated.len()).map(oem_name).filter(|name| !planned.oem_files.contains(name))
    {
        std::fs::remove_file(folder.file(&name)).ok();
    }
    context.remember().map(|()| planned)
}

fn designed_launch(context: &Context) -> Result<Launch> {
    let mut constellation = context.settings.constellation.clone();
    // The launch barely depends on the days, and the band of inclinations exists only for few.
    constellation.collect_days = None;
    if constellation.inclination_deg.is_none() {
        let pair = ConstellationSettings { passes: Some(2), ..Default::default() };
        constellation.inclination_deg =
            Some(design::for_flight(context, &pair)?.launch.inclination_deg);
    }
    // A fixed inclination may suit this fire though no two-pass design exists for it. The delays
    // and the period are then those of one pass.
    let planes_deg =
        Some(constellation.mission(&context.settings.limits, &context.settings.design)?.planes_deg);
    let once = ConstellationSettings { passes: Some(1), planes_deg, ..constellation.clone() };
    let design = design::for_flight(context, &constellation)
        .or_else(|_| design::for_flight(context, &once))?;
    Ok(design.launch)
}

pub fn name_fleet(prefix: &str, states: Vec<State>) -> Vec<(String, State)> {
    (1..).map(|number| format!("{prefix}-{number}")).zip(states).collect()
}

fn own_states(context: &Context, at: Time) -> Result<Vec<(String, State)>> {
    let satellites = &context.study.satellites;
    limits::check(
        "satellites in one plan",
        satellites.len() as f64,
        limits::PLAN_SATELLITES,
        "keep fewer with --satellite",
    )?;
    let days_off = time::seconds_between(context.study.span.start(), at).abs() / 86_400.0;
    if days_off > 14.0 && context.settings.inputs.elements.is_some() {
        crate::console::warn(&format!(
            "the fire starts {days_off:.0} days from the span that the element sets were chosen for; expect errors of tens of km"
        ));
    }
    let state = |own: &blastoff::orbit::Satellite| match own.state(at) {
        Some(state) => Ok((own.name().to_owned(), state)),
        None => Err(Error::input(format!(
            "{} has decayed, or has no ephemeris, at {}",
            own.name(),
            time::brief(at)
        ))),
    };
    satellites.iter().map(state).collect()
}

/// Each satellite's plan and flight. The first failure, in their order, is the error.
pub fn fly(fleet: &[(String, State)], request: &Request) -> Result<(Vec<Plan>, Vec<Ephemeris>)> {
    let flown: Vec<_> = fleet.par_iter().map(|(name, state)| plan(name, *state, request)).collect();
    flown.into_iter().collect()
}

/// Numbered, since a satellite's name need not be a safe file name.
fn oem_name(number: usize) -> String {
    format!("plan-{number}.oem")
}

fn write(
    context: &Context,
    hash: &str,
    plans: &[Plan],
    flights: &[Ephemeris],
    at: Time,
) -> Result<Vec<String>> {
    let folder = &context.folder;
    let mut ephemeris = EphemerisWriter::create(&folder.table(TABLES[1]), hash)?;
    for (plan, flight) in plans.iter().zip(flights) {
        ephemeris.add(&plan.name, flight.arcs().flatten())?;
    }
    let mut files = vec![write_burns(&folder.table(TABLES[0]), hash, plans)?, ephemeris.finish()?];
    let names: Vec<String> = (1..=plans.len()).map(oem_name).collect();
    // Dated by the fire, so that the same input gives the same file.
    let oem = |k: usize| {
        Pending::with(&folder.file(&names[k]), |out| {
            write_oem(out, &plans[k].name, &flights[k], at)
        })
    };
    files.extend((0..plans.len()).into_par_iter().map(oem).collect::<Result<Vec<_>>>()?);
    folder.commit(TABLES, files).map(|()| names)
}
