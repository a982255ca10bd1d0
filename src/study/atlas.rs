//! The countries, US states and coastlines that are compiled in. data/README.md has their sources.

use crate::earth::Region;
use crate::formats::{Shape, Topology};
use crate::words::simplify;
use crate::{Error, Result};

/// One compiled-in file.
pub(super) struct Atlas {
    pub file: &'static str,
    pub content: &'static str,
    pub nature: &'static str,
    /// What tells its regions from the other atlas's of the same name.
    kind: &'static str,
    collection: &'static str,
}

const COUNTRIES: Atlas = Atlas {
    file: "countries-50m.json",
    content: include_str!("../../data/regions/countries-50m.json"),
    nature: "real outlines, from Natural Earth at 1:50 million",
    kind: "country",
    collection: "countries",
};
const STATES: Atlas = Atlas {
    file: "states-10m.json",
    content: include_str!("../../data/regions/states-10m.json"),
    nature: "real outlines, from the US Census Bureau",
    kind: "US state",
    collection: "states",
};

/// The one name that is a country's and, elsewhere, a state's.
const AMBIGUOUS: &str = "georgia";

/// Names in common use, and the atlas's for the same place.
const OTHER_NAMES: &[(&str, &str)] = &[
    ("United States", "United States of America"),
    ("USA", "United States of America"),
    ("US", "United States of America"),
    ("UK", "United Kingdom"),
    ("UAE", "United Arab Emirates"),
    ("Russian Federation", "Russia"),
    ("Türkiye", "Turkey"),
    ("Czech Republic", "Czechia"),
    ("North Macedonia", "Macedonia"),
    ("Bosnia and Herzegovina", "Bosnia and Herz."),
    ("Democratic Republic of the Congo", "Dem. Rep. Congo"),
    ("DR Congo", "Dem. Rep. Congo"),
    ("DRC", "Dem. Rep. Congo"),
    ("Republic of the Congo", "Congo"),
    ("Central African Republic", "Central African Rep."),
    ("Dominican Republic", "Dominican Rep."),
    ("Equatorial Guinea", "Eq. Guinea"),
    ("South Sudan", "S. Sudan"),
    ("Western Sahara", "W. Sahara"),
    ("Ivory Coast", "Côte d'Ivoire"),
    ("Solomon Islands", "Solomon Is."),
    ("Falkland Islands", "Falkland Is."),
    ("French Polynesia", "Fr. Polynesia"),
    ("East Timor", "Timor-Leste"),
];

/// A built-in region.
pub(super) struct Found {
    pub name: String,
    pub region: Region,
    /// `None` for the globe.
    pub atlas: Option<&'static Atlas>,
}

/// A country, a US state, `land` or `globe`. Case and punctuation are ignored.
pub(super) fn find(name: &str) -> Result<Found> {
    let other_name = OTHER_NAMES.iter().find(|(other, _)| simplify(other) == simplify(name));
    let wanted = simplify(other_name.map_or(name, |(_, in_atlas)| in_atlas));
    match wanted.as_str() {
        "globe" => {
            return Ok(Found {
                name: "the globe".to_owned(),
                region: Region::globe(),
                atlas: None,
            });
        }
        "land" => {
            let topology = Topology::built_in(COUNTRIES.content);
            let region = topology.region(topology.shapes("land"));
            return Ok(Found { name: "all land".to_owned(), region, atlas: Some(&COUNTRIES) });
        }
        AMBIGUOUS => {
            return Err(Error::input("Georgia is both a country and a US state")
                .hint("give \"Georgia (country)\" or \"Georgia (US state)\""));
        }
        _ => {}
    }
    let mut known = vec!["land".to_owned(), "globe".to_owned()];
    for atlas in [&STATES, &COUNTRIES] {
        let topology = Topology::built_in(atlas.content);
        let shapes = topology.shapes(atlas.collection);
        let title = |shape: &Shape| match simplify(shape.name()).as_str() {
            AMBIGUOUS => format!("{} ({})", shape.name(), atlas.kind),
            _ => shape.name().to_owned(),
        };
        if let Some(shape) = shapes.iter().find(|shape| simplify(&title(shape)) == wanted) {
            let region = topology.region([shape]);
            return Ok(Found { name: title(shape), region, atlas: Some(atlas) });
        }
        known.extend(shapes.iter().map(title));
    }
    let others = OTHER_NAMES.iter().map(|(other, _)| *other);
    Err(Error::unknown("region", name, known.iter().map(String::as_str).chain(others)))
}

/// The land in little detail, for a map of the world.
pub fn coastlines() -> Region {
    let topology = Topology::built_in(include_str!("../../data/regions/land-110m.json"));
    topology.region(topology.shapes("land"))
}

/// Every country, for a map of a few of them.
pub fn countries() -> Region {
    let topology = Topology::built_in(COUNTRIES.content);
    topology.region(topology.shapes(COUNTRIES.collection))
}
