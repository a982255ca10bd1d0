//! What can be asked of a model, and which method answers it.

use std::path::Path;

use super::answer::Answer;
use super::contacts::Solution;
use super::evaluator::Evaluator;
use super::fleet;
use super::model::Model;
use super::performance::Performance;
use super::question::{Method, Question};
use crate::tables::Activity;
use crate::{Error, ErrorKind, Result};

impl Model<'_> {
    /// The best network. A station that adds nothing is left out, so it may be below the count.
    ///
    /// If the model [is open-ended](Model::is_open_ended) it is the best that was found, and the
    /// search may be long: give the question a gap or a time limit.
    pub fn solve(&self, question: &Question) -> Result<Answer> {
        Ok(self.solve_and_schedule(question, None)?.answer)
    }

    /// The same, with its bookings, and the schedule that earns its value in the `scenario` of this id.
    pub(crate) fn solve_and_schedule(
        &self,
        question: &Question,
        scenario: Option<&str>,
    ) -> Result<Solution> {
        if question.method == Method::Extensive {
            self.check_extensive_form(question)?;
        }
        let scenario = scenario.map(|id| self.find_scenario(id)).transpose()?;
        self.suited_to(question, |model| match model.search(question, scenario) {
            Err(error) if error.kind() == ErrorKind::Stopped && question.seeks_cheapest() => {
                model.nearest_to_target(question, scenario)
            }
            solved => solved,
        })
    }

    fn search(&self, question: &Question, scenario: Option<usize>) -> Result<Solution> {
        if self.windows.is_none() {
            let answer = self.solve_on_segments(question)?;
            let network = self.find_stations(&answer.performance.stations)?;
            let tasks = scenario.map(|index| Evaluator::new(self, question).tasks(&network, index));
            Ok(Solution::without_bookings(
                answer,
                self.activities(&tasks.transpose()?.unwrap_or_default()),
            ))
        } else if question.method == Method::Extensive {
            self.with_segments(|model| model.search(question, scenario))
        } else {
            fleet::solve(self, question, scenario)
        }
    }

    /// For a search for the cheapest network that was stopped with none: a quick one for volume.
    fn nearest_to_target(&self, question: &Question, scenario: Option<usize>) -> Result<Solution> {
        let for_volume = Question {
            min_download: None,
            max_mean_age_min: None,
            method: Method::LShaped,
            ..question.clone()
        };
        let mut found = self.search(&for_volume, scenario)?;
        let performance = found.answer.performance;
        let is_too_old = question
            .max_mean_age_min
            .zip(performance.mean_age_min)
            .is_some_and(|(most, age)| age > most);
        let falls_short = is_too_old
            || question.min_download.is_some_and(|least| performance.expected_download < least);
        let (cost, bound) =
            (performance.total_cost(), self.cost(&self.find_stations(&question.required)?));
        let answer = Answer::new(performance, cost, bound, 0.0, question);
        found.answer = Answer { falls_short, stopped_early: true, ..answer };
        Ok(found)
    }

    /// The figures of the network of these `stations`, whatever the question's count and budget.
    ///
    /// For a large fleet they are those of a good schedule, or a quick one if it is stopped.
    pub fn evaluate(&self, question: &Question, stations: &[String]) -> Result<Performance> {
        question.check()?;
        let network = self.find_stations(stations)?;
        self.suited_to(question, |model| match model.windows {
            Some(_) => fleet::evaluate(model, question, &network),
            None => Evaluator::new(model, question).performance(&network),
        })
    }

    /// The schedule behind [`Model::evaluate`] in one scenario, by satellite and time.
    pub fn schedule(
        &self,
        question: &Question,
        stations: &[String],
        scenario: &str,
    ) -> Result<Vec<Activity>> {
        question.check()?;
        let network = self.find_stations(stations)?;
        let scenario = self.find_scenario(scenario)?;
        let tasks = self.suited_to(question, |model| match model.windows {
            Some(_) => fleet::schedule(model, question, &network, scenario),
            None => Evaluator::new(model, question).tasks(&network, scenario),
        })?;
        Ok(self.activities(&tasks))
    }

    /// Writes the extensive form as an MPS file, whose name must end in `.mps`.
    ///
    /// Its first columns are the g of the stations whose ids are returned.
    pub fn write_mps(&self, question: &Question, path: &Path) -> Result<Vec<String>> {
        self.check_extensive_form(question)?;
        match self.windows {
            Some(_) => self.with_segments(|model| model.write_extensive_form(question, path)),
            None => self.write_extensive_form(question, path),
        }
    }

    fn check_extensive_form(&self, question: &Question) -> Result<()> {
        if self.needs_continuous_time(question) {
            return Err(Error::input(
                "the extensive form has no bookings, and no limit on the gaps between contacts",
            )
            .hint("leave out --method extensive and --mps"));
        }
        Ok(())
    }

    /// The extensive form is a program over segments, so a model in continuous time is cut first.
    fn with_segments<T>(&self, job: impl FnOnce(&Model) -> Result<T>) -> Result<T> {
        if self.coefficients.phases.iter().all(|timeline| timeline.is_cut()) {
            return job(&Model::on_segments(self.coefficients)?);
        }
        job(&Model::on_segments(&self.coefficients.with_timelines_cut()?)?)
    }

    fn find_scenario(&self, id: &str) -> Result<usize> {
        let ids = || self.coefficients.scenarios.iter().map(|scenario| scenario.id.as_str());
        ids().position(|other| other == id).ok_or_else(|| Error::unknown("scenario", id, ids()))
    }
}
