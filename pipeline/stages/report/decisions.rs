//! The answers in plain words, each with how sure it is.

use blastoff::siting::Performance;
use serde::Serialize;

use super::figures::passes;
use super::results::Results;
use crate::console::{counted, figure, listed};
use crate::context::Context;
use crate::stages::compare::{CONSTELLATIONS, Compared};
use crate::stages::design::Designed;
use crate::stages::plan::Planned;
use crate::stages::site::{Sited, summary};

/// The range limit that the headline comparison uses, or the nearest there is.
const HEADLINE_RANGE_KM: f64 = 750.0;

#[derive(Serialize)]
pub(super) struct Decision {
    pub question: &'static str,
    pub answer: String,
    pub detail: String,
    pub confidence: String,
}

pub(super) fn all(context: &Context, results: &Results) -> Vec<Decision> {
    let mut all: Vec<Decision> =
        results.site.iter().map(|sited| stations(context, sited, results)).collect();
    all.extend(orbits(results).into_iter().chain(fuel(results)));
    all.extend(results.plan.iter().map(burns).chain(results.compare.iter().filter_map(better)));
    all.extend(results.validation.iter().map(|own| Decision {
        question: "Can the coverage tables be trusted?",
        answer:
            if own.ok { "Yes, they passed every check" } else { "No, a check failed" }.to_owned(),
        detail: format!(
            "Of {} windows, {} are missed, {} extra and {} shifted.",
            own.matched + own.shifted + own.missed,
            own.missed,
            own.extra,
            own.shifted
        ),
        confidence: format!(
            "An independent scan looked at {} every second.",
            if own.sampled { "a sample of the sites" } else { "every site" }
        ),
    }));
    all
}

fn percent_downloaded(own: &Performance) -> f64 {
    100.0 * own.expected_download / own.expected_collectable.max(1e-300)
}

fn stations(context: &Context, sited: &Sited, results: &Results) -> Decision {
    let (answer, own) = (&sited.answer, &sited.answer.performance);
    let share = percent_downloaded(own);
    let mut detail = format!(
        "That brings down {share:.1}% of the data that can be collected, {} minutes old on average.",
        figure(own.mean_age_min, 0)
    );
    let fresher = results.timely_rivals(own).find(|other| other.mean_age_min < own.mean_age_min);
    if let Some(other) = fresher.filter(|_| sited.objective_kind == "volume") {
        let share = percent_downloaded(other);
        detail += &format!(
            " For fresher data choose {}: {share:.1}%, {} minutes old.",
            listed(&other.stations),
            figure(other.mean_age_min, 0)
        );
    }
    let aim = match &sited.objective_kind[..] {
        "cost" => "cheapest",
        "timely" => "best for fresh data",
        _ => "best for volume",
    };
    let proof = match answer.gap {
        _ if sited.is_given => "Given, not chosen, and valued exactly".to_owned(),
        0.0 => format!("Proved the {aim}, within the limits set,"),
        gap => format!("Proved within {:.3}% of the {aim}, within the limits set,", 100.0 * gap),
    };
    let basis = if results.stale.contains(&"site") {
        "earlier inputs".to_owned()
    } else {
        context.study.describe_targets()
    };
    let ties = if answer.ties.is_empty() { "" } else { " Other networks tie with it." };
    let phases = match &sited.held_out {
        Some(other) => {
            format!("At other orbit phases it brings down {:.1}%.", percent_downloaded(other))
        }
        None => "Another orbit phase may favour another network.".to_owned(),
    };
    Decision {
        question: "Which ground stations?",
        answer: listed(&own.stations),
        detail,
        confidence: format!("{proof} over {basis}.{ties} {phases}"),
    }
}

fn orbits(results: &Results) -> Option<Decision> {
    let first = &results.designs.first()?.design;
    let describe = |own: &Designed| {
        let (design, launch) = (&own.design, &own.design.launch);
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
    let proof = |own: &Designed| match own.design.sampling {
        Some(_) => format!(
            "For two passes, sampling puts it within about {:.1}% of the least fuel.",
            100.0 * own.design.gap.max(5e-4)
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

fn fuel(results: &Results) -> Option<Decision> {
    let figures = |own: &Designed| {
        let worst =
            own.design.budgets.iter().map(|budget| budget.worst_delta_v_m_s).fold(0.0, f64::max);
        (
            own.design.expected_delta_v_m_s / own.design.budgets.len() as f64,
            worst,
            own.propellant_kg.iter().map(|kg| kg[2]).fold(0.0, f64::max),
        )
    };
    let describe = |own: &Designed| {
        let ((mean, worst, kg), days) =
            (figures(own), counted(own.design.collect_days as usize, "day"));
        format!(
            "For {} over {days}: {mean:.0} m/s on average and {worst:.0} at worst, or {kg:.0} kg of propellant on a {} kg satellite.",
            passes(own.design.passes),
            own.dry_mass_kg
        )
    };
    let unserved = results.designs.iter().map(|own| {
        format!("Fires left unserved with {}: {}.", passes(own.design.passes), own.unserved())
    });
    Some(Decision {
        question: "How much fuel?",
        answer: format!(
            "Up to {:.0} m/s a satellite for each fire",
            figures(results.designs.first()?).1
        ),
        detail: results.designs.iter().map(describe).collect::<Vec<_>>().join(" "),
        confidence: unserved.collect::<Vec<_>>().join(" "),
    })
}

fn burns(planned: &Planned) -> Decision {
    let all = || planned.satellites.iter();
    let (count, total) = (
        all().map(|own| own.burns.len()).sum(),
        all().map(|own| own.total_delta_v_m_s).sum::<f64>(),
    );
    let first = all()
        .map(|own| blastoff::time::seconds_between(planned.at, own.overflights[0].time))
        .fold(f64::INFINITY, f64::min);
    let (overflights, miss) = (
        all().map(|own| own.overflights.len()).sum::<usize>(),
        all().map(|own| own.worst_miss_km()).fold(0.0, f64::max),
    );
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

fn better(compared: &Compared) -> Option<Decision> {
    let off = |km: f64| (km - HEADLINE_RANGE_KM).abs();
    let [once, twice, today] = CONSTELLATIONS.map(|name| {
        compared.rows(name).min_by(|a, b| off(a.max_range_km).total_cmp(&off(b.max_range_km)))
    });
    let (km, [once, twice, today]) =
        (once?.max_range_km, [once?, twice?, today?].map(|row| &row.coverage));
    let answer = match today.opportunities {
        0 => format!("{} passes within {km} km, against none", once.opportunities),
        _ => format!(
            "{:.1} times the time within {km} km",
            once.seconds_per_day / today.seconds_per_day
        ),
    };
    let reference = &compared.constellations.last()?.satellites;
    let reference = if reference.len() > 4 {
        counted(reference.len(), "satellite")
    } else {
        reference.join(" and ")
    };
    let detail = format!(
        "Over {} days the once-daily pair is that close for {:.0} s a day and the twice-daily pair for {:.0} s, against {:.0} s for {reference}.",
        compared.days, once.seconds_per_day, twice.seconds_per_day, today.seconds_per_day
    );
    let nominal = if compared.reference_is_nominal { ", against nominal orbits" } else { "" };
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

pub(super) fn unit_note(results: &Results) -> &'static str {
    match results.site.as_ref().map(|sited| summary::unit(sited.in_gigabytes)) {
        Some("units") => {
            "Data is counted in units; at the default rates, one unit is one second of collecting or downloading."
        }
        _ => "",
    }
}

pub(super) fn plan_note(results: &Results) -> String {
    let note = |own: &Planned| {
        format!(
            "For a fire at {} that starts at {}.",
            place(own.fire_latitude_deg, own.fire_longitude_deg),
            blastoff::time::brief(own.at)
        )
    };
    results.plan.as_ref().map(note).unwrap_or_default()
}

pub(super) fn compare_note(results: &Results) -> String {
    let each = results
        .compare
        .iter()
        .flat_map(|own| &own.constellations)
        .map(|own| format!("The {} set: {}. ", own.constellation, own.describe()));
    each.chain(results.compare.iter().map(|own| own.end_gaps.clone())).collect()
}

pub(super) fn validation_note(results: &Results) -> String {
    results
        .validation
        .as_ref()
        .map(|own| format!("The largest edge error is {:.3} ms.", 1e3 * own.max_edge_error_s))
        .unwrap_or_default()
}
