//! Tables of what to do when: contact schedules and burns.

use std::path::Path;

use super::frame::Column;
use super::parquet::Writer;
use super::pending::Pending;
use crate::Result;
use crate::siting::Activity;

/// Prepares the `schedule` table of one scenario.
pub fn write_schedule(
    path: &Path,
    input_hash: &str,
    in_gigabytes: bool,
    scenario: &str,
    activities: &[Activity],
) -> Result<Pending> {
    let rows = || activities.iter();
    Writer::create(path, input_hash, in_gigabytes)?.finish(vec![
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
