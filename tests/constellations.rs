//! Swaths, Walker patterns and local times, as inputs of every command.

use blastoff::earth::MEAN_RADIUS_KM;
use blastoff::orbit::{Orbit, Pattern, Satellite, Walker};
use blastoff::time::{self, after};

use crate::support::{Desk, assert_near, at};

#[test]
fn a_walker_pattern_has_the_stated_nodes_and_anomalies() {
    let mut first = Orbit::circular(550.0, 53.0, at("2026-07-10"));
    (first.raan_deg, first.true_anomaly_deg) = (10.0, 5.0);
    let angles = |pattern| {
        let orbits = Walker::new(6, 3, 2).unwrap().orbits(&first, pattern);
        orbits.iter().map(|orbit| (orbit.raan_deg, orbit.true_anomaly_deg)).collect::<Vec<_>>()
    };
    let delta =
        [(10.0, 5.0), (10.0, 185.0), (130.0, 125.0), (130.0, 305.0), (250.0, 245.0), (250.0, 65.0)];
    assert_eq!(angles(Pattern::Delta), delta);
    assert_eq!(angles(Pattern::Star)[4], (130.0, 245.0));
}

#[test]
fn satellites_on_an_ellipse_follow_each_other_at_even_times() {
    let mut first = Orbit::circular(20_000.0, 63.4, at("2026-07-10"));
    (first.eccentricity, first.true_anomaly_deg) = (0.7, 40.0);
    let period_s = std::f64::consts::TAU
        * (first.semi_major_axis_km.powi(3) / blastoff::earth::MU_KM3_S2).sqrt();
    let position = |orbit: &Orbit, later_s| {
        Satellite::from_orbit("", orbit)
            .unwrap()
            .state(after(first.epoch, later_s))
            .unwrap()
            .position_km
    };
    for (slot, orbit) in (0..).zip(Walker::new(3, 1, 0).unwrap().orbits(&first, Pattern::Delta)) {
        let (now, later) =
            (position(&orbit, 0.0), position(&first, period_s * f64::from(slot) / 3.0));
        (0..3).for_each(|axis| assert_near(now[axis], later[axis], 1e-4));
    }
}

#[test]
fn a_node_keeps_its_local_time_all_year() {
    let desk = Desk::new();
    desk.write("noon.toml", "[[inputs.orbits]]\naltitude_km = 705\nnode_time = 13:30:00\nepoch = 2026-01-05T07:00:00Z\n");
    for start in ["2026-01-05", "2026-09-20"] {
        desk.json(&format!(
            "propagate --config noon.toml --start {start} --days 0.1 --step 1 --format csv"
        ));
        let rows = desk.rows("out/ephemeris.csv");
        let of = |row: usize, column: &str| rows[row][column].parse::<f64>().unwrap();
        let node = (1..rows.len())
            .find(|row| of(row - 1, "z_km") < 0.0 && of(*row, "z_km") >= 0.0)
            .unwrap();
        let hours = time::seconds_between(at(start), at(&rows[node]["time"])) / 3600.0;
        assert_near((hours + of(node, "longitude_deg") / 15.0).rem_euclid(24.0), 13.5, 0.002);
    }
    // The folder remembers it as it was given, without the defaults of other orbits.
    let made = desk.modified("out/ephemeris.parquet");
    desk.json("propagate --step 1");
    assert_eq!(desk.modified("out/ephemeris.parquet"), made);
}

#[test]
fn each_satellite_has_its_own_swath_and_only_those_with_one_lose_the_mask() {
    let desk = Desk::new();
    desk.write("pole.csv", "name,lat,lon\npole,90,0\n");
    let polar = "altitude_km=600,inclination_deg=90";
    let lengths = |flags: &str| {
        desk.json(&format!(
            "access --targets pole.csv --days 0.07 --format csv --orbit name=a,{polar} \
             --orbit name=b,{polar},swath_km=4000 --orbit name=c,{polar},walker=1/1/0,swath_km=100 \
             --hardware satellite=c*,swath_km=800 {flags}"
        ));
        desk.json("validate");
        let rows = desk.rows("out/access.csv").into_iter().filter(|row| row["site"] == "pole");
        rows.map(|row| row["duration_s"].parse().unwrap()).collect::<Vec<f64>>()
    };
    // Over the pole, a window is the swath's share of one period.
    let crossing_s = |km: f64| km / MEAN_RADIUS_KM / std::f64::consts::TAU * 5801.232;
    let found = lengths("");
    assert_near(found[1], crossing_s(4000.0), 0.01);
    assert_near(found[2], crossing_s(800.0), 0.01);
    let masked = lengths("--target-elevation 20");
    assert_eq!([masked[0], masked[1]], [found[0]; 2]);
    desk.refuses(0, "access", &["mask of 20° narrows the swath of b"]);
    assert_near(lengths("--swath-km 300")[0], crossing_s(300.0), 0.01);
}

#[test]
fn impossible_sensors_and_orbits_are_refused_with_their_mend() {
    let desk = Desk::new();
    for (flags, parts) in [
        ("--swath-km 6000", &["polar-600", "wider than the horizon", "at most 5322 km"][..]),
        ("--swath-km 0", &["not a swath"]),
        ("--orbit altitude_km=600,swath_km=-3", &["not a swath"]),
        ("--orbit altitude_km=600,walker=24/5/1", &["do not divide", "1, 2, 3, 4, 6, 8, 12, 24"]),
        ("--orbit altitude_km=600,walker=24/3/3", &["phasing from 0 to 2"]),
        ("--orbit altitude_km=600,walker=0/1/0", &["needs a satellite"]),
        ("--orbit altitude_km=600,walker=24", &["as in 24/3/1"]),
        ("--orbit altitude_km=600,walker=4000000000/1/0", &["too many satellites"]),
        ("--orbit altitude_km=600,pattern=star", &["add walker"]),
        ("--orbit altitude_km=7000,node_time=10:30", &["no orbit at 7000 km is sun-synchronous"]),
        ("--orbit altitude_km=700,node_time=25:00", &["HH:MM"]),
        ("--orbit altitude_km=700,node_time=10:30,raan_deg=0", &["both place the node"]),
    ] {
        desk.refuses(2, &format!("coverage {flags}"), parts);
    }
    assert!(!desk.path("out/remembered.toml").exists());
}
