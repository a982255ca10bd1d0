//! Revisit, wait and alert times, for people.

use std::path::Path;

use super::losses;
use super::site::proof;
use super::text::{Table, counted, duration, fields, figure, joined, listed, percent};
use crate::coverage::{ASSUMPTION, Assessment, Figures, Spread};
use crate::pipeline::Output;
use crate::siting::alerts::{CurvePoint, Network, Objective, Selection};

/// More stations than this are counted and not named.
const NAMED_STATIONS: usize = 8;

/// The stations and the relay, in words.
pub fn network(assessment: &Assessment) -> String {
    let stations = match &assessment.stations[..] {
        all if (1..=NAMED_STATIONS).contains(&all.len()) => joined(all),
        all => counted(all.len(), "station"),
    };
    match assessment.terms.relay_min {
        Some(minutes) => format!("{stations}, and a relay that takes {minutes} min"),
        None => stations,
    }
}

/// A percentile of a wait or an alert. Under a model of detection, one that falls among the
/// unanswered fires has no time.
pub fn percentile(minutes: Option<f64>) -> String {
    minutes.map_or_else(|| "not within the follow-up".to_owned(), |minutes| figure(minutes, 1))
}

pub fn times(Assessment { figures, sampled_fires, .. }: &Assessment) -> Table {
    let Spread { mean, p50, p95, max, .. } = figures.revisit_min;
    let revisits = [mean, p50, p95, max].map(|time| figure(time, 1));
    let of_fires = |Spread { mean, p50, p95, max, .. }: Spread| {
        let at_least = if max.is_none() { "over " } else { "" };
        [
            format!("{at_least}{}", figure(mean, 1)),
            percentile(p50),
            percentile(p95),
            percentile(max),
        ]
    };
    let wait = match sampled_fires {
        None => "wait: from a fire's start to a look",
        Some(_) => "wait: from a fire's start to detection",
    };
    let rows = [
        ("revisit: from one look to the next", revisits),
        (wait, of_fires(figures.wait_min)),
        ("alert: from its start to the ground", of_fires(figures.alert_min)),
    ];
    let row =
        |(name, cells): (&str, [String; 4])| [name.to_owned()].into_iter().chain(cells).collect();
    Table::new("Times in minutes", &["", "mean", "median", "95%", "longest"], rows.map(row))
}

/// "39.7% of fires are reported within 60 minutes".
pub fn share_in_time(Assessment { figures, terms, .. }: &Assessment) -> String {
    let (share, within) = (percent(figures.alerted_within_share), duration(terms.within_min));
    format!("{share} of fires are reported within {within}")
}

/// How sure the share is, in a sentence, if it comes from drawn fires.
pub fn sampling(assessment: &Assessment) -> Option<String> {
    Some(format!(
        "The figures are from {} drawn fires; the share's standard error is {:.2} points.",
        assessment.sampled_fires?,
        100.0 * assessment.figures.breakdown?.standard_error
    ))
}

/// What a reader must know of the figures, in whole sentences.
pub fn cautions(assessment: &Assessment) -> Vec<String> {
    let Assessment { figures, terms, unseen_targets, targets, synthetic_targets, .. } = assessment;
    let mut cautions = match sampling(assessment) {
        Some(sampling) => vec![assessment.assumption.clone(), sampling],
        None => vec![format!(
            "{ASSUMPTION} In place of that perfect detection, --cloud, --sensor or --least-power-mw, \
             and --starts afternoon give realistic figures."
        )],
    };
    if figures.unanswered_share > 0.0 && assessment.sampled_fires.is_some() {
        cautions.push(format!(
            "Even {} hours after the span, {} of fires are unreported. The means cut their times \
             off there, and so say little.",
            terms.follow_hours,
            percent(figures.unanswered_share)
        ));
    } else if figures.unanswered_share > 0.0 {
        cautions.push(format!(
            "Even {} hours after the span, {} of fires are unreported. Their times are cut off \
             there, so the wait and alert figures are lower bounds.",
            terms.follow_hours,
            percent(figures.unanswered_share)
        ));
    }
    if *unseen_targets > 0 {
        cautions.push(format!(
            "No look inside the span reaches {unseen_targets} of the {}, which revisit leaves out.",
            counted(*targets, "target")
        ));
    }
    if *synthetic_targets > 0 {
        cautions.push(format!("{synthetic_targets} of the targets are synthetic fires."));
    }
    cautions
}

fn in_time(figures: &Figures, within_min: f64) -> String {
    format!("{} of fires within {within_min} min", percent(figures.alerted_within_share))
}

/// The `lines`, and then the figures with their cautions.
fn text(mut lines: Vec<(&str, String)>, assessment: &Assessment) -> String {
    let Assessment { figures, satellites, targets, .. } = assessment;
    let phases = match assessment.phases {
        1 => String::new(),
        phases => format!(", in {phases} orbit phases together"),
    };
    let looks = format!(
        "{} by {} at {}{phases}",
        figures.looks,
        counted(*satellites, "satellite"),
        counted(*targets, "target")
    );
    lines.push(("Looks", looks));
    lines.extend(area_seen(assessment).map(|words| ("Area seen", words)));
    let lost = losses::table(assessment).map(|table| table.to_string()).unwrap_or_default();
    let remarks: Vec<String> =
        losses::ceiling(assessment).into_iter().chain(cautions(assessment)).collect();
    let (answer, times) = (share_in_time(assessment), times(assessment));
    let answer = format!("Through {}, {answer}.", network(assessment));
    format!("{answer}\n\n{}{lost}{times}\n{}\n", fields(&lines), remarks.join("\n"))
}

/// How soon half, most and all of the region have had a look.
fn area_seen(Assessment { area_seen, .. }: &Assessment) -> Option<String> {
    let last = area_seen.last()?;
    let reached = |share: f64| {
        let point = area_seen.iter().find(|point| point.share >= share)?;
        Some(format!("{:.0}% within {}", 100.0 * share, duration(point.minutes)))
    };
    let mut parts: Vec<String> = [0.5, 0.9, 1.0].into_iter().filter_map(reached).collect();
    parts.extend((last.share < 1.0).then(|| format!("{} in the whole span", percent(last.share))));
    Some(parts.join(", "))
}

pub fn coverage(assessment: &Assessment, table: &Path) -> Output {
    let text = text(Vec::new(), assessment);
    Output::new(assessment, format!("{text}Each target's figures are in {}", table.display()))
}

/// Shares need more decimals than minutes do.
fn decimals(objective: Objective) -> usize {
    if objective == Objective::Alert { 3 } else { 5 }
}

pub fn selection(selection: &Selection) -> Output {
    let Selection { network, objective_kind, assessment, .. } = selection;
    let Network { objective, bound, gap, stopped_early, .. } = *network;
    let decimals = decimals(*objective_kind);
    let proof = proof(selection.is_given, &figure(bound, decimals), gap, stopped_early);
    let meaning = match objective_kind {
        Objective::Alert => "mean alert in minutes",
        _ => "share alerted in time",
    };
    let proof = match selection.chosen_on_fires {
        Some(fires) => format!(
            "{proof}, for a sample of {fires} fires; the other figures are from a fresh one"
        ),
        None => proof,
    };
    let mut lines = vec![
        ("Stations", listed(&assessment.stations)),
        ("Cost", network.cost.to_string()),
        ("Objective", format!("{objective:.decimals$} ({meaning}), {proof}")),
    ];
    lines.extend(network.ties.iter().map(|stations| ("Ties with", listed(stations))));
    lines.extend(assessment.terms.relay_min.map(|minutes| ("Relay", format!("{minutes} min"))));
    if let Some(held_out) = &selection.held_out {
        let (mean, share) =
            (figure(held_out.alert_min.mean, 1), in_time(held_out, assessment.terms.within_min));
        lines.push(("On other phases", format!("mean alert {mean} min; {share}")));
    }
    let mut text = text(lines, assessment);
    if !selection.curve.is_empty() {
        text += &curve_table(selection).to_string();
    }
    Output::new(selection, text)
}

/// What the objective is called on an axis or over a column.
pub fn objective_name(selection: &Selection) -> String {
    match selection.objective_kind {
        Objective::Alert => "mean alert, min".to_owned(),
        _ => format!("share within {} min", selection.assessment.terms.within_min),
    }
}

pub fn curve_table(selection: &Selection) -> Table {
    let row = |CurvePoint { count, budget, stations, network, .. }: &CurvePoint| {
        vec![
            count.map_or_else(|| figure(*budget, 2), |count| count.to_string()),
            figure(network.objective, decimals(selection.objective_kind)),
            figure(network.cost, 2),
            figure(100.0 * network.gap, 3),
            listed(stations),
        ]
    };
    let limit =
        if selection.curve.iter().all(|point| point.count.is_some()) { "count" } else { "budget" };
    let header = [limit, &objective_name(selection), "cost", "gap, %", "stations"];
    let title = match selection.chosen_on_fires {
        Some(_) => "What more buys, on the sample that it was chosen on",
        None => "What more buys",
    };
    Table::new(title, &header, selection.curve.iter().map(row))
}
