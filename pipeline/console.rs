//! What the user sees: answers on standard output, all else on standard error.

use std::io::{IsTerminal, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;

/// A stage's answer in both of its forms.
pub struct Output {
    pub json: serde_json::Value,
    pub text: String,
    /// False if a check failed.
    pub ok: bool,
}

impl Output {
    pub fn new(json: &impl Serialize, text: String) -> Self {
        Self { json: serde_json::json!(json), text, ok: true }
    }

    pub fn print(&self, as_json: bool) {
        let text =
            if as_json { format!("{:#}", self.json) } else { printable(self.text.trim_end()) };
        // A closed pipe, as under `head`, is not a failure.
        let _ = writeln!(std::io::stdout(), "{text}");
    }
}

/// Keeps escape sequences in users' names from reaching the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

pub fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", printable(text));
}

pub fn warn(text: &str) {
    note(&format!("warning: {text}"));
}

pub fn warn_all(warnings: &[String]) {
    warnings.iter().for_each(|warning| warn(warning));
}

/// Says which step has begun, on a terminal only.
pub fn step(text: &str) {
    if std::io::stderr().is_terminal() {
        note(text);
    }
}

/// A bar that shows on a terminal only, and clears itself.
pub fn progress(task: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} {elapsed}");
    let bar =
        ProgressBar::new(steps as u64).with_message(task).with_finish(ProgressFinish::AndClear);
    bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// The library turns Polars' panics on damaged files into errors, so their traces are noise.
pub fn quieten_caught_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        if info.location().is_none_or(|place| !place.file().contains("polars")) {
            usual(info);
        }
    }));
}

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

/// "1 station", "2 stations".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn listed(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { names.join(", ") }
}

/// Lines of a name and a value, with the values aligned.
pub fn fields(lines: &[(&str, String)]) -> String {
    lines.iter().map(|(name, value)| format!("{name:<19}{value}\n")).collect()
}
