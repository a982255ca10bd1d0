//! Counts, budgets, and required and forbidden stations: what every choice of stations obeys.

use crate::error::within;
use crate::{Error, Result};

/// Tied networks to find before giving up on more.
pub(super) const MOST_TIES: usize = 5;
/// Enough steps of a budget to show a curve's knee.
const BUDGET_STEPS: u32 = 8;
/// A count may stand for "any number", and a curve must end.
const MOST_COUNTS: usize = 100;

/// Values or costs this close to `size` count as equal to it: a sum of a million terms can be
/// that far off by rounding.
pub(crate) fn tolerance(size: f64) -> f64 {
    1e-9 * size.abs().max(1e-3)
}

pub(crate) fn check_count_and_budget(count: usize, budget: Option<f64>) -> Result<()> {
    if count == 0 {
        return Err(Error::input("a count of 0 chooses no station").hint("give 1 or more"));
    }
    budget.map(|money| within("a budget", money, 0.0, 1e18)).transpose().map(drop)
}

/// The stations to choose from.
pub(crate) struct Candidates<'a> {
    /// Each one's id and cost.
    pub stations: Vec<(&'a str, f64)>,
    pub required: &'a [usize],
    pub forbidden: &'a [usize],
}

impl Candidates<'_> {
    /// Those that are not forbidden, the cheapest first. It refuses rules that allow no network.
    pub fn allowed(&self, count: usize, budget: Option<f64>) -> Result<Vec<usize>> {
        let Self { stations, required, forbidden } = self;
        if let Some(both) = required.iter().find(|station| forbidden.contains(station)) {
            let cause = format!("{:?} is both required and forbidden", stations[*both].0);
            return Err(Error::input(cause));
        }
        if required.len() > count {
            let cause =
                format!("{} stations are required, but the count is {count}", required.len());
            return Err(Error::input(cause).hint("the count includes required stations: raise it"));
        }
        let cost = |station: &usize| stations[*station].1;
        let mut allowed: Vec<usize> =
            (0..stations.len()).filter(|station| !forbidden.contains(station)).collect();
        allowed.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        let Some(cheapest) = allowed.first() else {
            return Err(Error::input("every station is forbidden"));
        };
        let budget = budget.unwrap_or(f64::INFINITY);
        let least = required.iter().map(cost).sum::<f64>().max(cost(cheapest));
        if least > budget + tolerance(budget) {
            return Err(Error::infeasible(format!("a budget of {budget} buys no network"))
                .hint(format!("the cheapest costs {least}")));
        }
        Ok(allowed)
    }
}

/// The count or the budget at each point of a curve: steps of the `budget` if there is one, and
/// else each count from that of the `required` stations to `most`.
pub(crate) fn curve_limits(
    required: usize,
    most: usize,
    budget: Option<f64>,
) -> Vec<(Option<usize>, Option<f64>)> {
    match budget {
        Some(money) => (1..=BUDGET_STEPS)
            .map(|step| (None, Some(money * f64::from(step) / f64::from(BUDGET_STEPS))))
            .collect(),
        None => {
            (required.max(1)..=most.min(MOST_COUNTS)).map(|count| (Some(count), None)).collect()
        }
    }
}
