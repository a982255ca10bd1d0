//! One module for each stage: load, call the library, store, summarise.

pub mod access;
pub mod compare;
pub mod coverage;
pub mod design;
pub mod hindcast;
pub mod init;
pub mod networks;
pub mod plan;
pub mod propagate;
mod receipt;
pub mod run;
pub mod segment;
pub mod site;
mod site_for_alerts;
pub mod system;
pub mod trade;
pub mod update_elements;
pub mod validate;
