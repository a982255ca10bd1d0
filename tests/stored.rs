//! What a release has stored opens in every later one.

use crate::support::{Desk, ROOT, assert_near, number};

/// A copy of a folder under `tests/data`.
pub fn released_folder(name: &str) -> Desk {
    let desk = Desk::new();
    for entry in std::fs::read_dir(format!("{ROOT}/tests/data/{name}")).unwrap().flatten() {
        let name = format!("out/{}", entry.file_name().to_str().unwrap());
        desk.write(&name, std::fs::read(entry.path()).unwrap());
    }
    desk
}

#[test]
fn a_folder_of_format_1_opens_whole() {
    let desk = released_folder("format-1");
    let stored: serde_json::Value = serde_json::from_slice(&desk.bytes("out/site.json")).unwrap();
    assert_near(
        number(&desk.json("site --tables out")["objective"]),
        number(&stored["result"]["objective"]),
        1e-9,
    );
    assert_eq!(desk.json("validate")["checks"].as_array().unwrap().len(), 7);
    assert!(desk.expect(0, "access").0.contains("Up to date"));
    assert_eq!(desk.json("report")["decisions"].as_array().unwrap().len(), 6);
    let page = desk.read("out/report.html");
    assert!(!page.contains("earlier inputs") && page.matches("<svg").count() == 13);
    assert_eq!(desk.json("access --out other --ephemeris out/ephemeris.parquet --ephemeris out/plan-ephemeris.parquet")["satellites"], 2);
}

/// Release 2d28536 stored the first, on segments. The second has each satellite's own windows.
#[test]
fn a_fleets_folder_of_either_format_opens_whole() {
    for name in ["format-1-fleet", "format-2"] {
        let desk = released_folder(name);
        let stored: serde_json::Value =
            serde_json::from_slice(&desk.bytes("out/site.json")).unwrap();
        let (before, now) = (&stored["result"], desk.json("site --tables out"));
        assert_near(
            number(&now["expected_collectable"]),
            number(&before["expected_collectable"]),
            1e-6,
        );
        assert!(number(&now["objective"]) <= number(&before["bound"]) + 1e-3, "{name}");
        assert!(number(&before["objective"]) <= number(&now["bound"]) + 1e-3, "{name}");
        assert!(number(&now["gap"]) < 0.01 && desk.json("validate")["ok"] == true, "{name}");
        assert_eq!(desk.json("report")["decisions"][0]["question"], "Which ground stations?");
    }
}

/// Release ff2e74b stored it, with a result of every kind.
#[test]
fn a_whole_run_of_format_2_opens_whole() {
    let desk = released_folder("format-2-run");
    let stored = |name: &str| -> serde_json::Value {
        serde_json::from_slice(&desk.bytes(&format!("out/{name}.json"))).unwrap()
    };
    let report = desk.json("report");
    let answers = report["decisions"].as_array().unwrap();
    assert_eq!(answers.len(), 8);
    assert!(answers[0]["answer"].as_str().unwrap().starts_with("1 new satellite in 1 plane"));
    let page = desk.read("out/report.html");
    assert!(!page.contains("earlier inputs"));
    assert_eq!(page.matches("<svg").count(), 18);
    assert_eq!(desk.json("validate")["checks"].as_array().unwrap().len(), 7);
    assert!(desk.expect(0, "access").0.contains("Up to date"));
    let rows = blastoff::tables::read_trade(&desk.path("out/trade.parquet")).unwrap();
    assert!(rows.iter().any(|row| row.best.is_some()));
    let targets = blastoff::tables::read_coverage(&desk.path("out/coverage.parquet")).unwrap();
    assert_eq!(targets.len(), 3);

    let before = stored("site")["result"].clone();
    let now = desk.json("site --config out/study.toml --out new --objective alert");
    for key in ["objective", "alerted_within_share", "unanswered_share"] {
        assert_near(number(&now[key]), number(&before[key]), 1e-9);
    }
}

/// Release 2d28536 stored it, with the heights of its stations taken as 0.
#[test]
fn what_was_made_from_a_misread_file_is_remade() {
    let desk = released_folder("format-1-misread");
    desk.write(
        "sites.geojson",
        std::fs::read(format!("{ROOT}/tests/data/faults/geojson-height-property.geojson")).unwrap(),
    );
    let access = "access --stations sites.geojson --risk-areas builtin:parks --draws 1 --days 0.5";
    desk.refuses(0, access, &["access.parquet was made by an older method"]);
    assert!(desk.expect(0, access).0.contains("Up to date"));
}

/// What the readers now make of such a file may differ from what release ff2e74b made of it.
#[test]
fn only_studies_whose_files_are_not_plain_tables_are_remade_for_the_readers() {
    let desk = Desk::with_fires();
    desk.write("fires.geojson", r#"{"type": "Point", "coordinates": [-110.5, 44.6]}"#);
    for (targets, is_remade) in [("fires.csv", false), ("fires.geojson", true)] {
        let access = format!("access --targets {targets} --days 0.5");
        desk.json(&access);
        let mut bytes = desk.bytes("out/access.parquet");
        let key = b"blastoff.method_version";
        let value = bytes.windows(key.len()).position(|it| it == key).unwrap() + key.len() + 2;
        bytes[value] = b'2';
        desk.write("out/access.parquet", bytes);
        assert_eq!(desk.expect(0, &access).1.contains("older method"), is_remade);
    }
}

/// Makes a stored file look as if it came before the first method, and so before any correction.
fn make_older(desk: &Desk, name: &str) {
    let path = format!("out/{name}");
    if name.ends_with(".json") {
        let mut stored: serde_json::Value = serde_json::from_slice(&desk.bytes(&path)).unwrap();
        assert!(stored["method_version"].as_u64() >= Some(1));
        stored["method_version"] = 0.into();
        return desk.write(&path, stored.to_string());
    }
    let mut bytes = desk.bytes(&path);
    let key = b"blastoff.method_version";
    // Two bytes of the footer's encoding stand between a key and its value.
    let value = bytes.windows(key.len()).position(|window| window == key).unwrap() + key.len() + 2;
    bytes[value..value + usize::from(desk.bytes(&path)[value - 1])].fill(b'0');
    desk.write(&path, bytes);
}

#[test]
fn results_of_an_older_method_open_whole_are_named_and_are_remade_when_asked_for() {
    let desk = Desk::with_fires();
    desk.write("quick.toml", "[design]\ngrid_step_deg = 90\nsamples = [27, 2, 54]\n");
    let run = "run --config quick.toml --targets fires.csv --days 1";
    let first = desk.json(run);
    let page = desk.read("out/report.html");
    let names = std::fs::read_dir(desk.path("out")).unwrap().flatten();
    let mut names: Vec<String> =
        names.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(".json") || name.ends_with(".parquet"));
    names.sort();
    assert_eq!(names.len(), 21);
    let contents =
        || names.iter().map(|name| desk.bytes(&format!("out/{name}"))).collect::<Vec<_>>();
    let current = contents();

    // The verdict is on the tables' bytes, so it is given on the older ones and then made older.
    names.iter().filter(|name| *name != "validation.json").for_each(|name| make_older(&desk, name));
    let validation = desk.json("validate");
    assert_eq!(validation["checks"], first["validate"]["checks"]);
    assert_eq!(validation["older_methods"].as_array().unwrap().len(), 7);
    assert!(desk.expect(0, "validate").0.contains("older method"));
    make_older(&desk, "validation.json");
    let older = contents();

    let report = desk.json("report");
    let mut named: Vec<String> = serde_json::from_value(report["older_methods"].clone()).unwrap();
    named.sort();
    assert_eq!((&named, &report["decisions"]), (&names, &first["report"]["decisions"]));
    let with_notice = desk.read("out/report.html");
    let others: Vec<&str> =
        with_notice.lines().filter(|line| !line.contains("older method")).collect();
    assert!(with_notice != page && others == page.lines().collect::<Vec<_>>());
    assert!(desk.expect(0, "site --tables out").1.contains("older method"));
    assert!(contents() == older, "looking changes nothing");

    assert!(desk.expect(0, run).1.contains("design-one-pass.json was made by an older method"));
    assert!(contents() == current && desk.read("out/report.html") == page);
    assert!(!desk.expect(0, run).1.contains("older method"));
}

#[test]
fn an_older_result_is_remade_though_its_tables_are_current() {
    let desk = Desk::with_fires();
    let answer = desk.json("site --targets fires.csv --days 1");
    make_older(&desk, "site.json");
    desk.write("out/site.json", desk.read("out/site.json").replace("\"gap\":0.0", "\"gap\":0.5"));
    let tables = desk.modified("out/download.parquet");
    assert_eq!(desk.json("site"), answer);
    assert_eq!(desk.modified("out/download.parquet"), tables);
}
