//! From element files to satellites: which ones, which set of each, and what to beware of.

use std::collections::HashMap;

use super::ids::{Label, make_unique};
use super::source::{Source, first_few};
use super::tle::catalogue_number;
use super::{omm, tle};
use crate::orbit::{ElementSet, Satellite};
use crate::time::{DAY_S, Span, after, brief, seconds_between};
use crate::words::{fits, warn_of_all};
use crate::{Error, Result};

/// Past this, SGP4's error is commonly tens of kilometres.
pub(crate) const STALE_DAYS: f64 = 14.0;

/// Every set in a TLE or OMM file.
pub fn read_elements(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<ElementSet>> {
    source.each_file(|file| {
        file.parse(warnings, |text, warnings| {
            let sets = match omm::read(text, warnings)? {
                Some(sets) => sets,
                None => tle::read(text, warnings)?,
            };
            if sets.is_empty() {
                return Err(Error::input("it holds no element sets").hint("give a TLE or OMM file"));
            }
            Ok(sets)
        })
    })
}

fn title(set: &ElementSet) -> String {
    set.name
        .clone()
        .or(set.catalogue_number.map(|n| n.to_string()))
        .unwrap_or_else(|| "unnamed".to_owned())
}

/// The sets of the `wanted` names or catalogue numbers; all of them if none is named.
///
/// Case is ignored, and `*` matches any run of characters. If no name matches whole,
/// `ISS` or `ZARYA` matches `ISS (ZARYA)`.
pub fn keep_named(mut sets: Vec<ElementSet>, wanted: &[String]) -> Result<Vec<ElementSet>> {
    if wanted.is_empty() {
        return Ok(sets);
    }
    let titles: Vec<String> = sets.iter().map(title).collect();
    let mut keep = vec![false; sets.len()];
    for word in wanted.iter().map(|word| word.trim()) {
        let number = catalogue_number(word);
        let same = |name: &str| fits(word, name);
        let matching =
            |test: &dyn Fn(usize) -> bool| (0..sets.len()).filter(|k| test(*k)).collect::<Vec<_>>();
        let mut found = matching(&|k| {
            same(&titles[k]) || number.is_some() && sets[k].catalogue_number == number
        });
        if found.is_empty() {
            found = matching(&|k| titles[k].split(['(', ')']).any(same));
        }
        if found.is_empty() || word.is_empty() {
            return Err(Error::unknown("satellite", word, titles.iter().map(String::as_str)));
        }
        found.into_iter().for_each(|k| keep[k] = true);
    }
    let mut keep = keep.into_iter();
    sets.retain(|_| keep.next().unwrap_or(false));
    Ok(sets)
}

/// One satellite for each object, from its set nearest the span.
///
/// Warns of stale sets and of decay. A set that SGP4 refuses is left out, unless it is the only one.
pub fn choose_satellites(
    sets: &[ElementSet],
    span: Span,
    warnings: &mut Vec<String>,
) -> Result<Vec<Satellite>> {
    let middle = after(span.start(), span.duration_s() / 2.0);
    let distance = |set: &ElementSet| seconds_between(set.epoch, middle).abs();
    let (mut index, mut chosen) = (HashMap::new(), Vec::<(&ElementSet, usize)>::new());
    for set in sets {
        let object = set.catalogue_number.ok_or_else(|| title(set));
        let at = *index.entry(object).or_insert(chosen.len());
        match chosen.get_mut(at) {
            Some((nearest, count)) => {
                *count += 1;
                if distance(set) < distance(nearest) {
                    *nearest = set;
                }
            }
            None => chosen.push((set, 1)),
        }
    }
    let label = |(set, _): &(&ElementSet, _)| Label {
        name: title(set),
        qualifier: set.catalogue_number.map(|n| n.to_string()),
    };
    let (mut satellites, mut several, mut stale) = (Vec::new(), Vec::new(), Vec::new());
    let (mut refused, mut short_lived) = (Vec::new(), Vec::new());
    for (name, &(set, count)) in make_unique(chosen.iter().map(label).collect()).iter().zip(&chosen)
    {
        let satellite = match Satellite::from_elements(name, set) {
            Ok(satellite) => satellite,
            Err(error) if chosen.len() == 1 => return Err(error.at(format!("satellite {name}"))),
            Err(error) => {
                refused.push(format!("left out {name}: {error}"));
                continue;
            }
        };
        let days_off = (distance(set) + span.duration_s() / 2.0) / DAY_S;
        several.extend((count > 1).then(|| format!("{name} at {} of {count}", brief(set.epoch))));
        stale.extend((days_off > STALE_DAYS).then(|| format!("{name} {days_off:.0} days")));
        short_lived.extend(lifetime_warning(&satellite, set, span));
        satellites.push(satellite);
    }
    warn_of_all(warnings, refused, "element sets are of no use to SGP4");
    warn_of_all(warnings, short_lived, "satellites are not in orbit for the whole span");
    if !several.is_empty() {
        let (count, list) = (several.len(), first_few(&several));
        warnings.push(format!(
            "{count} satellites have several element sets; using the one nearest the span ({list})"
        ));
    }
    if !stale.is_empty() {
        let (count, list) = (stale.len(), first_few(&stale));
        warnings.push(format!(
            "the span reaches more than {STALE_DAYS} days from the epoch of {count} satellites \
             ({list}); expect errors of tens of km"
        ));
    }
    if satellites.is_empty() && !sets.is_empty() {
        return Err(Error::input("SGP4 can use none of the element sets"));
    }
    Ok(satellites)
}

fn lifetime_warning(satellite: &Satellite, set: &ElementSet, span: Span) -> Option<String> {
    let name = satellite.name();
    if let Some(time) = satellite.decay(span.end()) {
        let when = if time <= span.start() { ", before the span begins" } else { "" };
        return Some(format!(
            "{name} decays at {}{when}; it has no windows after that",
            brief(time)
        ));
    }
    let is_late = span.start() < set.epoch && satellite.state(span.start()).is_none();
    is_late.then(|| {
        format!(
            "SGP4 cannot take {name} back to the start of the span; it has no windows until it can"
        )
    })
}
