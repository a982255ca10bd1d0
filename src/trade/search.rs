//! The order in which designs are tried, and when one can be let go.
//!
//! Work is shared out in batches of fixed size, and nothing that a batch finds is used before it
//! ends. So the same designs are tried as far, whatever the number of threads.
//!
//! 1. A few promising designs are solved first, at sizes that double and then bisect, so that a
//!    stopped search has an answer.
//! 2. All designs are then taken from the smallest or cheapest up. No alert comes sooner than the
//!    first look that detects and its processing, so the fires that wait too long are late under
//!    any network. They are summed a few targets at a time, and a design is out once they are too
//!    many for it to meet the target or to beat the best so far. Most designs fall after a few
//!    targets.
//! 3. Stations are chosen only for the rest, the most promising first, and only until the bound
//!    rules the design out. With prices, the budget is then lowered until no network meets the
//!    target.
//! 4. The frontier has the highest share at several sizes up to twice the answer's, or at every
//!    size of a family of up to 12. Each is found in the same way, and is exact for its size. Under
//!    detection or `--survive`, many designs differ too little for their bounds to part them, so
//!    each size has only the best of a few patterns on the answer's orbit.

use std::cmp::Ordering;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::candidates::Candidates;
use super::design::Design;
use super::trial::{EQUAL_SHARE, Evaluator, Trial};
use crate::Result;
use crate::monitor::Stop;
use crate::roots::last_true;
use crate::siting::alerts::BestNetwork;
use crate::siting::tolerance;

/// The designs that are sampled at each size on the way to a first answer.
const SCOUTED_DESIGNS: usize = 24;
/// Designs in one batch of waits.
const EXAMINED_AT_ONCE: usize = 32;
/// The most designs in one batch of stations. Each holds its clients in memory.
const SOLVED_AT_ONCE: usize = 4;

/// A few of the `designs` of one size, well spread, in rising order.
pub(super) fn some_of(designs: &[usize]) -> Vec<usize> {
    // A design of many planes is more often good, and those come last. A step that shares no factor
    // with their count meets every phasing and every local time.
    let mut step = designs.len().div_ceil(SCOUTED_DESIGNS).max(1);
    while (2..=step)
        .any(|factor| step.is_multiple_of(factor) && designs.len().is_multiple_of(factor))
    {
        step += 1;
    }
    designs.iter().rev().step_by(step).rev().copied().collect()
}

/// What a design must do to be of interest.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Goal {
    /// Meet the target, and beat the best system so far that does.
    Target,
    /// Reach this share, which is just short of the target, with fewer satellites than any so far.
    Near(f64),
    /// Beat the highest share so far at its own size.
    BestOfSize,
    /// Beat the highest share so far at any size.
    BestOfAll,
}

/// Where a system stands. The less is the better.
#[derive(Clone, Copy)]
struct Standing {
    price: f64,
    share: f64,
    planes: u32,
    /// Its design's place in the family, which settles what is left.
    design: usize,
}

impl Standing {
    fn is_cheaper_than(&self, other: &Self) -> bool {
        self.price < other.price - tolerance(other.price)
    }

    fn compare(&self, other: &Self) -> Ordering {
        let by_price = other.is_cheaper_than(self).cmp(&self.is_cheaper_than(other));
        let steps = |standing: &Self| (standing.share / EQUAL_SHARE).round() as i64;
        let by_share = steps(other).cmp(&steps(self));
        by_price.then(by_share).then((self.planes, self.design).cmp(&(other.planes, other.design)))
    }
}

pub(super) struct Search<'a> {
    pub evaluator: &'a Evaluator<'a>,
    /// In the family's order, and so by size.
    pub designs: &'a [Design],
    /// By design.
    pub trials: Vec<Trial>,
    /// The designs whose stations are chosen.
    solved: Vec<usize>,
    /// The designs that may lead, in rising order, unless all may.
    pub rivals: Option<Vec<usize>>,
}

impl<'a> Search<'a> {
    pub fn new(evaluator: &'a Evaluator<'a>, trials: Vec<Trial>) -> Self {
        let solved = (0..trials.len()).filter(|design| trials[*design].best.is_some()).collect();
        Self { evaluator, designs: &evaluator.candidates.designs, trials, solved, rivals: None }
    }

    pub fn of_size(&self, satellites: u32) -> Vec<usize> {
        let first = |size: u32| self.designs.partition_point(|design| design.satellites() < size);
        (first(satellites)..first(satellites + 1)).collect()
    }

    /// What a system costs whose stations cost so much. Without prices, it is its size.
    pub fn price(&self, design: usize, of_stations: f64) -> f64 {
        let design = &self.designs[design];
        let (satellites, planes) = (f64::from(design.satellites()), f64::from(design.planes()));
        let prices = self.evaluator.question.prices;
        let Candidates { family, shells, .. } = &self.evaluator.candidates;
        let of_sensor =
            family.sensors.get(shells[design.shell].shell.sensor).map_or(0.0, |one| one.cost);
        prices.map_or(satellites, |prices| {
            (prices.satellite + of_sensor) * satellites + prices.plane * planes + of_stations
        })
    }

    /// The network with which a solved design competes for the `goal`, if it does.
    pub fn entry(&self, design: usize, goal: Goal) -> Option<&BestNetwork> {
        let (trial, question) = (&self.trials[design], self.evaluator.question);
        match goal {
            Goal::Target if question.prices.is_some() => trial.cheapest.as_ref(),
            Goal::Target => {
                trial.best.as_ref().filter(|best| best.share >= question.share - EQUAL_SHARE)
            }
            Goal::Near(share) => trial.best.as_ref().filter(|best| best.share >= share),
            Goal::BestOfSize | Goal::BestOfAll => trial.best.as_ref(),
        }
    }

    fn standing(&self, design: usize, goal: Goal, share: f64, of_stations: f64) -> Standing {
        let planes = self.designs[design].planes();
        match goal {
            Goal::Target => {
                Standing { price: self.price(design, of_stations), share, planes, design }
            }
            Goal::Near(_) => {
                Standing { price: self.designs[design].satellites().into(), share, planes, design }
            }
            Goal::BestOfSize => Standing { price: 0.0, share, planes, design },
            // Of equal shares, the smaller constellation is the better.
            Goal::BestOfAll => Standing { price: 0.0, share, planes: 0, design },
        }
    }

    fn lead(&self, goal: Goal, size: u32) -> Option<Standing> {
        let competes = |design: &&usize| {
            self.rivals.as_ref().is_none_or(|rivals| rivals.binary_search(design).is_ok())
                && (!matches!(goal, Goal::BestOfSize)
                    || self.designs[**design].satellites() == size)
        };
        let standing = |design: &usize| {
            let BestNetwork { stations, share } = self.entry(*design, goal)?;
            Some(self.standing(*design, goal, *share, self.evaluator.allowed.cost(stations)))
        };
        self.solved.iter().filter(competes).filter_map(standing).min_by(Standing::compare)
    }

    /// The best design so far for the `goal`. Only [`Goal::BestOfSize`] heeds the `size`.
    pub fn leader(&self, goal: Goal, size: u32) -> Option<usize> {
        self.lead(goal, size).map(|standing| standing.design)
    }

    /// Those of the `designs` that might still take the lead, each with the share that it needs.
    /// For [`Goal::BestOfSize`] they must be of one size.
    pub fn open(&self, designs: &[usize], goal: Goal) -> Vec<(usize, f64)> {
        let Some(first) = designs.first() else { return Vec::new() };
        let lead = self.lead(goal, self.designs[*first].satellites());
        let least_share = match goal {
            Goal::Target => self.evaluator.question.share - EQUAL_SHARE,
            Goal::Near(share) => share,
            Goal::BestOfSize | Goal::BestOfAll => 0.0,
        };
        let least_cost = self.evaluator.allowed.least_cost();
        let needed = |design: &usize| {
            let trial = &self.trials[*design];
            let at_best = self.standing(*design, goal, trial.share_bound, least_cost);
            let floor = match lead {
                Some(lead) if at_best.compare(&lead).is_ge() => return None,
                Some(lead) if !at_best.is_cheaper_than(&lead) => {
                    least_share.max(lead.share - EQUAL_SHARE)
                }
                _ => least_share,
            };
            (trial.best.is_none() && trial.share_bound >= floor).then_some((*design, floor))
        };
        designs.iter().filter_map(needed).collect()
    }

    /// Works on the `designs` until none of them might take the lead, the most promising first.
    pub fn settle(&mut self, designs: &[usize], goal: Goal, stop: &Stop) -> Result<()> {
        let evaluator = self.evaluator;
        // The first to be solved is likely to rule out the rest, so it is solved alone.
        let mut solved_at_once = 1;
        while !stop.is_due() {
            let mut open = self.open(designs, goal);
            let likely_share = |(design, _): &(usize, f64)| self.likely_share(*design);
            open.sort_by(|a, b| likely_share(b).total_cmp(&likely_share(a)));
            let examined = |(design, _): &(usize, f64)| self.trials[*design].examined;
            let Some(first) = open.first() else { break };
            let lacks_sample = open.iter().any(|one| examined(one) < evaluator.sample());
            let targets = if lacks_sample { evaluator.sample() } else { evaluator.targets() };
            if targets < evaluator.targets() || examined(first) < targets {
                open.retain(|one| examined(one) < targets);
                open.truncate(EXAMINED_AT_ONCE);
                self.work_on(&open, |design, trial, floor| {
                    evaluator.examine(design, trial, targets, floor, stop)
                })?;
            } else {
                open.retain(|one| examined(one) == targets);
                open.truncate(solved_at_once);
                solved_at_once = (solved_at_once + 1).min(SOLVED_AT_ONCE);
                self.work_on(&open, |design, trial, floor| {
                    evaluator.choose_stations(design, trial, floor, stop)
                })?;
            }
        }
        Ok(())
    }

    fn likely_share(&self, design: usize) -> f64 {
        self.evaluator.likely_share(&self.designs[design], &self.trials[design])
    }

    fn work_on(
        &mut self,
        batch: &[(usize, f64)],
        work: impl Fn(&Design, &mut Trial, f64) -> Result<()> + Sync,
    ) -> Result<()> {
        let advanced = batch.par_iter().map(|(design, floor)| {
            let mut trial = self.trials[*design].clone();
            work(&self.designs[*design], &mut trial, *floor).map(|()| trial)
        });
        for ((design, _), trial) in batch.iter().zip(advanced.collect::<Result<Vec<_>>>()?) {
            self.solved.extend(trial.best.is_some().then_some(*design));
            self.trials[*design] = trial;
        }
        Ok(())
    }

    /// Finds a good system quickly, so that a search that is stopped has an answer. It doubles the
    /// size until a promising design meets the target, and then bisects.
    pub fn scout(&mut self, stop: &Stop) -> Result<()> {
        /// Few targets are met with less, and it is quick to try.
        const FIRST_SIZE: u32 = 8;
        let most = self.evaluator.question.family.max_satellites;
        let never = Stop::default();
        let is_too_few = |size| {
            let stop = if self.solved.is_empty() { &never } else { stop };
            self.scout_size(size, stop).map(|meets_target| !meets_target)
        };
        last_true(most, FIRST_SIZE, is_too_few).map(drop)
    }

    /// Solves the most promising of some designs of one size, and says if it meets the target.
    fn scout_size(&mut self, size: u32, stop: &Stop) -> Result<bool> {
        let evaluator = self.evaluator;
        // Every pattern of a size may have been ruled out, but never a single satellite.
        let fitting = self.designs.partition_point(|design| design.satellites() <= size);
        let all = self.of_size(self.designs[fitting - 1].satellites());
        let some = some_of(&all);
        if !some.iter().any(|design| self.trials[*design].best.is_some()) && !stop.is_due() {
            let batch: Vec<_> = some.iter().map(|design| (*design, 0.0)).collect();
            self.work_on(&batch, |design, trial, floor| {
                evaluator.examine(design, trial, evaluator.sample(), floor, stop)
            })?;
            let likely_share = |design: &&usize| self.likely_share(**design);
            let best =
                some.iter().max_by(|a, b| likely_share(a).total_cmp(&likely_share(b))).copied();
            self.work_on(best.map(|design| (design, 0.0)).as_slice(), |design, trial, floor| {
                evaluator.examine(design, trial, evaluator.targets(), floor, stop)?;
                if stop.is_due() {
                    Ok(())
                } else {
                    evaluator.choose_stations(design, trial, floor, stop)
                }
            })?;
        }
        Ok(all.iter().any(|design| self.entry(*design, Goal::Target).is_some()))
    }
}
