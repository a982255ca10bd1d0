//! The time of day at a target, and when in the day its fires start.

use serde::{Deserialize, Serialize};

use crate::time::Time;

/// When in the day fires start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Starts {
    /// At any hour alike.
    #[default]
    Uniform,
    /// By the model's weights for the hours, which peak soon after noon.
    Afternoon,
}

/// Local mean solar time at one longitude.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SolarClock {
    hour_at_origin: f64,
}

impl SolarClock {
    pub fn new(origin: Time, longitude_deg: f64) -> Self {
        let utc_hour = origin.timestamp_micros().rem_euclid(86_400_000_000) as f64 / 3.6e9;
        Self { hour_at_origin: (utc_hour + longitude_deg / 15.0).rem_euclid(24.0) }
    }

    /// The hour at `time_s` after the origin. It runs on past 24.
    pub fn hour(self, time_s: f64) -> f64 {
        self.hour_at_origin + time_s / 3600.0
    }
}

/// The distribution of the times at which one target's fires start, in seconds after an origin.
pub(crate) enum StartTimes {
    At(f64),
    /// Evenly, up to this time.
    Before(f64),
    ByHour(Box<Hourly>),
}

pub(crate) struct Hourly {
    clock: SolarClock,
    duration_s: f64,
    /// The weight of the hours before each one, and then of the whole day.
    before: [f64; 25],
    /// The weight from the origin's midnight to the origin, and to the end.
    range: (f64, f64),
}

impl StartTimes {
    /// Over `duration_s`, with these `weights` for the hours of the day.
    pub(super) fn by_hour(weights: &[f64; 24], clock: SolarClock, duration_s: f64) -> Self {
        // A span that holds only hours of no weight still has fires.
        let floor = 1e-9 * weights.iter().sum::<f64>();
        let mut before = [0.0; 25];
        for (hour, weight) in weights.iter().enumerate() {
            before[hour + 1] = before[hour] + weight.max(floor);
        }
        let weight_until = |time_s: f64| {
            let (days, hour) = (clock.hour(time_s).div_euclid(24.0), clock.hour(time_s) % 24.0);
            let (earlier, later) = (before[hour as usize], before[hour as usize + 1]);
            days * before[24] + earlier + hour.fract() * (later - earlier)
        };
        let range = (weight_until(0.0), weight_until(duration_s));
        Self::ByHour(Box::new(Hourly { clock, duration_s, before, range }))
    }

    /// The time before which this `share` of the fires start.
    #[inline]
    pub(super) fn quantile(&self, share: f64) -> f64 {
        match self {
            Self::At(time_s) => *time_s,
            Self::Before(end_s) => share * end_s,
            Self::ByHour(hourly) => {
                let Hourly { clock, duration_s, before, range: (first, last) } = &**hourly;
                let weight = first + share * (last - first);
                let days = (weight / before[24]) as u32 as f64;
                let weight = weight - days * before[24];
                let hour = before[1..24].partition_point(|before| *before <= weight);
                let fraction = (weight - before[hour]) / (before[hour + 1] - before[hour]);
                let hours = 24.0 * days + hour as f64 + fraction - clock.hour(0.0);
                (3600.0 * hours).clamp(0.0, *duration_s)
            }
        }
    }
}
