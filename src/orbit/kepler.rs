//! Two-body motion on any ellipse, with or without the secular drift from J2.
//!
//! The formulas are in Vallado, *Fundamentals of Astrodynamics and Applications*, 4th edition:
//! Kepler's problem in chapter 2, and the secular rates in section 9.6.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use super::circle::{Circle, Shell};
use super::drag::Drag;
use super::state::State;
use crate::earth::{
    J2, MU_KM3_S2, RADIUS_KM, Vector, j2000_to_teme, mean_rotation_rad_s, sidereal_angle,
};
use crate::error::within;
use crate::roots::{Tangent, newton_from_above};
use crate::time::{Span, Time, seconds_between};
use crate::{Error, Result};

/// The forces that move a satellite.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Dynamics {
    /// A point mass.
    #[default]
    TwoBody,
    /// A point mass and the Earth's oblateness.
    J2,
    /// EGM2008 to degree and order 20, NRLMSISE-00 drag, the Sun and the Moon.
    Full,
}

impl Dynamics {
    /// The oblateness that acts.
    pub(crate) fn j2(self) -> f64 {
        if self == Self::TwoBody { 0.0 } else { J2 }
    }

    /// What acts on a real satellite, and not in this model.
    pub fn leaves_out(self) -> &'static str {
        match self {
            Self::TwoBody => "the Earth's oblateness, drag, the Sun and the Moon",
            Self::J2 => "drag, gravity beyond J2, the Sun and the Moon",
            Self::Full => {
                "changes of space weather, mass and attitude, sunlight's pressure and tides"
            }
        }
    }
}

/// The frame in which elements are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Frame {
    /// True equator, mean equinox of date.
    #[default]
    Teme,
    /// Mean equator and equinox of J2000.
    J2000,
}

/// Keplerian elements. Under [`Dynamics::J2`] they are mean elements, and under
/// [`Dynamics::Full`] osculating ones.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orbit {
    /// Half the ellipse's long axis.
    pub semi_major_axis_km: f64,
    /// From 0 up to, but not including, 1.
    pub eccentricity: f64,
    /// From 0 to 180.
    pub inclination_deg: f64,
    /// Right ascension of the ascending node.
    pub raan_deg: f64,
    /// Argument of perigee.
    pub perigee_deg: f64,
    /// True anomaly at the epoch.
    pub true_anomaly_deg: f64,
    /// When the elements hold.
    pub epoch: Time,
    /// How they change.
    pub dynamics: Dynamics,
    /// What the angles are measured from.
    pub frame: Frame,
    /// It acts only under [`Dynamics::Full`].
    pub drag: Drag,
}

impl Orbit {
    /// A circular two-body orbit in TEME with all other angles 0. Set fields to change it.
    pub fn circular(altitude_km: f64, inclination_deg: f64, epoch: Time) -> Self {
        Self {
            semi_major_axis_km: RADIUS_KM + altitude_km,
            eccentricity: 0.0,
            inclination_deg,
            raan_deg: 0.0,
            perigee_deg: 0.0,
            true_anomaly_deg: 0.0,
            epoch,
            dynamics: Dynamics::TwoBody,
            frame: Frame::Teme,
            drag: Drag::default(),
        }
    }

    /// The same orbit, with the satellite this much further on in mean anomaly.
    pub(super) fn advanced(&self, angle_deg: f64) -> Self {
        let e = self.eccentricity;
        let true_anomaly_deg = if e == 0.0 {
            (self.true_anomaly_deg + angle_deg) % 360.0
        } else {
            let (sin, cos) =
                eccentric_anomaly(self.mean_anomaly() + angle_deg.to_radians(), e).sin_cos();
            ((1.0 - e * e).sqrt() * sin).atan2(cos - e).to_degrees()
        };
        let mut advanced = Self { true_anomaly_deg, ..self.clone() };
        // Satellites of one osculating size at different latitudes would drift apart in days.
        if self.dynamics == Dynamics::Full {
            advanced.semi_major_axis_km += advanced.swell_km() - self.swell_km();
        }
        advanced
    }

    /// The part of the osculating semi-major axis that J2 adds here. Energy is conserved, so it
    /// follows the oblate part of the potential: J2 R² a² (1 − 3 sin² latitude) / r³.
    fn swell_km(&self) -> f64 {
        let (a, e) = (self.semi_major_axis_km, self.eccentricity);
        let radius_km = a * (1.0 - e * e) / (1.0 + e * self.true_anomaly_deg.to_radians().cos());
        let argument = (self.perigee_deg + self.true_anomaly_deg).to_radians();
        let sin_latitude = self.inclination_deg.to_radians().sin() * argument.sin();
        J2 * (RADIUS_KM * a).powi(2) * (1.0 - 3.0 * sin_latitude.powi(2)) / radius_km.powi(3)
    }

    /// At the epoch, in radians.
    fn mean_anomaly(&self) -> f64 {
        let e = self.eccentricity;
        let (sin, cos) = self.true_anomaly_deg.to_radians().sin_cos();
        let eccentric = ((1.0 - e * e).sqrt() * sin).atan2(e + cos);
        eccentric - e * eccentric.sin()
    }

    pub(crate) fn check(&self) -> Result<()> {
        if !(0.0..1.0).contains(&self.eccentricity) {
            let cause = format!("{} is not the eccentricity of an ellipse", self.eccentricity);
            return Err(Error::input(cause).hint("give a value from 0 up to, but not including, 1"));
        }
        let perigee_km = self.semi_major_axis_km * (1.0 - self.eccentricity) - RADIUS_KM;
        if perigee_km <= 0.0 {
            let cause = format!("the orbit is inside the Earth: perigee at {perigee_km:.1} km");
            return Err(Error::input(cause)
                .hint("altitude_km counts from the surface, semi_major_axis_km from the centre"));
        }
        within("a semi-major axis in km", self.semi_major_axis_km, RADIUS_KM, 2e6)?;
        within("an inclination", self.inclination_deg, 0.0, 180.0)?;
        for angle in [self.raan_deg, self.perigee_deg, self.true_anomaly_deg] {
            within("an angle in degrees", angle, -720.0, 720.0)?;
        }
        self.drag.check()
    }
}

/// Kepler's third law.
pub(crate) fn period_s(semi_major_axis_km: f64) -> f64 {
    TAU * (semi_major_axis_km.powi(3) / MU_KM3_S2).sqrt()
}

/// The inverse of [`period_s`].
pub(crate) fn semi_major_axis_km(period_s: f64) -> f64 {
    (MU_KM3_S2 * (period_s / TAU).powi(2)).cbrt()
}

/// Unit vectors outwards and forwards at `argument` past the node. Angles are in radians.
pub(crate) fn plane_axes(node: f64, inclination: f64, argument: f64) -> (Vector, Vector) {
    let (sin_node, cos_node) = node.sin_cos();
    let (sin_i, cos_i) = inclination.sin_cos();
    let (sin, cos) = argument.sin_cos();
    let to_node = Vector::new(cos_node, sin_node, 0.0);
    let to_apex = Vector::new(-sin_node * cos_i, cos_node * cos_i, sin_i);
    (to_node * cos + to_apex * sin, to_apex * cos - to_node * sin)
}

#[derive(Clone, Debug)]
pub(super) struct Kepler {
    orbit: Orbit,
    mean_anomaly: f64,
    anomaly_rate: f64,
    node_rate: f64,
    perigee_rate: f64,
}

impl Kepler {
    pub(super) fn new(orbit: &Orbit) -> Result<Self> {
        orbit.check()?;
        let e = orbit.eccentricity;
        // With k = (3/2) J2 (R/p)² and the mean motion n:
        //   dM/dt = n (1 + k √(1 − e²) (1 − (3/2) sin² i))
        //   dΩ/dt = −k cos i dM/dt
        //   dω/dt = k (2 − (5/2) sin² i) dM/dt
        let semi_latus_rectum_km = orbit.semi_major_axis_km * (1.0 - e * e);
        let k = 1.5 * orbit.dynamics.j2() * (RADIUS_KM / semi_latus_rectum_km).powi(2);
        let (sin_i, cos_i) = orbit.inclination_deg.to_radians().sin_cos();
        let speed_up = k * (1.0 - e * e).sqrt() * (1.0 - 1.5 * sin_i * sin_i);
        let anomaly_rate = TAU / period_s(orbit.semi_major_axis_km) * (1.0 + speed_up);
        Ok(Self {
            orbit: orbit.clone(),
            mean_anomaly: orbit.mean_anomaly(),
            anomaly_rate,
            node_rate: -k * anomaly_rate * cos_i,
            perigee_rate: k * anomaly_rate * (2.0 - 2.5 * sin_i * sin_i),
        })
    }

    /// Of the right ascension, in radians a second.
    pub(super) fn node_rate(&self) -> f64 {
        self.node_rate
    }

    pub(super) fn apogee_radius_km(&self) -> f64 {
        self.orbit.semi_major_axis_km * (1.0 + self.orbit.eccentricity)
    }

    /// The motion over `span`, if it is a circle about the Earth's true pole.
    pub(super) fn circle(&self, span: Span) -> Option<Circle> {
        let orbit = &self.orbit;
        if orbit.eccentricity != 0.0 || orbit.frame != Frame::Teme {
            return None;
        }
        let (sin_inclination, cos_inclination) = orbit.inclination_deg.to_radians().sin_cos();
        let shell = Shell {
            radius_km: orbit.semi_major_axis_km,
            sin_inclination,
            cos_inclination,
            node_rate: self.node_rate - mean_rotation_rad_s(span),
            argument_rate: self.anomaly_rate + self.perigee_rate,
        };
        let since_epoch_s = seconds_between(orbit.epoch, span.start());
        let right_ascension = orbit.raan_deg.to_radians() + self.node_rate * since_epoch_s;
        let at_epoch = orbit.perigee_deg.to_radians() + self.mean_anomaly;
        Some(Circle {
            shell,
            node: (right_ascension - sidereal_angle(span.start(), 0.0)) % TAU,
            argument: (at_epoch + shell.argument_rate * since_epoch_s) % TAU,
        })
    }

    pub(super) fn state(&self, origin: Time, seconds: f64) -> State {
        let orbit = &self.orbit;
        let t = seconds_between(orbit.epoch, origin) + seconds;
        let (a, e) = (orbit.semi_major_axis_km, orbit.eccentricity);
        let (sin, cos) = eccentric_anomaly(self.mean_anomaly + self.anomaly_rate * t, e).sin_cos();
        let (to_perigee, ahead) = plane_axes(
            orbit.raan_deg.to_radians() + self.node_rate * t,
            orbit.inclination_deg.to_radians(),
            orbit.perigee_deg.to_radians() + self.perigee_rate * t,
        );
        let b = a * (1.0 - e * e).sqrt();
        let position = to_perigee * (a * (cos - e)) + ahead * (b * sin);
        let along = (ahead * (b * cos) - to_perigee * (a * sin)) / (1.0 - e * cos);
        let drift = Vector::z() * self.node_rate + to_perigee.cross(&ahead) * self.perigee_rate;
        let state = State::new(position, along * self.anomaly_rate + drift.cross(&position));
        match orbit.frame {
            Frame::Teme => state,
            Frame::J2000 => {
                let rotation = j2000_to_teme(origin, seconds);
                state.map(|vector| rotation * vector)
            }
        }
    }
}

/// Solves Kepler's equation M = E − e sin E, which is convex in E from 0 to π.
fn eccentric_anomaly(mean: f64, e: f64) -> f64 {
    let mean = (mean + PI).rem_euclid(TAU) - PI;
    let residual = |x: f64| {
        let (sin, cos) = x.sin_cos();
        Tangent { x, value: x - e * sin - mean.abs(), slope: 1.0 - e * cos }
    };
    // E − M = e sin E, so E is at most M + e.
    let above = (mean.abs() + e).min(PI);
    newton_from_above(above, 1e-14, residual).copysign(mean)
}
