//! Opening inputs, with a note of what each one was.

use std::path::Path;

use sha2::{Digest, Sha256};

use super::builtin;
use super::inputs::Input;
use crate::formats::{ColumnNames, Place, PlaceOptions, Reading, Source, read_places_described};
use crate::{Error, Result};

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
    /// A map of cloud.
    Cloud,
}

impl std::fmt::Display for Role {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Self::Satellites => "satellites",
            Self::Targets => "targets",
            Self::RiskAreas => "risk areas",
            Self::Regions => "regions",
            Self::Cloud => "cloud",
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
    /// How it was read, if it is a file of places or a map.
    pub reading: Option<Reading>,
}

/// The SHA-256 of some bytes, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    sha256_of_parts([bytes].into_iter())
}

fn sha256_of_parts<'a>(parts: impl Iterator<Item = &'a [u8]>) -> String {
    let digest = parts.fold(Sha256::new(), Digest::chain_update).finalize();
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Opens inputs, and keeps their origins and what their readers warned of.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Loader {
    /// In the order that they were opened.
    pub origins: Vec<Origin>,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// The columns that the user has named, for every file of places that has them.
    pub columns: ColumnNames,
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
                sha256: sha256_of_parts(source.all_bytes()),
                nature: builtin::nature(source),
                reading: None,
            });
        }
        Ok(sources)
    }

    /// The stations in `inputs`, with their hardware.
    pub fn stations(&mut self, inputs: &[Input]) -> Result<Vec<Place>> {
        let options = PlaceOptions { stations: true, ..PlaceOptions::default() };
        self.places(Role::Stations, inputs, options)
    }

    pub(super) fn places(
        &mut self,
        role: Role,
        inputs: &[Input],
        options: PlaceOptions,
    ) -> Result<Vec<Place>> {
        let options = PlaceOptions { columns: self.columns.clone(), ..options };
        let (places, readings) =
            read_places_described(&self.open(role, inputs)?, &options, &mut self.warnings)?;
        self.note(readings);
        Ok(places)
    }

    /// Keeps how the files that were opened last have been read.
    pub(super) fn note(&mut self, readings: Vec<Reading>) {
        for (origin, reading) in self.origins.iter_mut().rev().zip(readings.into_iter().rev()) {
            origin.reading = Some(reading);
        }
    }

    /// Refuses a named column that no file has.
    pub(super) fn check_columns(&self) -> Result<()> {
        let readings = || self.origins.iter().filter_map(|origin| origin.reading.as_ref());
        match self.columns.names().find(|name| !readings().any(|reading| reading.has_column(name)))
        {
            None => Ok(()),
            Some(name) => {
                let headers = readings().flat_map(|reading| &reading.headers).map(String::as_str);
                Err(Error::unknown("column called", name, headers).at("--columns"))
            }
        }
    }
}
