//! The ephemerides that SpaceX publishes for Starlink: times in UTC and states in EME2000, each
//! with three lines of covariance. The `UVW` in the header is the covariance's frame.

use super::segment::{Frame, Segment, numbers, state};
use crate::formats::source::on_line;
use crate::time::{self, Time};
use crate::{Error, Result};

pub(super) fn recognises(text: &str) -> bool {
    text.trim_start().lines().take(4).any(|line| line.starts_with("ephemeris_start:"))
}

/// The file's `stem` is as in `MEME_44714_STARLINK-1008_...`: the frame, the number and the name.
pub(super) fn read(text: &str, stem: &str) -> Result<Segment> {
    let (name, id) = match stem.split('_').collect::<Vec<_>>()[..] {
        ["MEME", number, name, ..] => (name, Some(number.to_owned())),
        _ => (stem, None),
    };
    let mut segment =
        Segment { id, ..Segment::new(name, format!("satellite {name}"), Frame::J2000) };
    let mut stop = None;
    for (number, line) in (1..).zip(text.lines()) {
        if let Some((_, rest)) = line.split_once("ephemeris_stop:") {
            let stated = rest.split("step_size").next().unwrap_or(rest);
            stop = Some(time::parse(stated).map_err(on_line(number))?);
        }
        let mut words = line.split_whitespace();
        let first = words.next().unwrap_or_default();
        // A covariance has an exponent, and the header has letters.
        if first.len() > 12 && first.bytes().all(|b| b.is_ascii_digit() || b == b'.') {
            let numbers = numbers(words).filter(|numbers| numbers.len() == 6);
            let Some((time, numbers)) = read_time(first).zip(numbers) else {
                let cause = "a state needs a time, as YYYYDDDhhmmss.sss, and six numbers";
                return Err(on_line(number)(Error::input(cause).hint("download it again")));
            };
            segment.states.push((time, state(&numbers)));
        }
    }
    let reached = segment.states.last().map(|(last, _)| time::after(*last, 1.0));
    if reached.is_none() || reached < stop {
        return Err(Error::input("the states end before ephemeris_stop")
            .hint("the file may be cut off: download it again"));
    }
    Ok(segment)
}

/// At least 13 ASCII characters.
fn read_time(word: &str) -> Option<Time> {
    let (year, day, hour, minute) = (&word[..4], &word[4..7], &word[7..9], &word[9..11]);
    time::parse(&format!("{year}-{day}T{hour}:{minute}:{}", &word[11..])).ok()
}
