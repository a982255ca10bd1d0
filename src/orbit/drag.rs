//! The drag of the air on a satellite.

use chrono::{Datelike, Timelike};
use serde::{Deserialize, Serialize};
use tobari::nrlmsise00::Nrlmsise00Input;
use tobari::{ConstantWeather, Nrlmsise00};

use super::state::State;
use crate::Result;
use crate::earth::{Geodetic, ROTATION_RAD_S, Vector, to_fixed};
use crate::error::within;
use crate::time::{Time, after};

/// NRLMSISE-00 is fitted up to about 1,000 km. Far above that, drag moves a satellite by metres.
pub(super) const TOP_OF_THE_AIR_KM: f64 = 2500.0;

/// A place in the air, at one time.
pub(super) struct Spot {
    pub day_of_year: u32,
    pub ut_s: f64,
    pub altitude_km: f64,
    pub latitude_deg: f64,
    pub longitude_deg: f64,
    /// Local solar time.
    pub local_hours: f64,
}

/// The satellite and the space weather, under [`Dynamics::Full`](super::Dynamics::Full) and for
/// a [`Lifetime`](super::Lifetime). All are
/// constant. Start from the default, and set fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drag {
    /// The satellite's mass.
    pub mass_kg: f64,
    /// The area that it shows to the air.
    pub area_m2: f64,
    /// Its drag coefficient.
    pub coefficient: f64,
    /// F10.7 in solar flux units, as both the day's value and the 81-day mean.
    pub solar_flux: f64,
    /// The daily geomagnetic index.
    pub ap: f64,
}

impl Default for Drag {
    /// 100 kg and 1 m² with a coefficient of 2.2, under a moderate Sun: a flux of 150 and Ap 15.
    fn default() -> Self {
        Self { mass_kg: 100.0, area_m2: 1.0, coefficient: 2.2, solar_flux: 150.0, ap: 15.0 }
    }
}

impl Drag {
    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        within("a mass in kg", self.mass_kg, 0.01, 1e7)?;
        within("a drag area in m²", self.area_m2, 0.0, 1e5)?;
        within("a drag coefficient", self.coefficient, 0.0, 10.0)?;
        within("a solar flux in sfu", self.solar_flux, 50.0, 400.0)
            .map_err(|error| error.hint("a quiet Sun has about 70, and an active one 250"))?;
        within("an Ap index", self.ap, 0.0, 400.0).map(drop)
    }

    /// As if the air were `factor` times as dense.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { area_m2: factor * self.area_m2, ..self }
    }

    /// In kg/m³, by NRLMSISE-00.
    pub(super) fn density(&self, spot: Spot) -> f64 {
        let air = Nrlmsise00::new(ConstantWeather::new(self.solar_flux, self.ap));
        let input = Nrlmsise00Input {
            day_of_year: spot.day_of_year,
            ut_seconds: spot.ut_s,
            altitude_km: spot.altitude_km,
            latitude_deg: spot.latitude_deg,
            longitude_deg: spot.longitude_deg,
            local_solar_time_hours: spot.local_hours,
            f107_daily: self.solar_flux,
            f107_avg: self.solar_flux,
            ap_daily: self.ap,
            ap_array: [self.ap; 7],
        };
        air.calculate(&input).total_mass_density
    }

    /// In km/s², `seconds` after `origin`, with the Sun at `sun` in TEME.
    ///
    /// It is −½ ρ (C_D A / m) |v| v, where v is the velocity through air that turns with the Earth
    /// (Montenbruck and Gill, *Satellite Orbits*, section 3.5).
    pub(super) fn acceleration(
        &self,
        state: &State,
        sun: Vector,
        origin: Time,
        seconds: f64,
    ) -> Vector {
        let position = state.position();
        let below = Geodetic::from_fixed(to_fixed(position, origin, seconds));
        let altitude_km = below.height_m() / 1000.0;
        if self.area_m2 == 0.0 || altitude_km >= TOP_OF_THE_AIR_KM || altitude_km.is_nan() {
            return Vector::zeros();
        }
        let time = after(origin, seconds);
        let hour_angle = sun.xy().perp(&position.xy()).atan2(sun.xy().dot(&position.xy()));
        let density = self.density(Spot {
            day_of_year: time.ordinal(),
            ut_s: f64::from(time.num_seconds_from_midnight()) + 1e-9 * f64::from(time.nanosecond()),
            altitude_km: altitude_km.max(0.0),
            latitude_deg: below.latitude_deg(),
            longitude_deg: below.longitude_deg(),
            local_hours: 12.0 + hour_angle.to_degrees() / 15.0,
        });
        let through_air = state.velocity() - ROTATION_RAD_S * Vector::z().cross(&position);
        let per_km = 1000.0 * density * self.coefficient * self.area_m2 / self.mass_kg;
        through_air * (-0.5 * per_km * through_air.norm())
    }
}
