//! An Esri shapefile: the shapes of its `.shp`, with the attributes of its `.dbf`.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use shapefile::dbase::{self, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::crs::System;
use super::layer::{Feature, Geometry, Layer};
use crate::earth::Ring;
use crate::formats::source::{Source, guarded};
use crate::{Error, Result};

pub(super) fn read(source: &Source, warnings: &mut Vec<String>) -> Result<Layer> {
    let system = match source.companion("prj") {
        Some(text) => System::described(&String::from_utf8_lossy(text), warnings)?,
        None => {
            warnings
                .push("it has no .prj file, so its coordinates are taken as degrees".to_owned());
            System::Degrees
        }
    };
    let shapes = guarded("shapefile", || {
        ShapeReader::new(Cursor::new(source.bytes()))
            .and_then(ShapeReader::read)
            .map_err(|cause| cause.to_string())
    })?;
    let attributes = match source.companion("dbf") {
        Some(table) => attributes(table, encoding(source.companion("cpg"), table))?,
        None => {
            warnings.push(
                "it has no .dbf file, so its shapes have no names or other columns".to_owned(),
            );
            vec![Vec::new(); shapes.len()]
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
    let feature = |(number, (shape, properties))| {
        Ok(Feature { number, geometry: geometry(shape)?, properties })
    };
    let mut features =
        (1..).zip(shapes.iter().zip(attributes)).map(feature).collect::<Result<Vec<_>>>()?;
    system.to_degrees(&mut features);
    Ok(Layer { format: "a shapefile", feature_word: "feature", features })
}

/// The `.cpg` file names it, as `UTF-8` or as a bare code page.
fn encoding(label: Option<&[u8]>, table: &[u8]) -> &'static Encoding {
    /// Within the header, which is binary, is its own length.
    const HEADER_LENGTH: std::ops::Range<usize> = 8..10;
    let label = String::from_utf8_lossy(label.unwrap_or_default());
    let mut spellings =
        ["", "windows-"].into_iter().map(|prefix| format!("{prefix}{}", label.trim()));
    spellings.find_map(|name| Encoding::for_label(name.as_bytes())).unwrap_or_else(|| {
        let header =
            table.get(HEADER_LENGTH).map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]));
        let is_utf_8 = std::str::from_utf8(table.get(header.into()..).unwrap_or_default()).is_ok();
        if is_utf_8 { UTF_8 } else { WINDOWS_1252 }
    })
}

/// Dates, numbers and flags are stored as text, and are marked as such here. Otherwise one null
/// date, which is `00000000`, would refuse the file, and long numbers would lose digits.
fn with_text_fields(table: &[u8]) -> Vec<u8> {
    /// The header and each field's description are this long. A carriage return follows the last.
    const ENTRY: usize = 32;
    const TYPE: usize = 11;
    const DECIMALS: usize = 17;
    let mut table = table.to_vec();
    let fields = table.chunks_exact_mut(ENTRY).skip(1).take_while(|entry| entry[0] != b'\r');
    for field in fields.filter(|field| b"DNFLM".contains(&field[TYPE])) {
        field[TYPE] = b'C';
        field[DECIMALS] = 0;
    }
    table
}

fn attributes(table: &[u8], encoding: &'static Encoding) -> Result<Vec<Vec<(String, String)>>> {
    guarded(".dbf file", || {
        let builder =
            dbase::ReaderBuilder::new().with_encoding(dbase::encoding::EncodingRs::from(encoding));
        let mut reader = builder
            .build(Cursor::new(with_text_fields(table)))
            .map_err(|cause| cause.to_string())?;
        let names: Vec<String> =
            reader.fields().iter().map(|field| field.name().to_owned()).collect();
        let row = |record: dbase::Record| {
            names
                .iter()
                .map(|name| (name.clone(), record.get(name).and_then(text).unwrap_or_default()))
                .collect()
        };
        reader
            .iter_records()
            .map(|record| record.map(row).map_err(|cause| cause.to_string()))
            .collect()
    })
}

fn text(value: &FieldValue) -> Option<String> {
    let is_null = |text: &String| text == "00000000" || text.bytes().all(|b| b == b'*');
    match value {
        FieldValue::Character(text) => text.clone().filter(|text| !is_null(text)),
        FieldValue::Integer(number) => Some(number.to_string()),
        FieldValue::Currency(number) | FieldValue::Double(number) => Some(number.to_string()),
        FieldValue::DateTime(moment) => {
            let (date, clock) = (moment.date(), moment.time());
            let day = format!("{}-{:02}-{:02}", date.year(), date.month(), date.day());
            Some(format!("{day} {}:{:02}:{:02}", clock.hours(), clock.minutes(), clock.seconds()))
        }
        _ => None,
    }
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
