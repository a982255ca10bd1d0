//! From files' segments to each satellite's ephemeris.

use std::collections::HashMap;
use std::path::Path;

use super::join::{Part, join};
use super::segment::{Frame, Segment};
use super::{oem, sp3, starlink, stk};
use crate::earth::Equator;
use crate::formats::ids::{Label, make_unique};
use crate::formats::markup::is_xml;
use crate::formats::source::Source;
use crate::orbit::Ephemeris;
use crate::{Error, Result};

/// Each object in an OEM, an STK ephemeris, an SP3 file or one of Starlink's, with its ephemeris in
/// TEME and UTC. The files of an archive are joined where they continue one object.
pub fn read_ephemeris(
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<(String, Ephemeris)>> {
    let mut parts = Parts::default();
    parts.read(source, warnings)?;
    parts.joined(warnings)
}

/// Each object in an OEM. It is [`read_ephemeris`], which reads other formats too.
pub fn read_oem(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<(String, Ephemeris)>> {
    read_ephemeris(source, warnings)
}

/// What any number of files give of each object. Segments are of one object if they have one name
/// and one id.
#[derive(Default)]
pub(crate) struct Parts {
    index: HashMap<(String, Option<String>), usize>,
    labels: Vec<Label>,
    by_object: Vec<Vec<Part>>,
    files: usize,
}

impl Parts {
    pub fn read(&mut self, source: &Source, warnings: &mut Vec<String>) -> Result<()> {
        for file in source.files()?.iter() {
            let all =
                file.parse(warnings, |text, warnings| segments(file.name(), text, warnings))?;
            for segments in all {
                self.add(file.name(), segments);
            }
        }
        Ok(())
    }

    /// Those of one of our own tables.
    pub fn add_stored(&mut self, file: &str, stored: Vec<(String, Ephemeris)>) {
        let frame = Frame::OfDate(Equator::Teme, None);
        let segments = stored.iter().flat_map(|(name, ephemeris)| {
            let empty = Segment::new(name, format!("satellite {name:?}"), frame);
            ephemeris.arcs().map(move |states| Segment { states, ..empty.clone() })
        });
        self.add(file, segments.collect());
    }

    fn add(&mut self, file: &str, segments: Vec<Segment>) {
        self.files += 1;
        for segment in segments {
            let (name, id) = (segment.name.clone(), segment.id.clone());
            let at = *self.index.entry((name.clone(), id.clone())).or_insert(self.labels.len());
            if at == self.labels.len() {
                self.labels.push(Label { name, qualifier: id });
                self.by_object.push(Vec::new());
            }
            let parts = &mut self.by_object[at];
            match parts.last_mut().filter(|part| part.number == self.files) {
                Some(part) => part.segments.push(segment.in_teme()),
                None => parts.push(Part {
                    file: file.to_owned(),
                    number: self.files,
                    segments: vec![segment.in_teme()],
                }),
            }
        }
    }

    pub fn joined(self, warnings: &mut Vec<String>) -> Result<Vec<(String, Ephemeris)>> {
        let mut overlaps = Vec::new();
        let object = |(name, parts): (String, Vec<Part>)| {
            let ephemeris = join(&name, parts, &mut overlaps, warnings)?;
            Ok((name, ephemeris))
        };
        let all = make_unique(self.labels).into_iter().zip(self.by_object).map(object).collect();
        crate::words::warn_of_all(warnings, overlaps, "ephemerides overlap");
        all
    }
}

/// Those of each file that the `text` holds: SP3 files may be pasted one after another.
fn segments(file: &str, text: &str, warnings: &mut Vec<String>) -> Result<Vec<Vec<Segment>>> {
    // Neither STK's format nor Starlink's has a name for its satellite, so the file's is taken.
    let stem = Path::new(file.trim_end_matches(".gz")).file_stem().unwrap_or_default();
    let all = if oem::recognises(text) {
        vec![oem::from_keywords(text)?]
    } else if is_xml(text) {
        vec![oem::from_xml(text)?]
    } else if stk::recognises(text) {
        vec![stk::read(text, &stem.to_string_lossy(), warnings)?]
    } else if sp3::recognises(text) {
        sp3::read(text, warnings)?
    } else if starlink::recognises(text) {
        vec![vec![starlink::read(text, &stem.to_string_lossy())?]]
    } else {
        return Err(Error::input(
            "it is not a Parquet ephemeris, an OEM, an STK ephemeris, SP3 or one of Starlink's",
        )
        .hint("an OEM begins with CCSDS_OEM_VERS; element sets go to --elements"));
    };
    if all.iter().all(Vec::is_empty) {
        Err(Error::input("the ephemeris has no states"))
    } else {
        Ok(all)
    }
}
