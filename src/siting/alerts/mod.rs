//! The stations that make alerts soonest, as a p-median problem. [`coverage`](crate::coverage) has
//! the times that it chooses for.

mod clients;
mod failures;
mod feasible;
mod losses;
mod master;
mod network;
mod problem;
mod question;
mod search;
mod selection;
mod target_share;
mod worst_case;

pub use failures::Failure;
pub(crate) use feasible::FeasibleSet;
pub use network::{CurvePoint, Network};
pub use question::{Objective, Question};
pub use selection::Selection;
pub(crate) use target_share::{BestNetwork, ShareProblem};
