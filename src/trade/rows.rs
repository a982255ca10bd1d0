//! Trials to and from the rows of the `trade` table.

use std::collections::HashMap;

use super::design::Design;
use super::search::{Goal, Search};
use super::trial::{EQUAL_SHARE, Evaluator, Trial};
use crate::Result;
use crate::siting::alerts::BestNetwork;
use crate::tables::{TradeNetwork, TradeRow};

/// What the `known` rows say of each design.
pub(super) fn recall(evaluator: &Evaluator, known: &[TradeRow]) -> Result<Vec<Trial>> {
    let by_orbit: HashMap<&str, &TradeRow> =
        known.iter().map(|row| (row.orbit.as_str(), row)).collect();
    let found = |network: &Option<TradeNetwork>| {
        let found = |network: &TradeNetwork| {
            let stations = evaluator.study.find_stations(&network.stations)?;
            Ok(BestNetwork { stations, share: network.share })
        };
        network.as_ref().map(found).transpose()
    };
    let trial = |design: &Design| {
        let orbit = || evaluator.candidates.orbit(design).unwrap_or_default();
        let row = if known.is_empty() { None } else { by_orbit.get(orbit().as_str()) };
        let Some(row) = row else { return Ok(evaluator.untried(design)) };
        Ok(Trial {
            examined: row.targets_examined.min(evaluator.targets()),
            wait_bound: row.wait_share_bound,
            share_bound: row.share_bound,
            best: found(&row.best)?,
            cheapest: found(&row.cheapest)?,
        })
    };
    evaluator.candidates.designs.iter().map(trial).collect()
}

/// A row for each design that was tried.
pub(super) fn rows(search: &Search) -> Vec<TradeRow> {
    rows_of(search, (0..search.designs.len()).filter(|index| search.trials[*index].examined > 0))
}

pub(super) fn rows_of(search: &Search, designs: impl Iterator<Item = usize>) -> Vec<TradeRow> {
    let Evaluator { study, question, allowed, candidates, .. } = search.evaluator;
    let network = |BestNetwork { stations, share }: &BestNetwork| TradeNetwork {
        stations: stations.iter().map(|station| study.stations()[*station].id.clone()).collect(),
        share: *share,
    };
    let row = |index: usize| {
        let (design, trial) = (&search.designs[index], &search.trials[index]);
        let meeting = search.entry(index, Goal::Target);
        let falls_short = trial.share_bound < question.share - EQUAL_SHARE;
        let parts = candidates.parts(design);
        let shell = parts.map(|(_, equipped)| equipped.shell);
        TradeRow {
            orbit: candidates.orbit(design).unwrap_or_default(),
            satellites: design.satellites(),
            planes: design.planes(),
            phasing: design.walker.map_or(0, |walker| walker.phasing()),
            altitude_km: shell.map(|shell| shell.altitude_km),
            inclination_deg: shell.map(|shell| shell.inclination_deg),
            node_time: shell.and_then(|shell| shell.node_time),
            least_power_mw: parts.and_then(|(_, equipped)| equipped.least_power_mw()),
            min_separation_km: parts
                .and_then(|(walker, equipped)| equipped.shell.min_separation_km(walker)),
            lifetime_years: parts.and_then(|(_, equipped)| equipped.lifetime.lifetime_years),
            upkeep_m_s_per_year: parts.map(|(_, equipped)| equipped.lifetime.upkeep_m_s_per_year),
            disposal_m_s: parts.map(|(_, equipped)| equipped.lifetime.disposal_m_s),
            meets_target: meeting.map(|_| true).or(falls_short.then_some(false)),
            targets_examined: trial.examined,
            wait_share_bound: trial.wait_bound,
            share_bound: trial.share_bound,
            best: trial.best.as_ref().map(network),
            cheapest: trial.cheapest.as_ref().map(network),
            cost: trial
                .cheapest
                .as_ref()
                .map(|found| search.price(index, allowed.cost(&found.stations))),
        }
    };
    designs.map(row).collect()
}
