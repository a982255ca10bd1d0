//! What must hold for each satellite to see a target, since each may have a swath of its own.

use super::inputs::Inputs;
use super::instruments::Payload;
use crate::access::{Constraints, Site, central_angle};
use crate::detection::{Sensitivity, View};
use crate::earth::{MEAN_RADIUS_KM, RADIUS_KM};
use crate::formats::first_few;
use crate::orbit::Satellite;
use crate::time::Span;
use crate::words::{counted, warn_of_all};
use crate::{Error, Result};

/// The limits at targets, each once, and which of them each satellite has.
#[derive(Clone, Debug)]
pub(super) struct Sensors {
    limits: Vec<Constraints>,
    of_satellite: Vec<usize>,
    /// By satellite.
    pub sensitivities: Vec<Sensitivity>,
    /// Without a swath.
    plain: Constraints,
    mask_with_swath_deg: f64,
    mask_with_sensor_deg: Option<f64>,
    /// Of a satellite that has nothing of its own.
    usual_view: Option<View>,
    pub usual_sensitivity: Sensitivity,
}

impl Sensors {
    /// For `satellites` with these `payloads`.
    pub fn new(
        inputs: &Inputs,
        satellites: &[Satellite],
        payloads: &[Payload],
        span: Span,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let usual = Payload::usual(inputs);
        let mut sensors = Self {
            limits: Vec::new(),
            of_satellite: Vec::new(),
            sensitivities: Vec::new(),
            plain: inputs.target_limits.clone(),
            mask_with_swath_deg: inputs.mask_with_swath_deg,
            mask_with_sensor_deg: inputs.mask_with_sensor_deg,
            usual_view: usual.view,
            usual_sensitivity: usual.sensitivity()?,
        };
        sensors.with_view(usual.view).check()?;
        let (mut narrowed, mut perfect) = (Vec::new(), Vec::new());
        for (satellite, payload) in satellites.iter().zip(payloads) {
            let limits = sensors.with_view(payload.view);
            let placed = |error: Error| error.at(format!("satellite {}", satellite.name()));
            limits.check().map_err(placed)?;
            narrowed.extend(check_swath(&limits, satellite, span).map_err(placed)?);
            let known = sensors.limits.iter().position(|other| *other == limits);
            sensors.of_satellite.push(known.unwrap_or(sensors.limits.len()));
            sensors.limits.extend(known.is_none().then_some(limits));
            let sensitivity = payload.sensitivity().map_err(placed)?;
            perfect.extend((sensitivity.least_power_mw == 0.0).then(|| satellite.name()));
            sensors.sensitivities.push(sensitivity);
        }
        warn_of_all(warnings, narrowed, "swaths are narrowed by the mask");
        if (1..satellites.len()).contains(&perfect.len()) {
            warnings.push(format!(
                "no fire is too weak for {} ({}), unlike the others; --least-power-mw mends that",
                counted(perfect.len(), "satellite"),
                first_few(&perfect)
            ));
        }
        Ok(sensors)
    }

    pub fn of(&self, satellite: usize) -> &Constraints {
        &self.limits[self.of_satellite[satellite]]
    }

    /// The study's limits for a sensor with this view.
    pub fn with_view(&self, view: Option<View>) -> Constraints {
        let (swath_km, min_elevation_deg) = match view {
            None => return self.plain.clone(),
            Some(View::SwathKm(km)) => (Some(km), self.mask_with_swath_deg),
            Some(View::MaskDeg(own)) => (None, self.mask_with_sensor_deg.unwrap_or(own)),
        };
        Constraints { swath_km, min_elevation_deg, ..self.plain.clone() }
    }

    /// The limits of `satellites` that are not the study's, and may have a swath of their own.
    pub fn of_new(
        &self,
        satellites: &[Satellite],
        swath_km: Option<f64>,
        span: Span,
        warnings: &mut Vec<String>,
    ) -> Result<Constraints> {
        let limits = self.with_view(swath_km.map(View::SwathKm).or(self.usual_view));
        limits.check()?;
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
