//! An Esri shapefile: the shapes of its `.shp`, with the attributes of its `.dbf`.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::layer::{Feature, Geometry, Layer};
use super::{crs, dbase};
use crate::earth::Ring;
use crate::formats::rings::Sense;
use crate::formats::source::{Source, first_few, guarded};
use crate::{Error, Result};

pub(super) fn read(source: &Source, warnings: &mut Vec<String>) -> Result<Layer> {
    let crs = match source.companion("prj") {
        Some(text) => crs::described(&String::from_utf8_lossy(text)),
        None => {
            warnings
                .push("it has no .prj file, so its coordinates are taken as degrees".to_owned());
            Ok(None)
        }
    };
    let shapes = guarded("shapefile", || {
        ShapeReader::new(Cursor::new(source.bytes()))
            .and_then(ShapeReader::read)
            .map_err(|cause| cause.to_string())
    })?;
    let attributes = match source.companion("dbf") {
        Some(table) => dbase::read(table, source.companion("cpg"), warnings)?,
        None => {
            warnings.push(
                "it has no .dbf file, so its shapes have no names or other columns".to_owned(),
            );
            vec![Some(Vec::new()); shapes.len()]
        }
    };
    if attributes.len() != shapes.len() {
        let cause = format!(
            "it has {} shapes, but its .dbf file has {} rows",
            shapes.len(),
            attributes.len()
        );
        return Err(Error::input(cause).hint("export the layer again"));
    }
    let (mut features, mut deleted) = (Vec::new(), Vec::new());
    for (number, (shape, row)) in (1..).zip(shapes.iter().zip(attributes)) {
        match row {
            Some(properties) => {
                features.push(Feature { number, geometry: geometry(shape)?, properties })
            }
            None => deleted.push(number),
        }
    }
    if !deleted.is_empty() {
        let numbers = first_few(&deleted);
        warnings.push(format!("left out the features that are marked as deleted ({numbers})"));
    }
    let layer = Layer::new("a shapefile", "feature", features);
    Ok(Layer { crs, sense: Sense::Clockwise, has_cut_names: true, ..layer })
}

fn ring(points: &[impl HasXY]) -> Ring {
    points.iter().map(|point| (point.x(), point.y())).collect()
}

fn points(points: &[impl HasXY]) -> Geometry {
    Geometry {
        points: ring(points).into_iter().map(|pair| (pair, 0.0)).collect(),
        ..Geometry::default()
    }
}

fn lines(parts: &[Vec<impl HasXY>]) -> Geometry {
    Geometry { lines: parts.iter().map(|part| ring(part)).collect(), ..Geometry::default() }
}

fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Geometry {
    let mut geometry = Geometry::default();
    geometry.add_esri_rings(rings.iter().map(|one| ring(one.points())).collect());
    geometry
}

fn geometry(shape: &Shape) -> Result<Geometry> {
    Ok(match shape {
        Shape::NullShape => Geometry::default(),
        Shape::Point(point) => Geometry::point(point.x, point.y, 0.0),
        Shape::PointM(point) => Geometry::point(point.x, point.y, 0.0),
        Shape::PointZ(point) => Geometry::point(point.x, point.y, point.z),
        Shape::Multipoint(shape) => points(shape.points()),
        Shape::MultipointM(shape) => points(shape.points()),
        Shape::MultipointZ(shape) => points(shape.points()),
        Shape::Polyline(shape) => lines(shape.parts()),
        Shape::PolylineM(shape) => lines(shape.parts()),
        Shape::PolylineZ(shape) => lines(shape.parts()),
        Shape::Polygon(shape) => polygons(shape.rings()),
        Shape::PolygonM(shape) => polygons(shape.rings()),
        Shape::PolygonZ(shape) => polygons(shape.rings()),
        Shape::Multipatch(_) => {
            return Err(Error::input("it holds solids, which cannot be read")
                .hint("export their footprints"));
        }
    })
}
