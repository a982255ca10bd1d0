//! One satellite's plan: the cheapest timetable whose flight keeps every limit.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::correct::fly_until_true;
use super::doubt;
use super::outcome::Plan;
use super::request::{LEAST_LEEWAY_KM, Request};
use super::separation::Sampled;
use super::timetable::{Choice, Planner, Timetable, least_flown_m_s};
use crate::access::Lighting;
use crate::orbit::{Dynamics, State};
use crate::{Error, ErrorKind, Result};

/// Timetables to fly before giving up. Each takes several flights.
const MOST_ATTEMPTS: usize = 8;
/// A flight under all forces takes ten times as long.
const MOST_FULL_ATTEMPTS: usize = 3;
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
    pub(super) fn planner<'a>(&self, request: &'a Request) -> Result<Planner<'a>> {
        Planner::new(self.state.clone()?, request)
    }

    /// Its cheapest plan. An optional second pass is kept up for as many days as can be flown.
    pub(super) fn plan(&self, request: &Request) -> Result<Flown> {
        let planner = self.planner(request)?;
        let fly = |days: u32| {
            self.cheapest(&planner, planner.timetables(days)?, |_| true)?
                .ok_or_else(|| why_none(&planner, days))
        };
        let wanted_days = if request.passes == 2 { request.collect_days } else { 0 };
        if !request.second_pass_optional {
            return fly(wanted_days);
        }
        for days in (1..=planner.most_second_passes(wanted_days)?).rev() {
            match fly(days) {
                Err(error) if error.kind() == ErrorKind::Infeasible => {}
                result => return result,
            }
        }
        fly(0)
    }

    /// Its cheapest plan with as many overflights as the `usual` one, of those that are `clear`.
    pub(super) fn plan_clear(
        &self,
        request: &Request,
        usual: &Flown,
        is_clear: impl Fn(&Sampled) -> bool + Sync,
    ) -> Result<Option<Flown>> {
        let planner = self.planner(request)?;
        let mut timetables = planner.timetables(usual.plan.second_pass_days)?;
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
            let planner = self.planner(&narrower)?;
            let timetables = planner.timetables(usual.plan.second_pass_days)?;
            found.push(self.cheapest(&planner, timetables, &is_clear));
        }
        let mut clear = Vec::new();
        for flown in found {
            match flown {
                Err(error) if error.kind() == ErrorKind::Infeasible => {}
                flown => clear.extend(flown?),
            }
        }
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
        doubt::assess(&self.planner(request)?, timetable, plan, &flight.flight)
    }
}

/// Why there is no timetable: the first limit without which there would be one.
fn why_none(planner: &Planner, second_pass_days: u32) -> Error {
    let request = planner.request;
    let cheapest = |eased: &Request, days: u32| {
        let timetables =
            Planner::new(planner.state, eased).and_then(|planner| planner.timetables(days));
        Some(timetables.ok()?.first()?.delta_v_m_s)
    };
    let unlimited = Request { max_delta_v_m_s: None, ..request.clone() };
    let in_any_light = Request { lighting: Lighting::Any, ..unlimited.clone() };
    let either_way = Request { heading: None, ..in_any_light.clone() };
    let hours = request.deadline_hours;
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
            format!("no burns reach the fire on that heading within the deadline of {hours} hours")
        } else if second_pass_days > 0 && cheapest(&in_any_light, 0).is_some() {
            let inclination_deg = planner.orbit.inclination.to_degrees();
            format!(
                "a second pass cannot be kept up for {second_pass_days} days at an inclination of {inclination_deg:.3}°"
            )
        } else {
            format!("no burns reach the fire within the deadline of {hours} hours")
        },
    )
}
