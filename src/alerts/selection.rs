//! A network that is chosen for its alerts, with all that was asked about it.

use serde::{Deserialize, Serialize};

use super::assessment::Assessment;
use super::clients::Clients;
use super::looks::Survey;
use super::master::Rules;
use super::question::{Objective, Question};
use super::search::Search;
use crate::coverage::Figures;
use crate::monitor::{Monitor, Stop};
use crate::siting::{Candidates, curve_limits, tolerance};
use crate::stochastic::bounds::Tolerance;
use crate::study::Study;
use crate::{Result, limits};

/// A network's value, with the bound that proves it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// The mean alert in minutes, or the share that is alerted in time.
    pub objective: f64,
    /// No allowed network is better than this.
    pub bound: f64,
    /// The distance from the objective to the bound, relative to the objective.
    pub gap: f64,
    /// What its stations cost.
    pub cost: f64,
    /// Up to five other networks of the same value, none with a station that adds nothing.
    pub ties: Vec<Vec<String>>,
    /// Whether a time limit or an interrupt ended the search.
    pub stopped_early: bool,
}

/// The best network within one count or one budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// On a curve against the count.
    pub count: Option<usize>,
    /// On a curve against money.
    pub budget: Option<f64>,
    /// The ids of its stations.
    pub stations: Vec<String>,
    /// Its value.
    #[serde(flatten)]
    pub network: Network,
}

/// The answer to a [`Question`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// The chosen network's value and proof.
    #[serde(flatten)]
    pub network: Network,
    /// What its `objective` is.
    pub objective_kind: Objective,
    /// The network was given, so nothing was chosen or proved.
    pub is_given: bool,
    /// Its stations and figures, over all orbit phases together.
    #[serde(flatten)]
    pub assessment: Assessment,
    /// Its figures on the orbit phases halfway between those, if phases were asked for.
    pub held_out: Option<Figures>,
    /// Empty unless it was asked for.
    pub curve: Vec<CurvePoint>,
}

/// A question's stations and clients, ready to be searched at any count and budget.
pub(crate) struct Problem<'a> {
    question: &'a Question,
    study: &'a Study,
    /// The study's stations that are allowed. The search numbers them by their place here.
    allowed: Vec<usize>,
    rules: Rules,
    clients: Clients,
}

impl Question {
    /// Chooses the network. If the search is stopped, it gives the best so far with a true bound,
    /// and warns of what that leaves out.
    pub fn choose(&self, study: &Study, warnings: &mut Vec<String>) -> Result<Selection> {
        self.check()?;
        let phases = self.phases.unwrap_or(1);
        let sites = study.targets().len() + study.stations().len();
        let followed = self.terms.followed(study.span())?;
        let pairs = f64::from(phases) * (study.satellites().len() * sites) as f64;
        let pair_days = pairs * followed.duration_days();
        limits::check(
            "phases × satellites × sites × days",
            pair_days,
            limits::PAIR_DAYS,
            "use fewer phases",
        )?;
        // There is no answer before the looks are known, so only the search can be stopped.
        let monitor = Monitor { progress: self.progress.clone(), stop: Stop::default() };
        let survey = Survey::new(study, followed, phases, 0.0);
        let problem = Problem::new(self, &survey, &monitor)?;
        let stop = self.stop.share(if self.curve { 0.5 } else { 1.0 });
        let (stations, mut network) = problem.solve(problem.rules.clone(), &stop, true)?;
        let curve = if self.curve { problem.curve(stations.len())? } else { Vec::new() };
        if curve.iter().any(|point| point.network.stopped_early) {
            warnings.push("the search was stopped, so the curve has gaps".to_owned());
            network.stopped_early = true;
        }
        drop(problem);

        let assessment = survey.assess(&stations, &self.terms, &monitor)?;
        network.correct(self.objective, self.objective.of(&assessment.figures))?;
        let between = |phases| {
            Survey::new(study, followed, phases, 0.5).assess(&stations, &self.terms, &monitor)
        };
        Ok(Selection {
            network,
            objective_kind: self.objective,
            is_given: !self.network.is_empty(),
            assessment,
            held_out: self.phases.map(between).transpose()?.map(|held_out| held_out.figures),
            curve,
        })
    }
}

impl Network {
    /// Puts the `exact` objective, which is summed by other code, in place of the search's own.
    fn correct(&mut self, objective: Objective, exact: f64) -> Result<()> {
        let [loss, bound, searched] =
            [exact, self.bound, self.objective].map(|x| objective.at_loss(x));
        // The search's loss is a bound on the exact one from both sides.
        Tolerance::default().upper_bound(searched, loss)?;
        let bound = Tolerance::default().lower_bound(bound, loss)?;
        self.objective = exact;
        self.bound = if self.gap == 0.0 { exact } else { objective.at_loss(bound) };
        self.gap = relative_gap(self.objective, self.bound);
        Ok(())
    }
}

fn relative_gap(objective: f64, bound: f64) -> f64 {
    (bound - objective).abs() / objective.abs().max(1e-9)
}

impl<'a> Problem<'a> {
    fn new(question: &'a Question, survey: &Survey<'a>, monitor: &Monitor) -> Result<Self> {
        let study = survey.study;
        let given = study.find_stations(&question.network)?;
        let (required, count) = match given.len() {
            0 => (study.find_stations(&question.required)?, question.count),
            count => (given, count),
        };
        let candidates = Candidates {
            stations: study
                .stations()
                .iter()
                .map(|place| (&place.id[..], place.cost.unwrap_or(1.0)))
                .collect(),
            required: &required,
            forbidden: &study.find_stations(&question.forbidden)?,
        };
        let mut allowed = candidates.allowed(count, question.budget)?;
        if required.len() == count && !question.curve {
            allowed = required.clone();
        }
        allowed.sort_unstable();
        let rules = Rules {
            costs: allowed.iter().map(|station| candidates.stations[*station].1).collect(),
            required: (0..allowed.len()).filter(|k| required.contains(&allowed[*k])).collect(),
            count,
            budget: question.budget.unwrap_or(f64::INFINITY),
        };
        let clients = Clients::new(survey, &allowed, question.objective, &question.terms, monitor)?;
        Ok(Self { question, study, allowed, rules, clients })
    }

    /// The study's stations in the best network under `rules`, and its value.
    fn solve(&self, rules: Rules, stop: &Stop, wants_ties: bool) -> Result<(Vec<usize>, Network)> {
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
        let of_study =
            |network: &Vec<usize>| network.iter().map(|k| self.allowed[*k]).collect::<Vec<_>>();
        let (best, ties) = (&search.networks()[0], &search.networks()[1..]);
        let ties = ties.iter().filter(|_| wants_ties && is_proved);
        let network = Network {
            objective: value,
            bound,
            gap: relative_gap(value, bound),
            cost: best.iter().map(|station| self.rules.costs[*station]).sum(),
            ties: ties.map(|network| self.ids(&of_study(network))).collect(),
            stopped_early: stop.is_due() && relative_gap(value, bound) > *gap,
        };
        Ok((of_study(best), network))
    }

    fn ids(&self, stations: &[usize]) -> Vec<String> {
        stations.iter().map(|station| self.study.stations()[*station].id.clone()).collect()
    }

    /// The points share the time that is left. With no count, they end at the `size` of the answer.
    fn curve(&self, size: usize) -> Result<Vec<CurvePoint>> {
        let Rules { costs, required, count, .. } = &self.rules;
        let most = if *count == usize::MAX { size } else { (*count).min(costs.len()) };
        let limits = curve_limits(required.len(), most, self.question.budget);
        let cheapest = costs.iter().copied().fold(f64::INFINITY, f64::min);
        let least_cost = required.iter().map(|station| costs[*station]).sum::<f64>().max(cheapest);
        let mut points = Vec::new();
        for (to_come, &(count, budget)) in (1..=limits.len()).rev().zip(&limits) {
            let mut rules = self.rules.clone();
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
