//! The native part of the Python package. It runs the command's own stages, so the two cannot differ.
//!
//! Settings and answers cross as JSON, and tables as Parquet.

// Cargo cannot depend on a binary, and a third crate would keep `cargo package` from working.
#[path = "../../pipeline/cli.rs"]
mod cli;
#[path = "../../pipeline/console.rs"]
mod console;
#[path = "../../pipeline/context.rs"]
mod context;
#[path = "../../pipeline/folder.rs"]
mod folder;
#[path = "../../pipeline/freshness.rs"]
mod freshness;
#[path = "../../pipeline/help.rs"]
mod help;
#[path = "../../pipeline/interrupt.rs"]
mod interrupt;
#[path = "../../pipeline/options.rs"]
mod options;
#[path = "../../pipeline/reference.rs"]
mod reference;
#[path = "../../pipeline/report/mod.rs"]
mod report;
#[path = "../../pipeline/settings/mod.rs"]
mod settings;
#[path = "../../pipeline/stages/mod.rs"]
mod stages;
#[path = "../../pipeline/stored.rs"]
mod stored;
#[path = "../../pipeline/summary/mod.rs"]
mod summary;
#[path = "../../pipeline/unused.rs"]
mod unused;

mod call;
mod errors;
mod job;
mod keywords;
mod memory;
mod relay;

use pyo3::prelude::*;

/// Runs a command line, the program's name first, and gives the exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    console::quieten_caught_panics();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<call::Call>()?;
    module.add_class::<memory::Memory>()?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::keywords, module)?)?;
    module.add_function(wrap_pyfunction!(keywords::read_keywords, module)?)?;
    module.add_function(wrap_pyfunction!(memory::read_inputs, module)?)
}
