//! A whole trade study: its search, its frontier, and the systems in its answer.

use std::collections::BTreeSet;

use super::advice::advice;
use super::errand::{Errand, Helpers, delegate};
use super::family::Design;
use super::outcome::{HeldOut, System, Trade, Unsearched};
use super::question::Question;
use super::rows::{recall, rows, rows_of};
use super::search::{Goal, Search};
use super::trial::{EQUAL_SHARE, Examiner};
use crate::alerts::{Flying, Found};
use crate::monitor::Monitor;
use crate::stochastic::bounds::Tolerance;
use crate::study::Study;
use crate::tables::TradeRow;
use crate::time::Span;
use crate::{Error, Result, limits};

/// A family up to this size has every size on its frontier.
const SMALL_FAMILY: u32 = 12;
/// The later spans on which the answer is tested.
const HELD_OUT_SPANS: usize = 4;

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

    /// One `part`, counted from 0, of so many `parts` of an errand. The question and the study must
    /// be those of the search that set it. It gives the rows of the designs that it worked on.
    pub fn run_errand(
        &self,
        study: &Study,
        errand: &Errand,
        part: usize,
        parts: usize,
    ) -> Result<Vec<TradeRow>> {
        let designs = self.designs(study)?;
        if part >= parts || errand.groups.iter().flatten().any(|design| *design >= designs.len()) {
            return Err(Error::input("the errand or its part is not of this search"));
        }
        let examiner = Examiner::new(self, study, &mut Vec::new())?;
        let trials = recall(&examiner, &designs, &errand.known)?;
        let mut search = Search::new(&examiner, designs, trials.clone());
        for group in &errand.groups {
            let taken: Vec<usize> =
                group.iter().copied().filter(|design| design % parts == part).collect();
            search.settle(&taken, errand.goal, &self.stop)?;
        }
        let advanced = (0..trials.len()).filter(|design| search.trials[*design] != trials[*design]);
        Ok(rows_of(&search, advanced))
    }

    /// The designs to search, once the question is checked.
    fn designs(&self, study: &Study) -> Result<Vec<Design>> {
        self.check()?;
        let sites = (study.targets().len() + study.stations().len()) as f64;
        let pair_days =
            f64::from(self.family.max_satellites) * sites * study.span().duration_days();
        let shrink = "lower --max-satellites, raise --grid-km, or shorten the span";
        limits::check("satellites × sites × days", pair_days, limits::PAIR_DAYS, shrink)?;
        let mut designs = self.family.designs()?;
        if !study.satellites().is_empty() {
            designs.insert(0, Design::NOTHING);
        }
        Ok(designs)
    }

    /// As [`Question::search`], with most of the work done by the `helpers` if there are any.
    pub fn search_with(
        &self,
        study: &Study,
        known: &[TradeRow],
        helpers: Option<Helpers>,
        warnings: &mut Vec<String>,
    ) -> Result<Trade> {
        let designs = self.designs(study)?;
        let examiner = Examiner::new(self, study, warnings)?;
        let trials = recall(&examiner, &designs, known)?;
        let mut search = Search::new(&examiner, designs, trials);

        search.scout(&self.stop)?;
        let goal = self.find_best(&mut search, helpers)?;
        let no_answer = || Error::solver("no design's stations were proved");
        let winner = search.leader(goal, 0).ok_or_else(no_answer)?;
        let sizes = frontier_sizes(&search, search.designs[winner].satellites());
        let by_size: Vec<Vec<usize>> = sizes.iter().map(|size| search.of_size(*size)).collect();
        let mut task = self.progress.begin("frontier", sizes.len());
        if let Some(helpers) = helpers {
            delegate(&mut search, &by_size, Goal::BestOfSize, &self.stop, helpers)?;
        }
        let mut frontier_is_whole = true;
        for of_size in &by_size {
            search.settle(of_size, Goal::BestOfSize, &self.stop)?;
            frontier_is_whole &= search.open(of_size, Goal::BestOfSize).is_empty();
            task.advance(1);
        }
        drop(task);

        let found = search.entry(winner, goal).ok_or_else(no_answer)?;
        let mut best = system(&search, winner, found)?;
        best.held_out = Some(held_out(&examiner, &search.designs[winner], found, warnings)?);
        let (meets_target, unsearched) = (matches!(goal, Goal::Target), unsearched(&search, goal));
        let is_out_of_reach = !meets_target && self::unsearched(&search, Goal::Target).is_none();
        Ok(Trade {
            meets_target,
            proved: unsearched.is_none(),
            stopped_early: unsearched.is_some() || !frontier_is_whole,
            unsearched,
            advice: is_out_of_reach.then(|| advice(&search, winner, &best)).transpose()?,
            best,
            frontier: frontier(
                &search,
                if frontier_is_whole { sizes } else { sizes_solved(&search) },
            )?,
            share: self.share,
            count: self.count,
            prices: self.prices,
            flying: study.satellites().len(),
            family: self.family.clone(),
            designs: search.designs.len(),
            tried: rows(&search),
        })
    }

    /// Settles the designs from the cheapest up. If none meets the target, it finds the highest
    /// share instead. It gives the goal that the answer leads in.
    fn find_best(&self, search: &mut Search, helpers: Option<Helpers>) -> Result<Goal> {
        let mut all: Vec<usize> = (0..search.designs.len()).collect();
        all.sort_by(|a, b| search.price(*a, 0.0).total_cmp(&search.price(*b, 0.0)));
        let size =
            |design: &usize| (search.price(*design, 0.0), search.designs[*design].satellites());
        let mut groups: Vec<Vec<usize>> =
            all.chunk_by(|a, b| size(a) == size(b)).map(<[usize]>::to_vec).collect();
        self.settle_each(search, &groups, Goal::Target, helpers)?;
        if search.leader(Goal::Target, 0).is_some() {
            return Ok(Goal::Target);
        }
        groups.reverse();
        self.settle_each(search, &groups, Goal::BestOfAll, helpers)?;
        Ok(Goal::BestOfAll)
    }

    fn settle_each(
        &self,
        search: &mut Search,
        groups: &[Vec<usize>],
        goal: Goal,
        helpers: Option<Helpers>,
    ) -> Result<()> {
        // A design's work grows with its size.
        let work = |group: &Vec<usize>| {
            search.open(group, goal).len() * search.designs[group[0]].satellites() as usize
        };
        let work: Vec<usize> = groups.iter().map(work).collect();
        let mut task = self.progress.begin("designs", work.iter().sum());
        if let Some(helpers) = helpers {
            delegate(search, groups, goal, &self.stop, helpers)?;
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

/// Some sizes below the `winner`'s, and some up to twice it.
fn frontier_sizes(search: &Search, winner: u32) -> BTreeSet<u32> {
    let (least, most) =
        (search.designs[0].satellites(), search.examiner.question.family.max_satellites);
    if most <= SMALL_FAMILY {
        return (least..=most).collect();
    }
    let more = most.min((2 * winner).max(SMALL_FAMILY)) - winner;
    let fewer =
        [0, winner / 4, winner / 2, 3 * winner / 4, 7 * winner / 8, winner.saturating_sub(1)];
    let sizes = fewer.into_iter().chain([0, more / 4, more / 2, more].map(|more| winner + more));
    sizes.filter(|size| *size >= least && (*size > 0 || least == 0)).collect()
}

fn sizes_solved(search: &Search) -> BTreeSet<u32> {
    let solved =
        search.designs.iter().zip(&search.trials).filter(|(_, trial)| trial.best.is_some());
    solved.map(|(design, _)| design.satellites()).collect()
}

fn frontier(search: &Search, sizes: BTreeSet<u32>) -> Result<Vec<System>> {
    let mut frontier = Vec::new();
    let mut highest = 0.0;
    for design in sizes.into_iter().filter_map(|size| search.leader(Goal::BestOfSize, size)) {
        if let Some(found) = search
            .entry(design, Goal::BestOfSize)
            .filter(|found| found.share >= highest - EQUAL_SHARE)
        {
            highest = found.share;
            let mut system = system(search, design, found)?;
            system.assessment.by_target = Vec::new();
            system.assessment.distribution = Vec::new();
            frontier.push(system);
        }
    }
    Ok(frontier)
}

fn system(search: &Search, index: usize, found: &Found) -> Result<System> {
    let (examiner, design) = (search.examiner, &search.designs[index]);
    let Question { terms, prices, .. } = examiner.question;
    let mut assessment =
        examiner.survey(design)?.assess(&found.stations, terms, &Monitor::default())?;
    assessment.satellites = design.satellites() as usize;
    // The search's share and this one are summed by different code.
    Tolerance::default().upper_bound(found.share, assessment.figures.alerted_within_share)?;
    Tolerance::default().lower_bound(found.share, assessment.figures.alerted_within_share)?;
    Ok(System {
        orbit: design.orbit(),
        walker: design.walker,
        altitude_km: design.walker.map(|_| design.altitude_km),
        inclination_deg: design.walker.map(|_| design.inclination_deg),
        planes: design.planes(),
        cost: prices.map(|_| search.price(index, examiner.allowed.cost(&found.stations))),
        assessment,
        held_out: None,
    })
}

/// The same satellites fly on, so each span finds them elsewhere over the Earth and under the Sun.
fn held_out(
    examiner: &Examiner,
    design: &Design,
    found: &Found,
    warnings: &mut Vec<String>,
) -> Result<HeldOut> {
    let Examiner { study, question, sensor, .. } = examiner;
    let monitor = Monitor::default();
    let (mut starts, mut shares) = (Vec::new(), Vec::new());
    let mut span = study.span();
    for _ in 0..HELD_OUT_SPANS {
        span = Span::days(span.end(), span.duration_days())?;
        let flying = Flying::new(study, span, &question.terms, &monitor)?;
        let survey = flying.with(design.launch(study.span().start())?, sensor);
        starts.push(span.start());
        shares.push(
            survey.assess(&found.stations, &question.terms, &monitor)?.figures.alerted_within_share,
        );
    }
    let gone =
        study.satellites().iter().filter(|satellite| satellite.state(span.end()).is_none()).count();
    if gone > 0 {
        warnings.push(format!(
            "{gone} of the satellites that are flying decay, or their ephemerides end, before the \
             test on later start times does, which lowers its share"
        ));
    }
    let alerted_within_share = shares.iter().sum::<f64>() / shares.len() as f64;
    Ok(HeldOut { starts, shares, alerted_within_share })
}
