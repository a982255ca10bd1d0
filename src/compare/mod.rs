//! The two designed pairs against satellites that do not manoeuvre (Hoskins 2017, chapter 4).

mod control;
mod outcome;
mod reference;
mod request;

pub use control::{Control, ControlRow};
pub use outcome::{Comparison, Contender, Fleet, RangeRow};
pub(crate) use reference::nominal_reference;
pub(crate) use request::FLYABLE_M_S;
pub use request::{Request, USUAL_DAYS};
