//! What is asked when stations are chosen for their alerts.

use serde::{Deserialize, Serialize};

use crate::coverage::{AlertSettings, Figures};
use crate::error::within;
use crate::monitor::{Progress, Stop};
use crate::siting::check_count_and_budget;
use crate::{Error, Result};

/// What a network is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The least mean alert time, in minutes.
    Alert,
    /// The greatest share of fires that are alerted in time.
    AlertShare,
}

impl Objective {
    pub(super) fn of(self, figures: &Figures) -> f64 {
        match self {
            Self::Alert => figures.alert_min.mean.unwrap_or_default(),
            Self::AlertShare => figures.alerted_within_share,
        }
    }

    /// The objective at a `loss`, which the search minimises: the mean alert, or the share that is
    /// late. It also turns an objective into its loss.
    pub(super) fn at_loss(self, loss: f64) -> f64 {
        match self {
            Self::Alert => loss,
            Self::AlertShare => 1.0 - loss,
        }
    }
}

impl std::fmt::Display for Objective {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// A choice of stations for alerts. Start from [`Question::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The most stations in the network, required ones included.
    pub count: usize,
    /// What to make best.
    pub objective: Objective,
    /// How a look becomes an alert.
    pub terms: AlertSettings,
    /// Ids of stations that must be chosen.
    pub required: Vec<String>,
    /// Ids of stations that must not be.
    pub forbidden: Vec<String>,
    /// The most that the network may cost.
    pub budget: Option<f64>,
    /// The cost of a station that has none of its own: 1 at first.
    pub default_cost: f64,
    /// Value exactly the network of these stations, unless it is empty.
    pub network: Vec<String>,
    /// Choose on this many evenly turned orbit nodes, and test on as many others.
    pub phases: Option<u32>,
    /// Also find the best value at each count, or at steps of the budget.
    pub curve: bool,
    /// The relative gap at which to stop; 0 proves the optimum.
    pub gap: f64,
    /// When to stop searching, with the best network so far.
    pub stop: Stop,
    /// Told of each step, and of the search's best value and gap.
    pub progress: Progress,
}

impl Question {
    /// The best network of at most `count` stations, on the default terms.
    pub fn new(count: usize, objective: Objective) -> Self {
        Self {
            count,
            objective,
            terms: AlertSettings::default(),
            required: Vec::new(),
            forbidden: Vec::new(),
            budget: None,
            default_cost: 1.0,
            network: Vec::new(),
            phases: None,
            curve: false,
            gap: 0.0,
            stop: Stop::default(),
            progress: Progress::default(),
        }
    }

    /// Refuses impossible settings.
    pub fn check(&self) -> Result<()> {
        check_count_and_budget(self.count, self.budget)?;
        within("a cost", self.default_cost, 0.0, 1e15)?;
        within("a gap", self.gap, 0.0, 1.0)?;
        if self.phases == Some(0) {
            return Err(Error::input("there must be at least one phase"));
        }
        self.terms.check()
    }
}
