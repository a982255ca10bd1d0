//! `hindcast`: the model of detection beside a real record.

use std::path::Path;

use crate::formats::{Source, read_detections};
use crate::hindcast::Hindcast;
use crate::pipeline::{Basis, Context, Entry, Output, Tables, console, hash, summary};
use crate::study::sha256;
use crate::tables::write_hindcast;
use crate::{Error, Result};

/// It is worked out each time, since its warnings say whether the record fits the study.
pub fn command(context: &Context) -> Result<Output> {
    let Context { settings, study, hashes, folder, .. } = context;
    let Some(paths) = settings.hindcast.detections.as_ref().filter(|paths| !paths.is_empty())
    else {
        return Err(Error::input("a hindcast needs a record of what was detected")
            .hint("give --detections FILE"));
    };
    let question = settings.hindcast.question();
    let (mut detections, mut records) = (Vec::new(), Vec::new());
    let hindcast: Hindcast = console::with_warnings(|warnings| {
        for path in paths {
            let source = Source::read(Path::new(path))?;
            detections.extend(read_detections(&source, settings.inputs.date_order, warnings)?);
            records.push(sha256(source.bytes()));
        }
        question.answer(study, &detections, &console::monitor(), warnings)
    })?;
    let input_hash = hash("hindcast", &(&hashes.alerts, records, question.match_km, question.fit));
    let table = folder.table("hindcast");
    // This refuses a table of a later release, and sets aside a file that is not ours.
    folder.is_fresh(Tables::HINDCAST, &input_hash)?;
    folder
        .commit(Tables::HINDCAST, vec![write_hindcast(&table, &input_hash, &hindcast.by_fire)?])?;
    // It names its own satellites and fires, so it holds whatever the folder's study becomes.
    folder.store(Entry::Hindcast, &Basis { input_hash, study_hash: String::new() }, &hindcast)?;
    context.remember()?;
    Ok(summary::hindcast::output(&hindcast, &table))
}
