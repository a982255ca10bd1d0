//! A CSV copy of any stored table, safe to open in a spreadsheet.

use std::path::Path;

use super::formula::guard;
use super::frame::Column;
use super::parquet::{BATCH_ROWS, Stamp, read_rows};
use super::pending::{Pending, write_failed};
use crate::Result;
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
    let pending = Pending::create(csv)?;
    let failed = |cause: csv::Error| write_failed(pending.destination(), cause);
    let mut out = csv::Writer::from_writer(pending.sink().map_err(|cause| failed(cause.into()))?);
    let rows = Stamp::read(table)?.rows;
    for first in (0..rows.max(1)).step_by(BATCH_ROWS) {
        let frame = read_rows(table, first, BATCH_ROWS.min(rows - first))?;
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
