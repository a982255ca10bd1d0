//! What must hold for each satellite to see a target, since each may have a swath of its own.

use std::collections::HashMap;

use super::hardware::fitted;
use super::inputs::Inputs;
use crate::access::{Constraints, Site, central_angle};
use crate::earth::{MEAN_RADIUS_KM, RADIUS_KM};
use crate::orbit::Satellite;
use crate::time::Span;
use crate::words::warn_of_all;
use crate::{Error, Result};

/// The limits at targets, each once, and which of them each satellite has.
#[derive(Clone, Debug)]
pub(super) struct Sensors {
    limits: Vec<Constraints>,
    of_satellite: Vec<usize>,
    /// Without a swath.
    plain: Constraints,
    mask_with_swath_deg: f64,
    /// Of a satellite that has none of its own.
    swath_km: Option<f64>,
}

impl Sensors {
    pub fn new(
        inputs: &Inputs,
        satellites: &[Satellite],
        span: Span,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut sensors = Self {
            limits: Vec::new(),
            of_satellite: Vec::new(),
            plain: inputs.target_limits.clone(),
            mask_with_swath_deg: inputs.mask_with_swath_deg,
            swath_km: inputs.swath_km,
        };
        inputs.swath_km.map(|km| sensors.with_swath(km).check()).transpose()?;
        let mut narrowed = Vec::new();
        for (satellite, swath_km) in satellites.iter().zip(swaths_km(inputs, satellites)?) {
            let limits =
                swath_km.map_or_else(|| sensors.plain.clone(), |km| sensors.with_swath(km));
            let placed = |error: Error| error.at(format!("satellite {}", satellite.name()));
            limits.check().map_err(placed)?;
            narrowed.extend(check_swath(&limits, satellite, span).map_err(placed)?);
            let known = sensors.limits.iter().position(|other| *other == limits);
            sensors.of_satellite.push(known.unwrap_or(sensors.limits.len()));
            sensors.limits.extend(known.is_none().then_some(limits));
        }
        warn_of_all(warnings, narrowed, "swaths are narrowed by the mask");
        Ok(sensors)
    }

    pub fn of(&self, satellite: usize) -> &Constraints {
        &self.limits[self.of_satellite[satellite]]
    }

    /// The study's limits for a sensor with this swath.
    pub fn with_swath(&self, swath_km: f64) -> Constraints {
        let min_elevation_deg = self.mask_with_swath_deg;
        Constraints { swath_km: Some(swath_km), min_elevation_deg, ..self.plain.clone() }
    }

    /// The limits of `satellites` that are not the study's, and have no swath of their own.
    pub fn of_new(
        &self,
        satellites: &[Satellite],
        span: Span,
        warnings: &mut Vec<String>,
    ) -> Result<Constraints> {
        let limits = self.swath_km.map_or_else(|| self.plain.clone(), |km| self.with_swath(km));
        let mut narrowed = Vec::new();
        for satellite in satellites {
            narrowed.extend(check_swath(&limits, satellite, span)?);
        }
        narrowed.dedup();
        warn_of_all(warnings, narrowed, "swaths are narrowed by the mask");
        Ok(limits)
    }

    /// What `make` gives under each sensor's limits.
    pub fn sites(&self, make: impl Fn(&Constraints) -> Result<Vec<Site>>) -> Result<Sites<'_>> {
        let by_sensor = self.limits.iter().map(make).collect::<Result<_>>()?;
        Ok(Sites { by_sensor, of_satellite: &self.of_satellite })
    }
}

/// The same places as each satellite sees them.
pub(crate) struct Sites<'a> {
    by_sensor: Vec<Vec<Site>>,
    of_satellite: &'a [usize],
}

impl Sites<'_> {
    pub fn of(&self, satellite: usize) -> &[Site] {
        &self.by_sensor[self.of_satellite[satellite]]
    }

    /// How many places there are.
    pub fn len(&self) -> usize {
        self.by_sensor.first().map_or(0, Vec::len)
    }

    /// The sites of each sensor, and the satellites that carry it.
    pub fn by_sensor(&self) -> impl Iterator<Item = (&[Site], Vec<usize>)> {
        self.by_sensor.iter().enumerate().map(|(sensor, sites)| {
            let carries = |satellite: &usize| self.of_satellite[*satellite] == sensor;
            (sites.as_slice(), (0..self.of_satellite.len()).filter(carries).collect())
        })
    }
}

/// Each satellite's swath: that of its hardware, or else of its orbit, or else the study's.
fn swaths_km(inputs: &Inputs, satellites: &[Satellite]) -> Result<Vec<Option<f64>>> {
    let mut of_orbit = HashMap::new();
    for orbit in &inputs.orbits {
        if let Some(km) = orbit.swath_km {
            of_orbit.extend(orbit.names().into_iter().map(|name| (name, km)));
        }
    }
    let swath_km =
        |satellite: &Satellite| of_orbit.get(satellite.name()).copied().or(inputs.swath_km);
    let mut swaths_km: Vec<Option<f64>> = satellites.iter().map(swath_km).collect();
    for hardware in &inputs.hardware {
        for index in fitted(hardware, satellites)? {
            swaths_km[index] = hardware.swath_km.or(swaths_km[index]);
        }
    }
    Ok(swaths_km)
}

/// Refuses a swath that reaches past the horizon. Gives a warning if the mask narrows it.
fn check_swath(limits: &Constraints, satellite: &Satellite, span: Span) -> Result<Option<String>> {
    let Some(swath_km) = limits.swath_km else { return Ok(None) };
    let Some(radius_km) = satellite.apogee_radius_km(span) else { return Ok(None) };
    let width_km = |mask_deg: f64| {
        2.0 * MEAN_RADIUS_KM * central_angle(RADIUS_KM, radius_km, mask_deg.to_radians())
    };
    if swath_km > width_km(0.0) {
        let cause = format!(
            "a swath of {swath_km} km is wider than the horizon from {:.0} km up",
            radius_km - RADIUS_KM
        );
        return Err(Error::input(cause).hint(format!("give at most {} km", width_km(0.0).floor())));
    }
    let mask_deg = limits.min_elevation_deg;
    Ok((swath_km > width_km(mask_deg)).then(|| {
        format!(
            "the targets' mask of {mask_deg}° narrows the swath of {} from {swath_km} to about \
             {:.0} km",
            satellite.name(),
            width_km(mask_deg)
        )
    }))
}
