//! The items of an RSS or Atom feed that have positions: GeoRSS (OGC 17-002r1), or the W3C's
//! `geo:lat` and `geo:long`.

use roxmltree::Node;

use super::crs;
use super::layer::{Feature, Geometry, Layer};
use crate::earth::Ring;
use crate::formats::markup::{elements, fields};
use crate::{Error, Result};

/// An item's children that are its geometry, or prose.
const NOT_PROPERTIES: [&str; 12] = [
    "point",
    "line",
    "polygon",
    "box",
    "elev",
    "lat",
    "long",
    "lon",
    "alt",
    "description",
    "summary",
    "content",
];

pub(super) fn recognises(root: Node) -> bool {
    matches!(root.tag_name().name(), "rss" | "feed" | "RDF")
}

pub(super) fn read(root: Node) -> Result<Layer> {
    let mut features = Vec::new();
    for (number, item) in (1..).zip(elements(root, "item").chain(elements(root, "entry"))) {
        let geometry = geometry(item).map_err(|error| error.at(format!("item {number}")))?;
        let properties = fields(item)
            .filter(|(name, text)| !text.is_empty() && !NOT_PROPERTIES.contains(name))
            // Atom's id is a long address, and would stand before the title as the place's id.
            .map(|(name, text)| (if name == "id" { "guid" } else { name }.into(), text.into()));
        features.push(Feature { number, geometry, properties: properties.collect() });
    }
    if features.iter().all(|feature| feature.geometry.pairs().next().is_none()) {
        return Err(Error::input("it is a news feed, and no item of it has a position")
            .hint("look for the feed's GeoRSS or GeoJSON form"));
    }
    let system = root.descendants().find_map(|node| node.attribute("srsName"));
    if let Some(name) = system.filter(|name| !matches!(crs::named(name), Ok(None))) {
        return Err(Error::input(format!("its positions are in {name}, and not in degrees"))
            .hint("ask the server for EPSG:4326"));
    }
    Ok(Layer::new("GeoRSS", "item", features))
}

fn geometry(item: Node) -> Result<Geometry> {
    let first = |names: &[&'static str]| {
        let node = names.iter().find_map(|name| elements(item, name).next());
        Ok::<_, Error>(node.map(numbers).transpose()?.and_then(|all| all.first().copied()))
    };
    let height_m = first(&["elev", "alt"])?.unwrap_or(0.0);
    let mut geometry = Geometry::default();
    let all_within = |node, name| elements(node, name).map(pairs).collect::<Result<Vec<Ring>>>();
    for node in item.descendants() {
        match node.tag_name().name() {
            "point" => geometry.points.extend(pairs(node)?.into_iter().map(|at| (at, height_m))),
            "line" => geometry.lines.push(pairs(node)?),
            "polygon" => geometry.polygons.push(vec![pairs(node)?]),
            "box" => geometry.polygons.push(vec![corners(&pairs(node)?)?]),
            // These four are GML's.
            "Point" => {
                let found = all_within(node, "pos")?.concat();
                geometry.points.extend(found.into_iter().map(|at| (at, height_m)));
            }
            "LineString" => geometry.lines.extend(all_within(node, "posList")?),
            "Polygon" => geometry.polygons.push(all_within(node, "posList")?),
            "Envelope" => {
                let both = [all_within(node, "lowerCorner")?, all_within(node, "upperCorner")?];
                geometry.polygons.push(vec![corners(&both.concat().concat())?]);
            }
            _ => {}
        }
    }
    // Many feeds give the one point in both forms.
    if let Some(at) = first(&["long", "lon"])?.zip(first(&["lat"])?)
        && geometry.points.is_empty()
    {
        geometry.points.push((at, height_m));
    }
    Ok(geometry)
}

fn fault(node: Node) -> Error {
    let text: String = node.text().unwrap_or_default().trim().chars().take(60).collect();
    Error::input(format!("{text:?} is not a position"))
        .hint("GeoRSS has the latitude and then the longitude, in decimal degrees")
}

fn numbers(node: Node) -> Result<Vec<f64>> {
    let words = node.text().unwrap_or_default().split(|c: char| c.is_whitespace() || c == ',');
    words
        .filter(|word| !word.is_empty())
        .map(|word| word.parse().map_err(|_| fault(node)))
        .collect()
}

/// East and north, from a list that has each latitude first.
fn pairs(node: Node) -> Result<Ring> {
    let numbers = numbers(node)?;
    if numbers.len() % 2 == 1 || node.attribute("srsDimension").is_some_and(|count| count != "2") {
        return Err(fault(node));
    }
    Ok(numbers.chunks(2).map(|two| (two[1], two[0])).collect())
}

/// Anticlockwise, from the south-western and the north-eastern.
fn corners(ends: &[(f64, f64)]) -> Result<Ring> {
    let &[(west, south), (east, north)] = ends else {
        return Err(
            Error::input("a box needs two corners").hint("give south, west, north and east")
        );
    };
    Ok(vec![(west, south), (east, south), (east, north), (west, north), (west, south)])
}
