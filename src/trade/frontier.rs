//! What fewer and more satellites than the answer's would give.

use std::collections::BTreeSet;

use super::batch::{Workers, evaluate_on_workers};
use super::outcome::System;
use super::search::{Goal, Search, some_of};
use super::system::brief_system;
use super::trial::EQUAL_SHARE;
use crate::Result;

/// A family up to this size has every size on its frontier.
const SMALL_FAMILY: u32 = 12;

/// Some sizes below the `winner`'s, and some up to twice it.
fn sizes(search: &Search, winner: u32) -> BTreeSet<u32> {
    let (least, most) =
        (search.designs[0].satellites(), search.evaluator.question.family.max_satellites);
    if most <= SMALL_FAMILY {
        return (least..=most).collect();
    }
    let more = most.min((2 * winner).max(SMALL_FAMILY)) - winner;
    let fewer =
        [0, winner / 4, winner / 2, 3 * winner / 4, 7 * winner / 8, winner.saturating_sub(1)];
    let sizes = fewer.into_iter().chain([0, more / 4, more / 2, more].map(|more| winner + more));
    sizes.filter(|size| *size >= least && (*size > 0 || least == 0)).collect()
}

/// The frontier, and whether it is whole. The first of the `known` designs is the answer.
///
/// Under detection or a failure, many designs differ too little for their bounds to part them. Each
/// size then has the best of a few on the answer's own shell, and of the `known` ones.
pub(super) fn frontier(
    search: &mut Search,
    known: &[usize],
    workers: Option<Workers>,
) -> Result<(Vec<System>, bool)> {
    let (question, answer) = (search.evaluator.question, search.designs[known[0]]);
    let is_exact = search.evaluator.study.has_perfect_detection() && question.survive.is_none();
    let mut sizes = sizes(search, answer.satellites());
    let rivals_of_size = |size: &u32| {
        let mut all = search.of_size(*size);
        if !is_exact {
            all.retain(|design| *size == 0 || search.designs[*design].shell == answer.shell);
            let of_known =
                known.iter().filter(|design| search.designs[**design].satellites() == *size);
            all = BTreeSet::from_iter(some_of(&all).iter().chain(of_known).copied())
                .into_iter()
                .collect();
        }
        all
    };
    let by_size: Vec<Vec<usize>> = sizes.iter().map(rivals_of_size).collect();
    search.rivals = (!is_exact).then(|| by_size.concat());
    let mut task = question.progress.begin("frontier", sizes.len());
    if let Some(workers) = workers {
        evaluate_on_workers(search, &by_size, Goal::BestOfSize, &question.stop, workers)?;
    }
    let mut is_whole = true;
    for of_size in &by_size {
        search.settle(of_size, Goal::BestOfSize, &question.stop)?;
        is_whole &= search.open(of_size, Goal::BestOfSize).is_empty();
        task.advance(1);
    }
    drop(task);
    if !is_whole {
        search.rivals = None;
        let solved =
            search.designs.iter().zip(&search.trials).filter(|(_, trial)| trial.best.is_some());
        sizes = solved.map(|(design, _)| design.satellites()).collect();
    }

    let (mut systems, mut highest) = (Vec::new(), 0.0);
    for design in sizes.into_iter().filter_map(|size| search.leader(Goal::BestOfSize, size)) {
        if let Some(found) = search
            .entry(design, Goal::BestOfSize)
            .filter(|found| found.share >= highest - EQUAL_SHARE)
        {
            highest = found.share;
            systems.push(brief_system(search, design, found)?);
        }
    }
    search.rivals = None;
    Ok((systems, is_whole))
}
