//! Satellites that are given by their orbit: one, or a Walker pattern.

use crate::orbit::{
    Dynamics, Frame, NodeTime, Orbit, Pattern, SAFE_SEPARATION_KM, Satellite, Walker,
};
use crate::time::{DAY_S, Time, seconds_between};
use crate::{Error, Result, limits};

/// A satellite, or a pattern of them, that is given by its orbit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DesignedOrbit {
    /// The satellite's name. In a pattern, its plane and its place follow, as in `NAME-2-5`.
    pub name: String,
    /// Its elements, or those of the pattern's first satellite.
    pub orbit: Orbit,
    /// The elements hold at the start of the span, whatever epoch they have.
    pub at_span_start: bool,
    /// The elements are osculating. Under [`Dynamics::J2`] they are then turned into mean ones.
    pub is_osculating: bool,
    /// Puts the node at this local time at the epoch, whatever right ascension the elements have.
    pub node_time: Option<NodeTime>,
    /// Makes it a pattern.
    pub walker: Option<Walker>,
    /// How the pattern's planes are spread.
    pub pattern: Pattern,
    /// A swath of its own.
    pub swath_km: Option<f64>,
    /// The weakest fire that its sensor detects straight below it.
    pub least_power_mw: Option<f64>,
}

impl DesignedOrbit {
    /// A satellite on `orbit`, at that orbit's own epoch.
    pub fn new(name: &str, orbit: Orbit) -> Self {
        Self {
            name: name.to_owned(),
            orbit,
            at_span_start: false,
            is_osculating: false,
            node_time: None,
            walker: None,
            pattern: Pattern::default(),
            swath_km: None,
            least_power_mw: None,
        }
    }

    /// The name of each of its satellites.
    pub(super) fn names(&self) -> Vec<String> {
        let Some(walker) = self.walker else { return vec![self.name.clone()] };
        let in_plane = walker.satellites() / walker.planes();
        let name = |k: u32| format!("{}-{}-{}", self.name, k / in_plane + 1, k % in_plane + 1);
        (0..walker.satellites()).map(name).collect()
    }

    /// If it is a pattern whose own satellites collide.
    pub(super) fn collision_warning(&self) -> Option<String> {
        let walker = self.walker?;
        let apart_km = walker
            .min_separation_km(&self.orbit, self.pattern)
            .filter(|km| *km < SAFE_SEPARATION_KM)?;
        let mend = match walker.nearest_safe_phasing(&self.orbit, self.pattern) {
            Some((safe, km)) => format!(
                "the nearest safe phasing is walker={safe}, which keeps them {km:.0} km apart"
            ),
            None => {
                "no phasing near it is safe, so change the planes or the inclination".to_owned()
            }
        };
        Some(format!(
            "orbit {:?}: satellites of the pattern {walker} would collide, passing {apart_km:.1} km \
             apart on every orbit; {mend}",
            self.name
        ))
    }

    /// Its satellites, in a study whose span begins at `start`.
    pub fn satellites(&self, start: Time) -> Result<Vec<Satellite>> {
        let placed = |error: Error| error.at(format!("orbit {:?}", self.name));
        let epoch = if self.at_span_start { start } else { self.orbit.epoch };
        let mut first = Orbit { epoch, ..self.orbit.clone() };
        first.check().map_err(placed)?;
        if first.dynamics == Dynamics::Full {
            let days = seconds_between(epoch, start).abs() / DAY_S;
            let shrink = "give an epoch near the span, or use dynamics=j2";
            limits::check("days from the epoch to the span", days, limits::INTEGRATED_DAYS, shrink)
                .map_err(placed)?;
        }
        if let Some(node_time) = self.node_time {
            if first.frame != Frame::Teme {
                let cause = "a node's local time is measured on the equator of date, not of J2000";
                return Err(placed(Error::input(cause).hint("leave out the frame")));
            }
            first.raan_deg = node_time.raan_deg(epoch);
        }
        if self.is_osculating && first.dynamics == Dynamics::J2 {
            first = first.osculating_to_mean().map_err(placed)?;
        }
        let orbits = match self.walker {
            Some(walker) => walker.orbits(&first, self.pattern),
            None => vec![first],
        };
        let satellite =
            |(name, orbit): (String, _)| Satellite::from_orbit(&name, orbit).map_err(placed);
        self.names().into_iter().zip(&orbits).map(satellite).collect()
    }
}
