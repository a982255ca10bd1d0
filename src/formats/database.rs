//! A GeoPackage as the SQLite database that it is, opened in memory and with limits.

use rusqlite::config::DbConfig;
use rusqlite::limits::Limit;
use rusqlite::{Connection, MAIN_DB};

use super::signatures::TO_GEOJSON;
use crate::{Error, Result};

pub(super) fn damaged<E: std::fmt::Display>(cause: E) -> Error {
    Error::input(format!("not a readable GeoPackage: {cause}"))
        .hint("if it is cut off or damaged, download or export it again")
}

pub(super) fn open(bytes: &[u8]) -> Result<Connection> {
    use std::io::Read;
    /// Where the header says how changes are logged. A write-ahead log needs a disk.
    const JOURNAL: std::ops::Range<usize> = 18..20;
    /// A layer may be a view, and a view can be made never to end. A table needs far fewer.
    const STEPS_PER_BYTE: usize = 100;
    const STEPS_PER_CHECK: u16 = 10_000;
    let (before, after) = (bytes.get(..JOURNAL.start), bytes.get(JOURNAL.end..));
    let (before, after) = before.zip(after).ok_or_else(|| damaged("it has no header"))?;
    let mut checks_left = 100 + bytes.len() / (usize::from(STEPS_PER_CHECK) / STEPS_PER_BYTE);
    let open = move || {
        let mut database = Connection::open_in_memory()?;
        let content = before.chain(&[1, 1][..]).chain(after);
        database.deserialize_read_exact(MAIN_DB, content, bytes.len(), false)?;
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_DEFENSIVE, true)?;
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
        database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_FKEY, false)?;
        database
            .set_limit(Limit::SQLITE_LIMIT_LENGTH, bytes.len().try_into().unwrap_or(i32::MAX))?;
        let is_spent = move || {
            checks_left = checks_left.saturating_sub(1);
            checks_left == 0
        };
        database.progress_handler(STEPS_PER_CHECK.into(), Some(is_spent))?;
        database.execute_batch("PRAGMA cell_size_check = ON")?;
        Ok(database)
    };
    open().map_err(damaged::<rusqlite::Error>)
}

/// The names of its layers of features, or else of its plain tables.
pub(super) fn layers(database: &Connection) -> Result<Vec<String>> {
    if !database.table_exists(None, "gpkg_contents").map_err(damaged)? {
        let cause = "it is an SQLite database, but not a GeoPackage";
        return Err(Error::input(cause).hint(TO_GEOJSON));
    }
    let of_kind = |kind: &str| {
        let query = "SELECT table_name FROM gpkg_contents WHERE data_type = ? ORDER BY table_name";
        database.prepare(query)?.query_map([kind], |row| row.get(0))?.collect()
    };
    for kind in ["features", "attributes"] {
        let names: rusqlite::Result<Vec<String>> = of_kind(kind);
        match names.map_err(damaged)? {
            names if names.is_empty() => {}
            names => return Ok(names),
        }
    }
    Err(Error::input("the GeoPackage has no layer of features").hint("check the export"))
}

/// The same GeoPackage with no other layer than this one.
pub(super) fn with_only(bytes: &[u8], layer: &str) -> Result<Vec<u8>> {
    let mut database = open(bytes)?;
    let names = layers(&database)?;
    if !names.iter().any(|name| name == layer) {
        return Err(Error::unknown("layer", layer, names.iter().map(String::as_str)));
    }
    database
        .execute("DELETE FROM gpkg_contents WHERE table_name <> ?", [layer])
        .map_err(damaged)?;
    Ok(database.serialize(MAIN_DB).map_err(damaged)?.to_vec())
}
