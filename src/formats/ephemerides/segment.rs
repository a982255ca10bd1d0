//! A run of states in a file's own frame and time scale, and the same in TEME and UTC.

use crate::earth::{
    Equator, ROTATION_RAD_S, Vector, j2000_to, j2000_to_teme, sidereal_angle, turn,
};
use crate::orbit::{Arc, State, check_arc, part_of, reconcile, with_velocities_from_positions};
use crate::time::{TT_MINUS_TAI_S, Time, after, leap_seconds};
use crate::words::simplify;
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Frame {
    J2000,
    /// At each state's own time, or as it stood at an epoch.
    OfDate(Equator, Option<Time>),
    /// Any frame that turns with the Earth. They differ by the motion of the pole, about 15 m.
    Fixed,
}

impl Frame {
    /// By its name in an OEM or in STK.
    pub fn named(name: &str, epoch: Option<Time>) -> Option<Self> {
        let name = simplify(name);
        let (base, epoch) = match name.strip_suffix("ofepoch") {
            Some(base) => (base, Some(epoch?)),
            None => (name.strip_suffix("ofdate").unwrap_or(&name), epoch),
        };
        Some(match base {
            "eme2000" | "j2000" | "icrf" | "gcrf" | "gcrs" | "inertial" | "mj2000eq"
            | "earthmj2000eq" => Self::J2000,
            "teme" => Self::OfDate(Equator::Teme, epoch),
            "tod" | "true" | "todeq" | "todearth" => Self::OfDate(Equator::True, epoch),
            "mod" | "mean" | "modeq" | "modearth" => Self::OfDate(Equator::Mean, epoch),
            "tdr" | "grc" | "gtod" | "efg" | "pef" | "ecef" | "ecf" | "wgs84" | "fixed"
            | "earthfixed" => Self::Fixed,
            _ if base.starts_with("itrf") || base == "itrs" => Self::Fixed,
            _ => return None,
        })
    }

    fn to_teme(self, time: Time, state: State) -> State {
        let rotation = match self {
            Self::OfDate(Equator::Teme, None) => return state,
            Self::Fixed => {
                let spin = (Vector::z() * ROTATION_RAD_S).cross(&state.position());
                return State::new(state.position(), state.velocity() + spin)
                    .map(|vector| turn(vector, sidereal_angle(time, 0.0)));
            }
            Self::J2000 => j2000_to_teme(time, 0.0),
            Self::OfDate(equator, epoch) => {
                j2000_to_teme(time, 0.0) * j2000_to(equator, epoch.unwrap_or(time), 0.0).inverse()
            }
        };
        state.map(|vector| rotation * vector)
    }
}

#[derive(Clone, Copy)]
pub(super) enum TimeScale {
    Utc,
    /// So many seconds ahead of TAI.
    Atomic(f64),
}

impl TimeScale {
    pub fn named(name: &str) -> Option<Self> {
        Some(match &name.to_uppercase()[..] {
            "UTC" => Self::Utc,
            "TAI" => Self::Atomic(0.0),
            // TDB is within 2 ms of TT.
            "TT" | "TDB" => Self::Atomic(TT_MINUS_TAI_S),
            // GPS time began level with UTC in 1980, and BeiDou's in 2006. The others follow GPS.
            "GPS" | "GAL" | "QZS" | "IRN" => Self::Atomic(-19.0),
            "BDT" => Self::Atomic(-33.0),
            _ => return None,
        })
    }

    fn to_utc(self, time: Time) -> Time {
        let Self::Atomic(ahead_s) = self else { return time };
        // The leap seconds are by UTC, which is known only once they are.
        let roughly = after(time, -ahead_s - leap_seconds(time));
        after(time, -ahead_s - leap_seconds(roughly))
    }
}

#[derive(Clone)]
pub(super) struct Segment {
    pub name: String,
    pub id: Option<String>,
    /// Where it stands in the file, for messages.
    pub place: String,
    pub frame: Frame,
    pub scale: TimeScale,
    pub states: Arc,
    /// If not, the states' velocities are 0.
    pub has_velocities: bool,
    /// The states outside these times serve only the interpolation.
    pub usable_from: Option<Time>,
    pub usable_until: Option<Time>,
}

impl Segment {
    /// In UTC, with velocities and no states yet.
    pub fn new(name: &str, place: String, frame: Frame) -> Self {
        Self {
            name: name.to_owned(),
            id: None,
            place,
            frame,
            scale: TimeScale::Utc,
            states: Vec::new(),
            has_velocities: true,
            usable_from: None,
            usable_until: None,
        }
    }

    /// The same in TEME and UTC.
    pub fn in_teme(mut self) -> Self {
        for (time, state) in &mut self.states {
            *time = self.scale.to_utc(*time);
            *state = self.frame.to_teme(*time, *state);
        }
        let in_utc = |time: Option<Time>| time.map(|time| self.scale.to_utc(time));
        Self {
            usable_from: in_utc(self.usable_from),
            usable_until: in_utc(self.usable_until),
            frame: Frame::OfDate(Equator::Teme, None),
            scale: TimeScale::Utc,
            ..self
        }
    }

    /// Of its usable part.
    pub fn start(&self) -> Option<Time> {
        self.states.first().map(|(first, _)| self.usable_from.map_or(*first, |at| at.max(*first)))
    }

    /// Of its usable part.
    pub fn end(&self) -> Option<Time> {
        self.states.last().map(|(last, _)| self.usable_until.map_or(*last, |at| at.min(*last)))
    }

    /// Its usable part, unless that has no length. It must be [`Segment::in_teme`].
    pub fn arc(&self, warnings: &mut Vec<String>) -> Result<Option<Arc>> {
        let placed = |error: Error| error.at(&self.place);
        let mut arc = self.states.clone();
        // A state that is merely written twice does no harm.
        arc.dedup();
        if !self.has_velocities {
            arc = with_velocities_from_positions(&arc);
        }
        check_arc(&arc).map_err(placed)?;
        warnings.extend(reconcile(&mut arc).map(|warning| format!("{}: {warning}", self.place)));
        let (first, last) = (arc[0].0, arc[arc.len() - 1].0);
        let (from, until) = (self.start().unwrap_or(first), self.end().unwrap_or(last));
        if (from, until) == (first, last) {
            return Ok(Some(arc));
        }
        Ok((from < until).then(|| part_of(&arc, from, until)))
    }
}

/// A position, with or without a velocity, in km and km/s.
pub(super) fn state(numbers: &[f64]) -> State {
    let triple =
        |first: usize| [0, 1, 2].map(|k| numbers.get(first + k).copied().unwrap_or_default());
    State { position_km: triple(0), velocity_km_s: triple(3) }
}

/// Finite numbers, in Fortran's spelling too.
pub(super) fn numbers<'a>(words: impl Iterator<Item = &'a str>) -> Option<Vec<f64>> {
    let number = |word: &str| word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()).ok();
    words.map(|word| number(word).filter(|number: &f64| number.is_finite())).collect()
}
