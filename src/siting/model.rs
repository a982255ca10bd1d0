//! Coefficients laid out for evaluating many networks quickly.

use rayon::prelude::*;

use crate::segment::{Coefficients, Link, Scenario, Timeline};
use crate::{Error, Result, limits};

/// Part of a common segment, between the edges of one scenario's own windows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slice {
    pub segment: usize,
    pub start_us: i64,
    pub end_us: i64,
    /// Of the segment's length.
    pub share: f64,
    /// What can be collected in it.
    pub amount: f64,
}

pub(super) fn middle_s(start_us: i64, end_us: i64) -> f64 {
    (start_us + end_us) as f64 * 0.5e-6
}

/// The unbroken runs of slices in which something can be collected.
pub(super) fn windows(slices: &[Slice]) -> impl Iterator<Item = &[Slice]> {
    let joined = |a: &Slice, b: &Slice| a.end_us == b.start_us && a.amount > 0.0 && b.amount > 0.0;
    slices.chunk_by(joined).filter(|window| window[0].amount > 0.0)
}

/// The siting model of some coefficients, ready to answer many questions.
pub struct Model<'a> {
    pub(super) coefficients: &'a Coefficients,
    /// By scenario and satellite: the slices of the segments that the scenario's windows touch.
    pub(super) slices: Vec<Vec<Vec<Slice>>>,
    /// By phase and station.
    pub(super) links: Vec<Vec<Vec<Link>>>,
}

/// A segment in which an open station is in view.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub segment: usize,
    pub station: usize,
    pub capacity: f64,
    pub start_us: i64,
    pub end_us: i64,
}

/// One satellite's best open station in each segment of one phase.
pub(super) struct Openings {
    pub all: Vec<Opening>,
    /// By segment: the index of the first opening in it or after it.
    pub next: Vec<u32>,
}

impl<'a> Model<'a> {
    /// Checks the coefficients and prepares them.
    pub fn new(coefficients: &'a Coefficients) -> Result<Self> {
        coefficients.check()?;
        let fleet = coefficients.satellites.len();
        let parts: usize =
            coefficients.scenarios.iter().map(|scenario| scenario.collections.len()).sum();
        // About a quarter of the other satellites have a station in view, and are cut there too.
        let pieces = parts as f64 * (fleet as f64 / 4.0).max(1.0);
        limits::check(
            "pieces of segments",
            pieces,
            limits::SITING_PIECES,
            "use fewer satellites or scenarios",
        )?;
        let by_station = |timeline: &Timeline| {
            let mut links = vec![Vec::new(); coefficients.stations.len()];
            timeline.links.iter().for_each(|link| links[link.station].push(*link));
            links
        };
        let cut =
            |scenario: &Scenario| slice(scenario, &coefficients.phases[scenario.phase], fleet);
        Ok(Self {
            coefficients,
            slices: coefficients.scenarios.par_iter().map(cut).collect(),
            links: coefficients.phases.iter().map(by_station).collect(),
        })
    }

    /// The scenarios of positive weight, with their probabilities.
    pub(super) fn probabilities(&self) -> Vec<(usize, f64)> {
        let weights = self.coefficients.scenarios.iter().map(|scenario| scenario.weight);
        let total: f64 = weights.clone().sum();
        weights.map(|weight| weight / total).enumerate().filter(|(_, p)| *p > 0.0).collect()
    }

    /// The sorted indices of stations by id. Case is ignored where no id matches exactly.
    pub(super) fn find_stations(&self, ids: &[String]) -> Result<Vec<usize>> {
        let known = || self.coefficients.stations.iter().map(|station| station.id.as_str());
        let find = |id: &String| {
            let exact = known().position(|other| other == id);
            let found = exact.or_else(|| known().position(|other| other.eq_ignore_ascii_case(id)));
            found.ok_or_else(|| Error::unknown("station", id, known()))
        };
        let mut indices = ids.iter().map(find).collect::<Result<Vec<_>>>()?;
        indices.sort_unstable();
        indices.dedup();
        Ok(indices)
    }

    pub(super) fn ids(&self, network: &[usize]) -> Vec<String> {
        network.iter().map(|station| self.coefficients.stations[*station].id.clone()).collect()
    }

    pub(super) fn cost(&self, network: &[usize]) -> f64 {
        network.iter().fold(0.0, |sum, station| sum + self.coefficients.stations[*station].cost)
    }

    /// By satellite.
    pub(super) fn openings(&self, phase: usize, network: &[usize]) -> Vec<Openings> {
        let timeline = &self.coefficients.phases[phase];
        let mut links: Vec<&Link> = network.iter().flat_map(|j| &self.links[phase][*j]).collect();
        // The stable sort merges the stations' sorted runs.
        links.sort_by_key(|link| link.segment);
        let of = |satellite: usize| {
            let mut all: Vec<Opening> = Vec::with_capacity(links.len());
            let mut next = Vec::with_capacity(timeline.segments() + 1);
            for link in links.iter().filter(|link| link.satellite == satellite) {
                let Link { segment, station, capacity, .. } = **link;
                let (start_us, end_us) =
                    (timeline.edges_us[segment], timeline.edges_us[segment + 1]);
                let opening = Opening { segment, station, capacity, start_us, end_us };
                next.resize(segment + 1, all.len() as u32);
                match all.last_mut().filter(|last| last.segment == segment) {
                    Some(last) if capacity > last.capacity => *last = opening,
                    Some(_) => {}
                    None => all.push(opening),
                }
            }
            next.resize(timeline.segments() + 1, all.len() as u32);
            Openings { all, next }
        };
        (0..self.coefficients.satellites.len()).map(of).collect()
    }
}

/// The links of one segment.
pub(super) fn links_in(timeline: &Timeline, segment: usize) -> &[Link] {
    let first = timeline.links.partition_point(|link| link.segment < segment);
    let count = timeline.links[first..].iter().take_while(|link| link.segment == segment).count();
    &timeline.links[first..first + count]
}

/// Cuts every touched segment at all of the scenario's edges, alike for each satellite.
fn slice(scenario: &Scenario, timeline: &Timeline, fleet: usize) -> Vec<Vec<Slice>> {
    let mut parts: Vec<_> = scenario.collections.iter().collect();
    parts.sort_by_key(|part| part.segment);
    let mut slices = vec![Vec::new(); fleet];
    let mut edges = Vec::new();
    for parts in parts.chunk_by(|a, b| a.segment == b.segment) {
        let segment = parts[0].segment;
        let (from, to) = (timeline.edges_us[segment], timeline.edges_us[segment + 1]);
        edges.clear();
        edges.extend(parts.iter().flat_map(|part| [part.start_us, part.end_us]).chain([from, to]));
        edges.sort_unstable();
        edges.dedup();
        for (satellite, slices) in slices.iter_mut().enumerate() {
            let own = || parts.iter().filter(|part| part.satellite == satellite);
            let linked = || links_in(timeline, segment).iter().any(|l| l.satellite == satellite);
            if own().next().is_none() && !linked() {
                continue;
            }
            for pair in edges.windows(2) {
                let (start_us, end_us) = (pair[0], pair[1]);
                let share_of = |length: i64| (end_us - start_us) as f64 / length as f64;
                let part = own().find(|part| part.start_us <= start_us && end_us <= part.end_us);
                let amount = part.map_or(0.0, |p| p.amount * share_of(p.end_us - p.start_us));
                slices.push(Slice {
                    segment,
                    start_us,
                    end_us,
                    share: share_of(to - from),
                    amount,
                });
            }
        }
    }
    slices
}
