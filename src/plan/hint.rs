//! The nearest requests that work, when one does not. Each is planned and flown in full, for every
//! satellite, before it is named.

use super::joint::JointPlan;
use super::mean_orbit::MeanOrbit;
use super::origin::Origin;
use super::relaxed::RelaxedRequest;
use super::request::Request;
use super::solve::Start;
use crate::ErrorKind;

/// Past the fire's latitude. At the very edge of its reach a satellite can hardly be steered.
pub(super) const INCLINATION_MARGINS_DEG: [f64; 4] = [0.15, 0.5, 2.0, 5.0];

pub(super) struct HintSearch<'a> {
    pub origin: &'a Origin<'a>,
    pub request: &'a Request,
}

impl HintSearch<'_> {
    /// The changes that make the whole request work, given how it `failed`.
    pub fn hint(&self, failed: &JointPlan) -> Option<String> {
        // No limit helps a satellite that has decayed, or is on an ellipse.
        if failed.failures().any(|error| error.kind() == ErrorKind::Input) {
            return None;
        }
        let asked = RelaxedRequest {
            request: self.request.clone(),
            inclination_deg: None,
            words: Vec::new(),
            flags: Vec::new(),
        };
        let ways: Vec<RelaxedRequest> = if failed.failures().next().is_none() {
            self.less_separation(&asked, failed).into_iter().collect()
        } else if self.is_out_of_reach(&asked) {
            self.within_reach(&asked).into_iter().collect()
        } else {
            self.one_change(&asked)
        };
        let ways =
            if ways.is_empty() { self.several_changes(asked).into_iter().collect() } else { ways };
        Some(ways.iter().map(|relaxed| relaxed.say(self.origin)).collect::<Vec<_>>().join("; "))
            .filter(|hint| !hint.is_empty())
    }

    fn one_change(&self, asked: &RelaxedRequest) -> Vec<RelaxedRequest> {
        let works = |relaxed: Option<RelaxedRequest>| relaxed.filter(|relaxed| self.works(relaxed));
        let mut ways: Vec<RelaxedRequest> = [
            self.later_deadline(asked),
            self.more_fuel(asked),
            self.fewer_days(asked),
            works(asked.with_one_pass()),
            works(asked.with_any_lighting()),
            works(asked.with_either_heading()),
            works(self.natural_inclination(asked)),
        ]
        .into_iter()
        .flatten()
        .collect();
        if ways.is_empty() {
            ways.extend(
                works(self.wider_altitudes(asked)).or_else(|| self.later_with_more_fuel(asked)),
            );
        }
        ways
    }

    /// Eases one more limit at a time, and tries more fuel and a later deadline on top.
    fn several_changes(&self, mut relaxed: RelaxedRequest) -> Option<RelaxedRequest> {
        type Change<'a> = &'a dyn Fn(&RelaxedRequest) -> Option<RelaxedRequest>;
        let changes: [Change; 6] = [
            &|relaxed| {
                self.is_out_of_reach(relaxed)
                    .then(|| self.past_the_fire(relaxed, INCLINATION_MARGINS_DEG[3]))
            },
            &RelaxedRequest::with_one_pass,
            &RelaxedRequest::with_any_lighting,
            &RelaxedRequest::with_either_heading,
            &|relaxed| self.wider_altitudes(relaxed),
            &|relaxed| {
                let flag = "--min-separation 0".to_owned();
                let change = |request: &mut Request| request.min_separation_km = 0.0;
                relaxed
                    .request
                    .separation_is_required
                    .then(|| relaxed.and("no least separation".to_owned(), flag, change))
            },
        ];
        for change in changes {
            let Some(further) = change(&relaxed) else { continue };
            relaxed = further;
            let found = Some(relaxed.clone()).filter(|relaxed| self.works(relaxed));
            let found = found
                .or_else(|| self.later_deadline(&relaxed))
                .or_else(|| self.more_fuel(&relaxed))
                .or_else(|| self.later_with_more_fuel(&relaxed));
            if found.is_some() {
                return found;
            }
        }
        None
    }

    pub fn starts(&self, relaxed: &RelaxedRequest) -> Option<Vec<Start>> {
        relaxed.request.check().ok()?;
        self.origin.starts(self.request, &relaxed.request, relaxed.inclination_deg).ok()
    }

    pub fn attempt(&self, relaxed: &RelaxedRequest) -> Option<JointPlan> {
        JointPlan::plan(&self.starts(relaxed)?, &relaxed.request)
            .ok()
            .filter(|together| together.is_whole(&relaxed.request))
    }

    pub fn works(&self, relaxed: &RelaxedRequest) -> bool {
        self.attempt(relaxed).is_some()
    }

    pub fn orbits(&self, relaxed: &RelaxedRequest) -> Vec<MeanOrbit> {
        let starts = self.starts(relaxed).unwrap_or_default();
        starts
            .into_iter()
            .filter_map(|start| Some(MeanOrbit::of(start.state.ok()?, relaxed.request.dynamics)))
            .collect()
    }
}
