//! A whole trade study: its search, and what else its answer holds.

use super::advice::advice;
use super::batch::{DesignBatch, Workers, evaluate_on_workers};
use super::ceiling::Ceiling;
use super::frontier::frontier;
use super::outcome::{Sampling, SensorAnswer, System, Trade, Unsearched};
use super::question::Question;
use super::rows::{recall, rows, rows_of};
use super::search::{Goal, Search, some_of};
use super::system::{best_system, brief_system};
use super::trial::Evaluator;
use crate::monitor::{Monitor, Stop};
use crate::study::Study;
use crate::tables::TradeRow;
use crate::{Error, Result};

/// A design that is short of the target by no more than so many standard errors may meet it.
const DOUBTFUL_ERRORS: f64 = 2.0;

fn no_answer() -> Error {
    Error::solver("no design's stations were proved")
}

impl Question {
    /// Searches the family for what to add to the study's satellites, which may be none: see
    /// [`Study::load_for_trade`].
    ///
    /// It goes on from the `known` rows, which must be those of a search of the same study with the
    /// same terms and rules for stations. With prices, the share and the stations' price must be the
    /// same too. The family may differ.
    pub fn search(
        &self,
        study: &Study,
        known: &[TradeRow],
        warnings: &mut Vec<String>,
    ) -> Result<Trade> {
        self.search_with(study, known, None, warnings)
    }

    /// One `part`, counted from 0, of so many `parts` of a batch. The question and the study must
    /// be those of the search that set it. It gives the rows of the designs that it worked on.
    pub fn evaluate_batch(
        &self,
        study: &Study,
        batch: &DesignBatch,
        part: usize,
        parts: usize,
    ) -> Result<Vec<TradeRow>> {
        let evaluator = Evaluator::new(self, study, &mut Vec::new())?;
        let designs = evaluator.candidates.designs.len();
        if part >= parts || batch.groups.iter().flatten().any(|design| *design >= designs) {
            return Err(Error::input("the batch or its part is not of this search"));
        }
        let trials = recall(&evaluator, &batch.known)?;
        let mut search = Search::new(&evaluator, trials.clone());
        search.rivals = batch.rivals.clone();
        for group in &batch.groups {
            let taken: Vec<usize> =
                group.iter().copied().filter(|design| design % parts == part).collect();
            search.settle(&taken, batch.goal, &self.stop)?;
        }
        let advanced = (0..trials.len()).filter(|design| search.trials[*design] != trials[*design]);
        Ok(rows_of(&search, advanced))
    }

    #[doc(hidden)]
    #[deprecated = "it is now `evaluate_batch`"]
    pub fn run_errand(
        &self,
        study: &Study,
        batch: &DesignBatch,
        part: usize,
        parts: usize,
    ) -> Result<Vec<TradeRow>> {
        self.evaluate_batch(study, batch, part, parts)
    }

    /// As [`Question::search`], with most of the work done by the `workers` if there are any.
    pub fn search_with(
        &self,
        study: &Study,
        known: &[TradeRow],
        workers: Option<Workers>,
        warnings: &mut Vec<String>,
    ) -> Result<Trade> {
        let evaluator = Evaluator::new(self, study, warnings)?;
        let mut search = Search::new(&evaluator, recall(&evaluator, known)?);
        let ceiling = self.ceiling_of(&evaluator.candidates, study)?;
        if let Some(objection) = self.objection(ceiling) {
            let best = a_large_system(&mut search, warnings)?;
            return Ok(Trade {
                advice: Some(objection),
                ..self.bare_answer(&search, best, ceiling)
            });
        }

        search.scout(&self.stop)?;
        let goal = self.find_best(&mut search, workers)?;
        let winner = search.leader(goal, 0).ok_or_else(no_answer)?;
        let found = search.entry(winner, goal).ok_or_else(no_answer)?.clone();
        let (meets_target, unsearched) = (matches!(goal, Goal::Target), unsearched(&search, goal));
        let is_out_of_reach = !meets_target && self::unsearched(&search, Goal::Target).is_none();

        let (mut sampling, mut noted) = (None, vec![winner]);
        if !study.has_perfect_detection() {
            let on_sample = evaluator.simulation(&search.designs[winner])?.assess(
                &found.stations,
                &self.terms,
                &Monitor::default(),
            )?;
            let standard_error = on_sample.figures.breakdown.map_or(0.0, |all| all.standard_error);
            let near_miss = if meets_target {
                self.near_miss(&mut search, winner, standard_error, workers)?
            } else {
                None
            };
            let (design, near_miss) = near_miss.unzip();
            noted.extend(design);
            sampling =
                on_sample.sampled_fires.map(|fires| Sampling { fires, standard_error, near_miss });
        }
        let by_sensor = self.by_sensor(&mut search, workers)?;
        let (frontier, frontier_is_whole) = frontier(&mut search, &noted, workers)?;
        let best = best_system(&search, winner, &found, warnings)?;
        Ok(Trade {
            meets_target,
            proved: unsearched.is_none(),
            stopped_early: unsearched.is_some()
                || !frontier_is_whole
                || by_sensor.iter().any(|one| !one.proved),
            unsearched,
            advice: is_out_of_reach.then(|| advice(&search, winner, &best)).transpose()?,
            frontier,
            by_sensor,
            sampling,
            ..self.bare_answer(&search, best, ceiling)
        })
    }

    /// One that claims nothing of its `best` system.
    fn bare_answer(&self, search: &Search, best: System, ceiling: Ceiling) -> Trade {
        let Evaluator { study, candidates, .. } = search.evaluator;
        Trade {
            best,
            meets_target: false,
            proved: false,
            stopped_early: false,
            unsearched: None,
            advice: None,
            frontier: Vec::new(),
            by_sensor: Vec::new(),
            sampling: None,
            ceiling_share: Some(ceiling.share),
            survive: self.survive,
            share: self.share,
            count: self.count,
            prices: self.prices,
            flying: study.satellites().len(),
            family: candidates.family.clone(),
            designs: candidates.family_size(),
            ruled_out: candidates.ruled_out,
            tried: rows(search),
        }
    }

    /// Settles the designs from the cheapest up. If none meets the target, it finds the highest
    /// share instead. It gives the goal that the answer leads in.
    fn find_best(&self, search: &mut Search, workers: Option<Workers>) -> Result<Goal> {
        let mut groups = cheapest_first(search, (0..search.designs.len()).collect());
        self.settle_each(search, &groups, Goal::Target, workers)?;
        if search.leader(Goal::Target, 0).is_some() {
            return Ok(Goal::Target);
        }
        groups.reverse();
        self.settle_each(search, &groups, Goal::BestOfAll, workers)?;
        Ok(Goal::BestOfAll)
    }

    /// Settles only some `rivals`, which are in rising order. It gives the one that leads with its
    /// system, and whether that is proved.
    fn best_of(
        &self,
        search: &mut Search,
        rivals: Vec<usize>,
        goal: Goal,
        workers: Option<Workers>,
    ) -> Result<(Option<(usize, System)>, bool)> {
        search.rivals = Some(rivals.clone());
        self.settle_each(search, &cheapest_first(search, rivals.clone()), goal, workers)?;
        let (leader, is_proved) = (search.leader(goal, 0), search.open(&rivals, goal).is_empty());
        search.rivals = None;
        let entry = leader.and_then(|design| Some((design, search.entry(design, goal)?)));
        let described =
            entry.map(|(design, found)| Ok((design, brief_system(search, design, found)?)));
        Ok((described.transpose()?, is_proved))
    }

    /// Of the designs that are smaller and cheaper than the `winner`.
    fn near_miss(
        &self,
        search: &mut Search,
        winner: usize,
        standard_error: f64,
        workers: Option<Workers>,
    ) -> Result<Option<(usize, System)>> {
        let is_less = |design: &usize| {
            search.designs[*design].satellites() < search.designs[winner].satellites()
                && search.price(*design, 0.0) < search.price(winner, 0.0)
                && search.entry(*design, Goal::Target).is_none()
        };
        let goal = Goal::Near(self.share - DOUBTFUL_ERRORS * standard_error);
        Ok(self.best_of(search, (0..winner).filter(is_less).collect(), goal, workers)?.0)
    }

    fn by_sensor(
        &self,
        search: &mut Search,
        workers: Option<Workers>,
    ) -> Result<Vec<SensorAnswer>> {
        let (sensors, candidates) = (&self.family.sensors, &search.evaluator.candidates);
        let mut answers = Vec::new();
        for (number, sensor) in sensors.iter().enumerate().filter(|_| sensors.len() > 1) {
            let carries = |design: &usize| {
                candidates
                    .parts(&candidates.designs[*design])
                    .is_none_or(|(_, one)| one.shell.sensor == number)
            };
            let rivals = (0..search.designs.len()).filter(carries).collect();
            let (best, proved) = self.best_of(search, rivals, Goal::Target, workers)?;
            answers.push(SensorAnswer {
                least_power_mw: sensor.least_power_mw,
                best: best.map(|(_, system)| system),
                proved,
            });
        }
        Ok(answers)
    }

    fn settle_each(
        &self,
        search: &mut Search,
        groups: &[Vec<usize>],
        goal: Goal,
        workers: Option<Workers>,
    ) -> Result<()> {
        // A design's work grows with its size.
        let work = |group: &Vec<usize>| {
            search.open(group, goal).len() * search.designs[group[0]].satellites() as usize
        };
        let work: Vec<usize> = groups.iter().map(work).collect();
        let mut task = self.progress.begin("designs", work.iter().sum());
        if let Some(workers) = workers {
            evaluate_on_workers(search, groups, goal, &self.stop, workers)?;
        }
        for (group, work) in groups.iter().zip(work) {
            search.settle(group, goal, &self.stop)?;
            if work > 0 {
                task.advance(work);
            }
        }
        Ok(())
    }
}

fn unsearched(search: &Search, goal: Goal) -> Option<Unsearched> {
    let open = search.open(&(0..search.designs.len()).collect::<Vec<_>>(), goal);
    let size = |(design, _): &(usize, f64)| search.designs[*design].satellites();
    Some(Unsearched {
        designs: open.len(),
        min_satellites: size(open.first()?),
        max_satellites: size(open.last()?),
    })
}

/// The `designs` in groups of one size and one price.
fn cheapest_first(search: &Search, mut designs: Vec<usize>) -> Vec<Vec<usize>> {
    designs.sort_by(|a, b| search.price(*a, 0.0).total_cmp(&search.price(*b, 0.0)));
    let size = |design: &usize| (search.price(*design, 0.0), search.designs[*design].satellites());
    designs.chunk_by(|a, b| size(a) == size(b)).map(<[usize]>::to_vec).collect()
}

/// The best of a few of the largest designs, to show how near the ceiling a real system comes.
fn a_large_system(search: &mut Search, warnings: &mut Vec<String>) -> Result<System> {
    let largest = search.designs[search.designs.len() - 1].satellites();
    let some = some_of(&search.of_size(largest));
    search.rivals = Some(some.clone());
    search.settle(&some, Goal::BestOfSize, &Stop::default())?;
    let design = search.leader(Goal::BestOfSize, largest).ok_or_else(no_answer)?;
    best_system(
        search,
        design,
        search.entry(design, Goal::BestOfSize).ok_or_else(no_answer)?,
        warnings,
    )
}
