//! The choice of stations as a p-median problem. A client is a stretch between two looks at a
//! target, or a drawn fire. Its loss under a network is the least of its losses with each station alone.
//!
//! With a client's stations ranked from best to worst, let stepₖ be how much worse the next rank is
//! than rank k. If yⱼ is 1 for a chosen station and 0 for another, the client loses its least, and
//!
//!   Σₖ stepₖ × max(0, 1 − Σ yⱼ over the first k ranks)
//!
//! more. This is convex in y, so each of its tangent planes is an L-shaped cut. Clients that rank
//! the stations alike are merged by adding their steps, and the ranks that tie with the worst have
//! no step and are left out.

use std::collections::HashMap;

use rayon::prelude::*;

use super::losses::{Columns, Losses};
use super::question::Objective;
use super::search::NetworkLoss;
use crate::coverage::probabilities;
use crate::coverage::{AlertSettings, Simulation, TargetLooks, Timetable};
use crate::monitor::Monitor;
use crate::stochastic::lshaped::{Cut, Recourse};
use crate::{Result, limits};

/// Neighbouring targets are seen on the same passes, so like clients are sought among so many.
const MERGED_TARGETS: usize = 32;
/// The clients are shared among so many cuts in each round. More take fewer rounds, but make each
/// master problem slower.
const MOST_PARTS: usize = 32;
/// A sum of choices this near 1 serves a client in full: the LP solver's rounding.
const SERVED: f64 = 1.0 - 1e-9;

/// One station in a client's ranking.
#[derive(Clone, Copy)]
#[repr(Rust, packed(2))]
struct Rank {
    station: u16,
    /// Single precision is off by 6 parts in 10⁸, which is less than the solver's own rounding.
    step: f32,
}

/// Every client's ranking, one after another.
pub(super) struct Clients {
    ranks: Vec<Rank>,
    /// Where each client's ranks begin, and then where the last one's end.
    offsets: Vec<usize>,
    /// The loss with every station.
    least_loss: f64,
    stations: usize,
}

/// The clients of a few targets, by their ranking.
#[derive(Default)]
struct Merged {
    /// Where each ranking's steps begin.
    offsets: HashMap<Box<[u16]>, usize>,
    steps: Vec<f64>,
    least_loss: f64,
    /// Each station's loss above the least, as the high bits, with its number in the low ones.
    keys: Vec<u64>,
    ranking: Vec<u16>,
}

impl Merged {
    /// Adds a client whose loss at each station is `weight` times its entry in `losses`.
    fn add(&mut self, losses: &[f64], weight: f64) {
        let (least, worst) = losses
            .iter()
            .fold((f64::INFINITY, 0.0), |(least, worst), loss| (loss.min(least), loss.max(worst)));
        self.least_loss += weight * least;
        let key = |(station, loss): (u64, &f64)| {
            u64::from(((loss - least) as f32).to_bits()) << 16 | station
        };
        self.keys.clear();
        self.keys.extend((0..).zip(losses).filter(|(_, loss)| **loss < worst).map(key));
        if self.keys.is_empty() {
            return;
        }
        self.keys.sort_unstable();
        self.ranking.clear();
        self.ranking.extend(self.keys.iter().map(|key| *key as u16));
        let offset = self.offsets.get(self.ranking.as_slice()).copied().unwrap_or_else(|| {
            let offset = self.steps.len();
            self.offsets.insert(self.ranking.as_slice().into(), offset);
            self.steps.resize(offset + self.ranking.len(), 0.0);
            offset
        });
        let excesses = self.keys.iter().map(|key| f32::from_bits((key >> 16) as u32));
        let next = excesses.clone().skip(1).chain([(worst - least) as f32]);
        for (step, (excess, next)) in self.steps[offset..].iter_mut().zip(excesses.zip(next)) {
            *step += weight * (f64::from(next) - f64::from(excess));
        }
    }

    fn into_clients(self, stations: usize) -> Clients {
        let mut rankings: Vec<_> = self.offsets.into_iter().collect();
        rankings.sort_unstable_by_key(|(_, offset)| *offset);
        let all = rankings.iter().flat_map(|(ranking, _)| ranking.iter()).zip(&self.steps);
        Clients {
            ranks: all
                .map(|(station, step)| Rank { station: *station, step: *step as f32 })
                .collect(),
            offsets: rankings.iter().map(|(_, offset)| *offset).chain([self.steps.len()]).collect(),
            least_loss: self.least_loss,
            stations,
        }
    }
}

impl Clients {
    /// The clients of a simulation, for these of its study's `stations`. Unless a network `may_be_empty`,
    /// no client loses more than with its worst station.
    pub fn new(
        simulation: &Simulation,
        stations: &[usize],
        may_be_empty: bool,
        objective: Objective,
        terms: &AlertSettings,
        monitor: &Monitor,
    ) -> Result<Self> {
        let count = stations.len();
        let fewer = "keep fewer with --provider or --forbid";
        limits::check("candidate stations", count as f64, u16::MAX.into(), fewer)?;
        let probabilities = probabilities(simulation.study)?;
        let timetables =
            simulation.contacts(stations, monitor, |contacts| Timetable::new(contacts, count))?;
        let (columns, width) = (Columns::Stations(timetables), count + usize::from(may_be_empty));
        let losses = Losses { simulation, columns, width, objective, terms };
        let work = |group: &[TargetLooks]| {
            let mut merged = Merged::default();
            for seen in group {
                losses.of_clients(seen, probabilities[seen.target], |losses, weight| {
                    merged.add(losses, weight)
                });
            }
            merged.into_clients(count)
        };
        let mut all = Merged::default().into_clients(count);
        let order = by_neighbourhood(simulation);
        simulation.stream(&order, MERGED_TARGETS, monitor, work, |more| all.append(more))?;
        Ok(all)
    }

    fn append(&mut self, more: Self) -> Result<()> {
        let shrink = "raise --grid-km, shorten the span, or keep fewer stations with --provider";
        let size = (self.ranks.len() + more.ranks.len()) as f64;
        limits::check("alert times by stretch and station", size, limits::ALERT_COSTS, shrink)?;
        self.offsets.extend(more.offsets[1..].iter().map(|offset| self.ranks.len() + offset));
        self.ranks.extend(more.ranks);
        self.least_loss += more.least_loss;
        Ok(())
    }

    fn rankings(&self, part: usize) -> impl Iterator<Item = &[Rank]> {
        let first = |part: usize| part * (self.offsets.len() - 1) / self.parts();
        self.offsets[first(part)..=first(part + 1)]
            .windows(2)
            .map(|ends| &self.ranks[ends[0]..ends[1]])
    }

    /// For each station, how much more the loss is at the `choices` y if that station fails.
    pub fn rise_without_each(&self, choices: &[f64]) -> Vec<f64> {
        let of_part = |part: usize| {
            let (mut rises, mut serving) = (vec![0.0; self.stations], Vec::new());
            for ranking in self.rankings(part) {
                let mut served = 0.0;
                serving.clear();
                for rank in ranking {
                    let station = usize::from(rank.station);
                    served += choices[station];
                    if served >= 1.0 + SERVED {
                        break;
                    }
                    serving.extend((choices[station] > 0.0).then_some(station));
                    for station in &serving {
                        let unserved =
                            (1.0 - served + choices[*station]).clamp(0.0, choices[*station]);
                        rises[*station] += f64::from(rank.step) * unserved;
                    }
                }
            }
            rises
        };
        let by_part: Vec<Vec<f64>> = (0..self.parts()).into_par_iter().map(of_part).collect();
        (0..self.stations).map(|station| by_part.iter().map(|rises| rises[station]).sum()).collect()
    }
}

impl NetworkLoss for Clients {
    fn stations(&self) -> usize {
        self.stations
    }

    fn least_loss(&self) -> f64 {
        self.least_loss
    }

    fn parts(&self) -> usize {
        (self.offsets.len() - 1).clamp(1, MOST_PARTS)
    }

    fn recourse(&self, choices: &[f64], scale: f64) -> Recourse {
        let of_part = |part: usize| {
            let mut cut = Cut { part: Some(part), constant: 0.0, slope: vec![0.0; self.stations] };
            for ranking in self.rankings(part) {
                let mut served = 0.0;
                let is_unserved = |rank: &&Rank| {
                    served += choices[usize::from(rank.station)];
                    served < SERVED
                };
                let unserved = ranking.iter().take_while(is_unserved).count();
                // Choosing a station saves all the steps from its rank to the one that serves.
                let mut saving = 0.0;
                for rank in ranking[..unserved].iter().rev() {
                    saving += scale * f64::from(rank.step);
                    cut.slope[usize::from(rank.station)] -= saving;
                }
                cut.constant += saving;
            }
            cut
        };
        let cuts: Vec<Cut> = (0..self.parts()).into_par_iter().map(of_part).collect();
        Recourse { cost: cuts.iter().map(|cut| cut.height(choices)).sum(), cuts }
    }

    fn excess(&self, network: &[usize]) -> f64 {
        let mut is_chosen = vec![false; self.stations];
        network.iter().for_each(|station| is_chosen[*station] = true);
        let of_client = |ranking: &[Rank]| -> f64 {
            let unserved = ranking.iter().take_while(|rank| !is_chosen[usize::from(rank.station)]);
            unserved.map(|rank| f64::from(rank.step)).sum()
        };
        let of_part = |part: usize| -> f64 { self.rankings(part).map(of_client).sum() };
        (0..self.parts()).into_par_iter().map(of_part).collect::<Vec<_>>().iter().sum()
    }
}

/// The targets that have any weight, in Morton's order: those near in it are near on the ground.
fn by_neighbourhood(simulation: &Simulation) -> Vec<usize> {
    let targets = simulation.study.targets();
    let mut order: Vec<usize> = (0..targets.len()).filter(|k| targets[*k].weight > 0.0).collect();
    order.sort_by_cached_key(|target| {
        let at = targets[*target].position();
        let [north, east] = [at.latitude_deg(), at.longitude_deg()]
            .map(|angle_deg| ((angle_deg + 180.0) / 360.0 * f64::from(u16::MAX)) as u32);
        (0..16).map(|bit| (north >> bit & 1 | (east >> bit & 1) << 1) << (2 * bit)).sum::<u32>()
    });
    order
}
