//! The hashes that say whether a stored result is fresh.

use serde::Serialize;
use serde_json::Value;
use sha2::{Digest, Sha256};

pub fn of_bytes(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The hash of a stage's name, the format version, and all that the stage depends on.
pub fn of(stage: &str, inputs: &impl Serialize) -> String {
    let mut value = serde_json::json!([stage, blastoff::tables::FORMAT_VERSION, inputs]);
    drop_unset(&mut value);
    value.sort_all_objects();
    of_bytes(value.to_string().as_bytes())
}

/// Settings that later releases add must not make today's results stale.
fn drop_unset(value: &mut Value) {
    match value {
        Value::Object(map) => {
            map.retain(|_, inner| !inner.is_null());
            map.values_mut().for_each(drop_unset);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_unset),
        _ => {}
    }
}
