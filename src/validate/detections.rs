//! Our looks against real detections: each must be near a look by the satellite that made it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::report::Report;
use crate::access::{Constraints, Pass, Site, passes};
use crate::coverage::look_times;
use crate::detection::{PLATFORMS, Platform};
use crate::formats::{Detection, warn_of_old_elements};
use crate::study::Study;
use crate::time::{DAY_S, Span, Time, after, seconds_between};
use crate::words::simplify;
use crate::{Error, Result};

/// The search reaches this much further than the tolerance, so that no window within it is cut.
const MARGIN_S: f64 = 3600.0;
/// Detections are searched for by the quarter of a day.
const BATCH_S: i64 = 21_600;
/// A published swath is nominal: the scan's angle is fixed, and the height varies round the orbit.
/// VIIRS's 56° reach 3,143 km at its greatest height of 856 km, and MODIS's 55° reach 2,433 km at 731.
const WIDEST_SWATH_RATIO: f64 = 1.05;
const MOST_LISTED: usize = 1000;

/// A detection with no look near it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unmatched {
    /// The name of its file.
    #[serde(default)]
    pub file: String,
    /// Its line in that file.
    pub line: usize,
    /// The name of the satellite that made it.
    pub satellite: String,
    /// When.
    pub time: Time,
    /// Where.
    pub latitude_deg: f64,
    /// Where.
    pub longitude_deg: f64,
    /// The time to that satellite's nearest look, if there is one within an hour of the tolerance.
    pub offset_s: Option<f64>,
}

/// How one satellite's detections did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SatelliteTally {
    /// Its name in the study.
    pub satellite: String,
    /// The study's swath for it, or else its instrument's, which is checked 5% wider.
    pub swath_km: f64,
    /// How many it made.
    pub detections: usize,
    /// How many of those are near a look.
    pub matched: usize,
}

/// The outcome of [`DetectionCheck::run`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DetectionCheck {
    /// Whether every detection is near a look.
    pub ok: bool,
    /// How many there are.
    pub detections: usize,
    /// How many are near a look.
    pub matched: usize,
    /// How many are not.
    pub missed: usize,
    /// What counted as near.
    pub tolerance_s: f64,
    /// The longest time from a matched detection to its look, but for those `matched_in_granule`.
    pub max_offset_s: f64,
    /// How many of the matched have a granule's start for their time, and are near a look only by
    /// the rest of that granule.
    #[serde(default)]
    pub matched_in_granule: usize,
    /// By satellite.
    pub satellites: Vec<SatelliteTally>,
    /// The first thousand that were missed, in the files' order.
    pub unmatched: Vec<Unmatched>,
}

impl DetectionCheck {
    /// FIRMS's times are whole minutes, and a scan can be a few more from the closest approach.
    pub const DEFAULT_TOLERANCE_S: f64 = 180.0;

    /// Checks `detections` against the study's satellites, at the detections' own times. A
    /// satellite has its instrument's swath, unless the study gives it one.
    pub fn run(
        study: &Study,
        detections: &[Detection],
        tolerance_s: f64,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        Report::check_tolerance(tolerance_s)?;
        let detections = without_geostationary(detections, warnings)?;
        let mut check = Self { detections: detections.len(), tolerance_s, ..Self::default() };
        for (satellite, (view, mut made)) in by_satellite(study, &detections)? {
            let name = study.satellites()[satellite].name();
            made.sort_by_key(|detection| detection.time);
            let batch = |detection: &Detection| detection.time.timestamp().div_euclid(BATCH_S);
            let mut tally = SatelliteTally {
                satellite: name.to_owned(),
                swath_km: view.swath_km,
                detections: made.len(),
                matched: 0,
            };
            // Every batch would give the same kind of warning, and the last one's is as good as any.
            let mut of_elements = Vec::new();
            for some in made.chunk_by(|a, b| batch(a) == batch(b)) {
                let mut more = Vec::new();
                let offsets_s =
                    offsets_s(study, satellite, &view.limits, some, tolerance_s, &mut more)?;
                if !more.is_empty() {
                    of_elements = more;
                }
                for (detection, offsets_s) in some.iter().zip(offsets_s) {
                    tally.matched += usize::from(check.record(detection, name, &view, &offsets_s));
                }
            }
            warnings.append(&mut of_elements);
            check.matched += tally.matched;
            check.satellites.push(tally);
        }
        check.missed = check.unmatched.len();
        check.ok = check.missed == 0;
        check.unmatched.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        check.unmatched.truncate(MOST_LISTED);
        Ok(check)
    }

    /// Says whether it matched.
    fn record(
        &mut self,
        detection: &Detection,
        satellite: &str,
        view: &View,
        offsets_s: &[f64],
    ) -> bool {
        let offset_s = offsets_s.iter().map(|offset_s| offset_s.abs()).reduce(f64::min);
        if let Some(offset_s) = offset_s.filter(|offset_s| *offset_s <= self.tolerance_s) {
            self.max_offset_s = self.max_offset_s.max(offset_s);
            return true;
        }
        let granule_s =
            view.granule_s.filter(|length_s| detection.time.timestamp() % length_s == 0);
        let reach = granule_s.map(|length_s| 0.0..=length_s as f64 + self.tolerance_s);
        if reach.is_some_and(|reach| offsets_s.iter().any(|offset_s| reach.contains(offset_s))) {
            self.matched_in_granule += 1;
            return true;
        }
        self.unmatched.push(Unmatched {
            file: detection.file.to_string(),
            line: detection.line,
            satellite: satellite.to_owned(),
            time: detection.time,
            latitude_deg: detection.position.latitude_deg(),
            longitude_deg: detection.position.longitude_deg(),
            offset_s,
        });
        false
    }
}

/// How one satellite sees.
struct View {
    /// What must hold for it to see a fire.
    limits: Constraints,
    swath_km: f64,
    granule_s: Option<i64>,
}

/// NOAA's lists mix in those of GOES, which has no passes to check.
fn without_geostationary<'a>(
    detections: &'a [Detection],
    warnings: &mut Vec<String>,
) -> Result<Vec<&'a Detection>> {
    let is_low = |one: &&Detection| Platform::at_post(&one.satellite, one.time).is_none();
    let low: Vec<&Detection> = detections.iter().filter(is_low).collect();
    match detections.len() - low.len() {
        0 => {}
        _ if low.is_empty() => {
            return Err(Error::input("every detection is by GOES, which has no passes to check")
                .at(&detections[0].file)
                .hint("`blastoff hindcast` reads these"));
        }
        count => warnings.push(format!(
            "left out {count} detections by GOES-EAST and GOES-WEST, which have no passes to check"
        )),
    }
    Ok(low)
}

/// The view of each of the study's satellites that made any detection, and those detections.
fn by_satellite<'a>(
    study: &Study,
    detections: &[&'a Detection],
) -> Result<BTreeMap<usize, (View, Vec<&'a Detection>)>> {
    let mut by_code: BTreeMap<&str, Vec<&Detection>> = BTreeMap::new();
    for detection in detections {
        by_code.entry(&detection.satellite).or_default().push(detection);
    }
    let mut found = BTreeMap::new();
    for (code, made) in by_code {
        let at_first = |error: Error| error.at(format!("line {}", made[0].line)).at(&made[0].file);
        let (satellite, view) = identify(study, code).map_err(at_first)?;
        found.entry(satellite).or_insert((view, Vec::new())).1.extend(made);
    }
    Ok(found)
}

/// The study's satellite of this `code`.
fn identify(study: &Study, code: &str) -> Result<(usize, View)> {
    let satellites = study.satellites();
    let granule_s = Platform::of_code(code).and_then(Platform::granule_s);
    let given_sensor = |satellite: usize| {
        let limits = study.sensor(satellite).clone();
        Some(View { swath_km: limits.swath_km?, limits, granule_s })
    };
    let scanning = Platform::of_code(code).and_then(|one| Some((one, one.swath_km?)));
    let Some((platform, swath_km)) = scanning else {
        let named = satellites.iter().position(|one| simplify(one.name()) == simplify(code));
        return named.and_then(|satellite| Some((satellite, given_sensor(satellite)?))).ok_or_else(
            || {
                let scanning = PLATFORMS.iter().filter(|platform| platform.swath_km.is_some());
                let known: Vec<&str> = scanning.map(|platform| platform.name).collect();
                Error::input(format!("{code:?} is no satellite code of FIRMS's")).hint(format!(
                "those of {} are known; for another, give a satellite of that name and its swath",
                known.join(", ")
            ))
            },
        );
    };
    let Platform { name, catalogue_number, .. } = platform;
    let satellite = satellites.iter().position(|one| platform.is(one)).ok_or_else(|| {
        Error::input(format!("this detection is by {name}, which is not in the study")).hint(format!(
            "give --elements a file with catalogue number {catalogue_number}, from near that date"
        ))
    })?;
    let limits = study.sensor_with_swath(WIDEST_SWATH_RATIO * swath_km);
    Ok((satellite, given_sensor(satellite).unwrap_or(View { limits, swath_km, granule_s })))
}

/// The time from each of the `detections`, which are in order, to each look that is near it.
fn offsets_s(
    study: &Study,
    satellite: usize,
    limits: &Constraints,
    detections: &[&Detection],
    tolerance_s: f64,
    warnings: &mut Vec<String>,
) -> Result<Vec<Vec<f64>>> {
    let reach_s = tolerance_s + MARGIN_S;
    let (first, last) = (detections[0].time, detections[detections.len() - 1].time);
    let days = (seconds_between(first, last) + 2.0 * reach_s) / DAY_S;
    // The length is checked first, since a huge tolerance would leave the calendar.
    Span::days(first, days).map_err(|error| error.hint("lower the tolerance"))?;
    let span = Span::days(after(first, -reach_s), days)?;
    let satellite = &study.satellites()[satellite];
    warn_of_old_elements(std::slice::from_ref(satellite), span, warnings);
    let site = |detection: &&Detection| Site::fixed(detection.position, limits.clone());
    let sites: Vec<Site> = detections.iter().map(site).collect::<Result<_>>()?;
    let found = passes(&[(0, satellite)], &sites.iter().collect::<Vec<_>>(), span);
    let nearest = |(detection, passes): (&&Detection, Vec<Pass>)| {
        let detected_s = seconds_between(span.start(), detection.time);
        let looks_s = passes.into_iter().flat_map(|pass| look_times(pass.during));
        looks_s.map(|look_s| look_s - detected_s).filter(|it| it.abs() <= reach_s).collect()
    };
    Ok(detections.iter().zip(found).map(nearest).collect())
}
