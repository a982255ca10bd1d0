//! From a file's segments to each satellite's ephemeris.

use std::collections::HashMap;
use std::path::Path;

use super::segment::Segment;
use super::{oem, sp3, stk};
use crate::formats::ids::{Label, make_unique};
use crate::formats::markup::is_xml;
use crate::formats::source::Source;
use crate::orbit::Ephemeris;
use crate::{Error, Result};

/// Each object in an OEM, an STK ephemeris or an SP3 file, with its ephemeris in TEME and UTC.
pub fn read_ephemeris(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, Ephemeris)>> {
    source.each_file(|file| {
        file.parse(warnings, |text, warnings| {
            let segments = if oem::recognises(text) {
                oem::from_keywords(text)?
            } else if is_xml(text) {
                oem::from_xml(text)?
            } else if stk::recognises(text) {
                // The format has no name for its satellite, so STK takes the file's.
                let file_name = Path::new(file.name().trim_end_matches(".gz"));
                stk::read(
                    text,
                    &file_name.file_stem().unwrap_or_default().to_string_lossy(),
                    warnings,
                )?
            } else if sp3::recognises(text) {
                sp3::read(text, warnings)?
            } else {
                return Err(Error::input(
                    "it is not a Parquet ephemeris, an OEM, an STK ephemeris or SP3",
                )
                .hint("an OEM begins with CCSDS_OEM_VERS; element sets go to --elements"));
            };
            objects(segments, warnings)
        })
    })
}

/// Each object in an OEM. It is [`read_ephemeris`], which reads other formats too.
pub fn read_oem(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<(String, Ephemeris)>> {
    read_ephemeris(source, warnings)
}

/// Segments are of one object if they have one name and one id.
fn objects(segments: Vec<Segment>, warnings: &mut Vec<String>) -> Result<Vec<(String, Ephemeris)>> {
    let mut index = HashMap::new();
    let (mut labels, mut by_object) = (Vec::new(), Vec::<Vec<Segment>>::new());
    for segment in segments {
        let at = *index.entry((segment.name.clone(), segment.id.clone())).or_insert(labels.len());
        if at == labels.len() {
            labels.push(Label { name: segment.name.clone(), qualifier: segment.id.clone() });
            by_object.push(Vec::new());
        }
        by_object[at].push(segment);
    }
    if labels.is_empty() {
        return Err(Error::input("the ephemeris has no states"));
    }
    let object = |(name, segments): (String, Vec<Segment>)| {
        let mut arcs = Vec::new();
        for segment in segments {
            arcs.extend(segment.arc(warnings)?);
        }
        arcs.sort_by_key(|arc| arc.first().map(|(time, _)| *time));
        let ephemeris =
            Ephemeris::new(arcs).map_err(|error| error.at(format!("satellite {name:?}")))?;
        Ok((name, ephemeris))
    };
    make_unique(labels).into_iter().zip(by_object).map(object).collect()
}
