//! How far the sensors see, and the misses that are worth trying.

use super::outcome::Assumptions;
use crate::access::Constraints;
use crate::design::Limits;
use crate::earth::RADIUS_KM;
use crate::orbit::semi_major_axis_km;
use crate::study::Study;

/// Where pictures are a third coarser than straight below: 750 km for the dissertation's orbit.
const RANGE_OVER_HEIGHT: f64 = 4.0 / 3.0;
const RANGE_STEP_KM: f64 = 50.0;
/// Of the sensor's reach. A pass so far off lasts √(1 − share²) of the longest: 99%, 92% and 71%.
const MISS_SHARES: [f64; 3] = [0.1, 0.4, 0.7];

fn repeat_radius_km(limits: &Limits) -> f64 {
    semi_major_axis_km(60.0 * limits.repeat_period_min())
}

/// The range to assume, if the study has neither a range nor a swath. With no such limit, a nearer
/// pass would earn nothing but a little time.
pub(super) fn default_range_km(study: &Study, is_designed: bool, limits: &Limits) -> Option<f64> {
    let mut sensors = (0..study.satellites().len()).map(|satellite| study.sensor(satellite));
    if sensors.any(|sensor| sensor.max_range_km.is_some() || sensor.swath_km.is_some()) {
        return None;
    }
    let flying = study.satellites().iter().filter(|_| !is_designed);
    let radii_km = flying.filter_map(|satellite| satellite.apogee_radius_km(study.span()));
    let height_km = radii_km.fold(repeat_radius_km(limits), f64::max) - RADIUS_KM;
    Some((RANGE_OVER_HEIGHT * height_km / RANGE_STEP_KM).round() * RANGE_STEP_KM)
}

/// The study's satellite whose hardware the one at `index` carries.
pub(super) fn hardware_of(assumptions: &Assumptions, index: usize) -> usize {
    if assumptions.is_designed { 0 } else { index }
}

/// What must hold for the satellite at `index` to see a target.
pub(crate) fn sensor(study: &Study, assumptions: &Assumptions, index: usize) -> Constraints {
    let own = study.sensor(hardware_of(assumptions, index));
    Constraints { max_range_km: assumptions.target_range_km, ..own.clone() }
}

/// To two figures. There are none if no sensor sees the ground from the repeat orbit.
pub(super) fn misses_km(study: &Study, assumptions: &Assumptions, limits: &Limits) -> Vec<f64> {
    let sensors = (0..assumptions.satellites.len()).map(|index| sensor(study, assumptions, index));
    let reaches_km = sensors.filter_map(|sensor| sensor.reach_km(repeat_radius_km(limits)));
    let Some(reach_km) = reaches_km.reduce(f64::min) else { return Vec::new() };
    let rounded = |km: f64| {
        let step_m = 10_f64.powi((1000.0 * km).log10() as i32 - 1);
        (1000.0 * km / step_m).round() * step_m / 1000.0
    };
    MISS_SHARES.iter().map(|share| rounded((share * reach_km).clamp(0.1, 1000.0))).collect()
}
