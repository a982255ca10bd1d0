//! Where one satellite is, how far it sees, and when it is in contact.

use crate::access::{Constraints, Pass, Site, passes};
use crate::earth::Geodetic;
use crate::orbit::Satellite;
use crate::time::{Span, seconds_between};

/// A satellite at one step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Subpoint {
    /// With its height.
    pub position: Geodetic,
    /// How far its sensor sees along the ground, on a spherical Earth.
    pub reach_km: f64,
}

/// A time in which a station has a satellite in view, whether or not it is booked.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// Its place among the playback's stations.
    pub station: usize,
    /// Seconds from the playback's start.
    pub start_s: f64,
    /// The same.
    pub end_s: f64,
}

/// What one satellite does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroundTrack {
    /// At each step, and last at the end of the span. `None` where the satellite does not exist.
    pub points: Vec<Option<Subpoint>>,
    /// In the order of their starts.
    pub contacts: Vec<Contact>,
}

pub(super) fn subpoints(
    satellite: &Satellite,
    sensor: &Constraints,
    span: Span,
    step_s: f64,
) -> Vec<Option<Subpoint>> {
    let step = |time_s: f64| (time_s / step_s - 1e-9).ceil() as usize;
    let mut points = vec![None; step(span.duration_s()) + 1];
    let last = points.len() - 1;
    for (time, state) in satellite.states(span, step_s) {
        points[step(seconds_between(span.start(), time)).min(last)] = Some(Subpoint {
            position: state.geodetic(time),
            reach_km: sensor.reach_km(state.position().norm()).unwrap_or_default(),
        });
    }
    points
}

/// By satellite, the contacts that last `least_s` or more.
pub(super) fn contacts(
    satellites: &[Satellite],
    stations: &[Site],
    span: Span,
    least_s: f64,
) -> Vec<Vec<Contact>> {
    let numbered: Vec<_> = satellites.iter().enumerate().collect();
    let by_station = passes(&numbered, &stations.iter().collect::<Vec<_>>(), span);
    let mut by_satellite = vec![Vec::new(); satellites.len()];
    for (station, found) in by_station.into_iter().enumerate() {
        for Pass { satellite, during } in found {
            let contact = Contact { station, start_s: during.start_s, end_s: during.end_s };
            by_satellite[satellite].extend((during.duration_s() >= least_s).then_some(contact));
        }
    }
    by_satellite.iter_mut().for_each(|all| all.sort_by(|a, b| a.start_s.total_cmp(&b.start_s)));
    by_satellite
}
