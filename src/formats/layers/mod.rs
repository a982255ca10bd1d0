//! Features with geometry: GeoJSON and other JSON, KML and shapefiles.

mod crs;
mod json;
mod kml;
mod layer;
mod read;
mod records;
mod shapes;

pub(super) use layer::Layer;
pub(super) use read::{from_shapefile, from_text};
