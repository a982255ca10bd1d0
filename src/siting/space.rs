//! The networks that a question allows. A network is a sorted list of station indices.

use super::model::Model;
use super::question::Question;
use crate::{Error, Result};

/// `network` with one more station.
pub(super) fn with(network: &[usize], station: usize) -> Vec<usize> {
    let (before, after) = network.split_at(network.partition_point(|other| *other < station));
    [before, &[station], after].concat()
}

/// `network` with one station fewer.
pub(super) fn without(network: &[usize], station: usize) -> Vec<usize> {
    network.iter().copied().filter(|other| *other != station).collect()
}

/// Values or costs this close to `size` count as equal to it.
pub(super) fn tolerance(size: f64) -> f64 {
    1e-9 * size.abs().max(1e-3)
}

#[derive(Clone)]
pub(super) struct Space<'a> {
    pub model: &'a Model<'a>,
    pub required: Vec<usize>,
    /// The stations left to choose from.
    pub free: Vec<usize>,
    /// Stations left out of `free`, each after the station that stands for it.
    pub twins: Vec<(usize, usize)>,
    pub count: usize,
    pub budget: f64,
}

impl<'a> Space<'a> {
    pub fn new(model: &'a Model, question: &Question) -> Result<Self> {
        question.check()?;
        let required = model.find_stations(&question.required)?;
        let forbidden = model.find_stations(&question.forbidden)?;
        let stations = &model.coefficients.stations;
        if let Some(both) = required.iter().find(|station| forbidden.contains(station)) {
            return Err(Error::input(format!(
                "{:?} is both required and forbidden",
                stations[*both].id
            )));
        }
        if required.len() > question.count {
            let cause = format!(
                "{} stations are required, but the count is {}",
                required.len(),
                question.count
            );
            return Err(Error::input(cause).hint("the count includes required stations: raise it"));
        }
        let (count, budget) = (question.count, question.budget.unwrap_or(f64::INFINITY));
        let mut space =
            Self { model, required, free: Vec::new(), twins: Vec::new(), count, budget };
        let mut others: Vec<usize> =
            (0..stations.len()).filter(|j| !forbidden.contains(j)).collect();
        let cheapest = others.iter().map(|j| stations[*j].cost).fold(f64::INFINITY, f64::min);
        let least = model.cost(&space.required).max(cheapest);
        if others.is_empty() {
            return Err(Error::input("every station is forbidden"));
        } else if least > budget + tolerance(budget) {
            return Err(Error::infeasible(format!("a budget of {budget} buys no network"))
                .hint(format!("the cheapest costs {least}")));
        }
        others.retain(|station| !space.required.contains(station));
        others.sort_by(|a, b| stations[*a].cost.total_cmp(&stations[*b].cost));
        for station in others {
            match space.required.iter().chain(&space.free).find(|kept| space.alike(**kept, station))
            {
                Some(&kept) => space.twins.push((kept, station)),
                None => space.free.push(station),
            }
        }
        space.free.sort_unstable();
        Ok(space)
    }

    /// A second antenna with the same view is of use only to a second satellite.
    fn alike(&self, a: usize, b: usize) -> bool {
        let view = |j: usize| {
            let phases = self.model.links.iter().enumerate();
            phases.flat_map(move |(k, links)| {
                links[j].iter().map(move |l| (k, l.segment, l.capacity))
            })
        };
        self.model.coefficients.satellites.len() == 1 && view(a).eq(view(b))
    }

    pub fn price(&self, station: usize) -> f64 {
        self.model.coefficients.stations[station].cost
    }

    /// The money left after buying `network`.
    pub fn change(&self, network: &[usize]) -> f64 {
        self.budget + tolerance(self.budget) - self.model.cost(network)
    }

    /// The free stations that can be added to `network`.
    pub fn additions(&self, network: &[usize]) -> Vec<usize> {
        let change = self.change(network);
        let fits = |j: &usize| {
            network.len() < self.count && !network.contains(j) && self.price(*j) <= change
        };
        self.free.iter().copied().filter(fits).collect()
    }

    /// Every allowed station at once, whatever the count and the budget.
    pub fn everything(&self) -> Vec<usize> {
        let mut all = [&self.required[..], &self.free].concat();
        all.sort_unstable();
        all
    }
}
