//! Coefficients laid out for evaluating many networks quickly.

use std::collections::HashMap;
use std::sync::Mutex;

use rayon::prelude::*;

use super::network::Network;
use super::question::Question;
use super::windows::Windows;
use crate::segment::{Coefficients, Collection, Link, Scenario, Timeline, is_small_fleet};
use crate::time::{ExactInterval, microseconds};
use crate::words::find_name;
use crate::{Result, limits};

/// Part of a common segment, between the edges of one scenario's own windows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice {
    pub segment: usize,
    pub time: ExactInterval,
    /// Of the segment's length.
    pub share: f64,
    /// What can be collected in it.
    pub amount: f64,
}

/// The unbroken runs of slices in which something can be collected.
pub(super) fn windows(slices: &[Slice]) -> impl Iterator<Item = &[Slice]> {
    let joined =
        |a: &Slice, b: &Slice| a.time.end_us == b.time.start_us && a.amount > 0.0 && b.amount > 0.0;
    slices.chunk_by(joined).filter(|window| window[0].amount > 0.0)
}

/// A scenario, by its index, and its weight in a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Weighted {
    pub scenario: usize,
    pub weight: f64,
}

impl Weighted {
    pub fn certain(scenario: usize) -> Self {
        Self { scenario, weight: 1.0 }
    }
}

/// The siting model of some coefficients, ready to answer many questions.
pub struct Model<'a> {
    pub(crate) coefficients: &'a Coefficients,
    /// For a model in continuous time, which has no slices or links.
    pub(super) windows: Option<Windows>,
    /// By scenario and satellite: the slices of the segments that the scenario's windows touch.
    pub(super) slices: Vec<Vec<Vec<Slice>>>,
    /// By phase and station.
    pub(super) links: Vec<Vec<Vec<Link>>>,
    /// Questions that differ only in their counts or budgets value many of the same networks.
    pub(super) expectations: Mutex<HashMap<Valuation, f64>>,
}

/// What an expected value without contention depends on. The numbers are kept as their bits.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Valuation {
    pub network: Network,
    pub holding_cost: u64,
    pub buffers: Vec<u64>,
}

/// A segment in which a station of the network is in view.
#[derive(Clone, Copy)]
pub(super) struct Downlink {
    pub segment: usize,
    pub station: usize,
    pub capacity: f64,
    pub time: ExactInterval,
}

/// One satellite's best station of the network in each segment of one phase.
pub(super) struct Downlinks {
    pub all: Vec<Downlink>,
    /// By segment: the index of the first downlink in it or after it.
    pub next: Vec<u32>,
}

impl<'a> Model<'a> {
    /// Checks the coefficients and prepares them.
    pub fn new(coefficients: &'a Coefficients) -> Result<Self> {
        coefficients.check()?;
        let is_cut = coefficients.phases.iter().all(Timeline::is_cut);
        let fleet = coefficients.satellites.len();
        if is_cut && fleet == 1 {
            return Self::on_segments(coefficients);
        }
        let windows = Windows::new(coefficients);
        if is_cut && is_small_fleet(fleet, windows.count()) {
            return Self::on_segments(coefficients);
        }
        Ok(Self::with_windows(coefficients, windows))
    }

    /// The model in continuous time, whatever the size of the fleet, without the windows that are
    /// too short to book.
    pub(super) fn in_continuous_time(coefficients: &'a Coefficients, question: &Question) -> Self {
        let mut windows = Windows::new(coefficients);
        for by_station in windows.contacts.iter_mut().flatten() {
            for (contacts, station) in by_station.iter_mut().zip(&coefficients.stations) {
                let least_us =
                    microseconds(station.booking.or(question.booking).min_booking_s.unwrap_or(0.0));
                contacts.retain(|contact| {
                    microseconds(contact.end_s) - microseconds(contact.start_s) >= least_us
                });
            }
        }
        Self::with_windows(coefficients, windows)
    }

    /// Does a `job` on this model or, if the question is one for bookings or has a limit on the gaps
    /// between contacts, on the one in continuous time that those need.
    pub(super) fn suited_to<T>(&self, question: &Question, job: impl FnOnce(&Model) -> T) -> T {
        match self.needs_continuous_time(question) {
            true => job(&Model::in_continuous_time(self.coefficients, question)),
            false => job(self),
        }
    }

    pub(super) fn needs_continuous_time(&self, question: &Question) -> bool {
        self.has_bookings(question) || question.max_contact_gap_min.is_some()
    }

    /// Whether satellites download only in bookings.
    pub fn has_bookings(&self, question: &Question) -> bool {
        question.booking.is_set()
            || self.coefficients.stations.iter().any(|one| one.booking.is_set())
    }

    /// Whether the search may never close its gap, and so should have a time limit.
    pub fn is_open_ended(&self, question: &Question) -> bool {
        self.is_fleet() || self.needs_continuous_time(question)
    }

    fn with_windows(coefficients: &'a Coefficients, windows: Windows) -> Self {
        Self {
            coefficients,
            windows: Some(windows),
            slices: Vec::new(),
            links: Vec::new(),
            expectations: Mutex::default(),
        }
    }

    /// The model on cut timelines, whatever the size of the fleet.
    pub(super) fn on_segments(coefficients: &'a Coefficients) -> Result<Self> {
        let fleet = coefficients.satellites.len();
        let parts: usize =
            coefficients.scenarios.iter().map(|scenario| scenario.collections.len()).sum();
        // About a quarter of the other satellites have a station in view, and are cut there too.
        let pieces = parts as f64 * (fleet as f64 / 4.0).max(1.0);
        let shrink = "use fewer satellites or scenarios";
        limits::check("pieces of segments", pieces, limits::SITING_PIECES, shrink)?;
        let by_station = |timeline: &Timeline| {
            let mut links = vec![Vec::new(); coefficients.stations.len()];
            for link in &timeline.links {
                links[link.station].push(*link);
            }
            links
        };
        let cut =
            |scenario: &Scenario| slice(scenario, &coefficients.phases[scenario.phase], fleet);
        Ok(Self {
            coefficients,
            windows: None,
            slices: coefficients.scenarios.par_iter().map(cut).collect(),
            links: coefficients.phases.iter().map(by_station).collect(),
            expectations: Mutex::default(),
        })
    }

    /// Whether it has more than one satellite.
    pub fn is_fleet(&self) -> bool {
        self.coefficients.satellites.len() > 1
    }

    /// By satellite.
    pub(super) fn buffers(&self, question: &Question) -> Vec<f64> {
        let satellites = self.coefficients.satellites.iter();
        satellites.map(|craft| craft.buffer.unwrap_or(question.buffer)).collect()
    }

    /// By station, and no more than there are satellites.
    pub(super) fn antennas(&self, question: &Question) -> Vec<usize> {
        let fleet = self.coefficients.satellites.len();
        let stations = self.coefficients.stations.iter();
        stations
            .map(|station| station.antennas.unwrap_or(question.antennas).for_fleet(fleet))
            .collect()
    }

    /// The scenarios of positive weight, with their probabilities.
    pub(super) fn probabilities(&self) -> Vec<Weighted> {
        let weights = self.coefficients.scenarios.iter().map(|scenario| scenario.weight);
        let total: f64 = weights.clone().sum();
        let term = |(scenario, weight): (usize, f64)| Weighted { scenario, weight: weight / total };
        weights.enumerate().map(term).filter(|term| term.weight > 0.0).collect()
    }

    /// The timeline of a scenario's phase.
    pub(super) fn timeline(&self, scenario: usize) -> &Timeline {
        &self.coefficients.phases[self.coefficients.scenarios[scenario].phase]
    }

    /// The stations of these ids. Case is ignored where no id matches exactly.
    pub(super) fn find_stations(&self, ids: &[String]) -> Result<Network> {
        let known = || self.coefficients.stations.iter().map(|station| station.id.as_str());
        ids.iter().map(|id| find_name("station", id, known())).collect()
    }

    /// The same ids as the coefficients spell and order them, each once.
    pub(crate) fn station_ids(&self, ids: &[String]) -> Result<Vec<String>> {
        Ok(self.ids(&self.find_stations(ids)?))
    }

    pub(super) fn ids(&self, network: &Network) -> Vec<String> {
        network.stations().map(|station| self.coefficients.stations[station].id.clone()).collect()
    }

    pub(super) fn cost(&self, network: &Network) -> f64 {
        network.stations().fold(0.0, |sum, station| sum + self.coefficients.stations[station].cost)
    }

    /// By satellite.
    pub(super) fn downlinks(&self, phase: usize, network: &Network) -> Vec<Downlinks> {
        let timeline = &self.coefficients.phases[phase];
        let mut links: Vec<&Link> =
            network.stations().flat_map(|station| &self.links[phase][station]).collect();
        // The stable sort merges the stations' sorted runs.
        links.sort_by_key(|link| link.segment);
        let of_satellite = |satellite: usize| {
            let mut all: Vec<Downlink> = Vec::with_capacity(links.len());
            let mut next = Vec::with_capacity(timeline.segments() + 1);
            for link in links.iter().filter(|link| link.satellite == satellite) {
                let Link { segment, station, capacity, time, .. } = **link;
                let downlink = Downlink { segment, station, capacity, time };
                next.resize(segment + 1, all.len() as u32);
                match all.last_mut().filter(|last| last.segment == segment) {
                    Some(last) if capacity > last.capacity => *last = downlink,
                    Some(_) => {}
                    None => all.push(downlink),
                }
            }
            next.resize(timeline.segments() + 1, all.len() as u32);
            Downlinks { all, next }
        };
        (0..self.coefficients.satellites.len()).map(of_satellite).collect()
    }
}

/// Cuts every touched segment at all of the scenario's edges, alike for each satellite.
fn slice(scenario: &Scenario, timeline: &Timeline, fleet: usize) -> Vec<Vec<Slice>> {
    let mut parts: Vec<&Collection> = scenario.collections.iter().collect();
    parts.sort_by_key(|part| part.segment);
    let mut slices = vec![Vec::new(); fleet];
    let mut edges_us = Vec::new();
    for parts in parts.chunk_by(|a, b| a.segment == b.segment) {
        let segment = parts[0].segment;
        let whole = timeline.interval(segment);
        let times = parts.iter().map(|part| part.time).chain([whole]);
        edges_us.clear();
        edges_us.extend(times.flat_map(|time| [time.start_us, time.end_us]));
        edges_us.sort_unstable();
        edges_us.dedup();
        for (satellite, slices) in slices.iter_mut().enumerate() {
            let collections = || parts.iter().filter(|part| part.satellite == satellite);
            let is_linked =
                || timeline.links_in(segment).iter().any(|link| link.satellite == satellite);
            if collections().next().is_none() && !is_linked() {
                continue;
            }
            for pair in edges_us.windows(2) {
                let time = ExactInterval::new(pair[0], pair[1]);
                let part = collections().find(|part| part.time.covers(time));
                let amount = part.map_or(0.0, |part| part.amount * time.share_of(part.time));
                slices.push(Slice { segment, time, share: time.share_of(whole), amount });
            }
        }
    }
    slices
}
