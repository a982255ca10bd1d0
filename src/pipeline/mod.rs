//! The stages that the command and the Python package run: settings in, answers and files out.
//! It needs the feature `pipeline`.

#![allow(missing_docs, reason = "only Python's extension module can reach the undocumented items")]

mod cli;
mod console;
mod context;
mod folder;
mod freshness;
mod help;
mod interrupt;
mod invocation;
mod job;
mod keywords;
mod options;
mod python_types;
mod reference;
mod report;
mod settings;
mod stages;
mod stored;
mod summary;
mod time_limits;
mod unused;

pub use cli::main;
pub(crate) use console::Output;
pub(crate) use context::Context;
pub(crate) use folder::Folder;
pub(crate) use freshness::{Hashes, hash, with};
pub(crate) use options::Common;
pub(crate) use settings::Settings;
pub(crate) use stored::{Basis, Entry, Stored, Tables};
pub(crate) use time_limits::limited;

/// What Python's extension module calls. It is not for other programs, and may change.
#[doc(hidden)]
pub mod extension {
    pub use crate::pipeline::cli::program;
    pub use crate::pipeline::console::{REPORTER, Reporter, Severity, quieten_caught_panics};
    pub use crate::pipeline::context::Workers;
    pub use crate::pipeline::job::{Answer, Job, Shared, from_json};
    pub use crate::pipeline::keywords::{flags_of, read_keywords};
    pub use crate::pipeline::settings::Settings;
}
