//! Satellites and where they are: Keplerian orbits, element sets and stored ephemerides.

mod elements;
mod ephemeris;
mod kepler;

use std::sync::Arc;

use crate::Result;
use crate::earth::{Geodetic, Vector, to_fixed, turn};
use crate::time::{Span, Time, after, seconds_between};
pub use elements::ElementSet;
use elements::Sgp4;
pub use ephemeris::Ephemeris;
use kepler::Kepler;
pub use kepler::{Dynamics, Frame, Orbit};
pub(crate) use kepler::{period_s, plane_axes, semi_major_axis_km};

/// A position and velocity in TEME.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct State {
    /// From the Earth's centre.
    pub position_km: [f64; 3],
    /// Inertial.
    pub velocity_km_s: [f64; 3],
}

impl State {
    pub(crate) fn new(position: Vector, velocity: Vector) -> Self {
        Self { position_km: position.into(), velocity_km_s: velocity.into() }
    }

    pub(crate) fn position(&self) -> Vector {
        self.position_km.into()
    }

    pub(crate) fn velocity(&self) -> Vector {
        self.velocity_km_s.into()
    }

    /// Both vectors under one linear map, for a change of frame.
    pub(crate) fn map(&self, rotate: impl Fn(Vector) -> Vector) -> Self {
        Self::new(rotate(self.position()), rotate(self.velocity()))
    }

    /// The latitude, longitude and altitude, if this is the state at `time`.
    pub fn geodetic(&self, time: Time) -> Geodetic {
        Geodetic::from_fixed(to_fixed(self.position(), time, 0.0))
    }
}

#[derive(Clone, Debug)]
enum Motion {
    Kepler(Kepler),
    Sgp4(Arc<Sgp4>),
    Stored(Arc<Ephemeris>),
}

/// A named satellite that can be propagated.
///
/// ```
/// use blastoff::orbit::{Orbit, Satellite};
/// let epoch = blastoff::time::parse("2016-07-01")?;
/// let satellite = Satellite::from_orbit("polar", &Orbit::circular(600.0, 90.0, epoch))?;
/// let below = satellite.state(epoch).unwrap().geodetic(epoch);
/// assert!((below.height_m() - 600_000.0).abs() < 1e-3);
/// # Ok::<(), blastoff::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Satellite {
    name: String,
    motion: Motion,
    node_shift_rad: f64,
}

impl Satellite {
    fn new(name: &str, motion: Motion) -> Self {
        Self { name: name.to_owned(), motion, node_shift_rad: 0.0 }
    }

    /// A satellite on a designed orbit, which must be an ellipse clear of the Earth.
    pub fn from_orbit(name: &str, orbit: &Orbit) -> Result<Self> {
        Ok(Self::new(name, Motion::Kepler(Kepler::new(orbit)?)))
    }

    /// A satellite propagated by SGP4 on WGS-72.
    pub fn from_elements(name: &str, elements: &ElementSet) -> Result<Self> {
        Ok(Self::new(name, Motion::Sgp4(Arc::new(Sgp4::new(elements)?))))
    }

    /// A satellite interpolated from stored states.
    pub fn from_ephemeris(name: &str, ephemeris: Ephemeris) -> Self {
        Self::new(name, Motion::Stored(Arc::new(ephemeris)))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same satellite with its orbit turned eastwards about the pole: another phase.
    #[must_use]
    pub fn with_node_turned(&self, angle_deg: f64) -> Self {
        Self { node_shift_rad: self.node_shift_rad + angle_deg.to_radians(), ..self.clone() }
    }

    /// The state at `time`, or `None` after decay or outside an ephemeris.
    ///
    /// This looks for decay on every call; [`Satellite::states`] does so once.
    pub fn state(&self, time: Time) -> Option<State> {
        let present = self.presence(time, 0.0);
        present.first().and_then(|_| self.propagate(time, 0.0))
    }

    /// States every `step_s` seconds and at the span's end, wherever the satellite exists.
    pub fn states(&self, span: Span, step_s: f64) -> impl Iterator<Item = (Time, State)> + '_ {
        let present = self.presence(span.start(), span.duration_s());
        let steps = (span.duration_s() / step_s - 1e-9).ceil() as u64;
        (0..=steps).filter_map(move |step| {
            let time = after(span.start(), (step as f64 * step_s).min(span.duration_s()));
            let t = seconds_between(span.start(), time);
            present.iter().find(|(from, to)| (*from..=*to).contains(&t))?;
            Some((time, self.propagate(span.start(), t)?))
        })
    }

    /// The parts of the span in which the satellite exists, in seconds from its start.
    pub fn present(&self, span: Span) -> Vec<(f64, f64)> {
        self.presence(span.start(), span.duration_s())
    }

    /// When SGP4 first puts the satellite into the ground, if that is before `until`.
    pub fn decay(&self, until: Time) -> Option<Time> {
        match &self.motion {
            Motion::Sgp4(model) => {
                let reach = seconds_between(model.epoch, until).max(0.0);
                model.first_failure(reach).map(|seconds| after(model.epoch, seconds))
            }
            _ => None,
        }
    }

    fn presence(&self, origin: Time, length: f64) -> Vec<(f64, f64)> {
        let whole = match &self.motion {
            Motion::Kepler(_) => vec![(0.0, length)],
            Motion::Sgp4(model) => model.life(origin, length).into_iter().collect(),
            Motion::Stored(ephemeris) => ephemeris.coverage(origin),
        };
        let clipped = whole.into_iter().map(|(from, to)| (from.max(0.0), to.min(length)));
        clipped.filter(|(from, to)| from <= to).collect()
    }

    /// Times, in order, between which the motion is smooth.
    pub(crate) fn joints(&self, origin: Time) -> Vec<f64> {
        match &self.motion {
            Motion::Stored(ephemeris) => ephemeris.times(origin),
            _ => Vec::new(),
        }
    }

    /// The bare propagator, which knows nothing of decay.
    pub(crate) fn propagate(&self, origin: Time, seconds: f64) -> Option<State> {
        let state = match &self.motion {
            Motion::Kepler(model) => model.state(origin, seconds),
            Motion::Sgp4(model) => model.state(seconds_between(model.epoch, origin) + seconds)?,
            Motion::Stored(ephemeris) => ephemeris.state(origin, seconds),
        };
        Some(match self.node_shift_rad {
            0.0 => state,
            angle => state.map(|vector| turn(vector, angle)),
        })
    }

    pub(crate) fn fixed_position(&self, origin: Time, seconds: f64) -> Option<Vector> {
        Some(to_fixed(self.propagate(origin, seconds)?.position(), origin, seconds))
    }
}
