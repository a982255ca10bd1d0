//! The extensive form: every scenario in one mixed-integer program.

use std::path::Path;

use good_lp::{Expression, variable};

use super::appraise::Appraiser;
use super::cuts::{FirstStage, network_at};
use super::model::Model;
use super::program::SecondStage;
use super::question::{Form, Question};
use super::space::Space;
use crate::stochastic::milp::{Milp, Verdict};
use crate::{Result, limits};

/// With a `floor` on the download, it maximises minus the cost of the free stations.
fn build<'a>(
    appraiser: &Appraiser,
    space: &'a Space,
    floor: Option<f64>,
) -> Result<(Milp, FirstStage<'a>)> {
    let Appraiser { model, question, probabilities, buffers, .. } = appraiser;
    let size = |(scenario, _): &(usize, f64)| {
        let timeline = &model.coefficients.phases[model.coefficients.scenarios[*scenario].phase];
        let (links, segments) = (timeline.links.len() as f64, timeline.segments() as f64);
        if question.form == Form::Buffer { links + segments } else { links * segments / 10.0 }
    };
    let shrink = "use the L-shaped method, or fewer targets or days";
    let size = probabilities.iter().map(size).sum();
    limits::check("variables in the extensive form", size, limits::EXTENSIVE_VARIABLES, shrink)?;

    let mut milp = Milp::default();
    let first = FirstStage::add(&mut milp, space);
    let (gates, risk) = (first.gates(), question.risk_weight);
    let (mut download, mut holding) = (Expression::default(), Expression::default());
    // CVaR as Rockafellar and Uryasev write it: a quantile less the mean shortfall from it.
    let quantile = (risk > 0.0).then(|| milp.variables.add(variable()));
    for &(scenario, probability) in probabilities {
        let stage = SecondStage::add(
            &mut milp,
            model,
            (scenario, (0, i64::MAX)),
            buffers,
            &gates,
            question.form,
        );
        download.add_mul(probability, &stage.download);
        holding.add_mul(probability, &stage.holding);
        let value = stage.download - stage.holding * question.tilt();
        milp.objective.add_mul((1.0 - risk) * probability, &value);
        if let Some(quantile) = quantile {
            let shortfall = milp.variables.add(variable().min(0));
            milp.objective += risk * probability * (quantile - shortfall / question.risk_tail);
            milp.constraints.push((value + shortfall).geq(quantile));
        }
    }
    if let Some(age_min) = question.max_mean_age_min {
        milp.constraints.push((holding / (60.0 * age_min)).leq(download.clone()));
    }
    if let Some(floor) = floor {
        milp.constraints.push(download.geq(floor));
        milp.objective = -first.spending();
    }
    Ok((milp, first))
}

/// The best network found and the solver's bound, or `None` if there is none or it was stopped.
pub(super) fn solve(
    appraiser: &Appraiser,
    space: &Space,
    floor: Option<f64>,
) -> Result<Option<(Vec<usize>, f64)>> {
    let (milp, first) = build(appraiser, space, floor)?;
    let question = appraiser.question;
    Ok(match milp.solve(question.solver, question.gap, &question.stop)? {
        Verdict::Found(point, bound) => Some((network_at(space, &first.point(&point)), bound)),
        _ => None,
    })
}

impl Model<'_> {
    /// Writes the extensive form as an MPS file, whose name must end in `.mps`.
    ///
    /// Its first columns are the g of the stations whose ids are returned.
    pub fn write_mps(&self, question: &Question, path: &Path) -> Result<Vec<String>> {
        let space = Space::new(self, question)?;
        let appraiser = Appraiser::new(self, question, self.probabilities());
        build(&appraiser, &space, appraiser.floor(&space))?.0.write_mps(path)?;
        Ok(self.ids(&space.free))
    }
}
