//! `run`: every stage in order.

use blastoff::Result;

use super::{access, compare, design, networks, plan, propagate, segment, site};
use crate::console::Output;
use crate::context::Context;

type Stage = fn(&Context) -> Result<Output>;

pub fn command(context: &Context) -> Result<Output> {
    let stages: [(&str, Stage); 9] = [
        ("propagate", propagate::command),
        ("access", access::command),
        ("segment", segment::command),
        ("networks", networks::command),
        ("site", |context| Ok(site::summary::output(&site::refresh(context, None, false)?))),
        ("design", |context| design::in_run(context, 1)),
        ("design_two_pass", |context| design::in_run(context, 2)),
        ("plan", plan::in_run),
        ("compare", compare::command),
    ];
    let mut all = Output::new(&serde_json::json!({}), String::new());
    for (name, stage) in stages {
        let output = stage(context)?;
        all.json[name] = output.json;
        all.text += &(output.text + "\n");
        all.ok &= output.ok;
    }
    Ok(all)
}
