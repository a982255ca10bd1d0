//! Which limit to ease when no design meets the target.

use super::outcome::System;
use super::search::Search;
use super::trial::Evaluator;
use crate::Result;

/// What holds back the `best` system, which is of this `design`, and what it would meet.
pub(super) fn advice(search: &Search, design: usize, best: &System) -> Result<String> {
    let Evaluator { question, allowed, .. } = search.evaluator;
    let family = &question.family;
    let percent = |share: f64| format!("{:.1}%", (1000.0 * share).floor() / 10.0);
    let simulation = search.evaluator.simulation(&search.designs[design])?;
    let with_all = question.objective(&simulation, allowed.stations())?;
    let seen_in_time = search.trials[design].wait_bound;
    let breakdown = best.assessment.figures.breakdown.unwrap_or_default();
    let mut advice = if with_all >= question.share {
        format!(
            "The count of stations is the limit: with all of them this design reaches {}. Raise --count.",
            percent(with_all)
        )
    } else if seen_in_time >= question.share {
        format!(
            "The stations are the limit: this design sees {} of fires in time, but all allowed \
             stations together report {}. Give other --stations, or a relay with --relay-min.",
            percent(seen_in_time),
            percent(with_all)
        )
    } else if best.assessment.unseen_targets > 0 {
        format!(
            "The orbits are the limit: this design never sees {} of the targets. Give other \
             --inclinations, a wider --swath-km or more --max-satellites.",
            best.assessment.unseen_targets
        )
    } else if breakdown.lost_to_weak_fire_share > breakdown.lost_to_look_wait_share {
        format!(
            "The sensor is the limit: {} of fires are too weak for this design. Lower \
             --least-power-mw or --altitudes, or raise --max-satellites.",
            percent(breakdown.lost_to_weak_fire_share)
        )
    } else {
        let is_held_to_planes =
            family.max_planes.is_some_and(|planes| planes < family.max_satellites);
        format!(
            "The looks are the limit: this design sees only {} of fires in time, whatever the \
             stations. Raise {}--max-satellites, or widen --swath-km.",
            percent(seen_in_time),
            if is_held_to_planes { "--max-planes or " } else { "" }
        )
    };
    // A time past the follow-up may be one that was cut off.
    let is_sure = |minutes: &f64| {
        let is_of_objective = question.survive.is_none() && best.assessment.sampled_fires.is_none();
        is_of_objective
            && (best.assessment.figures.unanswered_share == 0.0
                || *minutes < 60.0 * question.terms.follow_hours)
    };
    let enough = best.assessment.distribution.iter().find(|shares| shares.alert >= question.share);
    let enough_min = enough.map(|shares| shares.minutes.ceil()).filter(is_sure);
    let share =
        best.objective.map(|share| (1000.0 * share).floor() / 1000.0).filter(|share| *share > 0.0);
    let eased = [
        share.map(|share| format!("--share {share}")),
        enough_min.map(|minutes| format!("--within {minutes}")),
    ];
    let eased: Vec<String> = eased.into_iter().flatten().collect();
    if !eased.is_empty() {
        advice += &format!(" As it is, it would meet {}.", eased.join(", or else "));
    }
    Ok(advice)
}
