//! Filling the page and the figures with values that stay text.

use minijinja::value::{Serde, Value};
use minijinja::{AutoEscape, Environment};
use serde::Serialize;

use super::design_card::DesignCard;
use crate::{Error, Result};

#[derive(Serialize)]
pub(super) struct Figure {
    /// Of its SVG file.
    pub name: &'static str,
    pub caption: String,
    /// Already escaped.
    pub svg: String,
    /// Those that can be pointed at, if it is a frontier.
    pub designs: Vec<DesignCard>,
}

/// Fills a template. Every value is escaped, in SVG as in HTML.
pub(super) fn render(template: &str, values: &impl Serialize) -> Result<String> {
    let mut templates = Environment::new();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    let text = templates.render_str(template, Value::from(Serde(values))).map_err(Error::input)?;
    Ok(legal(&text))
}

/// Without the characters that XML forbids even when escaped.
pub(super) fn legal(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
