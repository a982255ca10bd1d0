//! Hermite interpolation: the polynomial that has the given positions and velocities.

use super::state::State;
use crate::earth::Vector;

/// Between states this close, their rounding would swamp the polynomial's slope, and a straight
/// line is within 2 cm.
const SHORTEST_STEP_S: f64 = 0.1;

/// The state at `t`, from the two states of `arc` on either side of it and up to two more.
///
/// A further state serves only if it is at least half a step from the others. One that is nearer
/// would add nothing but its rounding, many times magnified.
pub(super) fn interpolate(arc: &[(f64, State)], t: f64) -> State {
    let [_, _, ..] = arc else { return arc[0].1 };
    let next = arc.partition_point(|(time, _)| *time <= t).clamp(1, arc.len() - 1);
    let (before, after) = (&arc[next - 1], &arc[next]);
    let step_s = after.0 - before.0;
    if step_s < SHORTEST_STEP_S {
        let share = ((t - before.0) / step_s).clamp(0.0, 1.0);
        let velocity = before.1.velocity().lerp(&after.1.velocity(), share);
        let position = before.1.position().lerp(&after.1.position(), share);
        return State::new(position + velocity * (t - before.0 - share * step_s), velocity);
    }
    let spacing_s = 0.5 * step_s;
    let earlier =
        |than: usize| (0..than).rev().find(|index| arc[than].0 - arc[*index].0 >= spacing_s);
    let later =
        |than: usize| (than + 1..arc.len()).find(|index| arc[*index].0 - arc[than].0 >= spacing_s);
    let further = match (earlier(next - 1), later(next)) {
        (None, Some(index)) => [Some(index), later(index)],
        (Some(index), None) => [Some(index), earlier(index)],
        (one, other) => [one, other],
    };
    hermite(
        [before, after].into_iter().chain(further.into_iter().flatten().map(|index| &arc[index])),
        t,
    )
}

/// Newton's divided differences with each time taken twice, where the first difference is the
/// velocity (Burden and Faires, *Numerical Analysis*, section 3.4).
fn hermite<'a>(states: impl Iterator<Item = &'a (f64, State)>, t: f64) -> State {
    let (mut times, mut terms, mut velocities) =
        ([0.0; 8], [Vector::zeros(); 8], [Vector::zeros(); 4]);
    let mut count = 0;
    for (time, state) in states {
        times[count..count + 2].fill(time - t);
        terms[count..count + 2].fill(state.position());
        velocities[count / 2] = state.velocity();
        count += 2;
    }
    for order in 1..count {
        for k in (order..count).rev() {
            let is_same_time = order == 1 && k % 2 == 1;
            terms[k] = if is_same_time {
                velocities[k / 2]
            } else {
                (terms[k] - terms[k - 1]) * (times[k] - times[k - order]).recip()
            };
        }
    }
    // Horner's rule, for the value and the slope together.
    let (mut position, mut velocity) = (terms[count - 1], Vector::zeros());
    for k in (0..count - 1).rev() {
        velocity = position - velocity * times[k];
        position = terms[k] - position * times[k];
    }
    State::new(position, velocity)
}
