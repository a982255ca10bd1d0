//! Telling storms from fires, and naming the columns.

use blastoff::formats::Source;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};

use super::{assert_refused, data, fault, kinds, read};
use crate::support::{Desk, seeded};

fn kinds_in(table: &str) -> (usize, usize) {
    kinds(&read(Source::new("t.csv", table), &[]).unwrap().0)
}

#[test]
fn one_storm_is_the_same_track_in_every_layout() {
    let track = |source| read(source, &[]).unwrap().0[0].track().to_vec();
    let expected = track(fault("b-deck.dat"));
    assert_eq!(
        (expected.len(), expected[3].time_s, expected[3].position.longitude_deg()),
        (4, 64_800.0, -41.5)
    );
    let fixes = [(0, 15.0, -40.0), (6, 15.3, -40.5), (12, 15.6, -41.0), (18, 15.9, -41.5)];
    let joined = |part: &dyn Fn(u32, f64, f64) -> String, between: &str| {
        fixes.map(|(hour, north, east)| part(hour, north, east)).join(between)
    };
    let table = |header: &str, time: &dyn Fn(u32) -> String| {
        format!(
            "{header},lat,lon\n{}\n",
            joined(&|hour, north, east| format!("{},{north},{east}", time(hour)), "\n")
        )
    };
    let when = |hour: u32| format!("1990-08-01T{hour:02}:00:00Z");
    let texts = [
        table("id,YEAR,MO,DY,HR", &|hour| format!("{hour},1990.0,8.0,1.0,{hour}.0")),
        table("name,date,hour", &|hour| format!("UNNAMED,1990-08-01,{hour}")),
        table("storm,obs_date,obs_time", &|hour| format!("Zeta,1 Aug 1990,{hour}:00")),
        table("name,ValidTime", &|hour| {
            format!("Zeta,{}", 649_468_800_000_u64 + 3_600_000 * u64::from(hour))
        }),
        format!(
            "[{{\"name\": \"Zeta\", \"track\": [{}]}}]",
            joined(
                &|hour, north, east| format!(
                    "{{\"time\": \"{}\", \"lat\": {north}, \"lon\": {east}}}",
                    when(hour)
                ),
                ","
            )
        ),
        format!(
            "{{\"type\": \"Feature\", \"properties\": {{\"coordTimes\": [{}]}}, \"geometry\": {{\"type\": \"LineString\", \"coordinates\": [{}]}}}}",
            joined(&|hour, _, _| format!("\"{}\"", when(hour)), ","),
            joined(&|_, north, east| format!("[{east},{north}]"), ",")
        ),
        format!(
            "<kml xmlns:gx='x'><Placemark><gx:Track>{}</gx:Track></Placemark></kml>",
            joined(
                &|hour, north, east| format!(
                    "<when>{}</when><gx:coord>{east} {north} 0</gx:coord>",
                    when(hour)
                ),
                ""
            )
        ),
    ];
    let files = [
        fault("storms-year-month-day.csv"),
        fault("storm-one-track-no-id.csv"),
        Source::read(data("made/storm.xlsx").as_ref()).unwrap(),
    ];
    for source in files.into_iter().chain(texts.map(|text| Source::new("t", text))) {
        assert_eq!(track(source.clone()), expected, "{}", String::from_utf8_lossy(source.bytes()));
    }
}

#[test]
fn a_name_that_returns_is_another_storm_but_a_new_year_is_not() {
    assert_eq!(kinds(&read(fault("storms-name-reused.csv"), &[]).unwrap().0), (0, 2));
    let table = "name,year,month,day,hour,lat,lon\nZeta,2005,12,31,12,25,-38\nZeta,2005,12,31,18,25,-39\nZeta,2006,1,1,0,25,-40\n";
    assert_eq!(kinds_in(table), (0, 1));
}

#[test]
fn a_fire_that_is_listed_each_day_is_one_fire() {
    let days: String =
        (1..6).map(|day| format!("Oak,2020-08-0{day},39.70{day},-121.3\n")).collect();
    assert_eq!(kinds_in(&format!("name,date,lat,lon\n{days}")), (1, 0));
}

#[test]
fn one_bad_fix_is_left_out_aloud_and_many_refuse_the_file() {
    let (storms, warnings) = read(fault("hurdat2-2026-typo.txt"), &[]).unwrap();
    assert_eq!((kinds(&storms), storms[0].track()[1].position.longitude_deg()), ((0, 2), 7.5));
    assert!(warnings.contains("line 3 lacks a comma"), "{warnings}");
    let text = |name| String::from_utf8(fault(name).bytes().to_vec()).unwrap();
    for (name, sound, bad) in [
        ("storms-name-reused.csv", "15.3N", "153N"),
        ("storms-name-reused.csv", "19900801,600", "19900841,600"),
        ("hurdat2-2026-typo.txt", "63.3N    7.5E", "6x.3N, 7.5E"),
    ] {
        let (storms, warnings) =
            read(Source::new("t", text(name).replace(sound, bad)), &[]).unwrap();
        assert!(kinds(&storms) == (0, 2) && warnings.contains("left out line 3"), "{warnings}");
    }
    let swapped =
        text("storms-name-reused.csv").replace("latitude,longitude", "longitude,latitude");
    assert_refused(read(Source::new("t", swapped), &[]), &["line 2", "swapped"]);
    let fires: String =
        (0..200).map(|k| format!("{},{k}\n", if k == 70 { 5487 } else { 30 })).collect();
    let (found, warnings) = read(Source::new("t", format!("lat,lon\n{fires}")), &[]).unwrap();
    assert!(found.len() == 199 && warnings.contains("left out line 72"), "{warnings}");
    assert_refused(
        read(Source::new("t", text("b-deck.dat").replace("BEST", "OFCL")), &[]),
        &["forecasts", "b-deck"],
    );
}

#[test]
fn what_is_ambiguous_names_the_flags_that_settle_it() {
    let desk = Desk::new();
    let rows: String =
        (0..5).map(|k| format!("Zeta,1990080{},{},{},1,2\n", k + 1, 15 + k, -40 - k)).collect();
    desk.write("path.csv", format!("name,stamp,lat,lon,a,b\n{rows}"));
    desk.write("pairs.csv", format!("name,stamp,start_lat,start_lon,end_lat,end_lon\n{rows}"));
    desk.write("other.csv", format!("name,stamp,north,east,a,b\n{rows}"));
    let access = |flags: &str| format!("access --fresh --days 0.1 --targets {flags}");
    desk.refuses(2, &access("path.csv"), &["--columns time=NAME", "--target-kind fires"]);
    desk.refuses(2, &access("pairs.csv"), &["--columns latitude=start_lat,longitude=start_lon"]);
    desk.refuses(2, &access("other.csv"), &["--columns latitude=NAME"]);
    desk.refuses(
        2,
        &access("path.csv --target-kind fires --columns weight=stump"),
        &["nearest is \"stamp\""],
    );
    desk.refuses(2, &access("path.csv --columns lattitude=a"), &["nearest is \"latitude\""]);
    desk.refuses(
        0,
        &access("path.csv --target-kind fires"),
        &["read path.csv: 5 fires from 5 rows"],
    );
    let named = "other.csv --columns latitude=north,longitude=east,time=stamp";
    desk.refuses(0, &access(named), &["1 storm from 5 rows", "time from \"stamp\""]);
    // The folder remembers them, and its tables follow them.
    assert_eq!(desk.json("access")["targets"], 1);
    assert_eq!(desk.json("access --target-kind fires")["targets"], 5);
    desk.write(
        "few.csv",
        "name,date,lat,lon\nA,2020-01-01,1,2\nA,2020-01-04,3,4\nB,2020-01-01,5,6\n",
    );
    desk.refuses(0, &access("few.csv"), &["3 fires", "times not used: \"date\""]);
    desk.refuses(0, &access("few.csv --target-kind storms"), &["2 storms"]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn scattered_fires_are_never_storms(seed: u64, count in 12..300_u32, names in prop_oneof![Just(0), 1..40_u32], step_h in prop_oneof![Just(6), Just(24)]) {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mut table = String::from("name,time,lat,lon\n");
        for k in 0..count + 20 * names {
            let name = if names == 0 { String::new() } else { format!("County {}", random.random_range(0..names)) };
            let time = 1_600_000_000 + 3600 * u64::from(k * step_h) + random.random_range(0..60) * 60;
            table += &format!("{name},{time},{},{}\n", random.random_range(34.0..40.0), random.random_range(-122.0..-117.0));
        }
        prop_assert_eq!(kinds_in(&table), ((count + 20 * names) as usize, 0));
    }

    #[test]
    fn smooth_tracks_are_storms_with_or_without_names(seed: u64, storms in 1..6_usize, is_named: bool) {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let mut table = String::from("name,time,lat,lon\n");
        for storm in 0..storms {
            let (mut north, mut east, mut heading) = (random.random_range(10.0..30.0), random.random_range(-180.0..180.0), random.random_range(0.0..6.0_f64));
            let name = if is_named { format!("Storm {storm}") } else { "UNNAMED".to_owned() };
            for fix in 0..random.random_range(4..30) {
                table += &format!("{name},{},{north},{east}\n", 1_600_000_000 + 21_600 * (50 * storm + fix));
                heading += random.random_range(-0.3..0.3);
                (north, east) = (north + heading.cos(), east + heading.sin());
            }
        }
        prop_assert_eq!(kinds_in(&table), (0, storms));
    }
}
