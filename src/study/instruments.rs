//! Which swath and which least power each satellite has, of all that the inputs say.
//!
//! First come its hardware and then its orbit. Next is the instrument that it really carries, under
//! the sensor `own`. Then come the study's swath and least power, and last the study's sensor.

use std::collections::HashMap;

use super::hardware::fitted;
use super::inputs::Inputs;
use crate::detection::{Instrument, Platform, Sensitivity, Sensor, View};
use crate::error::within;
use crate::formats::first_few;
use crate::orbit::Satellite;
use crate::words::counted;
use crate::{Error, Result};

/// As far as some of the inputs say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Payload {
    pub view: Option<View>,
    least_power_mw: Option<f64>,
    max_pixel_growth: Option<f64>,
}

impl Payload {
    fn new(swath_km: Option<f64>, least_power_mw: Option<f64>) -> Self {
        Self { view: swath_km.map(View::SwathKm), least_power_mw, max_pixel_growth: None }
    }

    fn of_sensor(sensor: Option<Sensor>) -> Self {
        let Some(Instrument { view, sensitivity }) = sensor.and_then(Sensor::instrument) else {
            return Self::default();
        };
        let Sensitivity { least_power_mw, max_pixel_growth } = sensitivity;
        Self { view: Some(view), least_power_mw: Some(least_power_mw), max_pixel_growth }
    }

    /// Of a satellite that has nothing of its own.
    pub fn usual(inputs: &Inputs) -> Self {
        let max_pixel_growth = inputs.detection_model.max_pixel_growth;
        Self { max_pixel_growth, ..Self::new(inputs.swath_km, inputs.least_power_mw) }
            .or(Self::of_sensor(inputs.sensor))
    }

    fn or(self, other: Self) -> Self {
        Self {
            view: self.view.or(other.view),
            least_power_mw: self.least_power_mw.or(other.least_power_mw),
            max_pixel_growth: self.max_pixel_growth.or(other.max_pixel_growth),
        }
    }

    fn is_given(self) -> bool {
        self.view.is_some() || self.least_power_mw.is_some()
    }

    pub fn sensitivity(self) -> Result<Sensitivity> {
        let least_power_mw =
            within("a least power in MW", self.least_power_mw.unwrap_or(0.0), 0.0, 1e9)?;
        Ok(Sensitivity { least_power_mw, max_pixel_growth: self.max_pixel_growth })
    }
}

/// What each satellite's hardware and orbit say.
fn stated(inputs: &Inputs, satellites: &[Satellite]) -> Result<Vec<Payload>> {
    let mut of_orbit = HashMap::new();
    for orbit in &inputs.orbits {
        let payload = Payload::new(orbit.swath_km, orbit.least_power_mw);
        if payload.is_given() {
            of_orbit.extend(orbit.names().into_iter().map(|name| (name, payload)));
        }
    }
    let of = |satellite: &Satellite| of_orbit.get(satellite.name()).copied().unwrap_or_default();
    let mut payloads: Vec<Payload> = satellites.iter().map(of).collect();
    for hardware in &inputs.hardware {
        for index in fitted(hardware, satellites)? {
            payloads[index] =
                Payload::new(hardware.swath_km, hardware.least_power_mw).or(payloads[index]);
        }
    }
    Ok(payloads)
}

fn carried(satellite: &Satellite) -> Option<Sensor> {
    Platform::of(satellite)?.sensor
}

/// Under the sensor `own`, leaves out the `satellites` of which neither it nor any setting says
/// what they see. It gives their names.
pub(super) fn leave_out_unknown(
    inputs: &Inputs,
    satellites: &mut Vec<Satellite>,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>> {
    const MEND: &str = "give each a swath_km and a least_power_mw with --hardware or in --orbit, \
                        or give them all --swath-km and --least-power-mw";
    if inputs.sensor != Some(Sensor::Own) {
        return Ok(Vec::new());
    }
    let (usual, mut stated) = (Payload::usual(inputs), stated(inputs, satellites)?.into_iter());
    let (mut kept, mut left_out) = (Vec::new(), Vec::new());
    satellites.retain(|satellite| {
        let payload = stated.next().unwrap_or_default();
        let is_whole = payload.view.is_some() && payload.least_power_mw.is_some();
        if is_whole || carried(satellite).is_some() {
            return true;
        }
        let is_kept = payload.or(usual).is_given();
        if is_kept { &mut kept } else { &mut left_out }.push(satellite.name().to_owned());
        is_kept
    });
    let unknown = |names: &[String]| {
        format!(
            "no fire instrument is known for {} ({})",
            counted(names.len(), "satellite"),
            first_few(names)
        )
    };
    if !left_out.is_empty() && satellites.is_empty() {
        return Err(Error::input(unknown(&left_out)).hint(MEND));
    } else if !left_out.is_empty() {
        warnings
            .push(format!("{}, left out of the study; to keep them, {MEND}", unknown(&left_out)));
    }
    if !kept.is_empty() {
        warnings.push(format!("{}; the other settings say what they see", unknown(&kept)));
    }
    Ok(left_out)
}

/// Each satellite's payload. `has_others` says that more satellites will be added to them.
pub(super) fn payloads(
    inputs: &Inputs,
    satellites: &[Satellite],
    has_others: bool,
) -> Result<Vec<Payload>> {
    let usual = Payload::usual(inputs);
    let carried = |satellite| carried(satellite).filter(|_| inputs.sensor == Some(Sensor::Own));
    // Where every instrument is known, the study's settings can be meant only for those.
    let are_all_known = !has_others && satellites.iter().all(|one| carried(one).is_some());
    let first =
        if are_all_known { usual } else { Payload { view: None, least_power_mw: None, ..usual } };
    let complete = |(satellite, stated): (_, Payload)| {
        stated.or(first).or(Payload::of_sensor(carried(satellite))).or(usual)
    };
    Ok(satellites.iter().zip(stated(inputs, satellites)?).map(complete).collect())
}

/// Whether any satellite could have a least power, so that the fires' sizes matter.
pub(super) fn has_least_power(inputs: &Inputs) -> bool {
    inputs.least_power_mw.is_some()
        || inputs.sensor.is_some()
        || inputs.orbits.iter().any(|orbit| orbit.least_power_mw.is_some())
        || inputs.hardware.iter().any(|hardware| hardware.least_power_mw.is_some())
}
