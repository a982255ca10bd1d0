//! What pointing at a design on a frontier shows.

use serde::Serialize;
use serde_json::json;

use crate::orbit::Satellite;
use crate::time::Time;

#[derive(Default, Serialize)]
pub(super) struct DesignCard {
    pub title: String,
    pub facts: Vec<(&'static str, String)>,
    /// To be run in the report's folder.
    pub command: Option<String>,
    /// JSON, for a picture of the constellation.
    pub orbits: Option<String>,
    pub is_chosen: bool,
    /// Of its point, in percent of the figure from the left and from the top.
    pub place: (f64, f64),
}

/// The directions, in space, of the `satellites` and of their planes' poles.
pub(super) fn orbits(satellites: &[Satellite], at: Time) -> String {
    let direction = |[x, y, z]: [f64; 3]| {
        [y.atan2(x), z.atan2(x.hypot(y))].map(|angle| angle.to_degrees().round())
    };
    let (mut places, mut poles) = (Vec::new(), Vec::new());
    for state in satellites.iter().filter_map(|satellite| satellite.state(at)) {
        let ([x, y, z], [u, v, w]) = (state.position_km, state.velocity_km_s);
        places.push(direction([x, y, z]));
        poles.push(direction([y * w - z * v, z * u - x * w, x * v - y * u]));
    }
    poles.dedup();
    json!({"satellites": places, "poles": poles}).to_string()
}
