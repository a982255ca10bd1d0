//! The bookings of a chosen network, and what they cost.

use serde::{Deserialize, Serialize};

use super::answer::Answer;
use crate::tables::{Activity, Contact};

/// What so much data costs through one network.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CostPoint {
    /// What reaches the ground.
    pub expected_download: f64,
    /// The stations' cost and the expected price of the bookings.
    pub total_cost: f64,
}

/// An answer, with all that is known of how it is earned.
pub(crate) struct Solution {
    pub answer: Answer,
    /// Of the scenario that was asked for.
    pub schedule: Vec<Activity>,
    /// By scenario, satellite and time.
    pub contacts: Vec<Contact>,
    /// Empty unless bookings have a price.
    pub cost_against_data: Vec<CostPoint>,
}

impl Solution {
    pub(super) fn without_bookings(answer: Answer, schedule: Vec<Activity>) -> Self {
        Self { answer, schedule, contacts: Vec::new(), cost_against_data: Vec::new() }
    }
}
