//! Launches that have been designed already.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::mission::{Launch, Mission};
use super::options::{OnePass, TwoPass};
use crate::monitor::Stop;

/// How a mission is solved.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Passes {
    One(OnePass),
    Two(TwoPass),
}

/// All that a launch depends on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct LaunchKey {
    pub mission: Mission,
    pub passes: Passes,
}

impl LaunchKey {
    /// Without the tables that only describe the launch.
    pub fn plain(mut self) -> Self {
        self.mission.response_hours.clear();
        match &mut self.passes {
            Passes::One(options) => options.information = false,
            Passes::Two(options) => options.endurance_days.clear(),
        }
        self
    }

    fn key(&self) -> Self {
        let mut key = self.clone().plain();
        key.mission.stop = Stop::default();
        key
    }
}

/// What a [`Designer`](super::Designer) has worked out, so that a design, a plan and a comparison
/// need one search between them. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Launches(Arc<Mutex<Vec<(LaunchKey, Launch)>>>);

impl Launches {
    /// A program that sweeps over settings must not hold every launch, or look through them all.
    const MOST: usize = 16;

    fn all(&self) -> MutexGuard<'_, Vec<(LaunchKey, Launch)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn find(&self, brief: &LaunchKey) -> Option<Launch> {
        let key = brief.key();
        self.all().iter().find(|(known, _)| *known == key).map(|(_, launch)| launch.clone())
    }

    pub(super) fn keep(&self, brief: &LaunchKey, launch: &Launch) {
        let mut all = self.all();
        all.insert(0, (brief.key(), launch.clone()));
        all.truncate(Self::MOST);
    }
}

/// It changes no answer, so it does not tell two designers apart.
impl PartialEq for Launches {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
