//! Ephemerides, element sets among other text, and reports on several satellites.

use blastoff::formats::{Source, read_access_report, read_elements, read_ephemeris};
use blastoff::orbit::{Dynamics, Ephemeris, Orbit, Satellite};
use blastoff::time::{Span, Time, after, seconds_between};
use proptest::prelude::*;

use super::{assert_refused, data, fault, gzip, zip};
use crate::propagation::{Vector, integrate};
use crate::support::{Desk, assert_near, at, seeded};

fn text(name: &str) -> String {
    String::from_utf8(fault(name).bytes().to_vec()).unwrap()
}

fn only(source: Source) -> (Ephemeris, String) {
    let mut warnings = Vec::new();
    let mut all = read_ephemeris(&source, &mut warnings).unwrap();
    assert_eq!(all.len(), 1);
    (all.remove(0).1, warnings.join("\n"))
}

fn position(satellite: &Satellite, time: Time) -> Vector {
    satellite.state(time).unwrap().position_km.into()
}

/// The farthest that an ephemeris is from the `truth`, in metres, at every second.
fn worst_m(ephemeris: &Ephemeris, truth: &Satellite) -> f64 {
    let ours = Satellite::from_ephemeris("", ephemeris.clone());
    let times = (0..seconds_between(ephemeris.start(), ephemeris.end()) as u32)
        .map(|second| after(ephemeris.start(), second.into()));
    times
        .map(|time| 1e3 * (position(&ours, time) - position(truth, time)).norm())
        .fold(0.0, f64::max)
}

/// The two-body orbit of the files whose object is SAT.
fn circle() -> Satellite {
    Satellite::from_orbit(
        "",
        &Orbit::circular(7000.0 - blastoff::earth::RADIUS_KM, 98.0, at("2026-07-01")),
    )
    .unwrap()
}

/// In TEME, every minute for twenty.
fn alpha() -> String {
    text("true-of-date.oem").replace("= TOD", "= TEME")
}

#[test]
fn uneven_steps_and_a_state_written_twice_do_no_harm() {
    let (uneven, warnings) = only(fault("oem-uneven-steps.oem"));
    assert!(worst_m(&uneven, &circle()) < 0.1 && warnings.is_empty(), "{warnings}");
    let even = Satellite::from_ephemeris("", only(Source::new("t", alpha())).0);
    assert!(worst_m(&only(fault("near-duplicate-state.oem")).0, &even) < 0.1);
}

#[test]
fn each_block_serves_its_usable_span_and_its_own_object() {
    let (joined, _) = only(fault("oem-useable-overlap.oem"));
    let ends: Vec<_> = joined.arcs().map(|arc| (arc[0].0, arc[arc.len() - 1].0)).collect();
    assert_eq!(
        ends,
        [
            (at("2026-07-01T00:00"), at("2026-07-01T00:20")),
            (at("2026-07-01T00:20"), at("2026-07-01T00:40"))
        ]
    );
    let brief = text("oem-useable-overlap.oem").replace(
        "USEABLE_STOP_TIME = 2026-07-01T00:40:00",
        "USEABLE_STOP_TIME = 2026-07-01T00:21:30",
    );
    assert!(worst_m(&only(Source::new("t", brief)).0, &circle()) < 0.1);
    assert_eq!(only(fault("oem-covariance-sets-stop.oem")).0.end(), at("2026-07-01T00:20"));
    let two = read_ephemeris(&fault("oem-same-name-two-ids.oem"), &mut Vec::new()).unwrap();
    assert_eq!([&two[0].0[..], &two[1].0], ["UNKNOWN (2026-001A)", "UNKNOWN (2026-001B)"]);
}

#[test]
fn xml_stk_and_archives_give_the_same_orbit() {
    let truth = Satellite::from_ephemeris("", only(Source::new("t", alpha())).0);
    let rows = text("ephemeris.e").replace("EphemerisTimePosVel", "EphemerisTimePos");
    let without_velocities = |line: &str| {
        line.split(' ')
            .take(if line.starts_with(char::is_numeric) { 4 } else { 9 })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let positions: Vec<String> = rows.lines().map(without_velocities).collect();
    let others = [
        positions.join("\n").into(),
        gzip(alpha().as_bytes()),
        zip(&[("a.oem", alpha().as_bytes())]),
    ];
    for source in [fault("oem.xml"), fault("ephemeris.e")]
        .into_iter()
        .chain(others.map(|bytes| Source::new("t", bytes)))
    {
        let (ephemeris, warnings) = only(source);
        assert!(worst_m(&ephemeris, &truth) < 1.0 && warnings.is_empty(), "{warnings}");
    }
    let refused = |from: &str, to: &str| {
        read_ephemeris(&Source::new("t", text("ephemeris.e").replace(from, to)), &mut Vec::new())
    };
    assert_refused(refused("END Ephemeris", ""), &["cut off"]);
    assert_refused(refused("Earth", "Moon"), &["CentralBody is Moon"]);
    assert_refused(refused("TimePosVel", "MSLLLATimePos"), &["EphemerisMSLLLATimePos"]);
}

/// Vallado, Crawford, Hujsak and Kelso (2006), appendix C: one position in each frame.
#[test]
fn frames_of_date_and_of_the_earth_are_turned_into_teme() {
    let time = at("2004-04-06T07:51:28.386009");
    let teme = Vector::new(5_094.180_162_1, 6_127.644_659_5, 6_380.344_532_7);
    // We take UT1 as UTC, and the Earth had turned 0.44 s less: 255 m at this distance from its axis.
    for (frame, [x, y, z], most_m) in [
        ("TOD", [5_094.514_780_4, 6_127.366_461_2, 6_380.344_532_8], 3.0),
        ("MOD", [5_094.029_016_7, 6_127.870_936_3, 6_380.247_888_5], 3.0),
        ("TDR", [-1_033.475_031_3, 7_901.305_585_6, 6_380.344_532_7], 260.0),
    ] {
        let states: String = (0..5)
            .map(|k| {
                format!("{} {x} {y} {z} 0 0 0\n", blastoff::time::format(after(time, k.into())))
            })
            .collect();
        let oem = format!(
            "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = EARTH\nTIME_SYSTEM = UTC\nREF_FRAME = {frame}\nMETA_STOP\n{states}"
        );
        let ours = Satellite::from_ephemeris("", only(Source::new("t", oem)).0);
        assert_near(1e3 * (position(&ours, time) - teme).norm(), 0.0, most_m);
    }
    assert!(
        only(fault("true-of-date.oem")).1.is_empty()
            && only(fault("oem-frame-tdr.oem")).1.is_empty()
    );
}

#[test]
fn states_that_contradict_each_other_get_a_warning() {
    let (_, warning) = only(Source::new("t", alpha().replace("-3907.472025", "-3908.472025")));
    assert!(warning.contains("in 2 of 20 steps, by 1.00 km"), "{warning}");
    let slow = |line: &str| {
        if line.starts_with("2026") {
            format!("{} 0 0 0", line.split(' ').take(4).collect::<Vec<_>>().join(" "))
        } else {
            line.to_owned()
        }
    };
    let (mended, warning) =
        only(Source::new("t", alpha().lines().map(slow).collect::<Vec<_>>().join("\n")));
    assert!(warning.contains("only the positions are used"), "{warning}");
    assert!(
        worst_m(&mended, &Satellite::from_ephemeris("", only(Source::new("t", alpha())).0)) < 1.0
    );
}

/// A geostationary satellite, whose second position in the file is marked as bad.
pub fn sp3() -> String {
    let epoch = |k: u32| {
        format!(
            "*  2020  1  1  {k}  0  0.00000000\nPC01{:14.6}{:14.6}{:14.6}\n",
            if k == 1 { 0.0 } else { 42_164.0 },
            0.0,
            0.0
        )
    };
    format!("#dP2020\n%c M  cc BDT ccc\n{}EOF\n", (0..8).map(epoch).collect::<String>())
}

#[test]
fn sp3_is_earth_fixed_in_its_own_time_and_without_its_bad_positions() {
    let (ephemeris, warning) = only(Source::new("t", sp3()));
    assert!(
        ephemeris.start() == at("2020-01-01T01:59:56") && warning.contains("left out some of C01"),
        "{warning}"
    );
    let time = at("2020-01-01T04:30");
    let below = Satellite::from_ephemeris("", ephemeris).state(time).unwrap().geodetic(time);
    assert_near(below.longitude_deg(), 0.0, 1e-4);
}

#[test]
fn our_oem_is_of_the_version_that_gmat_reads() {
    assert!(super::reports::oem().starts_with("CCSDS_OEM_VERS = 1.0\n"));
}

#[test]
fn element_sets_are_found_among_other_text() {
    let sets = |source: Source| read_elements(&source, &mut Vec::new()).unwrap();
    let expected = sets(fault("sat.tle"));
    let tle = text("sat.tle");
    let lines: Vec<&str> = tle.lines().collect();
    let texts = [
        format!(
            "Key:\n1 AAAAAU 00  0  0 BBBBB.BBBBBBBB  .CCCCCCCC  00000-0  00000-0 0  DDDZ\n2 AAAAA EEE.EEEE FFF.FFFF GGGGGGG HHH.HHHH III.IIII JJ.JJJJJJJJKKKKKZ\n\n{tle}\n73 de W1AW\n"
        ),
        format!("<html><pre>\n{tle}\n</pre></html>"),
        format!(
            r#"{{"member": [{{"name": "ALPHA", "line1": "{}", "line2": "{}"}}]}}"#,
            lines[1], lines[2]
        ),
        format!("tle0,tle1,tle2\n0 ALPHA,{},{}\n", lines[1], lines[2]),
    ];
    let others = texts.map(|text| Source::new("t", text));
    for source in
        [fault("bulletin.tle"), fault("tracker.sat"), Source::new("t", gzip(tle.as_bytes()))]
            .into_iter()
            .chain(others)
    {
        assert_eq!(sets(source), expected);
    }
    assert_near(
        seconds_between(sets(fault("epoch-microseconds.json"))[0].epoch, expected[0].epoch),
        0.0,
        2e-6,
    );
}

#[test]
fn a_report_is_matched_by_satellite_and_read_in_each_of_gmats_forms() {
    let (desk, faults) = (Desk::new(), data("faults"));
    let alpha = format!(
        "validate --fresh --start 2026-07-01T12:00Z --days 1 --targets {faults}/fire.csv --stations {faults}/site.csv --elements {faults}/sat.tle"
    );
    desk.write("unnamed.txt", text("stk-two-satellites.txt").replace("ALPHA", "CHARLIE"));
    for report in [format!("{faults}/stk-two-satellites.txt"), "unnamed.txt".to_owned()] {
        desk.refuses(0, &format!("{alpha} --against {report}"), &["not in the study: BRAVO"]);
        assert_eq!(desk.json(&format!("{alpha} --against {report}"))["matched"], 7);
    }
    assert_eq!(
        desk.json(&format!("{alpha} --against {faults}/gmat-az-el-range.txt"))["matched"],
        7
    );
    let none = format!("{alpha} --against {faults}/gmat-no-contacts.txt --site Hill");
    assert!(desk.expect(1, &none).0.contains("0 missed, 7 extra"));
    desk.expect(0, &format!("{none} --station-elevation 89"));
    let imager = format!(
        "validate --out other --days 1 --elements {faults}/imager.tle --stations builtin:noaa"
    );
    assert_eq!(
        desk.json(&format!("{imager} --against {faults}/gmat-siteview-utcgregorian.txt"))["matched"],
        23
    );

    for (unit, start, stop) in [
        ("UTC-MJD", "31223.00000000", "31223.00625000"),
        ("ISO-YD", "2026-182T12:00:00.000", "2026-182T12:09:00.000"),
    ] {
        let report = format!(
            "Target: A\n\nObserver  Duration (s)  Start Time ({unit})  Stop Time ({unit})  Start Range (km)\n---\n  B  540  {start}  {stop}  3000\n"
        );
        let pairs = read_access_report(&Source::new("t", report), &mut Vec::new()).unwrap();
        assert_eq!(pairs[0].windows, [(at("2026-07-01T12:00"), at("2026-07-01T12:09"))]);
    }
}

#[test]
fn osculating_elements_give_the_contacts_of_an_integrated_orbit() {
    let faults = data("faults");
    let line = format!(
        "validate --start 2026-07-01T12:00Z --days 1 --stations {faults}/north.csv --against {faults}/osculating-j2-contacts.txt --tolerance 10 \
         --orbit name=ALPHA,semi_major_axis_km=7000,inclination_deg=98,raan_deg=10,frame=j2000,dynamics=j2"
    );
    Desk::new().expect(1, &line);
    assert_eq!(Desk::new().json(&format!("{line},elements=osculating"))["matched"], 15);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn mean_elements_follow_the_integrated_orbit_for_a_day(
        perigee_km in 400.0..1500.0, eccentricity in prop_oneof![Just(0.0), 0.0..0.02, 0.0..0.7],
        inclination in prop_oneof![1 => Just(0.0), 6 => 0.0..180.0], angles in [0.0..360.0, 0.0..360.0, 0.0..360.0],
    ) {
        let start = at("2026-07-01");
        let mut orbit = Orbit::circular(perigee_km, inclination, start);
        orbit.semi_major_axis_km /= 1.0 - eccentricity;
        orbit.eccentricity = eccentricity;
        [orbit.raan_deg, orbit.perigee_deg, orbit.true_anomaly_deg] = angles;
        let first = Satellite::from_orbit("", &orbit).unwrap().state(start).unwrap();
        let truth = integrate((first.position_km.into(), first.velocity_km_s.into()), 86_400.0, 5.0, blastoff::earth::J2).0;
        let mean = orbit.osculating_to_mean().unwrap();
        prop_assert_eq!(mean.dynamics, Dynamics::J2);
        // The secular model leaves out swings of about 10 km.
        let off_km = (position(&Satellite::from_orbit("", &mean).unwrap(), after(start, 86_400.0)) - truth).norm();
        prop_assert!(off_km < 30.0, "{off_km}");
    }

    #[test]
    fn any_steps_are_interpolated_within_a_metre(steps in prop::collection::vec(prop_oneof![1e-5..0.5, 0.5..10.0, 10.0..240.0], 12..40)) {
        let (truth, mut time) = (circle(), at("2026-07-01"));
        let rounded = |values: [f64; 3], unit: f64| values.map(|value| (value / unit).round() * unit);
        let mut next = |step_s: f64| {
            time = after(time, step_s);
            let mut state = truth.states(Span::days(time, 1.0).unwrap(), 60.0).next().unwrap().1;
            (state.position_km, state.velocity_km_s) = (rounded(state.position_km, 1e-6), rounded(state.velocity_km_s, 1e-6));
            (time, state)
        };
        let arc = [120.0, 120.0, 120.0].into_iter().chain(steps).map(&mut next).collect();
        prop_assert!(worst_m(&Ephemeris::new(vec![arc]).unwrap(), &truth) < 1.0);
    }
}
