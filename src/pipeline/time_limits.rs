//! How long each stage may take. A search shares its own time out with [`Stop::share`].

use std::time::Instant;

use super::settings::SiteSettings;
use crate::monitor::Stop;

/// About as long as one waits for a command before wondering whether it has hung.
const OPEN_ENDED_S: f64 = 60.0;
/// However short the limit, the tables get this long, so that most studies have a first answer.
pub const LEAST_FOR_TABLES_S: f64 = 10.0;
/// Of a fleet's limit, for the search, when other orbit phases are to be tried after it.
pub const SHARE_BEFORE_HELD_OUT: f64 = 0.7;
/// Of any other limit, for the search. Summing up and writing the answer take the rest.
pub const SHARE_BEFORE_WRITING: f64 = 0.95;
/// Of a limit in `run`, for `site`. The sweep has the rest.
const SHARE_IN_RUN: f64 = 1.0 / 3.0;
/// With more satellites than this, a minute gives the sweep's cases no more than a first schedule.
const LARGE_FLEET: usize = 50;
/// So by default they get less, and `site` enough to price its antennas.
const LARGE_FLEET_LIMITS_S: [f64; 2] = [14.0, 6.0];

/// The same switch, with a limit of so many seconds from when the work `began`, if there is one.
pub fn limited(stop: &Stop, limit_s: Option<f64>, began: Instant) -> Stop {
    let left = |limit_s: f64| stop.after(limit_s - began.elapsed().as_secs_f64());
    limit_s.map_or_else(|| stop.clone(), left)
}

/// A search that may never close its gap always has a limit.
pub fn of_site(site: &SiteSettings, is_open_ended: bool) -> Option<f64> {
    site.time_limit_s.or(is_open_ended.then_some(OPEN_ENDED_S))
}

/// For such searches in `run`: the limits of `site` and of the sweep.
pub fn in_run(site: &SiteSettings, satellites: usize) -> [f64; 2] {
    match site.time_limit_s {
        None if satellites > LARGE_FLEET => LARGE_FLEET_LIMITS_S,
        limit_s => {
            [SHARE_IN_RUN, 1.0 - SHARE_IN_RUN].map(|share| share * limit_s.unwrap_or(OPEN_ENDED_S))
        }
    }
}
