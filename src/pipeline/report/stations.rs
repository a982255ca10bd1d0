//! The charts of a choice of stations for data.

use super::chart::{Chart, Mark, finish};
use super::results::Results;
use super::template::Figure;
use crate::Result;
use crate::pipeline::summary::listed;
use crate::pipeline::{Context, summary};
use crate::siting::{Activity, Case, CurvePoint, Performance, Selection};
use crate::tables::read_schedule;
use crate::time::{self, Time, seconds_between};

/// The stretch of a schedule that is drawn.
const TIMELINE_HOURS: f64 = 12.0;

/// What the chosen network's data costs, if its bookings have prices.
pub(super) fn cost_against_data(selection: &Selection) -> Result<Option<Figure>> {
    let caption = "What data costs through these stations, if the bookings that bring least for their \
                   price are given up first. The cost is that of the stations and of one scenario's bookings.";
    let download = format!("Expected download ({})", summary::site::unit(selection.in_gigabytes));
    let mut chart = Chart::new("cost-against-data", caption, &download, "Total cost");
    let points =
        selection.cost_against_data.iter().map(|one| (one.expected_download, one.total_cost));
    chart.add("these stations", 0, Mark::Line, points);
    let chosen =
        Some(&selection.answer.performance).filter(|_| !selection.cost_against_data.is_empty());
    chart.add("chosen", 1, Mark::Dots, chosen.map(|one| (one.expected_download, one.total_cost())));
    chart.figure()
}

pub(super) fn figures(context: &Context, results: &Results) -> Result<Vec<Figure>> {
    let unit = summary::site::unit(context.study.rates().in_gigabytes);
    let curve = results.site.as_ref().map_or(&[][..], |selection| &selection.curve);
    let limit = if curve.iter().any(|point| point.budget.is_some()) {
        "Budget (cost units)"
    } else {
        "Stations (count)"
    };
    let caption = "What more stations bring down. The vertical axis does not start at zero.";
    let mut value =
        Chart::new("value-by-stations", caption, limit, &format!("Expected download ({unit})"));
    let mut age = Chart::new(
        "age-by-stations",
        "How long the data waits on board.",
        limit,
        "Mean age (minutes)",
    );
    let mut spread = Chart::new(
        "age-distribution",
        "How much of the data arrives within a given age.",
        "Age (minutes)",
        "Share of the data (%)",
    );
    value.from_zero = false;
    let mut add_curve = |label: &str, colour: usize, points: Vec<(f64, &Performance)>| {
        value.add(
            label,
            colour,
            Mark::Dotted,
            points.iter().map(|(x, network)| (*x, network.expected_download)),
        );
        age.add(
            label,
            colour,
            Mark::Dotted,
            points.iter().filter_map(|(x, network)| Some((*x, network.mean_age_min?))),
        );
    };
    fn by_count(cases: &[Case]) -> Vec<(f64, &Performance)> {
        cases.iter().map(|case| (case.count as f64, &case.answer.performance)).collect()
    }
    let limit_of = |point: &CurvePoint| {
        point.budget.or(point.count.map(|count| count as f64)).unwrap_or_default()
    };
    add_curve(
        "best network",
        0,
        curve.iter().map(|point| (limit_of(point), &point.answer.performance)).collect(),
    );
    if let Some(networks) = results.networks.as_ref().filter(|_| curve.is_empty()) {
        add_curve("best for volume", 0, by_count(&networks.volume));
        add_curve("best for fresh data", 1, by_count(&networks.timely));
    }
    let Some(selection) = &results.site else { return finish([value, age]) };
    let chosen = &selection.answer.performance;
    let rival = results.timely_rivals(chosen).next();
    for (colour, network) in std::iter::once(chosen).chain(rival).enumerate() {
        spread.add(
            &listed(&network.stations),
            colour,
            Mark::Line,
            network.age_percentiles_min.iter().zip(1..).map(|(age, k)| (*age, 5.0 * f64::from(k))),
        );
    }
    let path = context.folder.table("schedule");
    let schedule = if crate::files::exists(&path) { read_schedule(&path)? } else { Vec::new() };
    finish([value, age, spread].into_iter().chain(timeline(selection, &schedule)))
}

fn timeline(selection: &Selection, schedule: &[Activity]) -> Option<Chart> {
    let first = schedule.iter().min_by_key(|activity| activity.start)?;
    let origin = time::after(first.start, -900.0);
    let hours = |at: Time| seconds_between(origin, at) / 3600.0;
    // Long enough to show the first download, however late it comes.
    let on_board = || schedule.iter().filter(|activity| activity.satellite == first.satellite);
    let until = on_board()
        .find(|activity| activity.station.is_some())
        .map_or(0.0, |activity| 1.1 * hours(activity.end))
        .max(TIMELINE_HOURS);
    let shown = || on_board().filter(|activity| hours(activity.start) < until);
    // A download that empties the buffer uses only the first part of its segment.
    let end = |activity: &Activity| {
        hours(activity.start)
            + (hours(activity.end) - hours(activity.start))
                * if activity.buffer == 0.0 { activity.time_share } else { 1.0 }
    };
    let caption = format!(
        "The first hours of one scenario, {}, aboard {}, from {}.",
        selection.schedule_scenario,
        first.satellite,
        time::brief(origin)
    );
    let mut chart = Chart::new(
        "timeline",
        caption,
        "Time (hours)",
        &format!("Data on board ({})", summary::site::unit(selection.in_gigabytes)),
    );
    for (label, colour, downloads) in [("collecting", 4, false), ("downloading", 5, true)] {
        chart.add(
            label,
            colour,
            Mark::Bands,
            shown()
                .filter(|activity| activity.station.is_some() == downloads)
                .map(|activity| (hours(activity.start), end(activity))),
        );
    }
    let mut levels = vec![(0.0, 0.0)];
    for activity in shown() {
        let (reached, before) = levels[levels.len() - 1];
        levels.extend([
            (hours(activity.start).max(reached), before),
            (end(activity).max(reached), activity.buffer),
        ]);
    }
    chart.add("buffer", 0, Mark::Line, levels);
    Some(chart)
}
