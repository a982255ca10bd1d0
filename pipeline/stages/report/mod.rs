//! `report`: one page that needs no network, its figures as SVG, and the network as GeoJSON.

mod chart;
mod decisions;
mod figures;
mod map;
mod network;
mod outline;
mod results;

use std::collections::BTreeMap;

use blastoff::tables::Pending;
use blastoff::{Error, Result};
use minijinja::{AutoEscape, Environment};
use serde::Serialize;

use crate::builtin;
use crate::console::{Output, Table};
use crate::context::Context;
use crate::study::Loader;
use results::Results;

/// Burns listed on the page; the table has them all.
const LISTED_BURNS: usize = 60;

#[derive(Serialize)]
pub struct Figure {
    /// Of its SVG file.
    name: &'static str,
    caption: String,
    /// Already escaped.
    svg: String,
}

#[derive(Serialize)]
struct Section {
    title: &'static str,
    note: String,
    figures: Vec<Figure>,
    tables: Vec<Table>,
}

pub fn command(context: &Context) -> Result<Output> {
    let is_empty = !context.folder.table("access").exists()
        && !context.folder.table("ephemeris").exists()
        && Results::load(context)?.is_empty();
    if !is_empty {
        return write(context);
    }
    let all = super::run::command(context)?;
    Ok(Output { ok: all.ok, ..write(context)? })
}

/// Writes the report of whatever the folder holds.
pub fn write(context: &Context) -> Result<Output> {
    let (results, folder) = (Results::load(context)?, &context.folder);
    let (decisions, sections) = (decisions::all(context, &results), sections(context, &results)?);
    let values = serde_json::json!({
        "study": context.study.describe(),
        "stale": results.stale,
        "decisions": decisions,
        "sections": sections,
        "version": env!("CARGO_PKG_VERSION"),
    });
    let mut files = BTreeMap::from([(
        folder.file("report.html"),
        render(include_str!("report.html"), &values)?,
    )]);
    files.extend(
        sections
            .iter()
            .flat_map(|own| &own.figures)
            .map(|own| (folder.file(&format!("figures/{}.svg", own.name)), own.svg.clone())),
    );
    files.extend(
        results
            .site
            .as_ref()
            .map(|sited| (folder.file("network.geojson"), network::geojson(&context.study, sited))),
    );
    let figures = folder.file("figures");
    std::fs::create_dir_all(&figures).map_err(|cause| Error::io(&figures, cause))?;
    Pending::sweep(&figures);
    let changed = files.iter().filter(|(path, text)| {
        std::fs::read(path).ok().is_none_or(|known| known != text.as_bytes())
    });
    let pending = changed.map(|(path, text)| {
        Pending::with(path, |out| std::io::Write::write_all(out, text.as_bytes()))
    });
    Pending::commit_all(pending.collect::<Result<_>>()?)?;

    let path = folder.file("report.html");
    let answers: String = decisions
        .iter()
        .map(|own| {
            format!(
                "{}\n  {}. {}\n  How sure: {}\n",
                own.question, own.answer, own.detail, own.confidence
            )
        })
        .collect();
    let json = serde_json::json!({"report": path, "files": files.keys().collect::<Vec<_>>(), "decisions": decisions});
    Ok(Output::new(&json, format!("{answers}\nReport: {}", path.display())))
}

/// Fills a template. Every value is escaped, in SVG as in HTML.
fn render(template: &str, values: &impl Serialize) -> Result<String> {
    let mut templates = Environment::new();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    let text = templates
        .render_str(template, minijinja::Value::from(minijinja::value::Serde(values)))
        .map_err(Error::input)?;
    Ok(legal(&text))
}

/// Without the characters that XML forbids even when escaped.
fn legal(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

fn sections(context: &Context, results: &Results) -> Result<Vec<Section>> {
    let section = |title, note: &str, figures, tables| Section {
        title,
        note: note.to_owned(),
        figures,
        tables,
    };
    let mut station_tables: Vec<Table> =
        results.networks.iter().flat_map(|own| own.tables()).collect();
    station_tables.extend(
        results
            .site
            .iter()
            .filter(|own| !own.curve.is_empty())
            .map(|own| super::site::summary::curve_table(&own.curve)),
    );
    let design_tables = results.designs.iter().flat_map(|own| {
        let passes = figures::passes(own.design.passes);
        own.tables()
            .into_iter()
            .map(move |table| Table { title: format!("{}: {passes}", table.title), ..table })
    });
    let plan_tables = results.plan.iter().flat_map(|own| [own.summary(), own.burns(LISTED_BURNS)]);
    let mut all = vec![
        section("The map", "", vec![map::draw(&context.study, results.site.as_ref())?], Vec::new()),
        section(
            "Ground stations",
            decisions::unit_note(results),
            figures::stations(context, results)?,
            station_tables,
        ),
        section(
            "Fuel",
            "ΔV is the change of speed that the burns add up to, and so measures the fuel.",
            figures::fuel(results)?,
            design_tables.collect(),
        ),
        section(
            "The burn plan",
            &decisions::plan_note(results),
            figures::plan(context, results)?,
            plan_tables.collect(),
        ),
        section(
            "Against the satellites flying today",
            &decisions::compare_note(results),
            figures::compare(results)?,
            results.compare.iter().flat_map(|own| own.tables()).collect(),
        ),
        section(
            "Validation",
            &decisions::validation_note(results),
            Vec::new(),
            results.validation.iter().map(|own| own.table()).collect(),
        ),
        section("Inputs", "", Vec::new(), vec![inputs(context, results)?]),
    ];
    all.retain(|own| !own.figures.is_empty() || !own.tables.is_empty());
    Ok(all)
}

fn inputs(context: &Context, results: &Results) -> Result<Table> {
    let mut loader = Loader { origins: context.study.origins.clone(), ..Loader::default() };
    if results.compare.as_ref().is_some_and(|own| own.reference_is_nominal) {
        loader.open("reference satellites", &Some(vec![builtin::REFERENCE.to_owned()]))?;
    }
    let nature = |role: &str| {
        if role == "risk areas" {
            "yours; the fires drawn from them are synthetic"
        } else {
            "yours"
        }
        .to_owned()
    };
    let files = loader.origins.into_iter().map(|own| {
        let nature = own.nature.unwrap_or_else(|| nature(&own.role));
        vec![own.role, own.file, nature, own.sha256]
    });
    let orbits = context.settings.inputs.orbits.iter().flatten().map(|orbit| {
        let name = orbit.name.clone().unwrap_or_else(|| "an orbit".to_owned());
        vec![
            "satellites".to_owned(),
            name,
            "nominal: a designed orbit".to_owned(),
            crate::hash::of("orbit", orbit),
        ]
    });
    Ok(Table::new(
        "What the answers rest on",
        &["role", "input", "nature", "SHA-256"],
        orbits.chain(files),
    ))
}
