//! `access`: every window of every satellite over every site, streamed to disk.

use blastoff::Result;
use blastoff::tables::Stamp;

use crate::console::{self, Output};
use crate::context::Context;
use crate::stored::Tables;
use crate::summary::{counted, written};

pub fn command(context: &Context) -> Result<Output> {
    let is_new = refresh(context)?;
    let study = &context.study;
    let path = context.folder.table("access");
    let windows = Stamp::read(&path)?.rows;
    let text = format!(
        "{} of {} over {}, and {}. {}",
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

pub fn refresh(context: &Context) -> Result<bool> {
    let Context { study, hashes, folder, .. } = context;
    context.refresh(Tables::ACCESS, &hashes.access, || {
        Ok(vec![study.write_access(
            &folder.table("access"),
            &hashes.access,
            &console::monitor(),
        )?])
    })
}
