//! Satellites, candidate stations and scenarios, with their coefficients.

use super::antennas::Antennas;
use super::booking::BookingRules;
use super::timeline::{Collection, Flow, Link, Timeline};
use crate::earth::Geodetic;
use crate::time::Time;
use crate::{Result, limits};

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
    /// Its own antennas, if they differ from those that siting is given.
    pub antennas: Option<Antennas>,
    /// Its own, where they differ from those that siting is given.
    pub booking: BookingRules,
}

impl Candidate {
    /// A station that costs 1.
    pub fn new(id: &str) -> Self {
        Self {
            id: id.to_owned(),
            cost: 1.0,
            position: None,
            antennas: None,
            booking: BookingRules::default(),
        }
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
        collections.sort_by_key(|part| (part.satellite, part.time.start_us));
        let phase = self.phases.len().saturating_sub(1);
        self.scenarios.push(Scenario { id: id.to_owned(), kind, weight, phase, collections });
    }

    /// The same model with only the stations of these `ids`, in their order.
    pub(crate) fn with_only(&self, ids: &[String]) -> Self {
        let place = |station: &Candidate| ids.iter().position(|id| *id == station.id);
        let places: Vec<Option<usize>> = self.stations.iter().map(place).collect();
        let timeline = |whole: &Timeline| {
            let kept = |link: &Link| Some(Link { station: places[link.station]?, ..*link });
            let links = whole.links.iter().filter_map(kept).collect();
            let mut timeline = Timeline { edges_us: whole.edges_us.clone(), links };
            timeline.sort_links();
            timeline
        };
        let station = |id: &String| self.stations.iter().find(|station| station.id == *id).cloned();
        Self {
            satellites: self.satellites.clone(),
            stations: ids.iter().filter_map(station).collect(),
            phases: self.phases.iter().map(timeline).collect(),
            scenarios: self.scenarios.clone(),
            ..*self
        }
    }

    /// The same model with each timeline cut at the edges of all its downloads.
    pub(crate) fn with_timelines_cut(&self) -> Result<Self> {
        let mut cut =
            Self { phases: Vec::new(), scenarios: self.scenarios.clone(), ..self.clone() };
        for (phase, timeline) in self.phases.iter().enumerate() {
            // Each window is cut by the edges, two for each contact, that fall inside it.
            let edges_a_second = 2.0 * timeline.links.len() as f64 / timeline.duration_s();
            let scenarios = self.scenarios.iter().filter(|scenario| scenario.phase == phase);
            let collections = scenarios.flat_map(|scenario| &scenario.collections);
            let times = timeline
                .links
                .iter()
                .map(|link| link.time)
                .chain(collections.map(|part| part.time));
            let pieces = times.map(|time| 1.0 + edges_a_second * time.duration_s()).sum();
            let shrink = "use the L-shaped method, or fewer satellites, stations, targets or days";
            limits::check(
                "variables in the extensive form",
                pieces,
                limits::EXTENSIVE_VARIABLES,
                shrink,
            )?;
            let contact =
                |link: &Link| (link.station, Flow::of(link.satellite, link.time, link.capacity));
            let contacts: Vec<_> = timeline.links.iter().map(contact).collect();
            cut.phases.push(Timeline::new(timeline.duration_s(), &contacts));
        }
        for scenario in &mut cut.scenarios {
            let flows = scenario
                .collections
                .iter()
                .map(|part| Flow::of(part.satellite, part.time, part.amount));
            scenario.collections =
                flows.flat_map(|flow| cut.phases[scenario.phase].cut(flow)).collect();
        }
        Ok(cut)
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

/// Whether so many satellites, with so many `windows` over all scenarios' targets, can share one
/// cut timeline. An LP then settles their claims on the antennas exactly, and within a second.
pub(crate) fn is_small_fleet(satellites: usize, windows: usize) -> bool {
    satellites == 1 || satellites <= 4 && satellites * windows <= 400
}
