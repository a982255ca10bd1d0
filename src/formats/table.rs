//! A file of places in any format, as rows under a header.

use super::headers::{ColumnNames, names_a_position};
use super::sheet::Sheet;
use super::source::Source;
use super::{atcf, hurdat, layers, workbook};
use crate::{Error, Result};

/// Runs a reader on the rows of a file, and names the file in its errors and warnings.
pub(super) fn with_rows<T>(
    source: &Source,
    named: &ColumnNames,
    warnings: &mut Vec<String>,
    read: impl FnOnce(Sheet, &mut Vec<String>) -> Result<T>,
) -> Result<T> {
    let is_header = |names: &[String]| names_a_position(names) || named.has_position(names);
    source.only_file(|file| {
        let is_binary = file.is_shapefile() || file.is_workbook();
        let text = if is_binary { String::new() } else { file.text(warnings)? };
        file.named(warnings, |warnings| {
            let sheet = if file.is_shapefile() {
                layers::from_shapefile(file, warnings)?.into_sheet(warnings)
            } else if is_binary {
                from_workbook(file, is_header, warnings)?
            } else {
                from_text(&text, is_header, warnings)?
            };
            if sheet.rows.is_empty() {
                return Err(
                    Error::input("it lists no places").hint("add a row, or check the export")
                );
            }
            read(sheet, warnings)
        })
    })
}

fn from_text(
    text: &str,
    is_header: impl Fn(&[String]) -> bool,
    warnings: &mut Vec<String>,
) -> Result<Sheet> {
    if let Some(layer) = layers::from_text(text, warnings)? {
        Ok(layer.into_sheet(warnings))
    } else if hurdat::recognises(text) {
        hurdat::read(text, warnings)
    } else if atcf::recognises(text) {
        atcf::read(text, warnings)
    } else {
        Sheet::read(text, is_header, warnings)?.ok_or_else(|| no_header(text))
    }
}

/// The first sheet that has positions.
fn from_workbook(
    file: &Source,
    is_header: impl Fn(&[String]) -> bool,
    warnings: &mut Vec<String>,
) -> Result<Sheet> {
    let sheets = workbook::sheets(file.bytes())?;
    let mut found = None;
    for (name, text) in &sheets {
        if found.is_none() {
            found = Sheet::read(text, &is_header, warnings)
                .map_err(|error| error.at(format!("sheet {name:?}")))?;
        } else if !matches!(Sheet::read(text, &is_header, &mut Vec::new()), Ok(None)) {
            warnings.push(format!("left out sheet {name:?}: only the first sheet with positions is read; save it as a file of its own"));
        }
    }
    let sheet = found.ok_or_else(|| no_header(sheets.first().map_or("", |(_, text)| text)))?;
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
