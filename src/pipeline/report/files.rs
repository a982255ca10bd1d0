//! Writing the page, its figures and the exports, and saying what it holds.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::decision::Decision;
use super::page::Page;
use super::results::AlertTimes;
use super::{alerts, network, trade};
use crate::pipeline::stored::older_method_notice;
use crate::pipeline::{Context, Entry, Output, console};
use crate::study::Study;
use crate::tables::Pending;
use crate::{Result, coverage, files};

/// Their GeoJSON is about 150 MB, and as much as a GIS opens with ease.
const MOST_EXPORTED_TARGETS: usize = 250_000;

/// Writes the report of whatever the folder holds.
pub fn write(context: &Context) -> Result<Output> {
    write_and_say(context, false)
}

/// The same, with a line for each separate case, so that all fits on a screen.
pub fn in_run(context: &Context) -> Result<Output> {
    write_and_say(context, true)
}

/// The story, and then the other answers.
fn text(page: &Page, is_brief: bool) -> String {
    let mut text: String = page.story.iter().map(ToString::to_string).collect();
    if !page.story.is_empty() && !page.decisions.is_empty() {
        text += "\nSeparate cases\n";
    }
    if page.story.is_empty() || !is_brief {
        return text + &page.decisions.iter().map(ToString::to_string).collect::<String>();
    }
    let mut heading = "";
    for (subject, Decision { question, answer, .. }) in page.subjects.iter().zip(&page.decisions) {
        if std::mem::replace(&mut heading, subject) != subject {
            text += &format!("  {subject}:\n");
        }
        text += &format!("    {question} {answer}.\n");
    }
    text
}

fn write_and_say(context: &Context, is_brief: bool) -> Result<Output> {
    let folder = &context.folder;
    let page = Page::new(context)?;
    let path = folder.file("report.html");
    let mut files = BTreeMap::new();
    for (name, content) in contents(context, &page)? {
        if let Some(subfolder) = Path::new(&name).parent().and_then(Path::to_str) {
            folder.subfolder(subfolder)?;
        }
        files.insert(folder.file(&name), content);
    }
    write_changed(&files)?;

    let mut text = text(&page, is_brief);
    let Page { story, mut decisions, results, .. } = page;
    if let Some(notice) = older_method_notice(&results.older, "run") {
        text += &format!("\n{notice}\n");
    }
    let synthetic = context.study.synthetic_targets();
    text.extend((synthetic > 0).then(|| format!("\nThe study has {synthetic} synthetic fires.")));
    text += &format!("\nReport: {}", path.display());
    let names: Vec<_> = files.keys().collect();
    // Scripts may read the other answers of a run by their places in the list.
    decisions.sort_by_key(|decision| decision.question == alerts::HOW_SOON);
    let json =
        serde_json::json!({"report": path, "files": names, "story": story, "decisions": decisions});
    Ok(Output::new(&json, text).with_older_methods(&results.older))
}

/// Each file, after its path in the folder.
fn contents(context: &Context, page: &Page) -> Result<Vec<(String, String)>> {
    let (study, results) = (&context.study, &page.results);
    let mut all = vec![
        ("report.html".to_owned(), page.html(study)?),
        ("playback.czml".to_owned(), page.mapped.playback.czml()),
    ];
    all.extend(page.figures().map(|one| (format!("figures/{}.svg", one.name), one.svg.clone())));
    let of_system =
        results.leading_system().map(|one| &one.best.response.answer.performance.stations[..]);
    for (name, ids) in
        [("network.geojson", results.chosen_stations()), ("system/network.geojson", of_system)]
    {
        all.extend(ids.map(|ids| (name.to_owned(), network::geojson(study, ids))));
    }
    let layer =
        results.alert_times.as_ref().and_then(|alert_times| coverage_layer(study, alert_times));
    all.extend(layer.map(|layer| ("coverage.geojson".to_owned(), layer)));
    if let Some(found) = results.trade.as_ref().filter(|_| !results.stale.contains(&Entry::Trade)) {
        all.extend(trade::study_files(context, found)?);
    }
    Ok(all)
}

/// Another study's targets lie on another grid, and are given as points.
fn coverage_layer(
    study: &Study,
    AlertTimes { by_target, is_stale, .. }: &AlertTimes,
) -> Option<String> {
    if by_target.len() > MOST_EXPORTED_TARGETS {
        console::warn(&format!(
            "coverage.geojson is not written for more than {MOST_EXPORTED_TARGETS} targets; raise \
             --grid-km, or take the table of targets with --format csv"
        ));
        return None;
    }
    let region = study.region().filter(|_| !is_stale);
    let first_cell = by_target.len().checked_sub(region.map_or(0, |region| region.points))?;
    let (places, cells) = by_target.split_at(first_cell);
    (!by_target.is_empty())
        .then(|| coverage::geojson(places, cells, region.map(|region| &region.grid)))
}

fn write_changed(files: &BTreeMap<PathBuf, String>) -> Result<()> {
    let mut pending = Vec::new();
    for (path, text) in files {
        if !files::read(path).is_ok_and(|known| known == text.as_bytes()) {
            pending.push(Pending::filled(path, |out| out.write_all(text.as_bytes()))?);
        }
    }
    Pending::commit_all(pending)
}
