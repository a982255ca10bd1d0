//! Where the table of an STK ephemeris breaks: at burns and at gaps.

use crate::orbit::{Arc, FEWEST_STATES, State, with_velocities_from_positions};
use crate::time::{Time, brief, seconds_between};

/// A boundary may be written with fewer decimals than the table's times.
const SAME_TIME_S: f64 = 1e-3;

/// The arcs of a table. It breaks where a time is given twice with two states, and at each of the
/// listed `boundaries`.
pub(super) fn split(
    mut states: Arc,
    boundaries: &[Time],
    has_velocities: bool,
    warnings: &mut Vec<String>,
) -> Vec<Arc> {
    let mut boundaries = boundaries.to_vec();
    boundaries.sort();
    states.dedup();
    let mut arcs = Vec::new();
    for run in states.chunk_by(|a, b| a.0 != b.0) {
        let parts = at_boundaries(run, &boundaries);
        if parts.len() == 1 {
            arcs.push(run.to_vec());
            continue;
        }
        for (first, last) in parts.iter().copied() {
            let mut arc = run[first..=last].to_vec();
            if arc.len() < FEWEST_STATES {
                warnings.push(format!(
                    "left out the segment that begins at {}, whose states are too few to interpolate",
                    brief(arc[0].0)
                ));
                continue;
            }
            if has_velocities {
                mend_ends(&mut arc);
            }
            arcs.push(arc);
        }
    }
    arcs
}

/// The first and the last index of each part. A state on a boundary ends one part and begins the
/// next, unless the step to either side of it is a gap.
fn at_boundaries(run: &[(Time, State)], boundaries: &[Time]) -> Vec<(usize, usize)> {
    let step_s =
        |k: usize| run.get(k..k + 2).map_or(0.0, |two| seconds_between(two[0].0, two[1].0));
    let is_gap = |k: usize| {
        let others = (k.saturating_sub(3)..k + 4).filter(|other| *other != k);
        step_s(k) > 2.0 * others.map(step_s).fold(0.0, f64::max)
    };
    // The time from a state to the first boundary that is not before it.
    let ahead_s = |k: usize| {
        let from = |time: &Time| seconds_between(run[k].0, *time);
        let next = boundaries.partition_point(|time| from(time) < -SAME_TIME_S);
        boundaries.get(next).map_or(f64::INFINITY, from)
    };
    let is_on = |k: usize| ahead_s(k) <= SAME_TIME_S;
    let breaks_after = |k: usize| {
        let is_between = !is_on(k) && ahead_s(k) < step_s(k) - SAME_TIME_S;
        is_between || (is_on(k) || is_on(k + 1)) && is_gap(k)
    };
    let (mut parts, mut first) = (Vec::new(), 0);
    for k in 0..run.len() - 1 {
        if breaks_after(k) {
            parts.push((first, k));
            first = k + 1;
        } else if is_on(k) && k > first {
            parts.push((first, k));
            first = k;
        }
    }
    parts.push((first, run.len() - 1));
    parts
}

/// A state that two arcs share has the velocity of only one, as GMAT writes a burn. The other's is
/// the slope of its own positions.
fn mend_ends(arc: &mut Arc) {
    /// Above the error of that slope, at a minute's steps.
    const BURN_KM_S: f64 = 2e-5;
    let slopes = with_velocities_from_positions(arc);
    let off_km_s = |arc: &Arc, k: usize| (slopes[k].1.velocity() - arc[k].1.velocity()).norm();
    for (end, inner) in [(0, 1), (arc.len() - 1, arc.len() - 2)] {
        // The slope is about ten times less sure at an end than beside it.
        if off_km_s(arc, end) > BURN_KM_S + 20.0 * off_km_s(arc, inner) {
            arc[end] = slopes[end];
        }
    }
}
