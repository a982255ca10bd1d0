//! What passes between a stage's threads and the Python thread that waits for it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};

use blastoff::monitor::{Progress, Step, Stop};
use blastoff::pipeline::extension::{Answer, Reporter, Severity, Workers};
use blastoff::system::Batch;
use blastoff::tables::TradeRow;
use blastoff::trade::DesignBatch;
use blastoff::{Error, ErrorKind, Result};
use serde_json::{Value, json};

pub enum Event {
    /// A message, or a request to the workers, and what goes with it.
    Said(&'static str, Value),
    Ended(Result<Answer>),
}

pub struct Relay {
    events: Sender<Event>,
    pub stop: Stop,
    /// Whether a stop would now give a best answer so far.
    pub is_searching: AtomicBool,
    /// Python reads this when it likes, since steps can come thousands to the second.
    pub step: Arc<Mutex<Option<Step>>>,
}

impl Relay {
    pub fn new(events: Sender<Event>) -> Self {
        Self { events, stop: Stop::default(), is_searching: false.into(), step: Arc::default() }
    }

    /// An event that Python no longer waits for is lost, and that does no harm.
    pub fn send(&self, event: Event) {
        let _ = self.events.send(event);
    }
}

impl Reporter for Relay {
    fn report(&self, severity: Severity, text: &str) {
        let kind = match severity {
            Severity::Step => "step",
            Severity::Note => "note",
            Severity::Caution | Severity::Warning => "warning",
        };
        self.send(Event::Said(kind, text.into()));
    }

    /// Of a task within another, it keeps only where a search stands.
    fn progress(&self) -> Progress {
        let shown = Arc::clone(&self.step);
        Progress::new(move |step: Step| {
            let mut shown = shown.lock().unwrap_or_else(PoisonError::into_inner);
            match &mut *shown {
                Some(outer) if outer.task != step.task => {
                    outer.standing = step.standing.or(outer.standing);
                }
                _ => *shown = (step.done < step.total).then_some(step),
            }
        })
    }

    fn stop(&self) -> Stop {
        self.stop.clone()
    }

    fn set_search(&self, search: Option<&Stop>) {
        self.is_searching.store(search.is_some(), Ordering::Relaxed);
    }
}

/// The executor that Python was given.
pub struct Executor {
    pub relay: Arc<Relay>,
    pub replies: Receiver<Vec<u8>>,
    pub parts: usize,
}

impl Executor {
    fn ask(&self, kind: &'static str, request: Value) -> Result<Vec<u8>> {
        self.relay.send(Event::Said(kind, request));
        self.replies.recv().map_err(|_| Error::new(ErrorKind::Stopped, "the workers were stopped"))
    }
}

impl Workers for Executor {
    fn parts(&self) -> usize {
        self.parts
    }

    fn looks(&self, part: usize, count: usize) -> Result<Vec<u8>> {
        self.ask("looks", json!({"part": part, "count": count}))
    }

    fn evaluate(&self, batch: &DesignBatch) -> Result<Vec<TradeRow>> {
        let request =
            json!({"batch": json!(batch).to_string(), "seconds_left": batch.seconds_left()});
        serde_json::from_slice(&self.ask("designs", request)?).map_err(Error::input)
    }

    fn fly(&self, batch: &Batch, seconds_left: Option<f64>) -> Result<Vec<u8>> {
        self.ask(
            "flights",
            json!({"batch": json!(batch).to_string(), "seconds_left": seconds_left}),
        )
    }
}
