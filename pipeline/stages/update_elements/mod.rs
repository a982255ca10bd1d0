//! `update-elements`: current element sets from CelesTrak.

mod celestrak;

use std::path::{Path, PathBuf};
use std::time::Duration;

use blastoff::formats::{Source, keep_named, read_elements};
use blastoff::orbit::ElementSet;
use blastoff::tables::{FORMAT_VERSION, Pending};
use blastoff::time::{self, Time};
use blastoff::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::cli::Common;
use crate::console::{self, Output, counted};
use crate::settings::Settings;
use crate::{context, hash};
use celestrak::{failure, fetch, join, queries};

const CELESTRAK: &str = "https://celestrak.org/NORAD/elements/gp.php";
const EO_1_AND_AURA: [u64; 2] = [26_619, 28_376];
/// CelesTrak renews its data this often.
const RENEWAL_S: f64 = 7200.0;
const PAUSE: Duration = Duration::from_millis(300);

/// Kept beside the file, so that the same query is not sent again too soon.
#[derive(Serialize, Deserialize)]
struct Receipt {
    format_version: u32,
    urls: Vec<String>,
    time: Time,
    sha256: String,
}

pub fn command(common: &Common, flags: Settings) -> Result<Output> {
    let settings = &context::given(common, flags)?;
    let path = match (&settings.update.output, settings.inputs.elements.as_deref()) {
        (Some(path), _) | (None, Some([path])) => PathBuf::from(path),
        (None, Some(_)) => {
            return Err(
                Error::input("there are several element files").hint("name one with --output")
            );
        }
        (None, None) => common.out.join("elements.json"),
    };
    let old = path.exists().then(|| Source::read(&path)).transpose()?;
    let old_sets = old.as_ref().and_then(|source| read_elements(source, &mut Vec::new()).ok());
    let format = match path.extension().map(|own| own.to_string_lossy().to_uppercase()).as_deref() {
        Some("XML") => {
            return Err(Error::input("downloads cannot be saved as XML")
                .hint("name a .json, .csv, .kvn or .tle file with --output"));
        }
        Some(own @ ("JSON" | "CSV" | "KVN")) => own.to_owned(),
        _ => "TLE".to_owned(),
    };
    let mut numbers: Vec<u64> =
        settings.update.catalogue.iter().flatten().map(|own| u64::from(*own)).collect();
    let groups = settings.update.group.clone().unwrap_or_default();
    if numbers.is_empty() && groups.is_empty() {
        numbers = usual_numbers(common, settings, old_sets.clone())?;
    }
    let queries = queries(numbers, groups)?;
    let address = settings.update.url.as_deref().unwrap_or(CELESTRAK);
    let urls: Vec<String> = queries
        .iter()
        .map(|(key, value)| format!("{address}?{key}={value}&FORMAT={format}"))
        .collect();
    let report = |updated: bool, sets: usize, text: String| {
        Ok(Output::new(&serde_json::json!({"file": path, "updated": updated, "sets": sets}), text))
    };
    let unchanged = |why: String| {
        report(
            false,
            old_sets.as_ref().map_or(0, Vec::len),
            format!("Kept {}: {why}", path.display()),
        )
    };

    let (receipt_path, now) = (path.with_added_extension("receipt"), chrono::Utc::now());
    let receipt = std::fs::read(&receipt_path)
        .ok()
        .and_then(|bytes| serde_json::from_slice::<Receipt>(&bytes).ok());
    let is_current = |own: &Receipt| {
        let is_same = own.urls == urls
            && old.as_ref().is_some_and(|old| hash::of_bytes(old.bytes()) == own.sha256);
        is_same && (0.0..RENEWAL_S).contains(&time::seconds_between(own.time, now))
    };
    if let Some(own) = receipt.filter(is_current) {
        return unchanged(format!(
            "it was downloaded at {}, and CelesTrak renews its data every two hours",
            time::brief(own.time)
        ));
    }
    // Before asking, so that a download is not wasted on a folder that cannot be written to.
    path.parent()
        .map(std::fs::create_dir_all)
        .transpose()
        .map_err(|cause| Error::io(&path, cause))?;
    drop(Pending::create(&path)?);
    let mut replies = Vec::new();
    for (url, query) in urls.iter().zip(&queries) {
        std::thread::sleep(if replies.is_empty() { Duration::ZERO } else { PAUSE });
        match fetch(url, query).map_err(|error| error.at(url))? {
            Some(reply) => replies.push(reply),
            None if old_sets.is_some() => {
                return unchanged("CelesTrak has nothing newer than your last download".to_owned());
            }
            None => {
                return Err(failure("CelesTrak will not send the same data twice in two hours")
                    .hint("use the earlier download, or wait"));
            }
        }
    }
    let content = join(&replies, &format);
    let sets = read_elements(&Source::new("the download", content.clone()), &mut Vec::new())
        .map_err(failure)?;
    let is_kept =
        |known: &ElementSet| sets.iter().any(|own| own.catalogue_number == known.catalogue_number);
    if let Some(old) =
        old.as_ref().filter(|_| !old_sets.as_ref().is_some_and(|known| known.iter().all(is_kept)))
    {
        let aside = crate::folder::free_name(&path);
        Pending::replace(&aside, old.bytes())?;
        console::warn(&format!(
            "the old file held what the download does not, and is kept as {}",
            aside.display()
        ));
    }
    Pending::replace(&path, content.as_bytes())?;
    let receipt = Receipt {
        format_version: FORMAT_VERSION,
        urls,
        time: now,
        sha256: hash::of_bytes(content.as_bytes()),
    };
    Pending::with(&receipt_path, |out| Ok(serde_json::to_writer_pretty(out, &receipt)?))?
        .commit()?;
    report(
        true,
        sets.len(),
        format!(
            "Wrote {} to {}; use it with --elements",
            counted(sets.len(), "element set"),
            path.display()
        ),
    )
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
            let (inputs, mut sets) = (settings.over(&context::recall(common)?)?.inputs, Vec::new());
            for path in inputs.elements.iter().flatten().map(Path::new).filter(|path| path.exists())
            {
                sets.extend(read_elements(&Source::read(path)?, &mut Vec::new())?);
            }
            (inputs.satellites.unwrap_or_default(), sets)
        }
    };
    let numbers: Vec<u64> = match keep_named(known, &wanted) {
        Ok(sets) => sets.iter().filter_map(|set| set.catalogue_number).collect(),
        Err(unknown) => wanted
            .iter()
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()
            .ok_or(unknown.hint("downloads go by --catalogue number or --group"))?,
    };
    Ok(if numbers.is_empty() { EO_1_AND_AURA.into() } else { numbers })
}
