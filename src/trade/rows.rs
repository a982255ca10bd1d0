//! Trials to and from the rows of the `trade` table.

use std::collections::HashMap;

use super::family::Design;
use super::search::{Goal, Search};
use super::trial::{EQUAL_SHARE, Examiner, Trial};
use crate::Result;
use crate::alerts::Found;
use crate::tables::{TradeNetwork, TradeRow};

/// What the `known` rows say of each of the `designs`.
pub(super) fn recall(
    examiner: &Examiner,
    designs: &[Design],
    known: &[TradeRow],
) -> Result<Vec<Trial>> {
    let by_orbit: HashMap<&str, &TradeRow> =
        known.iter().map(|row| (row.orbit.as_str(), row)).collect();
    let found = |network: &Option<TradeNetwork>| {
        let found = |network: &TradeNetwork| {
            let stations = examiner.study.find_stations(&network.stations)?;
            Ok(Found { stations, share: network.share })
        };
        network.as_ref().map(found).transpose()
    };
    let trial = |design: &Design| {
        let Some(row) = by_orbit.get(design.orbit().unwrap_or_default().as_str()) else {
            return Ok(Trial::UNTRIED);
        };
        Ok(Trial {
            examined: row.targets_examined.min(examiner.targets()),
            wait_bound: row.wait_share_bound,
            share_bound: row.share_bound,
            best: found(&row.best)?,
            cheapest: found(&row.cheapest)?,
        })
    };
    designs.iter().map(trial).collect()
}

/// A row for each design that was tried.
pub(super) fn rows(search: &Search) -> Vec<TradeRow> {
    rows_of(search, (0..search.designs.len()).filter(|index| search.trials[*index].examined > 0))
}

pub(super) fn rows_of(search: &Search, designs: impl Iterator<Item = usize>) -> Vec<TradeRow> {
    let Examiner { study, question, allowed, .. } = search.examiner;
    let network = |Found { stations, share }: &Found| TradeNetwork {
        stations: stations.iter().map(|station| study.stations()[*station].id.clone()).collect(),
        share: *share,
    };
    let row = |index: usize| {
        let (design, trial) = (&search.designs[index], &search.trials[index]);
        let meeting = search.entry(index, Goal::Target);
        let falls_short = trial.share_bound < question.share - EQUAL_SHARE;
        TradeRow {
            orbit: design.orbit().unwrap_or_default(),
            satellites: design.satellites(),
            planes: design.planes(),
            phasing: design.walker.map_or(0, |walker| walker.phasing()),
            altitude_km: design.walker.map(|_| design.altitude_km),
            inclination_deg: design.walker.map(|_| design.inclination_deg),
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
