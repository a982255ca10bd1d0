//! The answers in plain words, each with how sure it is.

use blastoff::compare::{Comparison, Contender};
use blastoff::design::SizedDesign;
use blastoff::networks::{ObjectiveKind, Selection};
use blastoff::plan::FleetPlan;
use blastoff::siting::Performance;
use blastoff::time;
use blastoff::validate::Validation;

use super::decision::Decision;
use super::figures::passes;
use super::results::{Results, Watch};
use super::{alerts, trade};
use crate::context::Context;
use crate::stored::Entry;
use crate::summary::{self, counted, figure, listed};

/// The range limit that the headline comparison uses, or the nearest there is.
const HEADLINE_RANGE_KM: f64 = 750.0;

pub(super) fn all(context: &Context, results: &Results) -> Vec<Decision> {
    let how_soon = |watch: &Watch| {
        let flying =
            results.trade.as_ref().filter(|_| watch.is_of_trade).map_or(0, |trade| trade.flying);
        let satellites = watch.assessment.satellites + flying;
        alerts::how_soon(&watch.assessment, satellites, &subject(context, watch.is_stale))
    };
    let of_trade =
        |trade| trade::decision(trade, &subject(context, results.stale.contains(&Entry::Trade)));
    let for_alerts = |selection| {
        alerts::stations(selection, &subject(context, results.stale.contains(&Entry::AlertSite)))
    };
    let all = [
        results.trade.as_ref().map(of_trade),
        results.site.as_ref().map(|selection| stations(context, selection, results)),
        results.alert_site.as_ref().map(for_alerts),
        results.watch.as_ref().map(how_soon),
        orbits(results),
        fuel(results),
        results.plan.as_ref().map(burns),
        results.compare.as_ref().and_then(better),
        results.validation.as_ref().map(trust),
    ];
    all.into_iter().flatten().collect()
}

/// The targets that a result is about.
fn subject(context: &Context, is_stale: bool) -> String {
    if is_stale { "earlier inputs".to_owned() } else { context.study.describe_targets() }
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
    100.0 * network.expected_download / network.expected_collectable.max(1e-300)
}

fn stations(context: &Context, selection: &Selection, results: &Results) -> Decision {
    let (answer, chosen) = (&selection.answer, &selection.answer.performance);
    let share = percent_downloaded(chosen);
    let mut detail = format!(
        "That brings down {share:.1}% of the data that can be collected, {} minutes old on average.",
        figure(chosen.mean_age_min, 0)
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

fn orbits(results: &Results) -> Option<Decision> {
    let first = &results.designs.first()?.design;
    let describe = |sized: &SizedDesign| {
        let (design, launch) = (&sized.design, &sized.design.launch);
        let planes = launch
            .planes_deg
            .iter()
            .map(|plane| format!("{plane:.0}°"))
            .collect::<Vec<_>>()
            .join(", ");
        format!(
            "For {}: {:.0} km, inclined {:.2}°, in planes {planes}.",
            passes(design.passes),
            design.initial_altitude_km,
            launch.inclination_deg
        )
    };
    let proof = |sized: &SizedDesign| match sized.design.sampling {
        Some(_) => format!(
            "For two passes, sampling puts it within about {:.1}% of the least fuel.",
            100.0 * sized.design.gap.max(5e-4)
        ),
        None => "For one pass, proved to need the least fuel on average.".to_owned(),
    };
    Some(Decision {
        question: "Which orbits?",
        answer: format!(
            "{} at {:.0} km",
            counted(first.launch.planes_deg.len(), "satellite"),
            first.initial_altitude_km
        ),
        detail: results.designs.iter().map(describe).collect::<Vec<_>>().join(" "),
        confidence: results.designs.iter().map(proof).collect::<Vec<_>>().join(" "),
    })
}

/// The most that any satellite of a design needs in any scenario.
fn worst_delta_v_m_s(sized: &SizedDesign) -> f64 {
    sized.design.budgets.iter().map(|budget| budget.worst_delta_v_m_s).fold(0.0, f64::max)
}

fn fuel(results: &Results) -> Option<Decision> {
    let describe = |sized: &SizedDesign| {
        let design = &sized.design;
        let days = counted(design.collect_days as usize, "day");
        let mean = design.expected_delta_v_m_s / design.budgets.len() as f64;
        let worst = worst_delta_v_m_s(sized);
        let kg = sized.propellant_kg.iter().map(|[_, _, worst]| *worst).fold(0.0, f64::max);
        format!(
            "For {} over {days}: {mean:.0} m/s on average and {worst:.0} at worst, or {kg:.0} kg \
             of propellant on a {} kg satellite.",
            passes(design.passes),
            sized.dry_mass_kg
        )
    };
    let unserved = |SizedDesign { design, .. }: &SizedDesign| {
        format!(
            "Fires left unserved with {}: {}.",
            passes(design.passes),
            summary::design::unserved(design)
        )
    };
    let worst = worst_delta_v_m_s(results.designs.first()?);
    Some(Decision {
        question: "How much fuel?",
        answer: format!("Up to {worst:.0} m/s a satellite for each fire"),
        detail: results.designs.iter().map(describe).collect::<Vec<_>>().join(" "),
        confidence: results.designs.iter().map(unserved).collect::<Vec<_>>().join(" "),
    })
}

fn burns(planned: &FleetPlan) -> Decision {
    let plans = || planned.satellites.iter();
    let count = plans().map(|plan| plan.burns.len()).sum();
    let total: f64 = plans().map(|plan| plan.total_delta_v_m_s).sum();
    let waits = plans().map(|plan| time::seconds_between(planned.at, plan.overflights[0].time));
    let first = waits.fold(f64::INFINITY, f64::min);
    let overflights: usize = plans().map(|plan| plan.overflights.len()).sum();
    let miss = plans().map(|plan| plan.worst_miss_km()).fold(0.0, f64::max);
    Decision {
        question: "Which burns for one fire?",
        answer: format!("{}, {total:.0} m/s in all", counted(count, "burn")),
        detail: format!(
            "They give {overflights} overflights of the fire at {}, the first {:.0} hours after it starts.",
            place(planned.fire_latitude_deg, planned.fire_longitude_deg),
            first / 3600.0
        ),
        confidence: format!(
            "Flown through a numerical integrator, without drag, the worst miss is {miss:.2} km."
        ),
    }
}

fn better(comparison: &Comparison) -> Option<Decision> {
    let off = |km: f64| (km - HEADLINE_RANGE_KM).abs();
    let headline = |contender| {
        comparison
            .rows(contender)
            .min_by(|a, b| off(a.max_range_km).total_cmp(&off(b.max_range_km)))
    };
    let km = headline(Contender::OnceDaily)?.max_range_km;
    let once = &headline(Contender::OnceDaily)?.coverage;
    let twice = &headline(Contender::TwiceDaily)?.coverage;
    let today = &headline(Contender::Reference)?.coverage;
    let answer = match today.opportunities {
        0 => format!("{} passes within {km} km, against none", once.opportunities),
        _ => {
            let ratio = once.seconds_per_day / today.seconds_per_day;
            // Against a large fleet, a pair's share is small, but it is not nothing.
            let decimals = if ratio < 0.1 { 3 } else { 1 };
            format!("{ratio:.decimals$} times the time within {km} km")
        }
    };
    let reference = &comparison.constellations.last()?.satellites;
    let reference = if reference.len() > 4 {
        counted(reference.len(), "satellite")
    } else {
        reference.join(" and ")
    };
    let detail = format!(
        "Over {} days the once-daily pair is that close for {:.0} s a day and the twice-daily pair for {:.0} s, against {:.0} s for {reference}.",
        comparison.days, once.seconds_per_day, twice.seconds_per_day, today.seconds_per_day
    );
    let nominal = if comparison.reference_is_nominal { ", against nominal orbits" } else { "" };
    Some(Decision {
        question: "How much better than today?",
        answer,
        detail,
        confidence: format!("One fire and one span{nominal}; other dates give other figures."),
    })
}

fn place(latitude: f64, longitude: f64) -> String {
    format!(
        "{}°{} {}°{}",
        latitude.abs(),
        if latitude < 0.0 { 'S' } else { 'N' },
        (longitude.abs() * 1e6).round() / 1e6,
        if longitude < 0.0 { 'W' } else { 'E' }
    )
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

pub(super) fn plan_note(results: &Results) -> String {
    let note = |planned: &FleetPlan| {
        format!(
            "For a fire at {} that starts at {}.",
            place(planned.fire_latitude_deg, planned.fire_longitude_deg),
            time::brief(planned.at)
        )
    };
    results.plan.as_ref().map(note).unwrap_or_default()
}

pub(super) fn compare_note(results: &Results) -> String {
    let Some(comparison) = &results.compare else { return String::new() };
    let mut note = String::new();
    for fleet in &comparison.constellations {
        note +=
            &format!("The {} set: {}. ", fleet.constellation, summary::compare::describe(fleet));
    }
    note + &comparison.end_gaps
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
