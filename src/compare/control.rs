//! The once-daily pair with no burns, which parts what the burns buy from what its height does.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::earth::Geodetic;
use crate::merit::{Coverage, against_range_at_each};
use crate::orbit::{Precision, Satellite, State};
use crate::plan::{self, FleetPlan, Plan};
use crate::time::Span;

/// Its ground tracks repeat, so what it sees of one fire is luck. The fire is therefore also moved
/// through this many even steps from one track to the next: 80 km each at middle latitudes.
const PLACES: u32 = 24;

/// The control within one range limit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ControlRow {
    /// The limit.
    pub max_range_km: f64,
    /// Of the fire where it is.
    #[serde(flatten)]
    pub coverage: Coverage,
    /// The time within the limit, on average over the fire's places.
    pub mean_seconds_per_day: f64,
    /// The share of those places that get no pass at all.
    pub unseen_share: f64,
}

/// Two satellites at the once-daily pair's height and inclination, which never burn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Control {
    /// At how many longitudes, between two of its tracks, the fire was placed.
    pub places: u32,
    /// Always 0.
    pub delta_v_m_s: f64,
    /// By range limit.
    pub ranges: Vec<ControlRow>,
}

impl Control {
    /// Of the satellites of a plan, from the states in which the fire finds them.
    pub(super) fn new(
        planned: &FleetPlan,
        request: &plan::Request,
        span: Span,
        ranges_km: &[f64],
    ) -> Result<Self> {
        let coasting = |Plan { name, position_km, velocity_km_s, .. }: &Plan| {
            let state = State { position_km: *position_km, velocity_km_s: *velocity_km_s };
            let flight = plan::fly(
                request.at,
                state,
                &[],
                span.end(),
                request.dynamics,
                request.drag,
                Precision::Fine,
            );
            Ok(Satellite::from_flight(
                name,
                flight.map_err(|error| error.at("the pair with no burns"))?,
            ))
        };
        let satellites: Vec<Satellite> =
            planned.satellites.par_iter().map(coasting).collect::<Result<_>>()?;
        let step_deg = 360.0 / f64::from(request.limits.revolutions_per_day * PLACES);
        let fire = request.fire;
        let place = |step: u32| {
            Geodetic::new(
                fire.latitude_deg(),
                fire.longitude_deg() + step_deg * f64::from(step),
                fire.height_m(),
            )
        };
        let places: Vec<Geodetic> = (0..PLACES).map(place).collect::<Result<_>>()?;
        let covered = against_range_at_each(&satellites, &places, span, ranges_km)?;
        let row = |(range, max_range_km): (usize, &f64)| {
            let mean = |figure: fn(&Coverage) -> f64| {
                covered.iter().map(|by_range| figure(&by_range[range])).sum::<f64>()
                    / f64::from(PLACES)
            };
            ControlRow {
                max_range_km: *max_range_km,
                coverage: covered[0][range].clone(),
                mean_seconds_per_day: mean(|coverage| coverage.seconds_per_day),
                unseen_share: mean(|coverage| f64::from(coverage.opportunities == 0)),
            }
        };
        Ok(Self {
            places: PLACES,
            delta_v_m_s: 0.0,
            ranges: ranges_km.iter().enumerate().map(row).collect(),
        })
    }
}
