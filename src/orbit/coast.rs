//! Numerical integration of a satellite that makes no burn. It knows forces, and nothing of orbits.

use ode_solvers::{Dop853, OutputType, SVector, System};

use super::drag::Drag;
use super::forces::Forces;
use super::kepler::Dynamics;
use super::state::State;
use crate::earth::RADIUS_KM;
use crate::time::{Time, after};

/// Within the equatorial radius and this, a satellite has minutes left.
const REENTRY_KM: f64 = 100.0;
/// Enough for another program's polynomial of degree 7.
const FEWEST_STEPS: f64 = 8.0;

/// How finely to integrate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Precision {
    /// The steps double as the ephemeris, so they are short enough to interpolate to millimetres.
    Fine,
    /// For a flight that will be flown again: about three times as fast.
    Draft,
}

/// The settings of the Dormand–Prince 8(5,3) method, which its crate takes by position.
struct StepControl {
    relative_tolerance: f64,
    /// In km and km/s.
    absolute_tolerance: f64,
    safety_factor: f64,
    /// The weight of the step before, in a proportional-integral controller.
    stabilisation: f64,
    least_step_ratio: f64,
    greatest_step_ratio: f64,
}

/// Under a millimetre a step. The last four are the defaults of Hairer's DOP853.
const CONTROL: StepControl = StepControl {
    relative_tolerance: 1e-10,
    absolute_tolerance: 1e-7,
    safety_factor: 0.9,
    stabilisation: 0.0,
    least_step_ratio: 0.333,
    greatest_step_ratio: 6.0,
};

/// The equations of motion, with time running forwards or backwards.
struct Motion {
    forces: Forces,
    direction: f64,
}

/// The position, the velocity, and the seconds elapsed. The crate gives the method's twelfth stage
/// the time of the step's start in place of its end, so the time is integrated with the rest.
type Variables = SVector<f64, 7>;

fn state(y: &Variables) -> State {
    State { position_km: [y[0], y[1], y[2]], velocity_km_s: [y[3], y[4], y[5]] }
}

impl System<f64, Variables> for Motion {
    fn system(&self, _: f64, y: &Variables, rate: &mut Variables) {
        let pull = self.forces.acceleration(&state(y), self.direction * y[6]);
        *rate = self.direction * Variables::from([y[3], y[4], y[5], pull.x, pull.y, pull.z, 0.0]);
        rate[6] = 1.0;
    }

    /// Whether to stop.
    fn solout(&mut self, _: f64, y: &Variables, _: &Variables) -> bool {
        state(y).position().norm() < RADIUS_KM + REENTRY_KM
    }
}

/// The states from `first` at `start` for so many `seconds`, which may be negative, in the order
/// that they are reached. They end early if the satellite comes down.
pub(crate) fn coast(
    start: Time,
    first: State,
    seconds: f64,
    dynamics: Dynamics,
    drag: Drag,
    precision: Precision,
) -> Vec<(Time, State)> {
    let (longest_step_s, easing) = match precision {
        Precision::Fine => (120.0, 1.0),
        Precision::Draft => (330.0, 1000.0),
    };
    let (direction, length_s) = (seconds.signum(), seconds.abs());
    let steps = (length_s / longest_step_s).ceil().max(FEWEST_STEPS);
    // Whole microseconds, so that the stored times are the true ones.
    let step = (length_s / steps * 1e6).ceil() / 1e6;
    let motion = Motion { forces: Forces::new(dynamics, drag, start, seconds), direction };
    let initial = Variables::from_iterator(
        first.position_km.into_iter().chain(first.velocity_km_s).chain([0.0]),
    );
    let (output_step, longest_step, first_step) = (step, step, step);
    let (most_steps, steps_between_stiffness_tests) = (u32::MAX, u32::MAX);
    let mut stepper = Dop853::from_param(
        motion,
        0.0,
        length_s,
        output_step,
        initial,
        easing * CONTROL.relative_tolerance,
        easing * CONTROL.absolute_tolerance,
        CONTROL.safety_factor,
        CONTROL.stabilisation,
        CONTROL.least_step_ratio,
        CONTROL.greatest_step_ratio,
        longest_step,
        first_step,
        most_steps,
        steps_between_stiffness_tests,
        OutputType::Sparse,
    );
    // A failure, as in air too thick for any step, leaves the states as far as it got.
    let _ = stepper.integrate();
    let sample = |(elapsed_s, y): (&f64, _)| (after(start, direction * elapsed_s), state(y));
    let mut arc: Vec<_> = stepper.x_out().iter().zip(stepper.y_out()).map(sample).collect();
    arc.dedup_by_key(|(time, _)| *time);
    arc
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With the twelfth stage at the wrong time, the two are some 20 m apart.
    #[test]
    fn forces_that_change_with_time_agree_with_the_classical_runge_kutta_method() {
        let (start, seconds, step_s) = (crate::time::parse("2026-07-01").unwrap(), 172_800.0, 4.0);
        let first = State { position_km: [6828.0, 0.0, 0.0], velocity_km_s: [0.0, -0.96, 7.58] };
        let forces = Forces::new(Dynamics::Full, Drag::default(), start, seconds);
        let rate = |time_s: f64, y: Variables| {
            let pull = forces.acceleration(&state(&y), time_s);
            Variables::from([y[3], y[4], y[5], pull.x, pull.y, pull.z, 0.0])
        };
        let mut y = Variables::from([6828.0, 0.0, 0.0, 0.0, -0.96, 7.58, 0.0]);
        for time_s in (0..(seconds / step_s) as u32).map(|k| f64::from(k) * step_s) {
            let a = rate(time_s, y);
            let b = rate(time_s + step_s / 2.0, y + a * (step_s / 2.0));
            let c = rate(time_s + step_s / 2.0, y + b * (step_s / 2.0));
            y += (a + 2.0 * (b + c) + rate(time_s + step_s, y + c * step_s)) * (step_s / 6.0);
        }
        let arc = coast(start, first, seconds, Dynamics::Full, Drag::default(), Precision::Fine);
        let apart_m = 1e3 * (arc[arc.len() - 1].1.position() - state(&y).position()).norm();
        assert!(apart_m < 1.0, "{apart_m}");
    }
}
