//! CCSDS orbit ephemeris messages (CCSDS 502.0-B), in keyword form and in XML.

use std::collections::HashMap;

use super::segment::{Frame, Segment, TimeScale, numbers, state};
use crate::formats::markup::{elements, fields, xml};
use crate::formats::source::on_line;
use crate::orbit::{Arc, State};
use crate::time::{self, Time, after};
use crate::{Error, Result};

const COMPONENTS: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

/// One block of metadata, and the states under it.
#[derive(Default)]
struct Block<'a> {
    place: String,
    keys: HashMap<&'a str, &'a str>,
    states: Arc,
}

pub(super) fn recognises(text: &str) -> bool {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("COMMENT"));
    lines.next().is_some_and(|line| line.starts_with("CCSDS_OEM_VERS"))
}

pub(super) fn from_keywords(text: &str) -> Result<Vec<Segment>> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut in_covariance, mut ends_in_covariance) = (false, false);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() || line.starts_with("COMMENT") {
            continue;
        }
        ends_in_covariance = line == "COVARIANCE_STOP";
        in_covariance = line == "COVARIANCE_START" || in_covariance && !ends_in_covariance;
        if line == "META_START" {
            blocks.push(Block { place: format!("line {number}"), ..Block::default() });
        }
        let is_mark = line.starts_with("META_") || line.starts_with("COVARIANCE_");
        let Some(block) = blocks.last_mut().filter(|_| !is_mark && !in_covariance) else {
            continue;
        };
        if let Some((key, value)) = line.split_once('=') {
            block.keys.insert(key.trim(), value.trim());
        } else {
            block.states.push(read_state(line.split_whitespace()).map_err(on_line(number))?);
        }
    }
    // The stop time may be that of a covariance. Otherwise, only it shows that the file is whole.
    if let Some(last) = blocks.last().filter(|_| !ends_in_covariance) {
        last.check_whole().map_err(|error| error.at(&last.place))?;
    }
    blocks.into_iter().map(Block::into_segment).collect()
}

pub(super) fn from_xml(text: &str) -> Result<Vec<Segment>> {
    let document = xml(text)?;
    let messages: Vec<_> = elements(document.root(), "oem").collect();
    if messages.is_empty() {
        return Err(Error::input("it is XML, but not an OEM").hint("an OMM goes to --elements"));
    }
    let mut segments = Vec::new();
    for (number, segment) in
        (1..).zip(messages.into_iter().flat_map(|message| elements(message, "segment")))
    {
        let place = format!("segment {number}");
        let mut states = Vec::new();
        for (count, vector) in (1..).zip(elements(segment, "stateVector")) {
            let values: HashMap<&str, &str> = fields(vector).collect();
            let words = ["EPOCH"]
                .iter()
                .chain(&COMPONENTS)
                .map(|key| values.get(key).copied().unwrap_or_default());
            states.push(
                read_state(words).map_err(|error| error.at(format!("{place}, state {count}")))?,
            );
        }
        let keys = elements(segment, "metadata").flat_map(fields).collect();
        segments.push(Block { place, keys, states }.into_segment()?);
    }
    Ok(segments)
}

fn read_state<'a>(mut words: impl Iterator<Item = &'a str>) -> Result<(Time, State)> {
    let time = time::parse(words.next().unwrap_or_default())?;
    // An acceleration may follow.
    match numbers(words).filter(|numbers| matches!(numbers.len(), 6 | 9)) {
        Some(numbers) => Ok((time, state(&numbers))),
        None => {
            Err(Error::input("a state needs a time and six numbers")
                .hint("the file may be cut off"))
        }
    }
}

impl Block<'_> {
    fn time(&self, key: &str) -> Result<Option<Time>> {
        self.keys.get(key).map(|text| time::parse(text).map_err(|error| error.at(key))).transpose()
    }

    fn check_whole(&self) -> Result<()> {
        let ends_before =
            |stop: Time| self.states.last().is_none_or(|(last, _)| after(*last, 1.0) < stop);
        if self.time("STOP_TIME")?.is_some_and(ends_before) {
            return Err(
                Error::input("the states end before STOP_TIME").hint("the file may be cut off")
            );
        }
        Ok(())
    }

    fn into_segment(self) -> Result<Segment> {
        let segment = self.described().map_err(|error| error.at(&self.place))?;
        Ok(Segment { states: self.states, ..segment })
    }

    /// With no states yet.
    fn described(&self) -> Result<Segment> {
        let key = |key: &str| self.keys.get(key).copied().unwrap_or("missing");
        let refusal = |name: &str, known: &str| {
            Error::input(format!("{name} is {}", key(name).to_uppercase()))
                .hint(format!("export it in {known}"))
        };
        let scale = TimeScale::named(key("TIME_SYSTEM"))
            .ok_or_else(|| refusal("TIME_SYSTEM", "UTC, TAI, TT or GPS"))?;
        if !key("CENTER_NAME").eq_ignore_ascii_case("EARTH") {
            return Err(refusal("CENTER_NAME", "a frame centred on the Earth"));
        }
        let frame = Frame::named(key("REF_FRAME"), self.time("REF_FRAME_EPOCH")?)
            .ok_or_else(|| refusal("REF_FRAME", "EME2000, GCRF, TEME, TOD, MOD or ITRF"))?;
        let name = self.keys.get("OBJECT_NAME").copied().unwrap_or("unnamed");
        Ok(Segment {
            id: self.keys.get("OBJECT_ID").map(|id| (*id).to_owned()),
            scale,
            usable_from: self.time("USEABLE_START_TIME")?,
            usable_until: self.time("USEABLE_STOP_TIME")?,
            ..Segment::new(name, self.place.clone(), frame)
        })
    }
}
