//! The coefficients as plain windows, for the checks on schedules. It shares nothing with the solver.

use std::collections::HashMap;

use crate::segment::Coefficients;
use crate::time::{ExactInterval, Time};

/// An edge that was worked out in seconds may be a microsecond off.
pub(super) const EDGE_US: i64 = 2;

/// Times in order, each with its rate in units a second.
#[derive(Default)]
pub(super) struct Spans(Vec<(ExactInterval, f64)>);

impl Spans {
    pub fn all(&self) -> impl Iterator<Item = ExactInterval> {
        self.0.iter().map(|(time, _)| *time)
    }

    /// The parts that lie in `time`.
    fn within(&self, time: ExactInterval) -> impl Iterator<Item = (ExactInterval, f64)> {
        let later = &self.0[self.0.partition_point(|(span, _)| span.end_us <= time.start_us)..];
        let begun = later.iter().take_while(move |(span, _)| span.start_us < time.end_us);
        begun.map(move |(span, rate)| (span.overlap(time), *rate))
    }

    /// How much of `time` they fill, in seconds.
    pub fn seconds(&self, time: ExactInterval) -> f64 {
        self.within(time).map(|(part, _)| part.duration_s()).sum()
    }

    /// Whether they fill all of it.
    pub fn cover(&self, time: ExactInterval) -> bool {
        self.seconds(time) >= time.duration_s() - (EDGE_US as f64 + 0.5) / 1e6
    }

    /// The most data that can move in it.
    pub fn amount(&self, time: ExactInterval) -> f64 {
        self.within(time).map(|(part, rate)| rate * part.duration_s()).sum()
    }

    /// The lowest rate in it.
    pub fn least_rate(&self, time: ExactInterval) -> f64 {
        self.within(time).map(|(_, rate)| rate).reduce(f64::min).unwrap_or(0.0)
    }
}

pub(super) struct Geometry<'a> {
    pub coefficients: &'a Coefficients,
    /// By phase, satellite and station, of the network's stations.
    contacts: HashMap<(usize, usize, usize), Spans>,
    none: Spans,
}

impl<'a> Geometry<'a> {
    /// For the network of the stations of these `ids`.
    pub fn new(coefficients: &'a Coefficients, ids: &[String]) -> Self {
        let is_chosen: Vec<bool> =
            coefficients.stations.iter().map(|one| ids.contains(&one.id)).collect();
        let mut contacts: HashMap<_, Spans> = HashMap::new();
        for (phase, timeline) in coefficients.phases.iter().enumerate() {
            for link in timeline.links.iter().filter(|link| is_chosen[link.station]) {
                let spans = contacts.entry((phase, link.satellite, link.station)).or_default();
                spans.0.push((link.time, link.capacity / link.time.duration_s()));
            }
        }
        Self { coefficients, contacts, none: Spans::default() }
    }

    /// There are none with a station that is not of the network.
    pub fn contacts(&self, phase: usize, satellite: usize, station: usize) -> &Spans {
        self.contacts.get(&(phase, satellite, station)).unwrap_or(&self.none)
    }

    pub fn sightings(&self, scenario: usize, satellite: usize) -> Spans {
        let parts = &self.coefficients.scenarios[scenario].collections;
        let own = parts[parts.partition_point(|part| part.satellite < satellite)..].iter();
        let own = own.take_while(|part| part.satellite == satellite);
        Spans(own.map(|part| (part.time, part.amount / part.time.duration_s())).collect())
    }

    pub fn interval(&self, start: Time, end: Time) -> ExactInterval {
        let offset =
            |time: Time| time.timestamp_micros() - self.coefficients.start.timestamp_micros();
        ExactInterval::new(offset(start), offset(end))
    }
}

/// Whether `amount` is more than `most`, by more than a schedule's rounding of amounts of this `size`.
pub(super) fn exceeds(amount: f64, most: f64, size: f64) -> bool {
    amount.is_nan() || amount > most + 1e-5 * size
}
