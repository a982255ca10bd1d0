//! The cloud over a study's targets, and the sizes of their fires.

use chrono::{Datelike, Month, NaiveTime};

use super::inputs::{Cloud, Inputs};
use super::origins::{Loader, Role};
use crate::detection::{
    CloudMap, Conditions, MONTHS, MonthlyCloud, Sensitivity, Starts, TargetConditions,
};
use crate::error::within;
use crate::formats::{Place, Reading, first_few, read_cloud_map};
use crate::time::{Span, seconds_between};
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
    sensors: &[Sensitivity],
    span: Span,
    loader: &mut Loader,
) -> Result<Conditions> {
    let (map, months) = (load_map(inputs, loader)?, months_of(span));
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
        description: describe(inputs, targets, &all, sensors, &months),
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

/// The share of the span that lies in each month.
fn months_of(span: Span) -> [f64; MONTHS] {
    let (mut shares, mut time) = ([0.0; MONTHS], span.start());
    while time < span.end() {
        let midnight =
            time.date_naive().succ_opt().map(|day| day.and_time(NaiveTime::MIN).and_utc());
        let next = midnight.map_or(span.end(), |midnight| midnight.min(span.end()));
        shares[time.month0() as usize] += seconds_between(time, next) / span.duration_s();
        time = next;
    }
    shares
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

/// "3", or "1 to 20", to three figures.
fn range(values: impl Iterator<Item = f64> + Clone) -> String {
    let rounded = |value: f64| format!("{value:.2e}").parse().unwrap_or(value);
    let [least, most] =
        [values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max)].map(rounded);
    if least >= most { most.to_string() } else { format!("{least} to {most}") }
}

fn describe(
    inputs: &Inputs,
    targets: &[Place],
    conditions: &[TargetConditions],
    sensors: &[Sensitivity],
    months: &[f64; MONTHS],
) -> String {
    let fires = || targets.iter().zip(conditions).filter(|(target, _)| !target.is_storm());
    let cloud_of = |(target, own): (&Place, &TargetConditions)| {
        let in_span = months.iter().zip(own.cloud).filter(|(share, _)| **share > 0.0);
        target.weight * in_span.map(|(share, cloud)| share * f64::from(cloud)).sum::<f64>()
    };
    let cloud =
        fires().map(cloud_of).sum::<f64>() / fires().map(|(target, _)| target.weight).sum::<f64>();
    let sky = if cloud > 0.0 {
        format!("Cloud hides the fires {:.0}% of the time.", 100.0 * cloud)
    } else {
        "The sky is assumed to be always clear.".to_owned()
    };
    let powers = sensors.iter().map(|sensor| sensor.least_power_mw);
    let power = if powers.clone().any(|power| power > 0.0) {
        format!(
            "Fires burn {} hectares in the end, and a sensor needs {} MW straight below it.",
            range(fires().map(|(_, own)| own.hectares)),
            range(powers)
        )
    } else {
        "No fire is assumed to be too weak.".to_owned()
    };
    let starts =
        if inputs.starts == Starts::Afternoon { " Most start around noon and after." } else { "" };
    let storms = if fires().count() < targets.len() { " Every look sees a storm." } else { "" };
    format!("{sky} {power}{starts}{storms}")
}
