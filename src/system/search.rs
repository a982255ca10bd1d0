//! Each response with its stations, the choice among them, and the test of the winner.

use super::batch::{Batch, Flown, Workers};
use super::outcome::{Assumptions, Best, Fuel, HeldOut, LeftOut, Response, Scenario, System};
use super::question::Question;
use super::scenario::{self, Ignition};
use super::windows::Geometry;
use crate::design::propellant_kg;
use crate::earth::RADIUS_KM;
use crate::monitor::{Stop, Task};
use crate::orbit::semi_major_axis_km;
use crate::plan::Manoeuvres;
use crate::segment::Coefficients;
use crate::siting::{self, Model, ObjectiveKind, ScenarioFigures, appraise, tolerance};
use crate::stochastic::Estimate;
use crate::study::Study;
use crate::words::counted;
use crate::{Error, ErrorKind, Result};

/// Of the time limit, for the responses. The test of the winner has the rest.
const SHARE_BEFORE_TEST: f64 = 0.85;
/// A search for many stations among many may never close its gap.
const LONGEST_SITING_S: f64 = 60.0;

/// One response, flown in the first so many scenarios of its batch.
struct Sample {
    batch: Batch,
    /// Without their passes.
    flown: Vec<Flown>,
    seconds_in_view: f64,
    coefficients: Coefficients,
}

/// A response with its best stations.
struct Solved {
    response: Response,
    downloads: Vec<f64>,
    sample: Sample,
}

struct Search<'a> {
    question: &'a Question,
    study: &'a Study,
    assumptions: &'a Assumptions,
    workers: Option<Workers<'a>>,
    bar: Task<'a>,
}

impl Question {
    /// The best system, and the coefficients of its response.
    ///
    /// When the stop comes, the responses that were not reached are left out. No burns is always
    /// tried, on as many scenarios as there was time for.
    pub fn solve(
        &self,
        study: &Study,
        workers: Option<Workers>,
        warnings: &mut Vec<String>,
    ) -> Result<(System, Coefficients)> {
        self.check(study)?;
        let (assumptions, rules) = (self.assumptions(study), self.rules(study));
        let bar = self.siting.progress.begin("system", (rules.len() + 2) * self.scenarios);
        let mut search = Search { question: self, study, assumptions: &assumptions, workers, bar };
        let mut ignitions = scenario::sample(study, self.scenarios, self.seed)?;
        let stop = self.siting.stop.share(SHARE_BEFORE_TEST);
        let (mut responses, mut left_out) = (Vec::<Response>::new(), Vec::new());
        let (mut winner, mut first_failure) = (None::<Solved>, None);
        let mut stopped_early = false;
        for (number, &(passes, max_miss_km)) in rules.iter().enumerate() {
            let start = responses.last().map(|before| before.answer.performance.stations.clone());
            let share = 0.5 / (rules.len() - number) as f64;
            let solved = search
                .fly(passes, max_miss_km, &ignitions, (0..study.stations().len()).collect(), &stop)
                .and_then(|sample| {
                    if passes == 0 && sample.flown.len() < ignitions.len() {
                        stopped_early = true;
                        ignitions.truncate(sample.flown.len().max(1));
                    }
                    if sample.flown.len() < ignitions.len() {
                        return Err(Error::new(ErrorKind::Stopped, "the search was stopped first"));
                    }
                    search.choose(sample, start.unwrap_or_default(), &stop.share(share))
                });
            match solved {
                Ok(solved) => {
                    stopped_early |= solved.response.answer.stopped_early;
                    responses.push(solved.response.clone());
                    if winner
                        .as_ref()
                        .is_none_or(|best| self.prefers(&solved.response, &best.response))
                    {
                        winner = Some(solved);
                    }
                }
                Err(error)
                    if matches!(error.kind(), ErrorKind::Infeasible | ErrorKind::Stopped) =>
                {
                    stopped_early |= error.kind() == ErrorKind::Stopped;
                    let cause = error.to_string().replace("\n  hint:", ";");
                    left_out.push(LeftOut { passes, max_miss_km, cause });
                    first_failure.get_or_insert(error);
                }
                Err(error) => return Err(error),
            }
        }
        let Some(winner) = winner else {
            return Err(first_failure.unwrap_or_else(|| Error::solver("no response was tried")));
        };
        if winner.sample.seconds_in_view == 0.0 {
            return Err(Error::infeasible("no satellite sees its target in any scenario")
                .hint("widen --target-range or --swath-km, or give more --days"));
        }
        let (best, coefficients) = search.finish(winner, &responses)?;
        self.warn_of_close_approaches(&best, warnings);
        let system = System {
            stopped_early: stopped_early
                || best.held_out.as_ref().is_none_or(|test| test.sample_size < self.scenarios),
            best,
            frontier: self.frontier(&responses),
            responses,
            left_out,
            objective_kind: ObjectiveKind::of(&self.siting),
            is_given: !self.network.is_empty(),
            in_gigabytes: study.rates().in_gigabytes,
            max_delta_v_m_s: self.max_delta_v_m_s,
            fuel_weight: self.fuel_weight,
            epoch: study.span().start(),
            assumptions: assumptions.clone(),
        };
        Ok((system, coefficients))
    }

    /// A response's objective, signed so that more is better.
    fn merit(&self, response: &Response) -> f64 {
        if self.siting.seeks_cheapest() {
            -response.answer.objective
        } else {
            response.answer.objective
        }
    }

    /// Whether `one` is the better choice. Of two that are as good, that is the one on less fuel.
    fn prefers(&self, one: &Response, other: &Response) -> bool {
        let score = |response: &Response| {
            self.merit(response) - self.fuel_weight.unwrap_or(0.0) * response.expected_delta_v_m_s
        };
        let lead = score(one) - score(other);
        if lead.abs() > tolerance(score(other).abs()) {
            return lead > 0.0;
        }
        one.expected_delta_v_m_s < other.expected_delta_v_m_s
    }

    fn frontier(&self, responses: &[Response]) -> Vec<Response> {
        let mut by_fuel = responses.to_vec();
        by_fuel.sort_by(|a, b| {
            let by_merit = self.merit(b).total_cmp(&self.merit(a));
            a.expected_delta_v_m_s.total_cmp(&b.expected_delta_v_m_s).then(by_merit)
        });
        by_fuel.dedup_by(|dearer, kept| {
            self.merit(dearer) <= self.merit(kept) + tolerance(self.merit(kept).abs())
        });
        by_fuel
    }

    fn warn_of_close_approaches(&self, best: &Best, warnings: &mut Vec<String>) {
        let separations_km = best.scenarios.iter().filter_map(|one| one.min_separation_km);
        let too_near: Vec<f64> = separations_km.filter(|km| *km < self.min_separation_km).collect();
        warnings.extend(too_near.iter().copied().reduce(f64::min).map(|least_km| {
            format!(
                "risk of collision: in {} two satellites come within {} km of each other, and once within {least_km:.1} km",
                counted(too_near.len(), "scenario"),
                self.min_separation_km
            )
        }));
    }
}

impl Sample {
    fn delta_vs_m_s(&self) -> Vec<f64> {
        let total =
            |flown: &Flown| flown.satellites.iter().fold(0.0, |sum, one| sum + one.delta_v_m_s());
        self.flown.iter().map(total).collect()
    }

    fn response(&self, answer: siting::Answer) -> Response {
        let count = self.flown.len() as f64;
        let satellites = self.flown.iter().flat_map(|flown| &flown.satellites);
        let is_unserved = |flown: &&Flown| {
            self.batch.passes > 0
                && flown.satellites.iter().any(|one| one.first_overflight.is_none())
        };
        Response {
            passes: self.batch.passes,
            max_miss_km: self.batch.max_miss_km,
            answer,
            expected_delta_v_m_s: self.delta_vs_m_s().iter().sum::<f64>() / count,
            worst_delta_v_m_s: satellites.map(Manoeuvres::delta_v_m_s).fold(0.0, f64::max),
            unserved_share: self.flown.iter().filter(is_unserved).count() as f64 / count,
            expected_seconds_in_view: self.seconds_in_view / count,
        }
    }
}

impl Search<'_> {
    /// One response, with the windows of the study's `stations` at these indices.
    fn fly(
        &mut self,
        passes: u32,
        max_miss_km: Option<f64>,
        ignitions: &[Ignition],
        stations: Vec<usize>,
        stop: &Stop,
    ) -> Result<Sample> {
        let Self { question, study, .. } = *self;
        if passes > 0 && stop.is_due() {
            return Err(Error::new(ErrorKind::Stopped, "the search was stopped first"));
        }
        let geometry = Geometry::new(study, self.assumptions, &stations)?;
        let launch = question.launch(passes)?;
        let batch = Batch { passes, max_miss_km, launch, ignitions: ignitions.to_vec(), stations };
        let (mut flown, mut seconds_in_view) = (Vec::new(), 0.0);
        let mut coefficients = geometry.no_coefficients();
        question.fly_batch(study, &batch, stop, self.workers, &mut |some| {
            let target = |one: &Flown| &study.targets()[ignitions[one.index].target];
            let more: Vec<_> = some.iter().map(|one| (target(one), &one.passes)).collect();
            geometry.add(&mut coefficients, &more)?;
            self.bar.advance(some.len());
            for one in some {
                seconds_in_view += geometry.seconds_in_view(&one.passes);
                flown.push(Flown { passes: Vec::new(), ..one });
            }
            Ok(())
        })?;
        Ok(Sample { batch, flown, seconds_in_view, coefficients })
    }

    /// The best stations for a `sample`. The search may `start` from those of a like response.
    fn choose(&self, sample: Sample, start: Vec<String>, stop: &Stop) -> Result<Solved> {
        let stop = stop.sooner(self.question.siting.stop.remaining_s().unwrap_or(LONGEST_SITING_S));
        let mut request =
            siting::Request::new(siting::Question { start, stop, ..self.question.siting.clone() });
        request.network = self.question.network.clone();
        let model = Model::new(&sample.coefficients)?;
        let posed = request.posed(&model)?;
        let found = model.solve(&posed)?;
        if found.falls_short {
            return Err(Error::new(
                ErrorKind::Stopped,
                "no network reached the target in the time",
            ));
        }
        drop(model);
        let appraisal = self.appraise(&sample, &found.performance.stations)?;
        let ScenarioFigures { answer, downloads } = appraisal.proved_by(found, &posed);
        Ok(Solved { response: sample.response(answer), downloads, sample })
    }

    fn appraise(&self, sample: &Sample, stations: &[String]) -> Result<ScenarioFigures> {
        let siting = &self.question.siting;
        let stop = siting.stop.share(0.1).sooner(LONGEST_SITING_S);
        appraise(&sample.coefficients, &siting::Question { stop, ..siting.clone() }, stations)
    }

    /// The `winner`, tested and described.
    fn finish(&mut self, winner: Solved, responses: &[Response]) -> Result<(Best, Coefficients)> {
        let Solved { response, downloads, sample } = winner;
        let chosen = &response.answer.performance;
        let without_burns = responses.iter().find(|one| one.passes == 0);
        let separate_stations = without_burns.map(|one| one.answer.performance.stations.clone());
        let separate = separate_stations.as_ref().unwrap_or(&chosen.stations);
        let gain_over_separate_choice = match *separate == chosen.stations {
            true => 0.0,
            false => {
                let other = self.appraise(&sample, separate)?.answer.performance;
                chosen.expected_download - other.expected_download
            }
        };
        let held_out = match self.test(&response, separate) {
            Err(error) if error.kind() == ErrorKind::Stopped => None,
            tested => Some(tested?),
        };
        let worst_held_out = held_out.as_ref().map_or(0.0, |test| test.response.worst_delta_v_m_s);
        let delta_v_m_s = response.worst_delta_v_m_s.max(worst_held_out);
        let sizing = &self.question.sizing;
        let (dry_mass_kg, specific_impulse_s) = (sizing.dry_mass_kg, sizing.specific_impulse_s);
        let propellant_kg = propellant_kg(delta_v_m_s, dry_mass_kg, specific_impulse_s);
        let delta_vs_m_s = sample.delta_vs_m_s();
        let Sample { batch, flown, coefficients, .. } = sample;
        let scenario = |Flown { index, satellites, min_separation_km, .. }: Flown| {
            let Ignition { target, at } = batch.ignitions[index];
            let target = &self.study.targets()[target];
            Scenario {
                target: target.id.clone(),
                latitude_deg: target.position().latitude_deg(),
                longitude_deg: target.position().longitude_deg(),
                at,
                delta_v_m_s: delta_vs_m_s[index],
                download: downloads[index],
                min_separation_km,
                satellites,
            }
        };
        let best = Best {
            scenarios: flown.into_iter().map(scenario).collect(),
            altitude_km: batch
                .launch
                .as_ref()
                .map(|launch| semi_major_axis_km(60.0 * launch.initial_period_min) - RADIUS_KM),
            launch: batch.launch,
            fuel: Fuel { delta_v_m_s, propellant_kg, dry_mass_kg, specific_impulse_s },
            response,
            separate_stations,
            gain_over_separate_choice,
            held_out,
        };
        Ok((best, coefficients))
    }

    /// The `winner` on fresh scenarios, beside no burns and beside the `separate` stations.
    fn test(&mut self, winner: &Response, separate: &[String]) -> Result<HeldOut> {
        let Self { question, study, .. } = *self;
        let (stop, chosen) = (&question.siting.stop, &winner.answer.performance.stations);
        stop.check()?;
        let mut ignitions = scenario::held_out(study, question.scenarios, question.seed)?;
        // The model must have a station, though none may be of use.
        let mut stations = study.find_stations(&[chosen, separate].concat())?;
        stations.extend(stations.is_empty().then_some(0));
        let fresh = self.fly(
            winner.passes,
            winner.max_miss_km,
            &ignitions,
            stations.clone(),
            &stop.share(0.7),
        )?;
        ignitions.truncate(fresh.flown.len());
        if ignitions.len() < 2 {
            return Err(Error::new(ErrorKind::Stopped, "the search was stopped first"));
        }
        let ScenarioFigures { answer, downloads } = self.appraise(&fresh, chosen)?;
        let gain_over = |others: &[f64]| {
            Estimate::of(&downloads.iter().zip(others).map(|(a, b)| a - b).collect::<Vec<_>>())
        };
        let with_separate = match chosen == separate {
            true => downloads.clone(),
            false => self.appraise(&fresh, separate)?.downloads,
        };
        let without_burns = match winner.passes {
            0 => downloads.clone(),
            _ => {
                let coasting = self.fly(0, None, &ignitions, stations, &stop.without_limit())?;
                self.appraise(&coasting, separate)?.downloads
            }
        };
        let geometry = Geometry::new(study, self.assumptions, &[])?;
        Ok(HeldOut {
            sample_size: ignitions.len(),
            download_interval: Estimate::of(&downloads),
            delta_v_interval: Estimate::of(&fresh.delta_vs_m_s()),
            gain_from_burns: gain_over(&without_burns),
            gain_over_separate_choice: gain_over(&with_separate),
            reference_seconds_in_view: geometry.reference_seconds_in_view(&ignitions)?,
            response: fresh.response(answer),
        })
    }
}
