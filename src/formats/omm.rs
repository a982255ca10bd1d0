//! CCSDS orbit mean-elements messages, as JSON, CSV, XML and KVN.

use std::collections::HashMap;

use serde_json::Value;

use super::markup::{is_json, is_xml, json, json_text, records, xml};
use super::number::read_number;
use super::sheet::{Row, Sheet};
use super::source::on_line;
use super::tle::{self, catalogue_number};
use crate::error::within;
use crate::orbit::ElementSet;
use crate::time::{Time, after, parse_in_order};
use crate::words::simplify;
use crate::{Error, Result};

/// The keywords that SGP4 needs, and those that say whether the elements are for it.
const USED: [&str; 19] = [
    "EPOCH_MICROSECONDS",
    "TLE_LINE0",
    "TLE_LINE1",
    "TLE_LINE2",
    "OBJECT_NAME",
    "NORAD_CAT_ID",
    "EPOCH",
    "MEAN_MOTION",
    "ECCENTRICITY",
    "INCLINATION",
    "RA_OF_ASC_NODE",
    "ARG_OF_PERICENTER",
    "MEAN_ANOMALY",
    "BSTAR",
    "MEAN_ELEMENT_THEORY",
    "EPHEMERIS_TYPE",
    "TIME_SYSTEM",
    "REF_FRAME",
    "CENTER_NAME",
];

/// What other services call the lines of a TLE in a record, simplified.
const ALIASES: [(&str, &str); 6] = [
    ("name", "TLE_LINE0"),
    ("tle0", "TLE_LINE0"),
    ("tle1", "TLE_LINE1"),
    ("tle2", "TLE_LINE2"),
    ("line1", "TLE_LINE1"),
    ("line2", "TLE_LINE2"),
];

/// One message's values, by the keywords in [`USED`].
#[derive(Default)]
struct Record {
    place: String,
    values: HashMap<&'static str, String>,
}

fn keyword(name: &str) -> Option<&'static str> {
    let is_spelling = |key: &&str| {
        let letters = |text| {
            str::bytes(text).filter(u8::is_ascii_alphanumeric).map(|b| b.to_ascii_uppercase())
        };
        letters(key).eq(letters(name))
    };
    let alias = || ALIASES.into_iter().find(|(alias, _)| is_spelling(alias)).map(|(_, key)| key);
    USED.into_iter()
        .find(|key| *key == name)
        .or_else(|| USED.into_iter().find(is_spelling))
        .or_else(alias)
}

impl Record {
    fn new<'a>(place: String, pairs: impl Iterator<Item = (&'a str, String)>) -> Self {
        Self {
            place,
            values: pairs.filter_map(|(name, value)| Some((keyword(name)?, value))).collect(),
        }
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.values.get(key).map(|value| value.trim()).filter(|value| !value.is_empty())
    }

    fn need(&self, key: &str) -> Result<&str> {
        self.get(key).ok_or_else(|| {
            Error::input(format!("the record has no {key}"))
                .hint("the file may be cut off: download it again")
        })
    }

    fn number(&self, key: &str) -> Result<f64> {
        // KVN may add the unit in brackets. No element is large enough to have thousands.
        let text = self.need(key)?.split('[').next().unwrap_or_default().replace(',', ".");
        read_number(&text, Some('.')).map_err(|error| error.at(key))
    }

    /// Space-Track's older classes keep the fraction of the second apart.
    fn epoch(&self) -> Result<Time> {
        let epoch = parse_in_order(self.need("EPOCH")?, None).map_err(|error| error.at("EPOCH"))?;
        if self.get("EPOCH_MICROSECONDS").is_none() || epoch.timestamp_subsec_micros() != 0 {
            return Ok(epoch);
        }
        let microseconds =
            within("a count of microseconds", self.number("EPOCH_MICROSECONDS")?, 0.0, 1e6);
        Ok(after(epoch, microseconds.map_err(|error| error.at("EPOCH_MICROSECONDS"))? / 1e6))
    }

    fn into_set(self) -> Result<ElementSet> {
        let by_line = self.get("TLE_LINE0").map(|name| name.strip_prefix("0 ").unwrap_or(name));
        let name = self.get("OBJECT_NAME").or(by_line);
        if let (None, Some(first)) = (self.get("MEAN_MOTION"), self.get("TLE_LINE1")) {
            return tle::read_lines(name, first, self.need("TLE_LINE2")?);
        }
        let expected = [
            ("MEAN_ELEMENT_THEORY", &["SGP4", "SGP/SGP4", "SDP4"][..]),
            ("EPHEMERIS_TYPE", &["0", "0.0", "2", "3", "SGP4"]),
            ("TIME_SYSTEM", &["UTC"]),
            ("REF_FRAME", &["TEME"]),
            ("CENTER_NAME", &["EARTH"]),
        ];
        for (key, allowed) in expected {
            if let Some(other) =
                self.get(key).filter(|given| !allowed.iter().any(|a| given.eq_ignore_ascii_case(a)))
            {
                return Err(Error::input(format!("{key} is {other:?}, not {}", allowed[0]))
                    .hint("only SGP4 elements can be used"));
            }
        }
        let number = |text: &str| {
            let whole = catalogue_number(text.strip_suffix(".0").unwrap_or(text));
            whole.ok_or_else(|| {
                Error::input(format!("{text:?} is not a catalogue number")).at("NORAD_CAT_ID")
            })
        };
        Ok(ElementSet {
            name: name.map(str::to_owned),
            catalogue_number: self.get("NORAD_CAT_ID").map(number).transpose()?,
            epoch: self.epoch()?,
            revolutions_per_day: self.number("MEAN_MOTION")?,
            eccentricity: self.number("ECCENTRICITY")?,
            inclination_deg: self.number("INCLINATION")?,
            raan_deg: self.number("RA_OF_ASC_NODE")?,
            perigee_deg: self.number("ARG_OF_PERICENTER")?,
            mean_anomaly_deg: self.number("MEAN_ANOMALY")?,
            drag: self.number("BSTAR")?,
        })
    }
}

/// Whether a record or a table with a value of this `name` holds an element set.
fn has_elements(name: &str) -> bool {
    matches!(keyword(name), Some("MEAN_MOTION" | "TLE_LINE1"))
}

/// The sets in `text`, or `None` if it is no kind of OMM.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Option<Vec<ElementSet>>> {
    let is_header = |names: &[String]| names.iter().any(|name| has_elements(name));
    let is_kvn = |line: &str| {
        line.split_once('=')
            .is_some_and(|(key, _)| ["ccsdsommvers", "meanmotion"].contains(&&*simplify(key)))
    };
    // A name or a heading may begin with anything, brackets included.
    if tle::recognises(text) {
        return Ok(None);
    }
    let records = if is_json(text) {
        from_json(text)?
    } else if is_xml(text) {
        from_xml(text)?
    } else if text.lines().take(60).any(is_kvn) {
        from_kvn(text)?
    } else if let Some(sheet) = Sheet::read(text, is_header, warnings)? {
        from_sheet(&sheet)
    } else {
        return Ok(None);
    };
    let convert = |record: Record| {
        let place = record.place.clone();
        record.into_set().map_err(|error| error.at(place))
    };
    records.into_iter().map(convert).collect::<Result<_>>().map(Some)
}

fn from_sheet(sheet: &Sheet) -> Vec<Record> {
    let keys: Vec<_> = sheet
        .headers
        .iter()
        .enumerate()
        .filter_map(|(k, name)| Some((keyword(name)?, k)))
        .collect();
    let record = |row: &Row| {
        Record::new(
            format!("line {}", row.line),
            keys.iter().map(|(key, k)| (*key, row.cell(*k).to_owned())),
        )
    };
    sheet.rows.iter().map(record).collect()
}

fn from_json(text: &str) -> Result<Vec<Record>> {
    let document = json(text)?;
    let is_record = |item: &Value| {
        item.as_object().is_some_and(|members| members.keys().any(|key| has_elements(key)))
    };
    let mut items = records(&document, &is_record);
    // So that the error says what it lacks.
    items.extend((items.is_empty() && document.is_object()).then_some(&document));
    let record = |(number, item): (usize, &Value)| {
        let pairs = item
            .as_object()
            .into_iter()
            .flatten()
            .map(|(key, value)| (key.as_str(), json_text(value)));
        Record::new(format!("record {number}"), pairs)
    };
    Ok((1..).zip(items).map(record).collect())
}

fn from_xml(text: &str) -> Result<Vec<Record>> {
    let document = xml(text)?;
    let segments = document.descendants().filter(|node| node.tag_name().name() == "segment");
    let record = |(number, segment): (usize, roxmltree::Node)| {
        let elements = segment.descendants().filter(|node| node.is_element());
        let pairs = elements
            .map(|node| (node.tag_name().name(), node.text().unwrap_or_default().to_owned()));
        Record::new(format!("record {number}"), pairs)
    };
    Ok((1..).zip(segments).map(record).collect())
}

fn from_kvn(text: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let mut ends_in_value = None;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty()
            || line.starts_with("COMMENT")
            || line.ends_with("_START")
            || line.ends_with("_STOP")
        {
            continue;
        }
        let Some((name, value)) = line.split_once('=') else {
            return Err(on_line(number)(
                Error::input("the line is not KEYWORD = value").hint("the file may be cut off"),
            ));
        };
        let key = keyword(name.trim());
        let repeats = |record: &Record| key.is_some_and(|key| record.values.contains_key(key));
        if name.trim() == "CCSDS_OMM_VERS" || records.last().is_none_or(repeats) {
            records.push(Record { place: format!("record at line {number}"), ..Record::default() });
        }
        if let Some((record, key)) = records.last_mut().zip(key) {
            record.values.insert(key, value.to_owned());
        }
        ends_in_value = key.map(|_| number);
    }
    match ends_in_value.filter(|_| !text.trim_end_matches(' ').ends_with('\n')) {
        Some(number) => Err(on_line(number)(
            Error::input("the file stops inside a value, so it may be cut off")
                .hint("download it again, or end the line if it is whole"),
        )),
        None => Ok(records),
    }
}
