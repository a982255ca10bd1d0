//! Which ground stations to choose (Hoskins 2017, chapter 5), with a proved bound.
//!
//! Inside the model, times are seconds and amounts of data are units. B is what a satellite holds,
//! and the *holding cost* is the value that a unit loses for each second that it waits on board.
//!
//! ```
//! use blastoff::segment::{Candidate, Coefficients, Flow, ScenarioKind, Spacecraft, Timeline};
//! use blastoff::siting::{Model, Question};
//!
//! let flow = |start_s, end_s| Flow { satellite: 0, start_s, end_s, rate: 1.0 };
//! let stations = vec![Candidate::new("early"), Candidate::new("late")];
//! let start = blastoff::time::parse("2016-07-01")?;
//! let mut coefficients = Coefficients::new(start, vec![Spacecraft::new("one")], stations);
//! let contacts = [(0, flow(0.0, 300.0)), (1, flow(700.0, 800.0))];
//! coefficients.phases.push(Timeline::new(1000.0, &contacts));
//! coefficients.add_scenario("fire", ScenarioKind::Fire, 1.0, &[flow(400.0, 600.0)]);
//!
//! // The long contact comes before there is anything to send.
//! let answer = Model::new(&coefficients)?.solve(&Question::new(1, 500.0))?;
//! assert_eq!(answer.performance.stations, ["late"]);
//! assert_eq!((answer.objective, answer.gap), (100.0, 0.0));
//! # Ok::<(), blastoff::Error>(())
//! ```

mod ages;
pub mod alerts;
mod answer;
mod appraisal;
mod branch;
mod contact_gaps;
mod contacts;
mod contention;
mod cuts;
mod evaluator;
mod extensive;
mod feasible;
mod fleet;
mod information;
mod methods;
mod model;
mod network;
mod operation;
mod performance;
mod pooled;
mod program;
mod question;
mod recursion;
mod relaxation;
mod rules;
mod schedule;
mod selection;
mod solve;
mod start;
mod task;
#[cfg(test)]
mod tests;
mod windows;

pub use answer::Answer;
pub(crate) use appraisal::{ScenarioFigures, appraise};
pub use contacts::CostPoint;
pub(crate) use contacts::Solution;
pub use information::Information;
pub use model::Model;
pub use performance::Performance;
pub use question::{Form, Method, Objective, Question};
pub(crate) use rules::{Candidates, check_count_and_budget, curve_limits, tolerance};
pub use selection::{
    Case, CurvePoint, Existing, Networks, ObjectiveKind, Request, ScheduleRules, Selection, Sweep,
    curve,
};

pub use crate::tables::{Activity, Contact};

// What `fleet` shares with the method on segments.
use evaluator::WeightedSum;
use feasible::FeasibleSet;
use model::Weighted;
use network::Network;
use performance::Delivery;
use task::{Task, Totals};
use windows::{Window, Windows};
