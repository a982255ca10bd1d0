//! The map: coastlines, targets, stations with their footprints, and ground tracks.

use std::collections::BTreeSet;
use std::fmt::Write;

use blastoff::Result;
use blastoff::earth::longitude_near;
use blastoff::formats::Place;
use blastoff::networks::Selection;
use blastoff::study::{Study, atlas};
use blastoff::time::Span;
use serde_json::json;

use super::outline::{self, Line, degrees};
use super::template::{Figure, render};

const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 52.0;
/// Limits that keep the page small and the map readable.
const MOST_STORMS: usize = 400;
const MOST_TRACKS: usize = 3;
const TRACK_DAYS: f64 = 0.5;

/// A rectangle of longitude and latitude, drawn to one scale in both.
struct View {
    west: f64,
    east: f64,
    south: f64,
    north: f64,
}

impl View {
    /// The least view that holds `points`, whichever side of the date line they lie on.
    fn around(points: &[(f64, f64)]) -> Self {
        let mut longitudes: Vec<f64> =
            points.iter().map(|point| point.0.rem_euclid(360.0)).collect();
        longitudes.sort_by(f64::total_cmp);
        longitudes.extend(longitudes.first().map(|first| first + 360.0));
        let gap = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let (middle, width) = gap.map_or((0.0, 360.0), |gap| {
            (0.5 * (gap[0] + gap[1]) + 180.0, 376.0 - (gap[1] - gap[0]))
        });
        let (south, north) = points.iter().fold((90.0_f64, -90.0_f64), |(south, north), at| {
            (south.min(at.1 - 6.0), north.max(at.1 + 6.0))
        });
        let width = width.max(1.7 * (north - south)).max(90.0);
        if width > 300.0 {
            return Self { west: -180.0, east: 180.0, south: -90.0, north: 90.0 };
        }
        let height = (north - south).max(0.4 * width).min(180.0);
        let south = (0.5 * (south + north - height)).clamp(-90.0, 90.0 - height);
        Self {
            west: middle - width / 2.0,
            east: middle + width / 2.0,
            south,
            north: south + height,
        }
    }

    fn pixel(&self, (longitude, latitude): (f64, f64)) -> (f64, f64) {
        let scale = (WIDTH - MARGIN - 8.0) / (self.east - self.west);
        (
            ((MARGIN + (longitude - self.west) * scale) * 10.0).round() / 10.0,
            ((8.0 + (self.north - latitude) * scale) * 10.0).round() / 10.0,
        )
    }

    fn point(&self, (longitude, latitude): (f64, f64)) -> (f64, f64) {
        self.pixel((longitude_near(longitude, 0.5 * (self.west + self.east)), latitude))
    }

    /// SVG path data for each line, once for every turn of the globe on which it shows.
    fn path<'a>(&self, lines: impl IntoIterator<Item = &'a Line>) -> String {
        let mut data = String::new();
        for line in lines {
            let (low, high) =
                line.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| {
                    (low.min(at.0), high.max(at.0))
                });
            for turn in ((self.west - high) / 360.0).ceil() as i32
                ..=((self.east - low) / 360.0).floor() as i32
            {
                let mut pixels: Line = line
                    .iter()
                    .map(|at| self.pixel((at.0 + 360.0 * f64::from(turn), at.1)))
                    .collect();
                pixels.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.6);
                for (k, (x, y)) in pixels.iter().enumerate() {
                    let _ = write!(data, "{}{x} {y}", if k == 0 { 'M' } else { ' ' });
                }
            }
        }
        data
    }

    /// The meridians or the parallels in view, each with its pixel and its name.
    fn grid(&self, meridians: bool) -> Vec<(f64, String)> {
        let step = if self.east - self.west > 150.0 { 30.0 } else { 15.0 };
        let (low, high, sides) = if meridians {
            (self.west + 4.0, self.east - 4.0, ["W", "", "E"])
        } else {
            (self.south + 2.0, self.north - 2.0, ["S", "", "N"])
        };
        let line = |k: i32| {
            let (angle, pixel) = (
                longitude_near(step * f64::from(k), 0.0),
                self.pixel((step * f64::from(k), step * f64::from(k))),
            );
            let side = if angle % 180.0 == 0.0 { 1 } else { 2 * usize::from(angle > 0.0) };
            (if meridians { pixel.0 } else { pixel.1 }, format!("{}°{}", angle.abs(), sides[side]))
        };
        ((low / step).ceil() as i32..=(high / step).floor() as i32).map(line).collect()
    }
}

pub(super) fn draw(study: &Study, selection: Option<&Selection>) -> Result<Figure> {
    let is_chosen = |station: &&Place| {
        selection
            .is_some_and(|selection| selection.answer.performance.stations.contains(&station.id))
    };
    let (chosen, others): (Vec<&Place>, Vec<&Place>) = study.stations().iter().partition(is_chosen);
    let (fires, storms): (Vec<&Place>, Vec<&Place>) =
        study.targets().iter().partition(|place| !place.is_storm());
    let day = Span::days(study.span().start(), study.span().duration_days().min(TRACK_DAYS))?;
    let heights: Vec<f64> = study.satellites()[0]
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
    let tracks: Vec<Line> = study
        .satellites()
        .iter()
        .take(MOST_TRACKS)
        .flat_map(|satellite| outline::ground_track(satellite, day))
        .collect();

    let places = fires.iter().chain(&chosen).chain(&others).map(|place| degrees(place.position()));
    let view = View::around(
        &places.chain(storm_lines.iter().chain(&footprints).flatten().copied()).collect::<Vec<_>>(),
    );
    // Fires that would be drawn on top of each other are drawn once.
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
        "left": MARGIN, "right": WIDTH - 8.0, "bottom": view.pixel((0.0, view.south)).1,
        "meridians": view.grid(true), "parallels": view.grid(false),
        "land": view.path(outline::rings(&atlas::coastlines())), "tracks": view.path(&tracks), "storms": view.path(&storm_lines),
        "footprints": footprints.iter().map(|line| (view.path([line]), view.path([&outline::rim(line)]))).collect::<Vec<_>>(),
        "fires": dots.iter().map(|(x, y)| format!("M{x} {y}h.1")).collect::<String>(), "fire_label": fire_label,
        "others": marks(&others[..others.len().min(5000)]), "chosen": labelled(marks(&chosen)),
    });
    let mut caption = format!(
        "{} and the candidate stations, with the first {:.0} hours of ground track",
        study.describe_targets(),
        24.0 * day.duration_days()
    );
    caption += &if study.satellites().len() > MOST_TRACKS {
        format!(" of the first {MOST_TRACKS} satellites.")
    } else {
        ".".to_owned()
    };
    if !chosen.is_empty() {
        caption += &format!(
            " A footprint is where a satellite at {altitude_km:.0} km is in view; the projection stretches it towards the poles."
        );
    }
    if stride > 1 {
        caption += &format!(" One storm in {stride} is drawn.");
    }
    Ok(Figure { name: "map", caption, svg: render(include_str!("map.svg"), &values)? })
}

/// Gives each mark a place for its name that is inside the map and clear of the names before it.
fn labelled(marks: Vec<((f64, f64), String)>) -> Vec<serde_json::Value> {
    let mut taken: Vec<(f64, f64, f64)> = Vec::new();
    let place = |((x, y), name): ((f64, f64), String)| {
        let half = (5.2 * name.chars().count() as f64).min(400.0);
        let centre = x.clamp(MARGIN + half, WIDTH - 8.0 - half);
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
