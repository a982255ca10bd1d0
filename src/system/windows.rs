//! From each scenario's flights to its windows, and from those to the siting model's coefficients.

use rayon::prelude::*;

use super::outcome::Assumptions;
use super::payload::{hardware_of, sensor};
use super::scenario::Ignition;
use crate::Result;
use crate::access::{Constraints, Fix, Pass, Site, join, passes};
use crate::compare::nominal_reference;
use crate::formats::Place;
use crate::orbit::{Ephemeris, Satellite};
use crate::plan::Manoeuvres;
use crate::segment::{Coefficients, Flow, ScenarioKind, Spacecraft, Timeline};
use crate::study::Study;
use crate::tables::SiteKind;
use crate::time::{Interval, Span, Time, seconds_between};

/// One scenario's windows, in seconds from its start: over its target, and then over each station.
pub(crate) type Passes = Vec<Vec<Pass>>;

/// The sensors and stations that all scenarios share.
pub(crate) struct Geometry<'a> {
    study: &'a Study,
    assumptions: &'a Assumptions,
    /// By satellite.
    sensors: Vec<Constraints>,
    stations: Vec<&'a Place>,
    station_sites: Vec<Site>,
}

impl<'a> Geometry<'a> {
    /// With the study's stations at these indices.
    pub fn new(study: &'a Study, assumptions: &'a Assumptions, stations: &[usize]) -> Result<Self> {
        let stations: Vec<&Place> =
            stations.iter().map(|index| &study.stations()[*index]).collect();
        let sites = stations.iter().map(|station| station.site(study.limits(SiteKind::Station)));
        let fleet = 0..assumptions.satellites.len();
        Ok(Self {
            study,
            assumptions,
            sensors: fleet.map(|index| sensor(study, assumptions, index)).collect(),
            station_sites: sites.collect::<Result<_>>()?,
            stations,
        })
    }

    /// The `flights` of some `satellites`, each with its place among all.
    pub fn numbered(
        &self,
        satellites: &[Manoeuvres],
        flights: Vec<Ephemeris>,
    ) -> Vec<(usize, Satellite)> {
        let numbered = |(one, flight): (&Manoeuvres, Ephemeris)| {
            let index = self.assumptions.satellites.iter().position(|name| *name == one.name)?;
            Some((index, Satellite::from_flight(&one.name, flight)))
        };
        satellites.iter().zip(flights).filter_map(numbered).collect()
    }

    /// The `target` and then each station, as the satellite at `index` sees them.
    pub fn sites(&self, target: &Place, index: usize) -> Result<Vec<Site>> {
        let stations = self.station_sites.iter().cloned();
        Ok([target.site(&self.sensors[index])?].into_iter().chain(stations).collect())
    }

    /// The windows of a `fleet`, for a `target` that starts `at` some time.
    pub fn search(&self, target: &Place, at: Time, fleet: &[(usize, Satellite)]) -> Result<Passes> {
        let span = self.assumptions.span(at)?;
        let mut by_site = vec![Vec::new(); 1 + self.stations.len()];
        for (index, satellite) in fleet {
            let sites = self.sites(target, *index)?;
            let sites: Vec<&Site> = sites.iter().collect();
            join(&mut by_site, passes(&[(*index, satellite)], &sites, span));
        }
        Ok(by_site)
    }

    /// How long the target is in view while it is watched, summed over the satellites.
    pub fn seconds_in_view(&self, passes: &Passes) -> f64 {
        self.sightings(passes).fold(0.0, |sum, flow| sum + flow.end_s - flow.start_s)
    }

    fn watched_s(&self) -> f64 {
        86_400.0 * self.assumptions.days
    }

    fn sightings(&self, passes: &Passes) -> impl Iterator<Item = Flow> {
        let flow = |pass: &Pass| {
            let Interval { start_s, end_s } = pass.during.clipped(self.watched_s());
            let rate = self.study.rates().collection[hardware_of(self.assumptions, pass.satellite)];
            Flow { satellite: pass.satellite, start_s, end_s, rate }
        };
        passes[0].iter().map(flow).filter(|flow| flow.end_s > flow.start_s)
    }

    /// Coefficients with no scenario yet. Every scenario's clock starts with the study's span.
    pub fn no_coefficients(&self) -> Coefficients {
        let rates = self.study.rates();
        let spacecraft = |(index, name): (usize, &String)| Spacecraft {
            buffer: rates.buffers[hardware_of(self.assumptions, index)],
            ..Spacecraft::new(name)
        };
        let satellites = self.assumptions.satellites.iter().enumerate().map(spacecraft).collect();
        let stations = self.stations.iter().map(|station| station.as_candidate()).collect();
        let empty = Coefficients::new(self.study.span().start(), satellites, stations);
        Coefficients { in_gigabytes: rates.in_gigabytes, ..empty }
    }

    /// Adds a scenario for each target with its passes. Each is its own phase, since the stations'
    /// windows differ from one to the next, and has its number for its id.
    pub fn add(&self, coefficients: &mut Coefficients, more: &[(&Place, &Passes)]) -> Result<()> {
        let timelines: Vec<Timeline> =
            more.par_iter().map(|(_, passes)| self.timeline(passes)).collect::<Result<_>>()?;
        for ((target, passes), timeline) in more.iter().zip(timelines) {
            let id = coefficients.phases.len().to_string();
            let kind = if target.is_storm() { ScenarioKind::Storm } else { ScenarioKind::Fire };
            coefficients.phases.push(timeline);
            coefficients.add_scenario(&id, kind, 1.0, &self.sightings(passes).collect::<Vec<_>>());
        }
        Ok(())
    }

    fn timeline(&self, passes: &Passes) -> Result<Timeline> {
        let rates = self.study.rates();
        let mut contacts = Vec::new();
        for (station, passes) in passes[1..].iter().enumerate() {
            let rate = rates.download(self.stations[station])?;
            let useful =
                passes.iter().filter(|pass| pass.during.duration_s() >= rates.min_contact_s);
            contacts.extend(useful.map(
                |&Pass { satellite, during: Interval { start_s, end_s } }| {
                    (station, Flow { satellite, start_s, end_s, rate })
                },
            ));
        }
        let span = self.assumptions.span(self.study.span().start())?;
        Ok(Timeline::uncut(span.duration_s(), &contacts))
    }

    /// The mean of [`Geometry::seconds_in_view`] for a nominal EO-1 and Aura with the first sensor.
    pub(super) fn reference_seconds_in_view(&self, ignitions: &[Ignition]) -> Result<f64> {
        let starts = self.study.span();
        let span = Span::days(starts.start(), starts.duration_days() + self.assumptions.days)?;
        let offset_s = |ignition: &Ignition| seconds_between(span.start(), ignition.at);
        let site = |ignition: &Ignition| {
            let later = |fix: &Fix| Fix { time_s: fix.time_s + offset_s(ignition), ..*fix };
            match &self.study.targets()[ignition.target] {
                fire if !fire.is_storm() => fire.site(&self.sensors[0]),
                storm => {
                    let fixes: Vec<Fix> = storm.track().iter().map(later).collect();
                    Site::moving(&fixes, self.sensors[0].clone())
                }
            }
        };
        let sites: Vec<Site> = ignitions.iter().map(site).collect::<Result<_>>()?;
        let reference = nominal_reference(span)?;
        let numbered: Vec<_> = reference.iter().enumerate().collect();
        let found = passes(&numbered, &sites.iter().collect::<Vec<_>>(), span);
        let mut total_s = 0.0;
        for (ignition, passes) in ignitions.iter().zip(found) {
            let (from_s, to_s) = (offset_s(ignition), offset_s(ignition) + self.watched_s());
            let inside =
                |pass: &Pass| pass.during.end_s.min(to_s) - pass.during.start_s.max(from_s);
            total_s += passes.iter().map(|pass| inside(pass).max(0.0)).sum::<f64>();
        }
        Ok(total_s / ignitions.len() as f64)
    }
}
