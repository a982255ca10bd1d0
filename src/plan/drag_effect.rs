//! What drag costs a plan, and what an error in the air's density would do to it.

use super::correct::fly_until_true;
use super::flight::fly;
use super::miss::closest_approach;
use super::outcome::{DragEffect, Plan};
use super::request::Request;
use super::timetable::{Planner, Timetable};
use crate::orbit::Ephemeris;
use crate::time::seconds_between;
use crate::{ErrorKind, Result};

/// The usual error of a density model, with its forecast of space weather, over a week or two.
pub const DENSITY_ERROR: f64 = 0.3;

/// Fills in the plan's [`DragEffect`], and each overflight's miss if the density is off.
pub(super) fn assess(
    planner: &Planner,
    timetable: &Timetable,
    plan: &mut Plan,
    flight: &Ephemeris,
) -> Result<()> {
    let request = planner.request;
    let (thinner, denser) = (1.0 - DENSITY_ERROR, 1.0 + DENSITY_ERROR);
    let (without_air, (if_thinner, if_denser)) = rayon::join(
        || delta_v_without_air(planner, timetable),
        || {
            rayon::join(
                || misses_km(planner, plan, flight, thinner),
                || misses_km(planner, plan, flight, denser),
            )
        },
    );
    let worse: Vec<f64> = if_thinner?.into_iter().zip(if_denser?).map(|(a, b)| a.max(b)).collect();
    for (overflight, miss_km) in plan.overflights.iter_mut().zip(&worse) {
        overflight.miss_if_density_off_km = Some(*miss_km);
    }
    let too_far = worse.iter().position(|miss_km| *miss_km > request.largest_miss_km());
    plan.drag = Some(DragEffect {
        drag_delta_v_m_s: without_air?.map(|least| (plan.total_delta_v_m_s - least).max(0.0)),
        miss_if_density_off_km: worse.into_iter().fold(0.0, f64::max),
        plan_again_before: too_far.map(|index| plan.overflights[index].time),
    });
    Ok(())
}

/// Of the same overflights, if they could be made with no air at all.
fn delta_v_without_air(planner: &Planner, timetable: &Timetable) -> Result<Option<f64>> {
    let request = Request {
        drag: planner.request.drag.scaled(0.0),
        max_delta_v_m_s: None,
        ..planner.request.clone()
    };
    let airless = Planner::new(planner.state, &request)?;
    let Some(timetable) = airless.timetable(timetable.choice)? else { return Ok(None) };
    match fly_until_true("", &airless, &timetable) {
        Err(error) if error.kind() == ErrorKind::Infeasible => Ok(None),
        flown => Ok(Some(flown?.0.total_delta_v_m_s)),
    }
}

/// The miss at each overflight if the same burns are made in air `factor` times as dense.
fn misses_km(planner: &Planner, plan: &Plan, flight: &Ephemeris, factor: f64) -> Result<Vec<f64>> {
    let Request { at, dynamics, drag, precision, .. } = *planner.request;
    let flown =
        fly(at, planner.state, &plan.burns, flight.end(), dynamics, drag.scaled(factor), precision)
            .map_err(|error| error.at(format!("in air {factor} times as dense")))?;
    let end_s = seconds_between(at, flown.end());
    // The error grows steadily, so each overflight's helps to guess the next one's time.
    let mut late_s = 0.0;
    let miss_km = |planned_s: f64| {
        let approach =
            closest_approach(&flown, planner.request, (planned_s + late_s).min(end_s), end_s);
        late_s = approach.time_s - planned_s;
        approach.miss_km
    };
    Ok(plan.overflights.iter().map(|pass| seconds_between(at, pass.time)).map(miss_km).collect())
}
