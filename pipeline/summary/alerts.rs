//! Revisit, wait and alert times, for people.

use std::path::Path;

use blastoff::alerts::{ASSUMPTION, Assessment, CurvePoint, Network, Objective, Selection};
use blastoff::coverage::{Figures, Spread};

use super::site::proof;
use super::text::{Table, counted, fields, figure, listed, percent};
use crate::console::Output;

/// More stations than this are counted and not named.
const NAMED_STATIONS: usize = 8;

/// The stations and the relay, in words.
pub fn network(assessment: &Assessment) -> String {
    let stations = match &assessment.stations[..] {
        [one] => one.clone(),
        [first @ .., last] if first.len() < NAMED_STATIONS => {
            format!("{} and {last}", listed(first))
        }
        all => counted(all.len(), "station"),
    };
    match assessment.terms.relay_min {
        Some(minutes) => format!("{stations}, and a relay that takes {minutes} min"),
        None => stations,
    }
}

pub fn times(figures: &Figures) -> Table {
    let row = |(name, spread): (&str, Spread)| {
        let cells = [spread.mean, spread.p50, spread.p95, spread.max].map(|time| figure(time, 1));
        [name.to_owned()].into_iter().chain(cells).collect()
    };
    let rows = [
        ("revisit: from one look to the next", figures.revisit_min),
        ("wait: from a fire's start to a look", figures.wait_min),
        ("alert: from its start to the ground", figures.alert_min),
    ];
    Table::new("Times in minutes", &["", "mean", "median", "95%", "longest"], rows.map(row))
}

/// What a reader must know of the figures, in whole sentences.
pub fn cautions(assessment: &Assessment) -> Vec<String> {
    let Assessment { figures, terms, unseen_targets, targets, synthetic_targets, .. } = assessment;
    let mut cautions = vec![ASSUMPTION.to_owned()];
    if figures.unanswered_share > 0.0 {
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
    let Assessment { figures, terms, satellites, targets, .. } = assessment;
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
    lines.extend([("Looks", looks), ("Reported", in_time(figures, terms.within_min))]);
    format!("{}{}\n{}\n", fields(&lines), times(figures), cautions(assessment).join("\n"))
}

pub fn coverage(assessment: &Assessment, table: &Path) -> Output {
    let text = text(vec![("Stations", network(assessment))], assessment);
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
    Table::new("What more buys", &header, selection.curve.iter().map(row))
}
