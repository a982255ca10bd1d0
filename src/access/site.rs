//! What is looked at, fixed or moving, and the constraints on the look.

use serde::{Deserialize, Serialize};

use crate::earth::{Geodetic, MEAN_RADIUS_KM, RADIUS_KM, Vector, surface_point};
use crate::error::within;
use crate::time::Interval;
use crate::{Error, Result};

/// When a site may be seen, by whether the Sun's centre is above its horizon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Lighting {
    /// At any hour.
    #[default]
    Any,
    /// Only by day.
    Day,
    /// Only by night.
    Night,
}

/// A skyline: elevation against azimuth, linear between its points and around north.
#[derive(Clone, Debug, PartialEq)]
pub struct Horizon {
    /// Radians, with a wrapped copy of a point at each end.
    points: Vec<(f64, f64)>,
    pub(super) highest: f64,
    pub(super) steepest: f64,
}

impl Horizon {
    /// From (azimuth, elevation) pairs in degrees, azimuth clockwise from north.
    pub fn new(points_deg: &[(f64, f64)]) -> Result<Self> {
        let mut points = Vec::new();
        for &(azimuth, elevation) in points_deg {
            let azimuth = within("an azimuth", azimuth, 0.0, 360.0)? % 360.0;
            points.push((azimuth, within("a horizon's elevation", elevation, -10.0, 85.0)?));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        points.dedup();
        let (Some(&first), Some(&last)) = (points.first(), points.last()) else {
            return Err(Error::input("the horizon has no points"));
        };
        points.insert(0, (last.0 - 360.0, last.1));
        points.push((first.0 + 360.0, first.1));
        if let Some(pair) = points.windows(2).find(|pair| pair[1].0 - pair[0].0 < 0.009) {
            let cause = format!("the horizon has two elevations at azimuth {}", pair[1].0);
            return Err(Error::input(cause).hint("draw a wall with points 0.01° apart or more"));
        }
        let slope = |pair: &[(f64, f64)]| ((pair[1].1 - pair[0].1) / (pair[1].0 - pair[0].0)).abs();
        Ok(Self {
            steepest: points.windows(2).map(slope).fold(0.0, f64::max),
            highest: points.iter().map(|point| point.1).fold(-90.0, f64::max).to_radians(),
            points: points.iter().map(|(a, e)| (a.to_radians(), e.to_radians())).collect(),
        })
    }

    /// The skyline's elevation in radians in the direction of `offset`, at a site facing `up`.
    pub(super) fn towards(&self, offset: Vector, up: Vector) -> f64 {
        let east = Vector::new(-up.y, up.x, 0.0).normalize();
        let azimuth = offset.dot(&east).atan2(offset.dot(&up.cross(&east)));
        let azimuth = azimuth.rem_euclid(std::f64::consts::TAU);
        let next = self.points.partition_point(|point| point.0 <= azimuth);
        let next = next.clamp(1, self.points.len() - 1);
        let (a, b) = (self.points[next - 1], self.points[next]);
        a.1 + (b.1 - a.1) * (azimuth - a.0) / (b.0 - a.0)
    }
}

/// What must hold throughout a window.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Constraints {
    /// The mask, from the plane normal to the ellipsoid.
    pub min_elevation_deg: f64,
    /// The greatest distance.
    pub max_range_km: Option<f64>,
    /// The greatest angle at the satellite between the Earth's centre and the site.
    pub max_off_nadir_deg: Option<f64>,
    /// The width of the sensor's swath: the angle at the Earth's centre between the satellite and
    /// the site is at most half of this over [`MEAN_RADIUS_KM`].
    pub swath_km: Option<f64>,
    /// Day or night at the site.
    pub lighting: Lighting,
    /// A skyline to clear as well as the mask.
    pub horizon: Option<Horizon>,
}

impl Constraints {
    /// An elevation mask alone.
    pub fn above(min_elevation_deg: f64) -> Self {
        Self { min_elevation_deg, ..Self::default() }
    }

    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        within("an elevation mask", self.min_elevation_deg, -90.0, 90.0)?;
        self.max_range_km.map(|km| within("a range limit in km", km, 1.0, 1e7)).transpose()?;
        self.max_off_nadir_deg.map(|a| within("an off-nadir limit", a, 0.0, 90.0)).transpose()?;
        // No horizon is wider than half the globe.
        self.swath_km.map(|km| within("a swath in km", km, 0.1, 20_000.0)).transpose()?;
        Ok(())
    }

    pub(super) fn half_swath_rad(&self) -> Option<f64> {
        self.swath_km.map(|km| 0.5 * km / MEAN_RADIUS_KM)
    }

    /// How far along the ground a sensor sees from `radius_km`, by the triangle of the Earth's
    /// centre, the satellite and the target: its cosine rule for a range, and its sine rule for an
    /// angle.
    pub(crate) fn reach_km(&self, radius_km: f64) -> Option<f64> {
        let by_range = self.max_range_km.map(|km| {
            let cosine =
                (RADIUS_KM.powi(2) + radius_km.powi(2) - km * km) / (2.0 * RADIUS_KM * radius_km);
            cosine.clamp(-1.0, 1.0).acos()
        });
        let by_pointing = self.max_off_nadir_deg.map(f64::to_radians).and_then(|off_nadir| {
            let sine = radius_km / RADIUS_KM * off_nadir.sin();
            (sine < 1.0).then(|| sine.asin() - off_nadir)
        });
        let by_mask = central_angle(RADIUS_KM, radius_km, self.min_elevation_deg.to_radians());
        let limits = [by_range, by_pointing, self.half_swath_rad()];
        let angle = limits.into_iter().flatten().fold(by_mask, f64::min);
        (angle > 0.0).then_some(MEAN_RADIUS_KM * angle)
    }
}

/// The angle at the Earth's centre between a site at `site_radius_km` and a satellite at
/// `radius_km` that stands `elevation_rad` above its horizon: the sine rule in their triangle.
pub(crate) fn central_angle(site_radius_km: f64, radius_km: f64, elevation_rad: f64) -> f64 {
    (site_radius_km / radius_km * elevation_rad.cos()).acos() - elevation_rad
}

/// A site is in view only from within `angle` of `centre`, as seen from the Earth's centre.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub centre: Vector,
    pub angle: f64,
}

/// Where a moving site is at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Seconds after the start of the span.
    pub time_s: f64,
    /// The position; its height is ignored.
    pub position: Geodetic,
}

/// A point on the ground, fixed or moving, with its constraints.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub(super) legs: Vec<Leg>,
    pub(super) constraints: Constraints,
}

impl Site {
    /// A site that stays put.
    pub fn fixed(position: Geodetic, constraints: Constraints) -> Result<Self> {
        constraints.check()?;
        let leg = Leg {
            start: 0.0,
            end: f64::INFINITY,
            position: position.fixed(),
            up: position.up(),
            heading: Vector::zeros(),
            turn_rate: 0.0,
        };
        Ok(Self { legs: vec![leg], constraints })
    }

    /// A site that follows great circles between `fixes`, and cannot be seen outside them.
    pub fn moving(fixes: &[Fix], constraints: Constraints) -> Result<Self> {
        constraints.check()?;
        let legs = fixes.windows(2).map(|pair| Leg::between(pair[0], pair[1]));
        Ok(Self { legs: legs.collect::<Result<_>>()?, constraints })
    }

    /// The reach in each of its legs to satellites at `radius_km`, if all are well short of a right
    /// angle.
    pub(super) fn reaches(&self, radius_km: f64) -> Option<Vec<Reach>> {
        /// The normal and the radius are at most 0.193° apart on WGS-84.
        const DEFLECTION_RAD: f64 = 0.0034;
        /// Puts the ends of what is searched out of view, whatever the rounding.
        const ROOM_RAD: f64 = 1e-6;
        /// The sectors multiply as 1 / cos of the reach.
        const WIDEST_RAD: f64 = 1.3;
        /// Just under the radius at the poles. A storm is never nearer the centre.
        const LEAST_RADIUS_KM: f64 = 6356.0;
        let mask_rad = self.constraints.min_elevation_deg.to_radians() - DEFLECTION_RAD;
        let reach = |leg: &Leg| {
            let (middle, least_radius_km, drift_rad) = if leg.turn_rate == 0.0 {
                (leg.position, leg.position.norm(), 0.0)
            } else {
                // Its direction turns within 1% as fast as its normal; this has room over.
                let half_turn = 0.55 * leg.turn_rate * (leg.end - leg.start);
                (leg.at(0.5 * (leg.start + leg.end)).position, LEAST_RADIUS_KM, half_turn)
            };
            let by_mask = central_angle(least_radius_km, radius_km, mask_rad);
            let angle = self.constraints.half_swath_rad().map_or(by_mask, |half| half.min(by_mask));
            let reach = Reach { centre: middle.normalize(), angle: angle + drift_rad + ROOM_RAD };
            (middle.norm() < radius_km && reach.angle < WIDEST_RAD).then_some(reach)
        };
        self.legs.iter().map(reach).collect()
    }

    /// The leg under way at `t`, or the nearest one.
    pub(super) fn leg_index(&self, t: f64) -> usize {
        self.legs.partition_point(|leg| leg.end <= t).min(self.legs.len().saturating_sub(1))
    }

    /// When it can be seen at all.
    pub(super) fn lifetime(&self) -> Option<Interval> {
        Some(Interval::new(self.legs.first()?.start, self.legs.last()?.end))
    }
}

/// A stretch over which the site's normal turns steadily in one plane.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Leg {
    pub start: f64,
    pub end: f64,
    pub position: Vector,
    pub up: Vector,
    heading: Vector,
    pub turn_rate: f64,
}

/// A site's Earth-fixed position and normal, and their rates.
pub(super) struct SiteState {
    pub position: Vector,
    pub velocity: Vector,
    pub up: Vector,
    pub up_rate: Vector,
}

impl Leg {
    fn between(from: Fix, to: Fix) -> Result<Self> {
        let (up, next) = (from.position.up(), to.position.up());
        let across = next - up * up.dot(&next);
        let angle = across.norm().atan2(up.dot(&next));
        let duration = to.time_s - from.time_s;
        // Near π radians, the great circle between two fixes is not well defined.
        if !(duration > 0.0 && duration.is_finite() && angle < 3.0) {
            return Err(Error::input("a track must move on in time, by less than half the globe"));
        }
        Ok(Self {
            start: from.time_s,
            end: to.time_s,
            position: surface_point(up, Vector::zeros()).0,
            up,
            heading: across.try_normalize(1e-12).unwrap_or_default(),
            turn_rate: if angle > 1e-12 { angle / duration } else { 0.0 },
        })
    }

    #[inline(always)]
    pub fn at(&self, t: f64) -> SiteState {
        if self.turn_rate == 0.0 {
            let still = Vector::zeros();
            return SiteState {
                position: self.position,
                velocity: still,
                up: self.up,
                up_rate: still,
            };
        }
        let (sin, cos) = (self.turn_rate * (t - self.start)).sin_cos();
        let up = self.up * cos + self.heading * sin;
        let up_rate = (self.heading * cos - self.up * sin) * self.turn_rate;
        let (position, velocity) = surface_point(up, up_rate);
        SiteState { position, velocity, up, up_rate }
    }
}
