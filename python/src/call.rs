//! A stage that runs on threads of its own, so that Python stays free to show it and to stop it.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use blastoff::pipeline::extension::{Job, REPORTER, from_json};
use blastoff::{Error, ErrorKind, Result};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::errors::exception;
use crate::memory::{Memory, filled, path_in};
use crate::relay::{Event, Executor, Relay};

/// As the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// The folder in which `_job.py` places the tables that it is given.
const TABLES: &str = "<tables>";

type Files = BTreeMap<String, Vec<u8>>;
type ValueAndGap = (f64, f64);

/// A stage under way. Dropping it asks the stage to stop.
#[pyclass(frozen, module = "blastoff._native")]
pub struct Call {
    relay: Arc<Relay>,
    events: Mutex<Receiver<Event>>,
    replies: Mutex<Option<Sender<Vec<u8>>>>,
    /// How the paths of its folders in memory begin, which means nothing to the user.
    prefixes: Vec<String>,
}

fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Call {
    fn start(mut job: Job, inputs: &Files, memory: &Memory) -> Result<Self> {
        let inputs_folder = filled(inputs)?;
        for path in job.input_files().into_iter().filter(|path| inputs.contains_key(*path)) {
            *path = path_in(&inputs_folder, path);
        }
        let memory = Arc::clone(&memory.0);
        let of_tables = inputs.keys().filter_map(|name| Path::new(name).parent());
        let of_tables = of_tables.filter(|folder| folder.ends_with(TABLES)).take(1);
        let mut prefixes = vec![path_in(&inputs_folder, ""), path_in(&memory.folder, "")];
        prefixes.extend(of_tables.map(|folder| folder.join("").display().to_string()));
        let ((send_event, events), (send_reply, replies)) = (channel(), channel());
        let relay = Arc::new(Relay::new(send_event));

        // A pool for each call heeds its own count of threads, and survives a fork.
        let reporter = Arc::clone(&relay);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(job.threads.map_or(0, usize::from))
            .stack_size(STACK_BYTES)
            .start_handler(move |_| REPORTER.set(reporter.clone()))
            .build()
            .map_err(|cause| Error::input(format!("cannot start the threads: {cause}")))?;
        let executor = job.parts.map(|parts| Executor { relay: relay.clone(), replies, parts });
        let call = Self {
            relay: relay.clone(),
            events: events.into(),
            replies: Some(send_reply).into(),
            prefixes,
        };
        pool.spawn(move || {
            let _turn = locked(&memory.turn);
            let workers = executor.map(|executor| Box::new(executor) as _);
            let ended = catch_unwind(AssertUnwindSafe(|| job.run(&memory, workers)));
            let fault =
                |_| Err(Error::new(ErrorKind::Solver, "Blastoff has met a fault of its own"));
            drop(inputs_folder);
            relay.send(Event::Ended(ended.unwrap_or_else(fault)));
        });
        Ok(call)
    }

    fn without_prefixes(&self, text: String) -> String {
        self.prefixes.iter().fold(text, |text, prefix| text.replace(prefix, ""))
    }
}

#[pymethods]
impl Call {
    /// Starts a `job`, given as JSON. It reads these `inputs` in place of the files of their names.
    #[new]
    fn new(py: Python<'_>, job: &str, inputs: Files, memory: &Memory) -> PyResult<Self> {
        let started = from_json(job).and_then(|job| Self::start(job, &inputs, memory));
        started.map_err(|error| exception(py, &error))
    }

    /// The next event, if one comes in so many `seconds`: its kind, its JSON, and with the last,
    /// "ended", the answer's files. A stage that has failed raises its error.
    fn wait(&self, py: Python<'_>, seconds: f64) -> PyResult<Option<(&str, String, Files)>> {
        let patience = Duration::try_from_secs_f64(seconds).unwrap_or_default();
        let text = |value: Value| self.without_prefixes(value.to_string());
        match py.detach(|| locked(&self.events).recv_timeout(patience)) {
            Err(_) => Ok(None),
            Ok(Event::Said(kind, value)) => Ok(Some((kind, text(value), Files::new()))),
            Ok(Event::Ended(Ok(answer))) => {
                let output = answer.output;
                let value = json!({"json": output.json, "text": output.text, "ok": output.ok});
                Ok(Some(("ended", text(value), answer.files)))
            }
            Ok(Event::Ended(Err(error))) => {
                let message = self.without_prefixes(error.to_string());
                Err(exception(py, &Error::new(error.kind(), message)))
            }
        }
    }

    /// The task under way, the share of it that is done, and a search's best value and gap.
    fn progress(&self) -> Option<(&'static str, f64, Option<ValueAndGap>)> {
        let step = (*locked(&self.relay.step))?;
        let standing = step.standing.map(|standing| (standing.value, standing.gap));
        Some((step.task, step.done as f64 / step.total as f64, standing))
    }

    /// Answers a request to the workers.
    fn reply(&self, content: Vec<u8>) {
        if let Some(replies) = &*locked(&self.replies) {
            // The stage may have ended.
            let _ = replies.send(content);
        }
    }

    /// Asks the stage to stop, and says whether it is a search that will give its best so far.
    fn stop(&self) -> bool {
        let is_searching = self.relay.is_searching.load(Ordering::Relaxed);
        self.relay.stop.request();
        locked(&self.replies).take();
        is_searching
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.stop();
    }
}
