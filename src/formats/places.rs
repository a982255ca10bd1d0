//! Targets, stations and risk areas from tables, GeoJSON and storm archives.

use super::columns::{Columns, has_position};
use super::filter::{Filter, Selection};
use super::ids::{Label, make_unique};
use super::place::Place;
use super::sheet::{Row, Sheet};
use super::source::{Source, first_few};
use super::{features, hurdat, tracks};
use crate::earth::Geodetic;
use crate::stochastic::RiskArea;
use crate::time::DateOrder;
use crate::words::warn_of_all;
use crate::{Error, Result, limits};

/// How to read places.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlaceOptions {
    /// They are stations: read their hardware columns, and look for no tracks.
    pub stations: bool,
    /// Keep the rows that pass all of these; a track is kept if any one fix does.
    pub filters: Vec<Filter>,
    /// How to read 01/02/2024, where no date in the column settles it.
    pub date_order: Option<DateOrder>,
}

/// Every place in the sources, in order, each with a unique id that filters do not change.
pub fn read_places(
    sources: &[Source],
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Place>> {
    let mut entries = Vec::new();
    let mut unused: Vec<&Filter> = options.filters.iter().collect();
    let (mut headers, mut partly) = (Vec::new(), Vec::new());
    for source in sources {
        entries.extend(source.parse(warnings, |text, warnings| {
            let mut sheet = read_sheet(text, warnings)?;
            let columns = Columns::find(&mut sheet, options.stations)?;
            let selection = Selection::new(&sheet, &options.filters, options.date_order)?;
            unused.retain(|filter| selection.lacks(filter));
            for filter in options.filters.iter().filter(|filter| selection.lacks(filter)) {
                partly.push(format!(
                    "{}: it has no column {:?}, so that filter leaves it whole",
                    source.name(),
                    filter.column()
                ));
            }
            headers.extend(sheet.headers.clone());
            read_entries(source, &sheet, &columns, &selection, options, warnings)
        })?);
    }
    if let Some(filter) = unused.first() {
        return Err(Error::unknown(
            "column to filter on called",
            filter.column(),
            headers.iter().map(String::as_str),
        ));
    }
    warnings.append(&mut partly);
    limits::check("sites", entries.len() as f64, limits::SITES, "keep fewer with --where")?;
    let (labels, places): (Vec<Label>, Vec<Option<Place>>) = entries.into_iter().unzip();
    let named = make_unique(labels).into_iter().zip(places);
    let places: Vec<Place> = named
        .filter_map(|(id, place)| {
            place.map(|mut place| {
                place.id = id;
                place
            })
        })
        .collect();
    if places.is_empty() && !sources.is_empty() {
        return Err(
            Error::input("no row with a position passes the filters").hint("loosen --where")
        );
    }
    Ok(places)
}

/// Named circles, from a table of places with a `radius_km` column.
pub fn read_risk_areas(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, RiskArea)>> {
    source.parse(warnings, |text, warnings| {
        let mut sheet = read_sheet(text, warnings)?;
        let (columns, radius) = (Columns::find(&mut sheet, false)?, sheet.column(&["radiuskm"])?);
        let area = |row: &Row| {
            let Some((centre, radius_km)) =
                columns.position(&sheet, row)?.zip(sheet.number(row, radius)?)
            else {
                return Err(sheet.at_row(row)(Error::input(
                    "a risk area needs a latitude, a longitude and a radius_km",
                )));
            };
            let weight = columns.place(&sheet, row, centre)?.weight;
            let area = RiskArea::new(centre, radius_km, weight).map_err(sheet.at_row(row))?;
            Ok((Label::of(source, &columns, row).name, area))
        };
        sheet.rows.iter().map(area).collect()
    })
}

pub(super) fn read_sheet(text: &str, warnings: &mut Vec<String>) -> Result<Sheet> {
    let sheet = if text.trim_start().starts_with('{') {
        features::read(text)?
    } else if hurdat::recognises(text) {
        hurdat::read(text)?
    } else {
        Sheet::read(text, has_position, warnings)?.ok_or_else(|| no_header(text))?
    };
    if sheet.rows.is_empty() {
        return Err(Error::input("it lists no places").hint("add a row, or check the export"));
    }
    Ok(sheet)
}

fn no_header(text: &str) -> Error {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let opening: String = first_line.chars().take(60).collect();
    let cause = format!("no header names a latitude and a longitude; the file begins {opening:?}");
    Error::input(cause).hint(
        "begin with a line such as name,latitude_deg,longitude_deg, or give GeoJSON or HURDAT2",
    )
}

/// Whether the row under the header gives the columns' units, as IBTrACS's does.
fn is_row_of_units(row: &Row, columns: &Columns) -> bool {
    let has_digits = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    let latitude = row.cell(columns.latitude);
    let names_a_unit = latitude.to_lowercase().contains("deg") || latitude.contains('°');
    let label_column = columns.id.or(columns.name);
    let is_unnamed = label_column.is_some() && row.given(label_column).is_none();
    !has_digits(latitude) && (names_a_unit || is_unnamed && !row.cells.iter().any(has_digits))
}

/// A label for every row or track, with its place unless that is filtered out or unknown.
fn read_entries(
    source: &Source,
    sheet: &Sheet,
    columns: &Columns,
    selection: &Selection,
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<(Label, Option<Place>)>> {
    let rows = &sheet.rows[usize::from(is_row_of_units(&sheet.rows[0], columns))..];
    let zero_is_real = columns.is_plain(sheet) || rows.len() == 1;
    let (mut unknown, mut at_zero, mut clashes) = (Vec::new(), Vec::new(), Vec::new());
    let mut locate = |row: &Row| -> Result<Option<Geodetic>> {
        let is_zero =
            |at: &Geodetic| [at.latitude_deg(), at.longitude_deg(), at.height_m()] == [0.0; 3];
        let position = columns.position(sheet, row)?.filter(|at| zero_is_real || !is_zero(at));
        match position {
            None => unknown.push(row.line),
            Some(at) if is_zero(&at) => at_zero.push(row.line),
            Some(_) => {}
        }
        Ok(position)
    };
    let tracker = if options.stations {
        None
    } else {
        tracks::Tracker::find(sheet, rows, columns, options.date_order)?
    };
    let groups = match &tracker {
        Some(tracker) => tracker.group(rows)?,
        None => rows.iter().map(|row| vec![row]).collect(),
    };
    let mut entries = Vec::with_capacity(groups.len());
    for group in groups {
        let mut located = Vec::new();
        if selection.passes_any(&group)? {
            for row in &group {
                located.extend(locate(row)?.map(|position| (*row, position)));
            }
        }
        let place = match (&tracker, located.first()) {
            (_, None) => None,
            (None, Some((row, position))) => Some(columns.place(sheet, row, *position)?),
            (Some(tracker), _) => Some(tracker.storm(columns, &located, &mut clashes)?),
        };
        entries.push((Label::of(source, columns, group[0]), place));
    }
    warn_of_all(warnings, clashes, "fixes of storms clash with others");
    let listed = |lines: &[usize]| format!("{}s {}", sheet.row_word, first_few(lines));
    if unknown.len() == rows.len() {
        return Err(Error::input("no row has a position").hint("they are all blank or zero"));
    } else if !unknown.is_empty() {
        warnings.push(format!(
            "left out {} rows whose position is blank or zero ({})",
            unknown.len(),
            listed(&unknown)
        ));
    }
    if !at_zero.is_empty() {
        warnings.push(format!(
            "kept {} rows at 0°, 0° ({}); remove them if that means unknown",
            at_zero.len(),
            listed(&at_zero)
        ));
    }
    Ok(entries)
}
