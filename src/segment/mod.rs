//! The siting model's coefficients: what can be collected and downloaded in each segment.
//!
//! Station windows are the same in every scenario, so they cut the span once, into a
//! [`Timeline`]. A scenario's own windows cut those segments further.

mod check;

use crate::earth::Geodetic;
use crate::time::{Time, microseconds};

/// A satellite, as the siting model sees it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Spacecraft {
    /// Its name.
    pub id: String,
    /// Its own buffer, if it differs from the one that siting is given.
    pub buffer: Option<f64>,
}

impl Spacecraft {
    /// A satellite with no buffer of its own.
    pub fn new(id: &str) -> Self {
        Self { id: id.to_owned(), buffer: None }
    }
}

/// A station that may be chosen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// Its id.
    pub id: String,
    /// What it costs, in any one currency.
    pub cost: f64,
    /// Where it is, for maps.
    pub position: Option<Geodetic>,
}

impl Candidate {
    /// A station that costs 1.
    pub fn new(id: &str) -> Self {
        Self { id: id.to_owned(), cost: 1.0, position: None }
    }
}

/// A window in which a satellite can move data at a steady rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    /// An index into [`Coefficients::satellites`].
    pub satellite: usize,
    /// Seconds from the start of the span.
    pub start_s: f64,
    /// Seconds from the start of the span.
    pub end_s: f64,
    /// Units a second.
    pub rate: f64,
}

/// The coefficient c: what one satellite can send to one station in one segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub segment: usize,
    pub satellite: usize,
    pub station: usize,
    pub capacity: f64,
}

/// The coefficient d: what one satellite can collect in part of one segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Collection {
    pub segment: usize,
    pub satellite: usize,
    pub start_us: i64,
    pub end_us: i64,
    pub amount: f64,
}

/// The segments and download capacities that all scenarios of one orbit phase share.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Timeline {
    /// Microseconds from the start; integers, so that equal rates stay exactly equal.
    pub(crate) edges_us: Vec<i64>,
    /// Sorted by segment, satellite and station.
    pub(crate) links: Vec<Link>,
}

impl Timeline {
    /// Cuts `duration_s` at the edges of `contacts`, each a station's index and its window.
    pub fn new(duration_s: f64, contacts: &[(usize, Flow)]) -> Self {
        let end = microseconds(duration_s);
        let edges = contacts.iter().flat_map(|(_, flow)| [flow.start_s, flow.end_s]);
        let mut edges_us: Vec<i64> = edges.map(|s| microseconds(s).clamp(0, end.max(0))).collect();
        edges_us.extend([0, end]);
        edges_us.sort_unstable();
        edges_us.dedup();
        let mut timeline = Self { edges_us, links: Vec::new() };
        let mut links = Vec::new();
        for &(station, flow) in contacts {
            links.extend(timeline.cut(flow).map(|part| Link {
                segment: part.segment,
                satellite: part.satellite,
                station,
                capacity: part.amount,
            }));
        }
        links.sort_by_key(|link| (link.segment, link.satellite, link.station));
        timeline.links = links;
        timeline
    }

    /// How many segments there are.
    pub fn segments(&self) -> usize {
        self.edges_us.len().saturating_sub(1)
    }

    /// From the start of the span to the end of the last segment.
    pub fn duration_s(&self) -> f64 {
        self.edges_us.last().map_or(0.0, |end| *end as f64 / 1e6)
    }

    pub(crate) fn length_s(&self, segment: usize) -> f64 {
        (self.edges_us[segment + 1] - self.edges_us[segment]) as f64 / 1e6
    }

    /// The parts of a window in each segment that it overlaps.
    fn cut(&self, flow: Flow) -> impl Iterator<Item = Collection> + '_ {
        let (from, to) = (microseconds(flow.start_s), microseconds(flow.end_s));
        let first = self.edges_us.partition_point(|edge| *edge <= from).max(1) - 1;
        (first..self.segments()).map_while(move |segment| {
            let start_us = from.max(self.edges_us[segment]);
            let end_us = to.min(self.edges_us[segment + 1]);
            let amount = flow.rate * ((end_us - start_us) as f64 / 1e6);
            let satellite = flow.satellite;
            (start_us < end_us).then_some(Collection {
                segment,
                satellite,
                start_us,
                end_us,
                amount,
            })
        })
    }
}

/// What a scenario stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScenarioKind {
    /// A fixed target.
    Fire,
    /// A moving target.
    Storm,
    /// The fire at the mean position, with weight 0, for the value of the stochastic solution.
    Mean,
}

/// One disaster that may happen, at one orbit phase.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Scenario {
    /// Its id.
    pub id: String,
    /// What it stands for.
    pub kind: ScenarioKind,
    /// Its weight; weights need not add up to 1.
    pub weight: f64,
    /// An index into [`Coefficients::phases`].
    pub phase: usize,
    /// Sorted by satellite and time.
    pub(crate) collections: Vec<Collection>,
}

impl Scenario {
    /// The sum of its coefficients d.
    pub fn collectable(&self) -> f64 {
        self.collections.iter().map(|part| part.amount).sum()
    }
}

/// Everything that the siting model knows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coefficients {
    /// The start of the span.
    pub start: Time,
    /// Whether a unit of data is a gigabyte, rather than abstract.
    pub in_gigabytes: bool,
    /// The satellites.
    pub satellites: Vec<Spacecraft>,
    /// The candidate stations.
    pub stations: Vec<Candidate>,
    /// One timeline for each orbit phase.
    pub phases: Vec<Timeline>,
    /// The scenarios.
    pub scenarios: Vec<Scenario>,
}

impl Coefficients {
    /// Coefficients with no phases or scenarios yet.
    pub fn new(start: Time, satellites: Vec<Spacecraft>, stations: Vec<Candidate>) -> Self {
        let (phases, scenarios) = (Vec::new(), Vec::new());
        Self { start, in_gigabytes: false, satellites, stations, phases, scenarios }
    }

    /// Adds a scenario to the latest phase, from the windows in which its target can be seen.
    pub fn add_scenario(&mut self, id: &str, kind: ScenarioKind, weight: f64, windows: &[Flow]) {
        let cut =
            |timeline: &Timeline| windows.iter().flat_map(|flow| timeline.cut(*flow)).collect();
        let mut collections: Vec<Collection> = self.phases.last().map(cut).unwrap_or_default();
        collections.sort_by_key(|part| (part.satellite, part.start_us));
        let phase = self.phases.len().saturating_sub(1);
        self.scenarios.push(Scenario { id: id.to_owned(), kind, weight, phase, collections });
    }

    /// The sum of the coefficients c of each station in one phase.
    pub fn capacity_by_station(&self, phase: usize) -> Vec<f64> {
        let mut totals = vec![0.0; self.stations.len()];
        for link in self.phases.get(phase).iter().flat_map(|timeline| &timeline.links) {
            totals[link.station] += link.capacity;
        }
        totals
    }
}
