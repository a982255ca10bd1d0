//! A trade study, for people.

use std::path::Path;

use super::text::{Table, counted, fields, figure, listed, one_after_another, percent};
use super::{alerts, life, losses};
use crate::pipeline::Output;
use crate::siting::alerts::Failure;
use crate::trade::{HeldOut, SensorAnswer, System, Trade, Unsearched};

/// A design that lasts varies by a tenth of this from one week to the next.
const LUCKY_SHARE: f64 = 0.02;
const FEW_LAUNCHES: u32 = 3;

/// "36 satellites in 12 planes at 600 km, inclined 70°".
pub fn constellation(trade: &Trade) -> String {
    describe(trade, &trade.best)
}

/// The same of any of its systems.
pub fn describe(trade: &Trade, system: &System) -> String {
    let System { altitude_km, inclination_deg, node_time, planes, assessment, .. } = system;
    let Some((altitude_km, inclination_deg)) = altitude_km.zip(*inclination_deg) else {
        return "No new satellite".to_owned();
    };
    let satellites = counted(
        assessment.satellites,
        if trade.flying > 0 { "new satellite" } else { "satellite" },
    );
    let node = node_time.map(|time| format!(", with the first node at {time}")).unwrap_or_default();
    format!(
        "{satellites} in {} at {altitude_km} km, inclined {inclination_deg}°{node}",
        counted(*planes as usize, "plane")
    )
}

/// What to do, in a sentence.
pub fn answer(trade: &Trade) -> String {
    match trade.best.orbit {
        Some(_) if trade.meets_target => format!("Launch {}.", constellation(trade)),
        None if trade.meets_target => {
            "Launch nothing more: those flying meet the target.".to_owned()
        }
        _ => format!("{}.", shortfall(trade)),
    }
}

/// In what sense the target is not met.
pub fn shortfall(trade: &Trade) -> &'static str {
    if trade.is_above_ceiling() {
        "No constellation can meet the target"
    } else if trade.advice.is_some() {
        "None of those searched meets the target"
    } else {
        "None found so far meets the target"
    }
}

/// "95% of fires within 60 min, through at most 4 stations".
pub fn target(trade: &Trade) -> String {
    let percent = (1e8 * trade.share).round() / 1e6;
    let within_min = trade.best.assessment.terms.within_min;
    let after =
        trade.survive.map(|failure| format!(", with any one {failure} lost")).unwrap_or_default();
    format!(
        "{percent}% of fires within {within_min} min, through at most {}{after}",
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
    if trade.is_above_ceiling() {
        return "No search was made. This is one of the family's largest designs, to show how near the \
                ceiling a real system comes."
            .to_owned();
    }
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
    let ruled_out = life::ruled_out(trade).map(|words| format!(" {words}")).unwrap_or_default();
    let basis = match &trade.sampling {
        Some(sampling) => format!(
            " The proof is for a sample of {} fires, on which it reaches {}; its other figures are \
             from a fresh sample.",
            sampling.fires,
            beside_target(trade.best.objective.unwrap_or_default(), trade)
        ),
        None => " The proof is exact within that family.".to_owned(),
    };
    format!("{claim}{ruled_out}{basis} Other orbits may do better.{frontier}")
}

/// The two shares under a loss, in words.
pub fn after_losses(trade: &Trade) -> Option<String> {
    let System {
        share_with_a_satellite_lost: satellite, share_with_a_station_lost: station, ..
    } = trade.best;
    Some(format!(
        "{} with the worst satellite lost, and {} with the worst station",
        beside_target(satellite?, trade),
        beside_target(station?, trade)
    ))
}

/// The shares of the spans that follow the study's, and that of another season.
fn later_shares(held_out: &HeldOut) -> (&[f64], Option<f64>) {
    match held_out.shares.split_last() {
        Some((last, others)) if held_out.has_other_season => (others, Some(*last)),
        _ => (&held_out.shares, None),
    }
}

fn mean(shares: &[f64]) -> f64 {
    shares.iter().sum::<f64>() / shares.len() as f64
}

/// Where sampling cannot settle the answer, in whole sentences.
fn sampling_cautions(trade: &Trade) -> Vec<String> {
    let Some(sampling) = trade.sampling.as_ref().filter(|_| trade.meets_target) else {
        return Vec::new();
    };
    let of_smaller = sampling.near_miss.as_ref().map(|smaller| {
        format!(
            "Sampling cannot tell it from a smaller design: {} reach {} on the sample, which is within \
             two standard errors of the target ({}). More --samples may settle that.",
            counted(smaller.assessment.satellites, "satellite"),
            beside_target(smaller.objective.unwrap_or_default(), trade),
            smaller.orbit.as_ref().map_or("none added".to_owned(), |orbit| format!("--orbit {orbit}"))
        )
    });
    let fresh = match trade.survive {
        None => Some(trade.best.share()),
        Some(Failure::Station) => trade.best.share_with_a_station_lost,
        Some(_) => trade.best.share_with_a_satellite_lost,
    };
    let of_own = fresh.filter(|share| *share < trade.share).map(|share| {
        format!(
            "It meets the target on its sample, but reaches {} on the fresh one, so it has no margin. \
             Ask for a little more with --share.",
            beside_target(share, trade)
        )
    });
    of_smaller.into_iter().chain(of_own).collect()
}

/// The share on later start times, in words that can follow its own.
pub fn held_out(trade: &Trade) -> Option<String> {
    let (shares, other_season) = later_shares(trade.best.held_out.as_ref()?);
    let verdict = |share: f64| {
        if trade.meets_target && share < trade.share - 1e-9 {
            ", which is short of the target"
        } else {
            ""
        }
    };
    let later = shares.iter().copied().reduce(f64::min).map(|least| {
        format!(
            "{} on {} later start times that it was not chosen on, and {} on the worst of them{}",
            beside_target(mean(shares), trade),
            shares.len(),
            beside_target(least, trade),
            verdict(least)
        )
    });
    let season = other_season.map(|share| {
        format!(
            "{} half a year on, under another season's cloud{}",
            beside_target(share, trade),
            verdict(share)
        )
    });
    Some(later.into_iter().chain(season).collect::<Vec<_>>().join("; "))
}

/// What an engineer should weigh before taking the answer, in whole sentences.
pub fn reservations(trade: &Trade) -> Vec<String> {
    let best = &trade.best;
    let mut reservations = sampling_cautions(trade);
    let is_lucky = |held_out: &HeldOut| mean(later_shares(held_out).0) < best.share() - LUCKY_SHARE;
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

/// A table of `systems`, each after the cell that tells it from the others.
fn systems(
    trade: &Trade,
    title: &str,
    first: Option<&str>,
    systems: &[(String, Option<&System>)],
) -> Table {
    type Cell = fn(&System) -> String;
    let family = &trade.family;
    let is_sampled = trade.best.assessment.sampled_fires.is_some();
    let columns: [(bool, &str, Cell); 11] = [
        (true, if trade.flying > 0 { "added" } else { "satellites" }, |one| {
            one.assessment.satellites.to_string()
        }),
        (true, "T/P/F", |one| {
            one.walker.map_or_else(|| "-".to_owned(), |walker| walker.to_string())
        }),
        (true, "km", |one| figure(one.altitude_km, 0)),
        (true, "degrees", |one| figure(one.inclination_deg, 1)),
        (!family.node_times.is_empty(), "node", |one| {
            one.node_time.map_or_else(|| "-".to_owned(), String::from)
        }),
        (first.is_none() && family.sensors.len() > 1, "MW", |one| figure(one.least_power_mw, 1)),
        (true, "in time, %", |one| figure(100.0 * one.share(), 2)),
        (trade.survive.is_some(), "after the loss, %", |one| {
            figure(one.objective.map(|share| 100.0 * share), 2)
        }),
        (!is_sampled, "95% within, min", |one| figure(one.assessment.figures.alert_min.p95, 1)),
        (trade.prices.is_some(), "cost", |one| figure(one.cost, 2)),
        (true, "stations", |one| listed(&one.assessment.stations)),
    ];
    let shown = || columns.iter().filter(|(is_shown, ..)| *is_shown);
    let row = |(label, system): &(String, Option<&System>)| {
        let cells = shown().map(|(_, _, cell)| system.map_or_else(|| "-".to_owned(), cell));
        first.map(|_| label.clone()).into_iter().chain(cells).collect()
    };
    let header: Vec<&str> = first.into_iter().chain(shown().map(|(_, name, _)| *name)).collect();
    Table::new(title, &header, systems.iter().map(row))
}

/// The frontier, and the answer for each sensor, as far as there are any.
pub fn tables(trade: &Trade) -> Vec<Table> {
    let title = if trade.stopped_early {
        "The best found so far at each size"
    } else if trade.sampling.is_some() || trade.survive.is_some() {
        "The best found at several sizes, on the answer's orbit"
    } else {
        "The best at several sizes"
    };
    let frontier: Vec<_> =
        trade.frontier.iter().map(|system| (String::new(), Some(system))).collect();
    let of_sensor = |SensorAnswer { least_power_mw, best, proved, .. }: &'_ SensorAnswer| {
        let remark = match (best, proved) {
            (_, false) => ", so far",
            (None, true) => ", none meets the target",
            _ => "",
        };
        format!("{least_power_mw} MW{remark}")
    };
    let by_sensor: Vec<_> =
        trade.by_sensor.iter().map(|one| (of_sensor(one), one.best.as_ref())).collect();
    let mut tables = vec![
        systems(trade, "The answer for each sensor", Some("sensor"), &by_sensor),
        systems(trade, title, None, &frontier),
    ];
    tables.retain(|table| !table.rows.is_empty());
    tables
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
    lines.extend(after_losses(trade).map(|words| ("After a loss", words)));
    lines.extend(held_out(trade).map(|words| ("Held out", words)));
    lines.extend(
        best.min_separation_km
            .map(|km| ("Separation", format!("{} km at the closest", km.floor()))),
    );
    lines.extend(life::lifetime(best).map(|words| ("Life in orbit", words)));
    let mut text = format!("{}\n\n{}", answer(trade), fields(&lines));
    let of_best =
        losses::table(&best.assessment).into_iter().chain([alerts::times(&best.assessment)]);
    text += &one_after_another(&of_best.chain(tables(trade)).collect::<Vec<_>>());
    let remarks = (trade.advice.iter().cloned())
        .chain([proof(trade)])
        .chain(life::propulsion(trade))
        .chain(reservations(trade))
        .chain(alerts::cautions(&best.assessment));
    text += &remarks.map(|remark| format!("\n{remark}")).collect::<String>();
    text += &format!("\nEach design that was tried is in {}", table.display());
    let ok = trade.meets_target || trade.advice.is_none();
    let mut output = Output { ok, ..Output::new(trade, text) };
    output.json["ok"] = ok.into();
    output
}
