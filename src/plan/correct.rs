//! Solve, fly, measure, and shift the LP's times by the misses, until they vanish.
//!
//! The LP counts in minutes and the flight in seconds. This file joins the two, so each time here
//! has its unit in its name. All count from the fire's start.

use super::acceptance::accept;
use super::flight::fly;
use super::meetings::LONGEST_LEEWAY_MIN;
use super::miss::{Approach, closest_approach};
use super::outcome::{Burn, Overflight, Plan};
use super::timetable::{Planner, Timetable};
use crate::design::{Program, Simplex, Timing, burn_pair_m_s};
use crate::orbit::Ephemeris;
use crate::time::after;
use crate::{Error, Result};

/// Each round cuts the misses many times over, so a plan that needs more is not converging.
const MOST_ROUNDS: usize = 15;
/// The ephemeris runs on for this long, so that it holds the whole of the last pass.
const RUN_OUT_S: f64 = 1800.0;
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
    timetable: &Timetable,
) -> Result<(Plan, Ephemeris)> {
    let Planner { request, state, .. } = *planner;
    let mut program = timetable.program.clone();
    let mut simplex = Simplex::default();
    // By overflight: how much later than the model the last flight was.
    let mut lags_s: Vec<f64> = timetable.lags_min.iter().map(|lag_min| 60.0 * lag_min).collect();
    let unsteered = usize::from(!timetable.choice.can_steer_first());
    let aim_km = request.leeway_km() + request.error_km();
    let mut best: Option<(f64, Plan, Ephemeris)> = None;
    for _ in 0..MOST_ROUNDS {
        request.stop.check()?;
        if !simplex.solve(&program)?.is_served() && best.is_some() {
            break;
        }
        let revolutions = revolutions(timetable.start_min, &program, simplex.period_changes());
        let timings = program.timings.iter();
        let modelled_min: Vec<f64> =
            timings.map(|timing| revolutions[timing.to - 1].crossing_min(timing.extra)).collect();
        let burns = burns(planner, &revolutions, &modelled_min, &lags_s);
        let last = lags_s.len() - 1;
        let end_s = (60.0 * modelled_min[last] + lags_s[last] + RUN_OUT_S).round();
        let flown = fly(
            request.at,
            state,
            &burns,
            after(request.at, end_s),
            request.dynamics,
            request.drag,
            request.precision,
        )?;

        let mut overflights = Vec::new();
        // The most leeway that the LP took for used up, and that the flight shows to be left.
        let mut unused_km = 0.0_f64;
        // Lags grow steadily, so each overflight's error helps to guess the next one's time.
        let mut guess_error_s = 0.0;
        for (index, timing) in program.timings.iter_mut().enumerate() {
            let modelled_s = 60.0 * modelled_min[index];
            let guess_s = (modelled_s + lags_s[index] + guess_error_s).min(end_s);
            let approach = closest_approach(&flown, request, guess_s, end_s);
            guess_error_s = approach.time_s - modelled_s - lags_s[index];
            lags_s[index] = approach.time_s - modelled_s;
            if index >= unsteered {
                let confines = (index == 0).then_some(timetable.start_min + lags_s[0] / 60.0);
                let in_lp_min = modelled_min[index] - timetable.start_min;
                unused_km =
                    unused_km.max(aim_again(planner, timing, in_lp_min, &approach, confines));
            }
            let time = after(request.at, approach.time_s);
            overflights.push(Overflight {
                time,
                miss_km: approach.miss_km,
                altitude_km: approach.altitude_km,
                sun_elevation_deg: Some(request.sun_elevation_deg(time)),
                miss_if_density_off_km: None,
            });
        }
        let worst_km = overflights[unsteered..].iter().map(|pass| pass.miss_km).fold(0.0, f64::max);
        let plan = Plan {
            name: name.to_owned(),
            position_km: state.position_km,
            velocity_km_s: state.velocity_km_s,
            total_delta_v_m_s: burns.iter().fold(0.0, |sum, burn| sum + burn.delta_v_m_s.abs()),
            burns,
            overflights,
            transition_revolutions: timetable.choice.revolutions.saturating_sub(1),
            second_pass_days: timetable.second_passes,
            min_altitude_km: f64::INFINITY,
            max_altitude_km: 0.0,
            outrun: None,
            drag: None,
        };
        // Of the flights that are within the aim, the last wastes the least leeway.
        if best.as_ref().is_none_or(|(known_km, ..)| worst_km.max(aim_km) <= *known_km) {
            best = Some((worst_km.max(aim_km), plan, flown));
        }
        if worst_km < aim_km && unused_km < 2.0 * request.error_km() {
            break;
        }
    }
    let (_, plan, flown) = best.ok_or_else(|| Error::solver("no flight was made"))?;
    Ok((accept(request, plan, &flown)?, flown))
}

/// Moves a `timing`, which the LP met at `in_lp_min`, to where the `approach` shows that it should
/// be. With the time from which it counts, it is also kept inside the planner's window.
///
/// It gives the miss by which the end that held the LP has moved outwards.
fn aim_again(
    planner: &Planner,
    timing: &mut Timing,
    in_lp_min: f64,
    approach: &Approach,
    origin_min: Option<f64>,
) -> f64 {
    /// The LP's rounding.
    const AT_END_MIN: f64 = 1e-6;
    let before = *timing;
    let turn_per_minute = planner.plane.turn_per_minute();
    let km_per_min = approach.km_per_rad * turn_per_minute;
    let delay_min = (approach.turn_needed_rad / turn_per_minute)
        .clamp(-2.0 * LONGEST_LEEWAY_MIN, 2.0 * LONGEST_LEEWAY_MIN);
    let leeway_min = (planner.request.leeway_km() / km_per_min).min(LONGEST_LEEWAY_MIN);
    timing.earliest = in_lp_min + delay_min - leeway_min;
    timing.latest = in_lp_min + delay_min + leeway_min;
    if let Some(origin_min) = origin_min {
        planner.window.confine(timing, origin_min);
    }
    let if_held = |end_min: f64, outwards_min: f64| {
        if (in_lp_min - end_min).abs() < AT_END_MIN { outwards_min } else { 0.0 }
    };
    let earlier_min = if_held(before.earliest, before.earliest - timing.earliest);
    km_per_min * earlier_min.max(if_held(before.latest, timing.latest - before.latest))
}

/// The revolutions that follow from the LP's `period_changes_min`, by (3.10).
fn revolutions(
    mut start_min: f64,
    program: &Program,
    period_changes_min: &[f64],
) -> Vec<Revolution> {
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
