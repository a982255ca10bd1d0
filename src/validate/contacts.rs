//! Stored bookings against the windows and the rules of a booking.

use rayon::prelude::*;

use super::outcome::Validation;
use super::spans::{Geometry, exceeds};
use crate::segment::BookingRules;
use crate::siting::{Contact, Performance, ScheduleRules};
use crate::time::{ExactInterval, brief, microseconds, seconds_between};

impl Validation {
    pub(super) fn check_contacts(
        &mut self,
        geometry: &Geometry,
        performance: &Performance,
        rules: &ScheduleRules,
        contacts: &[Contact],
    ) {
        let check = Check { geometry, rules };
        let mut sorted = contacts.to_vec();
        sorted.par_sort_by_key(|one| (one.scenario, one.satellite, one.start));
        let of_satellites =
            sorted.par_chunk_by(|a, b| (a.scenario, a.satellite) == (b.scenario, b.satellite));
        let mut faults: Vec<String> =
            of_satellites.filter_map(|own| check.satellite(own)).collect();
        let antenna = |one: &Contact| (one.scenario, one.station, one.antenna);
        sorted.par_sort_by_key(|one| (antenna(one), one.start));
        let neighbours = sorted.windows(2).filter(|pair| antenna(&pair[0]) == antenna(&pair[1]));
        faults.extend(neighbours.filter_map(|pair| check.neighbours(&pair[0], &pair[1])));

        let scenarios = &geometry.coefficients.scenarios;
        let all_weights: f64 = scenarios.iter().map(|scenario| scenario.weight).sum();
        let expected = |of: fn(&Contact) -> f64| {
            contacts.iter().map(|one| scenarios[one.scenario].weight * of(one)).sum::<f64>()
                / all_weights
        };
        for (name, summed, stated) in [
            ("download", expected(|one| one.download), performance.expected_download),
            ("price", expected(|one| one.price), performance.expected_contact_price.unwrap_or(0.0)),
        ] {
            let differs = exceeds((summed - stated).abs(), 0.0, stated.max(1e-6));
            faults.extend(
                differs.then(|| format!("their expected {name} is {summed}, and not {stated}")),
            );
        }
        let passed = format!(
            "{} bookings keep their windows, antennas, set-up, least length and buffers, and add up",
            contacts.len()
        );
        self.record("contacts", faults, &passed);
    }
}

struct Check<'a> {
    geometry: &'a Geometry<'a>,
    rules: &'a ScheduleRules,
}

impl Check<'_> {
    fn terms(&self, contact: &Contact) -> BookingRules {
        self.geometry.coefficients.stations[contact.station].booking.or(self.rules.booking)
    }

    fn describe(&self, contact: &Contact, fault: &str) -> String {
        let all = self.geometry.coefficients;
        format!(
            "in scenario {}, the booking of {} by {} at {} {fault}",
            all.scenarios[contact.scenario].id,
            all.stations[contact.station].id,
            all.satellites[contact.satellite].id,
            brief(contact.start)
        )
    }

    /// The first fault in one satellite's bookings in one scenario, which are in order.
    ///
    /// `most_held` is the most that it could have on board, since it may always collect less.
    fn satellite(&self, own: &[Contact]) -> Option<String> {
        let (all, Contact { scenario, satellite, .. }) = (self.geometry.coefficients, own[0]);
        let sightings = self.geometry.sightings(scenario, satellite);
        let buffer = all.satellites[satellite].buffer.unwrap_or(self.rules.buffer);
        let (mut most_held, mut free_us) = (0.0, 0);
        for contact in own {
            let (time, terms) =
                (self.geometry.interval(contact.start, contact.end), self.terms(contact));
            let windows =
                self.geometry.contacts(all.scenarios[scenario].phase, satellite, contact.station);
            let antennas = all.stations[contact.station].antennas.unwrap_or(self.rules.antennas);
            most_held = buffer
                .min(most_held + sightings.amount(ExactInterval::new(free_us, time.start_us)));
            // Sending takes time from collecting only once the rest of the booking is used.
            let sending_s = time.duration_s() * contact.download / windows.amount(time);
            let lost_s = (sending_s - (time.duration_s() - sightings.seconds(time))).max(0.0);
            most_held +=
                sightings.amount(time) - lost_s * sightings.least_rate(time) - contact.download;
            let price = terms.price(time.duration_s());
            let fault = match () {
                () if time.is_empty() || !windows.cover(time) => {
                    "is outside any window of the network"
                }
                () if time.end_us - time.start_us
                    < microseconds(terms.min_booking_s.unwrap_or(0.0)) =>
                {
                    "is too short"
                }
                () if time.start_us < free_us => "overlaps another of that satellite's",
                () if contact.antenna >= antennas.for_fleet(all.satellites.len()) => {
                    "is of an antenna that is not there"
                }
                () if contact.download < 0.0
                    || exceeds(contact.download, windows.amount(time), buffer) =>
                {
                    "downloads too fast"
                }
                () if exceeds(-most_held, 0.0, buffer) => {
                    "downloads more than the satellite can have"
                }
                () if exceeds((contact.price - price).abs(), 0.0, price) => "has the wrong price",
                () => "",
            };
            if !fault.is_empty() {
                return Some(self.describe(contact, fault));
            }
            (most_held, free_us) = (most_held.min(buffer), time.end_us);
        }
        None
    }

    /// The fault, if any, between two bookings that follow each other on one antenna.
    fn neighbours(&self, before: &Contact, next: &Contact) -> Option<String> {
        let setup_s =
            self.terms(next).setup_s.filter(|_| before.satellite != next.satellite).unwrap_or(0.0);
        let is_too_soon =
            microseconds(seconds_between(before.end, next.start)) < microseconds(setup_s);
        is_too_soon.then(|| self.describe(next, "leaves the antenna no time to set up"))
    }
}
