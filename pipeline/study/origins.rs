//! Opening input files, with a note of what each one was.

use std::path::Path;

use blastoff::Result;
use blastoff::formats::Source;
use serde::{Deserialize, Serialize};

use crate::{builtin, hash};

/// One input file, for hashes and the report.
#[derive(Clone, Serialize, Deserialize)]
pub struct Origin {
    pub role: String,
    pub file: String,
    pub sha256: String,
    /// What is known of built-in data.
    pub nature: Option<String>,
}

#[derive(Default)]
pub struct Loader {
    pub origins: Vec<Origin>,
    pub warnings: Vec<String>,
}

impl Loader {
    pub fn open(&mut self, role: &str, locations: &Option<Vec<String>>) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for location in locations.iter().flatten() {
            for source in builtin::open(location)? {
                self.origins.push(Origin {
                    role: role.to_owned(),
                    file: Path::new(source.name())
                        .file_name()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into_owned(),
                    sha256: hash::of_bytes(source.bytes()),
                    nature: builtin::nature(&source).map(str::to_owned),
                });
                sources.push(source);
            }
        }
        Ok(sources)
    }

    pub fn hashes(&self, role: &str) -> Vec<&str> {
        self.origins
            .iter()
            .filter(|origin| origin.role == role)
            .map(|origin| origin.sha256.as_str())
            .collect()
    }
}
