//! The terms on which a station's antennas are booked.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::within;

/// What a booking must be, and what it costs. A booking is one satellite on one antenna for one
/// unbroken time inside one window. What is not set is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BookingRules {
    /// The least idle time of an antenna between bookings by two different satellites.
    pub setup_s: Option<f64>,
    /// The shortest booking.
    pub min_booking_s: Option<f64>,
    /// What each minute of a booking costs.
    pub price_per_minute: Option<f64>,
    /// What each booking costs beside that.
    pub price_per_contact: Option<f64>,
}

impl BookingRules {
    /// The names of its fields, which are also those of a station's columns.
    pub(crate) const NAMES: [&str; 4] =
        ["setup_s", "min_booking_s", "price_per_minute", "price_per_contact"];

    /// In the order of [`BookingRules::NAMES`].
    pub(crate) fn values(self) -> [Option<f64>; 4] {
        [self.setup_s, self.min_booking_s, self.price_per_minute, self.price_per_contact]
    }

    pub(crate) fn from_values(values: [Option<f64>; 4]) -> Self {
        let [setup_s, min_booking_s, price_per_minute, price_per_contact] = values;
        Self { setup_s, min_booking_s, price_per_minute, price_per_contact }
    }

    /// Whether any of them is given, even as 0.
    pub fn is_set(&self) -> bool {
        *self != Self::default()
    }

    /// Whether a booking costs anything.
    pub fn has_price(&self) -> bool {
        self.price(60.0) > 0.0
    }

    /// These, with `usual` ones for those that are not set.
    #[must_use]
    pub fn or(self, usual: Self) -> Self {
        let (own, usual) = (self.values(), usual.values());
        Self::from_values(std::array::from_fn(|index| own[index].or(usual[index])))
    }

    /// Of a booking of so many `seconds`.
    pub fn price(&self, seconds: f64) -> f64 {
        self.price_per_contact.unwrap_or(0.0)
            + self.price_per_minute.unwrap_or(0.0) * seconds / 60.0
    }

    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        let kinds = [
            ("a set-up time in seconds", 1e6),
            ("a least booking in seconds", 1e6),
            ("a price for a minute", 1e12),
            ("a price for a contact", 1e12),
        ];
        for (value, (what, most)) in self.values().into_iter().zip(kinds) {
            value.map(|value| within(what, value, 0.0, most)).transpose()?;
        }
        Ok(())
    }
}
