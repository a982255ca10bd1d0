//! What a trade study asks.

use serde::{Deserialize, Serialize};

use super::family::Family;
use crate::coverage::AlertSettings;
use crate::error::within;
use crate::monitor::{Progress, Stop};
use crate::siting::alerts::{self, Failure, Objective};
use crate::{Error, Result};

/// What the parts of a system cost, all in one unit of money.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Prices {
    /// Each new satellite.
    pub satellite: f64,
    /// Each new plane, which takes a launch.
    pub plane: f64,
    /// Each station that has no cost of its own.
    pub station: f64,
}

impl Prices {
    /// With planes free, and stations at 1 unless they have a cost.
    pub fn new(satellite: f64) -> Self {
        Self { satellite, plane: 0.0, station: 1.0 }
    }
}

/// A trade study. Start from [`Question::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The designs to search.
    pub family: Family,
    /// The share of fires that must be alerted within the time of the `terms`.
    pub share: f64,
    /// The most stations, required ones included.
    pub count: usize,
    /// How a look becomes an alert, and how soon is in time.
    pub terms: AlertSettings,
    /// Ids of stations that must be chosen.
    pub required: Vec<String>,
    /// Ids of stations that must not be.
    pub forbidden: Vec<String>,
    /// Asks for the cheapest system in place of the smallest.
    pub prices: Option<Prices>,
    /// The share must hold after any one such failure.
    pub survive: Option<Failure>,
    /// When to stop with the best so far. One design is always worked out in full.
    pub stop: Stop,
    /// Told of the designs that are settled.
    pub progress: Progress,
}

impl Question {
    /// The smallest of the `family` that alerts `share` of fires within an hour, through at most
    /// `count` stations.
    pub fn new(family: Family, share: f64, count: usize) -> Self {
        Self {
            family,
            share,
            count,
            terms: AlertSettings::default(),
            required: Vec::new(),
            forbidden: Vec::new(),
            prices: None,
            survive: None,
            stop: Stop::default(),
            progress: Progress::default(),
        }
    }

    /// Refuses impossible settings.
    pub fn check(&self) -> Result<()> {
        within("a share of fires", self.share, 1e-6, 1.0)
            .map_err(|error| error.hint("for 95%, give 0.95"))?;
        for Prices { satellite, plane, station } in self.prices.iter() {
            for price in [satellite, plane, station] {
                within("a price", *price, 0.0, 1e15)?;
            }
        }
        self.family.check()?;
        if self.survive == Some(Failure::Station)
            && self.count == 1
            && self.terms.relay_min.is_none()
        {
            return Err(Error::input("a network of one station cannot survive its loss")
                .hint("raise --count, or give a relay with --relay-min"));
        }
        self.of_stations().check()
    }

    /// What is asked of the stations for each design.
    pub(super) fn of_stations(&self) -> alerts::Question {
        let mut question = alerts::Question::new(self.count, Objective::AlertShare);
        question.terms = self.terms;
        question.required = self.required.clone();
        question.forbidden = self.forbidden.clone();
        question.default_cost = self.prices.map_or(question.default_cost, |prices| prices.station);
        question
    }
}
