//! The placemarks of a KML document (OGC 12-007r2), with Google's timed tracks.

use roxmltree::Node;

use super::layer::{Feature, Geometry, Layer};
use crate::earth::Ring;
use crate::formats::markup::{elements, fields};
use crate::formats::signatures::TO_GEOJSON;
use crate::{Error, Result};

/// A placemark's children that say how to draw it, and nothing of what it is.
const OF_DRAWING: [&str; 5] = ["styleUrl", "visibility", "open", "description", "Snippet"];

pub(super) fn read(root: Node, warnings: &mut Vec<String>) -> Result<Layer> {
    let placemarks: Vec<Node> = elements(root, "Placemark").collect();
    let link = elements(root, "NetworkLink")
        .flat_map(|link| elements(link, "href"))
        .find_map(|href| href.text());
    match (root.tag_name().name(), link) {
        (_, Some(address)) if placemarks.is_empty() => {
            return Err(Error::input("it only links to other files")
                .hint(format!("download {}", address.trim())));
        }
        (_, Some(_)) => warnings.push("the files that it links to are not read".to_owned()),
        (name, None) if name != "kml" && placemarks.is_empty() => {
            let what = match name {
                "gpx" => "GPX",
                "FeatureCollection" => "GML",
                _ => "XML, but not KML",
            };
            return Err(
                Error::input(format!("it is {what}, which cannot be read")).hint(TO_GEOJSON)
            );
        }
        _ => {}
    }
    if elements(root, "altitudeMode").any(|mode| mode.text() == Some("relativeToGround")) {
        warnings
            .push("heights above the ground are taken as heights above the ellipsoid".to_owned());
    }
    let mut features = Vec::new();
    for (number, placemark) in (1..).zip(placemarks) {
        features.extend(
            features_of(number, placemark)
                .map_err(|error| error.at(format!("placemark {number}")))?,
        );
    }
    Ok(Layer::new("KML", "placemark", features))
}

fn features_of(number: usize, placemark: Node) -> Result<Vec<Feature>> {
    let feature =
        Feature { number, geometry: geometry(placemark)?, properties: properties(placemark) };
    let mut fixes = Vec::new();
    for track in elements(placemark, "Track") {
        let texts = |name| elements(track, name).map(|node| node.text().unwrap_or_default());
        if texts("when").count() != texts("coord").count() {
            return Err(Error::input("its track has not as many times as positions"));
        }
        for (time, position) in texts("when").zip(texts("coord")) {
            let ((east, north), height_m) = point(position)?;
            fixes.push((time.to_owned(), Geometry::point(east, north, height_m)));
        }
    }
    Ok(if fixes.is_empty() { vec![feature] } else { feature.timed(fixes.into_iter()).collect() })
}

fn properties(placemark: Node) -> Vec<(String, String)> {
    let mut all: Vec<(&str, &str)> = fields(placemark)
        .filter(|(name, text)| !text.is_empty() && !OF_DRAWING.contains(name))
        .collect();
    for data in elements(placemark, "Data").chain(elements(placemark, "SimpleData")) {
        let value = elements(data, "value").next().unwrap_or(data).text();
        all.extend(data.attribute("name").zip(value));
    }
    let stamps = elements(placemark, "TimeStamp").chain(elements(placemark, "TimeSpan"));
    all.extend(stamps.flat_map(fields).take(1).map(|(_, time)| ("time", time)));
    let folder = placemark.parent().filter(|parent| parent.tag_name().name() == "Folder");
    // Its name comes first, and a folder may have thousands of children.
    let folder_name = folder.into_iter().flat_map(fields).take(4).find(|(name, _)| *name == "name");
    all.extend(folder_name.map(|(_, name)| ("folder", name)));
    all.into_iter().map(|(name, value)| (name.to_owned(), value.trim().to_owned())).collect()
}

fn geometry(placemark: Node) -> Result<Geometry> {
    let mut geometry = Geometry::default();
    for node in placemark.descendants() {
        let is_in_polygon = || node.ancestors().any(|outer| outer.tag_name().name() == "Polygon");
        match node.tag_name().name() {
            "Point" => geometry.points.extend(points(node)?),
            "LineString" => geometry.lines.push(ring(node)?),
            "Polygon" => geometry
                .polygons
                .push(elements(node, "LinearRing").map(ring).collect::<Result<_>>()?),
            "LinearRing" if !is_in_polygon() => geometry.polygons.push(vec![ring(node)?]),
            _ => {}
        }
    }
    Ok(geometry)
}

fn ring(node: Node) -> Result<Ring> {
    Ok(points(node)?.into_iter().map(|(pair, _)| pair).collect())
}

fn points(node: Node) -> Result<Vec<((f64, f64), f64)>> {
    let text = elements(node, "coordinates").find_map(|node| node.text()).unwrap_or_default();
    // Spaces part the points, but many files have them after the commas too.
    let closed_up = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    closed_up.split_whitespace().map(point).collect()
}

fn point(text: &str) -> Result<((f64, f64), f64)> {
    let words = text.split([',', ' ']).map(str::trim).filter(|word| !word.is_empty());
    match words.map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[east, north]) => Ok(((east, north), 0.0)),
        Some(&[east, north, height_m]) => Ok(((east, north), height_m)),
        _ => Err(Error::input(format!(
            "{:?} is not a position",
            text.chars().take(60).collect::<String>()
        ))
        .hint("KML has the longitude, the latitude and perhaps a height")),
    }
}
