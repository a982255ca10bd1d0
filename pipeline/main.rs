//! The `blastoff` command: settings in, stages run, answers out.

mod cli;
mod console;
mod context;
mod folder;
mod freshness;
mod interrupt;
mod options;
mod report;
mod settings;
mod stages;
mod stored;
mod summary;
mod unused;

use std::process::ExitCode;

use blastoff::ErrorKind;

fn main() -> ExitCode {
    console::quieten_caught_panics();
    let (cli, given) = cli::Cli::read();
    let json = cli.common.json;
    match cli.execute(given) {
        Ok(output) => {
            output.print(json);
            ExitCode::from(u8::from(!output.ok))
        }
        Err(error) => {
            console::note(&format!("error: {error}"));
            let failed = matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::Solver);
            if failed && json {
                let answer = serde_json::json!({"ok": false, "error": error.to_string()});
                console::Output::new(&answer, String::new()).print(true);
            }
            ExitCode::from(if failed { 1 } else { 2 })
        }
    }
}
