//! One choice of stations, with all that was asked about it.

use serde::{Deserialize, Serialize};

use super::curve::{CurvePoint, curve};
use crate::segment::{Antennas, BookingRules, Coefficients};
use crate::siting::{
    Activity, Answer, Contact, CostPoint, Information, Model, Objective, Performance, Question,
    Solution,
};
use crate::study::{SYNTHETIC_PREFIX, Segmentation, Study};
use crate::{Error, ErrorKind, Result};

/// What an answer's `objective` measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ObjectiveKind {
    /// The download.
    Volume,
    /// The download, less for its age.
    Timely,
    /// The cost of reaching a target.
    Cost,
}

impl ObjectiveKind {
    pub(crate) fn of(question: &Question) -> Self {
        match question.objective {
            _ if question.seeks_cheapest() => Self::Cost,
            Objective::Volume => Self::Volume,
            Objective::Timely => Self::Timely,
        }
    }
}

impl std::fmt::Display for ObjectiveKind {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.serialize(out)
    }
}

/// A siting question, and what is wanted beside its answer. Start from [`Request::new`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// What to choose.
    pub question: Question,
    /// Value exactly the network of these stations, unless it is empty.
    pub network: Vec<String>,
    /// Also find EVPI and VSS.
    pub evpi: bool,
    /// Also find the [`curve`].
    pub curve: bool,
    /// The scenario to give a schedule for: by default the first that collects anything.
    pub schedule: Option<String>,
}

/// What is needed, beside the coefficients, to recheck a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScheduleRules {
    /// As in [`Question`].
    pub buffer: f64,
    /// As in [`Question`].
    pub antennas: Antennas,
    /// As in [`Question`].
    #[serde(flatten)]
    pub booking: BookingRules,
    /// As in [`Question`].
    pub max_contact_gap_min: Option<f64>,
    /// Of its coefficients.
    pub phases: usize,
    /// Of its coefficients, with their drain period.
    pub duration_s: f64,
}

/// A network, with all that was asked about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// The network and its bound.
    #[serde(flatten)]
    pub answer: Answer,
    /// What `objective` is.
    pub objective_kind: ObjectiveKind,
    /// The network was given, so nothing was chosen or proved.
    #[serde(default)]
    pub is_given: bool,
    /// Whether amounts of data are gigabytes.
    pub in_gigabytes: bool,
    /// How many of the targets were drawn from risk areas.
    pub synthetic_targets: usize,
    /// The scenario of [`Request::schedule_of`].
    pub schedule_scenario: String,
    /// EVPI and VSS, if they were asked for.
    pub information: Option<Information>,
    /// The same network on orbit phases that it was not chosen on: see [`Request::held_out`].
    pub held_out: Option<Performance>,
    /// Empty unless it was asked for.
    pub curve: Vec<CurvePoint>,
    /// What its schedules had to keep. Older stored results lack it.
    #[serde(default)]
    pub rules: Option<ScheduleRules>,
    /// What more and less data costs through this network, if bookings have prices.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cost_against_data: Vec<CostPoint>,
    /// Its bookings, by scenario, satellite and time. These are stored as a table, and not with the rest.
    #[serde(skip)]
    pub contacts: Vec<Contact>,
    /// A fleet's schedule depends on how long it was worked on, so it is kept from the search.
    #[serde(skip)]
    schedule: Option<Vec<Activity>>,
}

impl Request {
    /// The answer alone.
    pub fn new(question: Question) -> Self {
        Self { question, network: Vec::new(), evpi: false, curve: false, schedule: None }
    }

    /// The question as it is solved, in which a given network is required and fills the count.
    /// It refuses a station or a scenario that the model lacks.
    pub fn posed(&self, model: &Model) -> Result<Question> {
        self.schedule_scenario(model.coefficients)?;
        let mut question = self.question.clone();
        if !self.network.is_empty() {
            question.required = model.station_ids(&self.network)?;
            question.count = question.required.len();
        }
        Ok(question)
    }

    /// Chooses the network. If the search is stopped, it warns of what that leaves out.
    pub fn select(&self, model: &Model, warnings: &mut Vec<String>) -> Result<Selection> {
        let coefficients = model.coefficients;
        let question = self.posed(model)?;
        let schedule_scenario = self.schedule_scenario(coefficients)?;
        // A fleet's search may use any time that it is given, so what follows it gets a share.
        let for_share = |shares: bool| {
            let stop = question.stop.share(if shares && model.is_open_ended(&question) {
                0.5
            } else {
                1.0
            });
            Question { stop, ..question.clone() }
        };
        let Solution { mut answer, schedule, contacts, cost_against_data } = model
            .solve_and_schedule(&for_share(self.curve || self.evpi), Some(&schedule_scenario))?;
        let curve =
            if self.curve { curve(model, &for_share(self.evpi), &answer)? } else { Vec::new() };
        let mut information = match self.evpi.then(|| model.information(&question, &answer)) {
            Some(Err(error)) if error.kind() == ErrorKind::Stopped => None,
            found => found.transpose()?,
        };
        if question.stop.is_due() && (self.evpi || !curve.is_empty()) {
            warnings.push(
                "the search was stopped, so EVPI and VSS are left out and a curve may have gaps"
                    .to_owned(),
            );
            information = None;
            answer.stopped_early = true;
        }
        let targets = coefficients.scenarios.iter().filter(|scenario| scenario.phase == 0);
        Ok(Selection {
            answer,
            objective_kind: ObjectiveKind::of(&question),
            is_given: !self.network.is_empty(),
            in_gigabytes: coefficients.in_gigabytes,
            synthetic_targets: targets
                .filter(|target| target.id.starts_with(SYNTHETIC_PREFIX))
                .count(),
            schedule_scenario,
            rules: Some(ScheduleRules {
                buffer: question.buffer,
                antennas: question.antennas,
                booking: question.booking,
                max_contact_gap_min: question.max_contact_gap_min,
                phases: coefficients.phases.len(),
                duration_s: coefficients.phases[0].duration_s(),
            }),
            cost_against_data,
            contacts,
            schedule: Some(schedule),
            information,
            held_out: None,
            curve,
        })
    }

    /// How the selected network does on the orbit phases between those that it was chosen on. For
    /// a fleet, the question's stop ends it with [`ErrorKind::Stopped`].
    pub fn held_out(
        &self,
        study: &Study,
        segmentation: Segmentation,
        selection: &Selection,
    ) -> Result<Performance> {
        let question = &self.question;
        let monitor =
            if study.is_fleet() { question.monitor() } else { question.monitor_without_stop() };
        let between = study.held_out_coefficients(segmentation, &monitor)?;
        let stations = &selection.answer.performance.stations;
        let performance = Model::new(&between)?.evaluate(question, stations)?;
        // Hurried schedules would pass for a weakness of the network.
        monitor.check().map(|()| performance)
    }

    /// What the selected network does in the scenario that was asked for.
    pub fn schedule_of(&self, model: &Model, selection: &Selection) -> Result<Vec<Activity>> {
        if let Some(schedule) = &selection.schedule {
            return Ok(schedule.clone());
        }
        let stations = &selection.answer.performance.stations;
        model.schedule(&self.question, stations, &selection.schedule_scenario)
    }

    fn schedule_scenario(&self, coefficients: &Coefficients) -> Result<String> {
        let scenarios = &coefficients.scenarios;
        let Some(wanted) = &self.schedule else {
            let collects = scenarios.iter().find(|one| one.weight > 0.0 && one.collectable() > 0.0);
            return Ok(collects.unwrap_or(&scenarios[0]).id.clone());
        };
        let ids = || scenarios.iter().map(|scenario| scenario.id.as_str());
        if ids().any(|id| id == wanted) {
            return Ok(wanted.clone());
        }
        Err(Error::unknown("scenario", wanted, ids()))
    }
}
