//! A design in kilograms of propellant, with the table of pass geometry that explains it.

use serde::{Deserialize, Serialize};

use super::designer::{Constellation, Designer};
use super::fuel::propellant_kg;
use super::geometry::pass_geometry;
use super::outcome::{Budget, Design};
use crate::earth::Geodetic;
use crate::{Error, Result};

/// The satellite that a design's ΔV is turned into propellant for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sizing {
    /// Its mass without propellant.
    pub dry_mass_kg: f64,
    /// Of its engine.
    pub specific_impulse_s: f64,
    /// A latitude at which to tabulate the mean period between two passes, as Table 4.1 does.
    pub pass_table_deg: Option<f64>,
}

impl Default for Sizing {
    /// A small satellite with hydrazine thrusters.
    fn default() -> Self {
        Self { dry_mass_kg: 200.0, specific_impulse_s: 220.0, pass_table_deg: None }
    }
}

/// A design with its propellant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SizedDesign {
    /// The orbits and their ΔV.
    #[serde(flatten)]
    pub design: Design,
    /// From the [`Sizing`].
    pub dry_mass_kg: f64,
    /// From the [`Sizing`].
    pub specific_impulse_s: f64,
    /// By satellite: for the mean, the 95th-percentile and the worst ΔV.
    pub propellant_kg: Vec<[f64; 3]>,
    /// Whether the fires' latitudes were drawn from a list rather than a range.
    pub uses_target_latitudes: bool,
    /// Empty unless it was asked for.
    pub pass_table: Vec<PassRow>,
    /// The delays to launch with, where the cheapest ones would bring two satellites together.
    #[serde(default)]
    pub safe_delays_min: Option<Vec<f64>>,
    /// What makes the launch unsafe, whatever its delays.
    #[serde(default)]
    pub warnings: Vec<String>,
}

/// One inclination of Table 4.1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PassRow {
    /// The inclination.
    pub inclination_deg: f64,
    /// With 1 to 8 whole revolutions between the passes.
    pub mean_period_min: Vec<f64>,
}

impl Sizing {
    /// Designs the constellation, and sizes its propellant.
    pub fn design(
        &self,
        designer: &Designer,
        constellation: &Constellation,
    ) -> Result<SizedDesign> {
        self.check()?;
        let design = designer.design(constellation)?;
        let propellant = |budget: &Budget| {
            [budget.mean_delta_v_m_s, budget.p95_delta_v_m_s, budget.worst_delta_v_m_s]
                .map(|delta_v| propellant_kg(delta_v, self.dry_mass_kg, self.specific_impulse_s))
        };
        Ok(SizedDesign {
            dry_mass_kg: self.dry_mass_kg,
            specific_impulse_s: self.specific_impulse_s,
            propellant_kg: design.budgets.iter().map(propellant).collect(),
            uses_target_latitudes: design.passes == 2
                && !designer.two_pass.weighted_latitudes.is_empty(),
            pass_table: self.pass_table_deg.map(pass_table).unwrap_or_default(),
            safe_delays_min: design.launch.safe_delays_min(),
            warnings: design.launch.hazard().into_iter().collect(),
            design,
        })
    }

    pub(crate) fn check(&self) -> Result<()> {
        // Even cold gas gives 30 s, so less than 10 is a slip, such as km/s.
        if !(self.dry_mass_kg > 0.0 && self.specific_impulse_s >= 10.0) {
            return Err(Error::input(
                "the dry mass must be above 0 kg, and the specific impulse at least 10 s",
            ));
        }
        if let Some(latitude_deg) = self.pass_table_deg {
            // This longitude keeps the error from suggesting that the two are swapped.
            Geodetic::new(latitude_deg, 180.0, 0.0)?;
        }
        Ok(())
    }
}

/// Table 4.1's inclinations, 70° to 90° in steps of 2.5°, where they reach the latitude.
fn pass_table(latitude_deg: f64) -> Vec<PassRow> {
    let row = |inclination_deg: f64| {
        let geometry = pass_geometry(latitude_deg, inclination_deg)?;
        let mean_period_min = (1..=8).map(|between| geometry.mean_period_min(between)).collect();
        Some(PassRow { inclination_deg, mean_period_min })
    };
    (0..=8).map(|step| 70.0 + 2.5 * f64::from(step)).filter_map(row).collect()
}
