//! A system, in sentences that can be repeated.

use std::path::Path;

use serde::Serialize;

use super::site::unit;
use super::text::{Table, amount, counted, duration, figure, joined, listed, named, percent};
use crate::siting::ObjectiveKind;
use crate::system::{Best, HeldOut, Response, System};

/// One line of what a decision needs.
#[derive(Clone, Serialize)]
pub struct Line {
    pub topic: &'static str,
    pub sentence: String,
}

impl Line {
    pub fn new(topic: &'static str, sentence: String) -> Self {
        Self { topic, sentence }
    }
}

impl std::fmt::Display for Line {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(out, "{:<10}{}", self.topic, self.sentence)
    }
}

/// "once a day within 50 km".
pub fn rule(passes: u32, max_miss_km: Option<f64>) -> String {
    match max_miss_km {
        Some(km) => format!("{} a day within {km} km", if passes == 1 { "once" } else { "twice" }),
        None => "no burns".to_owned(),
    }
}

/// "35% more", "2.4 times as much".
pub fn more(ours: f64, other: f64, noun: &str) -> String {
    match ours / other {
        ratio @ 2.0.. => format!("{ratio:.1} times the {noun} of"),
        ratio @ 1.0.. => format!("{:.0}% more {noun} than", 100.0 * (ratio - 1.0)),
        ratio => format!("{:.0}% less {noun} than", (100.0 * (1.0 - ratio)).min(99.0)),
    }
}

pub fn build(stations: &[String]) -> Line {
    let sentence = match stations {
        [] => "No station brings down any data.".to_owned(),
        [one] => format!("Build or lease a station at {one}."),
        several => format!("Build or lease stations at {}.", joined(several)),
    };
    Line::new("Stations", sentence)
}

fn launch(system: &System) -> Line {
    let Best { launch, altitude_km, .. } = &system.best;
    let names = &system.assumptions.satellites;
    let sentence = match launch.as_ref().zip(*altitude_km) {
        Some((launch, km)) => format!(
            "Launch {} to {km:.0} km, inclined {:.1}°.",
            counted(names.len(), "satellite"),
            launch.inclination_deg
        ),
        None => format!("Launch nothing more: the system is {}.", named(names)),
    };
    Line::new("Launch", sentence)
}

/// The figures to quote: those of the fresh scenarios, if there are any.
pub fn quoted(best: &Best) -> &Response {
    best.held_out.as_ref().map_or(&best.response, |test| &test.response)
}

fn burns(system: &System) -> Vec<Line> {
    let (Best { response, fuel, .. }, subject) = (&system.best, &system.assumptions.subject);
    if response.passes == 0 {
        let why = match system.fuel_weight {
            _ if system.responses.len() == 1 => "None were tried.".to_owned(),
            Some(weight) if system.frontier.len() > 1 => {
                format!(
                    "Burns do not pay when a m/s is worth {weight} {}.",
                    unit(system.in_gigabytes)
                )
            }
            _ => format!("Burns do not pay: none within {} m/s do better.", system.max_delta_v_m_s),
        };
        let fuel = "Carry none for steering.".to_owned();
        return vec![Line::new("Burns", why), Line::new("Fuel", fuel)];
    }
    let steer = format!(
        "Steer each satellite over a {subject} {}.",
        rule(response.passes, response.max_miss_km)
    );
    let mut lines = vec![Line::new("Burns", steer)];
    let unserved = quoted(&system.best).unserved_share;
    lines.extend((unserved > 0.0).then(|| {
        let sentence = format!(
            "For {:.0}% of scenarios some satellite has no plan within {} m/s, and stays in its orbit.",
            (100.0 * unserved).max(1.0),
            system.max_delta_v_m_s
        );
        Line::new("", sentence)
    }));
    let carry = format!(
        "Each satellite needs up to {:.0} m/s for one {subject}, or {} kg of propellant.",
        fuel.delta_v_m_s.ceil(),
        amount(fuel.propellant_kg)
    );
    lines.push(Line::new("Fuel", carry));
    lines
}

fn delivers(system: &System) -> Vec<Line> {
    let subject = &system.assumptions.subject;
    let performance = &quoted(&system.best).answer.performance;
    let mut lines = vec![Line::new(
        "Delivers",
        format!(
            "A {subject} yields {} {} of data in its first {} days, on average.",
            amount(performance.expected_download),
            unit(system.in_gigabytes),
            system.assumptions.days
        ),
    )];
    let age = |minutes| format!("The data is {} old when it lands, on average.", duration(minutes));
    lines.extend(performance.mean_age_min.map(|minutes| Line::new("", age(minutes))));
    lines
}

fn comparisons(system: &System, test: &HeldOut) -> Vec<Line> {
    let (response, gain) = (&test.response, test.gain_from_burns);
    let download = response.answer.performance.expected_download;
    let mut sentences = Vec::new();
    if response.passes > 0 {
        let fuel = format!("for {:.0} m/s each time, in all", response.expected_delta_v_m_s);
        sentences.push(match download - gain.mean {
            _ if gain.low <= 0.0 => {
                format!("Burns may not pay: fresh scenarios show no sure gain, {fuel}.")
            }
            0.0 => format!("Steering gives all of that data, {fuel}."),
            without => {
                format!("Steering gives {} not steering, {fuel}.", more(download, without, "data"))
            }
        });
    }
    let within = system.assumptions.target_range_km.map(|km| format!(", from within {km} km"));
    let within = within.unwrap_or_default();
    sentences.push(match test.reference_seconds_in_view {
        0.0 => format!("EO-1 and Aura would see nothing{within}."),
        theirs => format!(
            "It has {} EO-1 and Aura{within}.",
            more(response.expected_seconds_in_view, theirs, "viewing time")
        ),
    });
    let topics = ["Compared", ""].into_iter();
    topics.zip(sentences).map(|(topic, sentence)| Line::new(topic, sentence)).collect()
}

/// What to launch, where to build, how much fuel, what that delivers, and how that compares.
pub fn story(system: &System) -> Vec<Line> {
    let stations = &system.best.response.answer.performance.stations;
    let mut lines = vec![launch(system), build(stations)];
    lines.extend(burns(system));
    lines.extend(delivers(system));
    lines.extend(system.best.held_out.iter().flat_map(|test| comparisons(system, test)));
    lines.extend(cheaper(system));
    lines
}

/// A response that gives up little for much less fuel, if fuel had no price.
fn cheaper(system: &System) -> Option<Line> {
    let best = &system.best.response;
    let has_no_price = system.fuel_weight.is_none() && system.objective_kind != ObjectiveKind::Cost;
    let share = |one: &Response| one.answer.objective / best.answer.objective;
    let other = system.frontier.iter().rev().find(|one| {
        has_no_price
            && share(one) >= 0.95
            && one.expected_delta_v_m_s < 0.5 * best.expected_delta_v_m_s
    })?;
    let sentence = format!(
        "{:.0}% of the fuel gives {:.0}% of the data: {}.",
        100.0 * other.expected_delta_v_m_s / best.expected_delta_v_m_s,
        (100.0 * share(other)).floor(),
        rule(other.passes, other.max_miss_km)
    );
    Some(Line::new("Cheaper", sentence))
}

/// The test on fresh scenarios, in a sentence.
pub fn how_sure(system: &System) -> Line {
    let sentence = match &system.best.held_out {
        Some(test) => format!(
            "The yield is good to {}%, at 95% confidence, by a test on {} fresh scenarios.",
            (100.0 * (test.download_interval.high / test.download_interval.mean - 1.0))
                .max(0.0)
                .ceil(),
            test.sample_size
        ),
        None => {
            "It was stopped before a test on fresh scenarios, so the figures flatter it.".to_owned()
        }
    };
    Line::new("How sure", sentence)
}

/// What an engineer would ask next.
pub fn details(system: &System) -> Vec<Line> {
    let Best { response, launch, scenarios, fuel, .. } = &system.best;
    let sample = counted(scenarios.len(), "scenario");
    let proof = match response.answer.gap {
        _ if system.is_given => format!("The stations were given, and are valued on {sample}."),
        0.0 => format!("The stations are proved best for the {sample}."),
        gap => format!(
            "The stations are proved within {:.3}% of the best for the {sample}.",
            100.0 * gap
        ),
    };
    let mut lines = vec![Line::new("Proof", proof)];
    lines.extend(separate_choice(system).map(|sentence| Line::new("Together", sentence)));
    lines.extend(launch.iter().map(|launch| {
        let all = |values: &[f64], unit: &str| {
            joined(
                &values.iter().map(|value| format!("{}{unit}", amount(*value))).collect::<Vec<_>>(),
            )
        };
        let (planes, delays) = (all(&launch.planes_deg, "°"), all(&launch.delays_min, ""));
        Line::new("Orbits", format!("The planes are at {planes}, with delays of {delays} minutes."))
    }));
    let mut assumed = Vec::new();
    let range_km =
        system.assumptions.target_range_km.filter(|_| system.assumptions.range_is_default);
    assumed.extend(range_km.map(|km| {
        format!(
            "A target is in view within {km} km, by default; --target-range or --swath-km sets that."
        )
    }));
    if response.passes > 0 {
        assumed.push(format!(
            "Each satellite is {} kg dry, with a specific impulse of {} s. Upkeep and disposal are extra.",
            fuel.dry_mass_kg, fuel.specific_impulse_s
        ));
    }
    assumed.push(format!("The flights leave out {}.", system.assumptions.dynamics.leaves_out()));
    lines.extend(
        ["Assumes", "", ""].into_iter().zip(assumed).map(|(topic, text)| Line::new(topic, text)),
    );
    lines.extend(left_out(system));
    lines
}

fn separate_choice(system: &System) -> Option<String> {
    let best = &system.best;
    let separate =
        best.separate_stations.as_ref().filter(|_| best.response.passes > 0 && !system.is_given)?;
    if *separate == best.response.answer.performance.stations {
        return Some(
            "Stations chosen as if nothing burned would be the same ones: nothing is gained."
                .to_owned(),
        );
    }
    let download = quoted(best).answer.performance.expected_download;
    let fresh = best.held_out.as_ref().map(|test| test.gain_over_separate_choice);
    let gain = fresh.map_or(best.gain_over_separate_choice, |gain| gain.mean);
    if gain.abs() < 5e-4 * download {
        return Some("They do no better than stations chosen as if nothing burned.".to_owned());
    }
    let chance =
        fresh.filter(|gain| gain.low <= 0.0 && gain.high >= 0.0).map(|_| ": it may be chance");
    Some(format!(
        "They bring down {:.1}% {} than stations chosen as if nothing burned{}.",
        100.0 * gain.abs() / (download - gain).max(1e-300),
        if gain < 0.0 { "less" } else { "more" },
        chance.unwrap_or_default()
    ))
}

pub fn left_out(system: &System) -> Vec<Line> {
    let mut lines = Vec::new();
    for same in system.left_out.chunk_by(|a, b| a.cause == b.cause) {
        let rules: Vec<String> = same.iter().map(|one| rule(one.passes, one.max_miss_km)).collect();
        let which =
            if let [one] = &rules[..] { one.clone() } else { counted(rules.len(), "response") };
        lines.push(Line::new("Left out", format!("For {which}: {}.", same[0].cause)));
    }
    let longer = "It was stopped early; --time-limit gives it longer.".to_owned();
    lines.extend(system.stopped_early.then(|| Line::new("Stopped", longer)));
    lines
}

pub fn responses(system: &System) -> Table {
    let row = |response: &Response| {
        let (answer, performance) = (&response.answer, &response.answer.performance);
        let standing = match () {
            () if *response == system.best.response => "best",
            () if system.frontier.contains(response) => "frontier",
            () => "beaten",
        };
        vec![
            rule(response.passes, response.max_miss_km),
            figure(response.expected_delta_v_m_s, 1),
            amount(performance.expected_download),
            amount(answer.objective),
            percent(response.unserved_share),
            standing.to_owned(),
            listed(&performance.stations),
        ]
    };
    let mut all: Vec<&Response> = system.responses.iter().collect();
    all.sort_by(|a, b| a.expected_delta_v_m_s.total_cmp(&b.expected_delta_v_m_s));
    let objective = system.objective_kind.to_string();
    let mut header =
        vec!["response", "ΔV, m/s", "download", &objective, "unserved", "", "stations"];
    let mut rows: Vec<Vec<String>> = all.into_iter().map(row).collect();
    if system.objective_kind == ObjectiveKind::Volume {
        header.remove(3);
        rows.iter_mut().for_each(|row| drop(row.remove(3)));
    }
    Table::new(
        "Fuel against data: means over the scenarios, for all satellites together",
        &header,
        rows,
    )
}

pub fn text(system: &System, folder: &Path) -> String {
    let lines = story(system).into_iter().chain([how_sure(system)]).chain(details(system));
    let lines: String = lines.map(|line| line.to_string()).collect();
    format!(
        "{lines}{}\nThe coefficients are in {}.",
        responses(system),
        folder.join("system").display()
    )
}
