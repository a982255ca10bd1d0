//! One satellite's ephemeris from several files, such as one for each day.

use super::segment::Segment;
use crate::orbit::{Ephemeris, State};
use crate::time::{Time, brief, seconds_between};
use crate::{Error, Result};

/// Where two files have one time, positions this far apart are not those of one satellite.
const OTHER_SATELLITE_KM: f64 = 1000.0;

/// What one file gives of one satellite, in TEME and UTC.
pub(super) struct Part {
    pub file: String,
    /// Which file it was, since one may be given twice.
    pub number: usize,
    pub segments: Vec<Segment>,
}

impl Part {
    fn start(&self) -> Option<Time> {
        self.segments.iter().filter_map(Segment::start).min()
    }

    fn end(&self) -> Option<Time> {
        self.segments.iter().filter_map(Segment::end).max()
    }

    fn states(&self) -> impl Iterator<Item = &(Time, State)> {
        self.segments.iter().flat_map(|segment| &segment.states)
    }
}

/// Where files overlap, the one that starts later takes over, as a newer prediction does. That is
/// added to `overlaps`.
pub(super) fn join(
    name: &str,
    mut parts: Vec<Part>,
    overlaps: &mut Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<Ephemeris> {
    parts.sort_by_key(Part::start);
    parts.iter_mut().for_each(|part| part.segments.sort_by_key(Segment::start));
    for pair in parts.windows(2) {
        overlaps.extend(check_order(name, &pair[0], &pair[1])?);
    }
    let mut all: Vec<(&str, Segment)> = Vec::new();
    for Part { file, segments, .. } in &mut parts {
        let mut segments = std::mem::take(segments).into_iter();
        let Some(first) = segments.next() else { continue };
        if let Some(start) = first.start() {
            for (_, earlier) in all.iter_mut().filter(|(_, earlier)| earlier.end() > Some(start)) {
                earlier.usable_until = Some(start);
            }
        }
        match all.last_mut().filter(|(_, last)| continues(last, &first)) {
            Some((_, last)) => {
                last.states.retain(|(time, _)| *time < first.states[0].0);
                last.states.extend(first.states);
                last.usable_until = first.usable_until;
            }
            None => all.push((file, first)),
        }
        all.extend(segments.map(|segment| (&file[..], segment)));
    }
    let mut arcs = Vec::new();
    for (file, segment) in &all {
        let mut unplaced = Vec::new();
        arcs.extend(segment.arc(&mut unplaced).map_err(|error| error.at(file))?);
        warnings.extend(unplaced.into_iter().map(|warning| format!("{file}: {warning}")));
    }
    arcs.sort_by_key(|arc| arc.first().map(|(time, _)| *time));
    let file = all.first().map_or("", |(file, _)| file);
    Ephemeris::new(arcs).map_err(|error| error.at(format!("satellite {name:?}")).at(file))
}

/// Refuses two parts that are not one after the other, and words any overlap.
fn check_order(name: &str, earlier: &Part, later: &Part) -> Result<Option<String>> {
    let Some((start, end)) = later.start().zip(earlier.end()) else { return Ok(None) };
    let at_start = |part: &Part| part.states().find(|(time, _)| *time == start).map(|it| it.1);
    let apart_km =
        at_start(earlier).zip(at_start(later)).map(|(a, b)| (a.position() - b.position()).norm());
    let is_within = earlier.start() == Some(start) || later.end() <= Some(end);
    if is_within || apart_km.is_some_and(|km| km > OTHER_SATELLITE_KM) {
        let cause = format!(
            "two satellites are called {name:?}, and the one here does not continue that of {}",
            earlier.file
        );
        return Err(Error::input(cause).at(&later.file).hint("rename one, or give it only once"));
    }
    Ok((start < end).then(|| {
        format!("{name}: {} takes over from {} at {}", later.file, earlier.file, brief(start))
    }))
}

/// Whether `next` begins a usual step after the `last` ends, or repeats its last position. Arcs
/// with velocities that touch stay apart, since a burn may lie between them.
fn continues(last: &Segment, next: &Segment) -> bool {
    let ([.., (before, _), (end, _)], [(start, _), (second, _), ..]) =
        (&last.states[..], &next.states[..])
    else {
        return false;
    };
    let step_s = seconds_between(*before, *end).max(seconds_between(*start, *second));
    let gap_s = seconds_between(*end, *start);
    let is_whole = last.end() == Some(*end) && next.start() == Some(*start);
    let is_next_step = gap_s > 0.1 * step_s && gap_s < 1.5 * step_s;
    is_whole
        && last.has_velocities == next.has_velocities
        && (is_next_step || gap_s == 0.0 && !last.has_velocities)
}
