//! A good first network: a greedy choice, improved by swaps.

use super::relaxation::Relaxation;
use super::space::{Space, tolerance, with, without};
use crate::stochastic::Stop;

/// The addition to `network` of highest `merit`, and the value with it. The first wins a tie.
pub(super) fn best_addition(
    space: &Space,
    relaxation: &Relaxation,
    network: &[usize],
    merit: impl Fn(usize, f64) -> f64,
) -> Option<(Vec<usize>, f64)> {
    let stations = space.additions(network);
    let values = relaxation.values_with(network, &stations);
    let best = stations.into_iter().zip(values).reduce(|best, next| {
        let (old, new) = (merit(best.0, best.1), merit(next.0, next.1));
        if new > old + tolerance(old) { next } else { best }
    });
    best.map(|(station, value)| (with(network, station), value))
}

pub(super) fn greedy_with_swaps(space: &Space, relaxation: &Relaxation, stop: &Stop) -> Vec<usize> {
    let ceiling = relaxation.value(&space.everything());
    let mut best = (space.required.clone(), relaxation.value(&space.required));
    loop {
        let (network, value) = &best;
        let swappable = network.iter().filter(|station| !space.required.contains(station));
        let bases = std::iter::once(network.clone()).chain(swappable.map(|j| without(network, *j)));
        // However early the stop, there must be a network to show.
        let better = bases
            .take_while(|_| network.is_empty() || !stop.is_due())
            .filter_map(|base| best_addition(space, relaxation, &base, |_, value| value))
            .find(|(_, other)| *other > value + tolerance(*value));
        match better {
            Some(next) if next.1 < ceiling - tolerance(ceiling) => best = next,
            Some(next) => return next.0,
            None => return best.0,
        }
    }
}
