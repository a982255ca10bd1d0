//! `site --objective alert` and `alert-share`: the network that reports fires soonest.

use super::coverage;
use crate::Result;
use crate::monitor::Stop;
use crate::pipeline::{Basis, Context, Entry, Output, Tables, console, hash, summary};
use crate::siting::alerts::{Question, Selection};

/// The stored answer if it is fresh, or a new one. One that a time limit ended is reused only if
/// that is `good_enough`.
pub fn refresh(
    context: &Context,
    mut question: Question,
    stop: Stop,
    good_enough: bool,
) -> Result<Output> {
    let Context { settings, study, hashes, .. } = context;
    let entry = Entry::AlertSite;
    question.terms = coverage::terms(context)?;
    let inputs = (&hashes.alerts, question.phases, &settings.site, question.terms);
    let basis =
        Basis { input_hash: hash("site for alerts", &inputs), study_hash: hashes.alerts.clone() };
    let stored: Option<Selection> = coverage::load_fresh(context, entry, &basis)?;
    let stored = stored.filter(|stored| stored.assessment.figures.breakdown.is_some());
    let selection = match stored.filter(|stored| good_enough || !stored.network.stopped_early) {
        Some(stored) => stored,
        None => {
            question.stop = stop;
            question.progress = console::progress();
            let _listening = console::listen(&question.stop);
            let selection = console::with_warnings(|warnings| question.choose(study, warnings))?;
            let basis = context.unless_interrupted(basis);
            coverage::store(context, entry, &basis, &selection, &selection.assessment.by_target)?;
            context.folder.remove(Tables::CONTACTS);
            console::note_if_stopped(selection.network.stopped_early, selection.network.gap);
            selection
        }
    };
    context.remember()?;
    Ok(summary::alerts::selection(&selection))
}
