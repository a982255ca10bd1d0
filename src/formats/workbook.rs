//! The sheets of an xlsx workbook, as the CSV that each would be saved as.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::archive::Allowance;
use super::source::guarded;
use crate::Result;

/// A sheet is filled out to a rectangle, which one stray cell can make vast.
const MOST_CELLS: usize = 50_000_000;
/// Of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;

/// A row's number from 0, and its cells.
type Row = (usize, Vec<String>);

/// Each sheet's name and text. A row's number is its line.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, String)>> {
    Allowance::new().unzip(bytes, |_| false, true)?;
    guarded("workbook", || {
        let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|cause| cause.to_string())?;
        let is_table = |sheet: &&calamine::Sheet| sheet.typ == calamine::SheetType::WorkSheet;
        let names: Vec<String> = workbook
            .sheets_metadata()
            .iter()
            .filter(is_table)
            .map(|sheet| sheet.name.clone())
            .collect();
        names
            .into_iter()
            .map(|name| Ok((name.clone(), as_csv(rows(&mut workbook, &name)?)?)))
            .collect()
    })
}

fn rows(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> std::result::Result<Vec<Row>, String> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(|cause| cause.to_string())?;
    let mut rows: Vec<Row> = Vec::new();
    let mut width = 0;
    while let Some(cell) = cells.next_cell().map_err(|cause| cause.to_string())? {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        let text = text(cell.get_value());
        if text.is_empty() {
            continue;
        }
        if rows.last().is_none_or(|(last, _)| *last != row) {
            rows.push((row, Vec::new()));
        }
        width = width.max(column + 1);
        if row >= MOST_ROWS || width.saturating_mul(rows.len()) > MOST_CELLS {
            return Err(format!("sheet {sheet:?} is too large"));
        }
        if let Some((_, cells)) = rows.last_mut() {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
    }
    Ok(rows)
}

fn text(value: &DataRef) -> String {
    let text = match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(flag) => flag.to_string(),
        DataRef::Error(code) => code.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::DateTime(moment) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let date = format!("{year}-{month:02}-{day:02}");
            let clock = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
            match moment.as_f64() {
                days if days < 1.0 => clock,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {clock}"),
            }
        }
    };
    text.replace(['\r', '\n', '\u{a0}'], " ")
}

fn as_csv(rows: Vec<Row>) -> std::result::Result<String, String> {
    let width = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let mut text = String::new();
    let mut lines = 0;
    for (row, mut cells) in rows {
        text += &"\n".repeat(row.checked_sub(lines).ok_or("its rows are out of order")?);
        cells.resize(width, String::new());
        let quoted: Vec<String> =
            cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect();
        text += &(quoted.join(",") + "\n");
        lines = row + 1;
    }
    Ok(text)
}
