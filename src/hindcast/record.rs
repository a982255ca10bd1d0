//! When each fire was really first detected.

use std::collections::BTreeMap;

use super::outcome::HORIZONS_S;
use crate::access::Lighting;
use crate::detection::Platform;
use crate::earth::{Geodetic, MEAN_RADIUS_KM, Vector, sun_direction};
use crate::formats::{Detection, first_few};
use crate::study::Study;
use crate::tables::SiteKind;
use crate::time::{DAY_S, Time, after, brief, seconds_between};
use crate::words::counted;
use crate::{Error, Result};

/// A satellite may find a fire before anyone reports it. Still earlier detections are of others.
const EARLIEST_S: f64 = -3600.0;
/// So many detections, all by night or all by day, are no accident.
const TELLING_COUNT: usize = 50;

/// The detections by a study's satellites, in the order of time, each with its place's normal.
pub(super) struct Record(Vec<(Time, Vector)>);

impl Record {
    /// Warns where the satellites that made the `detections` are not the study's.
    pub fn new(
        study: &Study,
        detections: &[Detection],
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut by_code: BTreeMap<&str, Vec<&Detection>> = BTreeMap::new();
        for detection in detections {
            let at_post = Platform::at_post(&detection.satellite, detection.time);
            by_code.entry(at_post.unwrap_or(&detection.satellite)).or_default().push(detection);
        }
        let mut silent: Vec<_> = study.satellites().iter().map(|one| Some(one.name())).collect();
        let (mut kept, mut strangers) = (Vec::new(), Vec::new());
        for (code, made) in by_code {
            match Platform::find(code, study.satellites()) {
                Some(satellite) => {
                    silent[satellite] = None;
                    kept.extend(made.iter().map(|one| (one.time, one.position.up())));
                }
                None => strangers.push(match Platform::of_code(code) {
                    Some(known) => {
                        format!("{}, catalogue number {}", known.name, known.catalogue_number)
                    }
                    None => format!("{code:?}"),
                }),
            }
        }
        if kept.is_empty() {
            let cause = format!(
                "no detection is by a satellite of the study, but by {}",
                first_few(&strangers)
            );
            return Err(Error::input(cause).hint(
                "give --elements a file with those satellites, under those names or numbers",
            ));
        } else if !strangers.is_empty() {
            warnings.push(format!(
                "left out {} by satellites that are not in the study ({})",
                counted(detections.len() - kept.len(), "detection"),
                first_few(&strangers)
            ));
        }
        let silent: Vec<&str> = silent.into_iter().flatten().collect();
        if !silent.is_empty() {
            warnings.push(format!(
                "the record has no detection by {} ({}), whose looks the model counts; if they are \
                 not part of it, keep the others with --satellite",
                counted(silent.len(), "satellite"),
                first_few(&silent)
            ));
        }
        kept.sort_by_key(|(time, _)| *time);
        let record = Self(kept);
        warnings.extend(record.period_warning(study));
        warnings.extend(record.lighting_warning(study));
        Ok(record)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The seconds from a fire's discovery to the first detection within `match_km` of it.
    pub fn first_after_s(&self, fire: Geodetic, discovered: Time, match_km: f64) -> Option<f64> {
        let (up, least_cosine) = (fire.up(), (match_km / MEAN_RADIUS_KM).cos());
        let first = self.0.partition_point(|(time, _)| *time < after(discovered, EARLIEST_S));
        let later =
            self.0[first..].iter().map(|(time, at)| (seconds_between(discovered, *time), at));
        let mut in_time = later.take_while(|(after_s, _)| *after_s <= HORIZONS_S[1]);
        in_time.find(|(_, at)| at.dot(&up) >= least_cosine).map(|(after_s, _)| after_s)
    }

    /// A fire outside the record's dates would count as missed.
    fn period_warning(&self, study: &Study) -> Option<String> {
        let (first, last) = (self.0.first()?.0, self.0.last()?.0);
        let covered = after(first, -HORIZONS_S[1])..=after(last, DAY_S);
        let times = study.targets().iter().filter_map(|fire| fire.fire.discovered);
        let outside = times.filter(|time| !covered.contains(time)).count();
        (outside > 0).then(|| {
            format!(
                "the detections run from {} to {}, and {} outside that count as not detected; if \
                 the record does not cover them, leave them out with --where",
                brief(first),
                brief(last),
                counted(outside, "fire")
            )
        })
    }

    fn lighting_warning(&self, study: &Study) -> Option<String> {
        if study.limits(SiteKind::Target).lighting != Lighting::Any || self.len() < TELLING_COUNT {
            return None;
        }
        let some = self.0.iter().step_by(self.len().div_ceil(1000));
        let by_day = some.clone().filter(|(time, up)| sun_direction(*time, 0.0).dot(up) >= 0.0);
        // A night pass may end in the midnight sun.
        let when = match by_day.count() as f64 / some.count() as f64 {
            ..0.05 => "night",
            1.0.. => "day",
            _ => return None,
        };
        Some(format!(
            "nearly all detections are by {when}, but the model counts looks at any hour; if the \
             record has only {when} passes, give --lighting {when}"
        ))
    }
}
