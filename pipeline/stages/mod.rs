//! One module for each stage: load, call the library, store, summarise.

pub mod access;
pub mod compare;
pub mod design;
pub mod init;
pub mod networks;
pub mod plan;
pub mod propagate;
pub mod report;
pub mod run;
pub mod segment;
pub mod site;
pub mod update_elements;
pub mod validate;

use std::path::Path;

/// "Wrote out/x", or that it did not need writing.
fn written(path: &Path, is_new: bool) -> String {
    if is_new {
        format!("Wrote {}", path.display())
    } else {
        format!("Up to date: {}", path.display())
    }
}
