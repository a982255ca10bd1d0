//! Parts of a search that other processes or machines can do.
//!
//! The search hands out an errand when it has many designs to settle. Each helper takes every
//! so-manyth design, and prunes with all that was known when the errand was set. What they find is
//! true of each design by itself, so the answer is that of a search in one place.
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

/// Some designs to settle. It can be serialised, for a helper of the same release.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Errand {
    pub(super) goal: Goal,
    /// Places in the family, in the groups and the order in which they are to be settled.
    pub(super) groups: Vec<Vec<usize>>,
    /// Those that may lead, unless all may.
    #[serde(default)]
    pub(super) rivals: Option<Vec<usize>>,
    pub(super) known: Vec<TradeRow>,
    seconds_left: Option<f64>,
}

impl Errand {
    /// What was left of the search's time limit, if it has one.
    pub fn seconds_left(&self) -> Option<f64> {
        self.seconds_left
    }
}

/// Has [`Question::run_errand`](super::Question::run_errand) done for every part of an errand, and
/// gives all their rows. An [`ErrorKind::Stopped`] error ends the search with its best so far.
pub type Helpers<'a> = &'a dyn Fn(&Errand) -> Result<Vec<TradeRow>>;

/// Has the `helpers` settle what is open in the `groups`, and takes in what they find.
pub(super) fn delegate(
    search: &mut Search,
    groups: &[Vec<usize>],
    goal: Goal,
    stop: &Stop,
    helpers: Helpers,
) -> Result<()> {
    let open = |group: &Vec<usize>| -> Vec<usize> {
        search.open(group, goal).into_iter().map(|(design, _)| design).collect()
    };
    let groups: Vec<_> = groups.iter().map(open).filter(|group| !group.is_empty()).collect();
    if groups.is_empty() || stop.is_due() {
        return Ok(());
    }
    let rivals = search.rivals.clone();
    let errand =
        Errand { goal, groups, rivals, known: rows(search), seconds_left: stop.remaining_s() };
    let found = match helpers(&errand) {
        Err(error) if error.kind() == ErrorKind::Stopped => {
            stop.request();
            return Ok(());
        }
        found => found?,
    };
    // Of two rows for one design, the later counts.
    let trials = recall(search.examiner, &[errand.known, found].concat())?;
    *search = Search::new(search.examiner, trials);
    search.rivals = errand.rivals;
    Ok(())
}
