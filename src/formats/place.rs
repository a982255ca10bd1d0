//! A target or a station, as a file describes it.

use crate::Result;
use crate::access::{Constraints, Fix, Horizon, Site};
use crate::earth::Geodetic;
use crate::segment::{Antennas, BookingRules, Candidate};
use crate::time::Time;

/// What a file says of one fire beyond its place, as far as that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FireRecord {
    /// The area that it burnt in the end.
    pub hectares: Option<f64>,
    /// The share of the time that it is under cloud.
    pub cloud: Option<f32>,
    pub discovered: Option<Time>,
}

/// A fire, a storm or a station.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Unique among the places read together.
    pub id: String,
    /// A target's weight as a scenario.
    pub weight: f64,
    /// Who runs a station.
    pub provider: Option<String>,
    /// What a station costs.
    pub cost: Option<f64>,
    /// A station's data rate in abstract units a second.
    pub rate: Option<f64>,
    /// A station's data rate in real units.
    pub rate_mbit_s: Option<f64>,
    /// The satellites that a station can serve at once.
    pub antennas: Option<Antennas>,
    /// A station's own terms for a booking.
    pub booking: BookingRules,
    /// A station's own mask.
    pub min_elevation_deg: Option<f64>,
    /// A station's skyline.
    pub horizon: Option<Horizon>,
    pub(crate) fire: FireRecord,
    position: Geodetic,
    pub(super) track: Vec<Fix>,
    /// The real time of a storm's first fix.
    pub(super) first_fix: Option<Time>,
}

impl Place {
    /// A fixed place of weight 1.
    pub fn new(id: &str, position: Geodetic) -> Self {
        Self {
            id: id.to_owned(),
            weight: 1.0,
            provider: None,
            cost: None,
            rate: None,
            rate_mbit_s: None,
            antennas: None,
            booking: BookingRules::default(),
            min_elevation_deg: None,
            horizon: None,
            fire: FireRecord::default(),
            position,
            track: Vec::new(),
            first_fix: None,
        }
    }

    /// Where it is, or where a storm begins.
    pub fn position(&self) -> Geodetic {
        self.position
    }

    /// A storm's fixes, the first at time 0. Empty for a fixed place.
    pub fn track(&self) -> &[Fix] {
        &self.track
    }

    /// Whether it moves along a track.
    pub fn is_storm(&self) -> bool {
        !self.track.is_empty()
    }

    /// A station as the siting model sees it.
    pub(crate) fn as_candidate(&self) -> Candidate {
        let usual = Candidate::new(&self.id);
        let (cost, antennas) = (self.cost.unwrap_or(usual.cost), self.antennas);
        Candidate { cost, antennas, booking: self.booking, position: Some(self.position), ..usual }
    }

    /// The site to search, under `constraints` and its own mask and skyline.
    pub fn site(&self, constraints: &Constraints) -> Result<Site> {
        let mut limits = constraints.clone();
        limits.min_elevation_deg = self.min_elevation_deg.unwrap_or(limits.min_elevation_deg);
        limits.horizon = self.horizon.clone().or(limits.horizon);
        let site = match self.track[..] {
            [] => Site::fixed(self.position, limits),
            _ => Site::moving(&self.track, limits),
        };
        site.map_err(|error| error.at(format!("site {:?}", self.id)))
    }
}
