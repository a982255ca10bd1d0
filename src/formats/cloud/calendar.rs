//! Which part of the year a layer of a map is for.

use chrono::{Datelike, Month, NaiveDate, TimeDelta};

use crate::detection::MONTHS;
use crate::formats::headers::words;

const SEASONS: [&str; 4] = ["djf", "mam", "jja", "son"];

/// Months and seasons count from 0: from January, and from December to February.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Period {
    Year,
    Season(usize),
    Month(usize),
}

fn season_of(month: usize) -> usize {
    (month + 1) % MONTHS / 3
}

impl Period {
    pub fn holds(self, month: usize) -> bool {
        [Self::Year, Self::Season(season_of(month)), Self::Month(month)].contains(&self)
    }

    /// That which a name such as `JJA` or `cloud_july` has among its words.
    pub fn named(name: &str) -> Option<Self> {
        words(name).iter().find_map(|word| {
            let season = SEASONS.iter().position(|season| season == word).map(Self::Season);
            let word = if word == "sept" { "sep" } else { word };
            let month = word.parse::<Month>().ok();
            season.or(month.map(|month| Self::Month(month.number_from_month() as usize - 1)))
        })
    }

    /// Of so many layers that say nothing of themselves.
    pub fn in_usual_order(layers: usize) -> Option<Vec<Self>> {
        match layers {
            1 => Some(vec![Self::Year]),
            4 => Some((0..4).map(Self::Season).collect()),
            MONTHS => Some((0..MONTHS).map(Self::Month).collect()),
            _ => None,
        }
    }

    /// Of layers that are dated in these `months`. Four, one in each season, stand for the seasons.
    pub fn of_dates(months: &[usize]) -> Vec<Self> {
        let has_season = |season| months.iter().any(|month| season_of(*month) == season);
        let are_seasons = months.len() == 4 && (0..4).all(has_season);
        let period = |month: &usize| {
            if are_seasons { Self::Season(season_of(*month)) } else { Self::Month(*month) }
        };
        months.iter().map(period).collect()
    }
}

/// The month of a `time` in these `units` and this `calendar`, as the CF conventions (section 4.4)
/// and CDO write them.
pub(super) fn month_of(time: f64, units: &str, calendar: &str) -> Option<usize> {
    if !(-1e15..1e15).contains(&time) {
        return None;
    }
    if units.starts_with("day as %Y%m%d") {
        return ((time / 100.0) as usize % 100).checked_sub(1).filter(|month| *month < MONTHS);
    }
    let (unit, origin) = units.split_once(" since ")?;
    let mut parts = origin.trim().split(['-', ' ', 'T', ':']).map(|part| part.parse::<u16>().ok());
    let (year, month, day) = (parts.next()??, parts.next()??, parts.next()??);
    let hour = parts.next().flatten().unwrap_or_default();
    let units_a_day = match unit.trim().trim_end_matches('s') {
        "month" => return Some((f64::from(month) - 1.0 + time).rem_euclid(12.0) as usize % MONTHS),
        "day" => 1.0,
        "hour" => 24.0,
        "minute" => 1440.0,
        "second" => 86_400.0,
        _ => return None,
    };
    let days = (time / units_a_day + f64::from(hour) / 24.0).floor() as i64;
    let date = |year| NaiveDate::from_ymd_opt(year, month.into(), day.into());
    let in_every_year = |year: i32, length: i64| {
        let day = (i64::from(date(year)?.ordinal0()) + days).rem_euclid(length);
        NaiveDate::from_yo_opt(year, day as u32 + 1)
    };
    let date = match calendar {
        "360_day" => {
            let day = 30 * (i64::from(month) - 1) + i64::from(day) - 1 + days;
            return Some(day.rem_euclid(360) as usize / 30);
        }
        "noleap" | "365_day" => in_every_year(2001, 365),
        "all_leap" | "366_day" => in_every_year(2000, 366),
        _ => date(year.into())?.checked_add_signed(TimeDelta::try_days(days)?),
    };
    Some(date?.month0() as usize)
}

#[cfg(test)]
mod tests {
    use super::month_of;

    #[test]
    fn a_time_falls_in_the_month_of_its_own_calendar() {
        // 150 years of 360 or of 365 days, and then 45 days.
        assert_eq!(month_of(54_045.0, "days since 1850-01-01", "360_day"), Some(1));
        assert_eq!(month_of(54_795.0, "days since 1850-1-1 00:00:00", "noleap"), Some(1));
        assert_eq!(month_of(54_795.0, "days since 1850-01-01", "standard"), Some(0));
        assert_eq!(month_of(1_056_192.0, "hours since 1900-01-01 00:00:00.0", ""), Some(5));
        assert_eq!(month_of(14.0, "months since 2000-11-15", ""), Some(0));
        assert_eq!(month_of(20_110_831.5, "day as %Y%m%d.%f", ""), Some(7));
        assert_eq!(month_of(3.0, "m", ""), None);
    }
}
