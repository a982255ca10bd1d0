//! The stations that a question allows, and the rules that a network of them must keep.

use super::question::Question;
use crate::Result;
use crate::siting::{Candidates, tolerance};
use crate::study::Study;

/// Which networks are allowed. Stations are numbered by their place among the allowed ones.
#[derive(Clone)]
pub(super) struct Rules {
    /// By station.
    pub costs: Vec<f64>,
    pub required: Vec<usize>,
    pub count: usize,
    pub budget: f64,
}

impl Rules {
    pub fn cost(&self, network: &[usize]) -> f64 {
        network.iter().map(|station| self.costs[*station]).sum()
    }

    /// Rules that allow the same networks, but leave the relaxation less room. A budget for 3.99
    /// stations would else bound the best three by nearly the best four.
    pub fn tightened(mut self) -> Self {
        let money = self.budget + tolerance(self.budget);
        let mut cheapest_first = self.costs.clone();
        cheapest_first.sort_by(f64::total_cmp);
        let totals = cheapest_first.iter().scan(0.0, |total, cost| {
            *total += cost;
            Some(*total)
        });
        self.count = self.count.min(totals.take_while(|total| *total <= money).count());
        if let Some(unit) = common_unit(&self.costs) {
            self.budget = self.budget.min((money / unit).floor() * unit);
        }
        self
    }

    /// Of the cheapest network, whatever the budget.
    pub fn least_cost(&self) -> f64 {
        let cheapest = self.costs.iter().copied().fold(f64::INFINITY, f64::min);
        self.cost(&self.required).max(cheapest)
    }
}

/// The greatest whole number of thousandths that divides all `costs`, by Euclid's algorithm.
fn common_unit(costs: &[f64]) -> Option<f64> {
    let mut unit = 0;
    for cost in costs {
        let thousandths = (1e3 * cost).round();
        let mut other =
            ((thousandths / 1e3 - cost).abs() <= 1e-12 * cost).then_some(thousandths as u64)?;
        while other > 0 {
            (unit, other) = (other, unit % other);
        }
    }
    (unit > 0).then_some(unit as f64 / 1e3)
}

pub(crate) struct FeasibleSet {
    /// Their places among the study's, in rising order.
    stations: Vec<usize>,
    pub(super) rules: Rules,
}

impl FeasibleSet {
    /// Refuses a question that allows no network.
    pub fn new(question: &Question, study: &Study) -> Result<Self> {
        let given = study.find_stations(&question.network)?;
        let (required, count) = match given.len() {
            0 => (study.find_stations(&question.required)?, question.count),
            count => (given, count),
        };
        let priced = study
            .stations()
            .iter()
            .map(|place| (&place.id[..], place.cost.unwrap_or(question.default_cost)));
        let candidates = Candidates {
            stations: priced.collect(),
            required: &required,
            forbidden: &study.find_stations(&question.forbidden)?,
        };
        let mut stations = candidates.allowed(count, question.budget)?;
        if required.len() == count {
            stations = required.clone();
        }
        stations.sort_unstable();
        let rules = Rules {
            costs: stations.iter().map(|station| candidates.stations[*station].1).collect(),
            required: (0..stations.len()).filter(|k| required.contains(&stations[*k])).collect(),
            count,
            budget: question.budget.unwrap_or(f64::INFINITY),
        };
        Ok(Self { stations, rules })
    }

    pub fn stations(&self) -> &[usize] {
        &self.stations
    }

    /// The study's stations for a `network` of the search's.
    pub(super) fn of_study(&self, network: &[usize]) -> Vec<usize> {
        network.iter().map(|station| self.stations[*station]).collect()
    }

    /// Of a `network` of the study's stations.
    pub fn cost(&self, network: &[usize]) -> f64 {
        let places = network.iter().filter_map(|station| self.stations.binary_search(station).ok());
        self.rules.cost(&places.collect::<Vec<_>>())
    }

    pub fn least_cost(&self) -> f64 {
        self.rules.least_cost()
    }
}
