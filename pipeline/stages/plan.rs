//! `plan`: the burns for one fire, flown and written out.

use blastoff::access::Lighting;
use blastoff::formats::write_oem;
use blastoff::orbit::{Dynamics, Ephemeris};
use blastoff::plan::{FleetPlan, Request};
use blastoff::tables::{Pending, write_burns, write_flights};
use blastoff::time::Time;
use blastoff::{Error, Result, files};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::design;
use crate::console::{self, Output};
use crate::context::Context;
use crate::folder::Folder;
use crate::freshness::{hash, with};
use crate::settings::{Settings, read_fire};
use crate::stored::{Basis, Entry, Tables};
use crate::summary;

#[derive(Serialize, Deserialize)]
struct Planned {
    #[serde(flatten)]
    plan: FleetPlan,
    oem_files: Vec<String>,
}

/// Which satellites fly the plan.
#[derive(Clone, Copy)]
enum Flying {
    Designed,
    Users,
}

/// Whether `plan` is for the study's own satellites, and not for a designed constellation.
pub fn is_for_users_satellites(context: &Context) -> Result<bool> {
    let asked = &context.chosen.constellation;
    Ok(asked.planes_deg.is_none() && asked.size.is_none() && context.has_users_satellites()?)
}

pub fn command(context: &Context) -> Result<Output> {
    if !is_for_users_satellites(context)? {
        return output(context, Flying::Designed);
    }
    if context.chosen.constellation.inclination_deg.is_some() {
        return Err(Error::input("your own satellites have their own inclination")
            .hint("leave out --inclination, or add --size for a designed constellation"));
    }
    output(context, Flying::Users)
}

/// In `run` the designed constellation flies, since a study's own satellites need not be able to.
pub fn in_run(context: &Context) -> Result<Output> {
    output(context, Flying::Designed)
}

fn output(context: &Context, flying: Flying) -> Result<Output> {
    let planned = refresh(context, flying)?;
    context.remember()?;
    let text = summary::plan::text(&planned.plan, &planned.oem_files, context.folder.path());
    planned.plan.warnings.iter().for_each(|warning| console::warn(warning));
    let mut output = Output::new(&planned, text);
    output.json["leaves_out"] = planned.plan.dynamics.leaves_out().into();
    if let Some(error) = planned.plan.error() {
        console::note(&format!("error: {error}"));
        output.json["error"] = error.to_string().into();
        output.json["ok"] = false.into();
        output.ok = false;
    }
    Ok(output)
}

fn refresh(context: &Context, flying: Flying) -> Result<Planned> {
    let Context { settings, study, folder, .. } = context;
    // The designed constellation owes nothing to the study's satellites, not even its date.
    let (start, study_hash) = match flying {
        Flying::Designed => {
            (settings.inputs.start.map_or(study.span().start(), |start| start.0), String::new())
        }
        Flying::Users => (study.span().start(), context.hashes.fleet.clone()),
    };
    let mut request = request(settings, start)?;
    request.stop = context.stop.clone();
    let inputs = (
        &settings.plan,
        &settings.constellation,
        design::flight_inputs(context),
        start,
        &study_hash,
    );
    let lighting = (request.lighting != Lighting::Any).then_some(request.lighting);
    let drag = (request.dynamics == Dynamics::Full).then_some(request.drag);
    let basis = Basis { input_hash: with(with(hash("plan", &inputs), lighting), drag), study_hash };
    let has_tables = folder.is_fresh(Tables::PLAN, &basis.input_hash)?;
    if let Some(stored) = folder.load_fresh::<Planned>(Entry::Plan, &basis)?
        && has_tables
        && stored.oem_files.iter().all(|name| files::exists(&folder.file(name)))
    {
        folder.export(Tables::PLAN)?;
        return Ok(stored);
    }

    let (plan, flights) = match flying {
        Flying::Designed => {
            let constellation = settings.constellation.constellation()?;
            let needs_two_pass =
                constellation.passes == 2 || constellation.inclination_deg.is_none();
            let designer = design::for_flight(context, needs_two_pass)?;
            let epoch = settings.plan.epoch.map_or(start, |epoch| epoch.0);
            FleetPlan::of_design(&designer, &constellation, epoch, &request)?
        }
        Flying::Users => {
            let satellites =
                console::with_warnings(|warnings| study.satellites_for_fire(request.at, warnings));
            FleetPlan::of_satellites(satellites, &request)?
        }
    };
    store(folder, &basis, plan, &flights)
}

fn request(settings: &Settings, start: Time) -> Result<Request> {
    let constellation = settings.constellation.constellation()?;
    let at = settings.plan.at.map_or(start, |at| at.0);
    let mut request = Request::new(read_fire(&settings.plan.fire)?, at);
    request.passes = constellation.passes;
    request.collect_days = constellation.days();
    request.deadline_hours = settings.plan.deadline_hours.unwrap_or(request.deadline_hours);
    request.dynamics = settings.plan.dynamics.unwrap_or(request.dynamics);
    request.heading = settings.plan.heading.and_then(|course| course.heading());
    request.drag = settings.inputs.drag();
    request.lighting = settings.inputs.lighting.unwrap_or_default();
    request.max_miss_km = settings.plan.max_miss_km;
    request.max_delta_v_m_s = settings.plan.max_delta_v_m_s;
    request.min_separation_km =
        settings.plan.min_separation_km.unwrap_or(request.min_separation_km);
    request.separation_is_required = settings.plan.min_separation_km.is_some();
    request.limits = settings.limits.limits();
    request.check()?;
    Ok(request)
}

/// Numbered, since a satellite's name need not be a safe file name.
fn oem_name(index: usize) -> String {
    format!("plan-{}.oem", index + 1)
}

fn store(
    folder: &Folder,
    basis: &Basis,
    plan: FleetPlan,
    flights: &[Ephemeris],
) -> Result<Planned> {
    let earlier = folder.load::<Planned>(Entry::Plan)?;
    let plans = &plan.satellites;
    let mut files = vec![
        write_burns(&folder.table("burns"), &basis.input_hash, plans)?,
        write_flights(&folder.table("plan-ephemeris"), &basis.input_hash, plans, flights)?,
    ];
    // Dated by the fire, so that the same input gives the same file.
    let oem = |index: usize| {
        let path = folder.file(&oem_name(index));
        Pending::filled(&path, |out| write_oem(out, &plans[index].name, &flights[index], plan.at))
    };
    files.extend((0..plans.len()).into_par_iter().map(oem).collect::<Result<Vec<_>>>()?);
    folder.commit(Tables::PLAN, files)?;

    let planned = Planned { oem_files: (0..plans.len()).map(oem_name).collect(), plan };
    folder.store(Entry::Plan, basis, &planned)?;
    // An earlier plan's extra satellites must not pass for this one's.
    for index in flights.len()..earlier.map_or(0, |earlier| earlier.result.oem_files.len()) {
        files::remove(&folder.file(&oem_name(index))).ok();
    }
    Ok(planned)
}
