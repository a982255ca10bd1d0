//! The passes of a study's own satellites, kept while many additions to them are tried.

use super::looks::{Contact, ExistingPasses, Simulation};
use super::settings::AlertSettings;
use crate::Result;
use crate::access::{Constraints, Pass};
use crate::detection::Sensitivity;
use crate::monitor::Monitor;
use crate::orbit::Satellite;
use crate::study::Study;
use crate::time::Span;

pub(crate) struct ExistingFleet<'a> {
    simulation: Simulation<'a>,
    /// By target.
    passes: Vec<Vec<Pass>>,
    /// By satellite, with all of the study's stations.
    contacts: Vec<Vec<Contact>>,
}

impl<'a> ExistingFleet<'a> {
    /// Over `span`, which need not be the study's, and its follow-up.
    pub fn new(
        study: &'a Study,
        span: Span,
        terms: &AlertSettings,
        monitor: &Monitor,
    ) -> Result<Self> {
        let simulation = Simulation::over(study, span, terms)?;
        let all = |count: usize| (0..count).collect::<Vec<_>>();
        Ok(Self {
            passes: simulation.passes(&all(study.targets().len()))?,
            contacts: simulation
                .contacts(&all(study.stations().len()), monitor, |contacts| contacts)?,
            simulation,
        })
    }

    /// The simulation of these satellites and of the `added` ones, which all have one `sensor` of one
    /// `sensitivity`.
    pub fn with(
        &'a self,
        added: Vec<Satellite>,
        sensor: &'a Constraints,
        sensitivity: Sensitivity,
    ) -> Simulation<'a> {
        let existing =
            ExistingPasses { passes: &self.passes, contacts: &self.contacts, sensor, sensitivity };
        let of_added = if added.is_empty() { f64::INFINITY } else { sensitivity.least_power_mw };
        let least_power_mw = self.simulation.least_power_mw.min(of_added);
        Simulation {
            satellites: added,
            existing: Some(existing),
            least_power_mw,
            ..self.simulation
        }
    }
}
