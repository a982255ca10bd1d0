//! The still map, for print and for a page with no script: coastlines, targets, stations with their footprints, and ground tracks.

use std::collections::BTreeSet;

use serde_json::json;

use super::mapped::Mapped;
use super::outline::{self, Line, degrees};
use super::template::{Figure, render};
use super::view::{BORDER, MARGIN, View};
use crate::Result;
use crate::formats::Place;
use crate::study::{Study, atlas};
use crate::time::Span;

const WIDTH: f64 = 1000.0;
/// Limits that keep the page small and the map readable.
const MOST_STORMS: usize = 400;
const MOST_TRACKS: usize = 3;
const TRACK_DAYS: f64 = 0.5;

pub(super) fn draw(study: &Study, Mapped { playback, chosen: ids, .. }: &Mapped) -> Result<Figure> {
    let (satellites, start) = (&playback.satellites, playback.span.start());
    let is_chosen = |station: &&Place| ids.contains(&station.id);
    let (chosen, others): (Vec<&Place>, Vec<&Place>) = study.stations().iter().partition(is_chosen);
    let (fires, storms): (Vec<&Place>, Vec<&Place>) =
        study.targets().iter().partition(|place| !place.is_storm());
    let day = Span::days(start, study.span().duration_days().min(TRACK_DAYS))?;
    let heights: Vec<f64> = satellites[0]
        .states(day, 300.0)
        .map(|(time, state)| state.geodetic(time).height_m() / 1000.0)
        .collect();
    let altitude_km = heights.iter().sum::<f64>() / heights.len().max(1) as f64;
    let footprint = |station: &&Place| {
        outline::footprint(station.position(), study.mask_deg(station), altitude_km)
    };
    let footprints: Vec<Line> = chosen.iter().map(footprint).collect();
    let stride = storms.len().div_ceil(MOST_STORMS).max(1);
    let track = |storm: &&Place| {
        outline::unwrap(storm.track().iter().map(|fix| degrees(fix.position)).collect())
    };
    let storm_lines: Vec<Line> = storms.iter().step_by(stride).map(track).collect();
    let tracks: Vec<Line> = satellites
        .iter()
        .take(MOST_TRACKS)
        .flat_map(|satellite| outline::ground_track(satellite, day))
        .collect();

    let places = fires.iter().chain(&chosen).chain(&others).map(|place| degrees(place.position()));
    let view = View::around(
        &places.chain(storm_lines.iter().chain(&footprints).flatten().copied()).collect::<Vec<_>>(),
        WIDTH,
    );
    // Fires that would be drawn on top of each other are drawn once.
    let region = study.region();
    let fires = &fires[..fires.len() - region.map_or(0, |region| region.points)];
    let dots: BTreeSet<_> = fires
        .iter()
        .map(|place| view.point(degrees(place.position())))
        .map(|(x, y)| (2 * (x / 2.0).round() as i32, 2 * (y / 2.0).round() as i32))
        .collect();
    let marks = |stations: &[&Place]| {
        stations
            .iter()
            .map(|place| (view.point(degrees(place.position())), place.id.clone()))
            .collect::<Vec<_>>()
    };
    let fire_label = match study.synthetic_targets() {
        0 => "fire",
        all if all == fires.len() => "synthetic fire",
        _ => "fire, some synthetic",
    };
    let values = json!({
        "left": MARGIN, "right": view.right(), "bottom": view.bottom(),
        "meridians": view.grid(true), "parallels": view.grid(false),
        "land": view.outline(&atlas::coastlines()), "tracks": view.path(&tracks), "storms": view.path(&storm_lines),
        "region": region.map(|region| view.outline(&region.region)).unwrap_or_default(),
        "footprints": footprints.iter().map(|line| (view.path([line]), view.path([&outline::rim(line)]))).collect::<Vec<_>>(),
        "fires": dots.iter().map(|(x, y)| format!("M{x} {y}h.1")).collect::<String>(), "fire_label": fire_label,
        "others": marks(&others[..others.len().min(5000)]), "chosen": labelled(marks(&chosen)),
    });
    let mut caption = format!(
        "{} and the candidate stations, with the first {:.0} hours of ground track",
        study.describe_targets(),
        24.0 * day.duration_days()
    );
    caption += &if satellites.len() > MOST_TRACKS {
        format!(" of the first {MOST_TRACKS} satellites.")
    } else {
        ".".to_owned()
    };
    if !chosen.is_empty() {
        caption += &format!(
            " A footprint is where a satellite at {altitude_km:.0} km is in view; the projection stretches it towards the poles."
        );
    }
    if region.is_some() {
        caption += " The grid's region is shaded orange.";
    }
    if stride > 1 {
        caption += &format!(" One storm in {stride} is drawn.");
    }
    let svg = render(include_str!("map.svg"), &values)?;
    Ok(Figure { name: "map", caption, svg, designs: Vec::new() })
}

/// Gives each mark a place for its name that is inside the map and clear of the names before it.
fn labelled(marks: Vec<((f64, f64), String)>) -> Vec<serde_json::Value> {
    let mut taken: Vec<(f64, f64, f64)> = Vec::new();
    let place = |((x, y), name): ((f64, f64), String)| {
        let half = (5.2 * name.chars().count() as f64).min(400.0);
        let centre = x.clamp(MARGIN + half, WIDTH - BORDER - half);
        let is_clear = |line: &f64| {
            let misses = |(other_centre, other_line, other_half): &(f64, f64, f64)| {
                (other_line - line).abs() > 18.0
                    || (other_centre - centre).abs() > other_half + half
            };
            *line > 24.0 && taken.iter().all(misses)
        };
        let line =
            [y - 13.0, y + 26.0, y - 32.0, y + 45.0].into_iter().find(is_clear).unwrap_or(y + 26.0);
        taken.push((centre, line, half));
        json!({"x": x, "y": y, "name": name, "label_x": centre.round(), "label_y": line.round()})
    };
    marks.into_iter().map(place).collect()
}
