//! What a release has stored opens in every later one.

use crate::support::{Desk, ROOT, assert_near, number};

#[test]
fn a_folder_of_format_1_opens_whole() {
    let desk = Desk::new();
    for entry in std::fs::read_dir(format!("{ROOT}/tests/data/format-1")).unwrap().flatten() {
        desk.write(
            &format!("out/{}", entry.file_name().to_str().unwrap()),
            std::fs::read(entry.path()).unwrap(),
        );
    }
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
