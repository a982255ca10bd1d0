//! A row of a table as a place.

use super::headers::Headers;
use super::number::{Axis, read_angle, read_number};
use super::place::Place;
use super::sheet::{Row, Sheet};
use crate::access::Horizon;
use crate::earth::Geodetic;
use crate::error::within;
use crate::segment::BookingRules;
use crate::words::simplify;
use crate::{Error, Result};

/// Simplified names, the most trusted first.
pub(super) const TRACK_ID: &[&str] = &["trackid", "sid", "stormid", "serialnum"];
const ID: &[&str] = &[
    "id",
    "trackid",
    "sid",
    "stormid",
    "serialnum",
    "siteid",
    "stationid",
    "fireid",
    "targetid",
    "fpaid",
    "fodid",
    "uniquefireidentifier",
    "attruniquefireidentifier",
    "irwinid",
    "featureid",
];
const NAME: &[&str] = &[
    "name",
    "firename",
    "incidentname",
    "polyincidentname",
    "attrincidentname",
    "stationname",
    "sitename",
    "stormname",
    "station",
    "site",
    "fire",
    "storm",
    "target",
    "title",
];
/// A role, the metres in its unit, and the ways in which that unit is written.
const HEIGHT_UNITS: [(&str, f64, &[&str]); 3] = [
    ("height_m", 1.0, &["m", "meters", "metres", "masl"]),
    ("height_km", 1000.0, &["km"]),
    ("height_ft", 0.3048, &["ft", "feet"]),
];
/// With no unit these are metres. A bare "elevation" may as well be a mask.
const HEIGHT: [&str; 3] = ["height", "altitude", "alt"];
const MASK: [&str; 12] = [
    "minelevation",
    "elevationmask",
    "mask",
    "minhorizon",
    "minimumelevation",
    "minelev",
    "minel",
    "elevationmin",
    "elevmask",
    "horizonmask",
    "maskangle",
    "minelevationangle",
];
/// The words of a column that could matter, what it would be, and the role that says so.
const LOOKALIKES: [(&[&str], &str, &str); 4] = [
    (&["mask", "horizon"], "a mask", "mask"),
    (&["height", "altitude", "alt", "hgt"], "a height", "height_m"),
    (&["elevation", "elev", "el"], "a height or a mask", "height_m"),
    (&["weight", "weights", "weighting"], "a weight", "weight"),
];

/// The same for what only stations have, with the name that such a column should have.
const OF_STATIONS: [(&[&str], &str, &str); 4] = [
    (&["mbit", "mbps", "gbps", "kbps", "bitrate"], "a data rate", "rate_mbit_s"),
    (&["antennas"], "a count of antennas", "antennas"),
    (&["cost", "price"], "a price", "cost, price_per_minute or price_per_contact"),
    (&["setup", "booking"], "a rule for bookings", "setup_s or min_booking_s"),
];

pub(super) struct Columns {
    pub latitude: usize,
    pub longitude: usize,
    pub id: Option<usize>,
    pub name: Option<usize>,
    pub provider: Option<usize>,
    /// Each with the metres in its unit. A row's height is the first that it gives.
    heights: Vec<(usize, f64)>,
    weight: Option<usize>,
    cost: Option<usize>,
    rate: Option<usize>,
    rate_mbit_s: Option<usize>,
    antennas: Option<usize>,
    /// In the order of [`BookingRules::NAMES`].
    booking: [Option<usize>; 4],
    mask: Option<usize>,
    horizon: Option<usize>,
    decimal_mark: Option<char>,
    for_stations: bool,
}

/// Each of the `names` with each of the `endings`.
fn spelt(names: &[&str], endings: &[&str]) -> Vec<String> {
    endings
        .iter()
        .flat_map(|ending| names.iter().map(move |name| format!("{name}{ending}")))
        .collect()
}

fn heights(headers: &Headers) -> Result<Vec<(usize, f64)>> {
    let mut found = Vec::new();
    for (role, metres, _) in HEIGHT_UNITS {
        found.extend(headers.named(role)?.map(|column| (column, metres)));
    }
    if !found.is_empty() {
        return Ok(found);
    }
    let quantities = [&HEIGHT[..], &["elevation", "elev"]].concat();
    for (_, metres, endings) in HEIGHT_UNITS {
        let bare = if metres == 1.0 { spelt(&HEIGHT, &[""]) } else { Vec::new() };
        for name in spelt(&quantities, endings).iter().chain(&bare) {
            found.extend(headers.find("", &[name])?.map(|column| (column, metres)));
        }
    }
    Ok(found)
}

impl Columns {
    pub fn find(headers: &Headers, for_stations: bool, warnings: &mut Vec<String>) -> Result<Self> {
        let (latitude, longitude) = headers.position(warnings)?;
        let rows = headers.sheet.rows.iter();
        let cells = rows.flat_map(|row| [row.cell(latitude), row.cell(longitude)]);
        let (mut id, mut name) = (headers.exact("id", ID)?, headers.exact("name", NAME)?);
        if id.is_none() && name.is_none() {
            (id, name) = (headers.find("id", &["id"])?, headers.find("name", &["name"])?);
        } else if headers.named("name")?.is_some() {
            id = headers.named("id")?;
        }
        // A fire's "cost" or "rate" means something else.
        let of_station =
            |role, names: &[&str]| if for_stations { headers.find(role, names) } else { Ok(None) };
        let masks = spelt(&MASK, &["deg", "degrees", ""]);
        let rate_mbit_s =
            of_station("", &["ratembits", "dataratembits", "ratembps", "dataratembps"])?;
        // In a shapefile, data_rate_ is the start of a name with a unit.
        let rate = of_station("", &["rate", "rateunitss", "datarate"])?;
        Ok(Self {
            latitude,
            longitude,
            id,
            name,
            heights: heights(headers)?,
            provider: headers.find("", &["provider", "operator"])?,
            weight: headers.find("weight", &["weight"])?,
            cost: of_station("", &["cost"])?,
            rate: rate.filter(|_| rate != rate_mbit_s),
            rate_mbit_s,
            antennas: of_station(
                "",
                &["antennas", "antennacount", "numberofantennas", "numantennas"],
            )?,
            booking: [
                of_station("", &["setups"])?,
                of_station("", &["minbookings"])?,
                of_station("", &["priceperminute", "pricepermin"])?,
                of_station("", &["pricepercontact"])?,
            ],
            mask: of_station("mask", &masks.iter().map(String::as_str).collect::<Vec<_>>())?,
            horizon: of_station("", &["horizon", "horizondeg"])?,
            decimal_mark: cells.flat_map(str::chars).find(|c| matches!(c, '.' | ',')),
            for_stations,
        })
    }

    /// The one that the coordinates use, which the sheet's other numbers share.
    pub fn decimal_mark(&self) -> Option<char> {
        self.decimal_mark
    }

    /// What is read from which column, in words. A `key` that joins rows is their id too.
    pub fn describe(&self, sheet: &Sheet, key: Option<usize>) -> Vec<String> {
        let header = |column: usize| format!("{:?}", sheet.headers[column]);
        let has_values =
            |column: &usize| sheet.rows.iter().any(|row| row.given(Some(*column)).is_some());
        let is_geometry = |column: usize| sheet.has_geometry && column < 3;
        let position = if is_geometry(self.latitude) {
            "the geometry".to_owned()
        } else {
            format!("{} and {}", header(self.latitude), header(self.longitude))
        };
        let mut parts = vec![format!("position from {position}")];
        let heights = self.heights.iter().map(|(column, _)| ("height", Some(*column)));
        let others = [
            ("id", key.or(self.id).or(self.name)),
            ("weight", self.weight),
            ("mask", self.mask),
            ("skyline", self.horizon),
        ];
        for (what, column) in heights.chain(others) {
            parts.extend(
                column.filter(has_values).map(|column| format!("{what} from {}", header(column))),
            );
        }
        parts
    }

    /// Warns of the columns that look as if they mattered, and are neither used nor `filtered` on.
    pub fn warn_of_lookalikes(
        &self,
        headers: &Headers,
        filtered: &[usize],
        warnings: &mut Vec<String>,
    ) {
        let mut used: Vec<usize> = self.heights.iter().map(|(column, _)| *column).collect();
        used.extend(
            [self.mask, self.horizon, self.weight.filter(|_| !self.for_stations)]
                .into_iter()
                .flatten(),
        );
        used.extend(filtered);
        for (marks, what, role) in LOOKALIKES {
            for column in headers.looking_like(marks) {
                if used.contains(&column) {
                    continue;
                }
                used.push(column);
                let name = &headers.sheet.headers[column];
                let mend = match (role, self.for_stations) {
                    ("mask", false) => "targets share the mask of --target-elevation".to_owned(),
                    ("weight", true) => "stations have no weights".to_owned(),
                    _ if what.contains(" or ") && self.for_stations => format!(
                        "to use it, give --columns height_m={name} or --columns mask={name}"
                    ),
                    _ => format!("to use it, give --columns {role}={name}"),
                };
                warnings
                    .push(format!("column {name:?} looks like {what}, and is not used; {mend}"));
            }
        }
        let others = [self.cost, self.rate, self.rate_mbit_s, self.antennas];
        used.extend(others.into_iter().chain(self.booking).flatten());
        for (marks, what, known) in OF_STATIONS.into_iter().filter(|_| self.for_stations) {
            for column in headers.looking_like(marks).into_iter().filter(|it| !used.contains(it)) {
                let name = &headers.sheet.headers[column];
                let room =
                    if headers.sheet.has_cut_names { ", in a format with long names" } else { "" };
                warnings.push(format!(
                    "column {name:?} looks like {what}, and is not used; to use it, call it {known}{room}"
                ));
            }
        }
    }

    /// Whether any heights, masks and weights are under the names of our own plain form.
    pub fn has_own_names(&self, sheet: &Sheet) -> bool {
        let mut used =
            self.heights.iter().map(|(column, _)| *column).chain(self.mask).chain(self.weight);
        used.all(|column| {
            ["height_m", "min_elevation_deg", "weight"].contains(&&*sheet.headers[column])
        })
    }

    /// Whether this is our own plain form, in which 0, 0 is a place like any other.
    pub fn is_plain(&self, sheet: &Sheet) -> bool {
        !sheet.has_geometry && simplify(&sheet.headers[self.latitude]) == "latitudedeg"
    }

    /// The row's position, or `None` if it is blank.
    pub fn position(&self, sheet: &Sheet, row: &Row) -> Result<Option<Geodetic>> {
        let angle = |column, axis| {
            let cell = row.given(Some(column));
            cell.map(|cell| read_angle(cell, axis).map_err(sheet.at_cell(row, column))).transpose()
        };
        let both =
            angle(self.latitude, Axis::Latitude)?.zip(angle(self.longitude, Axis::Longitude)?);
        let Some((latitude, longitude)) = both else { return Ok(None) };
        let given =
            self.heights.iter().copied().find(|(column, _)| row.given(Some(*column)).is_some());
        let (height_column, metres) = given.unzip();
        let height = sheet.number(row, height_column)?.unwrap_or(0.0) * metres.unwrap_or(1.0);
        if latitude.abs() > 360.0 && longitude.abs() > 360.0 {
            return Err(sheet.at_row(row)(
                Error::input(format!(
                    "{longitude}, {latitude} is not in degrees, and seems to be projected"
                ))
                .hint("export it in WGS-84 (EPSG:4326), or name other columns with --columns"),
            ));
        }
        let at_fault = match height_column {
            _ if latitude.abs() > 90.0 => self.latitude,
            Some(column) if longitude.abs() <= 360.0 => column,
            _ => self.longitude,
        };
        Geodetic::new(latitude, longitude, height).map(Some).map_err(sheet.at_cell(row, at_fault))
    }

    /// The place that a row describes, with no id yet.
    pub fn place(&self, sheet: &Sheet, row: &Row, position: Geodetic) -> Result<Place> {
        let number = |column: Option<usize>, what: &str, low: f64, high: f64| {
            let check = |(value, column)| {
                within(what, value, low, high).map_err(sheet.at_cell(row, column))
            };
            sheet.number(row, column)?.zip(column).map(check).transpose()
        };
        let mut place = Place::new("", position);
        place.provider = row.given(self.provider).map(str::to_owned);
        place.weight = number(self.weight, "a weight", 0.0, 1e15)?.unwrap_or(1.0);
        place.cost = number(self.cost, "a cost", 0.0, 1e15)?;
        place.rate = number(self.rate, "a data rate", 0.0, 1e9)?;
        place.rate_mbit_s = number(self.rate_mbit_s, "a data rate", 0.0, 1e9)?;
        let [setup, least, by_minute, by_contact] = self.booking;
        place.booking = BookingRules::from_values([
            number(setup, "a set-up time in seconds", 0.0, 1e6)?,
            number(least, "a least booking in seconds", 0.0, 1e6)?,
            number(by_minute, "a price for a minute", 0.0, 1e12)?,
            number(by_contact, "a price for a contact", 0.0, 1e12)?,
        ]);
        place.min_elevation_deg = number(self.mask, "an elevation mask", -90.0, 90.0)?;
        if let Some((cell, column)) = row.given(self.antennas).zip(self.antennas) {
            place.antennas = Some(cell.parse().map_err(sheet.at_cell(row, column))?);
        }
        if let Some((cell, column)) = row.given(self.horizon).zip(self.horizon) {
            // A skyline of one elevation is a mask.
            if read_number(cell, sheet.decimal_mark).is_ok() {
                let level = number(self.horizon, "an elevation mask", -90.0, 90.0)?;
                place.min_elevation_deg =
                    level.into_iter().chain(place.min_elevation_deg).reduce(f64::max);
            } else {
                place.horizon = Some(read_horizon(cell).map_err(sheet.at_cell(row, column))?);
            }
        }
        Ok(place)
    }
}

/// `0:5 90:12 180:3`, or the same pairs as JSON arrays.
fn read_horizon(cell: &str) -> Result<Horizon> {
    let pair = |word: &str| {
        let (azimuth, elevation) = word.split_once(':')?;
        azimuth.parse().ok().zip(elevation.parse().ok())
    };
    let typed = cell.replace(',', ".");
    let words = typed.split([' ', ';']).filter(|word| !word.is_empty());
    let points: Option<Vec<(f64, f64)>> =
        serde_json::from_str(cell).ok().or_else(|| words.map(pair).collect());
    Horizon::new(&points.ok_or_else(|| {
        Error::input(format!("{cell:?} is not a horizon"))
            .hint("write azimuth:elevation pairs, as in 0:5 90:12 180:3")
    })?)
}
