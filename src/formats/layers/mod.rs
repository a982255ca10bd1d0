//! Features with geometry: GeoJSON and other JSON, KML, GeoRSS, shapefiles and GeoPackages.

mod convert;
mod crs;
mod dbase;
mod geopackage;
mod georss;
mod json;
mod kml;
mod layer;
mod read;
mod records;
mod shapes;
mod wkb;

pub(super) use layer::Layer;
pub(super) use read::{is_binary, read};
