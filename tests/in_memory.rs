//! A folder in memory holds what a folder on a disk would.

use std::io::Write;

use blastoff::files::{self, MemoryFolder};
use blastoff::formats::Source;
use blastoff::monitor::Monitor;
use blastoff::study::{Input, Inputs, Study};
use blastoff::tables::{AccessTable, Pending};

use crate::support::Desk;

#[test]
fn a_table_has_the_same_bytes_in_memory_as_on_a_disk() {
    let (desk, memory) = (Desk::new(), MemoryFolder::new());
    let fires = memory.path().join("fires.csv");
    Pending::replace(&fires, b"name,lat,lon\nArnica,44.6,-110.5\n").unwrap();
    let mut inputs = Inputs::default();
    inputs.elements = vec![Input::from("builtin:reference")];
    inputs.targets = vec![Input::File(fires)];
    inputs.stations = vec![Input::from("builtin:noaa")];
    let study = Study::load(&inputs, &mut Vec::new()).unwrap();
    let paths = [desk.path("access.parquet"), memory.path().join("access.parquet")];
    for path in &paths {
        study.write_access(path, "hash", &Monitor::default()).unwrap().commit().unwrap();
    }
    assert_eq!(files::read(&paths[1]).unwrap(), desk.bytes("access.parquet"));
    let read = AccessTable::read(&paths[1], study.span().start()).unwrap();
    assert!(read.sites.contains(&"Arnica".to_owned()));
    assert!(!memory.path().exists());
}

#[test]
fn a_file_in_memory_appears_whole_and_only_in_its_own_folder() {
    let (one, other) = (MemoryFolder::new(), MemoryFolder::new());
    let path = one.path().join("a/b.txt");
    let pending = Pending::filled(&path, |out| out.write_all(b"text")).unwrap();
    assert!(!files::exists(&path));
    pending.commit().unwrap();
    assert_eq!(Source::read(&path).unwrap().bytes(), b"text");
    assert_eq!((one.names(), other.names()), (vec!["a/b.txt".into()], Vec::new()));

    let failed = Pending::filled(&path, |_| Err(std::io::Error::other("no room")));
    assert!(failed.is_err() && Pending::with(&path, |_| Ok(())).is_err());
    assert_eq!(files::read(&path).unwrap(), b"text");
    files::remove(&path).unwrap();
    assert!(Source::read(&path).is_err() && files::remove(&path).is_err());
}
