//! From the recursion's decisions to what a satellite does, and from that to a schedule.

use super::lots::Decision;
use crate::siting::Task;
use crate::time::ExactInterval;

/// Orders units of equal worth by their age. A smaller one would leave the schedule's times, which
/// come from differences of prices, more than 0.1 µs off.
pub(super) const TIE_BREAK: f64 = 1e-9;

/// A part of one satellite's plan.
#[derive(Clone, Copy)]
pub(super) struct Action {
    pub start_s: f64,
    pub end_s: f64,
    /// The place of the station that it downloads to, or `None` while it collects.
    pub place: Option<usize>,
    pub rate: f64,
    /// Of the time.
    pub share: f64,
}

impl Action {
    pub fn amount(&self) -> f64 {
        self.share * self.rate * (self.end_s - self.start_s)
    }

    /// Unless it is too short to have a time of its own. `station` gives that of its place.
    pub fn task(&self, satellite: usize, station: impl Fn(usize) -> usize) -> Option<Task> {
        let time = ExactInterval::rounded(self.start_s, self.end_s);
        let (station, share, amount) = (self.place.map(station), self.share, self.amount());
        (!time.is_empty()).then_some(Task { satellite, time, station, share, amount })
    }
}

/// Adds a decision's actions, the last first.
///
/// An antenna is booked whole. So where it is shared, passing data straight through becomes turns
/// of collecting and then downloading, each pair at most `turn_s` long and within the `buffer`.
#[inline(always)]
pub(super) fn add_actions_backwards(
    actions: &mut Vec<Action>,
    decision: Decision,
    turn_s: Option<f64>,
    buffer: f64,
) {
    let Decision { stage, download_until_s, collect_from_s } = decision;
    let collect = |start_s, end_s, share| Action {
        start_s,
        end_s,
        place: None,
        rate: stage.collection_rate,
        share,
    };
    let place = Some(stage.offer.place);
    let download =
        |start_s, end_s, share| Action { start_s, end_s, place, rate: stage.offer.rate, share };
    let mut add = |action: Action| match actions.last_mut() {
        _ if action.start_s >= action.end_s || action.rate == 0.0 => {}
        Some(later)
            if later.start_s == action.end_s
                && later.place == action.place
                && later.rate == action.rate
                && later.share.min(action.share) == 1.0 =>
        {
            later.start_s = action.start_s;
        }
        _ => actions.push(action),
    };
    add(collect(collect_from_s, stage.end_s, 1.0));
    let (share, passing_s) = (decision.passing_share(), collect_from_s - download_until_s);
    if share > 0.0 && passing_s > 0.0 {
        let sent = share * stage.offer.rate * passing_s;
        // With a tiny buffer, endless turns would gain nothing over holding the antenna throughout.
        let turns = turn_s.map(|turn_s| (passing_s / turn_s).max(sent / buffer).ceil());
        match turns.filter(|turns| *turns <= passing_s.max(1.0)) {
            Some(turns) => {
                let edge = |turn: f64| download_until_s + passing_s * turn / turns;
                let mut end_s = collect_from_s;
                for turn in (0..turns as usize).rev().map(|turn| turn as f64) {
                    let switch_s = edge(turn + 1.0 - share).min(end_s);
                    add(download(switch_s, end_s, 1.0));
                    end_s = edge(turn);
                    add(collect(end_s, switch_s, 1.0));
                }
            }
            None => {
                add(download(download_until_s, collect_from_s, share));
                add(collect(download_until_s, collect_from_s, 1.0 - share));
            }
        }
    }
    add(download(stage.start_s, download_until_s, 1.0));
}

/// Trims what rounding has left past a full or an empty buffer, so that the value is truly earned.
pub(super) fn keep_within_buffers(tasks: &mut [Task], buffers: &[f64]) {
    for of_satellite in tasks.chunk_by_mut(|a, b| a.satellite == b.satellite) {
        let buffer = buffers[of_satellite[0].satellite];
        let mut held = 0.0;
        for together in of_satellite.chunk_by_mut(|a, b| a.time == b.time) {
            let after = held + together.iter().map(Task::inflow).sum::<f64>();
            held = after.clamp(0.0, buffer);
            let is_at_fault = |task: &&mut Task| task.station.is_some() == (after < held);
            if let Some(task) = together.iter_mut().find(is_at_fault) {
                task.amount = (task.amount - (after - held).abs()).max(0.0);
            }
        }
    }
}
