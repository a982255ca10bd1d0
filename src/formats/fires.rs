//! What a file of targets says of each fire beyond its place: its size, its cloud and when it was
//! discovered.

use super::clock::Clock;
use super::headers::{Headers, words};
use super::number::read_number;
use super::place::FireRecord;
use super::sheet::{Row, Sheet};
use crate::error::within;
use crate::time::DateOrder;
use crate::{Error, Result};

/// The international acre.
pub(crate) const HECTARES_AN_ACRE: f64 = 0.404_685_642_24;
/// A role, the hectares in its unit, the words that mark it, and whole names that are trusted
/// before any other. WFIGS's `IncidentSize` is in acres.
const UNITS: [(&str, f64, &[&str], &[&str]); 2] = [
    ("hectares", 1.0, &["ha", "hectares"], &["hectares", "areaha", "sizeha", "ha"]),
    (
        "acres",
        HECTARES_AN_ACRE,
        &["acres", "acre"],
        &["acres", "incidentsize", "finalacres", "totalacres", "gisacres", "dailyacres"],
    ),
];
const CLOUD: [&str; 6] =
    ["cloud", "cloudshare", "cloudfraction", "cloudpercent", "cloudpct", "cloudcover"];

/// What is read only where it matters, so that a fault in it troubles no other study.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wanted {
    pub size: bool,
    pub discovery: bool,
    /// A column of cloud is always used if it can be read. With this, it must be readable.
    pub cloud: bool,
}

#[derive(Default)]
pub(super) struct FireColumns<'a> {
    /// With the hectares in its unit.
    size: Option<(usize, f64)>,
    /// With the value that means the whole sky.
    cloud: Option<(usize, f64)>,
    discovery: Option<Clock<'a>>,
}

/// The number in a cell of cloud, with or without a percent sign.
pub(super) fn read_cloud(sheet: &Sheet, row: &Row, column: usize) -> Result<Option<f64>> {
    let cell = row.given(Some(column)).filter(|cell| !cell.eq_ignore_ascii_case("nan"));
    let number = |cell: &str| read_number(cell.trim_end_matches('%'), sheet.decimal_mark);
    cell.map(number).transpose().map_err(sheet.at_cell(row, column))
}

/// Whether the header or the cells of a column say that it is in percent.
pub(super) fn is_in_percent(sheet: &Sheet, column: usize) -> bool {
    let header = &sheet.headers[column];
    header.contains('%')
        || words(header).iter().any(|word| ["percent", "pct"].contains(&word.as_str()))
        || sheet.rows.iter().any(|row| row.cell(column).ends_with('%'))
}

fn size_column(headers: &Headers, warnings: &mut Vec<String>) -> Result<Option<(usize, f64)>> {
    // A fire's size when it was found says little of the area that it burns.
    let at_first = headers.looking_like(&["discovery", "initial"]);
    let (mut named, mut trusted, mut marked) = (None, None, None);
    for (role, hectares, marks, names) in UNITS {
        let in_unit = |column: Option<usize>| column.map(|column| (column, hectares));
        named = named.or(in_unit(headers.named(role)?));
        trusted = trusted.or(in_unit(headers.find("", names)?));
        let mut columns = headers.looking_like(marks).into_iter();
        marked = marked.or(in_unit(columns.find(|column| !at_first.contains(column))));
    }
    // FPA-FOD's FIRE_SIZE is in acres. Other agencies' may be in hectares.
    let is_fpa_fod = headers.sheet.column(&["firesizeclass"])?.is_some();
    let of_fpa_fod = headers.sheet.column(&["firesize"])?.filter(|_| is_fpa_fod);
    let found =
        named.or(trusted).or(of_fpa_fod.map(|column| (column, HECTARES_AN_ACRE))).or(marked);
    if let (None, Some(column)) = (found, headers.looking_like(&["size", "area"]).first()) {
        let name = &headers.sheet.headers[*column];
        warnings.push(format!(
            "column {name:?} looks like a fire's size, but has no unit and is not used; to use it, \
             give --columns acres={name} or --columns hectares={name}"
        ));
    }
    Ok(found)
}

fn cloud_column(headers: &Headers, rows: &[Row]) -> Result<Option<(usize, f64)>> {
    let Some(column) = headers.exact("cloud", &CLOUD)? else { return Ok(None) };
    let (sheet, mut greatest) = (headers.sheet, 0.0_f64);
    for row in rows {
        let check = |value| {
            within("a share of cloud, or a percentage", value, 0.0, 100.0)
                .map_err(sheet.at_cell(row, column))
        };
        greatest = greatest.max(read_cloud(sheet, row, column)?.map_or(Ok(0.0), check)?);
    }
    Ok(Some((column, if greatest > 1.0 || is_in_percent(sheet, column) { 100.0 } else { 1.0 })))
}

impl<'a> FireColumns<'a> {
    pub fn find(
        headers: &Headers<'a>,
        rows: &[Row],
        wanted: Wanted,
        order: Option<DateOrder>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let cloud = match cloud_column(headers, rows) {
            Err(error) if !wanted.cloud => {
                warnings.push(format!("the cloud of its fires is not used: {error}"));
                None
            }
            found => found?,
        };
        let size = if wanted.size { size_column(headers, warnings)? } else { None };
        let discovery = if wanted.discovery {
            Some(Clock::of_discovery(headers, order)?.ok_or_else(|| {
                Error::input("no column gives the time at which each fire was discovered")
                    .hint("call it discovered, or name it with --columns time=NAME")
            })?)
        } else {
            None
        };
        Ok(Self { size, cloud, discovery })
    }

    pub fn read(&self, sheet: &Sheet, row: &Row) -> Result<FireRecord> {
        let mut record = FireRecord::default();
        if let Some((column, hectares)) = self.size {
            let check =
                |size| within("a fire's size", size, 0.0, 1e9).map_err(sheet.at_cell(row, column));
            let size = sheet.number(row, Some(column))?.map(check).transpose()?;
            // Agencies write 0 for a size that is not known yet.
            record.hectares = size.filter(|size| *size > 0.0).map(|size| size * hectares);
        }
        if let Some((column, whole)) = self.cloud {
            record.cloud = read_cloud(sheet, row, column)?.map(|cloud| (cloud / whole) as f32);
        }
        let is_filled =
            |clock: &Clock| clock.columns().iter().all(|k| row.given(Some(*k)).is_some());
        if let Some(clock) = self.discovery.filter(is_filled) {
            record.discovered = Some(clock.time(row)?);
        }
        Ok(record)
    }

    /// The columns of the time of discovery, if that is read.
    pub fn time_columns(&self) -> Vec<usize> {
        self.discovery.map(|clock| clock.columns()).unwrap_or_default()
    }

    /// What is read from which column, in words.
    pub fn describe(&self, sheet: &Sheet) -> Vec<String> {
        let header = |column: usize| format!("{:?}", sheet.headers[column]);
        let size = self.size.map(|(column, hectares)| {
            let unit = if hectares == 1.0 { "hectares" } else { "acres" };
            format!("size in {unit} from {}", header(column))
        });
        let cloud = self.cloud.map(|(column, whole)| {
            format!(
                "cloud {} from {}",
                if whole == 1.0 { "as a share" } else { "in percent" },
                header(column)
            )
        });
        let times: Vec<String> = self.time_columns().into_iter().map(header).collect();
        let discovery =
            (!times.is_empty()).then(|| format!("discovery in UTC from {}", times.join(" and ")));
        [size, cloud, discovery].into_iter().flatten().collect()
    }
}
