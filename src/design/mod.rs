//! Launch orbits and fuel budgets before the fire is known (Hoskins 2017, chapters 3 and 4).
//!
//! Times are minutes and angles degrees, as in the dissertation. A burn's cost is the change
//! that it makes to the period; one minute is about 52.8 m/s.
//!
//! ```
//! use blastoff::design::{Mission, OnePass, one_pass};
//! let mut mission = Mission::new(vec![0.0, 180.0]);
//! mission.collect_days = 2;
//! let mut options = OnePass::default();
//! options.grid_step_deg = 15.0;
//! let design = one_pass(&mission, &options)?;
//! assert!((design.expected_cost_min - 1.28344).abs() < 1e-4 && design.gap < 1e-6);
//! # Ok::<(), blastoff::Error>(())
//! ```

mod advice;
mod band;
mod extensive;
mod fuel;
mod geometry;
mod information;
mod master;
mod mission;
mod once;
mod outcome;
mod period_bounds;
mod problem;
mod program;
mod sampler;
mod simplex;
mod subproblem;
mod twice;

pub use fuel::propellant_kg;
pub(crate) use fuel::{burn_pair_m_s, period_at_altitude};
pub use geometry::{PassGeometry, pass_geometry};
pub use information::Information;
pub use mission::{Launch, Limits, Mission, Scenario};
pub use once::{Enhancement, OnePass, one_pass};
pub use outcome::{Budget, Design, Endurance, Response, SamplingBounds};
pub use problem::{Expense, evaluate};
pub(crate) use program::{Program, Timing};
pub(crate) use simplex::Simplex;
pub use subproblem::Subproblem;
pub use twice::{TwoPass, two_pass};
