//! STK's ephemeris files: keywords, and then a table of seconds from the scenario's epoch.

use std::collections::HashMap;

use super::segment::{Frame, Segment, numbers, state};
use super::stk_segments::split;
use crate::earth::{Geodetic, Vector};
use crate::formats::source::on_line;
use crate::orbit::{Arc, State};
use crate::time::{self, DAY_S, Time, after};
use crate::{Error, Result};

/// What a table's first three numbers are.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Cartesian,
    /// Latitude, longitude and height above WGS-84.
    Geodetic,
    /// Latitude, longitude and distance from the centre.
    Geocentric,
}

/// Each table that is read, the numbers after the time in its rows, and its positions.
const TABLES: [(&str, usize, Position); 11] = [
    ("ephemeristimepos", 3, Position::Cartesian),
    ("ephemeristimeposvel", 6, Position::Cartesian),
    ("ephemeristimeposvelacc", 9, Position::Cartesian),
    ("ephemerisecitimepos", 3, Position::Cartesian),
    ("ephemerisecitimeposvel", 6, Position::Cartesian),
    ("ephemerisecftimepos", 3, Position::Cartesian),
    ("ephemerisecftimeposvel", 6, Position::Cartesian),
    ("ephemerisllatimepos", 3, Position::Geodetic),
    ("ephemerisllatimeposvel", 6, Position::Geodetic),
    ("ephemerisllrtimepos", 3, Position::Geocentric),
    ("ephemerisllrtimeposvel", 6, Position::Geocentric),
];
/// Far longer than any ephemeris, and far too short to overflow a date.
const LONGEST_S: f64 = 36_525.0 * DAY_S;

pub(super) fn recognises(text: &str) -> bool {
    text.trim_start().get(..6).is_some_and(|stamp| stamp.eq_ignore_ascii_case("stk.v."))
}

/// By their names in lower case.
struct Keywords<'a>(HashMap<String, &'a str>);

impl Keywords<'_> {
    /// STK's default stands where the file gives none.
    fn get<'a>(&'a self, key: &str, default: &'a str) -> &'a str {
        self.0.get(&key.to_lowercase()).copied().unwrap_or(default)
    }

    fn refusal(&self, key: &str, known: &str) -> Error {
        Error::input(format!("{key} is {}", self.get(key, "missing")))
            .hint(format!("export it with {known}"))
    }

    fn time(&self, key: &str) -> Result<Option<Time>> {
        self.0
            .get(&key.to_lowercase())
            .map(|text| time::parse(text).map_err(|error| error.at(key)))
            .transpose()
    }

    fn km_per_unit(&self) -> Result<f64> {
        match &self.get("DistanceUnit", "meters").to_lowercase()[..] {
            "meters" | "m" => Ok(1e-3),
            "kilometers" | "km" => Ok(1.0),
            _ => Err(self.refusal("DistanceUnit", "Meters or Kilometers")),
        }
    }

    fn frame(&self, table: &str) -> Result<Frame> {
        if !self.get("CentralBody", "Earth").eq_ignore_ascii_case("Earth") {
            return Err(self.refusal("CentralBody", "the Earth as its central body"));
        }
        let name =
            self.get("CoordinateSystem", if table.contains("eci") { "J2000" } else { "Fixed" });
        // STK writes an epoch for every frame, but only some have one.
        let epoch = self
            .time("CoordinateSystemEpoch")?
            .filter(|_| name.to_lowercase().ends_with("ofepoch"));
        Frame::named(name, epoch).ok_or_else(|| {
            self.refusal("CoordinateSystem", "ICRF, J2000, Fixed, TrueOfDate or TEMEOfDate")
        })
    }

    /// From which the table counts its seconds, or `None` if it has dates.
    fn origin(&self) -> Result<Option<Time>> {
        match &self.get("TimeFormat", "EpSec").to_lowercase()[..] {
            "epsec" => self
                .time("ScenarioEpoch")?
                .map(Some)
                .ok_or_else(|| self.refusal("ScenarioEpoch", "its epoch")),
            "iso-ymd" | "iso-yd" => Ok(None),
            _ => Err(self.refusal("TimeFormat", "times in EpSec or ISO-YMD")),
        }
    }
}

pub(super) fn read(text: &str, name: &str, warnings: &mut Vec<String>) -> Result<Vec<Segment>> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let mut keywords = Keywords(HashMap::new());
    let (mut boundaries, mut is_in_boundaries) = (Vec::new(), false);
    let (start, table) = loop {
        let (number, line) = lines.next().ok_or_else(|| {
            Error::input("it has no table of states")
                .hint("the file may be cut off, or hold no ephemeris")
        })?;
        let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if key.to_lowercase().starts_with("ephemeris") {
            break (number, key);
        }
        if value.trim().eq_ignore_ascii_case("SegmentBoundaryTimes") {
            is_in_boundaries = key.eq_ignore_ascii_case("BEGIN");
        } else if is_in_boundaries {
            boundaries.extend(line.split_whitespace().map(|word| (number, word)));
        } else {
            keywords.0.insert(key.to_lowercase(), value.trim());
        }
    };
    let Some(&(table, width, position)) =
        TABLES.iter().find(|(known, ..)| known.eq_ignore_ascii_case(table))
    else {
        return Err(on_line(start)(
            Error::input(format!("the table {table} cannot be read"))
                .hint("export it as EphemerisTimePosVel"),
        ));
    };
    let (frame, origin, km_per_unit) =
        (keywords.frame(table)?, keywords.origin()?, keywords.km_per_unit()?);
    let frame = if position == Position::Cartesian { frame } else { Frame::Fixed };
    let boundary = |(number, word): (usize, &str)| read_time(word, origin).map_err(on_line(number));
    let boundaries: Vec<Time> = boundaries.into_iter().map(boundary).collect::<Result<_>>()?;

    let mut states: Arc = Vec::new();
    let mut is_whole = false;
    for (number, line) in lines {
        // Such as END Ephemeris, or the table of covariances.
        is_whole = line.starts_with(char::is_alphabetic);
        if is_whole {
            break;
        }
        let (time, state) = read_row(line, origin, width).map_err(on_line(number))?;
        states.push((time, position.in_km(state, km_per_unit).map_err(on_line(number))?));
    }
    if !is_whole {
        return Err(Error::input("it has no END Ephemeris").hint("the file may be cut off"));
    }
    let stated = keywords.get("NumberOfEphemerisPoints", "").parse::<usize>();
    if let Some(stated) = stated.ok().filter(|stated| *stated != states.len()) {
        warnings.push(format!(
            "NumberOfEphemerisPoints is {stated}, but {} states follow, which are read",
            states.len()
        ));
    }
    let empty = Segment {
        // The rates of angles add nothing to positions that can be interpolated.
        has_velocities: width > 3 && position == Position::Cartesian,
        ..Segment::new(name, format!("the table at line {start}"), frame)
    };
    let arcs = split(states, &boundaries, empty.has_velocities, warnings);
    Ok(arcs.into_iter().map(|states| Segment { states, ..empty.clone() }).collect())
}

impl Position {
    /// The Cartesian state that a row's numbers mean.
    fn in_km(self, written: State, km_per_unit: f64) -> Result<State> {
        let [latitude_deg, longitude_deg, length] = written.position_km;
        let position = match self {
            Self::Cartesian => return Ok(written.map(|vector| vector * km_per_unit)),
            Self::Geodetic => {
                let below = Geodetic::new(latitude_deg, longitude_deg, 0.0)?;
                below.fixed() + below.up() * length * km_per_unit
            }
            // The unit vector of a latitude and a longitude is the same formula for either kind.
            Self::Geocentric => {
                Geodetic::new(latitude_deg, longitude_deg, 0.0)?.up() * length * km_per_unit
            }
        };
        Ok(State::new(position, Vector::zeros()))
    }
}

fn read_time(word: &str, origin: Option<Time>) -> Result<Time> {
    let Some(origin) = origin else { return time::parse(word) };
    let seconds = word.parse().ok().filter(|seconds: &f64| seconds.abs() < LONGEST_S);
    let fault =
        || Error::input(format!("{word:?} is not a time in seconds")).hint("export it again");
    Ok(after(origin, seconds.ok_or_else(fault)?))
}

fn read_row(line: &str, origin: Option<Time>, width: usize) -> Result<(Time, State)> {
    let mut words = line.split_whitespace();
    let time = read_time(words.next().unwrap_or_default(), origin)?;
    let numbers = numbers(words).filter(|numbers| numbers.len() == width).ok_or_else(|| {
        Error::input(format!("a state needs a time and {width} numbers"))
            .hint("the file may be cut off")
    })?;
    Ok((time, state(&numbers)))
}
