//! How near two flights come to each other while both last.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::earth::Vector;
use crate::orbit::Ephemeris;
use crate::time::{Time, after, seconds_between};

/// Two low satellites are nearest each other twice in an orbit, so a step holds at most one such time.
const STEP_S: f64 = 240.0;
/// Their paths are nearly straight there, so each round gains several digits.
const ROUNDS: usize = 6;

/// The closest that two satellites come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Encounter {
    /// Their names.
    pub satellites: [String; 2],
    /// When.
    pub time: Time,
    /// How near.
    pub distance_km: f64,
}

/// A flight, with its states at even steps from its start.
pub(super) struct Sampled {
    pub flight: Ephemeris,
    /// They are worked out when they are first needed.
    states: OnceLock<Vec<(Vector, Vector)>>,
}

impl Sampled {
    pub fn new(flight: Ephemeris) -> Self {
        Self { flight, states: OnceLock::new() }
    }

    fn states(&self) -> &[(Vector, Vector)] {
        let steps = (seconds_between(self.flight.start(), self.flight.end()) / STEP_S) as u32;
        self.states
            .get_or_init(|| (0..=steps).map(|step| self.at(STEP_S * f64::from(step))).collect())
    }

    fn at(&self, seconds: f64) -> (Vector, Vector) {
        let state = self.flight.state(self.flight.start(), seconds);
        (state.position(), state.velocity())
    }

    /// The least distance in km from an `other` flight of the same start, and when that is.
    pub fn closest_to(&self, other: &Self) -> (f64, Time) {
        let start = self.flight.start();
        let end_s = seconds_between(start, self.flight.end().min(other.flight.end()));
        let relative = |a: (Vector, Vector), b: (Vector, Vector)| (a.0 - b.0, a.1 - b.1);
        let exact = |seconds: f64| relative(self.at(seconds), other.at(seconds));
        let sampled = self.states().iter().zip(other.states()).map(|(a, b)| relative(*a, *b));
        let timed =
            (0..).map(|step| STEP_S * f64::from(step)).zip(sampled).chain([(end_s, exact(end_s))]);
        let (mut least_km, mut least_s) = (f64::INFINITY, 0.0);
        let mut before: Option<(f64, (Vector, Vector))> = None;
        for (time_s, (offset, velocity)) in timed {
            if offset.norm() < least_km {
                (least_km, least_s) = (offset.norm(), time_s);
            }
            let Some((before_s, (earlier, was_moving))) =
                before.replace((time_s, (offset, velocity)))
            else {
                continue;
            };
            let (was_closing, is_parting) = (-earlier.dot(&was_moving), offset.dot(&velocity));
            let reach_km = STEP_S * velocity.norm().max(was_moving.norm());
            if was_closing <= 0.0 || is_parting <= 0.0 || offset.norm() - reach_km > least_km {
                continue;
            }
            // Regula falsi on the rate at which the square of the distance changes.
            let (mut early, mut late) = ((before_s, was_closing), (time_s, is_parting));
            for _ in 0..ROUNDS {
                let time_s = early.0 + (late.0 - early.0) * early.1 / (early.1 + late.1);
                let (offset, velocity) = exact(time_s);
                if offset.norm() < least_km {
                    (least_km, least_s) = (offset.norm(), time_s);
                }
                match offset.dot(&velocity) {
                    rate if rate < 0.0 => early = (time_s, -rate),
                    rate => late = (time_s, rate),
                }
            }
        }
        (least_km, after(start, least_s))
    }
}
