//! The National Hurricane Center's HURDAT2: a heading for each storm, then its fixes.

use super::sheet::{DELIMITERS, Row, Sheet, split_line};
use super::source::on_line;
use crate::{Error, Result};

const HEADERS: [&str; 10] = [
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

/// The id, the name and the number of fixes, from a line such as `AL011851, UNNAMED, 14,`.
fn heading(cells: &[String]) -> Option<(&str, &str, usize)> {
    let [id, name, count, ..] = cells else { return None };
    let (basin, digits) = id.split_at_checked(2)?;
    let is_id = basin.bytes().all(|b| b.is_ascii_uppercase())
        && digits.len() == 6
        && digits.bytes().all(|b| b.is_ascii_digit());
    is_id.then_some((id, name, count.parse().ok()?))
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

pub(super) fn read(text: &str) -> Result<Sheet> {
    let (first, delimiter) = first_heading(text).unwrap_or((0, b','));
    let split = |line: &str| {
        line.split(char::from(delimiter))
            .map(|cell| cell.trim_matches([' ', '"']).to_owned())
            .collect()
    };
    let lines = (1..).zip(text.lines()).skip(first).map(|(number, line)| (number, split(line)));
    let mut lines =
        lines.filter(|(_, cells): &(usize, Vec<String>)| cells.iter().any(|cell| !cell.is_empty()));
    let mut rows = Vec::new();
    while let Some((start, cells)) = lines.next() {
        let Some((id, name, count)) = heading(&cells) else {
            return Err(on_line(start)(
                Error::input("a storm's heading should stand here")
                    .hint("check the count of fixes in the heading above"),
            ));
        };
        for found in 0..count {
            let fix =
                lines.next().filter(|(_, cells)| cells.len() >= 8 && heading(cells).is_none());
            let Some((line, fix)) = fix else {
                let cause = format!("storm {id} should have {count} fixes, but has {found}");
                return Err(on_line(start)(
                    Error::input(cause).hint("the file may be cut off: download it again"),
                ));
            };
            let time = format!("{} {:0>4}", fix[0], fix[1]);
            // Unknown winds and pressures are marked -99 and -999.
            let known = fix[2..8]
                .iter()
                .map(|cell| if matches!(&cell[..], "-99" | "-999") { "" } else { cell });
            rows.push(Row {
                line,
                cells: [id, name, &id[4..], &time].into_iter().chain(known).collect(),
            });
        }
    }
    Ok(Sheet::new(HEADERS.map(str::to_owned).into(), rows, "line"))
}
