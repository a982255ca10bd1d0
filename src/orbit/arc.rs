//! The states of one stretch with no burn: checking them, mending them, and taking a part.

use super::interpolation::interpolate;
use super::state::State;
use crate::earth::{MU_KM3_S2, RADIUS_KM, Vector};
use crate::time::{Time, after, brief, seconds_between};
use crate::{Error, Result};

/// With fewer, neither the orbit's curve nor a contradiction can be seen.
pub(crate) const FEWEST_STATES: usize = 5;
/// From the poles, which are 21.4 km nearer the centre, to ten times the Moon's distance.
const RADII_KM: std::ops::Range<f64> = RADIUS_KM - 22.0..4e6;
/// Far above any orbit's speed, and far below the same speed written in m/s.
const TOP_SPEED_KM_S: f64 = 100.0;
/// At this angle between states, positions alone are interpolated to about 100 m in low orbit.
const WIDEST_STEP_DEG: f64 = 25.0;
/// Positions in the polynomial whose slope gives a velocity.
const POSITIONS_FOR_A_VELOCITY: usize = 9;

/// States in order of time, in TEME.
pub(crate) type Arc = Vec<(Time, State)>;

fn fault(time: Time, cause: &str) -> Error {
    Error::input(format!("at {}, {cause}", brief(time)))
}

/// Refuses states that cannot be interpolated.
pub(crate) fn check_arc(arc: &[(Time, State)]) -> Result<()> {
    if arc.len() < FEWEST_STATES {
        let cause = "an arc has too few states to interpolate";
        let error =
            arc.first().map_or_else(|| Error::input(cause), |(time, _)| fault(*time, cause));
        return Err(error.hint(format!("give each arc at least {FEWEST_STATES} states")));
    }
    if let Some(pair) = arc.windows(2).find(|pair| pair[1].0 <= pair[0].0) {
        return Err(fault(pair[1].0, "the times do not increase").hint("sort the states"));
    }
    for (time, state) in arc {
        if !(RADII_KM.contains(&state.position().norm())
            && state.velocity().norm() < TOP_SPEED_KM_S)
        {
            return Err(fault(*time, "the state is not that of an Earth satellite")
                .hint("give km and km/s from the Earth's centre"));
        }
    }
    for pair in arc.windows(2) {
        let ((before, state), (time, _)) = (pair[0], pair[1]);
        if swept_rad(&state, seconds_between(before, time)).to_degrees() > WIDEST_STEP_DEG {
            return Err(fault(time, "the states are too far apart to interpolate")
                .hint("write them more often; every 60 s suits a low orbit"));
        }
    }
    Ok(())
}

fn swept_rad(state: &State, seconds: f64) -> f64 {
    state.velocity().norm() / state.position().norm() * seconds
}

/// How far the second of a `pair` is from where the two velocities lead, if that is more than
/// rounding and the small forces explain.
///
/// By the corrected trapezoid rule, r₁ − r₀ = h (v₀ + v₁) / 2 + h² (a₀ − a₁) / 12.
fn contradiction_km(pair: &[(Time, State)]) -> Option<f64> {
    /// Times rounded to a millisecond are 8 m off, and SGP4's velocities up to a metre a second.
    const ROUNDING_KM: f64 = 0.05;
    const VELOCITY_ERROR_KM_S: f64 = 1e-3;
    let ((before, first), (time, second)) = (pair[0], pair[1]);
    let h = seconds_between(before, time);
    let pull = |state: &State| state.position() * (-MU_KM3_S2 / state.position().norm().powi(3));
    let led = (first.velocity() + second.velocity()) * (h / 2.0)
        + (pull(&first) - pull(&second)) * (h * h / 12.0);
    let off_km = (second.position() - first.position() - led).norm();
    // The rule's own error is r θ⁵ / 720 on a circle, and some times that near a perigee.
    let rule_km = first.position().norm() * swept_rad(&first, h).powi(5) / 100.0;
    (off_km > ROUNDING_KM + VELOCITY_ERROR_KM_S * h + rule_km).then_some(off_km)
}

/// What to say if the positions and the velocities of a checked `arc` contradict each other. If they
/// do so throughout, the velocities are replaced.
pub(crate) fn reconcile(arc: &mut Arc) -> Option<String> {
    let found: Vec<(Time, f64)> =
        arc.windows(2).filter_map(|pair| Some((pair[1].0, contradiction_km(pair)?))).collect();
    let (time, off_km) = found.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let steps = arc.len() - 1;
    let outcome = if found.len() > 2 && 2 * found.len() > steps {
        *arc = with_velocities_from_positions(arc);
        "only the positions are used; check the velocities' frame and unit"
    } else {
        "look there for a wrong state, or for a burn that needs a segment of its own"
    };
    Some(format!(
        "the positions and velocities contradict each other in {} of {steps} steps, by {off_km:.2} km at {}; {outcome}",
        found.len(),
        brief(*time)
    ))
}

/// Each velocity is the slope of the polynomial through the nearest positions.
pub(crate) fn with_velocities_from_positions(arc: &[(Time, State)]) -> Arc {
    let count = POSITIONS_FOR_A_VELOCITY.min(arc.len());
    let with_velocity = |(index, (time, state)): (usize, &(Time, State))| {
        let first = index.saturating_sub(count / 2).min(arc.len() - count);
        let others = arc[first..first + count]
            .iter()
            .map(|(other, at)| (seconds_between(*time, *other), at.position()));
        let others: Vec<(f64, Vector)> = others.filter(|(seconds, _)| *seconds != 0.0).collect();
        // Lagrange's formula, differentiated at a node: Σₖ (rₖ − r) / tₖ × Πⱼ tⱼ / (tⱼ − tₖ), j ≠ k.
        let term = |(own_s, position): &(f64, Vector)| {
            let factors = others.iter().filter(|(other_s, _)| other_s != own_s);
            (position - state.position())
                * (factors.map(|(other_s, _)| other_s / (other_s - own_s)).product::<f64>() / own_s)
        };
        (*time, State::new(state.position(), others.iter().map(term).sum()))
    };
    arc.iter().enumerate().map(with_velocity).collect()
}

/// The part of `arc` between two of its times, with a state at each of those.
pub(crate) fn part_of(arc: &[(Time, State)], from: Time, until: Time) -> Arc {
    let timed: Vec<(f64, State)> =
        arc.iter().map(|(time, state)| (seconds_between(from, *time), *state)).collect();
    let mut times: Vec<Time> =
        arc.iter().map(|(time, _)| *time).filter(|time| from < *time && *time < until).collect();
    if times.len() + 2 < FEWEST_STATES {
        let step_s = seconds_between(from, until) / (FEWEST_STATES - 1) as f64;
        times = (1..FEWEST_STATES - 1).map(|step| after(from, step_s * step as f64)).collect();
    }
    let all = [from].into_iter().chain(times).chain([until]);
    all.map(|time| (time, interpolate(&timed, seconds_between(from, time)))).collect()
}
