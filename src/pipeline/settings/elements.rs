//! The settings of `propagate` and `update-elements`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PropagateSettings {
    /// Seconds between states [default: 60]
    #[arg(long = "step", value_name = "S")]
    pub step_s: Option<f64>,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct UpdateSettings {
    /// A NORAD catalogue number; repeatable
    #[arg(
        long,
        visible_alias = "catnr",
        alias = "catalog",
        value_name = "NUMBER",
        value_delimiter = ','
    )]
    pub catalogue: Option<Vec<u32>>,
    /// A CelesTrak group, such as resource or weather; repeatable
    #[arg(long, value_name = "NAME")]
    pub group: Option<Vec<String>>,
    /// The file to write: .json, .csv, .kvn, or else TLE [default: --elements, or OUT/elements.json]
    #[arg(long, value_name = "FILE")]
    pub output: Option<String>,
    /// The address of the query [default: https://celestrak.org/NORAD/elements/gp.php]
    #[arg(long, value_name = "URL")]
    pub url: Option<String>,
}
