//! The looks of a fleet at its targets, found for a few targets at a time.

use rayon::prelude::*;

use super::sample::Sample;
use super::settings::AlertSettings;
use crate::Result;
use crate::access::{Constraints, Pass, Site, join, passes};
use crate::detection::{Conditions, Sensitivity};
use crate::formats::Place;
use crate::monitor::Monitor;
use crate::orbit::Satellite;
use crate::study::Study;
use crate::tables::SiteKind;
use crate::time::{Interval, Span};

/// A geostationary imager scans the Earth about this often, and a low pass is seldom twice as long.
const LOOK_INTERVAL_S: f64 = 600.0;
/// Satellites × targets × days in one search. A low satellite passes a target two or three times
/// a day, so the passes take some 60 MB.
const SEARCH_PAIR_DAYS: f64 = 1e6;
/// Each search fits the satellites' tracks again, which fewer targets than this would not repay.
const FEWEST_SEARCH_TARGETS: usize = 128;
/// Looks that are worked on at once, between two hand-overs of results.
const BATCH_LOOKS: usize = 100_000;

/// One moment at which a satellite sees a target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub time_s: f64,
    /// Its number in the [`Simulation`].
    pub satellite: usize,
}

/// The middles of the equal parts, none shorter than ten minutes, into which a window is cut.
pub(crate) fn look_times(window: Interval) -> impl Iterator<Item = f64> {
    // A window of a whole number of parts must not lose one to rounding.
    let parts = ((window.duration_s() / LOOK_INTERVAL_S + 1e-9) as usize).max(1);
    let part_s = window.duration_s() / parts as f64;
    (0..parts).map(move |part| window.start_s + (part as f64 + 0.5) * part_s)
}

/// One target's looks.
pub(crate) struct TargetLooks {
    /// Its place among the study's.
    pub target: usize,
    /// For each orbit phase, in the order of time.
    pub by_phase: Vec<Vec<Look>>,
}

/// One window of one station.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    /// Its place among the stations that were searched.
    pub station: usize,
    pub during: Interval,
}

/// The study's own satellites, when they have been searched already and others are added.
#[derive(Clone, Copy)]
pub(crate) struct ExistingPasses<'a> {
    /// By target.
    pub passes: &'a [Vec<Pass>],
    /// By satellite, with all of the study's stations.
    pub contacts: &'a [Vec<Contact>],
    /// Of every added satellite.
    pub sensor: &'a Constraints,
    pub sensitivity: Sensitivity,
}

/// A fleet at one or more orbit phases, over a span and its follow-up.
pub(crate) struct Simulation<'a> {
    pub study: &'a Study,
    /// In which fires start.
    pub span: Span,
    pub followed: Span,
    /// Those to search: the whole fleet at the first phase, then at the second, and so on. They are
    /// numbered after those that are known.
    pub satellites: Vec<Satellite>,
    pub phases: usize,
    pub existing: Option<ExistingPasses<'a>>,
    /// What the fires are like, unless every look detects.
    pub conditions: Option<&'a Conditions>,
    /// Which of them are drawn.
    pub sample: Sample,
    /// That of the best sensor.
    pub least_power_mw: f64,
    /// The number of a satellite whose looks do not count.
    pub failed: Option<usize>,
}

impl<'a> Simulation<'a> {
    /// The study's satellites over `span`, which need not be its own.
    pub fn over(study: &'a Study, span: Span, terms: &AlertSettings) -> Result<Self> {
        let (satellites, followed) = (study.satellites().to_vec(), terms.followed(span)?);
        let powers_mw = study.sensitivities().iter().map(|sensor| sensor.least_power_mw);
        Ok(Self {
            study,
            span,
            followed,
            satellites,
            phases: 1,
            existing: None,
            conditions: study.conditions(),
            sample: Sample::for_figures(terms),
            least_power_mw: powers_mw.fold(f64::INFINITY, f64::min),
            failed: None,
        })
    }

    /// How many satellites have numbers.
    pub fn numbered(&self) -> usize {
        self.satellites.len() + self.existing.map_or(0, |existing| existing.contacts.len())
    }

    pub(super) fn sensitivities(&self) -> impl Iterator<Item = Sensitivity> + Clone {
        (0..self.numbered()).map(|number| self.satellite(number).1)
    }

    /// The satellite that has this `number` in a [`Look`], and how strong a fire must be for it.
    #[inline]
    pub fn satellite(&self, number: usize) -> (&Satellite, Sensitivity) {
        let (own, sensitivities) = (self.study.satellites(), self.study.sensitivities());
        match self.existing {
            None if self.phases == 1 => (&self.satellites[number], sensitivities[number]),
            None => (&self.satellites[number], sensitivities[number % own.len()]),
            Some(_) if number < own.len() => (&own[number], sensitivities[number]),
            Some(existing) => (&self.satellites[number - own.len()], existing.sensitivity),
        }
    }

    /// At so many evenly turned nodes, each turned on by `shift` of the step between them.
    pub fn turned(
        study: &'a Study,
        terms: &AlertSettings,
        phases: u32,
        shift: f64,
    ) -> Result<Self> {
        let turns_deg =
            (0..phases).map(|phase| 360.0 * (f64::from(phase) + shift) / f64::from(phases));
        let fleet =
            |turn_deg| study.satellites().iter().map(move |one| one.with_node_turned(turn_deg));
        let satellites = turns_deg.flat_map(fleet).collect();
        Ok(Self { satellites, phases: phases as usize, ..Self::over(study, study.span(), terms)? })
    }

    /// How many targets one search takes.
    pub(super) fn targets_at_once(&self) -> usize {
        let satellite_days = self.numbered().max(1) as f64 * self.followed.duration_days();
        ((SEARCH_PAIR_DAYS / satellite_days) as usize).max(FEWEST_SEARCH_TARGETS)
    }

    /// Runs `work` on each `group` of the targets in `order`, in parallel, and gives `take` the
    /// results in that order.
    pub fn stream<T: Send>(
        &self,
        order: &[usize],
        group: usize,
        monitor: &Monitor,
        work: impl Fn(&[TargetLooks]) -> T + Sync,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let at_once = self.targets_at_once();
        let mut task = monitor.progress.begin("looks", order.len());
        for targets in order.chunks(at_once.next_multiple_of(group)) {
            monitor.check()?;
            let found = self.passes(targets)?;
            let passes_each = found.iter().map(Vec::len).sum::<usize>() / targets.len() + 1;
            let groups = (BATCH_LOOKS / (passes_each * group)).max(rayon::current_num_threads());
            for (targets, found) in targets.chunks(groups * group).zip(found.chunks(groups * group))
            {
                let of_group = |(targets, found): (&[usize], &[Vec<Pass>])| {
                    let seen =
                        targets.iter().zip(found).map(|(target, all)| self.seen(*target, all));
                    work(&seen.collect::<Vec<_>>())
                };
                let results: Vec<T> =
                    targets.par_chunks(group).zip(found.par_chunks(group)).map(of_group).collect();
                results.into_iter().try_for_each(&mut take)?;
                task.advance(targets.len());
            }
        }
        Ok(())
    }

    pub fn passes(&self, targets: &[usize]) -> Result<Vec<Vec<Pass>>> {
        if let Some(existing) = self.existing {
            let site = |target: &usize| self.target(*target).site(existing.sensor);
            let sites: Vec<Site> = targets.iter().map(site).collect::<Result<_>>()?;
            let added: Vec<_> = (existing.contacts.len()..).zip(&self.satellites).collect();
            let mut by_target = passes(&added, &sites.iter().collect::<Vec<_>>(), self.followed);
            for (passes, target) in by_target.iter_mut().zip(targets) {
                passes.extend_from_slice(&existing.passes[*target]);
            }
            return Ok(by_target);
        }
        let places = targets.iter().map(|target| (self.target(*target), SiteKind::Target));
        let fleet = self.study.satellites().len();
        let mut by_target = vec![Vec::new(); targets.len()];
        for (sites, carriers) in self.study.sites_of(places)?.by_sensor() {
            let at_each_phase = |first: &usize| (*first..self.satellites.len()).step_by(fleet);
            let numbers = carriers.iter().flat_map(at_each_phase);
            let satellites: Vec<_> =
                numbers.map(|number| (number, &self.satellites[number])).collect();
            let sites: Vec<&Site> = sites.iter().collect();
            join(&mut by_target, passes(&satellites, &sites, self.followed));
        }
        Ok(by_target)
    }

    pub fn seen(&self, target: usize, passes: &[Pass]) -> TargetLooks {
        let fleet = self.study.satellites().len();
        let mut by_phase: Vec<Vec<Look>> =
            (0..self.phases).map(|_| Vec::with_capacity(passes.len() / self.phases)).collect();
        for &Pass { satellite, during } in passes {
            if self.failed == Some(satellite) {
                continue;
            }
            let phase = if self.phases == 1 { 0 } else { satellite / fleet };
            by_phase[phase].extend(look_times(during).map(|time_s| Look { time_s, satellite }));
        }
        // Times are not negative, so their bits sort as they do.
        by_phase
            .iter_mut()
            .for_each(|looks| looks.sort_unstable_by_key(|look| look.time_s.to_bits()));
        TargetLooks { target, by_phase }
    }

    pub fn target(&self, target: usize) -> &'a Place {
        &self.study.targets()[target]
    }
}
