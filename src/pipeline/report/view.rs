//! A rectangle of longitude and latitude, and where things on it fall in a figure.

use std::fmt::Write;

use serde::Serialize;

use super::outline::Line;
use crate::earth::{Region, longitude_near};

/// The space above and to the right of a map.
pub(super) const BORDER: f64 = 8.0;
/// The space to its left, for the names of the parallels.
pub(super) const MARGIN: f64 = 52.0;

pub(super) struct View {
    west: f64,
    east: f64,
    south: f64,
    north: f64,
    /// Of the whole figure, in pixels.
    width: f64,
    /// How much longer a degree of latitude is drawn than one of longitude.
    stretch: f64,
}

/// The middle and the width of the least range of longitude that holds `points`, whichever side
/// of the date line they lie on.
fn longitudes(points: &[(f64, f64)]) -> (f64, f64) {
    let mut longitudes: Vec<f64> = points.iter().map(|point| point.0.rem_euclid(360.0)).collect();
    longitudes.sort_by(f64::total_cmp);
    longitudes.extend(longitudes.first().map(|first| first + 360.0));
    let gap = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    gap.map_or((0.0, 360.0), |gap| (0.5 * (gap[0] + gap[1]) + 180.0, 360.0 - (gap[1] - gap[0])))
}

fn latitudes(points: &[(f64, f64)], room_deg: f64) -> (f64, f64) {
    points.iter().fold((90.0, -90.0), |(south, north), at| {
        ((at.1 - room_deg).min(south), (at.1 + room_deg).max(north))
    })
}

/// The part of the Earth that the moving map opens on.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Extent {
    pub centre: (f64, f64),
    pub across_deg: f64,
    pub up_deg: f64,
}

impl Extent {
    /// With room for a satellite to be seen passing.
    pub fn around(points: &[(f64, f64)]) -> Self {
        let ((middle, across), (south, north)) = (longitudes(points), latitudes(points, 4.0));
        if across > 200.0 || points.is_empty() {
            return Self { centre: (0.0, 0.0), across_deg: 360.0, up_deg: 180.0 };
        }
        let centre = (longitude_near(middle, 0.0), 0.5 * (south + north));
        Self { centre, across_deg: across + 10.0, up_deg: north - south }
    }
}

impl View {
    fn globe(width: f64) -> Self {
        Self { west: -180.0, east: 180.0, south: -90.0, north: 90.0, width, stretch: 1.0 }
    }

    /// The view of this size in degrees about a middle, moved as need be to end at the poles.
    fn centred(middle: (f64, f64), across: f64, up: f64, width: f64, stretch: f64) -> Self {
        let up = up.min(180.0);
        let south = (middle.1 - 0.5 * up).clamp(-90.0, 90.0 - up);
        let (west, east) = (middle.0 - across / 2.0, middle.0 + across / 2.0);
        Self { west, east, south, north: south + up, width, stretch }
    }

    /// A view of a continent or more that holds `points`, drawn to one scale in both directions.
    pub fn around(points: &[(f64, f64)], width: f64) -> Self {
        let ((middle, across), (south, north)) = (longitudes(points), latitudes(points, 6.0));
        let across = (across + 16.0).max(1.7 * (north - south)).max(90.0);
        if across > 300.0 {
            return Self::globe(width);
        }
        let up = (north - south).max(0.4 * across);
        Self::centred((middle, 0.5 * (south + north)), across, up, width, 1.0)
    }

    /// A view that just holds `points` and `room_deg` around them, true to shape at its middle.
    pub fn close_up(points: &[(f64, f64)], room_deg: f64, width: f64) -> Self {
        let ((middle, across), (south, north)) = (longitudes(points), latitudes(points, room_deg));
        let latitude = 0.5 * (south + north);
        // Nearer the pole, no one stretch would be right for much of the map.
        let stretch = 1.0 / latitude.abs().min(70.0).to_radians().cos();
        let across = 1.08 * (across + 2.0 * room_deg * stretch).max((north - south) * stretch);
        if across > 250.0 {
            return Self::globe(width);
        }
        let up = (1.08 * (north - south)).max(0.55 * across / stretch);
        Self::centred((middle, latitude), across, up, width, stretch)
    }

    pub fn across_deg(&self) -> f64 {
        self.east - self.west
    }

    pub fn right(&self) -> f64 {
        self.width - BORDER
    }

    pub fn bottom(&self) -> f64 {
        self.pixel((0.0, self.south)).1
    }

    /// Pixels to a degree of longitude.
    fn scale(&self) -> f64 {
        (self.right() - MARGIN) / self.across_deg()
    }

    fn pixel(&self, (longitude, latitude): (f64, f64)) -> (f64, f64) {
        let scale = self.scale();
        (
            ((MARGIN + (longitude - self.west) * scale) * 10.0).round() / 10.0,
            ((BORDER + (self.north - latitude) * scale * self.stretch) * 10.0).round() / 10.0,
        )
    }

    /// The longitude and the latitude at a pixel.
    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let scale = self.scale();
        (self.west + (x - MARGIN) / scale, self.north - (y - BORDER) / (scale * self.stretch))
    }

    pub fn point(&self, (longitude, latitude): (f64, f64)) -> (f64, f64) {
        self.pixel((longitude_near(longitude, 0.5 * (self.west + self.east)), latitude))
    }

    pub fn shows(&self, (x, y): (f64, f64)) -> bool {
        (MARGIN..=self.right()).contains(&x) && (BORDER..=self.bottom()).contains(&y)
    }

    /// SVG path data for each line, once for every turn of the globe on which it shows.
    pub fn path<'a>(&self, lines: impl IntoIterator<Item = &'a Line>) -> String {
        self.trace(lines, |pixels| pixels)
    }

    /// The same for a region's outline, most of which may lie outside the map.
    pub fn outline(&self, region: &Region) -> String {
        self.trace(region.rings().map(|(ring, _)| ring), |pixels| self.without_detours(pixels))
    }

    fn trace<'a>(
        &self,
        lines: impl IntoIterator<Item = &'a Line>,
        thin: impl Fn(Line) -> Line,
    ) -> String {
        let mut data = String::new();
        for line in lines {
            let (low, high) =
                line.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| {
                    (low.min(at.0), high.max(at.0))
                });
            let turns = ((self.west - high) / 360.0).ceil() as i32
                ..=((self.east - low) / 360.0).floor() as i32;
            for turn in turns {
                let turned =
                    line.iter().map(|at| self.pixel((at.0 + 360.0 * f64::from(turn), at.1)));
                let mut pixels = thin(turned.collect());
                pixels.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.6);
                for (k, (x, y)) in pixels.iter().enumerate().filter(|_| pixels.len() > 1) {
                    let _ = write!(data, "{}{x} {y}", if k == 0 { 'M' } else { ' ' });
                }
            }
        }
        data
    }

    /// Leaves out each point that lies beyond one edge of the map with both its neighbours, which
    /// changes nothing that shows.
    fn without_detours(&self, pixels: Line) -> Line {
        let (right, bottom) = (self.right(), self.bottom());
        let beyond = |(x, y): (f64, f64)| {
            let edges = [x < MARGIN - BORDER, x > right + BORDER, y < 0.0, y > bottom + BORDER];
            edges.into_iter().fold(0, |bits, is_beyond| bits << 1 | u8::from(is_beyond))
        };
        if pixels.iter().fold(u8::MAX, |shared, pixel| shared & beyond(*pixel)) != 0 {
            return Vec::new();
        }
        let mut kept: Line = Vec::new();
        for pixel in pixels {
            if let [.., before, last] = kept[..]
                && beyond(before) & beyond(last) & beyond(pixel) != 0
            {
                kept.pop();
            }
            kept.push(pixel);
        }
        kept
    }

    /// The meridians or the parallels in view, each with its pixel and its name.
    pub fn grid(&self, meridians: bool) -> Vec<(f64, String)> {
        /// Room for a name such as 120°W.
        const CLOSEST_PIXELS: f64 = 65.0;
        const STEPS_DEG: [f64; 11] = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 45.0, 60.0];
        let step = STEPS_DEG.into_iter().find(|step| step * self.scale() >= CLOSEST_PIXELS);
        let step = step.unwrap_or(90.0);
        let (low, high, sides) = if meridians {
            let inset = 20.0 / self.scale();
            (self.west + inset, self.east - inset, ["W", "", "E"])
        } else {
            let inset = 6.0 / (self.scale() * self.stretch);
            (self.south + inset, self.north - inset, ["S", "", "N"])
        };
        let line = |k: i32| {
            let at = step * f64::from(k);
            let (angle, pixel) =
                ((10.0 * longitude_near(at, 0.0)).round() / 10.0, self.pixel((at, at)));
            let side = if angle % 180.0 == 0.0 { 1 } else { 2 * usize::from(angle > 0.0) };
            (if meridians { pixel.0 } else { pixel.1 }, format!("{}°{}", angle.abs(), sides[side]))
        };
        ((low / step).ceil() as i32..=(high / step).floor() as i32).map(line).collect()
    }
}
