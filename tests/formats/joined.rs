//! Ephemerides that come in pieces: daily files, and segments between burns.

use blastoff::formats::{Source, read_ephemeris};
use blastoff::orbit::{Ephemeris, Satellite};
use blastoff::time::{after, seconds_between};

use super::{assert_refused, zip};
use crate::propagation::Vector;
use crate::support::{Desk, assert_near, at};

const RADIUS_KM: f64 = 7000.0;
const BURN_S: f64 = 3000.0;

/// On a circle in the equator, which a burn of 100 m/s may tilt at `BURN_S`.
fn state(seconds: f64, is_tilted: bool) -> (Vector, Vector) {
    let speed = (398_600.441_8 / RADIUS_KM).sqrt();
    let (sin, cos) = (speed / RADIUS_KM * (seconds - BURN_S)).sin_cos();
    let tilt: f64 = if is_tilted { 0.1 / speed } else { 0.0 };
    let (out, ahead) = (Vector::x(), Vector::new(0.0, tilt.cos(), tilt.sin()));
    ((out * cos + ahead * sin) * RADIUS_KM, (ahead * cos - out * sin) * speed)
}

fn only(source: Source) -> (Ephemeris, String) {
    let mut warnings = Vec::new();
    let mut all = read_ephemeris(&source, &mut warnings).unwrap();
    assert_eq!(all.len(), 1);
    (all.remove(0).1, warnings.join("\n"))
}

/// Each arc's first and last second, and the farthest that it is from the truth, in metres.
fn arcs_and_error(ephemeris: &Ephemeris, burns: bool) -> (Vec<(f64, f64)>, f64) {
    let seconds = |time| seconds_between(at("2024-01-01"), time).round();
    let arcs: Vec<_> =
        ephemeris.arcs().map(|arc| (seconds(arc[0].0), seconds(arc[arc.len() - 1].0))).collect();
    let satellite = Satellite::from_ephemeris("", ephemeris.clone());
    let off_m = |second: u32| {
        let ours = satellite.state(after(at("2024-01-01"), second.into())).unwrap().position_km;
        1e3 * (Vector::from(ours) - state(second.into(), burns && f64::from(second) > BURN_S).0)
            .norm()
    };
    let worst_m =
        arcs.iter().flat_map(|(from, to)| *from as u32..*to as u32).map(off_m).fold(0.0, f64::max);
    (arcs, worst_m)
}

/// With a position each minute. GPS time is 18 s ahead.
fn sp3(frame: &str, system: &str, minutes: std::ops::Range<u32>) -> String {
    let epoch = |minute: u32| {
        let at = state(60.0 * f64::from(minute), false).0;
        let second = if system == "GPS" { 18.0 } else { 0.0 };
        format!(
            "*  2024  1  1 {:2} {:2} {second:11.8}\nPL01{:14.6}{:14.6}{:14.6}\n",
            minute / 60,
            minute % 60,
            at.x,
            at.y,
            at.z
        )
    };
    let records: String = minutes.map(epoch).collect();
    format!(
        "#dP2024  1  1  0  0  0.00000000       6 ORBIT {frame:5} FIT  XYZ\n%c L  cc {system} ccc\n{records}EOF\n"
    )
}

#[test]
fn sp3_is_read_in_the_frame_that_it_names() {
    let longitude = |frame: &str| {
        let (ephemeris, warning) = only(Source::new("t", sp3(frame, "UTC", 45..55)));
        let time = at("2024-01-01T00:50");
        (
            Satellite::from_ephemeris("", ephemeris)
                .state(time)
                .unwrap()
                .geodetic(time)
                .longitude_deg(),
            warning,
        )
    };
    // The x axis of J2000 is at 99.85° W at midnight, and the Earth turns by 12.53° in 50 minutes.
    for (frame, expected) in
        [("GCRF", -112.38), ("EME00", -112.38), ("EME2K", -112.38), ("IGb20", 0.0), ("ITR14", 0.0)]
    {
        let (found, warning) = longitude(frame);
        assert_near(found, expected, 0.02);
        assert_eq!(warning, "");
    }
    assert!(longitude("B1950").1.contains("B1950, is not known"));
}

#[test]
fn daily_files_join_and_a_missing_day_is_a_gap() {
    let day = |system, minutes| sp3("TEME", system, minutes);
    for (second, arcs) in [
        (day("UTC", 30..60), vec![(0.0, 3540.0)]),
        (day("GPS", 29..60), vec![(0.0, 3540.0)]),
        (day("UTC", 20..60), vec![(0.0, 1200.0), (1200.0, 3540.0)]),
        (day("UTC", 60..90), vec![(0.0, 1740.0), (3600.0, 5340.0)]),
    ] {
        let first = day("UTC", 0..30);
        let archive = zip(&[("2.sp3", second.as_bytes()), ("1.sp3", first.as_bytes())]);
        for content in [archive, (first + &second).into_bytes()] {
            let (ephemeris, warning) = only(Source::new("t", content));
            let (found, worst_m) = arcs_and_error(&ephemeris, false);
            assert!(found == arcs && worst_m < 0.1, "{found:?} {worst_m}");
            assert_eq!(warning.contains("takes over"), arcs[0].1 == 1200.0, "{warning}");
        }
    }
    let whole = day("UTC", 0..30);
    assert_refused(
        read_ephemeris(&Source::new("t", whole.repeat(2)), &mut Vec::new()),
        &["two satellites"],
    );
    let manoeuvre =
        whole.replace("\n*  2024  1  1  0 16", &format!("{:>33}\n*  2024  1  1  0 16", "M"));
    assert_eq!(
        arcs_and_error(&only(Source::new("t", manoeuvre)).0, false).0,
        [(0.0, 840.0), (900.0, 1740.0)]
    );

    let desk = Desk::new();
    desk.write("1.sp3", whole);
    desk.write("2.sp3", day("UTC", 30..60));
    let (_, messages) = desk.expect(0, "propagate --ephemeris 1.sp3 --ephemeris 2.sp3 --days 0.04");
    assert!(messages.contains("satellite L01") && !messages.contains("warning"), "{messages}");
}

/// A state for each of the `minutes`, of which that of the burn is the one before it.
fn stk(boundaries: &str, minutes: impl Iterator<Item = u32>, has_velocities: bool) -> Source {
    let row = |minute: u32| {
        let seconds = 60.0 * f64::from(minute);
        let (position, velocity) = state(seconds, seconds > BURN_S);
        let numbers = position.iter().chain(velocity.iter().filter(|_| has_velocities));
        format!("{seconds} {}\n", numbers.map(f64::to_string).collect::<Vec<_>>().join(" "))
    };
    let table = if has_velocities { "EphemerisTimePosVel" } else { "EphemerisTimePos" };
    Source::new(
        "t.e",
        format!(
            "stk.v.11.0\nBEGIN Ephemeris\nScenarioEpoch 1 Jan 2024 00:00:00\nCoordinateSystem TEMEOfDate\n\
         DistanceUnit Kilometers\nBEGIN SegmentBoundaryTimes\n{boundaries}\nEND SegmentBoundaryTimes\n\
         {table}\n{}END Ephemeris\n",
            minutes.map(row).collect::<String>()
        ),
    )
}

#[test]
fn an_stk_ephemeris_breaks_at_its_listed_boundaries() {
    for has_velocities in [true, false] {
        for (boundaries, resumes) in
            [("0\n3000", 50), ("0\n3000", 55), ("0\n3300", 55), ("0\n3000\n6000", 100)]
        {
            let (ephemeris, warning) =
                only(stk(boundaries, (0..=50).chain(resumes..=120), has_velocities));
            let (arcs, worst_m) = arcs_and_error(&ephemeris, true);
            assert_eq!(arcs, [(0.0, BURN_S), (60.0 * f64::from(resumes), 7200.0)]);
            assert!(worst_m < 0.1 && warning.is_empty(), "{worst_m} {warning}");
        }
    }
}
