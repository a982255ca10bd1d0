//! Planning and flying one response in many scenarios, here or on other machines.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::question::Question;
use super::scenario::Ignition;
use super::windows::{Geometry, Passes};
use crate::access::Pass;
use crate::design::Launch;
use crate::monitor::Stop;
use crate::plan::{self, Manoeuvres, Start, Track, least_separation_km};
use crate::study::Study;
use crate::time::Interval;
use crate::{Error, ErrorKind, Result};

/// Scenarios that are flown side by side, between looks at the clock.
const AT_ONCE: usize = 16;

/// One response in some scenarios. It can be sent to a program that has the same study and question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Batch {
    pub(super) passes: u32,
    pub(super) max_miss_km: Option<f64>,
    pub(super) launch: Option<Launch>,
    pub(super) ignitions: Vec<Ignition>,
    /// Indices into the study's stations.
    pub(super) stations: Vec<usize>,
}

/// Has other machines run [`Question::fly_part`] on every part of a batch, within so many seconds
/// if there is a limit, and gives their bytes one after another.
pub type Workers<'a> = &'a dyn Fn(&Batch, Option<f64>) -> Result<Vec<u8>>;

/// What the satellites do in one scenario.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Flown {
    /// Its place in the batch.
    pub index: usize,
    pub satellites: Vec<Manoeuvres>,
    pub min_separation_km: Option<f64>,
    /// They travel as bytes after the rest, since there are thousands.
    #[serde(skip)]
    pub passes: Passes,
}

impl Question {
    /// The flights and windows of one `part`, from 0, of a `batch` in so many `parts`. If the stop
    /// comes, they are those of the scenarios that were done.
    pub fn fly_part(
        &self,
        study: &Study,
        batch: &Batch,
        part: usize,
        parts: usize,
    ) -> Result<Vec<u8>> {
        let is_known = batch.stations.iter().all(|index| *index < study.stations().len())
            && batch.ignitions.iter().all(|one| one.target < study.targets().len());
        if !is_known || part >= parts {
            return Err(Error::input("the batch is of another study, or has no such part"));
        }
        let edge = |part: usize| part * batch.ignitions.len() / parts;
        let mut bytes = Vec::new();
        let indices: Vec<usize> = (edge(part)..edge(part + 1)).collect();
        self.fly_some(study, batch, &indices, &self.siting.stop, &mut |some| {
            some.iter().try_for_each(|flown| flown.write(&mut bytes))
        })?;
        Ok(bytes)
    }

    /// Gives `take` the scenarios of a `batch` in order, a few at a time, until the `stop` comes.
    pub(super) fn fly_batch(
        &self,
        study: &Study,
        batch: &Batch,
        stop: &Stop,
        workers: Option<Workers>,
        take: &mut dyn FnMut(Vec<Flown>) -> Result<()>,
    ) -> Result<()> {
        let Some(workers) = workers else {
            let all: Vec<usize> = (0..batch.ignitions.len()).collect();
            return self.fly_some(study, batch, &all, stop, take);
        };
        let bytes = workers(batch, stop.remaining_s())?;
        let mut rest = &bytes[..];
        for index in 0..batch.ignitions.len() {
            // What follows a part that was stopped is of no use, since the sample must be whole.
            let next = (!rest.is_empty()).then(|| Flown::read(&mut rest, 1 + batch.stations.len()));
            let Some(flown) = next.transpose()?.filter(|flown| flown.index == index) else { break };
            take(vec![flown])?;
        }
        Ok(())
    }

    fn fly_some(
        &self,
        study: &Study,
        batch: &Batch,
        indices: &[usize],
        stop: &Stop,
        take: &mut dyn FnMut(Vec<Flown>) -> Result<()>,
    ) -> Result<()> {
        let assumptions = self.assumptions(study);
        let geometry = Geometry::new(study, &assumptions, &batch.stations)?;
        let fly = |&index: &usize| {
            let Ignition { target, at } = batch.ignitions[index];
            let attempt = |keep_apart: bool| {
                let satellites =
                    self.respond(study, batch, batch.ignitions[index], keep_apart, stop)?;
                let flights = assumptions.fly(&satellites, at)?;
                Ok::<_, Error>((least_separation_km(&flights), satellites, flights))
            };
            let (min_separation_km, satellites, flights) = match attempt(false)? {
                (Some(km), ..) if km < self.min_separation_km && batch.passes > 0 => attempt(true)?,
                apart => apart,
            };
            let fleet = geometry.numbered(&satellites, flights);
            let passes = geometry.search(&study.targets()[target], at, &fleet)?;
            Ok(Flown { index, satellites, min_separation_km, passes })
        };
        // The first few are flown whatever the time, so that no burns always has an answer.
        for (number, some) in indices.chunks(AT_ONCE).enumerate() {
            if number > 0 && stop.is_due() {
                break;
            }
            match some.par_iter().map(fly).collect::<Result<Vec<_>>>() {
                Err(error) if error.kind() == ErrorKind::Stopped => break,
                flown => take(flown?)?,
            }
        }
        Ok(())
    }

    /// What each satellite does about one fire or storm.
    fn respond(
        &self,
        study: &Study,
        batch: &Batch,
        Ignition { target, at }: Ignition,
        keep_apart: bool,
        stop: &Stop,
    ) -> Result<Vec<Manoeuvres>> {
        let target = &study.targets()[target];
        let mut request =
            self.request(study, target.position(), at, batch.passes, batch.max_miss_km);
        request.stop = stop.clone();
        let starts = match &batch.launch {
            Some(launch) => {
                plan::launched(plan::DESIGNED_PREFIX, launch, study.span().start(), &request)
            }
            None => study.satellites().iter().map(|satellite| Start::of(satellite, at)).collect(),
        };
        // A storm of one fix is over as soon as it starts.
        if batch.passes == 0 || target.track().len() == 1 {
            return Ok(Manoeuvres::none(&starts));
        }
        if target.is_storm() {
            request.track = Some(Track::new(&target.id, at, target.track())?);
        }
        Manoeuvres::planned(&starts, &request, keep_apart)
    }
}

impl Flown {
    /// A line of JSON, and then each site's count of passes and their numbers, in 8 bytes each.
    fn write(&self, bytes: &mut Vec<u8>) -> Result<()> {
        serde_json::to_writer(&mut *bytes, self).map_err(Error::input)?;
        bytes.push(b'\n');
        for passes in &self.passes {
            let numbers =
                |pass: &Pass| [pass.satellite as f64, pass.during.start_s, pass.during.end_s];
            let all = [passes.len() as f64].into_iter().chain(passes.iter().flat_map(numbers));
            bytes.extend(all.flat_map(f64::to_le_bytes));
        }
        Ok(())
    }

    /// Takes one, with the passes of so many `sites`, from the front of `bytes`.
    fn read(bytes: &mut &[u8], sites: usize) -> Result<Self> {
        let damaged = || Error::input("a worker's answer is damaged");
        let end = bytes.iter().position(|byte| *byte == b'\n').ok_or_else(damaged)?;
        let mut flown: Self = serde_json::from_slice(&bytes[..end]).map_err(|_| damaged())?;
        *bytes = &bytes[end + 1..];
        let mut number = || {
            let (first, rest) = bytes.split_first_chunk().ok_or_else(damaged)?;
            *bytes = rest;
            Ok::<_, Error>(f64::from_le_bytes(*first))
        };
        for _ in 0..sites {
            let mut passes = Vec::new();
            for _ in 0..number()? as usize {
                let satellite = number()? as usize;
                passes.push(Pass { satellite, during: Interval::new(number()?, number()?) });
            }
            flown.passes.push(passes);
        }
        Ok(flown)
    }
}
