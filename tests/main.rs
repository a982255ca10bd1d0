//! Every integration test, in one binary.

mod access_properties;
mod access_references;
mod commands;
mod propagation;
mod siting_properties;
mod siting_references;
mod support;
