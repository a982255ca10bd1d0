//! The results that the folder holds.

use blastoff::Result;
use blastoff::siting::Performance;
use serde::de::DeserializeOwned;

use crate::context::Context;
use crate::stages::compare::Compared;
use crate::stages::design::{self, Designed};
use crate::stages::networks::Networks;
use crate::stages::plan::Planned;
use crate::stages::site::Sited;
use crate::stages::validate::{self, Validation};

#[derive(Default)]
pub(super) struct Results {
    pub site: Option<Sited>,
    pub networks: Option<Networks>,
    pub designs: Vec<Designed>,
    pub plan: Option<Planned>,
    pub compare: Option<Compared>,
    pub validation: Option<Validation>,
    /// The results that were made from other inputs than the study's.
    pub stale: Vec<&'static str>,
}

impl Results {
    pub fn load(context: &Context) -> Result<Self> {
        let mut all = Self::default();
        all.site = all.read(context, "site")?;
        all.networks = all.read(context, "networks")?;
        for passes in [1, 2] {
            let designed = all.read(context, design::name(passes))?;
            all.designs.extend(designed);
        }
        all.plan = all.read(context, "plan")?;
        all.compare = all.read(context, "compare")?;
        // A verdict on other tables is no verdict on these.
        let validation = context.folder.load("validation")?;
        all.validation = validation
            .filter(|own| own.input_hash == validate::tables_hash(context))
            .map(|own| own.result);
        Ok(all)
    }

    fn read<T: DeserializeOwned>(
        &mut self,
        context: &Context,
        name: &'static str,
    ) -> Result<Option<T>> {
        let (stored, study) = (context.folder.load::<T>(name)?, &context.study);
        let current = ["", &study.hash, &study.fleet_hash, &study.targets_hash];
        self.stale.extend(
            stored.as_ref().filter(|own| !current.contains(&&own.study_hash[..])).map(|_| name),
        );
        Ok(stored.map(|own| own.result))
    }

    /// The best networks for fresh data that have as many stations as `chosen`, but other ones.
    pub fn timely_rivals(&self, chosen: &Performance) -> impl Iterator<Item = &Performance> {
        let timely =
            self.networks.iter().flat_map(|all| &all.timely).map(|case| &case.answer.performance);
        timely.filter(|other| {
            other.stations.len() == chosen.stations.len() && other.stations != chosen.stations
        })
    }

    pub fn is_empty(&self) -> bool {
        self.site.is_none()
            && self.networks.is_none()
            && self.designs.is_empty()
            && self.plan.is_none()
            && self.compare.is_none()
    }
}
