//! Azimuths and peaks, for those who plan passes.

use std::collections::HashMap;
use std::path::Path;

use rayon::prelude::*;

use super::load::Study;
use crate::Result;
use crate::access::{Pointing, Tracker};
use crate::segment::Coefficients;
use crate::tables::{Contact, Pending, SiteKind, export_access_csv};
use crate::time::{Interval, Time, seconds_between};

impl Study {
    /// Prepares a copy at `csv` of its `access` table, with the time of each window's peak and the
    /// azimuths at its start and end.
    pub fn export_access(&self, table: &Path, csv: &Path) -> Result<Pending> {
        let sites = self.sites()?;
        let of_site: HashMap<&str, usize> =
            self.places().map(|(place, _)| place.id.as_str()).zip(0..).collect();
        let of_satellite: HashMap<&str, usize> =
            self.satellites().iter().map(|one| one.name()).zip(0..).collect();
        export_access_csv(table, csv, |satellite, site, start, end| {
            let (satellite, site) = (*of_satellite.get(satellite)?, *of_site.get(site)?);
            Tracker::new(
                &self.satellites()[satellite],
                &sites.of(satellite)[site],
                self.span().start(),
            )
            .pointing(self.in_span(start, end))
        })
    }

    /// Of each of the `contacts`, which are of these `coefficients` of the study.
    pub fn pointings(
        &self,
        coefficients: &Coefficients,
        contacts: &[Contact],
    ) -> Result<Vec<Option<Pointing>>> {
        let stations =
            self.stations().iter().map(|station| station.site(self.limits(SiteKind::Station)));
        let sites = stations.collect::<Result<Vec<_>>>()?;
        let link = |row: &usize| {
            let Contact { scenario, satellite, station, .. } = contacts[*row];
            (coefficients.scenarios[scenario].phase, satellite, station)
        };
        let mut rows: Vec<usize> = (0..contacts.len()).collect();
        rows.par_sort_by_key(|row| (link(row), contacts[*row].start));
        let of_link = |rows: &[usize]| {
            let (phase, satellite, station) = link(&rows[0]);
            let turn_deg = 360.0 * phase as f64 / coefficients.phases.len() as f64;
            let turned = self.satellites()[satellite].with_node_turned(turn_deg);
            let mut tracker = Tracker::new(&turned, &sites[station], self.span().start());
            let point = |row: &usize| {
                (*row, tracker.pointing(self.in_span(contacts[*row].start, contacts[*row].end)))
            };
            rows.iter().map(point).collect::<Vec<_>>()
        };
        let found: Vec<_> =
            rows.par_chunk_by(|a, b| link(a) == link(b)).flat_map_iter(of_link).collect();
        let mut pointings = vec![None; contacts.len()];
        found.into_iter().for_each(|(row, pointing)| pointings[row] = pointing);
        Ok(pointings)
    }

    fn in_span(&self, start: Time, end: Time) -> Interval {
        let origin = self.span().start();
        Interval::new(seconds_between(origin, start), seconds_between(origin, end))
    }
}
