//! `propagate`: the ephemeris and the ground track.

use blastoff::tables::{EphemerisWriter, Stamp};
use blastoff::{Error, Result, limits};

use crate::console::{self, Output, counted};
use crate::context::Context;
use crate::hash;

pub fn command(context: &Context) -> Result<Output> {
    let (study, path) = (&context.study, context.folder.table("ephemeris"));
    let step_s = context.settings.propagate.step_s.unwrap_or(60.0);
    if step_s < 1e-3 {
        return Err(
            Error::input(format!("a step of {step_s} s is too short")).hint("give 0.001 or more")
        );
    }
    let rows = study.satellites.len() as f64 * study.span.duration_s() / step_s;
    limits::check("ephemeris rows", rows, limits::TABLE_ROWS, "raise --step, or shorten the span")?;
    let hash = hash::of("ephemeris", &(&study.fleet_hash, step_s));
    let mut inputs = context.settings.inputs.ephemerides.iter().flatten();
    let is_input = inputs
        .any(|own| context.folder.name_of(own).is_some_and(|name| name == "ephemeris.parquet"));
    if is_input {
        console::warn(&format!(
            "{} is an input of this study, so it is left as it is",
            path.display()
        ));
    }
    let is_new = !is_input
        && context.refresh(&["ephemeris"], &hash, || {
            let mut table = EphemerisWriter::create(&path, &hash)?;
            for satellite in console::progress("propagate", study.satellites.len())
                .wrap_iter(study.satellites.iter())
            {
                table.add(satellite.name(), satellite.states(study.span, step_s))?;
            }
            Ok(vec![table.finish()?])
        })?;
    let (satellites, states) = (study.satellites.len(), Stamp::read(&path)?.rows);
    let text = format!(
        "{} of {}, every {step_s} s. {}",
        counted(states, "state"),
        counted(satellites, "satellite"),
        super::written(&path, is_new)
    );
    Ok(Output::new(
        &serde_json::json!({"satellites": satellites, "states": states, "step_s": step_s}),
        text,
    ))
}
