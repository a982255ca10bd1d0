//! What is known of one design, and finding out more.

use super::family::Design;
use super::question::Question;
use crate::Result;
use crate::access::Constraints;
use crate::alerts::{self, Allowed, Flying, Found, Problem, Survey, probabilities, scattered};
use crate::monitor::{Monitor, Stop};
use crate::stochastic::bounds::Tolerance;
use crate::study::Study;

/// Shares this close are equal: they are sums of up to a billion terms.
pub(super) const EQUAL_SHARE: f64 = 1e-9;
/// The targets are examined in about this many steps, and a design may fall after any of them.
const STEPS: usize = 48;
/// Fewer targets than this do not repay setting a step up.
const FEWEST_IN_STEP: usize = 4;
/// So many of those steps say which designs of a size to try first.
const SAMPLED_STEPS: usize = 4;

/// It only ever grows, and holds whatever share is asked for, so a later search can go on from it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Trial {
    /// How many targets' waits are known, in the [`Examiner`]'s order.
    pub examined: usize,
    /// 1 less the share of all fires that start at those targets and wait too long.
    pub wait_bound: f64,
    /// No network alerts a greater share in time.
    pub share_bound: f64,
    /// The network of the highest share, once that is proved.
    pub best: Option<Found>,
    /// With prices, the cheapest network that meets the target, if there is any.
    pub cheapest: Option<Found>,
}

impl Trial {
    pub const UNTRIED: Self =
        Self { examined: 0, wait_bound: 1.0, share_bound: 1.0, best: None, cheapest: None };
}

/// Tries designs on one study.
pub(super) struct Examiner<'a> {
    pub question: &'a Question,
    pub study: &'a Study,
    pub allowed: Allowed,
    of_stations: alerts::Question,
    pub flying: Flying<'a>,
    /// Of the new satellites.
    pub sensor: Constraints,
    /// The targets that have any weight, the heaviest first and otherwise well mixed.
    order: Vec<usize>,
    probabilities: Vec<f64>,
    /// The weight of the first so many in that order.
    weight_of_first: Vec<f64>,
}

impl<'a> Examiner<'a> {
    pub fn new(
        question: &'a Question,
        study: &'a Study,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut one_of_each = Vec::new();
        for shell in question.family.shells()? {
            one_of_each.extend(shell.launch(study.span().start())?);
        }
        let sensor = study.sensor_of_new(&one_of_each, warnings)?;
        let probabilities = probabilities(study)?;
        let mut order = scattered(probabilities.len(), 1);
        order.retain(|target| probabilities[*target] > 0.0);
        order.sort_by(|a, b| probabilities[*b].total_cmp(&probabilities[*a]));
        let sums = order.iter().scan(0.0, |sum, target| {
            *sum += probabilities[*target];
            Some(*sum)
        });
        let of_stations = question.of_stations();
        let monitor = Monitor { progress: question.progress.clone(), stop: Stop::default() };
        Ok(Self {
            question,
            study,
            allowed: Allowed::new(&of_stations, study)?,
            of_stations,
            flying: Flying::new(study, study.span(), &question.terms, &monitor)?,
            sensor,
            weight_of_first: [0.0].into_iter().chain(sums).collect(),
            order,
            probabilities,
        })
    }

    pub fn survey(&self, design: &Design) -> Result<Survey<'_>> {
        Ok(self.flying.with(design.launch(self.study.span().start())?, &self.sensor))
    }

    pub fn targets(&self) -> usize {
        self.order.len()
    }

    fn step(&self) -> usize {
        (self.targets() / STEPS).max(FEWEST_IN_STEP)
    }

    /// The targets that give a first idea of a design.
    pub fn sample(&self) -> usize {
        (SAMPLED_STEPS * self.step()).min(self.targets())
    }

    /// The share that a design is likely to reach, if the other targets are like those examined.
    pub fn likely_share(&self, trial: &Trial) -> f64 {
        let late =
            (1.0 - trial.wait_bound) / self.weight_of_first[trial.examined].max(f64::MIN_POSITIVE);
        (1.0 - late).min(trial.share_bound)
    }

    /// Examines the first so many `targets`, unless the design is sooner known to stay below
    /// `floor`.
    pub fn examine(
        &self,
        design: &Design,
        trial: &mut Trial,
        targets: usize,
        floor: f64,
        stop: &Stop,
    ) -> Result<()> {
        let survey = self.survey(design)?;
        while trial.examined < targets && trial.share_bound >= floor && !stop.is_due() {
            let step =
                &self.order[trial.examined..self.targets().min(trial.examined + self.step())];
            for (target, late) in step.iter().zip(survey.late_shares(step, &self.question.terms)?) {
                trial.wait_bound = (trial.wait_bound - self.probabilities[*target] * late).max(0.0);
            }
            trial.examined += step.len();
            trial.share_bound = trial.share_bound.min(trial.wait_bound);
        }
        Ok(())
    }

    /// Chooses the design's stations, unless it is sooner known to stay below `floor`.
    pub fn choose_stations(
        &self,
        design: &Design,
        trial: &mut Trial,
        floor: f64,
        stop: &Stop,
    ) -> Result<()> {
        let survey = self.survey(design)?;
        let problem = Problem::new(&self.of_stations, &self.allowed, &survey, &Monitor::default())?;
        // A bound that stopped just at the floor would leave the design open.
        let (found, bound) = problem.most_share(floor - EQUAL_SHARE, stop)?;
        if found.share < bound && (bound < floor || stop.is_due()) {
            trial.share_bound = trial.share_bound.min(bound);
            return Ok(());
        }
        // The search has ended, so any gap that is left must be the solver's rounding.
        Tolerance::default().upper_bound(found.share, bound)?;
        let target = self.question.share - EQUAL_SHARE;
        if self.question.prices.is_some() && found.share >= target {
            trial.cheapest = problem.cheapest(found.clone(), target, stop)?;
            if trial.cheapest.is_none() {
                return Ok(());
            }
        }
        trial.share_bound = found.share;
        trial.best = Some(found);
        Ok(())
    }
}
