//! How much fuel a wider miss would save.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::outcome::Plan;
use super::request::Request;
use super::solve::Start;

/// From a pointed instrument's needs to a wide swath's.
const MISSES_KM: [f64; 8] = [0.1, 5.0, 10.0, 25.0, 50.0, 100.0, 200.0, 400.0];
/// With one pass a day over a fire, nearly all the fuel goes on the transition, so a short collection, whose
/// LPs are small, ranks the timetables. Only the best few are then solved in full.
const RANKING_DAYS: u32 = 2;
const SOLVED_IN_FULL: usize = 2;
/// Those that cost this much more than the cheapest are not ranked.
const RANKED_M_S: f64 = 25.0;

/// What as many overflights would cost if each might miss by so much.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissCost {
    /// That distance.
    pub max_miss_km: f64,
    /// For all satellites that have a plan. It is the planner's estimate, and was not flown.
    pub delta_v_m_s: f64,
}

/// For the satellites that have these `starts` and `plans`.
pub(super) fn fuel_against_miss(
    starts: &[Start],
    plans: &[Plan],
    request: &Request,
) -> Vec<MissCost> {
    let cost = |max_miss_km: f64| {
        let wider = |plan: &Plan| Request {
            max_miss_km: Some(max_miss_km),
            max_delta_v_m_s: None,
            until: plan.outrun.as_ref().map(|outrun| outrun.from).or(request.until),
            ..request.clone()
        };
        let each = starts
            .iter()
            .zip(plans)
            .map(|(start, plan)| least_m_s(start, plan.second_pass_days, &wider(plan)));
        Some(MissCost { max_miss_km, delta_v_m_s: each.sum::<Option<f64>>()? })
    };
    MISSES_KM.into_par_iter().filter_map(cost).collect()
}

fn least_m_s(start: &Start, second_pass_days: u32, request: &Request) -> Option<f64> {
    let collect_days = match request.track {
        Some(_) => request.collect_days,
        None => request.collect_days.min(RANKING_DAYS.max(second_pass_days)),
    };
    let brief = Request { collect_days, ..request.clone() };
    let ranked =
        start.planner(&brief).ok()?.timetables_within(second_pass_days, RANKED_M_S).ok()?.0;
    let planner = start.planner(request).ok()?;
    let in_full = ranked.iter().filter_map(|brief| planner.timetable(brief.choice).ok().flatten());
    in_full.take(SOLVED_IN_FULL).map(|timetable| timetable.delta_v_m_s).reduce(f64::min)
}
