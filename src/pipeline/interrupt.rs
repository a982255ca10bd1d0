//! Ctrl-C and SIGTERM: the first asks a search for its best answer so far, and any other ends the
//! program.

use std::io::Write;
use std::sync::{Mutex, Once, PoisonError};

use crate::monitor::Stop;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static SEARCH: Mutex<Option<Stop>> = Mutex::new(None);

/// Names the switch of the search that is under way, if one is.
pub fn set_search(stop: Option<&Stop>) -> Result<(), ctrlc::Error> {
    static HANDLER: Once = Once::new();
    *SEARCH.lock().unwrap_or_else(PoisonError::into_inner) = stop.cloned();
    let mut installed = Ok(());
    HANDLER.call_once(|| installed = ctrlc::set_handler(handle));
    installed
}

fn handle() {
    if SEARCH.lock().unwrap_or_else(PoisonError::into_inner).as_ref().is_none_or(Stop::request) {
        std::process::exit(INTERRUPTED);
    }
    let _ =
        writeln!(std::io::stderr(), "stopping with the best so far; press Ctrl-C again to quit");
}
