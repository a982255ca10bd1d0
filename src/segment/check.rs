//! The invariants of coefficients, which may come from anyone's tables.

use std::collections::HashSet;

use super::coefficients::{Coefficients, Scenario};
use super::timeline::Timeline;
use crate::error::within;
use crate::{Error, Result};

/// Sums of amounts up to this stay far from overflow.
const LARGEST: f64 = 1e15;

impl Coefficients {
    /// Refuses coefficients that do not make a siting model.
    pub fn check(&self) -> Result<()> {
        distinct("satellite", self.satellites.iter().map(|satellite| &satellite.id))?;
        distinct("station", self.stations.iter().map(|station| &station.id))?;
        distinct("scenario", self.scenarios.iter().map(|scenario| &scenario.id))?;
        for station in &self.stations {
            within("a cost", station.cost, 0.0, LARGEST)
                .and(station.booking.check())
                .map_err(|error| error.at(format!("station {:?}", station.id)))?;
        }
        for (phase, timeline) in self.phases.iter().enumerate() {
            self.check_timeline(timeline).map_err(|error| error.at(format!("phase {phase}")))?;
        }
        for scenario in &self.scenarios {
            self.check_scenario(scenario)
                .map_err(|error| error.at(format!("scenario {:?}", scenario.id)))?;
        }
        if self.scenarios.iter().all(|scenario| scenario.weight == 0.0) {
            return Err(Error::input("every scenario has weight 0").hint("give one a weight"));
        }
        Ok(())
    }

    fn check_timeline(&self, timeline: &Timeline) -> Result<()> {
        if timeline.segments() == 0 || !timeline.edges_us.is_sorted_by(|a, b| a < b) {
            return Err(Error::input("its segments do not follow one another in time"));
        }
        let mut reached = None;
        for link in &timeline.links {
            let is_known = link.segment < timeline.segments()
                && link.satellite < self.satellites.len()
                && link.station < self.stations.len();
            let fault = |cause| Err(Error::input(cause).at(format!("segment {}", link.segment)));
            if !is_known || Some(link.order()) < reached {
                return fault("a download is given twice, or for an unknown satellite or station");
            }
            if link.time.is_empty() || !timeline.interval(link.segment).covers(link.time) {
                return fault("a download lies outside its segment, or ends before it starts");
            }
            within("a download capacity", link.capacity, 0.0, LARGEST)?;
            reached = Some((link.segment, link.satellite, link.station, link.time.end_us));
        }
        Ok(())
    }

    fn check_scenario(&self, scenario: &Scenario) -> Result<()> {
        within("a weight", scenario.weight, 0.0, LARGEST)?;
        let timeline = self.phases.get(scenario.phase);
        let timeline = timeline.ok_or_else(|| Error::input("its phase has no segments"))?;
        let mut reached = None;
        for part in &scenario.collections {
            let sound = part.segment < timeline.segments()
                && timeline.interval(part.segment).covers(part.time)
                && !part.time.is_empty()
                && part.satellite < self.satellites.len()
                && reached <= Some((part.satellite, part.time.start_us));
            if !sound {
                let cause = "a collection lies outside its segment or overlaps another";
                return Err(Error::input(cause).at(format!("segment {}", part.segment)));
            }
            within("an amount to collect", part.amount, 0.0, LARGEST)?;
            reached = Some((part.satellite, part.time.end_us));
        }
        Ok(())
    }
}

fn distinct<'a>(what: &str, mut ids: impl ExactSizeIterator<Item = &'a String>) -> Result<()> {
    if ids.len() == 0 {
        return Err(Error::input(format!("there is no {what}")));
    }
    let mut seen = HashSet::new();
    match ids.find(|id| !seen.insert(*id)) {
        Some(id) => Err(Error::input(format!("the {what} {id:?} is listed twice"))),
        None => Ok(()),
    }
}
