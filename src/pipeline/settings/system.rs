//! The settings of `system`.

use serde::{Deserialize, Serialize};

use super::orbits::DYNAMICS;
use super::values::choice;
use crate::orbit::Dynamics;

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SystemSettings {
    /// Fires to choose on; as many again test the answer [default: 128, and 16 in `run`]
    #[arg(long, value_name = "N")]
    pub scenarios: Option<u32>,
    /// The seed of their draws [default: 2017]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The most that each satellite may spend on one fire [default: 300]
    #[arg(long = "max-delta-v", value_name = "M/S")]
    pub max_delta_v_m_s: Option<f64>,
    /// The data that a m/s is worth: pick the highest download − W × ΔV [default: the most download]
    #[arg(long, value_name = "W")]
    pub fuel_weight: Option<f64>,
    /// The misses to try [default: three, from how far the sensor sees]
    #[arg(long = "max-miss", value_name = "KM,...", value_delimiter = ',')]
    pub max_miss_km: Option<Vec<f64>>,
    /// The latest first overflight, in hours after a fire starts [default: 72]
    #[arg(long = "deadline", value_name = "H")]
    pub deadline_hours: Option<f64>,
    /// The forces to plan for and fly under; full adds drag, the Sun and the Moon [default: j2]
    #[arg(long, value_parser = choice::<Dynamics>(DYNAMICS))]
    pub dynamics: Option<Dynamics>,
    /// Keep the satellites this far apart, or warn [default: 10]
    #[arg(long = "min-separation", value_name = "KM")]
    pub min_separation_km: Option<f64>,
    /// The satellite's mass without propellant [default: 200]
    #[arg(long = "dry-mass", value_name = "KG")]
    pub dry_mass_kg: Option<f64>,
    /// Its engine's specific impulse [default: 220]
    #[arg(long = "specific-impulse", value_name = "S")]
    pub specific_impulse_s: Option<f64>,
    /// Write each scenario's flight as flights/K.oem
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub keep_flights: Option<bool>,
}
