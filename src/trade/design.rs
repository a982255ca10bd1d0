//! One member of a family of constellations.

use std::fmt::Write;

use crate::Result;
use crate::orbit::{Dynamics, NodeTime, Orbit, Pattern, Satellite, Walker};
use crate::study::DesignedOrbit;
use crate::time::Time;

/// All that a design has but its pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Shell {
    pub altitude_km: f64,
    pub inclination_deg: f64,
    pub node_time: Option<NodeTime>,
    /// This and the next are `None` where the study's own serve.
    pub swath_km: Option<f64>,
    pub least_power_mw: Option<f64>,
    /// Its place among the family's sensors, or 0 if there are none.
    pub sensor: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Design {
    /// `None` adds nothing to the satellites that are flying.
    pub walker: Option<Walker>,
    /// Its place among the family's.
    pub shell: usize,
}

impl Shell {
    fn first(&self, start: Time) -> Orbit {
        Orbit {
            dynamics: Dynamics::J2,
            ..Orbit::circular(self.altitude_km, self.inclination_deg, start)
        }
    }

    pub fn min_separation_km(&self, walker: Walker) -> Option<f64> {
        walker.min_separation_km(&self.first(Time::UNIX_EPOCH), Pattern::Delta)
    }

    /// As `--orbit` takes it.
    pub fn orbit(&self, walker: Walker) -> String {
        let Self { altitude_km, inclination_deg, .. } = self;
        let mut text = format!(
            "walker={walker},altitude_km={altitude_km},inclination_deg={inclination_deg},dynamics=j2"
        );
        text.extend(self.node_time.map(|time| format!(",node_time={time}")));
        for (key, value) in [("swath_km", self.swath_km), ("least_power_mw", self.least_power_mw)] {
            if let Some(value) = value {
                let _ = write!(text, ",{key}={value}");
            }
        }
        text
    }

    /// The satellites of a pattern, in a study whose span begins at `start`.
    pub fn launch(&self, walker: Option<Walker>, start: Time) -> Result<Vec<Satellite>> {
        if walker.is_none() {
            return Ok(Vec::new());
        }
        let first = DesignedOrbit::new("new", self.first(start));
        DesignedOrbit { walker, node_time: self.node_time, ..first }.satellites(start)
    }
}

impl Design {
    pub const NOTHING: Self = Self { walker: None, shell: 0 };

    pub fn satellites(&self) -> u32 {
        self.walker.map_or(0, Walker::satellites)
    }

    pub fn planes(&self) -> u32 {
        self.walker.map_or(0, Walker::planes)
    }
}
