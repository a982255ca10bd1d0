//! The `blastoff` command: settings in, stages run, answers out.

mod cli;
mod console;
mod context;
mod folder;
mod freshness;
mod help;
mod interrupt;
mod options;
mod reference;
mod report;
mod settings;
mod stages;
mod stored;
mod summary;
mod unused;

fn main() -> std::process::ExitCode {
    cli::main(std::env::args_os().collect()).into()
}
