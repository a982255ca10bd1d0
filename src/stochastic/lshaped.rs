//! The L-shaped method (Van Slyke and Wets 1969), for any master and any second stage.
//!
//! It minimises; a maximising model negates its values.

use super::bounds::Tolerance;
use crate::Result;
use crate::monitor::Stop;

/// A plane below one part of the expected cost: `part ≥ constant + slope · x`.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// `None` for a feasibility cut, whose left side is 0.
    pub part: Option<usize>,
    pub constant: f64,
    pub slope: Vec<f64>,
}

impl Cut {
    /// Of the plane at `point`.
    pub fn height(&self, point: &[f64]) -> f64 {
        self.constant + self.slope.iter().zip(point).map(|(slope, x)| slope * x).sum::<f64>()
    }
}

/// What the second stage makes of one first-stage point.
pub(crate) struct Recourse {
    /// The expected cost; infinite if some scenario is infeasible.
    pub cost: f64,
    pub cuts: Vec<Cut>,
}

/// The master's minimiser, and its least cost, which bounds the true one from below.
pub(crate) struct Proposal {
    pub point: Vec<f64>,
    pub bound: f64,
}

/// The first stage, with the cuts so far in place of the second.
pub(crate) trait Master {
    fn add(&mut self, cut: Cut) -> Result<()>;
    /// `None` if it was stopped first.
    fn solve(&mut self) -> Result<Option<Proposal>>;
}

/// When to stop.
pub(crate) struct Stopping<'a> {
    /// The gap that counts as closed, relative to the cost or to 1, whichever is larger.
    pub gap: f64,
    pub rounds: usize,
    /// A cost that is of no interest: stop once the bound passes it.
    pub cutoff: f64,
    /// A bound that passes the best cost by more than this is an error.
    pub tolerance: Tolerance,
    pub stop: &'a Stop,
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub point: Vec<f64>,
    pub cost: f64,
    pub bound: f64,
    pub rounds: usize,
}

/// Alternates between the second stage and the master, from the point `start`.
pub(crate) fn minimise(
    master: &mut impl Master,
    mut second_stage: impl FnMut(&[f64]) -> Result<Recourse>,
    start: Vec<f64>,
    stopping: &Stopping,
) -> Result<Outcome> {
    let mut best =
        Outcome { point: start.clone(), cost: f64::INFINITY, bound: f64::NEG_INFINITY, rounds: 0 };
    let mut point = start;
    loop {
        let recourse = second_stage(&point)?;
        best.rounds += 1;
        if recourse.cost < best.cost {
            best.point = point.clone();
            best.cost = recourse.cost;
        }
        for cut in recourse.cuts {
            master.add(cut)?;
        }
        let proposal = master.solve()?;
        let bound = proposal.as_ref().map_or(best.bound, |next| next.bound.max(best.bound));
        best.bound = stopping.tolerance.lower_bound(bound, best.cost)?;
        let Some(proposal) = proposal else { return Ok(best) };
        let is_closed = best.cost.is_finite()
            && best.cost - best.bound <= stopping.gap * best.cost.abs().max(1.0);
        let is_spent = best.rounds >= stopping.rounds || stopping.stop.is_due();
        // A repeated point means that what is left of the gap is the solver's tolerance.
        if is_closed || is_spent || best.bound >= stopping.cutoff || proposal.point == point {
            return Ok(best);
        }
        point = proposal.point;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Chooses among the whole numbers from 0 to 9 by trying each.
    struct Enumerating(Vec<Cut>);

    impl Master for Enumerating {
        fn add(&mut self, cut: Cut) -> Result<()> {
            self.0.push(cut);
            Ok(())
        }

        fn solve(&mut self) -> Result<Option<Proposal>> {
            let proposal = |x: f64| {
                let heights = self.0.iter().map(|cut| cut.constant + cut.slope[0] * x);
                Proposal { point: vec![x], bound: heights.fold(f64::NEG_INFINITY, f64::max) }
            };
            Ok((0..10).map(f64::from).map(proposal).min_by(|a, b| a.bound.total_cmp(&b.bound)))
        }
    }

    /// Minimises (x − 3)² with its tangents as the cuts, each raised by `fault`.
    fn minimise_parabola(fault: f64) -> Result<Outcome> {
        let tangent = |point: &[f64]| {
            let (cost, slope) = ((point[0] - 3.0).powi(2), 2.0 * (point[0] - 3.0));
            let constant = cost - slope * point[0] + fault;
            Ok(Recourse { cost, cuts: vec![Cut { part: Some(0), constant, slope: vec![slope] }] })
        };
        let stopping = Stopping {
            gap: 0.0,
            rounds: 20,
            cutoff: f64::INFINITY,
            tolerance: Tolerance::default(),
            stop: &Stop::default(),
        };
        minimise(&mut Enumerating(Vec::new()), tangent, vec![9.0], &stopping)
    }

    #[test]
    fn a_cut_above_the_cost_is_an_error_and_not_a_proof() {
        let sound = minimise_parabola(0.0).unwrap();
        assert_eq!((sound.point[0], sound.cost, sound.bound), (3.0, 0.0, 0.0));
        assert!(minimise_parabola(0.01).unwrap_err().to_string().contains("wrong side"));
    }
}
