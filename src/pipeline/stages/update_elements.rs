//! `update-elements`: current element sets from CelesTrak.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::receipt::Receipt;
use crate::celestrak::{Download, Format, Request};
use crate::formats::{Source, keep_named, read_elements};
use crate::orbit::ElementSet;
use crate::pipeline::folder::free_name;
use crate::pipeline::summary::counted;
use crate::pipeline::{Common, Output, Settings, console, context};
use crate::tables::Pending;
use crate::time;
use crate::{Error, Result, files};

const EO_1_AND_AURA: [u64; 2] = [26_619, 28_376];

pub fn command(common: &Common, flags: Settings) -> Result<Output> {
    let settings = &context::given(common, flags)?;
    let path = destination(common, settings)?;
    let old = path.exists().then(|| Source::read(&path)).transpose()?;
    let old_sets = old.as_ref().and_then(|source| read_elements(source, &mut Vec::new()).ok());
    let mut request = Request::new(format_of(&path)?);
    request.numbers = settings.update.catalogue.iter().flatten().map(|n| u64::from(*n)).collect();
    request.groups = settings.update.group.clone().unwrap_or_default();
    request.address = settings.update.url.clone().unwrap_or(request.address);
    if request.numbers.is_empty() && request.groups.is_empty() {
        request.numbers = usual_numbers(common, settings, old_sets.clone())?;
    }
    let urls = request.urls()?;
    let output = |updated: bool, sets: usize, text: String| {
        Output::new(&serde_json::json!({"file": path, "updated": updated, "sets": sets}), text)
    };
    let kept = |why: &str| {
        output(
            false,
            old_sets.as_ref().map_or(0, Vec::len),
            format!("Kept {}: {why}", path.display()),
        )
    };

    request.warning().iter().for_each(|warning| console::warn(warning));
    let now = chrono::Utc::now();
    let old_bytes = old.as_ref().map_or(&[][..], Source::bytes);
    let mut receipt = Receipt::of(&path, old_bytes, &urls, now);
    if let Some(then) = receipt.current_since(&urls, old_bytes, now) {
        let then = time::brief(then);
        return Ok(kept(&format!(
            "it was downloaded at {then}, and CelesTrak renews its data every two hours"
        )));
    }
    // Before asking, so that a download is not wasted on a folder that cannot be written to.
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).map_err(|cause| Error::io(&path, cause))?;
    }
    drop(Pending::create(&path)?);
    let mut history = receipt.replies.clone();
    let held = old_sets.as_deref().unwrap_or_default();
    let download = request.download(&mut history, held, now, &console::monitor(), |history| {
        receipt.store(&path, history)
    });
    let Some(Download { content, sets, time, sent, .. }) = download? else {
        return Ok(kept("CelesTrak has nothing newer than your last download"));
    };
    if sent < urls.len() {
        console::note(&format!(
            "{} of {} queries were answered in the last two hours, and were not sent again",
            urls.len() - sent,
            urls.len()
        ));
    }

    let renewed: HashSet<_> = sets.iter().map(|set| set.catalogue_number).collect();
    let is_renewed = |old: &ElementSet| renewed.contains(&old.catalogue_number);
    let loses_nothing = old_sets.as_ref().is_some_and(|known| known.iter().all(is_renewed));
    if let Some(old) = old.filter(|_| !loses_nothing) {
        let aside = free_name(&path);
        Pending::replace_like(&aside, &path, old.bytes())?;
        let aside = aside.display();
        console::warn(&format!(
            "the old file held what the download does not, and is kept as {aside}"
        ));
    }
    Pending::replace_like(&path, &path, content.as_bytes())?;
    receipt.note_download(urls, time, content.as_bytes());
    receipt.store(&path, &history)?;
    let count = counted(sets.len(), "element set");
    Ok(output(
        true,
        sets.len(),
        format!("Wrote {count} to {}; use it with --elements", path.display()),
    ))
}

fn destination(common: &Common, settings: &Settings) -> Result<PathBuf> {
    match (&settings.update.output, settings.inputs.elements.as_deref()) {
        (Some(path), _) | (None, Some([path])) => Ok(path.into()),
        (None, Some(_)) => {
            Err(Error::input("there are several element files").hint("name one with --output"))
        }
        (None, None) => Ok(common.out.join("elements.json")),
    }
}

fn format_of(path: &Path) -> Result<Format> {
    match &path.extension().unwrap_or_default().to_string_lossy().to_lowercase()[..] {
        "xml" | "gz" | "zip" => Err(Error::input("downloads cannot be saved as XML, or packed")
            .hint("name a .json, .csv, .kvn or .tle file with --output")),
        "json" => Ok(Format::Json),
        "csv" => Ok(Format::Csv),
        "kvn" => Ok(Format::Kvn),
        _ => Ok(Format::Tle),
    }
}

/// What to download when no number or group is named.
fn usual_numbers(
    common: &Common,
    settings: &Settings,
    in_file: Option<Vec<ElementSet>>,
) -> Result<Vec<u64>> {
    let (wanted, known) = match in_file {
        Some(sets) => (settings.inputs.satellites.clone().unwrap_or_default(), sets),
        None => {
            let inputs = settings.over(&context::recall(common)?)?.inputs;
            let paths = inputs.elements.iter().flatten().map(Path::new);
            let mut sets = Vec::new();
            for path in paths.filter(|path| files::exists(path)) {
                sets.extend(read_elements(&Source::read(path)?, &mut Vec::new())?);
            }
            (inputs.satellites.unwrap_or_default(), sets)
        }
    };
    let numbers: Vec<u64> = match keep_named(known, &wanted) {
        Ok(sets) => sets.iter().filter_map(|set| set.catalogue_number).collect(),
        Err(unknown) => {
            let numbers: Option<Vec<u64>> = wanted.iter().map(|word| word.parse().ok()).collect();
            numbers.ok_or(unknown.hint("downloads go by --catalogue number or --group"))?
        }
    };
    Ok(if numbers.is_empty() { EO_1_AND_AURA.into() } else { numbers })
}
