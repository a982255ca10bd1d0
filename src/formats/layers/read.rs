//! Which reader a layer needs.

use super::layer::Layer;
use super::{json, kml, shapes};
use crate::Result;
use crate::formats::markup::{is_json, is_xml};
use crate::formats::source::Source;

/// `None` if the text is neither JSON nor XML.
pub fn from_text(text: &str, warnings: &mut Vec<String>) -> Result<Option<Layer>> {
    if is_json(text) {
        json::read(text, warnings).map(Some)
    } else if is_xml(text) {
        kml::read(text, warnings).map(Some)
    } else {
        Ok(None)
    }
}

pub fn from_shapefile(source: &Source, warnings: &mut Vec<String>) -> Result<Layer> {
    shapes::read(source, warnings)
}
