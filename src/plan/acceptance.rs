//! What a flight must do before its plan is given.

use super::outcome::{Overflight, Plan};
use super::request::Request;
use crate::earth::RADIUS_KM;
use crate::orbit::{Dynamics, Ephemeris};
use crate::time::seconds_between;
use crate::{Error, Result};

/// Five times what correction aims for.
const LARGEST_TWO_BODY_MISS_KM: f64 = 0.5;
/// Wider, since the planner's model of J2 is only of first order.
const LARGEST_J2_MISS_KM: f64 = 2.0;
/// A satellite that is turning to burn cannot point at the fire.
const QUIET_S: f64 = 120.0;

/// Checks every limit on the flight itself, and fills in the flown altitudes.
pub(super) fn accept(request: &Request, mut plan: Plan, flown: &Ephemeris) -> Result<Plan> {
    for (time, state) in flown.arcs().flatten() {
        plan.min_altitude_km = plan.min_altitude_km.min(state.position().norm() - RADIUS_KM);
        plan.max_altitude_km = plan.max_altitude_km.max(state.geodetic(time).height_m() / 1000.0);
    }

    let miss_km = plan.worst_miss_km();
    let largest_miss_km = match request.dynamics {
        Dynamics::TwoBody => LARGEST_TWO_BODY_MISS_KM,
        Dynamics::J2 | Dynamics::Full => LARGEST_J2_MISS_KM,
    };
    if !(0.0..largest_miss_km).contains(&miss_km) {
        let nearest = if plan.second_pass_days > 0 {
            "one pass a day, or fewer days"
        } else {
            "a higher inclination, or a later deadline"
        };
        let cause = format!("the best flight still misses the fire by {miss_km:.1} km");
        let hint = format!("it is at the edge of what the orbit can do: try {nearest}");
        return Err(Error::infeasible(cause).hint(hint));
    }

    let (lowest, highest) = (plan.min_altitude_km, plan.max_altitude_km);
    if lowest < request.limits.min_altitude_km || highest > request.limits.max_altitude_km {
        let hint = format!("limits of {:.0} to {:.0} km allow it", lowest.floor(), highest.ceil());
        return Err(Error::infeasible("the flight leaves the altitude limits").hint(hint));
    }

    let first_hours = seconds_between(request.at, plan.overflights[0].time) / 3600.0;
    if first_hours > request.deadline_hours {
        return Err(Error::infeasible("the first overflight is just past the deadline")
            .hint(format!("a deadline of {:.1} hours works", first_hours + 0.1)));
    }

    let is_near_a_burn = |pass: &Overflight| {
        plan.burns.iter().any(|burn| seconds_between(burn.time, pass.time).abs() < QUIET_S)
    };
    if plan.overflights.iter().any(is_near_a_burn) {
        return Err(Error::infeasible("a burn falls within two minutes of an overflight")
            .hint("one pass a day avoids that"));
    }
    Ok(plan)
}
