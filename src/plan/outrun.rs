//! The day on which a storm outruns a satellite's fuel, its inclination or its limits.

use super::meetings::Leg;
use super::outcome::Outrun;
use super::request::Request;
use super::timetable::{Planner, out_of_reach};
use crate::time::after;
use crate::{ErrorKind, Result};

const DAY_MIN: f64 = 1440.0;
const HOUR_MIN: f64 = 60.0;

/// For a `planner` that has no plan to its end: what `fly` gives for the most whole days that it
/// can, and why it cannot go on. It is `None` if not even the first overflight can be made.
pub(super) fn longest<T>(
    planner: &Planner,
    second_pass_days: u32,
    fly: impl Fn(&Planner) -> Result<T>,
) -> Result<Option<(T, Outrun)>> {
    let request = planner.request;
    let last_overflight = planner.window.latest + DAY_MIN * f64::from(request.collect_days);
    let all_days = (planner.end.min(last_overflight) / DAY_MIN).ceil() as u32;
    for days in (1..all_days).rev() {
        let end = DAY_MIN * f64::from(days);
        match fly(&Planner::new(planner.state, request)?.ending(end)) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {}
            flown => {
                let (day, from) = (days + 1, after(request.at, 60.0 * end));
                let cause = why_not(planner, second_pass_days, end + DAY_MIN)?;
                return Ok(Some((flown?, Outrun { day, from, cause })));
            }
        }
    }
    Ok(None)
}

/// Why there is no plan that lasts until `end`.
fn why_not(planner: &Planner, second_pass_days: u32, end: f64) -> Result<String> {
    let Planner { request, plane, .. } = planner;
    let unlimited = Request { max_delta_v_m_s: None, ..(*request).clone() };
    let timetables =
        Planner::new(planner.state, &unlimited)?.ending(end).timetables(second_pass_days)?;
    if let Some((most, cheapest)) = request.max_delta_v_m_s.zip(timetables.first()) {
        let needed = cheapest.delta_v_m_s.max(most + 1.0);
        return Ok(format!("that needs about {needed:.0} m/s of fuel, and the limit is {most}"));
    }
    let mut hours =
        (0..=24).map(|hour| after(request.at, 60.0 * (end - HOUR_MIN * f64::from(24 - hour))));
    let too_far = hours.find(|time| plane.argument(request.target(*time), Leg::Poleward).is_none());
    Ok(match too_far {
        Some(time) => format!("the inclination is too low: {}", out_of_reach(plane, time)),
        None => "no burns within the limits on altitude, burn size and lighting keep pace with it"
            .to_owned(),
    })
}
