//! What a flight must do before its plan is given.

use super::outcome::{Overflight, Plan};
use super::reach::FLATTENING_KM;
use super::request::Request;
use crate::earth::RADIUS_KM;
use crate::orbit::Ephemeris;
use crate::time::{brief, seconds_between};
use crate::{Error, Result};

/// A satellite that is turning to burn cannot point at the fire.
const QUIET_S: f64 = 120.0;

/// Checks every limit on the flight itself, and fills in the flown altitudes.
pub(super) fn accept(request: &Request, mut plan: Plan, flown: &Ephemeris) -> Result<Plan> {
    for (time, state) in flown.arcs().flatten() {
        let (radius_km, z_km) = (state.position().norm(), state.position_km[2]);
        plan.min_altitude_km = plan.min_altitude_km.min(radius_km - RADIUS_KM);
        // The exact height is slow to find, and this is never below it.
        let at_most_km = radius_km - RADIUS_KM + FLATTENING_KM * (z_km / radius_km).powi(2);
        if at_most_km > plan.max_altitude_km {
            let height_km = state.geodetic(time).height_m() / 1000.0;
            plan.max_altitude_km = plan.max_altitude_km.max(height_km);
        }
    }
    breach(request, &plan).map_or(Ok(plan), |cause| Err(Error::infeasible(cause)))
}

/// The first limit that the plan breaks.
fn breach(request: &Request, plan: &Plan) -> Option<String> {
    let miss_km = plan.worst_miss_km();
    if !(0.0..=request.largest_miss_km()).contains(&miss_km) {
        return Some(format!(
            "the best flight still misses the {} by {miss_km:.1} km",
            request.noun()
        ));
    }
    let (lowest, highest) = (plan.min_altitude_km, plan.max_altitude_km);
    if lowest < request.limits.min_altitude_km || highest > request.limits.max_altitude_km {
        return Some(format!(
            "the flight leaves the altitude limits, going from {lowest:.0} to {highest:.0} km"
        ));
    }
    if seconds_between(request.at, plan.overflights[0].time) > 3600.0 * request.deadline_hours {
        return Some("the first overflight is just past the deadline".to_owned());
    }
    if let Some(most) = request.max_delta_v_m_s.filter(|most| plan.total_delta_v_m_s > *most) {
        return Some(format!(
            "the cheapest burns need {:.1} m/s, and the limit is {most}",
            plan.total_delta_v_m_s
        ));
    }
    if let Some(pass) = plan.overflights.iter().find(|pass| !request.is_lit(pass.time)) {
        return Some(format!("the overflight at {} is just in the wrong light", brief(pass.time)));
    }
    let is_near_a_burn = |pass: &Overflight| {
        plan.burns.iter().any(|burn| seconds_between(burn.time, pass.time).abs() < QUIET_S)
    };
    let is_crowded = plan.overflights.iter().any(is_near_a_burn);
    is_crowded.then(|| "a burn falls within two minutes of an overflight".to_owned())
}
