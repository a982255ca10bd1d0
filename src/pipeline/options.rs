//! The flags that every command takes, apart from the inputs.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::settings::{Inputs, headings};

#[derive(Args, Default)]
#[command(next_help_heading = headings::COMMON)]
pub struct Common {
    /// A study in TOML; flags override it
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The output folder
    #[arg(long, global = true, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Forget the inputs that the output folder remembers
    #[arg(long, global = true)]
    pub fresh: bool,
    /// Print one JSON object and nothing else
    #[arg(long, global = true)]
    pub json: bool,
    /// With csv, also write each table as NAME.csv
    #[arg(long, global = true, default_value = "parquet")]
    pub format: Format,
    /// Threads to use; results do not depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// What to take as remembered, whatever the folder has come to remember since.
    #[arg(skip)]
    pub recalled: Option<Inputs>,
}

impl Common {
    pub fn wants_csv(&self) -> bool {
        self.format == Format::Csv
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Parquet,
    Csv,
}
