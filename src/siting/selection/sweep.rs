//! Siting over counts and buffers: the analogues of the dissertation's Tables 5.2 and 5.4–5.8.

use serde::{Deserialize, Serialize};

use super::cases::{Cases, Scope};
use crate::Result;
use crate::formats::Place;
use crate::monitor::Monitor;
use crate::segment::{Coefficients, ScenarioKind};
use crate::siting::{Answer, Information, Model, Objective, Performance, Question};
use crate::study::{Segmentation, Segmenter, Study};
use crate::words::counted;

/// As in Table 5.8.
const MOST_ADDITIONS: usize = 3;

/// The cases to solve. Start from [`Sweep::around`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sweep {
    /// What all cases share: see [`Sweep::around`].
    pub base: Question,
    /// The counts of stations.
    pub counts: Vec<usize>,
    /// The buffers.
    pub buffers: Vec<f64>,
    /// For each case of one satellite, and for all cases of a fleet together.
    pub time_limit_s: f64,
    /// Stations that are there already, to compare with and to add to.
    pub existing: Vec<Place>,
}

/// The best network at one count and buffer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Case {
    /// The most stations, or the most that are added to the existing ones.
    pub count: usize,
    /// What a satellite can store.
    pub buffer: f64,
    /// The network.
    #[serde(flatten)]
    pub answer: Answer,
    /// EVPI and VSS, where the table has them.
    pub information: Option<Information>,
}

/// The existing stations at one buffer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Existing {
    /// What a satellite can store.
    pub buffer: f64,
    /// How they do.
    #[serde(flatten)]
    pub performance: Performance,
    /// The best that as many of the candidates do.
    pub best_download: f64,
}

/// The tables of a sweep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Networks {
    /// What the first tables are about: the fires, or the storms if there are no fires.
    pub subject: String,
    /// Tables 5.2, 5.4 and 5.5.
    pub fires: Vec<Case>,
    /// Table 5.6; empty unless the study has both.
    pub fires_and_storms: Vec<Case>,
    /// Table 5.7.
    pub existing: Vec<Existing>,
    /// Table 5.8.
    pub additions: Vec<Case>,
    /// For volume, on all targets at the usual buffer, by count.
    pub volume: Vec<Case>,
    /// The same for the timely objective.
    pub timely: Vec<Case>,
    /// What there was no time for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<String>,
}

impl Sweep {
    /// The dissertation's cases, with the buffer, antennas, rules for bookings, horizon, gap,
    /// progress and stop of `question`.
    pub fn around(question: &Question) -> Self {
        let base = Question {
            horizon_hours: question.horizon_hours,
            antennas: question.antennas,
            booking: question.booking,
            gap: question.gap,
            progress: question.progress.clone(),
            stop: question.stop.clone(),
            ..Question::new(1, question.buffer)
        };
        // 500, 600 and 1,000 for the dissertation's buffer.
        let buffers = [5.0, 6.0, 10.0].map(|fifths| base.buffer * fifths / 5.0).into();
        Self { base, counts: vec![1, 2, 3, 4], buffers, time_limit_s: 60.0, existing: Vec::new() }
    }

    /// Solves every case on `coefficients`, which are the study's under this `segmentation`.
    pub fn solve(
        &self,
        study: &Study,
        segmentation: Segmentation,
        coefficients: &Coefficients,
        warnings: &mut Vec<String>,
    ) -> Result<Networks> {
        let has =
            |kind| coefficients.scenarios.iter().any(|one| one.kind == kind && one.weight > 0.0);
        let has_both = has(ScenarioKind::Fire) && has(ScenarioKind::Storm);
        let narrowed = |mut coefficients: Coefficients| {
            if has_both {
                coefficients.scenarios.retain(|scenario| scenario.kind != ScenarioKind::Storm);
            }
            coefficients
        };
        let of_fires = has_both.then(|| narrowed(coefficients.clone()));
        let fires_alone = of_fires.as_ref().map(Model::new).transpose()?;
        let everything = (Scope::Everything, &Model::new(coefficients)?);
        let fires = fires_alone.as_ref().map_or(everything, |model| (Scope::FiresAlone, model));
        let usual = [self.base.buffer];
        let mixed_buffers = if has_both { &self.buffers[..] } else { &[] };
        let mut stations = self.existing_beside(study, warnings);
        let of_existing =
            if stations.is_empty() { 0 } else { self.buffers.len() + MOST_ADDITIONS + 1 };
        let count =
            self.counts.len() * (2 + self.buffers.len() + mixed_buffers.len()) + of_existing;
        // One more case's time is kept for EVPI, and the most useful tables go first.
        let cases = &mut Cases::new(
            &self.base,
            self.time_limit_s,
            everything.1.is_open_ended(&self.base),
            count + 1,
        );
        let subject = study.describe_kinds(!has_both);
        let mut networks = Networks {
            volume: self.grid(cases, everything, &usual, Objective::Volume, "volume")?,
            timely: self.grid(cases, everything, &usual, Objective::Timely, "fresh data")?,
            fires: self.grid(cases, fires, &self.buffers, Objective::Volume, &subject)?,
            fires_and_storms: self.grid(
                cases,
                everything,
                mixed_buffers,
                Objective::Volume,
                "fires and storms",
            )?,
            subject,
            existing: Vec::new(),
            additions: Vec::new(),
            left_out: Vec::new(),
        };
        if !stations.is_empty() {
            let ids: Vec<String> = stations.iter().map(|station| station.id.clone()).collect();
            stations.extend_from_slice(study.stations());
            let of_both = cases.attempt(
                "the existing stations, and what to add to them".to_owned(),
                |stop| {
                    let mut monitor = self.base.monitor_without_stop();
                    if everything.1.is_fleet() {
                        monitor = Monitor { stop, ..monitor };
                    }
                    Segmenter::new(study, segmentation, &stations)?.build(0.0, None, &monitor)
                },
            )?;
            if let Some(of_both) = of_both.map(narrowed) {
                let both = Model::new(&of_both)?;
                networks.additions = self.additions(cases, &both, &ids)?;
                networks.existing =
                    self.against_candidates(cases, &both, fires, &ids, &networks.additions)?;
            }
        }
        let before_evpi = cases.left_out.len();
        for Case { count, buffer, answer, information } in &mut networks.fires {
            *information = cases.attempt(
                format!("EVPI and VSS for {}", describe(*count, *buffer)),
                |stop| {
                    let question = Question { stop, ..self.question(*count, *buffer) };
                    let found = fires.1.information(&question, answer)?;
                    // A search that was stopped gives no true EVPI.
                    question.monitor().check().map(|()| found)
                },
            )?;
        }
        if cases.left_out.len() > before_evpi
            && networks.fires.iter().all(|case| case.information.is_none())
        {
            cases.left_out.splice(before_evpi.., ["EVPI and VSS".to_owned()]);
        }
        networks.left_out = std::mem::take(&mut cases.left_out);
        Ok(networks)
    }

    /// The existing stations, under ids that no candidate has.
    fn existing_beside(&self, study: &Study, warnings: &mut Vec<String>) -> Vec<Place> {
        if let Some(odd) = self.existing.iter().find(|one| study.rates().download(one).is_err()) {
            warnings.push(format!(
                "the existing stations are left out of the sweep, since {} has no data rate in \
                 the study's kind of unit",
                odd.id
            ));
            return Vec::new();
        }
        let mut stations = self.existing.clone();
        for station in &mut stations {
            while study.stations().iter().any(|candidate| candidate.id == station.id) {
                station.id.push_str(" (existing)");
            }
        }
        stations
    }

    fn question(&self, count: usize, buffer: f64) -> Question {
        Question { count, buffer, ..self.base.clone() }
    }

    /// Every count at each of the `buffers`, for the table about `subject`.
    fn grid(
        &self,
        cases: &mut Cases,
        (scope, model): (Scope, &Model),
        buffers: &[f64],
        objective: Objective,
        subject: &str,
    ) -> Result<Vec<Case>> {
        let mut solved = Vec::new();
        for &count in &self.counts {
            for &buffer in buffers {
                let question = Question { objective, ..self.question(count, buffer) };
                let name = format!("{} for {subject}", describe(count, buffer));
                let answer = cases.solve(scope, model, question, name)?;
                solved.extend(answer.map(|answer| Case {
                    count,
                    buffer,
                    answer,
                    information: None,
                }));
            }
        }
        Ok(solved)
    }

    /// The existing stations of these `ids` against as many candidates, at each buffer.
    fn against_candidates(
        &self,
        cases: &mut Cases,
        both: &Model,
        (scope, candidates): (Scope, &Model),
        ids: &[String],
        additions: &[Case],
    ) -> Result<Vec<Existing>> {
        let mut rows = Vec::new();
        for &buffer in &self.buffers {
            let question = self.question(ids.len(), buffer);
            let name = format!("the existing stations at buffer {buffer}");
            let Some(best) = cases.solve(scope, candidates, question.clone(), name.clone())? else {
                continue;
            };
            // The two tables must not differ by how long each looked for schedules.
            let known = additions.iter().find(|case| case.count == 0 && case.buffer == buffer);
            let performance = match known {
                Some(case) => Some(case.answer.performance.clone()),
                None => cases
                    .attempt(name, |stop| both.evaluate(&Question { stop, ..question }, ids))?,
            };
            rows.extend(performance.map(|performance| Existing {
                buffer,
                performance,
                best_download: best.objective,
            }));
        }
        Ok(rows)
    }

    /// The best stations to add to the existing ones of these `ids`, from none up.
    fn additions(&self, cases: &mut Cases, both: &Model, ids: &[String]) -> Result<Vec<Case>> {
        let buffer = self.base.buffer;
        let mut solved = Vec::new();
        for count in 0..=MOST_ADDITIONS {
            let question =
                Question { required: ids.to_vec(), ..self.question(ids.len() + count, buffer) };
            let name = format!("adding {} to the existing ones", counted(count, "station"));
            let answer = cases.solve(Scope::WithExisting, both, question, name)?;
            solved.extend(answer.map(|answer| Case { count, buffer, answer, information: None }));
        }
        Ok(solved)
    }
}

fn describe(count: usize, buffer: f64) -> String {
    format!("{} at buffer {buffer}", counted(count, "station"))
}
