//! What more stations, or more money, would buy.

use serde::{Deserialize, Serialize};

use crate::siting::{Answer, Model, Question, curve_limits};
use crate::{ErrorKind, Result};

/// The best network within one count or one budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// On a curve against the count.
    pub count: Option<usize>,
    /// On a curve against money.
    pub budget: Option<f64>,
    /// The network.
    #[serde(flatten)]
    pub answer: Answer,
}

/// The best value at steps of the question's budget, or else at each count up to its own. With no
/// count, that is the size of its `answer`. A fleet's points share the time limit, and those that
/// come after it are left out.
pub fn curve(model: &Model, question: &Question, answer: &Answer) -> Result<Vec<CurvePoint>> {
    let most = match question.count {
        usize::MAX => answer.performance.stations.len(),
        count => count,
    };
    let limits = curve_limits(question.required.len(), most, question.budget);
    let mut task = question.progress.begin("curve", limits.len());
    let mut points: Vec<CurvePoint> = Vec::new();
    for (to_come, &(count, budget)) in (1..=limits.len()).rev().zip(&limits) {
        let mut limited = Question {
            count: count.unwrap_or(question.count),
            budget,
            min_download: None,
            max_mean_age_min: None,
            ..question.clone()
        };
        if model.is_open_ended(question) {
            if !question.seeks_cheapest()
                && (limited.count, budget) == (question.count, question.budget)
            {
                points.push(CurvePoint { count, budget, answer: answer.clone() });
                continue;
            } else if question.stop.is_due() {
                continue;
            }
            limited.stop = question.stop.share(1.0 / to_come as f64);
            limited.start = points
                .last()
                .map(|last| last.answer.performance.stations.clone())
                .unwrap_or_default();
        }
        match model.solve(&limited) {
            Ok(answer) => points.push(CurvePoint { count, budget, answer }),
            // Too little money for any network is no point on the curve.
            Err(error) if error.kind() == ErrorKind::Infeasible => {}
            Err(error) => return Err(error),
        }
        task.advance(1);
    }
    Ok(points)
}
