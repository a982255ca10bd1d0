//! The settings of `segment`, `site` and `run`.

use serde::{Deserialize, Serialize};

use super::headings::{BOOKINGS, MONEY, SOLVER};
use super::values::choice;
use crate::segment::{Antennas, BookingRules};
use crate::siting::alerts;
use crate::siting::{Form, Method, Objective, Question, Request, Sweep};
use crate::stochastic::Solver;
use crate::study::{Amount, Segmentation};
use crate::{Error, Result};

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SegmentSettings {
    /// Repeat the scenarios at N evenly turned orbit nodes, and test on N others
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub phases: Option<u32>,
    /// Let downloads go on for this long after collection ends
    #[arg(long, value_name = "H")]
    pub drain_hours: Option<f64>,
}

impl SegmentSettings {
    pub fn segmentation(&self) -> Segmentation {
        let mut segmentation = Segmentation::default();
        segmentation.phases = self.phases.unwrap_or(segmentation.phases);
        segmentation.drain_hours = self.drain_hours.unwrap_or(segmentation.drain_hours);
        segmentation
    }
}

/// What `site` chooses for. The library has one model for data, and another for alerts.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ObjectiveChoice {
    Volume,
    Timely,
    Alert,
    AlertShare,
}

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SiteSettings {
    /// The most stations, required ones included [default: 2; no limit with a budget or target]
    #[arg(long, value_name = "N")]
    pub count: Option<u32>,
    /// What a satellite can store: a number, or as in 8GB [default: 500]
    #[arg(long, value_name = "X")]
    pub buffer: Option<Amount>,
    /// A station that must be chosen; repeatable
    #[arg(long, value_name = "NAME")]
    pub require: Option<Vec<String>>,
    /// A station that must not be chosen; repeatable
    #[arg(long, value_name = "NAME")]
    pub forbid: Option<Vec<String>>,
    /// Value exactly the network of these stations; repeatable
    #[arg(long, value_name = "NAME")]
    pub network: Option<Vec<String>>,
    /// What to choose for; the most data, the freshest data, the least mean alert time, or the most
    /// fires alerted --within so long [default: volume]
    #[arg(long, value_parser = choice::<ObjectiveChoice>(&["volume", "timely", "alert", "alert-share"]))]
    pub objective: Option<ObjectiveChoice>,
    /// The age at which timely data is worth nothing [default: 6]
    #[arg(long, value_name = "H")]
    pub horizon_hours: Option<f64>,
    /// The weight, 0 to 1, on the worst scenarios (CVaR) [default: 0]
    #[arg(long, value_name = "W")]
    pub risk_weight: Option<f64>,
    /// The share of scenarios that count as the worst [default: 0.1]
    #[arg(long, value_name = "SHARE")]
    pub risk_tail: Option<f64>,
    /// The most that the stations may cost; one with no cost column costs 1
    #[arg(long, value_name = "MONEY", help_heading = MONEY)]
    pub budget: Option<f64>,
    /// Find the cheapest network, and bookings, with this expected download
    #[arg(long, value_name = "X", help_heading = MONEY)]
    pub min_download: Option<Amount>,
    /// Find the cheapest network with this mean age, keeping --min-download or 95% of the most
    #[arg(long = "max-age", value_name = "MIN", help_heading = MONEY)]
    pub max_age_min: Option<f64>,
    /// The least idle time of an antenna between two satellites' bookings [default: 0]
    #[arg(long, value_name = "S", help_heading = BOOKINGS)]
    pub setup_s: Option<f64>,
    /// The shortest booking [default: 0]
    #[arg(long, value_name = "S", help_heading = BOOKINGS)]
    pub min_booking_s: Option<f64>,
    /// What a minute of a booking costs [default: 0]
    #[arg(long, value_name = "MONEY", help_heading = MONEY)]
    pub price_per_minute: Option<f64>,
    /// What each booking costs beside its minutes [default: 0]
    #[arg(long, value_name = "MONEY", help_heading = MONEY)]
    pub price_per_contact: Option<f64>,
    /// The longest that a satellite may go with no station of the network in view
    #[arg(long = "max-contact-gap", value_name = "MIN", help_heading = BOOKINGS)]
    pub max_contact_gap_min: Option<f64>,
    /// How to solve it [default: l-shaped]
    #[arg(long, value_parser = choice::<Method>(&["l-shaped", "extensive"]), help_heading = SOLVER)]
    pub method: Option<Method>,
    /// The extensive form: buffer (5.9) or cumulative (5.2) [default: buffer]
    #[arg(long, value_parser = choice::<Form>(&["buffer", "cumulative"]), help_heading = SOLVER)]
    pub form: Option<Form>,
    /// The MILP solver [default: highs]
    #[arg(long, value_parser = choice::<Solver>(&["highs", "cbc"]), help_heading = SOLVER)]
    pub solver: Option<Solver>,
    /// Stop at this relative gap [default: 0]
    #[arg(long, value_name = "GAP", help_heading = SOLVER)]
    pub gap: Option<f64>,
    /// Stop after this long with the best network so far [default: 60 for a fleet or bookings, else none]
    #[arg(long = "time-limit", value_name = "S", help_heading = SOLVER)]
    pub time_limit_s: Option<f64>,
    /// Also give EVPI and VSS
    #[arg(long, num_args = 0, default_missing_value = "true", help_heading = SOLVER)]
    pub evpi: Option<bool>,
    /// Also give the value against the number of stations, or against money under --budget
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub curve: Option<bool>,
    /// The scenario whose contact schedule is written [default: the first]
    #[arg(long, value_name = "SCENARIO", help_heading = BOOKINGS)]
    pub schedule: Option<String>,
}

impl SiteSettings {
    /// Whether money, not a count, limits the network unless a count is asked for.
    pub fn is_about_money(&self) -> bool {
        self.budget.is_some() || self.min_download.is_some() || self.max_age_min.is_some()
    }

    /// The request, for a study whose data is or is not in gigabytes. It has no time limit yet.
    pub fn request(&self, in_gigabytes: bool, antennas: Option<Antennas>) -> Result<Request> {
        let mut request = Request::new(self.question(in_gigabytes, antennas)?);
        request.network = self.network.clone().unwrap_or_default();
        request.evpi = self.evpi == Some(true);
        request.curve = self.curve == Some(true);
        request.schedule = self.schedule.clone();
        Ok(request)
    }

    pub fn booking(&self) -> BookingRules {
        let Self { setup_s, min_booking_s, price_per_minute, price_per_contact, .. } = *self;
        BookingRules { setup_s, min_booking_s, price_per_minute, price_per_contact }
    }

    fn question(&self, in_gigabytes: bool, antennas: Option<Antennas>) -> Result<Question> {
        let buffer =
            self.buffer.unwrap_or(Amount::units(500.0)).in_study("the buffer", in_gigabytes)?;
        let mut question =
            Question::new(self.count.map_or(usize::MAX, |count| count as usize), buffer);
        question.antennas = antennas.unwrap_or_default();
        question.required = self.require.clone().unwrap_or_default();
        question.forbidden = self.forbid.clone().unwrap_or_default();
        if self.objective == Some(ObjectiveChoice::Timely) {
            question.objective = Objective::Timely;
        }
        question.horizon_hours = self.horizon_hours.unwrap_or(question.horizon_hours);
        question.risk_weight = self.risk_weight.unwrap_or(question.risk_weight);
        question.risk_tail = self.risk_tail.unwrap_or(question.risk_tail);
        question.budget = self.budget;
        question.min_download = self
            .min_download
            .map(|least| least.in_study("the download target", in_gigabytes))
            .transpose()?;
        question.max_mean_age_min = self.max_age_min;
        question.booking = self.booking();
        question.max_contact_gap_min = self.max_contact_gap_min;
        question.method = self.method.unwrap_or_default();
        question.form = self.form.unwrap_or_default();
        question.solver = self.solver.unwrap_or_default();
        question.gap = self.gap.unwrap_or(question.gap);
        check_time_limit(self.time_limit_s)?;
        question.check().map(|()| question)
    }

    /// The question, if it is about alerts. It has the default terms, and no time limit yet.
    pub fn alert_question(&self, segment: &SegmentSettings) -> Result<Option<alerts::Question>> {
        let objective = match self.objective {
            Some(ObjectiveChoice::Alert) => alerts::Objective::Alert,
            Some(ObjectiveChoice::AlertShare) => alerts::Objective::AlertShare,
            _ => return Ok(None),
        };
        let of_data = [
            ("--min-download", self.min_download.is_some()),
            ("--max-age", self.max_age_min.is_some()),
            ("--max-contact-gap", self.max_contact_gap_min.is_some()),
            ("--setup-s", self.setup_s.is_some()),
            ("--min-booking-s", self.min_booking_s.is_some()),
            ("--price-per-minute", self.price_per_minute.is_some()),
            ("--price-per-contact", self.price_per_contact.is_some()),
            ("--risk-weight", self.risk_weight.is_some_and(|weight| weight != 0.0)),
            ("--method extensive", self.method == Some(Method::Extensive)),
            ("--solver cbc", self.solver == Some(Solver::Cbc)),
        ];
        if let Some((flag, _)) = of_data.iter().find(|(_, is_set)| *is_set) {
            return Err(not_for_alerts(flag));
        }
        let count = self.count.map_or(usize::MAX, |count| count as usize);
        let mut question = alerts::Question::new(count, objective);
        question.required = self.require.clone().unwrap_or_default();
        question.forbidden = self.forbid.clone().unwrap_or_default();
        question.network = self.network.clone().unwrap_or_default();
        question.budget = self.budget;
        question.phases = segment.phases;
        question.curve = self.curve == Some(true);
        question.gap = self.gap.unwrap_or(question.gap);
        check_time_limit(self.time_limit_s)?;
        question.check().map(|()| Some(question))
    }
}

pub(super) fn check_time_limit(limit_s: Option<f64>) -> Result<()> {
    if limit_s.is_some_and(|seconds| seconds < 0.0) {
        return Err(Error::input("a time limit cannot be negative"));
    }
    Ok(())
}

/// The refusal of a `flag` that only the model of data downloads has.
pub fn not_for_alerts(flag: &str) -> Error {
    Error::input(format!("{flag} is for the volume and timely objectives, not for alerts"))
        .hint("leave it out, or change --objective")
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RunSettings {
    pub counts: Option<Vec<u32>>,
    pub buffers: Option<Vec<Amount>>,
    pub existing_stations: Option<Vec<String>>,
}

impl RunSettings {
    /// The sweep around the question of `site`, with no existing stations yet.
    pub fn sweep(
        &self,
        site: &SiteSettings,
        in_gigabytes: bool,
        antennas: Option<Antennas>,
    ) -> Result<Sweep> {
        let mut sweep = Sweep::around(&site.question(in_gigabytes, antennas)?);
        sweep.counts = self.counts.iter().flatten().map(|count| *count as usize).collect();
        if let Some(sizes) = &self.buffers {
            let in_study = |size: &Amount| size.in_study("a buffer under [run]", in_gigabytes);
            sweep.buffers = sizes.iter().map(in_study).collect::<Result<_>>()?;
        }
        sweep.time_limit_s = site.time_limit_s.unwrap_or(sweep.time_limit_s);
        Ok(sweep)
    }
}
