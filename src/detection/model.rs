//! The constants of the detection model.

use serde::{Deserialize, Serialize};

use crate::error::within;
use crate::{Error, Result};

/// How fires grow, and when they start. Start from the default, and set fields.
///
/// The first four were fitted to GOES's detections of 846 US fires in June and July 2026, and the
/// weights count those fires' discoveries. The daily cycle was chosen after seeing the night
/// detections of VIIRS and MODIS.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    /// What a fire radiates in all, for the area that it burns.
    pub energy_mj_m2: f64,
    /// The median time in which a fire of 100 hectares rises to its peak.
    pub rise_hours: f64,
    /// That time grows as the fire's final area to this power.
    pub rise_exponent: f64,
    /// The standard deviation of its natural logarithm, from fire to fire.
    pub rise_spread: f64,
    /// A fire's power at night, as a share of that at the peak hour.
    pub night_activity: f64,
    /// The local mean solar hour at which fires burn hardest.
    pub peak_hour: f64,
    /// The standard deviation of the bell curve around that hour.
    pub peak_width_hours: f64,
    /// How many fires start in each local mean solar hour, under afternoon starts.
    pub start_weights: [f64; 24],
    /// The most that a pixel's area grows from the nadir, in place of each sensor's own cap.
    pub max_pixel_growth: Option<f64>,
    /// In a hindcast, how long before its discovery a fire starts.
    pub discovery_delay_min: f64,
}

impl Default for Model {
    fn default() -> Self {
        const DISCOVERIES: [u8; 24] = [
            2, 4, 3, 2, 4, 8, 11, 17, 29, 38, 64, 82, 94, 105, 88, 82, 71, 43, 27, 29, 17, 14, 6, 6,
        ];
        Self {
            energy_mj_m2: 5.0,
            rise_hours: 4.0,
            rise_exponent: 0.2,
            rise_spread: 1.2,
            night_activity: 0.1,
            peak_hour: 14.5,
            peak_width_hours: 3.0,
            start_weights: DISCOVERIES.map(f64::from),
            max_pixel_growth: None,
            discovery_delay_min: 15.0,
        }
    }
}

impl Model {
    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        let ranges = [
            ("an energy_mj_m2", self.energy_mj_m2, 1e-3, 1e4),
            ("a rise_hours", self.rise_hours, 1e-3, 1e4),
            ("a rise_exponent", self.rise_exponent, 0.0, 1.0),
            ("a rise_spread", self.rise_spread, 0.0, 5.0),
            ("a night_activity", self.night_activity, 0.0, 1.0),
            ("a peak_hour", self.peak_hour, 0.0, 24.0),
            ("a peak_width_hours", self.peak_width_hours, 0.1, 1e3),
            ("a max_pixel_growth", self.max_pixel_growth.unwrap_or(1.0), 1.0, 1e9),
            ("a discovery_delay_min", self.discovery_delay_min, 0.0, 1440.0),
        ];
        let weights = self.start_weights.map(|weight| ("a start weight", weight, 0.0, 1e15));
        for (what, value, low, high) in ranges.into_iter().chain(weights) {
            within(what, value, low, high)?;
        }
        if self.start_weights == [0.0; 24] {
            return Err(Error::input("every start weight is 0").hint("give some hour a weight"));
        }
        Ok(())
    }

    /// A fire's power at a local mean solar `hour`, as a share of that at the peak hour:
    /// n + (1 − n) exp(−((h − peak) / width)² / 2).
    pub(crate) fn activity(&self, hour: f64) -> f64 {
        self.activity_off_peak(self.hours_off_peak(hour))
    }

    /// The greatest activity within `reach_hours` of an `hour`.
    pub(super) fn greatest_activity(&self, hour: f64, reach_hours: f64) -> f64 {
        self.activity_off_peak((self.hours_off_peak(hour) - reach_hours).max(0.0))
    }

    fn hours_off_peak(&self, hour: f64) -> f64 {
        ((hour - self.peak_hour + 12.0).rem_euclid(24.0) - 12.0).abs()
    }

    fn activity_off_peak(&self, hours: f64) -> f64 {
        let bell = (-0.5 * (hours / self.peak_width_hours).powi(2)).exp();
        self.night_activity + (1.0 - self.night_activity) * bell
    }

    /// The median rise time of a fire that burns so many `hectares`.
    pub(super) fn median_rise_s(&self, hectares: f64) -> f64 {
        3600.0 * self.rise_hours * (hectares / 100.0).powf(self.rise_exponent)
    }

    /// What that fire radiates in all.
    pub(super) fn energy_mj(&self, hectares: f64) -> f64 {
        self.energy_mj_m2 * hectares * 1e4
    }
}
