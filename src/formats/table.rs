//! A file of places in any format, as rows under a header.

use std::collections::HashSet;

use super::headers::{ColumnNames, names_a_position};
use super::sheet::Sheet;
use super::source::{Source, first_few};
use super::{atcf, hurdat, layers, spaced, workbook};
use crate::words::simplify;
use crate::{Error, Result};

/// Runs a reader on the rows of a file, and names the file in its errors and warnings.
pub(super) fn with_rows<T>(
    source: &Source,
    named: &ColumnNames,
    warnings: &mut Vec<String>,
    read: impl FnOnce(Sheet, &mut Vec<String>) -> Result<T>,
) -> Result<T> {
    source.only_file(|file| {
        let (sheet, _) = sheet_of(file, named, warnings)?;
        file.named(warnings, |warnings| read(with_some_rows(sheet)?, warnings))
    })
}

/// The same for each file of an archive, if all are of one kind: one format, one sort of geometry,
/// and mostly the same columns. The reader is told which source its rows' ids should name.
pub(super) fn with_rows_of_each<T>(
    source: &Source,
    named: &ColumnNames,
    warnings: &mut Vec<String>,
    mut read: impl FnMut(&Source, Sheet, &mut Vec<String>) -> Result<T>,
) -> Result<Vec<T>> {
    let files = source.files_of_one_kind()?;
    let (mut all, mut first) = (Vec::new(), None);
    for file in files.iter() {
        let (sheet, dimensions) = sheet_of(file, named, warnings)?;
        // FIRMS sends a file with no rows for a period that had no fires.
        if sheet.rows.is_empty() && files.len() > 1 {
            warnings.push(format!("{}: it lists no places", file.name()));
            continue;
        }
        let columns = sheet.headers.iter().skip(if sheet.has_geometry { 3 } else { 0 });
        let columns: HashSet<String> = columns.map(|name| simplify(name)).collect();
        let (usual, usual_dimensions) = &*first.get_or_insert((columns.clone(), dimensions));
        let shared = columns.intersection(usual).count();
        if 2 * shared < columns.len().max(usual.len()) || dimensions != *usual_dimensions {
            return Err(source.of_several_kinds(&files));
        }
        let origin = if files.len() == 1 { source } else { file };
        all.push(file.named(warnings, |warnings| read(origin, with_some_rows(sheet)?, warnings))?);
    }
    if all.is_empty() { Err(no_places().at(source.name())) } else { Ok(all) }
}

fn no_places() -> Error {
    Error::input("it lists no places").hint("add a row, or check the export")
}

fn with_some_rows(sheet: Sheet) -> Result<Sheet> {
    if sheet.rows.is_empty() { Err(no_places()) } else { Ok(sheet) }
}

/// With the dimensions of its geometry, or 0 if it has none.
fn sheet_of(
    file: &Source,
    named: &ColumnNames,
    warnings: &mut Vec<String>,
) -> Result<(Sheet, usize)> {
    let is_header = |names: &[String]| names_a_position(names) || named.has_position(names);
    if file.is_workbook() {
        return Ok((file.named(warnings, |warnings| from_workbook(file, is_header, warnings))?, 0));
    }
    let text = &if layers::is_binary(file) { String::new() } else { file.text(warnings)? };
    file.named(warnings, |warnings| {
        let sheet = if let Some(layer) = layers::read(file, text, warnings)? {
            let dimensions = layer.dimensions();
            return Ok((
                layer.in_degrees_or_by_columns(warnings)?.into_sheet(warnings),
                dimensions,
            ));
        } else if hurdat::recognises(text) {
            hurdat::read(text, warnings)?
        } else if atcf::recognises(text) {
            atcf::read(text, warnings)?
        } else if let Some(sheet) = Sheet::read(text, is_header, warnings)? {
            sheet
        } else {
            spaced::read(text, is_header)?.ok_or_else(|| no_header(text))?
        };
        Ok((sheet, 0))
    })
}

/// The first sheet that has positions, and a visible one before any that is hidden.
fn from_workbook(
    file: &Source,
    is_header: impl Fn(&[String]) -> bool,
    warnings: &mut Vec<String>,
) -> Result<Sheet> {
    let mut sheets = workbook::sheets(file.bytes())?;
    sheets.sort_by_key(|sheet| sheet.is_hidden);
    let mut found = None;
    for workbook::Worksheet { name, is_hidden, text, without_value } in &sheets {
        if found.is_some() {
            if !matches!(Sheet::read(text, &is_header, &mut Vec::new()), Ok(None)) {
                let why = if *is_hidden {
                    "it is hidden"
                } else {
                    "only the first sheet with positions is read"
                };
                warnings
                    .push(format!("left out sheet {name:?}: {why}; save it as a file of its own"));
            }
            continue;
        }
        found = Sheet::read(text, &is_header, warnings)
            .map_err(|error| error.at(format!("sheet {name:?}")))?;
        if found.is_some() && *is_hidden {
            warnings.push(format!("read sheet {name:?}, which is hidden: no other has positions"));
        }
        if found.is_some() && !without_value.is_empty() {
            warnings.push(format!(
                "sheet {name:?} has formulas with no stored value, taken as blank (cells {}); open \
                 it in a spreadsheet program and save it",
                first_few(without_value)
            ));
        }
    }
    let sheet = found.ok_or_else(|| no_header(sheets.first().map_or("", |sheet| &sheet.text)))?;
    Ok(Sheet { format: "a workbook", ..sheet })
}

fn no_header(text: &str) -> Error {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let opening: String = first_line.chars().take(60).collect();
    let cause = format!("no header names a latitude and a longitude; the file begins {opening:?}");
    Error::input(cause).hint(
        "begin with a line such as name,latitude_deg,longitude_deg, or name the columns with \
         --columns latitude=NAME,longitude=NAME",
    )
}
