//! The answers in plain words, each with how sure it is.

use super::decision::Decision;
use super::results::{AlertTimes, Results};
use super::{alerts, compare, design, hindcast, plan, trade};
use crate::pipeline::summary::{figure, listed};
use crate::pipeline::{Context, Entry, summary};
use crate::siting::{ObjectiveKind, Performance, Selection};
use crate::validate::Validation;

/// Each after the satellites that it is about.
pub(super) fn all(context: &Context, results: &Results) -> Vec<(String, Decision)> {
    let how_soon = |alert_times: &AlertTimes| {
        let satellites = match results.trade.as_ref().filter(|_| alert_times.is_of_trade) {
            Some(trade) => {
                let count = alert_times.assessment.satellites + trade.flying;
                format!("the trade study's {}", summary::counted(count, "satellite"))
            }
            None => whose(context, alert_times.is_stale),
        };
        let of_all = alerts::how_soon(
            &alert_times.assessment,
            &satellites,
            &subject(context, alert_times.is_stale),
        );
        let of_both = |text: &str| {
            text.replace("of fires", "of fires and storms")
                .replace("all fires", "all fires and storms")
        };
        let decision = match alert_times.of_fires_alone() {
            Some(answer) => {
                let detail = format!(
                    "With the storms, {}. {}",
                    of_both(&of_all.answer),
                    of_both(&of_all.detail)
                );
                Decision { answer, detail, ..of_all }
            }
            None => of_all,
        };
        (format!("For {satellites}, with no burns"), decision)
    };
    let of_trade =
        |trade| trade::decision(trade, &subject(context, results.stale.contains(&Entry::Trade)));
    let for_alerts = |selection| {
        let is_stale = results.stale.contains(&Entry::AlertSite);
        alerts::stations(selection, &whose(context, is_stale), &subject(context, is_stale))
    };
    let about = |whose: &str, decision: Option<Decision>| Some((whose.to_owned(), decision?));
    let of_study =
        |entry| format!("For {}, with no burns", whose(context, results.stale.contains(&entry)));
    let of_designs = "For the dissertation's designs, with no stations";
    let all = [
        about("For the trade study", results.trade.as_ref().map(of_trade)),
        about(
            &of_study(Entry::Site),
            results.site.as_ref().map(|selection| stations(context, selection, results)),
        ),
        about(&of_study(Entry::AlertSite), results.alert_site.as_ref().map(for_alerts)),
        results.alert_times.as_ref().map(how_soon),
        about(of_designs, design::orbits(&results.designs)),
        about(of_designs, design::fuel(&results.designs)),
        about(of_designs, results.plan.as_ref().map(plan::burns)),
        about(of_designs, results.compare.as_ref().and_then(compare::better)),
        about("Checks", results.validation.as_ref().map(trust)),
        about("Checks", results.hindcast.as_ref().map(hindcast::decision)),
    ];
    all.into_iter().flatten().collect()
}

/// The targets that a result is about.
fn subject(context: &Context, is_stale: bool) -> String {
    if is_stale { "earlier inputs".to_owned() } else { context.study.describe_targets() }
}

/// The satellites that a result of the study is about.
fn whose(context: &Context, is_stale: bool) -> String {
    if is_stale {
        return "an earlier study's satellites".to_owned();
    }
    let names = context.study.satellites().iter().map(|satellite| satellite.name().to_owned());
    format!("the study's {}", summary::named(&names.collect::<Vec<_>>()))
}

fn trust(validation: &Validation) -> Decision {
    let Validation { ok, matched, missed, extra, shifted, sampled, .. } = *validation;
    let windows = matched + shifted + missed;
    let scanned = if sampled { "a sample of the sites" } else { "every site" };
    Decision {
        question: "Can the coverage tables be trusted?",
        answer: if ok { "Yes, they passed every check" } else { "No, a check failed" }.to_owned(),
        detail: format!(
            "Of {windows} windows, {missed} are missed, {extra} extra and {shifted} shifted."
        ),
        confidence: format!("An independent scan looked at {scanned} every second."),
    }
}

fn percent_downloaded(network: &Performance) -> f64 {
    100.0 * summary::site::share_downloaded(network)
}

fn stations(context: &Context, selection: &Selection, results: &Results) -> Decision {
    let (answer, chosen) = (&selection.answer, &selection.answer.performance);
    let share = percent_downloaded(chosen);
    let mut detail = format!(
        "That brings down {share:.1}% of the data that {} can collect, {} minutes old on average.",
        whose(context, results.stale.contains(&Entry::Site)),
        figure(chosen.mean_age_min, 0)
    );
    let price = chosen.expected_contact_price.filter(|price| *price > 0.0);
    detail.extend(price.map(|price| {
        format!(" Its bookings cost {price:.0} for a scenario, and its stations {}.", chosen.cost)
    }));
    detail.extend(
        answer
            .falls_short
            .then_some(" It falls short of the target, since the search was stopped."),
    );
    let fresher =
        results.timely_rivals(chosen).find(|other| other.mean_age_min < chosen.mean_age_min);
    if let Some(other) = fresher.filter(|_| selection.objective_kind == ObjectiveKind::Volume) {
        let share = percent_downloaded(other);
        detail += &format!(
            " For fresher data choose {}: {share:.1}%, {} minutes old.",
            listed(&other.stations),
            figure(other.mean_age_min, 0)
        );
    }
    let aim = match selection.objective_kind {
        ObjectiveKind::Cost => "cheapest",
        ObjectiveKind::Timely => "best for fresh data",
        _ => "best for volume",
    };
    let proof = match answer.gap {
        0.0 if selection.is_given => "Given, not chosen, and valued exactly".to_owned(),
        gap if selection.is_given => format!(
            "Given, not chosen, with schedules proved within {:.3}% of the best",
            100.0 * gap
        ),
        0.0 => format!("Proved the {aim}, within the limits set,"),
        gap => format!("Proved within {:.3}% of the {aim}, within the limits set,", 100.0 * gap),
    };
    let basis = subject(context, results.stale.contains(&Entry::Site));
    let ties = if answer.ties.is_empty() { "" } else { " Other networks tie with it." };
    let phases = match &selection.held_out {
        Some(other) => {
            format!("At other orbit phases it brings down {:.1}%.", percent_downloaded(other))
        }
        None => "Another orbit phase may favour another network.".to_owned(),
    };
    Decision {
        question: "Which ground stations?",
        answer: listed(&chosen.stations),
        detail,
        confidence: format!("{proof} over {basis}.{ties} {phases}"),
    }
}

pub(super) fn stations_note(results: &Results) -> String {
    let left_out = results.networks.as_ref().map(summary::networks::left_out).unwrap_or_default();
    format!("{} {left_out}", unit_note(results)).trim().to_owned()
}

fn unit_note(results: &Results) -> &'static str {
    match results.site.as_ref().map(|selection| summary::site::unit(selection.in_gigabytes)) {
        Some("units") => {
            "Data is counted in units; at the default rates, one unit is one second of collecting or downloading."
        }
        _ => "",
    }
}

pub(super) fn validation_note(results: &Results) -> String {
    results
        .validation
        .as_ref()
        .map(|validation| {
            format!("The largest edge error is {:.3} ms.", 1e3 * validation.max_edge_error_s)
        })
        .unwrap_or_default()
}
