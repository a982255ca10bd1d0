//! Nothing stored is lost, and nothing half-written looks fresh.

use std::process::Stdio;
use std::time::Duration;

use proptest::prelude::*;

use crate::support::{Desk, seeded};

/// Long enough to be caught in the middle of writing.
const SLOW: &str = "propagate --days 300 --step 1";

fn partial_files(desk: &Desk) -> usize {
    let names =
        std::fs::read_dir(desk.path("out")).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().contains("partial")).count()
}

#[cfg(unix)]
pub fn signal(child: &std::process::Child, name: &str) {
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -{name} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}

#[cfg(unix)]
#[test]
fn a_killed_run_leaves_the_earlier_results_whole() {
    let desk = Desk::with_fires();
    desk.json("propagate --targets fires.csv --days 1");
    let before = (desk.bytes("out/ephemeris.parquet"), desk.read("out/remembered.toml"));
    // TERM stands for Ctrl-C, which has the same effect here but is ignored in a background job.
    for name in ["TERM", "KILL"] {
        let mut child = desk.command(SLOW).stderr(Stdio::null()).spawn().unwrap();
        while partial_files(&desk) == 0 {
            std::thread::sleep(Duration::from_millis(5));
        }
        signal(&child, name);
        assert!(!child.wait().unwrap().success());
        assert!(before == (desk.bytes("out/ephemeris.parquet"), desk.read("out/remembered.toml")));
        assert!(desk.expect(0, "propagate").0.contains("Up to date") && partial_files(&desk) == 0);
    }
}

/// A limit on file size fails a write just as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_results_whole() {
    let desk = Desk::with_fires();
    desk.json("segment --targets fires.csv --days 1 --format csv");
    let names =
        ["out/access.parquet", "out/access.csv", "out/download.parquet", "out/remembered.toml"];
    let before = names.map(|name| desk.bytes(name));
    let script = "trap '' XFSZ; ulimit -f 64; exec \"$0\" segment --days 30";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_blastoff")])
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("access.parquet: cannot write"));
    assert!(before == names.map(|name| desk.bytes(name)) && partial_files(&desk) == 0);
}

#[test]
fn two_runs_in_one_folder_take_turns() {
    let desk = Desk::with_fires();
    let spawn = |days: u32| {
        desk.command(&format!("site --targets fires.csv --days {days}"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in [1, 2, 3, 4].map(spawn) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(desk.json("validate")["checks"].as_array().unwrap().len(), 8);
}

#[test]
fn a_file_that_is_not_ours_is_kept_and_never_taken_as_fresh() {
    let desk = Desk::with_fires();
    let windows = desk.json("access --targets fires.csv --days 1")["windows"].clone();
    let cut = desk.bytes("out/access.parquet")[..2000].to_vec();
    desk.write("out/access.parquet", &cut);
    desk.refuses(0, "access", &["kept as"]);
    assert!(
        desk.bytes("out/access.parquet.kept-1") == cut && desk.json("access")["windows"] == windows
    );
    desk.refuses(
        2,
        "access --ephemeris out/access.parquet",
        &["access.parquet", "column \"time\""],
    );
    desk.write("out/stations.csv", "name,lat,lon\nmine,1,2\n");
    desk.json("segment");
    desk.refuses(2, "segment --format csv", &["stations.csv", "not overwritten"]);
    assert_eq!(desk.read("out/stations.csv"), "name,lat,lon\nmine,1,2\n");
}

#[test]
fn a_table_from_a_newer_release_is_left_alone() {
    let desk = Desk::with_fires();
    desk.json("access --targets fires.csv --days 1");
    let mut bytes = desk.bytes("out/access.parquet");
    let key = b"blastoff.format_version";
    let at = bytes.windows(key.len()).position(|window| window == key).unwrap() + key.len() + 2;
    assert_eq!(std::mem::replace(&mut bytes[at], b'9'), b'1');
    desk.write("out/access.parquet", &bytes);
    desk.refuses(2, "access", &["format version 9", "upgrade"]);
    assert!(desk.bytes("out/access.parquet") == bytes);
}

#[test]
fn a_formula_stays_text_in_csv_and_negative_numbers_stay_numbers() {
    let desk = Desk::with_fires();
    desk.write(
        "odd.csv",
        "name,lat,lon\n=1+1,60,-150\n@SUM(A1),61,-140\n-2+3,62,-130\n-5,63,-120\n",
    );
    let answer = desk.json("site --targets fires.csv --stations odd.csv --days 1 --format csv");
    let rows = desk.rows("out/stations.csv");
    assert_eq!(
        rows.iter().map(|row| &row["station"][..]).collect::<Vec<_>>(),
        ["'=1+1", "'@SUM(A1)", "'-2+3", "-5"]
    );
    assert_eq!(rows[0]["longitude_deg"], "-150");
    for name in blastoff::tables::COEFFICIENT_TABLES {
        desk.write(&format!("copy/{name}.csv"), desk.bytes(&format!("out/{name}.csv")));
    }
    assert_eq!(desk.json("site --tables copy"), answer, "the CSV copies hold the whole model");
    desk.json("access --days 0.5");
    assert!(
        desk.rows("out/access.csv").iter().all(|row| row["end"].as_str() < "2016-07-01T12:01"),
        "no copy goes stale"
    );
}

#[test]
fn sizes_past_the_limits_are_refused_at_once() {
    let desk = Desk::with_fires();
    std::fs::File::create(desk.path("huge.csv"))
        .unwrap()
        .set_len(blastoff::limits::FILE_BYTES + 1)
        .unwrap();
    for line in [
        "access --targets huge.csv",
        "propagate --days 3000 --step 0.01",
        "access --draws 4000000000",
        "site --phases 100000",
        &format!("site --method extensive{}", crate::fleets::fleet(100)),
        "site --method extensive --form cumulative",
    ] {
        desk.refuses(2, line, &["too many", "the limit is", "hint"]);
    }
}

proptest! {
    #![proptest_config(seeded(1))]

    #[test]
    fn damaged_tables_and_studies_never_crash(edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 240)) {
        let desk = Desk::with_fires();
        desk.json("segment --targets fires.csv --days 0.5 --hardware satellite=polar-600,buffer=300");
        let names = ["out/segments.parquet", "out/download.parquet", "out/collection.parquet", "out/remembered.toml"];
        for (name, (place, byte)) in names.iter().cycle().zip(edits) {
            let (sound, mut bytes) = (desk.bytes(name), desk.bytes(name));
            bytes[place.index(sound.len())] = byte;
            desk.write(name, bytes);
            let line = if name.ends_with("toml") { format!("access --config {name} --out other") } else { "site --tables out".to_owned() };
            let output = desk.command(&line).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            prop_assert!(matches!(output.status.code(), Some(0 | 2)) && !said.contains("panicked"), "{name}: {said}");
            desk.write(name, sound);
        }
    }
}

#[test]
fn a_folders_own_ephemerides_can_be_its_inputs() {
    let desk = Desk::with_fires();
    desk.json("propagate --targets fires.csv --days 1");
    let before = desk.bytes("out/ephemeris.parquet");
    desk.refuses(0, "propagate --ephemeris out/ephemeris.parquet --step 200", &["is an input"]);
    assert!(desk.bytes("out/ephemeris.parquet") == before);
    desk.json("plan --size 2 --inclination 90 --collect-days 1");
    desk.json("access --ephemeris out/plan-ephemeris.parquet");
    assert!(
        desk.json("plan --fire 10,10 --collect-days 1")["launch"].is_object(),
        "a new plan starts from the design, not from the last plan"
    );
}

#[test]
fn no_flipped_bit_in_a_table_makes_the_reader_panic() {
    let desk = Desk::with_fires();
    desk.json("segment --targets fires.csv --stations builtin:noaa --days 0.1");
    let (sound, mut refused) = (desk.bytes("out/download.parquet"), 0);
    for (place, bit) in (0..sound.len()).flat_map(|place| [(place, 2), (place, 4)]) {
        let mut bytes = sound.clone();
        bytes[place] ^= bit;
        desk.write("out/download.parquet", bytes);
        refused += usize::from(blastoff::tables::read_coefficients(&desk.path("out")).is_err());
    }
    assert!(refused > sound.len() / 4);
}
