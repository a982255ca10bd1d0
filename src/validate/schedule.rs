//! A stored schedule against the windows: times, rates, antennas and buffers.

use std::collections::BTreeMap;

use super::outcome::Validation;
use super::spans::{EDGE_US, Geometry, exceeds};
use crate::segment::Coefficients;
use crate::siting::{Activity, Contact, ScheduleRules, Selection};
use crate::time::{ExactInterval, after, brief};

/// Shares of time that add up to one may be this much more.
const SHARE_ROUNDING: f64 = 1e-6;

impl Validation {
    /// Checks the `schedule` of one scenario of a `selection`, and its `contacts` in all scenarios if
    /// it has bookings, against the windows in `coefficients`.
    pub fn check_schedule(
        &mut self,
        coefficients: &Coefficients,
        selection: &Selection,
        rules: &ScheduleRules,
        schedule: &[Activity],
        contacts: Option<&[Contact]>,
    ) {
        let performance = &selection.answer.performance;
        let geometry = Geometry::new(coefficients, &performance.stations);
        let scenario =
            coefficients.scenarios.iter().position(|one| one.id == selection.schedule_scenario);
        let faults = match scenario {
            Some(scenario) => faults(&geometry, scenario, rules, schedule, contacts),
            None => vec!["its scenario is not in the tables".to_owned()],
        };
        let passed =
            format!("keeps the windows, rates, antennas and buffers in {} rows", schedule.len());
        self.record("schedule", faults, &passed);
        if let Some(contacts) = contacts {
            self.check_contacts(&geometry, performance, rules, contacts);
        }
        if let Some(longest_min) = rules.max_contact_gap_min {
            let passed =
                format!("no satellite goes more than {longest_min} min with no station in view");
            self.record("contact gaps", too_long_gaps(&geometry, 60.0 * longest_min), &passed);
        }
    }
}

/// The most that some steady `loads` add up to at any time, the least, and what is left. With
/// `accumulates` each load is a rate, and those are of its integral.
fn extremes(loads: &[(ExactInterval, f64)], accumulates: bool) -> (f64, f64, f64) {
    let mut changes: BTreeMap<i64, f64> = BTreeMap::new();
    for (time, load) in loads {
        *changes.entry(time.start_us).or_default() += load;
        *changes.entry(time.end_us).or_default() -= load;
    }
    let (mut load, mut level, mut since_us) = (0.0, 0.0, 0);
    let (mut most, mut least) = (0.0_f64, 0.0_f64);
    for (time_us, change) in changes {
        if accumulates {
            level += load * (time_us - since_us) as f64 / 1e6;
        } else if time_us - since_us > EDGE_US {
            level = load;
        }
        (most, least) = (most.max(level), least.min(level));
        (load, since_us) = (load + change, time_us);
    }
    (most, least, level)
}

fn faults(
    geometry: &Geometry,
    scenario: usize,
    rules: &ScheduleRules,
    schedule: &[Activity],
    contacts: Option<&[Contact]>,
) -> Vec<String> {
    let Coefficients { satellites, stations, scenarios, .. } = geometry.coefficients;
    let booked: Option<Vec<&Contact>> =
        contacts.map(|all| all.iter().filter(|one| one.scenario == scenario).collect());
    let (mut faults, mut rows) = (Vec::new(), 0);
    let mut at_stations = vec![Vec::new(); stations.len()];
    for (satellite, craft) in satellites.iter().enumerate() {
        let (buffer, sightings) =
            (craft.buffer.unwrap_or(rules.buffer), geometry.sightings(scenario, satellite));
        let own_bookings = booked
            .as_ref()
            .map(|all| all.iter().filter(|one| one.satellite == satellite).collect::<Vec<_>>());
        let (mut busy, mut inflows) = (Vec::new(), Vec::new());
        for one in schedule.iter().filter(|one| one.satellite == craft.id) {
            let time = geometry.interval(one.start, one.end);
            let station =
                one.station.as_ref().map(|id| stations.iter().position(|known| known.id == *id));
            let windows = match station {
                None => &sightings,
                Some(station) => geometry.contacts(
                    scenarios[scenario].phase,
                    satellite,
                    station.unwrap_or(usize::MAX),
                ),
            };
            // A row may run on from one booking into the next, on another antenna.
            let is_booked = |own: &Vec<&&Contact>| {
                let there = own.iter().filter(|booking| Some(Some(booking.station)) == station);
                let parts = there.map(|one| geometry.interval(one.start, one.end).overlap(time));
                parts.map(|part| (part.end_us - part.start_us).max(0)).sum::<i64>()
                    >= time.end_us - time.start_us - EDGE_US
            };
            let fault = match () {
                () if time.is_empty() || !windows.cover(time) => Some("outside any window"),
                () if one.amount < 0.0
                    || exceeds(one.amount, one.time_share * windows.amount(time), buffer) =>
                {
                    Some("too fast")
                }
                () if station.is_some()
                    && own_bookings.as_ref().is_some_and(|own| !is_booked(own)) =>
                {
                    Some("outside any booking")
                }
                () => None,
            };
            faults.extend(
                fault.map(|fault| format!("{} acts {fault} at {}", craft.id, brief(one.start))),
            );
            station
                .flatten()
                .into_iter()
                .for_each(|station| at_stations[station].push((time, one.time_share)));
            busy.push((time, one.time_share));
            inflows.push((
                time,
                one.amount / time.duration_s() * if station.is_some() { -1.0 } else { 1.0 },
            ));
        }
        rows += busy.len();
        let (fullest, emptiest, left) = extremes(&inflows, true);
        let broken = [
            (extremes(&busy, false).0 > 1.0 + SHARE_ROUNDING, "does two things at once"),
            (exceeds(fullest, buffer, buffer), "holds more than its buffer"),
            (exceeds(-emptiest, 0.0, buffer), "sends data that it does not have"),
            (exceeds(left, 0.0, buffer), "ends with data on board"),
        ];
        faults.extend(
            broken
                .iter()
                .filter(|(is_so, _)| *is_so)
                .map(|(_, fault)| format!("{} {fault}", craft.id)),
        );
    }
    for (station, loads) in stations.iter().zip(&at_stations) {
        let antennas = station.antennas.unwrap_or(rules.antennas).for_fleet(satellites.len());
        if extremes(loads, false).0 > antennas as f64 + SHARE_ROUNDING {
            faults.push(format!("{} serves more satellites than it has antennas", station.id));
        }
    }
    faults.extend((rows < schedule.len()).then(|| "it names an unknown satellite".to_owned()));
    let sent: f64 = schedule.iter().filter(|one| one.station.is_some()).map(|one| one.amount).sum();
    let in_bookings = booked.map(|all| all.iter().map(|one| one.download).sum::<f64>());
    let differs = in_bookings
        .is_some_and(|booked| exceeds((sent - booked).abs(), 0.0, sent.max(rules.buffer)));
    faults
        .extend(differs.then(|| "it does not download what the scenario's contacts do".to_owned()));
    faults
}

fn too_long_gaps(geometry: &Geometry, longest_s: f64) -> Vec<String> {
    let Coefficients { satellites, stations, phases, start, .. } = geometry.coefficients;
    let mut faults = Vec::new();
    for (phase, timeline) in phases.iter().enumerate() {
        for (satellite, craft) in satellites.iter().enumerate() {
            let of_station = |station: usize| geometry.contacts(phase, satellite, station).all();
            let mut windows: Vec<ExactInterval> =
                (0..stations.len()).flat_map(of_station).collect();
            windows.sort_by_key(|window| window.start_us);
            let mut seen_until_s = 0.0_f64;
            for window in windows
                .into_iter()
                .chain([ExactInterval::rounded(timeline.duration_s(), timeline.duration_s())])
            {
                if window.start_s() - seen_until_s > longest_s + 1e-6 {
                    faults.push(format!(
                        "{} is out of touch for too long from {}",
                        craft.id,
                        brief(after(*start, seen_until_s))
                    ));
                }
                seen_until_s = seen_until_s.max(window.end_s());
            }
        }
    }
    faults
}
