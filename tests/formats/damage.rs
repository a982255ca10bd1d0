//! No parser panics, whatever it is fed.

use super::elements::{elements, omm_forms};
use super::ephemerides::sp3;
use super::layers::{ARCGIS, KML};
use super::places::{HURDAT, PERIMETER};
use super::reports::{GMAT, STK_TEXT, oem};
use super::{assert_refused, data, gzip, read, zip};
use crate::commands::ISS;
use crate::support::{at, seeded};
use blastoff::formats::{
    PlaceOptions, Source, choose_satellites, read_access_report, read_detections, read_elements,
    read_ephemeris, read_places, read_region, read_risk_areas,
};
use blastoff::time::Span;
use proptest::prelude::*;

#[test]
fn deep_nesting_is_refused() {
    assert_refused(elements(&"[".repeat(100_000)), &["nesting"]);
    assert_refused(elements(&"<a>".repeat(100_000)), &["nesting"]);
    assert_refused(read(Source::new("t", "{\"a\":".repeat(100_000)), &[]), &["nesting"]);
    let system =
        format!(r#"{{"spatialReference": {{"wkt": "{}"}}, "features": []}}"#, "A[".repeat(100_000));
    assert_refused(read(Source::new("t", system), &[]), &["nesting"]);
}

/// A sound file with a few bytes replaced, inserted or cut away.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let table = "name;Lat;Lon;radius_km;time;horizon;weight\nA;44°36'N;110,5W;5;1/13/2020 6:00 PM;0:5 90:10;1.234,5\nA;45d1m2sN;111W;6;2020-014T00:00+02;;2\n";
    let mut samples: Vec<String> =
        [ISS, HURDAT, PERIMETER, STK_TEXT, GMAT, table].map(str::to_owned).into();
    samples.extend(omm_forms().into_iter().chain([
        oem(),
        sp3(),
        KML.to_owned(),
        ARCGIS.to_owned(),
    ]));
    let mut samples: Vec<Vec<u8>> = samples.into_iter().map(String::into_bytes).collect();
    let folders = ["faults", "faults/second"].map(|name| std::fs::read_dir(data(name)).unwrap());
    let faults = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = faults.filter(|path| path.is_file()).collect();
    files.sort();
    samples.extend(files.iter().map(|path| std::fs::read(path).unwrap()));
    samples.push(gzip(ISS.as_bytes()));
    edited(samples)
}

/// An archive of which one file is damaged, so that no checksum of the archive shows it.
fn damaged_within(name: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let mut archive = zip::ZipArchive::new(std::fs::File::open(data(name)).unwrap()).unwrap();
    let file = |index: usize| {
        let mut file = archive.by_index(index).unwrap();
        let mut bytes = Vec::new();
        std::io::Read::read_to_end(&mut file, &mut bytes).unwrap();
        (file.name().unwrap().into_owned(), bytes)
    };
    let count = zip::ZipArchive::new(std::fs::File::open(data(name)).unwrap()).unwrap().len();
    let files: Vec<(String, Vec<u8>)> = (0..count).map(file).collect();
    (0..count).prop_flat_map(move |index| {
        let files = files.clone();
        edited(vec![files[index].1.clone()]).prop_map(move |damaged| {
            let mut all: Vec<(&str, &[u8])> =
                files.iter().map(|(name, bytes)| (&name[..], &bytes[..])).collect();
            all[index].1 = &damaged;
            zip(&all)
        })
    })
}

fn any_damage() -> impl Strategy<Value = Vec<u8>> {
    let whole = ["made/burn.zip", "made/storm.xlsx"].map(|name| std::fs::read(data(name)).unwrap());
    prop_oneof![
        16 => damaged(),
        2 => damaged_within("made/burn.zip"),
        1 => damaged_within("made/storm.xlsx"),
        1 => edited(whole.into()),
        1 => damaged_within("faults/second/fires.ods"),
        1 => damaged_within("faults/second/lambert-with-columns.zip"),
        1 => damaged_within("faults/second/albers-5070.zip"),
        3 => overwritten(&["points.gpkg", "perimeters.gpkg", "fires.xls"]),
    ]
}

/// A binary file with a few bytes changed in place, so that the rest stays where it is looked for.
fn overwritten(names: &[&str]) -> impl Strategy<Value = Vec<u8>> + use<> {
    let read = |name: &&str| std::fs::read(data(&format!("faults/second/{name}"))).unwrap();
    let changes = prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..5);
    let samples: Vec<Vec<u8>> = names.iter().map(read).collect();
    (prop::sample::select(samples), changes).prop_map(|(mut bytes, changes)| {
        // Most of a database is empty pages.
        let used: Vec<usize> = (0..bytes.len()).filter(|at| bytes[*at] != 0).collect();
        changes.into_iter().for_each(|(place, byte)| bytes[*place.get(&used)] = byte);
        bytes
    })
}

pub fn edited(samples: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    let scraps = [
        "",
        "é",
        "°",
        "\n",
        ",",
        ";",
        ":",
        "\"",
        "-",
        ".",
        " ",
        "0",
        "99999999999999999999",
        "1e999",
        "nan",
        "[",
        "]",
        "<",
        "=",
        "\u{0}",
        "s",
        "m",
        "/",
        "+",
        "\u{7f}\u{7f}",
    ];
    let edit = (
        any::<prop::sample::Index>(),
        prop_oneof![8 => 0..3_usize, 2 => 0..400_usize, 1 => Just(1 << 20)],
        prop::sample::select(scraps.to_vec()),
    );
    (prop::sample::select(samples), prop::collection::vec(edit, 1..5)).prop_map(
        |(mut bytes, edits)| {
            for (place, length, scrap) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..(start + length).min(bytes.len()), scrap.bytes());
            }
            bytes
        },
    )
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn damaged_input_gives_a_sound_value_or_an_error_naming_the_file(bytes in any_damage()) {
        let (source, warnings) = (Source::new("sample", bytes.clone()), &mut Vec::new());
        let (mut options, span) = (PlaceOptions::default(), Span::days(at("2008-09-21"), 0.01).unwrap());
        let mut errors = vec![read_risk_areas(&source, warnings).err(), read_access_report(&source, warnings).err(), read_ephemeris(&source, warnings).err(), read_region(&source, warnings).err(), read_detections(&source, None, warnings).err()];
        for stations in [false, true] {
            options.stations = stations;
            let found = read_places(std::slice::from_ref(&source), &options, warnings);
            prop_assert!(found.iter().flatten().all(|place| place.position().latitude_deg().abs() <= 90.0 && place.position().longitude_deg().abs() <= 180.0));
            errors.push(found.err());
        }
        let sets = read_elements(&source, warnings);
        for satellite in sets.iter().flat_map(|sets| choose_satellites(sets, span, warnings)).flatten() {
            prop_assert!(satellite.states(span, 300.0).all(|(_, state)| state.position_km[0].is_finite()));
        }
        for error in errors.into_iter().flatten().chain(sets.err()) {
            prop_assert!(error.to_string().starts_with("sample"), "{error}");
        }
        for word in String::from_utf8_lossy(&bytes).split([';', '\n']).take(30) {
            prop_assert!(blastoff::time::parse(word).is_err() || word.contains(|c: char| c.is_ascii_digit()));
            prop_assert!(blastoff::formats::read_position(word).is_err() || word.contains(','));
            prop_assert!(word.parse::<blastoff::formats::Filter>().is_err() || word.contains(['=', '<', '>']));
        }
    }
}
