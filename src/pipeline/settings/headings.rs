//! The headings of `--help`. A command that has no use for a whole group names it by its heading.

pub const FAMILY: &str = "Designs to search";
pub const MONEY: &str = "Money";
pub const BOOKINGS: &str = "Contacts";
pub const ALERTS: &str = "Alerts";
pub const LIMITS: &str = "Limits on burns";
pub const SOLVER: &str = "Search";

pub const SATELLITES: &str = "Satellites";
pub const TARGETS: &str = "Targets";
pub const STATIONS: &str = "Stations";
pub const SPAN: &str = "Time";
pub const SENSOR: &str = "Sensor";
pub const DETECTION: &str = "Detection, for alerts";
pub const DATA: &str = "Data rates";
pub const DRAG: &str = "Drag, under dynamics=full and in trade";

pub const COMMON: &str = "Common options";

/// In the order that they are shown.
pub const ALL: [&str; 15] = [
    FAMILY, MONEY, BOOKINGS, ALERTS, LIMITS, SOLVER, SATELLITES, TARGETS, STATIONS, SPAN, SENSOR,
    DETECTION, DATA, DRAG, COMMON,
];
