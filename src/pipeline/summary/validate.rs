//! A validation, for people.

use super::text::{Table, counted, fields, figure};
use crate::pipeline::Output;
use crate::pipeline::stored::older_method_notice;
use crate::time;
use crate::validate::{Check, DetectionCheck, Discrepancy, SatelliteTally, Unmatched, Validation};

/// Discrepancies listed on the terminal.
const SHOWN: usize = 20;

fn verdict(ok: bool) -> String {
    if ok { "passed" } else { "FAILED" }.to_owned()
}

pub fn checks(validation: &Validation) -> Table {
    let row = |check: &Check| vec![check.name.clone(), verdict(check.ok), check.detail.clone()];
    Table::new("Checks", &["check", "result", "detail"], validation.checks.iter().map(row))
}

fn discrepancies(all: &[Discrepancy]) -> Table {
    let row = |window: &Discrepancy| {
        vec![
            window.kind.to_string(),
            window.satellite.clone(),
            window.site.clone(),
            time::format(window.start),
            time::format(window.end),
            figure(window.edge_error_s, 3),
        ]
    };
    let title = if all.len() > SHOWN {
        "The first discrepancies (--json has more)"
    } else {
        "Discrepancies"
    };
    let header = ["", "satellite", "site", "start", "end", "error, s"];
    Table::new(title, &header, all.iter().take(SHOWN).map(row))
}

/// `older` names the checked tables whose method has been corrected since.
pub fn output(validation: &Validation, older: &[String]) -> Output {
    let Validation { ok, matched, missed, extra, shifted, .. } = *validation;
    let mut lines = vec![
        (
            "Windows",
            format!("{matched} matched, {missed} missed, {extra} extra, {shifted} shifted"),
        ),
        ("Largest edge error", format!("{:.6} s", validation.max_edge_error_s)),
    ];
    lines.extend(older_method_notice(older, "segment").map(|notice| ("Note", notice)));
    let failed = validation.checks.iter().filter(|check| !check.ok).count();
    let all = counted(validation.checks.len(), "check");
    let answer = match failed {
        0 => format!("The tables passed {all}, with {matched} windows matched."),
        _ => format!("The tables FAILED {failed} of {all}."),
    };
    let mut text = format!("{answer}\n\n{}{}", fields(&lines), checks(validation));
    if !validation.discrepancies.is_empty() {
        text += &discrepancies(&validation.discrepancies).to_string();
    }
    Output { ok, ..Output::new(validation, text) }.with_older_methods(older)
}

pub fn detections(check: &DetectionCheck) -> Output {
    let DetectionCheck { ok, detections, matched, missed, tolerance_s, .. } = *check;
    let answer = format!(
        "The check {}: {matched} of {detections} detections are within {tolerance_s} s of a look.",
        verdict(ok)
    );
    let mut lines = vec![("Unmatched", missed.to_string())];
    let in_granule = check.matched_in_granule;
    lines.extend(
        (matched > in_granule).then(|| ("Furthest match", format!("{:.0} s", check.max_offset_s))),
    );
    lines.extend((in_granule > 0).then(|| {
        ("Granules", format!("{in_granule} of the matched are timed at the start of the granule that holds their look"))
    }));
    let tally =
        |SatelliteTally { satellite, swath_km, detections, matched, .. }: &SatelliteTally| {
            vec![
                satellite.clone(),
                swath_km.to_string(),
                detections.to_string(),
                matched.to_string(),
            ]
        };
    let header = ["satellite", "swath, km", "detections", "matched"];
    let mut text = format!("{answer}\n\n{}", fields(&lines));
    text += &Table::new("By satellite", &header, check.satellites.iter().map(tally)).to_string();
    if missed > 0 {
        let is_one_file = check.unmatched.iter().all(|it| it.file == check.unmatched[0].file);
        let row = |detection: &Unmatched| {
            let Unmatched { file, line, .. } = detection;
            vec![
                if is_one_file { line.to_string() } else { format!("{file}:{line}") },
                detection.satellite.clone(),
                time::brief(detection.time),
                figure(detection.latitude_deg, 3),
                figure(detection.longitude_deg, 3),
                figure(detection.offset_s, 0),
            ]
        };
        let title = if missed > SHOWN {
            "The first that do not match (--json has more)"
        } else {
            "Those that do not match"
        };
        let header = ["line", "satellite", "time", "latitude", "longitude", "nearest look, s"];
        text +=
            &Table::new(title, &header, check.unmatched.iter().take(SHOWN).map(row)).to_string();
    }
    Output { ok, ..Output::new(check, text) }
}
