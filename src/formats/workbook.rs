//! The sheets of an .xlsx, .xls or .ods workbook, as the CSV that each would be saved as.

use std::io::Cursor;

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::archive::{Allowance, is_open_spreadsheet};
use super::signatures::OLD_OFFICE;
use super::source::guarded;
use crate::{Error, Result};

/// A sheet is filled out to a rectangle, which one stray cell can make vast.
const MOST_CELLS: usize = 50_000_000;
/// Of a sheet in Excel.
const MOST_ROWS: usize = 1 << 20;

/// A row's number from 0, and its cells.
type Row = (usize, Vec<String>);
type Bytes<'a> = Cursor<&'a [u8]>;
/// With the cause of a failure, for [`guarded`].
type Outcome<T> = std::result::Result<T, String>;

pub(super) struct Worksheet {
    pub name: String,
    pub is_hidden: bool,
    /// A row's number is its line.
    pub text: String,
    /// The cells, as in `C2`, whose formulas no program has worked out yet.
    pub without_value: Vec<String>,
}

pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    if bytes.starts_with(OLD_OFFICE) {
        // A workbook with a password is such a file too, whatever its own format.
        return guarded("workbook", || each_sheet::<Xls<_>>(bytes, whole_sheet)).map_err(|error| {
            let cause = "it is an old Excel workbook that is damaged, one with a password, or another Office document";
            let detail = error.to_string();
            Error::input(format!("{cause} ({})", detail.lines().next().unwrap_or_default()))
                .hint("save it as .xlsx or CSV, with no password")
        });
    }
    Allowance::new().unzip(bytes, |_| false, true)?;
    guarded("workbook", || match is_open_spreadsheet(bytes) {
        true => each_sheet::<Ods<_>>(bytes, whole_sheet),
        false => each_sheet::<Xlsx<_>>(bytes, cell_by_cell),
    })
}

fn each_sheet<'a, Book: Reader<Bytes<'a>, Error: std::fmt::Display>>(
    bytes: &'a [u8],
    read: fn(&mut Book, &str, &mut Cells) -> Outcome<()>,
) -> Outcome<Vec<Worksheet>> {
    let mut workbook = Book::new(Cursor::new(bytes)).map_err(|cause| cause.to_string())?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let worksheet = |calamine::Sheet { name, visible, .. }| {
        let mut cells = Cells::default();
        read(&mut workbook, &name, &mut cells)
            .map_err(|cause| format!("sheet {name:?}: {cause}"))?;
        let (is_hidden, text) = (visible != SheetVisible::Visible, as_csv(cells.rows)?);
        Ok(Worksheet { name, is_hidden, text, without_value: cells.without_value })
    };
    listed.into_iter().map(worksheet).collect()
}

fn cell_by_cell(workbook: &mut Xlsx<Bytes>, sheet: &str, into: &mut Cells) -> Outcome<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(|cause| cause.to_string())?;
    while let Some(cell) =
        cells.next_cell_with_formula_metadata().map_err(|cause| cause.to_string())?
    {
        let (at, value) = ((cell.pos.0 as usize, cell.pos.1 as usize), Data::from(cell.value));
        if value == Data::Empty && cell.formula.is_some() {
            into.lacks_value(at);
        }
        into.add(at, &value)?;
    }
    Ok(())
}

/// The crate reads the two other formats at once, under a limit of its own.
fn whole_sheet<'a, Book: Reader<Bytes<'a>, Error: std::fmt::Display>>(
    workbook: &mut Book,
    sheet: &str,
    into: &mut Cells,
) -> Outcome<()> {
    let values = workbook.worksheet_range(sheet).map_err(|cause| cause.to_string())?;
    let (top, left) = values.start().unwrap_or_default();
    for (row, column, value) in values.used_cells() {
        into.add((top as usize + row, left as usize + column), value)?;
    }
    let formulas = workbook.worksheet_formula(sheet).unwrap_or_default();
    let (top, left) = formulas.start().unwrap_or_default();
    for (row, column, _) in formulas.used_cells() {
        let at = (top as usize + row, left as usize + column);
        if values.get_value((at.0 as u32, at.1 as u32)).is_none_or(|value| *value == Data::Empty) {
            into.lacks_value(at);
        }
    }
    Ok(())
}

/// Those of one sheet, row after row.
#[derive(Default)]
struct Cells {
    rows: Vec<Row>,
    width: usize,
    without_value: Vec<String>,
}

impl Cells {
    fn add(&mut self, (row, column): (usize, usize), value: &Data) -> Outcome<()> {
        let text = text(value);
        if text.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|(last, _)| *last != row) {
            self.rows.push((row, Vec::new()));
        }
        self.width = self.width.max(column + 1);
        if row >= MOST_ROWS || self.width.saturating_mul(self.rows.len()) > MOST_CELLS {
            return Err("it is too large".to_owned());
        }
        if let Some((_, cells)) = self.rows.last_mut() {
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        Ok(())
    }

    fn lacks_value(&mut self, (row, column): (usize, usize)) {
        // Columns count from A to Z, and then from AA.
        let counts = std::iter::successors(Some(column), |left| (left / 26).checked_sub(1));
        let letters: String = counts.map(|left| char::from(b'A' + (left % 26) as u8)).collect();
        self.without_value.push(format!(
            "{}{}",
            letters.chars().rev().collect::<String>(),
            row + 1
        ));
    }
}

fn text(value: &Data) -> String {
    let text = match value {
        Data::Empty => String::new(),
        Data::Int(number) => number.to_string(),
        Data::Float(number) => number.to_string(),
        Data::Bool(flag) => flag.to_string(),
        Data::Error(code) => code.to_string(),
        Data::String(text) | Data::DateTimeIso(text) => text.clone(),
        // OpenDocument writes a time of day as in PT18H30M00S.
        Data::DurationIso(text) => text.trim_matches(['P', 'T', 'S']).replace(['H', 'M'], ":"),
        Data::DateTime(moment) => {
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

fn as_csv(rows: Vec<Row>) -> Outcome<String> {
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
