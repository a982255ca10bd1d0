//! The siting answer, for people.

use super::text::{Table, fields, figure, joined, listed, percent};
use crate::pipeline::Output;
use crate::siting::{Answer, CurvePoint, Information, ObjectiveKind, Performance, Selection};

pub fn unit(in_gigabytes: bool) -> &'static str {
    if in_gigabytes { "GB" } else { "units" }
}

/// Of what could be collected.
pub fn share_downloaded(performance: &Performance) -> f64 {
    performance.expected_download / performance.expected_collectable.max(1e-300)
}

fn ages(performance: &Performance) -> String {
    format!(
        "{} min on average, {} min at the 95th percentile",
        figure(performance.mean_age_min, 1),
        figure(performance.p95_age_min, 1)
    )
}

pub(super) fn proof(is_given: bool, bound: &str, gap: f64, stopped_early: bool) -> String {
    let stopped = if stopped_early { ", stopped early" } else { "" };
    let distance = format!("bound {bound}, gap {:.4}%{stopped}", 100.0 * gap);
    match (is_given, gap == 0.0) {
        (true, true) => "for the network that was given".to_owned(),
        (true, false) => format!("for the network that was given; {distance}"),
        (false, true) => "proved optimal".to_owned(),
        (false, false) => distance,
    }
}

pub fn output(selection: &Selection) -> Output {
    let Selection { answer, objective_kind, synthetic_targets, .. } = selection;
    let performance = &answer.performance;
    let download = |of: &Performance| {
        let unit = unit(selection.in_gigabytes);
        format!("{:.3} of {:.3} {unit}", of.expected_download, of.expected_collectable)
    };
    let Answer { bound, gap, stopped_early, .. } = *answer;
    let proof = proof(selection.is_given, &figure(bound, 3), gap, stopped_early);
    let mut lines = vec![
        ("Stations", listed(&performance.stations)),
        ("Expected download", format!("{} that could be collected", download(performance))),
        ("Age of the data", ages(performance)),
        ("Worst scenarios", format!("{:.3} on average", performance.worst_tail_value)),
        ("Cost", performance.cost.to_string()),
    ];
    lines.extend(performance.expected_contact_price.map(|price| {
        (
            "Bookings",
            format!("{price:.2} for a scenario on average; the table `contacts` lists them"),
        )
    }));
    lines.push(("Objective", format!("{:.3} ({objective_kind}), {proof}", answer.objective)));
    let is_priced = performance.expected_contact_price.is_some_and(|price| price > 0.0);
    if is_priced && *objective_kind == ObjectiveKind::Cost && performance.worst_tail_value == 0.0 {
        let cause = "the target is a mean over the scenarios, and some get no bookings at all";
        lines.push(("Caution", cause.to_owned()));
    }
    if answer.falls_short {
        let cause = "no network reached the target in the time, and this one came nearest";
        lines.insert(0, ("Falls short", cause.to_owned()));
    }
    lines.extend(answer.ties.iter().map(|network| ("Ties with", listed(network))));
    if let Some(Information { evpi, wait_and_see, vss, mean_value_stations, .. }) =
        &selection.information
    {
        lines.push(("EVPI", format!("{evpi:.3} (wait and see: {wait_and_see:.3})")));
        if let (Some(vss), Some(stations)) = (vss, mean_value_stations) {
            lines.push(("VSS", format!("{vss:.3} (the mean fire picks {})", listed(stations))));
        }
    }
    if let Some(held_out) = &selection.held_out {
        lines.push(("On other phases", format!("{}; age {}", download(held_out), ages(held_out))));
    }
    if *synthetic_targets > 0 {
        lines.push(("Note", format!("{synthetic_targets} of the targets are synthetic fires")));
    }
    let answer = match &performance.stations[..] {
        [] => "No station brings down any data.".to_owned(),
        stations => format!(
            "Through {}, {} of the data that can be collected reaches the ground.",
            joined(stations),
            percent(share_downloaded(performance))
        ),
    };
    let mut text = format!("{answer}\n\n{}", fields(&lines));
    if !selection.curve.is_empty() {
        text += &curve_table(&selection.curve).to_string();
    }
    Output::new(selection, text)
}

/// Where the time limit came before the tables were made.
pub fn without_tables(has_windows: bool) -> Output {
    let (reached, kept) = match has_windows {
        true => ("segment", "The windows are stored, and the next run goes on from them."),
        false => ("access", "It was still finding the windows."),
    };
    let json = serde_json::json!({"stations": [], "stopped_early": true, "stopped_in": reached});
    let text =
        format!("No stations were chosen: the time limit came before the tables were made. {kept}");
    Output::new(&json, text + " Give it longer with --time-limit.")
}

pub fn curve_table(curve: &[CurvePoint]) -> Table {
    let row = |point: &CurvePoint| {
        let performance = &point.answer.performance;
        let limit = point.count.map_or_else(|| figure(point.budget, 2), |count| count.to_string());
        vec![
            limit,
            figure(point.answer.objective, 3),
            figure(performance.mean_age_min, 1),
            figure(performance.cost, 2),
            figure(100.0 * point.answer.gap, 3),
            listed(&performance.stations),
        ]
    };
    let limit = if curve.iter().all(|point| point.count.is_some()) { "count" } else { "budget" };
    Table::new(
        "What more buys",
        &[limit, "value", "mean age, min", "cost", "gap, %", "stations"],
        curve.iter().map(row),
    )
}
