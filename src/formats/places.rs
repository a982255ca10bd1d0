//! Targets, stations and risk areas from tables, layers and storm archives.

use super::clock::TIME_MARKS;
use super::columns::{Columns, TRACK_ID};
use super::filter::{Filter, Selection};
use super::fires::{FireColumns, Wanted};
use super::headers::{ColumnNames, Headers};
use super::ids::{Label, make_unique};
use super::place::Place;
use super::rows::RowReader;
use super::sheet::{Row, Sheet};
use super::source::{Source, first_few};
use super::table::with_rows_of_each;
use super::tracks::{Grouping, TargetKind, Tracker};
use crate::stochastic::RiskArea;
use crate::time::DateOrder;
use crate::words::{counted, simplify};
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
    /// What the rows are, if that is not to be told from what they do.
    pub kind: Option<TargetKind>,
    /// Each holds for the files that have such a column.
    pub columns: ColumnNames,
    pub(crate) wanted: Wanted,
    /// A filter may be meant for another file, such as a region's.
    pub(crate) shares_filters: bool,
}

/// How one file of places was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// In one line: what it gave, and from which columns.
    pub summary: String,
    /// The names of all its columns.
    pub headers: Vec<String>,
    /// It is a table of text. Its rows are fixed places, or a track file's with one column of
    /// times. Any heights, masks and weights are under our own names.
    pub is_plain: bool,
}

/// A label for a row or a track, with its place unless that is filtered out or unknown.
type Entry = (Label, Option<Place>);

/// Every place in the sources, in order, each with a unique id that filters do not change.
pub fn read_places(
    sources: &[Source],
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<Vec<Place>> {
    Ok(read_places_described(sources, options, warnings)?.0)
}

/// The same, and how each source was read.
pub fn read_places_described(
    sources: &[Source],
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Place>, Vec<Reading>)> {
    let (mut entries, mut readings) = (Vec::new(), Vec::new());
    for source in sources {
        let parts =
            with_rows_of_each(source, &options.columns, warnings, |file, sheet, warnings| {
                let (mut found, reading) = read_entries(file, sheet, options, warnings)?;
                entries.append(&mut found);
                Ok((file.name().to_owned(), reading))
            })?;
        readings.push(Reading::of_all(parts));
    }
    if !options.shares_filters {
        check_filters(readings.iter(), &options.filters)?;
    }
    for (source, reading) in sources.iter().zip(&readings) {
        let columns = options.filters.iter().map(Filter::column);
        for column in columns.filter(|column| !reading.has_column(column)) {
            warnings.push(format!(
                "{}: it has no column {column:?}, so that filter leaves it whole",
                source.name()
            ));
        }
    }
    limits::check("sites", entries.len() as f64, limits::SITES, "keep fewer with --where")?;
    let (labels, places): (Vec<Label>, Vec<Option<Place>>) = entries.into_iter().unzip();
    let with_id = |(id, place): (String, Option<Place>)| {
        let mut place = place?;
        place.id = id;
        Some(place)
    };
    let places: Vec<Place> =
        make_unique(labels).into_iter().zip(places).filter_map(with_id).collect();
    if places.is_empty() && !sources.is_empty() {
        return Err(
            Error::input("no row with a position passes the filters").hint("loosen --where")
        );
    }
    Ok((places, readings))
}

impl Reading {
    /// That of an archive, from the name and the reading of each of its files.
    pub(super) fn of_all(mut parts: Vec<(String, Self)>) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0).1;
        }
        let told = |(path, part): &(String, Self)| {
            format!("{}: {}", path.rsplit('/').next().unwrap_or(path), part.summary)
        };
        let mut summary = parts.iter().take(3).map(told).collect::<Vec<_>>().join(". ");
        if parts.len() > 3 {
            summary += &format!(". {} more", counted(parts.len() - 3, "file"));
        }
        let mut headers: Vec<String> = parts.into_iter().flat_map(|(_, it)| it.headers).collect();
        headers.sort();
        headers.dedup();
        Self { summary, headers, is_plain: false }
    }

    /// Whether the file has a column of this name, in any case and spacing.
    pub fn has_column(&self, name: &str) -> bool {
        self.headers.iter().any(|header| simplify(header) == simplify(name))
    }
}

/// A filter must find its column in some file.
pub(crate) fn check_filters<'a>(
    readings: impl Iterator<Item = &'a Reading> + Clone,
    filters: &[Filter],
) -> Result<()> {
    let is_unused = |filter: &&Filter| !readings.clone().any(|it| it.has_column(filter.column()));
    let Some(filter) = filters.iter().find(is_unused) else { return Ok(()) };
    let headers = readings.flat_map(|reading| &reading.headers).map(String::as_str);
    Err(Error::unknown("column to filter on called", filter.column(), headers))
}

/// Named circles, from a table of places with a `radius_km` column.
pub fn read_risk_areas(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, RiskArea)>> {
    Ok(read_risk_areas_with(source, &ColumnNames::default(), warnings)?.0)
}

pub(crate) fn read_risk_areas_with(
    source: &Source,
    named: &ColumnNames,
    warnings: &mut Vec<String>,
) -> Result<(Vec<(String, RiskArea)>, Reading)> {
    let mut areas = Vec::new();
    let parts = with_rows_of_each(source, named, warnings, |source, mut sheet, warnings| {
        let columns = find_columns(&mut sheet, named, false, warnings)?;
        let headers = Headers::new(&sheet, named);
        columns.warn_of_lookalikes(&headers, &[], warnings);
        let radius = headers.find("", &["radiuskm"])?;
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
            Ok((Label::of(source, &columns, None, row).name, area))
        };
        areas.extend(sheet.rows.iter().map(area).collect::<Result<Vec<_>>>()?);
        let found = counted(sheet.rows.len(), "risk area");
        let reading = Reading {
            summary: summary(&found, &sheet, &columns.describe(&sheet, None)),
            headers: sheet.headers.clone(),
            is_plain: sheet.format == Sheet::TEXT && columns.has_own_names(&sheet),
        };
        Ok((source.name().to_owned(), reading))
    })?;
    Ok((areas, Reading::of_all(parts)))
}

/// Finds the columns, and notes in the sheet which decimal mark its coordinates use.
pub(super) fn find_columns(
    sheet: &mut Sheet,
    named: &ColumnNames,
    for_stations: bool,
    warnings: &mut Vec<String>,
) -> Result<Columns> {
    let columns = Columns::find(&Headers::new(sheet, named), for_stations, warnings)?;
    sheet.decimal_mark = columns.decimal_mark();
    Ok(columns)
}

/// Whether the row under the header gives the columns' units, as IBTrACS's does.
pub(super) fn is_row_of_units(row: &Row, columns: &Columns) -> bool {
    let has_digits = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    let latitude = row.cell(columns.latitude);
    let names_a_unit = latitude.to_lowercase().contains("deg") || latitude.contains('°');
    let label_column = columns.id.or(columns.name);
    let is_unnamed = label_column.is_some() && row.given(label_column).is_none();
    !has_digits(latitude) && (names_a_unit || is_unnamed && !row.cells.iter().any(has_digits))
}

fn read_entries(
    source: &Source,
    mut sheet: Sheet,
    options: &PlaceOptions,
    warnings: &mut Vec<String>,
) -> Result<(Vec<Entry>, Reading)> {
    let columns = find_columns(&mut sheet, &options.columns, options.stations, warnings)?;
    let headers = Headers::new(&sheet, &options.columns);
    let selection = Selection::new(&sheet, &options.filters, options.date_order)?;
    let rows = &sheet.rows[usize::from(is_row_of_units(&sheet.rows[0], &columns))..];
    let tracker = Tracker { headers: &headers, columns: &columns, rows, order: options.date_order };
    let grouping =
        if options.stations { tracker.each_alone() } else { tracker.group(options.kind)? };
    let of_fires = match options.stations || grouping.groups.iter().all(|group| group.moves) {
        true => FireColumns::default(),
        false => FireColumns::find(&headers, rows, options.wanted, options.date_order, warnings)?,
    };
    let mut reader = RowReader::new(&sheet, &columns, &of_fires, grouping.clock, rows.len());
    let mut entries = Vec::with_capacity(grouping.groups.len());
    for group in &grouping.groups {
        let place = if selection.passes_any(&group.rows)? { reader.place(group)? } else { None };
        let key = grouping.key.filter(|_| group.rows.len() > 1 || group.moves);
        entries.push((Label::of(source, &columns, key, group.rows[0]), place));
    }
    reader.finish(options.stations, warnings)?;
    columns.warn_of_lookalikes(&headers, &selection.columns(), warnings);

    let mut parts = columns.describe(&sheet, grouping.key);
    if !options.stations {
        parts.extend(of_fires.describe(&sheet));
        let used = [selection.columns(), of_fires.time_columns()].concat();
        parts.extend(describe_times(&headers, &grouping, &used));
    }
    let summary = summary(&describe_places(&entries, options.stations), &sheet, &parts);
    let is_by_track_id = grouping.key.is_some() && grouping.key == sheet.column(TRACK_ID)?;
    let is_plain = sheet.format == Sheet::TEXT
        && columns.has_own_names(&sheet)
        && grouping.clock.is_none_or(|clock| is_by_track_id && clock.columns().len() == 1);
    Ok((entries, Reading { summary, headers: sheet.headers.clone(), is_plain }))
}

fn summary(found: &str, sheet: &Sheet, parts: &[String]) -> String {
    format!(
        "{found} from {} of {}; {}",
        counted(sheet.rows.len(), "row"),
        sheet.format,
        parts.join(", ")
    )
}

fn describe_places(entries: &[Entry], are_stations: bool) -> String {
    let places = || entries.iter().filter_map(|(_, place)| place.as_ref());
    let storms = places().filter(|place| place.is_storm()).count();
    let fixed = counted(places().count() - storms, if are_stations { "station" } else { "fire" });
    match storms {
        0 => fixed,
        _ if storms == places().count() => counted(storms, "storm"),
        _ => format!("{fixed} and {}", counted(storms, "storm")),
    }
}

/// Which columns give the times, and which times are not used.
fn describe_times(headers: &Headers, grouping: &Grouping, filtered: &[usize]) -> Vec<String> {
    let names = |columns: &[usize]| {
        first_few(
            &columns
                .iter()
                .map(|column| format!("{:?}", headers.sheet.headers[*column]))
                .collect::<Vec<_>>(),
        )
    };
    let has_storms = grouping.groups.iter().any(|group| group.moves);
    let used =
        grouping.clock.filter(|_| has_storms).map(|clock| clock.columns()).unwrap_or_default();
    let mut unused = headers.looking_like(&[TIME_MARKS, &["hour"]].concat());
    unused.retain(|column| !used.contains(column) && !filtered.contains(column));
    let mut parts = Vec::from_iter(has_storms.then(|| format!("time from {}", names(&used))));
    parts.extend(
        (!has_storms && grouping.key.is_some())
            .then(|| "the rows of one id are one fire".to_owned()),
    );
    let mend = if has_storms { "" } else { " (for tracks, give --target-kind storms)" };
    parts.extend((!unused.is_empty()).then(|| format!("times not used: {}{mend}", names(&unused))));
    parts
}
