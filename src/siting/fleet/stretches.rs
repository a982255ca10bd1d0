//! An exact LP on the busiest stretches of a schedule, with all that is outside them kept.
//!
//! The LP is that of the segments, (5.9)–(5.15), on slices between the edges of the stretch's own
//! windows. Each satellite starts and ends the stretch with what the schedule has on board then.

use std::collections::BTreeMap;

use highs::{Col, HighsModelStatus, RowProblem};

use super::actions::keep_within_buffers;
use super::dispatch::{ROUNDING, Schedule};
use super::subproblem::Subproblem;
use crate::monitor::Stop;
use crate::siting::{Task, Totals};
use crate::stochastic::highs_ffi::{minimising, solve};
use crate::time::{ExactInterval, microseconds};

/// With a holding cost, longer slices are cut, since a satellite keeps one pace through a slice.
const LONGEST_TIMELY_SLICE_S: f64 = 40.0;
/// For volume, the longest wait in a stretch costs this share of a unit, which only breaks ties.
const TIE_BREAK_SHARE: f64 = 1e-4;

/// How much LP work a scenario may have.
#[derive(Clone, Copy)]
pub(super) struct WorkLimit {
    /// The most slices in one stretch, summed over the satellites that can act in them.
    pub size: usize,
    /// The most stretches. With 0, only a span that is one stretch is solved.
    pub stretches: usize,
}

/// A time in which a satellite can collect or download.
struct Opportunity {
    satellite: usize,
    time: ExactInterval,
    /// The station's place in the network, or `None` for the target.
    place: Option<usize>,
    rate: f64,
}

/// Improves `best`. If the whole span is one stretch, the LP also bounds its volume.
pub(super) fn improve(
    subproblem: Subproblem,
    work_limit: WorkLimit,
    best: &mut Schedule,
    stop: &Stop,
) {
    let chances = chances(subproblem);
    let edges_us = edges_us(&chances, subproblem.holding_cost > 0.0);
    // By edge: the slices before it, summed over the chances that cover them.
    let mut sizes = vec![0_i64; edges_us.len() + 1];
    for Opportunity { time, .. } in &chances {
        sizes[edges_us.partition_point(|edge| *edge <= time.start_us)] += 1;
        sizes[edges_us.partition_point(|edge| *edge <= time.end_us)] -= 1;
    }
    for _ in 0..2 {
        (1..sizes.len()).for_each(|index| sizes[index] += sizes[index - 1]);
    }
    sizes.truncate(edges_us.len());
    let (Some(&total), size) = (sizes.last(), work_limit.size as i64) else { return };
    if total <= size {
        return solve_stretch(subproblem, &chances, &edges_us, true, best, stop);
    }
    // Each overlaps the next by half, so that data can move across every edge.
    let edge_at = |before: i64| sizes.partition_point(|sum| *sum < before).min(sizes.len() - 1);
    let starts = (0..total - size / 2).step_by(work_limit.size / 2);
    let mut stretches: Vec<&[i64]> =
        starts.map(|from| &edges_us[edge_at(from)..=edge_at(from + size)]).collect();
    let busy_us = |edges: &[i64]| {
        let whole = ExactInterval::new(edges[0], edges[edges.len() - 1]);
        let downloads = best.tasks.iter().filter(|task| task.station.is_some());
        downloads
            .map(|task| task.time.overlap(whole))
            .map(|part| (part.end_us - part.start_us).max(0))
            .sum::<i64>()
    };
    if work_limit.stretches < stretches.len() {
        stretches.sort_by_cached_key(|edges| -busy_us(edges));
    }
    for edges in stretches.into_iter().take(work_limit.stretches).take_while(|_| !stop.is_due()) {
        solve_stretch(subproblem, &chances, edges, false, best, stop);
    }
}

/// By satellite. A contact before the satellite's first sighting is of no use.
fn chances(Subproblem { contacts, sightings, .. }: Subproblem) -> Vec<Opportunity> {
    let mut all = Vec::new();
    for (satellite, (downlinks, sightings)) in contacts.downlinks.iter().zip(sightings).enumerate()
    {
        let Some(first) = sightings.first() else { continue };
        let chance = |start_s, end_s, place, rate| Opportunity {
            satellite,
            time: ExactInterval::rounded(start_s, end_s),
            place,
            rate,
        };
        all.extend(sightings.iter().map(|one| chance(one.start_s, one.end_s, None, one.rate)));
        for (index, contact) in
            downlinks.contacts.iter().enumerate().filter(|(_, one)| one.end_s > first.start_s)
        {
            let in_view = downlinks.in_view(index).iter();
            all.extend(
                in_view
                    .map(|one| chance(contact.start_s, contact.end_s, Some(one.place), one.rate)),
            );
        }
    }
    all
}

fn edges_us(chances: &[Opportunity], is_timely: bool) -> Vec<i64> {
    let mut edges_us: Vec<i64> =
        chances.iter().flat_map(|one| [one.time.start_us, one.time.end_us]).collect();
    let step_us = microseconds(LONGEST_TIMELY_SLICE_S);
    for Opportunity { time, .. } in chances.iter().filter(|_| is_timely) {
        edges_us.extend(
            (time.start_us / step_us + 1..=(time.end_us - 1) / step_us).map(|step| step * step_us),
        );
    }
    edges_us.sort_unstable();
    edges_us.dedup();
    edges_us
}

/// The parts of `tasks` that lie in `time`.
fn within(tasks: &[Task], time: ExactInterval) -> impl Iterator<Item = Task> {
    tasks.iter().filter_map(move |task| {
        let part = task.time.overlap(time);
        (!part.is_empty()).then(|| Task {
            time: part,
            amount: task.amount * part.share_of(task.time),
            ..*task
        })
    })
}

/// Replaces the part of `best` between the first of the `edges_us` and the last, if that gains.
fn solve_stretch(
    subproblem: Subproblem,
    chances: &[Opportunity],
    edges_us: &[i64],
    is_whole: bool,
    best: &mut Schedule,
    stop: &Stop,
) {
    let [start_us, .., end_us] = *edges_us else { return };
    let (before, later) =
        (ExactInterval::new(0, start_us), ExactInterval::new(end_us, ExactInterval::ALWAYS.end_us));
    let mut held = vec![[0.0; 2]; subproblem.contacts.buffers.len()];
    within(&best.tasks, before).for_each(|task| held[task.satellite][0] += task.inflow());
    within(&best.tasks, later).for_each(|task| held[task.satellite][1] -= task.inflow());
    let whole = ExactInterval::new(start_us, end_us);
    let schedule_at = |holding_cost: f64| {
        Program::new(subproblem, chances, edges_us, &held, holding_cost).solve(stop)
    };
    let tie_break = TIE_BREAK_SHARE / whole.duration_s();
    let Some(inside) = schedule_at(if subproblem.holding_cost > 0.0 {
        subproblem.holding_cost
    } else {
        tie_break
    }) else {
        return;
    };
    let mut tasks: Vec<Task> =
        within(&best.tasks, before).chain(inside).chain(within(&best.tasks, later)).collect();
    tasks.sort_by_key(|task| (task.satellite, task.time.start_us));
    keep_within_buffers(&mut tasks, subproblem.contacts.buffers);
    let value = Totals::of(&tasks).value(subproblem.holding_cost);
    if value > best.value {
        (best.value, best.tasks) = (value, tasks);
    }
    if is_whole && subproblem.holding_cost == 0.0 && best.bound > best.value * (1.0 + ROUNDING) {
        let most = schedule_at(0.0).map_or(f64::INFINITY, |tasks| Totals::of(&tasks).download);
        best.bound = best.bound.min(most).max(best.value);
    }
}

/// A stretch's LP, with each column's task at full share.
struct Program {
    lp: RowProblem,
    shares: Vec<(Col, Task)>,
}

impl Program {
    /// `held` is by satellite: what it has on board at the stretch's start and at its end.
    fn new(
        subproblem: Subproblem,
        chances: &[Opportunity],
        edges_us: &[i64],
        held: &[[f64; 2]],
        holding_cost: f64,
    ) -> Self {
        let (contacts, origin_s) = (subproblem.contacts, edges_us[0] as f64 / 1e6);
        let (mut lp, mut shares) = (RowProblem::default(), Vec::new());
        let mut users: BTreeMap<(usize, usize), Vec<(Col, f64)>> = BTreeMap::new();
        for own in chances.chunk_by(|a, b| a.satellite == b.satellite) {
            let satellite = own[0].satellite;
            let mut parts: Vec<(usize, &Opportunity)> = Vec::new();
            for chance in own {
                let first = edges_us.partition_point(|edge| *edge < chance.time.start_us);
                let past = edges_us.partition_point(|edge| *edge <= chance.time.end_us).max(1) - 1;
                parts.extend((first..past).map(|slice| (slice, chance)));
            }
            parts.sort_by_key(|(slice, _)| *slice);
            let buffer = contacts.buffers[satellite];
            let [at_start, at_end] = held[satellite].map(|amount| amount.clamp(0.0, buffer));
            let mut stored = vec![(lp.add_column(0.0, at_start..=at_start), 1.0)];
            let mut slices = parts.chunk_by(|a, b| a.0 == b.0).peekable();
            while let Some(together) = slices.next() {
                let slice = together[0].0;
                let time = ExactInterval::new(edges_us[slice], edges_us[slice + 1]);
                let ageing = holding_cost * (time.middle_s() - origin_s);
                let mut busy = Vec::new();
                for (_, Opportunity { place, rate, .. }) in together {
                    let station = place.map(|place| contacts.stations[place]);
                    let task = Task {
                        satellite,
                        time,
                        station,
                        share: 1.0,
                        amount: rate * time.duration_s(),
                    };
                    let worth = if place.is_some() { 1.0 - ageing } else { ageing };
                    // In seconds, so that the shortest slices are not lost in the tolerances.
                    let column = lp.add_column(-worth * rate, 0.0..=time.duration_s());
                    stored.push((column, task.inflow() / time.duration_s()));
                    busy.push((column, 1.0));
                    shares.push((column, task));
                    place.iter().for_each(|place| {
                        users.entry((slice, *place)).or_default().push((column, 1.0))
                    });
                }
                if busy.len() > 1 {
                    lp.add_row(..=time.duration_s(), busy);
                }
                // While it can only collect, or only download, its buffer moves one way.
                let kind = |parts: &[(usize, &Opportunity)]| {
                    [true, false]
                        .map(|kind| parts.iter().any(|(_, one)| one.place.is_some() == kind))
                };
                let is_one_way = kind(together) != [true, true];
                if is_one_way && slices.peek().is_some_and(|next| kind(next) == kind(together)) {
                    continue;
                }
                let allowed = if slices.peek().is_some() { 0.0..=buffer } else { at_end..=at_end };
                let level = lp.add_column(0.0, allowed);
                stored.push((level, -1.0));
                lp.add_row(0.0..=0.0, std::mem::replace(&mut stored, vec![(level, 1.0)]));
            }
        }
        for ((slice, place), users) in users {
            if let Some(antennas) = contacts.antennas[place].filter(|count| *count < users.len()) {
                lp.add_row(
                    ..=antennas as f64 * (edges_us[slice + 1] - edges_us[slice]) as f64 / 1e6,
                    users,
                );
            }
        }
        Self { lp, shares }
    }

    /// It is `None` if the solver fails or is stopped, and the schedule then stays as it is.
    fn solve(self, stop: &Stop) -> Option<Vec<Task>> {
        let solved = solve(minimising(self.lp).ok()?, stop).ok()?;
        let values =
            (solved.status() == HighsModelStatus::Optimal).then(|| solved.get_solution())?;
        let task = |(column, task): &(Col, Task)| {
            task.scaled((values[*column] / task.time.duration_s()).min(1.0))
        };
        Some(self.shares.iter().map(task).filter(|task| task.share > 1e-12).collect())
    }
}
