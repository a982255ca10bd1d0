//! The accelerations on a satellite, in TEME, which is taken as inertial.

use std::sync::LazyLock;

use satkit::earthgravity::Gravity;
use satkit::{Instant, lpephem};

use super::drag::Drag;
use super::kepler::Dynamics;
use super::state::State;
use crate::earth::{J2, MU_KM3_S2, RADIUS_KM, Vector, sidereal_angle, turn};
use crate::time::{Time, after};

/// Past this, further terms move a low satellite by less than the uncertainty of its drag.
const DEGREE: usize = 20;
const SUN_MU_KM3_S2: f64 = satkit::consts::MU_SUN / 1e9;
const MOON_MU_KM3_S2: f64 = satkit::consts::MU_MOON / 1e9;
/// Along the chord of an hour, the Moon's pull is off by a few parts in 10⁵.
const SKY_STEP_S: f64 = 3600.0;

/// From satkit's own bytes. Its usual loader would first look for a file in the user's folders.
static FIELD: LazyLock<Gravity> = LazyLock::new(|| {
    let bytes = satkit::utils::embedded::get("EGM2008.gfc").expect("satkit holds EGM2008");
    Gravity::from_bytes(&bytes).expect("satkit reads its own field")
});

/// The Sun and the Moon, in km from the Earth's centre.
#[derive(Clone, Copy)]
struct Sky {
    sun: Vector,
    moon: Vector,
}

impl Sky {
    /// On the mean equator of date, which is within 20″ of TEME's.
    fn at(time: Time) -> Self {
        let instant = Instant::from_unixtime_microseconds(time.timestamp_micros());
        let in_km = |metres: satkit::Vector3| Vector::new(metres[0], metres[1], metres[2]) / 1000.0;
        Self {
            sun: in_km(lpephem::sun::pos_mod(&instant)),
            moon: in_km(lpephem::moon::pos_mod(&instant)),
        }
    }
}

/// The forces over some time from an origin.
pub(crate) struct Forces {
    dynamics: Dynamics,
    drag: Drag,
    origin: Time,
    /// Every [`SKY_STEP_S`] away from the origin, forwards or backwards.
    skies: Vec<Sky>,
}

impl Forces {
    /// For so many `seconds` from `origin`, which may be negative.
    pub fn new(dynamics: Dynamics, drag: Drag, origin: Time, seconds: f64) -> Self {
        let count =
            if dynamics == Dynamics::Full { (seconds.abs() / SKY_STEP_S) as u32 + 2 } else { 0 };
        let sky =
            |step: u32| Sky::at(after(origin, (SKY_STEP_S * f64::from(step)).copysign(seconds)));
        Self { dynamics, drag, origin, skies: (0..count).map(sky).collect() }
    }

    /// In km/s².
    pub(super) fn acceleration(&self, state: &State, seconds: f64) -> Vector {
        let position = state.position();
        match self.dynamics {
            Dynamics::TwoBody => oblate(position, 0.0),
            Dynamics::J2 => oblate(position, J2),
            Dynamics::Full => {
                let Sky { sun, moon } = self.sky(seconds);
                self.field(position, seconds)
                    + tidal(position, sun, SUN_MU_KM3_S2)
                    + tidal(position, moon, MOON_MU_KM3_S2)
                    + self.drag.acceleration(state, sun, self.origin, seconds)
            }
        }
    }

    /// The part of that which is drag.
    pub fn drag(&self, state: &State, seconds: f64) -> Vector {
        match self.dynamics {
            Dynamics::TwoBody | Dynamics::J2 => Vector::zeros(),
            Dynamics::Full => {
                self.drag.acceleration(state, self.sky(seconds).sun, self.origin, seconds)
            }
        }
    }

    fn sky(&self, seconds: f64) -> Sky {
        let steps = seconds.abs() / SKY_STEP_S;
        let step = (steps as usize).min(self.skies.len() - 2);
        let (before, later, share) = (self.skies[step], self.skies[step + 1], steps - step as f64);
        Sky { sun: before.sun.lerp(&later.sun, share), moon: before.moon.lerp(&later.moon, share) }
    }

    fn field(&self, position: Vector, seconds: f64) -> Vector {
        let angle = sidereal_angle(self.origin, seconds);
        let fixed_m = 1000.0 * turn(position, -angle);
        let pull = FIELD.accel(&satkit::Vector3::from_array(fixed_m.into()), DEGREE, DEGREE);
        turn(Vector::new(pull[0], pull[1], pull[2]) / 1000.0, angle)
    }
}

/// A point mass and J2 (Vallado, *Fundamentals of Astrodynamics and Applications*, section 8.7).
/// With k = (3/2) J2 (R/r)², the acceleration is −μ/r³ times (x, y) (1 + k (1 − 5 z²/r²)) and
/// z (1 + k (3 − 5 z²/r²)).
fn oblate(position: Vector, j2: f64) -> Vector {
    let [x, y, z] = position.into();
    let inverse_square = 1.0 / (x * x + y * y + z * z);
    let point_mass = -MU_KM3_S2 * inverse_square * inverse_square.sqrt();
    let k = 1.5 * j2 * RADIUS_KM * RADIUS_KM * inverse_square;
    let equatorial = point_mass * (1.0 + k * (1.0 - 5.0 * z * z * inverse_square));
    let polar = equatorial + 2.0 * point_mass * k;
    Vector::new(equatorial * x, equatorial * y, polar * z)
}

/// A third body's pull on the satellite, less its pull on the Earth (Montenbruck and Gill,
/// *Satellite Orbits*, section 3.3).
fn tidal(position: Vector, body: Vector, mu_km3_s2: f64) -> Vector {
    let pull = |towards: Vector| towards * (mu_km3_s2 / towards.norm().powi(3));
    pull(body - position) - pull(body)
}
