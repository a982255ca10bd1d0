//! Parts of a search that other processes or machines can do.
//!
//! The first answer is found by the caller. Each worker then takes every nth design, and rules its
//! own out against all that was known when the step began. What it finds holds for that design
//! alone, so the answer is the same as without workers.

use serde::{Deserialize, Serialize};

use super::rows::{recall, rows};
use super::search::{Goal, Search};
use crate::monitor::Stop;
use crate::tables::TradeRow;
use crate::{ErrorKind, Result};

/// Some designs to evaluate. It can be serialised, for a worker of the same release.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DesignBatch {
    pub(super) goal: Goal,
    /// Places in the family, in the groups and the order in which they are to be settled.
    pub(super) groups: Vec<Vec<usize>>,
    /// Those that may lead, unless all may.
    #[serde(default)]
    pub(super) rivals: Option<Vec<usize>>,
    pub(super) known: Vec<TradeRow>,
    seconds_left: Option<f64>,
}

impl DesignBatch {
    /// What was left of the search's time limit, if it has one.
    pub fn seconds_left(&self) -> Option<f64> {
        self.seconds_left
    }
}

/// Has [`Question::evaluate_batch`](super::Question::evaluate_batch) done for every part of a batch, and
/// gives all their rows. An [`ErrorKind::Stopped`] error ends the search with its best so far.
pub type Workers<'a> = &'a dyn Fn(&DesignBatch) -> Result<Vec<TradeRow>>;

/// Sends the designs of the `groups` that are not yet evaluated to the workers, and merges their
/// results.
pub(super) fn evaluate_on_workers(
    search: &mut Search,
    groups: &[Vec<usize>],
    goal: Goal,
    stop: &Stop,
    workers: Workers,
) -> Result<()> {
    let open = |group: &Vec<usize>| -> Vec<usize> {
        search.open(group, goal).into_iter().map(|(design, _)| design).collect()
    };
    let groups: Vec<_> = groups.iter().map(open).filter(|group| !group.is_empty()).collect();
    if groups.is_empty() || stop.is_due() {
        return Ok(());
    }
    let rivals = search.rivals.clone();
    let batch =
        DesignBatch { goal, groups, rivals, known: rows(search), seconds_left: stop.remaining_s() };
    let found = match workers(&batch) {
        Err(error) if error.kind() == ErrorKind::Stopped => {
            stop.request();
            return Ok(());
        }
        found => found?,
    };
    // Of two rows for one design, the later counts.
    let trials = recall(search.evaluator, &[batch.known, found].concat())?;
    *search = Search::new(search.evaluator, trials);
    search.rivals = batch.rivals;
    Ok(())
}
