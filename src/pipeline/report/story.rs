//! The one system that a folder is about, from launch to station.

use super::chart::{Chart, Mark};
use super::design_card::DesignCard;
use super::plan::place;
use super::results::Results;
use super::template::Figure;
use crate::Result;
use crate::compare::{Comparison, Contender};
use crate::pipeline::stored::SYSTEM_STUDY;
use crate::pipeline::summary::alerts::share_in_time;
use crate::pipeline::summary::system::{self, Line, build, more};
use crate::pipeline::summary::{counted, duration, named};
use crate::pipeline::{Context, Entry, summary};
use crate::plan::FleetPlan;
use crate::system::{Response, System};

/// What a decision needs. It is empty where the folder holds no whole system.
pub(super) fn lines(context: &Context, results: &Results) -> Result<Vec<Line>> {
    let Some(system) = results.leading_system() else { return as_they_fly(context, results) };
    let mut lines = system::story(system);
    lines.extend(results.system_plan.as_ref().map(example));
    lines.push(system::how_sure(system));
    lines.extend(system::left_out(system));
    Ok(lines)
}

fn example(planned: &FleetPlan) -> Line {
    let sentence = format!(
        "For {}, {:.0} m/s gives a first overflight after {:.0} hours.",
        place(planned),
        summary::plan::total_delta_v_m_s(planned),
        summary::plan::first_wait_hours(planned)
    );
    Line::new("Example", sentence)
}

/// The user's satellites with no burns, from the stages of a run.
fn as_they_fly(context: &Context, results: &Results) -> Result<Vec<Line>> {
    let is_fresh = [Entry::Site, Entry::AlertSite, Entry::Compare]
        .iter()
        .all(|entry| !results.stale.contains(entry));
    let comparison = results.compare.as_ref().filter(|one| is_fresh && !one.reference_is_nominal);
    let Some((comparison, stations)) = comparison.zip(results.chosen_stations()) else {
        return Ok(Vec::new());
    };
    let names: Vec<String> =
        context.study.satellites().iter().map(|one| one.name().to_owned()).collect();
    let mut lines = vec![
        Line::new("Launch", format!("Launch nothing more: the system is {}.", named(&names))),
        build(stations),
        Line::new("Fuel", "They are taken not to steer, so they need none for it.".to_owned()),
    ];
    let mut delivers = Vec::new();
    if let Some(site) = &results.site {
        let performance = &site.answer.performance;
        let share = summary::site::share_downloaded(performance);
        let age = performance
            .mean_age_min
            .map(|minutes| format!(", {} old on average", duration(minutes)));
        delivers.push(format!(
            "{} of the data that they can collect lands{}.",
            summary::percent(share),
            age.unwrap_or_default()
        ));
    }
    let alert_times = results
        .alert_times
        .as_ref()
        .filter(|alert_times| !alert_times.is_stale && !alert_times.is_of_trade);
    delivers.extend(alert_times.map(|alert_times| {
        format!(
            "{}.",
            alert_times.of_fires_alone().unwrap_or_else(|| share_in_time(&alert_times.assessment))
        )
    }));
    lines.extend(
        ["Delivers", ""].into_iter().zip(delivers).map(|(topic, text)| Line::new(topic, text)),
    );
    lines.extend(against_nominal(comparison)?.map(|sentence| Line::new("Compared", sentence)));
    Ok(lines)
}

/// The comparison's own satellites against EO-1 and Aura, at its widest range.
fn against_nominal(comparison: &Comparison) -> Result<Option<String>> {
    let rows = comparison.rows(Contender::Reference);
    let Some(row) = rows.max_by(|a, b| a.max_range_km.total_cmp(&b.max_range_km)) else {
        return Ok(None);
    };
    let (km, ours_s) = (row.max_range_km, row.coverage.seconds_per_day);
    let theirs_s = comparison.nominal_coverage(km)?.seconds_per_day;
    Ok(Some(if ours_s == 0.0 {
        format!("They never come within {km} km of the example fire.")
    } else if theirs_s == 0.0 {
        format!("EO-1 and Aura never come within {km} km of the example fire, and these do.")
    } else {
        let viewing = format!("time within {km} km");
        format!("At the example fire they give {} EO-1 and Aura.", more(ours_s, theirs_s, &viewing))
    }))
}

pub(super) fn frontier(context: &Context, system: &System) -> Result<Option<Figure>> {
    let caption = format!(
        "What fuel buys. Each point is one way of answering fires, with its own best stations, over \
         the {} that they were chosen on. The figures at the top are from fresh ones.",
        counted(system.best.scenarios.len(), "scenario")
    );
    let download = format!("Download for a fire ({})", summary::site::unit(system.in_gigabytes));
    let mut chart =
        Chart::new("system-frontier", caption, "Mean ΔV of all satellites (m/s)", &download);
    let point =
        |one: &Response| (one.expected_delta_v_m_s, one.answer.performance.expected_download);
    let beaten = system.responses.iter().filter(|one| !system.frontier.contains(one));
    chart.add("frontier", 0, Mark::Dotted, system.frontier.iter().map(point));
    chart.add("beaten", 2, Mark::Dots, beaten.map(point));
    chart.add("chosen", 1, Mark::Dots, [point(&system.best.response)]);
    let has_study = crate::files::exists(&context.folder.file(SYSTEM_STUDY));
    for response in &system.responses {
        chart.designs.push((point(response), card(system, response, has_study)));
    }
    chart.designs.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0));
    chart.figure()
}

fn card(system: &System, response: &Response, has_study: bool) -> DesignCard {
    let Response { passes, max_miss_km, expected_delta_v_m_s, .. } = *response;
    let performance = &response.answer.performance;
    let unit = summary::site::unit(system.in_gigabytes);
    // Every answer of `system` has no burns in its table.
    let flags = max_miss_km.map(|km| format!(" --passes {passes} --max-miss {km}"));
    DesignCard {
        title: match max_miss_km {
            Some(_) => format!("Steer over it {}", system::rule(passes, max_miss_km)),
            None => "No burns".to_owned(),
        },
        facts: vec![
            ("Download", format!("{} {unit}", summary::amount(performance.expected_download))),
            ("Mean ΔV", format!("{expected_delta_v_m_s:.1} m/s")),
            ("Stations", summary::listed(&performance.stations)),
        ],
        command: has_study.then(|| {
            let flags = flags.unwrap_or_default();
            format!("blastoff system --config {SYSTEM_STUDY}{flags} --fresh --out designs/system")
        }),
        is_chosen: *response == system.best.response,
        ..DesignCard::default()
    }
}
