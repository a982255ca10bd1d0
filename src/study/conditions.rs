//! The cloud over a study's targets, and the sizes of their fires.

use chrono::Month;

use super::inputs::{Cloud, Inputs};
use super::origins::{Loader, Role};
use crate::detection::{
    CloudMap, Conditions, MONTHS, MonthlyCloud, Sensitivity, Starts, TargetConditions,
};
use crate::error::within;
use crate::formats::{Place, Reading, first_few, read_cloud_map};
use crate::time::Span;
use crate::words::counted;
use crate::{Error, Result};

const USUAL_HECTARES: f64 = 100.0;

/// Refuses impossible settings.
pub(super) fn check(inputs: &Inputs) -> Result<()> {
    if let Some(Cloud::Share(share)) = inputs.cloud {
        within("a share of the time under cloud", share, 0.0, 1.0)
            .map_err(|error| error.hint("for 40%, give 0.4"))?;
    }
    within("a time that the sky keeps its state, in hours", inputs.cloud_hours, 0.0, 1e6)?;
    inputs
        .fire_hectares
        .map(|area| within("a fire's area in hectares", area, 1e-4, 1e9))
        .transpose()?;
    inputs.detection_model.check().map_err(|error| error.at("the detection model"))
}

/// Whether the settings or the targets could keep any look from detecting a fire, or change when
/// fires start.
pub(super) fn may_matter(inputs: &Inputs, targets: &[Place], sensors: &[Sensitivity]) -> bool {
    let has_cloud = match inputs.cloud {
        Some(Cloud::Share(share)) => share > 0.0,
        _ => inputs.cloud.is_some(),
    };
    has_cloud
        || targets.iter().any(|target| target.fire.cloud.is_some_and(|share| share > 0.0))
        || sensors.iter().any(|sensor| sensor.least_power_mw > 0.0)
        || inputs.starts != Starts::Uniform
}

pub(super) fn load(
    inputs: &Inputs,
    targets: &[Place],
    span: Span,
    loader: &mut Loader,
) -> Result<Conditions> {
    let (map, months) = (load_map(inputs, loader)?, span.share_of_each_month());
    let usual_cloud = if let Some(Cloud::Share(share)) = inputs.cloud { share as f32 } else { 0.0 };
    let (mut all, mut off_map) = (Vec::with_capacity(targets.len()), Vec::new());
    for target in targets {
        let cloud = match (target.fire.cloud, &map) {
            _ if target.is_storm() => Ok([0.0; MONTHS]),
            (None, Some((_, map))) => cloud_on_map(map, target, &months),
            (own, _) => Ok([own.unwrap_or(usual_cloud); MONTHS]),
        };
        match cloud {
            Err(error) => off_map.push(error),
            Ok(cloud) => all.push(TargetConditions {
                longitude_deg: target.position().longitude_deg(),
                hectares: inputs.fire_hectares.or(target.fire.hectares).unwrap_or(USUAL_HECTARES),
                cloud,
                is_storm: target.is_storm(),
            }),
        }
    }
    if let Some(((name, _), first)) = map.zip(off_map.first()) {
        let count = match off_map.len() {
            1 => "this target".to_owned(),
            count => format!("the {count} such targets"),
        };
        return Err(first.clone().at(name).hint(format!(
            "give a map that covers {count}, or a cloud column, or leave out with --where"
        )));
    }
    warn_of_blanks(inputs, targets, &mut loader.warnings);
    Ok(Conditions {
        mean_cloud: mean_cloud(targets, &all, &months),
        model: inputs.detection_model,
        starts: inputs.starts,
        cloud_hours: inputs.cloud_hours,
        targets: all,
    })
}

/// The map, after its file's name.
fn load_map(inputs: &Inputs, loader: &mut Loader) -> Result<Option<(String, CloudMap)>> {
    let Some(Cloud::Map(input)) = &inputs.cloud else { return Ok(None) };
    let Some(source) = loader.open(Role::Cloud, std::slice::from_ref(input))?.pop() else {
        return Ok(None);
    };
    let (map, summary) = read_cloud_map(&source, &mut loader.warnings)?;
    loader.note(vec![Reading { summary, headers: Vec::new(), is_plain: true }]);
    Ok(Some((source.name().to_owned(), map)))
}

fn cloud_on_map(map: &CloudMap, target: &Place, months: &[f64; MONTHS]) -> Result<MonthlyCloud> {
    let at = target.position();
    let placed = |error: Error| {
        error.at(format!(
            "target {:?} at {:.2}, {:.2}",
            target.id,
            at.latitude_deg(),
            at.longitude_deg()
        ))
    };
    let cloud = map.at(at).map_err(placed)?;
    let missing = (0..MONTHS).find(|month| months[*month] > 0.0 && cloud[*month].is_nan());
    match missing.and_then(|month| Month::try_from(month as u8 + 1).ok()) {
        None => Ok(cloud),
        Some(month) => Err(placed(Error::input(format!(
            "the map's value there is missing for {}",
            month.name()
        )))),
    }
}

/// Of fires that lack what others have in a column, and so get a default that nobody chose.
fn warn_of_blanks(inputs: &Inputs, targets: &[Place], warnings: &mut Vec<String>) {
    let mut warn = |has: fn(&Place) -> bool, what: &str| {
        let fires = targets.iter().filter(|target| !target.is_storm());
        let lacking: Vec<&str> = fires.filter(|fire| !has(fire)).map(|fire| &fire.id[..]).collect();
        if !lacking.is_empty() && targets.iter().any(has) {
            let count = counted(lacking.len(), "target");
            warnings.push(format!("{what} for {count} ({})", first_few(&lacking)));
        }
    };
    if inputs.fire_hectares.is_none() {
        let what = format!("no size is given, so {USUAL_HECTARES} hectares are taken,");
        warn(|target| target.fire.hectares.is_some(), &what);
    }
    if inputs.cloud.is_none() {
        warn(
            |target| target.fire.cloud.is_some(),
            "no cloud is given, so the sky is taken as clear,",
        );
    }
}

/// The share of the span for which the fires are under cloud, by their weights.
fn mean_cloud(targets: &[Place], conditions: &[TargetConditions], months: &[f64; MONTHS]) -> f64 {
    let fires = || targets.iter().zip(conditions).filter(|(target, _)| !target.is_storm());
    let cloud_of = |(target, own): (&Place, &TargetConditions)| {
        let in_span = months.iter().zip(own.cloud).filter(|(share, _)| **share > 0.0);
        target.weight * in_span.map(|(share, cloud)| share * f64::from(cloud)).sum::<f64>()
    };
    let weight: f64 = fires().map(|(target, _)| target.weight).sum();
    fires().map(cloud_of).sum::<f64>() / weight.max(f64::MIN_POSITIVE)
}
