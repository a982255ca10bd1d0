//! The study and the data that are compiled in.

use std::path::Path;

use blastoff::formats::Source;
use blastoff::{Error, Result};

pub const STUDY: &str = include_str!("../config/builtin.toml");
pub const PREFIX: &str = "builtin:";
pub const REFERENCE: &str = "builtin:reference";

/// One compiled-in file. Files of one name are read together.
pub struct Data {
    pub name: &'static str,
    pub file: &'static str,
    pub content: &'static str,
    /// What a reader of the results should know of it.
    pub nature: &'static str,
}

macro_rules! data {
    ($name:literal, $file:literal, $nature:expr) => {
        Data {
            name: $name,
            file: $file,
            content: include_str!(concat!("../data/", $file)),
            nature: $nature,
        }
    };
}

const WORLD: &str =
    "real sites, compiled by the authors of brahe; not checked against the operators";

pub const DATA: &[Data] = &[
    data!("table-5-1", "stations_table_5_1.csv", "real sites, from Hoskins (2017), Table 5.1"),
    data!("noaa", "noaa_stations.csv", "real sites"),
    data!("hurricanes", "major_hurricanes.csv", "real tracks, from NOAA's IBTrACS"),
    data!(
        "parks",
        "fire_prone_parks.csv",
        "nominal circles and weights; the fires drawn from them are synthetic"
    ),
    data!(
        "reference",
        "nominal_reference_satellites.csv",
        "nominal mean elements, written from the missions' published orbits"
    ),
    data!("world", "stations/atlas.json", WORLD),
    data!("world", "stations/aws.json", WORLD),
    data!("world", "stations/dsn.json", WORLD),
    data!("world", "stations/ksat.json", WORLD),
    data!("world", "stations/leaf.json", WORLD),
    data!("world", "stations/nen.json", WORLD),
    data!("world", "stations/ssc.json", WORLD),
    data!("world", "stations/viasat.json", WORLD),
];

/// The content behind a path or a `builtin:NAME`.
pub fn open(location: &str) -> Result<Vec<Source>> {
    let Some(name) = location.strip_prefix(PREFIX) else {
        return Ok(vec![Source::read(Path::new(location))?]);
    };
    let files = DATA.iter().filter(|data| data.name == name);
    let sources: Vec<_> = files.map(|data| Source::new(data.file, data.content)).collect();
    match sources.is_empty() {
        true => {
            Err(Error::unknown("built-in data called", name, DATA.iter().map(|data| data.name)))
        }
        false => Ok(sources),
    }
}

/// What is known of content that is built in, or is an unchanged copy of that.
pub fn nature(source: &Source) -> Option<&'static str> {
    DATA.iter().find(|data| data.content.as_bytes() == source.bytes()).map(|data| data.nature)
}
