//! Which column holds what: as the user says, or by the names that people and agencies use.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::sheet::Sheet;
use crate::words::simplify;
use crate::{Error, Result};

/// Simplified names, the most trusted first.
const LATITUDE: &[&str] = &[
    "latitudedeg",
    "latitude",
    "lat",
    "dlatitude",
    "latdeg",
    "latitudedegrees",
    "latitudedd",
    "latdd",
    "decimallatitude",
    "latituden",
    "latn",
    "latitudedegn",
    "poolatitude",
    "initiallatitude",
    "attrinitiallatitude",
];
const LONGITUDE: &[&str] = &[
    "longitudedeg",
    "longitude",
    "lon",
    "long",
    "lng",
    "dlongitude",
    "londeg",
    "longdeg",
    "longitudedegrees",
    "longitudedd",
    "londd",
    "longdd",
    "decimallongitude",
    "longitudee",
    "lone",
    "longitudedege",
    "poolongitude",
    "initiallongitude",
    "attrinitiallongitude",
];
/// North and east, in names that do not say that they are degrees.
const PLANAR: [(&str, &str); 4] =
    [("y", "x"), ("pointy", "pointx"), ("ycoord", "xcoord"), ("coordy", "coordx")];
/// Before a name, these only say whose it is.
const OWNERS: [&str; 8] = ["station", "site", "gs", "incident", "storm", "target", "attr", "poly"];
const DBASE_NAME_BYTES: usize = 10;
/// What dBase leaves of several names that mean different things, simplified.
const UNCLEAR_STARTS: [&str; 3] = ["elevation", "priceper", "attrincid"];
/// What `--columns` can name.
const ROLES: [&str; 19] = [
    "latitude",
    "longitude",
    "id",
    "name",
    "time",
    "date",
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "height_m",
    "height_km",
    "height_ft",
    "weight",
    "mask",
    "acres",
    "hectares",
    "cloud",
];
const ROLE_ALIASES: [(&str, &str); 9] = [
    ("lat", "latitude"),
    ("latitude_deg", "latitude"),
    ("lon", "longitude"),
    ("longitude_deg", "longitude"),
    ("track", "id"),
    ("track_id", "id"),
    ("height", "height_m"),
    ("min_elevation", "mask"),
    ("min_elevation_deg", "mask"),
];

/// The columns that the user has named, by what they hold, as in `latitude=Y,longitude=X`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Spelling", into = "BTreeMap<String, String>")]
pub struct ColumnNames(BTreeMap<String, String>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "columns as in \"latitude=Y,longitude=X\", or a table of them")]
enum Spelling {
    Line(String),
    Table(BTreeMap<String, String>),
}

impl TryFrom<Spelling> for ColumnNames {
    type Error = Error;

    fn try_from(spelling: Spelling) -> Result<Self> {
        match spelling {
            Spelling::Line(text) => text.parse(),
            Spelling::Table(table) => {
                Self::of(table.iter().map(|(role, name)| (&role[..], &name[..])))
            }
        }
    }
}

impl From<ColumnNames> for BTreeMap<String, String> {
    fn from(names: ColumnNames) -> Self {
        names.0
    }
}

impl FromStr for ColumnNames {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let pair = |part| {
            let pair = str::split_once(part, '=').filter(|(_, name)| !name.trim().is_empty());
            pair.ok_or_else(|| {
                Error::input(format!("{part:?} is not ROLE=NAME"))
                    .hint("for example latitude=Y,longitude=X")
            })
        };
        Self::of(text.split(',').map(pair).collect::<Result<Vec<_>>>()?.into_iter())
    }
}

impl ColumnNames {
    fn of<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let mut names = BTreeMap::new();
        for (role, name) in pairs {
            let role = role.trim().to_lowercase();
            let role = ROLE_ALIASES
                .iter()
                .find(|(alias, _)| *alias == role)
                .map_or(&role[..], |(_, role)| role);
            if !ROLES.contains(&role) {
                return Err(Error::unknown("kind of column", role, ROLES));
            }
            if names.insert(role.to_owned(), name.trim().to_owned()).is_some() {
                return Err(
                    Error::input(format!("two columns are named for the {role}")).hint("keep one")
                );
            }
        }
        Ok(Self(names))
    }

    /// The names, whatever they hold.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.values().map(String::as_str)
    }

    /// Whether the simplified `names` have the position that it names, in whole or in part.
    pub(super) fn has_position(&self, names: &[String]) -> bool {
        let named = ["latitude", "longitude"].into_iter().filter_map(|role| self.0.get(role));
        named.map(|name| simplify(name)).any(|name| names.contains(&name))
    }
}

/// Each latitude with a prefix or a suffix, and the longitude that has the same.
fn affixed_pairs(names: &[String]) -> Vec<(usize, usize)> {
    let spellings = [("latitude", "longitude"), ("lat", "lon"), ("lat", "long"), ("lat", "lng")];
    let partner = |name: &String| {
        let mut twins = spellings.iter().flat_map(|(north, east)| {
            name.match_indices(north)
                .map(move |(at, _)| format!("{}{east}{}", &name[..at], &name[at + north.len()..]))
        });
        twins.find_map(|twin| names.iter().position(|other| *other == twin))
    };
    // Radians would pass for a place near 0°, 0°.
    let in_degrees = names
        .iter()
        .enumerate()
        .filter(|(_, name)| !name.ends_with("rad") && !name.ends_with("radians"));
    in_degrees.filter_map(|(index, name)| Some((index, partner(name)?))).collect()
}

/// Of a simplified name.
pub(super) fn is_latitude(name: &str) -> bool {
    LATITUDE.contains(&name)
}

/// Of a simplified name.
pub(super) fn is_longitude(name: &str) -> bool {
    LONGITUDE.contains(&name)
}

/// Whether the simplified `names` have a latitude and a longitude.
pub(super) fn names_a_position(names: &[String]) -> bool {
    let has = |known: &[&str]| names.iter().any(|name| known.contains(&name.as_str()));
    has(LATITUDE) && has(LONGITUDE)
        || PLANAR.iter().any(|(north, east)| has(&[north]) && has(&[east]))
        || !affixed_pairs(names).is_empty()
}

/// A header's words in lower case: `FireDiscoveryDateTime` has four.
pub(super) fn words(header: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut before = ' ';
    for letter in header.chars() {
        if !letter.is_alphabetic() || letter.is_uppercase() && before.is_lowercase() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
        before = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Finds the columns of one sheet.
pub(super) struct Headers<'a> {
    pub sheet: &'a Sheet,
    named: &'a ColumnNames,
    simple: Vec<String>,
    /// What stands before and after "latitude" in its column's name.
    affixes: (String, String),
}

impl<'a> Headers<'a> {
    pub fn new(sheet: &'a Sheet, named: &'a ColumnNames) -> Self {
        let simple: Vec<String> = sheet.headers.iter().map(|header| simplify(header)).collect();
        let latitude = affixed_pairs(&simple).first().map_or("", |(north, _)| &simple[*north]);
        let (before, after) =
            latitude.split_once("latitude").or(latitude.split_once("lat")).unwrap_or_default();
        let affixes = (before.to_owned(), after.to_owned());
        Self { sheet, named, simple, affixes }
    }

    /// The column that the user has named for this `role`, if this sheet has it.
    pub fn named(&self, role: &str) -> Result<Option<usize>> {
        let Some(name) = self.named.0.get(role) else { return Ok(None) };
        match self.sheet.headers.iter().position(|header| header == name) {
            None => self.sheet.column(&[&simplify(name)]),
            exact => Ok(exact),
        }
    }

    /// A column that the user has named for one role serves no other.
    pub fn is_free(&self, column: usize) -> bool {
        !self.named.names().any(|name| simplify(name) == self.simple[column])
    }

    /// The column that is named for the `role`, or else has the first of the simplified `names`.
    pub fn exact(&self, role: &str, names: &[&str]) -> Result<Option<usize>> {
        match self.named(role)? {
            None => {
                let found = self.sheet.column(names)?.or_else(|| self.cut_from(names));
                Ok(found.filter(|column| self.is_free(*column)))
            }
            named => Ok(named),
        }
    }

    fn is_cut(&self, column: usize) -> bool {
        self.sheet.has_cut_names && self.sheet.headers[column].len() == DBASE_NAME_BYTES
    }

    /// The column whose name is what dBase leaves of the first of the simplified `names`.
    fn cut_from(&self, names: &[&str]) -> Option<usize> {
        let is_clear = |column: &usize| {
            let start = &self.simple[*column];
            self.is_cut(*column) && start.len() > 6 && !UNCLEAR_STARTS.contains(&start.as_str())
        };
        let cut = || (0..self.simple.len()).filter(is_clear);
        names.iter().find_map(|name| cut().find(|column| name.starts_with(&self.simple[*column])))
    }

    /// The same, or else with one of the `names` after its owner or between the position's affixes.
    pub fn find(&self, role: &str, names: &[&str]) -> Result<Option<usize>> {
        let (before, after) = (&self.affixes.0[..], &self.affixes.1[..]);
        let is_name = |bare: &str| {
            names.contains(&bare)
                || bare.strip_suffix(after).is_some_and(|bare| names.contains(&bare))
        };
        let fits = |name: &String| {
            OWNERS
                .iter()
                .chain([&before])
                .filter_map(|prefix| name.strip_prefix(prefix))
                .any(is_name)
        };
        let affixed = || {
            (0..self.simple.len())
                .find(|column| fits(&self.simple[*column]) && self.is_free(*column))
        };
        Ok(self.exact(role, names)?.or_else(affixed))
    }

    /// The columns of the latitude and the longitude.
    pub fn position(&self, warnings: &mut Vec<String>) -> Result<(usize, usize)> {
        let header = |column: usize| &self.sheet.headers[column];
        let (north, east) =
            (self.exact("latitude", LATITUDE)?, self.exact("longitude", LONGITUDE)?);
        if let Some(both) = north.zip(east) {
            return Ok(both);
        }
        let mut pairs = affixed_pairs(&self.simple);
        pairs.retain(|pair| {
            north.is_none_or(|north| north == pair.0) && east.is_none_or(|east| east == pair.1)
        });
        let mend = |(north, east): (usize, usize)| {
            format!("--columns latitude={},longitude={}", header(north), header(east))
        };
        match pairs[..] {
            [] => {}
            [only] => return Ok(only),
            [first, second, ..] => {
                let cause = format!(
                    "both {:?} and {:?} could be the latitude",
                    header(first.0),
                    header(second.0)
                );
                return Err(Error::input(cause).hint(format!("say which, as with {}", mend(first))));
            }
        }
        for (y, x) in PLANAR {
            if let Some(pair) =
                north.or(self.sheet.column(&[y])?).zip(east.or(self.sheet.column(&[x])?))
            {
                warnings.push(format!(
                    "{} and {} were taken as degrees of longitude and latitude; if they are, {} says so",
                    header(pair.1),
                    header(pair.0),
                    mend(pair)
                ));
                return Ok(pair);
            }
        }
        Err(Error::input("there are no latitude and longitude columns")
            .hint("name them with --columns latitude=NAME,longitude=NAME"))
    }

    /// The columns that have values, and one of the `marks` among the words of their names.
    pub fn looking_like(&self, marks: &[&str]) -> Vec<usize> {
        let has_mark = |column: &usize| {
            let words = words(&self.sheet.headers[*column]);
            let cut = words.last().filter(|last| self.is_cut(*column) && last.len() > 4);
            words.iter().any(|word| marks.contains(&word.as_str()))
                || cut.is_some_and(|start| marks.iter().any(|mark| mark.starts_with(start)))
        };
        let has_values =
            |column: &usize| self.sheet.rows.iter().any(|row| row.given(Some(*column)).is_some());
        (0..self.simple.len()).filter(has_mark).filter(has_values).collect()
    }
}
