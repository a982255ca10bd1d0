//! The candidate stations as a tree of groups, in which those that serve alike are together.
//!
//! A whole group then does little better than its best member, so its value is a close bound on
//! any choice from it. The grouping decides only how fast the search is.

use rayon::prelude::*;

use super::lots::Lots;
use super::walk::walk;
use crate::siting::{FeasibleSet, Weighted, Window, Windows};

/// The sightings on which stations are compared: enough to tell neighbours from the rest.
const PROBES: usize = 1024;
/// Even for volume, stations differ in how soon they take the data. This is over six hours.
const PROBE_HOLDING_COST: f64 = 1.0 / 21_600.0;

pub(super) struct Group {
    /// The cheapest first.
    pub stations: Vec<usize>,
    /// The two groups that it is made of, unless it is one station.
    pub halves: Option<[usize; 2]>,
    /// How much its members differ.
    pub spread: f64,
}

/// The least and the most that a group's members deliver of each probe.
struct Envelope {
    group: usize,
    least: Vec<f32>,
    most: Vec<f32>,
}

impl Envelope {
    fn spread_with(&self, other: &Self) -> f32 {
        let most = self.most.iter().zip(&other.most).map(|(a, b)| a.max(*b));
        let least = self.least.iter().zip(&other.least).map(|(a, b)| a.min(*b));
        most.zip(least).map(|(most, least)| most - least).sum()
    }

    fn absorb(&mut self, other: &Self) {
        self.most.iter_mut().zip(&other.most).for_each(|(a, b)| *a = a.max(*b));
        self.least.iter_mut().zip(&other.least).for_each(|(a, b)| *a = a.min(*b));
    }
}

/// The groups of the free stations. The last holds them all.
///
/// Groups that are each other's nearest are joined, along a chain of nearest neighbours (Murtagh
/// 1983), which takes time in the square of the stations.
pub(super) fn tree(
    feasible: &FeasibleSet,
    windows: &Windows,
    scenarios: &[Weighted],
) -> Vec<Group> {
    let single = |&station| Group { stations: vec![station], halves: None, spread: 0.0 };
    let mut groups: Vec<Group> = feasible.free.iter().map(single).collect();
    let mut apart = envelopes(feasible, windows, scenarios);
    let mut chain: Vec<Envelope> = Vec::new();
    while apart.len() + chain.len() > 1 {
        let Some(mut last) = chain.pop().or_else(|| apart.pop()) else { break };
        let spreads: Vec<f32> = apart.par_iter().map(|other| last.spread_with(other)).collect();
        let nearest = spreads.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let back = chain.last().map_or(f32::INFINITY, |before| last.spread_with(before));
        if let Some((index, _)) = nearest.filter(|(_, spread)| *spread < back) {
            chain.extend([last, apart.swap_remove(index)]);
        } else if let Some(before) = chain.pop() {
            let halves = [before.group, last.group];
            let mut stations = halves.map(|half| &groups[half].stations[..]).concat();
            stations.sort_by(|a, b| feasible.cost_of(*a).total_cmp(&feasible.cost_of(*b)));
            last.absorb(&before);
            last.group = groups.len();
            groups.push(Group { stations, halves: Some(halves), spread: f64::from(back) });
            apart.push(last);
        }
    }
    groups
}

/// What each free station would deliver alone of each probe, if that were the only sighting.
fn envelopes(feasible: &FeasibleSet, windows: &Windows, scenarios: &[Weighted]) -> Vec<Envelope> {
    let all = windows.sightings.iter().enumerate().flat_map(|(satellite, by_scenario)| {
        scenarios.iter().flat_map(move |term| {
            let phase = feasible.model.coefficients.scenarios[term.scenario].phase;
            by_scenario[term.scenario].iter().map(move |sighting| (phase, satellite, sighting))
        })
    });
    let probes: Vec<_> = all.clone().step_by(all.count().div_ceil(PROBES).max(1)).collect();
    let envelope = |lots: &mut Lots, (group, &station): (usize, &usize)| {
        let deliver = |&(phase, satellite, sighting): &(usize, usize, &Window)| {
            let contacts: &[Window] = &windows.contacts[phase][satellite][station];
            let over = contacts.partition_point(|contact| contact.end_s <= sighting.start_s);
            lots.reset(f64::INFINITY, PROBE_HOLDING_COST);
            walk(&[*sighting], &contacts[over..], lots, &mut ());
            lots.value as f32
        };
        let most: Vec<f32> = probes.iter().map(deliver).collect();
        Envelope { group, least: most.clone(), most }
    };
    feasible.free.par_iter().enumerate().map_init(Lots::default, envelope).collect()
}
