//! `run`: every stage in order, then the main answers.

use blastoff::{ErrorKind, Result};

use super::{access, compare, design, networks, plan, propagate, report, segment, site, validate};
use crate::console::{self, Output};
use crate::context::Context;

type Stage = fn(&Context) -> Result<Output>;

/// Each stage's key in the JSON, and whether its own text is shown before the main answers.
const STAGES: [(&str, Stage, bool); 11] = [
    ("propagate", propagate::command, false),
    ("access", access::command, false),
    ("segment", segment::command, false),
    ("networks", networks::command, true),
    ("site", site::in_run, false),
    ("design", |context| design::in_run(context, 1), false),
    ("design_two_pass", |context| design::in_run(context, 2), false),
    ("plan", plan::in_run, false),
    ("compare", compare::in_run, false),
    ("validate", validate::in_run, false),
    ("report", report::write, true),
];

pub fn command(context: &Context) -> Result<Output> {
    site::check_settings(context)?;
    let mut all = Output::new(&serde_json::json!({}), String::new());
    for (number, (name, stage, is_shown)) in (1..).zip(STAGES) {
        console::step(&format!("[{number}/{}] {}", STAGES.len(), name.replace('_', " ")));
        // What cannot be done fails the run, but does not hold back the other answers.
        let output = match stage(context) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                let json = serde_json::json!({"ok": false, "error": error.to_string()});
                Output { ok: false, ..Output::new(&json, format!("{name} failed: {error}\n")) }
            }
            output => output?,
        };
        all.json[name] = output.json;
        all.ok &= output.ok;
        if is_shown || !output.ok {
            all.text += &(output.text + "\n");
        }
    }
    all.json["ok"] = all.ok.into();
    Ok(all)
}
