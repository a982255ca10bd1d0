//! Burns that put a satellite over a fire, proved by flying them.
//!
//! The planner solves the design's LP in nodal periods and the nodal day. A numerical integrator
//! that shares no formula with it flies the burns, and the misses correct the LP until they vanish.
//!
//! ```
//! use blastoff::earth::Geodetic;
//! use blastoff::orbit::{Orbit, Satellite};
//! use blastoff::plan::{Request, plan};
//!
//! let at = blastoff::time::parse("2016-07-01")?;
//! let satellite = Satellite::from_orbit("polar", &Orbit::circular(560.0, 90.0, at))?;
//! let mut request = Request::new(Geodetic::new(44.6, -110.5, 0.0)?, at);
//! request.collect_days = 3;
//! let flown = plan("polar", satellite.state(at).unwrap(), &request)?.0;
//! assert!(flown.overflights.len() == 4 && flown.overflights.iter().all(|own| own.miss_km < 0.5));
//! # Ok::<(), blastoff::Error>(())
//! ```

mod correct;
mod flight;
mod mean_orbit;
mod miss;
mod refusal;
mod request;
mod timetable;

use serde::{Deserialize, Serialize};

use crate::orbit::{Ephemeris, State};
use crate::time::Time;
use crate::{ErrorKind, Result};
pub use mean_orbit::launched_states;
pub use request::Request;
use timetable::Planner;

/// Timetables to fly, cheapest first, before giving up.
const ATTEMPTS: usize = 3;

/// An impulse along the velocity.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Burn {
    /// When.
    pub time: Time,
    /// Negative against the velocity.
    pub delta_v_m_s: f64,
}

/// A flown pass over the fire.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Overflight {
    /// The time of closest approach.
    pub time: Time,
    /// From the fire to the point of the ellipsoid below the satellite.
    pub miss_km: f64,
    /// The satellite's height then.
    pub altitude_km: f64,
}

/// One satellite's plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// The satellite.
    pub name: String,
    /// In TEME, when the fire starts.
    pub position_km: [f64; 3],
    /// In TEME, when the fire starts.
    pub velocity_km_s: [f64; 3],
    /// In order.
    pub burns: Vec<Burn>,
    /// In order.
    pub overflights: Vec<Overflight>,
    /// The sum of the burns' sizes.
    pub total_delta_v_m_s: f64,
    /// g, the whole revolutions before the one of the first overflight.
    pub transition_revolutions: usize,
    /// For how many days there is a second pass.
    pub second_pass_days: u32,
    /// The lowest flown height above the equatorial radius.
    pub min_altitude_km: f64,
    /// The greatest flown height above the ellipsoid.
    pub max_altitude_km: f64,
}

impl Plan {
    /// The largest of its misses.
    pub fn worst_miss_km(&self) -> f64 {
        self.overflights.iter().map(|own| own.miss_km).fold(0.0, f64::max)
    }
}

/// The cheapest plan for a satellite in `state` when the fire starts, and its flown ephemeris.
///
/// What cannot be done is an [`ErrorKind::Infeasible`] error, whose hint is the nearest that can.
pub fn plan(name: &str, state: State, request: &Request) -> Result<(Plan, Ephemeris)> {
    request.check()?;
    let attempt = || {
        let planner = Planner::new(state, request)?;
        let mut days = if request.passes == 2 { request.collect_days } else { 0 };
        if request.second_pass_optional {
            days = planner.most_second_passes(days)?;
        }
        loop {
            match fly_cheapest(name, &planner, days) {
                Err(error)
                    if error.kind() == ErrorKind::Infeasible
                        && request.second_pass_optional
                        && days > 0 =>
                {
                    days -= 1
                }
                result => return result,
            }
        }
    };
    attempt().map_err(|error| error.at(name))
}

fn fly_cheapest(name: &str, planner: &Planner, second_pass_days: u32) -> Result<(Plan, Ephemeris)> {
    let mut failure = None;
    for timetable in
        planner.timetables(second_pass_days, planner.window())?.into_iter().take(ATTEMPTS)
    {
        match correct::fly_until_true(name, planner, timetable) {
            Err(error) if error.kind() == ErrorKind::Infeasible => {
                failure = failure.or(Some(error))
            }
            result => return result,
        }
    }
    Err(failure.map_or_else(|| refusal::explain(planner, second_pass_days), Ok)?)
}
