//! `compare`: the two designed pairs against satellites that do not manoeuvre.

use super::design;
use crate::Result;
use crate::compare::{Request, USUAL_DAYS};
use crate::orbit::Dynamics;
use crate::pipeline::settings::read_fire;
use crate::pipeline::{Basis, Context, Entry, Output, console, hash, summary, with};
use crate::time::Span;

pub fn command(context: &Context) -> Result<Output> {
    refresh(context, context.chosen.inputs.days.unwrap_or(USUAL_DAYS))
}

/// A span that suits siting may be far longer than any fire.
pub fn in_run(context: &Context) -> Result<Output> {
    refresh(context, context.chosen.inputs.days.unwrap_or(USUAL_DAYS).min(USUAL_DAYS))
}

fn refresh(context: &Context, days: f64) -> Result<Output> {
    let Context { settings, study, hashes, .. } = context;
    let span = Span::days(study.span().start(), days)?;
    let fire = settings.compare.fire.clone().or(settings.plan.fire.clone());
    let inputs = (
        &hashes.fleet,
        span.duration_s(),
        &fire,
        &settings.compare,
        design::flight_inputs(context),
    );
    let asked = &settings.compare;
    let drag = (asked.dynamics == Some(Dynamics::Full)).then(|| settings.inputs.drag());
    let input_hash = with(hash("compare", &inputs), drag);
    let basis = Basis { input_hash, study_hash: hashes.fleet.clone() };
    let comparison = context.result(Entry::Compare, &basis, || {
        let mut request = Request::new(read_fire(&fire)?, span);
        request.dynamics = asked.dynamics.unwrap_or(request.dynamics);
        request.drag = drag.unwrap_or_default();
        request.planes_deg = asked.planes_deg.clone();
        request.max_delta_v_m_s = asked.max_delta_v_m_s;
        request.min_separation_km = asked.min_separation_km.unwrap_or(request.min_separation_km);
        request.separation_is_required = asked.min_separation_km.is_some();
        request.ranges_km = asked.ranges_km.clone().unwrap_or(request.ranges_km);
        request.designer = design::for_flight(context, true)?;
        if context.has_users_satellites()? {
            let reference =
                console::with_warnings(|warnings| study.satellites_over(span, warnings));
            request.reference = Some(reference?);
        }
        request.compare(&console::monitor())
    })?;
    comparison.warnings.iter().for_each(|warning| console::warn(warning));
    Ok(summary::compare::output(&comparison))
}
