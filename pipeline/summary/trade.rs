//! A trade study, for people.

use std::path::Path;

use blastoff::trade::{HeldOut, System, Trade, Unsearched};

use super::alerts;
use super::text::{Table, counted, fields, figure, listed, percent};
use crate::console::Output;

/// A design that lasts varies by a tenth of this from one week to the next.
const LUCKY_SHARE: f64 = 0.02;
const FEW_LAUNCHES: u32 = 3;

/// "36 satellites in 12 planes at 600 km, inclined 70°".
pub fn constellation(trade: &Trade) -> String {
    let System { altitude_km, inclination_deg, planes, assessment, .. } = &trade.best;
    let Some((altitude_km, inclination_deg)) = altitude_km.zip(*inclination_deg) else {
        return "No new satellite".to_owned();
    };
    let satellites = counted(
        assessment.satellites,
        if trade.flying > 0 { "new satellite" } else { "satellite" },
    );
    format!(
        "{satellites} in {} at {altitude_km} km, inclined {inclination_deg}°",
        counted(*planes as usize, "plane")
    )
}

/// "95% of fires within 60 min, through at most 4 stations".
pub fn target(trade: &Trade) -> String {
    let percent = (1e8 * trade.share).round() / 1e6;
    let within_min = trade.best.assessment.terms.within_min;
    format!(
        "{percent}% of fires within {within_min} min, through at most {}",
        counted(trade.count, "station")
    )
}

/// A share with the decimals that show which side of the target it is on.
pub fn beside_target(share: f64, trade: &Trade) -> String {
    match (share - trade.share).abs() {
        1e-3.. => percent(share),
        _ => format!("{:.3}%", (1e5 * share).floor() / 1e3),
    }
}

/// What is proved, and of which designs, in whole sentences.
pub fn proof(trade: &Trade) -> String {
    let aim = if trade.prices.is_some() { "cheapest" } else { "smallest" };
    let family = format!("{} designs: {}", trade.designs, trade.family.describe());
    let claim = match (trade.meets_target, &trade.unsearched) {
        (true, None) => format!("It is proved the {aim} that meets the target, among {family}."),
        (false, None) => {
            format!("None meets the target, and this is proved the nearest, among {family}.")
        }
        (_, Some(Unsearched { designs, min_satellites, max_satellites, .. })) => {
            let so_far = if trade.meets_target {
                format!("This is the {aim} so far")
            } else {
                "None so far meets the target".to_owned()
            };
            return format!(
                "The search was stopped. {so_far}, among {family}. Not searched: {} of \
                 {min_satellites} to {max_satellites} satellites, which might do better. The same \
                 command goes on from here.",
                counted(*designs, "design")
            );
        }
    };
    let frontier = if trade.stopped_early {
        " The search was stopped before the frontier was whole; the same command goes on with it."
    } else {
        ""
    };
    format!("{claim} Other orbits may do better.{frontier}")
}

/// The share on later start times, in words that can follow its own.
pub fn held_out(trade: &Trade) -> Option<String> {
    let HeldOut { shares, alerted_within_share, .. } = trade.best.held_out.as_ref()?;
    let least = shares.iter().copied().fold(1.0, f64::min);
    let verdict = if trade.meets_target && least < trade.share - 1e-9 {
        ", which is short of the target"
    } else {
        ""
    };
    Some(format!(
        "{} on {} later start times that it was not chosen on, and {} on the worst of them{verdict}",
        beside_target(*alerted_within_share, trade),
        shares.len(),
        beside_target(least, trade)
    ))
}

/// What an engineer should weigh before taking the answer, in whole sentences.
pub fn reservations(trade: &Trade) -> Vec<String> {
    let best = &trade.best;
    let mut reservations = Vec::new();
    let is_lucky = |held_out: &HeldOut| held_out.alerted_within_share < best.share() - LUCKY_SHARE;
    if best.held_out.as_ref().is_some_and(is_lucky) {
        reservations.push(
            "It owes much of its share to this span, and does worse later. A longer span (--days) \
             chooses a design that lasts."
                .to_owned(),
        );
    }
    if best.planes > FEW_LAUNCHES && trade.prices.is_none() && trade.family.max_planes.is_none() {
        reservations.push(format!(
            "Each of its {} planes may take a launch: --max-planes limits them, and --plane-cost \
             prices them.",
            best.planes
        ));
    }
    reservations
}

pub fn frontier(trade: &Trade) -> Table {
    let row = |system: &System| {
        let mut row = vec![
            system.assessment.satellites.to_string(),
            system.walker.map_or_else(|| "-".to_owned(), |walker| walker.to_string()),
            figure(system.altitude_km, 0),
            figure(system.inclination_deg, 1),
            figure(100.0 * system.share(), 2),
            figure(system.assessment.figures.alert_min.p95, 1),
        ];
        row.extend(system.cost.map(|cost| figure(cost, 2)));
        row.push(listed(&system.assessment.stations));
        row
    };
    let mut header = vec![
        if trade.flying > 0 { "added" } else { "satellites" },
        "T/P/F",
        "km",
        "degrees",
        "in time, %",
        "95% within, min",
    ];
    header.extend(trade.prices.map(|_| "cost"));
    header.push("stations");
    let title = if trade.stopped_early {
        "The best found so far at each size"
    } else {
        "The best at several sizes"
    };
    Table::new(title, &header, trade.frontier.iter().map(row))
}

pub fn output(trade: &Trade, table: &Path) -> Output {
    let best = &trade.best;
    let verdict = if trade.meets_target { "met" } else { "NOT met" };
    let mut lines = vec![
        ("Target", format!("{}: {verdict}", target(trade))),
        ("Constellation", constellation(trade)),
    ];
    lines
        .extend((trade.flying > 0).then(|| ("Already flying", counted(trade.flying, "satellite"))));
    lines.extend(best.orbit.as_ref().map(|orbit| ("Orbit", format!("--orbit {orbit}"))));
    lines.push(("Stations", alerts::network(&best.assessment)));
    lines.extend(best.cost.map(|cost| ("Cost", ((1e6 * cost).round() / 1e6).to_string())));
    lines.push(("Reported in time", format!("{} of fires", beside_target(best.share(), trade))));
    lines.extend(held_out(trade).map(|words| ("Held out", words)));
    let mut text = fields(&lines);
    text += &format!("{}{}\n", alerts::times(&best.assessment), frontier(trade));
    let remarks = [proof(trade)]
        .into_iter()
        .chain(trade.advice.clone())
        .chain(reservations(trade))
        .chain(alerts::cautions(&best.assessment));
    text += &remarks.map(|remark| remark + "\n").collect::<String>();
    text += &format!("Each design that was tried is in {}", table.display());
    let ok = trade.meets_target || trade.advice.is_none();
    let mut output = Output { ok, ..Output::new(trade, text) };
    output.json["ok"] = ok.into();
    output
}
