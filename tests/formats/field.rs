//! Real files, as agencies and other tools wrote them.

use blastoff::formats::{Source, read_access_report, read_elements, read_ephemeris};
use blastoff::time::seconds_between;

use super::{kinds, read};
use crate::shared;
use crate::support::assert_near;

#[test]
fn every_file_from_the_field_is_read_with_its_count() {
    let folder = std::path::PathBuf::from(shared!("data/field"));
    // The name is hidden, since the format must be told from the content.
    let file = |name: &str| Source::new("file", std::fs::read(folder.join(name)).unwrap());
    for (name, fires, storms) in [
        ("calfire.csv", 1960, 0),
        ("nsw-rfs.json", 19, 0),
        ("irwin.kml", 18, 0),
        ("inpe-shp.zip", 6297, 0),
        ("eonet-200.json", 197, 3),
        ("dplyr-storms.csv", 0, 512),
        ("kaggle-atl2.csv", 0, 640),
        ("bal092022.dat", 0, 1),
    ] {
        assert_eq!(kinds(&read(file(name), &[]).unwrap().0), (fires, storms), "{name}");
    }
    assert!(read(file("calfire.csv"), &[]).unwrap().1.contains("left out 14 rows"));
    assert_eq!(read(file("eonet-200.json"), &["categories_id=wildfires"]).unwrap().0.len(), 184);
    assert_eq!(
        read(file("bal092022.dat"), &["name=IAN", "wind>=137"]).unwrap().0[0].id,
        "AL092022"
    );

    let sets = |source: Source| read_elements(&source, &mut Vec::new()).unwrap();
    assert_eq!(sets(file("celestrak_eos_2025-03-11.tle")).len(), 8);
    let by_lines = String::from_utf8_lossy(file("TLEsmall.json").bytes())
        .replace("\"MEAN_MOTION\"", "\"OTHER\"");
    for (ours, theirs) in sets(file("TLEsmall.json")).iter().zip(sets(Source::new("t", by_lines))) {
        assert_near(seconds_between(ours.epoch, theirs.epoch), 0.0, 1e-3);
    }

    for (name, satellites, states) in
        [("iss-oem.xml", 1, 360), ("stk_pv.e", 1, 11), ("three.sp3", 2, 36)]
    {
        let mut warnings = Vec::new();
        let all = read_ephemeris(&file(name), &mut warnings).unwrap();
        assert_eq!(
            (all.len(), all[0].1.arcs().flatten().count(), warnings),
            (satellites, states, Vec::new())
        );
    }

    let pairs = |name| read_access_report(&file(name), &mut Vec::new()).unwrap();
    let delhi = pairs("stk-delhi.txt");
    assert_eq!(
        (delhi.len(), &delhi[0].names[1][..], delhi[0].windows.len()),
        (200, "KinoSat_110101", 59)
    );
    assert_eq!(pairs("gmat-aer5.txt")[0].windows.len(), 214);
}
