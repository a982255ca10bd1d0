//! Siting as a study asks it: one choice with its curve and its test on other orbit phases, and
//! sweeps over counts and buffers. [`siting`](crate::siting) has the model that they solve.

mod cases;
mod curve;
mod selection;
mod sweep;

pub use curve::{CurvePoint, curve};
pub use selection::{ObjectiveKind, Request, ScheduleRules, Selection};
pub use sweep::{Case, Existing, Networks, Sweep};
