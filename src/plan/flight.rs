//! Flying burns through a numerical integrator. It knows forces, and nothing of orbits.

use ode_solvers::{Dop853, OutputType, System, Vector6};

use super::Burn;
use crate::earth::{MU_KM3_S2, RADIUS_KM};
use crate::orbit::{Dynamics, Ephemeris, State};
use crate::time::{Time, after, seconds_between};
use crate::{Error, Result};

/// The steps double as the ephemeris, so they are short enough to interpolate to millimetres.
const LONGEST_STEP_S: f64 = 120.0;
/// Enough for another program's polynomial of degree 7.
const FEWEST_STEPS: f64 = 8.0;

struct Gravity {
    j2: f64,
}

impl System<f64, Vector6<f64>> for Gravity {
    fn system(&self, _: f64, y: &Vector6<f64>, rate: &mut Vector6<f64>) {
        let inverse_square = 1.0 / (y[0] * y[0] + y[1] * y[1] + y[2] * y[2]);
        let pull = -MU_KM3_S2 * inverse_square * inverse_square.sqrt();
        let oblate = 1.5 * self.j2 * RADIUS_KM * RADIUS_KM * inverse_square;
        let level = pull * (1.0 + oblate * (1.0 - 5.0 * y[2] * y[2] * inverse_square));
        *rate = Vector6::new(
            y[3],
            y[4],
            y[5],
            level * y[0],
            level * y[1],
            (level + 2.0 * pull * oblate) * y[2],
        );
    }
}

/// The flight from `state` at `start` until `end`, with an arc between each burn and the next.
pub(super) fn fly(
    start: Time,
    mut state: State,
    burns: &[Burn],
    end: Time,
    dynamics: Dynamics,
) -> Result<Ephemeris> {
    let (mut arcs, mut now) = (Vec::new(), start);
    for burn in burns.iter().chain(&[Burn { time: end, delta_v_m_s: 0.0 }]) {
        let arc = coast(now, state, seconds_between(now, burn.time), dynamics)?;
        let (_, before) = arc[arc.len() - 1];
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

fn coast(
    start: Time,
    state: State,
    seconds: f64,
    dynamics: Dynamics,
) -> Result<Vec<(Time, State)>> {
    let steps = (seconds / LONGEST_STEP_S).ceil().max(FEWEST_STEPS);
    // Whole microseconds, so that the stored times are the true ones.
    let step = (seconds / steps * 1e6).ceil() / 1e6;
    let gravity = Gravity { j2: dynamics.j2() };
    let y = Vector6::from_iterator(state.position_km.into_iter().chain(state.velocity_km_s));
    let (tolerance, never) = (1e-10, u32::MAX);
    let mut stepper = Dop853::from_param(
        gravity,
        0.0,
        seconds,
        step,
        y,
        tolerance,
        1e-7,
        0.9,
        0.0,
        0.333,
        6.0,
        step,
        step,
        never,
        never,
        OutputType::Sparse,
    );
    if seconds <= 0.0 || stepper.integrate().is_err() {
        return Err(Error::infeasible("the burns could not be flown"));
    }
    let sample = |(t, y): (&f64, &Vector6<f64>)| {
        (
            after(start, *t),
            State { position_km: [y[0], y[1], y[2]], velocity_km_s: [y[3], y[4], y[5]] },
        )
    };
    let mut arc: Vec<_> = stepper.x_out().iter().zip(stepper.y_out()).map(sample).collect();
    arc.dedup_by_key(|(time, _)| *time);
    Ok(arc)
}
