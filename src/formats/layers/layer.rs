//! Features in degrees, and the same as rows: each one's centre, and its properties.

use std::collections::HashMap;

use geo::{Centroid, Coord, Intersects, LineString, Polygon, Winding};

use crate::earth::{Ring, longitude_near};
use crate::formats::sheet::{Row, Sheet};
use crate::formats::source::first_few;
use crate::words::simplify;

const POSITION_COLUMNS: [&str; 3] = ["latitude_deg", "longitude_deg", "height_m"];

/// The parts of a geometry, however they were nested. Pairs are east and then north.
#[derive(Clone, Default)]
pub struct Geometry {
    /// Each with its height in metres, or 0.
    pub points: Vec<((f64, f64), f64)>,
    pub lines: Vec<Ring>,
    /// Each is its outline and then its holes.
    pub polygons: Vec<Vec<Ring>>,
}

#[derive(Clone, Default)]
pub struct Feature {
    /// From 1. The timed fixes of one feature of the file share it.
    pub number: usize,
    pub geometry: Geometry,
    pub properties: Vec<(String, String)>,
}

pub struct Layer {
    pub format: &'static str,
    /// What the format calls a feature.
    pub feature_word: &'static str,
    pub features: Vec<Feature>,
}

impl Geometry {
    pub fn point(east: f64, north: f64, height_m: f64) -> Self {
        Self { points: vec![((east, north), height_m)], ..Self::default() }
    }

    /// In Esri's formats an outline runs clockwise, and its holes the other way.
    pub fn add_esri_rings(&mut self, rings: Vec<Ring>) {
        let line = |ring: &Ring| LineString::from(ring.clone());
        let (holes, outlines): (Vec<Ring>, Vec<Ring>) =
            rings.into_iter().partition(|ring| line(ring).is_ccw());
        let first = self.polygons.len();
        self.polygons.extend(outlines.into_iter().map(|outline| vec![outline]));
        for hole in holes {
            let holds = |rings: &&mut Vec<Ring>| {
                Polygon::new(line(&rings[0]), Vec::new()).intersects(&Coord::from(hole[0]))
            };
            match self.polygons[first..].iter_mut().find(holds) {
                Some(rings) => rings.push(hole),
                // Some programs wind their outlines the wrong way.
                None => self.polygons.push(vec![hole]),
            }
        }
    }

    pub fn pairs_mut(&mut self) -> impl Iterator<Item = &mut (f64, f64)> {
        let rings = self.lines.iter_mut().chain(self.polygons.iter_mut().flatten());
        self.points.iter_mut().map(|(pair, _)| pair).chain(rings.flatten())
    }

    /// A lone point, which agencies put beside a perimeter to mark the fire, or else the centroid.
    fn centre(mut self) -> Option<((f64, f64), f64)> {
        if let [only] = self.points[..] {
            return Some(only);
        }
        // What is not in degrees must stay so, to be refused as a position.
        let is_degrees = |(east, north): &(f64, f64)| east.abs() <= 360.0 && north.abs() <= 90.0;
        if let Some(stray) = self.pairs_mut().find(|pair| !is_degrees(pair)) {
            return Some((*stray, 0.0));
        }
        // This keeps a perimeter that straddles the date line in one piece.
        let anchor = self.pairs_mut().next()?.0;
        self.pairs_mut().for_each(|pair| pair.0 = longitude_near(pair.0, anchor));
        let polygon = |rings: Vec<Ring>| {
            let mut rings = rings.into_iter().map(LineString::from);
            Some(Polygon::new(rings.next()?, rings.collect()).into())
        };
        let points = self.points.into_iter().map(|(pair, _)| geo::Point::from(pair).into());
        let lines = self.lines.into_iter().map(|line| LineString::from(line).into());
        let parts = points.chain(lines).chain(self.polygons.into_iter().filter_map(polygon));
        let Coord { x, y } = geo::GeometryCollection::<f64>(parts.collect()).centroid()?.0;
        Some(((x, y), 0.0))
    }
}

impl Feature {
    /// One feature for each of the `fixes`, with its time.
    pub fn timed(
        &self,
        fixes: impl Iterator<Item = (String, Geometry)>,
    ) -> impl Iterator<Item = Self> {
        fixes.map(|(time, geometry)| {
            let mut properties = vec![("time".to_owned(), time)];
            properties.extend_from_slice(&self.properties);
            Self { number: self.number, geometry, properties }
        })
    }
}

impl Layer {
    pub fn into_sheet(self, warnings: &mut Vec<String>) -> Sheet {
        let is_line = |feature: &&Feature| {
            let Geometry { points, lines, polygons } = &feature.geometry;
            !lines.is_empty() && points.len() != 1 && polygons.is_empty()
        };
        let lines: Vec<usize> =
            self.features.iter().filter(is_line).map(|feature| feature.number).collect();
        if !lines.is_empty() {
            warnings.push(format!(
                "{} lines have no times, and each is taken as a fixed place at its middle ({}s {}); \
                 give a storm as timed points",
                lines.len(),
                self.feature_word,
                first_few(&lines)
            ));
        }
        let (centres, features): (Vec<_>, Vec<_>) = self
            .features
            .into_iter()
            .map(|feature| (feature.geometry.centre(), (feature.number, feature.properties)))
            .unzip();
        // With no geometry at all, the position is among the properties.
        let has_geometry = centres.iter().any(Option::is_some);
        let mut headers: Vec<String> = POSITION_COLUMNS
            .iter()
            .filter(|_| has_geometry)
            .map(|name| (*name).to_owned())
            .collect();
        let mut index: HashMap<String, usize> =
            headers.iter().map(|name| simplify(name)).zip(0..).collect();
        let mut rows = Vec::new();
        for (centre, (line, properties)) in centres.into_iter().zip(features) {
            let mut cells = Vec::new();
            if let Some(((east, north), height_m)) = centre {
                cells.extend([north, east].map(|angle| angle.to_string()));
                // Programs write 0 where they have no height.
                cells.extend((height_m != 0.0).then(|| height_m.to_string()));
            }
            for (name, value) in properties {
                let column = *index.entry(simplify(&name)).or_insert(headers.len());
                headers.extend((column == headers.len()).then_some(name));
                cells.resize(cells.len().max(column + 1), String::new());
                // The geometry has the last word on the position.
                if cells[column].is_empty() {
                    cells[column] = value;
                }
            }
            rows.push(Row { line, cells: cells.into() });
        }
        Sheet { format: self.format, has_geometry, ..Sheet::new(headers, rows, self.feature_word) }
    }
}
