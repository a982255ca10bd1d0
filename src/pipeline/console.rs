//! What the user sees: answers on standard output, and all else through a [`Reporter`].

use std::cell::RefCell;
use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::interrupt;
use crate::monitor::{Monitor, Progress, Standing, Step, Stop};

/// How much a message matters.
#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    /// Which step has begun.
    Step,
    Note,
    /// A note without which the answer could be mistaken.
    Caution,
    Warning,
}

/// Whoever a stage works for: a terminal, or a Python program.
pub trait Reporter: Send + Sync {
    fn report(&self, severity: Severity, text: &str);
    fn progress(&self) -> Progress;
    /// The switch that ends the work.
    fn stop(&self) -> Stop;
    /// Told that an interrupt should now throw this switch and wait for the best answer so far, or
    /// with `None` that there is no such answer to wait for.
    fn set_search(&self, search: Option<&Stop>);
}

/// Standard error, Ctrl-C and SIGTERM.
struct Terminal;

impl Reporter for Terminal {
    fn report(&self, severity: Severity, text: &str) {
        if severity != Severity::Step || std::io::stderr().is_terminal() {
            let label = if severity == Severity::Warning { "warning: " } else { "" };
            let _ = writeln!(std::io::stderr(), "{label}{}", printable(text));
        }
    }

    fn progress(&self) -> Progress {
        bars()
    }

    fn stop(&self) -> Stop {
        Stop::default()
    }

    fn set_search(&self, search: Option<&Stop>) {
        if let Err(cause) = interrupt::set_search(search) {
            warn(&format!("Ctrl-C will quit without an answer: {cause}"));
        }
    }
}

thread_local! {
    /// One for each thread, since a Python program may run several stages at once.
    pub static REPORTER: RefCell<Arc<dyn Reporter>> = RefCell::new(Arc::new(Terminal));
}

fn reporter() -> Arc<dyn Reporter> {
    REPORTER.with_borrow(Arc::clone)
}

/// While it lives, an interrupt throws a switch.
pub struct InterruptGuard;

pub fn listen(stop: &Stop) -> InterruptGuard {
    reporter().set_search(Some(stop));
    InterruptGuard
}

impl Drop for InterruptGuard {
    fn drop(&mut self) {
        reporter().set_search(None);
    }
}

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
    reporter().report(Severity::Note, text);
}

pub fn caution(text: &str) {
    reporter().report(Severity::Caution, text);
}

pub fn warn(text: &str) {
    reporter().report(Severity::Warning, text);
}

/// Says how to go on with a search that was stopped short of its proof.
pub fn note_if_stopped(stopped_early: bool, gap: f64) {
    if stopped_early && gap > 0.0 {
        caution(&format!(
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

pub fn step(text: &str) {
    reporter().report(Severity::Step, text);
}

pub fn progress() -> Progress {
    reporter().progress()
}

pub fn stop() -> Stop {
    reporter().stop()
}

/// Shows each task as a bar that clears itself, on a terminal only. Of a task within another, it
/// shows only where a search stands.
fn bars() -> Progress {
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

/// For a call that shows its progress, and has no answer until its end.
pub fn monitor() -> Monitor {
    Monitor { progress: progress(), stop: stop() }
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
