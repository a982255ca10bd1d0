//! GeoJSON features as rows: a point's position or a perimeter's centroid, and the properties.

use std::collections::HashMap;

use geo::{Centroid, CoordsIter, MapCoords};
use geojson::{Feature, GeometryValue};
use serde_json::Value;

use super::sheet::{Row, Sheet};
use super::source::{json, json_text};
use crate::earth::longitude_near;
use crate::words::simplify;
use crate::{Error, Result};

const POSITION_COLUMNS: [&str; 3] = ["latitude_deg", "longitude_deg", "height_m"];

/// The features of a GeoJSON document in degrees. A bare geometry is one feature.
pub(super) fn parse(text: &str) -> Result<Vec<Feature>> {
    let mut document = json(text)?;
    let system = document.pointer("/crs/properties/name").map(json_text);
    if let Some(name) =
        system.filter(|name| !["4326", "4269", "CRS84"].iter().any(|code| name.contains(code)))
    {
        return Err(Error::input(format!("its coordinates are in {name}"))
            .hint("export it in WGS-84 (EPSG:4326)"));
    }
    let features = match (
        document["type"].as_str().map(str::to_owned).as_deref(),
        document.get_mut("features"),
    ) {
        (Some("FeatureCollection"), Some(Value::Array(features))) => std::mem::take(features),
        (Some("Feature"), _) => vec![document],
        (Some(_), None) => vec![serde_json::json!({"type": "Feature", "geometry": document})],
        _ => {
            return Err(Error::input("this JSON is not GeoJSON")
                .hint("export a FeatureCollection (f=geojson in ArcGIS)"));
        }
    };
    let feature = |(number, value): (usize, Value)| {
        let read = serde_json::from_value(value);
        read.map_err(|cause| Error::input(cause).at(format!("feature {number}")))
    };
    (1..).zip(features).map(feature).collect()
}

pub(super) fn read(text: &str) -> Result<Sheet> {
    let features = parse(text)?;
    let mut headers: Vec<String> = POSITION_COLUMNS.map(str::to_owned).into();
    let mut index: HashMap<String, usize> =
        headers.iter().map(|name| simplify(name)).zip(0..).collect();
    let mut rows = Vec::new();
    for (line, feature) in (1..).zip(features) {
        let placed = |error: Error| error.at(format!("feature {line}"));
        let mut cells = position(&feature).map_err(placed)?;
        let mut properties = feature.properties.unwrap_or_default();
        if let Some(id) =
            feature.id.filter(|_| !properties.keys().any(|key| simplify(key) == "name"))
        {
            properties.insert("feature_id".to_owned(), serde_json::json!(id));
        }
        for (name, value) in properties {
            let column = *index.entry(simplify(&name)).or_insert(headers.len());
            headers.extend((column == headers.len()).then_some(name));
            cells.resize(cells.len().max(column + 1), String::new());
            // The geometry has the last word on the position.
            if cells[column].is_empty() {
                cells[column] = json_text(&value);
            }
        }
        rows.push(Row { line, cells: cells.into() });
    }
    Ok(Sheet::new(headers, rows, "feature"))
}

/// Latitude, longitude and perhaps height, or nothing for a feature with no geometry.
fn position(feature: &Feature) -> Result<Vec<String>> {
    let Some(geometry) = &feature.geometry else { return Ok(Vec::new()) };
    let cells = |numbers: &[f64]| Ok(numbers.iter().map(f64::to_string).collect());
    let rings = match &geometry.value {
        GeometryValue::Point { coordinates } => {
            return match *coordinates.as_slice() {
                [] => cells(&[]),
                [longitude, latitude] => cells(&[latitude, longitude]),
                [longitude, latitude, height, ..] => cells(&[latitude, longitude, height]),
                [_] => Err(Error::input("a point has only one coordinate")),
            };
        }
        GeometryValue::Polygon { coordinates } => coordinates.iter().collect::<Vec<_>>(),
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().flatten().collect(),
        GeometryValue::MultiPoint { coordinates } => vec![coordinates],
        _ => {
            return Err(Error::input("only points and polygons are places")
                .hint("give a storm as a table of timed fixes"));
        }
    };
    if rings.iter().flat_map(|ring| ring.iter()).any(|point| point.as_slice().len() < 2) {
        return Err(Error::input("a point has fewer than two coordinates"));
    }
    let shape = geo::Geometry::<f64>::try_from(&geometry.value).map_err(Error::input)?;
    let Some(anchor) = shape.coords_iter().next() else { return cells(&[]) };
    // Keeps a perimeter that straddles the date line in one piece.
    let unwrap = |at: geo::Coord| geo::Coord { x: longitude_near(at.x, anchor.x), ..at };
    match shape.map_coords(unwrap).centroid() {
        Some(centre) => cells(&[centre.y(), centre.x()]),
        None => cells(&[]),
    }
}
