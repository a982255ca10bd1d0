//! One JSON record as a feature, or as several if it lists timed fixes.

use geojson::{GeometryValue, Position};
use serde_json::{Map, Value};

use super::layer::{Feature, Geometry};
use crate::earth::Ring;
use crate::formats::headers::names_a_position;
use crate::formats::markup::json_text;
use crate::words::simplify;
use crate::{Error, Result};

/// The properties in which converters from GPX and KML put the times of a line's points.
const LINE_TIMES: [&str; 3] =
    ["/properties/coordTimes", "/properties/times", "/properties/coordinateProperties/times"];

fn is_geometry(value: &Value) -> bool {
    value["type"].is_string() && (value["coordinates"].is_array() || value["geometries"].is_array())
}

/// Whether it is a record that says where it is.
pub(super) fn has_position(record: &Value) -> bool {
    let Some(members) = record.as_object() else { return false };
    let inner = members.values().filter_map(Value::as_object).flat_map(Map::keys);
    let names: Vec<String> = members.keys().chain(inner).map(|key| simplify(key)).collect();
    is_geometry(record)
        || members.contains_key("geometry")
        || members.values().any(is_geometry)
        || names_a_position(&names)
}

pub(super) fn features_of(number: usize, record: &Value) -> Result<Vec<Feature>> {
    let (feature, fixes) = read(number, record)?;
    let times = LINE_TIMES.iter().find_map(|path| record.pointer(path)?.as_array());
    if let (Some(times), [line]) = (times, &feature.geometry.lines[..])
        && times.len() == line.len()
    {
        let points = line.iter().map(|(east, north)| Geometry::point(*east, *north, 0.0));
        return Ok(feature.timed(times.iter().map(json_text).zip(points)).collect());
    }
    if fixes.is_empty() || !feature.geometry.points.is_empty() {
        return Ok(vec![feature]);
    }
    let with_the_rest = |fix: &Value| {
        let (mut fix, _) = read(number, fix)?;
        fix.properties.extend_from_slice(&feature.properties);
        Ok(fix)
    };
    fixes.iter().map(with_the_rest).collect()
}

/// The record itself, and any list of fixes in it.
fn read(number: usize, record: &Value) -> Result<(Feature, &[Value])> {
    let Some(members) = record.as_object() else {
        return Err(Error::input("it is not an object of named values")
            .hint("write each record as {\"latitude\": 44.6, ...}"));
    };
    let mut feature = Feature { number, ..Feature::default() };
    let mut fixes: &[Value] = &[];
    if is_geometry(record) {
        add_geojson(record, &mut feature.geometry)?;
    }
    let is_geojson = record["type"] == "Feature";
    for (key, value) in members {
        match (key.as_str(), value) {
            ("coordinates" | "geometries" | "type", _) if is_geometry(record) => {}
            ("type" | "bbox" | "id", _) if is_geojson => {}
            ("properties" | "attributes", Value::Object(inner)) => {
                flatten("", inner, &mut feature.properties)
            }
            ("geometry", Value::Object(inner)) if !inner.contains_key("type") => {
                add_arcgis(value, &mut feature.geometry)?
            }
            ("geometry", Value::Object(_)) => add_geojson(value, &mut feature.geometry)?,
            _ if is_geometry(value) => add_geojson(value, &mut feature.geometry)?,
            (_, Value::Array(items))
                if items.first().is_some_and(has_position) && fixes.is_empty() =>
            {
                fixes = items
            }
            _ => add_property(key, value, &mut feature.properties),
        }
    }
    let is_unnamed = !feature.properties.iter().any(|(key, _)| simplify(key) == "name");
    if let Some(id) = members.get("id").filter(|_| is_geojson && is_unnamed) {
        feature.properties.push(("feature_id".to_owned(), json_text(id)));
    }
    Ok((feature, fixes))
}

fn flatten(prefix: &str, members: &Map<String, Value>, into: &mut Vec<(String, String)>) {
    members.iter().for_each(|(key, value)| add_property(&format!("{prefix}{key}"), value, into));
}

/// What is nested is named by its path, as in `location_lat`. A list of one is that one.
fn add_property(name: &str, value: &Value, into: &mut Vec<(String, String)>) {
    match value {
        Value::Object(inner) => flatten(&format!("{name}_"), inner, into),
        Value::Array(items) if items.len() == 1 && items[0].is_object() => {
            add_property(name, &items[0], into)
        }
        _ => into.push((name.to_owned(), json_text(value))),
    }
}

fn point(numbers: &[f64]) -> Result<((f64, f64), f64)> {
    match *numbers {
        [east, north] => Ok(((east, north), 0.0)),
        [east, north, height_m, ..] => Ok(((east, north), height_m)),
        _ => Err(Error::input("a point has fewer than two coordinates")),
    }
}

fn ring(positions: &[Position]) -> Result<Ring> {
    positions.iter().map(|position| Ok(point(position.as_slice())?.0)).collect()
}

fn rings(all: &[Vec<Position>]) -> Result<Vec<Ring>> {
    all.iter().map(|positions| ring(positions)).collect()
}

fn add_geojson(value: &Value, into: &mut Geometry) -> Result<()> {
    // Servers write an unknown position as a point of nulls.
    if value["coordinates"].as_array().is_some_and(|numbers| numbers.iter().all(Value::is_null)) {
        return Ok(());
    }
    let geometry: geojson::Geometry =
        serde::Deserialize::deserialize(value).map_err(Error::input)?;
    add_parts(&geometry.value, into)
}

fn add_parts(value: &GeometryValue, into: &mut Geometry) -> Result<()> {
    match value {
        GeometryValue::Point { coordinates } => into.points.push(point(coordinates.as_slice())?),
        GeometryValue::MultiPoint { coordinates } => {
            for position in coordinates {
                into.points.push(point(position.as_slice())?);
            }
        }
        GeometryValue::LineString { coordinates } => into.lines.push(ring(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => into.lines.extend(rings(coordinates)?),
        GeometryValue::Polygon { coordinates } => into.polygons.push(rings(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            for polygon in coordinates {
                into.polygons.push(rings(polygon)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|inner| add_parts(&inner.value, into))?;
        }
    }
    Ok(())
}

fn add_arcgis(value: &Value, into: &mut Geometry) -> Result<()> {
    let parts = |key: &str| {
        let parts: Option<Vec<Vec<Position>>> =
            serde::Deserialize::deserialize(&value[key]).map_err(Error::input)?;
        rings(&parts.unwrap_or_default())
    };
    if let Some((east, north)) = value["x"].as_f64().zip(value["y"].as_f64()) {
        into.points.push(((east, north), value["z"].as_f64().unwrap_or_default()));
    }
    let points: Option<Vec<Position>> =
        serde::Deserialize::deserialize(&value["points"]).map_err(Error::input)?;
    into.points.extend(ring(&points.unwrap_or_default())?.into_iter().map(|pair| (pair, 0.0)));
    into.lines.extend(parts("paths")?);
    into.add_esri_rings(parts("rings")?);
    Ok(())
}
