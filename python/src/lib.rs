//! The native part of the Python package. It runs the command's own stages, so the two cannot differ.
//!
//! Settings and answers cross as JSON, and tables as Parquet.

mod call;
mod errors;
mod memory;
mod relay;

use blastoff::pipeline::{self, extension};
use pyo3::prelude::*;

/// Runs a command line, the program's name first, and gives the exit status.
#[pyfunction]
fn main(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| pipeline::main(arguments))
}

/// For each key of a `stage`: the key, its section, and its flag and help if it has a flag.
#[pyfunction]
fn keywords(stage: &str) -> Vec<(String, &'static str, String, String)> {
    let mut rows = Vec::new();
    for (key, section, flag) in extension::flags_of(&extension::program(), stage) {
        let (long, help) =
            flag.as_ref().map_or((None, None), |flag| (flag.get_long(), flag.get_help()));
        rows.push((
            key,
            section,
            long.unwrap_or_default().to_owned(),
            help.map(ToString::to_string).unwrap_or_default(),
        ));
    }
    rows
}

#[pyfunction]
fn read_keywords(py: Python<'_>, stage: &str, arguments: &str, below: &str) -> PyResult<String> {
    extension::read_keywords(&extension::program(), stage, arguments, below)
        .map_err(|error| errors::exception(py, &error))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    extension::quieten_caught_panics();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<call::Call>()?;
    module.add_class::<memory::Memory>()?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(keywords, module)?)?;
    module.add_function(wrap_pyfunction!(read_keywords, module)?)?;
    module.add_function(wrap_pyfunction!(memory::read_inputs, module)?)
}
