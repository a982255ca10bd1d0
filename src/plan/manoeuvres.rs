//! What a fleet does about one fire, when a satellite that has no plan stays in its orbit.

use serde::{Deserialize, Serialize};

use super::flight::fly;
use super::joint::{JointPlan, each_alone};
use super::outcome::Burn;
use super::request::Request;
use super::separation::Sampled;
use super::solve::Start;
use crate::orbit::{Drag, Dynamics, Ephemeris, Precision, State};
use crate::time::{Span, Time};
use crate::{Error, Result};

/// A draft flight is off by tens of metres across its track, which must be small beside the miss.
const LEAST_DRAFT_MISS_KM: f64 = 20.0;

/// All that is needed to fly one satellite again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Manoeuvres {
    /// The satellite.
    pub name: String,
    /// In TEME, when the fire starts.
    pub position_km: [f64; 3],
    /// In TEME, when the fire starts.
    pub velocity_km_s: [f64; 3],
    /// In order.
    pub burns: Vec<Burn>,
    /// When it first passes over the fire, if it has a plan.
    pub first_overflight: Option<Time>,
}

impl Manoeuvres {
    /// Of those of the `starts` that are in orbit, if none of them burns.
    pub(crate) fn none(starts: &[Start]) -> Vec<Self> {
        let coasting = |start: &Start| {
            let State { position_km, velocity_km_s } = start.state.clone().ok()?;
            let name = start.name.clone();
            Some(Self {
                name,
                position_km,
                velocity_km_s,
                burns: Vec::new(),
                first_overflight: None,
            })
        };
        starts.iter().filter_map(coasting).collect()
    }

    /// The same, where each that has a plan flies it. Keeping them apart is slow, and seldom needed.
    pub(crate) fn planned(
        starts: &[Start],
        request: &Request,
        keep_apart: bool,
    ) -> Result<Vec<Self>> {
        let is_wide = request.max_miss_km.is_some_and(|km| km >= LEAST_DRAFT_MISS_KM);
        let precision = if is_wide && !keep_apart { Precision::Draft } else { Precision::Fine };
        let request = &Request { precision, ..request.clone() };
        // Working out why there is no plan would take as long again.
        let plan = |start: &Start| {
            let flown = start.plan_in_full(&start.planner(request)?)?;
            flown.ok_or_else(|| Error::infeasible("there is no timetable"))
        };
        let each = match keep_apart {
            true => JointPlan::plan_by(starts, request, plan)?.each,
            false => each_alone(starts, plan)?,
        };
        request.stop.check()?;
        let mut all = Self::none(starts);
        for plan in each.into_iter().flatten().map(|flown| flown.plan) {
            if let Some(one) = all.iter_mut().find(|one| one.name == plan.name) {
                one.first_overflight = Some(plan.overflights[0].time);
                one.burns = plan.burns;
            }
        }
        Ok(all)
    }

    /// The sum of the burns' sizes.
    pub fn delta_v_m_s(&self) -> f64 {
        self.burns.iter().fold(0.0, |sum, burn| sum + burn.delta_v_m_s.abs())
    }

    /// Its flight over a `span` that begins when the fire does.
    pub fn fly(&self, span: Span, dynamics: Dynamics, drag: Drag) -> Result<Ephemeris> {
        let state = State { position_km: self.position_km, velocity_km_s: self.velocity_km_s };
        fly(span.start(), state, &self.burns, span.end(), dynamics, drag, Precision::Fine)
            .map_err(|error| error.at(&self.name))
    }
}

/// The least distance between any two of some `flights` that start together.
pub(crate) fn least_separation_km(flights: &[Ephemeris]) -> Option<f64> {
    let [_, _, ..] = flights else { return None };
    let sampled: Vec<Sampled> = flights.iter().cloned().map(Sampled::new).collect();
    let pairs =
        (1..sampled.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    pairs.map(|(a, b)| sampled[a].closest_to(&sampled[b]).0).reduce(f64::min)
}
