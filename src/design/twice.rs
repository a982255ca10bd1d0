//! Two overflights a day (chapter 4), by sample average approximation.

use rayon::prelude::*;

use super::advice::advise;
use super::band::{band, golden, natural_inclinations};
use super::master::{Approach, Optimum};
use super::mission::{Launch, Mission, Scenario};
use super::outcome::{Design, Endurance, SamplingBounds, expected, responses, unserved_share};
use super::problem::{Expense, Problem};
use super::sampler::Sampler;
use crate::stochastic::{Estimate, Sampling};
use crate::{Error, Result};

/// Inclinations tried before the best is refined.
const GRID: usize = 4;
const PRECISION_DEG: f64 = 2e-3;
/// The gap of each sample's problem: far below the sampling error.
const GAP: f64 = 1e-5;
/// Scenarios for the unserved share at 7 and 30 days, whose LPs are large.
const ENDURANCE_SCENARIOS: usize = 200;

/// How to solve the two-pass model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TwoPass {
    /// Fixes the inclination, which is otherwise a decision.
    pub inclination_deg: Option<f64>,
    /// How scenarios are drawn.
    pub sampling: Sampling,
    /// n, the scenarios in each sample.
    pub sample_size: usize,
    /// m, the samples.
    pub replications: usize,
    /// n′, the scenarios on which the chosen launch is measured.
    pub evaluation_size: usize,
    /// The seed of every draw.
    pub seed: u64,
    /// The range over which the fire's geocentric latitude is uniform.
    pub latitude_range_deg: (f64, f64),
    /// Geocentric latitudes and their weights to draw from instead, unless empty.
    pub weighted_latitudes: Vec<(f64, f64)>,
    /// The days of collection at which to report the unserved share as well.
    pub endurance_days: Vec<u32>,
}

impl Default for TwoPass {
    /// The dissertation's sample sizes and latitudes.
    fn default() -> Self {
        Self {
            inclination_deg: None,
            sampling: Sampling::Stratified,
            sample_size: 4096,
            replications: 32,
            evaluation_size: 131_072,
            seed: 2017,
            latitude_range_deg: (19.311, 68.175),
            weighted_latitudes: Vec::new(),
            endurance_days: vec![7, 30],
        }
    }
}

/// The launch and inclination of least expected fuel for two overflights a day by each satellite.
///
/// Where some band of inclinations serves every latitude, the inclination is chosen within it.
pub fn two_pass(mission: &Mission, options: &TwoPass) -> Result<Design> {
    mission.check()?;
    let sampler = Sampler::new(mission, options)?;
    let (count, fleet) = (options.replications, mission.planes_deg.len());
    let inclination_band_deg = band(mission, &sampler.spread())?;
    let bracket = match options.inclination_deg {
        Some(fixed) => (fixed, fixed),
        None => inclination_band_deg
            .map_or_else(|| natural_inclinations(mission, &sampler.spread()), Ok)?,
    };
    let sample = |stream| sampler.draw(options.sampling, options.sample_size, stream);
    let solve = |stream| solve_sample(mission, &sample(stream), bracket);
    let (optima, solved): (Vec<Optimum>, Vec<u64>) =
        (0..count).into_par_iter().map(solve).collect::<Result<Vec<_>>>()?.into_iter().unzip();

    // The choice is made on a sample of its own, so that it does not bias the upper bound.
    let screening = sample(count);
    let penalised = |all: &[Expense]| {
        expected(all, fleet, |own| own.cost_min + mission.penalty * own.slack_min)
    };
    let measure = |scenarios: &[Scenario], launch: &Launch| {
        Problem::new(mission, scenarios, true)?.expenses(launch)
    };
    let scores = optima
        .par_iter()
        .map(|own| Ok(penalised(&measure(&screening, &own.launch)?)))
        .collect::<Result<Vec<f64>>>()?;
    let launch =
        &optima[(0..count).min_by(|a, b| scores[*a].total_cmp(&scores[*b])).unwrap_or(0)].launch;
    let batch = |k| {
        measure(
            &sampler.draw(options.sampling, options.evaluation_size / count, count + 1 + k),
            launch,
        )
    };
    let batches = (0..count).into_par_iter().map(batch).collect::<Result<Vec<_>>>()?;

    let lower = Estimate::of(&optima.iter().map(|own| own.bound).collect::<Vec<_>>());
    let upper = Estimate::of(&batches.iter().map(|all| penalised(all)).collect::<Vec<_>>());
    let design = Design {
        bound: lower.low.min(upper.mean),
        gap: ((upper.mean - lower.mean) / upper.mean.max(1e-9)).max(0.0),
        inclination_band_deg,
        sampling: Some(SamplingBounds { lower, upper }),
        iterations: optima.iter().map(|own| own.rounds).sum(),
        subproblems: solved.iter().sum::<u64>()
            + (fleet * count * (options.sample_size + options.evaluation_size / count)) as u64,
        ..Design::new(mission, 2, launch.clone(), &batches.concat())
    };
    let mut design = advise(design, mission, &screening)?;
    let few = sampler.draw(Sampling::Latin, ENDURANCE_SCENARIOS, 2 * count + 1);
    for &collect_days in &options.endurance_days {
        let longer = Mission { collect_days, ..mission.clone() };
        let unserved_share = match collect_days == mission.collect_days {
            true => design.unserved_share,
            false => unserved_share(&Problem::new(&longer, &few, true)?.expenses(launch)?, fleet),
        };
        design.endurance.push(Endurance { collect_days, unserved_share });
    }
    design.response = responses(mission, |other| {
        let best =
            solve_sample(other, &screening, (launch.inclination_deg, launch.inclination_deg))?
                .0
                .launch;
        let expenses = Problem::new(other, &screening, true)?.expenses(&best)?;
        Ok(Design::new(other, 2, best, &expenses))
    })?;
    Ok(design)
}

/// One sample's optimum, and the subproblems that it took. At each inclination it is an exact LP.
fn solve_sample(
    mission: &Mission,
    scenarios: &[Scenario],
    (low, high): (f64, f64),
) -> Result<(Optimum, u64)> {
    let mut problem = Problem::new(mission, scenarios, true)?;
    let mut best = problem.optimise(Approach { gap: GAP, ..Approach::new(mission, low) })?;
    let mut attempt = |inclination: f64| {
        let own = problem.optimise(Approach {
            gap: GAP,
            cutoff: best.cost,
            ..Approach::new(mission, inclination)
        })?;
        let (cost, bound, rounds) = (own.cost, own.bound.min(best.bound), own.rounds + best.rounds);
        best = Optimum { bound, rounds, ..if own.cost < best.cost { own } else { best.clone() } };
        Ok::<_, Error>((cost, best.launch.inclination_deg))
    };
    if high - low > PRECISION_DEG {
        let step = (high - low) / GRID as f64;
        let centre =
            (1..=GRID).try_fold(low, |_, k| attempt(low + step * k as f64).map(|found| found.1))?;
        // An edge that beats the point just inside it is the optimum.
        let inwards = if centre == low { PRECISION_DEG } else { -PRECISION_DEG };
        let is_at_edge = centre == low || high - centre < 1e-9;
        if !is_at_edge || attempt(centre + inwards)?.1 != centre {
            golden(((centre - step).max(low), (centre + step).min(high)), PRECISION_DEG, |i| {
                Ok(attempt(i)?.0)
            })?;
        }
    }
    Ok((best, problem.solved))
}
