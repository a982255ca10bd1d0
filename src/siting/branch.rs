//! Branching on stations, with the L-shaped cut at each node as its bound.

use super::appraise::Appraiser;
use super::relaxation::Relaxation;
use super::space::{Space, tolerance, with};
use crate::Result;

/// Gains refreshed between looks at the bound. Fixed, so that threads cannot change the search.
const BATCH: usize = 8;
/// Tied networks to find before giving up on more.
pub(super) const TIES: usize = 5;
/// Evaluations to spend on ties once the optimum is proved.
const TIE_EFFORT: usize = 3000;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The highest value, which is known to be at most `bound`.
    Best { bound: f64, find_ties: bool },
    /// The least cost with a value of at least `floor`.
    Cheapest { floor: f64 },
}

/// A station that may still be added, and the most that it can add.
#[derive(Clone, Copy)]
struct Prospect {
    station: usize,
    gain: f64,
}

pub(super) struct Search<'a> {
    appraiser: &'a Appraiser<'a>,
    relaxation: &'a Relaxation<'a>,
    space: Space<'a>,
    goal: Goal,
    tie_effort: usize,
    /// The best network and those that tie with it.
    pub best: Vec<Vec<usize>>,
    pub value: f64,
    /// The highest value that a discarded or unvisited branch could hold.
    pub value_left: f64,
    /// The least cost that an unvisited branch could hold.
    pub cost_left: f64,
    pub evaluations: usize,
}

impl<'a> Search<'a> {
    /// Searches the whole space, from a known network and its value if there is one.
    pub fn run(
        appraiser: &'a Appraiser,
        relaxation: &'a Relaxation,
        space: &Space<'a>,
        goal: Goal,
        known: Option<(Vec<usize>, f64)>,
    ) -> Result<Self> {
        let mut search = Self {
            appraiser,
            relaxation,
            space: space.clone(),
            goal,
            tie_effort: TIE_EFFORT,
            best: Vec::new(),
            value: f64::NEG_INFINITY,
            value_left: f64::NEG_INFINITY,
            cost_left: f64::INFINITY,
            evaluations: 0,
        };
        if let Some((network, value)) = known {
            search.offer(network, value);
        }
        let value = relaxation.value(&space.required);
        let gain = relaxation.value(&space.everything()) - value;
        let prospects = space.free.iter().map(|&station| Prospect { station, gain }).collect();
        search.visit(&space.required, value, prospects)?;
        Ok(search)
    }

    fn is_proved(&self) -> bool {
        let enough = self.value * (1.0 + self.appraiser.question.gap) + tolerance(self.value);
        matches!(self.goal, Goal::Best { bound, .. } if bound <= enough)
    }

    /// A branch is worth visiting if its bound is above this.
    fn threshold(&self) -> f64 {
        match self.goal {
            Goal::Cheapest { floor } => floor - tolerance(floor),
            Goal::Best { find_ties: true, .. }
                if self.best.len() <= TIES && self.tie_effort > 0 =>
            {
                self.value - tolerance(self.value)
            }
            Goal::Best { .. } if self.is_proved() => f64::INFINITY,
            Goal::Best { .. } => {
                self.value * (1.0 + self.appraiser.question.gap) + tolerance(self.value)
            }
        }
    }

    fn offer(&mut self, network: Vec<usize>, value: f64) {
        match self.goal {
            Goal::Cheapest { .. } if value > self.threshold() => {
                let cost = self.space.model.cost(&network);
                self.space.budget = cost - 2.0 * tolerance(cost);
                (self.best, self.value) = (vec![network], value);
            }
            Goal::Best { .. } if value > self.value + tolerance(value) => {
                (self.best, self.value) = (vec![network], value);
            }
            Goal::Best { .. } if value >= self.value - tolerance(value) => self.best.push(network),
            _ => {}
        }
    }

    /// Whether to leave a branch, noting what it may hold.
    fn leaves(&mut self, network: &[usize], bound: f64) -> bool {
        let hopeless = bound <= self.threshold();
        if hopeless || self.appraiser.question.stop.is_due() {
            self.value_left = self.value_left.max(bound);
            if !hopeless {
                self.cost_left = self.cost_left.min(self.space.model.cost(network));
            }
            return true;
        }
        false
    }

    /// The most that `prospects`, sorted by gain, can add within the count and the budget.
    fn promise(&self, prospects: &[Prospect], room: usize, mut change: f64) -> f64 {
        if change < 0.0 {
            return f64::NEG_INFINITY;
        }
        let price = |prospect: &Prospect| self.space.price(prospect.station);
        let affordable = || prospects.iter().filter(|prospect| price(prospect) <= change);
        let by_count = affordable().take(room).map(|prospect| prospect.gain).sum::<f64>();
        if change.is_infinite() {
            return by_count;
        }
        let mut by_merit: Vec<&Prospect> = affordable().collect();
        let merit = |prospect: &Prospect| prospect.gain / price(prospect).max(1e-300);
        by_merit.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        let cheapest = affordable().map(price).fold(f64::INFINITY, f64::min);
        let fitting = (change / cheapest).min(room as f64) as usize;
        let by_count =
            affordable().take(fitting).map(|prospect| prospect.gain).sum::<f64>().min(by_count);
        let mut by_money = 0.0;
        for prospect in by_merit {
            let share = if price(prospect) <= change { 1.0 } else { change / price(prospect) };
            by_money += share * prospect.gain;
            change = (change - price(prospect)).max(0.0);
        }
        by_count.min(by_money)
    }

    /// Visits `network`, of relaxed `value`, and all that can be made by adding `prospects`.
    fn visit(&mut self, network: &[usize], value: f64, mut prospects: Vec<Prospect>) -> Result<()> {
        if !self.leaves(network, value) && !self.best.iter().any(|known| known == network) {
            let exact = self.appraiser.appraise(network)?.value;
            self.offer(network.to_vec(), exact);
        }
        let room = self.space.count - network.len();
        let change = self.space.change(network);
        prospects.retain(|prospect| room > 0 && self.space.price(prospect.station) <= change);
        let mut prospects = self.refresh(network, value, prospects);
        while !prospects.is_empty() {
            let change = self.space.change(network);
            if self.leaves(network, value + self.promise(&prospects, room, change)) {
                break;
            }
            let Prospect { station, gain } = prospects.remove(0);
            let (child, change) = (with(network, station), change - self.space.price(station));
            let bound = value + gain + self.promise(&prospects, room - 1, change);
            if !self.leaves(&child, bound) {
                self.visit(
                    &child,
                    value + gain,
                    if room > 1 { prospects.clone() } else { Vec::new() },
                )?;
            }
        }
        Ok(())
    }

    /// Replaces inherited gains by true ones, dropping the stations that cannot matter.
    fn refresh(
        &mut self,
        network: &[usize],
        value: f64,
        mut stale: Vec<Prospect>,
    ) -> Vec<Prospect> {
        let by_gain = |a: &Prospect, b: &Prospect| b.gain.total_cmp(&a.gain);
        let mut fresh: Vec<Prospect> = Vec::new();
        while !stale.is_empty() {
            let (room, change) = (self.space.count - network.len(), self.space.change(network));
            let mut all = [&fresh[..], &stale].concat();
            all.sort_by(by_gain);
            if self.leaves(network, value + self.promise(&all, room, change)) {
                return Vec::new();
            }
            let with_others = value + self.promise(&all, room - 1, change);
            while stale.last().is_some_and(|last| self.leaves(network, with_others + last.gain)) {
                stale.pop();
            }
            let batch: Vec<usize> =
                stale.drain(..BATCH.min(stale.len())).map(|p| p.station).collect();
            let values = self.relaxation.values_with(network, &batch);
            self.evaluations += batch.len();
            if self.is_proved() {
                self.tie_effort = self.tie_effort.saturating_sub(batch.len());
            }
            let prospect =
                |(station, with): (usize, f64)| Prospect { station, gain: (with - value).max(0.0) };
            fresh.extend(batch.into_iter().zip(values).map(prospect));
        }
        fresh.sort_by(by_gain);
        fresh
    }
}
