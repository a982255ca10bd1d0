//! What is asked of the joint problem.

use super::outcome::Assumptions;
use super::payload;
use crate::compare::FLYABLE_M_S;
use crate::design::{Constellation, Designer, Launch, Sizing, USUAL_SEPARATION_KM};
use crate::earth::Geodetic;
use crate::error::within;
use crate::orbit::{Drag, Dynamics};
use crate::plan::{self, Heading};
use crate::study::Study;
use crate::time::{Time, after};
use crate::{Error, Result, limits, siting};

/// The joint problem's settings. Start from [`Question::new`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Question {
    /// How the stations are chosen. Its stop and its progress are those of the whole search.
    pub siting: siting::Question,
    /// Value exactly the network of these stations, unless it is empty.
    pub network: Vec<String>,
    /// The satellites to design; with `None`, the study's own fly. Its passes and days are not used.
    pub constellation: Option<Constellation>,
    /// How they are designed, and the limits that any satellite flies within.
    pub designer: Designer,
    /// The scenarios to choose on. As many again are held out.
    pub scenarios: usize,
    /// Of their draws.
    pub seed: u64,
    /// The overflights a day to try, beside no burns.
    pub passes: Vec<u32>,
    /// The misses to try with each. If it is empty, they follow from how far the sensor sees.
    pub max_misses_km: Vec<f64>,
    /// The most that each satellite may spend on one fire.
    pub max_delta_v_m_s: f64,
    /// What a m/s is worth, in the objective's unit. Without it, the best objective wins.
    pub fuel_weight: Option<f64>,
    /// The first overflight comes within this of the fire's start.
    pub deadline_hours: f64,
    /// For how long each fire is watched: by default the length of the study's span.
    pub days: Option<f64>,
    /// Downloads go on for this long after collection ends.
    pub drain_hours: f64,
    /// How far apart the satellites are kept.
    pub min_separation_km: f64,
    /// The forces to plan for and fly under.
    pub dynamics: Dynamics,
    /// It acts only under [`Dynamics::Full`].
    pub drag: Drag,
    /// The satellite that ΔV is turned into propellant for.
    pub sizing: Sizing,
}

impl Question {
    /// For the study's own satellites, in 128 scenarios under J2, with 300 m/s for each.
    pub fn new(siting: siting::Question) -> Self {
        Self {
            siting,
            network: Vec::new(),
            constellation: None,
            designer: Designer::quick(),
            scenarios: 128,
            seed: 2017,
            passes: vec![1, 2],
            max_misses_km: Vec::new(),
            max_delta_v_m_s: FLYABLE_M_S,
            fuel_weight: None,
            deadline_hours: 72.0,
            days: None,
            drain_hours: 0.0,
            min_separation_km: USUAL_SEPARATION_KM,
            dynamics: Dynamics::J2,
            drag: Drag::default(),
            sizing: Sizing::default(),
        }
    }

    /// Refuses impossible settings, and a problem that is too large.
    pub fn check(&self, study: &Study) -> Result<()> {
        self.siting.check()?;
        self.sizing.check()?;
        within("a number of scenarios", self.scenarios as f64, 2.0, 1e6)?;
        within("a drain period in hours", self.drain_hours, 0.0, 8784.0)?;
        self.fuel_weight.map(|weight| within("a fuel weight", weight, 0.0, 1e12)).transpose()?;
        if study.stations().is_empty() || study.satellites().is_empty() {
            return Err(Error::input("a system needs at least one satellite and one station"));
        }
        let siting = &self.siting;
        for name in self.network.iter().chain(&siting.required).chain(&siting.forbidden) {
            study.check_station(name)?;
        }
        let (start, anywhere) = (study.span().start(), Geodetic::new(0.0, 0.0, 0.0)?);
        for (passes, miss_km) in self.rules(study) {
            self.request(study, anywhere, start, passes.max(1), miss_km).check()?;
        }
        let fleet = self.fleet_size(study) as f64;
        let fewer = "keep fewer with --satellite, or choose stations with `site`";
        limits::check("satellites in one system", fleet, limits::PLAN_SATELLITES, fewer)?;
        // A low satellite is above a station's horizon about five times a day.
        let days = self.days(study) + self.drain_hours / 24.0;
        let windows = 5.0 * fleet * days * (self.scenarios * study.stations().len()) as f64;
        let shrink = "use fewer scenarios, satellites, stations or days";
        limits::check("windows, by estimate", windows, limits::SITING_PIECES / 4.0, shrink)
    }

    /// The plan that a response asks for, when a `fire` starts `at` some time.
    pub fn request(
        &self,
        study: &Study,
        fire: Geodetic,
        at: Time,
        passes: u32,
        max_miss_km: Option<f64>,
    ) -> plan::Request {
        let days = self.days(study);
        let poleward =
            if fire.latitude_deg() < 0.0 { Heading::Southbound } else { Heading::Northbound };
        plan::Request {
            // On opposite headings, a designed pair would take the same picture at the same time.
            heading: Some(poleward).filter(|_| self.constellation.is_some() && passes == 1),
            passes,
            max_miss_km,
            collect_days: days.ceil() as u32,
            until: Some(after(at, 86_400.0 * days)),
            deadline_hours: self.deadline_hours,
            lighting: study.sensor(0).lighting,
            max_delta_v_m_s: Some(self.max_delta_v_m_s),
            min_separation_km: self.min_separation_km,
            dynamics: self.dynamics,
            drag: self.drag,
            limits: self.designer.limits.clone(),
            ..plan::Request::new(fire, at)
        }
    }

    /// Each response's passes and miss: no burns, and then from the least fuel to the most.
    pub(super) fn rules(&self, study: &Study) -> Vec<(u32, Option<f64>)> {
        let mut misses_km = match &self.max_misses_km[..] {
            [] => payload::misses_km(study, &self.assumptions(study), &self.designer.limits),
            given => given.to_vec(),
        };
        misses_km.sort_by(|a, b| b.total_cmp(a));
        misses_km.dedup();
        let with_misses =
            |passes: &u32| misses_km.iter().map(|km| (*passes, Some(*km))).collect::<Vec<_>>();
        [(0, None)].into_iter().chain(self.passes.iter().flat_map(with_misses)).collect()
    }

    /// The designed launch for so many `passes`, unless the satellites are flying already. No burns
    /// have that of one pass.
    pub(super) fn launch(&self, passes: u32) -> Result<Option<Launch>> {
        let Some(asked) = &self.constellation else { return Ok(None) };
        let outline = Constellation { passes: passes.max(1), collect_days: None, ..asked.clone() };
        let launch = match outline.inclination_deg {
            Some(_) => self.designer.launch_for_plan(&outline)?,
            None => self.designer.launch(&outline)?,
        };
        let limits = &self.designer.limits;
        Ok(Some(launch.kept_apart(self.min_separation_km, outline.planes_are_free(), limits)))
    }

    fn days(&self, study: &Study) -> f64 {
        self.days.unwrap_or(study.span().duration_days())
    }

    fn fleet_size(&self, study: &Study) -> usize {
        match &self.constellation {
            Some(asked) => asked.planes_deg.as_ref().map_or(asked.size.into(), Vec::len),
            None => study.satellites().len(),
        }
    }

    pub(super) fn assumptions(&self, study: &Study) -> Assumptions {
        let is_designed = self.constellation.is_some();
        let name = |index: usize| match is_designed {
            true => format!("{}-{}", plan::DESIGNED_PREFIX, index + 1),
            false => study.satellites()[index].name().to_owned(),
        };
        let default_km = payload::default_range_km(study, is_designed, &self.designer.limits);
        let has = |storms: bool| {
            study.targets().iter().any(|target| target.weight > 0.0 && target.is_storm() == storms)
        };
        let kinds = [has(false).then_some("fire"), has(true).then_some("storm")];
        Assumptions {
            subject: kinds.into_iter().flatten().collect::<Vec<_>>().join(" or "),
            satellites: (0..self.fleet_size(study)).map(name).collect(),
            is_designed,
            days: self.days(study),
            drain_hours: self.drain_hours,
            target_range_km: default_km.or(study.sensor(0).max_range_km),
            range_is_default: default_km.is_some(),
            dynamics: self.dynamics,
            drag: (self.dynamics == Dynamics::Full).then_some(self.drag),
        }
    }
}
