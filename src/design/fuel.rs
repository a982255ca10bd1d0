//! From minutes of period to kilometres, metres a second and kilograms.

use crate::earth::{MU_KM3_S2, RADIUS_KM};
use crate::orbit::{period_s, semi_major_axis_km};

/// By definition; it turns a specific impulse into an exhaust speed.
const STANDARD_GRAVITY_M_S2: f64 = 9.806_65;

pub(crate) fn period_at_altitude(altitude_km: f64) -> f64 {
    period_s(RADIUS_KM + altitude_km) / 60.0
}

pub(super) fn altitude_at_period(period_min: f64) -> f64 {
    semi_major_axis_km(60.0 * period_min) - RADIUS_KM
}

/// The two burns, half a revolution apart, that each change the period by `period_change_min`.
///
/// By vis-viva, the speed at radius r on an orbit of semi-major axis a is √(μ (2/r − 1/a)).
pub(crate) fn burn_pair_m_s(period_min: f64, period_change_min: f64) -> [f64; 2] {
    let [before, between, after] =
        [0.0, 1.0, 2.0].map(|k| semi_major_axis_km(60.0 * (period_min + k * period_change_min)));
    let speed = |radius: f64, axis: f64| 1000.0 * (MU_KM3_S2 * (2.0 / radius - 1.0 / axis)).sqrt();
    let far = 2.0 * between - before;
    [speed(before, between) - speed(before, before), speed(far, after) - speed(far, between)]
}

/// The ΔV of one period change for each revolution.
pub(crate) fn delta_v_m_s(
    mut period_min: f64,
    period_changes_min: impl Iterator<Item = f64>,
) -> f64 {
    let mut total = 0.0;
    for period_change in period_changes_min.filter(|period_change| period_change.abs() > 1e-9) {
        total +=
            burn_pair_m_s(period_min, period_change).iter().map(|burn| burn.abs()).sum::<f64>();
        period_min += 2.0 * period_change;
    }
    total
}

/// The propellant that gives `delta_v_m_s` to a satellite of `dry_mass_kg`, by the rocket equation.
///
/// ```
/// assert!((blastoff::design::propellant_kg(100.0, 200.0, 220.0) - 9.488).abs() < 1e-3);
/// ```
pub fn propellant_kg(delta_v_m_s: f64, dry_mass_kg: f64, specific_impulse_s: f64) -> f64 {
    dry_mass_kg * (delta_v_m_s / (STANDARD_GRAVITY_M_S2 * specific_impulse_s)).exp_m1()
}
