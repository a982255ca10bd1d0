//! The siting model's master problem and cuts, for the L-shaped method.

use good_lp::{Expression, Solution, Variable, variable};

use super::appraise::Appraiser;
use super::program::Gate;
use super::relaxation::Relaxation;
use super::space::Space;
use crate::Result;
use crate::stochastic::lshaped::{self, Cut, Master, Stopping};
use crate::stochastic::milp::{Milp, Point, Verdict};

/// The binary g of each free station, within the count and the budget, (5.16) and (5.17).
pub(super) struct FirstStage<'a> {
    space: &'a Space<'a>,
    pub chosen: Vec<Variable>,
}

impl<'a> FirstStage<'a> {
    pub fn add(milp: &mut Milp, space: &'a Space) -> Self {
        let stage = Self {
            space,
            chosen: milp.variables.add_vector(variable().binary(), space.free.len()),
        };
        let room = (space.count - space.required.len()).min(space.free.len());
        milp.constraints.push(stage.chosen.iter().sum::<Expression>().leq(room as f64));
        if space.budget.is_finite() {
            milp.constraints.push(stage.spending().leq(space.change(&space.required)));
        }
        stage
    }

    /// The cost of the chosen free stations.
    pub fn spending(&self) -> Expression {
        self.chosen.iter().zip(&self.space.free).map(|(g, j)| self.space.price(*j) * *g).sum()
    }

    pub fn gates(&self) -> Vec<Gate> {
        let mut gates = vec![Gate::Closed; self.space.model.coefficients.stations.len()];
        self.space.required.iter().for_each(|station| gates[*station] = Gate::Open);
        self.space.free.iter().zip(&self.chosen).for_each(|(j, g)| gates[*j] = Gate::Chosen(*g));
        gates
    }

    pub fn point(&self, solution: &Point) -> Vec<f64> {
        self.chosen.iter().map(|g| solution.value(*g).round()).collect()
    }
}

/// The network of a first-stage point.
pub(super) fn network_at(space: &Space, point: &[f64]) -> Vec<usize> {
    let chosen = space.free.iter().zip(point).filter(|(_, g)| **g > 0.5).map(|(j, _)| j);
    let mut network: Vec<usize> = chosen.chain(&space.required).copied().collect();
    network.sort_unstable();
    network
}

/// Works in shares of the ceiling, so that the solver's tolerances suit any unit of data.
struct NetworkMaster<'a> {
    milp: Milp,
    first: FirstStage<'a>,
    share: Variable,
    ceiling: f64,
    appraiser: &'a Appraiser<'a>,
}

impl Master for NetworkMaster<'_> {
    fn add(&mut self, cut: Cut) -> Result<()> {
        let slope: Expression =
            cut.slope.iter().zip(&self.first.chosen).map(|(a, g)| *a * *g).sum();
        let plane = (slope + cut.constant) * (-SCALE / self.ceiling);
        self.milp.constraints.push(plane.geq(self.share));
        Ok(())
    }

    fn solve(&mut self) -> Result<Option<(Vec<f64>, f64)>> {
        let question = self.appraiser.question;
        Ok(match self.milp.clone().solve(question.solver, 0.0, &question.stop)? {
            Verdict::Found(point, bound) => {
                Some((self.first.point(&point), -bound * self.ceiling / SCALE))
            }
            _ => None,
        })
    }
}

/// The ceiling in the master's units: large, so that an absolute gap of 1e-6 is below our own.
const SCALE: f64 = 1e5;

/// Runs up to `rounds` of the L-shaped method from `start`. Gives the best network and a bound.
///
/// A closed station's coefficient is what opening it alone would add. That is the slope from the
/// duals, lifted as far as binary g allows, and so is never weaker.
pub(super) fn l_shaped(
    appraiser: &Appraiser,
    space: &Space,
    expectation: &Relaxation,
    start: &[usize],
    ceiling: f64,
    rounds: usize,
) -> Result<(Vec<usize>, f64)> {
    let mut milp = Milp::default();
    let first = FirstStage::add(&mut milp, space);
    let share = milp.variables.add(variable().clamp(0, SCALE));
    milp.objective = share.into();
    let mut master = NetworkMaster { milp, first, share, ceiling, appraiser };
    let cut_at = |point: &[f64]| {
        let network = network_at(space, point);
        let appraisal = appraiser.appraise(&network)?;
        let closed: Vec<usize> =
            space.free.iter().copied().filter(|j| !network.contains(j)).collect();
        let values = match appraisal.tangent == expectation.tangent {
            true => expectation.values_with(&network, &closed),
            false => Relaxation::new(appraiser, appraisal.tangent).values_with(&network, &closed),
        };
        let gain =
            |j| closed.binary_search(j).map_or(0.0, |k| values[k].min(ceiling) - appraisal.value);
        let slope = space.free.iter().map(|j| -gain(j).max(0.0)).collect();
        Ok((-appraisal.value, vec![Cut { part: Some(0), constant: -appraisal.value, slope }]))
    };
    let question = appraiser.question;
    let gap = question.gap.max(1e-9);
    let stopping = Stopping { gap, rounds, cutoff: f64::INFINITY, stop: &question.stop };
    let start = space.free.iter().map(|j| f64::from(start.contains(j))).collect();
    let outcome = lshaped::minimise(&mut master, cut_at, start, &stopping)?;
    Ok((network_at(space, &outcome.point), (-outcome.bound).min(ceiling)))
}
