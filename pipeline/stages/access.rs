//! `access`: every window of every satellite over every site, streamed to disk.

use blastoff::Result;
use blastoff::access::windows;
use blastoff::tables::{AccessWriter, Pending, Stamp};
use rayon::prelude::*;

use crate::console::{self, Output, counted};
use crate::context::Context;

/// Site-days in one job. With the jobs in flight, it bounds the windows held in memory.
const JOB_SITE_DAYS: f64 = 250_000.0;

pub fn command(context: &Context) -> Result<Output> {
    let (is_new, study, path) = (refresh(context)?, &context.study, context.folder.table("access"));
    let (satellites, windows) = (study.satellites.len(), Stamp::read(&path)?.rows);
    let (targets, stations) = (study.targets.len(), study.stations.len());
    let text = format!(
        "{} of {} over {} and {}. {}",
        counted(windows, "window"),
        counted(satellites, "satellite"),
        study.describe_targets().replace(" and", ","),
        counted(stations, "station"),
        super::written(&path, is_new)
    );
    let counts = serde_json::json!({"satellites": satellites, "targets": targets, "stations": stations, "windows": windows});
    Ok(Output::new(&counts, text))
}

pub fn refresh(context: &Context) -> Result<bool> {
    context.refresh(&["access"], &context.study.access_hash, || Ok(vec![write(context)?]))
}

fn write(context: &Context) -> Result<Pending> {
    let study = &context.study;
    let (sites, labels) = (study.sites()?, study.places().collect::<Vec<_>>());
    let size = ((JOB_SITE_DAYS / study.span.duration_days()) as usize).max(512);
    let blocks = || sites.chunks(size).zip(labels.chunks(size));
    let jobs: Vec<_> = study
        .satellites
        .iter()
        .flat_map(|satellite| blocks().map(move |block| (satellite, block)))
        .collect();

    let mut table = AccessWriter::create(
        &context.folder.table("access"),
        &study.access_hash,
        study.span.start(),
    )?;
    let bar = console::progress("access", jobs.len());
    for batch in jobs.chunks(4 * rayon::current_num_threads()) {
        let found: Vec<_> = batch
            .par_iter()
            .map(|(satellite, (sites, _))| windows(satellite, sites, study.span))
            .collect();
        for ((satellite, (_, labels)), found) in batch.iter().zip(found) {
            for ((place, kind), windows) in labels.iter().zip(found) {
                table.add(satellite.name(), &place.id, *kind, &windows)?;
            }
        }
        bar.inc(batch.len() as u64);
    }
    table.finish()
}
