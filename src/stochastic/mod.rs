//! What the siting and design models share: the L-shaped method, solvers and sampling.

pub(crate) mod highs_ffi;
pub(crate) mod lshaped;
pub(crate) mod milp;
mod risk_areas;
mod stop;

pub use milp::Solver;
pub use risk_areas::{RiskArea, draw_from_areas};
pub use stop::Stop;
