//! Our satellites and sites, by the names that other tools give them.

use std::collections::HashMap;

use crate::orbit::Satellite;
use crate::words::simplify;

/// Finds ids by name, exactly or as STK and GMAT respell them: `Poker_Flat` is `Poker Flat`.
pub(super) struct Names(HashMap<String, usize>);

impl Names {
    pub fn new<'a>(ids: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut known: HashMap<String, usize> = ids.clone().map(simplify).zip(0..).collect();
        known.extend(ids.map(str::to_owned).zip(0..));
        Self(known)
    }

    /// `ISS (ZARYA)` is also `ISS`, and with its catalogue number `25544` and `ISS_ZARYA_25544`,
    /// unless another satellite could be meant.
    pub fn of_satellites(satellites: &[Satellite]) -> Self {
        let mut aliases: HashMap<String, Option<usize>> = HashMap::new();
        for (index, satellite) in satellites.iter().enumerate() {
            let name = satellite.name();
            let short = name.split('(').next().unwrap_or(name);
            let numbered = satellite.catalogue_number().map(|number| {
                [number.to_string(), format!("{name}{number:05}"), format!("{short}{number:05}")]
            });
            for alias in numbered.into_iter().flatten().chain([short.to_owned()]) {
                let owner = aliases.entry(simplify(&alias)).or_insert(Some(index));
                *owner = owner.filter(|owner| *owner == index);
            }
        }
        let mut names = Self::new(satellites.iter().map(Satellite::name));
        for (alias, index) in aliases.into_iter().filter_map(|(alias, owner)| Some((alias, owner?)))
        {
            names.0.entry(alias).or_insert(index);
        }
        names
    }

    /// The index of the first of `names` that is known, the exact spellings first.
    pub fn find(&self, names: &[String]) -> Option<usize> {
        let names = || names.iter().map(String::as_str);
        // Our CSV puts an apostrophe before a name that looks like a formula.
        let exact =
            names().flat_map(|name| [name, name.trim_start_matches('\'')]).map(str::to_owned);
        let loose = names().chain(names().map(without_class)).map(simplify);
        exact.chain(loose).find_map(|name| self.0.get(&name).copied())
    }
}

/// STK may write an object as `Facility/NAME` or `Facility-NAME`.
fn without_class(name: &str) -> &str {
    const CLASSES: [&str; 5] = ["Facility-", "Satellite-", "Target-", "Place-", "Sensor-"];
    let last = name.rsplit('/').next().unwrap_or(name);
    CLASSES.iter().find_map(|class| last.strip_prefix(class)).unwrap_or(last)
}
