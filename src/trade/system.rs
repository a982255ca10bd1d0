//! The figures of a design with its stations, now and later on.

use super::design::Design;
use super::outcome::{HeldOut, System};
use super::question::Question;
use super::search::Search;
use super::trial::Evaluator;
use crate::Result;
use crate::coverage::{ExistingFleet, Simulation};
use crate::monitor::Monitor;
use crate::siting::alerts::{BestNetwork, Failure};
use crate::stochastic::bounds::Tolerance;
use crate::time::{DAY_S, Span, after};

/// The later spans on which the answer is tested.
const HELD_OUT_SPANS: usize = 4;
const HALF_A_YEAR_S: f64 = 183.0 * DAY_S;

impl Question {
    /// The share that is set against the target.
    pub(super) fn objective(&self, simulation: &Simulation, stations: &[usize]) -> Result<f64> {
        match self.survive {
            Some(failure) => simulation.share_after(failure, stations, &self.terms),
            None => Ok(simulation
                .assess(stations, &self.terms, &Monitor::default())?
                .figures
                .alerted_within_share),
        }
    }
}

/// The design at this `index`, without what only the best system has.
pub(super) fn brief_system(search: &Search, index: usize, found: &BestNetwork) -> Result<System> {
    let mut system = system(search, index, found)?;
    system.assessment.by_target = Vec::new();
    system.assessment.distribution = Vec::new();
    Ok(system)
}

pub(super) fn best_system(
    search: &Search,
    index: usize,
    found: &BestNetwork,
    warnings: &mut Vec<String>,
) -> Result<System> {
    let (evaluator, design) = (search.evaluator, &search.designs[index]);
    let simulation = evaluator.fresh_survey(design)?;
    let after =
        |failure| simulation.share_after(failure, &found.stations, &evaluator.question.terms);
    Ok(System {
        share_with_a_satellite_lost: Some(after(Failure::Satellite)?),
        share_with_a_station_lost: Some(after(Failure::Station)?),
        held_out: held_out(evaluator, design, found, warnings)?,
        ..system(search, index, found)?
    })
}

fn system(search: &Search, index: usize, found: &BestNetwork) -> Result<System> {
    let (evaluator, design) = (search.evaluator, &search.designs[index]);
    let Evaluator { question, candidates, .. } = evaluator;
    let mut assessment = evaluator.fresh_survey(design)?.assess(
        &found.stations,
        &question.terms,
        &Monitor::default(),
    )?;
    assessment.satellites = design.satellites() as usize;
    // The search's share and this one are summed by different code.
    let objective = match (question.survive, assessment.sampled_fires) {
        (None, None) => assessment.figures.alerted_within_share,
        _ => question.objective(&evaluator.simulation(design)?, &found.stations)?,
    };
    Tolerance::default().upper_bound(found.share, objective)?;
    Tolerance::default().lower_bound(found.share, objective)?;
    let parts = candidates.parts(design);
    let equipped = parts.map(|(_, equipped)| equipped);
    let (lifetime, years) = (equipped.map(|one| one.lifetime), candidates.family.mission_years);
    Ok(System {
        orbit: candidates.orbit(design),
        walker: design.walker,
        altitude_km: equipped.map(|one| one.shell.altitude_km),
        inclination_deg: equipped.map(|one| one.shell.inclination_deg),
        node_time: equipped.and_then(|one| one.shell.node_time),
        swath_km: equipped.and_then(|one| one.limits.swath_km),
        least_power_mw: equipped.and_then(|one| one.least_power_mw()),
        min_separation_km: parts.and_then(|(walker, one)| one.shell.min_separation_km(walker)),
        lifetime,
        delta_v_m_s: lifetime.map(|lifetime| lifetime.delta_v_m_s(years)),
        needs_propulsion: lifetime.map(|lifetime| lifetime.needs_propulsion(years)),
        planes: design.planes(),
        cost: question.prices.map(|_| search.price(index, evaluator.allowed.cost(&found.stations))),
        assessment,
        objective: Some(objective),
        share_with_a_satellite_lost: None,
        share_with_a_station_lost: None,
        held_out: None,
    })
}

/// The same satellites fly on, so each span finds them elsewhere over the Earth and under the Sun.
fn held_out(
    evaluator: &Evaluator,
    design: &Design,
    found: &BestNetwork,
    warnings: &mut Vec<String>,
) -> Result<Option<HeldOut>> {
    let Evaluator { study, question, .. } = evaluator;
    let (monitor, days) = (Monitor::default(), study.span().duration_days());
    let mut spans = vec![Span::days(study.span().end(), days)?];
    while spans.len() < HELD_OUT_SPANS {
        spans.push(Span::days(spans[spans.len() - 1].end(), days)?);
    }
    let is_covered =
        |span: &Span| study.conditions().is_none_or(|conditions| conditions.covers(*span));
    spans.retain(is_covered);
    if spans.len() < HELD_OUT_SPANS {
        warnings.push(
            "the test on later start times leaves out the months that the map of cloud lacks"
                .to_owned(),
        );
    }
    let other_season = Span::days(after(study.span().start(), HALF_A_YEAR_S), days)?;
    let has_other_season = study.conditions().is_some_and(|conditions| conditions.has_seasons())
        && is_covered(&other_season);
    spans.extend(has_other_season.then_some(other_season));
    let Some(last) = spans.iter().map(|span| span.end()).max() else { return Ok(None) };

    let share = |span: &Span| {
        let flying = ExistingFleet::new(study, *span, &question.terms, &monitor)?;
        let assessment = evaluator.survey_with(&flying, design)?.assess(
            &found.stations,
            &question.terms,
            &monitor,
        )?;
        Ok(assessment.figures.alerted_within_share)
    };
    let shares: Vec<f64> = spans.iter().map(share).collect::<Result<_>>()?;
    let gone =
        study.satellites().iter().filter(|satellite| satellite.state(last).is_none()).count();
    if gone > 0 {
        warnings.push(format!(
            "{gone} of the satellites that are flying decay, or their ephemerides end, before the \
             test on later start times does, which lowers its share"
        ));
    }
    Ok(Some(HeldOut {
        starts: spans.iter().map(|span| span.start()).collect(),
        alerted_within_share: shares.iter().sum::<f64>() / shares.len() as f64,
        shares,
        has_other_season,
    }))
}
