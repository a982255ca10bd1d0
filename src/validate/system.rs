//! A system's coefficients against its burns, flown again.

use rayon::prelude::*;

use super::outcome::Validation;
use crate::access::scan;
use crate::formats::Place;
use crate::monitor::Monitor;
use crate::orbit::Satellite;
use crate::segment::Coefficients;
use crate::study::Study;
use crate::system::{Geometry, Passes, Scenario, System};
use crate::time::{ExactInterval, Interval, Span};
use crate::{Error, Result};

/// How near the search is sure to put each edge to the propagator's own.
const EDGE_S: f64 = 2e-3;
/// Rates that were stored as an amount over a time agree to this share.
const ROUNDING: f64 = 1e-9;
/// The scan checks the search, which is the same in every scenario, so a few flights will do.
const SCANNED_SATELLITES: usize = 2;
const SCAN_STEP_S: f64 = 5.0;

impl Validation {
    /// Checks that `coefficients` are those of the burns of the study's `system` in every
    /// scenario, and scans the first scenario's flights for windows that the search might miss.
    pub fn check_system(
        &mut self,
        study: &Study,
        system: &System,
        coefficients: &Coefficients,
        monitor: &Monitor,
    ) -> Result<()> {
        coefficients.check()?;
        let (scenarios, assumptions) = (&system.best.scenarios, &system.assumptions);
        if !assumptions.is_designed && assumptions.satellites.len() != study.satellites().len() {
            return Err(Error::input("the system is of other satellites than the study's"));
        }
        let stations: Vec<usize> = (0..study.stations().len()).collect();
        let geometry = Geometry::new(study, assumptions, &stations)?;
        let recheck = |(index, scenario): (usize, &Scenario)| {
            monitor.check()?;
            let Some(target) = study.targets().iter().find(|place| place.id == scenario.target)
            else {
                return Ok((Some(format!("scenario {index} is of an unknown target")), Vec::new()));
            };
            let flights = assumptions.fly(&scenario.satellites, scenario.at)?;
            let fleet = geometry.numbered(&scenario.satellites, flights);
            let passes = geometry.search(target, scenario.at, &fleet)?;
            let mut expected = geometry.no_coefficients();
            geometry.add(&mut expected, &[(target, &passes)])?;
            let fault = difference(coefficients, index, &expected, scenario.download);
            let scanned =
                if index == 0 { &fleet[..fleet.len().min(SCANNED_SATELLITES)] } else { &[] };
            let missed =
                unscanned(&geometry, target, assumptions.span(scenario.at)?, scanned, &passes)?;
            Ok((fault.map(|fault| format!("in scenario {index}, {fault}")), missed))
        };
        let found: Vec<_> = scenarios.par_iter().enumerate().map(recheck).collect::<Result<_>>()?;
        let (faults, missed): (Vec<_>, Vec<_>) = found.into_iter().unzip();

        let usual = geometry.no_coefficients();
        let priced = |all: &Coefficients| {
            let stations = all.stations.iter();
            stations
                .map(|one| (one.id.clone(), one.cost, one.antennas, one.booking))
                .collect::<Vec<_>>()
        };
        let is_alike = coefficients.scenarios.len() == scenarios.len()
            && coefficients.satellites == usual.satellites
            && priced(coefficients) == priced(&usual);
        let unlike = (!is_alike)
            .then(|| "its satellites, stations or scenarios are not the system's".to_owned());
        let passed = format!(
            "d and c are those of the burns, flown again, in all {} scenarios",
            scenarios.len()
        );
        self.record("system", unlike.into_iter().chain(faults.into_iter().flatten()), &passed);
        let passed =
            format!("agrees, looking every {SCAN_STEP_S} s at the first scenario's flights");
        self.record("system scan", missed.into_iter().flatten(), &passed);
        Ok(())
    }
}

/// How the scenario at `index` of the `stored` coefficients differs from the one that is `expected`.
fn difference(
    stored: &Coefficients,
    index: usize,
    expected: &Coefficients,
    download: f64,
) -> Option<&'static str> {
    let Some(scenario) = stored.scenarios.get(index) else {
        return Some("there are no coefficients");
    };
    let agree = |(time, amount): (ExactInterval, f64),
                 (other, other_amount): (ExactInterval, f64)| {
        let (rate, other_rate) = (amount / time.duration_s(), other_amount / other.duration_s());
        (time.start_s() - other.start_s()).abs().max((time.end_s() - other.end_s()).abs()) <= EDGE_S
            && (rate - other_rate).abs() <= ROUNDING * other_rate
    };
    let (links, wanted) = (&stored.phases[scenario.phase].links, &expected.phases[0].links);
    let has_links = links.len() == wanted.len()
        && links.iter().zip(wanted).all(|(a, b)| {
            (a.satellite, a.station) == (b.satellite, b.station)
                && agree((a.time, a.capacity), (b.time, b.capacity))
        });
    let (parts, wanted) = (&scenario.collections, &expected.scenarios[0].collections);
    let has_parts = parts.len() == wanted.len()
        && parts.iter().zip(wanted).all(|(a, b)| {
            a.satellite == b.satellite && agree((a.time, a.amount), (b.time, b.amount))
        });
    match () {
        () if !has_links => Some("c is not that of the stations' windows"),
        () if !has_parts => Some("d is not that of the target's windows"),
        () if scenario.weight != 1.0 => Some("the weight is not 1"),
        () if download > scenario.collectable() * (1.0 + 1e-6) => {
            Some("more is downloaded than collected")
        }
        () => None,
    }
}

/// The windows on which a scan of some of a `fleet` disagrees with the searched `passes`.
fn unscanned(
    geometry: &Geometry,
    target: &Place,
    span: Span,
    fleet: &[(usize, Satellite)],
    passes: &Passes,
) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for (index, satellite) in fleet {
        for (scanned, searched) in
            scan(satellite, &geometry.sites(target, *index)?, span, SCAN_STEP_S).iter().zip(passes)
        {
            let scanned: Vec<Interval> = scanned.iter().copied().map(Interval::from).collect();
            let searched: Vec<Interval> = searched
                .iter()
                .filter(|pass| pass.satellite == *index)
                .map(|pass| pass.during)
                .collect();
            // A scan can step over a short window or a short gap, so only its edges must be found.
            let is_edge = |time_s: f64, of: fn(&Interval) -> f64| {
                searched.iter().any(|window| (of(window) - time_s).abs() <= EDGE_S)
            };
            let missed = scanned.iter().filter(|one| {
                !is_edge(one.start_s, |w| w.start_s) || !is_edge(one.end_s, |w| w.end_s)
            });
            let is_extra = |one: &&Interval| {
                one.duration_s() > SCAN_STEP_S
                    && !scanned.iter().any(|seen| seen.contains(one.start_s.midpoint(one.end_s)))
            };
            faults.extend(missed.chain(searched.iter().filter(is_extra)).map(|window| {
                format!(
                    "it disagrees on a window of {}, {:.0} s after the start",
                    satellite.name(),
                    window.start_s
                )
            }));
        }
    }
    Ok(faults)
}
