//! A storm's path at its own dates.

use crate::access::{Constraints, Fix, Site};
use crate::earth::Geodetic;
use crate::time::{Time, after, seconds_between};
use crate::{Error, Result};

/// A target that moves at a steady pace along the great circle from each fix to the next.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    name: String,
    origin: Time,
    fixes: Vec<Fix>,
}

impl Track {
    /// From two or more `fixes` in order, whose times count from `origin`.
    pub fn new(name: &str, origin: Time, fixes: &[Fix]) -> Result<Self> {
        if fixes.len() < 2 {
            return Err(Error::input(format!("the track of {name} has fewer than two fixes"))
                .hint("for a place that stays put, give --fire"));
        }
        Site::moving(fixes, Constraints::default())?;
        Ok(Self { name: name.to_owned(), origin, fixes: fixes.to_vec() })
    }

    /// The storm's id.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The time of its first fix.
    pub fn start(&self) -> Time {
        after(self.origin, self.fixes[0].time_s)
    }

    /// The time of its last.
    pub fn end(&self) -> Time {
        after(self.origin, self.fixes[self.fixes.len() - 1].time_s)
    }

    /// Where it is at `time`, or at its nearest fix if that is outside the track.
    pub fn position(&self, time: Time) -> Geodetic {
        let time_s = seconds_between(self.origin, time);
        let next = self.fixes.partition_point(|fix| fix.time_s <= time_s);
        let next = next.clamp(1, self.fixes.len() - 1);
        let (from, to) = (self.fixes[next - 1], self.fixes[next]);
        let share = ((time_s - from.time_s) / (to.time_s - from.time_s)).clamp(0.0, 1.0);
        let (first, second) = (from.position.up(), to.position.up());
        let up = first.slerp(&second, share);
        let latitude_deg = up.z.atan2(up.x.hypot(up.y)).to_degrees();
        Geodetic::new(latitude_deg, up.y.atan2(up.x).to_degrees(), 0.0).unwrap_or(from.position)
    }
}
