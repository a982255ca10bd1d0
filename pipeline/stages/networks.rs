//! The sweep of siting cases in `run`: the analogues of the dissertation's Tables 5.2 and 5.4–5.8.

use blastoff::Result;
use blastoff::segment::{Coefficients, ScenarioKind};
use blastoff::siting::{Answer, Information, Model, Objective, Performance, Question};
use serde::{Deserialize, Serialize};

use super::segment::{self, Recipe};
use crate::console::{self, Output, Table, figure, listed};
use crate::context::Context;
use crate::hash;
use crate::settings::Amount;
use crate::study::{Loader, read_stations};

#[derive(Serialize, Deserialize)]
pub struct Case {
    pub count: usize,
    pub buffer: f64,
    #[serde(flatten)]
    pub answer: Answer,
    pub information: Option<Information>,
}

#[derive(Serialize, Deserialize)]
pub struct Existing {
    pub buffer: f64,
    #[serde(flatten)]
    pub performance: Performance,
    /// The best that as many of the candidates do.
    pub best_download: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Networks {
    /// What the first tables are about: the fires, or the storms if there are no fires.
    pub subject: String,
    /// Tables 5.2, 5.4 and 5.5.
    pub fires: Vec<Case>,
    /// Table 5.6.
    pub fires_and_storms: Vec<Case>,
    /// Table 5.7.
    pub existing: Vec<Existing>,
    /// Table 5.8.
    pub additions: Vec<Case>,
    /// On all targets at the study's own buffer, by count.
    pub volume: Vec<Case>,
    pub timely: Vec<Case>,
}

pub fn command(context: &Context) -> Result<Output> {
    let networks = refresh(context)?;
    Ok(Output::new(&networks, networks.tables().iter().map(Table::to_string).collect()))
}

pub fn refresh(context: &Context) -> Result<Networks> {
    let Context { settings, study, .. } = context;
    let mut loader = Loader::default();
    let existing = read_stations(&settings.run.existing_stations, &mut loader)?;
    loader.warnings.iter().for_each(|warning| console::warn(warning));
    let sweep = Sweep::new(context)?;
    let own = (
        &sweep.counts,
        &sweep.buffers,
        sweep.base.buffer,
        sweep.base.horizon_hours,
        sweep.base.gap,
        sweep.time_limit_s,
    );
    let hash = hash::of(
        "networks",
        &(segment::input_hash(study, &settings.segment), loader.hashes("stations"), own),
    );
    context.result("networks", (&hash, &study.hash), || {
        let all = segment::coefficients(context)?;
        let is_present =
            |kind| all.scenarios.iter().any(|own| own.kind == kind && own.weight > 0.0);
        let has_both = is_present(ScenarioKind::Fire) && is_present(ScenarioKind::Storm);
        let narrow =
            |coefficients| if has_both { without_storms(coefficients) } else { coefficients };
        let fires = narrow(all.clone());
        let (everything, fires) = (Model::new(&all)?, Model::new(&fires)?);
        let described = study.describe_targets();
        let mut networks = Networks {
            subject: described
                .rsplit_once(" and ")
                .filter(|_| has_both)
                .map_or(&described[..], |(fires, _)| fires)
                .to_owned(),
            fires: sweep.grid(&fires, &sweep.buffers, Objective::Volume, true)?,
            fires_and_storms: sweep.grid(
                &everything,
                if has_both { &sweep.buffers } else { &[] },
                Objective::Volume,
                false,
            )?,
            existing: Vec::new(),
            additions: Vec::new(),
            volume: sweep.grid(&everything, &[sweep.base.buffer], Objective::Volume, false)?,
            timely: sweep.grid(&everything, &[sweep.base.buffer], Objective::Timely, false)?,
        };
        // Stations whose rate cannot be told, among candidates with rates of their own, are left out.
        if !existing.is_empty()
            && existing.iter().all(|station| study.rates.download(station).is_ok())
        {
            let mut stations = existing;
            let owned = stations.len();
            for station in &mut stations {
                while study.stations.iter().any(|other| other.id == station.id) {
                    station.id.push_str(" (existing)");
                }
            }
            let ids: Vec<String> = stations.iter().map(|station| station.id.clone()).collect();
            stations.extend(study.stations.iter().cloned());
            let joined =
                narrow(Recipe::new(study, &settings.segment, &stations)?.build(0.0, None)?);
            (networks.existing, networks.additions) =
                sweep.around_existing(&Model::new(&joined)?, &fires, &ids[..owned])?;
        }
        Ok(networks)
    })
}

fn without_storms(mut coefficients: Coefficients) -> Coefficients {
    coefficients.scenarios.retain(|scenario| scenario.kind != ScenarioKind::Storm);
    coefficients
}

struct Sweep {
    base: Question,
    counts: Vec<usize>,
    buffers: Vec<f64>,
    time_limit_s: f64,
}

impl Sweep {
    fn new(context: &Context) -> Result<Self> {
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

    fn grid(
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
    fn around_existing(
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

impl Case {
    /// The stations, with a word on ties and on any gap.
    pub fn verdict(&self) -> String {
        let ties = match self.answer.ties.len() {
            0 => String::new(),
            1 => " (ties with 1 other)".to_owned(),
            5 => " (many tie)".to_owned(),
            count => format!(" (ties with {count} others)"),
        };
        let gap = if self.answer.gap > 0.0 {
            format!(" (gap {:.3}%)", 100.0 * self.answer.gap)
        } else {
            String::new()
        };
        listed(&self.answer.performance.stations) + &ties + &gap
    }
}

impl Networks {
    pub fn tables(&self) -> Vec<Table> {
        let head = |case: &Case| {
            vec![case.count.to_string(), case.buffer.to_string(), figure(case.answer.objective, 3)]
        };
        let plain = |case: &Case| [head(case), vec![case.verdict()]].concat();
        let informed = |case: &Case| {
            let own = case.information.as_ref();
            let figures = [
                own.map(|own| own.wait_and_see),
                own.map(|own| own.evpi),
                own.and_then(|own| own.vss),
            ];
            [head(case), figures.map(|value| figure(value, 3)).into(), vec![case.verdict()]]
                .concat()
        };
        let against = |own: &Existing| {
            let download = own.performance.expected_download;
            vec![
                own.buffer.to_string(),
                figure(own.best_download, 3),
                figure(download, 3),
                figure(own.best_download - download, 3),
            ]
        };
        let aged = |(case, objective): (&Case, &str)| {
            let own = &case.answer.performance;
            vec![
                case.count.to_string(),
                objective.to_owned(),
                figure(own.expected_download, 3),
                figure(own.mean_age_min, 1),
                figure(own.p95_age_min, 1),
                case.verdict(),
            ]
        };
        let paired = self
            .volume
            .iter()
            .zip(&self.timely)
            .flat_map(|(volume, timely)| [(volume, "volume"), (timely, "timely")]);
        let owned =
            self.existing.first().map(|own| listed(&own.performance.stations)).unwrap_or_default();
        let subject = &self.subject;
        let mut tables = vec![
            Table::new(
                &format!("Best networks for {subject} (as Tables 5.2, 5.4 and 5.5)"),
                &["count", "buffer", "download", "wait and see", "EVPI", "VSS", "stations"],
                self.fires.iter().map(informed),
            ),
            Table::new(
                &format!("Best networks for {subject} with the storms (as Table 5.6)"),
                &["count", "buffer", "download", "stations"],
                self.fires_and_storms.iter().map(plain),
            ),
            Table::new(
                &format!("{owned} against as many candidates, for {subject} (as Table 5.7)"),
                &["buffer", "best download", "existing", "difference"],
                self.existing.iter().map(against),
            ),
            Table::new(
                &format!("The best stations to add, for {subject} (as Table 5.8)"),
                &["added", "buffer", "download", "stations"],
                self.additions.iter().map(plain),
            ),
            Table::new(
                "The most data against the freshest, for all targets",
                &["count", "objective", "download", "mean age, min", "95th, min", "stations"],
                paired.map(aged),
            ),
        ];
        tables.retain(|table| !table.rows.is_empty());
        tables
    }
}
