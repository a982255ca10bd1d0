//! The burn plan, in words and charts.

use super::chart::{Chart, Mark, Points, finish};
use super::decision::Decision;
use super::template::Figure;
use crate::Result;
use crate::earth::RADIUS_KM;
use crate::orbit::{Ephemeris, State};
use crate::pipeline::summary::counted;
use crate::pipeline::{Context, Tables, summary};
use crate::plan::FleetPlan;
use crate::tables::read_ephemerides;
use crate::time::{self, Time, seconds_between};

/// More lines than this cannot be told apart.
const MOST_SATELLITES: usize = 6;

pub(super) fn burns(planned: &FleetPlan) -> Decision {
    let plans = || planned.satellites.iter();
    let count = plans().map(|plan| plan.burns.len()).sum();
    let total = summary::plan::total_delta_v_m_s(planned);
    let overflights: usize = plans().map(|plan| plan.overflights.len()).sum();
    let mut detail = format!(
        "By {}, they give {overflights} overflights of {}, the first {:.0} hours after it starts.",
        summary::plan::flying(planned),
        place(planned),
        summary::plan::first_wait_hours(planned)
    );
    let for_drag = summary::plan::drag_delta_v_m_s(planned);
    detail.extend(
        for_drag.map(|delta_v| format!(" Of the fuel, {delta_v:.1} m/s makes up for drag.")),
    );
    detail.extend(
        planned.min_separation_km.map(|km| format!(" The least separation is {km:.1} km.")),
    );
    detail.extend(
        planned
            .failed
            .iter()
            .take(MOST_SATELLITES)
            .map(|one| format!(" {} has no plan: {}.", one.name, one.cause)),
    );
    detail.extend(planned.warnings.iter().map(|warning| format!(" Warning: {warning}.")));

    let mut confidence = format!(
        "Flown through a numerical integrator under {}, the worst miss is {:.2} km. That leaves out {}.",
        summary::plan::forces(planned.dynamics, planned.drag),
        plans().map(|plan| plan.worst_miss_km()).fold(0.0, f64::max),
        planned.dynamics.leaves_out()
    );
    confidence.extend(
        summary::plan::density_sensitivity(planned)
            .map(|density_sensitivity| format!(" And {density_sensitivity}.")),
    );
    Decision {
        question: "Which burns for one fire?",
        answer: format!("{}, {total:.0} m/s in all", counted(count, "burn")),
        detail,
        confidence,
    }
}

/// The target in words.
pub(super) fn place(planned: &FleetPlan) -> String {
    if let Some(name) = &planned.storm {
        return format!("the storm {name}");
    }
    let (latitude, longitude) = (planned.fire_latitude_deg, planned.fire_longitude_deg);
    format!(
        "the fire at {}°{} {}°{}",
        latitude.abs(),
        if latitude < 0.0 { 'S' } else { 'N' },
        (longitude.abs() * 1e6).round() / 1e6,
        if longitude < 0.0 { 'W' } else { 'E' }
    )
}

pub(super) fn note(planned: &FleetPlan) -> String {
    format!(
        "For {}, and {}, from {}.",
        summary::plan::flying(planned),
        place(planned),
        time::brief(planned.at)
    )
}

fn fuel_against_miss(planned: &FleetPlan, name: &'static str) -> Chart {
    let caption = "A sensor with a swath need not pass straight over the fire, and can save fuel with \
                   --max-miss. These are the planner's estimates, and were not flown.";
    let mut chart = Chart::new(name, caption, "Largest miss (km)", "ΔV of all satellites (m/s)");
    let points = planned.fuel_against_miss.iter().map(|cost| (cost.max_miss_km, cost.delta_v_m_s));
    chart.add("", 0, Mark::Dotted, points);
    chart
}

/// The mean height above the equatorial radius over each revolution, against days from `origin`.
fn mean_altitudes(flight: &Ephemeris, origin: Time) -> Points {
    let states: Vec<_> = flight.arcs().flatten().collect();
    let revolutions: Vec<_> = states
        .chunk_by(|(_, a), (_, b)| !(a.position_km[2] < 0.0 && b.position_km[2] >= 0.0))
        .collect();
    let mean = |all: &&[(Time, State)]| {
        let heights = all.iter().map(|(_, state)| {
            state.position_km.iter().map(|x| x * x).sum::<f64>().sqrt() - RADIUS_KM
        });
        (
            seconds_between(origin, all[all.len() / 2].0) / 86_400.0,
            heights.sum::<f64>() / all.len() as f64,
        )
    };
    revolutions.iter().map(mean).collect()
}

/// The charts of a plan that is kept in these `tables`, under these `names`.
pub(super) fn figures(
    context: &Context,
    planned: Option<&FleetPlan>,
    tables: Tables,
    names: [&'static str; 3],
) -> Result<Vec<Figure>> {
    let path = context.folder.table(tables.names[1]);
    let Some(planned) = planned.filter(|_| crate::files::exists(&path)) else {
        return Ok(Vec::new());
    };
    let days = |at: Time| seconds_between(planned.at, at) / 86_400.0;
    let until = planned
        .satellites
        .iter()
        .filter_map(|plan| plan.burns.last())
        .map(|burn| days(burn.time))
        .fold(3.0, f64::max)
        + 2.0;
    let caption = "Each satellite changes its height to drift into step with the fire, then holds the repeat orbit. Shown until the burns are over.";
    let mut altitude =
        Chart::new(names[0], caption, "Time since the fire started (days)", "Mean altitude (km)");
    let mut burns = Chart::new(
        names[1],
        "Each burn, positive along the direction of flight.",
        "Time since the fire started (days)",
        "ΔV (m/s)",
    );
    altitude.from_zero = false;
    for (colour, (plan, (_, flight))) in
        planned.satellites.iter().zip(read_ephemerides(&path)?).take(MOST_SATELLITES).enumerate()
    {
        altitude.add(
            &plan.name,
            colour,
            Mark::Line,
            mean_altitudes(&flight, planned.at).into_iter().filter(|(day, _)| *day <= until),
        );
        burns.add(
            &plan.name,
            colour,
            Mark::Dots,
            plan.burns.iter().map(|burn| (days(burn.time), burn.delta_v_m_s)),
        );
    }
    finish([altitude, burns, fuel_against_miss(planned, names[2])])
}
