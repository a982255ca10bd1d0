//! The files in `tests/data/faults/second`, as a user gives them. The right places and areas are
//! pyproj's, and the right positions python-sgp4's.

use blastoff::formats::Source;
use serde_json::Value;

use super::{assert_refused, data, fault, read, zip};
use crate::support::{Desk, assert_near, number};

fn desk() -> Desk {
    let desk = Desk::new();
    for entry in std::fs::read_dir(data("faults/second")).unwrap().flatten() {
        desk.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    desk
}

/// Its JSON and its messages, from a new output folder.
fn run(desk: &Desk, status: i32, line: &str) -> (Value, String) {
    let _ = std::fs::remove_dir_all(desk.path("out"));
    let (answer, messages) = desk.expect(status, &format!("{line} --json"));
    (serde_json::from_str(&answer).unwrap(), messages)
}

#[test]
fn layers_workbooks_and_feeds_give_their_places() {
    let three = [(44.625, -110.53), (-33.71, 150.32), (39.95, -8.24)];
    let europe = [(39.95, -8.2), (38.1, 23.9), (61.9, 15.4)];
    let mut cases: Vec<(&str, &[(f64, f64)])> = vec![
        ("lambert-with-columns.zip", &[(56.7, -111.4), (62.45, -114.35), (48.5, -56.25)]),
        ("laea-3035.zip", &europe),
        ("laea-3035.geojson", &europe),
        ("utm-10n.zip", &[(39.8, -121.45), (42.3, -124.1)]),
        ("albers-5070.zip", &[(44.6, -110.5), (26.1, -81.2)]),
        ("swapped-axes.geojson", &[(39.95, -8.24), (38.1, 23.9)]),
        ("mcd14ml.txt", &[(22.8278, -44.1029), (33.0201, -79.1765), (47.9705, -87.3789)]),
        ("hms-points.txt", &[(22.2077, -163.2188), (22.9742, 164.1599), (28.6374, 154.7929)]),
    ];
    let named = [
        "points.gpkg",
        "perimeters.gpkg",
        "fires.xls",
        "fires.ods",
        "georss-simple.xml",
        "georss-w3c.xml",
    ];
    cases.extend(named.map(|name| (name, &three[..])));
    for (name, expected) in cases {
        let (places, warning) = read(fault(&format!("second/{name}")), &[]).unwrap();
        assert_eq!(places.len(), expected.len(), "{name}");
        for (place, (latitude, longitude)) in places.iter().zip(expected) {
            assert_near(place.position().latitude_deg(), *latitude, 1e-3);
            assert_near(place.position().longitude_deg(), *longitude, 1e-3);
        }
        assert!(
            !named.contains(&name) || places.iter().map(|it| &it.id).eq(["Ridge", "Gum", "Cork"])
        );
        let is_right = if name.starts_with("swapped") {
            warning.contains("columns swapped")
        } else {
            warning.is_empty()
        };
        assert!(is_right, "{name}: {warning}");
    }
}

#[test]
fn an_archive_gives_all_its_files_of_one_kind() {
    let (answer, messages) = run(&desk(), 0, "access --days 0.1 --targets firms-download.zip");
    assert!(
        answer["targets"] == 5 && messages.contains("fire_nrt_SV-C2_1.csv: 2 fires"),
        "{messages}"
    );
    let with = |other: &[u8]| {
        read(Source::new("t", zip(&[("a.csv", b"lat,lon,frp\n1,2,3\n"), ("b.csv", other)])), &[])
    };
    assert!(with(b"lat,lon,frp\n").unwrap().1.contains("t/b.csv: it lists no places"));
    assert_refused(with(b"lat,lon,frp\n91,2,3\n"), &["t/b.csv, line 2"]);
    assert_refused(with(b"station,latitude,longitude,mask\nA,1,2,5\n"), &["not of one kind"]);
}

#[test]
fn polygons_are_chosen_and_take_the_side_that_their_winding_says() {
    let desk = desk();
    for (region, points, share, said) in [
        ("zones.geojson --where NAME=North --grid-km 20", 535.0, 0.05, "1 of the 3 features"),
        ("zones.geojson --where RISK=high --grid-km 20", 917.0, 0.05, "2 of the 3 features"),
        ("wide-box.geojson --grid-km 200", 10_970.0, 0.01, "the long way, not across"),
        ("pole-sector.geojson --grid-km 200", 574.0, 0.04, "the long way, not across"),
        ("both-poles.geojson --grid-km 200", 7084.0, 0.01, "the long way, not across"),
        ("date-line-box.geojson --grid-km 200", 238.0, 0.0, "the short way, across"),
        ("bow-tie.geojson --grid-km 200", 47.0, 0.04, "feature 1 crosses itself"),
    ] {
        let (answer, messages) = run(&desk, 0, &format!("access --days 0.01 --region {region}"));
        assert_near(number(&answer["targets"]), points, share * points);
        assert!(messages.contains(said) && !messages.contains("--where"), "{messages}");
    }
    // Esri's outlines run clockwise, and an outline that steps over the date line may run either way.
    for (rings, points) in [
        (
            r#"{"features": [{"geometry": {"rings": [[[-179,-60],[-179,60],[179,60],[179,-60]]]}}]}"#,
            10_970.0,
        ),
        (
            r#"{"features": [{"geometry": {"rings": [[[170,-20],[170,20],[-170,20],[-170,-20]]]}}]}"#,
            238.0,
        ),
        (
            r#"{"type": "Polygon", "coordinates": [[[170,-20],[170,20],[177,20],[-177,20],[-170,20],[-170,-20],[-177,-20],[177,-20]]]}"#,
            238.0,
        ),
    ] {
        desk.write("ring.json", rings);
        let (answer, _) = run(&desk, 0, "access --days 0.01 --region ring.json --grid-km 200");
        assert_near(number(&answer["targets"]), points, 0.01 * points);
    }
    let zones = "access --days 0.01 --region zones.geojson --targets firms-nrt.csv --grid-km 100";
    let targets =
        |filters: &str| number(&run(&desk, 0, &format!("{zones} {filters}")).0["targets"]);
    assert_eq!(
        targets("--where NAME=North --where daynight=D"),
        targets("--where NAME=North") - 1.0
    );
    desk.refuses(2, &format!("{zones} --where NAME=West"), &["zones.geojson", "loosen --where"]);
    desk.refuses(2, &format!("{zones} --where NAMES=North"), &["nearest is \"NAME\""]);
}

#[test]
fn real_detections_match_and_false_ones_do_not() {
    let desk = desk();
    let goes = " -100.0, 40.0, 2026182, 0330, GOES-EAST, FDC, 22, 4.5\n";
    desk.write("with-goes.txt", desk.read("hms-points.txt") + goes);
    for (elements, detections, matched, missed) in [
        ("viirs", "viirs-granule-times.csv", 12, 0),
        ("viirs", "viirs-swath-edge.csv", 6, 0),
        ("viirs", "viirs-false.csv", 0, 4),
        ("viirs", "firms-download.zip", 5, 0),
        ("viirs", "firms-archive.csv --detections firms-nrt.csv", 5, 0),
        ("viirs", "firms-pandas-times.csv", 4, 0),
        ("viirs", "hms-points.txt", 3, 0),
        ("viirs", "with-goes.txt", 3, 0),
        ("terra", "mcd14ml.txt", 3, 0),
    ] {
        let line = format!("validate --elements {elements}.tle --detections {detections}");
        let (check, messages) = run(&desk, i32::from(missed > 0), &line);
        assert!(check["matched"] == matched && check["missed"] == missed, "{line}: {check}");
        assert_eq!(messages.contains("left out 1 detections by GOES"), detections.contains("goes"));
    }
}

#[test]
fn a_real_viirs_record_passes() {
    let folder = crate::shared!("data/detection");
    let check = Desk::new().json(&format!(
        "validate --elements {folder}/terra_aqua_npp_n20_n21_2026-05_07.tle --detections {folder}/viirs_night_2026.csv.gz"
    ));
    assert_eq!(check["matched"], 9935);
}

#[test]
fn stks_deck_access_and_its_dates_with_colons_match() {
    let desk = desk();
    for (flags, windows) in [
        ("--elements deck.tle --days 0.5 --against stk-deck-access.txt", 11),
        ("--elements viirs.tle --days 1 --against stk-colon-dates.txt", 6),
    ] {
        let (check, _) =
            run(&desk, 0, &format!("validate --stations hill.csv --tolerance 0.1 {flags}"));
        assert!(check["matched"] == windows && check["ok"] == true, "{check}");
    }
}

#[test]
fn operators_files_put_the_satellite_where_sgp4_does() {
    let desk = desk();
    let low = [
        ("00:10:30", [-5442.206, -378.427, 4259.001]),
        ("00:30:30", [-3687.959, -5380.501, -2340.295]),
    ];
    for (flags, warning) in [
        ("--ephemeris MEME_99003_LOW-1_1820000_Operational_1_UNCLASSIFIED.txt --days 0.025", None),
        ("--ephemeris lla.e --days 0.025", None),
        ("--ephemeris padded-epoch.e --start 2026-07-01T00:10:30Z --days 0.02", None),
        ("--elements short-line-2.tle --days 0.025", Some("lacks its revolution number")),
    ] {
        let (_, messages) = run(&desk, 0, &format!("propagate {flags} --step 30 --format csv"));
        assert!(
            warning.map_or(!messages.contains("warning"), |it| messages.contains(it)),
            "{messages}"
        );
        let rows = desk.rows("out/ephemeris.csv");
        for (time, expected) in low {
            let row = rows.iter().find(|row| row["time"].contains(time)).unwrap();
            for (column, km) in ["x_km", "y_km", "z_km"].into_iter().zip(expected) {
                assert_near(row[column].parse().unwrap(), km, 0.02);
            }
        }
    }
    let tle = desk.read("short-line-2.tle");
    desk.write("shorter.tle", &tle.trim_end()[..tle.trim_end().len() - 1]);
    desk.refuses(2, "propagate --elements shorter.tle", &["line 2", "62 characters"]);
}

#[test]
fn a_history_gives_the_position_of_its_nearest_set() {
    let desk = desk();
    let line = "propagate --elements history.tle --start 2026-01-01 --days 60 --step 86400";
    assert!(!run(&desk, 0, &format!("{line} --format csv")).1.contains("warning"));
    let rows = desk.rows("out/ephemeris.csv");
    for (day, expected) in [
        ("2026-01-02", [884.639, -729.414, 7080.384]),
        ("2026-01-17", [1176.951, 4232.181, 5673.098]),
        ("2026-02-01", [-1001.894, 6880.869, 1795.178]),
        ("2026-02-16", [-3203.477, 5760.536, -2862.873]),
        ("2026-03-01", [2315.327, -1315.167, 6660.698]),
    ] {
        let row = rows.iter().find(|row| row["time"].starts_with(day)).unwrap();
        for (column, km) in ["x_km", "y_km", "z_km"].into_iter().zip(expected) {
            assert_near(row[column].parse().unwrap(), km, 0.02);
        }
    }
}

#[test]
fn the_span_begins_at_an_orbits_epoch() {
    let desk = desk();
    let line = "propagate --orbit altitude_km=600,inclination_deg=97.8,epoch=2027-03-01T00:00:00Z --days 0.1";
    assert!(run(&desk, 0, line).1.contains("from 2027-03-01"));
    let (_, messages) = run(&desk, 0, &format!("{line} --elements viirs.tle"));
    assert!(messages.contains("from 2026-07-01") && messages.contains("243 days from the epoch"));
}

#[test]
fn a_hidden_sheet_and_a_formula_with_no_value_are_named() {
    let (places, warning) =
        read(Source::read(data("made/hidden.xlsx").as_ref()).unwrap(), &[]).unwrap();
    assert_eq!(places[0].id, "Now");
    assert!(
        warning.contains("\"old\": it is hidden") && warning.contains("(cells D2)"),
        "{warning}"
    );
}

#[test]
fn a_table_set_apart_by_spaces_must_have_every_cell() {
    let spaced = |text: &str| read(Source::new("t", text), &[]);
    for text in [
        "The latitude and longitude of fires\nFire Name   Lat   Lon\n---------  ----  ------\nCamp Fire   39.8  -121.4\n",
        "# name lat lon\n\"Camp Fire\" 39.8 -121.4\n",
    ] {
        let place = spaced(text).unwrap().0.remove(0);
        assert_eq!((&place.id[..], place.position().latitude_deg()), ("Camp Fire", 39.8));
    }
    assert_refused(spaced("weight lat lon alt\n1 2 3 4\n2 3 4\n"), &["line 3", "3 cells"]);
}

#[test]
fn a_feed_may_have_polygons_boxes_and_gml() {
    let feed = |item: &str| {
        let entry = format!("<feed><entry><id>urn:1</id><title>Gum</title>{item}</entry></feed>");
        read(Source::new("t", entry), &[])
    };
    for item in [
        "<polygon>-34 150 -34 152 -32 152 -32 150 -34 150</polygon>",
        "<box>-34 150 -32 152</box>",
        "<where><Point><pos>-33 151</pos></Point></where>",
    ] {
        let place = feed(item).unwrap().0.remove(0);
        assert_eq!(
            (&place.id[..], place.position().latitude_deg(), place.position().longitude_deg()),
            ("Gum", -33.0, 151.0)
        );
    }
    assert_refused(feed(""), &["news feed"]);
    assert_refused(feed("<point>-33</point>"), &["item 1", "not a position"]);
}
