//! The page's sections, and writing its files.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use blastoff::study::{Input, Loader, Origin, Role, builtin};
use blastoff::tables::Pending;
use blastoff::{Result, files};
use serde::Serialize;

use super::decision::Decision;
use super::results::Results;
use super::template::{Figure, render};
use super::{
    alerts, compare, decisions, design, hindcast, map, network, plan, stations, story, trade,
};
use crate::console::Output;
use crate::context::Context;
use crate::freshness::hash;
use crate::stored::{Tables, older_method_notice};
use crate::summary::system::Line;
use crate::summary::{self, Table};

/// Burns and overflights listed on the page; the files have them all.
const LISTED: usize = 60;

#[derive(Default, Serialize)]
struct Section {
    title: &'static str,
    /// It is about the story's system, and comes before the separate cases.
    is_of_story: bool,
    note: String,
    figures: Vec<Figure>,
    tables: Vec<Table>,
}

pub fn has_nothing_to_show(context: &Context) -> Result<bool> {
    let folder = &context.folder;
    let has_tables = folder.has_any(Tables::ACCESS) || folder.has_any(Tables::EPHEMERIS);
    Ok(!has_tables && Results::load(context)?.is_empty())
}

/// All that the page shows.
#[derive(Serialize)]
pub struct Page {
    study: String,
    stale: Vec<&'static str>,
    older: Vec<String>,
    story: Vec<Line>,
    decisions: Vec<Decision>,
    /// Whose each decision is.
    subjects: Vec<String>,
    sections: Vec<Section>,
    version: &'static str,
    #[serde(skip)]
    results: Results,
}

impl Page {
    /// Of whatever the folder holds.
    pub fn new(context: &Context) -> Result<Self> {
        let results = Results::load(context)?;
        let (subjects, decisions) = decisions::all(context, &results).into_iter().unzip();
        let is_designed = results.leading_system().is_some_and(|one| one.assumptions.is_designed);
        Ok(Self {
            study: match is_designed || results.leading_trade().is_some() {
                true => context.study.describe_ground(),
                false => context.study.describe(),
            },
            stale: results.stale.iter().map(|entry| entry.name()).collect(),
            older: results.older.clone(),
            story: story::lines(context, &results)?,
            decisions,
            subjects,
            sections: sections(context, &results)?,
            version: env!("CARGO_PKG_VERSION"),
            results,
        })
    }
}

/// Writes the report of whatever the folder holds.
pub fn write(context: &Context) -> Result<Output> {
    write_and_say(context, false)
}

/// The same, with a line for each separate case, so that all fits on a screen.
pub fn in_run(context: &Context) -> Result<Output> {
    write_and_say(context, true)
}

/// The story, and then the other answers.
fn text(page: &Page, is_brief: bool) -> String {
    let mut text: String = page.story.iter().map(ToString::to_string).collect();
    if !page.story.is_empty() && !page.decisions.is_empty() {
        text += "\nSeparate cases\n";
    }
    if page.story.is_empty() || !is_brief {
        return text + &page.decisions.iter().map(ToString::to_string).collect::<String>();
    }
    let mut heading = "";
    for (subject, Decision { question, answer, .. }) in page.subjects.iter().zip(&page.decisions) {
        if std::mem::replace(&mut heading, subject) != subject {
            text += &format!("  {subject}:\n");
        }
        text += &format!("    {question} {answer}.\n");
    }
    text
}

fn write_and_say(context: &Context, is_brief: bool) -> Result<Output> {
    let folder = &context.folder;
    let page = Page::new(context)?;
    let path = folder.file("report.html");
    let mut files = BTreeMap::from([(path.clone(), render(include_str!("report.html"), &page)?)]);
    let mut text = text(&page, is_brief);
    let Page { story, mut decisions, sections, results, .. } = page;
    for figure in sections.iter().flat_map(|section| &section.figures) {
        files.insert(folder.file(&format!("figures/{}.svg", figure.name)), figure.svg.clone());
    }
    if let Some(ids) = results.chosen_stations() {
        files.insert(folder.file("network.geojson"), network::geojson(&context.study, ids));
    }
    if let Some(system) = results.leading_system() {
        let ids = &system.best.response.answer.performance.stations;
        files.insert(
            folder.subfolder("system")?.join("network.geojson"),
            network::geojson(&context.study, ids),
        );
    }
    folder.subfolder("figures")?;
    write_changed(&files)?;

    if let Some(notice) = older_method_notice(&results.older, "run") {
        text += &format!("\n{notice}\n");
    }
    text += &format!("\nReport: {}", path.display());
    let names: Vec<_> = files.keys().collect();
    // Scripts may read the other answers of a run by their places in the list.
    decisions.sort_by_key(|decision| decision.question == alerts::HOW_SOON);
    let json =
        serde_json::json!({"report": path, "files": names, "story": story, "decisions": decisions});
    Ok(Output::new(&json, text).with_older_methods(&results.older))
}

fn write_changed(files: &BTreeMap<PathBuf, String>) -> Result<()> {
    let mut pending = Vec::new();
    for (path, text) in files {
        if !files::read(path).is_ok_and(|known| known == text.as_bytes()) {
            pending.push(Pending::filled(path, |out| out.write_all(text.as_bytes()))?);
        }
    }
    Pending::commit_all(pending)
}

fn sections(context: &Context, results: &Results) -> Result<Vec<Section>> {
    let mut station_tables: Vec<Table> =
        results.networks.iter().flat_map(summary::networks::tables).collect();
    if let Some(selection) = results.site.as_ref().filter(|selection| !selection.curve.is_empty()) {
        station_tables.push(summary::site::curve_table(&selection.curve));
    }
    let mut station_figures = stations::figures(context, results)?;
    if let Some(selection) = &results.site {
        station_figures.extend(stations::cost_against_data(selection)?);
    }
    if let Some(selection) = results.alert_site.as_ref().filter(|one| !one.curve.is_empty()) {
        station_figures.extend(alerts::curve(selection)?);
        station_tables.insert(0, summary::alerts::curve_table(selection));
    }
    let mut design_tables = Vec::new();
    for sized in &results.designs {
        for mut table in summary::design::tables(sized) {
            table.title += &format!(": {}", design::passes(sized.design.passes));
            design_tables.push(table);
        }
    }
    let plan_tables =
        results.plan.iter().flat_map(|planned| summary::plan::tables(planned, LISTED, LISTED));
    let mut sections = vec![
        the_system(results)?,
        constellation(results)?,
        the_map(context, results)?,
        the_systems_plan(context, results)?,
        revisit_and_alerts(context, results)?,
        against_records(results)?,
        Section {
            title: "Ground stations",
            note: decisions::stations_note(results),
            figures: station_figures,
            tables: station_tables,
            ..Section::default()
        },
        Section {
            title: "Fuel",
            note: "ΔV is the change of speed that the burns add up to, and so measures the fuel."
                .to_owned(),
            figures: design::figures(&results.designs)?,
            tables: design_tables,
            ..Section::default()
        },
        Section {
            title: "The burn plan",
            note: results.plan.as_ref().map(plan::note).unwrap_or_default(),
            figures: plan::figures(
                context,
                results.plan.as_ref(),
                Tables::PLAN,
                ["plan-altitude", "plan-burns", "plan-fuel-by-miss"],
            )?,
            tables: plan_tables.collect(),
            ..Section::default()
        },
        Section {
            title: "Against the satellites flying today",
            note: results.compare.as_ref().map(compare::note).unwrap_or_default(),
            figures: compare::figures(results.compare.as_ref())?,
            tables: results.compare.iter().flat_map(summary::compare::tables).collect(),
            ..Section::default()
        },
        Section {
            title: "Validation",
            note: decisions::validation_note(results),
            tables: results.validation.iter().map(summary::validate::checks).collect(),
            ..Section::default()
        },
        Section { title: "Inputs", tables: vec![inputs(context, results)?], ..Section::default() },
    ];
    sections.retain(|section| !section.figures.is_empty() || !section.tables.is_empty());
    Ok(sections)
}

fn the_system(results: &Results) -> Result<Section> {
    let Some(system) = results.leading_system() else { return Ok(Section::default()) };
    let details = summary::system::details(system).into_iter().map(|line| line.sentence);
    Ok(Section {
        title: "Fuel against data",
        is_of_story: true,
        note: details.collect::<Vec<_>>().join(" "),
        figures: story::frontier(system)?.into_iter().collect(),
        tables: vec![summary::system::responses(system)],
    })
}

fn the_systems_plan(context: &Context, results: &Results) -> Result<Section> {
    let Some(planned) = results.leading_system().and(results.system_plan.as_ref()) else {
        return Ok(Section::default());
    };
    let names = ["system-altitude", "system-burns", "system-fuel-by-miss"];
    Ok(Section {
        title: "The system's burns for one fire",
        is_of_story: true,
        note: plan::note(planned),
        figures: plan::figures(context, Some(planned), Tables::SYSTEM_PLAN, names)?,
        tables: summary::plan::tables(planned, LISTED, LISTED),
    })
}

fn constellation(results: &Results) -> Result<Section> {
    let Some(study) = &results.trade else { return Ok(Section::default()) };
    Ok(Section {
        title: "The constellation",
        note: "T/P/F is a Walker pattern: T satellites in P evenly spread planes, each plane's \
               satellites F/T of an orbit ahead of those in the plane before."
            .to_owned(),
        figures: trade::frontier(study)?.into_iter().collect(),
        tables: summary::trade::tables(study)
            .into_iter()
            .chain([trade::flags(&study.best)])
            .collect(),
        ..Section::default()
    })
}

fn the_map(context: &Context, results: &Results) -> Result<Section> {
    let study = &context.study;
    let section = |map| Section {
        title: "The map",
        is_of_story: true,
        figures: vec![map],
        ..Section::default()
    };
    if let Some(system) = results.leading_system() {
        let (satellites, start) = story::satellites(system)?;
        let stations = &system.best.response.answer.performance.stations;
        if !satellites.is_empty() {
            return map::draw(study, &satellites, start, stations).map(section);
        }
    }
    let launched = results.leading_trade().map(|trade| trade.best.satellites(study.span().start()));
    let launched = launched.transpose()?.filter(|satellites| !satellites.is_empty());
    let satellites = launched.as_deref().unwrap_or(study.satellites());
    let stations = results.chosen_stations().unwrap_or_default();
    map::draw(study, satellites, study.span().start(), stations).map(section)
}

fn revisit_and_alerts(context: &Context, results: &Results) -> Result<Section> {
    let Some(watch) = &results.watch else { return Ok(Section::default()) };
    let lost = summary::losses::table(&watch.assessment);
    Ok(Section {
        title: "Revisit and alert time",
        note: alerts::note(&watch.assessment),
        figures: alerts::figures(&context.study, watch)?,
        tables: lost.into_iter().chain([summary::alerts::times(&watch.assessment)]).collect(),
        ..Section::default()
    })
}

fn against_records(results: &Results) -> Result<Section> {
    let Some(found) = &results.hindcast else { return Ok(Section::default()) };
    Ok(Section {
        title: "Against real detections",
        note: hindcast::note(found),
        figures: hindcast::by_size(found)?.into_iter().collect(),
        tables: vec![summary::hindcast::table(found)],
        ..Section::default()
    })
}

fn inputs(context: &Context, results: &Results) -> Result<Table> {
    let mut rows = Vec::new();
    // A trade study has no part for the built-in satellite.
    let has_orbits = results.leading_trade().is_none() || context.has_users_satellites()?;
    for orbit in context.settings.inputs.orbits.iter().flatten().filter(|_| has_orbits) {
        let name = orbit.name.clone().unwrap_or_else(|| "an orbit".to_owned());
        let nature = "nominal: a designed orbit".to_owned();
        rows.push(vec![Role::Satellites.to_string(), name, nature, hash("orbit", orbit)]);
    }
    let mut reference = Loader::default();
    if results.compare.as_ref().is_some_and(|comparison| comparison.reference_is_nominal) {
        reference
            .open(Role::ReferenceSatellites, &[Input::Builtin(builtin::REFERENCE.to_owned())])?;
    }
    for Origin { role, file, sha256, nature, .. } in
        context.study.origins().iter().chain(&reference.origins)
    {
        let nature = nature.unwrap_or(match role {
            Role::RiskAreas => "yours; the fires drawn from them are synthetic",
            _ => "yours",
        });
        rows.push(vec![role.to_string(), file.clone(), nature.to_owned(), sha256.clone()]);
    }
    Ok(Table::new("What the answers rest on", &["role", "input", "nature", "SHA-256"], rows))
}
