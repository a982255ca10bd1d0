//! From element files to satellites: which ones, and what to beware of.

use std::collections::HashMap;

use super::ids::{Label, make_unique};
use super::source::{Source, first_few};
use super::tle::catalogue_number;
use super::{omm, tle};
use crate::orbit::{ElementSet, Satellite};
use crate::time::{Span, after, brief};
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

/// One satellite for each object, which flies on whichever of its sets is nearest in time.
///
/// Warns of stale sets and of decay. A set that SGP4 refuses is left out, unless it is the only one.
pub fn choose_satellites(
    sets: &[ElementSet],
    span: Span,
    warnings: &mut Vec<String>,
) -> Result<Vec<Satellite>> {
    let (mut index, mut objects) = (HashMap::new(), Vec::<Vec<&ElementSet>>::new());
    for set in sets {
        let object = set.catalogue_number.ok_or_else(|| title(set));
        let at = *index.entry(object).or_insert(objects.len());
        objects.resize_with(objects.len().max(at + 1), Vec::new);
        objects[at].push(set);
    }
    // A satellite is often renamed in its first weeks.
    let middle = after(span.start(), span.duration_s() / 2.0);
    let label = |sets: &Vec<&ElementSet>| {
        let set = sets.iter().min_by_key(|set| (set.epoch - middle).abs()).unwrap_or(&sets[0]);
        Label { name: title(set), qualifier: set.catalogue_number.map(|n| n.to_string()) }
    };
    let names = make_unique(objects.iter().map(label).collect());
    let (mut satellites, mut refused, mut rivals) = (Vec::new(), Vec::new(), Vec::new());
    let mut short_lived = Vec::new();
    for (name, mut history) in names.iter().zip(objects) {
        if history.len() > 1 {
            history.retain(|set| {
                let at = brief(set.epoch);
                let left_out = |error| format!("left out the set of {name} at {at}: {error}");
                set.check().map_err(|error| refused.push(left_out(error))).is_ok()
            });
            rivals.extend(rival_warning(name, &history));
        }
        match Satellite::from_history(name, &history) {
            Ok(satellite) => {
                short_lived.extend(lifetime_warning(&satellite, span));
                satellites.push(satellite);
            }
            Err(error) if sets.len() == 1 => return Err(error.at(format!("satellite {name}"))),
            Err(error) => refused.push(format!("left out {name}: {error}")),
        }
    }
    warn_of_all(warnings, refused, "element sets are of no use to SGP4");
    warn_of_all(warnings, short_lived, "satellites are not in orbit for the whole span");
    warn_of_all(warnings, rivals, "satellites have different sets at one epoch");
    warn_of_old_elements(&satellites, span, warnings);
    if satellites.is_empty() && !sets.is_empty() {
        return Err(Error::input("SGP4 can use none of the element sets"));
    }
    Ok(satellites)
}

/// Names the `satellites` for which some part of the span is far from every epoch.
pub(crate) fn warn_of_old_elements(
    satellites: &[Satellite],
    span: Span,
    warnings: &mut Vec<String>,
) {
    let if_stale = |satellite: &Satellite| {
        let days = satellite.longest_element_age_days(span.start(), span.duration_s())?;
        (days > STALE_DAYS).then(|| format!("{} {days:.0} days", satellite.name()))
    };
    let stale: Vec<String> = satellites.iter().filter_map(if_stale).collect();
    if !stale.is_empty() {
        let (count, list) = (stale.len(), first_few(&stale));
        warnings.push(format!(
            "the span reaches more than {STALE_DAYS} days from the epoch of {count} satellites \
             ({list}); expect errors of tens of km"
        ));
    }
}

/// Of two sets at one epoch only one can serve, which matters if they put the satellite apart.
fn rival_warning(name: &str, history: &[&ElementSet]) -> Option<String> {
    const APART_KM: f64 = 1.0;
    let mut sets = history.to_vec();
    sets.sort_by_key(|set| set.epoch);
    let differ = |pair: &&[&ElementSet]| {
        let position =
            |set| Some(Satellite::from_elements(name, set).ok()?.state(pair[0].epoch)?.position());
        pair[0].shares_epoch_with(pair[1])
            && position(pair[0])
                .zip(position(pair[1]))
                .is_none_or(|(a, b)| (a - b).norm() > APART_KM)
    };
    let epoch = brief(sets.windows(2).find(differ)?[0].epoch);
    Some(format!("{name} has different element sets at {epoch}; the first is used"))
}

fn lifetime_warning(satellite: &Satellite, span: Span) -> Option<String> {
    let name = satellite.name();
    if let Some(time) = satellite.decay(span.end()) {
        let when = if time <= span.start() { ", before the span begins" } else { "" };
        return Some(format!(
            "{name} decays at {}{when}; it has no windows after that",
            brief(time)
        ));
    }
    match satellite.present(span)[..] {
        [(0.0, end_s), ..] if end_s < span.duration_s() => Some(format!(
            "SGP4 fails for {name} at {}; it has no windows until a later set takes over",
            brief(after(span.start(), end_s))
        )),
        [(0.0, _), ..] => None,
        _ => Some(format!(
            "SGP4 cannot take {name} back to the start of the span; it has no windows until it can"
        )),
    }
}
