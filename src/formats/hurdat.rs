//! The National Hurricane Center's HURDAT2: a heading for each storm, then its fixes.

use super::sheet::{DELIMITERS, Row, Sheet, split_line};
use super::source::on_line;
use crate::words::warn_of_all;
use crate::{Error, Result};

pub(super) const HEADERS: [&str; 10] = [
    "storm_id",
    "name",
    "season",
    "time",
    "record",
    "status",
    "latitude",
    "longitude",
    "wind",
    "pressure",
];

/// The cells of a fix that are read: its date and time, two marks, its position, wind and pressure.
const CELLS: usize = 8;

/// A basin, a number and a year, as in `AL011851`.
pub(super) fn is_storm_id(text: &str) -> bool {
    text.split_at_checked(2).is_some_and(|(basin, digits)| {
        basin.bytes().all(|b| b.is_ascii_uppercase())
            && digits.len() == 6
            && digits.bytes().all(|b| b.is_ascii_digit())
    })
}

/// The id, the name and the number of fixes, from a line such as `AL011851, UNNAMED, 14,`.
fn heading(cells: &[String]) -> Option<(&str, &str, usize)> {
    let [id, name, count, ..] = cells else { return None };
    is_storm_id(id).then_some((id, name, count.parse().ok()?))
}

/// The index of the first heading's line, below any title, and its delimiter.
fn first_heading(text: &str) -> Option<(usize, u8)> {
    let lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()).take(4);
    let likely =
        lines.filter(|(_, line)| line.trim_start_matches([' ', '"']).starts_with(['A', 'E', 'C']));
    let mut trials =
        likely.flat_map(|(index, line)| DELIMITERS.map(|delimiter| (index, line, delimiter)));
    let is_heading =
        |cells: &[String]| heading(cells).is_some() && cells[3..].iter().all(String::is_empty);
    trials
        .find(|(_, line, delimiter)| is_heading(&split_line(line, *delimiter)))
        .map(|(index, _, d)| (index, d))
}

pub(super) fn recognises(text: &str) -> bool {
    first_heading(text).is_some()
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Sheet> {
    let (first, delimiter) = first_heading(text).unwrap_or((0, b','));
    let split = |line: &str| {
        line.split(char::from(delimiter))
            .map(|cell| cell.trim_matches([' ', '"']).to_owned())
            .collect()
    };
    let lines = (1..).zip(text.lines()).skip(first).map(|(number, line)| (number, split(line)));
    let lines =
        lines.filter(|(_, cells): &(usize, Vec<String>)| cells.iter().any(|cell| !cell.is_empty()));
    let mut lines = lines.peekable();
    let (mut rows, mut faults) = (Vec::new(), Vec::new());
    while let Some((start, cells)) = lines.next() {
        let (id, name, count) = heading(&cells).unwrap_or_default();
        let fixes: Vec<_> =
            std::iter::from_fn(|| lines.next_if(|(_, cells)| !is_storm_id(&cells[0]))).collect();
        let miscount = format!("storm {id} should have {count} fixes, but has {}", fixes.len());
        let ends_early =
            fixes.len() < count || fixes.last().is_some_and(|(_, cells)| cells.len() < CELLS);
        if id.is_empty() {
            return Err(on_line(start)(
                Error::input("a storm's heading should stand here")
                    .hint("write it as in AL011851, UNNAMED, 14,"),
            ));
        } else if lines.peek().is_none() && ends_early {
            let cause = if fixes.len() < count {
                miscount
            } else {
                format!("storm {id} stops within a fix")
            };
            return Err(on_line(start)(
                Error::input(cause).hint("the file may be cut off: download it again"),
            ));
        } else if fixes.len() != count {
            faults.push(format!("line {start}: {miscount}, which are read"));
        }
        for (line, cells) in fixes {
            let fix = with_commas(&cells);
            if fix.len() < CELLS {
                faults.push(format!("left out line {line}, which has too few cells for a fix"));
                continue;
            } else if fix.len() > cells.len() {
                faults.push(format!("line {line} lacks a comma, and is read as if it had one"));
            }
            let time = format!("{} {:0>4}", fix[0], fix[1]);
            // Unknown winds and pressures are marked -99 and -999.
            let known = fix[2..CELLS]
                .iter()
                .map(|cell| if matches!(*cell, "-99" | "-999") { "" } else { cell });
            rows.push(Row {
                line,
                cells: [id, name, &id[4..], &time].into_iter().chain(known).collect(),
            });
        }
    }
    warn_of_all(warnings, faults, "lines are faulty");
    Ok(Sheet { format: "HURDAT2", ..Sheet::new(HEADERS.map(str::to_owned).into(), rows, "line") })
}

/// No cell of a fix has a space, so one that does is two.
fn with_commas(cells: &[String]) -> Vec<&str> {
    let words =
        |cell| if str::is_empty(cell) { vec![""] } else { str::split_whitespace(cell).collect() };
    cells.iter().map(String::as_str).flat_map(words).collect()
}
