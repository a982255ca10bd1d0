//! The L-shaped method (Van Slyke and Wets 1969), for any master and any second stage.
//!
//! It minimises; a maximising model negates its values.

use super::Stop;
use crate::Result;

/// A plane below one part of the expected cost: `part ≥ constant + slope · x`.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// `None` for a feasibility cut, whose left side is 0.
    pub part: Option<usize>,
    pub constant: f64,
    pub slope: Vec<f64>,
}

/// The first stage, with the cuts so far in place of the second.
pub(crate) trait Master {
    fn add(&mut self, cut: Cut) -> Result<()>;
    /// A minimiser and a lower bound, or `None` if it was stopped first.
    fn solve(&mut self) -> Result<Option<(Vec<f64>, f64)>>;
}

/// When to stop.
pub(crate) struct Stopping<'a> {
    /// The gap that counts as closed, relative to the cost or to 1, whichever is larger.
    pub gap: f64,
    pub rounds: usize,
    /// A cost that is of no interest: stop once the bound passes it.
    pub cutoff: f64,
    pub stop: &'a Stop,
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub point: Vec<f64>,
    pub cost: f64,
    pub bound: f64,
    pub rounds: usize,
}

/// Alternates between `second_stage`, which gives a point's cost and its cuts, and the master.
pub(crate) fn minimise(
    master: &mut impl Master,
    mut second_stage: impl FnMut(&[f64]) -> Result<(f64, Vec<Cut>)>,
    start: Vec<f64>,
    stopping: &Stopping,
) -> Result<Outcome> {
    let (cost, bound) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut best = Outcome { point: start.clone(), cost, bound, rounds: 0 };
    let mut point = start;
    loop {
        let (cost, cuts) = second_stage(&point)?;
        best.rounds += 1;
        if cost < best.cost {
            (best.point, best.cost) = (point.clone(), cost);
        }
        cuts.into_iter().try_for_each(|cut| master.add(cut))?;
        let Some((next, bound)) = master.solve()? else { return Ok(best) };
        best.bound = best.bound.max(bound).min(best.cost);
        let closed = best.cost.is_finite()
            && best.cost - best.bound <= stopping.gap * best.cost.abs().max(1.0);
        let spent = best.rounds >= stopping.rounds || stopping.stop.is_due();
        // A repeated point means that what is left of the gap is the solver's tolerance.
        if closed || spent || best.bound >= stopping.cutoff || next == point {
            return Ok(best);
        }
        point = next;
    }
}
