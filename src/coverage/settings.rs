//! How a look becomes an alert, and what counts as in time.

use serde::{Deserialize, Serialize};

use crate::error::within;
use crate::time::Span;
use crate::{Result, limits};

/// Start from the default, and set fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AlertSettings {
    /// An alert that takes no longer than this is in time.
    pub within_min: f64,
    /// From a look until the satellite can send its alert to a station.
    pub processing_min: f64,
    /// A relay delivers every look this long after it, unless a station has it sooner.
    pub relay_min: Option<f64>,
    /// How long after the span a look or a contact still counts.
    pub follow_hours: f64,
    /// Under a model of detection, about how many fires to draw. By default they are 262,144, and
    /// at least 256 for each target.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub samples: Option<u32>,
    /// The seed of those draws: by default 2017.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seed: Option<u32>,
}

impl Default for AlertSettings {
    /// Within an hour, with no processing time or relay, and a day's follow-up.
    fn default() -> Self {
        Self {
            within_min: 60.0,
            processing_min: 0.0,
            relay_min: None,
            follow_hours: 24.0,
            samples: None,
            seed: None,
        }
    }
}

impl AlertSettings {
    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        let longest_min = limits::SPAN_DAYS * 1440.0;
        within("a time to be alerted within, in minutes", self.within_min, 0.0, longest_min)?;
        within("a processing time in minutes", self.processing_min, 0.0, longest_min)?;
        let relay = |minutes| within("a relay's delay in minutes", minutes, 0.0, longest_min);
        self.relay_min.map(relay).transpose()?;
        within("a follow-up in hours", self.follow_hours, 0.0, longest_min / 60.0)?;
        let samples = |count: u32| {
            within("a number of fires to draw", count.into(), 1.0, limits::DRAWN_FIRES)
        };
        self.samples.map(samples).transpose()?;
        Ok(())
    }

    /// `span` with its follow-up.
    pub(crate) fn followed(&self, span: Span) -> Result<Span> {
        self.check()?;
        Span::days(span.start(), span.duration_days() + self.follow_hours / 24.0)
            .map_err(|error| error.at("the span with its follow-up"))
    }

    pub(crate) fn within_s(&self) -> f64 {
        60.0 * self.within_min
    }

    /// When a station could first take the look at `look_s`.
    pub(crate) fn ready_s(&self, look_s: f64) -> f64 {
        look_s + 60.0 * self.processing_min
    }

    /// When it would reach the ground if a station were always in view.
    pub(crate) fn soonest_s(&self, look_s: f64, end_s: f64) -> f64 {
        self.ready_s(look_s).min(self.relayed_s(look_s, end_s))
    }

    /// When the relay delivers it: never, if there is none or the follow-up has ended at `end_s`.
    pub(crate) fn relayed_s(&self, look_s: f64, end_s: f64) -> f64 {
        let relayed_s = self.relay_min.map(|minutes| look_s + 60.0 * minutes);
        relayed_s.filter(|relayed_s| *relayed_s <= end_s).unwrap_or(f64::INFINITY)
    }
}
