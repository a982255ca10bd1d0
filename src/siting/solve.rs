//! From a question to an answer: the start, the cuts, the branching and the ties.

use serde::{Deserialize, Serialize};

use super::appraise::Appraiser;
use super::branch::{Goal, Search, TIES};
use super::model::Model;
use super::performance::Performance;
use super::question::{Method, Question};
use super::relaxation::Relaxation;
use super::space::{Space, tolerance, with, without};
use super::{cuts, extensive, start};
use crate::{Error, Result};

/// The master's relaxation is weak, so cuts that have not closed the gap by now will not.
pub(super) const ROUNDS: usize = 6;
/// The share of the most possible download that an age target alone must keep.
const DEFAULT_FLOOR: f64 = 0.95;

/// A chosen network, with the bound that proves it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The network and how it does.
    #[serde(flatten)]
    pub performance: Performance,
    /// The value that was maximised, or the cost if the cheapest network was sought.
    pub objective: f64,
    /// No allowed network is better than this.
    pub bound: f64,
    /// The distance from the objective to the bound, relative to the objective.
    pub gap: f64,
    /// Up to five other networks of the same value.
    pub ties: Vec<Vec<String>>,
    /// Whether a time limit or an interrupt ended the search.
    pub stopped_early: bool,
}

/// The best network first, then those that tie.
pub(super) struct Choice {
    pub networks: Vec<Vec<usize>>,
    pub value: f64,
    pub bound: f64,
}

impl Model<'_> {
    /// The best network. A station that would add nothing is left out, so it may be below the count.
    pub fn solve(&self, question: &Question) -> Result<Answer> {
        let mut space = Space::new(self, question)?;
        let appraiser = Appraiser::new(self, question, self.probabilities());
        let cheapest =
            appraiser.floor(&space).map(|floor| appraiser.cheapest(&space, floor)).transpose()?;
        let choice = match (&cheapest, question.method) {
            (Some((network, _)), Method::Extensive) => {
                appraiser.tidy(&space, vec![network.clone()], 0.0)?
            }
            (Some((network, _)), _) => {
                // Of the networks that cost no more, take the one that does best.
                space.budget = self.cost(network);
                appraiser.best(&space, Some(network.clone()), ROUNDS, true)?
            }
            (None, Method::Extensive) => appraiser.best_by_extensive_form(&space)?,
            (None, _) => appraiser.best(&space, None, ROUNDS, question.gap == 0.0)?,
        };
        let stopped = question.stop.is_due();
        let performance = appraiser.performance(&choice.networks[0])?;
        let (objective, bound) = match cheapest {
            Some((_, bound)) => (performance.cost, bound.min(performance.cost)),
            None => (choice.value, choice.bound.max(choice.value)),
        };
        let bound =
            if (bound - objective).abs() <= 2.0 * tolerance(objective) { objective } else { bound };
        let gap = (bound - objective).abs() / objective.abs().max(1e-9);
        let ties =
            choice.networks[1..].iter().take(TIES).map(|network| self.ids(network)).collect();
        Ok(Answer {
            performance,
            objective,
            bound,
            gap,
            ties,
            stopped_early: stopped && gap > question.gap,
        })
    }
}

impl Appraiser<'_> {
    /// The download that the cheapest network must reach, if that is what is asked.
    pub fn floor(&self, space: &Space) -> Option<f64> {
        let most = || Relaxation::new(self, self.expectation()).value(&space.everything());
        let floor = || self.question.min_download.unwrap_or_else(|| DEFAULT_FLOOR * most());
        self.question.seeks_cheapest().then(floor)
    }

    /// A greedy start, `rounds` of the L-shaped method, and branching for what gap is left.
    pub fn best(
        &self,
        space: &Space,
        known: Option<Vec<usize>>,
        rounds: usize,
        find_ties: bool,
    ) -> Result<Choice> {
        let mut relaxation = Relaxation::new(self, self.expectation());
        let mut bound = self.ceiling(space)?;
        let greedy = || start::greedy_with_swaps(space, &relaxation, &self.question.stop);
        let mut network = known.unwrap_or_else(greedy);
        let mut appraisal = self.appraise(&network)?;
        let is_open = bound > appraisal.value + tolerance(bound) && !space.free.is_empty();
        if rounds > 0 && is_open && !self.question.stop.is_due() {
            (network, bound) = cuts::l_shaped(self, space, &relaxation, &network, bound, rounds)?;
            appraisal = self.appraise(&network)?;
        }
        if appraisal.tangent != relaxation.tangent {
            relaxation = Relaxation::new(self, appraisal.tangent);
        }
        let (goal, known) = (Goal::Best { bound, find_ties }, Some((network, appraisal.value)));
        let search = Search::run(self, &relaxation, space, goal, known)?;
        self.tidy(space, search.best, bound.min(search.value_left.max(search.value)))
    }

    /// No network can beat this.
    fn ceiling(&self, space: &Space) -> Result<f64> {
        let all = space.everything();
        if self.buffers.len() == 1 {
            return Ok(self.appraise(&all)?.value);
        }
        // With every station open, the LP for competing satellites would be at its largest.
        Ok(self.uncontested(&all, &self.expectation()))
    }

    fn best_by_extensive_form(&self, space: &Space) -> Result<Choice> {
        let (network, bound) = extensive::solve(self, space, None)?.unwrap_or_else(|| {
            let relaxation = Relaxation::new(self, self.expectation());
            (start::greedy_with_swaps(space, &relaxation, &self.question.stop), f64::INFINITY)
        });
        self.tidy(space, vec![network], bound.min(self.ceiling(space)?))
    }

    /// Drops idle stations, adds the ties that twins make, and puts the plainest network first.
    fn tidy(&self, space: &Space, mut networks: Vec<Vec<usize>>, bound: f64) -> Result<Choice> {
        let mut lean = networks[0].clone();
        let value = self.appraise(&lean)?.value;
        let relaxation = Relaxation::new(self, self.expectation());
        let is_enough = |other: f64| other >= value - tolerance(value);
        for station in lean.clone().into_iter().rev().filter(|j| !space.required.contains(j)) {
            let fewer = without(&lean, station);
            if is_enough(relaxation.value(&fewer)) && is_enough(self.appraise(&fewer)?.value) {
                lean = fewer;
            }
        }
        for &(kept, twin) in space.twins.iter().filter(|(kept, _)| lean.contains(kept)) {
            let swapped = (!space.required.contains(&kept)).then(|| without(&lean, kept));
            let beside = (lean.len() < space.count).then(|| lean.clone());
            let both = swapped.into_iter().chain(beside).map(|base| with(&base, twin));
            networks.extend(both.filter(|network| space.change(network) >= 0.0));
        }
        networks.push(lean);
        let cost = |network: &Vec<usize>| self.model.cost(network);
        networks.sort_by(|a, b| cost(a).total_cmp(&cost(b)).then((a.len(), a).cmp(&(b.len(), b))));
        networks.dedup();
        Ok(Choice { networks, value, bound })
    }

    /// The cheapest network whose value reaches `floor`, and a bound on its cost.
    fn cheapest(&self, space: &Space, floor: f64) -> Result<(Vec<usize>, f64)> {
        let most = self.ceiling(space)?;
        let found = match self.question.method {
            _ if most < floor - tolerance(floor) => None,
            Method::LShaped => self.cheapest_by_branching(space, floor)?,
            Method::Extensive => extensive::solve(self, space, Some(floor))?
                .map(|(network, bound)| (network, self.model.cost(&space.required) - bound)),
        };
        found.ok_or_else(|| {
            let age =
                self.question.max_mean_age_min.map(|age| format!(" at a mean age of {age} min"));
            let target = format!("a download of {floor:.3}{}", age.unwrap_or_default());
            match self.question.stop.is_due() {
                true => {
                    Error::infeasible(format!("no network with {target} was found in the time"))
                        .hint("raise the time limit")
                }
                false => {
                    Error::infeasible(format!("no allowed network reaches {target}")).hint(format!(
                        "all allowed stations together reach at most {most:.3}: \
                     ease the target, or the count or the budget"
                    ))
                }
            }
        })
    }

    fn cheapest_by_branching(
        &self,
        space: &Space,
        floor: f64,
    ) -> Result<Option<(Vec<usize>, f64)>> {
        let mut relaxation = Relaxation::new(self, self.expectation());
        let mut network = space.required.clone();
        // Adding the most gain for the money gives a first network, and a tangent near the floor.
        let known = loop {
            let appraisal = self.appraise(&network)?;
            if appraisal.value >= floor - tolerance(floor) {
                break Some((network, appraisal.value));
            }
            relaxation = Relaxation::new(self, appraisal.tangent);
            let before = relaxation.value(&network);
            let merit = |j, value: f64| (value - before) / space.price(j).max(1e-9);
            match start::best_addition(space, &relaxation, &network, merit) {
                Some((larger, _)) => network = larger,
                None => break None,
            }
        };
        let mut search = Search::run(self, &relaxation, space, Goal::Cheapest { floor }, known)?;
        Ok(search.best.pop().map(|network| (network, search.cost_left)))
    }
}
