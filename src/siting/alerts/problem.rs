//! A question's stations and clients, ready to be searched at any count and budget.

use super::clients::Clients;
use super::feasible::{FeasibleSet, Rules};
use super::network::{CurvePoint, Network, relative_gap};
use super::question::Question;
use super::search::Search;
use crate::Result;
use crate::coverage::Simulation;
use crate::monitor::{Monitor, Stop};
use crate::siting::{curve_limits, tolerance};
use crate::study::Study;

pub(super) struct Problem<'a> {
    question: &'a Question,
    study: &'a Study,
    allowed: &'a FeasibleSet,
    clients: Clients,
}

impl<'a> Problem<'a> {
    pub fn new(
        question: &'a Question,
        allowed: &'a FeasibleSet,
        simulation: &Simulation<'a>,
        monitor: &Monitor,
    ) -> Result<Self> {
        let clients = Clients::new(
            simulation,
            allowed.stations(),
            false,
            question.objective,
            &question.terms,
            monitor,
        )?;
        Ok(Self { question, study: simulation.study, allowed, clients })
    }

    /// The study's stations in the best network under `rules`, and its value.
    pub(super) fn solve(
        &self,
        rules: Rules,
        stop: &Stop,
        wants_ties: bool,
    ) -> Result<(Vec<usize>, Network)> {
        let Question { objective, gap, progress, .. } = self.question;
        let mut search = Search::new(&self.clients, rules, stop)?;
        let mut task = progress.begin("site", 1000);
        let goal = |loss: f64| loss - gap * objective.at_loss(loss);
        let bound = search.prove(goal, |loss, bound| {
            task.stand_at(
                objective.at_loss(loss),
                relative_gap(objective.at_loss(loss), objective.at_loss(bound)),
                stop,
            );
        })?;
        let is_proved = bound == search.loss();
        if wants_ties && is_proved {
            search.find_ties()?;
        }
        let value = objective.at_loss(search.loss()).max(0.0);
        let bound = if is_proved { value } else { objective.at_loss(bound) };
        let of_study = |network: &[usize]| self.allowed.of_study(network);
        let (best, ties) = (&search.networks()[0], &search.networks()[1..]);
        let ties = ties.iter().filter(|_| wants_ties && is_proved);
        let network = Network {
            objective: value,
            bound,
            gap: relative_gap(value, bound),
            cost: self.allowed.rules.cost(best),
            ties: ties.map(|network| self.ids(&of_study(network))).collect(),
            stopped_early: stop.is_due() && relative_gap(value, bound) > *gap,
        };
        Ok((of_study(best), network))
    }

    fn ids(&self, stations: &[usize]) -> Vec<String> {
        stations.iter().map(|station| self.study.stations()[*station].id.clone()).collect()
    }

    /// The points share the time that is left. With no count, they end at the `size` of the answer.
    pub(super) fn curve(&self, size: usize) -> Result<Vec<CurvePoint>> {
        let Rules { costs, required, count, .. } = &self.allowed.rules;
        let most = if *count == usize::MAX { size } else { (*count).min(costs.len()) };
        let limits = curve_limits(required.len(), most, self.question.budget);
        let least_cost = self.allowed.least_cost();
        let mut points = Vec::new();
        for (to_come, &(count, budget)) in (1..=limits.len()).rev().zip(&limits) {
            let mut rules = self.allowed.rules.clone();
            rules.count = count.unwrap_or(rules.count);
            rules.budget = budget.unwrap_or(rules.budget);
            // Too little money for any network is no point on the curve.
            if least_cost <= rules.budget + tolerance(rules.budget) {
                let stop = self.question.stop.share(1.0 / to_come as f64);
                let (stations, network) = self.solve(rules, &stop, false)?;
                points.push(CurvePoint { count, budget, stations: self.ids(&stations), network });
            }
        }
        Ok(points)
    }
}
