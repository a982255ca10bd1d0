//! A cheap test, over eight sites at once, for steps in which a site cannot see the satellite.

use std::borrow::Borrow;
use std::f64::consts::FRAC_PI_2;

use wide::f32x8;

use super::site::{Constraints, Site};
use super::track::{Ball, Track};
use crate::earth::{RADIUS_KM, Vector};

/// The single-precision numbers in one 256-bit register.
pub(super) const LANES: usize = 8;

/// The directions from an apex that are `mask_rad` or more above the plane normal to `up`.
#[derive(Clone, Copy)]
struct Cone {
    apex: Vector,
    up: Vector,
    mask_rad: f32,
    max_range_km: f32,
}

impl Cone {
    /// One that holds the satellite whenever it sees a site at `position`, with the normal `up`.
    fn new(limits: &Constraints, position: Vector, up: Vector) -> Self {
        const ANY_RANGE_KM: f64 = 1e12;
        match limits.half_swath_rad() {
            // A swath is a cone from the Earth's centre, and is seldom the looser limit.
            Some(angle) => Self {
                apex: Vector::zeros(),
                up: position.normalize(),
                mask_rad: (FRAC_PI_2 - angle) as f32,
                max_range_km: ANY_RANGE_KM as f32,
            },
            None => Self {
                apex: position,
                up,
                mask_rad: (limits.min_elevation_deg as f32).to_radians(),
                max_range_km: limits.max_range_km.unwrap_or(ANY_RANGE_KM) as f32,
            },
        }
    }
}

/// Eight cones.
struct Cones {
    apex: [f32x8; 3],
    up: [f32x8; 3],
    sin_mask: f32x8,
    cos_mask: f32x8,
    max_range: f32x8,
}

impl Cones {
    fn new(each: [Cone; LANES]) -> Self {
        Self {
            apex: [0, 1, 2].map(|axis| each.map(|cone| cone.apex[axis] as f32).into()),
            up: [0, 1, 2].map(|axis| each.map(|cone| cone.up[axis] as f32).into()),
            sin_mask: each.map(|cone| cone.mask_rad.sin()).into(),
            cos_mask: each.map(|cone| cone.mask_rad.cos()).into(),
            max_range: each.map(|cone| cone.max_range_km).into(),
        }
    }

    /// One bit for each site whose cone the ball may touch.
    #[inline(always)]
    fn touched(&self, ball: Ball) -> u32 {
        let [x, y, z] = [0, 1, 2].map(|axis| f32x8::splat(ball.centre[axis]) - self.apex[axis]);
        let height = x * self.up[0] + y * self.up[1] + z * self.up[2];
        let range_squared = x * x + y * y + z * z;
        let horizontal = (range_squared - height * height).max(f32x8::ZERO).sqrt();
        // Never more than the centre's distance from the cone.
        let outside = horizontal * self.sin_mask - height * self.cos_mask;
        let (radius, reach) = (f32x8::splat(ball.radius), self.max_range + ball.radius);
        (outside.simd_le(radius) & range_squared.simd_le(reach * reach)).to_bitmask()
    }
}

/// For each of up to [`LANES`] sites, the steps of the track in which it may have access.
pub(super) fn candidates(track: &Track, sites: &[impl Borrow<Site>]) -> Vec<Vec<usize>> {
    let mut found = vec![Vec::new(); sites.len()];
    let mut fixed = 0;
    for (lane, site) in sites.iter().map(Borrow::borrow).enumerate() {
        match site.lifetime() {
            Some(lifetime) if lifetime.end_s == f64::INFINITY => fixed |= 1 << lane,
            _ => found[lane] = candidates_of_moving(track, site),
        }
    }
    if fixed == 0 {
        return found;
    }
    let cones = Cones::new(std::array::from_fn(|lane| {
        let site: &Site = sites[lane.min(sites.len() - 1)].borrow();
        let (position, up) =
            site.legs.first().map(|leg| (leg.position, leg.up)).unwrap_or_default();
        Cone::new(&site.constraints, position, up)
    }));
    for cover in track.covers.iter().filter(|cover| cones.touched(cover.ball) & fixed != 0) {
        for step in cover.steps.clone() {
            let mut lanes = cones.touched(track.balls[step]) & fixed;
            while lanes != 0 {
                found[lanes.trailing_zeros() as usize].push(step);
                lanes &= lanes - 1;
            }
        }
    }
    found
}

/// Holds the site at the middle of each leg, and grows the ball by all that the leg can change.
fn candidates_of_moving(track: &Track, site: &Site) -> Vec<usize> {
    let mut found = Vec::new();
    for leg in &site.legs {
        let standpoint = leg.at(0.5 * (leg.start + leg.end));
        let cones =
            Cones::new([Cone::new(&site.constraints, standpoint.position, standpoint.up); LANES]);
        let half_turn = 0.5 * leg.turn_rate * (leg.end - leg.start);
        let first = track.steps.partition_point(|step| step.end <= leg.start);
        let during = track.steps[first..].iter().take_while(|step| step.start < leg.end);
        for index in first..first + during.count() {
            let Ball { centre, radius } = track.balls[index];
            let farthest = centre.iter().map(|x| x * x).sum::<f32>().sqrt() + radius;
            // The site moves by up to 1.05 R × the turn, and its cone swings by the turn × the
            // range, which is at most the ball's distance from the centre and 1.05 R more.
            let drift = (half_turn * (f64::from(farthest) + 2.1 * RADIUS_KM)) as f32;
            let touched = cones.touched(Ball { centre, radius: radius + drift }) != 0;
            if touched && found.last() != Some(&index) {
                found.push(index);
            }
        }
    }
    found
}
