//! The chosen system, and the responses that it was chosen from.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::design::Launch;
use crate::orbit::{Drag, Dynamics, Ephemeris};
use crate::plan::Manoeuvres;
use crate::siting::{Answer, ObjectiveKind};
use crate::stochastic::Estimate;
use crate::time::{Span, Time};

/// One way of answering fires, with its best stations and its means over the scenarios.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Response {
    /// Overflights a day by each satellite; 0 for no burns.
    pub passes: u32,
    /// How far from the fire each may pass, if there are burns.
    pub max_miss_km: Option<f64>,
    /// The stations, what they bring down, and the bound.
    #[serde(flatten)]
    pub answer: Answer,
    /// For all satellites together.
    pub expected_delta_v_m_s: f64,
    /// The most that one satellite spends in one scenario.
    pub worst_delta_v_m_s: f64,
    /// The share of scenarios in which some satellite has no plan, and stays in its orbit.
    pub unserved_share: f64,
    /// How long the target is in view, summed over the satellites.
    pub expected_seconds_in_view: f64,
}

/// One fire or storm, and what the system does about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scenario {
    /// The target's id.
    pub target: String,
    /// Where it is, or where a storm begins.
    pub latitude_deg: f64,
    /// Where it is, or where a storm begins.
    pub longitude_deg: f64,
    /// When it starts.
    pub at: Time,
    /// For all satellites together.
    pub delta_v_m_s: f64,
    /// What reaches the chosen stations.
    pub download: f64,
    /// The least distance between two of the satellites.
    pub min_separation_km: Option<f64>,
    /// Those that are in orbit when it starts.
    pub satellites: Vec<Manoeuvres>,
}

/// The chosen response and stations on scenarios that they were not chosen on. Each interval is of
/// a mean, at 95%.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeldOut {
    /// Its bound is on the schedules of those stations alone.
    #[serde(flatten)]
    pub response: Response,
    /// How many scenarios there are.
    pub sample_size: usize,
    /// The download.
    pub download_interval: Estimate,
    /// The ΔV of all satellites together.
    pub delta_v_interval: Estimate,
    /// The download, less that of no burns with their own best stations.
    pub gain_from_burns: Estimate,
    /// The download, less that of the same flights with the stations of no burns.
    pub gain_over_separate_choice: Estimate,
    /// How long the target is in view of a nominal EO-1 and Aura with the same sensor.
    pub reference_seconds_in_view: f64,
}

/// What each satellite must carry to answer one fire.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fuel {
    /// The most that it spends in any scenario, held-out ones included.
    pub delta_v_m_s: f64,
    /// The same by the rocket equation.
    pub propellant_kg: f64,
    /// Its mass without propellant.
    pub dry_mass_kg: f64,
    /// Of its engine.
    pub specific_impulse_s: f64,
}

/// The chosen system.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Best {
    /// How it answers fires, and through which stations.
    #[serde(flatten)]
    pub response: Response,
    /// Its orbits, unless the satellites are flying already.
    pub launch: Option<Launch>,
    /// The mean height of that launch above the equatorial radius.
    pub altitude_km: Option<f64>,
    /// The fuel to carry.
    pub fuel: Fuel,
    /// The stations that are best if nothing burns, if any reach the target.
    pub separate_stations: Option<Vec<String>>,
    /// The expected download, less that of the same flights with those stations.
    pub gain_over_separate_choice: f64,
    /// It is `None` if the search was stopped first.
    pub held_out: Option<HeldOut>,
    /// The sample that it was chosen on.
    pub scenarios: Vec<Scenario>,
}

/// A response that has no answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LeftOut {
    /// As in [`Response`].
    pub passes: u32,
    /// As in [`Response`].
    pub max_miss_km: Option<f64>,
    /// Why.
    pub cause: String,
}

/// What every flight and window rests on, beside the study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assumptions {
    /// The satellites' names.
    pub satellites: Vec<String>,
    /// Whether they are designed. They then carry the hardware of the study's first satellite.
    pub is_designed: bool,
    /// What its targets are: "fire", "storm" or "fire or storm".
    pub subject: String,
    /// For how long each fire is watched.
    pub days: f64,
    /// Downloads go on for this long after that.
    pub drain_hours: f64,
    /// The range within which a target is in view, if it is limited.
    pub target_range_km: Option<f64>,
    /// Whether that is a default, since the study has neither a range nor a swath.
    pub range_is_default: bool,
    /// The forces.
    pub dynamics: Dynamics,
    /// The satellite and the space weather, under all forces.
    pub drag: Option<Drag>,
}

impl Assumptions {
    /// From `at`, when a fire starts, until its last download.
    pub fn span(&self, at: Time) -> Result<Span> {
        Span::days(at, self.days + self.drain_hours / 24.0)
    }

    /// The flight of each of `satellites` in a scenario that starts `at` some time.
    pub fn fly(&self, satellites: &[Manoeuvres], at: Time) -> Result<Vec<Ephemeris>> {
        let (span, drag) = (self.span(at)?, self.drag.unwrap_or_default());
        satellites.iter().map(|one| one.fly(span, self.dynamics, drag)).collect()
    }
}

/// The answer to a [`Question`](super::Question).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct System {
    /// The chosen system.
    pub best: Best,
    /// The responses that no other beats on both fuel and the objective, rising in fuel.
    pub frontier: Vec<Response>,
    /// All that have an answer, in the order that they were tried.
    pub responses: Vec<Response>,
    /// Those that have none.
    pub left_out: Vec<LeftOut>,
    /// What each `objective` is.
    pub objective_kind: ObjectiveKind,
    /// Whether the stations were given, and not chosen.
    pub is_given: bool,
    /// Whether amounts of data are gigabytes.
    pub in_gigabytes: bool,
    /// The most that each satellite might spend on one fire.
    pub max_delta_v_m_s: f64,
    /// What a m/s was worth, if that was given.
    pub fuel_weight: Option<f64>,
    /// When the first satellite of a launch is at its ascending node, on the x axis of TEME.
    pub epoch: Time,
    /// The rest of what it rests on.
    #[serde(flatten)]
    pub assumptions: Assumptions,
    /// Whether a time limit or an interrupt cut any of the work short.
    pub stopped_early: bool,
}
