//! A layer's coordinates into degrees, checked against any latitudes and longitudes that it lists.

use geo::{LineString, Winding};

use super::crs::System;
use super::layer::{Feature, Geometry, Layer};
use crate::Result;
use crate::earth::{Ring, longitude_near};
use crate::formats::headers::{is_latitude, is_longitude};
use crate::formats::rings::Sense;
use crate::formats::source::first_few;
use crate::words::simplify;

/// An edge that is straight on a map bends in degrees, by some tens of metres over this length.
const LONGEST_EDGE_M: f64 = 25_000.0;
const MOST_PIECES: f64 = 64.0;
/// A listed position may be rounded, or be where a fire began: about 50 km.
const NEAR_DEG: f64 = 0.5;

impl Layer {
    /// The same layer in degrees on WGS-84, with the longitude first.
    pub fn in_degrees(mut self, warnings: &mut Vec<String>) -> Result<Self> {
        if let Some(system) = std::mem::replace(&mut self.crs, Ok(None))? {
            self.convert(&system, warnings)?;
        }
        self.check_against_columns(warnings);
        Ok(self)
    }

    /// The same, but if its system cannot be converted, any columns of positions serve instead.
    pub fn in_degrees_or_by_columns(mut self, warnings: &mut Vec<String>) -> Result<Self> {
        let has_columns = || self.features.iter().any(|feature| listed_position(feature).is_some());
        let Some(refusal) = self.crs.as_ref().err().filter(|_| has_columns()) else {
            return self.in_degrees(warnings);
        };
        let cause = refusal.to_string();
        warnings.push(format!(
            "{}; its latitude and longitude columns are used instead",
            cause.lines().next().unwrap_or_default()
        ));
        self.features.iter_mut().for_each(|feature| feature.geometry = Geometry::default());
        Ok(Self { crs: Ok(None), ..self })
    }

    fn convert(&mut self, system: &System, warnings: &mut Vec<String>) -> Result<()> {
        let name = &system.name;
        if system.has_unknown_shift {
            warnings.push(format!(
                "the datum of {name} is taken as WGS-84, which may be some hundred metres off"
            ));
        }
        if let Some(unit_m) = system.metres_per_unit() {
            let geometries = || self.features.iter().map(|feature| &feature.geometry);
            let pairs = || geometries().flat_map(Geometry::pairs);
            if pairs().next().is_some() && pairs().all(|(x, y)| x.abs() <= 180.0 && y.abs() <= 90.0)
            {
                warnings.push(format!(
                    "its coordinates look like degrees, but are read as lengths in {name}, which \
                     it names; if that is wrong, export it with its true system"
                ));
            }
            if unit_m != 1.0 && geometries().flat_map(|one| &one.points).any(|(_, z)| *z != 0.0) {
                warnings.push(format!("its heights are taken to be in the unit of {name} too"));
            }
            for feature in &mut self.features {
                prepare(&mut feature.geometry, unit_m, self.sense);
            }
        }
        for Feature { number, geometry, .. } in &mut self.features {
            for pair in geometry.pairs_mut() {
                let placed =
                    |error: crate::Error| error.at(format!("{} {number}", self.feature_word));
                *pair = system.to_degrees(*pair).map_err(placed)?;
            }
        }
        Ok(())
    }

    /// Some WFS servers put the latitude first, and only the columns show it.
    fn check_against_columns(&mut self, warnings: &mut Vec<String>) {
        let (mut agreeing, mut swapped, mut apart) = (0, 0, Vec::new());
        for feature in &self.features {
            let Some((east, north)) = listed_position(feature) else { continue };
            let Some(as_written) = distance_deg(&feature.geometry, (east, north)) else { continue };
            let other_way = distance_deg(&feature.geometry, (north, east)).unwrap_or(as_written);
            swapped += usize::from(other_way < NEAR_DEG && 10.0 * other_way < as_written);
            agreeing += usize::from(as_written < NEAR_DEG && as_written <= other_way);
            apart.extend((as_written >= NEAR_DEG).then_some(feature.number));
        }
        if swapped > agreeing {
            let pairs = self.features.iter_mut().flat_map(|feature| feature.geometry.pairs_mut());
            pairs.for_each(|pair| *pair = (pair.1, pair.0));
            // A mirror image runs the other way round.
            let rings = self.features.iter_mut().flat_map(|feature| &mut feature.geometry.polygons);
            rings.flatten().for_each(|ring| ring.reverse());
            warnings.push(
                "its geometry is its latitude and longitude columns swapped, as some WFS servers \
                 write it, so it is read with the latitude first"
                    .to_owned(),
            );
        } else if !apart.is_empty() {
            apart.dedup();
            warnings.push(format!(
                "its latitude and longitude columns are over {NEAR_DEG}° from its geometry in {}s \
                 {}; the geometry is used, unless --columns names them",
                self.feature_word,
                first_few(&apart)
            ));
        }
    }
}

/// The longitude and the latitude among a feature's properties, unless they are blank or 0, 0.
fn listed_position(feature: &Feature) -> Option<(f64, f64)> {
    let angle = |is_named: fn(&str) -> bool| {
        let may_be = |name: &str| {
            name.as_bytes().windows(2).any(|two| {
                two.eq_ignore_ascii_case(b"la") || two.eq_ignore_ascii_case(b"lo") || two == b"ln"
            })
        };
        let mut named = feature.properties.iter().filter(|(name, _)| may_be(name));
        named.find(|(name, _)| is_named(&simplify(name)))?.1.trim().parse::<f64>().ok()
    };
    let position = (angle(is_longitude)?, angle(is_latitude)?);
    (position != (0.0, 0.0) && position.0.abs() <= 360.0 && position.1.abs() <= 90.0)
        .then_some(position)
}

/// From a `point` to the box round a `geometry`, along the axis on which that is further.
fn distance_deg(geometry: &Geometry, point: (f64, f64)) -> Option<f64> {
    let beyond = |offset: &dyn Fn(&(f64, f64)) -> f64| {
        let offsets = geometry.pairs().map(offset).map(|offset| (offset, offset));
        let (least, most) = offsets.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(least.max(-most).max(0.0))
    };
    let east = beyond(&|pair| longitude_near(pair.0 - point.0, 0.0))?;
    Some(east.max(beyond(&|pair| pair.1 - point.1)?))
}

/// Before a projection is undone: heights in metres, short edges, and rings that run in the
/// format's sense, since on a map a ring's inside is plain whichever way it runs.
fn prepare(geometry: &mut Geometry, unit_m: f64, sense: Sense) {
    geometry.points.iter_mut().for_each(|(_, height)| *height *= unit_m);
    for rings in &mut geometry.polygons {
        for (index, ring) in rings.iter_mut().enumerate() {
            let mut line = LineString::from(std::mem::take(ring));
            line.close();
            match (index == 0) == (sense == Sense::Anticlockwise) {
                true => line.make_ccw_winding(),
                false => line.make_cw_winding(),
            }
            *ring = with_short_edges(&line, LONGEST_EDGE_M / unit_m);
        }
    }
}

fn with_short_edges(line: &LineString, longest: f64) -> Ring {
    let pieces = line.lines().flat_map(|edge| {
        let count = (edge.dx().hypot(edge.dy()) / longest).ceil().clamp(1.0, MOST_PIECES);
        (0..count as u32).map(move |k| (edge.start + edge.delta() * (f64::from(k) / count)).x_y())
    });
    pieces.chain(line.0.last().map(geo::Coord::x_y)).collect()
}
