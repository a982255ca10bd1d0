//! Instants in UTC, and the time scales that the frames need.

use std::cell::Cell;

use chrono::{DateTime, SecondsFormat, TimeDelta, Utc};

/// An instant in UTC.
pub type Time = DateTime<Utc>;

pub(crate) const DAY_S: f64 = 86_400.0;
/// A Julian century.
pub(crate) const CENTURY_S: f64 = 36_525.0 * DAY_S;
/// By the definition of Terrestrial Time (IAU 1991, resolution A4).
pub(crate) const TT_MINUS_TAI_S: f64 = 32.184;
/// Noon on 2000-01-01.
const J2000_UNIX_US: i64 = 946_728_000_000_000;

/// Seconds as whole microseconds, the resolution of every stored time.
pub(crate) fn microseconds(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}

/// The instant `seconds` after `time`, to the microsecond.
pub fn after(time: Time, seconds: f64) -> Time {
    time + TimeDelta::microseconds(microseconds(seconds))
}

/// Seconds from `from` to `to`.
pub fn seconds_between(from: Time, to: Time) -> f64 {
    (to.timestamp_micros() - from.timestamp_micros()) as f64 / 1e6
}

/// RFC 3339 to the microsecond.
pub fn format(time: Time) -> String {
    time.to_rfc3339_opts(SecondsFormat::Micros, true)
}

/// RFC 3339 to the second, for messages.
pub fn brief(time: Time) -> String {
    time.to_rfc3339_opts(SecondsFormat::Secs, true)
}

/// Microseconds of UTC since noon on 2000-01-01.
pub(crate) fn since_j2000_us(time: Time) -> i64 {
    time.timestamp_micros() - J2000_UNIX_US
}

/// TAI − UTC in seconds.
pub(crate) fn leap_seconds(time: Time) -> f64 {
    // The look-up takes longer than the Sun's whole formula, which asks for one time again and again.
    thread_local!(static LAST: Cell<Option<(i64, f64)>> = const { Cell::new(None) });
    let unix_s = time.timestamp();
    if let Some((_, seconds)) = LAST.get().filter(|(asked_s, _)| *asked_s == unix_s) {
        return seconds;
    }
    let seconds =
        hifitime::Epoch::from_unix_seconds(unix_s as f64).leap_seconds(true).unwrap_or(0.0);
    LAST.set(Some((unix_s, seconds)));
    seconds
}

/// Julian centuries of TT since J2000, `seconds` after `origin`.
pub(crate) fn tt_centuries(origin: Time, seconds: f64) -> f64 {
    let tt = since_j2000_us(origin) as f64 / 1e6 + seconds + leap_seconds(origin) + TT_MINUS_TAI_S;
    tt / CENTURY_S
}
