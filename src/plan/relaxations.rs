//! How far each limit must be relaxed for a plan to work.

use super::hint::{HintSearch, INCLINATION_MARGINS_DEG};
use super::joint::JointPlan;
use super::relaxed::RelaxedRequest;
use super::request::Request;
use super::solve::Start;
use super::timetable::Window;
use crate::Result;
use crate::design::pass_geometry;
use crate::earth::RADIUS_KM;
use crate::roots::last_true;

const DAY_MIN: f64 = 1440.0;
/// How many days past the deadline to look. A fire is seldom worth watching later.
const SEARCH_DAYS: u32 = 20;
/// Fewer with two passes, whose LPs are large.
const SHORT_SEARCH_DAYS: u32 = 3;
/// A change that the model allows may fail in flight, and then the next is tried, up to so many.
const MOST_TRIES: usize = 4;
/// Enough room in height for a transition of two or three days.
const ALTITUDE_ROOM_KM: f64 = 120.0;
/// Below this, drag brings a satellite down within days.
const LOWEST_ADVISED_KM: f64 = 200.0;

impl HintSearch<'_> {
    /// The first deadline, in tenths of an hour, by which every satellite has a timetable.
    pub(super) fn later_deadline(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        let (starts, request) = (self.starts(relaxed)?, &relaxed.request);
        let has_all = |start: &Start| {
            start
                .planner(request)
                .and_then(|planner| planner.timetables(request.required_second_pass_days()))
                .is_ok_and(|all| !all.is_empty())
        };
        let lacking: Vec<&Start> = starts.iter().filter(|start| !has_all(start)).collect();
        let after = |hours: f64| move |start: &Start| next_arrival_hours(start, request, hours);
        let each: Option<Vec<f64>> =
            lacking.into_iter().map(after(request.deadline_hours)).collect();
        let mut hours = each?.into_iter().reduce(f64::max);
        let mut tried = request.deadline_hours;
        for _ in 0..MOST_TRIES {
            // Where the model had timetables that failed in flight, any satellite's next may help.
            let next =
                hours.take().or_else(|| starts.iter().filter_map(after(tried)).reduce(f64::max))?;
            let words = format!("a deadline of {next} hours");
            let later = relaxed
                .and(words, format!("--deadline {next}"), |request| request.deadline_hours = next);
            if self.works(&later) {
                return Some(later);
            }
            tried = next;
        }
        None
    }

    pub(super) fn more_fuel(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        relaxed.request.max_delta_v_m_s?;
        let unlimited = self.attempt(
            &relaxed.and(String::new(), String::new(), |request| request.max_delta_v_m_s = None),
        )?;
        let each = unlimited.each.iter().flatten().map(|flown| flown.plan.total_delta_v_m_s);
        let most = each.fold(0.0, f64::max).ceil();
        let (words, flag) = (format!("a limit of {most} m/s"), format!("--max-delta-v {most}"));
        Some(relaxed.and(words, flag, |request| request.max_delta_v_m_s = Some(most)))
            .filter(|relaxed| self.works(relaxed))
    }

    pub(super) fn later_with_more_fuel(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        let mut unlimited = relaxed.clone();
        let limit = unlimited.request.max_delta_v_m_s.take()?;
        let mut later = self.later_deadline(&unlimited)?;
        later.request.max_delta_v_m_s = Some(limit);
        self.more_fuel(&later)
    }

    /// The most days for which the model has a timetable for every satellite, or a few less.
    pub(super) fn fewer_days(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        let starts = self.starts(relaxed)?;
        let has_timetables = |days: u32| {
            let request = Request { collect_days: days, ..relaxed.request.clone() };
            let of = |start: &Start| {
                start.planner(&request)?.timetables(request.required_second_pass_days())
            };
            starts.iter().try_fold(true, |all, start| Ok(all && !of(start)?.is_empty()))
        };
        let most: Result<u32> = last_true(relaxed.request.collect_days - 1, 2, has_timetables);
        (1..=most.ok()?)
            .rev()
            .take(MOST_TRIES)
            .map(|days| relaxed.with_days(days))
            .find(|relaxed| self.works(relaxed))
    }

    pub(super) fn wider_altitudes(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        let limits = &relaxed.request.limits;
        let altitudes_km =
            || self.orbits(relaxed).into_iter().map(|orbit| orbit.radius - RADIUS_KM);
        let lowest = altitudes_km().fold(limits.min_altitude_km, f64::min) - ALTITUDE_ROOM_KM;
        let lowest = lowest.max(LOWEST_ADVISED_KM.min(limits.min_altitude_km)).floor();
        let highest =
            (altitudes_km().fold(limits.max_altitude_km, f64::max) + ALTITUDE_ROOM_KM).ceil();
        let words = format!("a range of altitudes from {lowest} to {highest} km");
        Some(relaxed.and(
            words,
            format!("--min-altitude {lowest} --max-altitude {highest}"),
            |request| {
                request.limits.min_altitude_km = lowest;
                request.limits.max_altitude_km = highest;
            },
        ))
    }

    pub(super) fn less_separation(
        &self,
        relaxed: &RelaxedRequest,
        failed: &JointPlan,
    ) -> Option<RelaxedRequest> {
        let reached_km = (10.0 * failed.closest.as_ref()?.distance_km).floor() / 10.0;
        let at = |km: f64| {
            relaxed.and(
                format!("accepting the risk of a separation of {km} km"),
                format!("--min-separation {km}"),
                |request| request.min_separation_km = km,
            )
        };
        Some(at(reached_km)).filter(|relaxed| self.works(relaxed))
    }

    pub(super) fn is_out_of_reach(&self, relaxed: &RelaxedRequest) -> bool {
        let latitude = relaxed.request.fire.geocentric_latitude_deg().to_radians();
        // The geocentric latitude over the fire is a little higher than the fire's own.
        self.orbits(relaxed)
            .iter()
            .any(|orbit| orbit.inclination.sin() < (latitude.abs() + 3e-4).sin())
    }

    pub(super) fn past_the_fire(
        &self,
        relaxed: &RelaxedRequest,
        margin_deg: f64,
    ) -> RelaxedRequest {
        let least_deg = ((relaxed.request.fire.latitude_deg().abs() + margin_deg).min(90.0) * 10.0
            - 1e-6)
            .floor()
            / 10.0;
        relaxed.with_inclination(format!("an inclination from {least_deg:.1}° up"), least_deg)
    }

    pub(super) fn within_reach(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        INCLINATION_MARGINS_DEG
            .into_iter()
            .map(|margin_deg| self.past_the_fire(relaxed, margin_deg))
            .find(|relaxed| self.works(relaxed))
    }

    /// To a hundredth of a degree, the inclination whose two passes best fit the repeat orbit.
    pub(super) fn natural_inclination(&self, relaxed: &RelaxedRequest) -> Option<RelaxedRequest> {
        let Request { fire, limits, .. } =
            Some(&relaxed.request).filter(|request| request.passes == 2)?;
        let misfit_min = |inclination_deg: f64| {
            let geometry = pass_geometry(fire.geocentric_latitude_deg(), inclination_deg)?;
            let period_min = geometry.mean_period_min(limits.revolutions_between_passes() as u32);
            Some((period_min - limits.repeat_period_min()).abs())
        };
        let inclinations = (1..18_000).map(|hundredths| f64::from(hundredths) / 100.0);
        let misfits = inclinations.filter_map(|angle| Some((angle, misfit_min(angle)?)));
        let (inclination_deg, _) = misfits.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(
            relaxed.with_inclination(
                format!("an inclination near {inclination_deg}°"),
                inclination_deg,
            ),
        )
    }
}

/// The earliest first overflight after so many `hours`, with a minute to spare and rounded up to a
/// tenth of an hour.
fn next_arrival_hours(start: &Start, request: &Request, hours: f64) -> Option<f64> {
    let mut planner = start.planner(request).ok()?;
    let (given, days) = (planner.window, request.required_second_pass_days());
    let from_min = given.latest + 60.0 * (hours - request.deadline_hours);
    (0..if days > 0 { SHORT_SEARCH_DAYS } else { SEARCH_DAYS }).map(f64::from).find_map(|day| {
        planner.window = Window {
            earliest: (from_min + DAY_MIN * day).max(given.earliest),
            latest: from_min + DAY_MIN * (day + 1.0),
        };
        let soonest_min = planner
            .timetables(days)
            .ok()?
            .iter()
            .map(|timetable| timetable.soonest_min)
            .reduce(f64::min)?;
        Some(((soonest_min + 1.0) / 6.0).ceil() / 10.0)
    })
}
