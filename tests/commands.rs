//! The command line: settings, freshness, memory and bad input.

use serde_json::json;

use crate::support::{Desk, assert_near, number};

pub const ISS: &str = "ISS (ZARYA)\n\
    1 25544U 98067A   08264.51782528 -.00002182  00000-0 -11606-4 0  2927\n\
    2 25544  51.6416 247.4627 0006703 130.5360 325.0288 15.72125391563537\n";

#[test]
fn bad_values_are_refused_with_their_cause() {
    let desk = Desk::with_fires();
    desk.write("swapped.csv", "name,Lat,Lon\nfine,40,-100\n\nwrong,144.6,40\n");
    desk.write("empty.csv", "");
    desk.write("header.csv", "name,lat,lon\n");
    desk.write("weight.csv", "lat,lon,weight\n1,2,-3\n");
    desk.write("bad.tle", ISS.replace("51.6416", "5x.6416"));
    desk.write("typo.toml", "[site]\ncount = 2\nbufer = 500\n");
    desk.write("astray.toml", "days = 3\n");
    desk.write("newer.toml", "format_version = 99\nwarp = 9\n");
    let cases: &[(&str, &[&str])] = &[
        (
            "access --targets swapped.csv",
            &["swapped.csv, line 4, column \"Lat\": 144.6 is not a latitude", "swapped"],
        ),
        ("access --targets empty.csv", &["empty.csv", "empty"]),
        ("access --elements empty.csv", &["empty.csv", "empty"]),
        ("access --stations header.csv", &["header.csv", "no places"]),
        ("access --targets weight.csv", &["line 2", "weight"]),
        ("access --targets missing.csv", &["missing.csv"]),
        ("access --elements bad.tle", &["bad.tle, line 3, columns 9-16", "inclination"]),
        ("access --target-elevation 91", &["91 is not an elevation mask"]),
        ("access --station-elevation nan", &["station_elevation_deg cannot be NaN"]),
        ("access --days 0", &["0 days"]),
        ("access --days -1", &["-1 days"]),
        ("access --days 1e9", &["at most"]),
        ("access --start yesterday", &["not a date"]),
        ("access --orbit altitude_km=-5", &["inside the Earth"]),
        ("access --orbit altitude_km=600,eccentricity=0.5", &["inside the Earth"]),
        ("access --orbit altitude_km=600,eccentricity=1", &["ellipse"]),
        ("access --orbit altitude_km=inf", &["finite"]),
        ("access --orbit altitude=600", &["altitude_km"]),
        ("access --orbit inclination_deg=5", &["exactly one"]),
        ("access --satellite AURA", &["AURA"]),
        ("access --threads 0", &["--threads"]),
        ("propagate --step 0", &["step"]),
        ("site --count 0", &["count of 0"]),
        ("site --count -1", &["--count"]),
        ("site --buffer -5", &["above 0"]),
        ("site --buffer 8GB", &["real unit"]),
        ("site --require Pokerflat", &["\"Poker Flat\""]),
        ("site --config typo.toml", &["typo.toml, line 3", "bufer", "\"buffer\""]),
        ("site --config astray.toml", &["[inputs]"]),
        ("site --config newer.toml", &["version 99"]),
        ("site --tables nowhere", &["segments"]),
    ];
    for (line, parts) in cases {
        desk.refuses(2, line, parts);
    }
    let kept: Vec<_> = std::fs::read_dir(desk.path("out"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    assert_eq!(kept, [".lock"], "bad input is neither stored nor remembered");
}

#[test]
fn a_folder_remembers_its_inputs_but_not_a_commands_own_flags() {
    let desk = Desk::with_fires();
    desk.write("iss.tle", ISS);
    assert!(
        desk.expect(0, "access --elements iss.tle --targets fires.csv --days 2")
            .1
            .contains("2008-09-20T12:25:40Z")
    );
    assert_eq!(desk.json("site --count 1 --curve")["curve"].as_array().unwrap().len(), 1);
    let (answer, said) = desk.expect(0, "site --curve --json");
    assert!(
        said.contains("remembered")
            && said.contains("ISS (ZARYA), 2 fires")
            && said.lines().count() == 1,
        "{said}"
    );
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&answer).unwrap()["curve"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert_eq!(desk.json("access --fresh --days 1")["targets"], 395 + 129);
    assert_eq!(desk.json("access")["targets"], 395 + 129);
    desk.json("access --targets fires.csv");
    std::fs::remove_file(desk.path("fires.csv")).unwrap();
    desk.refuses(2, "access", &["fires.csv", "--fresh"]);
}

#[test]
fn a_stage_remakes_only_what_its_inputs_change() {
    let desk = Desk::with_fires();
    let tables =
        ["out/ephemeris.parquet", "out/access.parquet", "out/download.parquet", "out/site.json"];
    let remade = |flags: &str| {
        let before = tables.map(|name| desk.modified(name));
        desk.json(&format!("propagate {}", flags.replace("--count 1", "")));
        desk.json(&format!("site {flags}"));
        std::array::from_fn::<_, 4, _>(|k| desk.modified(tables[k]) != before[k])
    };
    desk.json("site --targets fires.csv --days 2");
    assert!(!desk.path(tables[0]).exists(), "site needs no ephemeris");
    desk.json("propagate");
    assert_eq!(remade(""), [false; 4]);
    assert_eq!(remade("--count 1"), [false, false, false, true]);
    assert_eq!(remade("--download-rate 2"), [false, false, true, true]);
    desk.write("fires.csv", desk.read("fires.csv").replace("44.6", "44.7"));
    assert_eq!(remade(""), [false, true, true, true]);
    assert_eq!(remade("--orbit altitude_km=700,inclination_deg=80"), [true; 4]);
}

#[test]
fn threads_do_not_change_a_byte() {
    let desk = Desk::new();
    let answers = [1, 3].map(|threads| {
        desk.json(&format!(
            "site --days 2 --objective timely --format csv --threads {threads} --out {threads}"
        ))
    });
    assert_eq!(answers[0], answers[1]);
    for table in ["access", "segments", "download", "collection", "schedule"] {
        assert!(
            desk.bytes(&format!("1/{table}.csv")) == desk.bytes(&format!("3/{table}.csv")),
            "{table}"
        );
    }
    let has_arrow_schema =
        desk.bytes("1/access.parquet").windows(12).any(|bytes| bytes == b"ARROW:schema");
    assert!(!has_arrow_schema, "it would give pyarrow string views");
    let header = "satellite,site,kind,start,end,duration_s,max_elevation_deg,min_range_km,cut_at_start,cut_at_end,peak_time,start_azimuth_deg,end_azimuth_deg\n";
    assert!(desk.read("1/access.csv").starts_with(header));
    let row = &desk.rows("1/access.csv")[0];
    assert!(
        row["site"].starts_with("synthetic-")
            && row["start"].len() == "2016-07-01T00:00:00.000000Z".len()
    );
}

#[test]
fn an_initialised_study_equals_the_built_in_one_and_flags_override_it() {
    let desk = Desk::new();
    desk.json("init mine");
    assert_eq!(
        desk.json("site --config mine/study.toml --days 1 --out a"),
        desk.json("site --days 1 --out b")
    );
    desk.write("mine/study.toml", desk.read("mine/study.toml").replace("draws = 395", "draws = 5"));
    assert_eq!(desk.json("access --config mine/study.toml --days 1")["targets"], 5 + 129);
    desk.refuses(2, "init mine", &["already exists"]);
}

#[test]
fn drawn_fires_lie_in_their_areas_in_proportion() {
    use blastoff::stochastic::{RiskArea, draw_from_areas};
    use geo::{Distance, Haversine, Point};
    let centres = [(68.0, 179.9), (-20.0, 30.0)];
    let area = |k: usize, weight| {
        RiskArea::new(
            blastoff::earth::Geodetic::new(centres[k].0, centres[k].1, 0.0).unwrap(),
            100.0,
            weight,
        )
        .unwrap()
    };
    let areas = [area(0, 3.0), area(1, 1.0)];
    let drawn = draw_from_areas(&areas, 4000, 1).unwrap();
    let km = |(k, at): &(usize, blastoff::earth::Geodetic)| {
        Haversine.distance(
            Point::new(centres[*k].1, centres[*k].0),
            Point::new(at.longitude_deg(), at.latitude_deg()),
        ) / 1000.0
    };
    assert!(drawn.iter().all(|draw| km(draw) < 100.01));
    assert_near(drawn.iter().filter(|draw| km(draw) < 50.0).count() as f64, 1000.0, 90.0);
    assert_near(drawn.iter().filter(|draw| draw.0 == 0).count() as f64, 3000.0, 90.0);
    assert!(
        drawn == draw_from_areas(&areas, 4000, 1).unwrap()
            && drawn != draw_from_areas(&areas, 4000, 2).unwrap()
    );
}

#[test]
fn site_solves_tables_that_a_user_wrote() {
    let desk = Desk::new();
    desk.write("own/stations.csv", "station\nearly\nlate\n");
    desk.write("own/scenarios.csv", "scenario,weight\nsoon,3\nlater,1\n");
    let segments =
        (0..4).map(|k| format!("{k},2020-01-01T0{k}:00:00Z,2020-01-01T0{}:00:00Z\n", k + 1));
    desk.write(
        "own/segments.csv",
        "segment,start,end\n".to_owned() + &segments.collect::<String>(),
    );
    desk.write("own/download.csv", "segment,station,c_units\n1,early,100\n3,late,60\n");
    desk.write("own/collection.csv", "scenario,segment,d_units\nsoon,0,100\nlater,2,100\n");
    let answer = desk.json("site --tables own --count 1");
    assert_eq!((&answer["stations"], number(&answer["objective"])), (&json!(["early"]), 75.0));
    assert_eq!(desk.json("site --tables own --network late")["expected_download"], 60.0);
    assert_eq!(
        desk.json("site --tables own --count 1 --require late")["stations"],
        json!(["late"])
    );
    assert!(!desk.path("out").exists());
    desk.write("own/download.csv", "segment,station,c_units\n1,early,100\n3,lost,60\n");
    desk.refuses(2, "site --tables own", &["download.csv, row 2", "\"lost\""]);
}

#[test]
fn stored_tables_and_the_extensive_form_give_the_same_answer() {
    let desk = Desk::with_fires();
    let answer =
        desk.json("site --targets fires.csv --days 0.5 --buffer 200 --evpi --mps model.mps");
    assert!(
        desk.read("model.mps").contains("ENDATA") && number(&answer["information"]["vss"]) >= 0.0
    );
    std::fs::remove_file(desk.path("fires.csv")).unwrap();
    for way in ["", "--method extensive", "--method extensive --form cumulative"] {
        assert_near(
            number(&desk.json(&format!("site --tables out --buffer 200 {way}"))["objective"]),
            number(&answer["objective"]),
            1e-5,
        );
    }
    if cfg!(feature = "cbc") {
        let by_cbc = desk.json("site --tables out --buffer 200 --method extensive --solver cbc");
        assert_near(number(&by_cbc["bound"]), number(&answer["objective"]), 1e-4);
    } else {
        desk.refuses(2, "site --tables out --solver cbc", &["--features cbc"]);
    }
}
