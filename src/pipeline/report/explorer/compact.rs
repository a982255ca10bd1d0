//! Names and positions, cut to what a map can show.

use crate::earth::Geodetic;

const LONGEST_NAME: usize = 80;

pub(super) fn rounded(degrees: f64) -> f64 {
    (1e4 * degrees).round() / 1e4
}

pub(super) fn position(at: Geodetic) -> [f64; 2] {
    [at.longitude_deg(), at.latitude_deg()].map(rounded)
}

pub(super) fn short(name: &str) -> String {
    name.chars().take(LONGEST_NAME).collect()
}
