//! Which satellites and stations the map shows: the system's, a trade's, or else the study's.

use super::results::{AlertTimes, Results};
use super::trade;
use crate::Result;
use crate::coverage::AlertSettings;
use crate::pipeline::{Context, context};
use crate::playback::Playback;
use crate::study::Study;

pub(super) struct Mapped {
    pub playback: Playback,
    /// The ids of the stations to mark.
    pub chosen: Vec<String>,
    /// Whether the revisit and alert times are of these satellites and stations.
    pub has_alert_times: bool,
}

impl Mapped {
    pub fn new(context: &Context, results: &Results) -> Result<Self> {
        let study = &context.study;
        if let Some(system) = results.leading_system() {
            let chosen = system.best.response.answer.performance.stations.clone();
            let playback = Playback::of_system(study, system)?;
            return Ok(Self { playback, chosen, has_alert_times: false });
        }
        let design =
            results.leading_trade().and_then(|trade| trade::study(context, trade, &trade.best));
        let designed = design.map(|settings| {
            let inputs = context::complete(&settings)?.inputs.for_study(settings.inputs.start)?;
            // Its warnings were given with the trade.
            Study::load(&inputs, &mut Vec::new())
        });
        let designed = designed.transpose()?;
        let is_its = |alert_times: &&AlertTimes| {
            !alert_times.is_stale && alert_times.is_of_trade == designed.is_some()
        };
        let assessment =
            results.alert_times.as_ref().filter(is_its).map(|alert_times| &alert_times.assessment);
        // An earlier study's stations may be gone.
        let is_known = |id: &&String| study.stations().iter().any(|station| station.id == **id);
        let mut chosen: Vec<String> = results
            .chosen_stations()
            .unwrap_or_default()
            .iter()
            .filter(is_known)
            .cloned()
            .collect();
        let network = assessment.map_or(chosen.clone(), |one| one.stations.clone());
        if network.len() < study.stations().len() {
            chosen.clone_from(&network);
        }
        let terms = assessment.map_or(AlertSettings::default(), |one| one.terms);
        let playback = Playback::of_study(designed.as_ref().unwrap_or(study), &network, &terms)?;
        Ok(Self { playback, chosen, has_alert_times: assessment.is_some() })
    }
}
