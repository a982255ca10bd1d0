//! Following a long call, and asking it to stop. The library itself shows nothing.
//!
//! ```
//! use blastoff::monitor::{Monitor, Progress};
//! let mut monitor = Monitor::default();
//! monitor.progress = Progress::new(|step| eprintln!("{}: {}/{}", step.task, step.done, step.total));
//! monitor.stop = monitor.stop.after(30.0);
//! ```

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::{Error, ErrorKind, Result};

/// A time limit and a switch. Clones share the switch, so another thread can throw it.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    limit: Option<(Instant, f64)>,
    requested: Arc<AtomicBool>,
}

impl Stop {
    /// The same switch, with a limit of `seconds` from now.
    #[must_use]
    pub fn after(&self, seconds: f64) -> Self {
        Self { limit: Some((Instant::now(), seconds)), requested: self.requested.clone() }
    }

    /// As [`Stop::after`], unless the present limit comes first.
    pub(crate) fn sooner(&self, seconds: f64) -> Self {
        self.after(self.remaining_s().map_or(seconds, |left| left.min(seconds)))
    }

    /// The same switch, with no limit.
    pub(crate) fn without_limit(&self) -> Self {
        Self { limit: None, requested: self.requested.clone() }
    }

    /// The same switch, with this `share` of the time that is left.
    #[must_use]
    pub fn share(&self, share: f64) -> Self {
        self.remaining_s().map_or_else(|| self.clone(), |left| self.after(share * left))
    }

    /// Whether the switch has been thrown.
    pub fn is_requested(&self) -> bool {
        self.requested.load(Ordering::Relaxed)
    }

    /// Throws the switch, and says whether it had been thrown before.
    pub fn request(&self) -> bool {
        self.requested.swap(true, Ordering::Relaxed)
    }

    /// Whether it is time to stop.
    pub fn is_due(&self) -> bool {
        self.is_requested() || self.remaining_s() == Some(0.0)
    }

    /// For work that has no partial answer to give.
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_due() {
            return Err(Error::new(ErrorKind::Stopped, "stopped before there was an answer"));
        }
        Ok(())
    }

    pub(crate) fn remaining_s(&self) -> Option<f64> {
        self.limit.map(|(since, seconds)| (seconds - since.elapsed().as_secs_f64()).max(0.0))
    }
}

/// Two are equal if they have one limit and their switches stand alike.
impl PartialEq for Stop {
    fn eq(&self, other: &Self) -> bool {
        self.limit == other.limit && self.is_requested() == other.is_requested()
    }
}

/// How far one task has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What is being done, in a word.
    pub task: &'static str,
    /// The parts that are done. A task's first step has 0, and its last has `total`.
    pub done: usize,
    /// The parts in all.
    pub total: usize,
    /// Of a search, once it has an answer. Its parts are thousandths of its time limit.
    pub standing: Option<Standing>,
}

/// Where a search stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The best value so far.
    pub value: f64,
    /// The distance from that to the bound, relative to the value.
    pub gap: f64,
}

/// Where steps are reported. By default they go nowhere.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<dyn Fn(Step) + Send + Sync>>);

impl Progress {
    /// Reports each step to `listener`.
    pub fn new(listener: impl Fn(Step) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(listener)))
    }

    /// Begins a task of `total` parts.
    pub(crate) fn begin(&self, task: &'static str, total: usize) -> Task<'_> {
        let mut task = Task { progress: self, step: Step { task, done: 0, total, standing: None } };
        task.advance(0);
        task
    }
}

// The library keeps no state in a listener for a panic to break. Without these, a type that holds
// a `Progress` could not cross `catch_unwind`.
impl std::panic::UnwindSafe for Progress {}
impl std::panic::RefUnwindSafe for Progress {}

impl std::fmt::Debug for Progress {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Progress").field("has_listener", &self.0.is_some()).finish()
    }
}

/// A task under way. It reports its last step however it ends, so that a bar is never left up.
pub(crate) struct Task<'a> {
    progress: &'a Progress,
    step: Step,
}

impl Task<'_> {
    /// Reports a search's best `value` and its `bound`, and how much of its time is spent.
    pub fn stand(&mut self, value: f64, bound: f64, stop: &Stop) {
        self.stand_at(value, (bound - value).max(0.0) / value.max(1e-9), stop);
    }

    /// The same, from the relative `gap`.
    pub fn stand_at(&mut self, value: f64, gap: f64, stop: &Stop) {
        let spent =
            stop.limit.map_or(0.0, |(since, seconds)| since.elapsed().as_secs_f64() / seconds);
        self.step.done = ((spent * self.step.total as f64) as usize).min(self.step.total - 1);
        self.step.standing = Some(Standing { value, gap });
        self.advance(0);
    }

    pub fn advance(&mut self, parts: usize) {
        self.step.done += parts;
        if let Some(listener) = &self.progress.0 {
            listener(self.step);
        }
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        if self.step.done < self.step.total {
            self.advance(self.step.total - self.step.done);
        }
    }
}

/// Both directions of talk with a long call. The default hears nothing and never stops it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Monitor {
    /// Told of each step.
    pub progress: Progress,
    /// A call that has no partial answer to give ends with [`ErrorKind::Stopped`].
    pub stop: Stop,
}

impl Monitor {
    pub(crate) fn check(&self) -> Result<()> {
        self.stop.check()
    }
}
