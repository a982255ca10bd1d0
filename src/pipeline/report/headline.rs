//! The page's first screen: the recommendation, and a few figures, each with its comparison.

use serde::Serialize;

use super::decision::Decision;
use super::results::{AlertTimes, Results};
use crate::compare::Comparison;
use crate::coverage::Assessment;
use crate::design::SizedDesign;
use crate::hindcast::Hindcast;
use crate::pipeline::summary::system::{Line, build, quoted};
use crate::pipeline::summary::trade::beside_target;
use crate::pipeline::summary::{amount, counted, duration, percent};
use crate::pipeline::{Entry, summary};
use crate::siting::Selection;
use crate::system::System;
use crate::trade::Trade;

const MOST_FIGURES: usize = 5;

#[derive(Serialize)]
struct KeyFigure {
    value: String,
    sentence: String,
    comparison: String,
}

#[derive(Serialize)]
pub(super) struct Headline {
    recommendation: String,
    /// Whether the figures on alerts take every look to detect.
    assumes_perfect_detection: bool,
    figures: Vec<KeyFigure>,
}

impl Headline {
    pub fn new(results: &Results, story: &[Line], decisions: &[Decision]) -> Self {
        let mut figures = figures(results, story.is_empty());
        figures.truncate(MOST_FIGURES);
        let is_perfect = |alert_times: &AlertTimes| alert_times.assessment.sampled_fires.is_none();
        Self {
            recommendation: recommendation(results, story, decisions),
            assumes_perfect_detection: results.leading_system().is_none()
                && results.alert_times.as_ref().is_some_and(is_perfect),
            figures,
        }
    }
}

fn recommendation(results: &Results, story: &[Line], decisions: &[Decision]) -> String {
    if !story.is_empty() {
        let lines =
            story.iter().filter(|line| ["Launch", "Stations", "Burns"].contains(&line.topic));
        return lines.map(|line| line.sentence.as_str()).collect::<Vec<_>>().join(" ");
    }
    if let Some(trade) = results.leading_trade() {
        let stations = trade.meets_target.then(|| build(&trade.best.assessment.stations).sentence);
        return format!("{} {}", summary::trade::answer(trade), stations.unwrap_or_default());
    }
    let is_given = results.site.as_ref().is_some_and(|one| one.is_given)
        || results.alert_site.as_ref().is_some_and(|one| one.is_given);
    let stations = results.chosen_stations().filter(|_| !is_given);
    match (stations, decisions.first()) {
        (Some(stations), _) => build(stations).sentence,
        (None, Some(Decision { question, answer, .. })) => format!("{question} {answer}."),
        (None, None) => String::new(),
    }
}

/// All are of the recommended system, if there is one.
fn figures(results: &Results, with_separate_cases: bool) -> Vec<KeyFigure> {
    if let Some(system) = results.leading_system() {
        return of_system(system);
    }
    if let Some(trade) = results.leading_trade() {
        return of_trade(trade);
    }
    let is_fresh = |entry| !results.stale.contains(&entry);
    let site = results.site.iter().filter(|_| is_fresh(Entry::Site));
    let alert_times = results
        .alert_times
        .iter()
        .filter(|alert_times| !alert_times.is_stale && !alert_times.is_of_trade);
    let mut figures: Vec<_> =
        site.flat_map(of_stations).chain(alert_times.flat_map(of_alerts)).collect();
    if with_separate_cases {
        figures.extend(results.designs.first().map(of_design));
        let comparison = results.compare.as_ref().filter(|_| is_fresh(Entry::Compare));
        figures.extend(comparison.and_then(of_comparison));
        figures.extend(results.hindcast.as_ref().map(of_hindcast));
    }
    figures
}

fn age(mean_min: Option<f64>, p95_min: Option<f64>) -> Option<KeyFigure> {
    Some(KeyFigure {
        value: duration(mean_min?),
        sentence: "The data is this old when it lands, on average.".to_owned(),
        comparison: format!("95% of it lands within {}.", duration(p95_min?)),
    })
}

fn of_system(system: &System) -> Vec<KeyFigure> {
    let (best, subject) = (&system.best, &system.assumptions.subject);
    let (response, unit) = (quoted(best), summary::site::unit(system.in_gigabytes));
    let performance = &response.answer.performance;
    let download = performance.expected_download;
    let gain =
        best.held_out.as_ref().filter(|_| response.passes > 0).map(|test| test.gain_from_burns);
    let mut figures = vec![KeyFigure {
        value: format!("{} {unit}", amount(download)),
        sentence: format!(
            "A {subject} yields this much data in {} days, on average.",
            system.assumptions.days
        ),
        comparison: match gain {
            Some(gain) if gain.low <= 0.0 => {
                "Burns show no sure gain on fresh scenarios.".to_owned()
            }
            Some(gain) => format!("With no burns it would be {}.", amount(download - gain.mean)),
            None => format!(
                "With no limit on download it would be {}.",
                amount(performance.expected_collectable)
            ),
        },
    }];
    figures.extend((response.passes > 0).then(|| KeyFigure {
        value: format!("{:.0} m/s", best.fuel.delta_v_m_s.ceil()),
        sentence: format!("Each satellite needs up to this much fuel for one {subject}."),
        comparison: format!("The limit was {} m/s.", system.max_delta_v_m_s),
    }));
    figures.extend(age(performance.mean_age_min, performance.p95_age_min));
    figures.extend(best.held_out.as_ref().map(|test| KeyFigure {
        value: duration(response.expected_seconds_in_view / 60.0),
        sentence: format!("The {subject} is in view for this long in all."),
        comparison: format!(
            "A nominal EO-1 and Aura have {}.",
            duration(test.reference_seconds_in_view / 60.0)
        ),
    }));
    figures
}

fn of_trade(trade: &Trade) -> Vec<KeyFigure> {
    let (best, size) = (&trade.best, trade.best.assessment.satellites);
    let share = |share: f64| beside_target(share, trade);
    let which =
        if trade.meets_target { "This share" } else { "With the best design found, this share" };
    let mut figures = vec![KeyFigure {
        value: share(best.share()),
        sentence: format!(
            "{which} of fires is reported within {}.",
            duration(best.assessment.terms.within_min)
        ),
        comparison: format!("The target is {}.", percent(trade.share)),
    }];
    let smaller = trade.frontier.iter().rev().find(|one| one.assessment.satellites < size);
    figures.extend(smaller.map(|one| KeyFigure {
        value: counted(size, "satellite"),
        sentence: format!("They fly in {}.", counted(best.planes as usize, "plane")),
        comparison: format!(
            "With {}, the share is {}.",
            one.assessment.satellites,
            share(one.share())
        ),
    }));
    figures.extend(best.share_with_a_satellite_lost.zip(best.share_with_a_station_lost).map(
        |(satellite, station)| KeyFigure {
            value: share(satellite),
            sentence: "This share is left if the most useful satellite is lost.".to_owned(),
            comparison: format!("If the most useful station is lost, {}.", share(station)),
        },
    ));
    figures.extend(best.delta_v_m_s.zip(summary::life::unaided(best)).map(|(delta_v, lasts)| {
        KeyFigure {
            value: format!("{delta_v:.0} m/s"),
            sentence: format!(
                "Each needs this to hold its height for {} years and then leave.",
                trade.family.mission_years
            ),
            comparison: format!("Unaided, it stays up for {lasts}."),
        }
    }));
    figures
}

fn of_stations(selection: &Selection) -> Vec<KeyFigure> {
    let performance = &selection.answer.performance;
    let download = KeyFigure {
        value: format!(
            "{} {}",
            amount(performance.expected_download),
            summary::site::unit(selection.in_gigabytes)
        ),
        sentence: "This much data lands for a fire, on average.".to_owned(),
        comparison: format!(
            "That is {} of what can be collected.",
            percent(summary::site::share_downloaded(performance))
        ),
    };
    [download].into_iter().chain(age(performance.mean_age_min, performance.p95_age_min)).collect()
}

fn of_alerts(alert_times: &AlertTimes) -> Vec<KeyFigure> {
    let Assessment { figures, terms, sampled_fires, unseen_targets, .. } = &alert_times.assessment;
    let fires = if alert_times.has_storms() { "fires and storms" } else { "fires" };
    let share = figures.breakdown.map(|lost| KeyFigure {
        value: percent(figures.alerted_within_share),
        sentence: format!(
            "This share of {fires} is reported within {}.",
            duration(terms.within_min)
        ),
        comparison: match sampled_fires {
            Some(_) => format!(
                "If every look detected, {} would be.",
                percent(lost.alerted_within_share_if_all_detect)
            ),
            None => format!(
                "With a station always in view, {} would be.",
                percent(1.0 - lost.lost_to_look_wait_share)
            ),
        },
    });
    // A mean of times that were cut off would flatter.
    let means = figures
        .alert_min
        .mean
        .zip(figures.wait_min.mean)
        .filter(|_| figures.unanswered_share == 0.0);
    let alert = means.map(|(alert_min, wait_min)| KeyFigure {
        value: duration(alert_min),
        sentence: "An alert takes this long, on average.".to_owned(),
        comparison: format!("Waiting to be seen takes {} of that.", duration(wait_min)),
    });
    let revisit =
        figures.revisit_min.mean.zip(figures.revisit_min.max).map(|(mean, max)| KeyFigure {
            value: duration(mean),
            sentence: "Looks at a place come this far apart, on average.".to_owned(),
            comparison: match unseen_targets {
                0 => format!("The longest gap is {}.", duration(max)),
                unseen => format!("That leaves out {} with no look.", counted(*unseen, "place")),
            },
        });
    [share, alert, revisit].into_iter().flatten().collect()
}

fn of_design(sized: &SizedDesign) -> KeyFigure {
    let design = &sized.design;
    KeyFigure {
        value: format!("{:.0} m/s", design.expected_delta_v_m_s / design.budgets.len() as f64),
        sentence: "A designed satellite spends this much to reach a fire, on average.".to_owned(),
        comparison: format!(
            "At worst it spends {:.0} m/s.",
            super::design::worst_delta_v_m_s(sized)
        ),
    }
}

fn of_comparison(comparison: &Comparison) -> Option<KeyFigure> {
    let [km, ours_s, theirs_s] = summary::compare::headline(comparison)?;
    Some(KeyFigure {
        value: format!("{ours_s:.0} s a day"),
        sentence: format!("A designed pair is within {km} km of the example fire for this long."),
        comparison: format!("The reference satellites have {theirs_s:.0} s."),
    })
}

fn of_hindcast(Hindcast { real, model, .. }: &Hindcast) -> KeyFigure {
    KeyFigure {
        value: percent(real.within_48h),
        sentence: "This share of real fires was detected within 48 hours.".to_owned(),
        comparison: format!("The model expects {}.", percent(model.within_48h)),
    }
}
