//! The IGS's Standard Product 3, versions a to d: the positions of many satellites.

use super::segment::{Frame, Segment, TimeScale, numbers, state};
use crate::formats::source::on_line;
use crate::orbit::{FEWEST_STATES, State};
use crate::time::{self, Time, after, seconds_between};
use crate::words::{simplify, warn_of_all};
use crate::{Error, Result};

/// Velocities are in decimetres a second.
const KM_S_PER_UNIT: f64 = 1e-4;
/// How the names of Earth-fixed frames begin, simplified: the IGS's, the ITRF's, the laser ranging
/// service's, and those of GPS, GLONASS, BeiDou, Galileo and QZSS. Some centres write UNDEF.
const FIXED_FRAMES: [&str; 12] =
    ["ig", "itr", "itf", "slr", "wgs", "pz", "pe90", "cg", "bdcs", "gtrf", "jgs", "undef"];
/// The column, from 0, in which an M says that the satellite has manoeuvred since the last epoch.
const MANOEUVRE_COLUMN: usize = 78;

/// A satellite at one of the file's epochs.
struct Record {
    /// The epoch's place in the file.
    epoch: usize,
    time: Time,
    state: State,
    has_velocity: bool,
    has_manoeuvred: bool,
}

pub(super) fn recognises(text: &str) -> bool {
    matches!(text.trim_start().as_bytes(), [b'#', b'a'..=b'd', b'P' | b'V', ..])
}

/// The segments of each file that the text holds, since each has its own frame and time system.
pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<Vec<Vec<Segment>>> {
    if !text.trim_end().ends_with("EOF") {
        return Err(Error::input("it does not end in EOF")
            .hint("the file may be cut off: download it again"));
    }
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines()).skip_while(|(_, it)| it.trim().is_empty()).collect();
    lines.chunk_by(|_, (_, next)| !recognises(next)).map(|file| read_one(file, warnings)).collect()
}

fn read_one(lines: &[(usize, &str)], warnings: &mut Vec<String>) -> Result<Vec<Segment>> {
    let (scale, frame) = (time_scale(lines)?, frame(lines[0].1.trim_start(), warnings));
    let mut satellites: Vec<(&str, Vec<Record>)> = Vec::new();
    let mut now: Option<(usize, Time)> = None;
    for &(number, line) in lines {
        if let Some(date) = line.strip_prefix('*') {
            now = Some((
                now.map_or(0, |(epoch, _)| epoch + 1),
                read_epoch(date).map_err(on_line(number))?,
            ));
        }
        let Some((epoch, time)) = now.filter(|_| line.starts_with(['P', 'V'])) else { continue };
        let (id, vector) = read_vector(line).map_err(on_line(number))?;
        let at = satellites.iter().position(|(known, _)| *known == id).unwrap_or(satellites.len());
        satellites.extend((at == satellites.len()).then(|| (id, Vec::new())));
        let records = &mut satellites[at].1;
        match records.last_mut() {
            // Zeros stand for what is bad or absent.
            _ if vector.position_km == [0.0; 3] => {}
            _ if line.starts_with('P') => {
                let has_manoeuvred = line.as_bytes().get(MANOEUVRE_COLUMN) == Some(&b'M');
                records.push(Record {
                    epoch,
                    time,
                    state: vector,
                    has_velocity: false,
                    has_manoeuvred,
                })
            }
            Some(record) if record.epoch == epoch => {
                record.state.velocity_km_s = vector.position_km.map(|speed| speed * KM_S_PER_UNIT);
                record.has_velocity = true;
            }
            _ => {}
        }
    }
    let (mut segments, mut left_out) = (Vec::new(), Vec::new());
    for (id, records) in &satellites {
        let step_s = |a: &Record, b: &Record| seconds_between(a.time, b.time);
        let mut steps_s: Vec<f64> =
            records.windows(2).map(|two| step_s(&two[0], &two[1])).collect();
        steps_s.sort_by(f64::total_cmp);
        let longest_s = steps_s.get(steps_s.len() / 2).map_or(0.0, |usual_s| 1.5 * usual_s);
        let runs = records.chunk_by(|a, b| {
            b.epoch == a.epoch + 1 && !b.has_manoeuvred && step_s(a, b) <= longest_s
        });
        let (runs, short): (Vec<_>, Vec<_>) = runs.partition(|run| run.len() >= FEWEST_STATES);
        if runs.is_empty() || !short.is_empty() {
            let what = if runs.is_empty() { "all" } else { "some" };
            left_out.push(format!(
                "left out {what} of {id}, whose positions are too few in a row to interpolate"
            ));
        }
        segments.extend(runs.into_iter().map(|run| Segment {
            scale,
            states: run.iter().map(|record| (record.time, record.state)).collect(),
            has_velocities: run.iter().all(|record| record.has_velocity),
            ..Segment::new(id, format!("satellite {id}"), frame)
        }));
    }
    warn_of_all(warnings, left_out, "satellites lack positions");
    Ok(segments)
}

/// In columns 47 to 51 of the `first` line. Orekit writes inertial frames there too.
fn frame(first: &str, warnings: &mut Vec<String>) -> Frame {
    let name = first.get(46..first.len().min(51)).unwrap_or_default().trim();
    let simple = simplify(name);
    if ["eme00", "eme2k"].contains(&simple.as_str()) {
        return Frame::J2000;
    }
    Frame::named(name, None).unwrap_or_else(|| {
        if !simple.is_empty() && !FIXED_FRAMES.iter().any(|start| simple.starts_with(start)) {
            warnings.push(format!(
                "its frame, {name}, is not known, and is taken to turn with the Earth; an inertial \
                 one is called GCRF, EME00 or TEME"
            ));
        }
        Frame::Fixed
    })
}

/// In columns 10 to 12 of the first `%c` line. The first two versions know only GPS time.
fn time_scale(lines: &[(usize, &str)]) -> Result<TimeScale> {
    let given =
        lines.iter().find(|(_, line)| line.starts_with("%c")).and_then(|(_, it)| it.get(9..12));
    let name = given.filter(|name| *name != "ccc").unwrap_or("GPS");
    TimeScale::named(name).ok_or_else(|| {
        Error::input(format!("its time system is {name}"))
            .hint("use a file in GPS time, TAI or UTC")
    })
}

fn read_epoch(text: &str) -> Result<Time> {
    let fault = || Error::input("the epoch is not a year, month, day, hour, minute and second");
    let [year, month, day, hour, minute, second] = text.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return Err(fault());
    };
    let second =
        second.parse().ok().filter(|second| (0.0..=60.0).contains(second)).ok_or_else(fault)?;
    Ok(after(time::parse(&format!("{year}-{month}-{day} {hour}:{minute}"))?, second))
}

/// The satellite in columns 2 to 4, and then three numbers of 14 columns each, which may touch.
fn read_vector(line: &str) -> Result<(&str, State)> {
    let fields = [4, 18, 32].map(|start| line.get(start..start + 14).unwrap_or_default().trim());
    match line.get(1..4).zip(numbers(fields.into_iter())) {
        Some((id, numbers)) => Ok((id.trim(), state(&numbers))),
        None => Err(Error::input("the record needs a satellite and three numbers")
            .hint("its columns are fixed: download it again")),
    }
}
