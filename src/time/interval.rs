//! Stretches of time: a span in UTC, and intervals that count from a span's start.

use chrono::{Datelike, NaiveTime};

use super::instant::{DAY_S, Time, after, microseconds, seconds_between};
use crate::{Error, Result, limits};

/// A stretch of time with a positive length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    start: Time,
    seconds: f64,
}

impl Span {
    /// The span of `days`, which may be fractional, from `start`.
    pub fn days(start: Time, days: f64) -> Result<Self> {
        let seconds = (days * DAY_S * 1e6).round() / 1e6;
        if !(seconds > 0.0 && days <= limits::SPAN_DAYS) {
            return Err(Error::input(format!("a span cannot last {days} days"))
                .hint(format!("give more than 0 days and at most {}", limits::SPAN_DAYS)));
        }
        Ok(Self { start, seconds })
    }

    /// The first instant.
    pub fn start(self) -> Time {
        self.start
    }

    /// The last instant.
    pub fn end(self) -> Time {
        after(self.start, self.seconds)
    }

    /// The length in seconds.
    pub fn duration_s(self) -> f64 {
        self.seconds
    }

    /// The length in days.
    pub fn duration_days(self) -> f64 {
        self.seconds / DAY_S
    }

    /// How much of it lies in each month of the year, from January.
    pub(crate) fn share_of_each_month(self) -> [f64; 12] {
        let (mut shares, mut time) = ([0.0; 12], self.start);
        while time < self.end() {
            let midnight =
                time.date_naive().succ_opt().map(|day| day.and_time(NaiveTime::MIN).and_utc());
            let next = midnight.map_or(self.end(), |midnight| midnight.min(self.end()));
            shares[time.month0() as usize] += seconds_between(time, next) / self.seconds;
            time = next;
        }
        shares
    }
}

/// From one time to another, in seconds after an origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub start_s: f64,
    pub end_s: f64,
}

impl Interval {
    pub fn new(start_s: f64, end_s: f64) -> Self {
        Self { start_s, end_s }
    }

    pub fn duration_s(self) -> f64 {
        self.end_s - self.start_s
    }

    pub fn contains(self, time_s: f64) -> bool {
        (self.start_s..=self.end_s).contains(&time_s)
    }

    /// The part from 0 to `duration_s`. It ends before it starts if there is none.
    pub fn clipped(self, duration_s: f64) -> Self {
        Self::new(self.start_s.max(0.0), self.end_s.min(duration_s))
    }
}

/// Public signatures give an interval as (start, end).
impl From<(f64, f64)> for Interval {
    fn from((start_s, end_s): (f64, f64)) -> Self {
        Self { start_s, end_s }
    }
}

/// An [`Interval`] whose edges are whole microseconds, so that they compare exactly. All
/// arithmetic on it is in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExactInterval {
    pub start_us: i64,
    pub end_us: i64,
}

impl ExactInterval {
    /// From the origin on, without end.
    pub const ALWAYS: Self = Self { start_us: 0, end_us: i64::MAX };

    pub fn new(start_us: i64, end_us: i64) -> Self {
        Self { start_us, end_us }
    }

    pub fn rounded(start_s: f64, end_s: f64) -> Self {
        Self::new(microseconds(start_s), microseconds(end_s))
    }

    pub fn start_s(self) -> f64 {
        self.start_us as f64 / 1e6
    }

    pub fn end_s(self) -> f64 {
        self.end_us as f64 / 1e6
    }

    #[inline(always)]
    pub fn middle_s(self) -> f64 {
        (self.start_us + self.end_us) as f64 * 0.5e-6
    }

    pub fn duration_s(self) -> f64 {
        (self.end_us - self.start_us) as f64 / 1e6
    }

    pub fn is_empty(self) -> bool {
        self.start_us >= self.end_us
    }

    /// Its length over that of `whole`.
    pub fn share_of(self, whole: Self) -> f64 {
        (self.end_us - self.start_us) as f64 / (whole.end_us - whole.start_us) as f64
    }

    pub fn covers(self, other: Self) -> bool {
        self.start_us <= other.start_us && other.end_us <= self.end_us
    }

    pub fn overlap(self, other: Self) -> Self {
        Self::new(self.start_us.max(other.start_us), self.end_us.min(other.end_us))
    }
}
