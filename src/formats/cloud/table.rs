//! Cloud as a table: a position on each row, and a value for the year, each season or each month.

use std::collections::HashMap;

use super::calendar::Period;
use super::layers::Layers;
use crate::detection::{CloudMap, Layout, MONTHS};
use crate::formats::columns::Columns;
use crate::formats::fires::{is_in_percent, read_cloud};
use crate::formats::headers::{ColumnNames, words};
use crate::formats::places::{find_columns, is_row_of_units};
use crate::formats::sheet::{Row, Sheet};
use crate::formats::source::{Source, first_few};
use crate::formats::table::with_rows;
use crate::{Error, Result};

/// Words that mark a column of cloud. The last three are the names in CMIP, ERA5 and CM SAF.
const CLOUD: [&str; 6] = ["cloud", "clouds", "cloudiness", "clt", "tcc", "cfc"];
const MEND: &str = "give one row for each position, with a column cloud, or DJF, MAM, JJA and SON, \
                    or Jan to Dec";

pub(super) fn read(file: &Source, warnings: &mut Vec<String>) -> Result<(CloudMap, String)> {
    let named = ColumnNames::default();
    with_rows(file, &named, warnings, |mut sheet, warnings| {
        let place = find_columns(&mut sheet, &named, false, warnings)?;
        let (columns, periods): (Vec<usize>, Vec<Period>) =
            value_columns(&sheet, &place)?.into_iter().unzip();
        let mut values = vec![Vec::with_capacity(sheet.rows.len()); columns.len()];
        let (mut positions, mut lines) = (Vec::new(), HashMap::new());
        let (units, rows) =
            sheet.rows.split_at(usize::from(is_row_of_units(&sheet.rows[0], &place)));
        for row in rows {
            let blank = || Error::input("it has no position").hint("fill it in, or remove the row");
            let position =
                place.position(&sheet, row)?.ok_or_else(|| sheet.at_row(row)(blank()))?;
            let key = [place.latitude, place.longitude].map(|column| row.cell(column));
            let earlier: &Row = lines.entry(key).or_insert(row);
            if columns.iter().any(|column| earlier.cell(*column) != row.cell(*column)) {
                let cause = format!(
                    "{} {} has other cloud for this position",
                    sheet.row_word, earlier.line
                );
                return Err(sheet.at_row(row)(Error::input(cause).hint(MEND)));
            }
            positions.push(position);
            for (layer, column) in values.iter_mut().zip(&columns) {
                layer.push(read_cloud(&sheet, row, *column)?.unwrap_or(f64::NAN) as f32);
            }
        }
        let names: Vec<_> = columns.iter().map(|k| format!("{:?}", sheet.headers[*k])).collect();
        let layers = Layers {
            layout: Layout::scattered(&positions),
            values,
            periods: Some(periods),
            is_percent: columns.iter().any(|column| {
                is_in_percent(&sheet, *column)
                    || units.iter().any(|row| row.cell(*column) == "percent")
            }),
            origin: format!("{} of {}", first_few(&names), sheet.format),
        };
        layers.into_map(warnings)
    })
}

/// The columns of cloud, each with its part of the year: the finest that the table has.
fn value_columns(sheet: &Sheet, place: &Columns) -> Result<Vec<(usize, Period)>> {
    let is_of_place = |column: usize| {
        [Some(place.latitude), Some(place.longitude), place.id, place.name].contains(&Some(column))
            || sheet.has_geometry && column < 3
    };
    let others = sheet.headers.iter().map(String::as_str).enumerate();
    let others: Vec<_> = others.filter(|(k, name)| !is_of_place(*k) && !name.is_empty()).collect();
    let with = |period: &dyn Fn(&str) -> Option<Period>| -> Vec<(usize, Period)> {
        others.iter().filter_map(|(column, name)| Some((*column, period(name)?))).collect()
    };
    let numbered = |name: &str| {
        let number: usize = name.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
        (1..=MONTHS).contains(&number).then(|| Period::Month(number - 1))
    };
    let is_cloud = |name: &str| words(name).iter().any(|word| CLOUD.contains(&word.as_str()));
    let choices = [
        with(&|name| Period::named(name).filter(|period| matches!(period, Period::Month(_)))),
        Some(with(&numbered)).filter(|months| months.len() == MONTHS).unwrap_or_default(),
        with(&Period::named),
        with(&|name| is_cloud(name).then_some(Period::Year)),
        with(&|_| Some(Period::Year)),
    ];
    let Some(found) = choices.into_iter().find(|found| !found.is_empty()) else {
        return Err(Error::input("it has positions, but no column of cloud").hint(MEND));
    };
    for (index, (column, period)) in found.iter().enumerate() {
        if let Some((twin, _)) = found[..index].iter().find(|(_, other)| other == period) {
            let [first, second] = [twin, column].map(|column| &sheet.headers[*column]);
            let cause = format!("both {first:?} and {second:?} could be the cloud");
            return Err(Error::input(cause).hint(MEND));
        }
    }
    Ok(found)
}
