//! `segment`: from windows to the siting model's coefficient tables.

use super::access;
use crate::Result;
use crate::monitor::Monitor;
use crate::pipeline::summary::written;
use crate::pipeline::{Context, Output, Tables, console};
use crate::segment::Coefficients;
use crate::tables::{
    AccessTable, COEFFICIENT_TABLES, Stamp, read_coefficients, write_coefficients,
};

pub fn command(context: &Context) -> Result<Output> {
    let is_new = refresh(context, &console::monitor())?.is_some();
    let rows = |name| Stamp::read(&context.folder.table(name)).map(|stamp| stamp.rows);
    let (segments, scenarios) = (rows("segments")?, rows("scenarios")?);
    let (c, d) = (rows("download")?, rows("collection")?);
    let files = context.folder.table(&format!("{{{}}}", COEFFICIENT_TABLES.join(",")));
    let text = format!(
        "The model has {segments} common segments and {scenarios} scenarios.\nThey have {c} \
         coefficients of download (c), and {d} of collection (d).\n{}",
        written(&files, is_new)
    );
    let counts = serde_json::json!({
        "segments": segments,
        "scenarios": scenarios,
        "download_coefficients": c,
        "collection_coefficients": d,
    });
    Ok(Output::new(&counts, text))
}

/// The coefficients, from fresh tables or newly made.
pub fn coefficients(context: &Context) -> Result<Coefficients> {
    coefficients_under(context, &console::monitor())
}

pub fn coefficients_under(context: &Context, monitor: &Monitor) -> Result<Coefficients> {
    match refresh(context, monitor)? {
        Some(made) => Ok(made),
        None => read_coefficients(context.folder.path()),
    }
}

/// Brings the tables up to date, and gives the coefficients if that meant making them.
fn refresh(context: &Context, monitor: &Monitor) -> Result<Option<Coefficients>> {
    let Context { study, folder, .. } = context;
    let segmentation = context.settings.segment.segmentation();
    study.check_segmentation(segmentation)?;
    access::refresh_under(context, monitor)?;
    let hash = context.hashes.coefficients(segmentation);
    let mut made = None;
    context.refresh(Tables::COEFFICIENTS, &hash, || {
        let windows = AccessTable::read(&folder.table("access"), study.span().start())?;
        let coefficients = study.coefficients(segmentation, Some(&windows), monitor)?;
        write_coefficients(folder.path(), &hash, made.insert(coefficients))
    })?;
    Ok(made)
}
