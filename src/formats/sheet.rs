//! Rows of text under a header, whatever the delimiter and whatever stands above it.

use chrono::Datelike;

use super::number::{is_blank, read_number};
use super::source::{first_few, on_line};
use crate::time::{DAY_S, DateOrder, Time, after, order_shown, parse_in_order};
use crate::words::simplify;
use crate::{Error, Result};

/// How far down the header may be.
pub(super) const TITLE_LINES: usize = 100;

pub(crate) struct Row {
    /// The line, or the number of the feature.
    pub line: usize,
    pub cells: csv::StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    /// The cell, if there is such a column and it has a value.
    pub fn given(&self, column: Option<usize>) -> Option<&str> {
        column.map(|column| self.cell(column)).filter(|cell| !is_blank(cell))
    }
}

pub(crate) struct Sheet {
    pub headers: Vec<String>,
    pub rows: Vec<Row>,
    /// What [`Row::line`] counts.
    pub row_word: &'static str,
    pub decimal_mark: Option<char>,
    /// Of the file, in words.
    pub format: &'static str,
    /// Whether the first three columns are the position of each feature's geometry.
    pub has_geometry: bool,
    /// Whether a name of ten characters may be the start of a longer one, as in a shapefile.
    pub has_cut_names: bool,
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// The trimmed cells of one line.
pub(super) fn split_line(line: &str, delimiter: u8) -> Vec<String> {
    let record = reader(line, delimiter).into_records().flatten().next().unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}

pub(super) const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// Closes up `a, "b, c"`, in which a CSV reader would not see the quotes.
fn close_up_quotes(text: &str, delimiter: u8) -> std::borrow::Cow<'_, str> {
    let delimiter = char::from(delimiter);
    let loose = format!("{delimiter} \"");
    if !text.contains(&loose) {
        return text.into();
    }
    let mut closed = String::with_capacity(text.len());
    let mut quoted = false;
    for (index, part) in text.split(&loose).enumerate() {
        if index > 0 {
            closed.push(delimiter);
            closed.push_str(if quoted { " \"" } else { "\"" });
            quoted = !quoted;
        }
        closed.push_str(part);
        quoted ^= part.matches('"').count() % 2 == 1;
    }
    closed.into()
}

impl Sheet {
    /// The [`Sheet::format`] of rows of text.
    pub const TEXT: &str = "a table";

    pub fn new(headers: Vec<String>, rows: Vec<Row>, row_word: &'static str) -> Self {
        let (format, has_geometry, has_cut_names) = (Self::TEXT, false, false);
        Self { headers, rows, row_word, decimal_mark: None, format, has_geometry, has_cut_names }
    }

    /// Reads from the first line whose simplified cells satisfy `is_header`, if there is one.
    pub fn read(
        text: &str,
        is_header: impl Fn(&[String]) -> bool,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        let mut offset = 0;
        for (above, line) in text.split_inclusive('\n').take(TITLE_LINES).enumerate() {
            for delimiter in DELIMITERS.into_iter().filter(|d| line.as_bytes().contains(d)) {
                let names: Vec<String> =
                    split_line(line, delimiter).iter().map(|c| simplify(c)).collect();
                if is_header(&names) {
                    let body = close_up_quotes(&text[offset..], delimiter);
                    return Self::read_body(&body, delimiter, above, warnings).map(Some);
                }
            }
            offset += line.len();
        }
        Ok(None)
    }

    fn read_body(
        text: &str,
        delimiter: u8,
        above: usize,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut sheet = Self::new(Vec::new(), Vec::new(), "line");
        let mut short = Vec::new();
        let mut records = reader(text, delimiter).into_records().peekable();
        while let Some(cells) = records.next() {
            let cells = cells.map_err(Error::input)?;
            // The reader's position is where it began to look, before any empty lines.
            let (byte, line) =
                cells.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let line = above + line + text.bytes().skip(byte).take_while(|b| *b == b'\n').count();
            let used = cells.iter().rev().skip_while(|cell| cell.trim().is_empty()).count();
            let trimmed = || cells.iter().map(str::trim);
            let width = sheet.headers.len();
            if width == 0 {
                sheet.headers = trimmed().map(str::to_owned).collect();
                continue;
            }
            let is_comment = used == 1 && cells[0].starts_with('#');
            if used == 0 || is_comment || trimmed().eq(sheet.headers.iter().map(String::as_str)) {
                continue;
            }
            let fault = |hint: &str| {
                let cause =
                    format!("the row has {} cells, but the header has {width}", cells.len());
                on_line(line)(Error::input(cause).hint(hint))
            };
            let is_short = sheet.headers.iter().skip(cells.len()).any(|name| !name.is_empty());
            if used > width {
                return Err(fault(
                    "put quotes around cells that hold the delimiter, as decimal commas do",
                ));
            } else if is_short && cells.iter().any(|cell| cell.contains('\n')) {
                return Err(fault("a quote that opens here is not closed"));
            } else if is_short && records.peek().is_none() && !text.ends_with('\n') {
                return Err(fault("the file seems to be cut off: download or export it again"));
            } else if is_short && used > 1 {
                short.push(line);
            }
            sheet.rows.push(Row { line, cells });
        }
        // A spreadsheet's sum of two positions can pass for a third.
        let is_total = |row: &mut Row| {
            ["total", "totals", "grandtotal", "sum"].contains(&&*simplify(row.cell(0)))
        };
        if let Some(row) = sheet.rows.pop_if(is_total) {
            warnings.push(format!("left out line {}, which is a row of totals", row.line));
        }
        if !short.is_empty() {
            let (count, lines) = (short.len(), first_few(&short));
            warnings.push(format!(
                "{count} rows have fewer cells than the header, taken as blank at the end \
                 (lines {lines})"
            ));
        }
        Ok(sheet)
    }

    /// The column of the first of the simplified `names` that the header has.
    pub fn column(&self, names: &[&str]) -> Result<Option<usize>> {
        let simple: Vec<String> = self.headers.iter().map(|header| simplify(header)).collect();
        let Some(first) = names.iter().find_map(|name| simple.iter().position(|h| h == name))
        else {
            return Ok(None);
        };
        let differs =
            |other: &usize| self.rows.iter().any(|row| row.cell(first) != row.cell(*other));
        match (first + 1..simple.len()).filter(|k| simple[*k] == simple[first]).find(differs) {
            Some(_) => Err(Error::input(format!(
                "two different columns are called {:?}",
                self.headers[first]
            ))
            .hint("rename or remove one")),
            None => Ok(Some(first)),
        }
    }

    /// Places an error on a row.
    pub fn at_row<'a>(&'a self, row: &'a Row) -> impl Fn(Error) -> Error + 'a {
        move |error| error.at(format!("{} {}", self.row_word, row.line))
    }

    /// Places an error on a cell.
    pub fn at_cell<'a>(&'a self, row: &'a Row, column: usize) -> impl Fn(Error) -> Error + 'a {
        move |error| self.at_row(row)(error.at(format!("column {:?}", self.headers[column])))
    }

    /// The number in a cell, if there is such a column and it has a value.
    pub fn number(&self, row: &Row, column: Option<usize>) -> Result<Option<f64>> {
        let Some((cell, column)) = row.given(column).zip(column) else { return Ok(None) };
        read_number(cell, self.decimal_mark).map(Some).map_err(self.at_cell(row, column))
    }

    /// Whether days or months come first in a column, if any of its dates shows that.
    pub fn date_order(&self, column: usize) -> Option<DateOrder> {
        let may_tell = |cell: &&str| cell.find(['/', '-', ' ']).is_some_and(|at| at <= 2);
        self.rows.iter().map(|row| row.cell(column)).filter(may_tell).find_map(order_shown)
    }

    pub fn time(&self, row: &Row, column: usize, order: Option<DateOrder>) -> Result<Time> {
        read_time(row.cell(column), order).map_err(self.at_cell(row, column))
    }
}

/// A date as text, or as a count from some origin. The counts' ranges do not overlap.
pub(super) fn read_time(cell: &str, order: Option<DateOrder>) -> Result<Time> {
    let Ok(count) = cell.replace(',', ".").parse::<f64>() else {
        return parse_in_order(cell, order);
    };
    // Such as 1990080106, which would also pass for seconds.
    let packed = parse_in_order(cell.trim_end_matches(".0"), order);
    if packed.as_ref().is_ok_and(|time| (1840..2100).contains(&time.year())) {
        return packed;
    }
    let seconds = match count {
        // Spreadsheets count days, and their day 25,569 is 1970-01-01. This is 1927 to 2173.
        1e4..1e5 => ((count - 25_569.0) * DAY_S).round(),
        // A year and the day of that year, as NOAA's Hazard Mapping System writes them.
        1.9e6..2.1e6 if count.fract() == 0.0 => {
            return parse_in_order(
                &format!("{}-{:03}", count as u32 / 1000, count as u32 % 1000),
                order,
            );
        }
        // Julian dates, as in FPA-FOD.
        2.3e6..2.5e6 => ((count - 2_440_587.5) * DAY_S).round(),
        // Seconds since 1970, from 1973 to 2096.
        1e8..4e9 => count,
        // Milliseconds since 1970, as ArcGIS writes every date.
        -1e13..-4e9 | 4e9..1e13 => count / 1000.0,
        _ => return packed,
    };
    Ok(after(Time::UNIX_EPOCH, seconds))
}
