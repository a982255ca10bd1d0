//! Branch and bound for a fleet, always on the highest bound, so that a stop at any time leaves
//! the least gap.
//!
//! A family of networks takes so many stations from each of some groups, and is bounded by the
//! relaxation of all those groups' stations together. A single network's bound then falls, and
//! its value rises, with each level of effort, until it wins or is out.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};
use std::sync::Arc;

use rayon::prelude::*;

use super::dispatch::ROUNDING;
use super::evaluation::{Effort, Evaluation};
use super::evaluator::Evaluator;
use super::groups::Group;
use super::least_cost::inverse_cost;
use super::queueing::{Auction, Rents};
use super::relaxation::Relaxation;
use crate::Result;
use crate::monitor::Task;
use crate::siting::{FeasibleSet, Network};
use crate::stochastic::bounds::Tolerance;

/// A round of pricing takes about as long as this many values of the relaxation.
const ROUND_WORK: usize = 6;
/// Beside its rounds, a dispatch books, bounds and adds up in about this many more.
const FIXED_ROUNDS: usize = 3;
/// Families bounded side by side. Fixed, so that threads cannot change the search.
const BATCH: usize = 16;
/// A search with this many branches waiting is far from any end, and stops to spare the memory.
const MOST_WAITING: usize = 1 << 20;
/// Of the sets of stations whose bounds are remembered, for the same reason.
const MOST_REMEMBERED: usize = 1 << 16;

/// Queues that cost the best network less than this share are left out of families' bounds.
const QUEUES_MATTER: f64 = 0.02;
/// Rents are fitted for as long as three rounds close this share of the gap.
const LEAST_PROGRESS: f64 = 0.15;
/// Of the logarithm of the weight on money, in a family's bound on its price.
const PRICE_PRECISION: f64 = 0.2;

/// So many stations from one group.
#[derive(Clone, Copy)]
struct Pick {
    group: usize,
    count: usize,
}

struct Family {
    /// From groups that share no station.
    picks: Vec<Pick>,
    /// By satellite: bounds on the relaxation of any of its networks.
    bounds: Arc<[f64]>,
}

/// What a search is for.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The highest objective.
    Best,
    /// Any network whose objective reaches this.
    Reach(f64),
    /// The least cost of stations and bookings that download this much.
    Cheapest(f64),
}

enum Branch {
    /// With the bounds of the larger family that it came from.
    New(Family),
    Bounded(Family),
    /// One network, and the effort that it is due.
    Single(Network, Effort),
}

struct Node {
    bound: f64,
    /// Among equal bounds the newest goes first, which dives towards whole networks.
    number: usize,
    branch: Branch,
}

impl Ord for Node {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

pub(super) struct Search<'a> {
    evaluator: &'a Evaluator<'a>,
    relaxation: &'a Relaxation<'a>,
    feasible: &'a FeasibleSet<'a>,
    groups: &'a [Group],
    goal: Goal,
    pub best: Option<Evaluation>,
    queue: BinaryHeap<Node>,
    nodes: usize,
    /// The bounds by satellite of sets of stations. Families that differ in counts share a set.
    remembered: HashMap<Network, Arc<[f64]>>,
    /// The bounds on the price of sets of stations, if the cheapest is sought.
    least_prices: HashMap<Network, f64>,
    auction: Option<Auction<'a>>,
    /// One from each round of the auction. Each bounds every network.
    rents: Vec<Rents>,
    /// After each round: the least bound on all networks that any one of the rents gave.
    ceilings: Vec<f64>,
    /// The highest bound of the networks that have had all the effort there is.
    residual: f64,
    /// The highest bound of the branches that were pruned.
    pruned: f64,
    /// In values of the relaxation: on the best network, and on all else.
    work_on_best: usize,
    other_work: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        evaluator: &'a Evaluator,
        relaxation: &'a Relaxation,
        feasible: &'a FeasibleSet,
        groups: &'a [Group],
        best: Option<Evaluation>,
        goal: Goal,
    ) -> Self {
        let mut search = Self {
            evaluator,
            relaxation,
            feasible,
            groups,
            goal,
            least_prices: HashMap::new(),
            auction: None,
            rents: Vec::new(),
            ceilings: Vec::new(),
            best,
            queue: BinaryHeap::new(),
            nodes: 0,
            remembered: HashMap::new(),
            residual: f64::NEG_INFINITY,
            pruned: f64::NEG_INFINITY,
            work_on_best: 0,
            other_work: 0,
        };
        let most = feasible.places_left(&feasible.required).min(feasible.free.len());
        // A station can do no harm, so only a budget makes a smaller network worth a look.
        let is_costed = feasible.budget.is_finite() || matches!(goal, Goal::Cheapest(_));
        let fewest = if is_costed { 0 } else { most };
        let widest = if most == 0 { feasible.required.clone() } else { feasible.all_stations() };
        let bounds: Arc<[f64]> = relaxation.by_satellite(&widest).into();
        search.remembered.insert(widest, bounds.clone());
        for count in fewest..=most {
            let everywhere = Pick { group: groups.len().saturating_sub(1), count };
            search.add_family(vec![everywhere], &bounds, f64::INFINITY);
        }
        search
    }

    /// No allowed network is better than this.
    pub fn bound(&self) -> f64 {
        let waiting = self.queue.peek().map_or(f64::NEG_INFINITY, |node| node.bound);
        let of_best = self.best.as_ref().map_or(f64::NEG_INFINITY, |best| best.bound);
        waiting.max(of_best).max(self.residual).max(self.pruned)
    }

    /// A branch is worth working on if its bound is above this.
    fn cutoff(&self) -> f64 {
        match (self.goal, &self.best) {
            (Goal::Reach(target), _) => target * (1.0 - ROUNDING),
            (_, Some(best)) => best.value * (1.0 + ROUNDING + self.evaluator.question.gap),
            (_, None) => f64::NEG_INFINITY,
        }
    }

    fn takes_any(&self) -> bool {
        matches!(self.goal, Goal::Reach(_))
    }

    /// Goes on until the gap is closed, no more effort could close it, or the stop comes.
    pub fn run(&mut self, task: &mut Task) -> Result<()> {
        let stop = &self.evaluator.question.stop;
        while !stop.is_due() && self.queue.len() < MOST_WAITING {
            if let Some(best) = &self.best {
                match self.goal {
                    Goal::Reach(_) => break,
                    Goal::Best => task.stand(best.value, self.bound(), stop),
                    Goal::Cheapest(_) if best.value == 0.0 => {}
                    Goal::Cheapest(_) => {
                        task.stand_at(1.0 / best.value, 1.0 - best.value / self.bound(), stop)
                    }
                }
                if self.bound() <= self.cutoff() {
                    break;
                }
            }
            if self.queues_are_due() {
                self.count_queues();
                continue;
            }
            if let Some(effort) = self.effort_due_to_best() {
                self.work_on_best += work(effort);
                self.best = self.best.take().map(|best| match self.goal {
                    Goal::Cheapest(target) => self.evaluator.economise_again(&best, effort, target),
                    _ => self.evaluator.refine(&best, effort),
                });
                continue;
            }
            // Below the bound of a network that can be worked on no more, the gap cannot shrink.
            // But whole bookings leave networks so far below their bounds that a better may be there.
            let of_best = self.best.as_ref().map_or(f64::NEG_INFINITY, |best| best.bound);
            let goes_on = self.takes_any() || self.evaluator.has_bookings;
            let settled = if goes_on { f64::NEG_INFINITY } else { self.residual.max(of_best) };
            let Some(node) = self.pop_above(self.cutoff().max(settled)) else { break };
            match node.branch {
                Branch::New(family) => self.bound_families(family, node.bound),
                Branch::Bounded(family) => self.split(family, node.bound),
                Branch::Single(network, effort) => self.evaluate(network, effort, node.bound)?,
            }
        }
        Ok(())
    }

    fn pop_above(&mut self, least: f64) -> Option<Node> {
        self.queue.peek().filter(|node| node.bound > least)?;
        self.queue.pop()
    }

    /// The best network is worked on if its bound is the highest. Otherwise it gets half of the
    /// work for as long as its own gap is a good part of the whole.
    fn effort_due_to_best(&self) -> Option<Effort> {
        let best = self.best.as_ref()?;
        let effort = best.next_effort()?;
        let is_highest =
            self.queue.peek().is_none_or(|node| node.bound <= best.bound.max(self.residual));
        let matters = 4.0 * (best.bound - best.value) > self.bound() - best.value;
        (is_highest || matters && self.work_on_best <= self.other_work).then_some(effort)
    }

    fn push(&mut self, bound: f64, branch: Branch) {
        let by_rents = self.rents.iter().map(|rents| rents.bound(&self.richest_of(&branch, rents)));
        let bound = by_rents.fold(bound, f64::min);
        if bound <= self.cutoff() {
            self.pruned = self.pruned.max(bound);
            return;
        }
        self.nodes += 1;
        self.queue.push(Node { bound, number: self.nodes, branch });
    }

    /// Adds the family of these `picks`, unless even its cheapest network costs too much. It is part
    /// of one that has these `bounds` by satellite, and this `bound` in all.
    fn add_family(&mut self, mut picks: Vec<Pick>, bounds: &Arc<[f64]>, bound: f64) {
        picks.retain(|pick| pick.count > 0);
        let cheapest = self.stations_of(&picks, |pick| pick.count);
        if self.feasible.budget_left(&cheapest) >= 0.0 {
            let family = Family { picks, bounds: bounds.clone() };
            self.push(self.bound_of(&family, 0.0).min(bound), Branch::New(family));
        }
    }

    /// By its relaxation, if its bookings have at least this `price`.
    fn bound_of(&self, family: &Family, price: f64) -> f64 {
        let most = family.bounds.iter().sum();
        match self.goal {
            Goal::Cheapest(target) if most < target * (1.0 - ROUNDING) => 0.0,
            Goal::Cheapest(_) => inverse_cost(
                self.feasible.model.cost(&self.stations_of(&family.picks, |pick| pick.count))
                    + price,
            ),
            _ => most,
        }
    }

    /// The network of the family of these `picks` that has the highest `rents`.
    fn richest(&self, picks: &[Pick], rents: &Rents) -> Network {
        let of_pick = |pick: &Pick| {
            let mut stations = self.groups[pick.group].stations.clone();
            stations.sort_by(|a, b| rents.by_station[*b].total_cmp(&rents.by_station[*a]));
            stations.into_iter().take(pick.count)
        };
        self.feasible.required.stations().chain(picks.iter().flat_map(of_pick)).collect()
    }

    /// The network of a `branch` that has the highest bound by these `rents`.
    fn richest_of(&self, branch: &Branch, rents: &Rents) -> Network {
        match branch {
            Branch::New(family) | Branch::Bounded(family) => self.richest(&family.picks, rents),
            Branch::Single(network, _) => network.clone(),
        }
    }

    /// Whether the next work should go into the bound that counts queues. That is so if they cost the
    /// best network much, and that bound is still falling.
    fn queues_are_due(&mut self) -> bool {
        let (Goal::Best, Some(best), Some(top)) = (self.goal, &self.best, self.queue.peek()) else {
            return false;
        };
        let relaxation = self.relaxation;
        if relaxation.sum.holding_cost == 0.0 || best.effort == Effort::LEAST {
            return false;
        }
        if let [.., before, _, _, latest] = self.ceilings[..] {
            return before - latest > LEAST_PROGRESS * (latest - best.value)
                && top.bound > self.cutoff();
        }
        let alone = self
            .remembered
            .entry(best.network.clone())
            .or_insert_with(|| relaxation.by_satellite(&best.network).into());
        best.bound < (1.0 - QUEUES_MATTER) * alone.iter().sum::<f64>() && top.bound > self.cutoff()
    }

    /// Fits rents to the network that the last ones favoured most, and bounds every branch by them.
    fn count_queues(&mut self) {
        let (Some(best), Some(top)) = (&self.best, self.queue.peek()) else { return };
        let favoured = self
            .rents
            .last()
            .map_or(best.network.clone(), |last| self.richest_of(&top.branch, last));
        let Self { evaluator, relaxation, .. } = *self;
        let auction = self.auction.get_or_insert_with(|| Auction::new(evaluator, &relaxation.sum));
        let Some(rents) = auction.round(&favoured) else { return };
        let mut ceiling = f64::NEG_INFINITY;
        for mut node in std::mem::take(&mut self.queue) {
            let bound = rents.bound(&self.richest_of(&node.branch, &rents));
            (node.bound, ceiling) = (node.bound.min(bound), ceiling.max(bound));
            self.queue.push(node);
        }
        if let Some(best) = &mut self.best {
            best.bound = best.bound.min(rents.bound(&best.network)).max(best.value);
        }
        self.ceilings.push(self.ceilings.last().map_or(ceiling, |last| last.min(ceiling)));
        self.rents.push(rents);
    }

    /// The required stations, and the cheapest so many of each pick's group.
    fn stations_of(&self, picks: &[Pick], count: impl Fn(&Pick) -> usize) -> Network {
        let picked =
            picks.iter().flat_map(|pick| self.groups[pick.group].stations.iter().take(count(pick)));
        self.feasible.required.stations().chain(picked.copied()).collect()
    }

    /// Gives `first`, which has this `bound` so far, and the new families that are next in line,
    /// bounds of their own.
    fn bound_families(&mut self, first: Family, bound: f64) {
        let cutoff = self.cutoff();
        let mut families = vec![(first, bound)];
        let mut passed_over = Vec::new();
        while families.len() < BATCH
            && passed_over.len() < BATCH
            && let Some(node) = self.pop_above(cutoff)
        {
            match node.branch {
                Branch::New(family) => families.push((family, node.bound)),
                _ => passed_over.push(node),
            }
        }
        self.queue.extend(passed_over);
        let with_set = |(family, bound): (Family, f64)| {
            (self.stations_of(&family.picks, |_| usize::MAX), family, bound)
        };
        let mut families: Vec<(Network, Family, f64)> =
            families.into_iter().map(with_set).collect();
        families.retain(|(set, ..)| self.feasible.keeps_in_touch(set));
        if self.remembered.len() > MOST_REMEMBERED {
            self.remembered.clear();
            self.least_prices.clear();
        }
        let unknown: HashMap<&Network, &Family> = families
            .iter()
            .map(|(set, family, _)| (set, family))
            .filter(|(set, _)| !self.remembered.contains_key(set))
            .collect();
        let Self { evaluator, relaxation, goal, .. } = *self;
        let enough =
            if let Goal::Cheapest(target) = goal { target * (1.0 - ROUNDING) } else { cutoff };
        let lower = |(set, family): (&Network, &Family)| {
            (
                set.clone(),
                relaxation.lowered(set, &family.bounds, enough, &evaluator.question.stop).into(),
            )
        };
        self.other_work += unknown.len();
        self.remembered.par_extend(unknown.into_par_iter().map(lower));
        for (set, family, bound) in families {
            let family = Family { bounds: self.remembered[&set].clone(), ..family };
            let price = match goal {
                Goal::Cheapest(target)
                    if self.bound_of(&family, 0.0) > cutoff
                        && !evaluator.question.stop.is_due() =>
                {
                    let least = |set: &Network| {
                        evaluator.least_price(set, &relaxation.sum, target, PRICE_PRECISION)
                    };
                    *self.least_prices.entry(set).or_insert_with_key(least)
                }
                _ => 0.0,
            };
            self.push(self.bound_of(&family, price).min(bound), Branch::Bounded(family));
        }
    }

    /// Shares out the picks from the family's widest group between that group's halves.
    fn split(&mut self, Family { mut picks, bounds, .. }: Family, bound: f64) {
        let groups = self.groups;
        let size = |group: usize| groups[group].stations.len();
        let open = picks.iter().enumerate().filter(|(_, pick)| pick.count < size(pick.group));
        let spread = |pick: &Pick| groups[pick.group].spread;
        let widest = open.max_by(|a, b| spread(a.1).total_cmp(&spread(b.1)));
        let Some((index, [left, right])) =
            widest.and_then(|(index, pick)| Some((index, groups[pick.group].halves?)))
        else {
            let network = self.stations_of(&picks, |pick| pick.count);
            return self.push(bound, Branch::Single(network, Effort::LEAST));
        };
        let count = picks.swap_remove(index).count;
        for on_left in count.saturating_sub(size(right))..=count.min(size(left)) {
            let halves = [
                Pick { group: left, count: on_left },
                Pick { group: right, count: count - on_left },
            ];
            self.add_family([&picks[..], &halves].concat(), &bounds, bound);
        }
    }

    fn evaluate(&mut self, network: Network, effort: Effort, bound: f64) -> Result<()> {
        // The best network's bound is kept with it, for as long as it is the best.
        if self.best.as_ref().is_some_and(|best| best.network == network)
            || !self.feasible.keeps_in_touch(&network)
        {
            return Ok(());
        }
        self.other_work += work(effort);
        let Some(mut found) = self.evaluator.try_evaluate(&network, effort) else {
            self.push(bound, Branch::Single(network, effort));
            return Ok(());
        };
        if let Goal::Cheapest(target) = self.goal {
            found = self.evaluator.economise(found, target);
        }
        found.bound = Tolerance::default().upper_bound(found.bound.min(bound), found.value)?;
        let to_beat = match &self.best {
            Some(best) if !self.takes_any() => best.value * (1.0 + ROUNDING),
            _ => self.cutoff(),
        };
        let other = if found.value > to_beat { self.best.replace(found) } else { Some(found) };
        if let Some(other) = other {
            match other.next_effort() {
                Some(effort) => self.push(other.bound, Branch::Single(other.network, effort)),
                None => self.residual = self.residual.max(other.bound),
            }
        }
        Ok(())
    }
}

fn work(effort: Effort) -> usize {
    ROUND_WORK * (FIXED_ROUNDS + effort.rounds())
}
