//! Every integration test, in one binary.

mod access_properties;
mod access_references;
mod commands;
mod design;
mod formats;
mod manual;
mod operators;
mod plan;
mod propagation;
mod report;
mod safety;
mod siting_properties;
mod siting_references;
mod stored;
mod support;
mod update_elements;
mod validate;
