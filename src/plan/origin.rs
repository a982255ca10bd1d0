//! Where the satellites of a plan come from, so that they can be had again on other terms.

use super::mean_orbit::{MeanOrbit, launched_states};
use super::request::Request;
use super::solve::Start;
use crate::Result;
use crate::design::{Constellation, Designer, Launch};
use crate::time::Time;

/// Designed satellites are called by this and their number.
pub(crate) const DESIGNED_PREFIX: &str = "blastoff";

pub(super) enum Origin<'a> {
    /// Satellites that are flying already.
    Flying(Vec<Start>),
    Designed(Designed<'a>),
}

/// A constellation that stood as designed at its `epoch`.
pub(super) struct Designed<'a> {
    pub designer: &'a Designer,
    pub constellation: &'a Constellation,
    pub epoch: Time,
    /// For the request as it was first made.
    pub launch: Launch,
}

/// The satellites of a `launch`, which are called `PREFIX-1`, `PREFIX-2` and so on.
pub(crate) fn launched(
    prefix: &str,
    launch: &Launch,
    epoch: Time,
    request: &Request,
) -> Vec<Start> {
    let start = |(number, state)| Start { name: format!("{prefix}-{number}"), state: Ok(state) };
    (1..).zip(launched_states(launch, epoch, request)).map(start).collect()
}

/// The launch that a request's plan starts from, with its satellites kept apart.
pub(super) fn launch_for(
    designer: &Designer,
    constellation: &Constellation,
    request: &Request,
) -> Result<Launch> {
    let designer = Designer { limits: request.limits.clone(), ..designer.clone() };
    let launch = designer
        .launch_for_plan(&Constellation { passes: request.passes, ..constellation.clone() })?;
    Ok(launch.kept_apart(
        request.min_separation_km,
        constellation.planes_are_free(),
        &request.limits,
    ))
}

impl Origin<'_> {
    /// The satellites as they would be under the `relaxed` request, which was once the `first`, and
    /// at this inclination if one is given.
    pub fn starts(
        &self,
        first: &Request,
        relaxed: &Request,
        inclination_deg: Option<f64>,
    ) -> Result<Vec<Start>> {
        match self {
            Self::Flying(starts) => {
                let Some(inclination) = inclination_deg.map(f64::to_radians) else {
                    return Ok(starts.clone());
                };
                let tilted = |state| {
                    MeanOrbit::of(state, relaxed.dynamics).at_inclination(inclination).state()
                };
                Ok(starts
                    .iter()
                    .map(|start| Start {
                        name: start.name.clone(),
                        state: start.state.clone().map(tilted),
                    })
                    .collect())
            }
            Self::Designed(Designed { designer, constellation, epoch, launch }) => {
                let basis = |request: &Request| {
                    (request.passes, request.limits.clone(), request.min_separation_km)
                };
                let launch = if inclination_deg.is_none() && basis(first) == basis(relaxed) {
                    launch.clone()
                } else {
                    let inclination_deg = inclination_deg.or(constellation.inclination_deg);
                    launch_for(
                        designer,
                        &Constellation { inclination_deg, ..(*constellation).clone() },
                        relaxed,
                    )?
                };
                Ok(launched(DESIGNED_PREFIX, &launch, *epoch, relaxed))
            }
        }
    }
}
