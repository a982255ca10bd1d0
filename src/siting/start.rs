//! A good first network: a greedy choice, improved by swaps.

use super::feasible::FeasibleSet;
use super::network::{Network, Valued};
use super::relaxation::Relaxation;
use super::rules::tolerance;
use crate::stochastic::Stop;

/// `network` with the station of highest `merit`, which is given the station and the value with
/// it. The first wins a tie.
pub(super) fn best_addition(
    feasible: &FeasibleSet,
    relaxation: &Relaxation,
    network: &Network,
    merit: impl Fn(usize, f64) -> f64,
) -> Option<Valued> {
    let stations = feasible.additions(network);
    let values = relaxation.values_with(network, &stations);
    let merit_of = |index: usize| merit(stations[index], values[index]);
    let best = (0..stations.len()).reduce(|best, next| {
        if merit_of(next) > merit_of(best) + tolerance(merit_of(best)) { next } else { best }
    })?;
    Some(Valued { network: network.with(stations[best]), value: values[best] })
}

pub(super) fn greedy_with_swaps(
    feasible: &FeasibleSet,
    relaxation: &Relaxation,
    stop: &Stop,
) -> Network {
    let ceiling = relaxation.value(&feasible.all_stations());
    let mut network = feasible.required.clone();
    let mut value = relaxation.value(&network);
    loop {
        let swappable = network.stations().filter(|station| !feasible.required.contains(*station));
        let with_one_less = swappable.map(|station| network.without(station));
        let better = std::iter::once(network.clone())
            .chain(with_one_less)
            // However early the stop, there must be a network to show.
            .take_while(|_| network.is_empty() || !stop.is_due())
            .filter_map(|base| best_addition(feasible, relaxation, &base, |_, value| value))
            .find(|other| other.value > value + tolerance(value));
        let Some(better) = better else { return network };
        Valued { network, value } = better;
        if value >= ceiling - tolerance(ceiling) {
            return network;
        }
    }
}
