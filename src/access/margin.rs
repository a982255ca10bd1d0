//! Each constraint as a signed margin, positive where it holds, with a bound on how it can bend.

use std::f64::consts::FRAC_PI_2;

use super::site::{Horizon, Leg};
use super::track::{Piece, Step};
use crate::earth::{RADIUS_KM, ROTATION_RAD_S, Vector, sun_direction};
use crate::time::Time;

/// The ellipsoid's radii of curvature stay within 1% of its equatorial radius; this has room over.
const GREATEST_CURVATURE_RADIUS_KM: f64 = 1.05 * RADIUS_KM;
/// The greatest height that a site may be given.
const HIGHEST_SITE_KM: f64 = 60.0;

/// One step of the satellite and one leg of the site: all is smooth inside it.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub piece: &'a Piece,
    pub step: &'a Step,
    pub leg: &'a Leg,
}

/// The geometry at one time. `offset` runs from the site to the satellite.
pub(super) struct Look {
    pub t: f64,
    pub offset: Vector,
    pub offset_rate: Vector,
    pub range: f64,
    pub range_rate: f64,
    pub height: f64,
    pub height_rate: f64,
    up: Vector,
    up_rate: Vector,
    satellite: (Vector, Vector),
    site: (Vector, Vector),
}

/// A margin's value and rate at one time.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub t: f64,
    pub value: f64,
    pub rate: f64,
    pub range: f64,
}

/// Bounds on the offset between two samples.
pub(super) struct Envelope {
    speed: f64,
    acceleration: f64,
    nearest: f64,
    farthest: f64,
}

impl Envelope {
    /// Bounds the second derivative of the range ρ = |d|, which is d·d″/ρ + (|d′|² − ρ′²)/ρ.
    fn range_curvature(&self) -> f64 {
        self.acceleration + self.speed * self.speed / self.nearest
    }

    /// Bounds the second derivative of the offset d along a unit vector u with these derivatives:
    /// (d·u)″ = d″·u + 2 d′·u′ + d·u″.
    fn projection_curvature(&self, turn_rate: f64, turn_acceleration: f64) -> f64 {
        self.acceleration + 2.0 * self.speed * turn_rate + self.farthest * turn_acceleration
    }
}

impl Scene<'_> {
    #[inline(always)]
    pub fn look(&self, t: f64) -> Look {
        let (satellite, site) = (self.piece.at(t), self.leg.at(t));
        let (offset, offset_rate) = (satellite.0 - site.position, satellite.1 - site.velocity);
        let range = offset.norm();
        Look {
            t,
            offset,
            offset_rate,
            range,
            range_rate: offset.dot(&offset_rate) / range,
            height: offset.dot(&site.up),
            height_rate: offset_rate.dot(&site.up) + offset.dot(&site.up_rate),
            up: site.up,
            up_rate: site.up_rate,
            satellite,
            site: (site.position, site.velocity),
        }
    }

    #[inline(always)]
    fn envelope(&self, a: &Sample, b: &Sample) -> Envelope {
        let ground_speed = GREATEST_CURVATURE_RADIUS_KM * self.leg.turn_rate;
        let speed = self.step.top_speed + ground_speed;
        let (middle, half_width) = (0.5 * (a.range + b.range), 0.5 * speed * (b.t - a.t));
        Envelope {
            speed,
            acceleration: self.step.top_acceleration + ground_speed * self.leg.turn_rate,
            nearest: (middle - half_width)
                .max(self.step.least_radius - RADIUS_KM - HIGHEST_SITE_KM)
                .max(1e-3),
            farthest: middle + half_width,
        }
    }
}

/// What is known of a margin between two samples.
pub(super) enum Bound {
    /// Its second derivative is at most this large.
    Curvature(f64),
    /// As `Curvature`, and the second derivative is never positive.
    Concave(f64),
    /// It has corners, and its rate is at most this large.
    Rate(f64),
}

pub(super) trait Margin {
    /// The value and the rate.
    fn at(&self, look: &Look) -> (f64, f64);
    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound;

    #[inline(always)]
    fn sample(&self, scene: &Scene, t: f64) -> Sample {
        let look = scene.look(t);
        let (value, rate) = self.at(&look);
        Sample { t, value, rate, range: look.range }
    }
}

/// Range × (sin elevation − sin mask), which stays smooth through the zenith.
pub(super) struct Elevation {
    pub sin_mask: f64,
}

impl Margin for Elevation {
    #[inline(always)]
    fn at(&self, look: &Look) -> (f64, f64) {
        (
            look.height - self.sin_mask * look.range,
            look.height_rate - self.sin_mask * look.range_rate,
        )
    }

    #[inline(always)]
    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound {
        let (envelope, turn) = (scene.envelope(a, b), scene.leg.turn_rate);
        let of_height = envelope.projection_curvature(turn, turn * turn);
        let most = of_height + self.sin_mask.abs() * envelope.range_curvature();
        // Gravity pulls the height down, and the range's own convexity only adds to that.
        let vertical = scene.step.acceleration.dot(&scene.leg.up) + scene.step.acceleration_spread;
        let most_upwards = vertical + self.sin_mask * envelope.acceleration;
        if turn == 0.0 && self.sin_mask >= 0.0 && most_upwards <= 0.0 {
            Bound::Concave(most)
        } else {
            Bound::Curvature(most)
        }
    }
}

pub(super) struct Range {
    pub limit_km: f64,
}

impl Margin for Range {
    fn at(&self, look: &Look) -> (f64, f64) {
        (self.limit_km - look.range, -look.range_rate)
    }

    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound {
        Bound::Curvature(scene.envelope(a, b).range_curvature())
    }
}

/// Range × (cos off-nadir angle − cos limit).
pub(super) struct OffNadir {
    pub cos_limit: f64,
}

impl Margin for OffNadir {
    fn at(&self, look: &Look) -> (f64, f64) {
        let (position, velocity) = look.satellite;
        let outward = position.normalize();
        let outward_rate = (velocity - outward * outward.dot(&velocity)) / position.norm();
        let rate = look.offset_rate.dot(&outward) + look.offset.dot(&outward_rate);
        let value = look.offset.dot(&outward) - self.cos_limit * look.range;
        (value, rate - self.cos_limit * look.range_rate)
    }

    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound {
        let (envelope, step) = (scene.envelope(a, b), scene.step);
        let turn = step.top_speed / step.least_radius;
        let turn_acceleration = step.top_acceleration / step.least_radius + 3.0 * turn * turn;
        let of_depth = envelope.projection_curvature(turn, turn_acceleration);
        Bound::Curvature(of_depth + self.cos_limit * envelope.range_curvature())
    }
}

/// The satellite's radius × (cos central angle − cos of half the swath).
pub(super) struct Swath {
    pub cos_half: f64,
}

impl Margin for Swath {
    #[inline(always)]
    fn at(&self, look: &Look) -> (f64, f64) {
        let (position, velocity) = look.satellite;
        let (site, site_velocity) = look.site;
        let (radius, per_site_radius) = (position.norm(), 1.0 / site.norm());
        let outward = site * per_site_radius;
        let outward_rate =
            (site_velocity - outward * outward.dot(&site_velocity)) * per_site_radius;
        let rate = velocity.dot(&outward) + position.dot(&outward_rate);
        let value = position.dot(&outward) - self.cos_half * radius;
        (value, rate - self.cos_half * position.dot(&velocity) / radius)
    }

    /// With the satellite at r and the site's direction p, (r·p)″ = r″·p + 2 r′·p′ + r·p″, and the
    /// radius bends by at most |r″| + |r′|²/|r|.
    #[inline(always)]
    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound {
        let Scene { step, leg, .. } = scene;
        if step.is_circular && leg.turn_rate == 0.0 {
            let outwards = step.acceleration.dot(&leg.position) / leg.position.norm();
            if outwards + step.acceleration_spread <= 0.0 {
                return Bound::Concave(step.top_acceleration);
            }
        }
        // The site's direction turns within 1% as fast as its normal; this has room over.
        let turn = 1.1 * leg.turn_rate;
        let farthest = scene.envelope(a, b).farthest + RADIUS_KM + HIGHEST_SITE_KM;
        let of_site = 2.0 * step.top_speed * turn + 4.0 * farthest * turn * turn;
        let of_radius = step.top_acceleration + step.top_speed.powi(2) / step.least_radius;
        Bound::Curvature(step.top_acceleration + of_site + self.cos_half * of_radius)
    }
}

/// The sine of the Sun's elevation, times +1 for day or −1 for night.
pub(super) struct Sunlight {
    pub origin: Time,
    pub sign: f64,
}

impl Margin for Sunlight {
    fn at(&self, look: &Look) -> (f64, f64) {
        let sun = |later: f64| sun_direction(self.origin, look.t + later);
        let (now, motion) = (sun(0.0), sun(0.5) - sun(-0.5));
        let rate = motion.dot(&look.up) + now.dot(&look.up_rate);
        (self.sign * now.dot(&look.up), self.sign * rate)
    }

    fn bound(&self, scene: &Scene, _: &Sample, _: &Sample) -> Bound {
        // The Sun crosses the sky a little slower than the Earth turns; 1% is room to spare.
        Bound::Curvature((1.01 * ROTATION_RAD_S + scene.leg.turn_rate).powi(2))
    }
}

/// Elevation above the skyline in radians. `rate` carries the elevation, for the bound.
impl Margin for Horizon {
    fn at(&self, look: &Look) -> (f64, f64) {
        let elevation = (look.height / look.range).clamp(-1.0, 1.0).asin();
        (elevation - self.towards(look.offset, look.up), elevation)
    }

    fn bound(&self, scene: &Scene, a: &Sample, b: &Sample) -> Bound {
        let envelope = scene.envelope(a, b);
        let turn = envelope.speed / envelope.nearest + scene.leg.turn_rate;
        let (middle, half_width) = (0.5 * (a.rate + b.rate), 0.5 * turn * (b.t - a.t));
        if middle - half_width > self.highest {
            // Clear of the whole skyline, where the racing azimuth of the zenith cannot matter.
            return Bound::Rate(0.0);
        }
        let azimuth_gain = 1.0 / (middle.abs() + half_width).min(FRAC_PI_2).cos();
        Bound::Rate(turn * (1.0 + self.steepest * azimuth_gain))
    }
}
