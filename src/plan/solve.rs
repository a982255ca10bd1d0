//! One satellite's plan: the cheapest timetable whose flight keeps every limit.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::correct::fly_until_true;
use super::outcome::Plan;
use super::request::{LEAST_LEEWAY_KM, Request};
use super::separation::Sampled;
use super::timetable::{Choice, Planner, Timetable, least_flown_m_s};
use super::{drag_effect, outrun};
use crate::access::Lighting;
use crate::orbit::{Dynamics, Satellite, State};
use crate::time::{Time, brief};
use crate::{Error, ErrorKind, Result};

/// Timetables to fly before giving up. Each takes several flights.
const MOST_ATTEMPTS: usize = 8;
/// A flight under all forces takes ten times as long.
const MOST_FULL_ATTEMPTS: usize = 3;
/// Timetables that cost this much more than the cheapest seldom win once they are flown.
const LIKELY_M_S: f64 = 12.0;
/// A satellite that would meet another on its way may begin its burns this many revolutions later.
const IDLE_REVOLUTIONS: [usize; 2] = [1, 3];

/// Or it may use only this share of the miss that is allowed.
const NARROWER_SHARES: [f64; 3] = [0.9, 0.5, 0.0];

/// A plan that has been flown.
pub(super) struct Flown {
    pub plan: Plan,
    pub flight: Sampled,
    timetable: Timetable,
}

/// One satellite, as it is when the fire starts.
#[derive(Clone)]
pub(crate) struct Start {
    pub name: String,
    /// An error if it is not in orbit then.
    pub state: Result<State>,
}

impl Start {
    /// Of a satellite that is flying already.
    pub fn of(satellite: &Satellite, at: Time) -> Self {
        let absent =
            || Error::input(format!("it has decayed, or has no ephemeris, at {}", brief(at)));
        Self { name: satellite.name().to_owned(), state: satellite.state(at).ok_or_else(absent) }
    }

    pub(super) fn planner<'a>(&self, request: &'a Request) -> Result<Planner<'a>> {
        Planner::new(self.state.clone()?, request)
    }

    /// Its cheapest plan. Where a storm outruns it, the plan or the error says on which day.
    pub(super) fn plan(&self, request: &Request) -> Result<Flown> {
        let planner = self.planner(request)?;
        let days = request.required_second_pass_days();
        self.plan_in_full(&planner)
            .and_then(|flown| flown.ok_or_else(|| why_none(&planner, days)))
            .or_else(|failure| self.cut_short(&planner, failure))
    }

    /// What to give in place of the `failure` to plan to the end.
    fn cut_short(&self, planner: &Planner, failure: Error) -> Result<Flown> {
        let request = planner.request;
        if request.track.is_none() || failure.kind() != ErrorKind::Infeasible {
            return Err(failure);
        }
        let fly = |shorter: &Planner| self.plan_in_full(shorter)?.ok_or_else(|| failure.clone());
        match outrun::longest(planner, request.required_second_pass_days(), fly)? {
            Some((mut flown, outrun)) if request.may_be_outrun => {
                flown.plan.outrun = Some(outrun);
                Ok(flown)
            }
            Some((_, outrun)) => Err(Error::infeasible(outrun)),
            None => Err(failure),
        }
    }

    /// Its cheapest plan to the planner's end, unless the model has no timetable. An optional
    /// second pass is kept up for as many days as can be flown.
    pub(super) fn plan_in_full(&self, planner: &Planner) -> Result<Option<Flown>> {
        let request = planner.request;
        let fly = |days: u32| {
            let (likely, others_m_s) = planner.timetables_within(days, LIKELY_M_S)?;
            let found = self.cheapest(planner, likely, |_| true);
            let is_unbeaten =
                |flown: &Flown| flown.plan.total_delta_v_m_s <= least_flown_m_s(others_m_s);
            if others_m_s == f64::INFINITY || found.iter().flatten().any(is_unbeaten) {
                return found;
            }
            self.cheapest(planner, planner.timetables(days)?, |_| true)
        };
        if request.second_pass_optional && request.passes == 2 {
            for days in (1..=planner.most_second_passes(request.collect_days)?).rev() {
                match fly(days) {
                    Err(error) if error.kind() == ErrorKind::Infeasible => {}
                    Ok(None) => {}
                    result => return result,
                }
            }
        }
        fly(request.required_second_pass_days())
    }

    /// Its cheapest plan with as many overflights as the `usual` one, of those that are `clear`.
    pub(super) fn plan_clear(
        &self,
        request: &Request,
        usual: &Flown,
        is_clear: impl Fn(&Sampled) -> bool + Sync,
    ) -> Result<Option<Flown>> {
        let Choice { second_pass_days, end, .. } = usual.timetable.choice;
        let planner = self.planner(request)?.ending(end);
        let mut timetables = planner.timetables(second_pass_days)?;
        timetables.retain(|timetable| timetable.choice != usual.timetable.choice);
        for idle_revolutions in IDLE_REVOLUTIONS {
            timetables
                .extend(planner.timetable(Choice { idle_revolutions, ..usual.timetable.choice })?);
        }
        timetables.sort_by(|a, b| a.delta_v_m_s.total_cmp(&b.delta_v_m_s));
        // Those on the usual one's heading mostly end on its very orbit, and may all fail alike.
        let (same, other) =
            timetables.into_iter().partition(|one| one.choice.leg == usual.timetable.choice.leg);
        let cheapest = |timetables| self.cheapest(&planner, timetables, &is_clear);
        let mut found: Vec<_> = [same, other].into_par_iter().map(cheapest).collect();
        // Using less of a wide miss moves a satellite along its orbit for very little fuel.
        for share in NARROWER_SHARES {
            let Some(km) = request.max_miss_km else { break };
            let narrower = Request {
                max_miss_km: Some((share * km).max(2.0 * LEAST_LEEWAY_KM)),
                ..request.clone()
            };
            let planner = self.planner(&narrower)?.ending(end);
            let timetables = planner.timetables(second_pass_days)?;
            found.push(self.cheapest(&planner, timetables, &is_clear));
        }
        let mut clear = Vec::new();
        for flown in found {
            match flown {
                Err(error) if error.kind() == ErrorKind::Infeasible => {}
                flown => clear.extend(flown?),
            }
        }
        clear.iter_mut().for_each(|flown| flown.plan.outrun.clone_from(&usual.plan.outrun));
        Ok(clear
            .into_iter()
            .min_by(|a, b| a.plan.total_delta_v_m_s.total_cmp(&b.plan.total_delta_v_m_s)))
    }

    /// The least ΔV as flown, of the `timetables`, which are in the order of their modelled ΔV. If
    /// none can be flown, the first one's failure is the error.
    fn cheapest(
        &self,
        planner: &Planner,
        timetables: Vec<Timetable>,
        is_clear: impl Fn(&Sampled) -> bool,
    ) -> Result<Option<Flown>> {
        let attempts = if planner.request.dynamics == Dynamics::Full {
            MOST_FULL_ATTEMPTS
        } else {
            MOST_ATTEMPTS
        };
        let mut best: Option<Flown> = None;
        let mut first_failure = None;
        let timetables = &timetables[..attempts.min(timetables.len())];
        let mut flown_ahead = VecDeque::new();
        for (index, timetable) in timetables.iter().enumerate() {
            let least_m_s = best.as_ref().map_or(f64::INFINITY, |best| best.plan.total_delta_v_m_s);
            if least_flown_m_s(timetable.delta_v_m_s).max(0.0) >= least_m_s {
                break;
            }
            if flown_ahead.is_empty() {
                // After one failure more are likely, so idle threads fly the next ones. They are
                // judged in order, so the answer does not depend on the threads.
                let has_failed = index > 0 && best.is_none();
                let count = if has_failed { rayon::current_num_threads() } else { 1 };
                let next = timetables[index..].par_iter().take(count);
                flown_ahead = next.map(|one| fly_until_true(&self.name, planner, one)).collect();
            }
            let Some(flown) = flown_ahead.pop_front() else { break };
            match flown {
                Ok((plan, flight)) if plan.total_delta_v_m_s < least_m_s => {
                    let flight = Sampled::new(flight);
                    if is_clear(&flight) {
                        best = Some(Flown { plan, flight, timetable: timetable.clone() });
                    }
                }
                Ok(_) => {}
                Err(error) if error.kind() == ErrorKind::Infeasible => {
                    first_failure.get_or_insert(error);
                }
                Err(error) => return Err(error),
            }
        }
        first_failure.filter(|_| best.is_none()).map_or(Ok(best), Err)
    }

    /// Adds what drag costs to a plan of its own under all forces.
    pub(super) fn assess_drag(
        &self,
        request: &Request,
        Flown { plan, flight, timetable }: &mut Flown,
    ) -> Result<()> {
        if request.dynamics != Dynamics::Full {
            return Ok(());
        }
        drag_effect::assess(&self.planner(request)?, timetable, plan, &flight.flight)
    }
}

/// Why there is no timetable: the first limit without which there would be one.
fn why_none(planner: &Planner, second_pass_days: u32) -> Error {
    let request = planner.request;
    let cheapest = |relaxed: &Request, days: u32| {
        let timetables =
            Planner::new(planner.state, relaxed).and_then(|planner| planner.timetables(days));
        Some(timetables.ok()?.first()?.delta_v_m_s)
    };
    let unlimited = Request { max_delta_v_m_s: None, ..request.clone() };
    let in_any_light = Request { lighting: Lighting::Any, ..unlimited.clone() };
    let either_way = Request { heading: None, ..in_any_light.clone() };
    let (hours, noun) = (request.deadline_hours, request.noun());
    Error::infeasible(
        if let Some((most, needed)) =
            request.max_delta_v_m_s.zip(cheapest(&unlimited, second_pass_days))
        {
            format!("the cheapest burns need about {needed:.0} m/s, and the limit is {most}")
        } else if cheapest(&in_any_light, second_pass_days).is_some() {
            let when = if request.lighting == Lighting::Day { "by day" } else { "by night" };
            format!(
                "no burns within the deadline of {hours} hours give overflights that are all {when}"
            )
        } else if cheapest(&either_way, second_pass_days).is_some() {
            format!(
                "no burns reach the {noun} on that heading within the deadline of {hours} hours"
            )
        } else if second_pass_days > 0 && cheapest(&in_any_light, 0).is_some() {
            let inclination_deg = planner.plane.orbit.inclination.to_degrees();
            format!(
                "a second pass cannot be kept up for {second_pass_days} days at an inclination of {inclination_deg:.3}°"
            )
        } else {
            match request.end().filter(|_| planner.end < 60.0 * hours) {
                Some(end) => format!("no burns reach the {noun} by {}", brief(end)),
                None => format!("no burns reach the {noun} within the deadline of {hours} hours"),
            }
        },
    )
}
