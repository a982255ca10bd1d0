//! Lines on the globe as (longitude, latitude), made continuous across the date line.

use geo::{Destination, Haversine, Point};

use crate::earth::{Geodetic, RADIUS_KM, longitude_near};
use crate::orbit::Satellite;
use crate::time::Span;

const PIECE_STEPS: usize = 100;

pub(super) type Line = Vec<(f64, f64)>;

pub(super) fn degrees(at: Geodetic) -> (f64, f64) {
    (at.longitude_deg(), at.latitude_deg())
}

pub(super) fn unwrap(mut line: Line) -> Line {
    (1..line.len()).for_each(|k| line[k].0 = longitude_near(line[k].0, line[k - 1].0));
    line
}

/// A polygon's outline without the edges that only close it over a pole.
pub(super) fn rim(polygon: &Line) -> Line {
    polygon.iter().copied().filter(|point| point.1.abs() < 90.0).collect()
}

/// Where a satellite at `altitude_km` is above the mask of a station.
pub(super) fn footprint(station: Geodetic, mask_deg: f64, altitude_km: f64) -> Line {
    let mask = mask_deg.max(-5.0).to_radians();
    let reach = ((RADIUS_KM / (RADIUS_KM + altitude_km) * mask.cos()).acos() - mask).min(1.55);
    let at = |step: u32| {
        Haversine
            .destination(Point::from(degrees(station)), f64::from(step), reach * Haversine.radius())
            .x_y()
    };
    let mut ring = unwrap((0..=360).map(at).collect());
    let (first, last) = (ring[0].0, ring[ring.len() - 1].0);
    // A footprint that winds round the axis is closed over the pole.
    if (last - first).abs() > 180.0 {
        let pole = 90_f64.copysign(station.latitude_deg());
        ring.extend([(last, pole), (first, pole)]);
    }
    ring
}

/// The track in pieces, broken where it jumps over a pole or a gap.
pub(super) fn ground_track(satellite: &Satellite, span: Span) -> Vec<Line> {
    let line = unwrap(
        satellite.states(span, 15.0).map(|(time, state)| degrees(state.geodetic(time))).collect(),
    );
    let unbroken = line.chunk_by(|a, b| (a.0 - b.0).abs() < 60.0 && (a.1 - b.1).abs() < 10.0);
    // A piece is drawn whole on each turn of the globe that it reaches, so pieces are kept short.
    let pieces = |part: &[(f64, f64)]| -> Vec<Line> {
        let piece = |first: usize| part[first..part.len().min(first + PIECE_STEPS + 1)].to_vec();
        (0..part.len()).step_by(PIECE_STEPS).map(piece).collect()
    };
    unbroken.flat_map(pieces).collect()
}
