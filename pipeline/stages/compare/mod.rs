//! `compare`: the two designed pairs against satellites that do not manoeuvre.

mod summary;

use blastoff::Result;
use blastoff::coverage::{Coverage, against_range};
use blastoff::formats::{choose_satellites, read_elements};
use blastoff::orbit::{Dynamics, Satellite};
use blastoff::plan::{Request, launched_states};
use blastoff::time::{Span, Time, after};
use serde::{Deserialize, Serialize};

use super::{design, plan};
use crate::console::Output;
use crate::context::Context;
use crate::settings::{ConstellationSettings, read_fire};
use crate::{builtin, hash};

/// The dissertation's span, unless the user sets one.
const DAYS: f64 = 31.0;
/// From the fire's start to the span's. The first overflights come in the day that follows.
const TRANSITION_HOURS: f64 = 48.0;
pub const CONSTELLATIONS: [&str; 3] = ["once-daily", "twice-daily", "reference"];

#[derive(Serialize, Deserialize)]
pub struct RangeRow {
    pub constellation: String,
    pub max_range_km: f64,
    #[serde(flatten)]
    pub coverage: Coverage,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Constellation {
    pub constellation: String,
    pub satellites: Vec<String>,
    pub inclination_deg: Option<f64>,
    /// For all its satellites, the transition included.
    pub delta_v_m_s: f64,
    /// The day of the span, from 1, from which a satellite has only one pass a day.
    pub one_pass_from_day: Option<u32>,
}

#[derive(Serialize, Deserialize)]
pub struct Compared {
    pub fire_latitude_deg: f64,
    pub fire_longitude_deg: f64,
    pub start: Time,
    pub days: f64,
    pub dynamics: Dynamics,
    pub reference_is_nominal: bool,
    pub end_gaps: String,
    pub constellations: Vec<Constellation>,
    pub ranges: Vec<RangeRow>,
}

pub fn command(context: &Context) -> Result<Output> {
    over(context, context.chosen.inputs.days.unwrap_or(DAYS))
}

/// A span that suits siting may be far longer than any fire.
pub fn in_run(context: &Context) -> Result<Output> {
    over(context, context.chosen.inputs.days.unwrap_or(DAYS).min(DAYS))
}

fn over(context: &Context, days: f64) -> Result<Output> {
    let Context { settings, study, .. } = context;
    let span = Span::days(study.span.start(), days)?;
    let fire = settings.compare.fire.clone().or(settings.plan.fire.clone());
    let mut request =
        Request::new(read_fire(&fire)?, after(span.start(), -3600.0 * TRANSITION_HOURS));
    (request.earliest_hours, request.deadline_hours) = (TRANSITION_HOURS, TRANSITION_HOURS + 24.0);
    (request.collect_days, request.second_pass_optional) =
        (span.duration_days().ceil() as u32, true);
    (request.dynamics, request.limits) =
        (settings.compare.dynamics.unwrap_or(request.dynamics), settings.limits.limits());
    request.check()?;
    let hash = hash::of(
        "compare",
        &(
            &study.fleet_hash,
            span.duration_s(),
            fire,
            &settings.compare,
            design::flight_inputs(context),
        ),
    );
    let compared = context
        .result("compare", (&hash, &study.fleet_hash), || compare(context, span, &request))?;
    Ok(Output::new(&compared, compared.text()))
}

fn compare(context: &Context, span: Span, request: &Request) -> Result<Compared> {
    let usual = || (12..=25).map(|k| 50.0 * f64::from(k)).collect();
    let ranges_km: Vec<f64> = context.settings.compare.ranges_km.clone().unwrap_or_else(usual);
    let reference_is_nominal = !context.has_own_satellites()?;
    let (mut constellations, mut ranges) = (Vec::new(), Vec::new());
    for (index, name) in (1..).zip(CONSTELLATIONS) {
        let (mut own, satellites) = match index {
            1 | 2 => fly_pair(context, name, index, request)?,
            _ if reference_is_nominal => (Constellation::default(), nominal_reference(span)?),
            _ => (
                Constellation::default(),
                context.study.satellites_over(&context.settings.inputs, span)?,
            ),
        };
        (own.constellation, own.satellites) =
            (name.to_owned(), satellites.iter().map(|one| one.name().to_owned()).collect());
        constellations.push(own);
        let covered =
            ranges_km.iter().zip(against_range(&satellites, request.fire, span, &ranges_km)?);
        ranges.extend(covered.map(|(km, coverage)| RangeRow {
            constellation: name.to_owned(),
            max_range_km: *km,
            coverage,
        }));
    }
    Ok(Compared {
        fire_latitude_deg: request.fire.latitude_deg(),
        fire_longitude_deg: request.fire.longitude_deg(),
        start: span.start(),
        days: span.duration_days(),
        dynamics: request.dynamics,
        reference_is_nominal,
        end_gaps: "The time before the first pass and after the last counts as a gap, cut at the ends of the span.".to_owned(),
        constellations,
        ranges,
    })
}

fn fly_pair(
    context: &Context,
    name: &str,
    passes: u32,
    request: &Request,
) -> Result<(Constellation, Vec<Satellite>)> {
    let launch = design::for_flight(
        context,
        &ConstellationSettings { passes: Some(passes), ..Default::default() },
    )?
    .launch;
    let mut request = request.clone();
    request.passes = passes;
    let (plans, flights) = plan::fly(
        &plan::name_fleet(name, launched_states(&launch, request.at, &request)),
        &request,
    )?;
    let kept = plans
        .iter()
        .map(|own| own.second_pass_days)
        .min()
        .filter(|days| passes == 2 && *days < request.collect_days);
    let own = Constellation {
        inclination_deg: Some(launch.inclination_deg),
        delta_v_m_s: plans.iter().map(|own| own.total_delta_v_m_s).sum(),
        one_pass_from_day: kept.map(|days| days + 1),
        ..Constellation::default()
    };
    Ok((
        own,
        plans
            .iter()
            .zip(flights)
            .map(|(plan, flight)| Satellite::from_ephemeris(&plan.name, flight))
            .collect(),
    ))
}

/// They have no drag and keep their local times, so their age is no cause for a warning.
fn nominal_reference(span: Span) -> Result<Vec<Satellite>> {
    let source = builtin::open(builtin::REFERENCE)?.remove(0);
    choose_satellites(&read_elements(&source, &mut Vec::new())?, span, &mut Vec::new())
}
