use blastoff::access::windows;
use blastoff::tables::{AccessTable, SiteKind};
use blastoff::time::{Span, seconds_between};

use crate::shared;
use crate::support::{Desk, assert_near, at, find_shared, from_tle, number, site};

#[test]
fn all_7579_aura_windows_are_found_and_no_others() {
    let reference = shared!("reference/aura_nps395_windows.csv");
    let (elements, fires) = (
        shared!("data/elements/celestrak_resource_2016-04-18.txt"),
        shared!("data/fires/nps_395.csv"),
    );
    let desk = Desk::new();
    desk.json(&format!("access --elements '{elements}' --satellite AURA --targets '{fires}' --start 2016-04-19 --days 7"));
    let table = AccessTable::read(&desk.path("out/access.parquet"), at("2016-04-19")).unwrap();
    let ours: Vec<_> = table.rows.iter().filter(|row| row.kind == SiteKind::Target).collect();
    let expected: Vec<(String, f64, f64)> =
        csv::Reader::from_path(reference).unwrap().deserialize().map(Result::unwrap).collect();
    assert_eq!((ours.len(), expected.len()), (7579, 7579));
    for (row, (id, start, end)) in ours.iter().zip(expected) {
        assert_eq!(table.sites[row.site], id);
        assert_near(row.window.start_s, start, 2e-3);
        assert_near(row.window.end_s, end, 2e-3);
    }
}

#[test]
fn awkward_spans_and_orbits_match_their_references() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(shared!("reference/passes.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 8);
    for case in cases {
        let satellite = from_tle(&format!(
            "{}\n{}",
            case["tle"][0].as_str().unwrap(),
            case["tle"][1].as_str().unwrap()
        ));
        let length = number(&case["span_s"]);
        let span = Span::days(at(case["start"].as_str().unwrap()), length / 86_400.0).unwrap();
        let place = site(
            number(&case["latitude_deg"]),
            number(&case["longitude_deg"]),
            number(&case["min_elevation_deg"]),
        );
        let (found, expected) =
            (windows(&satellite, &[place], span).remove(0), case["windows_s"].as_array().unwrap());
        assert_eq!(found.len(), expected.len(), "{}", case["case"]);
        for (window, edges) in found.iter().zip(expected) {
            assert_near(window.start_s, number(&edges[0]), 2e-3);
            assert_near(window.end_s, number(&edges[1]), 2e-3);
            assert_eq!(
                (window.cut_at_start, window.cut_at_end),
                (number(&edges[0]) == 0.0, number(&edges[1]) == length)
            );
        }
    }
}

/// Each STK-format report's name, its site, the flags that reproduce it, and the agreement due.
pub const STK_CASES: [(&str, &str, &str, f64); 3] = [
    (
        "ostk_sgp4_39419",
        "-45,-170,5",
        "--elements 39419.tle --start 2018-09-06 --days 1 --target-elevation -0.0717",
        0.05,
    ),
    (
        "ostk_twobody_equator",
        "0,0,20",
        "--orbit semi_major_axis_km=7000,inclination_deg=45,frame=j2000 --start 2018-01-01 --days 2 --target-elevation -0.1435",
        0.1,
    ),
    (
        "ostk_j2_mask60",
        "47.8864,106.906,10",
        "--orbit semi_major_axis_km=6878.14,inclination_deg=97.5034,frame=j2000,dynamics=j2 --start 2018-01-01 --days 9 --target-elevation 60",
        0.5,
    ),
];

/// A folder with the access table of one of [`STK_CASES`].
pub fn stk_desk(position: &str, flags: &str) -> Desk {
    let desk = Desk::new();
    desk.write("site.csv", format!("name,latitude_deg,longitude_deg,height_m\nsite,{position}\n"));
    let sources = std::fs::read_to_string(find_shared("data/SOURCES.md").unwrap()).unwrap();
    desk.write(
        "39419.tle",
        sources
            .lines()
            .filter(|line| line.get(1..7) == Some(" 39419"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    desk.json(&format!("access --targets site.csv {flags}"));
    desk
}

#[test]
fn stk_format_reports_agree() {
    for (name, position, flags, tolerance) in STK_CASES {
        let report = csv::Reader::from_path(shared!(&format!("data/stk/{name}.csv")))
            .unwrap()
            .into_records();
        let expected: Vec<_> = report.map(Result::unwrap).collect();
        let table = AccessTable::read(
            &stk_desk(position, flags).path("out/access.parquet"),
            at("2018-01-01"),
        )
        .unwrap();
        let ours: Vec<_> = table.rows.iter().filter(|row| row.kind == SiteKind::Target).collect();
        assert_eq!(ours.len(), expected.len(), "{name}");
        for (row, record) in ours.iter().zip(&expected) {
            assert_near(
                row.window.start_s,
                seconds_between(table.origin, at(&record[0])),
                tolerance,
            );
            assert_near(row.window.end_s, seconds_between(table.origin, at(&record[2])), tolerance);
        }
    }
}
