//! A region from the polygons of a layer.

use super::layers::{self, Layer};
use super::source::{Source, first_few};
use crate::earth::{Geodetic, Region, Ring};
use crate::{Error, Result};

/// All polygons of a GeoJSON or KML file or a shapefile, as one region.
pub fn read_region(source: &Source, warnings: &mut Vec<String>) -> Result<Region> {
    source.only_file(|file| {
        if file.is_shapefile() {
            return file.named(warnings, |warnings| {
                region_of(layers::from_shapefile(file, warnings)?, warnings)
            });
        }
        file.parse(warnings, |text, warnings| {
            let layer = layers::from_text(text, warnings)?.ok_or_else(|| {
                Error::input("it is not GeoJSON, KML or a shapefile")
                    .hint("give a region as polygons, and a table of places as --targets")
            })?;
            region_of(layer, warnings)
        })
    })
}

fn region_of(layer: Layer, warnings: &mut Vec<String>) -> Result<Region> {
    let mut region = Region::default();
    let (mut without_area, mut with_long_edges) = (Vec::new(), Vec::new());
    for feature in layer.features {
        let (number, polygons) = (feature.number, feature.geometry.polygons);
        without_area.extend(polygons.is_empty().then_some(number));
        for polygon in polygons {
            let rings: Result<Vec<Ring>> = polygon.into_iter().map(checked_ring).collect();
            let rings = rings.map_err(|error| error.at(format!("feature {number}")))?;
            with_long_edges.extend(rings.iter().any(has_long_edge).then_some(number));
            region.add_polygon(rings);
        }
    }
    if region.is_empty() {
        return Err(Error::input("it has no polygon").hint("give points as --targets"));
    }
    if !without_area.is_empty() {
        let numbers = first_few(&without_area);
        warnings.push(format!("left out the features that are not polygons ({numbers})"));
    }
    with_long_edges.dedup();
    if !with_long_edges.is_empty() {
        warnings.push(format!(
            "edges that span more than 180° of longitude are taken the short way, across the \
                 date line (features {}); for the long way, add a corner halfway",
            first_few(&with_long_edges)
        ));
    }
    Ok(region)
}

fn checked_ring(mut ring: Ring) -> Result<Ring> {
    ring.iter().try_for_each(|(east, north)| Geodetic::new(*north, *east, 0.0).map(drop))?;
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if ring.len() < 3 {
        return Err(Error::input("a ring has fewer than three corners").hint("mend or remove it"));
    }
    Ok(with_whole_turns_split(&ring))
}

/// An edge from −180° to 180° has no length where a ring merely crosses the date line. But where
/// the ring runs along the date line first, as a band round the Earth does, it is a whole turn.
fn with_whole_turns_split(ring: &Ring) -> Ring {
    let corner = |k: usize| ring[k % ring.len()];
    let mut split = Vec::with_capacity(ring.len());
    for k in ring.len()..2 * ring.len() {
        let (from, to) = (corner(k), corner(k + 1));
        split.push(from);
        let follows_date_line = corner(k - 1).0 == from.0 || corner(k + 2).0 == to.0;
        if (to.0 - from.0).abs() >= WHOLE_TURN_DEG && follows_date_line {
            let part =
                |share: f64| (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1));
            split.extend([0.25, 0.5, 0.75].map(part));
        }
    }
    split
}

/// Files often stop just short of the date line, as at ±179.999°.
const WHOLE_TURN_DEG: f64 = 359.9;

fn has_long_edge(ring: &Ring) -> bool {
    let next = ring.iter().cycle().skip(1);
    let is_long = |span_deg: f64| span_deg > 180.0 && span_deg < WHOLE_TURN_DEG;
    ring.iter().zip(next).any(|(from, to)| is_long((to.0 - from.0).abs()))
}
