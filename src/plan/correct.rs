//! Solve, fly, measure, and shift the LP's times by the misses, until they vanish.

use super::timetable::{Planner, Timetable};
use super::{Burn, Overflight, Plan, flight, miss};
use crate::design::{Simplex, Timing, burn_pair_m_s};
use crate::earth::RADIUS_KM;
use crate::orbit::{Dynamics, Ephemeris};
use crate::time::{after, seconds_between};
use crate::{Error, Result};

const ROUNDS: usize = 15;
/// Correction stops when every miss is below this.
const AIM_KM: f64 = 0.1;
/// The ephemeris runs on for this long, so that it holds the whole of the last pass.
const RUN_OUT_S: f64 = 1800.0;

/// One revolution as the LP sees it, in minutes from the fire's start.
struct Revolution {
    start: f64,
    /// The period before it.
    period: f64,
    change: f64,
}

impl Revolution {
    /// The time at the fire's latitude, and `extra` of a revolution on.
    fn crossing(&self, extra: f64) -> f64 {
        self.start + (self.period + self.change) / 2.0 + extra * (self.period + 2.0 * self.change)
    }
}

pub(super) fn fly_until_true(
    name: &str,
    planner: &Planner,
    timetable: Timetable,
) -> Result<(Plan, Ephemeris)> {
    let (request, state, mut program) = (planner.request, planner.state, timetable.program);
    let mut simplex = Simplex::default();
    // By overflight: how much later than the model the last flight was, in seconds.
    let mut lags = vec![0.0; program.timings.len()];
    let mut best: Option<(Plan, Ephemeris)> = None;
    for _ in 0..ROUNDS {
        if !simplex.solve(&program)?.is_served() && best.is_some() {
            break;
        }
        let revolutions = revolutions(
            planner.lead,
            program.initial_period,
            simplex.changes(),
            program.largest.len(),
        );
        let modelled: Vec<f64> =
            program.timings.iter().map(|own| revolutions[own.to - 1].crossing(own.extra)).collect();
        let burns = burns(planner, &revolutions, &modelled, &lags);
        let end = 60.0 * modelled[lags.len() - 1] + lags[lags.len() - 1] + RUN_OUT_S;
        let flown = flight::fly(
            request.at,
            state,
            &burns,
            after(request.at, end.round()),
            request.dynamics,
        )?;
        let (mut overflights, mut surprise) = (Vec::new(), 0.0);
        for ((timing, lag), minutes) in program.timings.iter_mut().zip(&mut lags).zip(modelled) {
            let approach = miss::closest(
                &flown,
                request.at,
                request.fire,
                (60.0 * minutes + *lag + surprise).min(end),
                end,
            );
            (surprise, *lag) = (approach.t - 60.0 * minutes - *lag, approach.t - 60.0 * minutes);
            let delay = (approach.turn_needed / planner.turn_per_minute()).clamp(-60.0, 60.0);
            let (aim, room) =
                (minutes - planner.lead + delay, (timing.latest - timing.earliest) / 2.0);
            *timing = Timing { earliest: aim - room, latest: aim + room, ..*timing };
            overflights.push(Overflight {
                time: after(request.at, approach.t),
                miss_km: approach.miss_km,
                altitude_km: approach.altitude_km,
            });
        }
        let plan = Plan {
            name: name.to_owned(),
            position_km: state.position_km,
            velocity_km_s: state.velocity_km_s,
            total_delta_v_m_s: burns.iter().fold(0.0, |sum, burn| sum + burn.delta_v_m_s.abs()),
            burns,
            overflights,
            transition_revolutions: program.timings[0].to - 1,
            second_pass_days: timetable.second_pass_days,
            min_altitude_km: f64::INFINITY,
            max_altitude_km: 0.0,
        };
        let worst = plan.worst_miss_km();
        best = best.filter(|(known, _)| known.worst_miss_km() < worst).or(Some((plan, flown)));
        if worst < AIM_KM {
            break;
        }
    }
    let (plan, flown) = best.ok_or_else(|| Error::solver("no flight was made"))?;
    Ok((accept(planner, plan, &flown)?, flown))
}

fn revolutions(mut start: f64, mut period: f64, changes: &[f64], count: usize) -> Vec<Revolution> {
    let next = |index: usize| {
        let own = Revolution { start, period, change: changes.get(index).copied().unwrap_or(0.0) };
        (start, period) = (start + period + 1.5 * own.change, period + 2.0 * own.change);
        own
    };
    (0..count).map(next).collect()
}

/// The burns, moved by the lag of the overflights either side so that they keep their place.
fn burns(
    planner: &Planner,
    revolutions: &[Revolution],
    modelled: &[f64],
    lags: &[f64],
) -> Vec<Burn> {
    let clock = |minutes: f64| {
        let next = modelled.partition_point(|own| *own < minutes).min(modelled.len() - 1);
        let (since, before) = next.checked_sub(1).map_or((0.0, 0.0), |k| (modelled[k], lags[k]));
        let lag = before + (lags[next] - before) * (minutes - since) / (modelled[next] - since);
        after(planner.request.at, ((60.0 * minutes + lag) * 1e3).round() / 1e3)
    };
    let pair = |own: &Revolution| {
        let [first, second] = burn_pair_m_s(own.period, own.change);
        [
            Burn { time: clock(own.start), delta_v_m_s: first },
            Burn { time: clock(own.crossing(0.0)), delta_v_m_s: second },
        ]
    };
    revolutions.iter().filter(|own| own.change.abs() > 1e-10).flat_map(pair).collect()
}

/// Checks every promise on the flight itself, and fills in the flown altitudes.
fn accept(planner: &Planner, mut plan: Plan, flown: &Ephemeris) -> Result<Plan> {
    let (request, limits) = (planner.request, &planner.request.limits);
    for (time, state) in flown.arcs().flatten() {
        plan.min_altitude_km = plan.min_altitude_km.min(state.position().norm() - RADIUS_KM);
        plan.max_altitude_km = plan.max_altitude_km.max(state.geodetic(time).height_m() / 1000.0);
    }
    let (miss, low, high) = (plan.worst_miss_km(), plan.min_altitude_km, plan.max_altitude_km);
    let is_crowded = |own: &Overflight| {
        plan.burns.iter().any(|burn| seconds_between(burn.time, own.time).abs() < 120.0)
    };
    let first_hours = seconds_between(request.at, plan.overflights[0].time) / 3600.0;
    if !(0.0..if request.dynamics == Dynamics::J2 { 2.0 } else { 0.5 }).contains(&miss) {
        let nearest = if plan.second_pass_days > 0 {
            "one pass a day, or fewer days"
        } else {
            "a higher inclination, or a later deadline"
        };
        Err(Error::infeasible(format!("the best flight still misses the fire by {miss:.1} km"))
            .hint(format!("it is at the edge of what the orbit can do: try {nearest}")))
    } else if low < limits.min_altitude_km || high > limits.max_altitude_km {
        Err(Error::infeasible("the flight leaves the altitude limits").hint(format!(
            "limits of {:.0} to {:.0} km allow it",
            low.floor(),
            high.ceil()
        )))
    } else if first_hours > request.deadline_hours {
        Err(Error::infeasible("the first overflight is just past the deadline")
            .hint(format!("a deadline of {:.1} hours works", first_hours + 0.1)))
    } else if plan.overflights.iter().any(is_crowded) {
        Err(Error::infeasible("a burn falls within two minutes of an overflight")
            .hint("one pass a day avoids that"))
    } else {
        Ok(plan)
    }
}
