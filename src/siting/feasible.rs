//! The networks that a question allows.

use std::sync::Arc;

use super::contact_gaps::GapLimit;
use super::model::Model;
use super::network::Network;
use super::question::Question;
use super::rules::{Candidates, tolerance};
use crate::Result;

/// A station that may still be added, and the most that it can add.
#[derive(Clone, Copy)]
pub(super) struct Addition {
    pub station: usize,
    pub gain: f64,
}

pub(super) fn sort_by_gain(additions: &mut [Addition]) {
    additions.sort_by(|a, b| b.gain.total_cmp(&a.gain));
}

/// A station that is left out of the search, because one that costs no more has the same view.
#[derive(Clone, Copy)]
struct Duplicate {
    station: usize,
    original: usize,
}

#[derive(Clone)]
pub(super) struct FeasibleSet<'a> {
    pub model: &'a Model<'a>,
    pub required: Network,
    /// The stations left to choose from, sorted.
    pub free: Vec<usize>,
    pub budget: f64,
    pub gap_limit: Option<Arc<GapLimit>>,
    count: usize,
    duplicates: Vec<Duplicate>,
}

impl<'a> FeasibleSet<'a> {
    pub fn new(model: &'a Model, question: &Question) -> Result<Self> {
        question.check()?;
        let required = model.find_stations(&question.required)?;
        let forbidden = model.find_stations(&question.forbidden)?;
        let stations = model.coefficients.stations.iter();
        let candidates = Candidates {
            stations: stations.map(|station| (station.id.as_str(), station.cost)).collect(),
            required: &required.stations().collect::<Vec<_>>(),
            forbidden: &forbidden.stations().collect::<Vec<_>>(),
        };
        let allowed = candidates.allowed(question.count, question.budget)?;
        let (count, budget) = (question.count, question.budget.unwrap_or(f64::INFINITY));

        let mut free: Vec<usize> = Vec::new();
        let mut duplicates = Vec::new();
        for station in allowed.into_iter().filter(|station| !required.contains(*station)) {
            let is_alike = |kept: &usize| are_alike(model, *kept, station);
            let original = required.stations().chain(free.iter().copied()).find(is_alike);
            match original {
                Some(original) => duplicates.push(Duplicate { station, original }),
                None => free.push(station),
            }
        }
        free.sort_unstable();
        let gap_limit = question
            .max_contact_gap_min
            .map(|gap| Arc::new(GapLimit::new(model.coefficients, gap)));
        Ok(Self { model, required, free, budget, gap_limit, count, duplicates })
    }

    /// Whether no satellite goes too long with no station of `network` in view.
    pub fn keeps_in_touch(&self, network: &Network) -> bool {
        self.gap_limit.as_ref().is_none_or(|limit| limit.breaches(network).next().is_none())
    }

    pub fn allows(&self, network: &Network) -> bool {
        let all = self.all_stations();
        network.stations().all(|station| all.contains(station))
            && self.required.stations().all(|station| network.contains(station))
            && network.len() <= self.count
            && self.budget_left(network) >= 0.0
    }

    pub fn cost_of(&self, station: usize) -> f64 {
        self.model.coefficients.stations[station].cost
    }

    /// The money left after buying `network`.
    pub fn budget_left(&self, network: &Network) -> f64 {
        self.budget + tolerance(self.budget) - self.model.cost(network)
    }

    /// How many more stations `network` may have.
    pub fn places_left(&self, network: &Network) -> usize {
        self.count - network.len()
    }

    /// The most that `additions`, sorted by gain, can add in so many `places` and within `budget`.
    pub fn most_gain(&self, additions: &[Addition], places: usize, budget: f64) -> f64 {
        if budget < 0.0 {
            return f64::NEG_INFINITY;
        }
        let cost = |addition: &Addition| self.cost_of(addition.station);
        let affordable = || additions.iter().filter(|addition| cost(addition) <= budget);
        let largest = |count| affordable().take(count).map(|addition| addition.gain).sum::<f64>();
        if budget.is_infinite() {
            return largest(places);
        }
        let cheapest = affordable().map(cost).fold(f64::INFINITY, f64::min);
        let by_count = largest((budget / cheapest).min(places as f64) as usize);

        // Dantzig's bound on a knapsack: the most gain for the money first, and a part of the last.
        let gain_per_cost = |addition: &Addition| addition.gain / cost(addition).max(1e-300);
        let mut best_buys: Vec<&Addition> = affordable().collect();
        best_buys.sort_by(|a, b| gain_per_cost(b).total_cmp(&gain_per_cost(a)));
        let mut by_money = 0.0;
        let mut budget_left = budget;
        for addition in best_buys {
            let share =
                if cost(addition) <= budget_left { 1.0 } else { budget_left / cost(addition) };
            by_money += share * addition.gain;
            budget_left = (budget_left - cost(addition)).max(0.0);
        }
        by_count.min(by_money)
    }

    /// The free stations that can be added to `network`.
    pub fn additions(&self, network: &Network) -> Vec<usize> {
        if self.places_left(network) == 0 {
            return Vec::new();
        }
        let budget = self.budget_left(network);
        let fits =
            |station: &usize| !network.contains(*station) && self.cost_of(*station) <= budget;
        self.free.iter().copied().filter(fits).collect()
    }

    /// Every allowed station at once, whatever the count and the budget.
    pub fn all_stations(&self) -> Network {
        self.required.stations().chain(self.free.iter().copied()).collect()
    }

    /// The allowed networks that have a duplicate in place of one of `network`, or beside it.
    pub fn with_duplicates(&self, network: &Network) -> Vec<Network> {
        let mut found = Vec::new();
        for &Duplicate { station, original } in &self.duplicates {
            if !network.contains(original) {
                continue;
            }
            if !self.required.contains(original) {
                found.push(network.without(original).with(station));
            }
            if self.places_left(network) > 0 {
                found.push(network.with(station));
            }
        }
        found.retain(|network| self.budget_left(network) >= 0.0);
        found
    }
}

/// A second antenna with the same view is of use only to a second satellite.
fn are_alike(model: &Model, a: usize, b: usize) -> bool {
    let view = |station: usize| {
        model.links.iter().enumerate().flat_map(move |(phase, links)| {
            links[station].iter().map(move |link| (phase, link.segment, link.capacity))
        })
    };
    model.windows.is_none() && !model.is_fleet() && view(a).eq(view(b))
}
