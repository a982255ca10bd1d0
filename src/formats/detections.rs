//! Active-fire detections, as NASA's FIRMS, MODIS's monthly lists and NOAA's Hazard Mapping
//! System give them.

use std::sync::Arc;

use super::headers::ColumnNames;
use super::places::find_columns;
use super::sheet::Row;
use super::source::Source;
use super::table::with_rows_of_each;
use crate::earth::Geodetic;
use crate::time::{DateOrder, Time, parse};
use crate::{Error, Result};

/// Each column by FIRMS's name, and all its simplified names.
const COLUMNS: [(&str, &[&str]); 3] = [
    ("acq_date", &["acqdate", "yearday", "yyyymmdd"]),
    ("acq_time", &["acqtime", "hhmm", "time"]),
    ("satellite", &["satellite", "sat"]),
];

/// One fire pixel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// The name of its file.
    pub file: Arc<str>,
    /// Its line in the file, or the number of its feature.
    pub line: usize,
    /// Where it is.
    pub position: Geodetic,
    /// When it was seen, to the minute.
    pub time: Time,
    /// The satellite that saw it, as the file writes that.
    pub satellite: String,
}

/// Every detection in a table, or an archive of tables, with a position, `acq_date`, `acq_time` and
/// `satellite`. The `date_order` serves where no date in the file shows whether days or months come first.
pub fn read_detections(
    source: &Source,
    date_order: Option<DateOrder>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Detection>> {
    let named = ColumnNames::default();
    let by_file = with_rows_of_each(source, &named, warnings, |file, mut sheet, warnings| {
        let file: Arc<str> = file.name().into();
        let columns = find_columns(&mut sheet, &named, false, warnings)?;
        let column = |(name, names): (&str, &[&str])| {
            sheet.column(names)?.ok_or_else(|| {
                Error::input(format!("it has no column {name}"))
                    .hint("give detections as FIRMS does, with acq_date, acq_time and satellite")
            })
        };
        let (date, clock, satellite) =
            (column(COLUMNS[0])?, column(COLUMNS[1])?, column(COLUMNS[2])?);
        let order = date_order.or_else(|| sheet.date_order(date));
        let detection = |row: &Row| {
            let blank = || Error::input("it is blank").hint("fill it in, or remove the row");
            let given =
                |column| row.given(Some(column)).ok_or_else(|| sheet.at_cell(row, column)(blank()));
            given(columns.latitude).and(given(columns.longitude))?;
            let day = given(date).and_then(|_| sheet.time(row, date, order))?.date_naive();
            // FIRMS writes HHMM, and its archive leaves out the leading zeros. Through a data frame
            // it may become a decimal.
            let written = given(clock)?;
            let both = format!("{day} {:0>4}", written.strip_suffix(".0").unwrap_or(written));
            Ok(Detection {
                file: file.clone(),
                line: row.line,
                position: columns.position(&sheet, row)?.ok_or_else(blank)?,
                time: parse(&both).map_err(sheet.at_cell(row, clock))?,
                satellite: given(satellite)?.to_owned(),
            })
        };
        sheet.rows.iter().map(detection).collect::<Result<Vec<_>>>()
    })?;
    Ok(by_file.into_iter().flatten().collect())
}
