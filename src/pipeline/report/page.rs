//! The page and its sections.

use serde::Serialize;

use super::decision::Decision;
use super::explorer::Explorer;
use super::headline::Headline;
use super::mapped::Mapped;
use super::results::Results;
use super::script::Script;
use super::template::{Figure, render};
use super::{alerts, compare, decisions, design, hindcast, map, plan, stations, story, trade};
use crate::Result;
use crate::pipeline::summary::Table;
use crate::pipeline::summary::system::Line;
use crate::pipeline::{Context, Entry, Tables, hash, summary};
use crate::study::{Input, Loader, Origin, Role, Study, builtin};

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
    headline: Headline,
    pub(super) map: Figure,
    pub(super) story: Vec<Line>,
    pub(super) decisions: Vec<Decision>,
    /// Whose each decision is.
    pub(super) subjects: Vec<String>,
    sections: Vec<Section>,
    version: &'static str,
    #[serde(skip)]
    pub(super) results: Results,
    #[serde(skip)]
    pub(super) mapped: Mapped,
}

impl Page {
    /// Of whatever the folder holds.
    pub fn new(context: &Context) -> Result<Self> {
        let results = Results::load(context)?;
        let (subjects, decisions): (_, Vec<_>) =
            decisions::all(context, &results).into_iter().unzip();
        let is_designed = results.leading_system().is_some_and(|one| one.assumptions.is_designed);
        let (story, mapped) = (story::lines(context, &results)?, Mapped::new(context, &results)?);
        Ok(Self {
            study: match is_designed || results.leading_trade().is_some() {
                true => context.study.describe_ground(),
                false => context.study.describe(),
            },
            stale: results.stale.iter().map(|entry| entry.name()).collect(),
            older: results.older.clone(),
            headline: Headline::new(&results, &story, &decisions),
            map: map::draw(&context.study, &mapped)?,
            story,
            decisions,
            subjects,
            sections: sections(context, &results)?,
            version: env!("CARGO_PKG_VERSION"),
            results,
            mapped,
        })
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.sections.iter().flat_map(|section| &section.figures).chain([&self.map])
    }

    /// The whole file.
    pub(super) fn html(&self, study: &Study) -> Result<String> {
        #[derive(Serialize)]
        struct Values<'a> {
            #[serde(flatten)]
            page: &'a Page,
            explorer: Explorer,
            script: Script,
            style: &'static str,
        }
        let values = Values {
            page: self,
            explorer: Explorer::new(study, &self.results, &self.mapped)?,
            script: Script::new(),
            style: include_str!("report.css"),
        };
        render(include_str!("report.html"), &values)
    }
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
        the_system(context, results)?,
        constellation(context, results)?,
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

fn the_system(context: &Context, results: &Results) -> Result<Section> {
    let Some(system) = results.leading_system() else { return Ok(Section::default()) };
    let details = summary::system::details(system).into_iter().map(|line| line.sentence);
    Ok(Section {
        title: "Fuel against data",
        is_of_story: true,
        note: details.collect::<Vec<_>>().join(" "),
        figures: story::frontier(context, system)?.into_iter().collect(),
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

fn constellation(context: &Context, results: &Results) -> Result<Section> {
    let Some(study) = &results.trade else { return Ok(Section::default()) };
    Ok(Section {
        title: "The constellation",
        note: "T/P/F is a Walker pattern: T satellites in P evenly spread planes, each plane's \
               satellites F/T of an orbit ahead of those in the plane before."
            .to_owned(),
        figures: trade::frontier(context, study, results.stale.contains(&Entry::Trade))?
            .into_iter()
            .collect(),
        tables: summary::trade::tables(study)
            .into_iter()
            .chain([trade::flags(&study.best)])
            .collect(),
        ..Section::default()
    })
}

fn revisit_and_alerts(context: &Context, results: &Results) -> Result<Section> {
    let Some(alert_times) = &results.alert_times else { return Ok(Section::default()) };
    let lost = summary::losses::table(&alert_times.assessment);
    Ok(Section {
        title: "Revisit and alert time",
        note: alerts::note(&alert_times.assessment),
        figures: alerts::figures(&context.study, alert_times)?,
        tables: lost.into_iter().chain([summary::alerts::times(&alert_times.assessment)]).collect(),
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
