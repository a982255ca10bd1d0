//! The report's answer and figure on a trade study.

use super::chart::{Chart, Mark};
use super::decision::Decision;
use super::design_card::{self, DesignCard};
use super::template::Figure;
use crate::Result;
use crate::pipeline::settings::CoverageSettings;
use crate::pipeline::summary::alerts::network;
use crate::pipeline::summary::trade::{
    after_losses, beside_target, constellation, held_out, proof, reservations, target,
};
use crate::pipeline::summary::{Table, counted, duration, life};
use crate::pipeline::{Context, Settings, settings, summary};
use crate::trade::{System, Trade};

const CHOSEN: &str = "trade-best";

/// `subject` is the targets in words.
pub(super) fn decision(trade: &Trade, subject: &str) -> Decision {
    let best = &trade.best;
    let answer = if trade.meets_target {
        constellation(trade)
    } else {
        summary::trade::shortfall(trade).to_owned()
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

pub(super) fn frontier(context: &Context, trade: &Trade, is_stale: bool) -> Result<Option<Figure>> {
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
    for (name, system) in designs(trade) {
        let has_study = !is_stale && portable_study(context, trade, system).is_some();
        let satellites = system.satellites(context.study.span().start())?;
        let card = DesignCard {
            title: summary::trade::describe(trade, system),
            facts: facts(trade, system),
            command: has_study.then(|| {
                format!(
                    "blastoff coverage --config designs/{name}.toml --fresh --out designs/{name}"
                )
            }),
            orbits: Some(design_card::orbits(&satellites, context.study.span().start())),
            is_chosen: name == CHOSEN,
            ..DesignCard::default()
        };
        chart.designs.push((point(system), card));
    }
    chart.figure()
}

fn facts(trade: &Trade, system: &System) -> Vec<(&'static str, String)> {
    let mut facts = vec![
        ("Reported in time", beside_target(system.share(), trade)),
        ("Stations", network(&system.assessment)),
    ];
    facts.extend(system.walker.map(|walker| ("T/P/F", walker.to_string())));
    facts.extend(system.cost.map(|cost| ("Cost", format!("{cost:.2}"))));
    facts
}

/// The answer and the rest of the frontier by size, each after the name of its study file.
fn designs(trade: &Trade) -> Vec<(String, &System)> {
    let best = &trade.best;
    let is_other = |one: &&System| {
        (&one.orbit, &one.assessment.stations) != (&best.orbit, &best.assessment.stations)
    };
    let named = |one| (format!("trade-{}", size(one)), one);
    let mut all: Vec<_> = trade.frontier.iter().filter(is_other).map(named).collect();
    all.push((CHOSEN.to_owned(), best));
    all.sort_by_key(|(_, one)| size(one));
    all
}

fn size(system: &System) -> usize {
    system.assessment.satellites
}

/// The settings under which `coverage` gives the figures of one `system` of a trade. There are
/// none if the satellites that were flying are no longer the study's.
pub(super) fn study(context: &Context, trade: &Trade, system: &System) -> Option<Settings> {
    let mut inputs = match trade.flying {
        0 => context.chosen.inputs.without_satellites(),
        flying if flying == context.study.satellites().len() => context.chosen.inputs.clone(),
        _ => return None,
    };
    if let Some(orbit) = &system.orbit {
        inputs.orbits.get_or_insert_default().push(orbit.parse().ok()?);
    }
    let coverage = CoverageSettings::of(&system.assessment);
    Some(Settings { inputs, coverage, ..Settings::default() })
}

fn portable_study(context: &Context, trade: &Trade, system: &System) -> Option<Settings> {
    study(context, trade, system).filter(Settings::is_on_disk)
}

/// The study file of each design, by its path in the folder.
pub(super) fn study_files(context: &Context, trade: &Trade) -> Result<Vec<(String, String)>> {
    let file = |(name, system)| {
        let text = settings::to_toml(&portable_study(context, trade, system)?);
        Some(text.map(|text| (format!("designs/{name}.toml"), text)))
    };
    designs(trade).into_iter().filter_map(file).collect()
}

/// The flags that give the same system to `coverage` and `site`.
pub(super) fn flags(System { orbit, assessment, .. }: &System) -> Table {
    let orbit = orbit.iter().map(|orbit| vec!["--orbit".to_owned(), orbit.clone()]);
    let stations = assessment.stations.iter().map(|id| vec!["--network".to_owned(), id.clone()]);
    Table::new("The system, for other commands", &["flag", "value"], orbit.chain(stations))
}
