//! Scheduling one network in every scenario, side by side.

use rayon::prelude::*;

use super::booked::{Booker, Passes, Weights};
use super::bookings::Grid;
use super::dispatch::{Dispatcher, ROUNDING};
use super::downlinks::Downlinks;
use super::evaluation::{Effort, Fallback, Outcome};
use super::evaluator::Evaluator;
use super::stretches;
use super::subproblem::{NetworkContacts, Subproblem};
use crate::monitor::Stop;
use crate::siting::{Network, Weighted};

/// A schedule within this share of its bound is not worth an LP, unless it is one of few.
const WORTH_AN_LP: f64 = 2e-4;
const FEW_SCENARIOS: usize = 8;
/// With few scenarios, pricing is quick beside the LPs, and often closes a gap this wide alone.
const WIDE_GAP: f64 = 5e-3;

impl Evaluator<'_> {
    /// What `network` is like in each phase that has a scenario.
    fn contacts_by_phase(
        &self,
        network: &Network,
        effort: Effort,
    ) -> Vec<Option<NetworkContacts<'_>>> {
        let best_rates: Vec<f64> =
            network.stations().map(|station| self.best_rate(station)).collect();
        self.by_phase(|phase| NetworkContacts {
            grid: Grid::over(self.windows.duration_s, effort.cell_s()),
            stations: network.stations().collect(),
            antennas: network.stations().map(|station| self.terms[station].antennas).collect(),
            best_rates: best_rates.clone(),
            downlinks: self.windows.contacts[phase]
                .par_iter()
                .map(|by_station| Downlinks::new(by_station, network))
                .collect(),
            buffers: &self.buffers,
        })
    }

    /// By scenario. `None` if the stop came, and some scenario had no `fallback`.
    pub(super) fn dispatch<'o>(
        &self,
        network: &Network,
        weights: Weights,
        effort: Effort,
        fallback: &(dyn Fn(usize) -> Fallback<'o> + Sync),
    ) -> Option<Vec<Outcome>> {
        let (stop, holding_cost): (&Stop, f64) = (&self.question.stop, weights.holding_cost);
        if stop.is_due() && matches!(fallback(0), Fallback::None) {
            return None;
        }
        let contacts_by_phase = self.contacts_by_phase(network, effort);
        let passes = self.has_bookings.then(|| {
            self.by_phase(|phase| Passes::new(&self.windows.contacts[phase], network, &self.terms))
        });
        let job = |dispatcher: &mut Option<Dispatcher>, index, term: &Weighted, with_lps| {
            let earlier = match fallback(index) {
                Fallback::None if stop.is_due() => return None,
                Fallback::Earlier(earlier)
                    if stop.is_due() || earlier.bound <= earlier.value * (1.0 + ROUNDING) =>
                {
                    return Some(earlier.clone());
                }
                Fallback::Earlier(earlier) => Some(earlier),
                _ => None,
            };
            let (contacts, sightings) =
                (contacts_by_phase[self.phase_of(term)].as_ref()?, self.sightings(term));
            let subproblem = Subproblem { contacts, sightings: &sightings, holding_cost };
            let dispatcher = dispatcher.get_or_insert_with(|| Dispatcher::new(contacts));
            let found = match &passes {
                None => self.share_antennas(term, subproblem, dispatcher, effort, with_lps),
                Some(passes) => {
                    let passes = passes[self.phase_of(term)].as_ref()?;
                    let mut booker =
                        Booker::new(&self.terms, passes, &sightings, &self.buffers, weights);
                    booker.adopt(earlier.map_or(&[], |earlier| &earlier.bookings));
                    booker.improve(effort.rounds(), stop);
                    let (bookings, tasks) = booker.finish(&self.buffers);
                    let mut found =
                        self.outcome(term, holding_cost, tasks, bookings, f64::INFINITY);
                    // Leaving out the set-up and the least length keeps a bound true.
                    if weights.price_weight == 0.0 {
                        found.bound =
                            dispatcher.bound_after(subproblem, effort.rounds(), found.value, stop);
                    }
                    found
                }
            };
            let bound = earlier.map_or(found.bound, |earlier| earlier.bound.min(found.bound));
            let better = earlier
                .filter(|earlier| earlier.value >= found.value)
                .map_or(found, Outcome::clone);
            Some(Outcome { bound, ..better })
        };
        let all = |with_lps: bool| -> Option<Vec<Outcome>> {
            let each = self.probabilities.par_iter().enumerate();
            each.map_init(|| None, |own, (index, term)| job(own, index, term, with_lps)).collect()
        };
        let gap = self.question.gap;
        if self.has_bookings || self.probabilities.len() > FEW_SCENARIOS || gap < WIDE_GAP {
            return all(true);
        }
        let priced = all(false)?;
        let excess = |(one, term): (&Outcome, &Weighted)| {
            term.weight * (one.bound - (1.0 + gap) * one.value)
        };
        let is_closed = priced.iter().zip(&self.probabilities).map(excess).sum::<f64>() <= 0.0;
        if is_closed || effort <= Effort::USUAL || stop.is_due() {
            return Some(priced);
        }
        all(true).or(Some(priced))
    }

    /// One scenario with no rules for bookings.
    fn share_antennas(
        &self,
        term: &Weighted,
        subproblem: Subproblem,
        dispatcher: &mut Dispatcher,
        effort: Effort,
        with_lps: bool,
    ) -> Outcome {
        let (stop, scenarios) = (&self.question.stop, self.probabilities.len());
        let mut found =
            dispatcher.dispatch(subproblem, effort.rounds_for(subproblem.holding_cost), stop);
        let worth_an_lp = match effort.next() {
            Some(_) if scenarios > FEW_SCENARIOS => WORTH_AN_LP,
            Some(_) if self.question.gap >= WIDE_GAP => self.question.gap,
            _ => ROUNDING,
        };
        if let Some(work_limit) = effort.work_limit(scenarios).filter(|_| with_lps)
            && found.bound > found.value * (1.0 + worth_an_lp)
            && !stop.is_due()
        {
            stretches::improve(subproblem, work_limit, &mut found, stop);
        }
        self.outcome(term, subproblem.holding_cost, found.tasks, Vec::new(), found.bound)
    }
}
