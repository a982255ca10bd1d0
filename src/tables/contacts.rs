//! The `contacts` table: the bookings of a network in every scenario.

use std::path::Path;

use super::frame::{Column, Labels, references};
use super::parquet::{self, Writer};
use super::pending::Pending;
use crate::Result;
use crate::access::Pointing;
use crate::method::Product;
use crate::segment::Coefficients;
use crate::time::Time;

/// One satellite on one antenna for one unbroken time, in one scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// An index into the coefficients' scenarios.
    pub scenario: usize,
    /// An index into their satellites.
    pub satellite: usize,
    /// An index into their stations.
    pub station: usize,
    /// Of that station, from 0.
    pub antenna: usize,
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// The data that it brings down.
    pub download: f64,
    /// What it costs.
    pub price: f64,
}

/// The ids of the scenarios, the satellites and the stations.
fn ids(all: &Coefficients) -> [Vec<String>; 3] {
    [
        all.scenarios.iter().map(|one| one.id.clone()).collect(),
        all.satellites.iter().map(|one| one.id.clone()).collect(),
        all.stations.iter().map(|one| one.id.clone()).collect(),
    ]
}

/// Prepares the `contacts` table. The `pointings` are by contact, as far as they are known.
pub fn write_contacts(
    path: &Path,
    input_hash: &str,
    coefficients: &Coefficients,
    contacts: &[Contact],
    pointings: &[Option<Pointing>],
) -> Result<Pending> {
    let rows = || contacts.iter();
    let named = |names: Vec<String>, index: fn(&Contact) -> usize| {
        Column::Text(Labels { names, indices: rows().map(index).collect() })
    };
    let angle = |of: fn(Pointing) -> f64| {
        Column::real((0..contacts.len()).map(|row| pointings.get(row).copied().flatten().map(of)))
    };
    let [scenarios, satellites, stations] = ids(coefficients);
    Writer::create(path, Product::Siting, input_hash)?.with_unit(coefficients.in_gigabytes).finish(
        vec![
            ("scenario", named(scenarios, |row| row.scenario)),
            ("satellite", named(satellites, |row| row.satellite)),
            ("station", named(stations, |row| row.station)),
            ("antenna", Column::whole(rows().map(|row| row.antenna))),
            ("start", Column::time(rows().map(|row| row.start))),
            ("end", Column::time(rows().map(|row| row.end))),
            ("download", Column::real(rows().map(|row| row.download))),
            ("price", Column::real(rows().map(|row| row.price))),
            ("max_elevation_deg", angle(|one| one.max_elevation_deg)),
            ("start_azimuth_deg", angle(|one| one.start_azimuth_deg)),
            ("end_azimuth_deg", angle(|one| one.end_azimuth_deg)),
        ],
    )
}

/// Reads a `contacts` table of these `coefficients`.
pub fn read_contacts(path: &Path, coefficients: &Coefficients) -> Result<Vec<Contact>> {
    let frame = parquet::read(path)?;
    let indices = |name: &str, ids: Vec<String>| references(&frame, name, ids.iter());
    let [scenarios, satellites, stations] = ids(coefficients);
    let (scenarios, satellites) =
        (indices("scenario", scenarios)?, indices("satellite", satellites)?);
    let (stations, antennas) = (indices("station", stations)?, frame.indices("antenna")?);
    let (starts, ends) = (frame.times("start")?, frame.times("end")?);
    let (downloads, prices) = (frame.reals("download")?, frame.reals("price")?);
    let contact = |row: usize| Contact {
        scenario: scenarios[row],
        satellite: satellites[row],
        station: stations[row],
        antenna: antennas[row],
        start: starts[row],
        end: ends[row],
        download: downloads[row],
        price: prices[row],
    };
    Ok((0..frame.rows).map(contact).collect())
}
