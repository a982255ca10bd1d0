//! Tables, figures and lists as people read them.

use std::path::Path;

use serde::Serialize;

pub(crate) use crate::words::counted;
use crate::words::listed_with;

/// A titled table of text, for the terminal and the report.
#[derive(Serialize)]
pub struct Table {
    pub title: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// By column.
    pub is_numeric: Vec<bool>,
}

impl Table {
    pub fn new(title: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let rows: Vec<Vec<String>> = rows.into_iter().collect();
        let is_numeric = (0..header.len())
            .map(|k| !rows.iter().any(|row| row[k].contains(char::is_alphabetic)))
            .collect();
        let header = header.iter().map(|name| (*name).to_owned()).collect();
        Self { title: title.to_owned(), header, rows, is_numeric }
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(out, "\n{}", self.title)?;
        let all = || std::iter::once(&self.header).chain(&self.rows);
        for row in all() {
            let cell = |(k, text): (usize, &String)| {
                let width = all().map(|row| row[k].chars().count()).max().unwrap_or(0);
                if self.is_numeric[k] {
                    format!("  {text:>width$}")
                } else {
                    format!("  {text:<width$}")
                }
            };
            writeln!(out, "{}", row.iter().enumerate().map(cell).collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

/// A figure that may be missing.
pub fn figure(value: impl Into<Option<f64>>, decimals: usize) -> String {
    value.into().map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

/// A share as a percentage, which is 0% or 100% only if the share is.
pub fn percent(share: f64) -> String {
    match format!("{:.1}", 100.0 * share).as_str() {
        "0.0" if share > 0.0 => "under 0.1%".to_owned(),
        "100.0" if share < 1.0 => "over 99.9%".to_owned(),
        rounded => format!("{rounded}%"),
    }
}

/// "45 minutes", "3.5 hours", "2.1 days". It is rounded up, so that "within" stays true.
pub fn duration(minutes: f64) -> String {
    let (size, unit, steps) = match minutes {
        ..10.0 => (minutes, "minute", 10.0),
        ..=180.0 => (minutes, "minute", 1.0),
        ..=4320.0 => (minutes / 60.0, "hour", 10.0),
        _ => (minutes / 1440.0, "day", 10.0),
    };
    let size = ((size * steps - 1e-6).ceil() / steps).abs();
    format!("{size} {unit}{}", if size == 1.0 { "" } else { "s" })
}

pub fn listed(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

/// "A", "A and B", "A, B and C".
pub fn joined(names: &[String]) -> String {
    if names.is_empty() { listed(names) } else { listed_with("and", names) }
}

/// To three figures, or to a whole number if that has more.
pub fn amount(value: f64) -> String {
    figure(
        value,
        (2.0 - value.abs().max(1e-3).log10().floor()).max(0.0) as usize * usize::from(value != 0.0),
    )
}

/// Satellites by name, or by their count if the names would fill the line.
pub fn named(satellites: &[String]) -> String {
    const MOST_NAMES: usize = 4;
    if satellites.len() > MOST_NAMES {
        counted(satellites.len(), "satellite")
    } else {
        listed(satellites)
    }
}

/// Lines of a name and a value, with the values aligned.
pub fn fields(lines: &[(&str, String)]) -> String {
    lines.iter().map(|(name, value)| format!("{name:<19}{value}\n")).collect()
}

pub fn one_after_another(tables: &[Table]) -> String {
    tables.iter().map(Table::to_string).collect()
}

/// "Wrote out/x", or that it did not need writing.
pub fn written(path: &Path, is_new: bool) -> String {
    let verb = if is_new { "Wrote" } else { "Up to date:" };
    let verb = if crate::files::is_in_memory(path) { "In memory:" } else { verb };
    format!("{verb} {}", path.display())
}
