//! `propagate`: the ephemeris and the ground track.

use crate::Result;
use crate::pipeline::summary::{counted, written};
use crate::pipeline::{Context, Output, Tables, console, hash};
use crate::tables::Stamp;

pub fn command(context: &Context) -> Result<Output> {
    let Context { settings, study, folder, .. } = context;
    let path = folder.table("ephemeris");
    let step_s = settings.propagate.step_s.unwrap_or(60.0);
    study.check_step(step_s)?;
    let is_this_table =
        |input: &String| folder.name_of(input).as_deref() == Some("ephemeris.parquet");
    let is_new = if settings.inputs.ephemerides.iter().flatten().any(is_this_table) {
        console::warn(&format!(
            "{} is an input of this study, so it is left as it is",
            path.display()
        ));
        false
    } else {
        let hash = hash("ephemeris", &(&context.hashes.fleet, step_s));
        context.refresh(Tables::EPHEMERIS, &hash, || {
            Ok(vec![study.write_ephemeris(&path, &hash, step_s, &console::monitor())?])
        })?
    };
    let satellites = study.satellites().len();
    let states = Stamp::read(&path)?.rows;
    let text = format!(
        "The ephemeris has {} of {}, every {step_s} s.\n{}",
        counted(states, "state"),
        counted(satellites, "satellite"),
        written(&path, is_new)
    );
    let counts = serde_json::json!({"satellites": satellites, "states": states, "step_s": step_s});
    Ok(Output::new(&counts, text))
}
