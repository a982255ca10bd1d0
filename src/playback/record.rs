//! The playback of a study's satellites, or of a system's answer to one fire.

use rayon::prelude::*;

use super::fires::{self, ExampleFire, Outcome};
use super::tracks::{self, GroundTrack};
use crate::Result;
use crate::access::{Constraints, Site, passes};
use crate::coverage::{AlertSettings, Look, look_times};
use crate::formats::Place;
use crate::orbit::Satellite;
use crate::study::Study;
use crate::system::{self, Scenario, System};
use crate::tables::SiteKind;
use crate::time::Span;

const DAYS: f64 = 1.0;
/// A fleet of no more satellites takes hours to report a fire, and is played for longer.
const SMALL_FLEET: usize = 50;
const DAYS_OF_SMALL_FLEET: f64 = 1.5;
/// A system's first overflight may take three days.
const DAYS_OF_SYSTEM: f64 = 5.0;
/// These keep a page that holds the playback within 2 MB for it.
const MOST_POINTS: f64 = 50_000.0;
const MOST_CONTACTS: usize = 100_000;
/// Over the longer step, a low orbit's track strays about 10 km from a great circle.
const SHORTEST_STEP_S: f64 = 60.0;
const LONGEST_STEP_S: f64 = 300.0;
/// Satellites that are searched at once, which bounds the contacts in memory.
const SATELLITES_AT_ONCE: usize = 64;

/// What a system does over a short span.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Playback {
    /// When.
    pub span: Span,
    /// Between the points of a track.
    pub step_s: f64,
    /// All of them.
    pub satellites: Vec<Satellite>,
    /// By satellite. A very large fleet has them only for its first satellites.
    pub tracks: Vec<GroundTrack>,
    /// The network.
    pub stations: Vec<Place>,
    /// Their alerts are of all the satellites.
    pub fires: Vec<ExampleFire>,
}

impl Playback {
    /// The first day or so of a `study`, through the stations of these names, or through all if there are
    /// none.
    pub fn of_study(study: &Study, network: &[String], terms: &AlertSettings) -> Result<Self> {
        let days = if study.satellites().len() > SMALL_FLEET { DAYS } else { DAYS_OF_SMALL_FLEET };
        let span = Span::days(study.span().start(), study.span().duration_days().min(days))?;
        let sensors: Vec<_> =
            (0..study.satellites().len()).map(|number| study.sensor(number).clone()).collect();
        let fires = fires::draw(study, span, terms)?;
        Self::new(span, study.satellites().to_vec(), fires).played(study, &sensors, network, terms)
    }

    /// The first days of one scenario of a `system` that was chosen for this `study`, with its
    /// burns. It is the first scenario that is of a fire, if any is.
    pub fn of_system(study: &Study, system: &System) -> Result<Self> {
        let System { best, assumptions, .. } = system;
        let fire_of = |scenario: &Scenario| {
            study.targets().iter().find(|one| one.id == scenario.target && !one.is_storm())
        };
        let scenario = best.scenarios.iter().find(|scenario| fire_of(scenario).is_some());
        let scenario = scenario.unwrap_or(&best.scenarios[0]);
        let span = Span::days(scenario.at, assumptions.days.min(DAYS_OF_SYSTEM))?;
        let flights = assumptions.fly(&scenario.satellites, scenario.at)?;
        let satellites: Vec<Satellite> = (scenario.satellites.iter().zip(flights))
            .map(|(one, flight)| Satellite::from_ephemeris(&one.name, flight))
            .collect();
        let sensors: Vec<_> = (0..satellites.len())
            .map(|number| system::sensor(study, assumptions, number))
            .collect();
        let mut fires = Vec::new();
        if let Some(place) = fire_of(scenario) {
            let looks = looks_at(place, &satellites, &sensors, span)?;
            fires.push(ExampleFire::new(place, 0.0, &looks, |_| Outcome::Detected));
        }
        let network = &best.response.answer.performance.stations;
        Self::new(span, satellites, fires).played(
            study,
            &sensors,
            network,
            &AlertSettings::default(),
        )
    }

    fn new(span: Span, satellites: Vec<Satellite>, fires: Vec<ExampleFire>) -> Self {
        let even_s = satellites.len() as f64 * span.duration_s() / MOST_POINTS;
        let step_s = ((even_s / 30.0).ceil() * 30.0).clamp(SHORTEST_STEP_S, LONGEST_STEP_S);
        Self { span, step_s, satellites, tracks: Vec::new(), stations: Vec::new(), fires }
    }

    /// With its stations, its tracks and its fires' alerts.
    fn played(
        mut self,
        study: &Study,
        sensors: &[Constraints],
        network: &[String],
        terms: &AlertSettings,
    ) -> Result<Self> {
        let Self { span, step_s, .. } = self;
        let numbers = study.network(network)?;
        self.stations = numbers.iter().map(|number| study.stations()[*number].clone()).collect();
        let site = |station: &Place| station.site(study.limits(SiteKind::Station));
        let sites: Vec<Site> = self.stations.iter().map(site).collect::<Result<_>>()?;
        let most_tracks = (MOST_POINTS * step_s / span.duration_s()) as usize;
        let (mut kept, mut count) = (Vec::new(), 0);
        for (number, batch) in self.satellites.chunks(SATELLITES_AT_ONCE).enumerate() {
            let contacts = tracks::contacts(batch, &sites, span, study.rates().min_contact_s);
            for fire in &mut self.fires {
                fire.deliver(number * SATELLITES_AT_ONCE, &contacts, terms, span.duration_s());
            }
            for own in contacts {
                if kept.len() < most_tracks && count < MOST_CONTACTS {
                    count += own.len();
                    kept.push(own);
                }
            }
        }
        self.fires.iter_mut().for_each(ExampleFire::drop_looks_after_alert);
        let track = |((contacts, satellite), sensor)| GroundTrack {
            points: tracks::subpoints(satellite, sensor, span, step_s),
            contacts,
        };
        self.tracks = kept.into_par_iter().zip(&self.satellites).zip(sensors).map(track).collect();
        Ok(self)
    }
}

/// In order.
fn looks_at(
    place: &Place,
    satellites: &[Satellite],
    sensors: &[Constraints],
    span: Span,
) -> Result<Vec<Look>> {
    let mut looks = Vec::new();
    for (satellite, (flown, sensor)) in satellites.iter().zip(sensors).enumerate() {
        for pass in passes(&[(satellite, flown)], &[&place.site(sensor)?], span).concat() {
            looks.extend(look_times(pass.during).map(|time_s| Look { time_s, satellite }));
        }
    }
    looks.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    Ok(looks)
}
