//! Flying burns through a numerical integrator.

use super::outcome::Burn;
use crate::orbit::{Drag, Dynamics, Ephemeris, Precision, State, coast};
use crate::time::{Time, brief, seconds_between};
use crate::{Error, Result};

/// The flight from `state` at `start` until `end`, with an arc between each burn and the next.
pub(crate) fn fly(
    start: Time,
    mut state: State,
    burns: &[Burn],
    end: Time,
    dynamics: Dynamics,
    drag: Drag,
    precision: Precision,
) -> Result<Ephemeris> {
    let (mut arcs, mut now) = (Vec::new(), start);
    for burn in burns.iter().chain(&[Burn { time: end, delta_v_m_s: 0.0 }]) {
        if burn.time <= now {
            return Err(Error::infeasible("the burns could not be flown"));
        }
        let arc = coast(now, state, seconds_between(now, burn.time), dynamics, drag, precision);
        let (reached, before) = arc.last().copied().unwrap_or((now, state));
        if reached < burn.time {
            return Err(Error::infeasible(format!("it comes down at {}", brief(reached))));
        }
        let velocity = before.velocity();
        state = State::new(
            before.position(),
            velocity + velocity.normalize() * (burn.delta_v_m_s / 1000.0),
        );
        now = burn.time;
        arcs.push(arc);
    }
    Ephemeris::new(arcs).map_err(|error| Error::infeasible(format!("the flight failed: {error}")))
}
