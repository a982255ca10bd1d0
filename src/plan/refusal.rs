//! Why no timetable can be kept, and the nearest request that can.

use super::timetable::Planner;
use crate::design::pass_geometry;
use crate::{Error, Result};

/// How many days past the deadline to look.
const PATIENCE_DAYS: u32 = 20;

pub(super) fn explain(planner: &Planner, second_pass_days: u32) -> Result<Error> {
    let (request, (earliest, deadline)) = (planner.request, planner.window());
    let later = |days: u32, patience: u32| -> Result<Option<f64>> {
        for day in (0..patience).map(f64::from) {
            let window = ((deadline + 1440.0 * day).max(earliest), deadline + 1440.0 * (day + 1.0));
            let firsts = planner
                .timetables(days, window)?
                .into_iter()
                .map(|own| own.program.timings[0].latest);
            if let Some(minutes) = firsts.reduce(f64::min) {
                return Ok(Some(((planner.lead + minutes + 1.0) / 6.0).ceil() / 10.0));
            }
        }
        Ok(None)
    };
    let one_pass_works =
        second_pass_days > 0 && !planner.timetables(0, planner.window())?.is_empty();
    let mut works = Vec::new();
    works.extend(
        later(second_pass_days, if one_pass_works { 3 } else { PATIENCE_DAYS })?
            .map(|hours| format!("a deadline of {hours} hours works")),
    );
    if !one_pass_works {
        if works.is_empty() && second_pass_days > 0 {
            works.extend(
                later(0, PATIENCE_DAYS)?
                    .map(|hours| format!("one pass a day with a deadline of {hours} hours works")),
            );
        }
        let hint = works.pop().unwrap_or_else(|| {
            "no later deadline helps: raise the largest burn or widen the altitude limits"
                .to_owned()
        });
        return Ok(Error::infeasible(format!(
            "no burns reach the fire within the deadline of {} hours",
            request.deadline_hours
        ))
        .hint(hint));
    }
    let kept = planner.most_second_passes(second_pass_days)?;
    works.extend((kept > 0).then(|| format!("it can be kept up for {kept} days")));
    works.push("one pass a day works".to_owned());
    let limits = &request.limits;
    let misfit = |inclination: f64| {
        let geometry = pass_geometry(planner.latitude.to_degrees(), inclination)?;
        Some((
            (geometry.mean_period_min(limits.revolutions_between_passes() as u32)
                - limits.repeat_period_min())
            .abs(),
            inclination,
        ))
    };
    let natural =
        (1..18_000).filter_map(|k| misfit(f64::from(k) / 100.0)).min_by(|a, b| a.0.total_cmp(&b.0));
    works.extend(
        natural.map(|(_, inclination)| {
            format!("an inclination near {inclination}° suits this latitude")
        }),
    );
    let inclination = planner.orbit.inclination.to_degrees();
    Ok(Error::infeasible(format!("a second pass cannot be kept up for {second_pass_days} days at an inclination of {inclination:.3}°")).hint(works.join("; ")))
}
