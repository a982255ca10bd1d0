//! A close upper bound on the timely value, whose cost does not grow with the scenarios.
//!
//! Each collection window is given a buffer and the antennas to itself. Windows of like size that
//! end at like times are then priced as one, which by duality can only raise their value.

use std::collections::BTreeMap;

use super::appraise::Tangent;
use super::model::{Model, middle_s, windows};

/// Windows share a pool if they end in one segment and agree to within this in end and length.
const GRAIN_S: f64 = 60.0;
/// With fewer windows than this, the exact recursion is fast enough.
const WORTHWHILE_WINDOWS: usize = 10_000;

/// Weighted sums over a pool's windows while it fills, and weighted means after.
#[derive(Clone, Copy, Default)]
struct Pool {
    weight: f64,
    amount: f64,
    /// Amount × the time of collection.
    moment: f64,
    end: f64,
    earliest: f64,
    latest: f64,
}

/// (start, end, units a second)
type Contact = (f64, f64, f64);

/// One satellite at one phase.
#[derive(Default)]
struct Lane {
    /// By mean end.
    pools: Vec<Pool>,
    /// By station.
    contacts: Vec<Vec<Contact>>,
}

pub(super) struct Pooled {
    lanes: Vec<Lane>,
    tilt: f64,
    /// The lowest collection rate over the highest download rate.
    rate_ratio: f64,
    /// Covers the spread of the ends within each pool.
    allowance: f64,
}

impl Pooled {
    pub fn if_worthwhile(model: &Model, tangent: &Tangent) -> Option<Self> {
        let lanes = tangent.weights.iter().flat_map(|(scenario, _)| &model.slices[*scenario]);
        let many = || lanes.flat_map(|slices| windows(slices)).nth(WORTHWHILE_WINDOWS).is_some();
        (tangent.tilt > 0.0 && many()).then(|| Self::new(model, tangent))?
    }

    /// `None` if some window is too long for the bound to hold.
    pub fn new(model: &Model, tangent: &Tangent) -> Option<Self> {
        let fleet = model.coefficients.satellites.len();
        let mut lanes = contact_lanes(model);
        let contacts = lanes.iter().flat_map(|lane| lane.contacts.iter().flatten());
        let top_rate = contacts.map(|contact| contact.2).fold(1e-300, f64::max);
        let mut least_rate = f64::INFINITY;
        let mut pools = BTreeMap::<_, (Pool, f64)>::new();
        for &(scenario, weight) in tangent.weights.iter().filter(|(_, weight)| *weight > 0.0) {
            for (satellite, slices) in model.slices[scenario].iter().enumerate() {
                let lane = model.coefficients.scenarios[scenario].phase * fleet + satellite;
                for window in windows(slices) {
                    let last = window[window.len() - 1];
                    let (start, end) = (window[0].start_us as f64 / 1e6, last.end_us as f64 / 1e6);
                    let grains = [end, end - start].map(|seconds| (seconds / GRAIN_S) as i64);
                    let first = (Pool { earliest: start, ..Pool::default() }, 0.0);
                    let (pool, squares) =
                        pools.entry((lane, last.segment, grains)).or_insert(first);
                    for slice in window {
                        let seconds = (slice.end_us - slice.start_us) as f64 / 1e6;
                        least_rate = least_rate.min(slice.amount / seconds);
                        pool.amount += weight * slice.amount;
                        pool.moment +=
                            weight * slice.amount * middle_s(slice.start_us, slice.end_us);
                    }
                    // Welford's update of the mean and the sum of squares.
                    let offset = end - pool.end;
                    pool.weight += weight;
                    pool.end += offset * (weight / pool.weight);
                    *squares += weight * offset * (end - pool.end);
                    (pool.earliest, pool.latest) = (pool.earliest.min(start), pool.latest.max(end));
                }
            }
        }
        let mut allowance = 0.0;
        for ((lane, ..), (pool, squares)) in pools {
            if (pool.latest - pool.earliest) * tangent.tilt > 0.25 {
                return None;
            }
            allowance += 0.5 * squares * top_rate * tangent.tilt;
            let (amount, moment) = (pool.amount / pool.weight, pool.moment / pool.weight);
            lanes[lane].pools.push(Pool { amount, moment, ..pool });
        }
        lanes.iter_mut().for_each(|lane| lane.pools.sort_by(|a, b| a.end.total_cmp(&b.end)));
        Some(Self { lanes, tilt: tangent.tilt, rate_ratio: least_rate / top_rate, allowance })
    }

    pub fn value(&self, network: &[usize]) -> f64 {
        let mut total = self.allowance;
        // Data that must wait longer than this is worth less than downloading during the window.
        let patience = self.rate_ratio / (1.0 + self.rate_ratio) / self.tilt;
        for lane in &self.lanes {
            let all =
                best_contacts(network.iter().flat_map(|j| &lane.contacts[*j]).copied().collect());
            let mut ahead = &all[..];
            for pool in &lane.pools {
                while ahead.first().is_some_and(|contact| contact.1 <= pool.end) {
                    ahead = &ahead[1..];
                }
                let knee = pool.earliest + patience;
                let (mut finish, mut waiting) =
                    send(ahead, pool.end, pool.amount, knee.max(pool.end));
                if finish >= knee {
                    let during = |&(from, to, rate): &Contact| {
                        rate * (to.min(pool.latest) - from.max(pool.earliest)).max(0.0)
                    };
                    let first = all.partition_point(|contact| contact.1 <= pool.earliest);
                    let overlapping = all[first..].iter().take_while(|c| c.0 < pool.latest);
                    let spared = overlapping.map(during).sum::<f64>() * (1.0 + self.rate_ratio);
                    let worthless = pool.earliest + 1.0 / self.tilt;
                    finish = finish.max(send(ahead, pool.end, pool.amount - spared, worthless).0);
                    waiting =
                        send(ahead, pool.end, f64::INFINITY, finish).1 + spared * (finish - knee);
                }
                let age = pool.amount * finish - pool.moment - waiting;
                total += pool.weight * (pool.amount - self.tilt * age);
            }
        }
        total
    }
}

/// Sends `amount` from `start` on, until `limit` at most. Gives the time of finishing, and the
/// sum over what was sent of how long before that it went.
#[inline(always)]
fn send(contacts: &[Contact], start: f64, amount: f64, limit: f64) -> (f64, f64) {
    if amount <= 0.0 {
        return (start, 0.0);
    }
    let (mut sent, mut moment, mut finish) = (0.0, 0.0, limit);
    for &(from, to, rate) in contacts.iter().take_while(|contact| contact.0 < limit) {
        let from = from.max(start);
        let enough = from + (amount - sent) / rate;
        let to = to.min(limit).min(enough);
        sent += rate * (to - from);
        moment += rate * (to - from) * 0.5 * (from + to);
        if to == enough {
            finish = to;
            break;
        }
    }
    (finish, sent * finish - moment)
}

/// The highest rate at each time, as disjoint contacts in order.
fn best_contacts(contacts: Vec<Contact>) -> Vec<Contact> {
    let mut edges: Vec<f64> = contacts.iter().flat_map(|contact| [contact.0, contact.1]).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let mut rates = vec![0.0_f64; edges.len()];
    for (from, to, rate) in contacts {
        let first = edges.partition_point(|edge| *edge < from);
        for index in (first..).take_while(|index| edges[*index] < to) {
            rates[index] = rates[index].max(rate);
        }
    }
    let mut best = Vec::new();
    edges
        .windows(2)
        .zip(rates)
        .for_each(|(pair, rate)| extend(&mut best, (pair[0], pair[1], rate)));
    best
}

fn extend(contacts: &mut Vec<Contact>, (from, to, rate): Contact) {
    match contacts.last_mut() {
        Some(last) if last.1 == from && (last.2 - rate).abs() <= 1e-12 * rate => last.1 = to,
        _ if rate > 0.0 => contacts.push((from, to, rate)),
        _ => {}
    }
}

/// A lane for each phase and satellite, with its contacts and no pools yet.
fn contact_lanes(model: &Model) -> Vec<Lane> {
    let coefficients = model.coefficients;
    let mut lanes = Vec::new();
    for timeline in &coefficients.phases {
        let first = lanes.len();
        let contacts = || vec![Vec::new(); coefficients.stations.len()];
        let empty = || Lane { pools: Vec::new(), contacts: contacts() };
        lanes.resize_with(first + coefficients.satellites.len(), empty);
        for link in &timeline.links {
            let edge = |k: usize| timeline.edges_us[link.segment + k] as f64 / 1e6;
            let contact = (edge(0), edge(1), link.capacity / timeline.length_s(link.segment));
            extend(&mut lanes[first + link.satellite].contacts[link.station], contact);
        }
    }
    lanes
}
