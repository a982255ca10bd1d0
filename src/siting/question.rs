//! What is asked of the siting model.

use serde::{Deserialize, Serialize};

use super::rules::check_count_and_budget;
use crate::error::within;
use crate::monitor::{Monitor, Progress, Stop};
use crate::segment::{Antennas, BookingRules};
use crate::stochastic::Solver;
use crate::{Error, Result};

/// What a downloaded unit is worth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// 1, whatever its age.
    #[default]
    Volume,
    /// 1 − age / horizon.
    Timely,
}

/// How the model is solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Cuts from the exact recursion, then branching on the same cuts.
    #[default]
    LShaped,
    /// One mixed-integer program with every scenario in it. Slow; for checking.
    Extensive,
}

/// How the extensive form keeps track of the stored data.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Form {
    /// With a variable for the buffer (5.9).
    #[default]
    Buffer,
    /// With running sums (5.2), which grow with the square of the segments.
    Cumulative,
}

/// A siting problem's settings. Start from [`Question::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// The most stations in the network, required ones included.
    pub count: usize,
    /// What a satellite can store, unless it has a buffer of its own.
    pub buffer: f64,
    /// The satellites that a station can serve at once, unless it has a number of its own.
    pub antennas: Antennas,
    /// The terms of a booking at a station that has none of its own. If these or any station's are
    /// set, satellites download only in bookings.
    pub booking: BookingRules,
    /// The longest that a satellite may go with no station of the network in view.
    pub max_contact_gap_min: Option<f64>,
    /// What to maximise.
    pub objective: Objective,
    /// The age at which a unit is worth nothing under [`Objective::Timely`].
    pub horizon_hours: f64,
    /// The weight, from 0 to 1, on the mean of the worst scenarios (CVaR).
    pub risk_weight: f64,
    /// The share of scenarios that count as the worst.
    pub risk_tail: f64,
    /// Ids of stations that must be chosen.
    pub required: Vec<String>,
    /// Ids of stations that must not be.
    pub forbidden: Vec<String>,
    /// The most that the network may cost.
    pub budget: Option<f64>,
    /// Asks for the cheapest network whose expected download reaches this. With prices for
    /// bookings, their expected total counts too.
    pub min_download: Option<f64>,
    /// Asks for the cheapest network that reaches `min_download` at this mean age or less.
    /// Without `min_download`, it must download 95% of what all candidates together could.
    pub max_mean_age_min: Option<f64>,
    /// Ids of the stations of a good network, such as the answer to a like question. A large
    /// fleet's search starts from those of them that are allowed.
    pub start: Vec<String>,
    /// How to solve it.
    pub method: Method,
    /// The form, for [`Method::Extensive`] and MPS files.
    pub form: Form,
    /// The solver of the master problem or the extensive form.
    pub solver: Solver,
    /// The relative gap at which to stop; 0 proves the optimum.
    pub gap: f64,
    /// When to stop early with the best network so far.
    pub stop: Stop,
    /// Told of each step of a curve or a sweep, and of a large fleet's best value and gap.
    pub progress: Progress,
}

impl Question {
    /// The most expected download from at most `count` stations.
    pub fn new(count: usize, buffer: f64) -> Self {
        Self {
            count,
            buffer,
            antennas: Antennas::default(),
            booking: BookingRules::default(),
            max_contact_gap_min: None,
            objective: Objective::Volume,
            horizon_hours: 6.0,
            risk_weight: 0.0,
            risk_tail: 0.1,
            required: Vec::new(),
            forbidden: Vec::new(),
            budget: None,
            min_download: None,
            max_mean_age_min: None,
            start: Vec::new(),
            method: Method::LShaped,
            form: Form::Buffer,
            solver: Solver::Highs,
            gap: 0.0,
            stop: Stop::default(),
            progress: Progress::default(),
        }
    }

    /// Whether it asks for the cheapest network that reaches a target.
    pub fn seeks_cheapest(&self) -> bool {
        self.min_download.is_some() || self.max_mean_age_min.is_some()
    }

    pub(crate) fn monitor(&self) -> Monitor {
        Monitor { progress: self.progress.clone(), stop: self.stop.clone() }
    }

    /// For work that has no partial answer, and so must go on after the search is stopped.
    pub(crate) fn monitor_without_stop(&self) -> Monitor {
        Monitor { progress: self.progress.clone(), stop: Stop::default() }
    }

    /// Refuses impossible settings.
    pub fn check(&self) -> Result<()> {
        check_count_and_budget(self.count, self.budget)?;
        if !(self.buffer > 0.0 && self.buffer <= 1e15) {
            let cause = format!("{} is not the size of a buffer", self.buffer);
            return Err(Error::input(cause).hint("give a finite amount above 0"));
        }
        self.booking.check()?;
        self.max_contact_gap_min
            .map(|gap| within("a contact gap in minutes", gap, 0.0, 1e7))
            .transpose()?;
        within("a horizon in hours", self.horizon_hours, 0.01, 1e5)?;
        within("a risk weight", self.risk_weight, 0.0, 1.0)?;
        within("a share of scenarios", self.risk_tail, 1e-6, 1.0)?;
        within("a gap", self.gap, 0.0, 1.0)?;
        self.min_download.map(|units| within("a download", units, 0.0, 1e18)).transpose()?;
        self.max_mean_age_min.map(|age| within("an age in minutes", age, 0.01, 1e7)).transpose()?;
        if self.seeks_cheapest() && (self.objective != Objective::Volume || self.risk_weight > 0.0)
        {
            return Err(Error::input("a download or age target makes cost the objective")
                .hint("leave out the timely objective and the risk weight"));
        }
        self.solver.check()
    }

    /// The weights that give the mean of the worst of `values`, which have these `probabilities`.
    pub(super) fn tail_weights(
        &self,
        values: &[f64],
        probabilities: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let mut worst_first: Vec<usize> = (0..values.len()).collect();
        worst_first.sort_by(|a, b| values[*a].total_cmp(&values[*b]));
        let mut weights = vec![0.0; values.len()];
        let mut left = 1.0_f64;
        for index in worst_first {
            weights[index] = left.min(probabilities(index) / self.risk_tail);
            left -= weights[index];
        }
        weights
    }

    /// The value that a unit loses for each second of its age.
    pub(super) fn holding_cost(&self) -> f64 {
        match self.objective {
            Objective::Volume => 0.0,
            Objective::Timely => 1.0 / (3600.0 * self.horizon_hours),
        }
    }
}
