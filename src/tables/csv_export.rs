//! A CSV copy of any stored table, safe to open in a spreadsheet.

use std::path::Path;

use rayon::prelude::*;

use super::formula::guard;
use super::frame::{Column, Columns, Frame};
use super::parquet::{BATCH_ROWS, Stamp, read_rows};
use super::pending::{Pending, write_failed};
use crate::Result;
use crate::access::Pointing;
use crate::time::{self, Time};

fn cell(column: &Column, row: usize) -> String {
    match column {
        Column::Text(labels) => guard(labels.get(row)),
        Column::Whole(values) => values[row].to_string(),
        Column::Real(values) if values[row].is_nan() => String::new(),
        Column::Real(values) => values[row].to_string(),
        Column::Flag(values) => values[row].to_string(),
        Column::Time(values) => {
            Time::from_timestamp_micros(values[row]).map(time::format).unwrap_or_default()
        }
    }
}

/// Prepares a copy at `csv` of the Parquet table at `table`.
pub fn export_csv(table: &Path, csv: &Path) -> Result<Pending> {
    export_with(table, csv, |_| Ok(Vec::new()))
}

/// The same for an `access` table, with the time of each window's peak and its azimuths. `point`
/// gives them from the satellite, the site, the start and the end.
pub(crate) fn export_access_csv(
    table: &Path,
    csv: &Path,
    point: impl Fn(&str, &str, Time, Time) -> Option<Pointing> + Sync,
) -> Result<Pending> {
    export_with(table, csv, |frame| {
        let (satellites, sites) = (frame.texts("satellite")?, frame.texts("site")?);
        let (starts, ends) = (frame.times("start")?, frame.times("end")?);
        let of_row =
            |row: usize| point(satellites.get(row), sites.get(row), starts[row], ends[row]);
        let all: Vec<Option<Pointing>> = (0..frame.rows).into_par_iter().map(of_row).collect();
        let peak =
            |one: &Option<Pointing>| one.map_or(i64::MIN, |one| one.peak_time.timestamp_micros());
        Ok(vec![
            ("peak_time", Column::Time(all.iter().map(peak).collect())),
            (
                "start_azimuth_deg",
                Column::real(all.iter().map(|one| one.map(|one| one.start_azimuth_deg))),
            ),
            (
                "end_azimuth_deg",
                Column::real(all.iter().map(|one| one.map(|one| one.end_azimuth_deg))),
            ),
        ])
    })
}

/// With `more` columns after the table's own.
fn export_with(
    table: &Path,
    csv: &Path,
    more: impl Fn(&Frame) -> Result<Columns>,
) -> Result<Pending> {
    let pending = Pending::create(csv)?;
    let failed = |cause: csv::Error| write_failed(pending.destination(), cause);
    let mut out = csv::Writer::from_writer(pending.sink().map_err(|cause| failed(cause.into()))?);
    let rows = Stamp::read(table)?.rows;
    for first in (0..rows.max(1)).step_by(BATCH_ROWS) {
        let mut frame = read_rows(table, first, BATCH_ROWS.min(rows - first))?;
        let added = more(&frame)?.into_iter().map(|(name, column)| (name.to_owned(), column));
        frame.columns.extend(added);
        if first == 0 {
            out.write_record(frame.columns.iter().map(|(name, _)| name)).map_err(failed)?;
        }
        for row in 0..frame.rows {
            out.write_record(frame.columns.iter().map(|(_, column)| cell(column, row)))
                .map_err(failed)?;
        }
    }
    out.flush().map_err(|cause| failed(cause.into()))?;
    drop(out);
    Ok(pending)
}
