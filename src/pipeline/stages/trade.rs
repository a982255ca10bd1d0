//! `trade`: the smallest constellation, with its stations, that meets an alert target.

use std::time::Instant;

use super::coverage;
use crate::Result;
use crate::pipeline::settings::TradeSettings;
use crate::pipeline::summary::counted;
use crate::pipeline::{
    Basis, Context, Entry, Hashes, Output, Tables, console, hash, limited, summary, with,
};
use crate::study::Study;
use crate::tables::{TradeRow, read_trade, write_trade};
use crate::trade::{DesignBatch, Question, Trade};

/// The context's satellites are those already flying.
pub fn command(context: &Context) -> Result<Output> {
    refresh(context, &context.study, &context.hashes, context.began)
}

/// Whether the study asks `run` for a trade.
pub fn is_asked_for(context: &Context) -> bool {
    context.settings.trade != TradeSettings::default()
}

pub fn in_run(context: &Context) -> Result<Output> {
    let (study, hashes) = context.study_for_trade()?;
    refresh(context, &study, &hashes, Instant::now())
}

pub fn question(context: &Context) -> Result<Question> {
    let settings = &context.settings;
    settings.trade.question(&settings.site, settings.coverage.terms()?, settings.inputs.drag())
}

/// The time limit counts from when it `began`.
fn refresh(context: &Context, study: &Study, hashes: &Hashes, began: Instant) -> Result<Output> {
    let folder = &context.folder;
    let mut question = question(context)?;
    question.terms = coverage::terms(context)?;
    let Question { family, share, count, terms, required, forbidden, prices, survive, .. } =
        &question;
    // What is known of a design holds for any family and, without prices, for any share.
    let of_designs = (
        &hashes.alerts,
        &hashes.ground,
        count,
        terms,
        required,
        forbidden,
        prices.map(|prices| (prices.station, share)),
    );
    let of_flying =
        context.settings.trade.weakest_sensor_mw().filter(|_| !study.satellites().is_empty());
    let designs_hash = with(with(hash("trade designs", &of_designs), *survive), of_flying);
    let input_hash = hash("trade", &(&designs_hash, family, share, prices));
    let basis = Basis { input_hash, study_hash: hashes.ground.clone() };

    let has_designs = folder.is_fresh(Tables::TRADE, &designs_hash)?;
    let stored: Option<Trade> = coverage::load_fresh(context, Entry::Trade, &basis)?;
    let trade = match stored.filter(|stored| has_designs && !stored.stopped_early) {
        Some(stored) => folder.export(Tables::TRADE).map(|()| stored)?,
        None => {
            if let Some(objection) = question.objection(question.ceiling(study)?) {
                console::caution(&objection);
            }
            let known = if has_designs { stored_designs(context) } else { Vec::new() };
            question.stop = limited(&context.stop, context.settings.trade.time_limit_s, began);
            question.progress = console::progress();
            let _listening = console::listen(&question.stop);
            let settle = context
                .workers
                .as_ref()
                .map(|workers| |batch: &DesignBatch| workers.evaluate(batch));
            let workers = settle.as_ref().map(|settle| settle as crate::trade::Workers);
            let trade = console::with_warnings(|warnings| {
                question.search_with(study, &known, workers, warnings)
            })?;
            folder.commit(
                Tables::TRADE,
                vec![write_trade(&folder.table("trade"), &designs_hash, &trade.tried)?],
            )?;
            let by_target = &trade.best.assessment.by_target;
            coverage::store(context, Entry::Trade, &basis, &trade, by_target)?;
            trade
        }
    };
    context.remember()?;
    Ok(summary::trade::output(&trade, &folder.table("trade")))
}

/// A table that cannot be read costs only the time to work it out again.
fn stored_designs(context: &Context) -> Vec<TradeRow> {
    let path = context.folder.table("trade");
    match read_trade(&path) {
        Ok(rows) => {
            console::note(&format!(
                "going on from the {} in {}",
                counted(rows.len(), "design"),
                path.display()
            ));
            rows
        }
        Err(error) => {
            console::warn(&format!("the search starts afresh: {error}"));
            Vec::new()
        }
    }
}
