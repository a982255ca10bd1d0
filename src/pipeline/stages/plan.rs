//! `plan`: the burns for one fire, flown and written out.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::design;
use crate::access::Lighting;
use crate::formats::{PlaceOptions, read_track, write_oem};
use crate::orbit::{Dynamics, Ephemeris};
use crate::pipeline::settings::read_fire;
use crate::pipeline::{
    Basis, Context, Entry, Folder, Output, Settings, Tables, console, hash, summary, with,
};
use crate::plan::{FleetPlan, Request, Track};
use crate::study::{Input, Loader, Role};
use crate::tables::{Pending, write_burns, write_flights};
use crate::time::Time;
use crate::{Error, Result, files};

#[derive(Serialize, Deserialize)]
pub struct StoredPlan {
    #[serde(flatten)]
    pub plan: FleetPlan,
    oem_files: Vec<String>,
}

/// Where in the output folder a plan is kept.
#[derive(Clone, Copy)]
pub struct PlanFiles {
    pub entry: Entry,
    pub tables: Tables,
}

impl PlanFiles {
    pub const USUAL: Self = Self { entry: Entry::Plan, tables: Tables::PLAN };
    pub const OF_SYSTEM: Self = Self { entry: Entry::SystemPlan, tables: Tables::SYSTEM_PLAN };
}

/// Which satellites fly the plan.
#[derive(Clone, Copy)]
enum Fleet {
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
        return output(context, Fleet::Designed);
    }
    check_no_inclination(context)?;
    output(context, Fleet::Users)
}

/// For a command that flies the user's satellites.
pub fn check_no_inclination(context: &Context) -> Result<()> {
    if context.chosen.constellation.inclination_deg.is_some() {
        return Err(Error::input("your own satellites have their own inclination")
            .hint("leave out --inclination, or add --size for a designed constellation"));
    }
    Ok(())
}

/// In `run` the designed constellation flies, since a study's own satellites need not be able to.
pub fn in_run(context: &Context) -> Result<Output> {
    output(context, Fleet::Designed)
}

fn output(context: &Context, flying: Fleet) -> Result<Output> {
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

fn refresh(context: &Context, flying: Fleet) -> Result<StoredPlan> {
    let Context { settings, study, folder, .. } = context;
    // The designed constellation owes nothing to the study's satellites, not even its date.
    let (start, study_hash) = match flying {
        Fleet::Designed => {
            (settings.inputs.start.map_or(study.span().start(), |start| start.0), String::new())
        }
        Fleet::Users => (study.span().start(), context.hashes.fleet.clone()),
    };
    let (track, track_hash) = track(context)?.unzip();
    let mut request = request(settings, start, track)?;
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
    let input_hash = with(with(with(hash("plan", &inputs), lighting), drag), track_hash);
    let basis = Basis { input_hash, study_hash };
    if let Some(stored) = PlanFiles::USUAL.load_fresh(folder, &basis)? {
        return Ok(stored);
    }

    let (plan, flights) = match flying {
        Fleet::Designed => {
            let constellation = settings.constellation.constellation()?;
            let needs_two_pass =
                constellation.passes == 2 || constellation.inclination_deg.is_none();
            let designer = design::for_flight(context, needs_two_pass)?;
            let epoch = settings.plan.epoch.map_or(start, |epoch| epoch.0);
            FleetPlan::of_design(&designer, &constellation, epoch, &request)?
        }
        Fleet::Users => {
            let satellites =
                console::with_warnings(|warnings| study.satellites_for_fire(request.at, warnings));
            FleetPlan::of_satellites(satellites, &request)?
        }
    };
    PlanFiles::USUAL.store(folder, &basis, plan, &flights)
}

/// The storm to follow, if there is one, and the hash of what was read.
fn track(context: &Context) -> Result<Option<(Track, String)>> {
    let Some(path) = &context.settings.plan.track else { return Ok(None) };
    let reading = &context.track_reading;
    let options = PlaceOptions {
        filters: reading
            .filters
            .iter()
            .flatten()
            .map(|text| text.parse())
            .collect::<Result<_>>()?,
        date_order: reading.date_order,
        columns: reading.columns.clone().unwrap_or_default(),
        ..PlaceOptions::default()
    };
    let mut loader = Loader::default();
    let sources = loader.open(Role::Targets, &[Input::from(path.as_str())])?;
    let track = console::with_warnings(|warnings| read_track(&sources[0], &options, warnings))?;
    Ok(Some((track, hash("track", &(&loader.origins[0].sha256, reading)))))
}

fn request(settings: &Settings, start: Time, track: Option<Track>) -> Result<Request> {
    let constellation = settings.constellation.constellation()?;
    let at = settings.plan.at.map(|at| at.0);
    let mut request = match track {
        Some(track) => Request::following(track.clone(), at.unwrap_or(track.start())),
        None => Request::new(read_fire(&settings.plan.fire)?, at.unwrap_or(start)),
    };
    request.passes = constellation.passes;
    if request.track.is_none() || constellation.collect_days.is_some() {
        request.collect_days = constellation.days();
        request.may_be_outrun = false;
    }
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

impl PlanFiles {
    /// Numbered, since a satellite's name need not be a safe file name.
    fn oem_name(self, index: usize) -> String {
        format!("{}-{}.oem", self.entry.name(), index + 1)
    }

    /// The stored plan, if it and all its files are fresh.
    pub fn load_fresh(self, folder: &Folder, basis: &Basis) -> Result<Option<StoredPlan>> {
        let has_tables = folder.is_fresh(self.tables, &basis.input_hash)?;
        let is_whole = |stored: &StoredPlan| {
            has_tables && stored.oem_files.iter().all(|name| files::exists(&folder.file(name)))
        };
        let stored = folder.load_fresh(self.entry, basis)?.filter(is_whole);
        stored.map(|stored| folder.export(self.tables).map(|()| stored)).transpose()
    }

    pub fn store(
        self,
        folder: &Folder,
        basis: &Basis,
        plan: FleetPlan,
        flights: &[Ephemeris],
    ) -> Result<StoredPlan> {
        let earlier = folder.load::<StoredPlan>(self.entry)?;
        let (plans, names) = (&plan.satellites, self.tables.names);
        let mut files = vec![
            write_burns(&folder.table(names[0]), &basis.input_hash, plans)?,
            write_flights(&folder.table(names[1]), &basis.input_hash, plans, flights)?,
        ];
        // Dated by the fire, so that the same input gives the same file.
        let oem = |index: usize| {
            let path = folder.file(&self.oem_name(index));
            Pending::filled(&path, |out| {
                write_oem(out, &plans[index].name, &flights[index], plan.at)
            })
        };
        files.extend((0..plans.len()).into_par_iter().map(oem).collect::<Result<Vec<_>>>()?);
        folder.commit(self.tables, files)?;

        let oem_files = (0..plans.len()).map(|index| self.oem_name(index)).collect();
        let planned = StoredPlan { oem_files, plan };
        folder.store(self.entry, basis, &planned)?;
        // An earlier plan's extra satellites must not pass for this one's.
        for index in flights.len()..earlier.map_or(0, |earlier| earlier.result.oem_files.len()) {
            files::remove(&folder.file(&self.oem_name(index))).ok();
        }
        Ok(planned)
    }

    /// Removes the stored plan, if there is one, with all its files.
    pub fn remove(self, folder: &Folder) -> Result<()> {
        let Some(earlier) = folder.load::<StoredPlan>(self.entry)? else { return Ok(()) };
        let oems = (0..earlier.result.oem_files.len()).map(|index| self.oem_name(index));
        folder.remove(self.tables);
        for name in oems.chain([self.entry.file_name()]) {
            files::remove(&folder.file(&name)).ok();
        }
        Ok(())
    }
}
