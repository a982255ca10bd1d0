//! One network in one phase, and one scenario of it.

use super::bookings::Grid;
use super::downlinks::Downlinks;
use crate::siting::Window;

/// One network's contacts and antennas in one phase.
pub(super) struct NetworkContacts<'a> {
    pub grid: Grid,
    /// The network's stations, in order.
    pub stations: Vec<usize>,
    /// By place: its count, unless it has enough for all.
    pub antennas: Vec<Option<usize>>,
    /// By place.
    pub best_rates: Vec<f64>,
    /// By satellite.
    pub downlinks: Vec<Downlinks>,
    /// By satellite.
    pub buffers: &'a [f64],
}

/// The second stage of one scenario.
#[derive(Clone, Copy)]
pub(super) struct Subproblem<'a> {
    pub contacts: &'a NetworkContacts<'a>,
    /// By satellite.
    pub sightings: &'a [&'a [Window]],
    pub holding_cost: f64,
}
