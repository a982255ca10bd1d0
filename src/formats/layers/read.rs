//! Which reader a layer needs.

use super::layer::Layer;
use super::{geopackage, georss, json, kml, shapes};
use crate::Result;
use crate::formats::markup::{is_json, is_xml, xml};
use crate::formats::source::Source;

/// Whether it is a layer that has no text.
pub fn is_binary(file: &Source) -> bool {
    file.is_shapefile() || file.is_database()
}

/// `None` if the `file` is not binary, and its `text` is neither JSON nor XML.
pub fn read(file: &Source, text: &str, warnings: &mut Vec<String>) -> Result<Option<Layer>> {
    Ok(Some(if file.is_shapefile() {
        shapes::read(file, warnings)?
    } else if file.is_database() {
        geopackage::read(file.bytes(), warnings)?
    } else if is_json(text) {
        json::read(text, warnings)?
    } else if is_xml(text) {
        let document = xml(text)?;
        match document.root_element() {
            root if georss::recognises(root) => georss::read(root)?,
            root => kml::read(root, warnings)?,
        }
    } else {
        return Ok(None);
    }))
}
