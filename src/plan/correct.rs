//! Solve, fly, measure, and shift the LP's times by the misses, until they vanish.
//!
//! The LP counts in minutes and the flight in seconds. This file joins the two, so each time here
//! has its unit in its name. All count from the fire's start.

use super::acceptance::accept;
use super::flight::fly;
use super::miss::closest_approach;
use super::outcome::{Burn, Overflight, Plan};
use super::timetable::{Planner, Timetable};
use crate::design::{Program, Simplex, burn_pair_m_s};
use crate::orbit::Ephemeris;
use crate::time::after;
use crate::{Error, Result};

/// Each round cuts the misses many times over, so a plan that needs more is not converging.
const MOST_ROUNDS: usize = 15;
/// Correction stops when every miss is below this: twice what the LP may leave.
const AIM_KM: f64 = 0.1;
/// The ephemeris runs on for this long, so that it holds the whole of the last pass.
const RUN_OUT_S: f64 = 1800.0;
/// Where the track runs east and west, no delay mends a miss, and the computed one has no limit.
const LARGEST_CORRECTION_MIN: f64 = 60.0;
/// A smaller change of period is the LP's rounding, and no burn.
const SMALLEST_BURN_MIN: f64 = 1e-10;

/// One revolution as the LP sees it.
struct Revolution {
    start_min: f64,
    /// Before its burns.
    period_min: f64,
    /// Δ_j, which each of its two burns adds to the period.
    period_change_min: f64,
}

impl Revolution {
    /// The time at the fire's latitude, and `extra` of a revolution on.
    fn crossing_min(&self, extra: f64) -> f64 {
        let between_burns = self.period_min + self.period_change_min;
        let after_burns = self.period_min + 2.0 * self.period_change_min;
        self.start_min + between_burns / 2.0 + extra * after_burns
    }
}

pub(super) fn fly_until_true(
    name: &str,
    planner: &Planner,
    timetable: Timetable,
) -> Result<(Plan, Ephemeris)> {
    let Planner { request, state, .. } = *planner;
    let mut program = timetable.program;
    let mut simplex = Simplex::default();
    // By overflight: how much later than the model the last flight was.
    let mut lags_s = vec![0.0; program.timings.len()];
    let mut best: Option<(Plan, Ephemeris)> = None;
    for _ in 0..MOST_ROUNDS {
        if !simplex.solve(&program)?.is_served() && best.is_some() {
            break;
        }
        let revolutions = revolutions(planner, &program, simplex.period_changes());
        let timings = program.timings.iter();
        let modelled_min: Vec<f64> =
            timings.map(|timing| revolutions[timing.to - 1].crossing_min(timing.extra)).collect();
        let burns = burns(planner, &revolutions, &modelled_min, &lags_s);
        let last = lags_s.len() - 1;
        let end_s = 60.0 * modelled_min[last] + lags_s[last] + RUN_OUT_S;
        let end = after(request.at, end_s.round());
        let flown = fly(request.at, state, &burns, end, request.dynamics, request.drag)?;

        let mut overflights = Vec::new();
        // Lags grow steadily, so each overflight's error helps to guess the next one's time.
        let mut guess_error_s = 0.0;
        for (index, timing) in program.timings.iter_mut().enumerate() {
            let modelled_s = 60.0 * modelled_min[index];
            let guess_s = (modelled_s + lags_s[index] + guess_error_s).min(end_s);
            let approach = closest_approach(&flown, request.at, request.fire, guess_s, end_s);
            guess_error_s = approach.time_s - modelled_s - lags_s[index];
            lags_s[index] = approach.time_s - modelled_s;

            let delay_min = (approach.turn_needed_rad / planner.turn_per_minute())
                .clamp(-LARGEST_CORRECTION_MIN, LARGEST_CORRECTION_MIN);
            let aim_min = modelled_min[index] - planner.first_revolution_min + delay_min;
            let leeway_min = (timing.latest - timing.earliest) / 2.0;
            timing.earliest = aim_min - leeway_min;
            timing.latest = aim_min + leeway_min;
            overflights.push(Overflight {
                time: after(request.at, approach.time_s),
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
        let worst_km = plan.worst_miss_km();
        if best.as_ref().is_none_or(|(known, _)| worst_km <= known.worst_miss_km()) {
            best = Some((plan, flown));
        }
        if worst_km < AIM_KM {
            break;
        }
    }
    let (plan, flown) = best.ok_or_else(|| Error::solver("no flight was made"))?;
    Ok((accept(request, plan, &flown)?, flown))
}

/// The revolutions that follow from the LP's `period_changes_min`, by (3.10).
fn revolutions(
    planner: &Planner,
    program: &Program,
    period_changes_min: &[f64],
) -> Vec<Revolution> {
    let mut start_min = planner.first_revolution_min;
    let mut period_min = program.initial_period;
    let mut all = Vec::with_capacity(program.revolutions());
    for index in 0..program.revolutions() {
        let period_change_min = period_changes_min.get(index).copied().unwrap_or(0.0);
        all.push(Revolution { start_min, period_min, period_change_min });
        start_min = start_min + period_min + 1.5 * period_change_min;
        period_min += 2.0 * period_change_min;
    }
    all
}

/// The burns, moved by the lag of the overflights either side so that they keep their place.
fn burns(
    planner: &Planner,
    revolutions: &[Revolution],
    modelled_min: &[f64],
    lags_s: &[f64],
) -> Vec<Burn> {
    let flown_time = |time_min: f64| {
        let next = modelled_min.partition_point(|pass| *pass < time_min).min(lags_s.len() - 1);
        let (previous_min, previous_lag_s) =
            if next == 0 { (0.0, 0.0) } else { (modelled_min[next - 1], lags_s[next - 1]) };
        let lag_s = previous_lag_s
            + (lags_s[next] - previous_lag_s) * (time_min - previous_min)
                / (modelled_min[next] - previous_min);
        // Burns are timed to the millisecond.
        after(planner.request.at, ((60.0 * time_min + lag_s) * 1e3).round() / 1e3)
    };
    let pair = |revolution: &Revolution| {
        let [first, second] = burn_pair_m_s(revolution.period_min, revolution.period_change_min);
        [
            Burn { time: flown_time(revolution.start_min), delta_v_m_s: first },
            Burn { time: flown_time(revolution.crossing_min(0.0)), delta_v_m_s: second },
        ]
    };
    let burns_in =
        |revolution: &&Revolution| revolution.period_change_min.abs() > SMALLEST_BURN_MIN;
    revolutions.iter().filter(burns_in).flat_map(pair).collect()
}
