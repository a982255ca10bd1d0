//! A good first network for a fleet.

use std::collections::HashSet;

use rayon::prelude::*;

use super::dispatch::ROUNDING;
use super::evaluation::Effort;
use super::evaluator::Evaluator;
use super::relaxation::Relaxation;
use crate::monitor::Stop;
use crate::siting::feasible::{Addition, sort_by_gain};
use crate::siting::{FeasibleSet, Network, Weighted, Windows};

/// Networks valued between looks at the clock. Fixed, so that threads cannot change the search.
const BATCH: usize = 4;
/// Fewer scenarios than this say little of where the targets are, however many windows they have.
const FEWEST_IN_SAMPLE: usize = 12;
/// The windows in a sample of the scenarios: enough to rank networks, in a few milliseconds each.
const SAMPLE_WINDOWS: usize = 8000;

/// `network`, and as many of `wanted` as are allowed beside it.
pub(super) fn allowed(feasible: &FeasibleSet, mut network: Network, wanted: &Network) -> Network {
    for station in wanted.stations() {
        if feasible.additions(&network).contains(&station) {
            network = network.with(station);
        }
    }
    network
}

/// An evenly spread few of the scenarios, each standing for an equal share of the probability.
pub(super) fn sample(windows: &Windows, probabilities: &[Weighted]) -> Vec<Weighted> {
    let each = (windows.count() / windows.sightings[0].len()).max(1);
    let count = (SAMPLE_WINDOWS / each).max(FEWEST_IN_SAMPLE);
    if count >= probabilities.len() {
        return probabilities.to_vec();
    }
    let mut sample = Vec::new();
    let mut reached = 0.5;
    for term in probabilities {
        let before = reached as usize;
        reached += term.weight * count as f64;
        let hits = reached as usize - before;
        if hits > 0 {
            sample.push(Weighted { weight: hits as f64 / count as f64, ..*term });
        }
    }
    sample
}

/// How far [`greedy`] goes, and by what.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Growth {
    /// By gain, until no station gains or is allowed.
    Fill,
    /// One station, by gain for its cost.
    OneBestBuy,
}

/// `network`, with the best stations added one at a time.
///
/// Gains only shrink, so only those that might still be the largest are worked out again
/// (Minoux 1978).
pub(super) fn greedy(
    feasible: &FeasibleSet,
    relaxation: &mut Relaxation,
    mut network: Network,
    growth: Growth,
    stop: &Stop,
) -> Network {
    let unknown = |&station: &usize| Addition { station, gain: f64::INFINITY };
    let mut stale: Vec<Addition> = feasible.free.iter().map(unknown).collect();
    loop {
        let value = relaxation.value(&network);
        let allowed = feasible.additions(&network);
        stale.retain(|addition| allowed.contains(&addition.station));
        let mut fresh: Vec<Addition> = Vec::new();
        while stale
            .first()
            .is_some_and(|next| fresh.first().is_none_or(|best| best.gain < next.gain))
        {
            if stop.is_due() {
                return network;
            }
            let batch: Vec<usize> =
                stale.drain(..BATCH.min(stale.len())).map(|next| next.station).collect();
            let larger: Vec<Network> = batch.iter().map(|station| network.with(*station)).collect();
            for (station, with) in batch.into_iter().zip(relaxation.values(&larger)) {
                let gain = if with > value * (1.0 + ROUNDING) { with - value } else { 0.0 };
                let cost = match growth {
                    Growth::Fill => 1.0,
                    Growth::OneBestBuy => feasible.cost_of(station).max(1e-9),
                };
                fresh.push(Addition { station, gain: gain / cost });
            }
            sort_by_gain(&mut fresh);
        }
        match fresh.first() {
            Some(best) if best.gain > 0.0 => network = network.with(best.station),
            _ => return network,
        }
        if growth == Growth::OneBestBuy {
            return network;
        }
        stale.append(&mut fresh);
        sort_by_gain(&mut stale);
    }
}

/// The next of `network` and its versions with one station less that has not been `tried`. The
/// stations of `trusted` are the last to go.
fn untried(
    feasible: &FeasibleSet,
    network: &Network,
    trusted: &Network,
    tried: &mut HashSet<Network>,
) -> Option<Network> {
    let mut swappable: Vec<usize> =
        network.stations().filter(|station| !feasible.required.contains(*station)).collect();
    swappable.sort_by_key(|station| trusted.contains(*station));
    std::iter::once(network.clone())
        .chain(swappable.into_iter().map(|station| network.without(station)))
        .find(|base| tried.insert(base.clone()))
}

/// The allowed networks that have one station more than `base`.
fn one_more(feasible: &FeasibleSet, base: &Network) -> Vec<Network> {
    let larger = feasible.additions(base).into_iter().map(|station| base.with(station));
    larger.filter(|network| feasible.keeps_in_touch(network)).collect()
}

/// `network`, after swaps of one station for as long as they raise the relaxation.
pub(super) fn swap(
    feasible: &FeasibleSet,
    relaxation: &mut Relaxation,
    mut network: Network,
    stop: &Stop,
) -> Network {
    let mut tried = HashSet::new();
    while let Some(base) = untried(feasible, &network, &feasible.required, &mut tried) {
        let others: Vec<Network> = one_more(feasible, &base);
        for batch in others.chunks(BATCH) {
            if stop.is_due() {
                return network;
            }
            for (other, value) in batch.iter().zip(relaxation.values(batch)) {
                if value > relaxation.value(&network) * (1.0 + ROUNDING) {
                    network = other.clone();
                }
            }
        }
    }
    network
}

/// `network`, after additions and swaps of one station for as long as they raise the value of
/// dispatched schedules. Where satellites queue for antennas, the relaxation cannot tell networks
/// apart, and this does.
pub(super) fn improve(
    feasible: &FeasibleSet,
    on_sample: &Evaluator,
    mut network: Network,
    trusted: &Network,
    stop: &Stop,
) -> Network {
    let value_at = |network: &Network, effort| {
        Some(on_sample.try_evaluate(network, effort).filter(|_| !stop.is_due())?.value)
    };
    let Some(mut value) = value_at(&network, Effort::QUICK) else { return network };
    let mut tried = HashSet::new();
    loop {
        let Some(base) = untried(feasible, &network, trusted, &mut tried) else { return network };
        let candidates: Vec<Network> = one_more(feasible, &base);
        // The least effort ranks them, and more decides among the first few.
        let rough: Vec<Option<f64>> =
            candidates.par_iter().map(|other| value_at(other, Effort::LEAST)).collect();
        let mut ranked: Vec<(Network, f64)> = candidates
            .into_iter()
            .zip(rough)
            .filter_map(|(other, value)| Some((other, value?)))
            .collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        for (other, _) in ranked.into_iter().take(BATCH) {
            if let Some(better) =
                value_at(&other, Effort::QUICK).filter(|found| *found > value * (1.0 + ROUNDING))
            {
                network = other;
                value = better;
            }
        }
        if stop.is_due() {
            return network;
        }
    }
}
