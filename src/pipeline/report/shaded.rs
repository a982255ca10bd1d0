//! A map of the targets, shaded by one of their times.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use serde::Serialize;
use serde_json::json;

use super::outline::degrees;
use super::template::{Figure, render};
use super::view::{BORDER, MARGIN, View};
use crate::Result;
use crate::coverage::TargetFigures;
use crate::earth::{Cell, MEAN_RADIUS_KM};
use crate::formats::Place;
use crate::study::{GriddedRegion, atlas};
use crate::words::rounded;

/// As wide as a chart, so that its text is as large on a phone.
const WIDTH: f64 = 480.0;
/// The grid is drawn on squares of this size, which bounds the page's size however fine it is.
const CELL_PIXELS: f64 = 2.0;
/// Places that are closer than this are drawn as one.
const DOT_PIXELS: f64 = 3.0;
/// Narrower maps show borders, and wider ones only a plain coastline.
const WIDEST_WITH_BORDERS_DEG: f64 = 100.0;
/// From light to dark, so that they also read in grey.
const COLOURS: [&str; 7] =
    ["#fff7c2", "#fedd7e", "#fdb04c", "#f47b32", "#d9432b", "#9f1c3d", "#4d0f44"];

/// The targets of one range of times.
#[derive(Default, Serialize)]
struct Class {
    colour: &'static str,
    /// The least time in it.
    from: String,
    cells: String,
    dots: String,
}

pub(super) struct ShadedMap<'a> {
    /// The targets that are not on the grid.
    places: Vec<&'a TargetFigures>,
    cells: HashMap<Cell, &'a TargetFigures>,
    region: Option<&'a GriddedRegion>,
    view: View,
    land: String,
}

impl<'a> ShadedMap<'a> {
    /// Of the targets that stay put, if there are any. The last of them are those of the `region`.
    pub fn new(targets: &'a [TargetFigures], region: Option<&'a GriddedRegion>) -> Option<Self> {
        let (places, points) =
            targets.split_at(targets.len().checked_sub(region.map_or(0, |region| region.points))?);
        let places: Vec<_> = places.iter().filter(|target| !target.is_storm).collect();
        let cell = |point: &'a TargetFigures| {
            let (longitude, latitude) = degrees(point.position);
            Some((region?.grid.cell(latitude, longitude), point))
        };
        let shown: Vec<_> =
            places.iter().copied().chain(points).map(|one| degrees(one.position)).collect();
        if shown.is_empty() {
            return None;
        }
        let cell_deg =
            |region: &GriddedRegion| (region.grid.spacing_km() / MEAN_RADIUS_KM).to_degrees();
        let room_deg =
            region.filter(|_| places.is_empty()).map_or(2.0, |region| 1.5 * cell_deg(region));
        let view = View::close_up(&shown, room_deg, WIDTH);
        let land = if view.across_deg() > WIDEST_WITH_BORDERS_DEG {
            atlas::coastlines()
        } else {
            atlas::countries()
        };
        let land = view.outline(&land);
        Some(Self { places, cells: points.iter().filter_map(cell).collect(), region, view, land })
    }

    /// Whether any of the `stations` is on it.
    pub fn shows_any(&self, stations: &[&Place]) -> bool {
        !self.marks(stations).is_empty()
    }

    fn marks(&self, stations: &[&Place]) -> Vec<((f64, f64), String)> {
        let marks = stations
            .iter()
            .map(|place| (self.view.point(degrees(place.position())), place.id.clone()));
        marks.filter(|(pixel, _)| self.view.shows(*pixel)).collect()
    }

    /// The figure, shaded by `value`, which is what its `title` says.
    pub fn draw(
        &self,
        (name, title, caption): (&'static str, &str, String),
        value: impl Fn(&TargetFigures) -> Option<f64>,
        stations: &[&Place],
    ) -> Result<Figure> {
        let view = &self.view;
        let limits = class_limits(
            self.places.iter().chain(self.cells.values()).filter_map(|one| value(one)).collect(),
        );
        let class_of = |target: &TargetFigures| {
            Some(limits.partition_point(|limit| Some(*limit) <= value(target)))
        };
        let class = |k: usize| Class {
            colour: class_colour(k, &limits),
            from: k.checked_sub(1).map(|k| limits[k].to_string()).unwrap_or_default(),
            ..Class::default()
        };
        let mut classes: Vec<Class> = (0..=limits.len()).map(class).collect();
        self.paint_cells(&mut classes, class_of);
        // Where places fall together, the worst is shown.
        let mut dots = BTreeMap::new();
        for place in &self.places {
            let (x, y) = view.point(degrees(place.position));
            let worst = dots
                .entry([x, y].map(|pixel| ((pixel / DOT_PIXELS).round() * DOT_PIXELS) as i32))
                .or_insert(0);
            *worst = class_of(place).unwrap_or_default().max(*worst);
        }
        for ([x, y], class) in dots {
            let _ = write!(classes[class].dots, "M{x} {y}h.1");
        }
        let outlined = self.region.filter(|_| view.across_deg() < 360.0);
        let values = json!({
            "name": name, "title": title, "width": WIDTH, "cell_pixels": CELL_PIXELS,
            "left": MARGIN, "right": view.right(), "bottom": view.bottom(),
            "meridians": view.grid(true), "parallels": view.grid(false),
            "land": self.land, "region": outlined.map(|region| view.outline(&region.region)).unwrap_or_default(),
            "swatch": ((view.right() - MARGIN) / classes.len() as f64).floor(), "classes": classes,
            "stations": self.marks(stations),
        });
        let svg = render(include_str!("shaded.svg"), &values)?;
        Ok(Figure { name, caption, svg, designs: Vec::new() })
    }

    /// Draws each run of squares of one class as a line.
    fn paint_cells(
        &self,
        classes: &mut [Class],
        class_of: impl Fn(&TargetFigures) -> Option<usize>,
    ) {
        let Some(GriddedRegion { grid, .. }) = self.region else { return };
        let squares = |pixels: f64| {
            (0..(pixels / CELL_PIXELS).ceil() as u32).map(|k| CELL_PIXELS * f64::from(k))
        };
        for y in squares(self.view.bottom() - BORDER).map(|down| BORDER + down + 0.5 * CELL_PIXELS)
        {
            let square = |x: f64| {
                let (longitude, latitude) = self.view.place((x + 0.5 * CELL_PIXELS, y));
                (
                    x,
                    self.cells
                        .get(&grid.cell(latitude, longitude))
                        .and_then(|point| class_of(point)),
                )
            };
            let row: Vec<_> =
                squares(self.view.right() - MARGIN).map(|across| square(MARGIN + across)).collect();
            for run in row.chunk_by(|a, b| a.1 == b.1) {
                if let (x, Some(class)) = run[0] {
                    let _ =
                        write!(classes[class].cells, "M{x} {y}h{}", CELL_PIXELS * run.len() as f64);
                }
            }
        }
    }
}

pub(super) fn class_colour(class: usize, limits: &[f64]) -> &'static str {
    COLOURS[class * (COLOURS.len() - 1) / limits.len().max(1)]
}

/// Round times that part the targets into classes of about equal number. Times that differ by
/// less than 1% get no classes of their own, so that an even coverage does not look patchy.
pub(super) fn class_limits(mut times: Vec<f64>) -> Vec<f64> {
    times.sort_by(f64::total_cmp);
    let ranks = (1..COLOURS.len()).filter_map(|k| times.get(k * times.len() / COLOURS.len()));
    let mut limits: Vec<f64> = ranks.map(|time| rounded(*time, 2)).collect();
    // The worst places get a class of their own if they are far worse, as those never seen are.
    if let (Some(last), Some(worst)) = (limits.last_mut(), times.last())
        && *worst > 4.0 * *last
    {
        *last = rounded((*last * worst).sqrt(), 2);
    }
    limits.dedup();
    limits
}
