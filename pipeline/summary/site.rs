//! The siting answer, for people.

use blastoff::networks::{CurvePoint, Selection};
use blastoff::siting::{Answer, Information, Performance};

use super::text::{Table, fields, figure, listed};
use crate::console::Output;

pub fn unit(in_gigabytes: bool) -> &'static str {
    if in_gigabytes { "GB" } else { "units" }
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
        ("Objective", format!("{:.3} ({objective_kind}), {proof}", answer.objective)),
    ];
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
    let mut text = fields(&lines);
    if !selection.curve.is_empty() {
        text += &curve_table(&selection.curve).to_string();
    }
    Output::new(selection, text)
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
