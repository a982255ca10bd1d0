//! What the moving map is given. script/data.js has its types.

mod compact;
mod fires;
mod measures;

use std::collections::HashSet;

use serde::Serialize;
use serde_json::{Value, json};

use self::compact::{position, rounded, short};
use super::mapped::Mapped;
use super::outline::degrees;
use super::results::Results;
use super::view::Extent;
use super::{land, script};
use crate::Result;
use crate::earth::{Grid, MEAN_RADIUS_KM};
use crate::formats::Place;
use crate::pipeline::summary::{counted, duration};
use crate::playback::{GroundTrack, Playback, Subpoint};
use crate::study::{GriddedRegion, Study};
use crate::time;

/// Limits that keep the page small and quick.
const MOST_CELLS: usize = 20_000;
const MOST_FIRES: usize = 5000;
const MOST_STORMS: usize = 400;
const MOST_FIXES: usize = 40;
const MOST_STATIONS: usize = 2000;

#[derive(Serialize)]
pub(super) struct Explorer {
    /// Safe in a `script` element.
    data: String,
    caption: String,
}

impl Explorer {
    pub fn new(study: &Study, results: &Results, mapped: &Mapped) -> Result<Self> {
        let (playback, targets) = (&mapped.playback, study.targets());
        let mut caption = caption(playback, results.leading_system().is_some());
        let first_cell = targets.len() - study.region().map_or(0, |region| region.points);
        let (storms, fires): (Vec<usize>, Vec<usize>) =
            (0..first_cell).partition(|target| targets[*target].is_storm());
        let mut thinned = |all: Vec<usize>, most: usize, noun: &str| -> Vec<usize> {
            let stride = all.len().div_ceil(most).max(1);
            caption.extend((stride > 1).then(|| format!(" One {noun} in {stride} is drawn.")));
            all.into_iter().step_by(stride).collect()
        };
        let (fires, storms) =
            (thinned(fires, MOST_FIRES, "fire"), thinned(storms, MOST_STORMS, "storm"));
        let cells = study.region().map(|region| cells(region, targets, &mut caption));
        let cells = cells.transpose()?.unwrap_or_default();

        let measures = measures::all(study, results, mapped.has_alert_times);
        let row = |target: usize, shape: &[f64]| {
            let name = if target < first_cell { &targets[target].id } else { "" };
            let [longitude, latitude] = position(targets[target].position());
            let figures: Vec<_> = measures.iter().map(|measure| measure.at(target)).collect();
            json!([short(name), longitude, latitude, figures, shape])
        };
        let home = home(study, mapped);
        let satellites = (playback.satellites.iter().zip(&playback.tracks))
            .map(|(satellite, track)| satellite_data(satellite.name(), track));
        let data = json!({
            "start": time::format(playback.span.start()),
            "duration_s": playback.span.duration_s(),
            "step_s": playback.step_s,
            "home": home,
            "land": land::rings(home),
            "measures": measures,
            "cells": cells.iter().map(|(target, bounds)| row(*target, bounds)).collect::<Value>(),
            "fires": fires.iter().map(|target| row(*target, &[])).collect::<Value>(),
            "storms": storms.iter().map(|target| row(*target, &storm_track(&targets[*target]))).collect::<Value>(),
            "stations": stations(study, mapped),
            "satellites": satellites.collect::<Value>(),
            "examples": fires::examples(playback),
        });
        Ok(Self { data: script::embedded(&data), caption })
    }
}

fn caption(playback: &Playback, is_of_system: bool) -> String {
    let (all, drawn) = (playback.satellites.len(), playback.tracks.len());
    let satellites = match drawn < all {
        true => format!("the first {drawn} of {all} satellites"),
        false => counted(all, "satellite"),
    };
    let (what, example) = match is_of_system {
        true => (" as they answer one scenario", "Only that scenario's fire can be followed."),
        false => ("", "A fire that you follow is one example, and no average."),
    };
    format!(
        "It plays {} of {satellites}{what}. Green is what a sensor can reach. Triangles are stations, \
         filled if chosen, and a blue line joins one to a satellite in view. {example}",
        duration(playback.span.duration_s() / 60.0)
    )
}

/// A region fills the view. Other targets share it with the chosen stations.
fn home(study: &Study, mapped: &Mapped) -> Extent {
    let is_shown =
        |station: &&Place| study.region().is_none() && mapped.chosen.contains(&station.id);
    let places = study.targets().iter().chain(study.stations().iter().filter(is_shown));
    Extent::around(&places.map(|place| degrees(place.position())).collect::<Vec<_>>())
}

/// The number and the bounds of each cell. Of too fine a grid, one stands for its neighbours.
fn cells(
    region: &GriddedRegion,
    targets: &[Place],
    caption: &mut String,
) -> Result<Vec<(usize, [f64; 4])>> {
    let widening = (region.points as f64 / MOST_CELLS as f64).sqrt().ceil();
    let grid = Grid::new(widening * region.grid.spacing_km())?;
    if widening > 1.0 {
        let km = grid.spacing_km();
        *caption += &format!(" Each cell of {km:.1} km shows one of the finer cells in it.");
    }
    let mut taken = HashSet::new();
    let cell = |target: usize| {
        let (longitude, latitude) = degrees(targets[target].position());
        let cell = grid.cell(latitude, longitude);
        taken.insert(cell).then(|| (target, grid.bounds_deg(cell).map(rounded)))
    };
    Ok((targets.len() - region.points..targets.len()).filter_map(cell).collect())
}

fn storm_track(storm: &Place) -> Vec<f64> {
    let fixes = storm.track().iter().step_by(storm.track().len().div_ceil(MOST_FIXES));
    fixes.flat_map(|fix| position(fix.position)).collect()
}

fn satellite_data(name: &str, GroundTrack { points, contacts, .. }: &GroundTrack) -> Value {
    let hundredths = |Subpoint { position, reach_km, .. }: Subpoint| {
        let reach_deg = (reach_km / MEAN_RADIUS_KM).to_degrees();
        [position.longitude_deg(), position.latitude_deg(), reach_deg]
            .map(|angle| Some((100.0 * angle).round() as i32))
    };
    let track = points.iter().flat_map(|point| point.map_or([None; 3], hundredths));
    let contacts = contacts.iter().flat_map(|one| {
        let (start_s, end_s) = (one.start_s.floor() as usize, one.end_s.ceil() as usize);
        [one.station, start_s, end_s - start_s]
    });
    json!({"name": short(name), "track": track.collect::<Vec<_>>(), "contacts": contacts.collect::<Vec<_>>()})
}

/// Those of the network come first, as the contacts number them.
fn stations(study: &Study, Mapped { playback, chosen, .. }: &Mapped) -> Value {
    let mut in_view = vec![(0, 0.0); playback.stations.len()];
    for contact in playback.tracks.iter().flat_map(|track| &track.contacts) {
        let (count, total_s) = &mut in_view[contact.station];
        (*count, *total_s) = (*count + 1, *total_s + contact.end_s - contact.start_s);
    }
    let network: HashSet<&str> = playback.stations.iter().map(|one| one.id.as_str()).collect();
    let others = study.stations().iter().filter(|one| !network.contains(one.id.as_str()));
    let data = |(number, station): (usize, &Place)| {
        let mut facts =
            Vec::from_iter(station.provider.iter().map(|name| ("Provider", short(name))));
        facts.push(("Mask", format!("{}°", study.mask_deg(station))));
        facts.extend(station.cost.map(|cost| ("Cost", cost.to_string())));
        if let Some((count, total_s)) = in_view.get(number) {
            facts.push(("Passes in the time played", count.to_string()));
            facts.push(("Their minutes in all", format!("{:.0}", total_s / 60.0)));
        }
        json!({
            "name": short(&station.id),
            "at": position(station.position()),
            "is_chosen": chosen.contains(&station.id),
            "facts": facts,
        })
    };
    playback.stations.iter().chain(others.take(MOST_STATIONS)).enumerate().map(data).collect()
}
