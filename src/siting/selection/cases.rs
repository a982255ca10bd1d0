//! Solving a sweep's cases one after another: none twice, and a fleet's within one budget of time.

use crate::monitor::{Stop, Task};
use crate::siting::{Answer, Model, Question};
use crate::{ErrorKind, Result};

/// Which of a sweep's models a case is asked of.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Everything,
    FiresAlone,
    WithExisting,
}

struct Solved {
    scope: Scope,
    question: Question,
    answer: Answer,
}

pub(super) struct Cases<'a> {
    stop: Stop,
    /// For each case, unless they all share the limit of `stop`.
    own_limit_s: Option<f64>,
    /// The cases to come, among which a shared limit is divided.
    to_come: usize,
    task: Task<'a>,
    solved: Vec<Solved>,
    pub left_out: Vec<String>,
}

impl<'a> Cases<'a> {
    /// For `count` cases of the `base` question.
    pub fn new(base: &'a Question, limit_s: f64, is_shared: bool, count: usize) -> Self {
        Self {
            stop: if is_shared { base.stop.sooner(limit_s) } else { base.stop.clone() },
            own_limit_s: (!is_shared).then_some(limit_s),
            to_come: count,
            task: base.progress.begin("networks", count),
            solved: Vec::new(),
            left_out: Vec::new(),
        }
    }

    /// The answer, unless the time is up. Then the case is left out under its `name`.
    pub fn solve(
        &mut self,
        scope: Scope,
        model: &Model,
        mut question: Question,
        name: String,
    ) -> Result<Option<Answer>> {
        let share = 1.0 / self.to_come.max(1) as f64;
        self.to_come = self.to_come.saturating_sub(1);
        let on_model = |other: &&Solved| other.scope == scope;
        let key = |of: &Question| (of.count, of.buffer, of.objective);
        if let Some(same) =
            self.solved.iter().filter(on_model).find(|other| key(&other.question) == key(&question))
        {
            self.task.advance(1);
            return Ok(Some(same.answer.clone()));
        }
        let is_open_ended = model.is_open_ended(&question);
        if is_open_ended {
            question.start = self.start_for(scope, &question).to_vec();
        }
        let answer = self.attempt(name, |stop| {
            question.stop = if is_open_ended { stop.share(share) } else { stop };
            model.solve(&question)
        })?;
        self.solved.extend(answer.clone().map(|answer| Solved { scope, question, answer }));
        self.task.advance(1);
        Ok(answer)
    }

    /// The stations to start from: those of the nearest case solved with no more of them. The
    /// question's own are used if that case has a lower count and they fill this one, or if there
    /// is no such case and they fit.
    fn start_for<'s>(&'s self, scope: Scope, question: &'s Question) -> &'s [String] {
        let Question { count, objective, start, .. } = question;
        let fits = |other: &&Solved| other.scope == scope && other.question.count <= *count;
        let nearness =
            |other: &&Solved| (other.question.objective == *objective, other.question.count);
        match self.solved.iter().filter(fits).max_by_key(nearness) {
            Some(other) if other.question.count == *count || start.len() != *count => {
                &other.answer.performance.stations
            }
            _ if start.len() <= *count => start,
            _ => &[],
        }
    }

    /// What `job` gives in the time that it may have. If that is too little, it is left out under
    /// its `name`.
    pub fn attempt<T>(
        &mut self,
        name: String,
        job: impl FnOnce(Stop) -> Result<T>,
    ) -> Result<Option<T>> {
        let stop =
            self.own_limit_s.map_or_else(|| self.stop.clone(), |seconds| self.stop.sooner(seconds));
        match (!self.stop.is_due()).then(|| job(stop)) {
            Some(Ok(found)) => return Ok(Some(found)),
            Some(Err(error)) if error.kind() != ErrorKind::Stopped => return Err(error),
            _ => self.left_out.push(name),
        }
        Ok(None)
    }
}
