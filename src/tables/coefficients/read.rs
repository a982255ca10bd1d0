//! Tables to coefficients, whether we wrote them or a user did.

use std::path::Path;

use super::schema::{COEFFICIENT_TABLES, KINDS};
use crate::earth::Geodetic;
use crate::segment::{
    BookingRules, Candidate, Coefficients, Collection, Link, Scenario, ScenarioKind, Spacecraft,
    Timeline,
};
use crate::tables::frame::{Frame, references};
use crate::tables::parquet::{self, Stamp};
use crate::time::{ExactInterval, Time};
use crate::{Error, Result, files};

/// Reads and checks the coefficient tables in `folder`, each as Parquet or else as CSV.
pub fn read_coefficients(folder: &Path) -> Result<Coefficients> {
    let paths = COEFFICIENT_TABLES.iter().map(|name| folder.join(format!("{name}.parquet")));
    let stamps = paths
        .filter(|path| files::exists(path))
        .map(|path| Stamp::read(&path))
        .collect::<Result<Vec<_>>>()?;
    let mut hashes = stamps.iter().filter_map(|stamp| stamp.input_hash.as_ref());
    if hashes.next().is_some_and(|first| hashes.any(|other| other != first)) {
        return Err(Error::input("its tables come from different runs")
            .at(folder.display())
            .hint("run `blastoff segment` there again"));
    }
    let need = |name: &str| {
        open(folder, name)?.ok_or_else(|| {
            Error::input(format!("there is no {name}.parquet or {name}.csv"))
                .at(folder.display())
                .hint("see docs/tables.md")
        })
    };
    let (start, phases) = timelines(&need("segments")?)?;
    let fleet = open(folder, "satellites")?.map(|frame| satellites(&frame)).transpose()?;
    let mut all = Coefficients::new(
        start,
        fleet.unwrap_or_else(|| vec![Spacecraft::new("satellite")]),
        stations(&need("stations")?)?,
    );
    all.phases = phases;
    all.scenarios = scenarios(&need("scenarios")?)?;
    all.in_gigabytes = stamps.iter().any(|stamp| stamp.in_gigabytes);
    add_download(&mut all, &need("download")?)?;
    add_collection(&mut all, &need("collection")?)?;
    all.check().map_err(|error| error.at(folder.display()))?;
    Ok(all)
}

fn open(folder: &Path, name: &str) -> Result<Option<Frame>> {
    match ["parquet", "csv"].map(|extension| folder.join(format!("{name}.{extension}"))) {
        [path, _] if files::exists(&path) => parquet::read(&path).map(Some),
        [_, path] if files::exists(&path) => Frame::from_csv(&path).map(Some),
        _ => Ok(None),
    }
}

fn phases(frame: &Frame) -> Result<Vec<usize>> {
    if frame.has("phase") { frame.indices("phase") } else { Ok(vec![0; frame.rows]) }
}

fn satellites(frame: &Frame) -> Result<Vec<Spacecraft>> {
    let (ids, buffers) = (frame.texts("satellite")?, frame.optional_reals("buffer_units")?);
    let satellite = |row: usize| match buffers[row] {
        Some(size) if !(size > 0.0 && size.is_finite()) => {
            Err(frame.fault(row, "buffer_units", "a buffer must be above 0"))
        }
        buffer => Ok(Spacecraft { id: ids.get(row).to_owned(), buffer }),
    };
    (0..frame.rows).map(satellite).collect()
}

fn stations(frame: &Frame) -> Result<Vec<Candidate>> {
    let (ids, costs) = (frame.texts("station")?, frame.optional_reals("cost")?);
    let (latitudes, longitudes) =
        (frame.optional_reals("latitude_deg")?, frame.optional_reals("longitude_deg")?);
    let antennas = frame.optional_parsed("antennas")?;
    let of_booking = BookingRules::NAMES.iter().map(|name| frame.optional_reals(name));
    let of_booking = of_booking.collect::<Result<Vec<_>>>()?;
    let station = |row: usize| {
        let position = latitudes[row]
            .zip(longitudes[row])
            .map(|(north, east)| Geodetic::new(north, east, 0.0));
        let position =
            position.transpose().map_err(|error| frame.fault(row, "latitude_deg", error))?;
        Ok(Candidate {
            id: ids.get(row).to_owned(),
            cost: costs[row].unwrap_or(1.0),
            position,
            antennas: antennas[row],
            booking: BookingRules::from_values(std::array::from_fn(|index| of_booking[index][row])),
        })
    };
    (0..frame.rows).map(station).collect()
}

fn scenarios(frame: &Frame) -> Result<Vec<Scenario>> {
    let (ids, phases) = (frame.texts("scenario")?, phases(frame)?);
    let weights = frame.optional_reals("weight")?;
    let kinds = frame.has("kind").then(|| frame.texts("kind")).transpose()?;
    let scenario = |row: usize| {
        let kind = match &kinds {
            None => ScenarioKind::Fire,
            Some(kinds) => {
                let found = KINDS.iter().find(|(name, _)| *name == kinds.get(row));
                found
                    .ok_or_else(|| frame.fault(row, "kind", "the kinds are fire, storm and mean"))?
                    .1
            }
        };
        let weight = match weights[row] {
            // The mean of the other scenarios is not one more of them.
            _ if kind == ScenarioKind::Mean => 0.0,

            None if frame.has("weight") => {
                return Err(frame.fault(row, "weight", "a number is missing"));
            }
            weight => weight.unwrap_or(1.0),
        };
        Ok(Scenario {
            id: ids.get(row).to_owned(),
            kind,
            weight,
            phase: phases[row],
            collections: Vec::new(),
        })
    };
    (0..frame.rows).map(scenario).collect()
}

fn timelines(frame: &Frame) -> Result<(Time, Vec<Timeline>)> {
    let (phases, numbers) = (phases(frame)?, frame.indices("segment")?);
    let (starts, ends) = (frame.times("start")?, frame.times("end")?);
    let origin = *starts
        .iter()
        .min()
        .ok_or_else(|| Error::input("there are no segments").at(frame.path.display()))?;
    let offset = |time: Time| time.timestamp_micros() - origin.timestamp_micros();
    let mut order: Vec<usize> = (0..frame.rows).collect();
    order.sort_by_key(|row| (phases[*row], numbers[*row]));
    let mut timelines = Vec::new();
    for rows in order.chunk_by(|a, b| phases[*a] == phases[*b]) {
        let mut edges_us = vec![offset(starts[rows[0]])];
        for (expected, &row) in rows.iter().enumerate() {
            if (phases[row], numbers[row]) != (timelines.len(), expected) {
                return Err(frame.fault(
                    row,
                    "segment",
                    "phases and segments must count from 0 with none missing or repeated",
                ));
            } else if offset(starts[row]) != edges_us[expected] || ends[row] <= starts[row] {
                return Err(frame.fault(
                    row,
                    "start",
                    "each segment must start where the one before ends, and end later",
                ));
            }
            edges_us.push(offset(ends[row]));
        }
        timelines.push(Timeline { edges_us, links: Vec::new() });
    }
    Ok((origin, timelines))
}

/// The edges of a segment that a row refers to.
fn edges(
    all: &Coefficients,
    frame: &Frame,
    row: usize,
    phase: usize,
    segment: usize,
) -> Result<ExactInterval> {
    match all.phases.get(phase).and_then(|timeline| timeline.edges_us.get(segment..segment + 2)) {
        Some(&[start, end]) => Ok(ExactInterval::new(start, end)),
        _ => Err(frame.fault(row, "segment", format!("phase {phase} has no segment {segment}"))),
    }
}

/// The time of each row, if the table gives its rows times of their own.
fn times(frame: &Frame, origin: Time) -> Result<Option<Vec<ExactInterval>>> {
    if !frame.has("start") && !frame.has("end") {
        return Ok(None);
    }
    let offset = |time: Time| time.timestamp_micros() - origin.timestamp_micros();
    let edges = frame.times("start")?.into_iter().zip(frame.times("end")?);
    Ok(Some(edges.map(|(start, end)| ExactInterval::new(offset(start), offset(end))).collect()))
}

fn add_download(all: &mut Coefficients, frame: &Frame) -> Result<()> {
    let (phases, segments, capacities) =
        (phases(frame)?, frame.indices("segment")?, frame.reals("c_units")?);
    let satellites = references(frame, "satellite", all.satellites.iter().map(|craft| &craft.id))?;
    let stations = references(frame, "station", all.stations.iter().map(|station| &station.id))?;
    let times = times(frame, all.start)?;
    for row in 0..frame.rows {
        let whole = edges(all, frame, row, phases[row], segments[row])?;
        let link = Link {
            segment: segments[row],
            satellite: satellites[row],
            station: stations[row],
            time: times.as_ref().map_or(whole, |times| times[row]),
            capacity: capacities[row],
        };
        all.phases[phases[row]].links.push(link);
    }
    for timeline in &mut all.phases {
        timeline.sort_links();
    }
    Ok(())
}

fn add_collection(all: &mut Coefficients, frame: &Frame) -> Result<()> {
    let (segments, amounts) = (frame.indices("segment")?, frame.reals("d_units")?);
    let satellites = references(frame, "satellite", all.satellites.iter().map(|craft| &craft.id))?;
    let scenarios =
        references(frame, "scenario", all.scenarios.iter().map(|scenario| &scenario.id))?;
    let times = times(frame, all.start)?;
    for row in 0..frame.rows {
        let whole = edges(all, frame, row, all.scenarios[scenarios[row]].phase, segments[row])?;
        let time = times.as_ref().map_or(whole, |times| times[row]);
        let part = Collection {
            segment: segments[row],
            satellite: satellites[row],
            time,
            amount: amounts[row],
        };
        all.scenarios[scenarios[row]].collections.push(part);
    }
    for scenario in &mut all.scenarios {
        scenario.collections.sort_by_key(|part| (part.satellite, part.time.start_us));
    }
    Ok(())
}
