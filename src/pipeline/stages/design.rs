//! `design`: launch orbits and fuel budgets.

use serde::Serialize;

use crate::Result;
use crate::design::Designer;
use crate::pipeline::settings::{ConstellationSettings, DesignSettings};
use crate::pipeline::{Basis, Context, Entry, Output, console, hash, summary};

/// One to four days, around the dissertation's two.
const RESPONSE_HOURS: [f64; 5] = [24.0, 36.0, 48.0, 72.0, 96.0];

pub fn command(context: &Context) -> Result<Output> {
    refresh(context, &context.settings.constellation, &context.settings.design)
}

/// The design with `passes` as `run` makes it: smaller samples, and every extra.
pub fn in_run(context: &Context, passes: u32) -> Result<Output> {
    let mut outline = context.settings.constellation.clone();
    if outline.constellation()?.passes != passes {
        outline = ConstellationSettings {
            passes: Some(passes),
            size: outline.size,
            ..Default::default()
        };
    }
    let mut settings = context.settings.design.quick();
    settings.evpi = (passes == 1).then(|| settings.evpi.unwrap_or(true));
    settings.response_hours.get_or_insert_with(|| RESPONSE_HOURS.into());
    refresh(context, &outline, &settings)
}

/// The designer that `plan` and `compare` take their launches from. Those are not stored.
pub fn for_flight(context: &Context, needs_two_pass: bool) -> Result<Designer> {
    let settings = context.settings.design.quick();
    let mut designer = designer(context, &settings);
    if needs_two_pass {
        designer.two_pass = settings.two_pass(&context.study)?;
    }
    Ok(designer)
}

fn designer(context: &Context, settings: &DesignSettings) -> Designer {
    let mut designer = settings.designer(&context.settings.limits);
    designer.stop = context.stop.clone();
    designer.launches = context.launches.clone();
    designer
}

/// What such a launch depends on.
pub fn flight_inputs(context: &Context) -> impl Serialize {
    let settings = &context.settings;
    let targets = settings.design.draws_from_targets().then_some(&context.hashes.targets);
    (&settings.limits, &settings.design, targets)
}

fn refresh(
    context: &Context,
    outline: &ConstellationSettings,
    settings: &DesignSettings,
) -> Result<Output> {
    let constellation = outline.constellation()?;
    let limits = &context.settings.limits;
    let is_two_pass = constellation.passes == 2;
    let entry = if is_two_pass { Entry::TwoPassDesign } else { Entry::OnePassDesign };
    let uses_targets = is_two_pass && settings.draws_from_targets();
    let study_hash = if uses_targets { context.hashes.targets.clone() } else { String::new() };
    let input_hash = hash("design", &(outline, limits, settings, &study_hash));
    let sized = context.result(entry, &Basis { input_hash, study_hash }, || {
        let mut designer = designer(context, settings);
        if is_two_pass {
            let unused = &designer.one_pass;
            if unused.extensive || unused.information || !unused.without.is_empty() {
                console::warn(
                    "the extensive form, EVPI and --without are for one pass a day, and are left \
                     out here",
                );
            }
            designer.two_pass = settings.two_pass(&context.study)?;
        }
        settings.sizing().design(&designer, &constellation)
    })?;
    sized.warnings.iter().for_each(|warning| console::warn(warning));
    Ok(summary::design::output(&sized))
}
