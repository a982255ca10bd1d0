//! A grid of cells of equal area, in rows along the parallels.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use super::constants::MEAN_RADIUS_KM;
use super::geodetic::{ECCENTRICITY_SQUARED, Geodetic};
use super::region::{Region, Ring, edges};
use crate::error::within;
use crate::{Result, limits};

/// One cell of a [`Grid`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    row: usize,
    column: usize,
}

#[derive(Clone, Debug, PartialEq)]
struct Row {
    middle_deg: f64,
    north_deg: f64,
    columns: usize,
}

/// Nearly square cells over the whole Earth. It depends on the spacing alone, so regions that
/// overlap share their points.
///
/// ```
/// use blastoff::earth::{Grid, Region};
/// // The Earth has 510 million square km.
/// assert_eq!(Grid::new(100.0)?.points_in(&Region::globe())?.len() / 100, 510);
/// # Ok::<(), blastoff::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    spacing_km: f64,
    /// From south to north.
    rows: Vec<Row>,
}

impl Grid {
    /// Rows about `spacing_km` high, each with the whole number of cells that suits it. The rows'
    /// edges then move a little, so that all cells have one area.
    pub fn new(spacing_km: f64) -> Result<Self> {
        within("a grid's spacing in km", spacing_km, 0.1, 10_000.0)?;
        let spacing_rad = spacing_km / MEAN_RADIUS_KM;
        let count = (PI / spacing_rad).round() as usize;
        // On a sphere, the area below a parallel grows with the sine of its latitude.
        let sine_below = |row: usize| -(PI * row as f64 / count as f64).cos();
        let columns = |row: usize| {
            let area = TAU * (sine_below(row + 1) - sine_below(row));
            ((area / spacing_rad.powi(2)).round() as usize).max(1)
        };
        let columns: Vec<usize> = (0..count).map(columns).collect();
        let total: usize = columns.iter().sum();
        let latitude_deg = |cells: f64| geodetic_latitude_deg(2.0 * cells / total as f64 - 1.0);
        let mut below = 0;
        let row = |columns: usize| {
            below += columns;
            let middle_deg = latitude_deg(below as f64 - 0.5 * columns as f64);
            Row { middle_deg, north_deg: latitude_deg(below as f64), columns }
        };
        Ok(Self { spacing_km, rows: columns.into_iter().map(row).collect() })
    }

    /// About the side of a cell.
    pub fn spacing_km(&self) -> f64 {
        self.spacing_km
    }

    /// The cell that holds a position.
    pub fn cell(&self, latitude_deg: f64, longitude_deg: f64) -> Cell {
        let row = self.rows.partition_point(|row| row.north_deg < latitude_deg);
        let row = row.min(self.rows.len() - 1);
        let columns = self.rows[row].columns;
        let column = (longitude_deg + 180.0).rem_euclid(360.0) / 360.0 * columns as f64;
        Cell { row, column: (column as usize).min(columns - 1) }
    }

    /// A cell's west, south, east and north edges, in degrees.
    pub fn bounds_deg(&self, Cell { row, column }: Cell) -> [f64; 4] {
        let edge = |column: usize| 360.0 * column as f64 / self.rows[row].columns as f64 - 180.0;
        let south_deg = row.checked_sub(1).map_or(-90.0, |below| self.rows[below].north_deg);
        [edge(column), south_deg, edge(column + 1), self.rows[row].north_deg]
    }

    /// How many cells have their middle in `region`.
    pub fn count_in(&self, region: &Region) -> usize {
        self.runs_in(region).iter().map(|(_, columns)| columns.len()).sum()
    }

    /// Those middles, row by row from the south-west.
    pub fn points_in(&self, region: &Region) -> Result<Vec<Geodetic>> {
        let runs = self.runs_in(region);
        let count: usize = runs.iter().map(|(_, columns)| columns.len()).sum();
        let enough_km = self.spacing_km * (count as f64 / limits::GRID_POINTS).sqrt();
        let shrink =
            format!("raise --grid-km to {} or more", (1.01 * enough_km * 10.0).ceil() / 10.0);
        limits::check("grid points", count as f64, limits::GRID_POINTS, &shrink)?;
        let mut points = Vec::with_capacity(count);
        for (row, columns) in runs {
            let row = &self.rows[row];
            for column in columns {
                let longitude_deg = 360.0 * (column as f64 + 0.5) / row.columns as f64 - 180.0;
                points.push(Geodetic::new(row.middle_deg, longitude_deg, 0.0)?);
            }
        }
        Ok(points)
    }

    /// Each row's runs of columns that lie in more of the region's outer rings than of its holes.
    fn runs_in(&self, region: &Region) -> Vec<(usize, Range<usize>)> {
        // Where the number of rings around a point changes along a row: row, column and change.
        let mut changes: Vec<(usize, usize, i32)> = Vec::new();
        for (ring, is_hole) in region.rings() {
            let sign = if is_hole { -1 } else { 1 };
            // A parallel enters and leaves a ring by turns.
            for pair in self.crossings(ring).chunks_exact(2) {
                let (row, columns) = (pair[0].0, self.rows[pair[0].0].columns as i64);
                let next_column = |east_deg: f64| {
                    ((east_deg + 180.0) / 360.0 * columns as f64 - 0.5).ceil() as i64
                };
                let length = (next_column(pair[1].1) - next_column(pair[0].1)).min(columns);
                let first = next_column(pair[0].1).rem_euclid(columns);
                let past_date_line = (first + length - columns).max(0);
                for (from, to) in [(first, first + length - past_date_line), (0, past_date_line)] {
                    changes.extend([(row, from as usize, sign), (row, to as usize, -sign)]);
                }
            }
        }
        changes.sort_unstable();
        let mut depth = 0;
        let mut runs = Vec::new();
        for pair in changes.windows(2) {
            let ((row, from, change), (_, to, _)) = (pair[0], pair[1]);
            depth += change;
            // The changes of a row add up to 0, so no run reaches into the next one.
            if depth > 0 && from < to {
                runs.push((row, from..to));
            }
        }
        runs
    }

    /// The rows and the longitudes at which the ring crosses the rows' middles, in order.
    fn crossings(&self, ring: &Ring) -> Vec<(usize, f64)> {
        let next_row = |north_deg: f64| self.rows.partition_point(|row| row.middle_deg < north_deg);
        let mut crossings = Vec::new();
        for (a, b) in edges(ring) {
            for row in next_row(a.1.min(b.1))..next_row(a.1.max(b.1)) {
                let share = (self.rows[row].middle_deg - a.1) / (b.1 - a.1);
                crossings.push((row, a.0 + share * (b.0 - a.0)));
            }
        }
        crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        crossings
    }
}

/// The parallel that has as much of the ellipsoid below it as a sphere has below the latitude β
/// with this `sine`. To first order in e², that is β + (e²/3) sin 2β: the authalic latitude's series.
fn geodetic_latitude_deg(sine: f64) -> f64 {
    let authalic = sine.asin();
    (authalic + ECCENTRICITY_SQUARED / 3.0 * (2.0 * authalic).sin()).to_degrees()
}
