//! Other tools' access reports: STK's, as text or CSV, GMAT's contact reports, and our own CSV.

use std::collections::HashMap;

use super::sheet::{DELIMITERS, split_line};
use super::source::{Source, on_line};
use crate::time::{DAY_S, DateOrder, Time, after, parse_in_order};
use crate::words::simplify;
use crate::{Error, Result};

/// The windows that a report gives for one satellite and one site.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReportedPair {
    /// What the report calls the two, in either order; it may name neither.
    pub names: Vec<String>,
    /// Start and end.
    pub windows: Vec<(Time, Time)>,
}

/// The units of time that a header may name and that are dates in UTC, simplified.
const AS_DATES: [&str; 8] =
    ["", "utc", "utcg", "utcgregorian", "isoymd", "isoyd", "yyyymmdd", DAY_FIRST];
const DAY_FIRST: &str = "ddmmyyyy";
/// The classes of STK's objects, one of which heads a deck access report, as in `Place-Hill`.
const CLASSES: [&str; 4] = ["Place-", "Facility-", "Target-", "Satellite-"];
/// GMAT counts days from noon on 1941-01-05, which is this many before 1970.
const GMAT_DAYS_TO_1970: f64 = 10_587.5;

/// Where the cells are, under the latest header.
struct Layout {
    /// `None` for columns set apart by spaces.
    delimiter: Option<u8>,
    start: usize,
    end: usize,
    /// Where a row is one moment of a pass, and not a whole window: the pass's number.
    pass: Option<usize>,
    in_gmat_days: bool,
    order: Option<DateOrder>,
    names: Vec<usize>,
}

fn split(line: &str, delimiter: Option<u8>) -> Vec<String> {
    match delimiter {
        Some(delimiter) => split_line(line, delimiter),
        None => line
            .split("  ")
            .map(str::trim)
            .filter(|cell| !cell.is_empty())
            .map(str::to_owned)
            .collect(),
    }
}

impl Layout {
    fn of(line: &str) -> Result<Option<Self>> {
        if !["start", "pass number"].iter().any(|word| line.to_lowercase().contains(word)) {
            return Ok(None);
        }
        for delimiter in DELIMITERS.map(Some).into_iter().chain([None]) {
            let names: Vec<String> =
                split(line, delimiter).iter().map(|cell| simplify(cell)).collect();
            let find = |words: &[&str]| {
                names.iter().position(|name| {
                    words
                        .iter()
                        .any(|word| name == word || name.starts_with(&format!("{word}time")))
                })
            };
            let pass = find(&["passnumber"]).filter(|_| find(&["start"]).is_none());
            let moment = pass.and(names.iter().position(|name| name.starts_with("time")));
            let edges = find(&["start"]).zip(find(&["stop", "end"]));
            let Some((start, end)) = edges.or(moment.zip(moment)) else { continue };
            let unit = names[start].trim_start_matches("start").trim_start_matches("time");
            let in_gmat_days = unit == "utcmjd";
            if !in_gmat_days && !AS_DATES.contains(&unit) {
                return Err(Error::input("the times are not UTC dates")
                    .hint("export the report with times in UTCG"));
            }
            let naming = ["satellite", "site", "observer", "fromobject", "toobject", "name"];
            let order = (unit == DAY_FIRST).then_some(DateOrder::DayFirst);
            let names = (0..names.len()).filter(|k| naming.contains(&&names[*k][..])).collect();
            return Ok(Some(Self { delimiter, start, end, pass, in_gmat_days, order, names }));
        }
        Ok(None)
    }

    fn time(&self, cell: &str) -> Result<Time> {
        if !self.in_gmat_days {
            return parse_in_order(cell, self.order);
        }
        let days = cell.parse().ok().filter(|days: &f64| (0.0..1e5).contains(days));
        let days =
            days.ok_or_else(|| Error::input(format!("{cell:?} is not a modified Julian date")))?;
        Ok(after(Time::UNIX_EPOCH, (days - GMAT_DAYS_TO_1970) * DAY_S))
    }
}

/// The pairs in a report, in order.
pub fn read_access_report(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<ReportedPair>> {
    source.parse(warnings, |text, _| {
        let mut reader = Reader::default();
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        for (index, line) in lines.iter().enumerate() {
            let is_underlined = lines.get(index + 1).is_some_and(|next| next.starts_with("---"));
            reader.read_line(line, is_underlined).map_err(on_line(index + 1))?;
        }
        if reader.pairs.is_empty() && !reader.has_header {
            return Err(Error::input("no header names a start time and a stop time")
                .hint("give an STK access report, a GMAT contact report or an access table"));
        }
        Ok(reader.pairs)
    })
}

#[derive(Default)]
struct Reader {
    pairs: Vec<ReportedPair>,
    /// Where each pair is that rows name, since its rows need not stand together.
    by_names: HashMap<Vec<String>, usize>,
    /// The number of each pair's latest pass.
    passes: HashMap<usize, String>,
    layout: Option<Layout>,
    /// GMAT's satellite, or the object of a deck access report.
    target: Option<String>,
    has_header: bool,
}

impl Reader {
    fn begin(&mut self, names: Vec<String>) {
        self.pairs.push(ReportedPair { names, windows: Vec::new() });
        self.layout = None;
    }

    fn read_line(&mut self, line: &str, is_underlined: bool) -> Result<()> {
        let words = line.trim_matches(['"', ',', ';', '\t']);
        if let Some(name) = words.strip_prefix("Target:") {
            self.target = Some(name.trim().to_owned());
        } else if let Some(name) = words.strip_prefix("Observer:") {
            self.begin(self.target.iter().cloned().chain([name.trim().to_owned()]).collect());
        } else if let Some((from, to)) = words.split_once("-To-").filter(|_| is_underlined) {
            self.begin(vec![from.to_owned(), to.to_owned()]);
        } else if let Some(name) = CLASSES.iter().find_map(|class| words.strip_prefix(class))
            && !words.contains("-To-")
            && !self.has_header
        {
            self.target = Some(name.trim().to_owned());
        } else if words.starts_with("No contacts") && self.target.is_some() && self.pairs.is_empty()
        {
            self.begin(self.target.iter().cloned().collect());
        } else if let Some(layout) = Layout::of(line)? {
            // STK's CSV starts each pair with nothing but a new header.
            if layout.names.is_empty()
                && self.pairs.last().is_none_or(|pair| !pair.windows.is_empty())
            {
                self.begin(Vec::new());
            }
            self.layout = Some(layout);
            self.has_header = true;
        } else if words.ends_with("Statistics") || words.starts_with("Number of events") {
            self.layout = None;
        } else if line.contains(|c: char| c.is_ascii_digit()) {
            self.read_row(line)?;
        }
        Ok(())
    }

    fn read_row(&mut self, line: &str) -> Result<()> {
        let Some(layout) = &self.layout else { return Ok(()) };
        let cells = split(line, layout.delimiter);
        if cells.first().is_some_and(|first| first.ends_with(" Duration")) {
            return Ok(());
        }
        let cell =
            |column: usize| cells.get(column).ok_or_else(|| Error::input("the row is cut off"));
        let mut window = (layout.time(cell(layout.start)?)?, layout.time(cell(layout.end)?)?);
        let mut index = self.pairs.len().saturating_sub(1);
        if !layout.names.is_empty() {
            let in_row = layout
                .names
                .iter()
                .map(|column| cell(*column).cloned())
                .collect::<Result<Vec<_>>>()?;
            let names: Vec<String> = self.target.iter().cloned().chain(in_row).collect();
            index = *self.by_names.entry(names.clone()).or_insert(self.pairs.len());
            self.pairs.extend(
                (index == self.pairs.len()).then(|| ReportedPair { names, windows: Vec::new() }),
            );
        }
        let windows = &mut self.pairs[index].windows;
        if let Some(pass) = layout.pass.map(cell).transpose()?
            && self.passes.insert(index, pass.clone()).as_ref() == Some(pass)
        {
            window.0 = windows.pop().map_or(window.0, |so_far| so_far.0);
        }
        if window.1 < window.0 {
            return Err(Error::input("the window ends before it starts"));
        }
        windows.push(window);
        Ok(())
    }
}
