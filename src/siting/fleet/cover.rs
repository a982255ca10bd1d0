//! A first network that keeps every satellite in touch, or why there is none.
//!
//! Some station must be in view early in each gap that is too long, so the search branches on those
//! stations, as for a hitting set.

use rayon::prelude::*;

use crate::monitor::Stop;
use crate::siting::contact_gaps::GapLimit;
use crate::siting::{FeasibleSet, Network};
use crate::{Error, Result};

/// The first dive, and its near neighbours, are searched however soon the stop comes.
const SURE_STEPS: usize = 200;

struct Search<'a> {
    feasible: &'a FeasibleSet<'a>,
    limit: &'a GapLimit,
    stop: &'a Stop,
    /// The network at the end of the first dive.
    greedy: Option<Network>,
    steps: usize,
    was_stopped: bool,
}

/// The required stations, and any more that the limit on the gaps needs.
pub(super) fn in_touch(feasible: &FeasibleSet, stop: &Stop) -> Result<Network> {
    let Some(limit) = feasible.gap_limit.as_deref() else { return Ok(feasible.required.clone()) };
    let coefficients = feasible.model.coefficients;
    let wanted = format!("keeps every gap between contacts within {} min", limit.longest_s / 60.0);
    if let Some(gap) = limit.worst(&feasible.all_stations()) {
        let cause = format!(
            "no network {wanted}: with every allowed station, {}",
            gap.describe(coefficients)
        );
        return Err(
            Error::infeasible(cause).hint("raise --max-contact-gap to that, or add candidates")
        );
    }
    let mut search = Search { feasible, limit, stop, greedy: None, steps: 0, was_stopped: false };
    if let Some(network) = search.complete(&feasible.required, &[]) {
        return Ok(network);
    }
    let nearest = search.greedy.unwrap_or_default();
    let gap = limit.worst(&nearest).map(|gap| gap.describe(coefficients)).unwrap_or_default();
    let (verdict, mend) = match search.was_stopped {
        true => ("was found in the time that", "raise the time limit, the count or the budget"),
        false => {
            ("within the count and the budget", "raise the count, the budget or --max-contact-gap")
        }
    };
    let stations = feasible.model.ids(&nearest).join(", ");
    Err(Error::infeasible(format!("no network {verdict} {wanted}: with {stations}, {gap}"))
        .hint(mend))
}

impl Search<'_> {
    /// A network that has `network` in it, and none of the `tried` stations.
    fn complete(&mut self, network: &Network, tried: &[usize]) -> Option<Network> {
        let Some(gap) = self.limit.breaches(network).next() else { return Some(network.clone()) };
        let mut stations = self.feasible.additions(network);
        stations.retain(|station| !tried.contains(station) && self.limit.may_mend(&gap, *station));
        if stations.is_empty() {
            self.greedy.get_or_insert_with(|| network.clone());
            return None;
        }
        // For the last place, only the first dive needs the best first.
        if self.feasible.places_left(network) > 1 || self.greedy.is_none() {
            let excess_s =
                |station: &usize| (self.limit.excess_s(&network.with(*station)), *station);
            let mut ranked: Vec<(f64, usize)> = stations.par_iter().map(excess_s).collect();
            ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
            stations = ranked.into_iter().map(|(_, station)| station).collect();
        }
        let mut tried = tried.to_vec();
        for station in stations {
            self.steps += 1;
            if self.steps > SURE_STEPS && self.greedy.is_some() && self.stop.is_due() {
                self.was_stopped = true;
                return None;
            }
            if let Some(found) = self.complete(&network.with(station), &tried) {
                return Some(found);
            }
            tried.push(station);
        }
        None
    }
}
