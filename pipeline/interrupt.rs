//! Ctrl-C and SIGTERM: the first asks a search for its best answer so far, and any other ends the
//! program.

use std::sync::{Mutex, Once, PoisonError};

use blastoff::monitor::Stop;

use crate::console;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static SEARCH: Mutex<Option<Stop>> = Mutex::new(None);

/// While it lives, an interrupt throws a switch.
pub struct Listening;

pub fn listen(stop: &Stop) -> Listening {
    static HANDLER: Once = Once::new();
    set_search(Some(stop.clone()));
    HANDLER.call_once(|| {
        if let Err(cause) = ctrlc::set_handler(handle) {
            console::warn(&format!("Ctrl-C will quit without an answer: {cause}"));
        }
    });
    Listening
}

impl Drop for Listening {
    fn drop(&mut self) {
        set_search(None);
    }
}

fn set_search(stop: Option<Stop>) {
    *SEARCH.lock().unwrap_or_else(PoisonError::into_inner) = stop;
}

fn handle() {
    if SEARCH.lock().unwrap_or_else(PoisonError::into_inner).as_ref().is_none_or(Stop::request) {
        std::process::exit(INTERRUPTED);
    }
    console::note("stopping with the best so far; press Ctrl-C again to quit");
}
