//! The comparison, in words and charts.

use super::chart::{Chart, Mark, finish};
use super::decision::Decision;
use super::template::Figure;
use crate::Result;
use crate::compare::{Comparison, Contender, ControlRow};
use crate::merit::Coverage;
use crate::pipeline::summary;
use crate::pipeline::summary::system::more;
use crate::pipeline::summary::{named, percent};

/// What the burns of the once-daily pair buy, and at what `fuel`.
fn gain(pair: &Coverage, control: &ControlRow, fuel: &str) -> String {
    match control.mean_seconds_per_day {
        0.0 => format!("Steering gives {} passes against none, for {fuel}", pair.opportunities),
        unsteered_s => {
            let gain = more(pair.seconds_per_day, unsteered_s, "viewing time");
            format!("Steering gives {gain} not steering, for {fuel}")
        }
    }
}

pub(super) fn better(comparison: &Comparison) -> Option<Decision> {
    let km = summary::compare::headline_range_km(comparison)?;
    let contender = |contender: Contender| {
        let fleet =
            comparison.constellations.iter().find(|fleet| fleet.constellation == contender)?;
        Some((fleet, &comparison.rows(contender).find(|row| row.max_range_km == km)?.coverage))
    };
    let (once_pair, once) = contender(Contender::OnceDaily)?;
    let (twice_pair, twice) = contender(Contender::TwiceDaily)?;
    let (reference, today) = contender(Contender::Reference)?;
    let fuel = summary::compare::fuel;
    let mut detail = format!(
        "Over {} days a designed once-daily pair is within {km} km for {:.0} s a day on {}, and a \
         twice-daily pair for {:.0} s on {}.",
        comparison.days,
        once.seconds_per_day,
        fuel(once_pair),
        twice.seconds_per_day,
        fuel(twice_pair)
    );
    let mut rows = comparison.control.iter().flat_map(|control| &control.ranges);
    let control = rows.find(|row| row.max_range_km == km);
    detail.extend(control.map(|row| {
        format!(
            " With no burns the once-daily pair's tracks repeat, so its time is luck: {:.0} s at this \
             fire, {:.0} s on average at other longitudes, and none at {} of them.",
            row.coverage.seconds_per_day,
            row.mean_seconds_per_day,
            percent(row.unseen_share)
        )
    }));
    detail += &format!(
        " Today, {}: {:.0} s, at their own heights, which count for much at this range.",
        named(&reference.satellites),
        today.seconds_per_day
    );
    detail.extend(comparison.warnings.iter().map(|warning| format!(" Warning: {warning}.")));
    let answer = match control {
        Some(control) => gain(once, control, &fuel(once_pair)),
        // Older stored comparisons have no control.
        None => {
            format!("{:.0} s a day within {km} km, for {}", once.seconds_per_day, fuel(once_pair))
        }
    };
    let nominal = if comparison.reference_is_nominal { ", against nominal orbits" } else { "" };
    Some(Decision {
        question: "How much better than today?",
        answer,
        detail,
        confidence: format!(
            "One fire and one span{nominal}; other dates give other figures. The flights leave out {}.",
            comparison.dynamics.leaves_out()
        ),
    })
}

pub(super) fn note(comparison: &Comparison) -> String {
    let mut note = String::new();
    for fleet in &comparison.constellations {
        note +=
            &format!("The {} set: {}. ", fleet.constellation, summary::compare::describe(fleet));
    }
    note.extend(
        comparison.control.iter().map(|_| format!("The control: {}. ", summary::compare::CONTROL)),
    );
    note + &comparison.end_gaps
}

pub(super) fn figures(comparison: Option<&Comparison>) -> Result<Vec<Figure>> {
    let Some(comparison) = comparison else { return Ok(Vec::new()) };
    let chart = |name, caption: &str, y: &str, figure: fn(&Coverage) -> Option<f64>| {
        let mut chart = Chart::new(name, caption, "Range limit (km)", y);
        for (colour, fleet) in comparison.constellations.iter().enumerate() {
            let label = match fleet.constellation {
                Contender::Reference if comparison.reference_is_nominal => {
                    "EO-1 and Aura (nominal)".to_owned()
                }
                Contender::Reference => "reference satellites".to_owned(),
                pair => format!("{pair} pair, {}", summary::compare::fuel(fleet)),
            };
            let rows = comparison.rows(fleet.constellation);
            chart.add(
                &label,
                colour,
                Mark::Dotted,
                rows.filter_map(|row| Some((row.max_range_km, figure(&row.coverage)?))),
            );
        }
        let rows = comparison.control.iter().flat_map(|control| &control.ranges);
        let points = rows.filter_map(|row| Some((row.max_range_km, figure(&row.coverage)?)));
        chart.add("once-daily pair, no burns", 3, Mark::Line, points);
        chart
    };
    let count = format!(
        "How often a satellite comes within range of the fire in {} days.",
        comparison.days
    );
    finish([
        chart("opportunities", &count, "Opportunities (passes)", |coverage| {
            Some(coverage.opportunities as f64)
        }),
        chart(
            "pass-length",
            "How long a pass lasts, on average.",
            "Mean pass (seconds)",
            |coverage| coverage.mean_pass_s,
        ),
        chart(
            "seconds-per-day",
            "The time within range, for all passes together.",
            "Time in range (seconds a day)",
            |coverage| Some(coverage.seconds_per_day),
        ),
    ])
}
