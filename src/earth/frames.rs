//! Rotations between J2000, TEME and the Earth-fixed frame.
//!
//! The formulas are the IAU 1976/1980 (FK5) reduction in Vallado, *Fundamentals of Astrodynamics
//! and Applications*, 4th edition, chapter 3. TEME is as in Vallado et al., *Revisiting Spacetrack
//! Report #3*, AIAA 2006-6753.

use std::f64::consts::{PI, TAU};

use nalgebra::Rotation3;

use super::constants::{ROTATION_RAD_S, Vector};
use crate::time::{CENTURY_S, DAY_S, Span, Time, since_j2000_us, tt_centuries};

const ARCSECOND: f64 = TAU / 1_296_000.0;

/// Greenwich mean sidereal time (IAU 1982) in radians, with UT1 = UTC.
pub(crate) fn sidereal_angle(origin: Time, seconds: f64) -> f64 {
    let since = since_j2000_us(origin);
    let t = (since as f64 / 1e6 + seconds) / CENTURY_S;
    // Whole days are dropped in integers, so that the angle stays smooth to 1e-13.
    let clock = since.rem_euclid(86_400_000_000) as f64 / 1e6 + seconds;
    let gain = t * (8_640_184.812_866 + t * (0.093_104 - t * 6.2e-6));
    ((67_310.548_41 + clock + gain) / DAY_S).fract() * TAU
}

/// The steady rate that takes the sidereal angle from one end of `span` to the other. In between
/// it is off by 0.1 m at the equator over ten years, and by the square of that share in less.
pub(crate) fn mean_rotation_rad_s(span: Span) -> f64 {
    let (origin, duration_s) = (span.start(), span.duration_s());
    let turned = sidereal_angle(origin, duration_s) - sidereal_angle(origin, 0.0);
    let surplus = (turned - ROTATION_RAD_S * duration_s + PI).rem_euclid(TAU) - PI;
    ROTATION_RAD_S + surplus / duration_s
}

/// `vector` turned eastwards about the pole.
pub(crate) fn turn(vector: Vector, angle_rad: f64) -> Vector {
    let (sin, cos) = angle_rad.sin_cos();
    Vector::new(cos * vector.x - sin * vector.y, sin * vector.x + cos * vector.y, vector.z)
}

/// A TEME position in the Earth-fixed frame.
pub(crate) fn to_fixed(teme: Vector, origin: Time, seconds: f64) -> Vector {
    turn(teme, -sidereal_angle(origin, seconds))
}

/// The terms of the IAU 1980 nutation above 0.01″: multiples of l, l′, F, D and Ω, then the
/// amplitudes in longitude and obliquity in units of 0.0001″.
const NUTATION: [([f64; 5], f64, f64); 13] = [
    ([0., 0., 0., 0., 1.], -171_996., 92_025.),
    ([0., 0., 2., -2., 2.], -13_187., 5736.),
    ([0., 0., 2., 0., 2.], -2274., 977.),
    ([0., 0., 0., 0., 2.], 2062., -895.),
    ([0., 1., 0., 0., 0.], 1426., 54.),
    ([1., 0., 0., 0., 0.], 712., -7.),
    ([0., 1., 2., -2., 2.], -517., 224.),
    ([0., 0., 2., 0., 1.], -386., 200.),
    ([1., 0., 2., 0., 2.], -301., 129.),
    ([0., -1., 2., -2., 2.], 217., -95.),
    ([1., 0., 0., -2., 0.], -158., -1.),
    ([0., 0., 2., -2., 1.], 129., -70.),
    ([-1., 0., 2., 0., 2.], 123., -53.),
];

/// l, l′, F, D and Ω at J2000 in degrees, and their change in a century.
const LUNISOLAR: [(f64, f64); 5] = [
    (134.962_98, 477_198.867_398),
    (357.527_72, 35_999.050_34),
    (93.271_91, 483_202.017_538),
    (297.850_36, 445_267.111_48),
    (125.044_52, -1_934.136_261),
];

/// The angle between the ecliptic and the mean equator (IAU 1976), to first order in time.
fn mean_obliquity(centuries: f64) -> f64 {
    (84_381.448 - 46.815 * centuries) * ARCSECOND
}

/// An equator and an equinox of some date.
#[derive(Clone, Copy)]
pub(crate) enum Equator {
    /// Both after precession alone.
    Mean,
    /// Both after nutation too.
    True,
    /// The true equator, with the mean equinox.
    Teme,
}

pub(crate) fn j2000_to_teme(origin: Time, seconds: f64) -> Rotation3<f64> {
    j2000_to(Equator::Teme, origin, seconds)
}

/// IAU 1976 precession, nutation, and the equation of the equinoxes.
pub(crate) fn j2000_to(equator: Equator, origin: Time, seconds: f64) -> Rotation3<f64> {
    let t = tt_centuries(origin, seconds);
    let zeta = t * (2306.2181 + t * (0.30188 + t * 0.017_998)) * ARCSECOND;
    let theta = t * (2004.3109 - t * (0.42665 + t * 0.041_833)) * ARCSECOND;
    let z = t * (2306.2181 + t * (1.09468 + t * 0.018_203)) * ARCSECOND;
    let angles = LUNISOLAR.map(|(start, rate)| (start + rate * t).to_radians());
    let (mut longitude, mut obliquity) = (0.0, 0.0);
    for (multiples, in_longitude, in_obliquity) in NUTATION {
        let argument: f64 = multiples.iter().zip(angles).map(|(k, angle)| k * angle).sum();
        longitude += in_longitude * 1e-4 * ARCSECOND * argument.sin();
        obliquity += in_obliquity * 1e-4 * ARCSECOND * argument.cos();
    }
    let mean = mean_obliquity(t);
    let about = |axis, angle: f64| Rotation3::from_axis_angle(&axis, angle);
    let (x, y, pole) = (Vector::x_axis(), Vector::y_axis(), Vector::z_axis());
    let precession = about(pole, z) * about(y, -theta) * about(pole, zeta);
    let nutation = about(x, mean + obliquity) * about(pole, longitude) * about(x, -mean);
    match equator {
        Equator::Mean => precession,
        Equator::True => nutation * precession,
        Equator::Teme => about(pole, -longitude * mean.cos()) * nutation * precession,
    }
}

/// The Earth-fixed unit vector to the Sun, good to 0.01°: the Astronomical Almanac's low-precision
/// formula, as in Vallado's section 5.1.
pub(crate) fn sun_direction(origin: Time, seconds: f64) -> Vector {
    let t = tt_centuries(origin, seconds);
    let anomaly = (LUNISOLAR[1].0 + LUNISOLAR[1].1 * t).to_radians();
    let equation_of_centre = 1.914_666 * anomaly.sin() + 0.019_995 * (2.0 * anomaly).sin();
    let (sin, cos) = (280.460 + 36_000.771 * t + equation_of_centre).to_radians().sin_cos();
    let obliquity = mean_obliquity(t);
    to_fixed(Vector::new(cos, sin * obliquity.cos(), sin * obliquity.sin()), origin, seconds)
}
