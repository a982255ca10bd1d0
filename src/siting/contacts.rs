//! The bookings of a chosen network, and what they cost.

use serde::{Deserialize, Serialize};

use super::answer::Answer;
use super::schedule::Activity;
use crate::time::Time;

/// One satellite on one antenna for one unbroken time, in one scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// An index into the coefficients' scenarios.
    pub scenario: usize,
    /// An index into their satellites.
    pub satellite: usize,
    /// An index into their stations.
    pub station: usize,
    /// Of that station, from 0.
    pub antenna: usize,
    /// When it starts.
    pub start: Time,
    /// When it ends.
    pub end: Time,
    /// The data that it brings down.
    pub download: f64,
    /// What it costs.
    pub price: f64,
}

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
