//! Tables of what to do when: contact schedules and burns.

use std::path::Path;

use super::ephemeris::EphemerisWriter;
use super::frame::Column;
use super::parquet::{self, Writer};
use super::pending::Pending;
use crate::Result;
use crate::method::Product;
use crate::orbit::Ephemeris;
use crate::plan::Plan;
use crate::time::Time;

/// A stretch of a schedule in which a satellite does one thing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The satellite's id.
    pub satellite: String,
    /// The station that it downloads to, or `None` while it collects.
    pub station: Option<String>,
    /// When the stretch starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// The share of the stretch that is used.
    pub time_share: f64,
    /// The data moved.
    pub amount: f64,
    /// What the satellite holds at the end.
    pub buffer: f64,
}

/// Prepares the `schedule` table of one scenario.
pub fn write_schedule(
    path: &Path,
    input_hash: &str,
    in_gigabytes: bool,
    scenario: &str,
    activities: &[Activity],
) -> Result<Pending> {
    let rows = || activities.iter();
    Writer::create(path, Product::Siting, input_hash)?.with_unit(in_gigabytes).finish(vec![
        ("scenario", Column::text(rows().map(|_| scenario))),
        ("satellite", Column::text(rows().map(|row| &row.satellite))),
        (
            "activity",
            Column::text(
                rows().map(|row| if row.station.is_some() { "download" } else { "collect" }),
            ),
        ),
        ("station", Column::text(rows().map(|row| row.station.as_deref().unwrap_or_default()))),
        ("start", Column::time(rows().map(|row| row.start))),
        ("end", Column::time(rows().map(|row| row.end))),
        ("time_share", Column::real(rows().map(|row| row.time_share))),
        ("amount_units", Column::real(rows().map(|row| row.amount))),
        ("buffer_units", Column::real(rows().map(|row| row.buffer))),
    ])
}

/// Reads a `schedule` table.
pub fn read_schedule(path: &Path) -> Result<Vec<Activity>> {
    let frame = parquet::read(path)?;
    let (satellites, kinds, stations) =
        (frame.texts("satellite")?, frame.texts("activity")?, frame.texts("station")?);
    let (starts, ends, shares) =
        (frame.times("start")?, frame.times("end")?, frame.reals("time_share")?);
    let (amounts, buffers) = (frame.reals("amount_units")?, frame.reals("buffer_units")?);
    let activity = |row: usize| Activity {
        satellite: satellites.get(row).to_owned(),
        station: (kinds.get(row) == "download").then(|| stations.get(row).to_owned()),
        start: starts[row],
        end: ends[row],
        time_share: shares[row],
        amount: amounts[row],
        buffer: buffers[row],
    };
    Ok((0..frame.rows).map(activity).collect())
}

/// Prepares the `burns` table.
pub fn write_burns(path: &Path, input_hash: &str, plans: &[Plan]) -> Result<Pending> {
    let rows = || plans.iter().flat_map(|plan| plan.burns.iter().map(move |burn| (plan, burn)));
    Writer::create(path, Product::Plan, input_hash)?.finish(vec![
        ("satellite", Column::text(rows().map(|(plan, _)| &plan.name))),
        ("time", Column::time(rows().map(|(_, burn)| burn.time))),
        ("delta_v_m_s", Column::real(rows().map(|(_, burn)| burn.delta_v_m_s))),
    ])
}

/// Prepares the `plan-ephemeris` table: the flight of each plan.
pub fn write_flights(
    path: &Path,
    input_hash: &str,
    plans: &[Plan],
    flights: &[Ephemeris],
) -> Result<Pending> {
    let mut table = EphemerisWriter::create_for(Product::Plan, path, input_hash)?;
    for (plan, flight) in plans.iter().zip(flights) {
        table.add(&plan.name, flight.arcs().flatten())?;
    }
    table.finish()
}
