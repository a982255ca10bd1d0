//! Opening inputs, with a note of what each one was.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::builtin;
use super::inputs::Input;
use crate::Result;
use crate::formats::{Place, PlaceOptions, Source, read_places};

/// What an input is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Element sets or ephemerides.
    Satellites,
    /// Fires or storms.
    Targets,
    /// Circles to draw fires from.
    RiskAreas,
    /// Ground stations.
    Stations,
    /// The satellites that a design is compared with.
    ReferenceSatellites,
    /// Outlines to lay a grid of targets over.
    Regions,
}

impl std::fmt::Display for Role {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Self::Satellites => "satellites",
            Self::Targets => "targets",
            Self::RiskAreas => "risk areas",
            Self::Regions => "regions",
            Self::Stations => "stations",
            Self::ReferenceSatellites => "reference satellites",
        })
    }
}

/// One input file, so that a result can say what it rests on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin {
    /// What it is for.
    pub role: Role,
    /// Its name, without its folder.
    pub file: String,
    /// Of its content.
    pub sha256: String,
    /// What is known of it, if it is built-in data or a copy of that.
    pub nature: Option<&'static str>,
}

/// The SHA-256 of some bytes, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Opens inputs, and keeps their origins and what their readers warned of.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Loader {
    /// In the order that they were opened.
    pub origins: Vec<Origin>,
    /// What the user should know.
    pub warnings: Vec<String>,
}

impl Loader {
    /// The content of each input.
    pub fn open(&mut self, role: Role, inputs: &[Input]) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for input in inputs {
            sources.extend(input.open()?);
        }
        for source in &sources {
            let file = Path::new(source.name()).file_name().unwrap_or_default();
            self.origins.push(Origin {
                role,
                file: file.to_string_lossy().into_owned(),
                sha256: sha256(source.bytes()),
                nature: builtin::nature(source),
            });
        }
        Ok(sources)
    }

    /// The stations in `inputs`, with their hardware.
    pub fn stations(&mut self, inputs: &[Input]) -> Result<Vec<Place>> {
        let options = PlaceOptions { stations: true, ..PlaceOptions::default() };
        read_places(&self.open(Role::Stations, inputs)?, &options, &mut self.warnings)
    }
}
