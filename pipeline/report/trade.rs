//! The report's answer and figure on a trade study.

use blastoff::Result;
use blastoff::trade::{System, Trade};

use super::chart::{Chart, Mark};
use super::decision::Decision;
use super::template::Figure;
use crate::summary::alerts::network;
use crate::summary::trade::{
    after_losses, beside_target, constellation, held_out, proof, reservations, target,
};
use crate::summary::{Table, counted, duration, life};

/// `subject` is the targets in words.
pub(super) fn decision(trade: &Trade, subject: &str) -> Decision {
    let best = &trade.best;
    let answer = if trade.meets_target {
        constellation(trade)
    } else if trade.is_above_ceiling() {
        "No constellation can meet the target".to_owned()
    } else if trade.advice.is_some() {
        "None of those searched meets the target".to_owned()
    } else {
        "None found so far meets the target".to_owned()
    };
    let mut detail = format!("The target is {}, over {subject}. ", target(trade));
    if !trade.meets_target {
        let which = if trade.is_above_ceiling() { "A large design" } else { "The nearest" };
        detail += &format!("{which} has {}. ", constellation(trade).to_lowercase());
    }
    let flying = match trade.flying {
        0 => String::new(),
        flying => format!(" and the {} already flying", counted(flying, "satellite")),
    };
    detail += &format!(
        "With {}{flying}, {} of fires are reported in time.",
        network(&best.assessment),
        beside_target(best.share(), trade)
    );
    detail.extend(after_losses(trade).map(|words| format!(" That is {words}.")));
    detail.extend(
        best.min_separation_km.map(|km| format!(" The satellites stay {} km apart.", km.floor())),
    );
    detail.extend(life::propulsion(trade).map(|words| format!(" {words}")));
    detail.extend(best.cost.map(|cost| format!(" It costs {cost:.2}.")));
    detail.extend(trade.advice.iter().map(|advice| format!(" {advice}")));
    detail.extend(reservations(trade).iter().map(|reservation| format!(" {reservation}")));
    let held_out =
        held_out(trade).map(|words| format!(" The share is {words}.")).unwrap_or_default();
    Decision {
        question: if trade.flying > 0 {
            "Which satellites should be added?"
        } else {
            "Which constellation?"
        },
        answer,
        detail,
        confidence: format!("{}{held_out} {}", proof(trade), best.assessment.assumption),
    }
}

pub(super) fn frontier(trade: &Trade) -> Result<Option<Figure>> {
    let within = duration(trade.best.assessment.terms.within_min);
    if trade.frontier.is_empty() {
        return Ok(None);
    }
    let after =
        trade.survive.map(|failure| format!(", after the loss of a {failure}")).unwrap_or_default();
    let mut chart = Chart::new(
        "trade-frontier",
        format!(
            "What fewer and more satellites would give, each size with the best design and stations \
         that were found{after}. Sizes between the points are not shown, and may do better or worse than the line."
        ),
        if trade.flying > 0 { "Satellites added" } else { "Satellites" },
        &format!("Reported within {within} (%)"),
    );
    let point = |system: &System| {
        (system.assessment.satellites as f64, 100.0 * system.objective.unwrap_or(system.share()))
    };
    let points: Vec<_> = trade.frontier.iter().map(point).collect();
    let ends = points.first().into_iter().chain(points.last());
    chart.add("target", 2, Mark::Line, ends.map(|(size, _)| (*size, 100.0 * trade.share)));
    chart.add("best of its size", 0, Mark::Dotted, points);
    chart.add(
        if trade.meets_target { "chosen" } else { "nearest" },
        1,
        Mark::Dots,
        [point(&trade.best)],
    );
    chart.figure()
}

/// The flags that give the same system to `coverage` and `site`.
pub(super) fn flags(System { orbit, assessment, .. }: &System) -> Table {
    let orbit = orbit.iter().map(|orbit| vec!["--orbit".to_owned(), orbit.clone()]);
    let stations = assessment.stations.iter().map(|id| vec!["--network".to_owned(), id.clone()]);
    Table::new("The system, for other commands", &["flag", "value"], orbit.chain(stations))
}
