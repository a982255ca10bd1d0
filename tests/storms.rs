//! Plans that follow a storm, checked on their OEMs by a calculation that shares no code with them.

use serde_json::Value;

use crate::shared;
use crate::support::{Desk, at, number};

type Vector = [f64; 3];

const ARCSECOND: f64 = std::f64::consts::PI / 648_000.0;
const HURDAT: &str = "data/storms/hurdat2_atlantic_1851_2015_flat.csv";

/// A synthetic storm that goes west, turns north, and runs east at up to 14° a day.
const RECURVING: &str = "id,time,lat,lon
A,2016-07-01T00:00Z,15,-50
A,2016-07-03T00:00Z,18,-60
A,2016-07-05T00:00Z,24,-68
A,2016-07-06T00:00Z,29,-69
A,2016-07-07T00:00Z,35,-64
A,2016-07-08T00:00Z,41,-53
A,2016-07-09T00:00Z,46,-39
";

fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|k| a[k] * b[k]).sum()
}

/// The axes turned by `angle` about one of them.
fn turned(mut v: Vector, axis: usize, angle: f64) -> Vector {
    let (j, k) = ((axis + 1) % 3, (axis + 2) % 3);
    let (sin, cos) = angle.sin_cos();
    (v[j], v[k]) = (cos * v[j] + sin * v[k], cos * v[k] - sin * v[j]);
    v
}

fn normal(latitude_deg: f64, longitude_deg: f64) -> Vector {
    let (latitude, longitude) = (latitude_deg.to_radians(), longitude_deg.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// The normal of WGS-84 below an EME2000 position, by the IAU 1976 precession and mean sidereal
/// time (Meeus, chapters 12 and 21). Leaving out nutation costs up to 0.3 km.
fn below(position: Vector, unix_s: f64) -> Vector {
    let days = (unix_s - 946_728_000.0) / 86_400.0;
    let centuries = days / 36_525.0;
    let [zeta, z, theta] = [(2306.2181, 0.30188), (2306.2181, 1.09468), (2004.3109, -0.42665)]
        .map(|(rate, bend)| ARCSECOND * centuries * (rate + bend * centuries));
    let sidereal = (280.460_618_37 + 360.985_647_366_29 * days).to_radians();
    let [x, y, height] = turned(turned(turned(position, 2, -zeta), 1, theta), 2, sidereal - z);
    let (squared_eccentricity, mut latitude) = (0.006_694_379_99, 0.0_f64);
    for _ in 0..8 {
        let radius = 6378.137 / (1.0 - squared_eccentricity * latitude.sin().powi(2)).sqrt();
        latitude = (height + squared_eccentricity * radius * latitude.sin()).atan2(x.hypot(y));
    }
    normal(latitude.to_degrees(), y.atan2(x).to_degrees())
}

fn unix_s(text: &str) -> f64 {
    at(text).timestamp_micros() as f64 / 1e6
}

/// By Lagrange's polynomial through the eight nearest states of the segment.
fn position(oem: &str, time_s: f64) -> Vector {
    let states = |segment: &str| -> Vec<(f64, Vector)> {
        let lines = segment.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
        let state = |line: &str| {
            let cells: Vec<&str> = line.split(' ').collect();
            (unix_s(cells[0]), [1, 2, 3].map(|k| cells[k].parse().unwrap()))
        };
        lines.map(state).collect()
    };
    let covers = |all: &Vec<(f64, Vector)>| all.last().is_some_and(|last| last.0 >= time_s);
    let mut near = oem.split("META_START").map(states).find(covers).unwrap();
    near.sort_by(|a, b| (a.0 - time_s).abs().total_cmp(&(b.0 - time_s).abs()));
    near.truncate(8);
    let weight = |own: f64| {
        near.iter()
            .filter(|other| other.0 != own)
            .map(|other| (time_s - other.0) / (own - other.0))
            .product::<f64>()
    };
    [0, 1, 2].map(|k| near.iter().map(|(own, position)| weight(*own) * position[k]).sum())
}

/// On the great circle between the `fixes` on either side.
fn storm_at(fixes: &[(f64, Vector)], time_s: f64) -> Vector {
    let pair = fixes.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&time_s)).unwrap();
    let ((from_s, from), (to_s, to)) = (pair[0], pair[1]);
    let (share, angle) = ((time_s - from_s) / (to_s - from_s), dot(from, to).acos());
    [0, 1, 2].map(|k| {
        (((1.0 - share) * angle).sin() * from[k] + (share * angle).sin() * to[k]) / angle.sin()
    })
}

/// Asserts that every overflight is within 2 km of the storm, and gives how many there are.
fn check_overflights(desk: &Desk, plan: &Value, fixes: &[(f64, Vector)]) -> usize {
    let mut count = 0;
    for (satellite, file) in
        plan["satellites"].as_array().unwrap().iter().zip(plan["oem_files"].as_array().unwrap())
    {
        let oem = desk.read(&format!("out/{}", file.as_str().unwrap()));
        for pass in satellite["overflights"].as_array().unwrap() {
            let time_s = unix_s(pass["time"].as_str().unwrap());
            let cosine = dot(below(position(&oem, time_s), time_s), storm_at(fixes, time_s));
            let miss_km = 6371.0 * cosine.min(1.0).acos();
            assert!(miss_km < 2.0, "{pass} misses by {miss_km} km");
            count += 1;
        }
    }
    count
}

fn fixes_of(table: &str, id: &str, [key, time, latitude]: [usize; 3]) -> Vec<(f64, Vector)> {
    let rows = table
        .lines()
        .map(|line| line.split(',').collect::<Vec<_>>())
        .filter(|cells| cells[key] == id);
    let degrees = |cells: &[&str], column: usize| cells[column].parse().unwrap();
    rows.map(|cells| {
        (unix_s(cells[time]), normal(degrees(&cells, latitude), degrees(&cells, latitude + 1)))
    })
    .collect()
}

#[test]
fn every_overflight_of_katrina_is_within_2_km_under_each_force_model() {
    let path = shared!(HURDAT);
    let fixes = fixes_of(&std::fs::read_to_string(&path).unwrap(), "AL122005", [1, 3, 6]);
    let desk = Desk::new();
    for dynamics in ["two-body", "j2", "full"] {
        let flags = format!("--where id=AL122005 --inclination 88 --size 1 --dynamics {dynamics}");
        let plan = desk.json(&format!("plan --track {path} {flags}"));
        assert_eq!(
            (&plan["storm"], &plan["at"]),
            (&"AL122005".into(), &"2005-08-23T18:00:00Z".into())
        );
        assert!(check_overflights(&desk, &plan, &fixes) >= 5);
    }
    assert!(
        !desk.path("out/remembered.toml").exists(),
        "the track's filter is no input of the study"
    );
}

#[test]
fn a_storm_is_followed_through_its_turn_in_either_hemisphere_and_over_the_date_line() {
    let south = RECURVING.lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split(',').collect();
        let longitude = (cells[3].parse::<f64>().unwrap() + 420.0) % 360.0 - 180.0;
        format!("A,{},-{},{longitude}\n", cells[1], cells[2])
    });
    for table in [RECURVING.to_owned(), format!("id,time,lat,lon\n{}", south.collect::<String>())] {
        let desk = Desk::new();
        desk.write("storm.csv", &table);
        for flags in ["--inclination 60", "--inclination 98 --heading southbound"] {
            let plan = desk.json(&format!("plan --track storm.csv --size 1 {flags}"));
            assert!(plan["satellites"][0]["outrun"].is_null(), "{flags}");
            assert!(check_overflights(&desk, &plan, &fixes_of(&table, "A", [0, 1, 2])) >= 5);
        }
    }
}

#[test]
fn the_plan_says_on_which_day_the_storm_outruns_the_inclination_or_the_fuel() {
    let desk = Desk::new();
    desk.write("storm.csv", RECURVING);
    let fixes = fixes_of(RECURVING, "A", [0, 1, 2]);
    let line = "plan --track storm.csv --size 1";
    let low = desk.json(&format!("{line} --inclination 32"));
    let outrun = &low["satellites"][0]["outrun"];
    // It passes 32° in the middle of day 6, and that day's overflight may come on either side.
    assert!(outrun["day"] == 6 || outrun["day"] == 7, "{outrun}");
    assert!(outrun["cause"].as_str().unwrap().contains("inclination is too low"));
    assert!(check_overflights(&desk, &low, &fixes) >= 2);

    let whole = number(
        &desk.json(&format!("{line} --inclination 60"))["satellites"][0]["total_delta_v_m_s"],
    );
    let short = format!("{line} --inclination 60 --max-delta-v {}", (0.5 * whole).round());
    let (text, warnings) = desk.expect(0, &short);
    assert!(
        text.contains("cannot be followed on day") && warnings.contains("m/s of fuel"),
        "{text}"
    );
    let plan = &desk.json(&short)["satellites"][0];
    let last = plan["overflights"].as_array().unwrap().last().unwrap()["time"].as_str().unwrap();
    assert!(number(&plan["total_delta_v_m_s"]) <= 0.5 * whole + 0.5);
    assert!(at(last) < at(plan["outrun"]["from"].as_str().unwrap()));
    // Days that were asked for must all be flown.
    desk.refuses(
        1,
        &format!("{short} --collect-days 7"),
        &["cannot be followed on day", "--max-delta-v"],
    );
}

#[test]
fn a_track_that_cannot_be_followed_is_refused_with_its_mend() {
    let desk = Desk::new();
    desk.write("one.csv", RECURVING);
    desk.write(
        "two.csv",
        format!("{RECURVING}B,2016-08-01T00:00Z,10,-30\nB,2016-08-02T00:00Z,11,-34\n"),
    );
    desk.write("short.csv", "id,time,lat,lon\nA,2016-07-01T00:00Z,15,-50\n");
    desk.refuses(2, "plan --track two.csv", &["two.csv", "2 storms", "--where"]);
    desk.refuses(2, "plan --track short.csv", &["short.csv"]);
    desk.refuses(2, "plan --track one.csv --at 2016-07-10", &["runs from 2016-07-01", "--at"]);
    desk.refuses(2, "plan --track one.csv --fire 1,2", &["--fire"]);
    // A changed file is planned again.
    let line = "plan --track one.csv --size 1 --inclination 60";
    let first = desk.json(line);
    desk.write("one.csv", RECURVING.replace("15,-50", "14,-50"));
    assert!(desk.json(line)["fire_latitude_deg"] != first["fire_latitude_deg"]);
}
