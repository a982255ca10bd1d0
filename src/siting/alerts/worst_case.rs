//! A network's loss under the worst single failure.
//!
//! The loss under each failure is convex in the choices y, so the greatest of them is too, and a
//! tangent plane of any one is a cut on the whole.

use super::clients::Clients;
use super::search::NetworkLoss;
use crate::stochastic::lshaped::{Cut, Recourse};

/// The cuts of so many failures are added in each round, the worst first.
const FAILURES_EACH_ROUND: usize = 3;

/// The sum of some `recourse`'s cuts, as one.
fn whole(recourse: Recourse, stations: usize) -> Cut {
    let mut whole = Cut { part: Some(0), constant: 0.0, slope: vec![0.0; stations] };
    for cut in recourse.cuts {
        whole.constant += cut.constant;
        whole.slope.iter_mut().zip(cut.slope).for_each(|(sum, slope)| *sum += slope);
    }
    whole
}

fn greatest(cuts: Vec<Cut>, choices: &[f64]) -> Recourse {
    Recourse { cost: cuts.iter().map(|cut| cut.height(choices)).fold(0.0, f64::max), cuts }
}

/// The clients that are left by each of some satellites' failures.
pub(super) struct SatelliteFailures<'a>(pub &'a [Clients]);

impl NetworkLoss for SatelliteFailures<'_> {
    fn stations(&self) -> usize {
        self.0[0].stations()
    }

    fn least_loss(&self) -> f64 {
        self.0.iter().map(Clients::least_loss).fold(0.0, f64::max)
    }

    fn parts(&self) -> usize {
        1
    }

    fn recourse(&self, choices: &[f64], scale: f64) -> Recourse {
        let cut = |clients: &Clients| {
            let mut cut = whole(clients.recourse(choices, scale), self.stations());
            cut.constant -= scale * (self.least_loss() - clients.least_loss());
            cut
        };
        greatest(self.0.iter().map(cut).collect(), choices)
    }

    fn excess(&self, network: &[usize]) -> f64 {
        let loss = |clients: &Clients| clients.least_loss() + clients.excess(network);
        self.0.iter().map(loss).fold(0.0, f64::max) - self.least_loss()
    }
}

/// For networks of at most `count` stations. The clients must allow for an empty network.
pub(super) struct StationFailures<'a> {
    pub clients: &'a Clients,
    pub count: usize,
}

impl StationFailures<'_> {
    /// The worst of c failures is at least their mean. A step that one station saves is then paid
    /// in 1/c of them, and one that two save in none. With L(y) the loss when nothing fails, the
    /// mean is (1 − 2/c) L(y) + (2/c) L(y/2). Unlike the cut of any one station's failure, this
    /// cannot be dodged by choosing a little of many stations.
    fn mean_cut(&self, choices: &[f64], scale: f64) -> Cut {
        let twice = 2.0 / self.count.max(2) as f64;
        let halves: Vec<f64> = choices.iter().map(|choice| 0.5 * choice).collect();
        let mut of_halves = self.clients.recourse(&halves, scale * twice);
        for cut in &mut of_halves.cuts {
            cut.slope.iter_mut().for_each(|slope| *slope *= 0.5);
        }
        of_halves.cuts.extend(self.clients.recourse(choices, scale * (1.0 - twice)).cuts);
        whole(of_halves, self.stations())
    }
}

impl NetworkLoss for StationFailures<'_> {
    fn stations(&self) -> usize {
        self.clients.stations()
    }

    fn least_loss(&self) -> f64 {
        self.clients.least_loss()
    }

    fn parts(&self) -> usize {
        1
    }

    fn recourse(&self, choices: &[f64], scale: f64) -> Recourse {
        let rises = self.clients.rise_without_each(choices);
        let mut worst_first: Vec<usize> =
            (0..choices.len()).filter(|k| choices[*k] > 0.0).collect();
        worst_first.sort_by(|a, b| rises[*b].total_cmp(&rises[*a]));
        let without = |station: &usize| {
            let mut left = choices.to_vec();
            left[*station] = 0.0;
            let mut cut = whole(self.clients.recourse(&left, scale), self.stations());
            cut.slope[*station] = 0.0;
            cut
        };
        let of_worst = worst_first.iter().take(FAILURES_EACH_ROUND).map(without);
        greatest(of_worst.chain([self.mean_cut(choices, scale)]).collect(), choices)
    }

    fn excess(&self, network: &[usize]) -> f64 {
        let choices: Vec<f64> =
            (0..self.stations()).map(|k| f64::from(network.contains(&k))).collect();
        self.clients.excess(network)
            + self.clients.rise_without_each(&choices).into_iter().fold(0.0, f64::max)
    }
}
