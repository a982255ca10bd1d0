//! When each satellite is in view of a station, and so when its looks reach the ground.

use rayon::prelude::*;

use super::looks::{Contact, Simulation};
use crate::Result;
use crate::access::{Pass, Site, passes};
use crate::monitor::Monitor;
use crate::tables::SiteKind;
use crate::time::Interval;

/// Satellites that are searched at once, which bounds the contacts in memory.
const SATELLITES_AT_ONCE: usize = 64;

impl Simulation<'_> {
    /// What `keep` makes of each satellite's useful contacts with these of the study's `stations`,
    /// which are in rising order. It is given them in the order of their starts.
    pub fn contacts<T: Send>(
        &self,
        stations: &[usize],
        monitor: &Monitor,
        keep: impl Fn(Vec<Contact>) -> T + Sync + Send,
    ) -> Result<Vec<T>> {
        let study = self.study;
        let site =
            |station: &usize| study.stations()[*station].site(study.limits(SiteKind::Station));
        let sites: Vec<Site> = stations.iter().map(site).collect::<Result<_>>()?;
        let sites: Vec<&Site> = sites.iter().collect();
        let of_wanted = |all: &Vec<Contact>| {
            let renumbered = |contact: &Contact| {
                Some(Contact {
                    station: stations.binary_search(&contact.station).ok()?,
                    ..*contact
                })
            };
            keep(all.iter().filter_map(renumbered).collect())
        };
        let existing = self.existing.map_or(&[][..], |existing| existing.contacts);
        let mut kept: Vec<T> = existing.par_iter().map(of_wanted).collect();
        let mut task = monitor.progress.begin("contacts", self.satellites.len());
        for batch in self.satellites.chunks(SATELLITES_AT_ONCE) {
            monitor.check()?;
            let numbered: Vec<_> = batch.iter().enumerate().collect();
            let mut by_satellite = vec![Vec::new(); batch.len()];
            for (station, found) in passes(&numbered, &sites, self.followed).into_iter().enumerate()
            {
                for Pass { satellite, during } in found {
                    if during.duration_s() >= study.rates().min_contact_s {
                        by_satellite[satellite].push(Contact { station, during });
                    }
                }
            }
            kept.par_extend(by_satellite.into_par_iter().map(|mut contacts: Vec<Contact>| {
                contacts.sort_unstable_by_key(|contact| contact.during.start_s.to_bits());
                keep(contacts)
            }));
            task.advance(batch.len());
        }
        Ok(kept)
    }
}

/// The times at which one satellite is in view of any station of a network.
pub(crate) struct InView(Vec<Interval>);

impl InView {
    pub fn new(contacts: Vec<Contact>) -> Self {
        let mut joined: Vec<Interval> = Vec::new();
        for Contact { during, .. } in contacts {
            match joined.last_mut() {
                Some(last) if during.start_s <= last.end_s => {
                    last.end_s = last.end_s.max(during.end_s)
                }
                _ => joined.push(during),
            }
        }
        Self(joined)
    }

    /// The first such time from `ready_s` on; infinite if there is none.
    pub fn first_from(&self, ready_s: f64) -> f64 {
        let next = self.0.get(self.0.partition_point(|during| during.end_s < ready_s));
        next.map_or(f64::INFINITY, |during| during.start_s.max(ready_s))
    }
}

/// One satellite's contacts, station by station.
pub(crate) struct Timetable {
    contacts: Vec<Contact>,
    longest_contact_s: f64,
    /// If a station has a contact still to come, it begins within this long.
    longest_gap_s: f64,
}

impl Timetable {
    pub fn new(contacts: Vec<Contact>, stations: usize) -> Self {
        let mut last_end_s = vec![0.0; stations];
        let (mut longest_contact_s, mut longest_gap_s) = (0.0_f64, 0.0_f64);
        for Contact { station, during } in &contacts {
            longest_contact_s = longest_contact_s.max(during.duration_s());
            longest_gap_s = longest_gap_s.max(during.start_s - last_end_s[*station]);
            last_end_s[*station] = during.end_s;
        }
        Self { contacts, longest_contact_s, longest_gap_s }
    }

    /// Lowers each station's entry in `soonest_s` to its first time in view from `ready_s` on.
    /// Times after `latest_s` are of no interest, and may be passed over.
    pub fn hasten(&self, soonest_s: &mut [f64], ready_s: f64, latest_s: f64) {
        // A second to spare, against rounding.
        let earliest_start_s = ready_s - self.longest_contact_s - 1.0;
        let latest_start_s = latest_s.min(ready_s + self.longest_gap_s) + 1.0;
        let first =
            self.contacts.partition_point(|contact| contact.during.start_s < earliest_start_s);
        for Contact { station, during } in &self.contacts[first..] {
            if during.start_s > latest_start_s {
                break;
            } else if during.end_s >= ready_s {
                soonest_s[*station] = soonest_s[*station].min(during.start_s.max(ready_s));
            }
        }
    }
}
