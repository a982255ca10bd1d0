//! What a plan must do.

use crate::Result;
use crate::design::Limits;
use crate::earth::Geodetic;
use crate::error::within;
use crate::orbit::{Drag, Dynamics};
use crate::time::Time;

/// A fire and the terms of watching it. Start from [`Request::new`] and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Where the fire is.
    pub fire: Geodetic,
    /// When it starts, and so the earliest time for a burn.
    pub at: Time,
    /// Overflights a day, 1 or 2.
    pub passes: u32,
    /// Days from the first overflight to the last.
    pub collect_days: u32,
    /// The first overflight comes within this of `at`.
    pub deadline_hours: f64,
    /// It comes no sooner than this.
    pub earliest_hours: f64,
    /// Go on with one pass a day, rather than fail, when the second cannot be kept up.
    pub second_pass_optional: bool,
    /// The gravity to plan for and fly under.
    pub dynamics: Dynamics,
    /// It acts only under [`Dynamics::Full`].
    pub drag: Drag,
    /// What the satellite may do.
    pub limits: Limits,
}

impl Request {
    /// One overflight a day for 30 days, the first within 72 hours, under J2.
    pub fn new(fire: Geodetic, at: Time) -> Self {
        Self {
            fire,
            at,
            passes: 1,
            collect_days: 30,
            deadline_hours: 72.0,
            earliest_hours: 0.0,
            second_pass_optional: false,
            dynamics: Dynamics::J2,
            drag: Drag::default(),
            limits: Limits::default(),
        }
    }

    /// Refuses impossible values.
    pub fn check(&self) -> Result<()> {
        within("a number of passes a day", self.passes.into(), 1.0, 2.0)?;
        within("a number of days of collection", self.collect_days.into(), 1.0, 366.0)?;
        within("a deadline in hours", self.deadline_hours, 0.0, 720.0)?;
        within("an earliest time in hours", self.earliest_hours, 0.0, self.deadline_hours)?;
        self.limits.check()
    }
}
