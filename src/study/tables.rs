//! A study's states and windows, in memory or streamed to a table.

use std::path::Path;

use rayon::prelude::*;

use super::load::Study;
use crate::access::{Window, windows};
use crate::monitor::Monitor;
use crate::tables::{AccessTable, AccessWriter, EphemerisWriter, Pending};
use crate::{Error, Result, limits};

/// Site-days in one job. With the jobs in flight, it bounds the windows held in memory.
const JOB_SITE_DAYS: f64 = 250_000.0;
/// Each job fits the satellite's track again, which fewer sites than this would not repay.
const FEWEST_JOB_SITES: usize = 512;
/// Enough that a slow job seldom leaves a thread idle.
const JOBS_FOR_EACH_THREAD: usize = 4;

impl Study {
    /// Every window of every satellite over every target and station.
    pub fn access(&self, monitor: &Monitor) -> Result<AccessTable> {
        let mut table = AccessTable::empty(self.span().start());
        table.satellites = self.satellites().iter().map(|one| one.name().to_owned()).collect();
        table.sites = self.places().map(|(place, _)| place.id.clone()).collect();
        let kinds: Vec<_> = self.places().map(|(_, kind)| kind).collect();
        self.for_each_pair(monitor, |satellite, site, windows| {
            table.add(satellite, site, kinds[site], windows);
            Ok(())
        })?;
        Ok(table)
    }

    /// Prepares the same as an `access` table, without holding it in memory.
    pub fn write_access(
        &self,
        path: &Path,
        input_hash: &str,
        monitor: &Monitor,
    ) -> Result<Pending> {
        let mut table = AccessWriter::create(path, input_hash, self.span().start())?;
        let places: Vec<_> = self.places().collect();
        self.for_each_pair(monitor, |satellite, site, windows| {
            let (place, kind) = places[site];
            table.add(self.satellites()[satellite].name(), &place.id, kind, windows)
        })?;
        table.finish()
    }

    /// Gives `take` the indices of each satellite and site, in order, and their windows.
    fn for_each_pair(
        &self,
        monitor: &Monitor,
        mut take: impl FnMut(usize, usize, &[Window]) -> Result<()>,
    ) -> Result<()> {
        let sites = self.sites()?;
        let size = ((JOB_SITE_DAYS / self.span().duration_days()) as usize).max(FEWEST_JOB_SITES);
        let mut jobs = Vec::new();
        for satellite in 0..self.satellites().len() {
            for first in (0..sites.len()).step_by(size) {
                jobs.push((satellite, first..sites.len().min(first.saturating_add(size))));
            }
        }
        let mut task = monitor.progress.begin("access", jobs.len());
        for batch in jobs.chunks(JOBS_FOR_EACH_THREAD * rayon::current_num_threads()) {
            monitor.check()?;
            let found: Vec<_> = batch
                .par_iter()
                .map(|(satellite, block)| {
                    windows(
                        &self.satellites()[*satellite],
                        &sites.of(*satellite)[block.clone()],
                        self.span(),
                    )
                })
                .collect();
            for ((satellite, block), by_site) in batch.iter().zip(found) {
                for (site, windows) in block.clone().zip(by_site) {
                    take(*satellite, site, &windows)?;
                }
            }
            task.advance(batch.len());
        }
        Ok(())
    }

    /// Refuses a step between states that is too short, or gives too many rows.
    pub fn check_step(&self, step_s: f64) -> Result<()> {
        if step_s < 1e-3 || step_s.is_nan() {
            let cause = format!("a step of {step_s} s is too short");
            return Err(Error::input(cause).hint("give 0.001 or more"));
        }
        let rows = self.satellites().len() as f64 * self.span().duration_s() / step_s;
        limits::check(
            "ephemeris rows",
            rows,
            limits::TABLE_ROWS,
            "raise --step, or shorten the span",
        )
    }

    /// Prepares an `ephemeris` table, with each satellite's state every `step_s`.
    pub fn write_ephemeris(
        &self,
        path: &Path,
        input_hash: &str,
        step_s: f64,
        monitor: &Monitor,
    ) -> Result<Pending> {
        self.check_step(step_s)?;
        let mut table = EphemerisWriter::create(path, input_hash)?;
        let mut task = monitor.progress.begin("propagate", self.satellites().len());
        for satellite in self.satellites() {
            monitor.check()?;
            table.add(satellite.name(), satellite.states(self.span(), step_s))?;
            task.advance(1);
        }
        table.finish()
    }
}
