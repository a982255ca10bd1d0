//! A study's targets and stations.

use std::collections::HashSet;

use super::inputs::Inputs;
use super::origins::{Loader, Role};
use crate::formats::{Place, PlaceOptions, Wanted, cluster, first_few, read_risk_areas_with};
use crate::stochastic::draw_from_areas;
use crate::time::{DAY_S, Span, after, seconds_between};
use crate::words::counted;
use crate::{Error, Result, limits};

/// How the id of a drawn fire begins, so that it is known for one in any table.
pub(crate) const SYNTHETIC_PREFIX: &str = "synthetic-";

pub(super) fn stations(inputs: &Inputs, loader: &mut Loader) -> Result<Vec<Place>> {
    let mut stations = loader.stations(&inputs.stations)?;
    keep_providers(&mut stations, &inputs.providers)?;
    let unpriced: Vec<&Place> = stations.iter().filter(|station| station.cost.is_none()).collect();
    if let Some(first) = unpriced.first().filter(|_| unpriced.len() < stations.len()) {
        loader.warnings.push(format!(
            "{} stations, such as {}, have no cost and count as costing 1",
            unpriced.len(),
            first.id
        ));
    }
    Ok(stations)
}

fn keep_providers(stations: &mut Vec<Place>, wanted: &[String]) -> Result<()> {
    if wanted.is_empty() {
        return Ok(());
    }
    let providers = || stations.iter().filter_map(|station| station.provider.as_deref());
    if providers().next().is_none() {
        return Err(
            Error::input("these stations have no providers").hint("add --stations builtin:world")
        );
    }
    // "NASA" selects both "NASA DSN" and "NASA NEN".
    let selects = |name: &str, provider: &str| {
        provider.split(' ').chain([provider]).any(|word| word.eq_ignore_ascii_case(name))
    };
    let is_known = |name: &str| providers().any(|provider| selects(name, provider));
    if let Some(unknown) = wanted.iter().find(|name| !is_known(name)) {
        return Err(Error::unknown("provider", unknown, providers()));
    }
    let is_wanted = |provider: &str| wanted.iter().any(|name| selects(name, provider));
    stations.retain(|station| station.provider.as_deref().is_some_and(is_wanted));
    Ok(())
}

/// The fires and storms in the target files.
pub(super) fn real_targets(
    inputs: &Inputs,
    wanted: Wanted,
    loader: &mut Loader,
) -> Result<Vec<Place>> {
    let options = PlaceOptions {
        filters: inputs.parsed_filters()?,
        shares_filters: inputs.has_region_file(),
        date_order: inputs.date_order,
        kind: inputs.target_kind,
        wanted,
        ..PlaceOptions::default()
    };
    let targets = loader.places(Role::Targets, &inputs.targets, options)?;
    match inputs.cluster_km {
        Some(distance_km) => cluster(targets, distance_km),
        None => Ok(targets),
    }
}

/// The fires whose time of discovery is known, and a span that holds what a hindcast looks at.
pub(super) fn discovered_fires(inputs: &Inputs, loader: &mut Loader) -> Result<(Vec<Place>, Span)> {
    let wanted = Wanted { size: true, discovery: true, cloud: inputs.cloud.is_some() };
    let (fires, others): (Vec<Place>, Vec<Place>) = real_targets(inputs, wanted, loader)?
        .into_iter()
        .partition(|target| target.fire.discovered.is_some());
    let times = || fires.iter().filter_map(|fire| fire.fire.discovered);
    let Some((first, last)) = times().min().zip(times().max()) else {
        return Err(Error::input("a hindcast needs real fires, each with its time of discovery")
            .hint(
                "give --targets a file with the columns latitude, longitude, discovered and acres",
            ));
    };
    if !others.is_empty() {
        let ids: Vec<&str> = others.iter().map(|other| other.id.as_str()).collect();
        loader.warnings.push(format!(
            "left out {} with no time of discovery ({})",
            counted(ids.len(), "target"),
            first_few(&ids)
        ));
    }
    if times().all(|time| time.timestamp() % 86_400 == 0) {
        loader.warnings.push(
            "the fires' times of discovery are dates alone, and are taken as midnight in UTC; the \
             shares within an hour then mean nothing"
                .to_owned(),
        );
    }
    let start = after(first, -60.0 * inputs.detection_model.discovery_delay_min);
    let span = Span::days(start, seconds_between(start, last) / DAY_S + 2.0).map_err(|error| {
        error.at("the fires' discoveries").hint("keep fewer years with --where")
    })?;
    Ok((fires, span))
}

/// The fires drawn from the risk areas.
pub(super) fn synthetic_fires(inputs: &Inputs, loader: &mut Loader) -> Result<Vec<Place>> {
    let mut named = Vec::new();
    let mut readings = Vec::new();
    for source in loader.open(Role::RiskAreas, &inputs.risk_areas)? {
        let (areas, reading) =
            read_risk_areas_with(&source, &loader.columns, &mut loader.warnings)?;
        named.extend(areas);
        readings.push(reading);
    }
    loader.note(readings);
    if named.is_empty() {
        return Ok(Vec::new());
    }
    let (names, areas): (Vec<_>, Vec<_>) = named.into_iter().unzip();
    limits::check("draws", inputs.draws.into(), limits::SITES, "lower --draws")?;
    let drawn = draw_from_areas(&areas, inputs.draws as usize, inputs.draw_seed.into())?;
    let fire = |(number, (area, position)): (u32, (usize, _))| {
        Place::new(&format!("{SYNTHETIC_PREFIX}{number:03} {}", names[area]), position)
    };
    Ok((1..).zip(drawn).map(fire).collect())
}

/// The access table knows a site by its id alone, so no target may share one with a station.
pub(super) fn make_ids_distinct(targets: &mut [Place], stations: &[Place]) {
    let mut taken: HashSet<String> = stations.iter().map(|station| station.id.clone()).collect();
    for target in targets {
        while !taken.insert(target.id.clone()) {
            target.id.push_str(" (target)");
        }
    }
}
