//! What a hindcast finds.

use serde::{Deserialize, Serialize};

use crate::tables::HindcastRow;

/// The times from a fire's discovery within which its detections are counted.
pub(super) const HORIZONS_S: [f64; 2] = [3600.0, 48.0 * 3600.0];

/// The shares of some fires that are detected, counted from their discovery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Detected {
    /// Within an hour.
    pub within_1h: f64,
    /// Within two days.
    pub within_48h: f64,
}

impl Detected {
    /// The mean over some fires, each with a chance for each of the [`HORIZONS_S`].
    pub(super) fn mean(chances: impl Iterator<Item = [f64; 2]>) -> Option<Self> {
        let add =
            |[count, soon, at_all]: [f64; 3], [a, b]: [f64; 2]| [count + 1.0, soon + a, at_all + b];
        let [count, soon, at_all] = chances.fold([0.0; 3], add);
        (count > 0.0).then(|| Self { within_1h: soon / count, within_48h: at_all / count })
    }
}

/// The fires of some final sizes. Its shares are `None` if there are no such fires.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SizeClass {
    /// As in "100 to 1,000 acres".
    pub size: String,
    /// The least size in it.
    pub min_acres: f64,
    /// How many there are.
    pub fires: usize,
    /// What was detected.
    pub real: Option<Detected>,
    /// What the model expects.
    pub model: Option<Detected>,
    /// What it expects at the fitted least power, if that was asked for.
    pub fitted: Option<Detected>,
}

/// The one least power, for all the satellites, that makes the record most likely.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// That power.
    pub least_power_mw: f64,
    /// The lower end of its 95% interval, unless the record allows any lower power. The interval
    /// counts the chance in a record of this size, and takes the rest of the model to be right.
    pub low_mw: Option<f64>,
    /// The upper end, unless the record allows any higher power.
    pub high_mw: Option<f64>,
    /// What the model then expects.
    pub model: Detected,
}

/// The answer to a [`Question`](super::Question). Each fire counts once, whatever its weight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hindcast {
    /// How many fires there are.
    pub fires: usize,
    /// What was detected.
    pub real: Detected,
    /// What the model expects.
    pub model: Detected,
    /// The same for small, middling and large fires.
    pub by_size: Vec<SizeClass>,
    /// If it was asked for.
    pub fit: Option<Fit>,
    /// The names of the satellites.
    pub satellites: Vec<String>,
    /// How many detections they made, of any fire.
    pub detections: usize,
    /// How near to a fire a detection had to be.
    pub match_km: f64,
    /// What the model was given, in whole sentences.
    pub assumption: String,
    /// In the study's order. These are stored as a table, and not with the rest.
    #[serde(skip)]
    pub by_fire: Vec<HindcastRow>,
}
