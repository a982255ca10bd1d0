//! What an orbit can reach, and the periods that its limits allow.

use super::mean_orbit::MeanOrbit;
use super::request::Request;
use crate::design::{PeriodRange, period_at_altitude};
use crate::earth::RADIUS_KM;
use crate::orbit::{Dynamics, period_s, semi_major_axis_km};
use crate::{Error, Result};

/// The model is of circular orbits. At this, the height already varies by 140 km either way.
const MOST_ECCENTRIC: f64 = 0.02;
/// J2 holds a low orbit up to 3 J2 R² / 2a, about 10 km, from its mean radius. Half as much again
/// is for the eccentricity that the burns leave.
const J2_HEIGHT_MARGIN_KM: f64 = 15.0;
/// For that eccentricity alone.
const TWO_BODY_HEIGHT_MARGIN_KM: f64 = 1.0;
/// The highest altitude is measured from the ellipsoid, which is 21.4 km lower at the poles.
pub(super) const FLATTENING_KM: f64 = 22.0;

pub(super) fn check_orbit(orbit: &MeanOrbit, eccentricity: f64, request: &Request) -> Result<()> {
    if !(0.0..=MOST_ECCENTRIC).contains(&eccentricity) {
        return Err(Error::input(format!("its eccentricity is {eccentricity:.3}"))
            .hint(format!("plans need a near-circular orbit, up to {MOST_ECCENTRIC}")));
    }
    let altitude_km = orbit.radius - RADIUS_KM;
    if !(request.limits.min_altitude_km..=request.limits.max_altitude_km).contains(&altitude_km) {
        let cause = format!("its altitude of {altitude_km:.0} km is outside the limits");
        return Err(Error::infeasible(cause));
    }
    Ok(())
}

/// The limits bind the mean period, so they make room for all by which the altitude differs from
/// its mean. The present and the repeat period are always allowed.
pub(super) fn allowed_periods(
    orbit: &MeanOrbit,
    repeat: &MeanOrbit,
    eccentricity: f64,
    request: &Request,
) -> PeriodRange {
    let limits = &request.limits;
    let one_burn_km =
        semi_major_axis_km(period_s(orbit.radius) + 60.0 * limits.largest_burn_min) - orbit.radius;
    let model_km = match request.dynamics {
        Dynamics::TwoBody => TWO_BODY_HEIGHT_MARGIN_KM,
        Dynamics::J2 | Dynamics::Full => J2_HEIGHT_MARGIN_KM,
    };
    let margin_km = orbit.radius * eccentricity + one_burn_km + model_km;
    let (present, repeat) = (orbit.nodal_period_min(), repeat.nodal_period_min());
    let shortest = period_at_altitude(limits.min_altitude_km + margin_km);
    let longest = period_at_altitude(limits.max_altitude_km - margin_km - FLATTENING_KM);
    PeriodRange {
        shortest: shortest.min(present).min(repeat),
        longest: longest.max(present).max(repeat),
    }
}
