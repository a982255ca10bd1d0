//! `run`: one system from launch to station, and then the separate cases.

use super::{
    access, compare, coverage, design, networks, plan, propagate, segment, site, system, trade,
    validate,
};
use crate::pipeline::{Context, Output, console, report};
use crate::{ErrorKind, Result};

type Stage = fn(&Context) -> Result<Output>;

/// Each stage, after its key in the JSON.
const STAGES: [(&str, Stage); 14] = [
    ("propagate", propagate::command),
    ("access", access::command),
    ("segment", segment::command),
    ("site", site::in_run),
    ("networks", networks::in_run),
    ("coverage", coverage::in_run),
    ("trade", trade::in_run),
    ("design", |context| design::in_run(context, 1)),
    ("design_two_pass", |context| design::in_run(context, 2)),
    // After the designs, whose launches it takes.
    ("system", system::in_run),
    ("plan", plan::in_run),
    ("compare", compare::in_run),
    ("validate", validate::in_run),
    ("report", report::in_run),
];

/// The text is the report's answers, and after them the sweep's tables if they are wanted.
pub fn command(context: &Context, with_sweep_tables: bool) -> Result<Output> {
    site::check_settings(context)?;
    let Context { settings, study, .. } = context;
    settings.site.alert_question(&settings.segment)?;
    trade::question(context)?;
    settings.coverage.network.iter().flatten().try_for_each(|name| study.check_station(name))?;
    let mut all = Output::new(&serde_json::json!({}), String::new());
    let mut left_out = Vec::new();
    let mut after_answers = String::new();
    let mut stages = STAGES.to_vec();
    let has_system = system::is_in_run(context)?;
    stages.retain(|(name, _)| match *name {
        "trade" => trade::is_asked_for(context),
        "system" => has_system,
        _ => true,
    });
    for (number, &(name, stage)) in (1..).zip(&stages) {
        if context.stop.is_requested() && name != "report" {
            left_out.push(name);
            continue;
        }
        console::step(&format!("[{number}/{}] {}", stages.len(), name.replace('_', " ")));
        // What cannot be done fails the run, but does not hold back the other answers.
        let output = match stage(context) {
            Err(error) if error.kind() == ErrorKind::Stopped && context.stop.is_requested() => {
                left_out.push(name);
                continue;
            }
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                let json = serde_json::json!({"ok": false, "error": error.to_string()});
                Output { ok: false, ..Output::new(&json, format!("{name} failed: {error}\n")) }
            }
            output => output?,
        };
        // What the sweep had no time for must be said, and its tables say it.
        let shows_sweep = with_sweep_tables || output.json.get("left_out").is_some();
        all.json[name] = output.json;
        all.ok &= output.ok;
        if name == "report" {
            all.text = output.text + "\n";
        } else if !output.ok || name == "networks" && shows_sweep {
            after_answers += &format!("\n{}\n", output.text.trim());
        }
    }
    all.text += &after_answers;
    if !left_out.is_empty() {
        all.text += &format!("The run was interrupted, and left out: {}.\n", left_out.join(", "));
        all.json["left_out"] = left_out.into();
        all.ok = false;
    }
    all.json["ok"] = all.ok.into();
    Ok(all)
}

/// `report`: of whatever the folder holds, or in an empty folder of a whole run.
pub fn report(context: &Context) -> Result<Output> {
    if !report::has_nothing_to_show(context)? {
        return report::write(context);
    }
    let run = command(context, false)?;
    Ok(Output { ok: run.ok, ..report::write(context)? })
}
