//! `COLUMN>=VALUE` filters on the rows of target files.

use std::cmp::Ordering;
use std::str::FromStr;

use super::number::{Axis, is_blank, read_angle, read_number};
use super::sheet::{Row, Sheet};
use crate::time::{self, DateOrder, Time};
use crate::words::simplify;
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Number(f64),
    Time(Time),
    Text,
}

/// A comparison of one column with a number, a date or a text, as in `FIRE_SIZE>=5000`.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    column: String,
    /// Whether a cell that is less, equal or greater passes.
    accepts: [bool; 3],
    text: String,
    value: Value,
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(whole: &str) -> Result<Self> {
        let fault = || {
            Error::input(format!("{whole:?} is not a filter"))
                .hint("write 'COLUMN>=VALUE' in quotes, with one of = != < <= > >=")
        };
        let is_operator = |c: char| "=!<>".contains(c);
        let (column, rest) = whole.split_at(whole.find(is_operator).ok_or_else(fault)?);
        let text = rest.trim_start_matches(is_operator);
        let accepts = match &rest[..rest.len() - text.len()] {
            "=" | "==" => [false, true, false],
            "!=" | "<>" => [true, false, true],
            "<" => [true, false, false],
            "<=" => [true, true, false],
            ">" => [false, false, true],
            ">=" => [false, true, true],
            _ => return Err(fault()),
        };
        let text = text.trim().trim_matches(['"', '\'']);
        let value = match (read_number(text, Some('.')), time::parse(text)) {
            (Ok(number), _) => Value::Number(number),
            (_, Ok(time)) => Value::Time(time),
            (_, Err(ambiguous))
                if time::parse_in_order(text, Some(DateOrder::DayFirst)).is_ok() =>
            {
                return Err(ambiguous);
            }
            _ => Value::Text,
        };
        let (column, text) = (column.trim().to_owned(), text.to_lowercase());
        if column.is_empty() { Err(fault()) } else { Ok(Self { column, accepts, text, value }) }
    }
}

impl Filter {
    /// The column that it looks at.
    pub fn column(&self) -> &str {
        &self.column
    }

    fn passes(
        &self,
        sheet: &Sheet,
        row: &Row,
        column: usize,
        order: Option<DateOrder>,
    ) -> Result<bool> {
        let (cell, is_ordering) = (row.cell(column), self.accepts[0] != self.accepts[2]);
        let ordering = match self.value {
            Value::Text if is_ordering && cell.is_empty() => Ok(None),
            Value::Text => Ok(Some(cell.to_lowercase().cmp(&self.text))),
            _ if is_blank(cell) || cell.eq_ignore_ascii_case("nan") => Ok(None),
            Value::Time(time) => sheet.time(row, column, order).map(|found| Some(found.cmp(&time))),
            Value::Number(number) => {
                let is_position = ["lat", "lon", "dl"]
                    .iter()
                    .any(|start| simplify(&self.column).starts_with(start));
                let angle = |axis| read_angle(cell, axis).ok().filter(|_| is_position);
                let value = read_number(cell, sheet.decimal_mark)
                    .or_else(|error| angle(Axis::Latitude).or(angle(Axis::Longitude)).ok_or(error));
                let hint = "the filter compares it with a number; for dates, write 2016-01-01";
                value
                    .map(|value| value.partial_cmp(&number))
                    .map_err(|e| sheet.at_cell(row, column)(e.hint(hint)))
            }
        };
        // What is missing, or of another kind, is unequal, and neither less nor greater.
        Ok(match ordering.or_else(|error| if is_ordering { Err(error) } else { Ok(None) })? {
            Some(Ordering::Less) => self.accepts[0],
            Some(Ordering::Equal) => self.accepts[1],
            Some(Ordering::Greater) => self.accepts[2],
            None => self.accepts[0] && self.accepts[2],
        })
    }
}

/// The filters that one sheet has columns for.
pub(super) struct Selection<'a> {
    sheet: &'a Sheet,
    bound: Vec<(&'a Filter, usize, Option<DateOrder>)>,
}

impl<'a> Selection<'a> {
    pub fn new(sheet: &'a Sheet, filters: &'a [Filter], order: Option<DateOrder>) -> Result<Self> {
        let mut bound = Vec::new();
        for filter in filters {
            if let Some(column) = sheet.column(&[&simplify(&filter.column)])? {
                let shown =
                    || matches!(filter.value, Value::Time(_)).then(|| sheet.date_order(column))?;
                bound.push((filter, column, order.or_else(shown)));
            }
        }
        Ok(Self { sheet, bound })
    }

    /// Those that are filtered on.
    pub fn columns(&self) -> Vec<usize> {
        self.bound.iter().map(|(_, column, _)| *column).collect()
    }

    /// Whether some row passes every filter.
    pub fn passes_any(&self, rows: &[&Row]) -> Result<bool> {
        'rows: for row in rows {
            for &(filter, column, order) in &self.bound {
                if !filter.passes(self.sheet, row, column, order)? {
                    continue 'rows;
                }
            }
            return Ok(true);
        }
        Ok(false)
    }
}
