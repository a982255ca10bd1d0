//! Dates and times as people, agencies and spreadsheets spell them.

use chrono::{Datelike, NaiveDate, NaiveTime, TimeDelta};
use serde::{Deserialize, Serialize};

use super::instant::{Time, after};
use crate::{Error, Result};

/// Which comes first in a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    /// 1 February.
    DayFirst,
    /// 2 January.
    MonthFirst,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Reads a date with an optional time of day and offset; without an offset it is UTC.
///
/// ```
/// use blastoff::time::parse;
/// assert_eq!(parse("1 Jul 2016 14:00")?, parse("2016-07-01T16:00:00+02:00")?);
/// assert!(parse("01/02/2016").is_err(), "January or February?");
/// # Ok::<(), blastoff::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Time> {
    parse_in_order(text, None)
}

/// The order that this date proves, by a day above 12.
pub(crate) fn order_shown(text: &str) -> Option<DateOrder> {
    match (read(text, DateOrder::DayFirst), read(text, DateOrder::MonthFirst)) {
        (Some(_), None) => Some(DateOrder::DayFirst),
        (None, Some(_)) => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

pub(crate) fn parse_in_order(text: &str, order: Option<DateOrder>) -> Result<Time> {
    let time = match order {
        Some(order) => read(text, order),
        None => match (read(text, DateOrder::DayFirst), read(text, DateOrder::MonthFirst)) {
            (Some(a), Some(b)) if a != b => {
                return Err(Error::input(format!("{text:?} is ambiguous: day or month first?"))
                    .hint("write YYYY-MM-DD; for a track file, --date-order settles it"));
            }
            (a, b) => a.or(b),
        },
    };
    time.ok_or_else(|| {
        Error::input(format!("{text:?} is not a date and time"))
            .hint("write it as 2016-07-01 or 2016-07-01T14:30:00Z, in the years 1600 to 2500")
    })
}

fn read(text: &str, order: DateOrder) -> Option<Time> {
    let mut text = text.trim().to_ascii_lowercase();
    // Fortran pads with spaces, as in 0: 5: 4.
    if text.contains(": ") {
        text = text.replace(": ", ":");
    }
    // STK's unit YYYY:MM:DD has colons throughout.
    if text.find(':') == Some(4) && text.bytes().take(4).all(|b| b.is_ascii_digit()) {
        text = text.replacen(':', "-", 2);
        if !text.contains([' ', 't']) {
            text = text.replacen(':', " ", 1);
        }
    }
    let (date, clock) = match text.find(':') {
        Some(colon) => {
            let hour = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
            let date = &text[..hour];
            (date.strip_suffix('t').unwrap_or(date), &text[hour..])
        }
        None => return read_without_colons(&text, order),
    };
    let midnight = read_date(date, order)?.and_time(NaiveTime::MIN).and_utc();
    Some(after(midnight, read_clock(clock)?))
}

/// A date alone, or one followed by HHMM or HHMMSS.
fn read_without_colons(text: &str, order: DateOrder) -> Option<Time> {
    if let Some(date) = read_date(text, order) {
        return Some(date.and_time(NaiveTime::MIN).and_utc());
    }
    let text = text.strip_suffix('z').unwrap_or(text);
    let (date, clock) = text.rsplit_once([' ', 't']).or_else(|| text.split_at_checked(8))?;
    if !matches!(clock.len(), 2 | 4 | 6) || !clock.bytes().all(|b| b.is_ascii_digit()) {
        return None;
    }
    let clock = NaiveTime::parse_from_str(&format!("{clock:0<6}"), "%H%M%S").ok()?;
    Some(read_date(date, order)?.and_time(clock).and_utc())
}

fn read_date(text: &str, order: DateOrder) -> Option<NaiveDate> {
    let is_weekday = |word: &str| word.parse::<chrono::Weekday>().is_ok();
    let words: Vec<&str> = text
        .split(['-', '/', '.', ',', ' '])
        .filter(|word| !word.is_empty() && !is_weekday(word))
        .collect();
    let number = |word: &str| {
        let suffix = ["st", "nd", "rd", "th"].iter().find_map(|end| word.strip_suffix(end));
        suffix.unwrap_or(word).parse::<u32>().ok()
    };
    let named = |word: &str| {
        let month = MONTHS.iter().position(|name| word.len() >= 3 && name.starts_with(word))?;
        Some(month as u32 + 1)
    };
    let year = |word: &str| match (word.len(), word.parse::<i32>().ok()?) {
        (2, short) => Some(short + if short < 57 { 2000 } else { 1900 }),
        (4, full) => Some(full),
        _ => None,
    };
    let date = match words[..] {
        [packed] if packed.len() == 8 => NaiveDate::parse_from_str(packed, "%Y%m%d").ok(),
        [y, day] if y.len() == 4 && day.len() == 3 => {
            NaiveDate::from_yo_opt(year(y)?, number(day)?)
        }
        [y, m, d] if y.len() == 4 && year(y).is_some() => {
            NaiveDate::from_ymd_opt(year(y)?, named(m).or(number(m))?, number(d)?)
        }
        [a, b, y] => {
            let (month, day) = match (named(a), named(b)) {
                (Some(month), _) => (month, number(b)?),
                (_, Some(month)) => (month, number(a)?),
                // Nobody writes the month first with dots.
                _ if order == DateOrder::DayFirst || text.contains('.') => (number(b)?, number(a)?),
                _ => (number(a)?, number(b)?),
            };
            NaiveDate::from_ymd_opt(year(y)?, month, day)
        }
        _ => None,
    };
    date.filter(|date| (1600..=2500).contains(&date.year()))
}

/// Seconds after midnight UTC.
fn read_clock(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !(c.is_ascii_digit() || ":.,".contains(c))).unwrap_or(text.len());
    let mut parts = text[..end].split(':');
    let mut hour: u32 = parts.next()?.parse().ok()?;
    let minute: u32 = parts.next()?.parse().ok()?;
    let second: f64 = parts.next().map_or(Some(0.0), |s| s.replace(',', ".").parse().ok())?;
    let mut zone = text[end..].trim();
    for (mark, add) in [("am", 0), ("pm", 12)] {
        if let Some(rest) = zone.strip_prefix(mark) {
            hour = (1..=12).contains(&hour).then_some(hour % 12 + add)?;
            zone = rest.trim();
        }
    }
    let valid = parts.next().is_none() && hour < 24 && minute < 60 && second < 61.0;
    let offset = read_offset(zone)?.as_seconds_f64();
    valid.then(|| f64::from(hour * 3600 + minute * 60) + second - offset)
}

fn read_offset(zone: &str) -> Option<TimeDelta> {
    let zone =
        ["utcg", "utc", "gmt", "z"].iter().find_map(|z| zone.strip_prefix(z)).unwrap_or(zone);
    if zone.is_empty() {
        return Some(TimeDelta::zero());
    }
    let whole = if zone.len() == 3 { format!("{zone}00") } else { zone.to_owned() };
    let offset: chrono::FixedOffset = (whole.len() <= 6).then(|| whole.parse().ok())??;
    Some(TimeDelta::seconds(offset.local_minus_utc().into()))
}
