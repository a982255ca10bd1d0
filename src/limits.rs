//! Sizes past which Blastoff refuses at once. Each is far above real use.

use crate::{Error, Result};

/// Bytes in one input file.
pub const FILE_BYTES: u64 = 1 << 30;
/// Depth of nesting in JSON and XML.
pub(crate) const NESTING: usize = 127;
/// Days in a span.
pub const SPAN_DAYS: f64 = 3660.0;
/// Days from the epoch of an orbit under all forces to the span.
pub const INTEGRATED_DAYS: f64 = 366.0;
/// Targets and stations in a study.
pub const SITES: f64 = 5e6;
/// Satellites × sites × days in one access search.
pub const PAIR_DAYS: f64 = 5e9;
/// Rows in an ephemeris, or in a table that is read whole.
pub const TABLE_ROWS: f64 = 2e8;
/// Pieces of segments, over all scenarios and satellites, in one siting model.
pub const SITING_PIECES: f64 = 2e8;
/// Variables in an extensive form.
pub(crate) const EXTENSIVE_VARIABLES: f64 = 2e7;
/// Satellite-scenario pairs in one orbit design problem.
pub(crate) const DESIGN_SUBPROBLEMS: f64 = 2e7;

/// Satellites in one Walker pattern.
pub const WALKER_SATELLITES: f64 = 1e5;
/// Designs in the family of a trade study.
pub const TRADE_DESIGNS: f64 = 1e6;
/// Points in the grid over a study's regions.
pub const GRID_POINTS: f64 = 2e6;
/// Alert times, each of one stretch between looks and one station, in a choice of stations.
pub const ALERT_COSTS: f64 = 2.5e8;

/// Fires that are drawn for one set of figures.
pub const DRAWN_FIRES: f64 = 2e7;
/// Values in a map of cloud, over all its layers.
pub const MAP_VALUES: f64 = 1.25e8;

/// Satellites in one plan.
pub const PLAN_SATELLITES: f64 = 200.0;

/// Refuses a `size` above `limit`, saying how to `shrink` it.
pub fn check(what: &str, size: f64, limit: f64, shrink: &str) -> Result<()> {
    if size <= limit {
        return Ok(());
    }
    Err(Error::input(format!("too many {what}: {size:.0}, and the limit is {limit:.0}"))
        .hint(shrink))
}

pub(crate) fn check_nesting(depth: usize) -> Result<()> {
    check("levels of nesting", depth as f64, NESTING as f64, "export it again")
}
