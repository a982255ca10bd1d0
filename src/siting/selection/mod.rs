//! Siting as a study asks it: one choice with its curve and its test on other orbit phases, and
//! sweeps over counts and buffers.

mod cases;
mod curve;
mod request;
mod sweep;

pub use curve::{CurvePoint, curve};
pub use request::{ObjectiveKind, Request, ScheduleRules, Selection};
pub use sweep::{Case, Existing, Networks, Sweep};
