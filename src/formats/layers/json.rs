//! A JSON document: GeoJSON, the JSON of an ArcGIS server, or a list of records.

use serde_json::Value;

use super::crs::{self, Crs};
use super::layer::Layer;
use super::records::{features_of, has_position};
use crate::formats::markup::{json, json_text, records};
use crate::formats::rings::Sense;
use crate::formats::signatures::TO_GEOJSON;
use crate::{Error, Result};

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Layer> {
    let document = json(text)?;
    if let Some(message) = document.pointer("/error/message") {
        return Err(Error::input(format!("it is a server's refusal: {message}"))
            .hint("mend the query, and download it again"));
    }
    if document["type"] == "Topology" {
        return Err(Error::input("it is TopoJSON, which cannot be read").hint(TO_GEOJSON));
    }
    let marks = ["/exceededTransferLimit", "/properties/exceededTransferLimit"];
    if marks.iter().any(|mark| document.pointer(mark) == Some(&Value::Bool(true))) {
        warnings.push(
            "the server cut the download short (exceededTransferLimit), so features are missing; \
             narrow the query, or fetch the rest with resultOffset"
                .to_owned(),
        );
    }
    let listed = document["features"].as_array();
    let found = listed
        .map_or_else(|| records(&document, &has_position), |features| features.iter().collect());
    if found.is_empty() && listed.is_none() && !document.is_array() {
        return Err(Error::input(
            "this JSON is not GeoJSON, and has no list of records with positions",
        )
        .hint("give each record a latitude and a longitude, or a GeoJSON geometry"));
    }
    let (format, feature_word) = if document.get("spatialReference").is_some() {
        ("ArcGIS JSON", "feature")
    } else if document["type"].is_string() || listed.is_some() {
        ("GeoJSON", "feature")
    } else {
        ("JSON", "record")
    };
    let is_esri = found.iter().any(|record| record["geometry"]["rings"].is_array());
    let sense = if is_esri { Sense::Clockwise } else { Sense::Anticlockwise };
    // A lone feature may carry the system in its geometry, and an ArcGIS feature may too.
    let holders = [&document].into_iter().chain(found.first().map(|first| &first["geometry"]));
    let crs = holders.filter_map(crs_of).next().unwrap_or(Ok(None));
    let mut features = Vec::new();
    for (number, record) in (1..).zip(found) {
        features.extend(
            features_of(number, record)
                .map_err(|error| error.at(format!("{feature_word} {number}")))?,
        );
    }
    Ok(Layer { crs, sense, ..Layer::new(format, feature_word, features) })
}

fn crs_of(holder: &Value) -> Option<Crs> {
    let text = |path: &str| holder.pointer(path).map(json_text).filter(|text| !text.is_empty());
    let codes = ["/spatialReference/latestWkid", "/spatialReference/wkid", "/crs/properties/code"];
    let by_code = codes.into_iter().find_map(text).map(|code| format!("EPSG:{code}"));
    let name = text("/crs/properties/name").or(by_code);
    let name = name.or(holder["crs"].as_str().map(str::to_owned));
    let described = || text("/spatialReference/wkt").map(|text| crs::described(&text));
    match name.map(|name| crs::named(&name)) {
        Some(Err(refusal)) => described().or(Some(Err(refusal))),
        named => named.or_else(described),
    }
}
