//! The times at which satellites on circular orbits may see a site, with no track to fit.
//!
//! Two angles place such a satellite over the turning Earth, and both grow steadily: the site's
//! longitude Δ east of the orbit's node, and the satellite's argument of latitude u. The pairs
//! (Δ, u) at which a site is in view are covered by a few sectors. These are the same for every
//! satellite of one height and inclination, so a whole Walker pattern shares them.

use std::f64::consts::{PI, TAU};

use wide::f64x4;

use super::site::Reach;
use super::track::{NODES, Piece, Step};
use crate::orbit::{Circle, Shell};
use crate::time::Interval;

/// A sector's range of u is widened by up to this, for the site's own motion within it.
const SECTOR_SLACK_RAD: f64 = 0.1;
/// Up to this angle from its middle, a series of degree 10 is off by 0.55¹¹/11! of the radius:
/// 0.3 mm in low orbit.
const WIDEST_SERIES_RAD: f64 = 0.55;
/// Neighbouring sectors meet to within rounding, which is far less than this.
const TOUCHING_S: f64 = 1e-3;

/// A range of Δ, and the range of u outside which the site is then out of view.
struct Sector {
    first_longitude: f64,
    last_longitude: f64,
    first_argument: f64,
    arguments: f64,
}

/// The sectors of one site for one shell, in the order of Δ.
pub(super) struct Sectors {
    site_longitude: f64,
    sectors: Vec<Sector>,
}

impl Sectors {
    /// With the site's geocentric latitude φ, the inclination i and the reach θ, the site's unit
    /// vector has these parts towards the node, the orbit's apex and its pole:
    ///
    ///   A = cos φ cos Δ
    ///   B = sin φ sin i + cos φ cos i sin Δ
    ///   C = sin φ cos i − cos φ sin i sin Δ
    ///
    /// It is in view only while |C| ≤ sin θ, and u is within θ of χ = atan2(B, A). Meanwhile
    /// |dχ/dΔ| ≤ cos φ / cos θ, since (A, B) is at least cos θ long and moves at most cos φ.
    pub fn new(shell: &Shell, reach: Reach) -> Self {
        let Reach { centre, angle } = reach;
        let (sin_site, cos_site) = (centre.z, centre.xy().norm());
        let (sin_reach, cos_reach) = angle.sin_cos();
        let swing = (cos_site * shell.sin_inclination).max(f64::MIN_POSITIVE);
        let lowest_sine = (sin_site * shell.cos_inclination - sin_reach) / swing;
        let highest_sine = (sin_site * shell.cos_inclination + sin_reach) / swing;
        let mut all = Self { site_longitude: centre.y.atan2(centre.x), sectors: Vec::new() };
        if lowest_sine > 1.0 || highest_sine < -1.0 {
            return all;
        }
        let (low, high) = (lowest_sine.max(-1.0).asin(), highest_sine.min(1.0).asin());
        let drift = (high - low) * cos_site / cos_reach;
        let count = (drift / (2.0 * SECTOR_SLACK_RAD)) as usize + 1;
        let (width, half_arguments) =
            ((high - low) / count as f64, angle + 0.5 * drift / count as f64);
        // The site crosses the orbit's plane twice a day.
        for first in [low, PI - high] {
            for first_longitude in (0..count).map(|k| first + width * k as f64) {
                let (sin, cos) = (first_longitude + 0.5 * width).sin_cos();
                let to_apex =
                    sin_site * shell.sin_inclination + cos_site * shell.cos_inclination * sin;
                all.sectors.push(Sector {
                    first_longitude,
                    last_longitude: first_longitude + width,
                    first_argument: to_apex.atan2(cos_site * cos) - half_arguments,
                    arguments: 2.0 * half_arguments,
                });
            }
        }
        all
    }

    /// Replaces `found` with the times, `during` some others, in which `circle` is in some sector.
    pub fn times(&self, circle: &Circle, during: Interval, found: &mut Vec<Interval>) {
        found.clear();
        let shell = &circle.shell;
        let (seconds_per_longitude, period_s) = (-1.0 / shell.node_rate, TAU / shell.argument_rate);
        let (seconds_per_argument, per_period) = (1.0 / shell.argument_rate, 1.0 / period_s);
        let day_s = TAU * seconds_per_longitude;
        // When Δ is 0. A day's sectors lie from a quarter of a day before that to three after.
        let mut noon_s = (circle.node - self.site_longitude) * seconds_per_longitude;
        noon_s += day_s * ceiling((during.start_s - noon_s) / day_s - 0.75);
        while noon_s < during.end_s + 0.25 * day_s {
            for sector in &self.sectors {
                let from_s =
                    (noon_s + sector.first_longitude * seconds_per_longitude).max(during.start_s);
                let to_s =
                    (noon_s + sector.last_longitude * seconds_per_longitude).min(during.end_s);
                if from_s >= to_s {
                    continue;
                }
                let stay_s = sector.arguments * seconds_per_argument;
                let entry_s = (sector.first_argument - circle.argument) * seconds_per_argument;
                let revolution = ceiling((from_s - stay_s - entry_s) * per_period);
                let mut entry_s = entry_s + revolution * period_s;
                while entry_s < to_s {
                    add(found, Interval::new(entry_s.max(from_s), (entry_s + stay_s).min(to_s)));
                    entry_s += period_s;
                }
            }
            noon_s += day_s;
        }
    }
}

/// `f64::ceil` is a call into the C library on plain x86-64, and this is the innermost loop.
#[inline(always)]
fn ceiling(value: f64) -> f64 {
    let truncated = value as i64 as f64;
    truncated + f64::from(truncated < value)
}

#[inline(always)]
fn add(found: &mut Vec<Interval>, next: Interval) {
    match found.last_mut() {
        Some(last) if next.start_s - last.end_s < TOUCHING_S => last.end_s = next.end_s,
        _ if next.start_s < next.end_s => found.push(next),
        _ => {}
    }
}

/// Taylor's series of a shell's Earth-fixed path, about any time.
///
/// With the node's longitude Ω and the radius a, the path is three steady rotations:
///
///   x + iy = a cos²(i/2) exp i(Ω + u) + a sin²(i/2) exp i(Ω − u),    z = a sin i sin u
pub(super) struct Series {
    shell: Shell,
    /// Each rotation's amplitude × rateᵏ / k!, with the sign of its k-th derivative: that of
    /// Ω + u in x and y, and that of u in z.
    forwards: [f64x4; NODES],
    /// The same for Ω − u.
    backwards: [f64x4; NODES],
    /// No rotation is faster than this.
    top_rate: f64,
}

impl Series {
    pub fn new(shell: &Shell) -> Self {
        let Shell { radius_km, sin_inclination, cos_inclination, node_rate, argument_rate } =
            *shell;
        let terms = |amplitudes: [f64; 4], rates: [f64; 4]| {
            let mut term = f64x4::from_array(amplitudes) * radius_km;
            std::array::from_fn(|k| {
                let this = term;
                let sign = if k % 2 == 1 { -1.0 } else { 1.0 };
                term *= f64x4::from_array(rates) * (sign / (k + 1) as f64);
                this
            })
        };
        let (prograde, retrograde) = (0.5 + 0.5 * cos_inclination, 0.5 - 0.5 * cos_inclination);
        let (sum, difference) = (node_rate + argument_rate, node_rate - argument_rate);
        Self {
            shell: *shell,
            forwards: terms(
                [prograde, prograde, sin_inclination, 0.0],
                [sum, sum, argument_rate, 0.0],
            ),
            backwards: terms([retrograde, retrograde, 0.0, 0.0], [difference; 4]),
            top_rate: argument_rate + node_rate.abs(),
        }
    }

    /// Adds the pieces that cover `during`, each with its one step.
    pub fn expand(
        &self,
        circle: &Circle,
        during: Interval,
        pieces: &mut Vec<Piece>,
        steps: &mut Vec<Step>,
    ) {
        let count = (during.duration_s() * self.top_rate / (2.0 * WIDEST_SERIES_RAD)) as usize + 1;
        let length_s = during.duration_s() / count as f64;
        let edge = |k: usize| during.start_s + length_s * k as f64;
        for k in 0..count {
            let end_s = if k + 1 == count { during.end_s } else { edge(k + 1) };
            let middle_s = edge(k) + 0.5 * length_s;
            let powers = self.powers(circle, middle_s);
            let [x, y, z, _] = (powers[2] * 2.0).to_array();
            let top_speed = self.shell.radius_km * self.top_rate;
            let top_acceleration = top_speed * self.top_rate;
            steps.push(Step {
                start: edge(k),
                end: end_s,
                piece: pieces.len(),
                top_speed,
                top_acceleration,
                acceleration: [x, y, z].into(),
                acceleration_spread: top_acceleration * self.top_rate * 0.5 * length_s,
                least_radius: self.shell.radius_km,
                is_circular: true,
            });
            pieces.push(Piece::in_seconds(middle_s, powers));
        }
    }

    #[inline(always)]
    fn powers(&self, circle: &Circle, time_s: f64) -> [f64x4; NODES] {
        let (sin_node, cos_node) = (circle.node + self.shell.node_rate * time_s).sin_cos();
        let (sin, cos) = (circle.argument + self.shell.argument_rate * time_s).sin_cos();
        let (cos_sum, sin_sum) = (cos_node * cos - sin_node * sin, sin_node * cos + cos_node * sin);
        let cos_difference = cos_node * cos + sin_node * sin;
        let sin_difference = sin_node * cos - cos_node * sin;
        // Even derivatives point along each rotating vector, and odd ones a quarter turn ahead.
        let forwards = [[cos_sum, sin_sum, sin, 0.0], [-sin_sum, cos_sum, cos, 0.0]];
        let backwards = [
            [cos_difference, sin_difference, 0.0, 0.0],
            [-sin_difference, cos_difference, 0.0, 0.0],
        ];
        std::array::from_fn(|k| {
            self.forwards[k] * f64x4::from_array(forwards[k % 2])
                + self.backwards[k] * f64x4::from_array(backwards[k % 2])
        })
    }
}
