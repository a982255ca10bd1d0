//! The settings of `coverage`, which `site` shares when it chooses for alerts.

use blastoff::Result;
use blastoff::alerts::Terms;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CoverageSettings {
    /// `site` has a flag of this name too, so `coverage` declares it itself.
    #[arg(skip)]
    pub network: Option<Vec<String>>,
    /// An alert that takes no longer than this is in time [default: 60]
    #[arg(long = "within", value_name = "MIN")]
    pub within_min: Option<f64>,
    /// From a look until its alert can be sent to a station [default: 0]
    #[arg(long, value_name = "MIN")]
    pub processing_min: Option<f64>,
    /// A relay delivers every look this long after it, unless a station has it sooner
    #[arg(long, value_name = "MIN")]
    pub relay_min: Option<f64>,
    /// How long after the span a look or a contact still counts [default: 24]
    #[arg(long, value_name = "H")]
    pub follow_hours: Option<f64>,
}

impl CoverageSettings {
    pub fn terms(&self) -> Result<Terms> {
        let mut terms = Terms::default();
        terms.within_min = self.within_min.unwrap_or(terms.within_min);
        terms.processing_min = self.processing_min.unwrap_or(terms.processing_min);
        terms.relay_min = self.relay_min;
        terms.follow_hours = self.follow_hours.unwrap_or(terms.follow_hours);
        terms.check().map(|()| terms)
    }
}
