//! Users' files as agencies and spreadsheets write them.

mod agencies;
mod cloud;
mod damage;
pub mod elements;
mod ephemerides;
mod field;
mod joined;
mod layers;
mod places;
mod projections;
mod reports;
mod tracks;

use std::io::Write;

use blastoff::formats::{
    Place, PlaceOptions, Source, cluster, read_access_report, read_elements, read_places,
};

use crate::shared;
use crate::support::Desk;

fn read(source: Source, filters: &[&str]) -> blastoff::Result<(Vec<Place>, String)> {
    let (mut options, mut warnings) = (PlaceOptions::default(), Vec::new());
    options.filters = filters.iter().map(|text| text.parse()).collect::<blastoff::Result<_>>()?;
    Ok((read_places(&[source], &options, &mut warnings)?, warnings.join("\n")))
}

/// A path under tests/data.
fn data(name: &str) -> String {
    format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn fault(name: &str) -> Source {
    Source::read(data(&format!("faults/{name}")).as_ref()).unwrap()
}

/// How many are fires, and how many storms.
fn kinds(places: &[Place]) -> (usize, usize) {
    let storms = places.iter().filter(|place| place.is_storm()).count();
    (places.len() - storms, storms)
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(content).unwrap();
    packed.finish().unwrap()
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: blastoff::Result<T>, parts: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(parts.iter().all(|part| message.contains(part)), "wanted {parts:?} in {message}");
}

#[test]
fn every_reference_file_is_read_with_its_count() {
    let root = std::path::PathBuf::from(shared!("data"));
    let counts = [
        ("fpa_fod_1992_2015_gt500acres.csv", 17_396),
        ("nps_395.csv", 395),
        ("ffo_us_1980_2016_ge100acres.csv", 39_372 - 790),
        ("firms_modis_c61_usa_24h.csv", 1049),
        ("firms_viirs_soberanes_2016.csv", 9708),
        ("wfigs_incident_points.geojson", 14),
        ("nifc_perimeters_2026_01.geojson", 2),
        ("hurdat2-1851-2016-041117-SHORT.txt", 290),
        ("hurdat2_atlantic_1851_2015_flat.csv", 1813),
        ("ibtracs.SA.list.v04r00.csv", 3),
        ("ibtracs_wmo_north_atlantic_1980_2024.csv", 730),
        ("stations_table_5_1.csv", 25),
        ("celestrak_resource_2016-04-18.txt", 109),
        ("celestrak_resource_2026-05.tle", 167),
        ("celestrak_weather_2026-05.tle", 74),
        ("celestrak_starlink_2026-05.tle", 10_395),
        ("celestrak_omm_active_2026-07.csv", 15_985),
        ("celestrak_omm_resource_2025-06.json", 157),
        ("celestrak_omm.kvn", 1),
        ("celestrak_omm.xml", 1),
        ("spacetrack_omm.kvn", 1),
        ("spacetrack_omm.xml", 1),
        ("spacetrack_3le_2019-12_first300.txt", 300),
        ("ostk_j2_mask60.csv", 4),
        ("ostk_sgp4_39419.csv", 6),
        ("ostk_twobody_equator.csv", 10),
    ];
    let files = |folder: &str| {
        std::fs::read_dir(root.join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
    };
    let mut seen = 0;
    for (folder, path) in ["fires", "storms", "open", "elements", "stk"]
        .iter()
        .flat_map(|folder| files(folder).map(move |path| (*folder, path)))
    {
        // The name is hidden, since the format must be told from the content.
        let source = Source::new("file", std::fs::read(&path).unwrap());
        let count = match folder {
            "elements" => read_elements(&source, &mut Vec::new()).unwrap().len(),
            "stk" => read_access_report(&source, &mut Vec::new()).unwrap()[0].windows.len(),
            _ => read(source, &[]).unwrap().0.len(),
        };
        assert_eq!(
            counts.iter().find(|(name, _)| path.ends_with(name)).map(|(_, count)| *count),
            Some(count),
            "{path:?}"
        );
        seen += 1;
    }
    assert_eq!(seen, counts.len());
    let stations: Vec<_> = files("open/stations")
        .filter(|path| path.extension().unwrap() == "json")
        .map(|path| Source::read(&path).unwrap())
        .collect();
    let stations = read_places(&stations, &PlaceOptions::default(), &mut Vec::new()).unwrap();
    assert_eq!(
        stations.iter().map(|station| &station.id).collect::<std::collections::HashSet<_>>().len(),
        117
    );
    assert!(stations.iter().any(|station| station.id == "Svalbard (KSAT)"));

    let filtered = |name: &str, filters: &[&str]| {
        read(Source::read(&root.join(name)).unwrap(), filters).unwrap()
    };
    assert_eq!(
        filtered("fires/fpa_fod_1992_2015_gt500acres.csv", &["FIRE_SIZE_CLASS=G"]).0.len(),
        3773
    );
    assert_eq!(
        filtered(
            "storms/hurdat2_atlantic_1851_2015_flat.csv",
            &["maximum_sustained_wind_knots>=96", "date>=1854-01-01", "date<2015-01-01"]
        )
        .0
        .len(),
        300
    );
    assert!(filtered("fires/ffo_us_1980_2016_ge100acres.csv", &[]).1.contains("left out 790 rows"));
    // Single linkage by brute force gives groups of 7,999, 1,707, 1 and 1 detections.
    assert_eq!(
        cluster(filtered("fires/firms_viirs_soberanes_2016.csv", &[]).0, 10.0).unwrap().len(),
        4
    );
}

#[test]
fn the_park_services_large_fires_are_sited() {
    let desk = Desk::new();
    let fires = shared!("data/fires/fpa_fod_1992_2015_gt500acres.csv");
    assert_eq!(
        desk.json(&format!(
            "site --targets '{fires}' --where NWCG_REPORTING_AGENCY=NPS --where FIRE_SIZE>=5000"
        ))["gap"],
        0.0
    );
    assert_eq!(desk.json("access")["targets"], 121);
}
