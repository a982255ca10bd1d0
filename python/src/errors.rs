//! The library's errors as Python's exceptions.

use blastoff::{Error, ErrorKind};
use pyo3::prelude::*;

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Input => "InputError",
        ErrorKind::Io => "FileError",
        ErrorKind::Infeasible => "InfeasibleError",
        ErrorKind::Solver => "SolverError",
        _ => "BlastoffError",
    };
    let made = py.import("blastoff._errors").and_then(|errors| {
        errors.call_method1(class, (errors.call_method1("for_python", (error.to_string(),))?,))
    });
    made.map_or_else(|failure| failure, PyErr::from_value)
}
