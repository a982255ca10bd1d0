//! A brute-force check on the true propagator, sharing no interpolant or root finder with the
//! search.

use rayon::prelude::*;

use super::site::{Leg, Lighting, Site};
use crate::earth::{Vector, sun_direction};
use crate::orbit::Satellite;
use crate::roots::Bracket;
use crate::time::{Span, Time};

/// Positions held in memory at a time.
const BATCH: usize = 1 << 15;
/// Positions that are tested together. A low satellite goes some 250 km in so many seconds.
const RUN: usize = 32;
/// The resolution of stored times.
const PRECISION_S: f64 = 1e-6;

/// Whether the site's constraints all hold `seconds` after `origin`. Decay is not looked for.
pub fn holds(satellite: &Satellite, site: &Site, origin: Time, seconds: f64) -> bool {
    satellite.fixed_position(origin, seconds).is_some_and(|at| sees(site, at, origin, seconds))
}

fn sees(site: &Site, satellite: Vector, origin: Time, t: f64) -> bool {
    let leg = site.legs.get(site.leg_index(t)).filter(|leg| (leg.start..=leg.end).contains(&t));
    let Some(ground) = leg.map(|leg| leg.at(t)) else { return false };
    let (offset, limits) = (satellite - ground.position, &site.constraints);
    // Most looks are well below the mask, and need no angle. The sine of a mask m above 0 is at
    // least m − m³/6.
    let (mask_rad, height_km) = (limits.min_elevation_deg.to_radians(), offset.dot(&ground.up));
    let least_sine = 0.999 * (mask_rad - mask_rad.powi(3) / 6.0);
    if mask_rad >= 0.0
        && (height_km < 0.0 || height_km.powi(2) < least_sine.powi(2) * offset.norm_squared())
    {
        return false;
    }
    let elevation = height_km.atan2(offset.cross(&ground.up).norm());
    let is_day = || sun_direction(origin, t).dot(&ground.up) >= 0.0;
    elevation.to_degrees() >= limits.min_elevation_deg
        && limits.max_range_km.is_none_or(|km| offset.norm() <= km)
        && limits.max_off_nadir_deg.is_none_or(|deg| offset.angle(&satellite).to_degrees() <= deg)
        && limits.half_swath_rad().is_none_or(|half| ground.position.angle(&satellite) <= half)
        && limits.horizon.as_ref().is_none_or(|sky| elevation >= sky.towards(offset, ground.up))
        && (limits.lighting == Lighting::Any || is_day() == (limits.lighting == Lighting::Day))
}

/// A ball that holds every position of a run.
struct Ball {
    centre: Vector,
    radius_km: f64,
}

impl Ball {
    fn around(positions: &[Option<Vector>]) -> Self {
        let centre = positions[positions.len() / 2].unwrap_or_default();
        let distances = positions.iter().flatten().map(|at| (at - centre).norm());
        Self { centre, radius_km: distances.fold(0.0, f64::max) }
    }
}

/// A plane below which a satellite is under a site's horizon for a whole leg of its track. Most
/// runs are, and this tells so with one product.
struct Floor {
    up: Vector,
    height_km: f64,
    until_s: f64,
}

impl Floor {
    /// From time `t` on, for a satellite that is within `radius_km` of the Earth's centre.
    fn at(site: &Site, t: f64, radius_km: f64) -> Self {
        let hiding_all = |until_s| Self { up: Vector::zeros(), height_km: f64::INFINITY, until_s };
        let hiding_none = |until_s| Self { height_km: f64::NEG_INFINITY, ..hiding_all(until_s) };
        match site.legs.get(site.leg_index(t)) {
            Some(leg) if t < leg.start => hiding_all(leg.start),
            Some(leg) if t <= leg.end && site.constraints.min_elevation_deg >= 0.0 => {
                Self::under(leg, radius_km)
            }
            // A negative mask sees below the horizon.
            Some(leg) if t <= leg.end => hiding_none(leg.end),
            _ => hiding_all(f64::INFINITY),
        }
    }

    fn under(leg: &Leg, radius_km: f64) -> Self {
        /// Far above the rounding of the two ways to find a height.
        const ROUNDING_KM: f64 = 1e-6;
        // As the normal turns by an angle, the height of a point over it changes by at most that
        // angle times the point's distance from the centre. That holds for the site itself too.
        let turn_rad =
            if leg.turn_rate > 0.0 { leg.turn_rate * (leg.end - leg.start) } else { 0.0 };
        let slack_km = turn_rad * (radius_km + leg.position.norm()) + ROUNDING_KM;
        Self { up: leg.up, height_km: leg.position.dot(&leg.up) - slack_km, until_s: leg.end }
    }
}

/// Each site's windows as (start, end) seconds, by looking every `step_s` and bisecting.
///
/// A window or a gap shorter than the step can be missed: this is for checking
/// [`windows`](super::windows), not for replacing it.
pub fn scan(
    satellite: &Satellite,
    sites: &[Site],
    span: Span,
    step_s: f64,
) -> Vec<Vec<(f64, f64)>> {
    let origin = span.start();
    let mut edges = vec![Vec::new(); sites.len()];
    for (from, to) in satellite.present(span) {
        let time = |k: usize| (from + k as f64 * step_s).min(to);
        let count = ((to - from) / step_s).ceil() as usize + 1;
        for first in (0..count).step_by(BATCH) {
            let batch = (first..count.min(first + BATCH)).into_par_iter();
            let positions: Vec<_> =
                batch.map(|k| satellite.fixed_position(origin, time(k))).collect();
            let radius_km = positions.iter().flatten().map(Vector::norm).fold(0.0, f64::max);
            let balls: Vec<Ball> = positions.par_chunks(RUN).map(Ball::around).collect();
            edges.par_iter_mut().zip(sites).for_each(|(edges, site)| {
                let mut floor = Floor::at(site, time(first), radius_km);
                let runs = (first..).step_by(RUN).zip(positions.chunks(RUN));
                for ((start, run), ball) in runs.zip(&balls) {
                    if time(start) >= floor.until_s {
                        floor = Floor::at(site, time(start), radius_km);
                    }
                    let is_hidden = time(start + run.len() - 1) < floor.until_s
                        && ball.centre.dot(&floor.up) + ball.radius_km < floor.height_km;
                    if is_hidden && edges.len() % 2 == 0 {
                        continue;
                    }
                    for (k, position) in (start..).zip(run) {
                        let inside = position.is_some_and(|at| sees(site, at, origin, time(k)));
                        if inside != (edges.len() % 2 == 1) {
                            let has_changed = |t| holds(satellite, site, origin, t) == inside;
                            let bracket =
                                Bracket { holds: time(k), fails: time(k.saturating_sub(1)) };
                            edges.push(bracket.bisect(PRECISION_S, has_changed).holds);
                        }
                    }
                }
            });
        }
        edges.iter_mut().filter(|edges| edges.len() % 2 == 1).for_each(|edges| edges.push(to));
    }
    let pairs = |edges: Vec<f64>| edges.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    edges.into_iter().map(pairs).collect()
}
