//! What the user sees: answers on standard output, all else on standard error.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, PoisonError};

use blastoff::monitor::{Monitor, Progress, Standing, Step};
use indicatif::{ProgressBar, ProgressStyle};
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

    /// Names in the JSON the files that were used though their method has been corrected since.
    pub fn with_older_methods(mut self, files: &[String]) -> Self {
        if !files.is_empty() {
            self.json["older_methods"] = files.into();
        }
        self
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

/// Says how to go on with a search that was stopped short of its proof.
pub fn note_if_stopped(stopped_early: bool, gap: f64) {
    if stopped_early && gap > 0.0 {
        note(&format!(
            "the search stopped at a gap of {:.4}%; to go on, give it longer with --time-limit \
             SECONDS",
            100.0 * gap
        ));
    }
}

/// Makes a library call and shows its warnings, whether or not it succeeds.
pub fn with_warnings<T>(call: impl FnOnce(&mut Vec<String>) -> T) -> T {
    let mut warnings = Vec::new();
    let result = call(&mut warnings);
    for warning in &warnings {
        warn(warning);
    }
    result
}

/// Says which step has begun, on a terminal only.
pub fn step(text: &str) {
    if std::io::stderr().is_terminal() {
        note(text);
    }
}

/// Shows each task as a bar that clears itself, on a terminal only. Of a task within another, it
/// shows only where a search stands.
pub fn progress() -> Progress {
    let current = Mutex::new(None);
    Progress::new(move |step: Step| {
        let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
        let (task, bar): &(&str, ProgressBar) =
            current.get_or_insert_with(|| (step.task, new_bar(step)));
        if let Some(Standing { value, gap, .. }) = step.standing {
            bar.set_message(format!("{task}: best {value:.3}, gap {:.3}%", 100.0 * gap));
        }
        if *task != step.task {
            return;
        }
        bar.set_position(step.done as u64);
        if step.done >= step.total {
            bar.finish_and_clear();
            *current = None;
        }
    })
}

fn new_bar(step: Step) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(step.total as u64).with_message(step.task).with_style(style)
}

/// For a call that shows its progress and runs to its end.
pub fn monitor() -> Monitor {
    let mut monitor = Monitor::default();
    monitor.progress = progress();
    monitor
}

/// The library turns these crates' panics on damaged files into errors, so their traces are noise.
pub fn quieten_caught_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        let is_caught = |file: &str| {
            ["polars", "calamine", "shapefile", "dbase"].iter().any(|name| file.contains(name))
        };
        if !info.location().is_some_and(|place| is_caught(place.file())) {
            usual(info);
        }
    }));
}
