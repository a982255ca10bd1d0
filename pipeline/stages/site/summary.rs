//! The siting answer, for people.

use blastoff::siting::Performance;

use super::{CurvePoint, Sited};
use crate::console::{Output, Table, fields, figure, listed};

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

pub fn output(sited: &Sited) -> Output {
    let (answer, own, unit) = (&sited.answer, &sited.answer.performance, unit(sited.in_gigabytes));
    let proof = match answer.gap {
        _ if sited.is_given => "for the network that was given".to_owned(),
        0.0 => "proved optimal".to_owned(),
        gap => format!(
            "bound {:.3}, gap {:.4}%{}",
            answer.bound,
            100.0 * gap,
            if answer.stopped_early { ", stopped early" } else { "" }
        ),
    };
    let mut lines = vec![
        ("Stations", listed(&own.stations)),
        (
            "Expected download",
            format!(
                "{:.3} of {:.3} {unit} that could be collected",
                own.expected_download, own.expected_collectable
            ),
        ),
        ("Age of the data", ages(own)),
        ("Worst scenarios", format!("{:.3} on average", own.worst_tail_value)),
        ("Cost", own.cost.to_string()),
        ("Objective", format!("{:.3} ({}), {proof}", answer.objective, sited.objective_kind)),
    ];
    lines.extend(answer.ties.iter().map(|network| ("Ties with", listed(network))));
    if let Some(information) = &sited.information {
        lines.push((
            "EVPI",
            format!("{:.3} (wait and see: {:.3})", information.evpi, information.wait_and_see),
        ));
        lines.extend(information.vss.zip(information.mean_value_stations.as_ref()).map(
            |(vss, naive)| ("VSS", format!("{vss:.3} (the mean fire picks {})", listed(naive))),
        ));
    }
    if let Some(other) = &sited.held_out {
        lines.push((
            "On other phases",
            format!(
                "{:.3} of {:.3} {unit}; age {}",
                other.expected_download,
                other.expected_collectable,
                ages(other)
            ),
        ));
    }
    if sited.synthetic_targets > 0 {
        lines.push((
            "Note",
            format!("{} of the targets are synthetic fires", sited.synthetic_targets),
        ));
    }
    let mut text = fields(&lines);
    if !sited.curve.is_empty() {
        text += &curve_table(&sited.curve).to_string();
    }
    Output::new(sited, text)
}

pub fn curve_table(curve: &[CurvePoint]) -> Table {
    let row = |point: &CurvePoint| {
        let own = &point.answer.performance;
        let limit = point.count.map_or_else(|| figure(point.budget, 2), |count| count.to_string());
        vec![
            limit,
            figure(point.answer.objective, 3),
            figure(own.mean_age_min, 1),
            figure(own.cost, 2),
            figure(100.0 * point.answer.gap, 3),
            listed(&own.stations),
        ]
    };
    let limit = if curve.iter().all(|point| point.count.is_some()) { "count" } else { "budget" };
    Table::new(
        "What more buys",
        &[limit, "value", "mean age, min", "cost", "gap, %", "stations"],
        curve.iter().map(row),
    )
}
