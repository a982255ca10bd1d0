//! What is known of one network, and how hard it has been worked on.

use std::sync::Arc;

use super::booked::Booking;
use super::dispatch::ROUNDING;
use super::stretches::WorkLimit;
use crate::siting::{Delivery, Network, Task, WeightedSum};
use crate::time::ExactInterval;

/// The rounds of pricing at each level of effort. Each level starts afresh, since prices would
/// take too much memory to keep, so each costs several times the one before.
const ROUNDS: [usize; 5] = [0, 6, 24, 96, 384];
/// At each level, the size of one LP and of all together, in satellites' slices. HiGHS takes about
/// a second for 30,000.
const LP_SIZES: [(usize, usize); 5] =
    [(1, 0), (1, 0), (SMALL_LP, 100_000), (8000, 400_000), (60_000, 1_500_000)];
/// An LP of this size takes no longer than the rounds of pricing beside it.
const SMALL_LP: usize = 1500;

/// How hard to work on a network's schedules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Effort(usize);

impl Effort {
    /// First come, first served.
    pub const LEAST: Self = Self(0);
    pub const QUICK: Self = Self(1);
    pub const USUAL: Self = Self(2);

    pub fn next(self) -> Option<Self> {
        (self.0 + 1 < ROUNDS.len()).then_some(Self(self.0 + 1))
    }

    pub fn rounds(self) -> usize {
        ROUNDS[self.0]
    }

    /// For volume, the first three rounds gain nineteen twentieths of what six do.
    pub fn rounds_for(self, holding_cost: f64) -> usize {
        if self == Self::QUICK && holding_cost == 0.0 { 3 } else { self.rounds() }
    }

    /// The LP work for each of so many `scenarios`, which share the same total.
    pub fn work_limit(self, scenarios: usize) -> Option<WorkLimit> {
        let (size, total) = LP_SIZES[self.0];
        let each = total / scenarios.max(1);
        (each > 0)
            .then_some(WorkLimit { size: size.min(each.max(SMALL_LP)), stretches: each / size })
    }

    /// A small part of a pass. Halving it gains little until the prices have nearly settled.
    pub fn cell_s(self) -> f64 {
        if self > Self::USUAL { 32.0 } else { 64.0 }
    }
}

/// The best that is known of one scenario.
#[derive(Clone)]
pub(super) struct Outcome {
    pub value: f64,
    pub bound: f64,
    pub delivery: Arc<Delivery>,
    /// Only of the scenario whose schedule is wanted.
    pub tasks: Arc<[Task]>,
    /// By satellite and time.
    pub bookings: Arc<[Booking]>,
}

/// The schedules at one holding cost, and their share in a mixture.
#[derive(Clone)]
pub(super) struct Component {
    pub share: f64,
    /// By scenario of the evaluator.
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone)]
pub(super) struct Evaluation {
    pub network: Network,
    pub effort: Effort,
    /// The objective of schedules that can be flown, or 1 / their cost.
    pub value: f64,
    /// No schedules for this network do better.
    pub bound: f64,
    /// Bounds the objective of every network, and closely near this one.
    pub bounding_sum: WeightedSum,
    pub mixture: Vec<Component>,
}

impl Evaluation {
    /// The next level of effort, unless that could gain nothing.
    pub fn next_effort(&self) -> Option<Effort> {
        self.effort.next().filter(|_| self.bound > self.value * (1.0 + ROUNDING))
    }

    /// The better of this and one that was `refined` at a higher `effort`, with the lower bound.
    pub fn or_better(&self, refined: Option<Self>, effort: Effort) -> Self {
        let refined = refined.unwrap_or_else(|| self.clone());
        let bound = refined.bound.min(self.bound);
        let better = if refined.value >= self.value { refined } else { self.clone() };
        Self { effort, bound, ..better }
    }

    /// The bookings in the scenario at `index`, each with what the mixture downloads in it.
    pub fn bookings(&self, index: usize) -> Vec<Booking> {
        let mut bookings = self.mixture[0].outcomes[index].bookings.to_vec();
        for (place, booking) in bookings.iter_mut().enumerate() {
            let part = |one: &Component| one.share * one.outcomes[index].bookings[place].download;
            booking.download = self.mixture.iter().map(part).sum();
        }
        bookings
    }

    /// The schedule of the scenario that the evaluator was told to keep.
    pub fn tasks(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        for Component { share, outcomes } in &self.mixture {
            let kept = outcomes.iter().flat_map(|outcome| outcome.tasks.iter());
            tasks.extend(kept.map(|task| task.scaled(*share)));
        }
        if self.mixture.len() > 1 { on_common_edges(tasks) } else { tasks }
    }
}

/// Overlapping tasks cut at each other's edges, by satellite and time.
fn on_common_edges(mut tasks: Vec<Task>) -> Vec<Task> {
    tasks.sort_by_key(|task| task.satellite);
    let mut cut = Vec::new();
    for of_satellite in tasks.chunk_by(|a, b| a.satellite == b.satellite) {
        let mut edges_us: Vec<i64> =
            of_satellite.iter().flat_map(|task| [task.time.start_us, task.time.end_us]).collect();
        edges_us.sort_unstable();
        edges_us.dedup();
        for task in of_satellite {
            let later = &edges_us[edges_us.partition_point(|edge| *edge < task.time.start_us)..];
            for pair in later.windows(2).take_while(|pair| pair[0] < task.time.end_us) {
                let time = ExactInterval::new(pair[0], pair[1]);
                cut.push(Task { time, amount: task.amount * time.share_of(task.time), ..*task });
            }
        }
    }
    Task::merge_alike(&mut cut);
    cut
}

/// What stands for a scenario once the stop has come.
pub(super) enum Fallback<'a> {
    None,
    LeastEffort,
    Earlier(&'a Outcome),
}
