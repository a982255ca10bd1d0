//! What can be booked, and on which terms.

use crate::segment::BookingRules;
use crate::siting::{Network, Window};
use crate::time::{ExactInterval, microseconds};

/// One station's rules, with times in whole microseconds.
#[derive(Clone, Copy)]
pub struct StationTerms {
    pub setup_us: i64,
    pub least_us: i64,
    pub rules: BookingRules,
    /// Unless it has enough for all satellites.
    pub antennas: Option<usize>,
}

impl StationTerms {
    pub fn new(rules: BookingRules, antennas: Option<usize>) -> Self {
        let whole = |seconds: Option<f64>| microseconds(seconds.unwrap_or(0.0));
        Self {
            setup_us: whole(rules.setup_s),
            least_us: whole(rules.min_booking_s).max(1),
            rules,
            antennas,
        }
    }

    pub fn price(&self, time: ExactInterval) -> f64 {
        self.rules.price(time.duration_s())
    }

    /// The least that a unit can cost in a `window`, which is when the whole of it is used.
    pub fn least_unit_price(&self, window: &Window) -> f64 {
        let length_s = window.end_s - window.start_s;
        self.rules.price(length_s) / (length_s * window.rate)
    }
}

/// A window of one satellite over one station.
#[derive(Clone, Copy)]
pub struct Pass {
    pub station: usize,
    pub time: ExactInterval,
    pub rate: f64,
    /// The least that a unit can cost.
    pub unit_price: f64,
}

/// By satellite, in the order that they start.
pub struct Passes(pub Vec<Vec<Pass>>);

impl Passes {
    /// Of the `contacts` of one phase, which are by satellite and station.
    pub fn new(contacts: &[Vec<Vec<Window>>], network: &Network, terms: &[StationTerms]) -> Self {
        let of_satellite = |by_station: &Vec<Vec<Window>>| {
            let mut all = Vec::new();
            for station in network.stations() {
                all.extend(by_station[station].iter().map(|window| Pass {
                    station,
                    time: ExactInterval::rounded(window.start_s, window.end_s),
                    rate: window.rate,
                    unit_price: terms[station].least_unit_price(window),
                }));
            }
            all.sort_by_key(|pass| pass.time.start_us);
            all
        };
        Self(contacts.iter().map(of_satellite).collect())
    }
}

/// One satellite on one antenna for one unbroken time inside one pass.
#[derive(Clone, Copy)]
pub struct Booking {
    pub satellite: usize,
    /// An index into the satellite's passes.
    pub pass: usize,
    pub station: usize,
    pub antenna: usize,
    pub time: ExactInterval,
    pub rate: f64,
    pub download: f64,
}

/// What counts against a downloaded unit, which is worth 1.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    /// For each second that a unit waits on board.
    pub holding_cost: f64,
    /// For each unit of money. At 0, prices only break ties.
    pub price_weight: f64,
}

impl Weights {
    /// With no weight on money.
    pub fn of_age(holding_cost: f64) -> Self {
        Self { holding_cost, price_weight: 0.0 }
    }
}
