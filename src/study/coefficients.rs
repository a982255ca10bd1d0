//! From a study and its windows to the siting model's coefficients.

use std::collections::HashMap;

use super::load::Study;
use crate::access::{Window, windows};
use crate::earth::Geodetic;
use crate::formats::Place;
use crate::monitor::Monitor;
use crate::segment::{Coefficients, Flow, ScenarioKind, Spacecraft, Timeline, is_small_fleet};
use crate::tables::{AccessTable, SiteKind};
use crate::time::Span;
use crate::{Error, Result, limits};

const MEAN_FIRE: &str = "(mean position)";

/// How a study's span becomes scenarios and segments.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segmentation {
    /// Each target is a scenario at this many evenly turned orbit nodes.
    pub phases: u32,
    /// Downloads go on for this long after collection ends.
    pub drain_hours: f64,
}

impl Default for Segmentation {
    fn default() -> Self {
        Self { phases: 1, drain_hours: 0.0 }
    }
}

impl Segmentation {
    /// The one that gave these `coefficients`, if they are the study's.
    pub fn of(study: &Study, coefficients: &Coefficients) -> Self {
        let duration_s = coefficients.phases.first().map_or(0.0, Timeline::duration_s);
        let drain_s = (duration_s - study.span().duration_s()).max(0.0);
        Self { phases: coefficients.phases.len() as u32, drain_hours: drain_s / 3600.0 }
    }
}

impl Study {
    /// Refuses a study that gives no siting model, or one that is too large.
    pub fn check_segmentation(&self, segmentation: Segmentation) -> Result<()> {
        Segmenter::new(self, segmentation, self.stations()).map(drop)
    }

    /// The siting model's coefficients. Windows are taken from `access`, which must be this
    /// study's, as far as it has them; the rest are searched for.
    pub fn coefficients(
        &self,
        segmentation: Segmentation,
        access: Option<&AccessTable>,
        monitor: &Monitor,
    ) -> Result<Coefficients> {
        Segmenter::new(self, segmentation, self.stations())?.build(0.0, access, monitor)
    }

    /// The coefficients of the phases halfway between those, to test a network on.
    pub fn held_out_coefficients(
        &self,
        segmentation: Segmentation,
        monitor: &Monitor,
    ) -> Result<Coefficients> {
        Segmenter::new(self, segmentation, self.stations())?.build(0.5, None, monitor)
    }
}

/// One window over some site.
#[derive(Clone, Copy)]
struct Pass {
    satellite: usize,
    window: Window,
}

impl Pass {
    fn flow(&self, rate: f64) -> Flow {
        Flow {
            satellite: self.satellite,
            start_s: self.window.start_s,
            end_s: self.window.end_s,
            rate,
        }
    }
}

/// Makes the coefficients of a study for some stations, which need not be its own.
pub(crate) struct Segmenter<'a> {
    study: &'a Study,
    stations: &'a [Place],
    phases: u32,
    /// The span with its drain period.
    downloading: Span,
    /// Whether the timelines are cut into segments. By default they are for a small fleet.
    pub cuts: Option<bool>,
}

impl<'a> Segmenter<'a> {
    pub fn new(
        study: &'a Study,
        segmentation: Segmentation,
        stations: &'a [Place],
    ) -> Result<Self> {
        let Segmentation { phases, drain_hours } = segmentation;
        if phases == 0 || drain_hours < 0.0 {
            return Err(Error::input(
                "there must be at least one phase, and a drain period cannot be negative",
            ));
        }
        if study.targets().is_empty() || stations.is_empty() {
            return Err(Error::input("siting needs at least one target and one station"));
        }
        // A low satellite sees a site about 2.5 times a day. One satellite's windows are cut by the
        // edges of its contacts, about 0.15 for each station, and a fleet's are left whole.
        let fleet = study.satellites().len() as f64;
        let sites = (study.targets().len() + stations.len()) as f64;
        let days = study.span().duration_days();
        let windows = 2.5 * f64::from(phases) * fleet * sites * days;
        let pieces =
            if fleet > 1.0 { windows } else { windows * (1.0 + 0.15 * stations.len() as f64) };
        let shrink = "keep fewer satellites with --satellite, or use fewer phases, targets, \
                      stations or days";
        limits::check(
            "windows or pieces of them, by estimate",
            pieces,
            limits::SITING_PIECES,
            shrink,
        )?;
        let downloading = Span::days(study.span().start(), days + drain_hours / 24.0)?;
        Ok(Self { study, stations, phases, downloading, cuts: None })
    }

    /// The coefficients with every phase turned on by `shift` of the step between phases.
    ///
    /// The windows of the unturned phase are taken from `access`, if it is given.
    pub fn build(
        &self,
        shift: f64,
        access: Option<&AccessTable>,
        monitor: &Monitor,
    ) -> Result<Coefficients> {
        let study = self.study;
        if let Some(table) = access {
            study.check_origin(table)?;
        }
        let mut coefficients = self.without_scenarios();
        let mut cuts = self.cuts;
        let mut task = monitor.progress.begin("segment", self.phases as usize);
        for phase in 0..self.phases {
            let turn_deg = 360.0 * (f64::from(phase) + shift) / f64::from(self.phases);
            let passes = |places: &[Place], kind: SiteKind, span: Span| match access {
                Some(table) if turn_deg == 0.0 && span == study.span() => {
                    Ok(self.look_up(table, places))
                }
                _ => self.search(places, kind, span, turn_deg, monitor),
            };
            let contacts = passes(self.stations, SiteKind::Station, self.downloading)?;
            let by_target = passes(study.targets(), SiteKind::Target, study.span())?;
            // With those of the mean fire, which are about as many as any other's.
            let in_phase: usize = by_target.iter().map(Vec::len).sum();
            let windows = in_phase * self.phases as usize + in_phase / by_target.len();
            let cuts = *cuts.get_or_insert(is_small_fleet(study.satellites().len(), windows));
            coefficients.phases.push(self.timeline(&contacts, cuts)?);
            for (target, passes) in study.targets().iter().zip(by_target) {
                monitor.check()?;
                let kind = if target.is_storm() { ScenarioKind::Storm } else { ScenarioKind::Fire };
                let id =
                    if phase == 0 { target.id.clone() } else { format!("{} @{phase}", target.id) };
                coefficients.add_scenario(&id, kind, target.weight, &self.collections(&passes));
            }
            if let Some(position) = mean_position(study.targets()).filter(|_| phase == 0) {
                let mean = [Place::new(MEAN_FIRE, position)];
                let passes =
                    &self.search(&mean, SiteKind::Target, study.span(), turn_deg, monitor)?[0];
                coefficients.add_scenario(
                    MEAN_FIRE,
                    ScenarioKind::Mean,
                    0.0,
                    &self.collections(passes),
                );
            }
            task.advance(1);
        }
        Ok(coefficients)
    }

    fn without_scenarios(&self) -> Coefficients {
        let rates = self.study.rates();
        let satellites = self.study.satellites().iter().zip(&rates.buffers);
        let satellites = satellites
            .map(|(satellite, &buffer)| Spacecraft { buffer, ..Spacecraft::new(satellite.name()) });
        let stations = self.stations.iter().map(Place::as_candidate);
        let start = self.study.span().start();
        let empty = Coefficients::new(start, satellites.collect(), stations.collect());
        Coefficients { in_gigabytes: rates.in_gigabytes, ..empty }
    }

    fn timeline(&self, by_station: &[Vec<Pass>], cuts: bool) -> Result<Timeline> {
        let rates = self.study.rates();
        let mut contacts = Vec::new();
        for (station, passes) in by_station.iter().enumerate() {
            let rate = rates.download(&self.stations[station])?;
            let useful =
                passes.iter().filter(|pass| pass.window.duration_s() >= rates.min_contact_s);
            contacts.extend(useful.map(|pass| (station, pass.flow(rate))));
        }
        let build = if cuts { Timeline::new } else { Timeline::uncut };
        Ok(build(self.downloading.duration_s(), &contacts))
    }

    fn collections(&self, passes: &[Pass]) -> Vec<Flow> {
        passes.iter().map(|pass| pass.flow(self.study.rates().collection[pass.satellite])).collect()
    }

    /// By place, with every orbit turned by `turn_deg`.
    fn search(
        &self,
        places: &[Place],
        kind: SiteKind,
        span: Span,
        turn_deg: f64,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<Pass>>> {
        let sites = self.study.sites_of(places.iter().map(|place| (place, kind)))?;
        let mut by_site = vec![Vec::new(); sites.len()];
        for (satellite, unturned) in self.study.satellites().iter().enumerate() {
            monitor.check()?;
            let found = windows(&unturned.with_node_turned(turn_deg), sites.of(satellite), span);
            for (passes, windows) in by_site.iter_mut().zip(found) {
                passes.extend(windows.into_iter().map(|window| Pass { satellite, window }));
            }
        }
        Ok(by_site)
    }

    /// By place.
    fn look_up(&self, table: &AccessTable, places: &[Place]) -> Vec<Vec<Pass>> {
        let sites = positions(&table.sites, places.iter().map(|place| place.id.as_str()));
        let names = self.study.satellites().iter().map(|satellite| satellite.name());
        let satellites = positions(&table.satellites, names);
        let mut by_site = vec![Vec::new(); places.len()];
        for row in &table.rows {
            if let Some((site, satellite)) = sites[row.site].zip(satellites[row.satellite]) {
                by_site[site].push(Pass { satellite, window: row.window });
            }
        }
        by_site
    }
}

/// Where each of a table's `names` stands among the `known` ones.
pub(crate) fn positions<'a>(
    names: &[String],
    known: impl Iterator<Item = &'a str>,
) -> Vec<Option<usize>> {
    let known: HashMap<&str, usize> = known.zip(0..).collect();
    names.iter().map(|name| known.get(name.as_str()).copied()).collect()
}

/// The mean of the fires, or of the storms' tracks if there are no fires.
fn mean_position(targets: &[Place]) -> Option<Geodetic> {
    let fires = targets.iter().filter(|place| !place.is_storm());
    let fires: Vec<_> = fires.map(|fire| (fire.position(), fire.weight)).collect();
    Geodetic::mean(&fires).or_else(|| {
        let mut fixes = Vec::new();
        for storm in targets {
            let weight = storm.weight / storm.track().len() as f64;
            fixes.extend(storm.track().iter().map(|fix| (fix.position, weight)));
        }
        Geodetic::mean(&fixes)
    })
}
