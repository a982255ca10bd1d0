//! The sweep's tables, for people.

use super::text::{Table, figure, listed, one_after_another};
use crate::pipeline::Output;
use crate::siting::{Answer, Case, Existing, Networks};

/// The stations, with a word on ties and on any gap.
fn verdict(answer: &Answer) -> String {
    let mut text = listed(&answer.performance.stations);
    match answer.ties.len() {
        0 => {}
        1 => text += " (ties with 1 other)",
        // The list ends at five, though more may tie.
        5 => text += " (many tie)",
        count => text += &format!(" (ties with {count} others)"),
    }
    if answer.gap > 0.0 {
        text += &format!(" (gap {:.3}%)", 100.0 * answer.gap);
    }
    text
}

fn plain_row(case: &Case) -> Vec<String> {
    let Case { count, buffer, answer, .. } = case;
    vec![count.to_string(), buffer.to_string(), figure(answer.objective, 3), verdict(answer)]
}

fn row_with_information(case: &Case) -> Vec<String> {
    let figures = match &case.information {
        Some(information) => {
            [Some(information.wait_and_see), Some(information.evpi), information.vss]
        }
        None => [None; 3],
    };
    let mut row = plain_row(case);
    row.splice(3..3, figures.map(|value| figure(value, 3)));
    row
}

fn existing_row(existing: &Existing) -> Vec<String> {
    let (best, download) = (existing.best_download, existing.performance.expected_download);
    vec![
        existing.buffer.to_string(),
        figure(best, 3),
        figure(download, 3),
        figure(best - download, 3),
    ]
}

fn age_row(case: &Case, objective: &str) -> Vec<String> {
    let performance = &case.answer.performance;
    vec![
        case.count.to_string(),
        objective.to_owned(),
        figure(performance.expected_download, 3),
        figure(performance.mean_age_min, 1),
        figure(performance.p95_age_min, 1),
        verdict(&case.answer),
    ]
}

pub fn tables(networks: &Networks) -> Vec<Table> {
    let subject = &networks.subject;
    let existing = networks.existing.first().map(|row| listed(&row.performance.stations));
    let existing = existing.unwrap_or_default();
    let paired = networks.volume.iter().zip(&networks.timely);
    let mut tables = vec![
        Table::new(
            &format!("Best networks for {subject} (as Tables 5.2, 5.4 and 5.5)"),
            &["count", "buffer", "download", "wait and see", "EVPI", "VSS", "stations"],
            networks.fires.iter().map(row_with_information),
        ),
        Table::new(
            &format!("Best networks for {subject} with the storms (as Table 5.6)"),
            &["count", "buffer", "download", "stations"],
            networks.fires_and_storms.iter().map(plain_row),
        ),
        Table::new(
            &format!("{existing} against as many candidates, for {subject} (as Table 5.7)"),
            &["buffer", "best download", "existing", "difference"],
            networks.existing.iter().map(existing_row),
        ),
        Table::new(
            &format!("The best stations to add, for {subject} (as Table 5.8)"),
            &["added", "buffer", "download", "stations"],
            networks.additions.iter().map(plain_row),
        ),
        Table::new(
            "The most data against the freshest, for all targets",
            &["count", "objective", "download", "mean age, min", "95th, min", "stations"],
            paired.flat_map(|(volume, timely)| {
                [age_row(volume, "volume"), age_row(timely, "timely")]
            }),
        ),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
}

/// A sentence on what there was no time for, or nothing.
pub fn left_out(networks: &Networks) -> String {
    if networks.left_out.is_empty() {
        return String::new();
    }
    format!(
        "Left out for lack of time (a longer --time-limit gives more): {}.",
        networks.left_out.join("; ")
    )
}

pub fn output(networks: &Networks) -> Output {
    let mut text = one_after_another(&tables(networks));
    if !networks.left_out.is_empty() {
        text += &format!("\n{}\n", left_out(networks));
    }
    Output::new(networks, text)
}
