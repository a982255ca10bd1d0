//! Plans for several satellites and one fire.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::hint::HintSearch;
use super::joint::JointPlan;
use super::miss_cost::{MissCost, fuel_against_miss};
use super::origin::{DESIGNED_PREFIX, Designed, Origin, launch_for, launched};
use super::outcome::Plan;
use super::request::{Heading, Request};
use super::separation::Encounter;
use super::solve::Start;
use crate::access::Lighting;
use crate::design::{Constellation, Designer, Launch};
use crate::orbit::{Drag, Dynamics, Ephemeris, Satellite, State};
use crate::time::{self, Time};
use crate::{Error, ErrorKind, Result, limits};

/// A fifth of a small satellite's mass in hydrazine, which is about the most that one carries.
const MOST_FLYABLE_M_S: f64 = 500.0;

/// A satellite that has no plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    /// Its name.
    pub name: String,
    /// Why.
    pub cause: String,
}

/// Each satellite's plan for one fire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FleetPlan {
    /// Where the fire is.
    pub fire_latitude_deg: f64,
    /// Where the fire is.
    pub fire_longitude_deg: f64,
    /// The id of the storm that is followed, if one is. The fire's place is then the storm's at `at`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub storm: Option<String>,
    /// When it starts.
    pub at: Time,
    /// The forces that the plans were flown under.
    pub dynamics: Dynamics,
    /// The satellite and the space weather, under all forces.
    #[serde(default)]
    pub drag: Option<Drag>,
    /// Overflights a day.
    pub passes: u32,
    /// Days from the first overflight to the last.
    pub collect_days: u32,
    /// The way that every satellite had to cross the fire, if one was given.
    #[serde(default)]
    pub heading: Option<Heading>,
    /// What was asked of every overflight.
    #[serde(default)]
    pub lighting: Lighting,
    /// The miss that was allowed, if one was given.
    #[serde(default)]
    pub max_miss_km: Option<f64>,
    /// Of the designed constellation, if that is what flies.
    pub epoch: Option<Time>,
    /// The designed constellation, if that is what flies.
    pub launch: Option<Launch>,
    /// Those that have a plan, in the order that they were given.
    pub satellites: Vec<Plan>,
    /// The least distance between two of those while both their flights last.
    #[serde(default)]
    pub min_separation_km: Option<f64>,
    /// Which two, and when.
    #[serde(default)]
    pub closest: Option<Encounter>,
    /// Those that have none.
    #[serde(default)]
    pub failed: Vec<Failure>,
    /// If there are any, the changes with which every satellite has been planned and flown.
    #[serde(default)]
    pub hint: Option<String>,
    /// What makes the plan unsafe or hard to fly.
    #[serde(default)]
    pub warnings: Vec<String>,
    /// Rising in the miss.
    #[serde(default)]
    pub fuel_against_miss: Vec<MissCost>,
}

/// The cheapest plan for a satellite in `state` when the fire starts, and its flown ephemeris.
///
/// What cannot be done is an [`ErrorKind::Infeasible`] error, whose hint is the nearest that can.
pub fn plan(name: &str, state: State, request: &Request) -> Result<(Plan, Ephemeris)> {
    let origin = Origin::Flying(vec![Start { name: name.to_owned(), state: Ok(state) }]);
    let (mut planned, mut flights, _) = FleetPlan::advised(&origin, request)?;
    Ok((planned.satellites.remove(0), flights.remove(0)))
}

impl FleetPlan {
    /// The plans and flights of a constellation that stood as designed at `epoch`, but for the
    /// small changes that keep its satellites apart. They are called `blastoff-1` and so on.
    ///
    /// It is an error if no satellite has a plan. If only some fail, see [`FleetPlan::error`].
    pub fn of_design(
        designer: &Designer,
        constellation: &Constellation,
        epoch: Time,
        request: &Request,
    ) -> Result<(Self, Vec<Ephemeris>)> {
        request.check()?;
        let launch = launch_for(designer, constellation, request)?;
        let origin =
            Origin::Designed(Designed { designer, constellation, epoch, launch: launch.clone() });
        let (planned, flights) = Self::with_costs(&origin, request)?;
        Ok((Self { epoch: Some(epoch), launch: Some(launch), ..planned }, flights))
    }

    /// The same for a `launch` that is taken as it is.
    pub fn of_launch(
        launch: &Launch,
        epoch: Time,
        request: &Request,
    ) -> Result<(Self, Vec<Ephemeris>)> {
        let origin = Origin::Flying(launched(DESIGNED_PREFIX, launch, epoch, request));
        let (planned, flights) = Self::with_costs(&origin, request)?;
        Ok((Self { epoch: Some(epoch), launch: Some(launch.clone()), ..planned }, flights))
    }

    /// The same for satellites that are flying already.
    pub fn of_satellites(
        satellites: &[Satellite],
        request: &Request,
    ) -> Result<(Self, Vec<Ephemeris>)> {
        let shrink = "keep fewer with --satellite";
        limits::check(
            "satellites in one plan",
            satellites.len() as f64,
            limits::PLAN_SATELLITES,
            shrink,
        )?;
        let start = |satellite: &Satellite| Start::of(satellite, request.at);
        Self::with_costs(&Origin::Flying(satellites.iter().map(start).collect()), request)
    }

    /// The longest time between one overflight and the next, by any satellite, while all collect.
    pub fn longest_gap_hours(&self) -> Option<f64> {
        let from = self.satellites.iter().map(|plan| plan.overflights[0].time).max()?;
        let lasts = self.satellites.iter().filter_map(|plan| plan.overflights.last());
        let until = lasts.map(|pass| pass.time).min()?;
        let all = self.satellites.iter().flat_map(|plan| &plan.overflights).map(|pass| pass.time);
        let mut times: Vec<Time> = all.filter(|time| (from..=until).contains(time)).collect();
        times.sort();
        times
            .windows(2)
            .map(|pair| time::seconds_between(pair[0], pair[1]) / 3600.0)
            .reduce(f64::max)
    }

    /// The failures and the hint as one error, if any satellite has no plan.
    pub fn error(&self) -> Option<Error> {
        /// A large fleet's failures are all in the result.
        const SHOWN: usize = 5;
        let mut lines: Vec<String> = self
            .failed
            .iter()
            .take(SHOWN)
            .map(|one| format!("{}: {}", one.name, one.cause))
            .collect();
        lines.extend(
            (self.failed.len() > SHOWN).then(|| format!("and {} more", self.failed.len() - SHOWN)),
        );
        let error = (!lines.is_empty()).then(|| Error::infeasible(lines.join("\n  ")))?;
        Some(self.hint.iter().fold(error, Error::hint))
    }

    fn with_costs(origin: &Origin, request: &Request) -> Result<(Self, Vec<Ephemeris>)> {
        let (mut planned, flights, starts) = Self::advised(origin, request)?;
        planned.fuel_against_miss = fuel_against_miss(&starts, &planned.satellites, request);
        request.stop.check()?;
        Ok((planned, flights))
    }

    /// With a hint for any failure, and the start of each satellite that has a plan.
    fn advised(origin: &Origin, request: &Request) -> Result<(Self, Vec<Ephemeris>, Vec<Start>)> {
        request.check()?;
        let mut starts = origin.starts(request, request, None)?;
        let mut together = JointPlan::plan(&starts, request)?;
        let hint = if together.is_whole(request) {
            None
        } else {
            HintSearch { origin, request }.hint(&together)
        };
        // A stop would otherwise pass for a satellite's failure, or for the lack of a hint.
        request.stop.check()?;
        if let [Err(error)] = &together.each[..]
            && error.kind() == ErrorKind::Input
        {
            return Err(error.clone().at(&starts[0].name));
        }
        let each = starts.par_iter().zip(&mut together.each);
        each.try_for_each(|(start, flown)| {
            flown.iter_mut().try_for_each(|flown| {
                start.assess_drag(request, flown).map_err(|error| error.at(&start.name))
            })
        })?;
        request.stop.check()?;
        let (mut planned, flights) = Self::gather(&starts, together, request)
            .map_err(|error| hint.iter().fold(error, Error::hint))?;
        planned.hint = hint;
        if let Some(error) = planned.error().filter(|_| planned.satellites.is_empty()) {
            return Err(error);
        }
        starts.retain(|start| planned.satellites.iter().any(|plan| plan.name == start.name));
        Ok((planned, flights, starts))
    }

    /// The plans of all `starts`, with no hint. Any failure is an error.
    pub(crate) fn of_all(starts: &[Start], request: &Request) -> Result<(Self, Vec<Ephemeris>)> {
        let (planned, flights) = Self::gather(starts, JointPlan::plan(starts, request)?, request)?;
        planned.error().map_or(Ok((planned, flights)), Err)
    }

    fn gather(
        starts: &[Start],
        together: JointPlan,
        request: &Request,
    ) -> Result<(Self, Vec<Ephemeris>)> {
        let too_near = together.too_near(request);
        if let Some(cause) = too_near.as_ref().filter(|_| request.separation_is_required) {
            return Err(Error::infeasible(cause));
        }
        let (mut satellites, mut flights, mut failed) = (Vec::new(), Vec::new(), Vec::new());
        for (start, flown) in starts.iter().zip(together.each) {
            match flown {
                Ok(flown) => {
                    satellites.push(flown.plan);
                    flights.push(flown.flight.flight);
                }
                Err(error) => failed.push(Failure {
                    name: start.name.clone(),
                    cause: error.to_string().replace("\n  hint:", ";"),
                }),
            }
        }
        let thirstiest =
            satellites.iter().max_by(|a, b| a.total_delta_v_m_s.total_cmp(&b.total_delta_v_m_s));
        let too_thirsty = thirstiest.filter(|plan| {
            request.max_delta_v_m_s.is_none() && plan.total_delta_v_m_s > MOST_FLYABLE_M_S
        });
        let too_thirsty = too_thirsty.map(|plan| {
            format!("{} needs {:.0} m/s, which is more than a small satellite carries; --max-delta-v sets a limit", plan.name, plan.total_delta_v_m_s)
        });
        let outrun = |plan: &Plan| Some(format!("{}: {}", plan.name, plan.outrun.as_ref()?));
        let outrun: Vec<String> = satellites.iter().filter_map(outrun).collect();
        let days = |plan: &Plan| plan.overflights.len() as u32 - plan.second_pass_days - 1;
        let collect_days = request.end().and(satellites.iter().map(days).max());
        let place = request.target(request.at);
        let planned = Self {
            fire_latitude_deg: place.latitude_deg(),
            fire_longitude_deg: place.longitude_deg(),
            storm: request.track.as_ref().map(|track| track.name().to_owned()),
            at: request.at,
            dynamics: request.dynamics,
            drag: (request.dynamics == Dynamics::Full).then_some(request.drag),
            passes: request.passes,
            collect_days: collect_days.unwrap_or(request.collect_days),
            heading: request.heading,
            lighting: request.lighting,
            max_miss_km: request.max_miss_km,
            epoch: None,
            launch: None,
            satellites,
            min_separation_km: together.closest.as_ref().map(|closest| closest.distance_km),
            closest: together.closest,
            failed,
            hint: None,
            warnings: too_near
                .map(|cause| format!("risk of collision: {cause}"))
                .into_iter()
                .chain(too_thirsty)
                .chain(outrun)
                .collect(),
            fuel_against_miss: Vec::new(),
        };
        Ok((planned, flights))
    }
}
