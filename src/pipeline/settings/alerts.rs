//! The settings of `coverage`, which `site` shares when it chooses for alerts, and of `hindcast`.

use serde::{Deserialize, Serialize};

use super::headings::ALERTS;
use crate::Result;
use crate::coverage::{AlertSettings, Assessment};
use crate::hindcast::Question;

#[derive(Clone, Default, PartialEq, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CoverageSettings {
    /// `site` has a flag of this name too, so `coverage` declares it itself.
    #[arg(skip)]
    pub network: Option<Vec<String>>,
    /// An alert that takes no longer than this is in time [default: 60]
    #[arg(long = "within", value_name = "MIN", help_heading = ALERTS)]
    pub within_min: Option<f64>,
    /// From a look until its alert can be sent to a station [default: 0]
    #[arg(long, value_name = "MIN", help_heading = ALERTS)]
    pub processing_min: Option<f64>,
    /// A relay delivers every look this long after it, unless a station has it sooner
    #[arg(long, value_name = "MIN", help_heading = ALERTS)]
    pub relay_min: Option<f64>,
    /// How long after the span a look or a contact still counts [default: 24]
    #[arg(long, value_name = "H", help_heading = ALERTS)]
    pub follow_hours: Option<f64>,
    /// Under --cloud, a least power or --starts: how many fires to draw [default: 262144, and at
    /// least 256 for each target]
    #[arg(long, value_name = "N", help_heading = ALERTS)]
    pub samples: Option<u32>,
    /// The seed of those draws [default: 2017]
    #[arg(long, value_name = "N", help_heading = ALERTS)]
    pub seed: Option<u32>,
}

impl CoverageSettings {
    /// Those that an `assessment` was made under.
    pub fn of(Assessment { stations, terms, .. }: &Assessment) -> Self {
        Self {
            network: Some(stations.clone()),
            within_min: Some(terms.within_min),
            processing_min: Some(terms.processing_min),
            relay_min: terms.relay_min,
            follow_hours: Some(terms.follow_hours),
            samples: terms.samples,
            seed: terms.seed,
        }
    }

    pub fn terms(&self) -> Result<AlertSettings> {
        let mut terms = AlertSettings::default();
        terms.within_min = self.within_min.unwrap_or(terms.within_min);
        terms.processing_min = self.processing_min.unwrap_or(terms.processing_min);
        terms.relay_min = self.relay_min;
        terms.follow_hours = self.follow_hours.unwrap_or(terms.follow_hours);
        terms.samples = self.samples;
        terms.seed = self.seed;
        terms.check().map(|()| terms)
    }
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct HindcastSettings {
    /// What was really detected, as from NASA FIRMS; repeatable
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub detections: Option<Vec<String>>,
    /// A detection this near to a fire is of that fire [default: 5]
    #[arg(long, value_name = "KM")]
    pub match_km: Option<f64>,
    /// Also find the least power that best explains the record
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub fit: Option<bool>,
}

impl HindcastSettings {
    pub fn question(&self) -> Question {
        let mut question = Question::default();
        question.match_km = self.match_km.unwrap_or(question.match_km);
        question.fit = self.fit == Some(true);
        question
    }
}
