//! A named satellite, whatever moves it.

use std::sync::Arc;

use super::circle::Circle;
use super::elements::{ElementSet, Sgp4};
use super::ephemeris::Ephemeris;
use super::history::History;
use super::kepler::{Dynamics, Kepler, Orbit};
use super::numerical::Numerical;
use super::state::State;
use crate::earth::{MU_KM3_S2, Vector, to_fixed, turn};
use crate::time::{DAY_S, Interval, Span, Time, after, seconds_between};
use crate::{Error, Result};

#[derive(Clone, Debug)]
enum Motion {
    Kepler(Kepler),
    Numerical(Arc<Numerical>),
    Sgp4(Arc<Sgp4>),
    History(Arc<History>),
    Stored(Arc<Ephemeris>),
    /// By our own integrator, whose states lie on one smooth curve from each burn to the next.
    Flown(Arc<Ephemeris>),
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
    catalogue_number: Option<u64>,
    motion: Motion,
    node_shift_rad: f64,
}

impl Satellite {
    fn new(name: &str, motion: Motion) -> Self {
        Self { name: name.to_owned(), catalogue_number: None, motion, node_shift_rad: 0.0 }
    }

    /// A satellite on a designed orbit, which must be an ellipse clear of the Earth.
    pub fn from_orbit(name: &str, orbit: &Orbit) -> Result<Self> {
        if orbit.dynamics != Dynamics::Full {
            return Ok(Self::new(name, Motion::Kepler(Kepler::new(orbit)?)));
        }
        let osculating = Kepler::new(&Orbit { dynamics: Dynamics::TwoBody, ..orbit.clone() })?;
        let model = Numerical::new(orbit.epoch, osculating.state(orbit.epoch, 0.0), orbit.drag);
        Ok(Self::new(name, Motion::Numerical(Arc::new(model))))
    }

    /// A satellite propagated by SGP4 on WGS-72.
    pub fn from_elements(name: &str, elements: &ElementSet) -> Result<Self> {
        let satellite = Self::new(name, Motion::Sgp4(Arc::new(Sgp4::new(elements)?)));
        Ok(Self { catalogue_number: elements.catalogue_number, ..satellite })
    }

    /// A satellite that SGP4 propagates from whichever of its `sets` is nearest in time. Of sets
    /// whose epochs are within a second, the one that comes first in the list is used.
    pub fn from_history(name: &str, sets: &[&ElementSet]) -> Result<Self> {
        let mut sets: Vec<(usize, &ElementSet)> = sets.iter().copied().enumerate().collect();
        sets.sort_by_key(|(_, set)| set.epoch);
        let groups = sets.chunk_by(|a, b| a.1.shares_epoch_with(b.1));
        let firsts = groups.filter_map(|group| group.iter().min_by_key(|(place, _)| *place));
        match firsts.map(|(_, set)| *set).collect::<Vec<_>>()[..] {
            [] => Err(Error::input("it has no element set")),
            [only] => Self::from_elements(name, only),
            ref several => {
                let models = several.iter().map(|set| Sgp4::new(set)).collect::<Result<_>>()?;
                let satellite = Self::new(name, Motion::History(Arc::new(History::new(models))));
                Ok(Self { catalogue_number: several[0].catalogue_number, ..satellite })
            }
        }
    }

    /// A satellite interpolated from stored states.
    pub fn from_ephemeris(name: &str, ephemeris: Ephemeris) -> Self {
        Self::new(name, Motion::Stored(Arc::new(ephemeris)))
    }

    /// The same for a flight of our own, which is searched ten times as fast.
    pub(crate) fn from_flight(name: &str, flight: Ephemeris) -> Self {
        Self::new(name, Motion::Flown(Arc::new(flight)))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its NORAD catalogue number, if its element set gives one.
    pub fn catalogue_number(&self) -> Option<u64> {
        self.catalogue_number
    }

    /// Whether it has several element sets.
    pub fn has_history(&self) -> bool {
        matches!(self.motion, Motion::History(_))
    }

    /// The furthest that any moment of the `duration_s` after `origin` is from the epoch of its
    /// nearest element set, if it has any.
    pub(crate) fn longest_element_age_days(&self, origin: Time, duration_s: f64) -> Option<f64> {
        let age_s = match &self.motion {
            Motion::Sgp4(model) => {
                let offset_s = seconds_between(model.epoch, origin);
                (offset_s + duration_s).max(-offset_s)
            }
            Motion::History(history) => history.longest_age_s(origin, duration_s),
            _ => return None,
        };
        Some(age_s / DAY_S)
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
            present.iter().find(|part| part.contains(t))?;
            Some((time, self.propagate(span.start(), t)?))
        })
    }

    /// The parts of the span in which the satellite exists, in seconds from its start.
    pub fn present(&self, span: Span) -> Vec<(f64, f64)> {
        let parts = self.presence(span.start(), span.duration_s());
        parts.iter().map(|part| (part.start_s, part.end_s)).collect()
    }

    /// When SGP4 first puts the satellite into the ground, or drag brings it down, if that is before `until`.
    pub fn decay(&self, until: Time) -> Option<Time> {
        match &self.motion {
            Motion::Sgp4(model) => {
                let reach = seconds_between(model.epoch, until).max(0.0);
                model.first_failure(reach).map(|seconds| after(model.epoch, seconds))
            }
            Motion::History(history) => history.decay(until),
            Motion::Numerical(model) => model.decay(until),
            _ => None,
        }
    }

    /// The parts of the `duration_s` after `origin` in which the satellite exists.
    pub(crate) fn presence(&self, origin: Time, duration_s: f64) -> Vec<Interval> {
        let whole = match &self.motion {
            Motion::Kepler(_) => vec![Interval::new(0.0, duration_s)],
            Motion::Sgp4(model) => {
                model.life(seconds_between(model.epoch, origin), duration_s).into_iter().collect()
            }
            Motion::History(history) => history.presence(origin, duration_s),
            Motion::Numerical(model) => vec![model.life(origin, duration_s)],
            Motion::Stored(ephemeris) | Motion::Flown(ephemeris) => ephemeris.coverage(origin),
        };
        let clipped = whole.into_iter().map(|part| part.clipped(duration_s));
        clipped.filter(|part| part.start_s <= part.end_s).collect()
    }

    /// Its motion over `span`, if that is a circle.
    pub(crate) fn circle(&self, span: Span) -> Option<Circle> {
        let Motion::Kepler(model) = &self.motion else { return None };
        let circle = model.circle(span)?;
        Some(Circle { node: circle.node + self.node_shift_rad, ..circle })
    }

    /// Its greatest distance from the Earth's centre, as its orbit stands when it is first in
    /// `span`.
    pub(crate) fn apogee_radius_km(&self, span: Span) -> Option<f64> {
        if let Motion::Kepler(model) = &self.motion {
            return Some(model.apogee_radius_km());
        }
        let first_s = self.presence(span.start(), span.duration_s()).first()?.start_s;
        let state = self.propagate(span.start(), first_s)?;
        // h² / μ(1 − e), from the equation of a conic.
        let momentum = state.position().cross(&state.velocity());
        Some(momentum.norm_squared() / MU_KM3_S2 / (1.0 - state.eccentricity()).max(0.0))
    }

    /// Times, in order, between which the motion is smooth, as far as [`Satellite::presence`] has
    /// been asked for.
    pub(crate) fn joints(&self, origin: Time) -> Vec<f64> {
        match &self.motion {
            Motion::History(history) => history.joints(origin),
            Motion::Numerical(model) => model.times(origin),
            Motion::Stored(ephemeris) => ephemeris.times(origin),
            Motion::Flown(flight) => flight.starts_of_arcs(origin),
            _ => Vec::new(),
        }
    }

    /// The bare propagator, which knows nothing of decay.
    pub(crate) fn propagate(&self, origin: Time, seconds: f64) -> Option<State> {
        let state = match &self.motion {
            Motion::Kepler(model) => model.state(origin, seconds),
            Motion::Sgp4(model) => model.state(seconds_between(model.epoch, origin) + seconds)?,
            Motion::History(history) => history.state(origin, seconds)?,
            Motion::Numerical(model) => model.state(origin, seconds),
            Motion::Stored(ephemeris) | Motion::Flown(ephemeris) => {
                ephemeris.state(origin, seconds)
            }
        };
        Some(match self.node_shift_rad {
            0.0 => state,
            angle => state.map(|vector| turn(vector, angle)),
        })
    }

    /// The path that windows are searched on.
    pub(crate) fn fixed_position(&self, origin: Time, seconds: f64) -> Option<Vector> {
        let position = match &self.motion {
            Motion::History(history) => {
                turn(history.unbroken_position(origin, seconds)?, self.node_shift_rad)
            }
            _ => self.propagate(origin, seconds)?.position(),
        };
        Some(to_fixed(position, origin, seconds))
    }
}
