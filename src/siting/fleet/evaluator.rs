//! One network over the scenarios: the objective of schedules that can be flown, and a bound.

use std::sync::Arc;

use rayon::prelude::*;

use super::bookings::Grid;
use super::dispatch::{Case, Dispatcher, Ground, ROUNDING};
use super::downlinks::Downlinks;
use super::relaxation::Relaxation;
use crate::monitor::Stop;
use crate::siting::evaluator::WeightedSum;
use crate::siting::model::{Model, Weighted};
use crate::siting::network::Network;
use crate::siting::performance::{Delivery, Performance};
use crate::siting::question::Question;
use crate::siting::task::{Task, Totals};
use crate::siting::windows::Windows;
use crate::time::ExactInterval;

/// The rounds of pricing at each level of effort. Each level starts afresh, since prices would
/// take too much memory to keep, so each costs several times the one before.
const ROUNDS: [usize; 5] = [0, 6, 24, 96, 384];
/// Each step is a dispatch of every scenario, and the first few gain nearly all that there is.
const MOST_CHORD_STEPS: usize = 6;

/// How hard to work on a network's schedules.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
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

    /// A small part of a pass. Halving it gains little until the prices have nearly settled.
    fn cell_s(self) -> f64 {
        if self > Self::USUAL { 32.0 } else { 64.0 }
    }
}

/// The best that is known of one scenario.
#[derive(Clone)]
struct Outcome {
    value: f64,
    bound: f64,
    delivery: Arc<Delivery>,
    /// Only of the scenario whose schedule is wanted.
    tasks: Arc<[Task]>,
}

/// The schedules at one holding cost, and their share in a mixture.
#[derive(Clone)]
struct Component {
    share: f64,
    /// By scenario of the evaluator.
    outcomes: Vec<Outcome>,
}

#[derive(Clone)]
pub(super) struct Evaluation {
    pub network: Network,
    pub effort: Effort,
    /// The objective of schedules that can be flown.
    pub value: f64,
    /// No schedules for this network do better.
    pub bound: f64,
    /// Bounds the objective of every network, and closely near this one.
    pub bounding_sum: WeightedSum,
    mixture: Vec<Component>,
}

impl Evaluation {
    /// The next level of effort, unless that could gain nothing.
    pub fn next_effort(&self) -> Option<Effort> {
        self.effort.next().filter(|_| self.bound > self.value * (1.0 + ROUNDING))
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

pub(super) struct Evaluator<'a> {
    pub model: &'a Model<'a>,
    pub question: &'a Question,
    pub windows: &'a Windows,
    pub probabilities: Vec<Weighted>,
    /// The scenario whose schedule is wanted.
    pub kept: Option<usize>,
    buffers: Vec<f64>,
    antennas: Vec<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        model: &'a Model,
        windows: &'a Windows,
        question: &'a Question,
        probabilities: Vec<Weighted>,
    ) -> Self {
        let buffers = model.buffers(question);
        let antennas = model.antennas(question);
        Self { model, question, windows, probabilities, kept: None, buffers, antennas }
    }

    pub fn relaxation(&self, sum: WeightedSum) -> Relaxation<'_> {
        Relaxation::new(self.model, self.windows, &self.buffers, sum)
    }

    /// The plain expectation.
    pub fn expectation(&self) -> WeightedSum {
        WeightedSum {
            scenarios: self.probabilities.clone(),
            holding_cost: self.question.holding_cost(),
        }
    }

    /// An evaluation, however soon the question's stop comes: once it has, the scenarios that are
    /// left get the least effort.
    pub fn evaluate(&self, network: &Network, effort: Effort) -> Evaluation {
        self.combine(network, effort, |holding_cost| {
            self.dispatch(network, holding_cost, effort, &|_| Fallback::LeastEffort)
        })
        .expect("every scenario has a fallback")
    }

    /// An evaluation, unless the stop comes first.
    pub fn try_evaluate(&self, network: &Network, effort: Effort) -> Option<Evaluation> {
        self.combine(network, effort, |holding_cost| {
            self.dispatch(network, holding_cost, effort, &|_| Fallback::None)
        })
    }

    /// The same network at a higher `effort`. Each scenario keeps the better of its schedules and
    /// of its bounds, so a stop loses nothing.
    pub fn refine(&self, earlier: &Evaluation, effort: Effort) -> Evaluation {
        let network = &earlier.network;
        let refined = if self.question.max_mean_age_min.is_some() {
            self.try_evaluate(network, effort)
        } else {
            let outcomes = &earlier.mixture[0].outcomes;
            self.combine(network, effort, |holding_cost| {
                self.dispatch(network, holding_cost, effort, &|index| {
                    Fallback::Earlier(&outcomes[index])
                })
            })
        };
        let refined = refined.unwrap_or_else(|| earlier.clone());
        let bound = refined.bound.min(earlier.bound);
        let better = if refined.value >= earlier.value { refined } else { earlier.clone() };
        Evaluation { effort, bound, ..better }
    }

    /// By scenario.
    pub fn deliveries(&self, evaluation: &Evaluation) -> impl Iterator<Item = Delivery> {
        (0..self.probabilities.len()).map(|index| {
            let mut delivery = Delivery::default();
            for Component { share, outcomes } in &evaluation.mixture {
                delivery.add(*share, &outcomes[index].delivery);
            }
            delivery
        })
    }

    pub fn performance(&self, evaluation: &Evaluation) -> Performance {
        let Self { model, question, probabilities, .. } = self;
        let deliveries = self.deliveries(evaluation);
        Performance::of(model, question, &evaluation.network, probabilities, deliveries)
    }

    /// What `network` is like in each phase that has a scenario.
    fn grounds(&self, network: &Network, effort: Effort) -> Vec<Option<Ground<'_>>> {
        let fleet = self.buffers.len();
        let best_rate = |station: usize| {
            let contacts =
                self.windows.contacts.iter().flatten().flat_map(|by_station| &by_station[station]);
            contacts.map(|contact| contact.rate).fold(0.0, f64::max)
        };
        let best_rates: Vec<f64> = network.stations().map(best_rate).collect();
        let ground = |phase: usize| Ground {
            grid: Grid::over(self.windows.duration_s, effort.cell_s()),
            stations: network.stations().collect(),
            antennas: network
                .stations()
                .map(|station| Some(self.antennas[station]).filter(|count| *count < fleet))
                .collect(),
            best_rates: best_rates.clone(),
            downlinks: self.windows.contacts[phase]
                .par_iter()
                .map(|by_station| Downlinks::new(by_station, network))
                .collect(),
            buffers: &self.buffers,
        };
        let is_used =
            |phase: usize| self.probabilities.iter().any(|term| self.phase_of(term) == phase);
        (0..self.windows.contacts.len())
            .map(|phase| is_used(phase).then(|| ground(phase)))
            .collect()
    }

    fn phase_of(&self, term: &Weighted) -> usize {
        self.model.coefficients.scenarios[term.scenario].phase
    }

    /// By scenario. `None` if the stop came, and some scenario had no `fallback`.
    fn dispatch<'o>(
        &self,
        network: &Network,
        holding_cost: f64,
        effort: Effort,
        fallback: &(dyn Fn(usize) -> Fallback<'o> + Sync),
    ) -> Option<Vec<Outcome>> {
        let stop: &Stop = &self.question.stop;
        if stop.is_due() && matches!(fallback(0), Fallback::None) {
            return None;
        }
        let grounds = self.grounds(network, effort);
        let job = |dispatcher: &mut Option<Dispatcher>, (index, term): (usize, &Weighted)| {
            let earlier = match fallback(index) {
                Fallback::None if stop.is_due() => return None,
                Fallback::Earlier(earlier)
                    if stop.is_due() || earlier.bound <= earlier.value * (1.0 + ROUNDING) =>
                {
                    return Some(earlier.clone());
                }
                Fallback::Earlier(earlier) => Some(earlier),
                _ => None,
            };
            let ground = grounds[self.phase_of(term)].as_ref()?;
            let sightings: Vec<_> = self
                .windows
                .sightings
                .iter()
                .map(|by_scenario| &by_scenario[term.scenario][..])
                .collect();
            let case = Case { ground, sightings: &sightings, holding_cost };
            let dispatcher = dispatcher.get_or_insert_with(|| Dispatcher::new(ground));
            let found = dispatcher.dispatch(case, effort.rounds(), stop);
            let bound = earlier.map_or(found.bound, |earlier| earlier.bound.min(found.bound));
            if let Some(earlier) = earlier.filter(|earlier| earlier.value >= found.value) {
                return Some(Outcome { bound, ..earlier.clone() });
            }
            let delivery = Arc::new(Delivery::of(&found.tasks));
            let tasks =
                if self.kept == Some(term.scenario) { found.tasks.into() } else { Arc::default() };
            Some(Outcome { value: found.value, bound, delivery, tasks })
        };
        self.probabilities.par_iter().enumerate().map_init(|| None, job).collect()
    }

    /// The objective, from a way to get the `outcomes` at a holding cost.
    fn combine(
        &self,
        network: &Network,
        effort: Effort,
        outcomes: impl Fn(f64) -> Option<Vec<Outcome>>,
    ) -> Option<Evaluation> {
        let first = outcomes(self.question.holding_cost())?;
        let values: Vec<f64> = first.iter().map(|outcome| outcome.value).collect();
        let bounds: Vec<f64> = first.iter().map(|outcome| outcome.bound).collect();
        // CVaR rises with each scenario's value, so that of the bounds is a bound.
        let bound = self.with_risk(&bounds).of(&bounds);
        let sum = self.with_risk(&values);
        let plain = Evaluation {
            network: network.clone(),
            effort,
            value: sum.of(&values),
            bound,
            bounding_sum: sum,
            mixture: vec![Component { share: 1.0, outcomes: first }],
        };
        match self.question.max_mean_age_min {
            Some(age_min) => self.within_age(plain, 60.0 * age_min, outcomes),
            None => Some(plain),
        }
    }

    /// The weights that give the objective of these `values`.
    fn with_risk(&self, values: &[f64]) -> WeightedSum {
        self.expectation().with_risk(self.question, values)
    }

    /// The most download at a mean age of at most `age_s`, as on segments: a mixture of the
    /// schedules at two holding costs, one on either side of the limit.
    fn within_age(
        &self,
        mut best: Evaluation,
        age_s: f64,
        outcomes: impl Fn(f64) -> Option<Vec<Outcome>>,
    ) -> Option<Evaluation> {
        let totals = |outcomes: &[Outcome]| {
            let mut totals = Totals::default();
            for (outcome, term) in outcomes.iter().zip(&self.probabilities) {
                totals.add(term.weight, outcome.delivery.totals);
            }
            totals
        };
        let excess = |totals: Totals| totals.holding - age_s * totals.download;
        let mut stale = best.mixture[0].outcomes.clone();
        if excess(totals(&stale)) <= 0.0 {
            return Some(best);
        }
        // At this holding cost, no unit older than the limit is worth sending.
        let mut fresh = outcomes(1.0 / age_s)?;
        if excess(totals(&fresh)) > 0.0 {
            // Taking turns at an antenna has made it older, and sending nothing is always fresh.
            let idle = |outcome: &Outcome| Outcome {
                delivery: Arc::default(),
                tasks: Arc::default(),
                ..*outcome
            };
            fresh = fresh.iter().map(idle).collect();
        }
        for _ in 0..MOST_CHORD_STEPS {
            let (high, low) = (totals(&stale), totals(&fresh));
            let holding_cost = (high.download - low.download) / (high.holding - low.holding);
            if self.question.stop.is_due() || !(holding_cost > 0.0 && age_s * holding_cost < 0.999)
            {
                break;
            }
            let next = outcomes(holding_cost)?;
            let sum = WeightedSum { holding_cost, ..self.expectation() }.within_age(age_s);
            let bound = sum.of(&next.iter().map(|outcome| outcome.bound).collect::<Vec<_>>());
            if bound < best.bound {
                best.bound = bound;
                best.bounding_sum = sum;
            }
            if totals(&next).value(holding_cost) <= high.value(holding_cost) * (1.0 + ROUNDING) {
                break;
            }
            if excess(totals(&next)) > 0.0 {
                stale = next;
            } else {
                fresh = next;
            }
        }
        let (high, low) = (totals(&stale), totals(&fresh));
        let share = (excess(low) / (excess(low) - excess(high))).clamp(0.0, 1.0);
        best.value = share * high.download + (1.0 - share) * low.download;
        best.mixture = vec![
            Component { share, outcomes: stale },
            Component { share: 1.0 - share, outcomes: fresh },
        ];
        best.mixture.retain(|component| component.share > 0.0);
        Some(best)
    }
}

/// What stands for a scenario once the stop has come.
enum Fallback<'a> {
    None,
    LeastEffort,
    Earlier(&'a Outcome),
}
