//! A layer of a GeoPackage (OGC 12-128r19).

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension};

use super::crs::{self, Crs};
use super::layer::{Feature, Layer};
use super::wkb;
use crate::formats::database::{self, damaged};
use crate::{Result, limits};

/// Its first layer. [`Source`](crate::formats::Source) parts a file of several.
pub(super) fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Layer> {
    let database = database::open(bytes)?;
    let table = database::layers(&database)?.swap_remove(0);
    let (geometry_column, system) = geometry_of(&database, &table).map_err(damaged)?.unzip();
    let crs = system.map_or(Ok(None), |system| crs_of(&database, system, warnings));
    let query = format!("SELECT * FROM \"{}\"", table.replace('"', "\"\""));
    let mut statement = database.prepare(&query).map_err(damaged)?;
    // The crate panics at a name that is not UTF-8.
    let names: Vec<String> = crate::formats::source::guarded("GeoPackage", || {
        Ok(statement.column_names().map(str::to_owned).collect())
    })?;
    let mut rows = statement.raw_query();
    let (mut features, mut size) = (Vec::new(), 0);
    while let Some(row) = rows.next().map_err(damaged)? {
        let mut feature = Feature { number: features.len() + 1, ..Feature::default() };
        for (index, name) in names.iter().enumerate() {
            let value = row.get_ref(index).map_err(damaged)?;
            size += 1 + value.as_bytes().map_or(0, <[u8]>::len);
            let is_geometry =
                geometry_column.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name));
            let text = match value {
                ValueRef::Blob(blob) if is_geometry => {
                    let placed =
                        |error: crate::Error| error.at(format!("feature {}", feature.number));
                    feature.geometry = wkb::read(blob).map_err(placed)?;
                    continue;
                }
                _ if is_geometry => continue,
                ValueRef::Null | ValueRef::Blob(_) => String::new(),
                ValueRef::Integer(number) => number.to_string(),
                ValueRef::Real(number) => number.to_string(),
                ValueRef::Text(text) => String::from_utf8_lossy(text).into_owned(),
            };
            feature.properties.push((name.clone(), text));
        }
        features.push(feature);
        let shrink = "export only the features that are needed";
        limits::check("features", features.len() as f64, limits::SITES, shrink)?;
        limits::check("bytes", size as f64, limits::FILE_BYTES as f64, shrink)?;
    }
    Ok(Layer { crs, ..Layer::new("a GeoPackage", "feature", features) })
}

/// The column and the number of its system, unless it is a plain table.
fn geometry_of(database: &Connection, table: &str) -> rusqlite::Result<Option<(String, i64)>> {
    if !database.table_exists(None, "gpkg_geometry_columns")? {
        return Ok(None);
    }
    let query = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?";
    database.query_row(query, [table], |row| Ok((row.get(0)?, row.get(1)?))).optional()
}

/// The register's definition comes first, since it says how the datum lies to WGS-84.
fn crs_of(database: &Connection, system: i64, warnings: &mut Vec<String>) -> Crs {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let described = database.query_row(query, [system], |row| {
        let code: i64 = row.get("organization_coordsys_id")?;
        let texts = ["definition", "definition_12_063"].map(|name| row.get::<_, String>(name).ok());
        let text = texts.into_iter().flatten().find(|text| text.contains('['));
        Ok((row.get::<_, String>("organization")?.to_uppercase(), code, text))
    });
    let (register, code, text) = described.map_err(damaged)?;
    let by_code =
        ["EPSG", "ESRI"].contains(&&*register).then(|| crs::named(&format!("{register}:{code}")));
    // GDAL describes a missing system as a local one.
    let text = text.filter(|text| !text.contains("Undefined"));
    match (by_code, text) {
        (Some(Ok(known)), _) => Ok(known),
        (_, Some(text)) => crs::described(&text),
        (Some(refusal), None) => refusal,
        (None, None) => {
            warnings.push("it names no system, so its coordinates are taken as degrees".to_owned());
            Ok(None)
        }
    }
}
