//! Who has each antenna when.

use super::terms::{Booking, StationTerms};
use crate::time::ExactInterval;

/// A satellite's time on an antenna.
#[derive(Clone, Copy)]
struct Entry {
    time: ExactInterval,
    satellite: usize,
}

pub(super) struct Calendar<'a> {
    terms: &'a [StationTerms],
    /// By station and antenna, in order of time. A station with antennas for all has none.
    entries: Vec<Vec<Vec<Entry>>>,
}

impl<'a> Calendar<'a> {
    pub fn new(terms: &'a [StationTerms]) -> Self {
        let antennas = |station: &StationTerms| vec![Vec::new(); station.antennas.unwrap_or(0)];
        Self { terms, entries: terms.iter().map(antennas).collect() }
    }

    pub fn take(&mut self, bookings: &[Booking]) {
        for &Booking { satellite, station, antenna, time, .. } in bookings {
            if let Some(entries) = self.entries[station].get_mut(antenna) {
                let place = entries.partition_point(|entry| entry.time.start_us < time.start_us);
                entries.insert(place, Entry { time, satellite });
            }
        }
    }

    pub fn release(&mut self, bookings: &[Booking]) {
        for &Booking { station, antenna, time, .. } in bookings {
            if let Some(entries) = self.entries[station].get_mut(antenna) {
                entries
                    .remove(entries.partition_point(|entry| entry.time.start_us < time.start_us));
            }
        }
    }

    /// The entries of an antenna that come within the set-up time of `time`.
    fn near(&self, station: usize, antenna: usize, time: ExactInterval) -> &[Entry] {
        let Some(entries) = self.entries[station].get(antenna) else { return &[] };
        let setup_us = self.terms[station].setup_us;
        let later = &entries
            [entries.partition_point(|entry| entry.time.end_us + setup_us <= time.start_us)..];
        &later[..later
            .iter()
            .take_while(|entry| entry.time.start_us - setup_us < time.end_us)
            .count()]
    }

    /// The satellites whose bookings of an antenna stand in the way of one for `time`.
    pub fn in_the_way(
        &self,
        station: usize,
        antenna: usize,
        time: ExactInterval,
    ) -> impl Iterator<Item = usize> {
        self.near(station, antenna, time).iter().map(|entry| entry.satellite)
    }

    /// Gives `offer` each antenna and longest time within a `window` that `satellite` could book if
    /// it gave up what it has.
    pub fn free(
        &self,
        satellite: usize,
        station: usize,
        window: ExactInterval,
        mut offer: impl FnMut(usize, ExactInterval),
    ) {
        let StationTerms { setup_us, least_us, antennas, .. } = self.terms[station];
        let others = |antenna: usize| {
            self.near(station, antenna, window)
                .iter()
                .filter(move |entry| entry.satellite != satellite)
        };
        let antennas = 0..antennas.unwrap_or(1);
        if let Some(idle) = antennas.clone().find(|antenna| others(*antenna).next().is_none()) {
            return offer(idle, window);
        }
        for antenna in antennas {
            let taken = others(antenna).map(|Entry { time, .. }| {
                ExactInterval::new(time.start_us - setup_us, time.end_us + setup_us)
            });
            room_between(window, taken, least_us).for_each(|time| offer(antenna, time));
        }
    }
}

/// The parts of `whole`, of at least `least_us`, that are not `taken`. Those are in order.
pub(super) fn room_between(
    whole: ExactInterval,
    taken: impl Iterator<Item = ExactInterval>,
    least_us: i64,
) -> impl Iterator<Item = ExactInterval> {
    let mut from_us = whole.start_us;
    taken.chain([ExactInterval::new(whole.end_us, whole.end_us)]).filter_map(move |next| {
        let room = ExactInterval::new(from_us, next.start_us);
        from_us = from_us.max(next.end_us);
        (room.end_us - room.start_us >= least_us).then_some(room)
    })
}

/// Gives each of the `bookings` at a station that has antennas for all the first one that is free.
pub(super) fn number_antennas(bookings: &mut [Booking], terms: &[StationTerms]) {
    let mut open: Vec<&mut Booking> =
        bookings.iter_mut().filter(|booking| terms[booking.station].antennas.is_none()).collect();
    open.sort_by_key(|booking| (booking.station, booking.time.start_us));
    for at_station in open.chunk_by_mut(|a, b| a.station == b.station) {
        let setup_us = terms[at_station[0].station].setup_us;
        let mut latest: Vec<Entry> = Vec::new();
        for booking in at_station {
            let Booking { satellite, time, .. } = **booking;
            // A satellite stays on its antenna, so that no more are needed than there are satellites.
            let own = latest.iter().position(|entry| entry.satellite == satellite);
            let idle =
                || latest.iter().position(|entry| entry.time.end_us + setup_us <= time.start_us);
            booking.antenna = own.or_else(idle).unwrap_or(latest.len());
            match latest.get_mut(booking.antenna) {
                Some(entry) => *entry = Entry { time, satellite },
                None => latest.push(Entry { time, satellite }),
            }
        }
    }
}
