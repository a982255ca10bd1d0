//! The `blastoff` command.

fn main() -> std::process::ExitCode {
    blastoff::pipeline::main(std::env::args_os().collect()).into()
}
