//! The best network for alerts: the L-shaped method on the relaxation, and branching on a station
//! wherever that chooses one in part. A cut holds for every network, so all branches share them.

use std::collections::HashSet;

use super::feasible::Rules;
use super::master::StationMaster;
use crate::Result;
use crate::monitor::Stop;
use crate::siting::rules::{MOST_TIES, tolerance};
use crate::stochastic::bounds::Tolerance;
use crate::stochastic::lshaped::{self, Master, Recourse, Stopping};

/// The master's losses are in thousandths, which puts the solver's rounding below [`PROOF`].
const SCALE: f64 = 1e3;
/// A bound this near the best loss, relative to it or to 1, proves it.
const PROOF: f64 = 1e-7;
/// A guard against stalling: a branch takes a few rounds, and the first a few tens.
const MOST_ROUNDS: usize = 200;
/// A choice this near 0 or 1 is whole.
const WHOLE: f64 = 1e-6;
/// Ties are a courtesy, and the search for them ends after so many branches.
const MOST_TIE_BRANCHES: usize = 200;

/// What is minimised. It is convex in the choices y, and no further station raises it.
pub(super) trait NetworkLoss: Sync {
    fn stations(&self) -> usize;
    /// No network has less.
    fn least_loss(&self) -> f64;
    /// It is the sum of so many parts, each with cuts of its own.
    fn parts(&self) -> usize;
    /// The loss above the least at the `choices` y, and tangent planes there. Both are multiplied
    /// by `scale`.
    fn recourse(&self, choices: &[f64], scale: f64) -> Recourse;
    /// The loss above the least with the stations of `network`.
    fn excess(&self, network: &[usize]) -> f64;
}

/// The networks that have or lack certain stations.
struct Branch {
    /// By station.
    settled: Vec<Option<bool>>,
    /// None of them has a loss further above the least than this.
    bound: f64,
}

/// Networks are lists of stations in rising order. Losses are counted from their least.
pub(super) struct Search<'a> {
    losses: &'a dyn NetworkLoss,
    rules: Rules,
    master: StationMaster,
    stop: &'a Stop,
    /// The best network so far, and then those that tie with it.
    best: Vec<Vec<usize>>,
    best_excess: f64,
    tried: HashSet<Vec<usize>>,
}

impl<'a> Search<'a> {
    /// With a first network, which is built by adding the most useful station again and again.
    /// The `rules` must allow one.
    pub fn new(losses: &'a dyn NetworkLoss, rules: Rules, stop: &'a Stop) -> Result<Self> {
        let rules = rules.tightened();
        let mut search = Self {
            losses,
            master: StationMaster::new(rules.clone(), losses.parts())?,
            rules,
            stop,
            best: Vec::new(),
            best_excess: f64::INFINITY,
            tried: HashSet::new(),
        };
        let mut network = search.rules.required.clone();
        let cuts = loop {
            let choices: Vec<f64> =
                (0..losses.stations()).map(|k| f64::from(network.contains(&k))).collect();
            let cuts = losses.recourse(&choices, SCALE).cuts;
            let saving = |station: usize| -cuts.iter().map(|cut| cut.slope[station]).sum::<f64>();
            let open = (0..losses.stations()).rev().filter(|k| search.has_room(&network, *k));
            match open.max_by(|a, b| saving(*a).total_cmp(&saving(*b))) {
                Some(station) if saving(station) > 0.0 || network.is_empty() => {
                    network.push(station)
                }
                _ => break cuts,
            }
        };
        cuts.into_iter().try_for_each(|cut| search.master.add(cut))?;
        search.offer(network);
        Ok(search)
    }

    /// The best network, and then up to five that tie.
    pub fn networks(&self) -> &[Vec<usize>] {
        &self.best[..self.best.len().min(1 + MOST_TIES)]
    }

    /// The loss of those networks.
    pub fn loss(&self) -> f64 {
        self.losses.least_loss() + self.best_excess
    }

    fn has_room(&self, network: &[usize], station: usize) -> bool {
        let Rules { costs, count, budget, .. } = &self.rules;
        network.len() < *count
            && !network.contains(&station)
            && self.rules.cost(network) + costs[station] <= budget + tolerance(*budget)
    }

    /// Keeps an allowed network if it is as good as any so far, without the stations that it has
    /// no use for.
    fn offer(&mut self, mut network: Vec<usize>) {
        network.sort_unstable();
        if network.is_empty() || !self.tried.insert(network.clone()) {
            return;
        }
        let excess = self.losses.excess(&network);
        let equal = tolerance(self.losses.least_loss() + excess);
        if excess > self.best_excess + equal {
            return;
        }
        let mut dearest_first = network.clone();
        dearest_first.retain(|station| !self.rules.required.contains(station));
        dearest_first.reverse();
        dearest_first.sort_by(|a, b| self.rules.costs[*b].total_cmp(&self.rules.costs[*a]));
        for station in dearest_first {
            let fewer: Vec<usize> =
                network.iter().copied().filter(|other| *other != station).collect();
            if !fewer.is_empty() && self.losses.excess(&fewer) <= excess + equal {
                network = fewer;
            }
        }
        if excess < self.best_excess - equal {
            self.best.clear();
        }
        self.best_excess = self.best_excess.min(excess);
        let mut best = std::mem::take(&mut self.best);
        best.push(network);
        best.sort_by(|a, b| {
            self.rules.cost(a).total_cmp(&self.rules.cost(b)).then((a.len(), a).cmp(&(b.len(), b)))
        });
        best.dedup();
        self.best = best;
    }

    /// Searches until no network can have a loss below `goal` of the best one's, or it is stopped.
    /// It gives a bound on the loss, and tells `report` of the best loss and the bound as it goes.
    pub fn prove(
        &mut self,
        goal: impl Fn(f64) -> f64,
        mut report: impl FnMut(f64, f64),
    ) -> Result<f64> {
        let least_loss = self.losses.least_loss();
        let mut open = vec![self.root()];
        let mut least_closed = f64::INFINITY;
        loop {
            let rounding = PROOF * self.loss().max(1.0);
            let cutoff = goal(self.loss()).min(self.loss() - rounding) - least_loss;
            let weakest =
                (0..open.len()).rev().min_by(|a, b| open[*a].bound.total_cmp(&open[*b].bound));
            let bound =
                weakest.map_or(f64::INFINITY, |weakest| open[weakest].bound).min(least_closed);
            let bound =
                if bound >= self.best_excess - rounding { self.loss() } else { least_loss + bound };
            report(self.loss(), bound);
            let Some(weakest) = weakest.filter(|k| open[*k].bound < cutoff && !self.stop.is_due())
            else {
                return Ok(bound);
            };
            let mut branch = open.swap_remove(weakest);
            let children = self.divide(&mut branch, cutoff)?;
            if children.is_empty() {
                least_closed = least_closed.min(branch.bound);
            }
            open.extend(children);
        }
    }

    /// Looks for other networks of the best one's loss, once that is proved.
    pub fn find_ties(&mut self) -> Result<()> {
        let mut open = vec![self.root()];
        for _ in 0..MOST_TIE_BRANCHES {
            let Some(mut branch) = open.pop() else { break };
            if self.best.len() > MOST_TIES || self.stop.is_due() {
                break;
            }
            let cutoff = self.best_excess + PROOF * self.loss().max(1.0);
            open.extend(self.divide(&mut branch, cutoff)?);
        }
        Ok(())
    }

    fn root(&self) -> Branch {
        let required = &self.rules.required;
        let settled = |station: usize| {
            if required.contains(&station) {
                return Some(true);
            }
            (!self.has_room(required, station)).then_some(false)
        };
        Branch { settled: (0..self.losses.stations()).map(settled).collect(), bound: 0.0 }
    }

    /// Raises the branch's bound, and splits it in two unless it holds nothing new below `cutoff`.
    fn divide(&mut self, branch: &mut Branch, cutoff: f64) -> Result<Vec<Branch>> {
        let Some(choices) = self.relax(branch, cutoff)? else { return Ok(Vec::new()) };
        let chosen: Vec<usize> =
            (0..choices.len()).filter(|k| branch.settled[*k] == Some(true)).collect();
        let mut open: Vec<usize> =
            (0..choices.len()).filter(|k| branch.settled[*k].is_none()).collect();
        open.sort_by(|a, b| choices[*b].total_cmp(&choices[*a]));
        let mut rounded = chosen.clone();
        for station in open.iter().filter(|station| choices[**station] > WHOLE) {
            if self.has_room(&rounded, *station) {
                rounded.push(*station);
            }
        }
        self.offer(rounded);

        // The station that is most nearly chosen, of those that are chosen in part if any are.
        let in_part =
            open.iter().find(|station| (WHOLE..1.0 - WHOLE).contains(&choices[**station]));
        let Some(&station) = in_part.or(open.first()) else { return Ok(Vec::new()) };
        let rounding = PROOF * self.loss().max(1.0);
        if !chosen.is_empty()
            && choices[station] <= WHOLE
            && self.losses.excess(&chosen) <= branch.bound + rounding
        {
            // No further station is of any use.
            return Ok(Vec::new());
        }
        let mut without = Branch { settled: branch.settled.clone(), bound: branch.bound };
        without.settled[station] = Some(false);
        let mut with = Branch { settled: branch.settled.clone(), bound: branch.bound };
        with.settled[station] = Some(true);
        let network = [chosen.as_slice(), &[station]].concat();
        for other in open.into_iter().filter(|other| *other != station) {
            if !self.has_room(&network, other) {
                with.settled[other] = Some(false);
            }
        }
        Ok(vec![without, with])
    }

    /// Solves the branch's relaxation. Gives its choices, unless its bound reaches `cutoff`.
    fn relax(&mut self, branch: &mut Branch, cutoff: f64) -> Result<Option<Vec<f64>>> {
        self.master.settle(&branch.settled);
        let Some(first) = self.master.solve()? else { return Ok(None) };
        branch.bound = branch.bound.max(first.bound / SCALE);
        if branch.bound >= cutoff {
            return Ok(None);
        }
        let stopping = Stopping {
            gap: 0.1 * PROOF,
            rounds: MOST_ROUNDS,
            cutoff: SCALE * cutoff,
            tolerance: Tolerance { extra: SCALE * PROOF },
            stop: self.stop,
        };
        let second_stage = |choices: &[f64]| Ok(self.losses.recourse(choices, SCALE));
        let outcome = lshaped::minimise(&mut self.master, second_stage, first.point, &stopping)?;
        branch.bound = branch.bound.max(outcome.bound / SCALE);
        Ok((branch.bound < cutoff).then_some(outcome.point))
    }
}
