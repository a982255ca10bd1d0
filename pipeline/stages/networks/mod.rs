//! The sweep of siting cases in `run`: the analogues of the dissertation's Tables 5.2 and 5.4–5.8.

mod summary;
mod sweep;

use blastoff::Result;
use blastoff::segment::{Coefficients, ScenarioKind};
use blastoff::siting::{Answer, Information, Model, Objective, Performance};
use serde::{Deserialize, Serialize};

use super::segment::{self, Recipe};
use crate::console::{self, Output, Table};
use crate::context::Context;
use crate::hash;
use crate::study::{Loader, read_stations};
use sweep::Sweep;

#[derive(Serialize, Deserialize)]
pub struct Case {
    pub count: usize,
    pub buffer: f64,
    #[serde(flatten)]
    pub answer: Answer,
    pub information: Option<Information>,
}

#[derive(Serialize, Deserialize)]
pub struct Existing {
    pub buffer: f64,
    #[serde(flatten)]
    pub performance: Performance,
    /// The best that as many of the candidates do.
    pub best_download: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Networks {
    /// What the first tables are about: the fires, or the storms if there are no fires.
    pub subject: String,
    /// Tables 5.2, 5.4 and 5.5.
    pub fires: Vec<Case>,
    /// Table 5.6.
    pub fires_and_storms: Vec<Case>,
    /// Table 5.7.
    pub existing: Vec<Existing>,
    /// Table 5.8.
    pub additions: Vec<Case>,
    /// On all targets at the study's own buffer, by count.
    pub volume: Vec<Case>,
    pub timely: Vec<Case>,
}

pub fn command(context: &Context) -> Result<Output> {
    let networks = refresh(context)?;
    Ok(Output::new(&networks, networks.tables().iter().map(Table::to_string).collect()))
}

fn refresh(context: &Context) -> Result<Networks> {
    let Context { settings, study, .. } = context;
    let mut loader = Loader::default();
    let existing = read_stations(&settings.run.existing_stations, &mut loader)?;
    console::warn_all(&loader.warnings);
    let sweep = Sweep::new(context)?;
    let own = (
        &sweep.counts,
        &sweep.buffers,
        sweep.base.buffer,
        sweep.base.horizon_hours,
        sweep.base.gap,
        sweep.time_limit_s,
    );
    let hash = hash::of(
        "networks",
        &(segment::input_hash(study, &settings.segment), loader.hashes("stations"), own),
    );
    context.result("networks", (&hash, &study.hash), || {
        let all = segment::coefficients(context)?;
        let is_present =
            |kind| all.scenarios.iter().any(|own| own.kind == kind && own.weight > 0.0);
        let has_both = is_present(ScenarioKind::Fire) && is_present(ScenarioKind::Storm);
        let narrow =
            |coefficients| if has_both { without_storms(coefficients) } else { coefficients };
        let fires = narrow(all.clone());
        let (everything, fires) = (Model::new(&all)?, Model::new(&fires)?);
        let described = study.describe_targets();
        let mut networks = Networks {
            subject: described
                .rsplit_once(" and ")
                .filter(|_| has_both)
                .map_or(&described[..], |(fires, _)| fires)
                .to_owned(),
            fires: sweep.grid(&fires, &sweep.buffers, Objective::Volume, true)?,
            fires_and_storms: sweep.grid(
                &everything,
                if has_both { &sweep.buffers } else { &[] },
                Objective::Volume,
                false,
            )?,
            existing: Vec::new(),
            additions: Vec::new(),
            volume: sweep.grid(&everything, &[sweep.base.buffer], Objective::Volume, false)?,
            timely: sweep.grid(&everything, &[sweep.base.buffer], Objective::Timely, false)?,
        };
        // Stations whose rate cannot be told, among candidates with rates of their own, are left out.
        if !existing.is_empty()
            && existing.iter().all(|station| study.rates.download(station).is_ok())
        {
            let mut stations = existing;

            for station in &mut stations {
                while study.stations.iter().any(|other| other.id == station.id) {
                    station.id.push_str(" (existing)");
                }
            }
            let ids: Vec<String> = stations.iter().map(|station| station.id.clone()).collect();
            stations.extend(study.stations.iter().cloned());
            let joined =
                narrow(Recipe::new(study, &settings.segment, &stations)?.build(0.0, None)?);
            (networks.existing, networks.additions) =
                sweep.around_existing(&Model::new(&joined)?, &fires, &ids)?;
        }
        Ok(networks)
    })
}

fn without_storms(mut coefficients: Coefficients) -> Coefficients {
    coefficients.scenarios.retain(|scenario| scenario.kind != ScenarioKind::Storm);
    coefficients
}
