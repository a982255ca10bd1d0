//! The time of a row, from one column or from several.

use super::headers::{Headers, words};
use super::sheet::{Row, Sheet, read_time};
use crate::time::{DateOrder, Time, after, parse, parse_in_order};
use crate::{Error, Result};

const TIME: &[&str] = &["isotime", "datetime", "timestamp", "timeutc", "time"];
/// The words of a column that may hold a time.
pub(super) const TIME_MARKS: &[&str] =
    &["time", "date", "datetime", "timestamp", "dtg", "atcfdtg", "epoch", "utc", "valid"];

const DISCOVERY_MARKS: &[&str] = &["discovered", "discovery", "reported", "alarm", "started"];

#[derive(Clone, Copy)]
enum Day {
    /// With or without the time of day.
    Whole(usize),
    /// The year, the month and the day.
    Split([usize; 3]),
}

#[derive(Clone, Copy)]
enum TimeOfDay {
    /// As in `18:00` or `1800`.
    Clock(usize),
    /// The hour, and perhaps the minute.
    Split(usize, Option<usize>),
}

#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    sheet: &'a Sheet,
    day: Day,
    time_of_day: Option<TimeOfDay>,
    pub order: Option<DateOrder>,
}

/// A whole number, which a spreadsheet or a data frame may have written as `8.0`.
fn whole(cell: &str) -> &str {
    cell.strip_suffix(".0").unwrap_or(cell)
}

fn is_time_of_day(cell: &str) -> bool {
    let is_number = whole(cell).len() <= 4 && whole(cell).bytes().all(|b| b.is_ascii_digit());
    is_number || cell.find(':').is_some_and(|colon| colon <= 2)
}

impl<'a> Clock<'a> {
    pub fn find(headers: &Headers<'a>, order: Option<DateOrder>) -> Result<Option<Self>> {
        let (time, date) = (headers.find("time", TIME)?, headers.find("date", &["date"])?);
        Self::among(headers, time, date, &headers.looking_like(TIME_MARKS), order)
    }

    /// That of a fire's discovery: in the columns that the user has named, or else in those whose
    /// names say so, or else in any.
    pub fn of_discovery(headers: &Headers<'a>, order: Option<DateOrder>) -> Result<Option<Self>> {
        let mut marked = headers.looking_like(DISCOVERY_MARKS);
        let others = headers.looking_like(&["acres", "hectares", "ha", "size", "doy"]);
        marked.retain(|column| !others.contains(column));
        let named = headers.named("time")?.or(headers.named("date")?).or(headers.named("year")?);
        match Self::among(headers, None, None, &marked, order)? {
            Some(clock) if named.is_none() && !marked.is_empty() => Ok(Some(clock)),
            _ => Self::find(headers, order),
        }
    }

    /// From the columns that are called `time` and `date`, or else from the `others`.
    fn among(
        headers: &Headers<'a>,
        time: Option<usize>,
        date: Option<usize>,
        others: &[usize],
        order: Option<DateOrder>,
    ) -> Result<Option<Self>> {
        let sheet = headers.sheet;
        let sample = |column: usize| {
            sheet.rows.iter().filter_map(move |row| row.given(Some(column))).take(20)
        };
        // By any of the first few, since a row of units or a bad fix may come first.
        let is_date = |column: &usize| {
            let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
            sample(*column)
                .any(|cell| orders.iter().any(|order| read_time(cell, Some(*order)).is_ok()))
        };
        let is_clock = |column: &usize| {
            2 * sample(*column).filter(|cell| is_time_of_day(cell)).count()
                > sample(*column).count()
        };
        let part = |role, short| headers.find(role, &[role, short, &format!("{role}utc")]);
        let parts = part("year", "yr")?.zip(part("month", "mo")?).zip(part("day", "dy")?);
        let is_date_named = headers.named("date")?.or(headers.named("year")?).is_some();
        let day = match (time.filter(|time| !is_clock(time) && !is_date_named).or(date), parts) {
            (Some(column), _) if headers.named("year")?.is_none() => Day::Whole(column),
            (_, Some(((year, month), day))) => Day::Split([year, month, day]),
            _ => match others.iter().copied().find(is_date) {
                Some(column) => Day::Whole(column),
                None => return Ok(None),
            },
        };
        let is_of_time = |column: &usize| {
            words(&sheet.headers[*column]).iter().any(|word| word == "time" || word == "utc")
        };
        let clock =
            time.into_iter().chain(others.iter().copied().filter(is_of_time)).find(is_clock);
        let only_hours = |column: usize| {
            let mut cells = sheet.rows.iter().filter_map(|row| row.given(Some(column)));
            cells.all(|cell| {
                whole(cell).len() <= 2 && cell.parse().is_ok_and(|hour: f64| hour <= 24.0)
            })
        };
        let time_of_day = match clock.or(part("hour", "hr")?) {
            Some(column) if only_hours(column) => {
                Some(TimeOfDay::Split(column, part("minute", "mn")?))
            }
            column => column.map(TimeOfDay::Clock),
        };
        let (order, has_time) = match day {
            Day::Whole(column) => {
                let at_midnight = |time: Time| time.timestamp() % 86_400 == 0;
                let mut times =
                    sample(column).flat_map(|cell| read_time(cell, Some(DateOrder::DayFirst)));
                (order.or_else(|| sheet.date_order(column)), !times.all(at_midnight))
            }
            Day::Split(_) => (order, false),
        };
        Ok(Some(Self { sheet, day, time_of_day: time_of_day.filter(|_| !has_time), order }))
    }

    pub fn with_order(self, order: DateOrder) -> Self {
        Self { order: Some(order), ..self }
    }

    /// Whether the first few `rows` depend on the order of day and month.
    pub fn may_be_ambiguous(&self, rows: &[Row]) -> bool {
        let in_order = |row, order| self.with_order(order).time(row).ok();
        rows.iter()
            .take(20)
            .any(|row| in_order(row, DateOrder::DayFirst) != in_order(row, DateOrder::MonthFirst))
    }

    pub fn columns(&self) -> Vec<usize> {
        let mut columns = match self.day {
            Day::Whole(column) => vec![column],
            Day::Split(parts) => parts.into(),
        };
        match self.time_of_day {
            Some(TimeOfDay::Clock(column)) => columns.push(column),
            Some(TimeOfDay::Split(hour, minute)) => {
                columns.extend([hour].into_iter().chain(minute))
            }
            None => {}
        }
        columns
    }

    pub fn time(&self, row: &Row) -> Result<Time> {
        let sheet = self.sheet;
        let day = match self.day {
            Day::Whole(column) => sheet.time(row, column, self.order)?,
            Day::Split(parts) => {
                let [year, month, day] = parts.map(|column| whole(row.cell(column)));
                // Dots put the day first, however short the year is.
                parse(&format!("{day}.{month}.{year}")).map_err(sheet.at_cell(row, parts[2]))?
            }
        };
        let (column, clock) = match self.time_of_day {
            None => return Ok(day),
            Some(TimeOfDay::Clock(column)) => (column, format!("{:0>4}", whole(row.cell(column)))),
            Some(TimeOfDay::Split(hour, minute)) => (
                hour,
                format!("{}:{}", whole(row.cell(hour)), whole(row.given(minute).unwrap_or("0"))),
            ),
        };
        let on_first_day = parse_in_order(&format!("1970-01-01 {clock}"), None)
            .ok()
            .filter(|_| row.given(Some(column)).is_some());
        let fault = || {
            sheet.at_cell(row, column)(
                Error::input(format!("{:?} is not a time of day", row.cell(column)))
                    .hint("write it as 18:00 or 1800"),
            )
        };
        Ok(after(day, on_first_day.ok_or_else(fault)?.timestamp_micros() as f64 / 1e6))
    }
}
