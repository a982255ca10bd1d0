//! The exact objective of a network, and the weighted sum that bounds it for all others.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::model::Model;
use super::operation::Operation;
use super::question::Question;
use super::recursion::{Recursion, totals};
use crate::Result;

/// Scenarios in one parallel job.
const CHUNK: usize = 32;
const REMEMBERED: usize = 64;

/// Σ weight × uncontested value at `tilt`: never below the objective, for any network.
///
/// CVaR is a least weighted mean, and download within an age limit is a least scaled timely
/// value, so fixing the weights or the tilt bounds either from above.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tangent {
    pub weights: Vec<(usize, f64)>,
    pub tilt: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Appraisal {
    pub value: f64,
    /// Touches the objective at this network, unless satellites compete.
    pub tangent: Tangent,
    /// The tilts whose schedules, in these shares, reach the value.
    pub blend: Vec<(f64, f64)>,
}

pub(super) struct Appraiser<'a> {
    pub model: &'a Model<'a>,
    pub question: &'a Question,
    pub probabilities: Vec<(usize, f64)>,
    pub buffers: Vec<f64>,
    /// The latest appraisals, since the search comes back to its best networks.
    recent: Mutex<VecDeque<(Vec<usize>, Appraisal)>>,
}

/// Expected download and ∫B dt of the best schedules at one tilt.
#[derive(Clone, Copy)]
struct Totals {
    tilt: f64,
    download: f64,
    holding: f64,
}

impl<'a> Appraiser<'a> {
    pub fn new(model: &'a Model, question: &'a Question, probabilities: Vec<(usize, f64)>) -> Self {
        let own = model.coefficients.satellites.iter().map(|satellite| satellite.buffer);
        let buffers = own.map(|own| own.unwrap_or(question.buffer)).collect();
        Self { model, question, probabilities, buffers, recent: Mutex::default() }
    }

    /// Runs `job` on each of `scenarios` under `network`, in order.
    pub fn each<T: Send>(
        &self,
        network: &[usize],
        scenarios: &[(usize, f64)],
        job: impl Fn(&Operation, usize, &mut Recursion) -> T + Sync,
    ) -> Vec<T> {
        let phase =
            |(scenario, _): &(usize, f64)| self.model.coefficients.scenarios[*scenario].phase;
        let mut openings: Vec<_> = self.model.links.iter().map(|_| None).collect();
        for phase in scenarios.iter().map(phase) {
            openings[phase].get_or_insert_with(|| self.model.openings(phase, network));
        }
        let run = |work: &mut Recursion, scenario: &(usize, f64)| {
            let openings = openings[phase(scenario)].as_deref().unwrap_or_default();
            let operation =
                Operation { model: self.model, network, openings, buffers: &self.buffers };
            job(&operation, scenario.0, work)
        };
        scenarios.par_iter().with_min_len(CHUNK).map_init(Recursion::default, run).collect()
    }

    /// The tangent of the plain expectation.
    pub fn expectation(&self) -> Tangent {
        Tangent { weights: self.probabilities.clone(), tilt: self.question.tilt() }
    }

    pub fn appraise(&self, network: &[usize]) -> Result<Appraisal> {
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = recent().iter().find(|(own, _)| own == network) {
            return Ok(known.clone());
        }
        let (appraisal, mut recent) = (self.appraise_afresh(network)?, recent());
        recent.truncate(REMEMBERED);
        recent.push_front((network.to_vec(), appraisal.clone()));
        Ok(appraisal)
    }

    /// The tangent's value for `network`, as if no two satellites wanted one antenna at once.
    pub fn uncontested(&self, network: &[usize], Tangent { weights, tilt }: &Tangent) -> f64 {
        let values =
            self.each(network, weights, |op, s, work| op.value_uncontested(s, *tilt, work));
        weights.iter().zip(values).map(|((_, weight), value)| weight * value).sum()
    }

    fn appraise_afresh(&self, network: &[usize]) -> Result<Appraisal> {
        if let Some(age_min) = self.question.max_mean_age_min {
            return self.within_age(network, 60.0 * age_min);
        }
        let mut tangent = self.expectation();
        let values =
            self.each(network, &tangent.weights, |op, s, work| op.value(s, tangent.tilt, work));
        let values = values.into_iter().collect::<Result<Vec<f64>>>()?;
        let risk = self.question.risk_weight;
        if risk > 0.0 {
            let tail = self.tail_weights(&values);
            for ((_, weight), tail) in tangent.weights.iter_mut().zip(tail) {
                *weight = (1.0 - risk) * *weight + risk * tail;
            }
        }
        let value = tangent.weights.iter().zip(&values).map(|((_, weight), v)| weight * v).sum();
        Ok(Appraisal { value, blend: vec![(tangent.tilt, 1.0)], tangent })
    }

    /// The weights that give the mean of the worst scenarios.
    pub fn tail_weights(&self, values: &[f64]) -> Vec<f64> {
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|a, b| values[*a].total_cmp(&values[*b]));
        let (mut weights, mut left) = (vec![0.0; values.len()], 1.0_f64);
        for index in order {
            weights[index] = left.min(self.probabilities[index].1 / self.question.risk_tail);
            left -= weights[index];
        }
        weights
    }

    /// The most download at a mean age of at most `age_s`.
    ///
    /// Download against ∫B dt is a concave curve whose corners are the best schedules at each
    /// tilt. This closes in on the two corners either side of the limit, and blends them.
    fn within_age(&self, network: &[usize], age_s: f64) -> Result<Appraisal> {
        let at = |tilt: f64| -> Result<Totals> {
            let job = |op: &Operation, s, work: &mut _| Ok(totals(&op.tasks(s, tilt, work)?));
            let mut sum = Totals { tilt, download: 0.0, holding: 0.0 };
            let each: Vec<Result<(f64, f64)>> = self.each(network, &self.probabilities, job);
            for (own, (_, probability)) in each.into_iter().zip(&self.probabilities) {
                let (download, holding) = own?;
                sum.download += probability * download;
                sum.holding += probability * holding;
            }
            Ok(sum)
        };
        let excess = |totals: &Totals| totals.holding - age_s * totals.download;
        let (mut stale, mut tangent) = (at(0.0)?, self.expectation());
        if excess(&stale) <= 0.0 {
            return Ok(Appraisal { value: stale.download, tangent, blend: vec![(0.0, 1.0)] });
        }
        let mut fresh = at(1.0 / age_s)?;
        for _ in 0..60 {
            let slope = (stale.download - fresh.download) / (stale.holding - fresh.holding);
            tangent.tilt = slope.max(0.0);
            let next = at(tangent.tilt)?;
            let worth = |totals: &Totals| totals.download - tangent.tilt * totals.holding;
            if worth(&next) <= worth(&stale) + 1e-10 * stale.download {
                break;
            }
            *(if excess(&next) > 0.0 { &mut stale } else { &mut fresh }) = next;
        }
        match 1.0 - age_s * tangent.tilt {
            scale if scale > 1e-3 => tangent.weights.iter_mut().for_each(|(_, w)| *w /= scale),
            _ => tangent.tilt = 0.0,
        }
        let share = (excess(&fresh) / (excess(&fresh) - excess(&stale))).clamp(0.0, 1.0);
        let value = share * stale.download + (1.0 - share) * fresh.download;
        Ok(Appraisal {
            value,
            tangent,
            blend: vec![(stale.tilt, share), (fresh.tilt, 1.0 - share)],
        })
    }
}
