//! The `access` table: one row for each window.

use std::path::Path;

use super::frame::{Column, Columns, Labels};
use super::parquet::{self, BATCH_ROWS, Writer};
use super::pending::Pending;
use crate::Result;
use crate::access::Window;
use crate::method::Product;
use crate::time::{Time, microseconds, seconds_between};

/// Whether a site is watched or downloaded to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteKind {
    /// A fire or a storm.
    Target,
    /// A ground station.
    Station,
}

const KINDS: [&str; 2] = ["target", "station"];

/// One window of one satellite over one site.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct AccessRow {
    /// An index into [`AccessTable::satellites`].
    pub satellite: usize,
    /// An index into [`AccessTable::sites`].
    pub site: usize,
    /// The site's kind.
    pub kind: SiteKind,
    /// The window, in seconds from [`AccessTable::origin`].
    pub window: Window,
    /// The `duration_s` column, which should agree with the window.
    pub duration_s: f64,
}

/// The access table in memory.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AccessTable {
    /// The time from which the windows count.
    pub origin: Time,
    /// The satellites' names.
    pub satellites: Vec<String>,
    /// The sites' ids.
    pub sites: Vec<String>,
    /// The rows, in stored order.
    pub rows: Vec<AccessRow>,
}

impl AccessTable {
    pub(crate) fn empty(origin: Time) -> Self {
        Self { origin, satellites: Vec::new(), sites: Vec::new(), rows: Vec::new() }
    }

    /// Adds windows, for a satellite and a site that are given by their indices.
    pub(crate) fn add(
        &mut self,
        satellite: usize,
        site: usize,
        kind: SiteKind,
        windows: &[Window],
    ) {
        let row = |window: &Window| AccessRow {
            satellite,
            site,
            kind,
            window: *window,
            duration_s: window.duration_s(),
        };
        self.rows.extend(windows.iter().map(row));
    }

    /// Reads it, counting time from `origin`.
    pub fn read(path: &Path, origin: Time) -> Result<Self> {
        let frame = parquet::read(path)?;
        let (satellites, sites, kinds) =
            (frame.texts("satellite")?, frame.texts("site")?, frame.texts("kind")?);
        let (starts, ends, durations) =
            (frame.times("start")?, frame.times("end")?, frame.reals("duration_s")?);
        let (elevations, ranges) =
            (frame.reals("max_elevation_deg")?, frame.reals("min_range_km")?);
        let (early, late) = (frame.flags("cut_at_start")?, frame.flags("cut_at_end")?);
        let row = |k: usize| {
            let kind = match kinds.get(k) {
                "target" => SiteKind::Target,
                "station" => SiteKind::Station,
                other => {
                    return Err(frame.fault(
                        k,
                        "kind",
                        format!("{other:?} is neither target nor station"),
                    ));
                }
            };
            let window = Window {
                start_s: seconds_between(origin, starts[k]),
                end_s: seconds_between(origin, ends[k]),
                max_elevation_deg: elevations[k],
                min_range_km: ranges[k],
                cut_at_start: early[k],
                cut_at_end: late[k],
            };
            Ok(AccessRow {
                satellite: satellites.indices[k],
                site: sites.indices[k],
                kind,
                window,
                duration_s: durations[k],
            })
        };
        let rows = (0..frame.rows).map(row).collect::<Result<_>>()?;
        Ok(Self { origin, satellites: satellites.names, sites: sites.names, rows })
    }

    /// The rows so far as columns, leaving the table empty.
    fn drain(&mut self) -> Columns {
        let rows = || self.rows.iter();
        let labels = |names: &[String], index: fn(&AccessRow) -> usize| {
            Column::Text(Labels { names: names.to_vec(), indices: rows().map(index).collect() })
        };
        let origin = self.origin.timestamp_micros();
        let times = |seconds: fn(&AccessRow) -> f64| {
            Column::Time(rows().map(|row| origin + microseconds(seconds(row))).collect())
        };
        let columns = vec![
            ("satellite", labels(&self.satellites, |row| row.satellite)),
            ("site", labels(&self.sites, |row| row.site)),
            ("kind", labels(&KINDS.map(str::to_owned), |row| row.kind as usize)),
            ("start", times(|row| row.window.start_s)),
            ("end", times(|row| row.window.end_s)),
            ("duration_s", Column::real(rows().map(|row| row.duration_s))),
            ("max_elevation_deg", Column::real(rows().map(|row| row.window.max_elevation_deg))),
            ("min_range_km", Column::real(rows().map(|row| row.window.min_range_km))),
            ("cut_at_start", Column::Flag(rows().map(|row| row.window.cut_at_start).collect())),
            ("cut_at_end", Column::Flag(rows().map(|row| row.window.cut_at_end).collect())),
        ];
        self.rows.clear();
        self.satellites.clear();
        self.sites.clear();
        columns
    }
}

/// Streams windows to an access table, holding one row group in memory.
pub struct AccessWriter {
    writer: Writer,
    batch: AccessTable,
}

impl AccessWriter {
    /// Starts a table of windows that count from `origin`.
    pub fn create(path: &Path, input_hash: &str, origin: Time) -> Result<Self> {
        let writer = Writer::create(path, Product::Access, input_hash)?;
        Ok(Self { writer, batch: AccessTable::empty(origin) })
    }

    /// Adds the windows of one satellite over one site.
    pub fn add(
        &mut self,
        satellite: &str,
        site: &str,
        kind: SiteKind,
        windows: &[Window],
    ) -> Result<()> {
        let batch = &mut self.batch;
        if windows.is_empty() {
            return Ok(());
        } else if batch.satellites.last().is_none_or(|last| last != satellite) {
            batch.satellites.push(satellite.to_owned());
        }
        batch.sites.push(site.to_owned());
        batch.add(batch.satellites.len() - 1, batch.sites.len() - 1, kind, windows);
        if batch.rows.len() >= BATCH_ROWS { self.writer.write(batch.drain()) } else { Ok(()) }
    }

    /// Closes the table.
    pub fn finish(mut self) -> Result<Pending> {
        self.writer.finish(self.batch.drain())
    }
}
