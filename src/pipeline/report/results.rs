//! The results that the folder holds.

use serde::de::{DeserializeOwned, IgnoredAny};

use crate::Result;
use crate::compare::Comparison;
use crate::coverage::{Assessment, TargetFigures};
use crate::design::SizedDesign;
use crate::hindcast::Hindcast;
use crate::pipeline::summary::{duration, percent};
use crate::pipeline::{Context, Entry, Hashes, Stored, Tables};
use crate::plan::FleetPlan;
use crate::siting::alerts;
use crate::siting::{Networks, Performance, Selection};
use crate::system::System;
use crate::tables::{Stamp, read_coverage};
use crate::trade::Trade;
use crate::validate::Validation;

/// The revisit and alert times that the report shows.
pub(super) struct AlertTimes {
    pub assessment: Assessment,
    /// Empty if its table is missing, or is of another result.
    pub by_target: Vec<TargetFigures>,
    pub is_stale: bool,
    /// They are of the trade study's system, not of the study's satellites.
    pub is_of_trade: bool,
}

impl AlertTimes {
    /// The share of fires that is reported in time, in words, if storms count in its figures too.
    pub fn of_fires_alone(&self) -> Option<String> {
        let fires = || self.by_target.iter().filter(|target| !target.is_storm);
        let weight: f64 = fires().map(|fire| fire.weight).sum();
        let in_time: f64 =
            fires().map(|fire| fire.weight * fire.figures.alerted_within_share).sum();
        let within = duration(self.assessment.terms.within_min);
        (weight > 0.0 && self.has_storms())
            .then(|| format!("{} of fires are reported within {within}", percent(in_time / weight)))
    }

    pub fn has_storms(&self) -> bool {
        self.by_target.iter().any(|target| target.is_storm)
    }
}

#[derive(Default)]
pub(super) struct Results {
    pub system: Option<System>,
    /// For the example fire.
    pub system_plan: Option<FleetPlan>,
    pub alert_site: Option<alerts::Selection>,
    pub trade: Option<Trade>,
    pub alert_times: Option<AlertTimes>,
    pub hindcast: Option<Hindcast>,
    pub site: Option<Selection>,
    pub networks: Option<Networks>,
    pub designs: Vec<SizedDesign>,
    pub plan: Option<FleetPlan>,
    pub compare: Option<Comparison>,
    pub validation: Option<Validation>,
    /// The results that were made from other inputs than the study's.
    pub stale: Vec<Entry>,
    /// The files whose method has been corrected since they were made.
    pub older: Vec<String>,
}

impl Results {
    pub fn load(context: &Context) -> Result<Self> {
        let Context { hashes, folder, .. } = context;
        let mut all = Self::default();
        all.system = all.read(context, Entry::System)?;
        all.system_plan = all.read(context, Entry::SystemPlan)?;
        all.site = all.read(context, Entry::Site)?;
        all.alert_site = all.read(context, Entry::AlertSite)?;
        all.trade = all.read(context, Entry::Trade)?;
        all.alert_times = all.alert_times(context)?;
        all.hindcast = all.read(context, Entry::Hindcast)?;
        all.networks = all.read(context, Entry::Networks)?;
        for entry in [Entry::OnePassDesign, Entry::TwoPassDesign] {
            let design = all.read(context, entry)?;
            all.designs.extend(design);
        }
        all.plan = all.read(context, Entry::Plan)?;
        all.compare = all.read(context, Entry::Compare)?;
        // A verdict on other tables is no verdict on these.
        if let Some(stored) = folder.load(Entry::Validation)?
            && stored.basis.input_hash == hashes.validation(folder)
        {
            all.validation = Some(all.note_method(context, Entry::Validation, stored));
        }
        all.older.extend(folder.older(&Tables::ALL));
        Ok(all)
    }

    fn read<T: DeserializeOwned>(&mut self, context: &Context, entry: Entry) -> Result<Option<T>> {
        let Some(stored) = context.folder.load::<T>(entry)? else { return Ok(None) };
        let Hashes { study, alerts, fleet, targets, ground, .. } = &context.hashes;
        let study =
            if matches!(entry, Entry::Coverage | Entry::AlertSite) { alerts } else { study };
        if !["", study, fleet, targets, ground].contains(&stored.basis.study_hash.as_str()) {
            self.stale.push(entry);
        }
        Ok(Some(self.note_method(context, entry, stored)))
    }

    /// Of the results that have such times, the first that is of this study, in the order: a network
    /// that was given to `coverage`, one that `site` chose, a trade's system, and every station.
    fn alert_times(&mut self, context: &Context) -> Result<Option<AlertTimes>> {
        let coverage: Option<Assessment> = self.read(context, Entry::Coverage)?;
        let is_of_some = |one: &&Assessment| one.stations.len() < context.study.stations().len();
        let candidates = [
            (coverage.as_ref().filter(is_of_some), Entry::Coverage),
            (self.alert_site.as_ref().map(|site| &site.assessment), Entry::AlertSite),
            (self.trade.as_ref().map(|trade| &trade.best.assessment), Entry::Trade),
            (coverage.as_ref(), Entry::Coverage),
        ];
        let present = candidates.into_iter().filter_map(|(one, entry)| Some((one?, entry)));
        let Some((assessment, entry)) = present.min_by_key(|(_, entry)| self.stale.contains(entry))
        else {
            return Ok(None);
        };
        let path = context.folder.table(entry.table_of_targets().names[0]);
        let hash = context.folder.load::<IgnoredAny>(entry)?.map(|stored| stored.basis.input_hash);
        let is_its = Stamp::read(&path).is_ok_and(|stamp| stamp.input_hash == hash);
        let by_target = if is_its { read_coverage(&path)? } else { Vec::new() };
        let (is_stale, is_of_trade) = (self.stale.contains(&entry), entry == Entry::Trade);
        Ok(Some(AlertTimes { assessment: assessment.clone(), by_target, is_stale, is_of_trade }))
    }

    /// The joint system, if it is of this study.
    pub fn leading_system(&self) -> Option<&System> {
        self.system.as_ref().filter(|_| !self.stale.contains(&Entry::System))
    }

    /// The trade study, if its system is what the page is about: no other has had stations chosen.
    pub fn leading_trade(&self) -> Option<&Trade> {
        let is_shown = self
            .alert_times
            .as_ref()
            .is_some_and(|alert_times| alert_times.is_of_trade && !alert_times.is_stale);
        self.trade.as_ref().filter(|_| is_shown && self.site.is_none() && self.alert_site.is_none())
    }

    /// The ids of the stations that `site` chose, for whatever it chose them, or else a trade study.
    pub fn chosen_stations(&self) -> Option<&[String]> {
        let for_data = self.site.as_ref().map(|selection| &selection.answer.performance.stations);
        let for_alerts = self.alert_site.as_ref().map(|selection| &selection.assessment.stations);
        let of_trade = self.leading_trade().map(|trade| &trade.best.assessment.stations);
        for_data.or(for_alerts).or(of_trade).map(Vec::as_slice)
    }

    fn note_method<T>(&mut self, context: &Context, entry: Entry, stored: Stored<T>) -> T {
        if entry.product().is_newer_than(stored.method_version, context.folder.has_plain_inputs) {
            self.older.push(entry.file_name());
        }
        stored.result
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
            && self.system.is_none()
            && self.alert_times.is_none()
            && self.hindcast.is_none()
            && self.networks.is_none()
            && self.designs.is_empty()
            && self.plan.is_none()
            && self.compare.is_none()
    }
}
