//! Solving the siting model over counts and buffers.

use super::{Case, Existing};
use crate::console::{self};
use crate::context::Context;
use crate::settings::Amount;
use blastoff::Result;
use blastoff::siting::{Model, Objective, Question};

pub(super) struct Sweep {
    pub base: Question,
    pub counts: Vec<usize>,
    pub buffers: Vec<f64>,
    pub time_limit_s: f64,
}

impl Sweep {
    pub fn new(context: &Context) -> Result<Self> {
        let (settings, in_gigabytes) = (&context.settings, context.study.rates.in_gigabytes);
        let own = settings.site.question(in_gigabytes)?;
        let mut base = Question::new(1, own.buffer);
        (base.horizon_hours, base.gap) = (own.horizon_hours, own.gap);
        let in_study = |size: &Amount| size.in_study("a buffer under [run]", in_gigabytes);
        let buffers = match &settings.run.buffers {
            Some(sizes) => sizes.iter().map(in_study).collect::<Result<_>>()?,
            // 500, 600 and 1,000 for the dissertation's buffer.
            None => [5.0, 6.0, 10.0].map(|fifths| base.buffer * fifths / 5.0).into(),
        };
        let counts = settings.run.counts.iter().flatten().map(|count| *count as usize).collect();
        Ok(Self { base, counts, buffers, time_limit_s: settings.site.time_limit_s.unwrap_or(60.0) })
    }

    fn question(&self, count: usize, buffer: f64) -> Question {
        let mut question = self.base.clone();
        (question.count, question.buffer) = (count, buffer);
        question.stop = question.stop.after(self.time_limit_s);
        question
    }

    pub fn grid(
        &self,
        model: &Model,
        buffers: &[f64],
        objective: Objective,
        with_information: bool,
    ) -> Result<Vec<Case>> {
        let cells = self
            .counts
            .iter()
            .flat_map(|count| buffers.iter().map(move |buffer| (*count, *buffer)));
        let solve = |(count, buffer)| {
            let mut question = self.question(count, buffer);
            question.objective = objective;
            let answer = model.solve(&question)?;
            let information =
                with_information.then(|| model.information(&question, &answer)).transpose()?;
            Ok(Case {
                count,
                buffer,
                answer,
                information: information.filter(|_| !question.stop.is_due()),
            })
        };
        console::progress("networks", self.counts.len() * buffers.len())
            .wrap_iter(cells)
            .map(solve)
            .collect()
    }

    /// The existing network against as many candidates, and the best one, two and three to add.
    pub fn around_existing(
        &self,
        joined: &Model,
        candidates: &Model,
        ids: &[String],
    ) -> Result<(Vec<Existing>, Vec<Case>)> {
        let compare = |&buffer: &f64| {
            let question = self.question(ids.len(), buffer);
            let best_download = candidates.solve(&question)?.objective;
            Ok(Existing { buffer, performance: joined.evaluate(&question, ids)?, best_download })
        };
        let add = |count: usize| {
            let mut question = self.question(ids.len() + count, self.base.buffer);
            question.required = ids.to_vec();
            Ok(Case {
                count,
                buffer: question.buffer,
                answer: joined.solve(&question)?,
                information: None,
            })
        };
        Ok((
            self.buffers.iter().map(compare).collect::<Result<_>>()?,
            (0..=3).map(add).collect::<Result<_>>()?,
        ))
    }
}
