//! Data rates and buffers, all in one kind of unit.

use serde::Serialize;

use super::amount::Amount;
use super::inputs::{Hardware, Inputs};
use crate::formats::Place;
use crate::orbit::Satellite;
use crate::words::fits;
use crate::{Error, Result};

/// A study's data rates and buffers.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rates {
    /// Whether a unit of data is a gigabyte, rather than abstract.
    pub in_gigabytes: bool,
    /// Units collected a second, by satellite.
    pub collection: Vec<f64>,
    /// By satellite, where it has a buffer of its own.
    pub buffers: Vec<Option<f64>>,
    /// The shortest contact that is of any use.
    pub min_contact_s: f64,
    default_download: Amount,
}

impl Rates {
    pub(super) fn new(
        inputs: &Inputs,
        satellites: &[Satellite],
        stations: &[Place],
    ) -> Result<Self> {
        let mut collection = vec![inputs.collection_rate; satellites.len()];
        let mut buffers = vec![None; satellites.len()];
        for hardware in &inputs.hardware {
            for index in fitted(hardware, satellites)? {
                collection[index] = hardware.collection_rate.unwrap_or(collection[index]);
                buffers[index] = hardware.buffer.or(buffers[index]);
            }
        }
        let in_gigabytes = collection.iter().any(|rate| rate.0.is_real());
        let collection =
            collection.iter().map(|rate| rate.0.in_study("a collection rate", in_gigabytes));
        let in_study = |size: Amount| size.in_study("a satellite's buffer", in_gigabytes);
        let buffers = buffers.iter().map(|size| size.map(in_study).transpose());
        let rates = Self {
            in_gigabytes,
            collection: collection.collect::<Result<_>>()?,
            buffers: buffers.collect::<Result<_>>()?,
            min_contact_s: inputs.min_contact_s,
            default_download: inputs.download_rate.0,
        };
        if rates.min_contact_s < 0.0 || rates.min_contact_s.is_nan() {
            return Err(Error::input("the shortest contact cannot be negative"));
        }
        for station in stations {
            rates.download(station)?;
        }
        Ok(rates)
    }

    /// The units that `station` takes a second. Its kind of unit must be the study's.
    pub fn download(&self, station: &Place) -> Result<f64> {
        let given = station.rate_mbit_s.map(Amount::megabits).or(station.rate.map(Amount::units));
        let rate = given.unwrap_or(self.default_download);
        rate.in_study(&format!("the data rate of {}", station.id), self.in_gigabytes)
    }
}

/// The satellites that `hardware` is of: the one of its name, or else those that fit its pattern
/// or its catalogue number.
pub(super) fn fitted(hardware: &Hardware, satellites: &[Satellite]) -> Result<Vec<usize>> {
    let wanted = &hardware.satellite;
    let names = || satellites.iter().map(Satellite::name);
    if let Some(index) = names().position(|name| name.eq_ignore_ascii_case(wanted)) {
        return Ok(vec![index]);
    }
    let number: Option<u64> = wanted.trim().parse().ok();
    let is_wanted = |index: &usize| {
        let satellite = &satellites[*index];
        fits(wanted, satellite.name()) || number.is_some() && satellite.catalogue_number() == number
    };
    let found: Vec<usize> = (0..satellites.len()).filter(is_wanted).collect();
    if found.is_empty() {
        return Err(Error::unknown("satellite", wanted, names()));
    }
    Ok(found)
}
