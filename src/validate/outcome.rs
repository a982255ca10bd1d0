//! What the checks found.

use serde::{Deserialize, Serialize};

use crate::time::Time;

/// One check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// What was checked.
    pub name: String,
    /// Whether it passed.
    pub ok: bool,
    /// What that shows, or the first fault and the number of others.
    pub detail: String,
}

/// How a window differs from its reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DiscrepancyKind {
    /// Only the reference has it.
    Missed,
    /// Only the table has it.
    Extra,
    /// Its edges are too far from the reference's.
    Shifted,
}

impl std::fmt::Display for DiscrepancyKind {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// A window that only one side has, or whose edges are too far apart.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Discrepancy {
    /// Which of those.
    pub kind: DiscrepancyKind,
    /// The satellite's name.
    pub satellite: String,
    /// The site's id.
    pub site: String,
    /// The table's, unless it was missed.
    pub start: Time,
    /// The table's, unless it was missed.
    pub end: Time,
    /// The larger of its two edges' errors, if it was shifted.
    pub edge_error_s: Option<f64>,
}

/// The findings so far. Start from the default, and run the checks that apply.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Validation {
    /// Whether some check was run, and all passed.
    pub ok: bool,
    /// Windows that the table lacks.
    pub missed: usize,
    /// Windows that only the table has.
    pub extra: usize,
    /// Windows whose edges are off.
    pub shifted: usize,
    /// Windows that agree.
    pub matched: usize,
    /// Over the windows that both sides have.
    pub max_edge_error_s: f64,
    /// Whether the dense scan covered only some satellites and sites.
    pub sampled: bool,
    /// In the order that they were run.
    pub checks: Vec<Check>,
    /// The first thousand; all are counted above.
    pub discrepancies: Vec<Discrepancy>,
}

impl Validation {
    /// Records a check, which passes with the detail `passed` if it found no `faults`.
    pub fn record(&mut self, name: &str, faults: impl IntoIterator<Item = String>, passed: &str) {
        self.checks.push(Check { name: name.to_owned(), ok: true, detail: passed.to_owned() });
        self.add_faults(name, faults);
    }

    /// Fails the latest check of this `name`, if there are any `faults` and it has none yet.
    pub fn add_faults(&mut self, name: &str, faults: impl IntoIterator<Item = String>) {
        let mut faults = faults.into_iter();
        let latest = self.checks.iter_mut().rfind(|check| check.name == name);
        if let Some((check, first)) = latest.filter(|check| check.ok).zip(faults.next()) {
            check.ok = false;
            check.detail = match faults.count() {
                0 => first,
                more => format!("{first}, and {more} more"),
            };
        }
        self.ok = !self.checks.is_empty() && self.checks.iter().all(|check| check.ok);
    }

    pub(super) fn wrong_windows(&self) -> usize {
        self.missed + self.extra + self.shifted
    }
}
