//! What each chart shows.

use blastoff::Result;
use blastoff::coverage::Coverage;
use blastoff::earth::RADIUS_KM;
use blastoff::orbit::Ephemeris;
use blastoff::siting::{Activity, Performance};
use blastoff::tables::{read_ephemerides, read_schedule};
use blastoff::time::{self, Time, seconds_between};

use super::Figure;
use super::chart::{Chart, Mark, Points};
use super::results::Results;
use crate::console::listed;
use crate::context::Context;
use crate::stages::compare::CONSTELLATIONS;
use crate::stages::networks::Case;
use crate::stages::site::{Sited, summary};

/// The stretch of a schedule that is drawn.
const TIMELINE_HOURS: f64 = 12.0;
/// More lines than this cannot be told apart.
const MOST_SATELLITES: usize = 6;

pub(super) fn passes(count: u32) -> &'static str {
    if count == 1 { "one pass a day" } else { "two passes a day" }
}

fn finish(charts: impl IntoIterator<Item = Chart>) -> Result<Vec<Figure>> {
    charts.into_iter().filter_map(|chart| chart.figure().transpose()).collect()
}

pub(super) fn stations(context: &Context, results: &Results) -> Result<Vec<Figure>> {
    let unit = summary::unit(context.study.rates.in_gigabytes);
    let curve = results.site.as_ref().map_or(&[][..], |sited| &sited.curve);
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
            points.iter().map(|(x, own)| (*x, own.expected_download)),
        );
        age.add(
            label,
            colour,
            Mark::Dotted,
            points.iter().filter_map(|(x, own)| Some((*x, own.mean_age_min?))),
        );
    };
    fn by_count(cases: &[Case]) -> Vec<(f64, &Performance)> {
        cases.iter().map(|case| (case.count as f64, &case.answer.performance)).collect()
    }
    let limit_of = |point: &crate::stages::site::CurvePoint| {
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
    let Some(sited) = &results.site else { return finish([value, age]) };
    let chosen = &sited.answer.performance;
    let rival = results.timely_rivals(chosen).next();
    for (colour, own) in std::iter::once(chosen).chain(rival).enumerate() {
        spread.add(
            &listed(&own.stations),
            colour,
            Mark::Line,
            own.age_percentiles_min.iter().zip(1..).map(|(age, k)| (*age, 5.0 * f64::from(k))),
        );
    }
    let path = context.folder.table("schedule");
    let schedule = if path.exists() { read_schedule(&path)? } else { Vec::new() };
    finish([value, age, spread].into_iter().chain(timeline(sited, &schedule)))
}

fn timeline(sited: &Sited, schedule: &[Activity]) -> Option<Chart> {
    let first = schedule.iter().min_by_key(|own| own.start)?;
    let origin = time::after(first.start, -900.0);
    let hours = |at: Time| seconds_between(origin, at) / 3600.0;
    // Long enough to show the first download, however late it comes.
    let own = || schedule.iter().filter(|own| own.satellite == first.satellite);
    let until = own()
        .find(|own| own.station.is_some())
        .map_or(0.0, |own| 1.1 * hours(own.end))
        .max(TIMELINE_HOURS);
    let shown = || own().filter(|own| hours(own.start) < until);
    // A download that empties the buffer uses only the first part of its segment.
    let end = |own: &Activity| {
        hours(own.start)
            + (hours(own.end) - hours(own.start))
                * if own.buffer == 0.0 { own.time_share } else { 1.0 }
    };
    let caption = format!(
        "The first hours of one scenario, {}, aboard {}, from {}.",
        sited.schedule_scenario,
        first.satellite,
        time::brief(origin)
    );
    let mut chart = Chart::new(
        "timeline",
        caption,
        "Time (hours)",
        &format!("Data on board ({})", summary::unit(sited.in_gigabytes)),
    );
    for (label, colour, downloads) in [("collecting", 4, false), ("downloading", 5, true)] {
        chart.add(
            label,
            colour,
            Mark::Bands,
            shown()
                .filter(|own| own.station.is_some() == downloads)
                .map(|own| (hours(own.start), end(own))),
        );
    }
    let mut levels = vec![(0.0, 0.0)];
    for own in shown() {
        let (reached, before) = levels[levels.len() - 1];
        levels
            .extend([(hours(own.start).max(reached), before), (end(own).max(reached), own.buffer)]);
    }
    chart.add("buffer", 0, Mark::Line, levels);
    Some(chart)
}

pub(super) fn fuel(results: &Results) -> Result<Vec<Figure>> {
    let caption =
        "The ΔV that covers a given share of the fires, for the satellite that needs most.";
    let mut spread = Chart::new(
        "fuel-by-scenario",
        caption,
        "ΔV of one satellite (m/s)",
        "Share of scenarios (%)",
    );
    let caption = "A faster response costs more. The first overflight follows within a day of the transition.";
    let mut response = Chart::new(
        "fuel-by-response",
        caption,
        "Transition time (hours)",
        "Mean ΔV of one satellite (m/s)",
    );
    let caption = "The least possible fuel for two passes lies between these two estimates, shown with their 95% intervals.";
    let mut bounds = Chart::new("sampling-bounds", caption, "", "Cost (minutes of period)");
    (bounds.from_zero, bounds.categories) =
        (false, vec!["lower bound".to_owned(), "upper bound".to_owned()]);
    for design in results.designs.iter().map(|own| &own.design) {
        let (label, colour, fleet) = (
            format!("{}, {} days", passes(design.passes), design.collect_days),
            design.passes as usize - 1,
            design.budgets.len() as f64,
        );
        let most =
            |k: usize| design.budgets.iter().map(|own| own.percentiles_m_s[k]).fold(0.0, f64::max);
        spread.add(&label, colour, Mark::Line, (0..=20).map(|k| (most(k), 5.0 * k as f64)));
        let point = |own: &blastoff::design::Response| {
            (own.transition_hours, own.expected_delta_v_m_s / fleet)
        };
        response.add(&label, colour, Mark::Dotted, design.response.iter().map(point));
        for (x, own) in
            design.sampling.iter().flat_map(|both| [(0.0, both.lower), (1.0, both.upper)])
        {
            bounds.add(
                if x == 0.0 { "95% interval" } else { "" },
                0,
                Mark::Line,
                [(x, own.low), (x, own.high)],
            );
            bounds.add(if x == 0.0 { "mean" } else { "" }, 0, Mark::Dots, [(x, own.mean)]);
        }
    }
    let short = results.designs.iter().flat_map(|own| {
        own.design.response.iter().map(|row| (row, own.design.budgets.len() as f64))
    });
    let short = short
        .filter(|(row, _)| row.unserved_share > 0.0)
        .map(|(row, fleet)| (row.transition_hours, row.expected_delta_v_m_s / fleet));
    response.add("some fires unserved", 3, Mark::Dots, short);
    finish([spread, response, bounds])
}

/// The mean height above the equatorial radius over each revolution, against days from `origin`.
fn mean_altitudes(flight: &Ephemeris, origin: Time) -> Points {
    let states: Vec<_> = flight.arcs().flatten().collect();
    let revolutions: Vec<_> = states
        .chunk_by(|(_, a), (_, b)| !(a.position_km[2] < 0.0 && b.position_km[2] >= 0.0))
        .collect();
    let mean = |all: &&[(Time, blastoff::orbit::State)]| {
        let heights = all.iter().map(|(_, state)| {
            state.position_km.iter().map(|x| x * x).sum::<f64>().sqrt() - RADIUS_KM
        });
        (
            seconds_between(origin, all[all.len() / 2].0) / 86_400.0,
            heights.sum::<f64>() / all.len() as f64,
        )
    };
    revolutions.iter().map(mean).collect()
}

pub(super) fn plan(context: &Context, results: &Results) -> Result<Vec<Figure>> {
    let path = context.folder.table("plan-ephemeris");
    let Some(planned) = results.plan.as_ref().filter(|_| path.exists()) else {
        return Ok(Vec::new());
    };
    let days = |at: Time| seconds_between(planned.at, at) / 86_400.0;
    let until = planned
        .satellites
        .iter()
        .filter_map(|own| own.burns.last())
        .map(|burn| days(burn.time))
        .fold(3.0, f64::max)
        + 2.0;
    let caption = "Each satellite changes its height to drift into step with the fire, then holds the repeat orbit. Shown until the burns are over.";
    let mut altitude = Chart::new(
        "plan-altitude",
        caption,
        "Time since the fire started (days)",
        "Mean altitude (km)",
    );
    let mut burns = Chart::new(
        "plan-burns",
        "Each burn, positive along the direction of flight.",
        "Time since the fire started (days)",
        "ΔV (m/s)",
    );
    altitude.from_zero = false;
    for (colour, (own, (_, flight))) in
        planned.satellites.iter().zip(read_ephemerides(&path)?).take(MOST_SATELLITES).enumerate()
    {
        altitude.add(
            &own.name,
            colour,
            Mark::Line,
            mean_altitudes(&flight, planned.at).into_iter().filter(|(day, _)| *day <= until),
        );
        burns.add(
            &own.name,
            colour,
            Mark::Dots,
            own.burns.iter().map(|burn| (days(burn.time), burn.delta_v_m_s)),
        );
    }
    finish([altitude, burns])
}

pub(super) fn compare(results: &Results) -> Result<Vec<Figure>> {
    let Some(compared) = &results.compare else { return Ok(Vec::new()) };
    let today = if compared.reference_is_nominal {
        "EO-1 and Aura (nominal)"
    } else {
        "reference satellites"
    };
    let chart = |name, caption: &str, y: &str, figure: fn(&Coverage) -> Option<f64>| {
        let mut chart = Chart::new(name, caption, "Range limit (km)", y);
        for (colour, (key, label)) in
            CONSTELLATIONS.iter().zip(["once-daily pair", "twice-daily pair", today]).enumerate()
        {
            chart.add(
                label,
                colour,
                Mark::Dotted,
                compared
                    .rows(key)
                    .filter_map(|row| Some((row.max_range_km, figure(&row.coverage)?))),
            );
        }
        chart
    };
    let count =
        format!("How often a satellite comes within range of the fire in {} days.", compared.days);
    finish([
        chart("opportunities", &count, "Opportunities (passes)", |own| {
            Some(own.opportunities as f64)
        }),
        chart("pass-length", "How long a pass lasts, on average.", "Mean pass (seconds)", |own| {
            own.mean_pass_s
        }),
        chart(
            "seconds-per-day",
            "The time within range, for all passes together.",
            "Time in range (seconds a day)",
            |own| Some(own.seconds_per_day),
        ),
    ])
}
