//! Asking a solver to give up early and return the best that it has.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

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

    /// Throws the switch, and says whether it had been thrown before.
    pub fn request(&self) -> bool {
        self.requested.swap(true, Ordering::Relaxed)
    }

    /// Whether it is time to stop.
    pub fn is_due(&self) -> bool {
        self.requested.load(Ordering::Relaxed) || self.remaining_s() == Some(0.0)
    }

    pub(crate) fn remaining_s(&self) -> Option<f64> {
        self.limit.map(|(since, seconds)| (seconds - since.elapsed().as_secs_f64()).max(0.0))
    }
}
