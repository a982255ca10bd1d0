//! Data rates and buffers, all in one kind of unit.

use blastoff::formats::Place;
use blastoff::orbit::Satellite;
use blastoff::{Error, Result};
use serde::Serialize;

use crate::settings::{Amount, Inputs, Rate};

#[derive(Serialize)]
pub struct Rates {
    pub in_gigabytes: bool,
    /// By satellite.
    pub collection: Vec<f64>,
    /// By satellite.
    pub buffers: Vec<Option<f64>>,
    pub min_contact_s: f64,
    default_download: Amount,
}

impl Rates {
    pub(super) fn new(
        inputs: &Inputs,
        satellites: &[Satellite],
        stations: &[Place],
    ) -> Result<Self> {
        let or_one = |rate: Option<Rate>| rate.map_or(Amount::units(1.0), |rate| rate.0);
        let mut own = vec![(inputs.collection_rate, None); satellites.len()];
        for hardware in inputs.hardware.iter().flatten() {
            let names = || satellites.iter().map(Satellite::name);
            let index = names().position(|name| name.eq_ignore_ascii_case(&hardware.satellite));
            let own = &mut own
                [index.ok_or_else(|| Error::unknown("satellite", &hardware.satellite, names()))?];
            *own = (hardware.collection_rate.or(own.0), hardware.buffer.or(own.1));
        }
        let in_gigabytes = own.iter().any(|(rate, _)| or_one(*rate).is_real());
        let collection =
            own.iter().map(|(rate, _)| or_one(*rate).in_study("a collection rate", in_gigabytes));
        let buffer = |size: Amount| size.in_study("a satellite's buffer", in_gigabytes);
        let rates = Self {
            in_gigabytes,
            collection: collection.collect::<Result<_>>()?,
            buffers: own
                .iter()
                .map(|(_, size)| size.map(buffer).transpose())
                .collect::<Result<_>>()?,
            min_contact_s: inputs.min_contact_s.unwrap_or(0.0),
            default_download: or_one(inputs.download_rate),
        };
        if rates.min_contact_s < 0.0 {
            return Err(Error::input("the shortest contact cannot be negative"));
        }
        stations.iter().try_for_each(|station| rates.download(station).map(drop))?;
        Ok(rates)
    }

    pub fn download(&self, station: &Place) -> Result<f64> {
        let own = station.rate_mbit_s.map(Amount::megabits).or(station.rate.map(Amount::units));
        own.unwrap_or(self.default_download)
            .in_study(&format!("the data rate of {}", station.id), self.in_gigabytes)
    }
}
