//! Active-fire detections, as NASA FIRMS gives them.

use super::headers::ColumnNames;
use super::places::find_columns;
use super::sheet::Row;
use super::source::Source;
use super::table::with_rows;
use crate::earth::Geodetic;
use crate::time::{DateOrder, Time, parse};
use crate::{Error, Result};

/// One fire pixel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Its line in the file, or the number of its feature.
    pub line: usize,
    /// Where it is.
    pub position: Geodetic,
    /// When it was seen, to the minute.
    pub time: Time,
    /// The satellite that saw it, as the file writes that.
    pub satellite: String,
}

/// Every detection in a table with a position, `acq_date`, `acq_time` and `satellite`. The
/// `date_order` serves where no date in the file shows whether days or months come first.
pub fn read_detections(
    source: &Source,
    date_order: Option<DateOrder>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Detection>> {
    let named = ColumnNames::default();
    with_rows(source, &named, warnings, |mut sheet, warnings| {
        let columns = find_columns(&mut sheet, &named, false, warnings)?;
        let column = |name: &str| {
            sheet.column(&[&name.replace('_', "")])?.ok_or_else(|| {
                Error::input(format!("it has no column {name}"))
                    .hint("give detections as FIRMS does, with acq_date, acq_time and satellite")
            })
        };
        let (date, clock, satellite) =
            (column("acq_date")?, column("acq_time")?, column("satellite")?);
        let order = date_order.or_else(|| sheet.date_order(date));
        let detection = |row: &Row| {
            let blank = || Error::input("it is blank").hint("fill it in, or remove the row");
            let given =
                |column| row.given(Some(column)).ok_or_else(|| sheet.at_cell(row, column)(blank()));
            given(columns.latitude).and(given(columns.longitude))?;
            let day = given(date).and_then(|_| sheet.time(row, date, order))?.date_naive();
            // FIRMS writes HHMM, and its archive leaves out the leading zeros.
            let both = format!("{day} {:0>4}", given(clock)?);
            Ok(Detection {
                line: row.line,
                position: columns.position(&sheet, row)?.ok_or_else(blank)?,
                time: parse(&both).map_err(sheet.at_cell(row, clock))?,
                satellite: given(satellite)?.to_owned(),
            })
        };
        sheet.rows.iter().map(detection).collect()
    })
}
