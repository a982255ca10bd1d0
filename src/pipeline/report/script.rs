//! The page's script: d3-geo and our modules, joined with no build tool.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::template::legal;

/// Their licence asks that it go with every copy.
const LIBRARIES: [(&str, &str); 2] = [
    (include_str!("vendor/LICENSE-d3-array.txt"), include_str!("vendor/d3-array.min.js")),
    (include_str!("vendor/LICENSE-d3-geo.txt"), include_str!("vendor/d3-geo.min.js")),
];
/// Each comes after those that it imports. They share one scope, so their names must differ.
const MODULES: [&str; 13] = [
    include_str!("script/data.js"),
    include_str!("script/sphere.js"),
    include_str!("script/view.js"),
    include_str!("script/ground.js"),
    include_str!("script/fleet.js"),
    include_str!("script/pointing.js"),
    include_str!("script/clock.js"),
    include_str!("script/follow.js"),
    include_str!("script/gestures.js"),
    include_str!("script/map.js"),
    include_str!("script/frontier.js"),
    include_str!("script/tables.js"),
    include_str!("script/main.js"),
];

#[derive(Serialize)]
pub(super) struct Script {
    code: String,
    /// By which the page's security policy lets this script run, and no other.
    sha256: String,
}

impl Script {
    pub fn new() -> Self {
        let libraries = LIBRARIES.map(|(licence, code)| format!("/*\n{licence}*/\n{code}\n"));
        let lines = MODULES.iter().flat_map(|module| module.lines());
        let lines = lines.filter(|line| !line.starts_with("import ") && !line.contains("@import"));
        let own: Vec<&str> =
            lines.map(|line| line.strip_prefix("export ").unwrap_or(line)).collect();
        let code =
            format!("{}(() => {{\n\"use strict\";\n{}\n}})();", libraries.concat(), own.join("\n"));
        let code = legal(&code);
        Self { sha256: BASE64_STANDARD.encode(Sha256::digest(&code)), code }
    }
}

/// JSON that cannot end the element that holds it, whatever its strings are.
pub(super) fn embedded(value: &serde_json::Value) -> String {
    value.to_string().replace('<', "\\u003c")
}
