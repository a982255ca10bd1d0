//! A study's targets and stations.

use std::collections::HashSet;

use blastoff::formats::{Place, PlaceOptions, cluster, read_places, read_risk_areas};
use blastoff::stochastic::draw_from_areas;
use blastoff::{Error, Result, limits};

use super::Loader;
use crate::settings::Inputs;

pub fn read_stations(files: &Option<Vec<String>>, loader: &mut Loader) -> Result<Vec<Place>> {
    let mut options = PlaceOptions::default();
    options.stations = true;
    read_places(&loader.open("stations", files)?, &options, &mut loader.warnings)
}

pub(super) fn stations(inputs: &Inputs, loader: &mut Loader) -> Result<Vec<Place>> {
    let mut stations = read_stations(&inputs.stations, loader)?;
    // "NASA" selects both "NASA DSN" and "NASA NEN".
    let belongs = |station: &Place, wanted: &String| {
        let same = |name: &str| name.eq_ignore_ascii_case(wanted);
        station.provider.as_deref().is_some_and(|own| same(own) || own.split(' ').any(same))
    };
    if let Some(wanted) = inputs.providers.as_ref().filter(|wanted| !wanted.is_empty()) {
        if let Some(unknown) =
            wanted.iter().find(|name| !stations.iter().any(|own| belongs(own, name)))
        {
            return Err(match stations.iter().all(|station| station.provider.is_none()) {
                true => Error::input("these stations have no providers")
                    .hint("add --stations builtin:world"),
                false => Error::unknown(
                    "provider",
                    unknown,
                    stations.iter().filter_map(|own| own.provider.as_deref()),
                ),
            });
        }
        stations.retain(|station| wanted.iter().any(|name| belongs(station, name)));
    }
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

/// The targets, and how many at the front of them are synthetic.
pub(super) fn targets(
    inputs: &Inputs,
    stations: &[Place],
    loader: &mut Loader,
) -> Result<(Vec<Place>, usize)> {
    let mut options = PlaceOptions::default();
    options.filters =
        inputs.filters.iter().flatten().map(|text| text.parse()).collect::<Result<_>>()?;
    options.date_order = inputs.date_order;
    let mut real =
        read_places(&loader.open("targets", &inputs.targets)?, &options, &mut loader.warnings)?;
    if let Some(distance_km) = inputs.cluster_km {
        real = cluster(real, distance_km)?;
    }
    let mut targets = synthetic_fires(inputs, loader)?;
    let synthetic = targets.len();
    targets.append(&mut real);
    let mut taken: HashSet<String> = stations.iter().map(|station| station.id.clone()).collect();
    for target in &mut targets {
        while !taken.insert(target.id.clone()) {
            target.id.push_str(" (target)");
        }
    }
    Ok((targets, synthetic))
}

fn synthetic_fires(inputs: &Inputs, loader: &mut Loader) -> Result<Vec<Place>> {
    let mut named = Vec::new();
    for source in loader.open("risk areas", &inputs.risk_areas)? {
        named.extend(read_risk_areas(&source, &mut loader.warnings)?);
    }
    if named.is_empty() {
        return Ok(Vec::new());
    }
    let (names, areas): (Vec<_>, Vec<_>) = named.into_iter().unzip();
    let count = inputs.draws.unwrap_or_default();
    limits::check("draws", count.into(), limits::SITES, "lower --draws")?;
    let drawn =
        draw_from_areas(&areas, count as usize, inputs.draw_seed.unwrap_or_default().into())?;
    let fire = |(number, (area, position)): (u32, (usize, _))| {
        Place::new(&format!("synthetic-{number:03} {}", names[area]), position)
    };
    Ok((1..).zip(drawn).map(fire).collect())
}
