//! What holds for every plan of several satellites.

use blastoff::ErrorKind;
use blastoff::access::Lighting;
use blastoff::earth::Geodetic;
use blastoff::orbit::{Ephemeris, Orbit, Satellite};
use blastoff::plan::{FleetPlan, Request};
use blastoff::time::{after, seconds_between};
use proptest::prelude::*;

use crate::propagation::Vector;
use crate::support::{Desk, at, seeded};

fn any_request() -> impl Strategy<Value = Request> {
    (-50.0..50.0, -180.0..180.0, 0.0..3e7).prop_map(|(latitude, longitude, later_s)| {
        let fire = Geodetic::new(latitude, longitude, 0.0).unwrap();
        let mut request = Request::new(fire, after(at("2016-07-01"), later_s));
        request.collect_days = 2;
        request
    })
}

/// A height, an inclination, a node and an anomaly.
fn any_orbit() -> impl Strategy<Value = [f64; 4]> {
    [500.0..650.0, 55.0..100.0, 0.0..360.0, 0.0..360.0]
}

fn satellite(
    name: &str,
    [altitude_km, inclination_deg, node_deg, anomaly_deg]: [f64; 4],
    request: &Request,
) -> Satellite {
    let mut orbit = Orbit::circular(altitude_km, inclination_deg, request.at);
    orbit.raan_deg = node_deg;
    orbit.true_anomaly_deg = anomaly_deg;
    Satellite::from_orbit(name, &orbit).unwrap()
}

/// The least distance between two flights: at every second, and along the line to the next.
fn scanned_separation_km(first: &Ephemeris, second: &Ephemeris) -> f64 {
    let seconds = seconds_between(first.start(), first.end().min(second.end())).round() as u32;
    let pair = [first, second].map(|flight| Satellite::from_ephemeris("", flight.clone()));
    let offset = |second: u32| {
        let [a, b] =
            pair.each_ref().map(|one| one.state(after(first.start(), second.into())).unwrap());
        Vector::from(a.position_km) - Vector::from(b.position_km)
    };
    let offsets: Vec<Vector> = (0..=seconds).map(offset).collect();
    let nearest = |ends: &[Vector]| {
        let step = ends[1] - ends[0];
        (ends[0] + step * (-ends[0].dot(&step) / step.norm_squared()).clamp(0.0, 1.0)).norm()
    };
    offsets.windows(2).map(nearest).fold(f64::INFINITY, f64::min)
}

/// Infinite if there is no plan.
fn cost_m_s(orbit: [f64; 4], request: &Request) -> f64 {
    match FleetPlan::of_satellites(&[satellite("one", orbit, request)], request) {
        Ok((planned, _)) => planned.satellites[0].total_delta_v_m_s,
        Err(error) if error.kind() == ErrorKind::Infeasible => f64::INFINITY,
        Err(error) => panic!("{error}"),
    }
}

/// The correction's own error, of 0.05 km at an overflight, is worth up to this.
const ROUNDING_M_S: f64 = 0.05;

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_plan_breaks_its_limits(
        mut request in any_request(), orbit in any_orbit(), ahead_deg in 5.0..355.0, turn_deg in prop_oneof![Just(0.0), 0.0..360.0],
        lighting in prop_oneof![Just(Lighting::Any), Just(Lighting::Day), Just(Lighting::Night)],
        most_m_s in 60.0..200.0, apart_km in 10.0..300.0, miss_km in proptest::option::of(1.0..200.0),
    ) {
        request.lighting = lighting;
        request.max_delta_v_m_s = Some(most_m_s);
        request.max_miss_km = miss_km;
        request.min_separation_km = apart_km;
        let other = [orbit[0], orbit[1], orbit[2] + turn_deg, orbit[3] + ahead_deg];
        let pair = [satellite("one", orbit, &request), satellite("two", other, &request)];
        let (planned, flights) = match FleetPlan::of_satellites(&pair, &request) {
            Err(error) if error.kind() == ErrorKind::Infeasible => return Err(TestCaseError::reject("no plan")),
            result => result.unwrap(),
        };
        for plan in &planned.satellites {
            prop_assert!(plan.burns.iter().map(|burn| burn.delta_v_m_s.abs()).sum::<f64>() <= most_m_s);
            prop_assert!(plan.worst_miss_km() <= miss_km.unwrap_or(2.0));
            for pass in &plan.overflights {
                let is_day = pass.sun_elevation_deg.unwrap() >= 0.0;
                prop_assert!(lighting == Lighting::Any || is_day == (lighting == Lighting::Day));
            }
        }
        if let [first, second] = &flights[..] {
            let scanned_km = scanned_separation_km(first, second);
            prop_assert!((planned.min_separation_km.unwrap() - scanned_km).abs() < 0.02, "{scanned_km} {:?}", planned.closest);
            prop_assert_eq!(scanned_km < apart_km, !planned.warnings.is_empty());
        }
    }

    #[test]
    fn a_later_deadline_never_costs_more(mut request in any_request(), orbit in any_orbit(), first_hours in 3.0..40.0) {
        let costs = [0.0, 7.0, 19.0, 50.0].map(|more_hours| {
            request.deadline_hours = first_hours + more_hours;
            cost_m_s(orbit, &request)
        });
        prop_assert!(costs.is_sorted_by(|sooner, later| *later <= sooner + ROUNDING_M_S), "{costs:?}");
    }

    #[test]
    fn a_wider_miss_never_costs_more(mut request in any_request(), orbit in any_orbit(), first_km in 0.5..10.0) {
        let costs = [None, Some(first_km), Some(5.0 * first_km), Some(50.0 * first_km)].map(|km| {
            request.max_miss_km = km;
            cost_m_s(orbit, &request)
        });
        prop_assert!(costs.is_sorted_by(|tight, wide| *wide <= tight + ROUNDING_M_S), "{costs:?}");
    }
}

/// Runs `plan` with these flags and, if it fails, with each change that its hint offers.
fn follow_hints(desk: &Desk, flags: &[(&str, String)]) -> usize {
    let line = |mend: &str| {
        let kept = flags.iter().filter(|(flag, _)| !mend.split(' ').any(|word| word == *flag));
        kept.fold(format!("plan --fresh {mend}"), |line, (flag, value)| {
            format!("{line} {flag} {value}")
        })
    };
    let output = desk.command(&line("")).output().unwrap();
    if output.status.success() {
        return 0;
    }
    let message = String::from_utf8(output.stderr).unwrap();
    let hint = message.split_once("hint: ").unwrap_or_else(|| panic!("{}\n{message}", line(""))).1;
    let mends =
        hint.trim().split("; ").map(|way| way.rsplit_once('(').unwrap().1.trim_end_matches(')'));
    let mends: Vec<&str> = mends.collect();
    for mend in &mends {
        desk.expect(0, &line(mend));
    }
    mends.len()
}

#[test]
fn a_hint_holds_for_every_satellite() {
    let flags = [("--deadline", "12".to_owned()), ("--collect-days", "5".to_owned())];
    assert!(follow_hints(&Desk::new(), &flags) > 0);
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn every_hint_when_followed_succeeds(
        latitude in -65..65, longitude in -180..180, size in 1..=3_u8, inclination in 50..100_u8, hours in 2..30_u8,
        lighting in prop_oneof![Just("any"), Just("day"), Just("night")], most_m_s in 10..300_u16,
    ) {
        let flags = [
            ("--fire", format!("{latitude},{longitude}")),
            ("--size", size.to_string()),
            ("--inclination", inclination.to_string()),
            ("--deadline", hours.to_string()),
            ("--lighting", lighting.to_owned()),
            ("--max-delta-v", most_m_s.to_string()),
            ("--collect-days", "2".to_owned()),
        ];
        prop_assume!(follow_hints(&Desk::new(), &flags) > 0);
    }
}

#[test]
fn a_hint_eases_two_limits_where_one_is_not_enough() {
    let flags = [
        ("--orbit", "altitude_km=730,inclination_deg=75,raan_deg=206"),
        ("--deadline", "3"),
        ("--max-delta-v", "10"),
        ("--collect-days", "1"),
    ];
    assert!(follow_hints(&Desk::new(), &flags.map(|(flag, value)| (flag, value.to_owned()))) > 0);
}
