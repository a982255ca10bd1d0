//! `segment`: from windows to the siting model's coefficient tables.

mod recipe;

use blastoff::Result;
use blastoff::segment::Coefficients;
use blastoff::tables::{
    AccessTable, COEFFICIENT_TABLES, Stamp, read_coefficients, write_coefficients,
};

use crate::console::Output;
use crate::context::Context;
use crate::hash;
use crate::settings::SegmentSettings;
use crate::study::Study;
pub use recipe::{Recipe, positions};

pub fn command(context: &Context) -> Result<Output> {
    let is_new = refresh(context)?.is_some();
    let rows = |name| Stamp::read(&context.folder.table(name)).map(|stamp| stamp.rows);
    let (segments, scenarios, c, d) =
        (rows("segments")?, rows("scenarios")?, rows("download")?, rows("collection")?);
    let text = format!(
        "{segments} common segments with {c} coefficients c; {scenarios} scenarios with {d} coefficients d. {}",
        super::written(
            &context.folder.file(&format!("{{{}}}.parquet", COEFFICIENT_TABLES.join(","))),
            is_new
        )
    );
    let counts = serde_json::json!({"segments": segments, "scenarios": scenarios, "download_coefficients": c, "collection_coefficients": d});
    Ok(Output::new(&counts, text))
}

pub fn input_hash(study: &Study, settings: &SegmentSettings) -> String {
    hash::of(
        "segment",
        &(
            &study.hash,
            settings.phases.unwrap_or(1),
            (3.6e6 * settings.drain_hours.unwrap_or(0.0)).round(),
        ),
    )
}

/// Whether the study is one that coefficients can be made for.
pub fn is_possible(context: &Context) -> bool {
    Recipe::new(&context.study, &context.settings.segment, &context.study.stations).is_ok()
}

/// The coefficients, from fresh tables or newly made.
pub fn coefficients(context: &Context) -> Result<Coefficients> {
    refresh(context)?.map_or_else(|| read_coefficients(context.folder.path()), Ok)
}

/// Brings the tables up to date, and gives the coefficients if that meant making them.
fn refresh(context: &Context) -> Result<Option<Coefficients>> {
    let (study, settings) = (&context.study, &context.settings.segment);
    let recipe = Recipe::new(study, settings, &study.stations)?;
    super::access::refresh(context)?;
    let (hash, mut made) = (input_hash(study, settings), None);
    context.refresh(COEFFICIENT_TABLES, &hash, || {
        let table = AccessTable::read(&context.folder.table("access"), study.span.start())?;
        write_coefficients(
            context.folder.path(),
            &hash,
            made.insert(recipe.build(0.0, Some(&table))?),
        )
    })?;
    Ok(made)
}
