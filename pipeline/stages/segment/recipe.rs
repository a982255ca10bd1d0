//! From a study and its windows to coefficients.

use crate::settings::SegmentSettings;
use crate::study::Study;
use blastoff::access::{Site, Window, windows};
use blastoff::earth::Geodetic;
use blastoff::formats::Place;
use blastoff::segment::{Candidate, Coefficients, Flow, ScenarioKind, Spacecraft, Timeline};
use blastoff::tables::AccessTable;
use blastoff::time::Span;
use blastoff::{Error, Result, limits};
use std::collections::HashMap;

/// By site: each window, after the index of its satellite.
type Seen = Vec<Vec<(usize, Window)>>;

const MEAN_FIRE: &str = "(mean position)";

/// How to make coefficients from a study.
pub struct Recipe<'a> {
    study: &'a Study,
    stations: &'a [Place],
    phases: u32,
    /// The span with its drain period.
    downloading: Span,
}

impl<'a> Recipe<'a> {
    pub fn new(
        study: &'a Study,
        settings: &SegmentSettings,
        stations: &'a [Place],
    ) -> Result<Self> {
        let (phases, drain_hours) =
            (settings.phases.unwrap_or(1), settings.drain_hours.unwrap_or(0.0));
        if phases == 0 || drain_hours < 0.0 {
            return Err(Error::input(
                "there must be at least one phase, and a drain period cannot be negative",
            ));
        } else if study.targets.is_empty() || stations.is_empty() {
            return Err(Error::input("siting needs at least one target and one station"));
        }
        // A low satellite sees a target about 2.5 times a day, and each window is cut by the edges
        // of every satellite's contacts. Siting then cuts the other satellites there too.
        let fleet = study.satellites.len() as f64;
        let windows = 2.5
            * f64::from(phases)
            * fleet
            * (study.targets.len() + stations.len()) as f64
            * study.span.duration_days();
        let pieces =
            windows * (1.0 + 0.15 * fleet * stations.len() as f64) * (fleet / 4.0).max(1.0);
        let shrink = "keep fewer satellites with --satellite, or use fewer phases, targets, stations or days";
        limits::check("pieces of segments, by estimate", pieces, limits::SITING_PIECES, shrink)?;
        let downloading =
            Span::days(study.span.start(), study.span.duration_days() + drain_hours / 24.0)?;
        Ok(Self { study, stations, phases, downloading })
    }

    /// The coefficients with every phase turned on by `shift` of the step between phases.
    ///
    /// The windows of the unturned phase are taken from `stored`, if it is given.
    pub fn build(&self, shift: f64, stored: Option<&AccessTable>) -> Result<Coefficients> {
        let study = self.study;
        let mut all = self.empty();
        let target_sites = study.target_sites()?;
        let station_sites = self
            .stations
            .iter()
            .map(|place| place.site(&study.station_limits))
            .collect::<Result<Vec<_>>>()?;
        for phase in 0..self.phases {
            let turn_deg = 360.0 * (f64::from(phase) + shift) / f64::from(self.phases);
            let seen = |places: &[Place], sites: &[Site], span: Span| match stored {
                Some(table) if turn_deg == 0.0 && span == study.span => self.look_up(table, places),
                _ => self.search(sites, span, turn_deg),
            };
            all.phases.push(self.timeline(seen(
                self.stations,
                &station_sites,
                self.downloading,
            ))?);
            for (place, windows) in
                study.targets.iter().zip(seen(&study.targets, &target_sites, study.span))
            {
                let kind =
                    if place.track().is_empty() { ScenarioKind::Fire } else { ScenarioKind::Storm };
                let id =
                    if phase == 0 { place.id.clone() } else { format!("{} @{phase}", place.id) };
                all.add_scenario(&id, kind, place.weight, &self.collecting(&windows));
            }
            if let Some(position) = mean_position(&study.targets).filter(|_| phase == 0) {
                let site = Site::fixed(position, study.target_limits.clone())?;
                let windows = &self.search(&[site], study.span, turn_deg)[0];
                all.add_scenario(MEAN_FIRE, ScenarioKind::Mean, 0.0, &self.collecting(windows));
            }
        }
        Ok(all)
    }

    fn empty(&self) -> Coefficients {
        let study = self.study;
        let satellites =
            study.satellites.iter().zip(&study.rates.buffers).map(|(satellite, buffer)| {
                let mut own = Spacecraft::new(satellite.name());
                own.buffer = *buffer;
                own
            });
        let stations = self.stations.iter().map(|place| {
            let mut own = Candidate::new(&place.id);
            (own.cost, own.position) = (place.cost.unwrap_or(own.cost), Some(place.position()));
            own
        });
        let mut all =
            Coefficients::new(study.span.start(), satellites.collect(), stations.collect());
        all.in_gigabytes = study.rates.in_gigabytes;
        all
    }

    fn timeline(&self, seen: Seen) -> Result<Timeline> {
        let (rates, mut contacts) = (&self.study.rates, Vec::new());
        for (index, (station, windows)) in self.stations.iter().zip(seen).enumerate() {
            let rate = rates.download(station)?;
            let useful =
                windows.iter().filter(|(_, window)| window.duration_s() >= rates.min_contact_s);
            contacts
                .extend(useful.map(|(satellite, window)| (index, flow(*satellite, window, rate))));
        }
        Ok(Timeline::new(self.downloading.duration_s(), &contacts))
    }

    fn collecting(&self, windows: &[(usize, Window)]) -> Vec<Flow> {
        windows
            .iter()
            .map(|(satellite, window)| {
                flow(*satellite, window, self.study.rates.collection[*satellite])
            })
            .collect()
    }

    fn search(&self, sites: &[Site], span: Span, turn_deg: f64) -> Seen {
        let mut seen = vec![Vec::new(); sites.len()];
        for (index, satellite) in self.study.satellites.iter().enumerate() {
            for (own, found) in
                seen.iter_mut().zip(windows(&satellite.with_node_turned(turn_deg), sites, span))
            {
                own.extend(found.into_iter().map(|window| (index, window)));
            }
        }
        seen
    }

    fn look_up(&self, table: &AccessTable, places: &[Place]) -> Seen {
        let sites = positions(&table.sites, places.iter().map(|place| place.id.as_str()));
        let satellites =
            positions(&table.satellites, self.study.satellites.iter().map(|own| own.name()));
        let mut seen = vec![Vec::new(); places.len()];
        for row in &table.rows {
            if let Some((site, satellite)) = sites[row.site].zip(satellites[row.satellite]) {
                seen[site].push((satellite, row.window));
            }
        }
        seen
    }
}

/// Where each of a table's `names` stands among the `known` ones.
pub fn positions<'a>(names: &[String], known: impl Iterator<Item = &'a str>) -> Vec<Option<usize>> {
    let known: HashMap<&str, usize> = known.zip(0..).collect();
    names.iter().map(|name| known.get(name.as_str()).copied()).collect()
}

fn flow(satellite: usize, window: &Window, rate: f64) -> Flow {
    Flow { satellite, start_s: window.start_s, end_s: window.end_s, rate }
}

/// The mean of the fires, or of the storms' tracks if there are no fires.
fn mean_position(targets: &[Place]) -> Option<Geodetic> {
    let fires = targets.iter().filter(|place| place.track().is_empty());
    let fixes = targets.iter().flat_map(|place| {
        place.track().iter().map(|fix| (fix.position, place.weight / place.track().len() as f64))
    });
    Geodetic::mean(&fires.map(|place| (place.position(), place.weight)).collect::<Vec<_>>())
        .or_else(|| Geodetic::mean(&fixes.collect::<Vec<_>>()))
}
