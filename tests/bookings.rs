//! Bookings and limits on contact gaps, as a user meets them.

use blastoff::tables::{read_coefficients, read_contacts, write_contacts};
use blastoff::time::{after, seconds_between};

use crate::stored::released_folder;
use crate::support::{Desk, assert_near, at, number};

const FLEET: &str = "--orbit walker=6/1/0,altitude_km=600,inclination_deg=97,dynamics=j2 \
                     --targets fires.csv --days 1";
const RULES: &str = "--setup-s 60 --min-booking-s 180 --gap 0.2";

fn length_s(row: &std::collections::HashMap<String, String>) -> f64 {
    seconds_between(at(&row["start"]), at(&row["end"]))
}

#[test]
fn the_list_of_contacts_adds_up_and_goes_with_the_answer_that_it_belongs_to() {
    let desk = Desk::with_fires();
    let line = format!("site {FLEET} {RULES} --price-per-minute 10 --price-per-contact 25");
    let answer = desk.json(&line);
    let rows = desk.rows("out/contacts.csv");
    let mean =
        |name: &str| rows.iter().map(|row| row[name].parse::<f64>().unwrap()).sum::<f64>() / 2.0;
    assert_near(mean("download"), number(&answer["expected_download"]), 1e-3);
    assert_near(mean("price"), number(&answer["expected_contact_price"]), 1e-6);
    for row in &rows {
        assert!(length_s(row) >= 180.0, "{row:?}");
        assert_near(row["price"].parse().unwrap(), 25.0 + length_s(row) / 6.0, 1e-6);
    }
    assert_eq!(desk.json(&line), answer);
    desk.json("report");
    assert!(desk.path("out/figures/cost-against-data.svg").exists());
    for other in ["", "--objective alert"] {
        desk.json(&line);
        desk.json(&format!("site {FLEET} --gap 0.2 {other}"));
        assert!(
            !desk.path("out/contacts.parquet").exists() && !desk.path("out/contacts.csv").exists()
        );
    }
}

#[test]
fn a_stations_own_terms_beat_the_flags_and_are_kept_in_the_tables() {
    let desk = Desk::with_fires();
    desk.write(
        "sites.csv",
        "name,lat,lon,min_booking_s,price_per_contact\nNorth,78,15,400,7\nSouth,-72,2,,\n",
    );
    let terms = "--min-booking-s 100 --price-per-contact 3";
    let answer =
        desk.json(&format!("site {FLEET} --stations sites.csv --gap 0.2 {terms} --buffer 100"));
    let rows = desk.rows("out/contacts.csv");
    for (station, least_s, price) in [("North", 400.0, "7"), ("South", 100.0, "3")] {
        let own = || rows.iter().filter(|row| row["station"] == station);
        assert!(own().all(|row| length_s(row) >= least_s && row["price"] == price));
    }
    assert!(rows.iter().any(|row| row["station"] == "North"));
    let again = desk.json(&format!("site --tables out --out again --gap 0.2 {terms} --buffer 100"));
    assert_eq!(again["expected_contact_price"], answer["expected_contact_price"]);

    desk.write("sites.csv", "name,lat,lon,setup_s\nNorth,78,15,-5\n");
    desk.refuses(2, "site --stations sites.csv", &["sites.csv", "line 2", "set-up"]);
    desk.refuses(2, &format!("site {FLEET} --fresh --setup-s=-1"), &["set-up"]);
    desk.refuses(2, &format!("site {FLEET} --fresh --setup-s 9 --objective alert"), &["--setup-s"]);
}

/// Over a station on the equator, an eastward equatorial orbit rises in the west and sets in the east.
/// From further north it stays in the south, and sets as far east of south as it rose west of it.
#[test]
fn passes_and_contacts_say_where_to_point() {
    let desk = Desk::new();
    desk.write("sites.csv", "name,lat,lon\nEquator,0,40\nNorth,8,100\n");
    desk.write("fires.csv", "name,lat,lon\nFire,1,-60\n");
    let study = "--orbit altitude_km=700,inclination_deg=0,dynamics=two-body --days 0.5 \
                 --stations sites.csv --targets fires.csv";
    desk.json(&format!("access {study} --format csv"));
    let mut passes = desk.rows("out/access.csv");
    passes.retain(|row| row["kind"] == "station" && row["cut_at_start"] == row["cut_at_end"]);
    assert!(passes.len() > 10);
    for row in &passes {
        let [rise, set] =
            ["start_azimuth_deg", "end_azimuth_deg"].map(|name| row[name].parse::<f64>().unwrap());
        let peak_s = seconds_between(at(&row["start"]), at(&row["peak_time"]));
        assert_near(peak_s, length_s(row) / 2.0, 0.1);
        assert_near(rise + set, 360.0, 0.01);
        assert!(if row["site"] == "North" {
            (190.0..260.0).contains(&rise)
        } else {
            (rise - 270.0).abs() < 0.01
        });
    }

    desk.json(&format!("site {study} --network Equator --min-booking-s 30 --download-rate 0.1"));
    let contacts = desk.rows("out/contacts.csv");
    let is_whole = |row: &&std::collections::HashMap<String, String>| {
        passes.iter().any(|pass| (&pass["start"], &pass["end"]) == (&row["start"], &row["end"]))
    };
    let whole = contacts.iter().find(is_whole).expect("so slow a link needs whole passes");
    for (name, expected) in
        [("max_elevation_deg", 90.0), ("start_azimuth_deg", 270.0), ("end_azimuth_deg", 90.0)]
    {
        assert_near(whole[name].parse().unwrap(), expected, 0.05);
    }
}

#[test]
fn validate_finds_each_way_in_which_a_stored_booking_can_be_wrong() {
    let desk = Desk::with_fires();
    desk.json(&format!("site {FLEET} {RULES} --price-per-minute 10"));
    assert_eq!(desk.json("validate")["checks"][8]["name"], "contacts");
    let (coefficients, path) =
        (read_coefficients(&desk.path("out")).unwrap(), desk.path("out/contacts.parquet"));
    let sound = read_contacts(&path, &coefficients).unwrap();
    for fault in 0..6 {
        let mut contacts = sound.clone();
        let last = contacts.last_mut().unwrap();
        match fault {
            0 => last.end = after(last.start, 100.0),
            1 => last.end = after(last.end, 2000.0),
            2 => last.antenna = 1,
            3 => last.price += 1.0,
            4 => last.download += 600.0,
            _ => contacts.push(sound[0]),
        }
        write_contacts(&path, "changed", &coefficients, &contacts, &[]).unwrap().commit().unwrap();
        let (text, _) = desk.expect(1, "validate");
        assert!(
            text.lines().any(|line| line.contains("contacts") && line.contains("FAILED")),
            "{fault} {text}"
        );
    }
}

#[test]
fn a_gap_that_no_network_can_keep_names_the_satellite() {
    let desk = Desk::with_fires();
    let parts = [
        "with every allowed station, orbit-1-1-",
        "min with no station in view",
        "--max-contact-gap",
    ];
    desk.refuses(1, &format!("site {FLEET} --max-contact-gap 30"), &parts);
    desk.json(&format!("site {FLEET} --stations builtin:world --max-contact-gap 100 --gap 0.2"));
    assert_eq!(desk.json("validate")["checks"][8]["name"], "contact gaps");
}

#[test]
fn a_stopped_search_for_the_cheapest_gives_what_it_has() {
    let desk = Desk::with_fires();
    for rules in ["", "--price-per-minute 10"] {
        let line = format!("site {FLEET} --count 3 --min-download 3000 --time-limit 0 {rules}");
        let answer = desk.json(&line);
        assert_eq!(answer["stopped_early"], true);
        assert!(number(&answer["bound"]) <= number(&answer["objective"]));
        assert_eq!(answer["falls_short"] == true, number(&answer["expected_download"]) < 3000.0);
        assert!(!answer["stations"].as_array().unwrap().is_empty());
    }
}

#[test]
fn a_folder_of_format_3_opens_whole() {
    let desk = released_folder("format-3");
    let checks = desk.json("validate")["checks"].clone();
    assert_eq!((checks.as_array().unwrap().len(), &checks[8]["ok"]), (9, &true.into()));
    desk.json("site --tables out --out again --gap 0.2");
    assert!(desk.rows("again/contacts.csv").iter().all(|row| length_s(row) >= 180.0));
}
