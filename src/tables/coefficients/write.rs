//! Coefficients to tables.

use std::path::Path;

use super::schema::{COEFFICIENT_TABLES, KINDS};
use crate::Result;
use crate::method::Product;
use crate::segment::{BookingRules, Coefficients, Scenario};
use crate::tables::frame::{Column, Columns};
use crate::tables::parquet::Writer;
use crate::tables::pending::Pending;

/// Prepares the coefficient tables in `folder`, for [`Pending::commit_all`].
pub fn write_coefficients(
    folder: &Path,
    input_hash: &str,
    coefficients: &Coefficients,
) -> Result<Vec<Pending>> {
    coefficients.check()?;
    // An older reader would pass over the newer columns, and so solve another model.
    let version = match () {
        () if has_booking_rules(coefficients) => 3,
        () if has_antennas(coefficients) || is_uncut(coefficients) => 2,
        () => 1,
    };
    let tables = [satellites, stations, scenarios, segments, download, collection];
    let write = |(name, columns): (&&str, fn(&Coefficients) -> Columns)| {
        let path = folder.join(format!("{name}.parquet"));
        let writer = Writer::create(&path, Product::Coefficients, input_hash)?;
        writer
            .with_unit(coefficients.in_gigabytes)
            .with_format(version)
            .finish(columns(coefficients))
    };
    COEFFICIENT_TABLES.iter().zip(tables).map(write).collect()
}

fn has_antennas(all: &Coefficients) -> bool {
    all.stations.iter().any(|station| station.antennas.is_some())
}

fn has_booking_rules(all: &Coefficients) -> bool {
    all.stations.iter().any(|station| station.booking.is_set())
}

fn is_uncut(all: &Coefficients) -> bool {
    all.phases.iter().any(|timeline| !timeline.is_cut())
}

fn times(all: &Coefficients, offsets_us: impl Iterator<Item = i64>) -> Column {
    Column::Time(offsets_us.map(|us| all.start.timestamp_micros() + us).collect())
}

fn satellites(all: &Coefficients) -> Columns {
    let rows = || all.satellites.iter();
    vec![
        ("satellite", Column::text(rows().map(|row| &row.id))),
        ("buffer_units", Column::real(rows().map(|row| row.buffer))),
    ]
}

fn stations(all: &Coefficients) -> Columns {
    let rows = || all.stations.iter();
    let mut columns = vec![
        ("station", Column::text(rows().map(|row| &row.id))),
        ("cost", Column::real(rows().map(|row| row.cost))),
        ("latitude_deg", Column::real(rows().map(|row| row.position.map(|at| at.latitude_deg())))),
        (
            "longitude_deg",
            Column::real(rows().map(|row| row.position.map(|at| at.longitude_deg()))),
        ),
    ];
    if has_antennas(all) {
        let cells =
            rows().map(|row| row.antennas.map(|count| count.to_string()).unwrap_or_default());
        columns.push(("antennas", Column::text(cells)));
    }
    if has_booking_rules(all) {
        let column = |index: usize| Column::real(rows().map(|row| row.booking.values()[index]));
        columns.extend((0..).zip(BookingRules::NAMES).map(|(index, name)| (name, column(index))));
    }
    columns
}

fn scenarios(all: &Coefficients) -> Columns {
    let rows = || all.scenarios.iter();
    let kind = |row: &Scenario| {
        KINDS.iter().find(|(_, kind)| *kind == row.kind).map_or("", |(name, _)| name)
    };
    vec![
        ("scenario", Column::text(rows().map(|row| &row.id))),
        ("kind", Column::text(rows().map(kind))),
        ("phase", Column::whole(rows().map(|row| row.phase))),
        ("weight", Column::real(rows().map(|row| row.weight))),
    ]
}

fn segments(all: &Coefficients) -> Columns {
    let phases = || all.phases.iter().enumerate();
    let rows =
        || phases().flat_map(|(phase, line)| (0..line.segments()).map(move |k| (phase, k, line)));
    vec![
        ("phase", Column::whole(rows().map(|row| row.0))),
        ("segment", Column::whole(rows().map(|row| row.1))),
        ("start", times(all, rows().map(|(_, k, line)| line.edges_us[k]))),
        ("end", times(all, rows().map(|(_, k, line)| line.edges_us[k + 1]))),
        ("duration_s", Column::real(rows().map(|(_, k, line)| line.interval(k).duration_s()))),
    ]
}

fn download(all: &Coefficients) -> Columns {
    let phases = || all.phases.iter().enumerate();
    let rows =
        || phases().flat_map(|(phase, line)| line.links.iter().map(move |link| (phase, link)));
    let mut columns = vec![
        ("phase", Column::whole(rows().map(|row| row.0))),
        ("segment", Column::whole(rows().map(|row| row.1.segment))),
        ("satellite", Column::text(rows().map(|row| &all.satellites[row.1.satellite].id))),
        ("station", Column::text(rows().map(|row| &all.stations[row.1.station].id))),
        ("c_units", Column::real(rows().map(|row| row.1.capacity))),
    ];
    if is_uncut(all) {
        columns.push(("start", times(all, rows().map(|row| row.1.time.start_us))));
        columns.push(("end", times(all, rows().map(|row| row.1.time.end_us))));
    }
    columns
}

fn collection(all: &Coefficients) -> Columns {
    let rows = || {
        all.scenarios
            .iter()
            .flat_map(|scenario| scenario.collections.iter().map(move |part| (scenario, part)))
    };
    vec![
        ("scenario", Column::text(rows().map(|row| &row.0.id))),
        ("satellite", Column::text(rows().map(|row| &all.satellites[row.1.satellite].id))),
        ("segment", Column::whole(rows().map(|row| row.1.segment))),
        ("start", times(all, rows().map(|row| row.1.time.start_us))),
        ("end", times(all, rows().map(|row| row.1.time.end_us))),
        ("d_units", Column::real(rows().map(|row| row.1.amount))),
    ]
}
