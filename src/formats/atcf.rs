//! Best tracks in the format of the Automated Tropical Cyclone Forecast system: a line for each fix
//! and radius of wind, with no header.

use std::collections::HashMap;

use super::hurdat::HEADERS;
use super::sheet::{Row, Sheet};
use super::source::{first_few, on_line};
use crate::{Error, Result};

/// The cells, from 0. The first two are the basin and the storm's number.
const TIME: usize = 2;
const MINUTE: usize = 3;
const TECHNIQUE: usize = 4;
const LATITUDE: usize = 6;
const LONGITUDE: usize = 7;
const WIND: usize = 8;
const PRESSURE: usize = 9;
const STATUS: usize = 10;
const NAME: usize = 27;

fn cells(line: &str) -> Option<Vec<&str>> {
    let cells: Vec<&str> =
        line.split([',', ';', '\t']).map(|cell| cell.trim_matches([' ', '"'])).collect();
    let is_digits = |cell: &str| !cell.is_empty() && cell.bytes().all(|b| b.is_ascii_digit());
    let is_fix = cells.len() > LONGITUDE
        && cells[0].len() == 2
        && cells[0].bytes().all(|b| b.is_ascii_alphabetic())
        && is_digits(cells[1])
        && is_digits(cells[TIME])
        && cells[TIME].len() == 10
        && cells[LATITUDE].ends_with(['N', 'S'])
        && cells[LONGITUDE].ends_with(['E', 'W']);
    is_fix.then_some(cells)
}

pub(super) fn recognises(text: &str) -> bool {
    /// It may have a title, but a table with a header is read by that.
    const TITLE_LINES: usize = 5;
    let lines =
        text.lines().take(TITLE_LINES).take_while(|line| !line.to_lowercase().contains("lat"));
    lines.filter_map(cells).next().is_some()
}

/// Positions are in tenths of a degree, as in `153N`.
fn degrees(cell: &str) -> String {
    let (tenths, hemisphere) = cell.split_at(cell.len() - 1);
    tenths
        .parse::<u32>()
        .map_or(cell.to_owned(), |tenths| format!("{}{hemisphere}", f64::from(tenths) / 10.0))
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Sheet> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (mut fixes, mut unread, mut forecasts) = (Vec::new(), Vec::new(), 0);
    for (number, line) in lines() {
        match cells(line) {
            Some(cells) if cells[TECHNIQUE] == "BEST" => fixes.push((number, cells)),
            Some(_) => forecasts += 1,
            None => unread.push(number),
        }
    }
    if fixes.is_empty() {
        return Err(Error::input("it holds ATCF forecasts, and no best track")
            .hint("give the b-deck, whose name begins with b"));
    }
    if let Some(last) =
        unread.last().filter(|last| !text.ends_with('\n') && **last == text.lines().count())
    {
        return Err(on_line(*last)(
            Error::input("the file stops within a fix").hint("download it again"),
        ));
    }
    if !unread.is_empty() {
        warnings.push(format!(
            "left out {} lines that are not fixes (lines {})",
            unread.len(),
            first_few(&unread)
        ));
    }
    if forecasts > 0 {
        warnings.push(format!("left out {forecasts} lines that are not of the best track"));
    }
    let ids = storm_ids(&fixes);
    // A storm is named only once it is strong enough, so its last name is its own.
    let named = ids.iter().zip(&fixes).filter_map(|(id, (_, cells))| Some((id, *cells.get(NAME)?)));
    let names: HashMap<&String, &str> = named.filter(|(_, name)| !name.is_empty()).collect();
    let row = |(id, (line, cells)): (&String, &(usize, Vec<&str>))| {
        let cell = |index: usize| cells.get(index).copied().unwrap_or_default();
        // Unknown winds and pressures are 0.
        let known = |index: usize| if cell(index) == "0" { "" } else { cell(index) };
        let time = format!("{}{:0>2}", cell(TIME), cell(MINUTE));
        let [latitude, longitude] = [LATITUDE, LONGITUDE].map(|index| degrees(cell(index)));
        let name = names.get(id).copied().unwrap_or_default();
        let season = &id[id.len() - 4..];
        let cells = [
            id,
            name,
            season,
            &time,
            "",
            cell(STATUS),
            &latitude,
            &longitude,
            known(WIND),
            known(PRESSURE),
        ];
        Row { line: *line, cells: cells.into_iter().collect() }
    };
    let rows = ids.iter().zip(&fixes).map(row).collect();
    Ok(Sheet {
        format: "ATCF best tracks",
        ..Sheet::new(HEADERS.map(str::to_owned).into(), rows, "line")
    })
}

/// The basin, the number and the year of the first fix, as in `AL092022`.
fn storm_ids(fixes: &[(usize, Vec<&str>)]) -> Vec<String> {
    let mut ids: Vec<String> = Vec::new();
    for (index, (_, cells)) in fixes.iter().enumerate() {
        let month = |cells: &[&str]| {
            cells[TIME][..6].parse::<i64>().map_or(0, |both| 12 * (both / 100) + both % 100)
        };
        // A storm may outlast its year.
        let goes_on = |(_, before): &(usize, Vec<&str>)| {
            before[..2] == cells[..2] && (month(cells) - month(before)).abs() <= 1
        };
        match ids.last().filter(|_| goes_on(&fixes[index - 1])) {
            Some(id) => ids.push(id.clone()),
            None => ids.push(format!(
                "{}{:0>2}{}",
                cells[0].to_uppercase(),
                cells[1],
                &cells[TIME][..4]
            )),
        }
    }
    ids
}
