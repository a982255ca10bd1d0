//! A table whose columns are set apart by spaces.

use super::sheet::{Row, Sheet, TITLE_LINES, split_line};
use super::source::on_line;
use crate::words::simplify;
use crate::{Error, Result};

/// A line's cells: as set apart by any space outside quotes, and as by two spaces or more.
fn both_ways(line: &str) -> [Vec<String>; 2] {
    let line = line.replace('\t', "  ");
    let by_one = match line.contains('"') {
        true => split_line(&line, b' '),
        false => line.split(' ').map(str::to_owned).collect(),
    };
    let by_two = line.split("  ").map(|cell| cell.trim().to_owned()).collect();
    [by_one, by_two]
        .map(|cells: Vec<String>| cells.into_iter().filter(|it| !it.is_empty()).collect())
}

/// Whether it is neither empty, a comment, nor a rule under the header.
fn is_row(line: &str) -> bool {
    !line.trim_start().starts_with('#') && line.contains(char::is_alphanumeric)
}

/// Reads from the first line whose simplified cells satisfy `is_header`, if there is one. A title
/// could pass for a header, so the row after it must have as many cells, and numbers among them.
pub(super) fn read(text: &str, is_header: impl Fn(&[String]) -> bool) -> Result<Option<Sheet>> {
    let mut lines = (1..).zip(text.lines());
    for _ in 0..TITLE_LINES {
        let Some((_, header)) = lines.next() else { break };
        let rows = lines.clone().filter(|(_, line)| is_row(line));
        let fits = |names: &Vec<String>| {
            is_header(&names.iter().map(|name| simplify(name)).collect::<Vec<_>>())
                && rows.clone().next().is_some_and(|(_, first)| {
                    first.contains(|c: char| c.is_ascii_digit())
                        && both_ways(first).iter().any(|cells| cells.len() == names.len())
                })
        };
        let [by_one, by_two] = both_ways(header.trim_start().trim_start_matches('#'));
        let Some(headers) = [by_two, by_one].into_iter().find(fits) else { continue };
        let own = rows.filter(|(_, line)| line.trim() != header.trim());
        let rows = own.map(|(line, text)| row(line, text, headers.len())).collect::<Result<_>>()?;
        return Ok(Some(Sheet::new(headers, rows, "line")));
    }
    Ok(None)
}

/// A blank cell cannot be seen, and would shift the others, so each row must have them all.
fn row(line: usize, text: &str, width: usize) -> Result<Row> {
    let [by_one, by_two] = both_ways(text);
    let count = by_one.len();
    let cells =
        [by_two, by_one].into_iter().find(|cells| cells.len() == width).ok_or_else(|| {
            let error =
                Error::input(format!("the row has {count} cells, but the header has {width}"));
            on_line(line)(error.hint("put quotes around a cell with spaces, and NA in a blank one"))
        })?;
    Ok(Row { line, cells: cells.into() })
}
