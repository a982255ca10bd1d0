//! How long a circular orbit lasts, and what it costs to hold and to leave.
//!
//! It sinks at da/dt = −ρ (C_D A / m) √(μ a) (Vallado, *Fundamentals of Astrodynamics and
//! Applications*, 4th edition, chapter 9), with the density ρ averaged round the orbit, over the
//! local times of its node and over the year.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::drag::{Drag, Spot, TOP_OF_THE_AIR_KM};
use crate::Result;
use crate::earth::{MU_KM3_S2, RADIUS_KM, Vector, height_km};
use crate::error::within;
use crate::time::DAY_S;

/// A US licence requires disposal within so long of a mission's end (47 CFR 25.283(e)).
pub const DISPOSAL_YEARS: f64 = 5.0;
/// From here, a satellite is down within a revolution or two.
const REENTRY_KM: f64 = 120.0;
const YEAR_S: f64 = 365.25 * DAY_S;
/// F10.7 near a solar minimum, and near a strong maximum.
const QUIET_FLUX: f64 = 70.0;
const ACTIVE_FLUX: f64 = 220.0;
/// Each height at which the density is found is so many times the one below. Between two, it is
/// taken to fall exponentially.
const HEIGHT_STEP: f64 = 1.08;
/// The density is averaged over a lattice of so many points, with these steps in the argument of
/// latitude, the node's local time, the day of the year and the longitude.
const LATTICE: (u32, [u32; 4]) = (61, [1, 11, 17, 24]);

/// What drag does to a circular orbit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lifetime {
    /// Until it comes down unaided. This and the next two are `None` if it never does.
    pub lifetime_years: Option<f64>,
    /// The same under a solar flux of 70.
    pub quiet_sun_lifetime_years: Option<f64>,
    /// The same under a solar flux of 220.
    pub active_sun_lifetime_years: Option<f64>,
    /// What it takes to hold the height.
    pub upkeep_m_s_per_year: f64,
    /// The same under a solar flux of 220.
    pub active_sun_upkeep_m_s_per_year: f64,
    /// What it takes to come down to a circular orbit that lasts [`DISPOSAL_YEARS`].
    pub disposal_m_s: f64,
}

impl Lifetime {
    /// Of a circular orbit so high above the equator's radius.
    ///
    /// ```
    /// use blastoff::orbit::{Drag, Lifetime};
    /// let lifetime = Lifetime::of(400.0, 90.0, Drag::default())?;
    /// assert!(lifetime.lifetime_years < Some(1.0) && lifetime.disposal_m_s == 0.0);
    /// # Ok::<(), blastoff::Error>(())
    /// ```
    pub fn of(altitude_km: f64, inclination_deg: f64, drag: Drag) -> Result<Self> {
        drag.check()?;
        within("an altitude in km", altitude_km, REENTRY_KM, 1e6)?;
        within("an inclination", inclination_deg, 0.0, 180.0)?;
        let [usual, quiet, active] = [drag.solar_flux, QUIET_FLUX, ACTIVE_FLUX].map(|solar_flux| {
            Descent::from(altitude_km, inclination_deg, Drag { solar_flux, ..drag })
        });
        Ok(Self {
            lifetime_years: usual.lifetime_years(),
            quiet_sun_lifetime_years: quiet.lifetime_years(),
            active_sun_lifetime_years: active.lifetime_years(),
            upkeep_m_s_per_year: usual.upkeep_m_s_per_year(),
            active_sun_upkeep_m_s_per_year: active.upkeep_m_s_per_year(),
            disposal_m_s: hohmann_m_s(altitude_km, usual.highest_that_lasts_km(DISPOSAL_YEARS)),
        })
    }

    /// What it takes to hold the height for a mission of so many years, and then to leave it.
    pub fn delta_v_m_s(&self, mission_years: f64) -> f64 {
        self.upkeep_m_s_per_year * mission_years + self.disposal_m_s
    }

    /// Whether it would come down before such a mission ends, or must be brought down after.
    pub fn needs_propulsion(&self, mission_years: f64) -> bool {
        self.disposal_m_s > 0.0 || self.lifetime_years.is_some_and(|years| years < mission_years)
    }
}

/// One height on the way down.
#[derive(Clone, Copy)]
struct Level {
    altitude_km: f64,
    /// −da/dt.
    sinking_km_s: f64,
    /// From here to reentry.
    remaining_s: f64,
}

/// From reentry up to an orbit.
struct Descent(Vec<Level>);

impl Descent {
    fn from(altitude_km: f64, inclination_deg: f64, drag: Drag) -> Self {
        let steps = ((altitude_km / REENTRY_KM).ln() / HEIGHT_STEP.ln()).ceil().max(1.0);
        let mut levels: Vec<Level> = Vec::new();
        for step in 0..=steps as u32 {
            let altitude_km =
                altitude_km * (REENTRY_KM / altitude_km).powf(1.0 - f64::from(step) / steps);
            let per_km = 1000.0
                * mean_density(altitude_km, inclination_deg, drag)
                * drag.coefficient
                * drag.area_m2
                / drag.mass_kg;
            let sinking_km_s = per_km * (MU_KM3_S2 * (RADIUS_KM + altitude_km)).sqrt();
            let remaining_s = levels.last().map_or(0.0, |below| {
                // The mean of an exponential between two values is their logarithmic mean.
                let [low, high] = [below.sinking_km_s, sinking_km_s].map(f64::recip);
                let seconds_a_km = if high > low && high.is_finite() {
                    (high - low) / (high / low).ln()
                } else {
                    high
                };
                below.remaining_s + (altitude_km - below.altitude_km) * seconds_a_km
            });
            levels.push(Level { altitude_km, sinking_km_s, remaining_s });
        }
        Self(levels)
    }

    fn top(&self) -> Level {
        self.0[self.0.len() - 1]
    }

    fn lifetime_years(&self) -> Option<f64> {
        Some(self.top().remaining_s / YEAR_S).filter(|years| years.is_finite())
    }

    /// On a circle, a change of speed dv raises the orbit by 2a dv / v.
    fn upkeep_m_s_per_year(&self) -> f64 {
        let radius_km = RADIUS_KM + self.top().altitude_km;
        1000.0 * YEAR_S * self.top().sinking_km_s * (MU_KM3_S2 / radius_km).sqrt()
            / (2.0 * radius_km)
    }

    /// No higher than the top.
    fn highest_that_lasts_km(&self, years: f64) -> f64 {
        let Some([below, above]) =
            self.0.array_windows().find(|[_, above]| above.remaining_s > years * YEAR_S)
        else {
            return self.top().altitude_km;
        };
        // The time grows exponentially with the height, too.
        let share = (years * YEAR_S / below.remaining_s).ln()
            / (above.remaining_s / below.remaining_s).ln();
        below.altitude_km + share.max(0.0) * (above.altitude_km - below.altitude_km)
    }
}

/// In kg/m³.
fn mean_density(altitude_km: f64, inclination_deg: f64, drag: Drag) -> f64 {
    if altitude_km >= TOP_OF_THE_AIR_KM {
        return 0.0;
    }
    let (sin_inclination, cos_inclination) = inclination_deg.to_radians().sin_cos();
    let (count, steps) = LATTICE;
    let density = |point: u32| {
        let [argument, node, year, longitude] =
            steps.map(|step| (f64::from(point * step % count) + 0.5) / f64::from(count));
        let (sin, cos) = (TAU * argument).sin_cos();
        let local_hours = 24.0 * (node + (cos_inclination * sin).atan2(cos) / TAU).rem_euclid(1.0);
        drag.density(Spot {
            day_of_year: 1 + (365.0 * year) as u32,
            ut_s: (3600.0 * local_hours - DAY_S * longitude).rem_euclid(DAY_S),
            // The ellipsoid falls away from a circle, by 21 km at the poles.
            altitude_km: height_km(
                (RADIUS_KM + altitude_km)
                    * Vector::new(cos, sin * cos_inclination, sin * sin_inclination),
            ),
            latitude_deg: (sin_inclination * sin).asin().to_degrees(),
            longitude_deg: 360.0 * longitude,
            local_hours,
        })
    };
    (0..count).map(density).sum::<f64>() / f64::from(count)
}

/// The two burns from one circular orbit to another.
fn hohmann_m_s(from_altitude_km: f64, to_altitude_km: f64) -> f64 {
    let [from, to] = [from_altitude_km, to_altitude_km].map(|altitude_km| RADIUS_KM + altitude_km);
    let burn = |here: f64, there: f64| {
        (MU_KM3_S2 / here).sqrt() * ((2.0 * there / (here + there)).sqrt() - 1.0).abs()
    };
    1000.0 * (burn(from, to) + burn(to, from))
}
