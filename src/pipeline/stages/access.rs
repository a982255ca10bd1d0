//! `access`: every window of every satellite over every site, streamed to disk.

use std::path::Path;

use crate::Result;
use crate::monitor::Monitor;
use crate::pipeline::summary::{counted, written};
use crate::pipeline::{Context, Output, Tables, console};
use crate::tables::Stamp;

pub fn command(context: &Context) -> Result<Output> {
    let is_new = refresh(context)?;
    let study = &context.study;
    let path = context.folder.table("access");
    let windows = Stamp::read(&path)?.rows;
    let text = format!(
        "Found {} of {} over {}, and {}.\n{}",
        counted(windows, "window"),
        counted(study.satellites().len(), "satellite"),
        study.describe_targets(),
        counted(study.stations().len(), "station"),
        written(&path, is_new)
    );
    let counts = serde_json::json!({
        "satellites": study.satellites().len(),
        "targets": study.targets().len(),
        "stations": study.stations().len(),
        "windows": windows,
    });
    Ok(Output::new(&counts, text))
}

/// Brings the table up to date, and says whether it had to be made.
pub fn refresh(context: &Context) -> Result<bool> {
    refresh_under(context, &console::monitor())
}

pub fn refresh_under(context: &Context, monitor: &Monitor) -> Result<bool> {
    let Context { study, hashes, folder, .. } = context;
    let export = |table: &Path, csv: &Path| study.export_access(table, csv);
    let is_stale = !folder.is_fresh(Tables::ACCESS, &hashes.access)?;
    if is_stale {
        let table = study.write_access(&folder.table("access"), &hashes.access, monitor)?;
        folder.commit_with(Tables::ACCESS, vec![table], &export)?;
    } else {
        folder.export_with(Tables::ACCESS, &export)?;
    }
    context.remember().map(|()| is_stale)
}
