//! What is known of one design, and finding out more.

use rayon::prelude::*;

use super::candidates::Candidates;
use super::design::Design;
use super::question::Question;
use crate::Result;
use crate::coverage::{ExistingFleet, Sample, Simulation, probabilities, scattered};
use crate::monitor::{Monitor, Stop};
use crate::siting::alerts::{BestNetwork, Failure, FeasibleSet, ShareProblem};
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
    /// How many targets' waits are known, in the [`Evaluator`]'s order.
    pub examined: usize,
    /// The ceiling, less the share of all fires under it that start at those targets and wait too
    /// long.
    pub wait_bound: f64,
    /// No network alerts a greater share in time.
    pub share_bound: f64,
    /// The network of the highest share, after the failure to survive if there is one, once that is proved.
    pub best: Option<BestNetwork>,
    /// With prices, the cheapest network that meets the target, if there is any.
    pub cheapest: Option<BestNetwork>,
}

/// The most of each target's fires that a sensor of some least power could detect in time.
struct Ceiling {
    least_power_mw: f64,
    by_target: Vec<f64>,
    overall: f64,
}

/// Tries designs on one study. Under a model of detection, all are tried on one sample of fires.
pub(super) struct Evaluator<'a> {
    pub question: &'a Question,
    pub study: &'a Study,
    pub candidates: Candidates,
    pub allowed: FeasibleSet,
    flying: ExistingFleet<'a>,
    /// The targets that have any weight, the heaviest first and otherwise well mixed.
    order: Vec<usize>,
    probabilities: Vec<f64>,
    /// The weight of the first so many in that order.
    weight_of_first: Vec<f64>,
    /// One for each best sensor that some design has.
    ceilings: Vec<Ceiling>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        question: &'a Question,
        study: &'a Study,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        question.check()?;
        let candidates = Candidates::new(&question.family, study, warnings)?;
        let probabilities = probabilities(study)?;
        let mut order = scattered(probabilities.len(), 1);
        order.retain(|target| probabilities[*target] > 0.0);
        order.sort_by(|a, b| probabilities[*b].total_cmp(&probabilities[*a]));
        let sums = order.iter().scan(0.0, |sum, target| {
            *sum += probabilities[*target];
            Some(*sum)
        });
        let monitor = Monitor { progress: question.progress.clone(), stop: Stop::default() };
        let mut evaluator = Self {
            question,
            study,
            candidates,
            allowed: FeasibleSet::new(&question.of_stations(), study)?,
            flying: ExistingFleet::new(study, study.span(), &question.terms, &monitor)?,
            weight_of_first: [0.0].into_iter().chain(sums).collect(),
            order,
            probabilities,
            ceilings: Vec::new(),
        };
        evaluator.ceilings = evaluator.find_ceilings()?;
        Ok(evaluator)
    }

    fn find_ceilings(&self) -> Result<Vec<Ceiling>> {
        let (simulation, terms) = (self.simulation(&Design::NOTHING)?, &self.question.terms);
        let mut ceilings: Vec<Ceiling> = Vec::new();
        for design in &self.candidates.designs {
            let least_power_mw = self.candidates.least_power_mw(design, self.study);
            if ceilings.iter().all(|known| known.least_power_mw != least_power_mw) {
                let each = self.probabilities.par_iter().enumerate();
                let by_target: Vec<f64> =
                    each.map(|(k, p)| simulation.ceiling(k, *p, least_power_mw, terms)).collect();
                let short =
                    by_target.iter().zip(&self.probabilities).map(|(share, p)| p * (1.0 - share));
                ceilings.push(Ceiling {
                    least_power_mw,
                    overall: 1.0 - short.sum::<f64>(),
                    by_target,
                });
            }
        }
        Ok(ceilings)
    }

    fn ceiling(&self, design: &Design) -> &Ceiling {
        let least_power_mw = self.candidates.least_power_mw(design, self.study);
        let own = self.ceilings.iter().find(|one| one.least_power_mw == least_power_mw);
        own.unwrap_or(&self.ceilings[0])
    }

    /// What is known of a design before any of its looks is.
    pub fn untried(&self, design: &Design) -> Trial {
        let bound = self.ceiling(design).overall;
        Trial { examined: 0, wait_bound: bound, share_bound: bound, best: None, cheapest: None }
    }

    /// On the sample that designs are chosen on.
    pub fn simulation(&self, design: &Design) -> Result<Simulation<'_>> {
        let mut simulation = self.survey_with(&self.flying, design)?;
        simulation.sample = Sample::for_choice(&self.question.terms);
        Ok(simulation)
    }

    /// On the sample that figures are stated from.
    pub fn fresh_survey(&self, design: &Design) -> Result<Simulation<'_>> {
        self.survey_with(&self.flying, design)
    }

    /// The same over the span of other `flying` satellites.
    pub fn survey_with<'b>(
        &'b self,
        flying: &'b ExistingFleet,
        design: &Design,
    ) -> Result<Simulation<'b>> {
        let shell = &self.candidates.shells[design.shell];
        Ok(flying.with(
            self.candidates.launch(design, self.study)?,
            &shell.limits,
            shell.sensitivity,
        ))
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
    pub fn likely_share(&self, design: &Design, trial: &Trial) -> f64 {
        let ceiling = self.ceiling(design).overall;
        let late = (ceiling - trial.wait_bound)
            / self.weight_of_first[trial.examined].max(f64::MIN_POSITIVE);
        (ceiling - late).min(trial.share_bound)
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
        let (mut simulation, ceiling) = (self.simulation(design)?, self.ceiling(design));
        // The worst satellite to lose costs at least as much as this one.
        if self.question.survive == Some(Failure::Satellite) {
            simulation.satellites.pop();
        }
        while trial.examined < targets && trial.share_bound >= floor && !stop.is_due() {
            let step =
                &self.order[trial.examined..self.targets().min(trial.examined + self.step())];
            let late = simulation.late_shares(step, &self.probabilities, &self.question.terms)?;
            for (target, late) in step.iter().zip(late) {
                let late = late - (1.0 - ceiling.by_target[*target]);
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
        let Question { terms, survive, .. } = self.question;
        let mut problem =
            ShareProblem::new(self.simulation(design)?, &self.allowed, terms, *survive)?;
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
