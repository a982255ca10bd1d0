//! The report's answers and figures on revisit, wait and alert time.

use std::collections::BTreeMap;

use super::chart::{Chart, Mark};
use super::decision::Decision;
use super::results::AlertTimes;
use super::shaded::ShadedMap;
use super::template::Figure;
use crate::Result;
use crate::coverage::{Assessment, Figures, Shares, TargetFigures};
use crate::formats::Place;
use crate::pipeline::summary::alerts::{cautions, network, objective_name, share_in_time};
use crate::pipeline::summary::{duration, figure, listed, losses, percent};
use crate::siting::alerts::{Objective, Selection};
use crate::study::Study;

pub(super) const HOW_SOON: &str = "How soon is a fire reported?";

/// Enough bands of latitude to show a trend, and few enough that each has targets.
const LATITUDE_BANDS: f64 = 36.0;
/// More stations than this would hide the map.
const MOST_MARKED_STATIONS: usize = 12;

/// "95% of fires are reported within…", or what can be said in its place.
pub(super) fn headline(Assessment { figures, terms, .. }: &Assessment) -> String {
    let p95_min = figures.alert_min.p95.unwrap_or_default();
    // No time is cut off sooner than the follow-up's length.
    let is_exact = figures.unanswered_share == 0.0 || p95_min < 60.0 * terms.follow_hours;
    match figures.unanswered_share {
        _ if is_exact => format!("95% of fires are reported within {}", duration(p95_min)),
        share if share < 0.05 => {
            format!("5% of fires take about {} or more to be reported", duration(p95_min))
        }
        share if share < 1.0 => {
            format!("In the time studied, {} of fires are not reported", percent(share))
        }
        _ => "No fire is reported in the time studied".to_owned(),
    }
}

/// `satellites` and `subject`, the targets, are in words.
pub(super) fn how_soon(assessment: &Assessment, satellites: &str, subject: &str) -> Decision {
    let Assessment { figures, terms, .. } = assessment;
    if assessment.sampled_fires.is_some() {
        return how_many(assessment, satellites, subject);
    }
    let mut detail = format!(
        "That is for {satellites} over {subject}, reporting through {}. Of all fires, {} are reported within {}.",
        network(assessment),
        percent(figures.alerted_within_share),
        duration(terms.within_min),
    );
    if let (Some(wait), Some(alert)) = (figures.wait_min.mean, figures.alert_min.mean) {
        let at_least = if figures.unanswered_share > 0.0 { "at least " } else { "" };
        detail += &format!(
            " On average a fire waits {at_least}{} for a look, and {} in all for its report.",
            duration(wait),
            duration(alert)
        );
    }
    if let (Some(mean), Some(longest)) = (figures.revisit_min.mean, figures.revisit_min.max) {
        detail += &format!(
            " Looks come {} apart on average, and {} at most.",
            duration(mean),
            duration(longest)
        );
    }
    Decision {
        question: HOW_SOON,
        answer: headline(assessment),
        detail,
        confidence: format!(
            "Exact sums over the span, not samples. {}",
            cautions(assessment).join(" ")
        ),
    }
}

/// Where some fires are never detected, shares say more than times.
fn how_many(assessment: &Assessment, satellites: &str, subject: &str) -> Decision {
    let basis = format!(
        "That is for {satellites} over {subject}, reporting through {}.",
        network(assessment)
    );
    let detail = [Some(basis), losses::sentence(assessment), losses::ceiling(assessment)];
    Decision {
        question: HOW_SOON,
        answer: share_in_time(assessment),
        detail: detail.into_iter().flatten().collect::<Vec<_>>().join(" "),
        confidence: format!("{} Smoke and canopy are left out.", cautions(assessment).join(" ")),
    }
}

pub(super) fn stations(selection: &Selection, satellites: &str, subject: &str) -> Decision {
    let Selection { network, assessment, held_out, .. } = selection;
    let within = duration(assessment.terms.within_min);
    let describe = |figures: &Figures| {
        let share = format!(
            "{} of fires are reported within {within}",
            percent(figures.alerted_within_share)
        );
        match figures.alert_min.max {
            None => share,
            Some(_) => format!(
                "the mean alert takes {} minutes, and {share}",
                figure(figures.alert_min.mean, 1)
            ),
        }
    };
    let subject = match selection.chosen_on_fires {
        Some(fires) => {
            format!("a sample of {fires} fires at {subject}; the figures are from a fresh sample")
        }
        None => subject.to_owned(),
    };
    let aim = match selection.objective_kind {
        Objective::Alert => "best for the mean alert".to_owned(),
        _ => format!("best for alerts within {within}"),
    };
    let proof = match network.gap {
        _ if selection.is_given => "Given, not chosen, and valued exactly".to_owned(),
        0.0 => format!("Proved the {aim}, within the limits set,"),
        gap => format!("Proved within {:.3}% of the {aim}, within the limits set,", 100.0 * gap),
    };
    let ties = if network.ties.is_empty() { "" } else { " Other networks tie with it." };
    let phases = held_out.as_ref().map_or_else(
        || "Another orbit phase may favour another network.".to_owned(),
        |figures| format!("At other orbit phases {}.", describe(figures)),
    );
    Decision {
        question: "Which ground stations?",
        answer: listed(&assessment.stations),
        detail: format!("With them and {satellites}, {}.", describe(&assessment.figures)),
        confidence: format!("{proof} over {subject}.{ties} {phases} {}", assessment.assumption),
    }
}

pub(super) fn note(assessment: &Assessment) -> String {
    let (looks, look) = match assessment.sampled_fires {
        None => ("next looks there", "later look"),
        Some(_) => ("detects it", "detection"),
    };
    format!(
        "A fire starts at a random time and target. Its wait lasts until a satellite {looks}, \
         and its alert until any {look} reaches the ground, here through {}. Revisit is \
         the time between looks. {}",
        network(assessment),
        cautions(assessment).join(" ")
    )
}

pub(super) fn figures(study: &Study, alert_times: &AlertTimes) -> Result<Vec<Figure>> {
    let mut figures = maps(study, alert_times)?;
    figures.extend(distributions(&alert_times.assessment).figure()?);
    figures.extend(against_latitude(&alert_times.by_target).figure()?);
    figures.extend(area_against_time(&alert_times.assessment).figure()?);
    Ok(figures)
}

fn area_against_time(Assessment { area_seen, .. }: &Assessment) -> Chart {
    let shown =
        &area_seen[..area_seen.len().min(area_seen.partition_point(|one| one.share < 1.0) + 1)];
    let (minutes, unit) = unit(shown.last().map_or(0.0, |one| one.minutes));
    let mut chart = Chart::new(
        "area-seen",
        "The share of the region that has had a look, cloud or not, at every 2% of its area.",
        &format!("Time since the span began ({unit})"),
        "Area seen (%)",
    );
    chart.add(
        "",
        0,
        Mark::Dotted,
        shown.iter().map(|one| (one.minutes / minutes, 100.0 * one.share)),
    );
    chart
}

fn maps(
    study: &Study,
    AlertTimes { assessment, by_target, is_stale, .. }: &AlertTimes,
) -> Result<Vec<Figure>> {
    // Another study's targets lie on another grid, and its stations may be others.
    let Some(map) = ShadedMap::new(by_target, study.region().filter(|_| !is_stale)) else {
        return Ok(Vec::new());
    };
    let is_marked = |station: &&Place| {
        let ids = &assessment.stations;
        !is_stale && ids.len() <= MOST_MARKED_STATIONS && ids.contains(&station.id)
    };
    let stations: Vec<&Place> = study.stations().iter().filter(is_marked).collect();
    let mut remarks = " The colours' ranges are not all equal.".to_owned();
    if by_target.iter().any(|target| target.is_storm) {
        remarks += " Storms are not drawn.";
    }
    let marks =
        if map.shows_any(&stations) { " Triangles are stations of the network." } else { "" };
    if assessment.sampled_fires.is_some() {
        let within = duration(assessment.terms.within_min);
        let of_late = format!(
            "The share of each target's fires that are not reported within {within}.{remarks}{marks}"
        );
        let of_cloud = format!("The part of that share that is lost to cloud.{remarks}");
        let late = |one: &TargetFigures| Some(100.0 * (1.0 - one.figures.alerted_within_share));
        let cloud = |one: &TargetFigures| Some(100.0 * one.figures.breakdown?.lost_to_cloud_share);
        let mut maps =
            vec![map.draw(("alert-map", "Not reported in time (%)", of_late), late, &stations)?];
        if by_target.iter().any(|one| cloud(one) > Some(0.0)) {
            maps.push(map.draw(("cloud-map", "Lost to cloud (%)", of_cloud), cloud, &[])?);
        }
        return Ok(maps);
    }
    let of_alert =
        format!("The mean time until a fire at each target is reported.{remarks}{marks}");
    let of_wait = format!("The part of that time that is spent waiting for a look.{remarks}");
    Ok(vec![
        map.draw(
            ("alert-map", "Mean alert (minutes)", of_alert),
            |one| one.figures.alert_min.mean,
            &stations,
        )?,
        map.draw(
            ("wait-map", "Mean wait (minutes)", of_wait),
            |one| one.figures.wait_min.mean,
            &[],
        )?,
    ])
}

/// Minutes as they are, or as hours if they run to many; with the unit's name.
fn unit(longest_min: f64) -> (f64, &'static str) {
    if longest_min > 300.0 { (60.0, "hours") } else { (1.0, "minutes") }
}

fn distributions(assessment: &Assessment) -> Chart {
    // Past the follow-up, the curves would rise only because the times are cut off.
    let is_cut_off = assessment.figures.unanswered_share > 0.0;
    let known_min = if is_cut_off { 60.0 * assessment.terms.follow_hours } else { f64::INFINITY };
    let points = &assessment.distribution;
    let points = &points[..points.partition_point(|shares| shares.minutes <= known_min)];
    let (minutes, unit) = unit(points.last().map_or(0.0, |shares| shares.minutes));
    let seen = if assessment.sampled_fires.is_some() { "detected" } else { "seen" };
    let mut chart = Chart::new(
        "alert-distribution",
        format!(
            "The share of fires that are {seen}, and that are reported, within a given time. The \
         space between the curves is the delay between the look and the ground."
        ),
        &format!("Time since the fire started ({unit})"),
        "Fires (%)",
    );
    let line = |share: fn(&Shares) -> f64| {
        points.iter().map(move |shares| (shares.minutes / minutes, 100.0 * share(shares)))
    };
    chart.add("reported", 0, Mark::Line, line(|shares| shares.alert));
    chart.add(seen, 1, Mark::Line, line(|shares| shares.wait));
    chart
}

fn against_latitude(targets: &[TargetFigures]) -> Chart {
    /// The targets in one band of latitude.
    #[derive(Default)]
    struct Band {
        targets: f64,
        latitudes_deg: f64,
        gaps: f64,
        total_min: f64,
        longest_min: f64,
    }
    let revisited =
        || targets.iter().filter(|one| !one.is_storm && one.figures.revisit_min.mean.is_some());
    let latitudes = || revisited().map(|one| one.position.latitude_deg());
    let south = latitudes().fold(90.0, f64::min);
    let height = (latitudes().fold(south, f64::max) - south) / LATITUDE_BANDS;
    let mut bands: BTreeMap<u32, Band> = BTreeMap::new();
    for TargetFigures { position, figures, .. } in revisited() {
        let band =
            bands.entry(((position.latitude_deg() - south) / height).round() as u32).or_default();
        let gaps = figures.looks.saturating_sub(1) as f64;
        band.targets += 1.0;
        band.latitudes_deg += position.latitude_deg();
        band.gaps += gaps;
        band.total_min += gaps * figures.revisit_min.mean.unwrap_or_default();
        band.longest_min = band.longest_min.max(figures.revisit_min.max.unwrap_or_default());
    }
    let (minutes, unit) = unit(bands.values().map(|band| band.longest_min).fold(0.0, f64::max));
    let mut chart = Chart::new(
        "revisit-latitude",
        "The time between looks, by latitude. Looks that come in bunches give a short mean and \
         still leave long gaps. Targets with fewer than two looks are left out.",
        "Latitude (degrees north)",
        &format!("Revisit ({unit})"),
    );
    let line = |time_min: fn(&Band) -> f64| {
        bands
            .values()
            .map(move |band| (band.latitudes_deg / band.targets, time_min(band) / minutes))
    };
    chart.add("mean", 0, Mark::Dotted, line(|band| band.total_min / band.gaps));
    chart.add("longest", 1, Mark::Dotted, line(|band| band.longest_min));
    chart
}

/// The best value against the count or the budget.
pub(super) fn curve(selection: &Selection) -> Result<Option<Figure>> {
    let by_count = selection.curve.iter().all(|point| point.count.is_some());
    let across = if by_count { "Stations" } else { "Budget" };
    let caption = "What more buys: the best that each count of stations, or each budget, can give.";
    let mut chart = Chart::new("alert-curve", caption, across, &objective_name(selection));
    let points = selection.curve.iter().filter_map(|point| {
        Some((point.count.map(|count| count as f64).or(point.budget)?, point.network.objective))
    });
    chart.add("", 0, Mark::Dotted, points);
    chart.figure()
}
