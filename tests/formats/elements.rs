//! TLE and OMM.

use super::assert_refused;
use crate::commands::ISS;
use crate::support::{Desk, assert_near, at};
use blastoff::formats::{Source, choose_satellites, keep_named, read_elements};
use blastoff::time::Span;

const OMM: [(&str, &str); 10] = [
    ("OBJECT_NAME", "ISS (ZARYA)"),
    ("NORAD_CAT_ID", "25544"),
    ("EPOCH", "2008-09-20T12:25:40.104192"),
    ("MEAN_MOTION", "15.72125391"),
    ("ECCENTRICITY", ".0006703"),
    ("INCLINATION", "51.6416"),
    ("RA_OF_ASC_NODE", "247.4627"),
    ("ARG_OF_PERICENTER", "130.5360"),
    ("MEAN_ANOMALY", "325.0288"),
    ("BSTAR", "-.11606E-4"),
];

/// [`OMM`] as JSON, CSV, XML and KVN.
pub fn omm_forms() -> [String; 4] {
    let each = |write: fn(&str, &str) -> String, between: &str| {
        OMM.map(|(key, value)| write(key, value)).join(between)
    };
    [
        format!("[{{{}}}]", each(|key, value| format!("\"{key}\":\"{value}\""), ",")),
        format!(
            "{}\n{}\n",
            each(|key, _| key.to_owned(), ","),
            each(|_, value| value.to_owned(), ",")
        ),
        format!(
            "<ndm><omm><segment>{}</segment></omm></ndm>",
            each(|key, value| format!("<{key}>{value}</{key}>"), "\n")
        ),
        format!("CCSDS_OMM_VERS = 2.0\n{}", each(|key, value| format!("{key} = {value}\n"), ""))
            .replace("51.6416", "51.6416 [deg]"),
    ]
}

pub fn elements(text: &str) -> blastoff::Result<(Vec<blastoff::orbit::ElementSet>, String)> {
    let mut warnings = Vec::new();
    Ok((read_elements(&Source::new("t", text), &mut warnings)?, warnings.concat()))
}

#[test]
fn an_element_set_is_the_same_in_every_form() {
    let (expected, warnings) = elements(ISS).unwrap();
    assert_eq!((warnings.as_str(), expected[0].epoch), ("", at("2008-09-20T12:25:40.104192Z")));
    let messy = [
        format!("\n0 {}\n", ISS.replace('\n', " \r\n\r\n")),
        ISS.replace(' ', "\u{a0}"),
        ISS.replace("98067A", "      "),
        ISS.replace('\n', "\n  "),
    ];
    for text in messy.into_iter().chain(omm_forms()) {
        let mut sets = elements(&text).unwrap().0;
        assert_near(sets[0].drag, expected[0].drag, 1e-18);
        sets[0].drag = expected[0].drag;
        assert_eq!(sets, expected, "{text}");
    }
    for (written, number) in [("E8493", 148_493), ("Z9999", 339_999), ("    5", 5)] {
        let (sets, warnings) = elements(&ISS.replace("25544", written)[12..]).unwrap();
        assert_eq!((sets[0].catalogue_number, &sets[0].name), (Some(number), &None));
        assert!(warnings.contains("checksum") || number == 148_493);
    }
    assert_eq!(
        elements(&omm_forms()[0].replace("\"25544\"", "799501234567")).unwrap().0[0]
            .catalogue_number,
        Some(799_501_234_567)
    );
}

#[test]
fn a_cut_off_last_record_is_an_error() {
    for text in [ISS.repeat(2)].into_iter().chain(omm_forms()) {
        let csv_number_may_end_anywhere = text.starts_with("OBJECT_NAME,");
        for lost in (2..75).filter(|lost| !(csv_number_may_end_anywhere && *lost < 12)) {
            assert!(
                elements(&text[..text.len() - lost]).is_err(),
                "{:?}",
                &text[..text.len() - lost]
            );
        }
    }
    assert_refused(elements(&format!("{ISS}AURA\n")), &["line 4", "cut off"]);
    assert_refused(elements(&ISS.replace("2 25544", "2 25545")), &["line 3", "25545"]);
    assert_refused(
        elements(&omm_forms()[3].replace("BSTAR", "MEAN_ELEMENT_THEORY = SGP4-XP\nBSTAR")),
        &["SGP4-XP"],
    );
}

#[test]
fn several_sets_are_one_satellite_whose_nearest_set_is_flagged_if_stale() {
    let sets = elements(
        &[ISS.replace("08264", "08200"), ISS.to_owned(), ISS.replace("08264", "08300")].concat(),
    )
    .unwrap()
    .0;
    let choose = |start: &str| {
        let mut warnings = Vec::new();
        assert_eq!(
            choose_satellites(&sets, Span::days(at(start), 2.0).unwrap(), &mut warnings)
                .unwrap()
                .len(),
            1
        );
        warnings.concat()
    };
    assert_eq!(choose("2008-09-22"), "");
    // From the last epoch, 26 October, to the span's end on 3 December.
    assert!(
        choose("2008-12-01").contains("more than 14 days")
            && choose("2008-12-01").contains(" 37 days")
    );
    for name in ["iss", "Zarya", "25544", "ISS (ZARYA)"] {
        assert_eq!(keep_named(sets.clone(), &[name.to_owned()]).unwrap().len(), 3);
    }
}

#[test]
fn decay_is_permanent_and_does_not_stop_a_catalogue() {
    let desk = Desk::with_fires();
    let falling = "1 55897U 22151AAV 25058.12407234  .09435527  24934+0  44853-1 0  9999\n2 55897  98.5849 110.9278 0014449 269.2407  90.7207 15.92146194 26688\n";
    desk.write("falling.tle", falling);
    desk.write(
        "mixed.tle",
        [
            falling,
            &ISS.replace("08264", "25058"),
            &ISS.replace("25544", "11111").replace("15.72125391", " 0.00000000"),
        ]
        .concat(),
    );
    for start in ["2025-03-03", "2025-03-29", "2026-02-27", "2035-01-01"] {
        let (counts, warnings) = desk.expect(
            0,
            &format!("access --json --elements falling.tle --targets fires.csv --start {start}"),
        );
        assert!(
            counts.contains("\"windows\": 0")
                && warnings.contains("55897 decays at 2025-02-28")
                && warnings.contains("before the span"),
            "{warnings}"
        );
    }
    assert_eq!(desk.json("propagate")["states"], 0);
    let (_, warnings) = desk
        .expect(0, "access --elements mixed.tle --start 2025-02-27T03:00Z --days 40 --format csv");
    assert!(warnings.contains("left out ISS (ZARYA) (11111)"), "{warnings}");
    let last = |name: &str| {
        desk.rows("out/access.csv")
            .into_iter()
            .filter(|row| row["satellite"].starts_with(name))
            .map(|row| row["end"].clone())
            .max()
            .unwrap()
    };
    assert!(last("55897").as_str() < "2025-03-01" && last("ISS").as_str() > "2025-04-06");
    assert_eq!(desk.json("validate")["ok"], true);
}
