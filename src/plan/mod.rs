//! Burns that put a satellite over a fire or a moving storm, proved by flying them.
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
//! assert!(flown.overflights.len() == 4 && flown.overflights.iter().all(|pass| pass.miss_km < 0.5));
//! # Ok::<(), blastoff::Error>(())
//! ```

mod acceptance;
mod correct;
mod decay;
mod drag_effect;
mod fleet;
mod flight;
mod hint;
mod joint;
mod manoeuvres;
mod mean_orbit;
mod meetings;
mod miss;
mod miss_cost;
mod origin;
mod outcome;
mod outrun;
mod reach;
mod relaxations;
mod relaxed;
mod request;
mod separation;
mod solve;
mod timetable;
mod track;

pub use drag_effect::DENSITY_ERROR;
pub use fleet::{Failure, FleetPlan, plan};
pub(crate) use flight::fly;
pub use manoeuvres::Manoeuvres;
pub(crate) use manoeuvres::least_separation_km;
pub use mean_orbit::launched_states;
pub use miss_cost::MissCost;
pub(crate) use origin::{DESIGNED_PREFIX, launched};
pub use outcome::{Burn, DragEffect, Outrun, Overflight, Plan};
pub use request::{Heading, Request};
pub use separation::Encounter;
pub(crate) use solve::Start;
pub use track::Track;
