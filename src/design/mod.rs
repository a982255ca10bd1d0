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
mod designer;
mod extensive;
mod first_stage;
mod fuel;
mod geometry;
mod information;
mod launches;
mod master;
mod mission;
mod once;
mod options;
mod outcome;
mod period_bounds;
mod problem;
mod program;
mod sampler;
mod separation;
mod simplex;
mod sizing;
mod subproblem;
mod twice;

pub use designer::{Constellation, Designer};
pub use fuel::propellant_kg;
pub(crate) use fuel::{burn_pair_m_s, delta_v_m_s, period_at_altitude};
pub use geometry::{PassGeometry, pass_geometry};
pub use launches::Launches;
pub use mission::{Launch, Limits, Mission, Scenario};
pub(crate) use mission::{PeriodRange, USUAL_PENALTY};
pub use once::one_pass;
pub use options::{Enhancement, OnePass, TwoPass};
pub use outcome::{Budget, Design, Endurance, Information, Response, SamplingBounds};
pub use problem::{Expense, evaluate};
pub(crate) use program::{Program, Timing};
pub use separation::USUAL_SEPARATION_KM;
pub(crate) use simplex::Simplex;
pub use sizing::{PassRow, SizedDesign, Sizing};
pub use subproblem::Subproblem;
pub use twice::two_pass;
