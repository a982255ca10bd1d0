//! A close upper bound on the timely value, whose cost does not grow with the scenarios.
//!
//! Each collection window is given a buffer and the antennas to itself. Windows of like size that
//! end at like times are then priced as one, which by duality can only raise their value.

use std::collections::BTreeMap;

use super::evaluator::WeightedSum;
use super::model::{Model, Slice, windows};
use super::network::Network;

/// Windows share a pool if they end in one segment and agree to within this in end and length.
/// A minute is little against the hours over which data loses its value.
const GRAIN_S: f64 = 60.0;
/// With fewer windows than this, the exact recursion is fast enough.
const WORTHWHILE_WINDOWS: usize = 4_000;
/// The bound takes a pool's data to be worth sending throughout the pool. So a pool may last no
/// more than this share of the horizon.
const LONGEST_POOL_SHARE: f64 = 0.25;

/// Weighted sums over a pool's windows while it fills, and weighted means after.
#[derive(Clone, Copy, Default)]
struct Pool {
    weight: f64,
    amount: f64,
    /// Amount × the time of collection.
    moment: f64,
    /// The mean end, all along.
    end_s: f64,
    /// Σ weight × (end − mean end)².
    end_scatter: f64,
    earliest_s: f64,
    latest_s: f64,
}

impl Pool {
    fn add(&mut self, weight: f64, window: &[Slice]) {
        let start_s = window[0].time.start_s();
        let end_s = window[window.len() - 1].time.end_s();
        for slice in window {
            self.amount += weight * slice.amount;
            self.moment += weight * slice.amount * slice.time.middle_s();
        }
        // Welford's update of the mean and the sum of squares.
        let offset = end_s - self.end_s;
        self.weight += weight;
        self.end_s += offset * (weight / self.weight);
        self.end_scatter += weight * offset * (end_s - self.end_s);
        self.earliest_s = self.earliest_s.min(start_s);
        self.latest_s = self.latest_s.max(end_s);
    }
}

/// What the windows of one pool have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PoolKey {
    timeline: usize,
    last_segment: usize,
    end_grains: i64,
    length_grains: i64,
}

#[derive(Clone, Copy)]
struct Contact {
    start_s: f64,
    end_s: f64,
    /// Units a second.
    rate: f64,
}

/// One satellite at one phase.
struct SatelliteTimeline {
    /// By mean end.
    pools: Vec<Pool>,
    /// By station.
    contacts: Vec<Vec<Contact>>,
}

pub(super) struct Pooled {
    timelines: Vec<SatelliteTimeline>,
    holding_cost: f64,
    /// The lowest collection rate over the highest download rate.
    rate_ratio: f64,
    /// Covers the spread of the ends within each pool.
    allowance: f64,
}

impl Pooled {
    pub fn if_worthwhile(model: &Model, sum: &WeightedSum) -> Option<Self> {
        let slices = sum.scenarios.iter().flat_map(|term| &model.slices[term.scenario]);
        let mut all_windows = slices.flat_map(|slices| windows(slices));
        if sum.holding_cost > 0.0 && all_windows.nth(WORTHWHILE_WINDOWS).is_some() {
            return Self::new(model, sum);
        }
        None
    }

    /// `None` if some window is too long for the bound to hold.
    pub fn new(model: &Model, sum: &WeightedSum) -> Option<Self> {
        let fleet = model.coefficients.satellites.len();
        let holding_cost = sum.holding_cost;
        let mut timelines = timelines_without_pools(model);
        let contacts = timelines.iter().flat_map(|timeline| timeline.contacts.iter().flatten());
        let top_rate = contacts.map(|contact| contact.rate).fold(1e-300, f64::max);
        let mut least_rate = f64::INFINITY;
        let mut pools = BTreeMap::<PoolKey, Pool>::new();
        for term in sum.scenarios.iter().filter(|term| term.weight > 0.0) {
            let phase = model.coefficients.scenarios[term.scenario].phase;
            for (satellite, slices) in model.slices[term.scenario].iter().enumerate() {
                for window in windows(slices) {
                    let last = window[window.len() - 1];
                    let (start_s, end_s) = (window[0].time.start_s(), last.time.end_s());
                    let key = PoolKey {
                        timeline: phase * fleet + satellite,
                        last_segment: last.segment,
                        end_grains: (end_s / GRAIN_S) as i64,
                        length_grains: ((end_s - start_s) / GRAIN_S) as i64,
                    };
                    let empty = Pool { earliest_s: start_s, ..Pool::default() };
                    pools.entry(key).or_insert(empty).add(term.weight, window);
                    let rates = window.iter().map(|slice| slice.amount / slice.time.duration_s());
                    least_rate = rates.fold(least_rate, f64::min);
                }
            }
        }
        let mut allowance = 0.0;
        for (key, mut pool) in pools {
            if (pool.latest_s - pool.earliest_s) * holding_cost > LONGEST_POOL_SHARE {
                return None;
            }
            allowance += 0.5 * pool.end_scatter * top_rate * holding_cost;
            pool.amount /= pool.weight;
            pool.moment /= pool.weight;
            timelines[key.timeline].pools.push(pool);
        }
        for timeline in &mut timelines {
            timeline.pools.sort_by(|a, b| a.end_s.total_cmp(&b.end_s));
        }
        Some(Self { timelines, holding_cost, rate_ratio: least_rate / top_rate, allowance })
    }

    pub fn value(&self, network: &Network) -> f64 {
        let mut total = self.allowance;
        // Data that must wait longer than this is worth less than downloading during the window.
        let longest_wait_s = self.rate_ratio / (1.0 + self.rate_ratio) / self.holding_cost;
        for timeline in &self.timelines {
            let open = network.stations().flat_map(|station| &timeline.contacts[station]);
            let contacts = best_contacts(open.copied().collect());
            let mut later = &contacts[..];
            for pool in &timeline.pools {
                while later.first().is_some_and(|contact| contact.end_s <= pool.end_s) {
                    later = &later[1..];
                }
                let break_even_s = pool.earliest_s + longest_wait_s;
                let mut sent = send(later, pool.end_s, pool.amount, break_even_s.max(pool.end_s));
                if sent.finish_s >= break_even_s {
                    let spared = capacity_during(&contacts, pool) * (1.0 + self.rate_ratio);
                    let worthless_s = pool.earliest_s + 1.0 / self.holding_cost;
                    let rest = send(later, pool.end_s, pool.amount - spared, worthless_s);
                    let finish_s = sent.finish_s.max(rest.finish_s);
                    let earliness = send(later, pool.end_s, f64::INFINITY, finish_s).earliness
                        + spared * (finish_s - break_even_s);
                    sent = Sent { finish_s, earliness };
                }
                let holding = pool.amount * sent.finish_s - pool.moment - sent.earliness;
                total += pool.weight * (pool.amount - self.holding_cost * holding);
            }
        }
        total
    }
}

struct Sent {
    finish_s: f64,
    /// The sum, over what was sent, of how long before the finish it went.
    earliness: f64,
}

/// Sends `amount` from `start_s` on, until `limit_s` at most.
#[inline(always)]
fn send(contacts: &[Contact], start_s: f64, amount: f64, limit_s: f64) -> Sent {
    if amount <= 0.0 {
        return Sent { finish_s: start_s, earliness: 0.0 };
    }
    let mut sent = 0.0;
    let mut moment = 0.0;
    let mut finish_s = limit_s;
    for contact in contacts.iter().take_while(|contact| contact.start_s < limit_s) {
        let from = contact.start_s.max(start_s);
        let enough = from + (amount - sent) / contact.rate;
        let to = contact.end_s.min(limit_s).min(enough);
        sent += contact.rate * (to - from);
        moment += contact.rate * (to - from) * 0.5 * (from + to);
        if to == enough {
            finish_s = to;
            break;
        }
    }
    Sent { finish_s, earliness: sent * finish_s - moment }
}

/// What could be sent while any window of the pool is open.
fn capacity_during(contacts: &[Contact], pool: &Pool) -> f64 {
    let first = contacts.partition_point(|contact| contact.end_s <= pool.earliest_s);
    let overlapping =
        contacts[first..].iter().take_while(|contact| contact.start_s < pool.latest_s);
    let capacity = |contact: &Contact| {
        let overlap_s = contact.end_s.min(pool.latest_s) - contact.start_s.max(pool.earliest_s);
        contact.rate * overlap_s.max(0.0)
    };
    overlapping.map(capacity).sum()
}

/// The highest rate at each time, as disjoint contacts in order.
fn best_contacts(contacts: Vec<Contact>) -> Vec<Contact> {
    let mut edges: Vec<f64> =
        contacts.iter().flat_map(|contact| [contact.start_s, contact.end_s]).collect();
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    let mut rates = vec![0.0_f64; edges.len()];
    for contact in contacts {
        let first = edges.partition_point(|edge| *edge < contact.start_s);
        for index in (first..).take_while(|index| edges[*index] < contact.end_s) {
            rates[index] = rates[index].max(contact.rate);
        }
    }
    let mut best = Vec::new();
    for (pair, rate) in edges.windows(2).zip(rates) {
        append(&mut best, Contact { start_s: pair[0], end_s: pair[1], rate });
    }
    best
}

/// Adds a contact, joined to the last if that goes on at the same rate but for rounding.
fn append(contacts: &mut Vec<Contact>, next: Contact) {
    let continues = |last: &Contact| {
        last.end_s == next.start_s && (last.rate - next.rate).abs() <= 1e-12 * next.rate
    };
    match contacts.last_mut() {
        Some(last) if continues(last) => last.end_s = next.end_s,
        _ if next.rate > 0.0 => contacts.push(next),
        _ => {}
    }
}

/// By phase and then satellite.
fn timelines_without_pools(model: &Model) -> Vec<SatelliteTimeline> {
    let coefficients = model.coefficients;
    let empty = || SatelliteTimeline {
        pools: Vec::new(),
        contacts: vec![Vec::new(); coefficients.stations.len()],
    };
    let mut timelines = Vec::new();
    for phase in &coefficients.phases {
        let first = timelines.len();
        timelines.resize_with(first + coefficients.satellites.len(), empty);
        for link in &phase.links {
            let time = phase.interval(link.segment);
            let rate = link.capacity / time.duration_s();
            let contacts = &mut timelines[first + link.satellite].contacts[link.station];
            append(contacts, Contact { start_s: time.start_s(), end_s: time.end_s(), rate });
        }
    }
    timelines
}
