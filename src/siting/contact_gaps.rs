//! The longest that a satellite goes with no station in view, and networks that keep it short.

use super::network::Network;
use super::windows::{Window, Windows};
use crate::segment::Coefficients;
use crate::time::{Interval, after, brief};

/// A time in which one satellite has no station in view.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    phase: usize,
    satellite: usize,
    pub during: Interval,
}

impl Gap {
    pub fn describe(&self, coefficients: &Coefficients) -> String {
        format!(
            "{} goes {:.1} min with no station in view, from {}{}",
            coefficients.satellites[self.satellite].id,
            (self.during.duration_s() / 6.0).ceil() / 10.0,
            brief(after(coefficients.start, self.during.start_s)),
            if self.phase == 0 { String::new() } else { format!(" in phase {}", self.phase) }
        )
    }
}

/// A limit on the gaps. The times before the first contact and after the last count too.
pub(super) struct GapLimit {
    pub longest_s: f64,
    /// By phase, satellite and station.
    contacts: Vec<Vec<Vec<Vec<Window>>>>,
    duration_s: f64,
}

impl GapLimit {
    pub fn new(coefficients: &Coefficients, longest_min: f64) -> Self {
        let Windows { contacts, duration_s, .. } = Windows::new(coefficients);
        Self { longest_s: 60.0 * longest_min, contacts, duration_s }
    }

    /// The gaps of `network` that are too long.
    pub fn breaches<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = Gap> + 'a {
        let of_satellite = move |phase: usize, satellite: usize| {
            let by_station = &self.contacts[phase][satellite];
            let windows = network.stations().flat_map(|station| &by_station[station]);
            let mut edges: Vec<(f64, f64)> = windows.map(|one| (one.start_s, one.end_s)).collect();
            edges.sort_by(|a, b| a.0.total_cmp(&b.0));
            edges.push((self.duration_s, self.duration_s));
            let mut seen_until_s = 0.0_f64;
            edges.into_iter().filter_map(move |(start_s, end_s)| {
                let during = Interval::new(seen_until_s, start_s);
                seen_until_s = seen_until_s.max(end_s);
                (during.duration_s() > self.longest_s).then_some(Gap { phase, satellite, during })
            })
        };
        let phases = self.contacts.iter().enumerate();
        phases.flat_map(move |(phase, all)| {
            (0..all.len()).flat_map(move |one| of_satellite(phase, one))
        })
    }

    /// The longest of them.
    pub fn worst(&self, network: &Network) -> Option<Gap> {
        self.breaches(network)
            .max_by(|a, b| a.during.duration_s().total_cmp(&b.during.duration_s()))
    }

    /// By how much they are too long, in all.
    pub fn excess_s(&self, network: &Network) -> f64 {
        self.breaches(network).map(|gap| gap.during.duration_s() - self.longest_s).sum()
    }

    /// Whether `station` is in view early enough in a `gap`. Any network that mends it has one that is.
    pub fn may_mend(&self, gap: &Gap, station: usize) -> bool {
        let from_s = gap.during.start_s;
        let windows = &self.contacts[gap.phase][gap.satellite][station];
        windows.iter().any(|one| one.end_s > from_s && one.start_s <= from_s + self.longest_s)
    }
}
