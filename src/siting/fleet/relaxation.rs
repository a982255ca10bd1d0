//! The value of a network if every satellite had the antennas to itself.
//!
//! It is never below the objective, and no satellite's part of it falls when a station is added.

use std::collections::HashMap;

use rayon::prelude::*;

use super::downlinks::best_rates;
use super::lots::Lots;
use super::walk::walk;
use crate::monitor::Stop;
use crate::siting::{Model, Network, WeightedSum, Windows};

pub(super) struct Relaxation<'a> {
    model: &'a Model<'a>,
    windows: &'a Windows,
    buffers: &'a [f64],
    pub sum: WeightedSum,
    known: HashMap<Network, f64>,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        model: &'a Model,
        windows: &'a Windows,
        buffers: &'a [f64],
        sum: WeightedSum,
    ) -> Self {
        Self { model, windows, buffers, sum, known: HashMap::new() }
    }

    pub fn by_satellite(&self, network: &Network) -> Vec<f64> {
        let value = |lots: &mut Lots, satellite| self.of_satellite(satellite, network, lots);
        (0..self.buffers.len()).into_par_iter().map_init(Lots::default, value).collect()
    }

    /// Bounds by satellite on `network`, from those on a `larger` one. They are made exact one by
    /// one, until their sum is down to `enough`.
    pub fn lowered(&self, network: &Network, larger: &[f64], enough: f64, stop: &Stop) -> Vec<f64> {
        let mut bounds = larger.to_vec();
        let mut total: f64 = bounds.iter().sum();
        let mut lots = Lots::default();
        for (satellite, bound) in bounds.iter_mut().enumerate() {
            if total < enough || stop.is_due() {
                break;
            }
            let exact = self.of_satellite(satellite, network, &mut lots);
            total -= *bound - exact;
            *bound = exact;
        }
        bounds
    }

    pub fn value(&mut self, network: &Network) -> f64 {
        self.values(std::slice::from_ref(network))[0]
    }

    pub fn values(&mut self, networks: &[Network]) -> Vec<f64> {
        let new: Vec<&Network> =
            networks.iter().filter(|network| !self.known.contains_key(network)).collect();
        if !new.is_empty() {
            // One satellite's windows stay in the cache for all of the networks.
            let of_satellite = |lots: &mut Lots, satellite: usize| -> Vec<f64> {
                new.iter().map(|network| self.of_satellite(satellite, network, lots)).collect()
            };
            let satellites = (0..self.buffers.len()).into_par_iter();
            let values: Vec<Vec<f64>> = satellites.map_init(Lots::default, of_satellite).collect();
            for (index, network) in new.into_iter().enumerate() {
                self.known.insert(
                    network.clone(),
                    values.iter().map(|by_network| by_network[index]).sum(),
                );
            }
        }
        networks.iter().map(|network| self.known[network]).collect()
    }

    fn of_satellite(&self, satellite: usize, network: &Network, lots: &mut Lots) -> f64 {
        let mut by_phase = vec![None; self.windows.contacts.len()];
        let mut total = 0.0;
        for term in &self.sum.scenarios {
            let phase = self.model.coefficients.scenarios[term.scenario].phase;
            let contacts = by_phase[phase].get_or_insert_with(|| {
                best_rates(&self.windows.contacts[phase][satellite], network)
            });
            lots.reset(self.buffers[satellite], self.sum.holding_cost);
            walk(&self.windows.sightings[satellite][term.scenario], &contacts[..], lots, &mut ());
            total += term.weight * lots.value;
        }
        total
    }
}
