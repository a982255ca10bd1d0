//! A network that is chosen for its alerts, with all that was asked about it.

use serde::{Deserialize, Serialize};

use super::feasible::FeasibleSet;
use super::network::{CurvePoint, Network};
use super::problem::Problem;
use super::question::{Objective, Question};
use crate::coverage::{Assessment, Figures, Sample, Simulation};
use crate::monitor::{Monitor, Stop};
use crate::study::Study;
use crate::{Result, limits};

/// The answer to a [`Question`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// The chosen network's value and proof. Under a model of detection, both are for the sample of
    /// fires that it was chosen on, as are the curve's.
    #[serde(flatten)]
    pub network: Network,
    /// What its `objective` is.
    pub objective_kind: Objective,
    /// The network was given, so nothing was chosen or proved.
    pub is_given: bool,
    /// How many fires that sample has, if there is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chosen_on_fires: Option<usize>,
    /// Its stations and figures, over all orbit phases together. Under a model of detection they
    /// are from other fires than it was chosen on.
    #[serde(flatten)]
    pub assessment: Assessment,
    /// Its figures on the orbit phases halfway between those, if phases were asked for.
    pub held_out: Option<Figures>,
    /// Empty unless it was asked for.
    pub curve: Vec<CurvePoint>,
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
        let allowed = FeasibleSet::new(self, study)?;
        let mut simulation = Simulation::turned(study, &self.terms, phases, 0.0)?;
        simulation.sample = Sample::for_choice(&self.terms);
        let problem = Problem::new(self, &allowed, &simulation, &monitor)?;
        let stop = self.stop.share(if self.curve { 0.5 } else { 1.0 });
        let (stations, mut network) = problem.solve(allowed.rules.clone(), &stop, true)?;
        let curve = if self.curve { problem.curve(stations.len())? } else { Vec::new() };
        if curve.iter().any(|point| point.network.stopped_early) {
            warnings.push("the search was stopped, so the curve has gaps".to_owned());
            network.stopped_early = true;
        }
        drop(problem);

        let mut assessment = simulation.assess(&stations, &self.terms, &monitor)?;
        network.correct(self.objective, self.objective.of(&assessment.figures))?;
        let chosen_on_fires = assessment.sampled_fires;
        if chosen_on_fires.is_some() {
            simulation.sample = Sample::for_figures(&self.terms);
            assessment = simulation.assess(&stations, &self.terms, &monitor)?;
        }
        let between = |phases| {
            Simulation::turned(study, &self.terms, phases, 0.5)?.assess(
                &stations,
                &self.terms,
                &monitor,
            )
        };
        Ok(Selection {
            network,
            objective_kind: self.objective,
            is_given: !self.network.is_empty(),
            chosen_on_fires,
            assessment,
            held_out: self.phases.map(between).transpose()?.map(|held_out| held_out.figures),
            curve,
        })
    }
}
