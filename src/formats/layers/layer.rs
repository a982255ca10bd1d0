//! Features, and the same as rows: each one's centre, and its properties.

use std::collections::HashMap;

use geo::{Centroid, Coord, Intersects, LineString, Polygon, Winding};

use super::crs::Crs;
use crate::earth::{Ring, longitude_near};
use crate::formats::rings::{Sense, crosses_itself_on_earth};
use crate::formats::sheet::{Row, Sheet};
use crate::formats::source::first_few;
use crate::words::simplify;

const POSITION_COLUMNS: [&str; 3] = ["latitude_deg", "longitude_deg", "height_m"];
/// A ring with more corners is traced, not drawn, and a knot in it does not move its centre.
const DRAWN_CORNERS: usize = 50;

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
    pub crs: Crs,
    pub sense: Sense,
    /// Its properties' names hold ten characters at most.
    pub has_cut_names: bool,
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

    pub fn pairs(&self) -> impl Iterator<Item = &(f64, f64)> {
        let rings = self.lines.iter().chain(self.polygons.iter().flatten());
        self.points.iter().map(|(pair, _)| pair).chain(rings.flatten())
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
    /// In degrees, with outlines that run anticlockwise.
    pub fn new(format: &'static str, feature_word: &'static str, features: Vec<Feature>) -> Self {
        let (crs, sense) = (Ok(None), Sense::Anticlockwise);
        Self { format, feature_word, features, crs, sense, has_cut_names: false }
    }

    /// The most dimensions that any geometry has: 0 for points, 1 for lines and 2 for polygons.
    pub fn dimensions(&self) -> usize {
        let of = |Geometry { lines, polygons, .. }: &Geometry| {
            if polygons.is_empty() { usize::from(!lines.is_empty()) } else { 2 }
        };
        self.features.iter().map(|feature| of(&feature.geometry)).max().unwrap_or(0)
    }

    /// A row for each feature, without its position.
    pub fn properties(&self) -> Sheet {
        let features = self.features.iter().map(|one| (None, one.number, one.properties.clone()));
        self.sheet(features.collect())
    }

    /// A row for each feature, at its centre.
    pub fn into_sheet(mut self, warnings: &mut Vec<String>) -> Sheet {
        self.warn_of_shapes(warnings);
        let centred = |one: Feature| (one.geometry.centre(), one.number, one.properties);
        let features = std::mem::take(&mut self.features).into_iter().map(centred).collect();
        self.sheet(features)
    }

    /// Of those whose centre may not be the place that is meant.
    fn warn_of_shapes(&self, warnings: &mut Vec<String>) {
        let numbers = |is_meant: fn(&Geometry) -> bool| -> Vec<usize> {
            let centred = self.features.iter().filter(|one| one.geometry.points.len() != 1);
            centred.filter(|one| is_meant(&one.geometry)).map(|one| one.number).collect()
        };
        let word = self.feature_word;
        let lines = numbers(|shape| !shape.lines.is_empty() && shape.polygons.is_empty());
        if !lines.is_empty() {
            warnings.push(format!(
                "{} lines have no times, and each is taken as a fixed place at its middle ({word}s \
                 {}); give a storm as timed points",
                lines.len(),
                first_few(&lines)
            ));
        }
        let crossed = numbers(|shape| {
            let mut rings = shape.polygons.iter().flatten();
            rings.any(|ring| ring.len() <= DRAWN_CORNERS && crosses_itself_on_earth(ring))
        });
        if !crossed.is_empty() {
            warnings.push(format!(
                "a ring crosses itself in {word}s {}, so its centre may be misplaced; check the \
                 order of its corners",
                first_few(&crossed)
            ));
        }
    }

    fn sheet(&self, features: Vec<Centred>) -> Sheet {
        // With no geometry at all, the position is among the properties.
        let has_geometry = features.iter().any(|(centre, ..)| centre.is_some());
        let mut headers: Vec<String> = POSITION_COLUMNS
            .iter()
            .filter(|_| has_geometry)
            .map(|name| (*name).to_owned())
            .collect();
        let mut index: HashMap<String, usize> =
            headers.iter().map(|name| simplify(name)).zip(0..).collect();
        let mut rows = Vec::new();
        for (centre, line, properties) in features {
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
        Sheet {
            format: self.format,
            has_geometry,
            has_cut_names: self.has_cut_names,
            ..Sheet::new(headers, rows, self.feature_word)
        }
    }
}

/// A feature's centre with its height, its number and its properties.
type Centred = (Option<((f64, f64), f64)>, usize, Vec<(String, String)>);
